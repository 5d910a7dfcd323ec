"""The movement from one report to the next, and the report as a stored format."""

import shutil
from pathlib import Path

import openpyxl
import pytest

import xl_actuarial as xa
from tests.effort import CI_ONLY, first_or_all
from tests.portfolios.employees.staff import HEADER, ROWS, STAFF, totals
from tests.reports.employees.reports import figures, report, section

FORMAT_1 = Path(__file__).with_name("samples") / "format-1.xlsx"
# It was written from ROWS in Indonesian, on BASIS with these changes.
STORED = {
    "rate": 0.005,
    "curve": [[1, 0.06], [10, 0.07]],
    "resignations": [[15, 0.03], [40, 0.01]],
    "separation_pay": 2,
    "window": 20,
    "exits": "start",
    "tax": True,
}
LATER = [
    ROWS[0].replace("12000000", "13500000"),
    ROWS[1],
    "031,Eko,L,2000-12-31,2026-07-01,6000000",
]
LATER_STAFF = [
    STAFF[0] | {"age": STAFF[0]["age"] + 1, "service": STAFF[0]["service"] + 1, "wage": 13.5e6},
    STAFF[1] | {"age": 36, "service": 11},
    {"sex": "M", "age": 26, "service": 183 / 365, "wage": 6e6},
]
# She is in no later census, so is taken to have left midway.
LEAVER = STAFF[2] | {"age": 53.5, "service": 29.5, "wage": 15e6 * 1.08**0.5, "cost_years": 0.5}


def next_year(run, previous="old.xlsx", rows=LATER, **changes):
    given = {"date": "2026-12-31", "benefits_paid": 4e8} | changes
    return report(run, "new.xlsx", rows, "--previous", previous, **given)


def test_someone_past_retirement_age_has_no_service_cost_and_makes_no_gain(run):
    """The wage rises by the rate of discount, so interest explains the whole movement."""
    row, basis = "1,Adi,L,1964-12-31,1990-12-31,{}", {"plan": "PP35-2021", "rate": 0.07}
    report(run, "old.xlsx", [row.format(10_000_000)], **basis)
    assert next_year(run, rows=[row.format(10_700_000)], benefits_paid=0, **basis).status == 0
    moved = figures("new.xlsx")
    names = ("obligation", "service_cost", "period_service_cost", "experience")
    assert [moved[name] for name in names] == pytest.approx([25.75 * 10.7e6, 0, 0, 0], abs=1e-4)


@CI_ONLY
def test_each_part_of_the_movement_and_the_printed_page(run):
    demographic = {"table": "TMI3", "resignation": 0.04}
    financial = {"rate": 0.06, "salary_growth": 0.075}
    plan = {"plan": "UU27-2026", "retirement_age": 58}
    cash = {
        "plan_assets": 2.6e8,
        "contributions": 1e8,
        "paid_from_assets": 5e7,
        "opening_oci": -3e6,
    }
    report(run, "old.xlsx", plan_assets=2e8)
    assert next_year(run, **demographic, **financial, **plan, **cash).status == 0

    opening, (unchanged, cost) = totals()[0], totals(LATER_STAFF)
    cost += totals([LEAVER])[1] * 1.07**0.5
    second, third, closing = (
        totals(LATER_STAFF, **basis)[0]
        for basis in (demographic, demographic | financial, demographic | financial | plan)
    )
    interest = 0.07 * opening - 4e8 * (1.07**0.5 - 1)
    experience = unchanged - (opening + cost + interest - 4e8)
    income = 0.07 * 2e8 + 5e7 * (1.07**0.5 - 1)

    def printed(title):
        return pytest.approx([now for [now] in section("new.xlsx", title).values()], abs=0.02)

    costs, losses = (
        [cost, closing - third, interest],
        [third - second, second - unchanged, experience],
    )
    assert printed("Movement of the post") == [opening, *costs, -4e8, *losses, closing]
    assert printed("Profit or loss") == [*costs, -income, sum(costs) - income]
    shortfall = 2.5e8 + income - 2.6e8
    assert printed("Other comp") == [-3e6, sum(losses), shortfall, -3e6 + sum(losses) + shortfall]
    assert printed("Movement of plan") == [2e8, income, 1e8, -5e7, -shortfall, 2.6e8, 1e7]
    net = [opening - 2e8, sum(costs) - income, sum(losses) + shortfall, -4.5e8, closing - 2.6e8]
    assert printed("Movement of the net") == net
    assert section("new.xlsx", "Financial")["Defined benefit obligation"] == pytest.approx(
        [closing, opening]
    )
    assert [figures("new.xlsx")[key] for key in ("joiners", "leavers")] == [1, 1]

    shutil.copy("new.xlsx", "old.xlsx")
    assert next_year(run, date="2027-12-31", **cash | {"opening_oci": None}).status == 0
    assert figures("new.xlsx")["opening_oci"] == pytest.approx(-3e6 + sum(losses) + shortfall)


@pytest.mark.parametrize(("date", "years"), first_or_all([("2026-12-31", 1), ("2027-12-31", 2)]))
def test_a_period_that_goes_as_assumed_has_no_gain_or_loss(run, date, years):
    certain = {"table": xa.mortality_law("makeham", 0, 1e-20, 1.4), "resignation": 0}
    rows = [
        f"{row.rpartition(',')[0]},{e['wage'] * 1.08**years}"
        for row, e in zip(ROWS, STAFF, strict=True)
    ]
    report(run, "old.xlsx", ROWS[1:], **certain)
    ran = next_year(run, rows=rows[1:], date=date, benefits_paid=0, **certain)
    moved = figures("new.xlsx")
    for key in ("experience", "financial", "demographic", "past_service_cost"):
        assert moved[key] == pytest.approx(0, abs=0.01)
    assert ("24 months old" in ran.out) == (years == 2)


def test_one_employees_new_retirement_age_is_past_service_cost_and_new_dates_are_queried(run):
    header = f"{HEADER},Usia Pensiun"
    report(
        run,
        "old.xlsx",
        [f"{row},{age}" for row, age in zip(ROWS, (56, 55, 56), strict=True)],
        header=header,
    )
    rows = [f"{row},56" for row in LATER]
    ran = next_year(run, rows=[rows[0].replace("13500000", "25000000"), *rows[1:]], header=header)
    change = totals(LATER_STAFF[1:2])[0] - totals(LATER_STAFF[1:2], retirement_age=55)[0]
    assert figures("new.xlsx")["past_service_cost"] == pytest.approx(change)
    assert "since the previous report (row 2)" in ran.out


def test_a_report_in_format_1_is_read_whole(run):
    ran = next_year(run, FORMAT_1)
    moved = figures("new.xlsx")
    assert moved["opening"] == pytest.approx(totals(**STORED)[0])
    left = totals([LEAVER], **STORED)[1] * (1 + figures(FORMAT_1)["single_rate"]) ** 0.5
    assert moved["period_service_cost"] == pytest.approx(totals(LATER_STAFF, **STORED)[1] + left)
    assert "that was booked" not in ran.out


def edited(change):
    book = openpyxl.load_workbook(FORMAT_1)
    change(book)
    book.save("old.xlsx")


def set_figure(book, key, value):
    next(row for row in book["Record"] if row[0].value == key)[1].value = value


@pytest.mark.parametrize(
    ("change", "said"),
    first_or_all(
        [
            (lambda book: set_figure(book, "report_format", 2), 'report format "2"'),
            (lambda book: set_figure(book, "rate", "high"), "has been changed"),
            (lambda book: set_figure(book, "valuation_date", 50000), "earlier date"),
            (lambda book: book.defined_names.pop("report_format"), "not made from the template"),
            (lambda book: set_figure(book, "obligation", 1e9), "that was booked is 1,000,000,000"),
        ]
    ),
)
def test_a_previous_report_that_was_changed(run, change, said):
    edited(change)
    ran = next_year(run)
    assert said in ran.out + ran.err


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"benefits_paid": None}, "needs --set benefits_paid=AMOUNT"),
        ({"plan_assets": 1e8}, "--set contributions=AMOUNT --set paid_from_assets=AMOUNT"),
    ],
)
def test_the_years_payments_have_no_default(run, changes, said):
    ran = next_year(run, FORMAT_1, **changes)
    assert (ran.status, said in ran.err, Path("new.xlsx").exists()) == (2, True, False)
