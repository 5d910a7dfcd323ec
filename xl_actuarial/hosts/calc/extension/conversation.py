"""Takes the steps of Set Up a Job, Run and Import Table, as hosts/commands/conversations lists."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import uno
from com.sun.star.beans import PropertyValue, StringPair
from com.sun.star.uno import Exception as UnoException

from . import dialogs
from .child import EngineError
from .documents import still_saved
from .idle import WhenIdle
from .names import MENU, RUN_DOCTOR
from .session import Session

_INFOBAR, _INFORMATION = "xl_actuarial job", 0
_ODS, _XLSX, _CSV = "calc8", "Calc MS Excel 2007 XML", "Text - txt - csv (StarCalc)"


class Conversation:
    def __init__(self, session: Session, services: Any) -> None:
        self._session, self._timer = session, WhenIdle(services, self._on_timer)
        self._is_busy = self._is_waiting = False
        self._document: Any = None
        self._window_with_bar: Any = None
        self._takers: dict[str, Callable[..., Any]] = {
            "look": self._look,
            "copy": self._copy,
            "open": self._open,
            "go": self._go,
            "calculate": lambda _: session.recalculate(),
        }

    def converse(self, event: str) -> None:
        """Until the end, or until a job is under way and there is only waiting to do."""
        if self._is_busy:  # A box is open over another window.
            return
        self._is_busy, self._is_waiting = True, False
        try:
            step, *details = self._next_step(event, [])
            while step not in ("wait", "end"):
                self._remove_bar()
                step, *details = self._next_step(*self._do(step, details))
            if step == "wait":
                self._is_waiting = True
                self._timer.request()
                self._show_bar(*details)
        except EngineError as error:
            dialogs.tell(self._window(), f"{error} {RUN_DOCTOR}")
        finally:
            self._is_busy = False
            if not self._is_waiting:
                self._remove_bar()

    def _next_step(self, event: str, answer: list[str]) -> Any:
        return self._session.engine.command("Converse", event, answer)["step"]

    def _on_timer(self) -> bool:
        if self._is_waiting:
            self.converse("timer")
        return self._is_waiting

    def _do(self, step: str, details: list[str]) -> tuple[str, list[str]]:
        try:
            if step in self._takers:
                answer = self._takers[step](*details)
            else:
                box = getattr(dialogs, "tell" if step == "say" else step)
                answer = box(self._window(), *details)
        except Exception as error:  # LibreOffice would swallow it.
            return "failed", [getattr(error, "Message", "") or repr(error)]
        return "answer", answer or []

    def _window(self) -> Any:
        """That of the last step's workbook, which a desktop may not yet have brought forward."""
        with suppress(UnoException, AttributeError):  # It has been closed.
            return self._document.CurrentController.Frame.ContainerWindow
        return self._session.desktop.CurrentFrame.ContainerWindow

    def _named(self, name: str) -> Any:
        for document in self._session.documents():
            if _name(document) == name:
                return document
        raise UnoException(f"{name} is no longer open.", None)

    def _look(self, _: str) -> list[str]:
        document = self._document = self._session.desktop.CurrentComponent
        marked, cells = document.CurrentSelection, "none"
        if hasattr(marked, "AbsoluteName"):
            areas = marked if hasattr(marked, "RangeAddresses") else [marked]
            cells = ",".join(area.AbsoluteName.rpartition(".")[2] for area in areas) or cells
        answer = [_name(document), document.CurrentController.ActiveSheet.Name, cells]
        for each in self._session.documents():
            answer += [_name(each), "edited" if each.isModified() else "saved"]
        return answer

    def _copy(self, name: str, sheet: str, path: str) -> None:
        document = self._named(name)
        own = {item.Name: item.Value for item in document.Args}
        if path.endswith(".csv"):
            how = {"FilterName": _CSV, "FilterOptions": own.get("FilterOptions", "44,34,76")}
        else:  # A workbook is read by its content, whatever its name.
            how = {"FilterName": _ODS if own.get("FilterName") == _ODS else _XLSX}
        with still_saved(document):
            options = tuple(PropertyValue(Name=key, Value=value) for key, value in how.items())
            document.storeToURL(uno.systemPathToFileUrl(path), options)

    def _open(self, path: str) -> None:
        address = uno.systemPathToFileUrl(path)
        self._document = self._session.desktop.loadComponentFromURL(address, "_default", 0, ())

    def _go(self, name: str, sheet: str, cell: str) -> None:
        with suppress(UnoException, KeyError):  # The message names the cell in any case.
            document = self._document = self._named(name)
            window = document.CurrentController
            window.Frame.ContainerWindow.toFront()
            window.select(document.Sheets[sheet][cell])
            window.select(document.createInstance("com.sun.star.sheet.SheetCellRanges"))

    def _show_bar(self, text: str) -> None:
        with suppress(UnoException, AttributeError):  # Its window has been closed.
            window = self._window_with_bar = self._document.CurrentController
            if window.hasInfobar(_INFOBAR):
                window.updateInfobar(_INFOBAR, "", text, _INFORMATION)
            else:
                stop = StringPair("Stop Job", f"service:{MENU}?stop")
                window.appendInfobar(_INFOBAR, "", text, _INFORMATION, (stop,), False)

    def _remove_bar(self) -> None:
        window, self._window_with_bar = self._window_with_bar, None
        if window:
            with suppress(UnoException):
                window.removeInfobar(_INFOBAR)


def _name(document: Any) -> str:
    address = document.URL
    is_file = address.startswith("file:")
    return str(uno.fileUrlToSystemPath(address) if is_file else address or document.Title)
