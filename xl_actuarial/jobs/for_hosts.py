"""Makes or runs a setup for a spreadsheet's button, which starts this as a process of its own.

`hosts/commands/conversations/job_process.py` is the other end.
"""

import _thread
import json
import os
import re
import signal
import sys
import threading
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.jobs.making import new_setup
from xl_actuarial.jobs.running import run_setup, source_of
from xl_actuarial.jobs.setups import words
from xl_actuarial.jobs.setups.paths import relative
from xl_actuarial.jobs.setups.setup import SetupError
from xl_actuarial.jobs.sheets.reading import read_setup
from xl_actuarial.portfolios.employees.wording.phrases import Phrase
from xl_actuarial.portfolios.extracts.layout import Options
from xl_actuarial.portfolios.workers.cores import Cores
from xl_actuarial.reading.files import FileNote, open_file_note, same_file
from xl_actuarial.reading.progress import reporting

_SECONDS_BETWEEN_REPORTS = 0.1
_SHEETS = (words.START, words.COLUMNS, words.CODES, words.GROUPS, words.RATES)
_CELL = re.compile(rf"\b({'|'.join(name for sheet in _SHEETS for name in sheet)})!([A-Z]+\d+)")
_OPEN_COPY = Phrase("Open the copy now?", "Buka salinan itu sekarang?")
_WRITTEN = Phrase("The result is saved as {name}.", "Hasilnya disimpan sebagai {name}.")
_UNSOUND = Phrase(
    "Some rows or checks failed. Read what the result says of them before you use it.",
    "Ada baris atau pemeriksaan yang gagal. Baca keterangannya di hasil sebelum memakainya.",
)
_FROM_WINDOW = Phrase(
    "{name} was read from its open window, with any edits that are not saved.",
    "{name} dibaca dari jendela yang terbuka, termasuk perubahan yang belum disimpan.",
)


def serve() -> None:
    """The request comes on standard input, and names the file for the reply."""
    request = json.loads(sys.stdin.buffer.read())
    target = Path(request.pop("reply"))
    with _watched(), warnings.catch_warnings(record=True, action="always") as caught:
        try:
            reply = _run(**request) if "setup" in request else _new(**request)
        except ActuarialError as error:
            reply = {"message": str(error)}
        except SystemExit:  # The host may have died, and left its copies of the user's data.
            for copy in target.parent.glob("copy-*"):
                copy.unlink()
            raise
        if notes := [str(each.message) for each in caught if each.category is FileNote]:
            reply["message"] = "\n\n".join([*dict.fromkeys(notes), reply.get("message", "")])
        target.write_text(json.dumps(reply), encoding="ascii")


@contextmanager
def _watched() -> Iterator[None]:
    """Prints the share that is done, and stops the work when the host has ceased to read it."""
    shares, ended = [0.0], threading.Event()

    def note(share: float) -> None:
        shares[0] = share

    def keep_reporting() -> None:
        try:
            while not ended.wait(_SECONDS_BETWEEN_REPORTS):
                os.write(1, b"%f\n" % shares[0])
        except OSError:
            for stream in (1, 2):  # What is printed from now on must not fail too.
                os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
            _thread.interrupt_main(signal.SIGTERM)  # The command unwinds on that.

    threading.Thread(target=keep_reporting, daemon=True).start()
    try:
        with reporting(note):
            yield
    finally:
        ended.set()


def _new(
    job: str, language: str, source: str, sheet: str | None = None, source_copy: str | None = None
) -> dict[str, Any]:
    with suppress(ActuarialError):
        read_setup(Path(source_copy or source), name := Path(source).name)
        return {"message": f"{name} is a setup already. Fill it in, and then choose Run."}
    options = Options(sheet=sheet)
    path = new_setup(job, source, None, options, language=language, source_copy=source_copy)
    return {"open": str(path)}


def _run(
    setup: str,
    open: Mapping[str, bool],  # Each of the host's workbooks, and whether it needs a copy.
    setup_copy: str | None = None,
    source_copy: str | None = None,
) -> dict[str, Any]:
    try:
        say = read_setup(Path(setup_copy or setup), Path(setup).name).say
    except ActuarialError as error:
        return {"message": f"{error}\n\nChoose Run in the setup's window."}
    try:
        source, sheet = source_of(setup, setup_copy)
        window = next((w for w in open if Path(w) == source or same_file(Path(w), source)), None)
        if window and open[window]:
            return {"copy_of": window, "sheet": sheet or ""}
        with Cores() as cores:
            result = run_setup(
                setup, setup_copy=setup_copy, source_copy=source_copy, executor=cores
            )
    except SetupError as error:
        reply: dict[str, Any] = {"message": str(error)}
        if cell := _CELL.search(str(error)):
            reply["cell"] = cell.groups()
        if error.copy:
            reply |= {"offer": str(error.copy), "message": f"{error}\n\n{say(_OPEN_COPY)}"}
        return reply
    lines = (
        f"{result.outcome}.",
        None if result.is_sound else say(_UNSOUND),
        say(_FROM_WINDOW, name=source.name) if source_copy else None,
        None if window else open_file_note(source),
        say(_WRITTEN, name=relative(result.path, Path(setup).parent)),
    )
    return {"open": str(result.path), "message": "\n\n".join(filter(None, lines))}
