"""Which way a sheet's ages run: down a column, along a row, or nowhere but in the user's word."""

import re
from collections.abc import Sequence
from itertools import takewhile, zip_longest

from xl_actuarial.library.importing.columns.ages import is_consecutive
from xl_actuarial.library.importing.columns.first_age import with_ages
from xl_actuarial.library.importing.columns.series import Series
from xl_actuarial.library.importing.columns.sheet_layout import find_series
from xl_actuarial.library.importing.notation import (
    Kind,
    is_age_heading,
    is_duration_heading,
    kind_of,
)
from xl_actuarial.library.importing.select.headings import select_columns
from xl_actuarial.reading.grids.cells import Cell, Row, cell_text
from xl_actuarial.reading.keyed_tables.keys import is_number

_MOST_TABLES_IN_ROWS = 2_000
_MORE_THAN_A_SELECT_PERIOD = 30
# As programs head a column for each age: q0, qx_40, l(40), X40.
_AGE_IN_A_NAME = re.compile(r"(?:[qpl]x?|x)[_ .(]?(\d{1,3})\)?", re.IGNORECASE)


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
    along = _along(_turned(list(map(_age_row, rows, [*rows[1:], []]))), title)
    if has_every_age:
        longest = max((len(series.entries) for series in along), default=0)
        return along if longest >= _MORE_THAN_A_SELECT_PERIOD and _has_every_age(along) else found
    return along if not found or _has_every_age(along) else found


def _with_ages(rows: Sequence[Row], title: str, first_age: int) -> list[Series]:
    if (down := with_ages(rows, first_age)) is not None:
        found = find_series(down, title)
    else:
        found = _along(with_ages(_turned(rows), first_age) or [], title)
    for series in found:  # The column of ages is ours, and has no letter in the user's sheet.
        series.column -= 1
    return found


def _turned(rows: Sequence[Row]) -> list[list[Cell]]:
    return list(map(list, zip_longest(*rows, fillvalue="")))


def _along(turned: Sequence[Row], title: str) -> list[Series]:
    found = find_series(turned, title)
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
