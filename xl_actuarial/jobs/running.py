"""Runs a setup, strictly: nothing is valued until every question has its answer."""

import shutil
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from contextlib import contextmanager
from os import PathLike
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.jobs.record import file_hash, record_of, write_with_record
from xl_actuarial.jobs.setups import paths
from xl_actuarial.jobs.setups.advice import reworded, with_its_cell
from xl_actuarial.jobs.setups.answers import Answers
from xl_actuarial.jobs.setups.filling import add_codes, add_columns, add_spare_codes
from xl_actuarial.jobs.setups.questions import misfits, unanswered
from xl_actuarial.jobs.setups.setup import DateNeededError, Setup, SetupError, listed
from xl_actuarial.jobs.sheets.reading import read_setup
from xl_actuarial.jobs.sheets.writing import write_setup
from xl_actuarial.jobs.sources import survey, under_its_name, watching_reader
from xl_actuarial.portfolios.employees.wording.phrases import Phrase
from xl_actuarial.portfolios.extracts.account import Done
from xl_actuarial.portfolios.extracts.chunks import Extract
from xl_actuarial.portfolios.extracts.layout import Options
from xl_actuarial.reading.files import atomic_output, same_file
from xl_actuarial.reading.grids.cells import cell_text
from xl_actuarial.reading.grids.workbook import is_workbook
from xl_actuarial.reading.progress import Progress, reporting, stage

AnyPath = str | PathLike[str]

_FIRST_LOOK = 0.02  # Of the rows that a new setup reads. It is enough to judge the columns.
_NOT_READY = Phrase("{name} is not ready to run:", "{name} belum siap dijalankan:")
_NO_SOURCE = Phrase("Give the name of the file to value.", "Isi nama berkas yang akan dinilai.")
_ADDED = Phrase(
    "{source} has what {name} does not know:{added}\nA copy of the setup has rows for them. Open "
    "{copy}, answer or check them, and run that.",
    "{source} memuat hal yang belum dikenal {name}:{added}\nSalinan setup sudah memuat barisnya. "
    "Buka {copy}, jawab atau periksa, lalu jalankan salinan itu.",
)
_WHICH_DATE = Phrase(
    "{cell}: {source} is another file. Is its valuation date {date}? If not, change that cell. If "
    "it is, type the file's name in {other}.",
    "{cell}: {source} adalah berkas lain. Apakah tanggal valuasinya {date}? Jika bukan, ganti sel "
    "itu. Jika ya, tulis nama berkasnya di {other}.",
)
_SAVED_AGAIN = Phrase(
    "{cell}: {source} was saved again, weeks after it was valued at {date}. Is it a later month's "
    "data? Then change that cell. If the date is right, move {result} out of the folder.",
    "{cell}: {source} disimpan lagi, berminggu-minggu setelah dinilai per {date}. Apakah ini data "
    "bulan berikutnya? Jika ya, ganti sel itu. Jika bukan, pindahkan {result} dari folder ini.",
)
_SECONDS_FOR_CORRECTIONS = 14 * 86_400


class Result(NamedTuple):
    path: Path
    outcome: str  # "Valued 7 of 7 policies"
    is_sound: bool  # No row failed, and no check. The result lists those that did.
    job: str
    done: Done


def source_of(setup: AnyPath, setup_copy: AnyPath | None = None) -> tuple[Path, str | None]:
    """The file that a setup names, and its sheet, so that a host can look for it in its windows."""
    path = Path(setup)
    said = read_setup(Path(setup_copy or path), path.name)
    return _source(said, path.parent), cell_text(said.answers.get("sheet")) or None


def run_setup(
    setup: AnyPath,
    output: AnyPath | None = None,
    *,
    source: AnyPath | None = None,
    valuation_date: object = None,
    setup_copy: AnyPath | None = None,
    source_copy: AnyPath | None = None,
    progress: Progress | None = None,
    executor: Executor | None = None,
) -> Result:
    """Values the setup's file, and writes a new, dated result in its folder, or else `output`.

    - `source` and `valuation_date` overrule the setup's own.
    - `setup_copy` and `source_copy` are read in place of those two files, whose names and folders
      still count. A host saves them from its open windows.
    - `progress` is told the share that is done. An error that it raises stops the run cleanly.
    - `executor` shares the work on a file of policies. Without it, no process is started.

    A `SetupError` names the cells to answer.
    """
    path, folder = Path(setup), Path(setup).parent
    said = read_setup(Path(setup_copy or path), path.name)
    file = Path(source) if source else _source(said, folder, must_exist=not source_copy)
    said.answers["source"] = paths.relative(file, folder)
    if valuation_date is not None:
        said.answers |= {"valuation_date": valuation_date, "date_is_for": said.answers["source"]}
        said.cells["valuation_date"] = "The valuation date that was given"
    copy = Path(source_copy) if source_copy else None
    with reporting(progress), under_its_name(file, copy) as readable:
        run = _Run(said, path, readable)
        run.require_date(is_another=bool(source))
        if valuation_date is None:
            run.require_same_month(file)
        with stage(0, 0.02):
            run.require_answers()
        target = Path(output) if output else run.dated_output()
        for other in (path, file, *run.files):
            if same_file(other, target):
                raise ActuarialError(f"The output would replace {other}. Give it another name.")
        done = run.write(target, bool(copy), executor)
    return Result(target, done.outcome, done.is_sound, said.job.name, done)


def _source(setup: Setup, folder: Path, must_exist: bool = False) -> Path:
    with _at(setup, "source"):
        if "source" not in setup.answers:
            raise ActuarialError(setup.say(_NO_SOURCE))
        find = paths.file_named if must_exist else paths.path_named
        return find(setup, folder, setup.answers["source"])


@contextmanager
def _at(setup: Setup, name: str) -> Iterator[None]:
    try:
        yield
    except ActuarialError as error:
        raise SetupError(f"{setup.cell(name)}: {error}") from None


class _Run:
    def __init__(self, setup: Setup, path: Path, source: Path) -> None:
        self._setup, self._path, self._source = setup, path, source
        if source.is_file():
            with source.open("rb") as file:
                if not is_workbook(file.read(4)):  # Last month's may have been.
                    setup.answers.pop("sheet", None)
        self._answers = answers = Answers(setup, path.parent)
        self._options = Options(layout=answers.layout)
        given = (*answers.options.values(), *answers.layout.constants.values())
        self.files = [value for value in given if isinstance(value, Path)]

    def require_date(self, is_another: bool) -> None:
        """Next month's file must not be valued at last month's date unseen."""
        setup, date, source = self._setup, self._answers.date, self._setup.answers["source"]
        with _at(setup, "date_is_for"):
            folder, cell = self._path.parent, setup.answers.get("date_is_for", "")
            meant = (
                cell
                if cell == source
                else paths.relative(paths.path_named(setup, folder, cell), folder)
            )
        if not date or meant.casefold() == source.casefold():
            return
        if not is_another:
            runs = paths.earlier_runs(self._output(), source).values()
            known = {day for day, _ in runs} | {setup.first_date} - {""}
            if (date, True) in runs or (known and date not in known):
                return
        cells = {"cell": setup.cell("valuation_date"), "other": setup.cell("date_is_for")}
        raise DateNeededError(setup.say(_WHICH_DATE, source=source, date=date, **cells), date)

    def require_same_month(self, file: Path) -> None:
        """Next month's data may be saved under this month's name."""
        setup, date, source = self._setup, self._answers.date, self._setup.answers["source"]
        runs = paths.earlier_runs(self._output(), source)
        written = {path: path.stat().st_mtime for path in runs if runs[path] == (date, True)}
        if not (written and file.is_file()):
            return
        if file.stat().st_mtime > max(written.values()) + _SECONDS_FOR_CORRECTIONS:
            result, cell = ", ".join(path.name for path in written), setup.cell("valuation_date")
            said = setup.say(_SAVED_AGAIN, cell=cell, source=source, date=date, result=result)
            raise DateNeededError(said, date)

    def require_answers(self) -> None:
        with self._in_cells():
            extract = survey(self._setup, self._source, self._options, _FIRST_LOOK)
        problems = [*self._answers.problems, *misfits(self._setup, extract)]
        questions = list(unanswered(self._setup))
        if added := self._additions(extract):  # The copy should have all, so look further.
            extract = survey(self._setup, self._source, self._options)
            added += self._additions(extract)
            add_spare_codes(self._setup, extract)
        self._refuse(added, problems + questions * (not added))

    def dated_output(self) -> Path:
        return paths.dated(self._output(), self._answers.date, self._setup.answers["source"])

    def write(self, target: Path, is_copy: bool, executor: Executor | None) -> Done:
        setup, kind = self._setup, watching_reader(self._setup)
        with (
            TemporaryDirectory(prefix="xl_actuarial_", ignore_cleanup_errors=True) as scratch,
            atomic_output(target) as finished,
        ):
            plain = Path(scratch, target.name)
            record = record_of(setup, self._path.name, file_hash(self._source), is_copy)
            with stage(0.02, 0.95), self._in_cells():
                shared = {"executor": executor} if setup.job.takes_executor else {}
                options = self._answers.options | shared
                done = setup.job.run(self._source, plain, self._options, kind, **options)
            self._refuse(self._additions(done.extract), list(misfits(setup, done.extract)))
            with stage(0.95, 1):
                write_with_record(plain, finished, target, record)
            if (pdf := plain.with_suffix(".pdf")).exists():
                with atomic_output(target.with_suffix(".pdf")) as printed:
                    shutil.copyfile(pdf, printed)
        return done

    def _output(self) -> Path:
        with _at(self._setup, "output"):
            return paths.output_named(self._setup, self._path.parent)

    def _additions(self, extract: Extract[Any]) -> list[str]:
        return add_columns(self._setup, extract) + add_codes(self._setup, extract)

    def _refuse(self, added: Sequence[str], problems: Sequence[str]) -> None:
        setup, name, copy = self._setup, self._path.name, None
        parts = [setup.say(_NOT_READY, name=name) + listed(problems)] * bool(problems)
        if added:
            setup.first_date = self._answers.date
            setup.answers["date_is_for"] = setup.answers["source"]
            write_setup(setup, copy := paths.next_copy(self._path))
            details = {"source": self._source.name, "added": listed(added), "copy": copy.name}
            parts.append(setup.say(_ADDED, name=name, **details))
        if parts:
            raise SetupError("\n".join(parts), copy)

    @contextmanager
    def _in_cells(self) -> Iterator[None]:
        try:
            yield
        except ActuarialError as error:
            raise SetupError(
                with_its_cell(self._setup, reworded(self._setup, str(error)))
            ) from None
