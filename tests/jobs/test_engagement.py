"""A client with groups and awards is taken over, and rolled on, all from a setup."""

import datetime as dt

import pytest

from tests.effort import CI_ONLY
from tests.jobs.forms import Form, still_to_answer
from tests.oracle.employees.lump_sums import long_service_benefit
from tests.portfolios.employees.movement.years import (
    AFTER,
    AGUS,
    AS_BEFORE,
    BEFORE,
    HEADER,
    JULY,
    agus,
    sri,
    write,
)
from tests.portfolios.employees.staff import BASIS
from tests.reports.employees.reports import figures, printed
from xl_actuarial.jobs import new_setup, run_setup
from xl_actuarial.jobs.employees import EMPLOYEES
from xl_actuarial.jobs.setups.inputs import help_of

AWARDS = [["service", "months"], [15, 2]]


@CI_ONLY
def test_groups_awards_payments_and_taking_over(tmp_path):
    after = [f"{AGUS.format(10e6, '2026-07-02')},A,kurtailmen", f"{AFTER[1]},B,"]
    write(tmp_path / "after.csv", f"{HEADER},PT,Sebab", after)
    write(tmp_path / "before.csv", f"{HEADER},PT", [f"{BEFORE[0]},A", f"{BEFORE[1]},B"])
    write(tmp_path / "paid.csv", "NIK,Tanggal,Dibayar", ["1,2026-07-02,300000000"])
    with Form(setup := new_setup("employees", tmp_path / "after.csv")) as form:
        form.start(**BASIS, **AS_BEFORE, valuation_date="2026-12-31", opening_obligation=2e8)
        form.start(previous="before.csv", payments="paid.csv", opening_long_service=0)
        form.column("PT", "group")
        form.column("Sebab", "event")
        form.codes("Sebab", {"kurtailmen": "curtailment"})
        form.column("Upah", period="a month")
        form.paste("awards", AWARDS)
        row = next(
            row for row in form.sheets[3].iter_rows(min_row=5, max_row=50) if not row[0].value
        )
        row[0].value, row[1].value = "PT", "B"
        form.group("PT", "B", plan="UU13-2003", retirement_age=58)
    assert not any(still_to_answer(setup))
    found = figures(run_setup(setup).path)
    hers = {"plan": "UU13-2003", "retirement_age": 58}

    def award(plan, **call):
        return long_service_benefit(awards=AWARDS, **call)

    right = {
        "obligation": sri(1, **hers)[0],
        "long_service_obligation": sri(1, function=award, **hers)[0],
        "opening_gap": agus()[0] + sri(**hers)[0] - 2e8,
        "curtailments": 3e8 - agus(JULY)[0],
    }
    assert {name: found[name] for name in right} == pytest.approx(right)


@pytest.mark.parametrize("name", EMPLOYEES.form.fields)
def test_every_input_has_help_in_both_languages(name):
    english, indonesian = help_of(EMPLOYEES.form, name)
    assert english
    assert indonesian not in ("", english)


@CI_ONLY
def test_the_reports_texts_come_from_a_setup(tmp_path):
    write(tmp_path / "staff.csv", HEADER, BEFORE)
    texts = {"report_number": "007/2026", "rate_source": "Bonds: 1 to 30 years; see rates.csv"}
    texts |= {"standard": "SAK EP", "plan_description": "One line.\nAnother.", "report_version": 2}
    with Form(setup := new_setup("employees", tmp_path / "staff.csv")) as form:
        form.start(**BASIS, **texts, valuation_date="2025-12-31", scales_checked="ya")
        form.start(report_date=dt.date(2026, 2, 10))
        form.column("Upah", period="a month")
    report = run_setup(setup).path
    found = figures(report)
    assert {name: found[name] for name in texts} == texts | {"report_version": "2"}
    assert found["scales_checked"] is True
    assert ["Report no. 007/2026. Version 2. Issued 10 February 2026."] in printed(report)["Report"]
