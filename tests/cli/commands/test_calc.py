"""`xl-actuarial calc`, against real LibreOffice with a private profile."""

import os
import re
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from tests.effort import CI_ONLY
from tests.hosts.calc.support import A30, REAL_CALC, ROOT, drive, require_office, workbook
from xl_actuarial.hosts.calc import diagnosis
from xl_actuarial.hosts.calc.office import Office

pytestmark = REAL_CALC
OWN_MACRO = "' Jumlah ganda, ±\nFunction DOUBLED(x)\n    DOUBLED = 2 * x\nEnd Function\n"


@pytest.fixture
def office(tmp_path):
    return require_office(tmp_path / "profil pengguna é")


def run(*arguments, **options):
    command = [sys.executable, "-m", "xl_actuarial", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, errors="replace", **options)


@CI_ONLY
def test_install_and_uninstall_repeat_and_leave_the_user_s_macros(office, tmp_path, monkeypatch):
    # As in an activated environment, whose python3 LibreOffice must not take for its own.
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    (before,) = drive(office, ("add_macro", "Mine", OWN_MACRO), ("keep_macros",), ("macros",))
    cells = {"A1": '=AX("SULT",5%,30)', "A2": "=DOUBLED(4)"}
    look = [("open", workbook(tmp_path / "in.xlsx", cells)), ("recalculate",), ("values", *cells)]

    for _ in range(2):
        done = run("calc", "install", "--profile", office.profile, "--time-limit", 90)
        assert (done.returncode, done.stderr) == (0, "")
    values, macros, time_limit = drive(office, *look, ("macros",), ("time_limit",))
    assert time_limit == 90
    assert values == {"A1": A30, "A2": 8}
    assert macros.pop("XlActuarial")
    assert macros == before

    for said in ("Removed", "nothing was removed"):
        done = run("calc", "uninstall", "--profile", office.profile)
        assert done.returncode == 0
        assert said in done.stdout
    values, macros, wizard = drive(office, *look, ("macros",), ("wizard",))
    assert (values, macros) == ({"A1": "#NAME?", "A2": 8}, before)
    assert "AX" not in wizard
    assert "not installed" in diagnosis.diagnose(office.profile)[-1].detail
    assert list((office.profile / "user/Scripts/python").iterdir()) == []


@CI_ONLY
@pytest.mark.skipif(sys.platform != "linux", reason="only on Linux can the usual profile be moved")
def test_the_manual_s_commands_run(office, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path / "config"))
    page = (ROOT / "docs/install/calc.md").read_text(encoding="utf-8")
    commands = re.findall(r"^    xl-actuarial (.+?)(?:  .*)?$", page, re.MULTILINE)
    said = [run(*command.split(), cwd=tmp_path, check=True).stdout for command in commands]
    assert f"installed in {Office.find().profile}" in "".join(said)
    assert Office.find().profile.is_relative_to(tmp_path)


@CI_ONLY
def test_a_macro_named_like_one_of_ours_stops_the_install(office):
    drive(office, ("add_macro", "Mine", "Public Function Qx(a)\nEnd Function"), ("keep_macros",))
    done = run("calc", "install", "--profile", office.profile)
    assert done.returncode == 2
    assert "Your macro Qx, in My Macros > Standard > Mine" in done.stderr
    assert "not installed" in diagnosis.diagnose(office.profile)[-1].detail


@CI_ONLY
def test_a_running_libreoffice_is_reported_and_left_running(office, tmp_path):
    started, finish = tmp_path / "started", tmp_path / "finish"
    with ThreadPoolExecutor() as pool:
        session = pool.submit(drive, office, ("stay_open", str(started), str(finish)))
        try:
            while not (started.exists() or session.done()):
                time.sleep(0.05)
            done = run("calc", "install", "--profile", office.profile)
            assert not session.done()
        finally:
            finish.touch()
    assert done.returncode == 2
    assert "LibreOffice is running. Close" in done.stderr


def test_without_libreoffice_the_message_says_so(tmp_path):
    environment = os.environ | {"XL_ACTUARIAL_SOFFICE": str(tmp_path / "soffice")}
    done = run("calc", "install", env=environment)
    assert done.returncode == 2
    assert "no such program" in done.stderr
