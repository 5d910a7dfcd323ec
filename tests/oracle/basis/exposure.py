"""Exposure counted day by day, with Python's own calendar."""

import datetime as dt
from collections import Counter
from fractions import Fraction

DAY = dt.timedelta(1)


def anniversary_of(origin, years):
    try:
        return origin.replace(year=origin.year + years)
    except ValueError:
        return dt.date(origin.year + years, 3, 1)


def year_of(origin, day):
    years = day.year - origin.year
    return years - (anniversary_of(origin, years) > day)


def study(records, first, last, kind="initial", anniversary="starts"):
    """Each year's events and exposure. A record is (origin, entry, exit, event, amount)."""
    events, days = Counter(), Counter()
    for origin, entry, leaving, is_event, amount in records:
        if anniversary == "ends" and leaving and leaving > origin:
            leaving -= DAY * (anniversary_of(origin, year_of(origin, leaving)) == leaving)
        day, end = max(entry or origin, first), min(leaving or last, last)
        if is_event and day <= leaving <= last:
            year = year_of(origin, leaving)
            events[year] += amount
            if kind == "initial":
                end = anniversary_of(origin, year + 1) - DAY
        while day <= end:
            year = year_of(origin, day)
            length = (anniversary_of(origin, year + 1) - anniversary_of(origin, year)).days
            days[year, length] += amount
            day += DAY
    exposure = Counter()
    for (year, length), count in days.items():
        exposure[year] += Fraction(count) / length
    seen = [year for year in exposure if exposure[year]]
    years = range(min(seen), max(seen) + 1) if seen else []
    return [(year, events[year], float(exposure[year])) for year in years]
