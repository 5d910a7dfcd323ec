"""What a report stores of its groups, and lists that are too long to calculate."""

import csv
from pathlib import Path

import openpyxl
import pytest

from tests.effort import CI_ONLY, first_or_all
from tests.oracle.employees.lump_sums import long_service_benefit
from tests.portfolios.employees.staff import HEADER, ROWS, STAFF, expected
from tests.reports.employees.reports import TEMPLATE, figures, report, sheets
from xl_actuarial.reports.employees import stored_bases, writing
from xl_actuarial.reports.named_lists import NamedLists

# It was written by `first_year`. Never make it again.
STORED = Path(__file__).with_name("samples") / "format-1-groups.xlsx"
RELEASED = Path(__file__).parents[2] / "released/samples/57cf5fe/workbooks/employee-benefits.xlsx"
PLAN = [
    ["service", "retirement", "death", "disability", "resignation", "death amount"],
    [0, 4, 5, 6, 0, 5e6],
    [10, 20, 21, 22, 1, 9e6],
]
AWARDS = [["service", "months", "amount"], [15, 1, 2e6], [31, 2, 0]]
OF_B = {"rate": 0.06, "table": "TMI3", "retirement_age": 58, "amount_growth": 0.05}
FUND = {"offset_contribution": 0.01, "offset_growth": 0.04, "offset_exits": "all"}
GROUPED = [f"{row},{group}" for row, group in zip(ROWS, ("PT A", "PT B", "PT B"), strict=True)]


def with_groups(run, name, *more, rows=GROUPED, **changes):
    for file, lines in (("plan.csv", PLAN), ("awards.csv", AWARDS)):
        Path(file).write_text("\n".join(",".join(map(str, line)) for line in lines))
    own = OF_B | FUND | {"plan": "plan.csv", "awards": "awards.csv", "earned": "since_last"}
    lines = "".join(f"{key} = {value!r}\n" for key, value in own.items())
    Path("by.toml").write_text(f'version = 1\n[by.PT."PT B"]\n{lines}')
    more += ("--layout", "by.toml")
    return report(run, name, rows, *more, header=f"{HEADER},PT", **changes)


def first_year(run):
    assert with_groups(run, "old.xlsx").status == 0
    return "old.xlsx"


def next_year(run, name, previous, *more, **changes):
    given = {"date": "2026-12-31", "benefits_paid": 0} | changes
    ran = with_groups(run, name, "--previous", previous, *more, **given)
    assert ran.status == 0, ran.err
    return ran


@pytest.mark.parametrize("is_new", [False, True])
def test_every_groups_basis_is_read_back(run, monkeypatch, is_new):
    monkeypatch.setattr(stored_bases, "_PIECE", 500)
    ran = next_year(run, "moved.csv", first_year(run) if is_new else STORED)
    with Path("moved.csv").open(encoding="utf-8-sig", newline="") as file:
        openings = [float(row["opening"]) for row in csv.DictReader(file)]

    def award(plan, **call):
        return long_service_benefit(awards=AWARDS, earned="since_last", **call)

    right = expected(STAFF[:1]) + expected(STAFF[1:], plan=PLAN, **OF_B, **FUND)
    right += expected(STAFF[1:], award, **OF_B)
    assert openings == pytest.approx([row[0] for row in right])
    assert "that was booked" not in ran.out


def test_someone_who_changes_group_opens_in_the_old_one(run):
    rows = [GROUPED[0], GROUPED[1].replace("PT B", "PT A"), GROUPED[2]]
    next_year(run, "new.xlsx", STORED, rows=rows)
    before, after = (NamedLists(path).read("groups") for path in (STORED, Path("new.xlsx")))
    assert {(*row[:2],): row[3] for row in after if row[3]} == pytest.approx(
        {(*row[:2],): row[-1] for row in before}
    )
    for row in after:
        assert sum(row[3:-1]) == pytest.approx(row[-1], abs=0.01)
    assert sum(row[-1] for row in after) == pytest.approx(figures("new.xlsx")["total_obligation"])


@CI_ONLY
def test_long_lists_that_are_put_in_last_give_the_same_report(run, monkeypatch):
    next_year(run, "whole.xlsx", STORED)
    monkeypatch.setattr(writing, "MOST_PRINTED", 2)
    next_year(run, "last.xlsx", STORED)
    assert sheets("last.xlsx") == sheets("whole.xlsx")
    whole, last = (openpyxl.load_workbook(name) for name in ("whole.xlsx", "last.xlsx"))
    for name in ("listing", "movements"):
        sheet, cells = next(last.defined_names[name].destinations)
        assert [c.number_format for row in last[sheet][cells] for c in row] == [
            c.number_format for row in whole[sheet][cells] for c in row
        ]
    moved = NamedLists(Path("last.xlsx")).read("movements")
    assert sum(row[5] for row in moved) == pytest.approx(figures("last.xlsx")["total_service_cost"])


@pytest.mark.parametrize("template", [TEMPLATE, RELEASED])
def test_no_formula_of_our_templates_reads_the_listing(run, monkeypatch, template):
    answers, ask = [], NamedLists.may_be_read
    monkeypatch.setattr(writing, "MOST_PRINTED", 2)
    monkeypatch.setattr(NamedLists, "may_be_read", lambda *given: answers.append(ask(*given)))
    report(run, "report.xlsx", ROWS, "--template", template)
    assert answers == [False]


@CI_ONLY
@pytest.mark.parametrize(
    ("sheet", "formula"),
    first_or_all(
        [("Own", "=SUM(INDEX(listing,0,7))"), ("Own", "=SUM('{}'!G:G)"), ("{}", "=SUM(G4:G99)")]
    ),
)
def test_a_firms_formula_sees_the_whole_of_a_long_list(run, monkeypatch, sheet, formula):
    monkeypatch.setattr(writing, "MOST_PRINTED", 2)
    book = openpyxl.load_workbook(TEMPLATE)
    listing = next(book.defined_names["listing"].destinations)[0]
    book.create_sheet("Own")
    book[sheet := sheet.format(listing)]["Z1"] = formula.format(listing)
    book.save("own.xlsx")
    report(run, "report.xlsx", ROWS, "--template", "own.xlsx")
    assert openpyxl.load_workbook("report.xlsx", data_only=True)[sheet]["Z1"].value == 35e6
