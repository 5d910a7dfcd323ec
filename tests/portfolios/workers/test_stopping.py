"""However a run is stopped, it leaves no partial output and no process."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.effort import CI_ONLY, first_or_all

BASIS = ["--table", "TMI4-M", "--rate", "5%", "--set", "product=whole_life"]
STOPS = [
    ("worker killed", 2, "Error: A worker ended before its work was done"),
    ("parent killed", None, ""),
    ("Ctrl-C", 130, "Stopped."),
    ("parent terminated", 143, "Stopped."),
]


@pytest.mark.parametrize("output", ["out.csv", pytest.param("out.xlsx", marks=CI_ONLY)])
@pytest.mark.parametrize(("how", "status", "message"), first_or_all(STOPS))
def test_nothing_is_left(tmp_path, how, status, message, output):
    (tmp_path / "in.csv").write_text("age,sum_insured\n40,1000\n")
    (tmp_path / output).write_text("last month's")
    scratch = dict.fromkeys(("TMPDIR", "TEMP"), str(tmp_path))
    script = Path(__file__).with_name("stopped_run.py")
    # When debugging, the workers share the pipe of errors, so it closes only when they have ended.
    ran = subprocess.run(
        [sys.executable, script, "value", "in.csv", "-o", output, *BASIS],
        cwd=tmp_path,
        env=os.environ | scratch | {"STOPPED_BY": how, "XL_ACTUARIAL_DEBUG": "1"},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        timeout=90,
    )
    assert ran.returncode == status if status else ran.returncode
    assert ran.stderr.startswith(message)
    assert len(ran.stderr.splitlines()) == bool(message)
    assert {path.name for path in tmp_path.iterdir()} == {"in.csv", output}
    assert (tmp_path / output).read_text() == "last month's"
