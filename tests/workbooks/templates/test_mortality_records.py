"""The mortality study of pasted records, from the sheet Records to a stored table."""

import datetime as dt
import random
from functools import cache

import pytest

import xl_actuarial as xa
from tests.effort import CI_ONLY, first_or_all
from tests.hosts.calc.support import REAL_CALC, SLOW_IN_CALC, drive, require_office
from tests.hosts.calc.test_workbooks import disagreements
from tests.hosts.commands.host import Host
from tests.oracle.basis.exposure import DAY, anniversary_of, study
from tests.released.results import named_numbers
from tests.workbooks.filling import close_to, filled, template
from tests.workbooks.templates.test_mortality_study import SPARSE, STUDY, column, pasted
from xl_actuarial.cells import CellError
from xl_actuarial.hosts.calc import installer

FIRST, LAST = dt.date(2021, 1, 1), dt.date(2023, 6, 30)
INPUTS = {"source": "records", "from_date": FIRST, "to_date": LAST}


def policy(draw):
    issued = dt.date(2003, 1, 1) + DAY * draw.randint(0, 7400)
    born = issued - DAY * draw.randint(40 * 365, 55 * 365)
    left = max(issued, FIRST - 50 * DAY) + DAY * draw.randint(0, 1000)
    if draw.random() < 0.3:
        left = anniversary_of(issued, left.year + 1 - issued.year)
    reason = draw.choice([None, "Aktif", "death", " Meninggal ", "LAPSE", "tebus", "habis kontrak"])
    return born, issued, None if reason in (None, "Aktif") else left, reason


DRAW = random.Random(5)
POLICIES = [policy(DRAW) for _ in range(150)]


def records(rows, top=2):
    return {
        f"Records!{letter}{number}": value
        for number, row in enumerate(rows, top)
        for letter, value in zip("ABCD", row, strict=False)
    }


@cache
def result():
    """With a blank row, a date as text, and totals that are not the example's."""
    rows = [(POLICIES[0][0].isoformat(), *POLICIES[0][1:]), (), *POLICIES[1:]]
    return filled(STUDY, INPUTS | records(rows) | pasted(SPARSE) | {"exposure_kind": "central"})


def test_deaths_and_exposure_by_age():
    lives = [(*row[:3], row[3] in ("death", " Meninggal "), 1) for row in POLICIES]
    ages, deaths, exposure = zip(*study(lives, FIRST, LAST), strict=True)
    assert column(result(), "ages") == list(ages)
    assert column(result(), "deaths") == list(deaths)
    assert column(result(), "exposure") == close_to(list(map(max, exposure, deaths)))
    assert result().named("check").startswith("Checked")
    assert (result().named("source_said"), result().named("example_note")) == ("Policy records", "")


@CI_ONLY
def test_lapses_by_policy_year_are_ready_for_pricing():
    policies = [(row[1], None, row[2], row[3] in ("LAPSE", "tebus"), 1) for row in POLICIES]
    _, lapses, exposure = zip(*study(policies, FIRST, LAST, anniversary="ends"), strict=True)
    lapses, exposure = ([*figures[:14], sum(figures[14:])] for figures in (lapses, exposure))
    rates = [count / years for count, years in zip(lapses, exposure, strict=True)]
    years, *figures = zip(*result().named("lapse_study"), strict=True)
    assert years == (*range(1, 15), "15+")
    assert figures == [close_to(exposure), tuple(lapses), close_to(rates)]
    cover = "TMI4-M", 0.05, 35, "term", 20
    given = xa.net_premium(*cover, lapses=result().named("lapse_rates"))
    assert given == close_to(xa.net_premium(*cover, lapses=rates))


@CI_ONLY
@pytest.mark.parametrize("way", ["button", "command"])
def test_the_final_table_is_stored_and_used_at_once(way, run, tmp_path, monkeypatch):
    monkeypatch.setenv("XL_ACTUARIAL_HOME", str(tmp_path / "home"))
    result().save(path := tmp_path / "study.xlsx")
    if way == "button":
        (host := Host(True)).show(path, sheet="Final", selection="$A$1")
        assert '"Kantor"' in host.press("import", "Kantor")
    else:
        assert run("tables", "import", path, "--sheet", "Final", "--name", "Kantor").status == 0
    ages, rates = zip(
        *(row for row in result().named("final_table")[1:] if row[0] != ""), strict=True
    )
    assert (ages[0], rates[-1]) == (0, 1)
    assert xa.qx("Kantor", ages) == close_to(rates)
    assert xa.ax("Kantor", 0, 30) == close_to(1)


@CI_ONLY
def test_an_age_with_more_deaths_than_exposure_does_not_stop_the_study():
    late = dt.date(1992, 1, 1), dt.date(2021, 12, 1), dt.date(2021, 12, 5), "death"
    found = filled(STUDY, INPUTS | records([late, *POLICIES[:40]], top=1))  # Over the headings.
    assert (column(found, "ages")[0], column(found, "crude_rates")[0]) == (29, 1)
    assert found.named("failure_note").endswith("the exposure is taken as the deaths.")
    assert 0 < min(column(found, "final_rates")) < max(column(found, "final_rates")) < 1


BORN, ISSUED, LEFT = dt.date(1970, 5, 1), dt.date(2019, 3, 1), dt.date(2022, 8, 1)


def with_row(*row):
    return INPUTS | records([*POLICIES[:20], row])


@CI_ONLY
@pytest.mark.parametrize(
    ("changes", "reason", "cure"),
    first_or_all(
        [
            (
                with_row(BORN, ISSUED, LEFT, "wafat"),
                'Row 22 of the sheet Records has the reason "wafat"',
                {"death_words": "Death; meninggal , wafat,"},
            ),
            (with_row(BORN, ISSUED, LEFT, 7), 'the reason "7"', {"Records!D22": "lapse"}),
            (records(POLICIES[:20]), "Set source to records", INPUTS),
            (with_row(BORN, ISSUED, LEFT), "needs both a reason and a date", None),
            (with_row(BORN, ISSUED, None, "maturity"), "needs both a reason and a date", None),
            (with_row(BORN, ISSUED, LEFT, "active"), "a policy in force has no date", None),
            (with_row(BORN, ISSUED, LEFT, "*"), 'the reason "*"', None),
            (with_row() | {"lapse_words": "lapse, tebus, Death"}, "A word is in two of", None),
            (with_row(BORN, LEFT, ISSUED, "lapse"), "Row 22 ends on 2019-03-01, before it", None),
            (with_row(ISSUED, BORN), "Row 22 has its entry_date (1970-05-01) before", None),
            (with_row(BORN), "Row 22 of the sheet Records has no date of issue", None),
            (with_row(None, ISSUED), "Row 22 has no origin", None),
            (with_row("unknown", ISSUED), "origin (row 22) must be a date", None),
            (with_row("1850-01-01", ISSUED), "older than 120", None),
            (with_row() | records([(BORN, ISSUED)], top=900), "no date of birth", None),
            (with_row() | {"to_date": None}, "to_date needs a date", None),
            (with_row() | {"to_date": dt.date(2020, 1, 1)}, "to_date is before from_date", None),
            (INPUTS | records([(BORN, ISSUED)]), "has no deaths", None),
            (INPUTS, "The sheet Records is empty", None),
        ]
    ),
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_record_gives_its_reason_and_no_figure(changes, reason, cure):
    found = template(STUDY).recalculate(changes)
    assert reason in found.named("problem")
    assert isinstance(found.named("actual_over_expected"), CellError)
    for name in ("limits", "lapse_study", "final_rates"):
        assert {cell for row in found.named(name) for cell in row} == {""}
    if cure:
        deaths = [
            r for r in POLICIES[:20] if r[3] in ("death", " Meninggal ") and FIRST <= r[2] <= LAST
        ]
        assert filled(STUDY, changes | cure).named("total_deaths") == len(deaths) + (
            "wafat" in reason
        )


@CI_ONLY
def test_report_fills_a_copy_that_holds_records(run, tmp_path):
    template(STUDY).recalculate(records(POLICIES)).save(tmp_path / "own.xlsx")
    inputs = [part for name, value in INPUTS.items() for part in ("--set", f"{name}={value}")]
    assert run("report", "own.xlsx", "-o", "out.xlsx", *inputs).status == 0
    assert named_numbers(tmp_path / "out.xlsx")["total_deaths"] == result().named("total_deaths")


@SLOW_IN_CALC
@REAL_CALC
def test_calc_follows_the_records_as_we_do(tmp_path):
    require_office(tmp_path / "profile")
    office = installer.install(tmp_path / "profile")
    inputs = INPUTS | records(POLICIES) | {"source": "totals"}
    template(STUDY).recalculate(inputs).save(tmp_path / "study.xlsx")
    steps, expected = [("open", tmp_path / "study.xlsx")], []
    for changes in (
        {"source": "records"},
        {"Records!A152": 25_000, "Records!B152": 44_000, "Records!C152": 44_500},
        {"Records!D152": "death", "language": "id"},
        {"Records!C152": 43_000},
    ):
        for name, value in changes.items():
            target = template(STUDY).inputs.target(name)
            steps.append(("type", f"{target.sheet}!{target.address()}", str(value)))
        steps += [("pause",), ("sheets",)]
        expected.append(template(STUDY).recalculate(inputs := inputs | changes))
    for sheets, ours in zip(drive(office, *steps), expected, strict=True):
        assert disagreements(sheets, ours)[:10] == []
