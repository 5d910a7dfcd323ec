"""Finds every series on a sheet: side by side or stacked, under headings, titles and keys."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from xl_actuarial.library.importing import notation
from xl_actuarial.library.importing.columns.age_cells import read_age, unknown_ages
from xl_actuarial.library.importing.columns.ages import Grid, age_columns
from xl_actuarial.library.importing.columns.labels import identify, join_continuations
from xl_actuarial.library.importing.columns.series import Entry, Series
from xl_actuarial.library.importing.select.long_form import find_durations
from xl_actuarial.reading.grids.cells import Row, cell_text, is_missing, numbers_the_columns
from xl_actuarial.reading.keyed_tables.keys import is_number
from xl_actuarial.reading.text import number_readings, quoted

_HEADER_DEPTH = 6
_NOTES_KEPT = 30


@dataclass
class _Run:
    """Rows over which the ages do not start again, and the rows of text above them."""

    above: list[int]
    rows: list[int] = field(default_factory=list)


class _Header(NamedTuple):
    headings: dict[int, tuple[str, ...]]
    notes: tuple[str, ...]


def find_series(rows: Sequence[Row], sheet: str = "") -> list[Series]:
    width = max(map(len, rows), default=0)
    grid = [[*row, *[""] * (width - len(row))] for row in rows]
    for index, column in enumerate(zip(*grid, strict=True)):
        for number, age in unknown_ages(column).items():
            grid[number][index] = age
    starts = age_columns(grid)
    for row, below in pairwise(grid[:_NOTES_KEPT] if starts else ()):
        # A select table's or a row of ages' 1, 2, 3 starts to the right of the age column.
        is_numbering = row[starts[0]] != "" and numbers_the_columns(row)
        if is_numbering and read_age(below[starts[0]]) != (2, False):
            row[:] = [""] * width
    found: list[Series] = []
    for age_column, end in zip(starts, [*starts[1:], width], strict=False):
        columns = range(age_column if age_column != starts[0] else 0, end)
        found += _Block(grid, sheet, age_column, columns).series()
    identify(found)
    return join_continuations(found)


def _quantity_place(keys: Iterable[tuple[str, ...]]) -> int | None:
    """In a database's export, one of the keys says which quantity each row holds."""
    kinds = (set(map(notation.kind_of, column)) for column in zip(*keys, strict=True))
    return next((place for place, named in enumerate(kinds) if named & notation.TABLE_KINDS), None)


def _is_remark(first_row: int, ages: dict[int, tuple[int, bool]]) -> bool:
    """Words that start part of the way down a table, as a legend's do, are no table's label."""
    earlier = [age for row, (age, _) in ages.items() if row < first_row]
    return bool(earlier) and ages[first_row][0] > max(earlier)


class _Block:
    """One column of ages, and the columns that go with it."""

    def __init__(self, grid: Grid, sheet: str, age_column: int, columns: range) -> None:
        self.grid, self.sheet, self.age_column, self.columns = grid, sheet, age_column, columns
        self.others = [column for column in columns if column != age_column]

    def series(self) -> Iterator[Series]:
        header: _Header | None = None
        for run in self._runs():
            own = self._header(run)
            if header is None or self._is_header(own):
                header, notes = own, own.notes
            else:  # A line such as "Females" between two tables under one header.
                notes = self._lines(run.above) + header.notes
            yield from self._split(run, header.headings, notes[:_NOTES_KEPT])

    def _runs(self) -> list[_Run]:
        runs: list[_Run] = []
        above: list[int] = []
        last, titled = -1, False
        for index, row in enumerate(self.grid):
            age = read_age(row[self.age_column])
            cells = [row[column] for column in self.others]
            if age and (any(map(is_number, cells)) or self._is_in_sequence(index, age[0])):
                if not runs or (titled and age[0] <= last):
                    runs.append(_Run(above))
                runs[-1].rows.append(index)
                above, last, titled = [], age[0], False
            else:
                above.append(index)
                titled = titled or not (age or all(map(is_missing, [row[self.age_column], *cells])))
        return runs

    def _is_in_sequence(self, row: int, age: int) -> bool:
        """Whether a row without a number is the table's own, and not a numbered footnote."""
        beside = {row + step: age + step for step in (-1, 1) if 0 <= row + step < len(self.grid)}
        ages = {r: read_age(self.grid[r][self.age_column]) for r in beside}
        is_worded = any(len(text.split()) > 2 for text in self._texts(row).values())
        return not is_worded and any(age and age[0] == beside[r] for r, age in ages.items())

    def _lines(self, rows: list[int]) -> tuple[str, ...]:
        lines = (" ".join(filter(None, self._texts(row).values())) for row in reversed(rows))
        return tuple(filter(None, lines))

    def _texts(self, row: int) -> dict[int, str]:
        return {column: cell_text(self.grid[row][column]) for column in self.columns}

    def _header(self, run: _Run) -> _Header:
        headings: dict[int, tuple[str, ...]] = dict.fromkeys(self.columns, ())
        titles, depth = [], 0
        for row in reversed(run.above):
            texts = self._texts(row)
            filled = [column for column, text in texts.items() if text]
            if not filled:
                depth = depth and _HEADER_DEPTH  # What is above a gap is a title.
            elif (depth >= _HEADER_DEPTH and not self._tells_apart(texts, headings)) or (
                len(filled) == 1 and filled[0] <= self.age_column
            ):
                titles.append(row)
            else:
                for column, text in self._spread(texts, headings).items():
                    headings[column] += (text,) if text else ()
                depth += 1
        return _Header(headings, self._lines(titles[::-1]))

    def _tells_apart(self, texts: dict[int, str], below: dict[int, tuple[str, ...]]) -> bool:
        """Whether a row has only years, which differ, over headed columns. No title does."""
        labels = {column: text for column, text in texts.items() if text}
        years = {notation.year_of(text) if is_number(text) else None for text in labels.values()}
        is_placed = all(column > self.age_column and below[column] for column in labels)
        return is_placed and len(years) > 1 and None not in years

    def _spread(self, texts: dict[int, str], below: dict[int, tuple[str, ...]]) -> dict[int, str]:
        """A merged heading, such as "Males", over each headed column of its group."""
        group = [column for column in self.columns if column > self.age_column and below[column]]
        labels = [column for column in group if texts[column]]
        lead = "" if notation.is_age_heading(texts[self.age_column]) else texts[self.age_column]
        spread = dict(texts)
        if labels and labels[0] != group[0] and (len(labels) > 1 or not lead):
            # Centred over their groups, if the groups are equal; else they are left as they are.
            size, uneven = divmod(len(group), len(labels))
            if not uneven and all(group.index(c) // size == i for i, c in enumerate(labels)):
                spread |= {column: texts[labels[i // size]] for i, column in enumerate(group)}
            return spread
        for column in group:
            lead = spread[column] = texts[column] or lead
        return spread

    def _is_header(self, header: _Header) -> bool:
        headed = sum(map(bool, header.headings.values()))
        return headed > 1 or any(notation.kind_of(h) for hs in header.headings.values() for h in hs)

    def _split(
        self, run: _Run, headings: dict[int, tuple[str, ...]], notes: tuple[str, ...]
    ) -> Iterator[Series]:
        grid = self.grid
        ages = {row: read_age(grid[row][self.age_column]) or (0, False) for row in run.rows}
        taken, durations = find_durations(grid, ages, headings, self.age_column)
        keys, values, offset = self._sort_columns(ages, headings, taken)
        groups: dict[tuple[str, ...], list[int]] = defaultdict(list)
        key = ("",) * len(keys)
        for row in run.rows:  # A blank key repeats the one above, as in a pivot table.
            key = tuple(cell_text(grid[row][c]) or old for c, old in zip(keys, key, strict=True))
            groups[key].append(row)
        quantity = _quantity_place(groups)
        if quantity is not None:
            is_value = partial(notation.is_heading_of, "value")
            values = [c for c in values if any(map(is_value, headings[c]))] or values
        for column in values:
            fault = self._stray(run, column)
            for key, rows in groups.items():
                own, labels = headings[column], list(key)
                if quantity is not None:
                    own = (labels.pop(quantity), *own)
                entries = [
                    Entry(r + 1, ages[r][0], grid[r][column], ages[r][1], durations.get(r))
                    for r in rows
                ]
                if not all(is_missing(entry.cell) for entry in entries):
                    place = (self.sheet, column, self.age_column)
                    wording = (own, tuple(labels), notes, headings[self.age_column])
                    yield Series(*place, *wording, entries, offset, fault)

    def _sort_columns(
        self,
        ages: dict[int, tuple[int, bool]],
        headings: dict[int, tuple[str, ...]],
        taken: set[int],
    ) -> tuple[list[int], list[int], int | None]:
        """The columns of keys, those of values, and the offset of any column of attained ages."""
        keys: list[int] = []
        values: list[int] = []
        offset = None
        stacked = len({age for age, _ in ages.values()}) < len(ages)
        for column in (column for column in self.others if column not in taken):
            cells = {row: cell for row in ages if not is_missing(cell := self.grid[row][column])}
            heading = headings[column][0] if headings[column] else ""
            kinds = len(set(cells.values()))
            is_numeric = any(map(is_number, cells.values()))
            is_leading = column < self.age_column or not (values or is_numeric)
            is_named = any(notation.is_heading_of(key, heading) for key in ("sex", "year"))
            if is_named or (is_leading and not (is_numeric and notation.kind_of(heading))):
                if cells and not is_numeric and _is_remark(min(cells), ages):
                    continue
                if kinds == 1 or (stacked and 0 < kinds <= len(ages) / 2):
                    keys.append(column)
                    continue
                if is_named or not heading:
                    continue
            if notation.is_attained_age_heading(heading):
                later = [(read_age(cell), ages[row][0]) for row, cell in cells.items()]
                steps = {attained[0] - age if attained else None for attained, age in later}
                if len(steps) == 1 and None not in steps:
                    offset = steps.pop()
                    continue
            if is_numeric or (cells and notation.kind_of(heading)):
                values.append(column)
        return keys, values, offset

    def _only_fills(self, row: int, column: int) -> bool:
        """Whether it has a 0 and no age, as a formula leaves that was copied too far down."""
        age, value = (cell_text(self.grid[row][c]) for c in (self.age_column, column))
        return not age and set(number_readings(value).values()) == {0}

    def _stray(self, run: _Run, column: int) -> str | None:
        """A first or last row whose age is mistyped must not pass for a title or a footnote."""
        after = run.rows[-1] + 1
        while after < len(self.grid) and self._only_fills(after, column):
            after += 1
        for row, is_last in ((run.rows[0] - 1, False), (after, True)):
            if not 0 <= row < len(self.grid) or not is_number(self.grid[row][column]):
                continue
            age, value = (cell_text(self.grid[row][c]) for c in (self.age_column, column))
            # Above the first row, a calendar year or a policy year is a heading.
            is_headed = any(
                notation.is_age_heading(cell_text(self.grid[above][self.age_column]))
                for above in run.above[-3:-1]
            )
            is_heading = value.isdigit() and (len(value) < 3 or notation.year_of(value))
            is_rate = not age if is_last else not is_heading and (is_headed or not age)
            if is_rate or re.match(r"-?\d", age):
                found = quoted(age) if age else "a blank"
                return f"Row {row + 1} has {found} where a single whole age should be."
        return None
