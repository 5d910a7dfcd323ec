"""The ribbon's Explain and Templates, from the button to the sheet."""

from pathlib import Path

import pytest
from pyopenvba import interpreter as vba
from pyopenvba.apps.excel import Range

from tests.hosts.excel.test_formulas import AX, TABLE
from tests.hosts.excel.test_repair import enter, enter_unbound, refuse
from xl_actuarial.hosts.commands import templates
from xl_actuarial.hosts.commands.workbook_list import shipped_workbooks
from xl_actuarial.hosts.excel import commands


def explain(excel, formula, select="D1", through="Formula2", over="D1"):
    excel.put("A1:B4", TABLE)
    excel.cells(over).vba_set(through, formula)
    excel.cells(select).vba_get("Select")
    excel.click("Explain")
    assert excel.app.evaluate("Application.EnableEvents And Application.DisplayAlerts") is True
    assert excel.app.evaluate("Application.ScreenUpdating") is True


def sheet_names(excel):
    return [sheet.vba_get("Name") for sheet in excel.book.vba_get("Sheets").vba_items()]


def result_shown(excel):
    return result_in(excel.app.sheet(2).value("A1:J30"))


def result_in(rows):
    [row] = [row for row in rows if row[0] == "result"]
    return [value for value in row if isinstance(value, float)][-1]


def test_the_working_goes_on_a_new_sheet_and_follows_the_inputs(addin):
    explain(addin, "=1000*AX(A1:B4,25%,A2)")
    assert (addin.messages, sheet_names(addin)) == ([], ["Sheet1", "Working D1"])
    assert addin.app.sheet(2).value("A2") == "Its formula: =1000*AX(A1:B4,25%,A2)"
    assert addin.app.evaluate('Sheets(2).Range("A1").Font.Bold') is True
    assert result_shown(addin) == pytest.approx(AX[0])
    addin.put("B2", 1.0)
    assert result_shown(addin) == pytest.approx(0.8)


def test_the_working_has_number_formats_and_a_bold_result(addin):
    explain(addin, "=AX(A1:B4,25%,A2)")

    def look(cell, what):
        return addin.app.evaluate(f'Sheets(2).Range("{cell}").{what}')

    bold = [look(f"A{row}", "Value") for row in range(7, 20) if look(f"F{row}", "Font.Bold")]
    assert bold == ["item", "result"]
    assert (look("F8", "NumberFormat"), look("B8", "NumberFormat")) == ("#,##0.00000000", "General")


def test_a_misspelt_name_of_the_workbook_gets_its_cure(addin):
    addin.book.vba_get("Names").vba_get("Add", ["interest", "=Sheet1!$B$2"])
    explain(addin, "=AX(A1:B4,intrest,0)")
    assert addin.messages == ['The name intrest is not defined. Did you mean "interest"?']


def test_an_add_in_of_an_earlier_release_is_sent_no_formats():
    """It would write them into the cells."""
    request = ['=AX("SULT",0.05,40)', "S", "A1", "", "", "", "S/", True]
    while (reply := commands.explain(request))[0] == "ask":
        request.append(6.0 if reply[1].startswith(("=ROWS", "=COLUMNS")) else 0.0)
    assert set(reply[2::3]) == {"width", "heading", "text", "array"}


@pytest.mark.parametrize(("through", "over"), [("Formula2", "D1"), ("FormulaArray", "D1:D3")])
def test_one_cell_of_an_array_gets_its_own_working(addin, through, over):
    explain(addin, "=AX(A1:B4,25%,A2:A4)", "D2", through, over)
    assert addin.messages == []
    assert result_shown(addin) == pytest.approx(AX[1])


def test_an_excel_without_dynamic_arrays(addin):
    for member in ("Formula2", "HasSpill"):
        addin.add_member(Range, member, refuse(438), setter=refuse(438))
    explain(addin, "=AX(A1:B4,25%,0)", through="Formula")
    assert addin.messages == []
    assert result_shown(addin) == pytest.approx(AX[0])


@pytest.mark.parametrize(
    ("formula", "said"),
    [("=AX(A1:B4,25%,-1)", "AX: age"), ("=SUM(A2:A4)", "calls none"), ("", "calls none")],
)
def test_a_reason_is_shown_and_the_workbook_is_as_it_was(addin, formula, said):
    explain(addin, formula)
    [message] = addin.messages
    assert said in message
    assert sheet_names(addin) == ["Sheet1"]
    addin.book.vba_set("Saved", True)
    addin.click("Explain")
    assert addin.book.vba_get("Saved") is True
    assert addin.app.evaluate("ActiveSheet.Name") == "Sheet1"


def test_a_workbook_that_takes_no_new_sheet(addin):
    addin.book.vba_get("Protect", ["", True])
    explain(addin, "=AX(A1:B4,25%,0)")
    [message] = addin.messages
    assert 'put EXPLAIN("AX", in place of AX(' in message
    assert result_in(addin.value('=EXPLAIN("AX", A1:B4,25%,0)')) == pytest.approx(AX[0])


def test_a_formula_that_excel_refuses_leaves_no_sheet_behind(addin):
    addin.add_member(Range, "Formula2", Range._vba_members["formula2"].getter, setter=refuse(1004))
    explain(addin, "=AX(A1:B4,25%,0)", through="Formula")
    assert "Excel refused: Refused" in addin.messages[0]
    assert sheet_names(addin) == ["Sheet1"]


def test_explain_without_a_workbook_or_without_python(simulated):
    simulated.windows.broken = "python"
    explain(simulated, "=1")
    simulated.app.application.active_book = None
    simulated.click("Explain")
    no_python, no_workbook = simulated.messages
    assert "Python exited." in no_python
    assert no_workbook.startswith("Open a workbook")


@pytest.fixture
def opened(simulated, tmp_path, monkeypatch):
    paths = []
    monkeypatch.setattr(templates, "user_documents_path", lambda: tmp_path / "Dokumen 张伟")

    def open_book(_, path):
        """The model's own workbook stands for the copy."""
        assert simulated.app.evaluate("Application.EnableEvents") is False
        paths.append(Path(path))
        return simulated.book

    books = type(simulated.app.application.vba_get("Workbooks"))
    simulated.add_member(books, "Open", open_book, "Filename")
    return paths


def test_each_template_opens_as_a_copy_even_with_no_workbook_open(simulated, opened, tmp_path):
    simulated.app.application.active_book = None
    for name in shipped_workbooks():
        simulated.click(name.replace("-", " ").capitalize())
    assert simulated.messages == []
    assert {path.parent for path in opened} == {tmp_path / "Dokumen 张伟" / "xl-actuarial"}
    shipped = shipped_workbooks().values()
    assert [path.read_bytes() for path in opened] == [path.read_bytes() for path in shipped]


def test_a_templates_copy_is_repaired_without_a_word(simulated, opened):
    enter_unbound(simulated, "A1")
    enter(simulated, "B1:B2", "=_xludf.DISCOUNT_FACTOR(25%,{1;2})", "FormulaArray")
    simulated.click("Quickstart")
    assert simulated.messages == []
    assert [simulated.sheet.value(cell) for cell in ("A1", "B2")] == pytest.approx([0.8, 0.64])
    assert simulated.cells("B2").vba_get("FormulaArray") == "=DISCOUNT_FACTOR(25%,{1;2})"
    assert simulated.app.evaluate("Application.EnableEvents") is True


def test_what_cannot_be_repaired_in_a_templates_copy_is_listed(simulated, opened):
    enter(simulated, "A1:A2", "=DISCOUNT_FACTOR(25%,{1;2})", "FormulaArray")
    read = Range._vba_members["formulaarray"].getter
    simulated.add_member(Range, "FormulaArray", read, setter=refuse(1004))
    simulated.click("Quickstart")
    assert "Not repaired: 1\nSheet1!A1:A2" in simulated.messages[0]


def test_a_template_that_excel_will_not_open(simulated, opened):
    books = type(simulated.app.application.vba_get("Workbooks"))
    simulated.add_member(books, "Open", refuse(1004), "Filename")
    simulated.click("Quickstart")
    assert simulated.messages == ["Refused"]
    assert simulated.app.evaluate("Application.EnableEvents") is True


def test_a_template_that_cannot_be_copied(simulated, opened, tmp_path):
    (tmp_path / "Dokumen 张伟").touch()
    simulated.click("Quickstart")
    assert opened == []
    assert "Cannot copy quickstart" in simulated.messages[0]


def test_a_template_is_asked_for_by_name_and_never_by_path(addin):
    addin.value("=DISCOUNT_FACTOR(0, 0)")
    request = vba.VBAArray([(0, 0)], items=["../workbooks/quickstart"])
    reply = addin.windows.server.CallUDF("xl_actuarial.hosts.excel.gateway", "template", request)
    assert reply.elements()[0] == "say"


def test_a_note_stands_above_the_working(addin):
    explain(addin, '=GROSS_PREMIUM(A1:B4,25%,0,"whole_life","commission",0.4)')
    assert addin.app.sheet(2).value("A4").startswith("Note on GROSS_PREMIUM: commission is one")
