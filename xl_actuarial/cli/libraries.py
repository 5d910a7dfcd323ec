"""Libraries that will not load: finding them, and saying why."""

import importlib
import sys
import traceback
from collections.abc import Iterator

from xl_actuarial.hosts.commands.check_result import (
    IF_BLOCKED,
    UNZIP_AGAIN,
    CheckResult,
    is_bundled,
)

# Each dependency, with the modules that load its compiled parts and its own dependencies.
LIBRARIES = {
    "numpy": ("numpy", "numpy.linalg", "numpy.random"),
    "pandas": ("pandas",),
    "formualizer": ("formualizer",),
    "python-calamine": ("python_calamine",),
    "charset-normalizer": ("charset_normalizer",),
    "defusedxml": ("defusedxml.ElementTree",),
    "packaging": ("packaging.requirements",),
    "platformdirs": ("platformdirs",),
    "pyOpenVBA": ("pyopenvba",),
    "rich": ("rich.console", "rich.progress"),
    "typer": ("typer",),
    "xlrd": ("xlrd",),
    "XlsxWriter": ("xlsxwriter",),
    "xlwings": ("xl_actuarial.hosts.excel.guarded_xlwings",),
}
_ON_WINDOWS = {
    "pywin32": ("pywintypes", "pythoncom", "win32api", "win32profile", "win32security"),
}
_WHY = "It is missing or damaged, or application control blocks it."


def reinstall(package: str = "") -> str:
    if is_bundled(sys.executable):
        return UNZIP_AGAIN
    if package:
        return f'Run: "{sys.executable}" -m pip install --force-reinstall {package}'
    return f'Install xl-actuarial again, with "{sys.executable}" -m pip.'


def library_faults() -> Iterator[CheckResult]:
    libraries = LIBRARIES | (_ON_WINDOWS if sys.platform == "win32" else {})
    advice = f"{IF_BLOCKED}\nIf it is not blocked: "
    for package, modules in libraries.items():
        try:
            for module in modules:
                importlib.import_module(module)
        except (Exception, SystemExit) as error:  # A broken library raises what it likes.
            detail = f"{package} does not load ({cause_of(error)}). {_WHY}"
            yield CheckResult(False, "Libraries", detail, advice + reinstall(package))
            advice = "If the fault stays when those above are mended: "


def is_load_failure(error: BaseException) -> bool:
    """Whatever its kind: a blocked DLL can be an OSError, and a mismatched one a ValueError."""
    codes = (frame.f_code for frame, _ in traceback.walk_tb(error.__traceback__))
    return isinstance(error, ImportError) or any(
        code.co_name == "<module>" or code.co_filename.startswith("<frozen importlib")
        for code in codes
    )


def cause_of(error: BaseException) -> str:
    """The first fault, in one line. NumPy and pandas wrap it in pages of advice."""
    while error.__cause__:
        error = error.__cause__
    lines = str(error).strip().splitlines() or [type(error).__name__]
    return lines[-1].strip().rstrip(".")


def load_failure_message(error: BaseException) -> str:
    # When the zip's Install fails, there is no `doctor` to run.
    cure = (
        f"{IF_BLOCKED} If it is not blocked: {UNZIP_AGAIN}"
        if is_bundled(sys.executable)
        else "Run: xl-actuarial doctor"
    )
    return f"A library does not load ({cause_of(error)}). {_WHY} {cure}"
