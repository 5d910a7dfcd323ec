"""Zeros that only fill a column, as in the ages that a cohort had passed when records began."""

import re
from dataclasses import replace

from xl_actuarial.library.importing.columns.series import Figure, Series
from xl_actuarial.library.importing.notation import Kind

_LONG_RUN = 5
_COHORT = re.compile(r"(?i)[ck]ohor|generat|birth|born|lahir|jahrgang")


def without_padding(series: Series, kind: Kind | None, others: list[Series]) -> tuple[Series, str]:
    """The series with blanks for such zeros, and a note that says so."""
    figures = series.sound_figures
    given = [figure for figure in figures if figure.value]
    if len(given) < 2 or figures[0].value:
        return series, ""
    first, last = given[0], given[-1]
    counts_lives = kind is None and first.value > max(0.5, last.value)
    is_certain = counts_lives or kind in (Kind.SURVIVORS, Kind.SURVIVAL)
    if not (is_certain or _is_cohort(series, first, others)):
        return series, ""
    note = f"The zeros before age {first.age} are left out."
    end = figures[-1].age
    # Nor has a young cohort died out where its figures end.
    if series.year and last.age < end and last.value > first.value / 5 and first.value >= 1:
        end, note = last.age, f"{note} So are those after age {last.age}."
    entries = [e if first.age <= e.age <= end else e._replace(cell="") for e in series.entries]
    return replace(series, entries=entries), note


def _is_cohort(series: Series, first: Figure, others: list[Series]) -> bool:
    """A rate may truly be 0, but not for years on end, or up to one date in every column."""
    is_named = bool(_COHORT.search(" ".join((*series.headings, *series.notes, series.sheet))))
    is_long = first.age - min(entry.age for entry in series.entries) >= _LONG_RUN
    if is_long and (is_named or len({other.year for other in others} - {None}) > 2):
        return True
    if not series.year:
        return False
    starts = (
        int(other.year[:4]) + next((f.age for f in other.sound_figures if f.value), -1)
        for other in others
        if other.year and abs(int(other.year[:4]) - int(series.year[:4])) in (1, 2, 5)
    )
    return int(series.year[:4]) + first.age in starts
