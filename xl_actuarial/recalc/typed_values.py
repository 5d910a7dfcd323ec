"""A value as a person types it."""

import math
import re
from dataclasses import dataclass, replace
from datetime import date, datetime

from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.reading.dates import date_readings
from xl_actuarial.reading.headings.units import SCALES
from xl_actuarial.reading.headings.vocabulary import UNITS
from xl_actuarial.reading.text import number_readings

# Codes and telephone numbers, which a number would lose part of.
_CODE = re.compile(r"0[0-9]|\+[0-9 ()-]{5,}$|[0-9]{16,}$|[0-9]+[eE][0-9]{3,}$")
_WITH_WORD = re.compile(r"([^%]*[0-9]) ?([a-z]{2,})", re.IGNORECASE)


@dataclass(frozen=True)
class Typed:
    """Text that is to be read as a number or a date if it is one, unless its cell is for text."""

    text: str
    decimal: str | None = None
    date_order: str | None = None
    """The decimal mark and the order of dates, where the source shows them."""


def _read_date(text: str, readings: dict[str, datetime], date_order: str | None) -> date:
    cure = "Write it as 2026-01-31, or put ' before it to keep it as text."
    if date_order is not None:
        readings = {order: day for order, day in readings.items() if order == date_order}
    days = sorted(set(readings.values()))
    if not days:
        raise ActuarialError(f'"{text}" is not a day of the calendar. {cure}')
    if days[0].year < 100:
        raise ActuarialError(f'"{text}" does not show its century. {cure}')
    if len(days) > 1:
        raise ActuarialError(f'"{text}" could have the day or the month first. {cure}')
    return days[0]


def read_typed(typed: Typed) -> bool | float | str | date | None:
    text = typed.text.strip()
    if text.startswith("'"):
        return text[1:]
    if text.upper() in ("", "TRUE", "FALSE"):
        return text.upper() == "TRUE" if text else None
    if (days := date_readings(text)) is not None:
        return _read_date(text, days, typed.date_order)
    readings = {} if _CODE.match(text) else number_readings(text)
    numbers = sorted(set(readings.values()), key=abs)
    if len(numbers) > 1 and not typed.decimal:
        raise ActuarialError(
            f'"{text}" could be {numbers[0]:g} or {numbers[1]:g}. '
            f"Write {numbers[1]:g} for the one, and {text}0 for the other."
        )
    if numbers and math.isfinite(numbers[0]):
        return readings.get(typed.decimal or "", numbers[0])
    return text


def read_amount(typed: Typed) -> bool | float | str | date | None:
    """For a cell that holds a number, where "250 juta" can only be one."""
    parts = _WITH_WORD.fullmatch(typed.text.strip())
    if parts and (scale := SCALES.get(UNITS.get(parts[2].lower(), ""))):
        figure = read_typed(replace(typed, text=parts[1]))
        if isinstance(figure, float):
            return float(f"{figure * scale:.15g}")
    return read_typed(typed)
