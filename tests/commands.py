"""Running the command, and the examples of a page of the manual."""

import doctest
import re
import shlex
import sys
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple
from unittest import mock

import pytest

from xl_actuarial import ActuarialError
from xl_actuarial.cli import main
from xl_actuarial.declaring.notes import notes_on
from xl_actuarial.functions import Function

DOCS = Path(__file__).parents[1] / "docs"


class Ran(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Runs `xl-actuarial` in the test's own folder."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("signal.signal", lambda *_: None)

    def run_command(*arguments):
        monkeypatch.setattr(sys, "argv", ["xl-actuarial", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            main()
        return Ran(stop.value.code, *capsys.readouterr())

    return run_command


@pytest.fixture
def run_plainly(run):
    """The same, giving the exit status and all that was printed."""

    def status_and_text(*arguments):
        ran = run(*arguments)
        return ran.status, ran.out + ran.err

    return status_and_text


def page_text(page):
    """A page is a path, or the name of a file anywhere in the manual."""
    [path] = [page] if isinstance(page, Path) else DOCS.rglob(page)
    return path.read_text(encoding="utf-8")


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page_text(page), re.DOTALL)


def check_page(run, page):
    """Runs the page's commands, then its Python. In a command's output, `...` is any lines.

    No call in them may have a note, except on the page about notes.
    """
    noted, read = [], Function.read

    def read_and_look(function, given):
        with mock.patch.object(Function, "read", read), suppress(ActuarialError):
            noted.extend(notes_on(function, given))
        return read(function, given)

    with mock.patch.object(Function, "read", read_and_look):
        _run_examples(run, page)
    assert bool(noted) == (Path(page).name == "notes.md"), noted


def _run_examples(run, page):
    examples = "".join(blocks(page, "console")).split("$ xl-actuarial ")[1:]
    assert examples
    for command, _, shown in (example.partition("\n") for example in examples):
        ran = run(*shlex.split(command))
        assert ran.status == (2 if shown.startswith("Error:") else 0), ran.err
        printed = ran.out + ran.err
        assert "was not used:" not in printed
        checker = doctest.OutputChecker()
        assert checker.check_output(shown, printed, doctest.ELLIPSIS) if shown else not ran.err
    for script in blocks(page, "python"):
        exec(script, {})
