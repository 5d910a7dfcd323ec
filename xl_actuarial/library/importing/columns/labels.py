"""Whose rates each series holds, and which series are parts of one."""

from functools import cache, partial

from xl_actuarial.library.importing import notation
from xl_actuarial.library.importing.columns.series import Series


def identify(found: list[Series]) -> None:
    """Gives each series the sex and the year that its nearest label names."""
    labels = {label for series in found for label in (*series.keys, *series.headings)}
    letters = {letter for label in labels for letter in notation.sex_letters(label)}
    # A letter stands for a sex only near the figures. Many series share their labels.
    near_sex, far_sex = cache(partial(notation.sex_of, letters=letters)), cache(notation.sex_of)
    for series in found:
        near, far = (*series.keys, *series.headings), (*series.notes, series.sheet)
        series.sex = next(filter(None, (*map(near_sex, near), *map(far_sex, far))), None)
        series.year = next(filter(None, map(notation.year_of, (*near, *far))), None)
    if any(_symbol_age(series) == "y" for series in found):  # Beside her qy, qx is his.
        for series in found:
            series.sex = series.sex or ("male" if _symbol_age(series) == "x" else None)


def _symbol_age(series: Series) -> str | None:
    return next(filter(None, map(notation.symbol_age, series.headings)), None)


def join_continuations(found: list[Series]) -> list[Series]:
    """Joins a table printed in two halves, and tables that no word tells apart."""
    joined: list[Series] = []
    latest: dict[tuple[str, ...], Series] = {}
    for series in found:
        label = (*series.headings[:1], *series.keys)
        first = latest.get(label)
        if first and (
            (first.column, first.headings, first.notes)
            == (series.column, series.headings, series.notes)
            or (
                first.column != series.column
                and series.entries[0].age == first.entries[-1].age + 1
                and series.sex in (None, first.sex)
            )
        ):
            first.entries += series.entries
            first.fault = first.fault or series.fault
        else:
            joined.append(series)
            latest[label] = series
    return joined
