import datetime as dt
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pytest
import xlsxwriter
from python_calamine import CalamineWorkbook

from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.portfolios.extracts.output import sheet_rows
from xl_actuarial.portfolios.extracts.output.workbook import xlsx_writer
from xl_actuarial.portfolios.extracts.output.writers import Valued
from xl_actuarial.reading.grids.cells import Percentage

TEXTS = ["a&b<c>", " pad ", "bell\x07", "_x0041_", "a\r\nb", "\uffff", "{0}", "😀", "=1", "007"]


def written(path, cells, numbers=None):
    """Each cell is a row, with its place as its one result; the second has none."""
    results = np.arange(len(cells), dtype=float)[None, :]
    results[0, 1:2] = np.nan
    with xlsx_writer(path, "Rows", ["own", "result", "error"], 2) as writer:
        typed = {} if numbers is None else {0: np.array(numbers)}
        valued = Valued([[cell] for cell in cells], results, [""] * len(cells), typed, ".")
        writer.write(writer.render(valued))
    return openpyxl.load_workbook(path).active


def test_text_is_stored_as_xlsxwriter_stores_it(tmp_path):
    written(ours := tmp_path / "ours.xlsx", TEXTS)
    with xlsxwriter.Workbook(theirs := tmp_path / "theirs.xlsx") as book:
        sheet = book.add_worksheet()
        for row, text in enumerate(["own", *TEXTS]):
            sheet.write_string(row, 0, text)
    mine, expected = (
        [row[0] for row in CalamineWorkbook.from_path(path).get_sheet_by_index(0).to_python()]
        for path in (ours, theirs)
    )
    assert mine == expected
    assert mine[1:6] == TEXTS[:5]


def test_each_kind_of_cell_keeps_its_value_and_gets_its_format(tmp_path):
    cells = {
        "General": 1.0,
        "0.0###%": Percentage(1),
        "yyyy-mm-dd hh:mm:ss": dt.datetime(2020, 2, 29, 18, 30),
        "[h]:mm:ss": dt.timedelta(hours=30),
    }
    days = [dt.date(1985, 8, 17), dt.date(1900, 2, 28), dt.date(1900, 3, 1)]
    sheet = written(tmp_path / "a.xlsx", [*cells.values(), *days, True, dt.date(1899, 1, 2)])
    heading, *own = sheet["A"]
    assert {cell.number_format: cell.value for cell in own[:4]} == cells
    assert [(c.number_format, c.value.date()) for c in own[4:7]] == [
        ("yyyy-mm-dd", d) for d in days
    ]
    assert (own[7].value is True, own[8].value) == (True, "1899-01-02")
    assert (heading.font.b, own[0].font.b, sheet["B2"].number_format) == (
        True,
        False,
        "#,##0.00####",
    )


def test_rows_run_on_from_batch_to_batch(tmp_path, monkeypatch):
    monkeypatch.setattr(sheet_rows, "_CELLS_AT_ONCE", 6)
    sheet = written(
        path := tmp_path / "a.xlsx", ["5%", "1,5", "1,5", "x", "2"], [0.05, 1.5, np.nan, np.nan, 2]
    )
    assert [row[:2] for row in sheet.values][1:] == [
        (0.05, 0),
        (1.5, None),
        ("1,5", 2),
        ("x", 3),
        (2, 4),
    ]
    assert (sheet.auto_filter.ref, sheet.freeze_panes) == ("A1:C6", "A2")
    assert b'<dimension ref="A1:C6"/>' in zipfile.ZipFile(path).read("xl/worksheets/sheet1.xml")


def test_text_too_long_for_a_cell_is_refused(tmp_path):
    with pytest.raises(ActuarialError, match="32,767 characters"):
        written(tmp_path / "a.xlsx", ["x" * 32_768])


def test_a_large_result_shows_cents_and_a_small_one_more(run):
    Path("a.csv").write_text("age,term,sum_insured,time\n35,20,1,3\n35,20,100000000,3\n")
    basis = ("--table", "TMI4-M", "--rate", "5%", "--set", "product=endowment")
    assert run("value", "a.csv", "-o", "a.xlsx", *basis).status == 0
    formats = [cell.number_format for cell in openpyxl.load_workbook("a.xlsx").active["E"][1:]]
    assert formats == ["#,##0.00####", "#,##0.00"]
