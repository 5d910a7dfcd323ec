"""The README's set-up, and then every command of the manual, typed into a shell that is new."""

import os
import re
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

from tests.commands import DOCS, blocks, page_text
from tests.effort import CI_ONLY
from tests.hosts.calc.support import REAL_CALC

ROOT = DOCS.parent
PAGES = [
    page for page in (ROOT / "README.md", *sorted(DOCS.rglob("*.md"))) if blocks(page, "console")
]
SLOW = [
    CI_ONLY,
    pytest.mark.skipif(sys.platform != "linux", reason="Its shell and profile are Linux's"),
]
# In place of a download, it lends the new environment this one's packages, and writes the script.
PIP = """
import pathlib, sys, sysconfig
if "install" in sys.argv:
    lent = "import site; site.addsitedir({packages!r})"
    pathlib.Path(sysconfig.get_path("purelib"), "lent.pth").write_text(lent)
    script = pathlib.Path(sys.executable).with_name("xl-actuarial")
    script.write_text(f"#!{{sys.executable}}\\nfrom xl_actuarial.cli import main\\nmain()\\n")
    script.chmod(0o755)
"""


def commands_of(page):
    """Each, with the exit status that its page shows."""
    examples = "".join(blocks(page, "console")).split("$ xl-actuarial ")[1:]
    for command, _, shown in (example.partition("\n") for example in examples):
        yield f"xl-actuarial {command}", 2 if shown.startswith("Error:") else 0


def slow(test):
    return SLOW[0](SLOW[1](test))


@pytest.fixture(scope="module")
def shell(tmp_path_factory):
    """It starts in a new checkout, and has only the system's programs and `python` on its PATH."""
    home = tmp_path_factory.mktemp("user")
    (checkout := home / "checkout").mkdir()
    for name in ("run.py", "pyproject.toml"):
        shutil.copy(ROOT / name, checkout)
    (checkout / "pip.py").write_text(PIP.format(packages=sysconfig.get_path("purelib")), "utf-8")
    (home / "bin").mkdir()
    (home / "bin" / "python").symlink_to(Path(sys.executable).resolve())
    environment = {"PATH": f"{home / 'bin'}:{os.defpath}", "HOME": str(home), "LANG": "C.UTF-8"}

    def type_in(line, then=""):
        return subprocess.run(
            line,
            shell=True,
            input=then,
            cwd=checkout,
            env=environment,
            capture_output=True,
            encoding="utf-8",
        )

    type_in.folder = checkout / "xl-actuarial-demo"
    type_in.demo = blocks(ROOT / "README.md", "sh")[0].splitlines()[0]
    type_in.terminal = re.search("`(.* terminal)`", page_text(ROOT / "README.md"))[1]
    assert "#" not in type_in.demo + type_in.terminal  # No comment in Command Prompt, or in zsh.
    assert type_in("xl-actuarial --version").returncode == 127
    type_in.said = type_in(type_in.demo)
    assert type_in.said.returncode == 0, type_in.said.stderr
    return type_in


@slow
@REAL_CALC
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_page_s_commands_work_as_typed(shell, page, tmp_path):
    folder = shutil.copytree(shell.folder, tmp_path / "demo")
    text = page.read_text(encoding="utf-8")
    # A page may show a file of the reader's own, just after it has named it.
    for name, content in re.findall(r"`(\w+\.csv)`[^`]*```csv\n(.*?)```", text, re.DOTALL):
        (folder / name).write_text(content, encoding="utf-8")
    commands = list(commands_of(page))
    typed = "".join(f"{command}\necho status $?\n" for command, _ in commands)
    ran = shell(f"python run.py terminal {folder}", typed)
    statuses = [int(status) for status in re.findall(r"^status (\d+)$", ran.stdout, re.MULTILINE)]
    assert statuses == [status for _, status in commands], ran.stderr


@slow
def test_the_terminal_starts_in_the_demo_s_folder_and_has_no_other_python(shell):
    here, python = shell(shell.terminal, "pwd; command -v python\n").stdout.splitlines()[-2:]
    assert (Path(here), Path(python).parents[1]) == (shell.folder, shell.folder.parents[1])


@slow
@pytest.mark.parametrize(
    "program", ["python run.py", ".venv/bin/xl-actuarial", ".venv/bin/python -m xl_actuarial"]
)
def test_advice_works_as_this_user_starts_us(shell, program):
    advice = shell(f"{program} tables show TMI5").stderr.partition("run: ")[2]
    assert advice == f"{program} tables list\n"
    assert "TMI4-M" in shell(advice).stdout


@slow
@REAL_CALC
def test_the_demo_s_next_step_works_as_typed(shell):
    assert "run: python run.py terminal\n" in shell.said.stdout
    step = re.search(r"Next, close LibreOffice Calc and run:\n(.*)", shell.said.stdout)[1]
    assert shell(step).returncode == 0
    assert "Calc has the add-in" in shell(shell.demo).stdout


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_command_prompt_would_read_a_page_s_commands_alike(page):
    for command, _ in commands_of(page):
        assert not re.search(r"[#'\\$`&|^;()*]", re.sub(r'"[^"$`\\]*"', "", command)), command


@pytest.mark.skipif(sys.platform != "win32", reason="It needs Command Prompt")
@pytest.mark.skipif(Path(sys.prefix) != ROOT / ".venv", reason="It needs what run.py has set up")
def test_the_terminal_on_windows(tmp_path):
    shutil.copytree(ROOT / "samples", tmp_path / "xl-actuarial-demo" / "samples")
    command = "xl-actuarial value samples/policies.csv -o valued.xlsx"
    typed = (
        f"{command}\nxl-actuarial eval \"AX('SULT', 5%, 40)\"\nxl-actuarial tables show X9\nexit\n"
    )
    # Past its set-up, which would install into the environment that is running the tests.
    script = f"import runpy; run = runpy.run_path({str(ROOT / 'run.py')!a}); "
    script += "run['open_terminal'](run['Path']('xl-actuarial-demo'))"
    terminal = [sys.executable, "-c", script]
    (keys := tmp_path / "typed.txt").write_text(typed, encoding="ascii")
    with keys.open() as file:  # Wine's Command Prompt reads only one line from a pipe.
        ran = subprocess.run(terminal, stdin=file, cwd=tmp_path, capture_output=True, text=True)
    assert "0.1210" in ran.stdout  # As the Standard Ultimate Life Table prints it.
    assert "Valued 7 of 7" in ran.stdout
    assert "run: xl-actuarial tables list" in ran.stderr
