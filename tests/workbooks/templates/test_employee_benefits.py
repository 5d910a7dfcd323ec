"""A census pasted into the live workbook never mixes with the made-up one unseen."""

import datetime as dt
import re

import openpyxl
import pytest

import xl_actuarial as xa
from tests.effort import CI_ONLY
from tests.hosts.calc.support import REAL_CALC, SLOW_IN_CALC, drive, require_office
from tests.hosts.calc.test_workbooks import disagreements
from tests.recalc.books import needs_libreoffice
from tests.workbooks.filling import close_to, copy_of, filled, path_of, template
from tests.workbooks.templates.test_printed_pages import needs_poppler, pages_of, settings, text_of
from xl_actuarial.hosts.calc import installer
from xl_actuarial.hosts.calc.soffice import run_soffice

EMPLOYEES = "employee-benefits"
COLUMNS = "BCDEFGHIJ"
# By chance the fifth has the example's wage, and the last its contract.
STAFF = [
    [
        *(f"E{k}", f"Name {k}", "M", dt.date(1976 + k, 12, 31), dt.date(2016, 12, 31), 7_400_000),
        *(None, None, "kontrak" if k == 7 else None),
    ]
    for k in range(8)
]


def paste(rows, columns=COLUMNS):
    return {
        f"'Listing-Rincian'!{column}{number}": row[COLUMNS.index(column)]
        for number, row in enumerate(rows, 4)
        for column in columns
    }


def marked(result):
    rows = enumerate(result.named("still_made_up"), 4)
    return {f"{letter}{n}" for n, row in rows for letter, x in zip(COLUMNS, row, strict=True) if x}


def obligation(ages, table="TMI4-M"):
    bands = [[15, 0.06], [30, 0.03], [35, 0.018], [40, 0.012], [51, 0.006], [54, 0]]
    basis = {"salary_growth": 0.07, "disability": 0.1, "resignations": bands}
    return sum(
        xa.employee_benefit(table, 0.0675, age, 10, 7.4e6, 56, "UU27-2026", **basis).flat[0]
        for age in ages
    )


@CI_ONLY
def test_six_columns_give_no_figure_until_the_red_cells_are_deleted():
    six = paste(STAFF, "BCDEFG")
    mixed = template(EMPLOYEES).recalculate(six)
    assert "made-up data among yours" in mixed.value("Report-Laporan", "A3")
    assert "made-up data among yours" in mixed.value("Listing-Rincian", "A2")
    assert mixed.named("obligation") == "–"
    assert marked(mixed) == {"I4", "I5", *(f"J{row}" for row in range(4, 12))}
    cleared = filled(EMPLOYEES, six | {f"'Listing-Rincian'!{c}": None for c in marked(mixed)})
    assert cleared.named("obligation") == close_to(obligation(range(43, 51)))
    assert "made-up" not in cleared.value("Report-Laporan", "A3")


@CI_ONLY
@pytest.mark.parametrize(
    ("cells", "left"),
    [
        (paste(STAFF[:3]), "G7"),
        (paste(STAFF, "BCEFGHIJ"), "D4"),
        (paste(STAFF, "BCDEFHIJ"), "G4"),
        (paste(STAFF, "DEFGHIJ"), "C4"),
        (paste([STAFF[0]] * 9, "G"), "B4"),
    ],
    ids=["fewer rows", "no sex", "no wage", "no names", "more rows"],
)
def test_whatever_is_left_of_the_example_is_marked(cells, left):
    result = template(EMPLOYEES).recalculate(cells)
    assert "made-up data among yours" in result.named("problem")
    assert left in marked(result)


@CI_ONLY
def test_a_whole_census_may_agree_with_the_example_by_chance():
    assert filled(EMPLOYEES, paste(STAFF)).named("obligation") == close_to(
        obligation(range(44, 51))
    )


@CI_ONLY
def test_the_example_can_be_tried_and_says_that_it_is_made_up():
    result = filled(EMPLOYEES, {"'Listing-Rincian'!G4": 2e7, "Inputs!F6": 0.05})
    assert "made-up staff" in result.value("Report-Laporan", "A3")
    assert "still the example's" in result.value("Inputs", "E3")


REFUSED = [
    ["Y", "Too young for SULT", "M", dt.date(2008, 6, 1), dt.date(2026, 1, 1), 5e6, *[None] * 3],
    ["Z", "Only a year", "M", 1985, dt.date(2016, 1, 1), 5e6, *[None] * 3],
]


@CI_ONLY
def test_rows_that_the_functions_refuse_are_counted_and_spoil_no_other():
    result = filled(EMPLOYEES, paste(STAFF + REFUSED) | {"table": "SULT"})
    assert result.named("obligation") == close_to(obligation(range(44, 51), "SULT"))
    assert {key: figure for key, figure, _ in result.named("figures")}["not_valued"] == 2


@CI_ONLY
@needs_libreoffice
@needs_poppler
def test_the_live_sheets_print_no_input_and_no_page_of_spare_rows(tmp_path):
    printing = ["--convert-to", "pdf", "--outdir", tmp_path, path_of(EMPLOYEES)]
    run_soffice(tmp_path / "profile", printing, seconds=120)
    pages = pages_of(tmp_path / f"{EMPLOYEES}.pdf")
    text = text_of(pages)
    assert "salary_growth" not in text
    for title in ("Listing by employee", "One employee's working", "Plan: months of wage"):
        assert text.count(title) == 1
    assert all(len(page) > 12 and min(size for _, size in page) >= 8 for page in pages)


@CI_ONLY
@needs_libreoffice
@needs_poppler
def test_a_list_longer_than_its_print_area_says_so_and_report_prints_it_whole(run):
    young = [dt.date(2000, 12, 31), dt.date(2020, 12, 31), 5_000_000, None, None, None]
    cells = paste([[f"E{k}", f"Name {k}", "M", *young] for k in range(40)])
    given = settings({cell: value or "" for cell, value in cells.items()})
    assert run("report", EMPLOYEES, "-o", "a.xlsx", "--pdf", *given).status == 0
    text = text_of(pages_of("a.pdf"))
    # 30 years of death and disability, 28 of resignation, and retirement.
    assert all(part in text for part in ("Name 39", "listing has 40 rows", "table has 89 rows"))
    advice = openpyxl.load_workbook("a.xlsx", data_only=True)["Inputs"]["E2"].value
    assert re.findall(r"A1:\w+", advice) == ["A1:P43", "A1:J94"]


@SLOW_IN_CALC
@REAL_CALC
def test_calc_follows_a_pasted_census_as_we_do(tmp_path):
    require_office(tmp_path / "profile")
    office, book = installer.install(tmp_path / "profile"), template(EMPLOYEES)
    steps, expected, inputs = [("open", copy_of(EMPLOYEES, tmp_path))], [], {}
    for changes in (paste(STAFF, "BCDEFG"), paste(STAFF + REFUSED) | {"table": "SULT"}):
        for name, value in changes.items():
            cell = book.inputs.target(name)
            steps.append(("type", f"{cell.sheet}!{cell.address()}", str(value or "")))
        steps += [("pause",), ("sheets",)]
        expected.append(book.recalculate(inputs := inputs | changes))
    for sheets, ours in zip(drive(office, *steps), expected, strict=True):
        assert disagreements(sheets, ours) == []
