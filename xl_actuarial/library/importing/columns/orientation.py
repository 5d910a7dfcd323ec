"""Which way a sheet's ages run: down a column, along a row, or nowhere but in the user's word."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise, takewhile

from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.engine.survival.laws import OLDEST_AGE
from xl_actuarial.library.importing.columns.ages import Grid, is_consecutive
from xl_actuarial.library.importing.columns.series import Series
from xl_actuarial.library.importing.columns.sheet_layout import find_series
from xl_actuarial.library.importing.notation import (
    Kind,
    is_age_heading,
    is_duration_heading,
    kind_of,
    year_of,
)
from xl_actuarial.library.importing.select.headings import select_columns
from xl_actuarial.reading.grids.cells import Cell, Row, cell_text, is_missing, turned
from xl_actuarial.reading.keyed_tables.keys import is_number
from xl_actuarial.reading.text import fold, quoted

_MOST_TABLES_IN_ROWS = 2_000
_MORE_THAN_A_SELECT_PERIOD = 30
# As programs head a column for each age: q0, qx_40, l(40), X40.
_AGE_IN_A_NAME = re.compile(r"(?:[qpl]x?|x)[_ .(]?(\d{1,3})\)?", re.IGNORECASE)
_SPOILT_FIGURE = re.compile(r"#[A-Z]|[\dO][.,][\dO]")
_SUMS = {"total", "sum", "jumlah", "average", "mean", "ratarata"}


def sheet_series(rows: Sequence[Row], title: str, first_age: int | None) -> list[Series]:
    found = _either_way(rows, title)
    if first_age is None or any(map(_has_own_ages, found)):
        return found
    return _with_ages(rows, title, first_age)


def _either_way(rows: Sequence[Row], title: str) -> list[Series]:
    found = find_series(rows, title)
    width = max(map(len, rows), default=0)
    if width < len(rows) and not (width >= 10 and len(rows) <= _MOST_TABLES_IN_ROWS):
        return found
    has_every_age = _has_every_age(found)
    if has_every_age and (width < _MORE_THAN_A_SELECT_PERIOD or not _may_number_rows(found)):
        return found
    if width < len(rows) and any(map(_is_headed, found)):
        return found
    along = _along(turned(list(map(_age_row, rows, [*rows[1:], []]))), title)
    if has_every_age:
        longest = max((len(series.entries) for series in along), default=0)
        return along if longest >= _MORE_THAN_A_SELECT_PERIOD and _has_every_age(along) else found
    return along if not found or _has_every_age(along) else found


def _with_ages(rows: Sequence[Row], title: str, first_age: int) -> list[Series]:
    if (down := _beside_ages(rows, first_age)) is not None:
        found = find_series(down, title)
    else:
        found = _along(_beside_ages(turned(rows), first_age) or [], title)
    for series in found:  # The column of ages is ours, and has no letter in the user's sheet.
        series.column -= 1
    return found


def _along(columns: Sequence[Row], title: str) -> list[Series]:
    found = find_series(columns, title)
    for series in found:
        series.is_row = True
    return found


def _age_row(row: Row, below: Row) -> Row:
    """With plain ages, and without a "Year" or an "id" that heads its own column, and not them."""
    labels = list(takewhile(lambda cell: not is_number(cell), row))
    if len(row) > len(labels) + 4:
        own = [i for i, cell in enumerate(below[: len(labels)]) if is_number(cell)]
        row = ["" if i in own and _counts(cell) else cell for i, cell in enumerate(row)]
    named = [_AGE_IN_A_NAME.fullmatch(cell_text(cell)) for cell in row]
    if sum(map(bool, named)) < 5:
        return row
    return [match[1] if match else cell for match, cell in zip(named, row, strict=True)]


def _counts(label: Cell) -> bool:
    text = cell_text(label)
    return is_duration_heading(text) or kind_of(text) is Kind.OTHER


def _has_every_age(found: list[Series]) -> bool:
    return any(is_consecutive(entry.age for entry in series.entries) for series in found)


def _is_headed(series: Series) -> bool:
    return any(map(is_age_heading, series.age_headings))


def _has_own_ages(series: Series) -> bool:
    """A column without that heading which counts from 0 or 1 may only number the rows."""
    ages = [entry.age for entry in series.entries]
    return _is_headed(series) or (1 < ages[0] < ages[-1] and is_consecutive(set(ages)))


def _may_number_rows(found: list[Series]) -> bool:
    return not any(map(_is_headed, found)) and not select_columns(found)


def _beside_ages(rows: Sequence[Row], first_age: int) -> Grid | None:
    """The sheet with ages to its left, or None unless its figures run down the columns.

    Nothing checks these ages, so no row may be passed over.
    """
    width = max(map(len, rows), default=0)
    grid = [[*row, *[""] * (width - len(row))] for row in rows]
    body = _body(grid)
    figures = [c for c in range(width) if any(is_number(grid[row][c]) for row in body)]
    if len(body) < 2 or (len(figures) > len(body) and _runs_along(grid[body[0]], grid[body[1]])):
        return None
    labels = [c for c in range(width) if c not in figures and cell_text(grid[body[0]][c])]
    _refuse_age_groups(grid, body, labels)
    # Labels such as a sex part tables that are stacked; one that differs in each row is a remark.
    labels = [c for c in labels if len({grid[row][c] for row in body}) <= len(body) / 2]
    ages: dict[int, float | str] = {}
    counts: Counter[tuple[str, ...]] = Counter()
    key = ("",) * len(labels)
    for row in body:
        key = tuple(cell_text(grid[row][c]) or old for c, old in zip(labels, key, strict=True))
        ages[row] = float(first_age + counts[key])
        counts[key] += 1
    if first_age + max(counts.values()) - 1 > OLDEST_AGE:
        raise ActuarialError(f"From age {first_age}, its rows would run past age {OLDEST_AGE}.")
    for column in figures:
        if _counts_rows([grid[row][column] for row in body]):
            for cells in grid:
                cells[column] = ""
    for row in range(body[-1] + 1, len(grid)):  # A sum is no row of the table.
        grid[row] = [""] * width if any(map(is_number, grid[row])) else grid[row]
    if header := [row for row in range(body[0]) if any(map(cell_text, grid[row]))]:
        ages[header[-1]] = "age"
    return [[ages.get(index, ""), *row] for index, row in enumerate(grid)]


def _body(grid: Grid) -> list[int]:
    """The rows that stand for an age each, be they spoilt or blank."""
    rows = [index for index, row in enumerate(grid) if any(map(is_number, row))]
    while len(rows) > 1 and _is_header(grid[rows[0]], grid[rows[1]]):
        del rows[0]
    while rows and any(fold(cell_text(cell)).rstrip(":") in _SUMS for cell in grid[rows[-1]]):
        del rows[-1]
    if not rows:
        return []
    first, last = rows[0], rows[-1]
    while first and _lacks_figures(grid[first - 1]):
        first -= 1
    if first < rows[0] and not any(re.search(r"[\w#.]", cell_text(cell)) for cell in grid[first]):
        raise ActuarialError(
            f"Row {first + 1} has only dashes, which may be units or a missing rate. Delete it, "
            "and give the age of the first row that is left."
        )
    span = range(first, last + 1)
    filled = [row for row in span if any(map(cell_text, grid[row]))]
    return filled if len(filled) > 2 and filled == list(span[::2]) else list(span)


def _is_header(row: Row, below: Row) -> bool:
    """Whether its numbers are calendar years, policy years or a title's, and no rates."""
    numbers = [cell_text(cell) for cell in row if is_number(cell)]
    lower = [cell_text(cell) for cell in below if is_number(cell)]
    if all(year_of(text) == text for text in numbers):
        # An lx column may start at 2000, but then falls slowly.
        return not (lower[0].isdecimal() and 0.5 < int(lower[0]) / int(numbers[0]) <= 1)
    has_words = any(
        is_number(under) and not (is_number(cell) or _lacks_figures([cell]) or is_missing(cell))
        for cell, under in zip(row, below, strict=True)
    )
    is_whole = all(text.isdecimal() for text in numbers)
    return is_whole and (has_words or (len(numbers) > 1 and _counts_rows(numbers)))


def _lacks_figures(row: Row) -> bool:
    """Whether it has a dash, an error or a slip where a figure should be."""
    texts = [text for text in map(cell_text, row) if text]
    return bool(texts) and all(is_missing(text) or _SPOILT_FIGURE.match(text) for text in texts)


def _runs_along(row: Row, below: Row) -> bool:
    """Whether each row is a table: it then has a name of its own, or is too long for a record."""
    is_named = not is_number(row[0]) and cell_text(row[0]) != cell_text(below[0])
    return is_named or sum(map(is_number, row)) >= 50


def _counts_rows(cells: Sequence[object]) -> bool:
    texts = list(map(cell_text, cells))
    if not all(text.isdecimal() and len(text) < 6 for text in texts) or int(texts[0]) > 1:
        return False
    return all(int(after) == int(before) + 1 for before, after in pairwise(texts))


def _refuse_age_groups(grid: Grid, body: list[int], labels: list[int]) -> None:
    for row in body:
        for text in (cell_text(grid[row][column]) for column in labels):
            if re.fullmatch(r"\d{1,3} ?[-–~] ?\d{1,3}\D*", text):
                raise ActuarialError(
                    f"Row {row + 1} has {quoted(text)}. A table needs a row for every whole age."
                )
