"""The series in a sheet by groups of ages, such as the WHO's or the UN's, and what each holds."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby, pairwise
from statistics import median

from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.library.age_groups import dated_group, has_groups, quantity_of, read_group
from xl_actuarial.library.importing.choosing.choices import Choices
from xl_actuarial.library.importing.columns.orientation import sheet_series
from xl_actuarial.library.importing.columns.series import Series
from xl_actuarial.library.importing.notation import Kind, is_age_heading
from xl_actuarial.reading.grids.cells import (
    Cell,
    Row,
    cell_text,
    turned,
)
from xl_actuarial.reading.keyed_tables.keys import figure_of

_WHO_CODES = {
    f"LIFE_00000000{29 + n}": s
    for n, s in enumerate(["nMx", "nqx", "lx", "ndx", "nLx", "Tx", "ex"])
}
for _code, _sex in {"MLE": "Male", "FMLE": "Female", "BTSX": "Both sexes"}.items():
    _WHO_CODES |= {_code: _sex, f"SEX_{_code}": _sex}
_SERIAL_NUMBER = re.compile(
    r"\w*ID|(\w+[ _])?(?i:id)|(?i:sort.?order|mid.?period|sdmx.?code)"
)  # Some look like years.
_UNROUNDED = re.compile(r"(Fact)?(Value)?Numeric(Value)?")  # The WHO's "Value" is rounded.


def grouped_series(rows: Sequence[Row], title: str, choices: Choices) -> list[Series]:
    is_across = any(map(has_groups, rows[:30])) and not any(map(has_groups, turned(rows)))
    found = sheet_series(_plain(turned(rows) if is_across else rows), title, choices.first_age)
    return [replace(series, is_row=True) for series in found] if is_across else found


def _plain(rows: Sequence[Row]) -> list[list[Cell]]:
    """As the reader of single ages takes it: with first ages for groups, and words for codes."""
    columns = turned(rows)
    tops = [[cell_text(cell) for cell in column[:30]] for column in columns]
    are_ages = [
        has_groups(c) or (any(map(is_age_heading, t)) and any(map(read_group, c)))
        for c, t in zip(columns, tops, strict=True)
    ]
    for is_ages, places in groupby(range(len(columns)), are_ages.__getitem__):
        # The UN and the WHO give each group in several ways, side by side.
        run = [columns[place] for place in places] * is_ages
        if run and all(map(dated_group, run)):
            raise ActuarialError(dated_group(run[0]))
        kept = max((c for c in run if not dated_group(c)), key=has_groups, default=None)
        for column in run:
            column[:] = _first_ages(column, rows) if column is kept else [""] * len(column)
    has_unrounded = any(_UNROUNDED.fullmatch(text) for top in tops for text in top)
    for column, top in zip(columns, tops, strict=True):
        for row, text in enumerate(top):
            is_id = _SERIAL_NUMBER.fullmatch(text) and any(map(figure_of, top[row + 1 :]))
            if is_id or (has_unrounded and text == "Value"):
                column[row:] = [""] * (len(column) - row)
            elif _UNROUNDED.fullmatch(text):
                column[row] = "value"
        column[:] = [_WHO_CODES.get(c, c) if isinstance(c, str) else c for c in column]
    return turned(columns)


def _first_ages(column: list[Cell], rows: Sequence[Row]) -> list[Cell]:
    bands = list(map(read_group, column))
    ages = [float(band.start) if band else cell for band, cell in zip(bands, column, strict=True)]
    first = next(row for row, band in enumerate(bands) if band)
    above = max((row for row in range(first) if any(map(cell_text, rows[row]))), default=first)
    header = [cell for cell in rows[above] if cell != ""] if above < first else []
    if len(header) > 1 and column[above] != "" and all(figure_of(c) is None for c in header):
        ages[above] = "age"
    return ages


def quantity(series: Series) -> Kind | None:
    kind = quantity_of((*series.headings, *series.keys))
    if kind is Kind.SURVIVORS and series.is_capital_l:
        return Kind.OTHER
    titled = quantity_of(series.notes)
    return kind or (titled if titled in (Kind.CENTRAL, Kind.GROUP) else None)


def is_grouped(series: Series) -> bool:
    ages = sorted({entry.age for entry in series.entries})
    return len(ages) > 1 and median(b - a for a, b in pairwise(ages)) > 2
