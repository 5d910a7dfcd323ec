"""Units that a heading, a cell or a layout states, and what they make of a figure."""

import re
from collections.abc import Collection
from decimal import Decimal
from enum import Enum
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

from xl_actuarial.engine.numbers import Floats
from xl_actuarial.reading.headings.vocabulary import pattern_of

DAYS_A_YEAR = 365.25
SPANS = {"years": 1, "quarters": 4, "months": 12, "weeks": DAYS_A_YEAR / 7, "days": DAYS_A_YEAR}
SCALES = {"thousands": 1e3, "lakhs": 1e5, "millions": 1e6, "crores": 1e7, "billions": 1e9}
_SHARES = {"percent": 100, "permille": 1000, "bps": 10_000}
PERIODS = {"yearly": 1, "quarterly": 4, "monthly": 12, "weekly": 52}
SHORT_PERIODS = frozenset(["weekly", "daily", "hourly"])
_PERIOD_OF = {
    "years": "yearly",
    "quarters": "quarterly",
    "months": "monthly",
    "weeks": "weekly",
    "days": "daily",
}
_SINGULARS = {"month": "months", "day": "days"}
_SHOWN = {"percent": "%", "permille": "per mille", "monthly": "a month", "quarterly": "a quarter"}
POWER_NAMES = {0: "fraction", 2: "percent", 3: "per-mille", 4: "per-10000", 5: "per-100000"}

Unit = frozenset[str]
PLAIN: Unit = frozenset()


class Measure(Enum):
    """What a field holds. The value of a numeric one lists its units."""

    YEARS = "years, quarters, months, weeks or days"
    MONEY = "ones, thousands, lakhs, millions, crores or billions"
    SHARE = "ones, %, per mille or bps"
    NUMBER = "ones"
    DATE = "date"
    WORD = "word"
    SCHEDULE = "schedule"

    @property
    def is_numeric(self) -> bool:
        return self not in (Measure.DATE, Measure.WORD, Measure.SCHEDULE)


class Conversion(NamedTuple):
    """Dividing, unlike multiplying by a twelfth, keeps 18 months exactly 1.5 years."""

    times: float = 1
    over: float = 1

    def of(self, values: Floats) -> Floats:
        if self == (1, 1):
            return values
        converted = values * self.times / self.over
        return whole_months(converted, 1.5) if self.over == DAYS_A_YEAR else converted


def unit_in(meanings: Collection[str]) -> Unit:
    known = {*SPANS, *SCALES, *_SHARES, *PERIODS, *SHORT_PERIODS, "m"}
    return frozenset(_SINGULARS.get(word, word) for word in meanings) & known


@cache
def _powers(with_bps: bool) -> dict[int, re.Pattern[str]]:
    per, alone = r"(per|pro|je|pour|por|x|×|\*|/) ?", r"(?<!\d)(?<!\d )"  # "95%" is no unit.
    patterns = {
        5: rf"{per}100[., ]?000(?![.,]?\d)|100[., ]?000 ?\*? ?q|per 100 ?k\b|10(\^ ?5|⁵)",
        4: rf"{per}10[., ]?000(?![.,]?\d)|10[., ]?000 ?\*? ?q|10(\^ ?4|⁴)"
        + rf"|{alone}\b({pattern_of('bps')})\b" * with_bps,
        3: rf"{per}1[., ]?000(?![.,]?\d)|1[., ]?000 ?[*x×]? ?q|‰|0/00|o/oo|% ?[o0]\b|10(\^ ?3|³)"
        rf"|\b({pattern_of('permille')})\b",
        2: rf"{alone}([%％]|\b({pattern_of('percent')})\b)|per 100\b",
        0: r"per (1|one|unit)(?![., ]?\d)\b|\b(fraction|decimal)\b",
    }
    return {power: re.compile(pattern) for power, pattern in patterns.items()}


@lru_cache(maxsize=1024)
def power_in(text: str, with_bps: bool = False) -> int | None:
    """The power of ten by which the text says that rates are multiplied.

    Basis points count only if asked for: above a life table, BPS is Indonesia's statistics office.
    """
    plain = re.sub(r"[\s_-]+|(?<=[a-z]{2})(?=[A-Z][a-z]|BP)", " ", text).casefold()
    return next((power for power, unit in _powers(with_bps).items() if unit.search(plain)), None)


def scale_down(value: float, power: int) -> float:
    """Through decimals, so that 5.24 per mille is the very float of 0.00524."""
    return float(Decimal(repr(value)).scaleb(-power)) if power else value


def unit_text(unit: Unit) -> str:
    ordered = sorted(unit, key=lambda word: (word in PERIODS, word))
    return " ".join(_SHOWN.get(word, word) for word in ordered)


def periods_in(unit: Unit) -> Unit:
    """Those of its words that name a period."""
    return frozenset(word for word in unit if period_in(frozenset([word])))


def period_in(unit: Unit) -> str:
    """That for which an amount is paid, or "" if the unit has none."""
    return min(_periods_in(unit), default="")


def _periods_in(unit: Unit) -> set[str]:
    return {_PERIOD_OF.get(word, word) for word in unit} & {*PERIODS, *SHORT_PERIODS}


def conversion(unit: Unit, measure: Measure, periods: int = 0) -> Conversion | None:
    """None if the unit is not plain for the measure. "M" never is: months, million or miliar.

    `periods` is 1 for a figure that is so much a year, and 12 for so much a month. Pay by the day
    or the hour stays so, since only the employer knows how many of them a month has.
    """
    if not measure.is_numeric:
        return Conversion()
    if measure is Measure.YEARS:
        spans = unit - {"yearly"}
        if len(spans) > 1 or not spans <= SPANS.keys():
            return None
        return Conversion(1, SPANS[min(spans, default="years")])
    each, sizes = _periods_in(unit), unit - PERIODS.keys() - SHORT_PERIODS - SPANS.keys()
    known = _SHARES if measure is Measure.SHARE else SCALES
    if len(sizes) > 1 or len(each) > 1 or not sizes <= known.keys():
        return None
    if not each <= {0: {"yearly"}, 1: {*PERIODS}, 12: {*PERIODS, *SHORT_PERIODS}}[periods]:
        return None
    size = known[min(sizes)] if sizes else 1
    times, over = (PERIODS.get(min(each), periods), periods) if each and periods else (1, 1)
    if measure is Measure.SHARE:
        return Conversion(times, over * size)
    return Conversion(times * size, over)


def whole_months(years: Floats, slack_days: float) -> Floats:
    """Days that are as good as whole months. A day too many would bring one more premium."""
    months = np.round(years * 12) / 12
    return np.where(np.abs(years - months) * DAYS_A_YEAR <= slack_days, months, years)
