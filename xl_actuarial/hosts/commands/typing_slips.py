"""A misspelt name or a text without its quotes, with the cures that `eval` gives for them."""

import re
from collections.abc import Iterator
from contextlib import suppress

from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.hosts.commands.formula_text import Call, tokens_of
from xl_actuarial.hosts.commands.selection import Selection
from xl_actuarial.hosts.commands.trial_formulas import TrialFormulas
from xl_actuarial.library.lookup import find_any
from xl_actuarial.recalc.calculating.calls import function_hint
from xl_actuarial.recalc.calculating.evaluator import undefined_name
from xl_actuarial.recalc.typed_formula import reads_as_cell

_NAME = re.compile(r"[^\W\d][\w.]*")
_STARTS_AS_A_CELL = re.compile(r"([A-Z]{2,3}\d+)(?:[ -]\w+)*", re.IGNORECASE)


def misspelt_functions(calls: list[Call]) -> Iterator[str]:
    for call in calls:
        if not call.is_ours and (hint := function_hint(call.name)):
            yield f"There is no function {call.name}.{hint}"


def unknown_names(cell: Selection, calls: list[Call], trials: TrialFormulas) -> Iterator[str]:
    """For a formula that shows #NAME?."""
    names = [name.rpartition("!")[2] for name in (*cell.local_names, *cell.book_names)]
    variables = [text for c in calls if c.name in ("LET", "LAMBDA") for text in c.arguments]
    known = {name.casefold() for name in (*names, *variables)}
    for token in dict.fromkeys(tokens_of(cell.formula)):
        is_new = _NAME.fullmatch(token) and token.casefold() not in known
        if is_new and getattr(trials.value(token), "code", "") == "#NAME?":
            yield undefined_name(token, names)


def tables_read_as_cells(calls: list[Call], trials: TrialFormulas) -> Iterator[str]:
    """CSO1941 is a cell too, and TMI4-M is a cell less a name."""
    for text in (text for call in calls if call.is_ours for text in call.arguments):
        start = _STARTS_AS_A_CELL.fullmatch(text)
        if start and _is_table(text) and trials.value(f"COUNTA({start[1]})") == 0:
            yield reads_as_cell(start[1].upper(), text.upper())


def _is_table(text: str) -> bool:
    """Or a pair of them, such as TMI4."""
    for name in (text, f"{text}-M"):
        with suppress(ActuarialError):
            return bool(find_any(name).name)
    return False
