"""A library that will not load, as under application control, in a Python of its own."""

import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement

from tests.effort import CI_ONLY
from tests.hosts.excel.harness.real import on_windows
from xl_actuarial.cli.libraries import LIBRARIES

ROOT = Path(__file__).parents[2]
REFUSAL = "An Application Control policy has blocked this file"
BLOCKING = """
import runpy, sys
class Blocker:
    def find_spec(self, name, *_):
        if name == {module!r}:
            raise {kind}({refusal!r})
sys.meta_path.insert(0, Blocker())
runpy.run_module("xl_actuarial", run_name="__main__")
"""
NUMPY = "numpy._core._multiarray_umath"


@pytest.fixture
def without(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(Path(sys._base_executable).parent))  # So no Calc is started.
    monkeypatch.setenv("APPDATA", str(tmp_path))
    monkeypatch.delenv("XL_ACTUARIAL_DEBUG", raising=False)

    def run(module, *arguments, kind="ImportError"):
        script = BLOCKING.format(module=module, kind=kind, refusal=REFUSAL)
        command = [sys.executable, "-c", script, *map(str, arguments)]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)

    return run


@pytest.mark.parametrize(
    ("package", "module", "kind"),
    [
        ("numpy", NUMPY, "ImportError"),
        pytest.param("pandas", "pandas._libs.lib", "ValueError", marks=CI_ONLY),
        pytest.param("python-calamine", "python_calamine", "OSError", marks=CI_ONLY),
        pytest.param("formualizer", "formualizer", "ImportError", marks=CI_ONLY),
        ("typer", "typer", "ImportError"),
        pytest.param("rich", "rich", "ImportError", marks=CI_ONLY),
        pytest.param("pywin32", "pywintypes", "ImportError", marks=on_windows),
    ],
)
def test_doctor_names_it_and_goes_on(without, package, module, kind):
    ran = without(module, "doctor", kind=kind)
    assert (ran.returncode, ran.stderr) == (1, "")
    lines = ran.stdout.splitlines()
    fault = next(line for line in lines if line.startswith("FAULT"))
    assert fault.startswith(f"FAULT  Libraries: {package} does not load (")
    assert REFUSAL in fault
    assert "application control" in fault
    assert all(line.startswith(("ok  ", "FAULT", "       > ")) for line in lines[:-2])
    assert ("is 0.12106, as published" in ran.stdout) == (package != "numpy")


@pytest.mark.parametrize(
    ("module", "kind", "arguments"),
    [
        (NUMPY, "ImportError", ["excel", "install"]),
        (NUMPY, "OSError", ["eval", "1"]),
        ("typer", "ImportError", ["--version"]),
        (
            "formualizer",
            "ValueError",
            ["recalc", ROOT / "workbooks/quickstart.xlsx", "-o", "a.xlsx"],
        ),
        (
            "python_calamine",
            "OSError",
            ["tables", "import", ROOT / "tests/reading/samples/cells.ods", "--name", "Mine"],
        ),
    ],
)
def test_another_command_ends_with_one_line(without, module, kind, arguments):
    ran = without(module, *arguments, kind=kind)
    assert ran.returncode == 2
    fault, _, cure = ran.stderr.partition(" Run: ")
    assert fault == (
        f"Error: A library does not load ({REFUSAL}). It is missing or damaged, or application "
        "control blocks it."
    )
    assert cure.endswith("actuarial doctor\n")


def test_the_zip_s_install_is_told_the_cure_itself(run, tmp_path, monkeypatch):
    (tmp_path / "python313._pth").touch()
    monkeypatch.setattr(sys, "executable", str(tmp_path / "python.exe"))
    monkeypatch.setitem(sys.modules, "xl_actuarial.cli.app", None)
    said = run("excel", "install").err
    assert "Smart App Control" in said
    assert "Unblock" in said
    assert "doctor" not in said


def test_doctor_tries_every_dependency():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    assert set(LIBRARIES) == {Requirement(need).name for need in project["dependencies"]}
