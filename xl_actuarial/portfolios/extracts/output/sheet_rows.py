"""Valued rows as a worksheet's XML, a column at a time.

XlsxWriter takes cells one by one, which is several times slower than all else in a run together.
"""

import datetime as dt
import math
from collections.abc import Iterator, Sequence

from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.portfolios.extracts.output.writers import Valued
from xl_actuarial.reading.grids.cells import Cell, Percentage, column_letters
from xl_actuarial.reading.grids.limits import LONGEST_TEXT
from xl_actuarial.reading.grids.xml_text import escaped
from xl_actuarial.reading.progress import report

# The workbook's styles from 2 on. 0 is the default, and 1 the header's.
NUMBER_FORMATS = (
    *("#,##0.00####", "0.0###%", "yyyy-mm-dd", "yyyy-mm-dd hh:mm:ss", "[h]:mm:ss", "#,##0.00"),
)
_SMALL, _SHARE, _DATE, _MOMENT, _CLOCK, _MONEY = (f' s="{n}"' for n in range(2, 8))
_CELLS_AT_ONCE = 30_000
_EMPTY = "/>"
_DAY = dt.timedelta(days=1)


def rows_xml(valued: Valued) -> Iterator[str]:
    first_row = valued.above + 2
    width = len(valued.rows[0]) + len(valued.results) + 1
    cells = "".join(f'<c r="{column_letters(n)}{{0}}"{{{n + 1}}}' for n in range(width))
    template, step = f'<row r="{{0}}">{cells}</row>', max(_CELLS_AT_ONCE // width, 1)
    for start in range(0, len(valued.rows), step):
        report(start / len(valued.rows))
        part = slice(start, start + step)
        columns = [
            _figures(own, valued.numbers[place][part].tolist())
            if place in valued.numbers
            else _cells(own)
            for place, own in enumerate(zip(*valued.rows[part], strict=True))
        ]
        for results in valued.results[:, part].tolist():
            # A small figure may be for a sum insured of 1, so it shows more decimals.
            columns.append(
                [
                    f"{_SMALL if -1e3 < x < 1e3 else _MONEY}><v>{x:.16G}</v></c>"
                    if x == x
                    else _EMPTY
                    for x in results
                ]
            )
        columns.append(_cells(valued.reasons[part]))
        numbers = map(str, range(first_row + start, first_row + start + step))
        yield "".join(map(template.format, numbers, *columns))


def _cells(cells: Sequence[Cell]) -> list[str]:
    """Each cell's XML, from after its address."""
    if set(map(type, cells)) != {str}:  # 1, TRUE and 100% are equal as keys.
        return list(map(_cell, cells))
    known = {text: _text(text) for text in set(cells)}
    return list(map(known.__getitem__, cells))


def _figures(cells: Sequence[Cell], numbers: list[float]) -> list[str]:
    """Text that was read as a number is stored as that number."""

    def figure(cell: Cell, number: float) -> str:
        if isinstance(cell, str) and math.isfinite(number):
            return _number(number, _SHARE if "%" in cell else "")
        return _cell(cell)

    if set(map(type, cells)) != {str}:
        return list(map(figure, cells, numbers))
    # A row with too many cells has no number, whatever its text.
    pairs = list(zip(cells, numbers, strict=True))
    known = {pair: figure(*pair) for pair in set(pairs)}
    return list(map(known.__getitem__, pairs))


def _cell(cell: Cell) -> str:
    if isinstance(cell, str):
        return _text(cell)
    if isinstance(cell, bool):
        return f' t="b"><v>{cell:d}</v></c>'
    if isinstance(cell, int | float) and math.isfinite(cell):
        return _number(cell, _SHARE if isinstance(cell, Percentage) else "")
    if isinstance(cell, dt.date) and cell.year >= 1900:  # Excel has no earlier day.
        days = cell.toordinal() - dt.date(1899, 12, 30).toordinal()
        days -= days <= 60  # It counts a 29 February 1900.
        if isinstance(cell, dt.datetime):
            return _number(days + _share_of_day(cell.time()), _MOMENT)
        return _number(days, _DATE)
    if isinstance(cell, dt.time | dt.timedelta):
        return _number(_share_of_day(cell) if isinstance(cell, dt.time) else cell / _DAY, _CLOCK)
    return _text("" if cell is None else str(cell))


def _share_of_day(time: dt.time) -> float:
    return (3600 * time.hour + 60 * time.minute + time.second + time.microsecond / 1e6) / 86_400


def _number(number: float, style: str) -> str:
    return f"{style}><v>{number:.16G}</v></c>"


def require_room(text: str) -> None:
    if len(text) > LONGEST_TEXT:
        raise ActuarialError(
            f"An .xlsx cell holds {LONGEST_TEXT:,} characters, and one here has more. "
            "Write to a .csv instead."
        )


def _text(text: str) -> str:
    if not text:
        return _EMPTY
    require_room(text)
    space = "" if text == text.strip() else ' xml:space="preserve"'
    return f' t="inlineStr"><is><t{space}>{escaped(text)}</t></is></c>'
