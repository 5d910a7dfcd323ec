"""What a table goes by: how such a column is headed, and how its cells are written."""

import re
from collections.abc import Callable, Iterable
from functools import lru_cache
from numbers import Real
from typing import NamedTuple

from xl_actuarial.reading.grids.cells import Cell, cell_text
from xl_actuarial.reading.headings.heading import table_heading
from xl_actuarial.reading.headings.units import SPANS, unit_in
from xl_actuarial.reading.headings.vocabulary import FILLERS, UNITS
from xl_actuarial.reading.text import number_readings

_FIGURE = r"(\d+(?:[.,]\d+)?)"
_LETTERS = {"y": "years", "m": "months", "w": "weeks", "d": "days"}
_PART = rf"{_FIGURE}[ -]?([a-z]+)\.? ?"
_CODED = r"(?:.*[ (])?([\w.]+)_(\d\w+)\)?"  # As the ECB's series are: SR_10Y.
_BAND_WORDS = r"\b(years?|yrs?|tahun|thn?|age|usia|umur|policy|polis)\b|\bke\b-?(?! ?atas)"
_ONWARD = r"\+|dst\.?|(?:dan )?seterusnya|ke ?atas|onwards?|and (?:over|after|later)|thereafter"
_SPAN = rf"{_FIGURE} ?(?:[-–—]|to|s\.?/?d\.?|sampai) ?(<)? ?{_FIGURE}"
_BELOW = rf"(?:(<|under|below|di ?bawah)|<=|≤|up to) ?{_FIGURE}"
_ABOVE = rf"(?:(>|over|above|di ?atas)|>=|≥)? ?{_FIGURE} ?(?:{_ONWARD})?"
_BESIDE_A_KEY = FILLERS - {"value"} | {"ke", "from", "start", "current", "aside", "years"}
_BESIDE_A_KEY |= {"last", "nearest", "birth"}


def figure_of(cell: Cell) -> float | None:
    """A cell's number, by either decimal mark: enough to tell figures from words."""
    if type(cell) is float:
        return cell
    if isinstance(cell, str):
        return min(number_readings(cell).values(), default=None) if cell else None
    return float(cell) if isinstance(cell, Real) and not isinstance(cell, bool) else None


def is_number(cell: Cell) -> bool:
    return figure_of(cell) is not None


def figures_in(cells: Iterable[Cell]) -> list[float]:
    return [figure for figure in map(figure_of, cells) if figure is not None]


def _number(text: str) -> float:
    return float(text.replace(",", "."))


class Tenor(NamedTuple):
    years: float
    series: str  # The code that it ends, if any.


def read_tenor(cell: Cell) -> Tenor | None:
    """A term with its own unit: "1 Mo", "10Y", "1Y6M", "3 bulan", "Year 5" or "overnight"."""
    return _tenor_in(cell_text(cell)) if isinstance(cell, str) and len(cell) <= 200 else None


@lru_cache(maxsize=1024)
def _tenor_in(text: str) -> Tenor | None:
    coded = re.fullmatch(_CODED, text)
    text = (coded[2] if coded else text).lower()
    text = re.sub(r"^(o/?n|overnight)$", "1d", text)
    text = re.sub(rf"^([a-z]+) ?(?:ke[- ]?)?{_FIGURE}$", r"\2\1", text)
    if not re.fullmatch(f"(?:{_PART}){{1,2}}", text):
        return None
    years = 0.0
    for count, word in re.findall(_PART, text):
        unit = min(unit_in([_LETTERS.get(word) or UNITS.get(word, "")]), default="")
        if unit not in SPANS:
            return None
        years += _number(count) / SPANS[unit]
    return Tenor(years, coded[1] if coded else "")


class Band(NamedTuple):
    start: float
    end: float | None = None  # As its label has it: 29 or 30 may both come before 30.
    is_after: bool = False  # "> 53" starts where the band before it ends.
    is_before: bool = False  # "< 30" leaves 30 to the next band, however the others count.


def read_band(cell: Cell) -> Band | None:
    """A label such as "20-29", "< 30", "54+" or "Year 3". A bare number is none."""
    if not isinstance(cell, str) or figure_of(cell) is not None:
        return None
    text = " ".join(re.sub(_BAND_WORDS, "", cell_text(cell).lower()).split())
    if span := re.fullmatch(_SPAN, text):
        return Band(_number(span[1]), _number(span[3]), is_before=bool(span[2]))
    if below := re.fullmatch(_BELOW, text):
        return Band(0, _number(below[2]), is_before=bool(below[1]))
    above = re.fullmatch(_ABOVE, text)
    return above and Band(_number(above[2]), None, bool(above[1]))


def is_onward(cell: Cell) -> bool:
    """Whether a label says only "and so on"."""
    return bool(re.fullmatch(_ONWARD, cell_text(cell).lower()))


class Key(NamedTuple):
    noun: str  # For messages: "an age".
    is_heading: Callable[[str], bool]
    is_label: Callable[[Cell], object]  # Whether a cell that is no bare number is such a key.
    highest: float = 150

    def holds(self, cell: Cell) -> bool:
        figure = figure_of(cell)
        if figure is None:
            return bool(cell != "" and self.is_label(cell))
        return 0 <= figure <= self.highest


def _is_age(text: str) -> bool:
    return table_heading(text).words - _BESIDE_A_KEY == {"age"} or text.lower() == "x"


def _is_time(text: str) -> bool:
    said = table_heading(text)
    rest = said.words - _BESIDE_A_KEY
    is_named = bool(rest or said.unit & SPANS.keys())
    return is_named and rest <= {"term", "time", "remaining", "to"} and said.unit <= SPANS.keys()


def _is_service(text: str) -> bool:
    said = table_heading(text)
    return said.says("service") and not said.says("retirement|death|disability|withdrawal")


AGE = Key("an age", _is_age, read_band)
SERVICE = Key("years of service", _is_service, read_band)
TERM = Key("a term", _is_time, read_tenor, 1800)  # 150 years, in months.
YEAR = Key(
    "a policy year",
    _is_time,
    lambda cell: read_band(cell) or read_tenor(cell) or is_onward(cell),
    1800,
)
