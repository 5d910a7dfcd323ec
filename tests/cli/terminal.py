"""The command as a person at a terminal meets it."""

import os
import subprocess
import sys
from contextlib import suppress

import pytest

NEEDS_A_TERMINAL = pytest.mark.skipif(sys.platform == "win32", reason="It needs a pseudo-terminal")


def in_a_terminal(*arguments, typed=""):
    """The exit status, and all that was shown."""
    ours, theirs = os.openpty()
    command = [sys.executable, "-m", "xl_actuarial", *map(str, arguments)]
    environment = os.environ | {"TERM": "xterm"}
    shown = b""
    with subprocess.Popen(
        command, stdin=theirs, stdout=theirs, stderr=theirs, env=environment
    ) as child:
        os.close(theirs)
        os.write(ours, typed.encode())
        with suppress(OSError):  # This is how Linux tells of the end.
            while more := os.read(ours, 4096):
                shown += more
    os.close(ours)
    return child.returncode, shown.decode().replace("\r\n", "\n")
