"""The mortality study follows the figures typed into it, to values summed here."""

import csv
import zipfile
from itertools import zip_longest
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from scipy import optimize, stats

import xl_actuarial as xa
from tests.commands import check_page
from tests.effort import CI_ONLY, IN_CI, first_or_all
from tests.functions import test_few_deaths as few
from tests.hosts.calc.support import REAL_CALC, SLOW_IN_CALC, drive, require_office
from tests.hosts.calc.test_workbooks import disagreements
from tests.oracle.basis import fits
from tests.oracle.basis.mortality import bundled
from tests.workbooks.filling import close_to, copy_of, filled, path_of, template
from workbooks.src.templates.mortality_study.experience import example
from xl_actuarial.cells import CellError
from xl_actuarial.functions import CATALOGUE
from xl_actuarial.hosts.calc import installer
from xl_actuarial.recalc.calculating.calculation import Calculation

STUDY = "mortality-study"
# Out of order, with age 82 twice, no 84, a blank row, and no deaths at the oldest age.
ROWS = [(83, 19, 140), (80, 20, 260), (82, 9, 90), (), (81, 22, 230), (82, 12, 110)]
ROWS += [(85, 16, 90), (86, 0, 2)]
AGES = np.arange(80, 87)
DEATHS, LIVES = np.array([[20, 22, 21, 19, 0, 16, 0], [260, 230, 200, 140, 0, 90, 2]])
with (Path(__file__).parents[1] / "samples" / "experience.csv").open(encoding="ascii") as file:
    SPARSE = [tuple(map(int, row)) for row in list(csv.reader(file))[1:]]
FALLING = [(60, 9, 99), (61, 5, 99), (62, 4, 99), (63, 2, 99)]


def pasted(rows, columns="ABC"):
    """Over the example, without clearing it."""
    return {
        f"Experience!{column}{number}": value
        for number, row in enumerate(rows, 5)
        for column, value in zip(columns, row, strict=False)
    }


def experience(rows):
    return {
        f"Experience!{column}{number}": value
        for number, (row, _) in enumerate(zip_longest(rows, example(), fillvalue=()), 5)
        for column, value in zip_longest("ABC", row)
    }


def column(result, name):
    return [cell for [cell] in result.named(name) if cell != ""]


@CI_ONLY
@pytest.mark.parametrize(("kind", "exposure"), [("awal", LIVES), ("central", LIVES + DEATHS / 2)])
def test_a_small_study(kind, exposure):
    inputs = {"exposure_kind": kind, "table": "SSSM", "law": "gompertz", "order": 2, "smoothing": 9}
    result = filled(STUDY, experience(ROWS) | inputs | {"rate": 0.04, "scale": "logit"})
    assert column(result, "ages") == AGES.tolist()
    crude = [d / n if n else "–" for d, n in zip(DEATHS, exposure, strict=True)]
    assert column(result, "crude_rates") == crude

    def gompertz(parameters):
        return -np.expm1(-np.exp(parameters[0] + parameters[1] * (AGES - 83)))

    def loss(parameters):
        q = gompertz(parameters)
        return -(DEATHS @ np.log(q) + (exposure - DEATHS) @ np.log1p(-q))

    best = optimize.minimize(loss, [-2, 0.1], method="Nelder-Mead", options={"xatol": 1e-9})
    graduated = fits.graduate(AGES, DEATHS.tolist(), exposure.tolist(), 9, scale="logit")
    bases = {
        "graduated": np.array(graduated, float)[:, 1],
        "fitted": gompertz(best.x),
        "standard": np.array([1 - bundled("SULT").p(int(age)) for age in AGES], float),
    }
    for place, (name, q) in enumerate(bases.items()):
        assert column(result, f"{name}_rates") == pytest.approx(q, rel=1e-6)
        alive, v = np.append(1, np.cumprod(1 - q)), 1.04 ** -np.arange(8)
        expected = exposure * q
        squares = (DEATHS - expected)[exposure > 0] ** 2 / (expected * (1 - q))[exposure > 0]
        values = [alive[-1], alive[:-1] @ v[:-1], -np.diff(alive) @ v[1:]]
        totals = [expected.sum(), squares.sum(), *values]
        assert result.named("comparison")[place] == pytest.approx(totals, rel=1e-6)
        ratios = [DEATHS[:5].sum() / expected[:5].sum(), DEATHS[5:].sum() / expected[5:].sum()]
        assert [row[3 + place] for row in result.named("bands")[:2]] == pytest.approx(ratios, 1e-6)
    assert [row[0] for row in result.named("bands")[:3]] == ["80 to 84", "85 to 86", ""]
    assert result.named("actual_over_expected") == close_to(98 / expected.sum())
    margin = stats.norm.ppf(0.975) * np.sqrt(expected @ (1 - q)) / expected.sum()
    assert f"within {100 * margin:.1f} points" in result.value("Study", "E2")
    assert result.named("check").startswith("Checked")
    plotted = [cell for row in result.sheet("Rates")[3:] for cell in row[19:27]]
    assert min(plotted) > 0


@pytest.mark.parametrize(
    ("inputs", "order", "scale"),
    first_or_all(
        first_or_all(
            [
                ({"smoothing": 9}, 3, "rate"),  # As in the release, which had no scale.
                ({"smoothing": 9, "order": 2}, 2, "rate"),
                ({"smoothing": 9, "scale": "logit"}, 3, "logit"),
                ({"order": 4}, 4, "logit"),
            ]
        )
    ),
)
def test_a_smoothing_or_an_order_that_is_given_keeps_its_meaning(inputs, order, scale):
    smoothing = inputs.get("smoothing", np.ceil(100**order / DEATHS.mean()))
    expected = fits.graduate(AGES, DEATHS.tolist(), LIVES.tolist(), smoothing, order, scale=scale)
    rates = column(filled(STUDY, experience(ROWS) | inputs), "graduated_rates")
    assert rates == pytest.approx(np.array(expected, float)[:, 1], rel=1e-6)


@CI_ONLY
@pytest.mark.parametrize("paste", [pasted, experience])
def test_few_deaths_give_both_tables_and_the_example_is_left_out(paste):
    result = filled(STUDY, paste(SPARSE))
    expected = sum(lives * (1 - bundled("TMI4-M").p(age)) for age, _, lives in SPARSE)
    assert (result.named("total_deaths"), round(result.named("total_expected"), 1)) == (111, 109.4)
    assert result.named("total_expected") == close_to(float(expected))
    assert column(result, "ages") == list(range(20, 65))
    assert result.named("failure_note") == ""
    note = result.named("example_note")
    assert note.endswith("left out: 5.") if paste is pasted else note == ""


@CI_ONLY
@pytest.mark.parametrize(
    ("changes", "basis", "reason", "cure"),
    first_or_all(
        [
            (experience(FALLING) | {"order": 2}, "fitted", "does not rise", {"law": "constant"}),
            (
                {"scale": "rate", "order": 2, "smoothing": 1e6},
                "graduated",
                "no probability",
                {"scale": "logit"},
            ),
        ]
    ),
)
def test_what_needs_a_failed_fit_says_so_and_the_rest_stands(changes, basis, reason, cure):
    failed, cured = filled(STUDY, changes), filled(STUDY, changes | cure)
    word, place = f"Not {basis}", ["graduated", "fitted"].index(basis)
    assert f"{word}: " in failed.named("failure_note")
    assert reason in failed.named("failure_note")
    assert set(column(failed, f"{basis}_rates")) == {word}
    assert failed.named("comparison")[place] == [word] * 5
    assert failed.named("bands")[0][3 + place] == word
    assert word not in cured.named("failure_note")
    assert min(column(cured, f"{basis}_rates")) > 0
    for name in ("actual_over_expected", "crude_rates", "ratios"):
        assert failed.named(name) == cured.named(name)
    assert failed.named("comparison")[2] == cured.named("comparison")[2]
    plotted = {tuple(row[21 + 2 * place : 23 + 2 * place]) for row in failed.sheet("Rates")[3:]}
    assert len(plotted) == 1
    with pytest.raises(xa.ActuarialError):
        xa.qx(failed.named("graduated_table" if basis == "graduated" else "fitted_law"), 60)


@CI_ONLY
def test_the_example_can_be_tried_and_says_that_it_is_made_up():
    result = filled(STUDY, {"Experience!B6": example()[1][1] + 7})
    assert result.named("total_deaths") == sum(deaths for _, deaths, _ in example()) + 7
    assert "made-up figures" in result.named("example_note")


@CI_ONLY
def test_every_age_fits_on_the_sheets():
    rows = [(age, round(1e5 * (0.002 + 2e-5 * 1.08**age)), 1e5) for age in range(121)]
    result = filled(STUDY, experience(rows) | {"table": "makeham(0.002; 2e-5; 1.08)", "to_age": 99})
    assert result.named("graduated_table")[-1][0] == 120
    assert sum(row[2] or 0 for row in result.named("bands")) == sum(row[1] for row in rows)


def test_the_graduated_table_can_be_imported():
    table = xa.read_table(path_of(STUDY), sheet="Table")
    ages, deaths, exposure = zip(*example(), strict=True)
    assert xa.qx(table, ages) @ exposure == close_to(sum(deaths))


def test_limits_credibility_and_the_final_table():
    inputs = {"confidence": 0.9, "credibility_error": 0.1, "credibility_chance": 0.95}
    result = filled(STUDY, experience([*ROWS, (90, 0, 5)]) | inputs | {"table": "SULT"})
    standard = {age: float(1 - bundled("SULT").p(age)) for age in range(20, 121)}
    expected = LIVES * [standard[age] for age in AGES]
    bands = [(82, expected[:5].sum()), (16, expected[5:].sum()), (0, 5 * standard[90])]
    bands.insert(0, np.sum(bands, axis=0))
    for row, (deaths, mean) in zip(result.named("limits"), bands, strict=False):
        # Garwood's exact limits for a Poisson count.
        low = stats.chi2.ppf(0.05, 2 * deaths) / 2 if deaths else 0
        high = stats.chi2.ppf(0.95, 2 * deaths + 2) / 2
        assert row[1:] == close_to([deaths, mean, deaths / mean, low / mean, high / mean])

    weight = np.sqrt(98) * 0.1 / stats.norm.ppf(0.975)
    overall = weight * 98 / bands[0][1] + 1 - weight
    assert result.named("credibility") == close_to(weight)
    own = dict(zip(range(80, 91), column(result, "graduated_rates"), strict=True))
    final = {age: weight * q + (1 - weight) * standard[age] for age, q in own.items()}
    final[75] = standard[75] * (final[80] / standard[80] + overall) / 2
    final |= {age: standard[age] * overall for age in (20, 70, 100)}
    table = dict(result.named("final_table")[1:])
    assert {age: table[age] for age in final} == close_to(final)
    assert np.diff([table[age] for age in range(90, 105)]).min() >= 0


@CI_ONLY
def test_many_deaths_are_fully_credible():
    result = filled(STUDY, experience([(age, 1e11, 1e13 - age * 1e11) for age in range(60, 65)]))
    assert (result.named("credibility"), round(result.named("full_deaths"))) == (1, 1082)
    assert column(result, "final_rates") == column(result, "graduated_rates")
    *_, ratio, low, high = result.named("limits")[0]
    assert [low, high] == close_to(ratio * stats.gamma.ppf([0.025, 0.975], 5e11) / 5e11)


@pytest.mark.parametrize(
    ("size", "graduated_within", "final_within"), [(100, 4, 1.5), (1000, 2, 2), (10_000, 1.6, 1.6)]
)
def test_the_defaults_give_a_usable_table_from_few_deaths(size, graduated_within, final_within):
    """Each rate is within a factor of the true one. They are furthest off at the youngest ages."""
    failures = 0
    for seed in range(40 if IN_CI else 1):
        deaths, lives = few.sample(size, list(few.SHAPES)[seed % 2], seed)
        rows = np.column_stack([few.AGES, deaths, lives]).tolist()
        # Only the cells that these results need are calculated, to keep 120 studies quick.
        book = Calculation(*template(STUDY).inputs.apply(experience(rows)), None)
        assert (
            book.series("graduated_problem", None) == book.series("fitted_problem", None) == [[""]]
        )
        is_usable = True
        for name, factor in (("graduated", graduated_within), ("final", final_within)):
            q = np.array(book.series(f"{name}_rates", None)[:45])[:, 0]
            is_usable &= (
                q.min() > 0 and q.max() < 1 and abs(np.log(q / few.TRUE)).max() < np.log(factor)
            )
            is_usable &= (q[1:] / q[:-1]).min() > 0.98 and (q[11:] > q[10:-1]).all()
        failures += not is_usable
    assert failures <= IN_CI


@CI_ONLY
def test_the_guide(run, tmp_path, monkeypatch):
    monkeypatch.setenv("XL_ACTUARIAL_HOME", str(tmp_path / "home"))
    check_page(run, "mortality-study.md")


def test_no_name_hides_a_function():
    assert not {name.upper() for name in openpyxl.load_workbook(path_of(STUDY)).defined_names} & {
        *CATALOGUE
    }


def test_the_chart_has_a_log_scale():
    with zipfile.ZipFile(path_of(STUDY)) as parts:
        assert b'<c:logBase val="10"/>' in parts.read("xl/charts/chart1.xml")


@pytest.mark.parametrize(
    ("changes", "reason"),
    first_or_all(
        [
            ({"Experience!B7": None}, "Row 7 of the sheet Experience needs three numbers"),
            ({"Experience!A9": "30-34"}, "Row 9 of the sheet Experience needs three numbers"),
            ({"Experience!A9": 30.5}, "needs a whole age"),
            ({"Experience!C9": -1}, "nothing below 0"),
            ({"Experience!A305": 40}, "over 300 rows"),
            (
                {"Experience!C5": 1},
                "Row 5 of the sheet Experience has an age whose deaths are more",
            ),
            (experience([]), "has no deaths"),
            (pasted([row[:2] for row in SPARSE]), "still has the example's exposure"),
            (pasted([(age, 3) for age in range(25, 75)]), "still has the example's exposure"),
            (pasted([row[::2] for row in SPARSE], "AC"), "still has the example's deaths"),
            ({"source": "both"}, "source must be one of"),
            ({"confidence": 95}, "confidence must be from 50% to 99%"),
            ({"from_age": 20}, "from_age 20 is outside"),
            ({"to_age": 75}, "past the oldest age"),
            ({"law": "perks"}, "law must be one of"),
            ({"table": "TMI5-M"}, "TMI5-M"),
            ({"table": "de_moivre(70)"}, "74"),
            ({"rate": 5}, "Did you mean 5%?"),
        ]
    ),
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_input_gives_its_reason_and_no_figure(changes, reason):
    result = template(STUDY).recalculate(changes)
    assert reason in result.named("problem")
    assert isinstance(result.named("actual_over_expected"), CellError)
    assert result.named("fitted_law") == ""
    for name in ("bands", "limits", "comparison", "graduated_rates", "final_rates", "lapse_study"):
        assert {cell for row in result.named(name) for cell in row} == {""}


@SLOW_IN_CALC
@REAL_CALC
def test_calc_follows_typed_figures_as_we_do(tmp_path):
    require_office(tmp_path / "profile")
    office = installer.install(tmp_path / "profile")
    steps, expected, inputs = [("open", copy_of(STUDY, tmp_path))], [], {}
    for changes in (
        {"Experience!B6": 0},
        pasted(SPARSE),
        {"Experience!C5": 1, "Experience!B5": 2},
    ):
        steps += [("type", cell, str(value)) for cell, value in changes.items()]
        steps += [("pause",), ("sheets",)]
        expected.append(template(STUDY).recalculate(inputs := inputs | changes))
    for sheets, ours in zip(drive(office, *steps), expected, strict=True):
        assert disagreements(sheets, ours) == []
