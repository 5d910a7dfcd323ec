"""Real Calc and our own recalculation agree on every cell of every shipped workbook."""

import re
import zipfile
from itertools import zip_longest

import openpyxl
import pytest
from openpyxl.utils import get_column_letter

from tests.effort import CI_ONLY
from tests.hosts.calc.support import REAL_CALC, ROOT, SLOW_IN_CALC, drive, require_office
from xl_actuarial.cells import CellError
from xl_actuarial.functions import CATALOGUE
from xl_actuarial.recalc import Workbook, recalculate

pytestmark = REAL_CALC
WORKBOOKS = sorted((ROOT / "workbooks").glob("[!~]*.xlsx"))
SELF_CHECK = ROOT / "workbooks" / "self-check.xlsx"


def agree(theirs, ours):
    if isinstance(ours, CellError):
        return theirs == ours.code
    if isinstance(ours, int | float) and isinstance(theirs, float):
        return theirs == pytest.approx(float(ours), rel=1e-11, abs=1e-12)
    return ("" if theirs is None else theirs) == ("" if ours is None else ours)


def disagreements(sheets, recalculation):
    return [
        f"{name}!{get_column_letter(column)}{row}: Calc {theirs!r}, ours {ours!r}"
        for name, rows in sheets.items()
        for row, pair in enumerate(zip_longest(rows, recalculation.sheet(name), fillvalue=()), 1)
        for column, (theirs, ours) in enumerate(zip_longest(*pair), 1)
        if not agree(theirs, ours)
    ]


@SLOW_IN_CALC
@pytest.mark.parametrize("path", WORKBOOKS, ids=lambda path: path.stem)
def test_every_cell_agrees_with_our_recalculation(in_calc, path, tmp_path):
    """First after a new input, with no hard recalculation, and then with the stored inputs."""
    copy, saved = tmp_path / path.name, tmp_path / "saved.xlsx"
    copy.write_bytes(path.read_bytes())
    book = Workbook(path)
    name, value = ("Samples!G5", 70) if path == SELF_CHECK else ("rate", 0.0375)
    cell = book.inputs.target(name)
    changed, sheets, warned = in_calc(
        # To read a cell is to calculate it, so nothing is read before the input is typed.
        *[("open", copy), ("type", f"{cell.sheet}!{cell.address()}", str(value))],
        *[("pause",), ("sheets",)],
        *[("undo",), ("recalculate",), ("pause",), ("sheets",), ("has_warning",), ("save", saved)],
    )
    assert list(sheets) == openpyxl.load_workbook(path, read_only=True).sheetnames
    assert not warned
    assert changed != sheets
    assert disagreements(changed, book.recalculate({name: value})) == []
    assert disagreements(sheets, book.recalculate()) == []
    assert disagreements(sheets, recalculate(saved)) == []


@SLOW_IN_CALC
def test_a_chart_follows_inputs_that_are_typed_before_it_is_drawn(in_calc, tmp_path):
    path = tmp_path / "credit-life.xlsx"
    path.write_bytes((ROOT / "workbooks" / path.name).read_bytes())
    broke_in, plotted = in_calc(
        *[("open", path), ("pause",), ("type", "C6", "50"), ("type", "C7", "500000000")],
        *[("type_while_drawing", 1, "C8", "60"), ("pause",), ("plotted", 1)],
    )
    ours = recalculate(path, inputs={"age": 50, "loan_amount": 5e8, "tenor_months": 60})
    months = [0, *(cell for [cell] in ours.named("listed_months"))]
    held = [[cell / 1e6 for [cell] in ours.named(f"{name}_reserves")] for name in ("net", "gross")]
    drawn = [points[1:] for points in plotted if points != months]  # The names start at month 1.
    assert drawn == [pytest.approx(millions, rel=1e-11) for millions in held]
    assert broke_in is False


@pytest.mark.parametrize("path", WORKBOOKS, ids=lambda path: path.stem)
def test_no_workbook_calls_us_where_calc_would_read_a_skip_as_zero(path):
    """Conditional formats and validity rules are beyond the extension's reach."""
    with zipfile.ZipFile(path) as parts:
        sheets = [parts.read(name) for name in parts.namelist() if "worksheets/sheet" in name]
    rules = re.findall(r"<(?:formula[12]?|xm:f)>([^<]*)", b"".join(sheets).decode())
    assert not CATALOGUE.keys() & set(re.findall(r"(\w+)\(", " ".join(rules).upper()))


def test_self_check_passes_as_it_opens(in_calc):
    assert in_calc(("open", SELF_CHECK), ("named", "verdict")) == ["PASS"]


@CI_ONLY
def test_self_check_fails_without_the_add_in(tmp_path):
    bare = require_office(tmp_path / "profile")
    steps = [("open", SELF_CHECK), ("named", "verdict"), ("recalculate",), ("named", "verdict")]
    assert drive(bare, *steps) == ["FAIL", "FAIL"]
