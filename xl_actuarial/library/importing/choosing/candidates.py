"""From all the series in a file to those of the one table that is wanted."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import replace

from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.library.importing.choosing.choice_list import MOST_LISTED
from xl_actuarial.library.importing.choosing.choices import Choices
from xl_actuarial.library.importing.choosing.other_tables import other_tables
from xl_actuarial.library.importing.columns.series import Series, has_years_lived
from xl_actuarial.library.importing.notation import Kind, sex_of
from xl_actuarial.library.importing.select.headings import select_columns
from xl_actuarial.library.importing.select.long_form import by_duration
from xl_actuarial.reading.text import fold, listing, words

_PREFERENCE = (Kind.DEATH, Kind.SURVIVAL, Kind.SURVIVORS, Kind.IMPROVEMENT, None)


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
        for series in other_tables(group, [whole[first] for first in chosen.get(block, ())])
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
