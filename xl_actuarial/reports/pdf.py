"""Printing recalculated workbooks to PDF through LibreOffice."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.hosts.calc.soffice import find_soffice, run_soffice
from xl_actuarial.reading.files import atomic_output
from xl_actuarial.reading.progress import waiting
from xl_actuarial.recalc import Recalculation

# Starting LibreOffice takes seconds, and a Windows command line holds only so many paths.
_BATCH = 50
_SECONDS_EACH = 60
_LOCALE = (
    '<oor:items xmlns:oor="http://openoffice.org/2001/registry">'
    '<item oor:path="/org.openoffice.Setup/L10N"><prop oor:name="ooSetupSystemLocale" '
    'oor:op="fuse"><value>{}</value></prop></item></oor:items>'
)


class Printer:
    def __init__(self, scratch: Path) -> None:
        self._scratch = scratch
        self._queue: dict[Path, Path] = {}

    def add(self, result: Recalculation, output: Path) -> None:
        """LibreOffice gets no formulas, so it needs no add-in and shows exactly our values."""
        copy = self._scratch / f"{output.stem}{result.suffix}"  # A footer may print the name.
        result.save_without_formulas(copy)
        self._queue[copy] = output
        if len(self._queue) == _BATCH:
            self.flush()

    def flush(self) -> None:
        if not self._queue:
            return
        folder = self._scratch / "pdf"
        arguments: list[str | Path] = ["--convert-to", "pdf", "--outdir", folder, *self._queue]
        seconds = _SECONDS_EACH * (len(self._queue) + 2)
        count = len(self._queue)
        with waiting(f"Making {count} PDFs" if count > 1 else "Making the PDF"):
            said = run_soffice(self._scratch / "profile", arguments, seconds=seconds)
        for copy, output in self._queue.items():
            if not (printed := folder / f"{copy.stem}.pdf").is_file():
                raise ActuarialError(
                    f"LibreOffice could not make {output.name}. Check that Calc is installed "
                    f"with it. {said[-300:]}".strip()
                )
            with atomic_output(output) as scratch:
                shutil.copyfile(printed, scratch)
            printed.unlink()
            copy.unlink()
        self._queue.clear()


@contextmanager
def pdf_printer(locale: str | None = None) -> Iterator[Printer]:
    """All the PDFs are written by the end of the block. Fails at once without LibreOffice.

    `locale`, such as "id-ID", gives the marks in numbers. Left out: the computer's.
    """
    find_soffice()
    with TemporaryDirectory(prefix="xl_actuarial_", ignore_cleanup_errors=True) as scratch:
        if locale:
            (settings := Path(scratch, "profile", "user")).mkdir(parents=True)
            (settings / "registrymodifications.xcu").write_text(_LOCALE.format(locale), "utf-8")
        printer = Printer(Path(scratch))
        yield printer
        printer.flush()
