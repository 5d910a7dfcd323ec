"""What the Actuarial menu does. The engine decides; this only reads and writes the document."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from typing import Any
from urllib.parse import unquote

import uno
from com.sun.star.awt.FontWeight import BOLD
from com.sun.star.beans import PropertyValue
from com.sun.star.lang import Locale
from com.sun.star.sheet.ConditionOperator import FORMULA
from com.sun.star.sheet.FormulaResult import VALUE
from com.sun.star.table.CellHoriJustify import LEFT, RIGHT
from com.sun.star.util import URL

from . import dialogs
from .child import EngineError
from .conversation import Conversation
from .documents import is_spreadsheet, still_saved, unrecorded
from .formulas import Rewriter
from .names import RUN_DOCTOR
from .session import Session
from .values import error_value, from_calc

_CHARACTER_WIDTH = 210  # In hundredths of a millimetre.
_ACCEPT = ".uno:AcceptFormula"
_SPARE_SHEET = "xl_actuarial spare sheet"
_TOTAL_STYLE = "Working total"
_US = Locale("en", "US", "")  # The language of the number formats that the engine gives.
_LOCKED = (
    "Explain needs to add a sheet, and this workbook {state}. {cure}, or put "
    'EXPLAIN("AX"; in place of AX( in a copy of the formula.'
)


def run(session: Session, conversation: Conversation, choice: str) -> None:
    command, _, name = choice.partition("/")
    document = session.desktop.CurrentComponent
    message = ""
    try:
        if command == "template":
            message = _open_template(session, unquote(name))
        elif command == "restart":
            session.restart()
        elif is_spreadsheet(document):
            _finish_typing(document.CurrentController.Frame)
            if command == "explain":
                message = _explain(session, document)
            else:
                conversation.converse(command)
    except EngineError as error:
        message = f"{error} {RUN_DOCTOR}"
    except Exception as error:  # LibreOffice would swallow it.
        message = f"The command failed. Please report this: {error!r}"
    if message:
        dialogs.tell(session.desktop.CurrentFrame.ContainerWindow, message)


def _open_template(session: Session, name: str) -> str:
    reply = session.engine.command("Templates", name)
    if "open" in reply:
        address = uno.systemPathToFileUrl(reply["open"])
        session.desktop.loadComponentFromURL(address, "_default", 0, ())
    return str(reply.get("message", ""))


def _explain(session: Session, document: Any) -> str:
    session.mend(document)
    cell, rewriter = _selection(document), Rewriter(document, session.functions)
    answers: list[Any] = []
    reply = session.engine.command("Explain", cell, answers)
    if "question" in reply:
        if document.isProtected():
            return _LOCKED.format(state="is protected", cure="Unprotect its structure")
        if document.isReadonly():
            return _LOCKED.format(state="is read-only", cure="Choose Edit > Edit Mode")
        with _spare_sheet(document) as sheet:
            while "question" in reply:
                asked = _enter(document, rewriter, sheet["A1"], reply["question"], to_undo=False)
                answers.append(_value(asked))
                reply = session.engine.command("Explain", cell, answers)
    if "sheet" in reply:
        _write_working(document, rewriter, *reply["sheet"])
    return str(reply.get("message", ""))


def _finish_typing(frame: Any) -> None:
    """As Calc's own commands do. Else what is on screen is not what is explained or run."""
    enter = URL(Complete=_ACCEPT, Main=_ACCEPT, Protocol=".uno:", Path="AcceptFormula")
    if command := frame.queryDispatch(enter, "", 0):
        command.dispatch(enter, (PropertyValue(Name="SynchronMode", Value=True),))


def _selection(document: Any) -> dict[str, Any]:
    cell = _active_cell(document)
    sheet, area = cell.Spreadsheet, cell
    if cell.ArrayFormula:
        area = sheet.createCursorByRange(cell)
        area.collapseToCurrentArray()
    first = area.getCellByPosition(0, 0)
    return {
        "formula": first.Formula if first.Type.value == "FORMULA" else "",
        "sheet": sheet.Name,
        "address": cell.AbsoluteName.rpartition(".")[2],
        "area": area.AbsoluteName.rpartition(".")[2],
        "local_names": sheet.NamedRanges.ElementNames,
        "sheets": document.Sheets.ElementNames,
        "book_names": document.NamedRanges.ElementNames,
        "formats": True,
    }


def _active_cell(document: Any) -> Any:
    """With nothing marked, the selection is the cell that has the cursor."""
    window, marked = document.CurrentController, document.CurrentSelection
    if marked.supportsService("com.sun.star.sheet.SheetCell"):
        return marked
    window.select(document.createInstance("com.sun.star.sheet.SheetCellRanges"))
    return document.CurrentSelection


def _add_sheet(document: Any, name: str) -> Any:
    """At the end, where no sum over a run of sheets takes it in."""
    document.Sheets.insertNewByName(name, document.Sheets.Count)
    return document.Sheets[name]


@contextmanager
def _spare_sheet(document: Any) -> Iterator[Any]:
    with still_saved(document):
        with unrecorded(document):
            sheet = _add_sheet(document, _SPARE_SHEET)
        try:
            yield sheet
        finally:
            with unrecorded(document):
                document.Sheets.removeByName(_SPARE_SHEET)


def _enter(document: Any, rewriter: Rewriter, area: Any, formula: str, *, to_undo: bool) -> Any:
    """An array formula whose calls take the Basic route, calculated. Gives its first cell."""
    automatic = document.isAutomaticCalculationEnabled()
    document.enableAutomaticCalculation(False)
    try:
        with nullcontext() if to_undo else unrecorded(document):
            area.setArrayFormula(formula)
        first = area.getCellByPosition(0, 0)
        if tokens := rewriter.rewrite(first.getTokens()):
            with unrecorded(document):  # Redoing this step would wreck the array.
                area.setArrayTokens(tokens)
        document.enableAutomaticCalculation(True)
        first.getValue()
    finally:
        document.enableAutomaticCalculation(automatic)
    return first


def _value(cell: Any) -> Any:
    if cell.getError():
        return from_calc(error_value(cell.String))
    return cell.Value if cell.FormulaResultType2 == VALUE else cell.String


def _write_working(
    document: Any, rewriter: Rewriter, name: str, entries: list[list[str]], widths: list[int]
) -> None:
    undo = document.getUndoManager()
    undo.enterUndoContext("Explain")
    try:
        sheet = _add_sheet(document, name)
        for column, width in enumerate(widths):
            sheet.Columns[column].Width = width * _CHARACTER_WIDTH
        for kind, address, content in entries:
            area = sheet[address]
            if kind == "array":
                _enter(document, rewriter, area, content, to_undo=True)
            elif kind == "format":
                area.NumberFormat = document.NumberFormats.addNewConverted(content, _US, Locale())
            elif kind == "header":
                area.CharWeight, area.HoriJustify, area[0, 0].HoriJustify = BOLD, RIGHT, LEFT
            elif kind == "bold":
                _bold_where(document, area, content)
            else:
                area.String = content
            if kind == "heading":
                area.CharWeight = BOLD
    finally:
        undo.leaveUndoContext()
    document.CurrentController.setActiveSheet(sheet)


def _bold_where(document: Any, area: Any, condition: str) -> None:
    styles = document.StyleFamilies["CellStyles"]
    if not styles.hasByName(_TOTAL_STYLE):
        styles.insertByName(_TOTAL_STYLE, document.createInstance("com.sun.star.style.CellStyle"))
        styles[_TOTAL_STYLE].CharWeight = BOLD
    rule = {
        "Operator": FORMULA,
        "Formula1": condition.lstrip("="),
        "SourcePosition": area[0, 0].CellAddress,
        "StyleName": _TOTAL_STYLE,
    }
    rules = area.ConditionalFormat
    rules.addNew([PropertyValue(Name=name, Value=value) for name, value in rule.items()])
    area.ConditionalFormat = rules
