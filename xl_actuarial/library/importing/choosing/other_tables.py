"""Columns whose headings rank below those of a table, but whose figures are another table."""

from statistics import median

from xl_actuarial.library.importing.columns.series import Series
from xl_actuarial.library.importing.figures import rounding
from xl_actuarial.library.importing.figures.rounding import Rate, Rates
from xl_actuarial.library.importing.notation import Kind, is_lookalike

# Two tables of human lives seldom differ by more, and other quantities seldom by less.
_WIDEST_RATIO = 6


def other_tables(group: list[Series], tables: list[list[Series]]) -> list[Series]:
    """Of the columns in one block, those that are no part of its tables and no copy of one."""
    used = [series for table in tables for series in table]
    spare = [series for series in group if series not in used and _may_be_a_table(series, used)]
    known = [reading for table in tables for reading in _readings(table[-1])] if spare else []
    found = []
    for series in spare:
        readings = _readings(series)
        is_alike = any(_is_alike(own, other) for own in readings for other in known)
        if is_alike and not any(_is_same(own, other) for own in readings for other in known):
            found.append(series)
            known += readings
    return found


def _may_be_a_table(series: Series, used: list[Series]) -> bool:
    if not series.headings or any(map(is_lookalike, series.headings)):
        return False
    if series.kind in (None, Kind.DEATH):
        return True
    if series.kind not in (Kind.SURVIVAL, Kind.SURVIVORS):
        return False
    own = series.qualifiers  # A plain lx belongs to the qx beside it, right or wrong.
    return bool(own) and all(own != other.qualifiers for other in used) and not series.is_capital_l


def _readings(series: Series) -> list[Rates]:
    """Its death rates, in each way in which its figures could be meant."""
    figures = series.sound_figures
    values = [figure.value for figure in figures if figure.value]
    if len(values) < 2 or min(values) < 0:
        return []
    if values == sorted(values, reverse=True) and (values[0] > 1 or series.kind is Kind.SURVIVORS):
        return [rounding.of_survivors(figures)]
    rates = rounding.of_rates(figures)
    if max(values) <= 1 and values[0] > max(0.5, values[-1]):
        return [{age: rate._replace(value=1 - rate.value) for age, rate in rates.items()}]
    if values[0] >= values[-1] and series.kind is None:
        return []
    return [
        {age: Rate(value / unit, doubt / unit) for age, (value, doubt) in rates.items()}
        for unit in (1, 100, 1000, 100_000)
        if unit >= max(values) and (unit == 1 or max(values) > 1)
    ]


def _is_alike(own: Rates, other: Rates) -> bool:
    ratios = [own[age].value / q for age, (q, _) in other.items() if age in own and q > 0]
    return bool(ratios) and 1 / _WIDEST_RATIO < median(ratios) < _WIDEST_RATIO


def _is_same(own: Rates, other: Rates) -> bool:
    near = [rate.is_near(other[age]) for age, rate in own.items() if age in other]
    return bool(near) and sum(near) >= 0.95 * len(near)
