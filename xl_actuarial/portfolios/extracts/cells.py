"""One cell of an extract: a blank, a code, or a figure with its own unit."""

import re

from xl_actuarial.reading.grids.cells import Cell, cell_text
from xl_actuarial.reading.headings.units import PLAIN, Unit, unit_in
from xl_actuarial.reading.headings.vocabulary import UNITS
from xl_actuarial.reading.keyed_tables.keys import figure_of
from xl_actuarial.reading.text import fold

_BLANKS = ("", "-", "–", "—")
_MONTHS = ("month", "months")
_WITH_WORD = re.compile(r"(.*\d) ?([a-z]+)\.?", re.IGNORECASE)
_IN_TWO_UNITS = re.compile(r"([0-9]{1,3}) ?([a-z]+)[., ]*([0-9]{1,2}) ?([a-z]+)\.?")


def is_empty(cell: Cell) -> bool:
    return isinstance(cell, str) and not cell[:1].isalnum() and cell_text(cell) in _BLANKS


def without_unit(cell: Cell) -> tuple[Cell, Unit]:
    """ "18 bulan" is "18", in months, and so is "1 tahun 6 bulan"."""
    parts = _WITH_WORD.fullmatch(" ".join(cell.split())) if isinstance(cell, str) else None
    if parts and (both := _IN_TWO_UNITS.fullmatch(parts[0].lower())):
        if unit_in([UNITS.get(both[2], "")]) == {"years"} and UNITS.get(both[4]) in _MONTHS:
            return str(12 * int(both[1]) + int(both[3])), unit_in(["months"])
        return cell, PLAIN
    if parts and (word := UNITS.get(parts[2].lower())):
        return parts[1], unit_in([word])
    return cell, PLAIN


def figure_in(cell: Cell) -> float | None:
    """Roughly the cell's number, for judging a column: with no unit, and by either decimal mark."""
    return figure_of(without_unit(cell)[0])


def is_figure(cell: Cell) -> bool:
    return bool(figure_in(cell))


def code_key(cell: Cell) -> str:
    """Codes ignore case, and the leading zeros that a spreadsheet drops."""
    text = cell_text(cell).casefold()
    whole = re.fullmatch(r"0*([0-9]+)([.,]0{1,2})?", text)
    return whole[1] if whole else text


def says_nothing(cell: Cell) -> bool:
    return fold(str(cell)) in ("n", "no", "tidak", "false", "none") or figure_in(cell) == 0


def is_yes(cell: Cell) -> bool:
    return fold(str(cell)) in ("y", "yes", "ya", "true") or figure_in(cell) == 1
