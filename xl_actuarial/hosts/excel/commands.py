"""The ribbon's buttons. A reply is a row: what the VBA is to do, and with what."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.hosts.commands.conversations import Conversation
from xl_actuarial.hosts.commands.explain import Question, next_step
from xl_actuarial.hosts.commands.selection import Selection
from xl_actuarial.hosts.commands.templates import copy_template
from xl_actuarial.recalc.model.areas import address_of

_BETWEEN_NAMES = "/"  # Excel allows it in neither a sheet's name nor a defined one.
_LONGEST_PROMPT = 1000  # MsgBox and InputBox show about 1,024 characters.
_CONVERSATION = Conversation(has_lists=False)


def explain(request: Sequence[Any]) -> list[str]:
    """The request describes the cell, and goes on with the answers to all questions so far."""
    formula, sheet, address, area, table, names, sheets, *rest = request
    # An add-in that an earlier release installed does not send the workbook's names.
    formats = isinstance(rest[0], str)
    book_names, spills, *answers = rest if formats else ("", *rest)
    local, all_sheets, defined = (
        [name for name in text.split(_BETWEEN_NAMES) if name]
        for text in (names, sheets, book_names)
    )
    cell = Selection(formula, sheet, address, area, table, local, all_sheets, bool(spills))
    cell = replace(cell, book_names=[name for name in defined if "!" not in name], formats=formats)
    step = next_step(cell, answers)
    if isinstance(step, str):
        return ["say", step]
    if isinstance(step, Question):
        return ["ask", step.formula]
    widths = [("width", address_of(1, n), str(width)) for n, width in enumerate(step.widths, 1)]
    return ["fill", step.name, *(part for entry in [*widths, *step.entries] for part in entry)]


def template(name: str) -> list[str]:
    try:
        return ["open", str(copy_template(name))]
    except ActuarialError as error:
        return ["say", str(error)]


def converse(event: str, *answer: str) -> list[str]:
    step, text, *details = _CONVERSATION.next_step(event, answer)
    if step in ("say", "confirm", "ask") and len(text) > _LONGEST_PROMPT:
        # The first fault is at the start, and the question at the end.
        start, end = text[: _LONGEST_PROMPT - 350], text[-340:]
        start, end = start.rpartition("\n")[0] or start, end.partition("\n")[2] or end
        text = f"{start}\n...\n{end}"
    return [step, text, *details]
