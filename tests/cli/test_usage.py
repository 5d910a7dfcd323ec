"""--help, and a beginner's mistakes."""

import re
import shlex
import shutil

import pytest
from typer.main import get_command

from tests.cli.terminal import NEEDS_A_TERMINAL, in_a_terminal
from tests.commands import DOCS
from tests.effort import CI_ONLY
from tests.hosts.calc.support import REAL_CALC
from xl_actuarial.cli.app import build_app
from xl_actuarial.cli.usage import EXAMPLES
from xl_actuarial.hosts.commands.workbook_list import PAPERS, shipped_workbooks


def commands(command, words=()):
    yield " ".join(words), command
    for name, inner in getattr(command, "commands", {}).items():
        if not inner.hidden:
            yield from commands(inner, (*words, name))


COMMANDS = dict(commands(get_command(build_app())))
# These change the computer, need a download, or have slow tests of their own.
ONLY_PARSED = ("calc", "demo", "doctor", "excel", "tables remove")


@pytest.fixture
def samples(tmp_path, monkeypatch):
    shutil.copytree(DOCS.parent / "samples", tmp_path / "samples")
    (tmp_path / "office.csv").write_text("age,qx\n60,0.1\n61,0.2\n62,1\n", encoding="utf-8")
    monkeypatch.setenv("XL_ACTUARIAL_HOME", str(tmp_path / "home"))


def examples_in(text):
    return [shlex.split(line) for line in re.findall(r"^  xl-actuarial (.*)", text, re.MULTILINE)]


@pytest.mark.parametrize("name", COMMANDS)
def test_help_has_examples_that_parse_and_no_code(run, name):
    status, shown, _ = run(*name.split(), "--help")
    assert status == 0
    assert not re.search(r"[<>\[\]`]|\{(?!policy|client|#)", shown)
    assert any(" ".join(words).startswith(name) for words in examples_in(shown))
    for words in examples_in(shown):
        own = next(key for key in EXAMPLES if words[: len(key.split())] == key.split())
        COMMANDS[own].make_context(own, words[len(own.split()) :])
    flags = (flag for p in COMMANDS[name].params for flag in p.opts if flag.startswith("-"))
    assert all(flag in shown for flag in flags)


@CI_ONLY
@pytest.mark.usefixtures("samples")
@pytest.mark.parametrize("name", [name for name in EXAMPLES if not name.startswith(ONLY_PARSED)])
def test_the_examples_run(run, name):
    for words in examples_in(run(*name.split(), "--help").out):
        ran = run(*words)
        assert ran.status == 0, ran.err


@pytest.mark.parametrize("words", [[], ["report"]])
def test_help_lists_the_templates(run, words):
    shown = run(*words, "--help").out.partition("Templates")[2]
    listed = set(re.findall(r"^  ([a-z-]+) ", shown, re.MULTILINE))
    assert listed == set(shipped_workbooks()) - {*PAPERS, "quickstart", "self-check"}


@pytest.mark.usefixtures("samples")
@pytest.mark.parametrize(
    ("typed", "fault", "ending"),
    [
        ("valeu", "Did you mean 'value'", "xl-actuarial --help"),
        ("value", "Missing argument", "xl-actuarial value --help"),
        ("value my policies.csv", "double quotes", "xl-actuarial value --help"),
        ("job new a.csv", "No such command", "xl-actuarial job new --help"),
        ("tables import office.csv", "--name'", "xl-actuarial tables import --help"),
        ("value policies.csv -o v.csv", "no such file", "policies.csv?"),
        ("value samples/polcies.csv -o v.csv", "no such file", "policies.csv?"),
        ("tables import office --name A", "no such file", "Did you mean office.csv?"),
        ("value samples -o v.csv", "is a folder", "Name a file in it."),
        ("tables show TMI5", "no table", "run: xl-actuarial tables list"),
    ],
)
def test_a_mistake_is_said_once_and_ends_with_its_cure(run, typed, fault, ending):
    status, out, said = run(*typed.split())
    assert (status, out, said.count(fault)) == (2, "", 1)
    assert said.strip().endswith(ending)


def test_a_file_that_is_nowhere_names_the_current_folder(run, tmp_path):
    assert run("recalc", "a.xlsx", "-o", "b.xlsx").err.strip().endswith(str(tmp_path))


@pytest.mark.parametrize("more", [["-o", "q.xlsx"], ["-o", "all", "--data", "ages.csv"]])
def test_a_bad_input_of_a_template_is_said_once(run, tmp_path, more):
    (tmp_path / "ages.csv").write_text("age\n30\n40\n", encoding="utf-8")
    ran = run("report", "premium-quotation", "--set", "rate=5", *more)
    assert (ran.status, ran.err.count("Did you mean 5%?")) == (1, 1)


@CI_ONLY
@REAL_CALC
@NEEDS_A_TERMINAL
def test_making_a_pdf_shows_progress(tmp_path):
    status, shown = in_a_terminal("report", "quickstart", "-o", tmp_path / "q.pdf")
    assert status == 0
    assert shown.count("Making the PDF") > 1  # It moves while LibreOffice works.
