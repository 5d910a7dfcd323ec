"""The committed paper workbooks, read as they are stored, against the papers' figures."""

import csv
import re
from collections import Counter
from decimal import ROUND_HALF_UP, Decimal
from functools import cache

import openpyxl
import pytest

from workbooks.src.kit.making import FOLDER
from xl_actuarial.functions import CATALOGUE
from xl_actuarial.hosts.commands.workbook_list import PAPERS
from xl_actuarial.reports.demo import FIGURES

MANUAL = (FOLDER.parent / "docs/reference/papers.md").read_text(encoding="utf-8")
QUOTED = ("misprint", "unexplained")
SIX_DIGITS_ONLY = ("g3(15)", "c*g3(15)")
# Excel 2016, LibreOffice 7.4 and the headless evaluator all have these.
COMMON_FUNCTIONS = {
    *("ABS", "AND", "COUNT", "COUNTIF", "IF", "IFERROR", "INDEX", "INT", "LN", "LOG10", "MAX"),
    *("MIN", "ROUND", "ROWS", "SIGN", "SQRT", "SUM", "SUMIF", "SUMPRODUCT", "TRUNC"),
    "ERROR.TYPE",
}


@cache
def load(slug, *, stored):
    return openpyxl.load_workbook(FOLDER / f"{slug}.xlsx", data_only=stored)


def figures(slug):
    with (FOLDER / "src/papers/figures" / f"{slug}.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def check_rows(slug, *, stored=True):
    """Each figure with its row of the sheet Check."""
    header, *rows = load(slug, stored=stored)["Check"].values
    return zip(figures(slug), (dict(zip(header, row, strict=True)) for row in rows), strict=True)


def named(slug, name):
    book = load(slug, stored=True)
    ((sheet, cell),) = book.defined_names[name].destinations
    return book[sheet][cell].value


def formula_behind(slug, pointer):
    """The formula of the cell that `pointer` names, or None if that cell is a constant."""
    name, cell = re.fullmatch(r"='?(.+?)'?!(\$[A-Z]+\$\d+)", pointer).groups()
    target = load(slug, stored=False)[name][cell]
    return target.value if target.data_type == "f" else None


@pytest.mark.parametrize("slug", PAPERS)
def test_check_sheet_lists_every_figure(slug):
    header = next(load(slug, stored=True)["Check"].values)
    assert header[:7] == ("ref", "row", "quantity", "printed", "reproduced", "correct", "status")
    for figure, row in check_rows(slug):
        for column in ("ref", "row", "quantity", "status"):
            assert (row[column] or "") == figure[column]
        assert row["printed"] == (float(figure["printed"]) if figure["printed"] else None)
        assert row["check"] == "pass", figure


def test_1893_figures_have_the_printed_digits():
    reproduced = 0
    for figure, row in (pair for slug in PAPERS for pair in check_rows(slug)):
        if figure["printed"] and figure["status"] not in QUOTED:
            value, printed = Decimal(repr(row["reproduced"])), Decimal(figure["printed"])
            if figure["quantity"] in SIX_DIGITS_ONLY:
                assert f"{value:.5e}" == f"{printed:.5e}"
            else:
                unit = Decimal(10) ** -int(figure["decimals"])
                assert value.quantize(unit, ROUND_HALF_UP) == printed, figure
            reproduced += 1
    assert reproduced == 1893


def test_2190_correct_values_agree():
    pairs = [pair for slug in PAPERS for pair in check_rows(slug)]
    for figure, row in pairs:
        assert row["correct"] == pytest.approx(float(figure["correct"]), rel=1e-9, abs=1e-9), figure
    assert len(pairs) == 2190


def test_only_the_26_quoted_figures_are_constants():
    constants = []
    for slug in PAPERS:
        for figure, row in check_rows(slug, stored=False):
            assert formula_behind(slug, row["correct"]), figure
            if not formula_behind(slug, row["reproduced"]):
                constants.append(figure["status"])
    assert len(constants) == 26
    assert set(constants) == set(QUOTED)


@pytest.mark.parametrize("slug", PAPERS)
def test_opening_sheet_counts_the_figures(slug):
    statuses = Counter(figure["status"] for figure in figures(slug))
    corrected, quoted = (
        statuses["rounding"] + statuses["method"],
        sum(map(statuses.__getitem__, QUOTED)),
    )
    reproduced = statuses["match"] + corrected
    counts = [named(slug, f"figures_{kind}") for kind in FIGURES]
    assert counts == [reproduced + quoted, reproduced, corrected, quoted]
    assert (named(slug, "checks_passed"), named(slug, "checks_failed")) == (statuses.total(), 0)
    assert named(slug, "paper_inputs") == "yes"


@pytest.mark.parametrize("slug", PAPERS)
def test_every_erratum_that_is_cited_is_explained(slug):
    book = load(slug, stored=True)
    cited = {cause for figure in figures(slug) for cause in figure["cause"].split(";") if cause}
    for sheet in book:
        for text in (cell for row in sheet.values for cell in row if isinstance(cell, str)):
            cited.update(re.findall(r"\[([A-Z]-[\w.]+)", text))
    explained = {row[0] for row in book["Errata"].iter_rows(min_row=4, values_only=True)}
    assert explained
    assert cited <= explained


@pytest.mark.parametrize("slug", [*PAPERS, "quickstart"])
def test_formulas_work_in_every_host(slug):
    book, called = load(slug, stored=False), set()
    for cell in (cell for sheet in book for row in sheet.iter_rows() for cell in row):
        if cell.data_type == "f":
            formula = getattr(cell.value, "text", cell.value)
            assert all(len(text) <= 255 for text in formula.split('"')[1::2]), formula
            code = re.sub(r'"[^"]*"', "text", formula)
            assert not re.search(r"[(,]\s*,|,\s*\)", code), f"A skipped argument in {formula}"
            called.update(re.findall(r"([A-Z][A-Z0-9_.]*)\(", code))
    assert called - COMMON_FUNCTIONS <= set(CATALOGUE)
    assert called & set(CATALOGUE)
    assert not {name.upper() for name in book.defined_names} & set(CATALOGUE)


@pytest.mark.parametrize("slug", PAPERS)
def test_no_array_needs_the_add_in(slug):
    """LibreOffice ignores an array's stored values, so it would show #NAME? without the add-in."""
    for sheet in load(slug, stored=False):
        for anchor in sheet.array_formulae:
            assert not set(re.findall(r"(\w+)\(", sheet[anchor].value.text)) & set(CATALOGUE)


def test_manual_gives_the_workbooks_own_counts():
    for slug in PAPERS:
        counts = " | ".join(f"{named(slug, f'figures_{kind}'):,}" for kind in FIGURES)
        assert f"| `{slug}.xlsx` | {counts} |" in MANUAL


@pytest.mark.parametrize("slug", PAPERS[1:])
def test_manual_quotes_real_errata(slug):
    section = MANUAL.partition(f"### {slug}")[2].partition("\n##")[0].replace(",", "")
    quoted = re.findall(r"\| (-?[\d.]+) \| (-?[\d.]+) \|$", section, re.MULTILINE)
    real = {
        (figure["printed"], f"{float(figure['correct']):.{figure['decimals']}f}")
        for figure in figures(slug)
        if figure["printed"]
    }
    assert quoted
    assert set(quoted) <= real
