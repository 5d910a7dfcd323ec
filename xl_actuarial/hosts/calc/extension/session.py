"""What the add-in, the Basic bridge and the document events share while LibreOffice runs."""

from __future__ import annotations

import json
from functools import partial
from pathlib import Path
from typing import Any

import uno

from .child import Engine, EngineError, OverdueError
from .documents import finish_loading, is_spreadsheet, mend, recalculate
from .idle import WhenIdle
from .names import RUN_DOCTOR, SETTINGS
from .values import error_value, from_calc, to_calc

_INFOBAR = "xl_actuarial"
_WARNING = 2
_ANY_SKIP = ("", 0)
_SKIPPED = '{place} skips an argument of {name}, which Calc takes for 0. Write "" in its place.'
_OVERDUE = (
    "It was stopped, and shows #N/A, as other calls may. Give it less to do, and then choose "
    "Actuarial > Restart Engine."
)
_UNCHECKED = (
    "This workbook could not be checked for skipped arguments, so a call with a 0 gives #N/A "
    "while it is open. Please report this, with your version of LibreOffice: {error!r}"
)


def _as_rows(result: Any) -> Any:
    return result if isinstance(result, tuple) else ((result,),)


def _size(rows: Any) -> int:
    return len(rows) * len(rows[0])


class Session:
    def __init__(self, context: Any) -> None:
        settings = json.loads(Path(__file__).with_name(SETTINGS).read_text(encoding="utf-8"))
        self.functions: dict[str, Any] = settings["functions"]
        self.engine = Engine(settings["python"], settings["library_paths"], settings["time_limit"])
        self.desktop = context.ServiceManager.createInstance("com.sun.star.frame.Desktop")
        self._look_over = WhenIdle(context.ServiceManager, self._look_over_documents)
        self._unfilled: dict[str, dict[tuple[str, int], str]] = {}
        self._warnings: dict[str, str] = {}
        self._own_lite_functions: dict[str, list[str]] = {}
        self._failure = ""

    def call_from_add_in(self, name: str, arguments: tuple[Any, ...]) -> Any:
        self._look_over.request()
        result = _as_rows(self._call(name, arguments))
        if 0 not in arguments:
            return result
        # Here a 0 may be a blank cell, so the answer is an error until the formula is mended.
        # Calc sizes a new array formula by this answer, which must have room for either reading.
        blanked = tuple(None if value == 0 else value for value in arguments)
        larger = max(result, _as_rows(self._call(name, blanked)), key=_size)
        return tuple((error_value("#N/A"),) * len(row) for row in larger)

    def call_from_basic(self, name: str, arguments: tuple[Any, ...]) -> Any:
        zeros = {(name, position) for position, value in enumerate(arguments) if value == 0}
        if zeros:
            self._look_over.request()
            zeros.add(_ANY_SKIP)
            if any(zeros & skips.keys() for skips in self._unfilled.values()):
                return error_value("#N/A")
        return self._call(name, arguments)

    def welcome(self, document: Any) -> None:
        self.mend(document)
        finish_loading(document, self.functions)

    def mend(self, document: Any) -> None:
        is_own = partial(self._is_own, document)
        try:
            unfilled = {
                skip: _SKIPPED.format(place=place, name=skip[0])
                for skip, place in mend(document, self.functions, is_own).items()
            }
        except Exception as error:  # LibreOffice would swallow it, and go on to read skips as 0.
            unfilled = {_ANY_SKIP: _UNCHECKED.format(error=error)}
        before = self._unfilled.get(document.RuntimeUID, {})
        self._unfilled[document.RuntimeUID] = unfilled
        if unfilled.keys() != before.keys():
            document.calculateAll()

    def _is_own(self, document: Any, stored: str) -> bool:
        """Calc does not load Lite's code, so the engine reads it from the file."""
        known, key, address = self._own_lite_functions, document.RuntimeUID, document.URL
        if key not in known and address.startswith("file:"):
            try:
                reply = self.engine.command("Lite", uno.fileUrlToSystemPath(address))
            except EngineError:
                return True  # The call is left as it is, until the engine can tell.
            known[key] = reply["functions"]
        return stored in known.get(key, ())

    def forget(self, document: Any) -> None:
        self._own_lite_functions.pop(document.RuntimeUID, None)
        self._unfilled.pop(document.RuntimeUID, None)
        self._warnings.pop(document.RuntimeUID, None)

    def restart(self) -> None:
        self.engine.restart()
        self._failure = ""
        self.recalculate()

    def recalculate(self) -> None:
        for document in self.documents():
            recalculate(document, self.functions)
        self._look_over.request()

    def documents(self) -> list[Any]:
        return [item for item in self.desktop.Components if is_spreadsheet(item)]

    def _look_over_documents(self) -> None:
        for document in self.documents():
            self.mend(document)
            self._warn(document)

    def _call(self, name: str, arguments: tuple[Any, ...]) -> Any:
        try:
            result, failure = to_calc(self.engine.call(name, from_calc(arguments))), ""
        except OverdueError:
            result, failure = error_value("#N/A"), ""
        except EngineError as error:
            result, failure = error_value("#N/A"), f"{error} {RUN_DOCTOR}"
        if self.engine.overdue and not failure:  # Its #N/A stays, though later calls succeed.
            failure = f"{self.engine.overdue} {_OVERDUE}"
        if failure != self._failure:
            self._failure = failure
            self._look_over.request()
        self._look_over.note_activity()
        return result

    def _warn(self, document: Any) -> None:
        """A cell cannot say why it shows #N/A, so a bar above the sheet does."""
        window, key = document.CurrentController, document.RuntimeUID
        warning = self._failure or next(iter(self._unfilled[key].values()), "")
        if warning == self._warnings.get(key, "") or not hasattr(window, "hasInfobar"):
            return
        self._warnings[key] = warning
        if window.hasInfobar(_INFOBAR):
            window.removeInfobar(_INFOBAR)
        if warning:
            window.appendInfobar(_INFOBAR, "xl_actuarial", warning, _WARNING, (), True)
