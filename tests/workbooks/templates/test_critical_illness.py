"""The critical-illness template, on its example and on pasted rates, against SciPy's solver."""

import openpyxl
import pytest
from xlsxwriter.utility import xl_range

from tests.effort import CI_ONLY, first_or_all
from tests.hosts.calc.support import REAL_CALC, ROOT, SLOW_IN_CALC, drive, require_office
from tests.hosts.calc.test_workbooks import disagreements
from tests.oracle.contracts import states as oracle
from tests.workbooks.filling import close_to, copy_of, filled, path_of, template
from xl_actuarial.hosts.calc import installer
from xl_actuarial.recalc import recalculate

SLUG = "critical-illness"
CARE = [
    ["usia", "aktif>ringan", "aktif>wafat", "ringan>aktif", "ringan>berat", "berat>wafat"],
    [60, 0.02, 0.01, 0.2, 0.1, 0.3],
    [63, 0.05, 0.02, 0.1, 0.2, 0.4],
    [99, 0.3, 0.5, 0, 0.9, 0.9],
]
CARE_BENEFITS = {"ringan": 12e6, "berat": 36e6, "aktif>wafat": 5e6}
CHAIN = [["age", *(f"{k}>{k + 1}" for k in range(11))], [0, *(0.3 + k / 10 for k in range(11))]]


def pasted(model, benefits, top=4, left=5, **inputs):
    inputs[f"Rates!{xl_range(top, left, top + len(model) - 1, left + len(model[0]) - 1)}"] = model
    for count, (name, amount) in enumerate([*benefits.items(), (None, None), (None, None)], 1):
        inputs |= {f"benefit_{count}": name, f"amount_{count}": amount}
    return inputs


def care(model=CARE, **more):
    policy = {"kind": "forces", "state": "aktif", "age": 61, "term": 4, "frequency": "yearly"}
    return pasted(model, CARE_BENEFITS, **policy | more)


def warnings_of(result):
    places = ("Quotation", "E3"), ("Premium", "E2"), ("Reserves", "A2")
    [text] = {result.value(*place) for place in places}
    return text


def check_figures(result, model, kind, benefits, premiums_a_year, claims_a_year):
    age, state, term = (result.named(name) for name in ("age", "state", "term"))
    term = term or oracle.FOR_LIFE
    paying = result.named("premium_term") or term

    def values(year, now):
        life = model, kind, 0.05, age + year, now
        return (
            oracle.state_pv(*life, benefits, term - year, claims_a_year),
            oracle.state_pv(*life, {state: 1}, max(paying - year, 0), premiums_a_year),
        )

    cost, annuity = values(0, state)
    assert result.named("net_yearly") == close_to(cost / annuity)
    gross = (cost + 250_000) / (0.8 * annuity)
    assert result.named("instalment") == close_to(gross / premiums_a_year)
    [states] = result.named("reserve_states")
    [year], reserves = result.named("reserve_years")[2], result.named("reserves")[2]
    for now, reserve in zip(filter(None, states), reserves, strict=False):
        to_pay, to_get = values(year, now)
        assert reserve == pytest.approx(to_pay - cost / annuity * to_get, rel=1e-9, abs=1e-5)
    assert result.named("check").startswith("Checked")
    return list(filter(None, states))


def example_of(result):
    return [row[:4] for row in result.sheet("Rates")[4:88]]


def test_the_example_is_right_and_is_marked_as_made_up_on_every_page():
    result = filled(SLUG, {"term": 5})
    benefits = {"healthy>ill": 2e8, "ill": 24e6, "healthy>dead": 1e8}
    model = example_of(result)[:-1]
    assert check_figures(result, model, "forces", benefits, 12, 12) == ["healthy", "ill"]
    assert "Made-up" in warnings_of(result)


@CI_ONLY
@pytest.mark.parametrize(
    ("kind", "inputs", "dates"),
    first_or_all(
        [
            ("forces", {"frequency": "quarterly", "premium_term": 3}, (4, 12)),
            ("probabilities", {"term": None}, (1, 1)),
            ("probabilities", {"age": 60, "term": 61, "premium_term": 1}, (1, 1)),
            ("smooth_forces", {"benefit_frequency": "kontinu"}, (1, "continuous")),
        ]
    ),
)
def test_pasted_rates_take_the_example_s_place(kind, inputs, dates):
    result = filled(SLUG, care(kind=kind, **inputs))
    assert check_figures(result, CARE, kind, CARE_BENEFITS, *dates) == ["aktif", "ringan", "berat"]
    assert "Made-up" not in warnings_of(result)
    assert result.value("Quotation", "G18") == "Rp 12,000,000 a year"
    assert result.value("Quotation", "G20") == "Rp 5,000,000"


@CI_ONLY
def test_twelve_states_named_by_numbers():
    benefits = {"11": 1e6, "2>3": 5e6}
    inputs = pasted(CHAIN, benefits, kind="laju", state="1", term=2, frequency="yearly")
    result = filled(SLUG, inputs)
    listed = check_figures(result, CHAIN, "forces", benefits, 1, 12)
    assert listed == ["1", "0", *map(str, range(2, 12))]
    assert "Further states" in result.value("Reserves", "A3")


@CI_ONLY
def test_a_copy_of_part_of_the_example_is_still_marked():
    header, *rows = example_of(filled(SLUG, {"term": 1}))
    model = [header, [35, 0.01, 0.002, 0.1], rows[18]]
    assert "Made-up" in warnings_of(filled(SLUG, pasted(model, {"ill": 1}, kind="forces", term=2)))


@pytest.mark.parametrize(
    ("last", "is_warned"), first_or_all([(63, True), ("63+", False), (64, False)])
)
def test_rates_that_end_early_are_marked(last, is_warned):
    result = filled(SLUG, care([*CARE[:2], [last, *CARE[2][1:]]]))
    assert ("last row" in warnings_of(result)) is is_warned


@pytest.mark.parametrize(
    ("inputs", "reason"),
    first_or_all(
        [
            (care(left=0), "outside its yellow area"),
            (care(top=1502), "outside its yellow area"),
            ({"Rates!B30": 0.01}, "outside its yellow area"),
            (care(kind="example"), "Give the kind of your rates"),
            (care(kind="probabilities", frequency="monthly"), "must be yearly or single"),
            (care(state="healthy"), 'Its states are "aktif"'),
            (care() | {"benefit_1": "ill"}, 'benefits has "ill", which model lacks'),
            (care(CARE[:3], term=None), "Give a term"),
            (care(age=59), "below the first row"),
            ({"amount_2": None}, "Give both benefit_2 and amount_2"),
            ({"amount_2": -5}, "amount_2 must be"),
            ({"premium_term": 31}, "past the end of the cover"),
            ({"rate": 5}, "Did you mean 5%?"),
            ({"state": None}, "state needs"),
        ]
    ),
)
def test_a_bad_input_gives_its_reason_and_no_figure(inputs, reason):
    result = template(SLUG).recalculate(inputs)
    assert reason in result.value("Quotation", "E2")
    assert 1 <= len(result.errors) <= 4
    assert {cell for row in result.named("reserves") for cell in row} == {""}


def test_the_check_fails_when_a_reserve_is_typed_over(tmp_path):
    book = openpyxl.load_workbook(path_of(SLUG))
    book["Reserves"]["D8"] = 2e8
    book.save(tmp_path / "spoilt.xlsx")
    assert recalculate(tmp_path / "spoilt.xlsx").named("check").startswith("FAILED")


def test_its_inputs_are_documented():
    docs = (ROOT / "docs/reference/templates.md").read_text("utf-8")
    sheet = openpyxl.load_workbook(path_of(SLUG))["Quotation"]
    names = [cell.offset(column=-1).value for cell in sheet["C"] if not cell.protection.locked]
    assert [n for n in names if f"`{n}`" not in docs and not n.startswith("amount_")] == []


@SLOW_IN_CALC
@REAL_CALC
def test_calc_follows_typed_rates_as_we_do(tmp_path):
    require_office(tmp_path / "profile")
    office = installer.install(tmp_path / "profile")
    cells = {
        f"Rates!{xl_range(row, column, row, column)}": cell
        for row, line in enumerate(CARE, 4)
        for column, cell in enumerate(line, 5)
    }
    own = {name: value for name, value in care().items() if "!" not in name}
    steps, expected, inputs = [("open", copy_of(SLUG, tmp_path))], [], {}
    for changes in ({"term": 3}, cells, own, {"term": None, "language": "id"}):
        for name, value in changes.items():
            target = template(SLUG).inputs.target(name)
            steps.append(
                ("type", f"{target.sheet}!{target.address()}", str(value or "0" * (value == 0)))
            )
        steps += [("pause",), ("sheets",)]
        expected.append(template(SLUG).recalculate(inputs := inputs | changes))
    for sheets, ours in zip(drive(office, *steps), expected, strict=True):
        assert disagreements(sheets, ours) == []


def test_ages_in_bands_leave_no_error_on_the_pages():
    model = [["Usia", "Sehat ke Kritis (per 1000)"], ["30-39", 1.2], ["40-49", 3.5], ["50+", 8]]
    policy = {"kind": "probabilities", "state": "Sehat", "age": 39, "term": 2}
    result = filled(SLUG, pasted(model, {"Sehat ke Kritis": 1e8}, **policy, frequency="yearly"))
    assert not result.errors
    assert warnings_of(result) == ""
    cost = 1e8 * (0.0012 / 1.05 + 0.9988 * 0.0035 / 1.05**2)
    assert result.named("net_yearly") == close_to(cost / (1 + 0.9988 / 1.05))
