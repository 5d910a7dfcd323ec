"""All that this host asks of Windows itself. Other systems lack the modules that it imports."""

import os
import sys
from contextlib import suppress
from pathlib import Path

_EXCEL_KEYS = (
    r"Software\Policies\Microsoft\Office\16.0\Excel",
    r"Software\Microsoft\Office\16.0\Excel",
)
_DEFENDER = r"Software\Microsoft\Windows Defender"
_DEFENDER_POLICY = r"Software\Policies\Microsoft\Windows Defender"
_RULES = r"Windows Defender Exploit Guard\ASR\Rules"
_BLOCK_AND_WARN = ("1", "6")


def office_folder() -> Path | None:
    """The user's own Office folder; None on other systems."""
    if sys.platform == "win32":
        return Path(os.environ.get("APPDATA") or Path.home() / "AppData/Roaming", "Microsoft")
    return None


def has_excel() -> bool:
    key = r"Software\Microsoft\Windows\CurrentVersion\App Paths\excel.exe"
    return any(
        registry_value(f"HKEY_{hive}", key, "") for hive in ("LOCAL_MACHINE", "CURRENT_USER")
    )


def excel_setting(key: str, name: str) -> object:
    """A value from Excel's part of the registry, where a policy outranks the user's choice."""
    values = (registry_value("HKEY_CURRENT_USER", rf"{root}\{key}", name) for root in _EXCEL_KEYS)
    return next((value for value in values if value is not None), None)


def defender_blocks(rule: str) -> bool:
    """Whether an attack surface reduction rule is enforced, by Intune, group policy or hand."""
    machine = "HKEY_LOCAL_MACHINE"
    # Intune keeps all its rules in one text: id=mode|id=mode.
    listed = str(registry_value(machine, rf"{_DEFENDER_POLICY}\Policy Manager", "ASRRules"))
    modes = [
        *(item.partition("=")[2] for item in listed.lower().split("|") if item.startswith(rule)),
        registry_value(machine, rf"{_DEFENDER_POLICY}\{_RULES}", rule),
        registry_value(machine, rf"{_DEFENDER}\{_RULES}", rule),
    ]
    return any(str(mode) in _BLOCK_AND_WARN for mode in modes)


def registry_value(hive: str, key: str, name: str) -> object:
    """None if it is not there, or may not be read."""
    if sys.platform == "win32":
        import winreg

        with suppress(OSError), winreg.OpenKey(getattr(winreg, hive), key) as opened:
            return winreg.QueryValueEx(opened, name)[0]
    return None


def profile_environment() -> dict[str, str]:
    """The variables that Windows gives this user's programs; none if it will not say."""
    if sys.platform == "win32":
        import pywintypes
        import win32api
        import win32profile
        import win32security

        rights = win32security.TOKEN_QUERY | win32security.TOKEN_DUPLICATE
        with suppress(pywintypes.error):
            user = win32security.OpenProcessToken(win32api.GetCurrentProcess(), rights)
            variables = win32profile.CreateEnvironmentBlock(user, False)
            return {name.upper(): value for name, value in variables.items()}
    return {}
