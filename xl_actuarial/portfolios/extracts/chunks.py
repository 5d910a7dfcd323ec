"""Reads a file a chunk at a time, so that its length does not set the memory used."""

from collections import deque
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, ExitStack, contextmanager
from functools import partial
from itertools import chain, islice, repeat
from pathlib import Path
from typing import Any, Generic, NamedTuple

import numpy as np

from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.portfolios.extracts.advice import Cures
from xl_actuarial.portfolios.extracts.cells import code_key, figure_in, is_empty
from xl_actuarial.portfolios.extracts.columns.titles import questions_on_groups, remarks_on_titles
from xl_actuarial.portfolios.extracts.fields import SAMPLE_ROWS
from xl_actuarial.portfolios.extracts.layout import Layout, Options
from xl_actuarial.portfolios.extracts.output.writers import Dialect, result_headings
from xl_actuarial.portfolios.extracts.rows.control_sums import ControlSums
from xl_actuarial.portfolios.extracts.rows.first_rows import AnyReader, judged_reader
from xl_actuarial.portfolios.extracts.rows.gathering import (
    BATCH_ROWS,
    Gathered,
    Gatherer,
    Keep,
    are_filled,
)
from xl_actuarial.portfolios.extracts.rows.total_rows import CLOSING_ROWS, TotalRows
from xl_actuarial.portfolios.extracts.values.chunk import Chunk
from xl_actuarial.portfolios.extracts.values.faults import Faults
from xl_actuarial.portfolios.workers.tasks import Tasks
from xl_actuarial.reading.grids.cells import Cell, cell_text, numbers_the_columns
from xl_actuarial.reading.grids.records import Records, is_blank, open_records
from xl_actuarial.reading.headings.heading import read_heading
from xl_actuarial.reading.progress import report, stage
from xl_actuarial.reading.text import fold

CHUNK_CELLS = 3_000_000
_NARROWEST = 12  # However few its cells, a row costs as much as this many.
_SECTIONS = 16  # In a chunk, roughly.
_CELL_LETTERS = 5  # Roughly, with its delimiter.
_SECTIONS_AHEAD = 8
ERRORS_KEPT = 50
MOST_CODES = 1000
# Roughly the shares of a run's time that it takes to open a workbook, and to read a chunk.
_OPENING, _READING = 0.4, 0.35

# Its rows, the share of the progress that it reaches, and whether it ends the file.
Section = tuple[Gathered, float, bool]
Opener = Callable[[], AbstractContextManager[Records]]


class Piece(NamedTuple):
    chunk: Chunk
    row_numbers: list[int]
    kept: list[Any]  # What `keep` made of the rows.


class Extract(Generic[AnyReader]):
    """An open file, whose columns are matched. It counts its rows as `pieces` gives them."""

    def __init__(
        self, name: str, kind: type[AnyReader], opened: Opener, records: Records, layout: Layout
    ) -> None:
        self.name, self.records, self._opened = name, records, opened
        own, self.added = result_headings(records.header, kind.form.results)
        self.header = records.header[:own]
        top = list(islice(records.rows, SAMPLE_ROWS))
        is_whole = len(top) < SAMPLE_ROWS
        if top and _holds_units(top[0]):
            units = map(cell_text, chain(top[0], repeat("")))
            self.header = [f"{h} {u}" if u else h for h, u in zip(self.header, units, strict=False)]
            top[0] = []
        if top and numbers_the_columns(top[0]):
            top[0] = []
        self._top = top
        samples = [row for row in top if not is_blank(row) and is_blank(row[len(records.header) :])]
        self.reader = judged_reader(
            lambda columns: kind(columns, layout, Cures(flags=True)),
            self.header,
            samples,
            None if is_whole else self._later_cells,
        )
        for question in questions_on_groups(records.groups, self.reader.matching):
            self.reader.matching.ask(question)
        remarks = remarks_on_titles(records.titles, self.reader.matching)
        self.reader.remarks |= dict.fromkeys(remarks)
        self.is_empty = is_whole and all(map(is_blank, top))
        self._totals = TotalRows(self.reader)
        self.count = self.failed = 0
        self.errors: list[tuple[int, str]] = []  # The first, by row number.
        self.total_rows: list[int] = []
        self.closing_rows: list[int] = []  # Signatures and the like, under the last total.
        # The different cells of the reader's `tallied` columns, by key, up to just over MOST_CODES.
        self.seen: dict[int, dict[str, Cell]] = {place: {} for place in self.reader.tallied}
        start = 0 if records.delimiter else _OPENING
        self.span = (start, start)  # The part of the progress that is left for the present piece.
        self._share: Callable[[], float] = lambda: start + (1 - start) * records.share_read()

    @property
    def dialect(self) -> Dialect:
        """That of a CSV in answer to this file, by the rows read so far."""
        mark = self.records.delimiter
        decimal = self.reader.conventions.decimal or ("," if mark == ";" else ".")
        # Excel reads UTF-8 rightly only after a byte-order mark; a plain file stays plain.
        return Dialect(mark or ",", decimal if mark else ".", self.records.encoding != "utf-8")

    def no_rows(self) -> ActuarialError:
        return ActuarialError(f"{self.name} has a header, but no {self.reader.form.rows}.")

    def has_more_rows_than(self, room: int) -> bool:
        if self.records.most_rows <= room:
            return False
        with stage(0, 0), self._opened() as again:
            while batch := list(islice(again.rows, BATCH_ROWS)):
                if (room := room - sum(are_filled(batch))) < 0:
                    return True
        return False

    def survey(self, rows: int) -> None:
        """Only fills `seen`, from about so many rows. Nothing can be read after it."""
        gatherer = self._gatherer(lambda rows: (), {})
        first = islice(chain(self._top, self.records.rows), max(rows, SAMPLE_ROWS))
        for gathered, closing in self._chunks(gatherer, self._of_rows(gatherer, first)):
            self._tally(gathered, closing)

    def pieces(self, keep: Keep = list) -> Iterator[Piece]:
        """Of the rows that are not blank. Faults that the caller adds to a piece are counted."""
        for piece, skipped in self._read(keep, Tasks(None)):
            yield piece
            self._count(piece, skipped)
            del piece  # Or two chunks would be held at once.

    def read_ahead(
        self, keep: Keep, tasks: Tasks, start: Callable[[Piece], Callable[[], None]]
    ) -> None:
        """As `pieces`, but workers can `start` on each piece while the next one is read.

        `start` gives the function that finishes the piece. Those are called in the file's order.
        """
        waiting: deque[tuple[Callable[[], None], Piece, list[int]]] = deque()

        def finish_oldest(*span: float) -> None:
            finish, piece, skipped = waiting.popleft()
            with stage(*span):
                finish()
            self._count(piece, skipped)

        for piece, skipped in self._read(keep, tasks):
            waiting.append((start(piece), piece, skipped))
            if len(waiting) > 1:
                finish_oldest(self.span[0], sum(self.span) / 2)
        if waiting:
            finish_oldest(sum(self.span) / 2 if self.count else self.span[0], self.span[1])

    def _read(self, keep: Keep, tasks: Tasks) -> Iterator[tuple[Piece, list[int]]]:
        """Each piece, and the places in it of totals and signatures."""
        self.reader.require_answers()
        sums = ControlSums(self.reader)
        gatherer = self._gatherer(keep, self.reader.places)
        for gathered, closing in self._chunks(gatherer, self._sections(gatherer, tasks)):
            self._tally(gathered, closing)
            faults = Faults(len(gathered.row_numbers))
            faults.add(gathered.set_aside.items())  # A total has no reason.
            faults.add((index, "") for index in closing)
            chunk = self.reader.read(gathered.columns, faults)
            gathered.columns.clear()
            totals = sorted(index for index, reason in gathered.set_aside.items() if not reason)
            self.total_rows += [gathered.row_numbers[index] for index in totals]
            self.closing_rows += [gathered.row_numbers[index] for index in closing]
            sums.add(chunk, totals)
            yield Piece(chunk, gathered.row_numbers, gathered.kept), [*totals, *closing]
            del gathered, faults, chunk  # Or they would be held while the next is read.
        self.reader.remarks |= dict.fromkeys(sums.mismatches(self.total_rows))

    def _count(self, piece: Piece, skipped: list[int]) -> None:
        faults = piece.chunk.faults
        bad = np.setdiff1d(np.flatnonzero(faults.bad), skipped, assume_unique=True)
        self.count += len(faults.bad) - len(skipped)
        self.failed += len(bad)
        first = bad[: ERRORS_KEPT - len(self.errors)]
        self.errors += [(piece.row_numbers[i], faults.reasons[i]) for i in first]

    def _later_cells(self, places: Sequence[int]) -> Iterator[list[Cell]]:
        with ExitStack() as stack:
            with stage(0, 0):
                again = stack.enter_context(self._opened())
            for row in islice(again.rows, SAMPLE_ROWS, None):
                yield [row[place] if place < len(row) else "" for place in places]

    def _tally(self, gathered: Gathered, closing: list[int]) -> None:
        for place, seen in self.seen.items():
            if len(seen) <= MOST_CODES:
                codes, cells = gathered.columns[place]
                codes = np.delete(codes, [*gathered.set_aside, *closing])
                for code in np.flatnonzero(np.bincount(codes))[: 2 * MOST_CODES].tolist():
                    seen.setdefault("" if is_empty(cell := cells[code]) else code_key(cell), cell)

    def _gatherer(self, keep: Keep, places: Mapping[int, bool]) -> Gatherer:
        places = dict.fromkeys(self.seen, False) | dict(places)
        return Gatherer(places, len(self.records.header), len(self.header), keep, self._totals)

    def _chunks(
        self, gatherer: Gatherer, sections: Iterator[Section]
    ) -> Iterator[tuple[Gathered, list[int]]]:
        """Each with the places of its signatures, which only the last can have."""
        first, rows, share, held = self.records.header_row + 1, 0, 0.0, list[Gathered]()
        for section, share_after, is_last in sections:
            size = len(section.row_numbers)
            is_tail = is_last and size < CLOSING_ROWS  # Signatures stay with their total.
            if size and rows >= self._chunk_rows and not is_tail:
                self.span, length = (self._read_so_far(share), share), sum(s.length for s in held)
                yield gatherer.joined(held, first), []
                first, rows = first + length, 0
            held.append(section)
            rows, share = rows + size, share_after
            report(self._read_so_far(share))
        if rows:
            whole = gatherer.joined(held, first)
            under = range(rows - self._totals.closing_rows(list(whole.last)), rows)
            self.span = (self._read_so_far(share), share)
            yield whole, [index for index in under if index not in whole.set_aside]

    @property
    def _chunk_rows(self) -> float:
        return CHUNK_CELLS / max(len(self.records.header), _NARROWEST)

    def _of_rows(self, gatherer: Gatherer, rows: Iterator[list[Cell]]) -> Iterator[Section]:
        size = max(int(self._chunk_rows) // _SECTIONS, 2)

        def tell(_: int) -> None:
            report(self._read_so_far(self._share()))

        while (section := gatherer.of_rows(islice(rows, size), tell)).length:
            yield section, self._share(), section.length < size

    def _sections(self, gatherer: Gatherer, tasks: Tasks) -> Iterator[Section]:
        """The text of a CSV is cut at the ends of lines, and workers make rows of it."""
        text, parse, taken = self.records.text, self.records.parse, len(self._top)
        if not (text and parse) or taken < SAMPLE_ROWS:
            yield from self._of_rows(gatherer, chain(self._top, self.records.rows))
            return
        yield gatherer.of_rows(iter(self._top)), self.span[1], False
        size = CHUNK_CELLS * _CELL_LETTERS // _SECTIONS
        started = (
            (tasks.start(gatherer.of_text, parse, own), self._share(), len(own) < size)
            for own in _at_least(size, text)
        )
        ahead, share = deque(islice(started, _SECTIONS_AHEAD)), 0.0
        while ahead:
            before, (result, share, is_last) = share, ahead.popleft()
            ahead += islice(started, 1)
            with stage(self._read_so_far(before), self._read_so_far(share)):
                section = result()
            if section is None:  # Only reading from the top can tell what is wrong.
                ahead.clear()
                with self._opened() as again:
                    self._share = again.share_read
                    yield from self._of_rows(gatherer, islice(again.rows, taken, None))
                return
            taken += section.length
            yield section, share, is_last

    def _read_so_far(self, share: float) -> float:
        return self.span[1] + _READING * (share - self.span[1])


@contextmanager
def open_extract(
    source: Path, kind: type[AnyReader], options: Options
) -> Iterator[Extract[AnyReader]]:
    layout = options.as_layout(kind.form)
    assigned = {fold(part.heading) for parts in layout.columns.values() for part in parts}

    def opener(knows: Callable[[str], object]) -> Opener:
        def is_heading(text: str) -> bool:
            return bool(knows(text[:100])) or fold(text[:200]) in assigned

        return partial(
            open_records,
            source,
            sheet=layout.sheet,
            encoding=layout.encoding,
            is_heading=is_heading,
        )

    with ExitStack() as stack:
        with stage(0, _OPENING):
            try:
                records = stack.enter_context((opened := opener(kind.form.is_heading))())
            except ActuarialError:  # Of several sheets, only one may have the fixed spellings.
                records = stack.enter_context((opened := opener(kind.form.spelled))())
        yield Extract(source.name, kind, opened, records, layout)


def _holds_units(row: list[Cell]) -> bool:
    """Such as "months" and "Rp juta", under their headings."""
    texts = [cell_text(cell) for cell in row if not is_empty(cell)]
    said = [read_heading(text, slips=False) for text in texts if not figure_in(text)]
    is_plain = len(said) == len(texts) and all(h.is_just("") and not h.whose for h in said)
    return is_plain and any(heading.unit for heading in said)


def _at_least(size: int, blocks: Iterator[str]) -> Iterator[str]:
    """An odd number of quotation marks means that a cell goes on, unless one is stray."""
    held, length, quotes = [], 0, 0
    for block in blocks:
        held.append(block)
        length, quotes = length + len(block), quotes + block.count('"')
        if length >= size * (1 + quotes % 2):
            yield "".join(held)
            held, length, quotes = [], 0, 0
    yield "".join(held)
