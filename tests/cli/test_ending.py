"""However a command is stopped, there is a status, at most a line, and no traceback."""

import errno
import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.effort import CI_ONLY
from xl_actuarial.cli.ending import run_to_the_end


def start(*arguments, encoding="utf-8", **streams):
    environment = {**os.environ, "PYTHONIOENCODING": encoding, "PYTHONUNBUFFERED": ""}
    command = [sys.executable, "-m", "xl_actuarial", *map(str, arguments)]
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **streams}
    return subprocess.run(command, env=environment, **streams)


@pytest.mark.parametrize("arguments", [["eval", "1"], ["eval", "SEQUENCE(9000)"], ["--help"]])
def test_a_closed_pipe(arguments):
    reading, writing = os.pipe()
    os.close(reading)
    with os.fdopen(writing) as pipe:
        ran = start(*arguments, stdout=pipe)
    assert (ran.returncode, ran.stderr) == (141, b"")


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
def test_printing_to_a_full_disk():
    with Path("/dev/full").open("wb") as full:
        ran = start("eval", "1", stdout=full)
    assert ran.returncode == 2
    assert ran.stderr.startswith(b"Error: Cannot go on: the disk is full")
    assert ran.stderr.count(b"\n") == 1


@CI_ONLY
def test_a_windows_code_page(run, tmp_path, monkeypatch):
    monkeypatch.setenv("XL_ACTUARIAL_HOME", str(tmp_path))
    Path("é 张.csv").write_text("age,qx\n97,0.2\n98,0.3\n99,0.4\n", encoding="utf-8")
    assert run("tables", "import", "é 张.csv", "--name", "Mine").status == 0
    assert "é ?.csv" in start("tables", "show", "Mine", encoding="cp437").stdout.decode("cp437")
    printed = start("tables", "show", "Mine", "--csv", encoding="cp1252").stdout
    assert "source,é 张.csv\n" in printed.decode("utf-8")
    assert b"--valuation-date" in start("value", "-h", encoding="cp1252").stdout


@pytest.mark.usefixtures("run")
@pytest.mark.parametrize(
    ("fault", "status", "message"),
    [
        (KeyboardInterrupt(), 130, "Stopped."),
        (SystemExit(130), 130, "Stopped."),
        (MemoryError(), 2, "Error: Out of memory."),
        (ImportError("DLL load failed"), 2, "actuarial doctor"),
        (PermissionError(errno.EACCES, "", "a.xlsx"), 2, "Error: Cannot use a.xlsx: permission"),
        (KeyError("x"), 2, "XL_ACTUARIAL_DEBUG=1"),
    ],
)
def test_one_line_for_each_kind_of_fault(capsys, monkeypatch, fault, status, message):
    def command():
        raise fault

    monkeypatch.delenv("XL_ACTUARIAL_DEBUG", raising=False)
    with pytest.raises(SystemExit) as stop:
        run_to_the_end(command)
    [line] = capsys.readouterr().err.splitlines()
    assert stop.value.code == status
    assert message in line


@pytest.mark.usefixtures("run")
def test_a_file_left_open_on_a_full_disk_adds_no_traceback(monkeypatch):
    closed, complaints = [], []

    class Archive:
        def __del__(self):
            closed.append(True)
            raise OSError(errno.ENOSPC, "")

    def command():
        archive = Archive()
        archive.owner = archive
        raise OSError(errno.ENOSPC, "")

    monkeypatch.setattr(sys, "unraisablehook", complaints.append)
    with pytest.raises(SystemExit):
        run_to_the_end(command)
    assert (closed, complaints) == ([True], [])


def test_no_console_at_all(run, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", None)
        status = run("eval", "1").status
        sys.stdout.close()
    assert status == 0
