"""`xl-actuarial doctor`: finds what is wrong with an installation, and prints the cure.

Each check imports what it needs, since any library may fail to load.
"""

import platform
import sys
import textwrap
from collections.abc import Callable, Iterable, Iterator
from importlib.metadata import version

from xl_actuarial.cli.invocation import as_typed
from xl_actuarial.cli.libraries import cause_of, library_faults, reinstall
from xl_actuarial.hosts.commands.check_result import PUBLISHED_AX, CheckResult


def _python() -> Iterator[CheckResult]:
    ours = f"xl-actuarial {version('xl-actuarial')}"
    yield CheckResult(
        True, "Python", f"{platform.python_version()} at {sys.executable}, with {ours}."
    )


def _functions() -> Iterator[CheckResult]:
    from xl_actuarial.cells import call

    value = call("AX", ["SULT", 0.05, 40])
    if isinstance(value, float) and round(value, 5) == PUBLISHED_AX:
        yield CheckResult(True, "Functions", f'AX("SULT", 5%, 40) is {value:.5f}, as published.')
    else:
        detail = f'AX("SULT", 5%, 40) gives {value}, not {PUBLISHED_AX}.'
        yield CheckResult(False, "Functions", detail, reinstall())


def _tables() -> Iterator[CheckResult]:
    from xl_actuarial.library import listing, store

    entries = listing.list_tables()
    refused = [entry for entry in entries if entry.kind == listing.REFUSED]
    detail = f"{len(entries) - len(refused)} can be used. Your own go in {store.own_folder()}."
    yield CheckResult(True, "Tables", detail)
    for entry in refused:
        cure = "Mend or delete its file, or import it again: xl-actuarial tables import --help"
        yield CheckResult(False, "Tables", f"{entry.name} cannot be used. {entry.source}", cure)
    if missing := store.unreadable_folders().strip():
        yield CheckResult(False, "Tables", missing, "Connect that drive, or correct the variable.")


def _excel() -> Iterable[CheckResult]:
    from xl_actuarial.hosts.excel.doctor.diagnosis import diagnose

    return diagnose()


def _calc() -> Iterable[CheckResult]:
    from xl_actuarial.hosts.calc.diagnosis import diagnose

    return diagnose()


def _results() -> Iterator[CheckResult]:
    checks: dict[str, Callable[[], Iterable[CheckResult]]] = {
        "Python": _python,
        "Libraries": library_faults,
        "Functions": _functions,
        "Tables": _tables,
        "Excel add-in": _excel,
        "LibreOffice Calc": _calc,
    }
    for subject, check in checks.items():
        try:
            yield from check()
        except Exception as error:  # A broken installation is what this command is for.
            cure = f"Mend any fault above, and any file named here. Otherwise: {reinstall()}"
            yield CheckResult(False, subject, f"The check stopped: {cause_of(error)}.", cure)


def doctor() -> None:
    """Check the installation and the add-ins, and print the cure for each fault."""
    faults = 0
    for result in _results():
        print(f"{'ok' if result.ok else 'FAULT':<6} {result.subject}: {as_typed(result.detail)}")
        if result.cure:
            print(textwrap.indent(as_typed(result.cure), " " * 7 + "> "))
        faults += not result.ok
    print(f"\nFaults: {faults}." if faults else "\nNo faults.")
    if faults:
        sys.exit(1)
