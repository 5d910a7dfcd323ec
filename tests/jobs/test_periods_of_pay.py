"""A setup asks what period a census's pay is for, and then what a day's pay needs."""

import pytest

from tests.jobs.forms import Form, refusal, results
from tests.portfolios.employees.staff import BASIS, STAFF, census, expected
from xl_actuarial.jobs import new_setup, run_setup
from xl_actuarial.portfolios.extracts.layout import Options


@pytest.mark.parametrize(("period", "times"), [("a week", 52 / 12), ("a day", 21)])
def test_a_period_is_chosen_and_converted(tmp_path, period, times):
    census(Upah=[e["wage"] / times for e in STAFF]).to_csv(tmp_path / "in.csv", index=False)
    options = Options(BASIS | {"valuation_date": "2025-12-31"})
    with Form(setup := new_setup("employees", tmp_path / "in.csv", options=options)) as form:
        form.column("Upah", period=period)
        form.start(output="listing.csv")
    if period == "a day":
        with Form(setup) as form:
            assert f"Start!{form.cell('days_a_month').coordinate}" in str(refusal(setup))
            form.start(days_a_month=times)
    right = [row[0] for row in expected()]
    assert results(run_setup(setup).path, "obligation") == pytest.approx(right)
