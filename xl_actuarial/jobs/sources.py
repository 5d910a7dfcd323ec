"""Looks at a job's file before it is valued: its columns, and the codes that they hold."""

import shutil
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.jobs.setups.advice import SetupCures, reworded
from xl_actuarial.jobs.setups.filling import has_codes, heading_of
from xl_actuarial.jobs.setups.setup import CONSTANT, IN_FORCE, Setup
from xl_actuarial.portfolios.extracts.advice import Cures
from xl_actuarial.portfolios.extracts.chunks import MOST_CODES, Extract, open_extract
from xl_actuarial.portfolios.extracts.fields import Column
from xl_actuarial.portfolios.extracts.layout import Layout, Options
from xl_actuarial.reading.grids.xlsx_head import write_head
from xl_actuarial.reading.text import fold

# So many cells are read in about three seconds. The run itself sees every row.
CSV_CELLS, XLSX_CELLS = 8_000_000, 400_000
_MOST_COLUMNS = 1000


@contextmanager
def under_its_name(source: Path, copy: Path | None) -> Iterator[Path]:
    """The file to read. Messages and results name a copy as they would the file itself."""
    if copy is None:
        yield source
        return
    with TemporaryDirectory(prefix="xl_actuarial_", ignore_cleanup_errors=True) as scratch:
        yield Path(shutil.copyfile(copy, Path(scratch, source.name)))


def survey(setup: Setup, source: Path, options: Options, share: float = 1) -> Extract[Any]:
    """Its `seen` has the cells of each column that has few. `share` of the usual rows are read."""
    with TemporaryDirectory(prefix="xl_actuarial_", ignore_cleanup_errors=True) as scratch:
        is_cut = write_head(source, head := Path(scratch, source.name), int(XLSX_CELLS * share))
        kind = _reader(
            setup, lambda column: len(column.cells) <= MOST_CODES // 2, bool(setup.columns)
        )
        with open_extract(head if is_cut else source, kind, options) as extract:
            if len(extract.header) > _MOST_COLUMNS:
                raise ActuarialError(
                    f"{source.name} has more than the {_MOST_COLUMNS:,} columns that a setup takes."
                )
            extract.survey(int(CSV_CELLS * share) // len(extract.header))
    return extract


def watching_reader(setup: Setup) -> Any:
    """The job's reader, which advises in cells and notes the codes that the setup must list."""
    return _reader(setup, lambda column: False, False)


def _is_watched(setup: Setup, column: Column) -> bool:
    heading = heading_of(column)
    uses = {row.what for row in setup.rows_of(heading)}
    is_unheaded = not uses and not column.text
    return has_codes(setup, heading) or is_unheaded or bool(uses & {CONSTANT, IN_FORCE})


def _reader(setup: Setup, also: Callable[[Column], bool], is_lenient: bool) -> Any:
    class SetupReader(setup.job.reader):  # type: ignore[name-defined,misc]
        def __init__(self, columns: Sequence[Column], layout: Layout, cures: Cures) -> None:
            if is_lenient:  # What the file lacks is told with the setup's other faults.
                present = {fold(column.text) for column in columns}
                found = {
                    name: kept
                    for name, parts in layout.columns.items()
                    if (kept := [part for part in parts if fold(part.heading) in present])
                }
                layout = replace(layout, columns=found, codes={}, constants={}, by={})
            super().__init__(columns, layout, SetupCures(setup) if setup.cells else cures)
            self.tallied = {c.place for c in columns if _is_watched(setup, c) or also(c)}
            self.constants.unmet = {(k, c) for k, c in self.constants.unmet if layout.by[k][c]}

        def assumptions(self) -> Iterator[str]:
            return (reworded(setup, text) for text in super().assumptions())

        def notes(self) -> Iterator[str]:
            return (reworded(setup, text) for text in super().notes())

    return SetupReader
