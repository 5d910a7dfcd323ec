"""The engine's child process, started as LibreOffice starts it. No LibreOffice is needed."""

import ast
import math
import subprocess
import sys
import threading
import time

import pytest

from tests.effort import CI_ONLY
from tests.hosts.calc.support import A30
from xl_actuarial.hosts.calc.extension import child, values
from xl_actuarial.hosts.calc.extension.watchdog import Watchdog
from xl_actuarial.hosts.calc.package import extension_modules


@pytest.fixture
def engine():
    engine = child.Engine(sys.executable, child.library_paths())
    yield engine
    engine.stop()


@pytest.fixture
def launches(monkeypatch):
    seen, popen = [], subprocess.Popen

    def record(command, **options):
        seen.append(options)
        return popen(command, **options)

    monkeypatch.setattr(subprocess, "Popen", record)
    return seen


def test_libreoffice_s_settings_and_folder_do_not_reach_the_engine(
    engine, launches, tmp_path, monkeypatch
):
    for module in ("numpy", "json", "xl_actuarial"):
        (tmp_path / f"{module}.py").write_text("raise SystemExit('shadowed')")
    monkeypatch.chdir(tmp_path)
    for name in ("PYTHONHOME", "PYTHONPATH", "LD_LIBRARY_PATH", "DYLD_LIBRARY_PATH"):
        monkeypatch.setenv(name, str(tmp_path))
    assert engine.call("AX", ["SULT", 0.05, 30]) == A30
    assert str(tmp_path) not in launches[0]["env"].values()


def test_errors_cross_the_pipe_both_ways_inside_arrays(engine):
    ages = ((30.0,), (values.error_value("#DIV/0!"),), (-1.0,))
    result = engine.call("AX", values.from_calc(("SULT", 0.05, ages)))
    assert result == [[A30], [{"error": "#DIV/0!"}], [{"error": "#NUM!"}]]
    assert math.isnan(values.to_calc(result)[1][0])
    assert values.from_calc(values.to_calc(result)) == result


def test_the_engine_ends_when_its_pipe_closes(engine):
    engine.call("TABLES", [])
    engine._child.stdin.close()
    assert engine._child.wait(60) == 0


def test_a_missing_interpreter_is_named_and_not_tried_for_every_cell(launches, tmp_path):
    engine = child.Engine(str(tmp_path / "python"), {})
    for _ in range(100):
        with pytest.raises(child.EngineError, match=r"does not start in .*python"):
            engine.call("AX", [])
    assert len(launches) == 1


def test_an_interpreter_without_the_package_says_so(engine, monkeypatch):
    monkeypatch.setattr(child, "_ARGUMENTS", ["-S", *child._ARGUMENTS])
    with pytest.raises(child.EngineError, match="No module named 'xl_actuarial'"):
        engine.call("AX", [])


HANGING = """
import time
from xl_actuarial.hosts.calc import server
call = server.call
server.call = lambda name, values: time.sleep(600) if name == "HANG" else call(name, values)
server.serve()
"""


@pytest.fixture
def hanging(engine, monkeypatch):
    """An engine in which HANG never ends. `allowed` lists the seconds that calls were given."""
    monkeypatch.setattr(child, "_ARGUMENTS", ["-c", HANGING])

    def exchange(request, name, seconds, real=engine._exchange):
        allowed.append(seconds)
        return real(request, name, 0.05 if name == "HANG" else child.TIME_LIMIT)

    allowed = engine.allowed = []
    monkeypatch.setattr(engine, "_exchange", exchange)
    return engine


def test_a_call_that_hangs_is_named_and_its_engine_replaced(hanging):
    hanging.call("TABLES", [])
    first = hanging._child
    with pytest.raises(child.OverdueError, match="A call of HANG did not finish within 60 seconds"):
        hanging.call("HANG", [])
    assert first.poll() is not None
    assert hanging.call("AX", ["SULT", 0.05, 30]) == A30


@CI_ONLY
def test_a_sheet_of_calls_that_hang_waits_the_limit_once(hanging, monkeypatch):
    for age in range(1000):
        with pytest.raises(child.OverdueError):
            hanging.call("HANG", [age])
    assert hanging.allowed == [60, 3]
    clock = time.monotonic
    monkeypatch.setattr(time, "monotonic", lambda: clock() + 3)  # The calculation is over.
    assert hanging.call("AX", ["SULT", 0.05, 30]) == A30
    hanging.restart()
    assert hanging.call("AX", ["SULT", 0.05, 30]) == A30
    assert hanging.allowed[2:] == [3, 60]


def test_an_engine_that_never_starts_is_waited_for_once(launches, monkeypatch):
    monkeypatch.setattr(child, "_ARGUMENTS", ["-c", "import time; time.sleep(600)"])
    engine = child.Engine(sys.executable, {}, time_limit=0.1)
    for _ in range(100):
        with pytest.raises(child.OverdueError, match=r"did not start in .* within 0\.1 seconds"):
            engine.call("AX", [])
    assert len(launches) == 1


def test_the_limit_is_on_each_wait_and_not_on_their_sum():
    interrupted = threading.Event()
    watchdog = Watchdog(interrupted.set)
    with watchdog.limit(0.2):
        pass
    with watchdog.limit(600):
        assert not interrupted.wait(0.3)
    with pytest.raises(TimeoutError), watchdog.limit(0.01):
        interrupted.wait(60)


def test_no_formula_can_ask_for_a_command(engine):
    assert engine.call("Templates", ["quickstart"]) == {"error": "#NAME?"}


@pytest.mark.parametrize("name", extension_modules())
def test_the_extension_needs_only_what_libreoffice_s_python_has(name):
    tree = ast.parse(extension_modules()[name], feature_version=(3, 8))
    imported = set()
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            imported |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom) and not node.level:
            imported.add(node.module)
    roots = {module.partition(".")[0] for module in imported}
    assert roots <= {*sys.stdlib_module_names, "uno", "unohelper", "com"}
