"""One column of figures by age, with all the words that describe it."""

import re
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.engine.survival.table import CLOSING_AGE
from xl_actuarial.library.importing.notation import Kind, kind_of, may_name_a_table, qualifiers
from xl_actuarial.reading.grids.cells import (
    AmbiguousNumberError,
    Cell,
    cell_text,
    column_letters,
    has_sign,
    is_missing,
    read_numbers,
)
from xl_actuarial.reading.text import quoted

ULTIMATE = 1000  # The duration of a row that is marked as ultimate.


class Entry(NamedTuple):
    row: int  # As a spreadsheet numbers it.
    age: int
    cell: Cell
    and_over: bool = False
    duration: int | None = None  # In a table with a row for each age and duration.


class Figure(NamedTuple):
    row: int
    age: int
    value: float


@dataclass(eq=False)
class Series:
    sheet: str
    column: int
    age_column: int
    headings: tuple[str, ...]  # The nearest first, like the notes.
    keys: tuple[str, ...]  # What stands beside it in each row, such as a sex or a year.
    notes: tuple[str, ...]  # Titles above it.
    age_headings: tuple[str, ...]
    entries: list[Entry]
    attained_offset: int | None = None  # From a column such as "x+2" in the same rows.
    fault: str | None = None
    sex: str | None = None
    year: str | None = None
    is_row: bool = False  # It lies along a row, and `column` is that row.

    @cached_property
    def kind(self) -> Kind | None:
        kind = next(filter(None, map(kind_of, self.headings)), None)
        if kind is Kind.OTHER and all(may_name_a_table(h) for h in self.headings if kind_of(h)):
            with suppress(ActuarialError):
                if all(0 <= figure.value <= 1 for figure in self.figures(holes=True)):
                    return None
        return kind

    @property
    def is_by_duration(self) -> bool:
        return self.entries[0].duration is not None

    @property
    def letter(self) -> str:
        return column_letters(self.column)

    @property
    def title(self) -> str:
        named = [heading for heading in self.headings if kind_of(heading)] or self.headings
        place = f"row {self.column + 1}" if self.is_row else f"column {self.letter}"
        if self.is_row and self.headings:
            return f"{place}, {quoted(', '.join(reversed(self.headings)))}"
        return f"{place}, {quoted(named[0])}" if named else place

    @property
    def has_signs(self) -> bool:
        return any(has_sign(entry.cell) for entry in self.entries)

    @property
    def is_capital_l(self) -> bool:
        """Lx is years lived to a demographer, but only a capitalised lx to others."""
        return any(re.search(r"\bn?L[_( ]*x\b", heading) for heading in self.headings)

    @property
    def qualifiers(self) -> frozenset[str]:
        return frozenset(word for heading in self.headings for word in qualifiers(heading))

    @cached_property
    def sound_figures(self) -> list[Figure]:
        """For a column that is only compared with another: none if it has a fault."""
        with suppress(ActuarialError):
            return self.figures(holes=True, thousands=True)
        return []

    def figures(self, *, holes: bool = False, thousands: bool = False) -> list[Figure]:
        """By age, without the blanks at either end, or without any if `holes` are allowed."""
        if self.fault:
            raise ActuarialError(self.fault)
        entries = sorted(self.entries, key=lambda entry: entry.age)
        given = [i for i, entry in enumerate(entries) if not is_missing(entry.cell)]
        entries = entries[given[0] : given[-1] + 1] if given else []
        _require_every_age(entries)
        if holes:
            entries = [entry for entry in entries if not is_missing(entry.cell)]
        return self.figures_of(entries, thousands)

    def figures_of(self, entries: list[Entry], thousands: bool) -> list[Figure]:
        values = _numbers([entry.cell for entry in entries], thousands)
        for entry, value in zip(entries, values, strict=True):
            if value != value:
                found = quoted(cell_text(entry.cell)) if cell_text(entry.cell) else "a blank"
                raise ActuarialError(
                    f"Row {entry.row} has {found} at age {entry.age} in {self.title}. "
                    "It needs a number."
                )
        return [Figure(e.row, e.age, value) for e, value in zip(entries, values, strict=True)]

    def early_open_age(self) -> int | None:
        """The 85 of a last row "85+", whose rate is no one-year rate."""
        last = max(self.entries, key=lambda entry: entry.age)
        return last.age if last.and_over and last.age < CLOSING_AGE else None


def has_years_lived(columns: list[Series]) -> bool:
    """Beside a column Tx, Lx is the demographer's."""
    return any(re.search(r"T[_(]*x", heading) for series in columns for heading in series.headings)


def _require_every_age(entries: list[Entry]) -> None:
    for before, after in pairwise(entries):
        if after.age == before.age:
            raise ActuarialError(
                f"Age {after.age} is in both row {before.row} and row {after.row}. "
                "Keep one, or give each table a title. In a select table with a row for each "
                'duration, head the columns "duration" and "issue age" or "attained age".'
            )
    for before, after in pairwise(entries):
        if after.age > before.age + 1:
            raise ActuarialError(
                f"Row {after.row} jumps from age {before.age} to age {after.age}. "
                "A table needs a row for every whole age."
            )


def _numbers(cells: list[Cell], thousands: bool) -> list[float]:
    """Where "99.476" is in doubt, a rate has decimals; survivors are thousands if they fall."""
    try:
        numbers = read_numbers(cells)
    except AmbiguousNumberError as doubt:
        mark, other = ".," if "." in doubt.cell else ",."
        numbers = read_numbers(cells, other)
        if not thousands or ((numbers[1:] > 100 * numbers[:-1]) & (numbers[:-1] > 0)).any():
            numbers = read_numbers(cells, mark)
    return list(numbers.tolist())
