"""From all the series in a file to those of the one table that is wanted."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import replace
from statistics import median

from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.library.importing.choosing.choice_list import MOST_LISTED
from xl_actuarial.library.importing.choosing.choices import Choices
from xl_actuarial.library.importing.columns.series import Series, has_years_lived
from xl_actuarial.library.importing.figures import rounding
from xl_actuarial.library.importing.figures.rounding import Rate, Rates
from xl_actuarial.library.importing.notation import Kind, is_lookalike, sex_of
from xl_actuarial.library.importing.select.headings import select_columns
from xl_actuarial.library.importing.select.long_form import by_duration
from xl_actuarial.reading.text import fold, listing, words

_PREFERENCE = (Kind.DEATH, Kind.SURVIVAL, Kind.SURVIVORS, Kind.IMPROVEMENT, None)
# Two tables of human lives seldom differ by more, and other quantities seldom by less.
_WIDEST_RATIO = 6


def chosen_series(found: list[Series], choices: Choices) -> list[Series]:
    """The series that fit the user's choices."""
    if choices.sex is not None:
        sex = sex_of(choices.sex, ())
        fitting = [s for s in found if sex and s.sex == sex] or _labelled(found, choices.sex)
        found = fitting or _refuse("sex", choices.sex, (s.sex for s in found))
    if choices.year is not None:
        years = [s for s in found if s.year and choices.year in (s.year, s.year[:4])]
        found = years or _refuse("year", choices.year, (s.year for s in found))
    for column in choices.columns:
        if column.isdecimal():  # One duration of a table that has a row for each.
            found = [part for series in found for part in _durations(series)]
        headings = (label for s in found for label in (*s.headings, *s.keys) or [s.letter])
        found = _labelled(found, column) or _refuse("column", column, headings)
    return found


def candidates(found: list[Series], choices: Choices) -> list[list[Series]]:
    """Each possible table: one series, or the several of a select table."""
    tables: list[list[Series]] = []
    for group in _blocks(found).values():
        by_sex = [[s for s in group if s.sex == sex] for sex in dict.fromkeys(s.sex for s in group)]
        select = [columns for fellows in by_sex if (columns := select_columns(fellows))]
        tables += select or [[series] for series in _of_the_best_kind(group, choices)]
    if not tables:
        raise ActuarialError(
            f"No column holds {choices.kind or 'qx, px or lx'}. The columns are "
            f"{listing(dict.fromkeys(s.headings[0] for s in found if s.headings))}."
        )
    return tables


def tables_by_figures(
    found: list[Series], tables: list[list[Series]], choices: Choices
) -> list[list[Series]]:
    """The other tables that the file's columns may hold, by their figures."""
    if choices.kind not in (None, Kind.DEATH):
        return []
    chosen = _blocks([table[0] for table in tables])
    whole = {table[0]: table for table in tables}
    return [
        [series]
        for block, group in _blocks(found).items()
        for series in _other_tables(group, [whole[first] for first in chosen.get(block, ())])
        if series.kind in (None, choices.kind or series.kind)
    ]


def _blocks(found: list[Series]) -> dict[tuple[object, ...], list[Series]]:
    groups: dict[tuple[object, ...], list[Series]] = defaultdict(list)
    for series in found:
        groups[series.sheet, series.age_column, series.keys, series.notes].append(series)
    return groups


def _of_the_best_kind(group: list[Series], choices: Choices) -> list[Series]:
    """Of one sex's columns, the best kind: qx before px before lx before unknown headings."""
    if not choices.columns and has_years_lived([s for s in group if s.kind is Kind.OTHER]):
        group = [s for s in group if not s.is_capital_l]
    if choices.kind and choices.columns and len(group) == 1:  # The user knows better.
        return group
    order = (choices.kind, None) if choices.kind else _PREFERENCE
    ranks = {s: (order.index(s.kind), s.is_capital_l) for s in group if s.kind in order}
    best: dict[str | None, tuple[int, bool]] = {}
    for series, rank in ranks.items():
        for sex in (series.sex, None):
            best[sex] = min(rank, best.get(sex, rank))
    return [series for series, rank in ranks.items() if rank == best[series.sex]]


def _durations(series: Series) -> list[Series]:
    if not series.is_by_duration:
        return [series]
    return [replace(s, keys=(*s.keys, str(k))) for k, s in by_duration(series).items()]


def _labelled(found: list[Series], wanted: str) -> list[Series]:
    """Those that the word fits best: exactly, as a part of a label, or as a column's letter."""
    phrase = f" {' '.join(words(wanted))} "
    sex = sex_of(wanted) if len(words(wanted)) == 1 else None

    def within(labels: tuple[str, ...]) -> bool:
        return any(phrase in f" {' '.join(words(label))} " for label in labels)

    tests: list[Callable[[Series], bool]] = [
        lambda s: wanted in (*s.headings, *s.keys),
        lambda s: fold(wanted) in map(fold, (*s.headings, *s.keys)),
        lambda s: wanted == s.letter,
        lambda s: within((*s.headings, *s.keys)),
        lambda s: sex is not None and s.sex == sex,
        lambda s: wanted in s.notes,
        lambda s: within(s.notes),
    ]
    return next(filter(None, (list(filter(test, found)) for test in tests)), [])


def _refuse(name: str, wanted: str, known: Iterable[str | None]) -> list[Series]:
    listed = listing(dict.fromkeys(filter(None, known)), MOST_LISTED)
    hint = f"It has {listed}." if listed else f"It names no {name}, so leave that choice out."
    raise ActuarialError(f'It has no {name} "{wanted}". {hint}')


def _other_tables(group: list[Series], tables: list[list[Series]]) -> list[Series]:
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
