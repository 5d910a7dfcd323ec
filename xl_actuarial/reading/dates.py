"""Dates as people type them, in English or Indonesian."""

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from datetime import datetime

ORDERS = ("dmy", "mdy")
_MONTH_NAMES = """january,januari february,februari,pebruari march,maret april may,mei june,juni
    july,juli august,agustus,agt,ags,agust september,sept october,oktober november,nopember
    december,desember"""
_MONTHS = {
    spelling: number
    for number, names in enumerate(_MONTH_NAMES.split(), 1)
    for name in names.split(",")
    for spelling in (name, name[:3])
}
_YEAR = r"(?P<year>\d{4}|\d\d)"
_CLOCK = r"(?:[ t](?P<clock>\d\d?[:.]\d\d[:.\d]*) ?(?P<half>am|pm)?(?:z|[-+]\d\d:?\d\d|wib)?)?"
_FORMS = (
    r"(?P<year>\d{4})(?P<mark>[-/.])(?P<month>\d\d?|[a-z]+)(?P=mark)(?P<day>\d\d?)",
    rf"(?P<one>\d\d?)(?P<mark>[-/.]) ?(?P<other>\d\d?)(?P=mark) ?{_YEAR}",
    rf"(?P<day>\d\d?)[-/. ]*(?P<month>[a-z]+)[-/., ]*{_YEAR}",
    rf"(?P<month>[a-z]+)[-/. ]+(?P<day>\d\d?)[-/., ]+{_YEAR}",
)


def date_readings(text: str) -> dict[str, datetime] | None:
    """The moment that the text names in each order that makes it one; None if it is no date.

    A two-digit year stays below 100: its century is for the caller to refuse.
    """
    text = text.strip().casefold()
    matches = (re.fullmatch(form + _CLOCK, text, re.ASCII) for form in _FORMS)
    match = next(filter(None, matches), None)
    if match is None:
        return None
    parts = match.groupdict()
    if "one" in parts:
        one, other = int(parts["one"]), int(parts["other"])
        orders = {"dmy": (other, one), "mdy": (one, other)}
    elif parts["month"].isdigit() or parts["month"] in _MONTHS:
        month = _MONTHS.get(parts["month"]) or int(parts["month"])
        orders = dict.fromkeys(ORDERS, (month, int(parts["day"])))
    else:
        return None
    hour, minute, second = [*map(int, re.findall(r"\d+", parts["clock"] or "")), 0, 0, 0][:3]
    if parts["half"]:
        hour = hour % 12 + 12 * (parts["half"] == "pm")
    readings = {}
    for order, (month, day) in orders.items():
        with suppress(ValueError, OverflowError):
            readings[order] = datetime(int(parts["year"]), month, day, hour, minute, second)
    return readings if readings or len(parts["year"]) == 4 else None


def day_with_named_month(text: str) -> datetime | None:
    """Such as "31 Des 2025", which can be read in only one way if its year is whole."""
    words = re.findall(r"[a-z]+", text.casefold())
    readings = date_readings(text) if _MONTHS.keys() & words else None
    return next((day for day in (readings or {}).values() if day.year >= 100), None)


def proven_orders(readings: Iterable[Mapping[str, object] | None]) -> set[str]:
    """The orders shown by those dates that can be read in one way only."""
    return {order for days in readings if days and len(days) == 1 for order in days}
