"""Turns whatever stops a command into a short message and an exit status."""

import errno
import gc
import io
import os
import signal
import sys
from collections.abc import Callable
from pathlib import Path
from typing import NoReturn

from xl_actuarial.cli.invocation import as_typed
from xl_actuarial.cli.libraries import is_load_failure, load_failure_message

COULD_NOT_RUN = 2
# As a Unix shell numbers them: 128 and the signal.
INTERRUPTED, TERMINATED = 128 + signal.SIGINT, 128 + signal.SIGTERM
PIPE_CLOSED = 141


def _prepare_streams() -> None:
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:  # Under pythonw.exe.
            setattr(sys, name, _nowhere())
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # A Windows code page lacks many letters.


def _nowhere() -> io.TextIOWrapper:
    return Path(os.devnull).open("w", encoding="utf-8", errors="replace")


def _drop_unprintable_output() -> None:
    """Python would try it again on leaving, and print a traceback."""
    try:
        sys.stdout.flush()
    except OSError:
        with _nowhere() as nowhere:
            os.dup2(nowhere.fileno(), sys.stdout.fileno())


def _is_closed_pipe(error: BaseException | None) -> bool:
    if sys.platform == "win32" and isinstance(error, OSError) and error.errno == errno.EINVAL:
        return error.filename is None
    return isinstance(error, BrokenPipeError)


def _outcome(error: BaseException) -> tuple[int | str | None, str]:
    # Typer and Rich turn a closed pipe into status 1, which here means that cells have errors.
    if _is_closed_pipe(error.__context__ if isinstance(error, SystemExit) else error):
        return PIPE_CLOSED, ""
    if isinstance(error, SystemExit) and error.code != INTERRUPTED:
        return error.code, "Stopped." * (error.code == TERMINATED)
    if isinstance(error, SystemExit | KeyboardInterrupt):
        return INTERRUPTED, "Stopped."
    debugging = os.environ.get("XL_ACTUARIAL_DEBUG")
    if is_load_failure(error):
        if debugging:
            raise error
        return COULD_NOT_RUN, f"Error: {load_failure_message(error)}"
    # Only now, since these need NumPy.
    from xl_actuarial.cli.cures import with_cure
    from xl_actuarial.engine.errors import ActuarialError
    from xl_actuarial.reading.files import describe_os_error

    if isinstance(error, ActuarialError):
        return COULD_NOT_RUN, f"Error: {with_cure(error)}"
    if isinstance(error, OSError):
        lead = "Cannot use" if error.filename else "Cannot go on:"
        return COULD_NOT_RUN, f"Error: {lead} {describe_os_error(error)}."
    if debugging:
        raise error
    if isinstance(error, MemoryError):
        return COULD_NOT_RUN, "Error: Out of memory. Close other programs, or split the work."
    return COULD_NOT_RUN, (
        f"Error: xl-actuarial failed unexpectedly ({type(error).__name__}: {error}). "
        "Set XL_ACTUARIAL_DEBUG=1 to see where, and please report it."
    )


def _leave(status: int | str | None, message: str) -> NoReturn:
    _drop_unprintable_output()
    if message:
        print(as_typed(message), file=sys.stderr)
        gc.collect()
    sys.exit(status)


def run_to_the_end(command: Callable[[], object]) -> NoReturn:
    _prepare_streams()
    # Unwinding, unlike the default, lets half-written files be removed.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    outcome: tuple[int | str | None, str] = 0, ""
    report_unraisable = sys.unraisablehook
    try:
        try:
            command()
        finally:
            sys.stdout.flush()
    except BaseException as error:
        outcome = _outcome(error)
        # A file that a library left open fails again when it is collected, with a traceback.
        sys.unraisablehook = lambda _: None
    try:
        _leave(*outcome)
    finally:
        sys.unraisablehook = report_unraisable
