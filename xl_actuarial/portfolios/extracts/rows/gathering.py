"""Turns rows into coded columns. This is most of the work of reading, so workers can do it."""

from collections import defaultdict, deque
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import compress, count, islice
from operator import itemgetter
from typing import Any

import numpy as np

from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.engine.numbers import Indices
from xl_actuarial.functions import Coded
from xl_actuarial.portfolios.extracts.rows.total_rows import CLOSING_ROWS, TotalRows
from xl_actuarial.reading.grids.cells import Cell
from xl_actuarial.reading.grids.records import Parse, is_blank, overflow_reason
from xl_actuarial.reading.progress import report

BATCH_ROWS = 500

Rows = list[list[Cell]]
Keep = Callable[[Rows], Sequence[Any]]
_MOST_AMOUNTS = 2000


class Coder:
    """Numbers a column's different cells, so that each is read only once.

    Amounts of money may all differ, and then looking each one up costs more than reading it.
    """

    def __init__(self, is_money: bool) -> None:
        self._is_money = is_money
        self._known: dict[Cell, int] = defaultdict(count().__next__)
        self._codes: list[Indices] = []
        self._uncoded: list[Cell] = []

    def add(self, cells: Sequence[Cell]) -> None:
        if self._is_money and len(self._known) > _MOST_AMOUNTS:
            self._uncoded += cells
            return
        codes = itemgetter(*cells)(self._known)
        self._codes.append(np.fromiter(codes if len(cells) > 1 else [codes], np.intp, len(cells)))

    def column(self) -> Coded:
        uncoded = len(self._known) + np.arange(len(self._uncoded))
        return Coded(np.concatenate([*self._codes, uncoded]), [*self._known, *self._uncoded])


@dataclass
class Gathered:
    """Rows that follow each other in a file: a section of it, or a whole chunk."""

    length: int = 0  # With the blank rows, which nothing else here counts.
    row_numbers: list[int] = field(default_factory=list)  # From 0, in a section.
    kept: list[Any] = field(default_factory=list)
    set_aside: dict[int, str] = field(default_factory=dict)  # A total has no reason.
    last: deque[list[Cell]] = field(default_factory=lambda: deque(maxlen=CLOSING_ROWS))
    columns: dict[int, Coded] = field(default_factory=dict)


@dataclass(frozen=True)
class Gatherer:
    places: Mapping[int, bool]  # The columns to code, and whether each holds money.
    width: int  # Of the header.
    own: int  # The same, less the results of an earlier run.
    keep: Keep
    totals: TotalRows

    def of_rows(self, rows: Iterator[list[Cell]], tell: Callable[[int], object] = int) -> Gathered:
        """Each batch is coded and made ready to write while it is in the cache.

        `tell` is given the number of rows so far.
        """
        section, coders = Gathered(), self._coders()
        while batch := list(islice(rows, BATCH_ROWS)):
            if any(filled := are_filled(batch)):
                columns = self._add(list(compress(batch, filled)), section)
                section.row_numbers += compress(count(section.length), filled)
                for place, coder in coders.items():
                    coder.add(columns[place])
            section.length += len(batch)
            tell(section.length)
        if section.row_numbers:
            section.columns = {place: _narrow(coder.column()) for place, coder in coders.items()}
        return section

    def of_text(self, parse: Parse, text: str) -> Gathered | None:
        """None if it is not whole rows: it may end within a quoted cell."""
        lines = max(text.count("\n"), 1)
        try:
            return self.of_rows(parse(text), lambda rows: report(min(rows / lines, 1)))
        except ActuarialError:
            return None

    def joined(self, sections: list[Gathered], first_row: int) -> Gathered:
        """The sections leave their list, so that they are not held twice."""
        whole = Gathered()
        for section in sections:
            start, first = len(whole.row_numbers), first_row + whole.length
            whole.set_aside |= {start + index: why for index, why in section.set_aside.items()}
            whole.row_numbers += [first + number for number in section.row_numbers]
            whole.length += section.length
            whole.kept += section.kept
            whole.last += section.last
        for place, coder in self._coders().items():
            codes, offset = [], 0
            for own, choices in (s.columns.pop(place) for s in sections if s.row_numbers):
                coder.add(choices)
                codes.append(own.astype(np.intp) + offset)
                offset += len(choices)
            recoded, choices = coder.column()
            whole.columns[place] = Coded(recoded[np.concatenate(codes)], choices)
        sections.clear()
        return whole

    def _coders(self) -> dict[int, Coder]:
        return {place: Coder(is_money) for place, is_money in self.places.items()}

    def _add(self, rows: Rows, section: Gathered) -> list[tuple[Cell, ...]]:
        start, own, misfits = len(section.row_numbers), self.own, []
        if set(map(len, rows)) != {own}:
            for index, row in enumerate(rows):
                if len(row) > self.width and not is_blank(row[self.width :]):
                    section.set_aside[start + index] = overflow_reason(row, self.width)
                    misfits.append(index)
                rows[index] = row[:own] + [""] * (own - len(row))
        section.last += map(list, rows[-CLOSING_ROWS:])
        section.kept += self.keep(rows)
        for index in misfits:  # Their cells are out of place, and must prove no convention.
            rows[index] = [""] * own
        columns = list(zip(*rows, strict=True))
        section.set_aside |= {start + index: "" for index in self.totals.among(rows, columns)}
        return columns


def are_filled(rows: Rows) -> list[bool]:
    if all(rows) and all(map(str.strip, map(str, map(itemgetter(0), rows)))):
        return [True] * len(rows)
    return [not is_blank(row) for row in rows]


def _narrow(column: Coded) -> Coded:
    """Small codes are quicker to send."""
    return column._replace(codes=column.codes.astype(np.min_scalar_type(len(column.choices))))
