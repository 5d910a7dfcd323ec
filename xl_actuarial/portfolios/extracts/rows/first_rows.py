"""Makes a file's reader from its first rows, and reads on only to spare a run that would stop."""

from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

from xl_actuarial.portfolios.extracts.cells import is_empty
from xl_actuarial.portfolios.extracts.fields import Column, sample_columns
from xl_actuarial.portfolios.extracts.reader import Reader
from xl_actuarial.portfolios.extracts.rows.total_rows import TotalRows
from xl_actuarial.reading.grids.cells import Cell

AnyReader = TypeVar("AnyReader", bound=Reader)
# Given some columns' places, the cells in them of each row that follows the first rows.
LaterCells = Callable[[Sequence[int]], Iterable[Sequence[Cell]]]


def judged_reader(
    build: Callable[[Sequence[Column]], AnyReader],
    header: Sequence[str],
    rows: Sequence[Sequence[Cell]],
    later: LaterCells | None,
) -> AnyReader:
    """`later` is None if `rows` are all that there are."""
    reader = build(sample_columns(header, rows, later is None))
    totals = TotalRows(reader)
    signed = totals.closing_rows(rows) if later is None else 0
    own = [row for row in rows[: len(rows) - signed] if not totals.is_total(row)]
    if 0 < len(own) < len(rows):
        reader = build(sample_columns(header, own, later is None))
    if later is None or not (stopping := _stopping(reader)):
        return reader
    columns = [
        c._replace(is_whole=True, is_blank=not c.cells) if c.place in stopping else c
        for c in reader.columns
    ]
    hopeful = build(columns)
    is_cleared = not _stopping(hopeful) and _nothing_new([columns[p] for p in stopping], later)
    return hopeful if is_cleared else reader


def _stopping(reader: Reader) -> set[int]:
    return {question.column.place for question in reader.matching.questions if question.stops}


def _nothing_new(columns: Sequence[Column], later: LaterCells) -> bool:
    seen = [set(map(str, column.cells)) for column in columns]
    return all(
        str(cell) in known or is_empty(cell)
        for row in later([column.place for column in columns])
        for cell, known in zip(row, seen, strict=True)
    )
