"""A select table with a row for each age and duration."""

import re
from collections import defaultdict
from dataclasses import replace

from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.library.importing.columns.ages import Grid
from xl_actuarial.library.importing.columns.series import ULTIMATE, Entry, Series
from xl_actuarial.library.importing.notation import (
    is_age_heading,
    is_issue_age_heading,
    says_attained_age,
    says_duration,
)
from xl_actuarial.library.importing.select import arrangement
from xl_actuarial.library.importing.select.arrangement import SelectRates
from xl_actuarial.reading.grids.cells import cell_text, is_missing
from xl_actuarial.reading.text import fold, quoted

_NUMBERED = re.compile(r"(?:dur(?:ation|asi)?|year|tahun(?:ke)?|>=|≥)?(\d{1,3})(?:[.,]0+)?\+?")
_ULTIMATE = re.compile(r"(u|ult\.?|ultim(ate?|it|o))?")


def find_durations(
    grid: Grid,
    ages: dict[int, tuple[int, bool]],
    headings: dict[int, tuple[str, ...]],
    age_column: int,
) -> tuple[set[int], dict[int, int]]:
    """The columns that only place a row, and each row's duration; nothing in any other table."""
    if len(set(ages.values())) == len(ages):
        return set(), {}
    is_issue_age = any(map(is_issue_age_heading, headings[age_column]))
    for column, own in headings.items():
        if column != age_column and any(says_duration(text, is_issue_age) for text in own[:2]):
            durations = {row: _duration(cell_text(grid[row][column])) for row in ages}
            known = {row: duration for row, duration in durations.items() if duration is not None}
            if len(set(known.values())) < 2 or len(known) < len(ages) / 2:
                continue
            for row in sorted(ages.keys() - known.keys()):
                found = quoted(cell_text(grid[row][column]))
                raise ActuarialError(f"Row {row + 1} has {found} where a duration should be.")
            other_ages = {c for c, texts in headings.items() if any(map(is_age_heading, texts[:2]))}
            return {column, *other_ages}, known
    return set(), {}


def _duration(text: str) -> int | None:
    if text.startswith("-"):
        return None
    if match := _NUMBERED.fullmatch(fold(text)):
        return int(match[1])
    return ULTIMATE if _ULTIMATE.fullmatch(fold(text)) else None


def by_duration(series: Series) -> dict[int, Series]:
    """A series for each duration, in order, with any ultimate one last."""
    entries: dict[int, list[Entry]] = defaultdict(list)
    for entry in series.entries:
        assert entry.duration is not None
        entries[entry.duration].append(entry._replace(duration=None))
    return {
        duration: replace(series, entries=entries[duration])
        for duration in sorted(entries)
        if not all(is_missing(entry.cell) for entry in entries[duration])
    }


def arrange(
    series: Series, values: dict[int, dict[int, float]]
) -> tuple[SelectRates, dict[int, float]]:
    """From figures by duration and age: those by age at selection, and any ultimate ones."""
    ultimate = values.pop(ULTIMATE, {})
    first = min(values, default=-1)
    if first not in (0, 1) or list(values) != list(range(first, first + len(values))):
        raise ActuarialError("The durations must run 0, 1, 2, ... or 1, 2, 3, ... with no gap.")
    cells = {
        (age, k - first): value for k, by_age in values.items() for age, value in by_age.items()
    }
    if any(map(says_attained_age, series.age_headings)):
        if not ultimate and len(values) > 1:  # The last duration serves every attained age.
            ultimate = values[max(values)]
            cells = {place: value for place, value in cells.items() if place[1] < len(values) - 1}
        return arrangement.by_selection_age(cells), ultimate
    if not any(map(is_issue_age_heading, series.age_headings)):
        raise ActuarialError(
            "It has a row for each age and duration, but does not say which age. Head the ages "
            '"issue age" if they are ages at selection, or "attained age" if they are not.'
        )
    if ultimate and ultimate.keys() == values[first].keys():
        raise ActuarialError(
            "It is not clear at which age its ultimate rates are. If each follows its row's select "
            f"period, give it the duration {first + len(values)}. If it is at the row's own age, "
            'put the rates in columns headed "issue age", 1, 2, ..., "ultimate".'
        )
    return cells, ultimate


def from_survivors(
    cells: SelectRates, ultimate: dict[int, float]
) -> tuple[SelectRates, dict[int, float]]:
    later = {(age, 0): alive for age, alive in ultimate.items()}
    rates = arrangement.deaths(later, ultimate) if ultimate else {}
    return arrangement.deaths(cells, ultimate), {age: q for (age, _), q in rates.items()}


def split_ultimate(cells: SelectRates) -> tuple[SelectRates, dict[int, float]]:
    """The select rates, and those from the first duration on which only the attained age counts."""
    ultimate: dict[int, float] = {}
    period = arrangement.period_of(cells)
    while period:
        column = {age + years: q for (age, years), q in cells.items() if years == period - 1}
        if any(ultimate.get(age, q) != q for age, q in column.items()):
            break
        if ultimate and not ultimate.keys() & column.keys():  # Nothing shows that they agree.
            break
        ultimate, period = ultimate | column, period - 1
    return {place: q for place, q in cells.items() if place[1] < period}, ultimate
