"""Columns that say whether a policy is still in force, and still paying."""

import re

from xl_actuarial.portfolios.extracts.cells import figure_in, is_yes
from xl_actuarial.portfolios.extracts.dates import serial_readings
from xl_actuarial.portfolios.extracts.fields import Column, Form, Question, Supply
from xl_actuarial.reading.grids.cells import Cell
from xl_actuarial.reading.text import fold

ALL_IN_FORCE = "seems to mark policies that have ended or stopped paying, but is not used."
_ENDED = (
    "lapsed?|surrender(ed)?|cancel(l?ed|lation)?|terminat(ed|ion)|matured|expired|dead|death|died|"
    "deceased|claimed|exit|inactive|void|closed|batal|meninggal|tebus|putus|tidakaktif|nonaktif|"
    "habiskontrak"
)
_NOT_PAYING = "(reduced)?paidup|fullypaid|pup|bebaspremi|waived|premiumholiday|cutipremi"
# Words that leave a status as it is: "Polis Lapse", "Meninggal Dunia", "Premium paid up".
_BESIDE = (
    "(policy|polis|premiums?|premi|status|claims?|klaim|sudah|telah|auto(matic)?|full|dunia|"
    "nonpayment){0,3}"
)
_ENDED_CELL, _NOT_PAYING_CELL = (
    re.compile(f"{_BESIDE}({states}){_BESIDE}") for states in (_ENDED, _NOT_PAYING)
)
_EVENT = re.compile(rf"(is|dateof|tanggal|tgl\.?)?({_ENDED}|{_NOT_PAYING})(flag|ind|date|dt|on)?")
_IN_FORCE = re.compile("(is)?(active|aktif|inforce)(flag|ind)?")
_NO = ("n", "no", "false", "tidak")


def has_ended(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_ENDED_CELL.fullmatch(fold(cell)))


def has_stopped_paying(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_NOT_PAYING_CELL.fullmatch(fold(cell)))


def is_a_state(cell: Cell) -> bool:
    return has_ended(cell) or has_stopped_paying(cell) or bool(_IN_FORCE.fullmatch(fold(str(cell))))


def holds_states(column: Column) -> bool:
    """Such as "In force" and "Lapsed"."""
    said, cells = column.heading, column.cells
    if said.whose or said.is_just("status"):
        return not said.whose
    if len(cells) > 30 or not any(has_ended(c) or has_stopped_paying(c) for c in cells):
        return False
    if said.is_just("status premium|inforce|current"):
        return True
    return said.is_just("?") and any(_IN_FORCE.fullmatch(fold(str(cell))) for cell in cells)


def about_exits(form: Form, column: Column, supply: Supply) -> Question | None:
    if not _marks_exits(column):
        return None
    event = _EVENT.fullmatch(fold(column.text))
    if event and has_stopped_paying(event[2]) and not supply.in_file("premium_term"):
        why = "seems to mark policies whose premiums have stopped. premium_term can say when."
        return Question(column, why)
    return Question(column, ALL_IN_FORCE, stops=False)


def _marks_exits(column: Column) -> bool:
    """By a flag, or by the date of the event."""
    heading, cells = fold(column.text), column.first_cells
    if _IN_FORCE.fullmatch(heading) and len(cells) < 3:
        return any(fold(str(cell)) in _NO or figure_in(cell) == 0 for cell in cells)
    if not _EVENT.fullmatch(heading):
        return False
    return any(is_yes(c) or (figure_in(c) is None and serial_readings(c)) for c in cells)
