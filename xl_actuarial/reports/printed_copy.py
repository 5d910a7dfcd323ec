"""What a template's PDF has that its workbook does not: its language's marks, and fewer pages."""

import re
from collections.abc import Collection, Mapping
from functools import partial
from itertools import count

from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.recalc import Recalculation, Workbook
from xl_actuarial.recalc.xlsx.markup import attribute, closed, element, with_attribute, without


def insurer_sheets(template: Workbook) -> set[str]:
    """Those that a customer's PDF leaves out. Each has a name of its own, `insurer_only`."""
    book = template.file.book
    sheets = {n.sheet for n in book.names.values() if n.sheet and n.name == "insurer_only"}
    if template.file.tabs[0] in sheets:
        raise ActuarialError("This report is for the insurer only. Leave out --customer.")
    if not sheets:
        raise ActuarialError(
            "This template marks no page as the insurer's, so --customer cannot leave any out. "
            "Run it without --customer, and read the PDF before you send it."
        )
    return sheets


def printed_copy(
    template: Workbook, inputs: Mapping[str, object], result: Recalculation, hidden: Collection[str]
) -> tuple[Recalculation, str | None]:
    """With its language, if the template has one. The workbook must have been saved already."""
    language = None
    if template.inputs.knows("pdf_marks"):
        language = "id" if result.named("in_indonesian") is True else "en"
    if language == "id":
        result = template.recalculate({**inputs, "pdf_marks": ".,"})
    places = [str(template.file.tabs.index(sheet)) for sheet in hidden]
    result.edits.append((None, partial(_with_hidden, places)))
    result.edits.append((None, _with_whole_lists))
    return result, language


def _with_whole_lists(xml: bytes) -> bytes:
    """A sheet's name `whole_print_area` replaces its print area, since a PDF skips spare rows."""
    names = element("definedName")
    wholes = {
        attribute(found["start"], "localSheetId"): found["body"]
        for found in names.finditer(xml)
        if attribute(found["start"], "name") == "whole_print_area"
    }

    def widened(found: re.Match[bytes]) -> bytes:
        whole = wholes.get(attribute(found["start"], "localSheetId"))
        is_print_area = attribute(found["start"], "name") == "_xlnm.Print_Area"
        return closed(found["start"], whole) if whole and is_print_area else found[0]

    return names.sub(widened, xml)


def _with_hidden(places: list[str], xml: bytes) -> bytes:
    """Calc prints even a hidden sheet if it has a print area, so the sheet's names go too."""
    counter = count()

    def tab(found: re.Match[bytes]) -> bytes:
        if str(next(counter)) not in places:
            return found[0]
        return closed(with_attribute(found["start"], "state", "hidden"), b"")

    return without(element("sheet").sub(tab, xml), "definedName", "localSheetId", places)
