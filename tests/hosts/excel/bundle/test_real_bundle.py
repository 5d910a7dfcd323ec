"""A real bundle, from unzipping to a value through the DLL. `.ci/windows` makes it on Linux."""

import json
import os
import subprocess
import sys
import zipfile
from contextlib import contextmanager

import pytest

from tests.hosts.excel.harness.real import on_windows
from xl_actuarial.hosts.excel.addin import read_launch

BUNDLE = os.environ.get("XL_ACTUARIAL_TEST_BUNDLE")
NO_PYTHON = {"PATH": os.path.expandvars(r"%SystemRoot%\system32"), "PYTHONHOME": r"Q:\Another"}
SET_UP_A_JOB = (
    "import sys; sys.path.append(sys.argv[1]); from tests.hosts.commands.host import Host; "
    "host = Host(); host.show(sys.argv[2]); host.press('setup', 'Value a file of policies')"
)
pytestmark = [
    on_windows,
    pytest.mark.skipif(not BUNDLE, reason="XL_ACTUARIAL_TEST_BUNDLE does not name a bundle"),
]


def double_click(script, *arguments, keys=subprocess.DEVNULL):
    ran = subprocess.run(
        ["cmd", "/c", script.name, *arguments],
        cwd=script.parent,
        env=os.environ | NO_PYTHON,
        stdin=keys,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        errors="replace",
    )
    return ran.returncode, ran.stdout


@contextmanager
def unloadable(path):
    """Wine has no application control, but it refuses a file of zeros as well."""
    content = path.read_bytes()
    path.write_bytes(bytes(len(content)))
    yield
    path.write_bytes(content)


def test_install_over_an_older_one_calculate_and_uninstall(tmp_path, monkeypatch, pytestconfig):
    user = tmp_path / "张伟 & co (1)"
    for name in ("APPDATA", "LOCALAPPDATA", "TEMP", "TMP", "XL_ACTUARIAL_HOME"):
        (user / name).mkdir(parents=True)
        monkeypatch.setenv(name, str(user / name))
    with zipfile.ZipFile(BUNDLE) as archive:
        archive.extractall(user / "下载")
    unzipped = user / "下载" / "xl-actuarial"
    program = user / "LOCALAPPDATA" / "Programs" / "xl-actuarial"
    addin = user / "APPDATA" / "Microsoft" / "Excel" / "XLSTART" / "xl_actuarial.xlam"

    # An older installation, with a table of the user's.
    (program / "python").mkdir(parents=True)
    (program / "python" / "outdated.dll").touch()
    table = user / "XL_ACTUARIAL_HOME" / "tables" / "Mine.csv"
    table.parent.mkdir()
    table.write_text("age,qx\n0,0.1\n1,0.2\n2,1\n")

    status, printed = double_click(unzipped / "Install.cmd")
    assert "is 0.12106 through xlwings' DLL and COM" in printed
    assert status == 0, printed
    assert not (program / "python" / "outdated.dll").exists()
    assert read_launch(addin).python == str(program / "python" / "pythonw.exe")
    unzipped.rename(unzipped.with_name("thrown away"))

    formulas = ['=AX("Mine", 25%, 1)', '=QX("SOA:3", 0)']
    session = [sys.executable, "-m", "tests.hosts.excel.harness.real", addin, *formulas]
    shown = json.loads(subprocess.check_output(session, cwd=pytestconfig.rootpath))
    # The SOA's table 3 is CSO 1941, whose printed q(0) is 22.58 in a thousand.
    assert shown == pytest.approx([0.2 * 0.8 + 0.8 * 0.64, 0.02258])
    (source := user / "polis.csv").write_text("Usia,UP\n30,100\n40,200\n")
    windowless = [read_launch(addin).python, "-c", SET_UP_A_JOB, pytestconfig.rootpath, source]
    subprocess.run(windowless, input=b"", capture_output=True, check=True)
    assert (user / "polis-setup.xlsx").is_file()
    commands = program / "python" / "commands"
    assert double_click(commands / "xl-actuarial.cmd", "eval", "DISCOUNT_FACTOR(1,1)") == (
        0,
        "0.5\n",
    )
    typed = b"xl-actuarial value samples/policies.csv -o valued.csv\r\nexit\r\n"
    monkeypatch.setenv("USERPROFILE", str(user))
    (keys := user / "typed.txt").write_bytes(typed)
    with keys.open() as file:  # Wine's Command Prompt reads only one line from a pipe.
        _, printed = double_click(program / "Terminal.cmd", keys=file)
    assert (user / "xl-actuarial-demo" / "valued.csv").is_file(), printed

    # A large file is shared among workers, with a console and without one.
    source.write_text("policy,age,sum_insured\n" + f"{'P' * 1000},1,100\n" * 4000)
    value = ["value", source, "--table", "Mine", "--rate", "0.25", "--set", "product=whole_life"]
    value += ["--workers", "2", "-o"]
    assert double_click(commands / "xl-actuarial.cmd", *value, user / "a.csv")[0] == 0
    subprocess.run([windowless[0], "-m", "xl_actuarial", *value, user / "b.csv"], check=True)
    assert (user / "a.csv").read_bytes() == (user / "b.csv").read_bytes()
    premium = float((user / "a.csv").read_text().splitlines()[-1].split(",")[3])
    assert premium == pytest.approx(100 * (0.2 * 0.8 + 0.8 * 0.64) / (1 + 0.8 * 0.8))

    [numpy] = program.glob("python/Lib/site-packages/numpy/_core/_multiarray_umath*.pyd")
    with unloadable(numpy):
        status, printed = double_click(program / "Install.cmd")
        assert (status, "Error: A library does not load" in printed) == (2, True), printed
        status, printed = double_click(commands / "xl-actuarial.cmd", "doctor")
        assert (status, "FAULT  Libraries: numpy does not load" in printed) == (1, True), printed
    [python] = program.glob("python/python3??.dll")
    with unloadable(python):
        status, printed = double_click(program / "Install.cmd")
        assert (status, "application control blocks it" in printed) == (1, True), printed

    (program / "my notes.txt").touch()
    status, printed = double_click(program / "Uninstall.cmd")
    assert "is uninstalled" in printed
    assert [path.name for path in program.iterdir()] == ["my notes.txt"]
    assert (status, addin.exists(), table.exists()) == (0, False, True)
