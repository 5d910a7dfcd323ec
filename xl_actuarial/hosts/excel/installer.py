"""Puts the add-in in the user's XLSTART folder, which Excel loads and trusts by default."""

import sys
from pathlib import Path

from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.hosts.excel import windows
from xl_actuarial.hosts.excel.addin import build_addin
from xl_actuarial.hosts.excel.addin.modules import ADDIN_NAME
from xl_actuarial.hosts.excel.launch import launch_here
from xl_actuarial.reading.files import describe_os_error

ELSEWHERE = (
    "The Excel add-in is for Windows only. For Excel on a Mac, see: xl-actuarial lite --help. "
    "For LibreOffice Calc, run: xl-actuarial calc install"
)


def installed_path() -> Path:
    office = windows.office_folder()
    if office is None:
        raise ActuarialError(ELSEWHERE)
    return office / "Excel" / "XLSTART" / ADDIN_NAME


def install() -> Path:
    path = installed_path()
    if "WindowsApps" in sys.base_prefix and "PythonSoftwareFoundation.Python." in sys.base_prefix:
        raise ActuarialError(
            "This Python is from the Microsoft Store, and Windows hides what it writes to your "
            "profile from Excel. Install Python from python.org, and xl-actuarial into that."
        )
    build_addin(path, launch_here(), keeping=False)  # Excel would load a kept copy too.
    return path


def uninstall() -> Path | None:
    """The file that was removed, if there was one."""
    path = installed_path()
    try:
        path.unlink()
    except FileNotFoundError:
        return None
    except OSError as error:
        raise ActuarialError(f"Cannot remove {describe_os_error(error, path)}.") from error
    return path
