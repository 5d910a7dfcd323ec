"""What a cell holds, and how a column of cells reads as numbers."""

import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from functools import cache
from itertools import compress, zip_longest
from numbers import Real
from typing import Any

import numpy as np

from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.engine.numbers import Floats
from xl_actuarial.reading.text import number_readings

# Text from a CSV; from a workbook also numbers, dates and booleans. A blank is "".
Cell = Any
Row = Sequence[Cell]

UNCALCULATED = "#UNCALCULATED!"
TELLING_FORMAT = re.compile("00+|[0#.,]+ ?%")  # Number formats that are part of a cell's meaning.
FORMULA_STARTS = ("=", "+", "-", "@")
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200c\u200d\u200e\u200f\u2060\ufeff\xad\x1a"))
_MISSING = {"", ".", "..", "...", "…", "-", "--", "–", "—", ":", "na", "n/a", "nan", "null"}
_OTHER_MARK = {".": ",", ",": "."}
# A whole column of everyday numbers, a line each, which can be converted in one go.
_EVERYDAY_COLUMNS = {
    mark: re.compile(
        rf"(?:(?:[1-9][0-9]{{0,2}}(?:\{group}[0-9]{{3}})++|[0-9]++)(?:\{mark}[0-9]++)?\n)++"
    )
    for mark, group in _OTHER_MARK.items()
}


class Percentage(float):
    """A workbook's number that is shown with a % sign: 0.05 as 5%."""

    def __str__(self) -> str:
        return f"{Decimal(repr(self)).scaleb(2):f}%"


class AmbiguousNumberError(ActuarialError):
    """A number such as 1.500, with nothing to show which mark is the decimal one."""

    def __init__(self, cell: str) -> None:
        self.cell = cell
        small, large = sorted(number_readings(cell).values(), key=abs)
        super().__init__(f'"{cell}" could be {small:g} or {large:g}.')


def as_shown(cell: Cell, form: str) -> Cell:
    """A workbook's value under a telling format: 42 under 00000 is the text 00042."""
    if not isinstance(cell, float):
        return cell
    if form.endswith("%"):
        return Percentage(cell)
    return f"{cell:0{len(form)}.0f}" if cell.is_integer() else cell


def put_cell(rows: list[list[Cell]], row: int, column: int, cell: Cell) -> None:
    rows.extend([] for _ in range(row + 1 - len(rows)))
    rows[row].extend([""] * (column + 1 - len(rows[row])))
    rows[row][column] = cell


def turned(rows: Sequence[Row]) -> list[list[Cell]]:
    """The columns, all of one length."""
    return list(map(list, zip_longest(*rows, fillvalue="")))


def cell_text(cell: Cell) -> str:
    """The cell as trimmed text on one line; 40.0 is "40"."""
    if isinstance(cell, float) and not isinstance(cell, Percentage):
        return repr(float(cell)).removesuffix(".0")
    return "" if cell is None else " ".join(str(cell).translate(_INVISIBLE).split())


def is_missing(cell: Cell) -> bool:
    """Whether it is blank, or has a publisher's mark for a figure that is not given."""
    return cell_text(cell).casefold() in _MISSING


def has_sign(cell: Cell) -> bool:
    """Whether it carries its own unit, as "0.52%" does."""
    return isinstance(cell, str | Percentage) and cell_text(cell).endswith(("%", "％", "‰"))


def numbers_the_columns(row: Row) -> bool:
    """Printed tables have a row 1, 2, 3, ... or (1), (2), (3), ... under their headings."""
    # A spreadsheet takes (1) for -1.
    texts = [text.strip("-()[]") for text in map(cell_text, row) if text]
    return len(texts) > 2 and texts == [str(number + 1) for number in range(len(texts))]


def column_letters(index: int) -> str:
    """A for 0, AA for 26."""
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(65 + index % 26)


@cache
def column_number(letters: str) -> int:
    """1 for A, 27 for AA."""
    return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(letters.upper()[::-1]))


def inert(text: str) -> str:
    """The text for a CSV, behind an apostrophe if a spreadsheet would run it as a formula."""
    start = text.lstrip()
    risky = len(start) > 1 and start.startswith(FORMULA_STARTS) and not number_readings(text)
    return "'" + text if risky else text


def decimal_marks(cells: Iterable[Cell]) -> set[str]:
    """The decimal marks that the cells prove: "0,5" and "1.000.000" both prove the comma."""
    marked = (cell for cell in cells if isinstance(cell, str) and ("." in cell or "," in cell))
    readings = map(number_readings, marked)
    return {mark for reading in readings if len(reading) == 1 for mark in reading}


def read_numbers(cells: Sequence[Cell], decimal: str | None = None) -> Floats:
    """A column as numbers, with NaN for each blank and whatever else is no number.

    "1.500" is read by the `decimal` mark, or else by the one that the rest of the column proves.
    Failing both, it raises `AmbiguousNumberError`.
    """
    if all(type(cell) is float for cell in cells):
        return np.where(np.isinf(cells), np.nan, cells)
    numbers = np.full(len(cells), np.nan)
    filled = [cell != "" for cell in cells] if "" in cells else None
    quick = _read_everyday(list(compress(cells, filled)) if filled else cells, decimal)
    if quick is not None:
        numbers[filled or slice(None)] = quick
        return numbers
    for index, cell in enumerate(cells):
        if not isinstance(cell, str):
            if isinstance(cell, Real) and not isinstance(cell, bool):
                numbers[index] = cell
        elif readings := number_readings(cell):
            if not decimal and len({*readings.values()}) > 1:
                if len(proven := decimal_marks(cells)) != 1:
                    raise AmbiguousNumberError(cell)
                decimal = proven.pop()
            numbers[index] = readings[decimal] if decimal in readings else min(readings.values())
    numbers[np.isinf(numbers)] = np.nan
    return numbers


def _read_everyday(cells: Sequence[Cell], decimal: str | None) -> Floats | None:
    try:
        lines = "\n".join(cells) + "\n"
    except TypeError:
        return None
    if lines.count("\n") != len(cells):
        return None
    has_rupiah = "Rp" in lines
    if has_rupiah:
        lines = "\n" + lines
        for sign in ("Rp. ", "Rp.", "Rp ", "Rp"):
            lines = lines.replace(f"\n{sign}", "\n")
        lines = lines[1:]
    marks = [mark for mark, pattern in _EVERYDAY_COLUMNS.items() if pattern.fullmatch(lines)]
    if len(marks) == 2 and ("." in lines or "," in lines):
        marks = [decimal] if decimal and not has_rupiah else []
    if not marks or (decimal and decimal not in marks):
        return None
    if has_rupiah and re.search(rf"\{marks[0]}[0-9]{{3}}\n", lines):
        return None
    plain = lines.replace(_OTHER_MARK[marks[0]], "").replace(",", ".").split()
    numbers = np.fromiter(map(float, plain), float, len(plain))
    return numbers if np.isfinite(numbers).all() else None
