import errno
import re
import shlex
import sys
from functools import partial
from pathlib import Path

import pytest

from tests.hosts.excel.harness.profile import use_profile
from xl_actuarial.hosts.excel import launch, windows
from xl_actuarial.hosts.excel.addin import read_launch
from xl_actuarial.hosts.excel.guarded_xlwings import xlwings

PAGE = Path(__file__).parents[3] / "docs/install/excel.md"


@pytest.fixture
def excel(run_plainly):
    return partial(run_plainly, "excel")


@pytest.fixture
def installed(tmp_path, monkeypatch):
    return use_profile(tmp_path, monkeypatch)


def test_install_and_uninstall_can_be_repeated_and_leave_xlwings_alone(excel, installed):
    assert excel("uninstall") == (0, "The add-in was not installed.\n")
    assert excel("install")[0] == 0
    first = installed.read_bytes()
    theirs = installed.with_name("xlwings.xlam")
    theirs.write_text("theirs")
    status, printed = excel("install")
    assert (status, installed.read_bytes()) == (0, first)
    assert str(installed) in printed
    assert Path(read_launch(installed).python).parent == Path(sys.executable).parent
    assert read_launch(installed).xlwings_version == xlwings.__version__
    assert excel("uninstall") == (0, f"Removed {installed}.\n")
    assert list(installed.parent.iterdir()) == [theirs]


@pytest.mark.parametrize(("command", "step"), [("install", "replace"), ("uninstall", "unlink")])
def test_an_addin_that_excel_holds_open_is_kept(excel, installed, monkeypatch, command, step):
    installed.parent.mkdir(parents=True)
    installed.write_text("old")

    def locked(*arguments):
        raise PermissionError(errno.EACCES, "in use")

    monkeypatch.setattr(Path, step, locked)
    status, printed = excel(command)
    assert status == 2
    assert "close it if it is open" in printed
    assert [path.read_text() for path in installed.parent.iterdir()] == ["old"]


def test_the_stores_python_is_refused(excel, installed, monkeypatch):
    store = r"C:\Program Files\WindowsApps\PythonSoftwareFoundation.Python.3.12_3.12.2800.0_x64"
    monkeypatch.setattr(sys, "base_prefix", store)
    status, printed = excel("install")
    assert (status, installed.exists()) == (2, False)
    assert "python.org" in printed


def test_other_systems_can_build_but_not_install(excel, tmp_path, monkeypatch):
    monkeypatch.setattr(windows, "office_folder", lambda: None)
    for command in ("install", "uninstall"):
        status, printed = excel(command)
        assert status == 2
        assert "Windows only" in printed
    status, printed = excel("build")
    assert status == 0
    assert "--python" in printed
    assert read_launch(tmp_path / "xl_actuarial.xlam")


def test_the_profile_is_found_through_appdata(tmp_path, monkeypatch):
    monkeypatch.setenv("APPDATA", str(tmp_path))
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "win32")
        found = windows.office_folder()
    assert found == tmp_path / "Microsoft"


def test_the_dlls_are_where_pip_recorded_them(tmp_path, monkeypatch):
    class Recorded(type(tmp_path)):
        def locate(self):
            return tmp_path / "Lib" / "site-packages" / self

    record = [Recorded("xlwings/main.py"), Recorded("../../xlwings64-1.0.dll")]
    monkeypatch.setattr(launch, "files", lambda package: record)
    assert launch.launch_here().dll_folder == str(tmp_path.resolve())


@pytest.mark.parametrize(
    ("python", "dlls"),
    [(r"C:\My Env\Scripts\pythonw.exe", r"C:\My Env"), ("D:/Py 3/python.exe", r"D:\Py 3")],
)
def test_build_for_another_computer(excel, tmp_path, python, dlls):
    assert excel("build", "-o", "new/a b.xlam", "--python", python)[0] == 0
    assert read_launch(tmp_path / "new" / "a b.xlam").dll_folder == dlls


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["-o", "book.xlsx"], "must end in .xlam"),
        (["--python", "python.exe"], "full Windows path"),
        (["--python", "/usr/bin/python3"], "full Windows path"),
        (["--python", r"C:\Python312"], "full Windows path"),
        (["--python", "C:\\" + "a" * 300 + r"\python.exe"], "too long"),
    ],
)
def test_build_refuses(excel, tmp_path, arguments, cause):
    status, printed = excel("build", *arguments)
    assert (status, list(tmp_path.iterdir())) == (2, [])
    assert cause in printed


def test_the_commands_on_the_page(excel, installed):
    lines = re.findall(r"(?m)^xl-actuarial excel (.*)", PAGE.read_text("utf-8"))
    assert len(lines) == 4
    for line in (line for line in lines if not line.startswith("bundle")):  # See test_bundle.py.
        assert excel(*shlex.split(line, posix=False))[0] == 0
