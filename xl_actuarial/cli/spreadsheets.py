"""The spreadsheets on this computer, and the offer to install the add-in in one."""

import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from typing import NamedTuple

from xl_actuarial.cli.invocation import as_typed
from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.hosts.calc import diagnosis as calc_diagnosis
from xl_actuarial.hosts.calc import installer as calc_installer
from xl_actuarial.hosts.calc.office import Office
from xl_actuarial.hosts.commands.check_result import CheckResult
from xl_actuarial.hosts.excel import installer as excel_installer
from xl_actuarial.hosts.excel import windows
from xl_actuarial.hosts.excel.doctor import diagnosis as excel_diagnosis


class Spreadsheet(NamedTuple):
    name: str
    command: str
    install: Callable[[], object]
    diagnose: Callable[[], Iterable[CheckResult]]

    def has_add_in(self) -> bool:
        """One that is old or damaged does not count."""
        return not any(self.command in result.cure for result in self.diagnose())


def found() -> Iterator[Spreadsheet]:
    if windows.has_excel():
        yield Spreadsheet(
            "Excel", "excel install", excel_installer.install, excel_diagnosis.diagnose
        )
    with suppress(ActuarialError):
        Office.find()
        yield Spreadsheet(
            "LibreOffice Calc", "calc install", calc_installer.install, calc_diagnosis.diagnose
        )


def _agrees(question: str) -> bool:
    """Only a person's yes counts."""
    if not (sys.stdin and sys.stdin.isatty() and sys.stdout.isatty()):
        return False
    try:
        return input(f"{question} Type yes or no: ").strip().lower() in ("y", "yes", "ya")
    except EOFError:
        print()
        return False


def with_add_in(spreadsheets: list[Spreadsheet]) -> Spreadsheet | None:
    """One that has the add-in, or has it now because the user agreed to install it."""
    for sheet in spreadsheets:
        if sheet.has_add_in():
            print(f"{sheet.name} has the add-in.")
            return sheet
    for sheet in spreadsheets:
        print(f"{sheet.name} needs the add-in. Without it, a changed input gives #NAME?.")
        if _agrees(f"To install it, close {sheet.name} first. Install it now?"):
            print("Installing ...", flush=True)
            try:
                sheet.install()
            except ActuarialError as error:
                print(as_typed(f"It was not installed. {error}"))
            else:
                print(f"{sheet.name} now has the add-in.")
                return sheet
    return None
