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
_LOCALES = {"en": "en-US", "id": "id-ID"}
_LOCALE = (
    '<oor:items xmlns:oor="http://openoffice.org/2001/registry">'
    '<item oor:path="/org.openoffice.Setup/L10N"><prop oor:name="ooSetupSystemLocale" '
    'oor:op="fuse"><value>{}</value></prop></item></oor:items>'
)


class Printer:
    def __init__(self, scratch: Path) -> None:
        self._scratch = scratch
        self._queues: dict[str | None, dict[Path, Path]] = {}

    def add(self, result: Recalculation, output: Path, language: str | None = None) -> None:
        """LibreOffice gets no formulas, so it needs no add-in and shows exactly our values.

        Numbers have the marks of the `language`, "en" or "id", or else the computer's.
        """
        copy = self._scratch / f"{output.stem}{result.suffix}"  # A footer may print the name.
        result.save_without_formulas(copy)
        self._queues.setdefault(language, {})[copy] = output
        if len(self._queues[language]) == _BATCH:
            self.flush()

    def flush(self) -> None:
        while self._queues:
            self._print(*self._queues.popitem())

    def _print(self, language: str | None, queue: dict[Path, Path]) -> None:
        profile = self._scratch / f"profile-{language}"
        if language and not profile.exists():
            (profile / "user").mkdir(parents=True)
            setting = _LOCALE.format(_LOCALES[language])
            (profile / "user" / "registrymodifications.xcu").write_text(setting, "utf-8")
        folder = self._scratch / "pdf"
        arguments: list[str | Path] = ["--convert-to", "pdf", "--outdir", folder, *queue]
        seconds = _SECONDS_EACH * (len(queue) + 2)
        count = len(queue)
        with waiting(f"Making {count} PDFs" if count > 1 else "Making the PDF"):
            said = run_soffice(profile, arguments, seconds=seconds)
        for copy, output in queue.items():
            if not (printed := folder / f"{copy.stem}.pdf").is_file():
                raise ActuarialError(
                    f"LibreOffice could not make {output.name}. Check that Calc is installed "
                    f"with it. {said[-300:]}".strip()
                )
            with atomic_output(output) as scratch:
                shutil.copyfile(printed, scratch)
            printed.unlink()
            copy.unlink()


@contextmanager
def pdf_printer() -> Iterator[Printer]:
    """All the PDFs are written by the end of the block. Fails at once without LibreOffice."""
    find_soffice()
    with TemporaryDirectory(prefix="xl_actuarial_", ignore_cleanup_errors=True) as scratch:
        printer = Printer(Path(scratch))
        yield printer
        printer.flush()
