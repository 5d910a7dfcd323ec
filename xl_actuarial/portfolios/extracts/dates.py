"""An extract's dates, as a spreadsheet's serial numbers."""

import datetime as dt
import re
from collections.abc import Sequence
from functools import lru_cache

from xl_actuarial.declaring.kinds.single_values import Date
from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.reading.dates import ORDERS, date_readings
from xl_actuarial.reading.grids.cells import Cell, cell_text
from xl_actuarial.reading.text import quoted

_UNPARTED = re.compile(r"([0-9]{4})([0-9]{2})([0-9]{2})")
_SERIAL = re.compile(r"[0-9]{4,5}(\.[0-9]+)?")
_DATE = Date()


@lru_cache(maxsize=2**16, typed=True)
def serial_readings(cell: Cell) -> dict[str, int]:
    """The day that the cell names in each order, day first or month first, that makes it one."""
    if isinstance(cell, dt.date):
        return dict.fromkeys(ORDERS, _serial(cell))
    text = cell_text(cell)
    if _SERIAL.fullmatch(text) and (serial := _DATE.shortcut(float(text))):
        return dict.fromkeys(ORDERS, serial)
    if unparted := _UNPARTED.fullmatch(text):
        text = "-".join(unparted.groups())
    days = date_readings(text) or {}
    return {order: _serial(day) for order, day in days.items() if day.year >= 100}


def read_date(cell: Cell, order: str | None, name: str) -> int | None:
    """None if the day depends on an order that is not known."""
    days = serial_readings(cell)
    if days and order is None:
        return days.get("dmy", days.get("mdy")) if len(set(days.values())) == 1 else None
    if order in days:
        return days[order]
    if re.fullmatch(r"(19|20)\d\d", cell_text(cell)):
        cure = " Give issue_month too." * (name == "issue_date")
        raise ActuarialError(f"{name} must be a date, not only the year {cell_text(cell)}.{cure}")
    wanted = "in the same order as the others" if days else "with a 4-digit year, as in 1985-08-17"
    raise ActuarialError(f"{name} must be a date {wanted}, not {quoted(cell_text(cell))}.")


def looks_half_converted(cells: Sequence[Cell]) -> bool:
    """Whether a spreadsheet took 03/01/2015 for a date in its own order, and left 17/08/1985."""
    dates = [cell for cell in cells if isinstance(cell, dt.date)]
    if not any(date.day != date.month for date in dates) or any(date.day > 12 for date in dates):
        return False
    texts = [days for cell in cells if isinstance(cell, str) and (days := serial_readings(cell))]
    return bool(texts) and all(len(days) == 1 for days in texts)


def _serial(date: dt.date) -> int:
    return date.toordinal() - Date.EPOCH.toordinal()
