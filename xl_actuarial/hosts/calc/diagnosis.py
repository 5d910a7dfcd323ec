"""What `xl-actuarial doctor` checks for Calc. It only reads the profile, so Calc may be open."""

import json
from collections.abc import Iterator
from pathlib import Path

from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.hosts.calc import package
from xl_actuarial.hosts.calc.extension import names
from xl_actuarial.hosts.calc.installer import engine_fault
from xl_actuarial.hosts.calc.office import PYTHON_CURE, Office
from xl_actuarial.hosts.commands.check_result import CheckResult

_INSTALL = "Close LibreOffice and run: xl-actuarial calc install"


def diagnose(profile: Path | None = None) -> list[CheckResult]:
    """Not using Calc is no fault; an add-in that is installed and cannot work is."""
    try:
        office = Office.find(profile)
    except ActuarialError as error:
        return [CheckResult(True, "Calc add-in", f"not installed. {error}")]
    return [CheckResult(True, "LibreOffice", str(office.soffice)), *_add_in_results(office)]


def _add_in_results(office: Office) -> Iterator[CheckResult]:
    user = office.profile / "user"
    has_basic = (user / "basic" / "Standard" / f"{names.BASIC_MODULE}.xba").is_file()
    installed = _installed_settings(user)
    if not (has_basic or installed):
        yield CheckResult(True, "Calc add-in", "not installed.", _INSTALL)
        return
    if not office.has_python:
        yield CheckResult(False, "LibreOffice's Python", "missing", PYTHON_CURE)
    if not (has_basic and installed):
        part = "extension" if has_basic else "Basic module"
        yield CheckResult(False, "Calc add-in", f"its {part} is missing or disabled", _INSTALL)
        return
    settings = json.loads(installed.read_text(encoding="utf-8"))
    is_current = (
        all(settings.get(key) == package.settings()[key] for key in ("functions", "templates"))
        and package.extension_modules(installed.parent) == package.extension_modules()
    )
    if is_current:
        yield CheckResult(True, "Calc add-in", f"installed in {office.profile}")
    else:
        yield CheckResult(False, "Calc add-in", "made by another version of xl-actuarial", _INSTALL)
    fault = engine_fault(settings["python"], settings["library_paths"])
    detail = fault or f"answers from {settings['python']}"
    yield CheckResult(not fault, "Calc's engine", detail, _INSTALL if fault else "")


def _installed_settings(user: Path) -> Path | None:
    """Removed copies linger in the cache, so the one that counts is the one that is loaded."""
    cache = user / "uno_packages" / "cache"
    loaded = "".join(
        path.read_text(encoding="utf-8", errors="replace")
        for path in cache.glob("registry/*.component.PackageRegistryBackend/unorc")
    )
    copies = cache.glob(f"uno_packages/*/{names.ARCHIVE}")
    current = (copy / package.SETTINGS_PATH for copy in copies if copy.parent.name in loaded)
    return next((path for path in current if path.is_file()), None)
