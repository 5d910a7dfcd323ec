"""The headings of a select table: `1, 2, ultimate`, or `q[x], q[x]+1, qx+2` as books print it."""

import re
from typing import NamedTuple

from xl_actuarial.library.importing.columns.series import Series
from xl_actuarial.library.importing.figures.rounding import last_place
from xl_actuarial.library.importing.notation import Kind

_KINDS = {None: Kind.DEATH, "q": Kind.DEATH, "l": Kind.SURVIVORS}
_BRACKETS = re.compile(r"(?<![a-z])(?:(?P<letter>[ql]))?\[x(?P<back>-\d\d?)?\](?:\+(?P<n>\d\d?))?")
_NUMBERED = re.compile(r"q?(sel(ect)?|(policy)?year|yr|tahun(ke)?-?|dur(ation|asi)?)?(?P<n>\d\d?)")
_YEARS_ON = re.compile(r"(?<![^\W\d])(?<!x[-,;:])(?P<letter>[ql])?x\+(?P<n>\d\d?)")
_ULTIMATE = re.compile(r"(?P<letter>[ql])?x?ult(\.|imate?|imit|imo)?(rates?)?")
_OPEN_ENDED = re.compile(r"(durations?|years?)?\d\d?\+")


class Role(NamedTuple):
    is_ultimate: bool
    number: int | None  # Of a select column; for the ultimate, the years after the row's age.
    kind: Kind = Kind.DEATH
    by_attained_age: bool = False  # q[x-1]+1
    is_vague: bool = False  # "2+" does not tell which age its row has.


def select_role(series: Series) -> Role | None:
    texts = [
        re.sub(r"[\s_(){}]", "", text.casefold()).replace("−", "-").replace("–", "-")
        for text in series.headings[:2]
    ]
    for text in texts:
        if match := _BRACKETS.search(text):
            return Role(False, int(match["n"] or 0), _KINDS[match["letter"]], bool(match["back"]))
        if match := _YEARS_ON.search(text):
            return Role(True, int(match["n"]), _KINDS[match["letter"]])
    for text in texts:
        if match := _ULTIMATE.fullmatch(text):
            return Role(True, None, _KINDS[match["letter"]])
        if _OPEN_ENDED.fullmatch(text):
            return Role(True, None, is_vague=True)
    numbered = next(filter(None, map(_NUMBERED.fullmatch, texts)), None)
    return numbered and Role(False, int(numbered["n"]))


def select_columns(group: list[Series]) -> list[Series]:
    """The select columns and then the ultimate one, if the group holds a select table."""
    roles = {series: role for series in group if (role := select_role(series))}
    found = []
    for kind in (Kind.DEATH, Kind.SURVIVORS):
        own = {series: role for series, role in roles.items() if role.kind is kind}
        select = [series for series, role in own.items() if not role.is_ultimate]
        ultimate = [series for series, role in own.items() if role.is_ultimate]
        if not ultimate and all("[" in "".join(series.headings) for series in select):
            ultimate = [series for series in group if series.kind is kind and series not in roles]
        if select and len(ultimate) == 1:
            found.append([*sorted(select, key=lambda series: own[series].number or 0), *ultimate])
    if len(found) == 2 and _is_coarser(found[0][0], found[1][0]):
        return found[1]
    return found[0] if found else []


def _is_coarser(rates: Series, survivors: Series) -> bool:
    """Whether q was saved with three decimals or fewer, and l has the digits that it lost."""
    figures, alive = rates.sound_figures, survivors.sound_figures
    is_short = all(f.value < 1 and last_place(f.value) >= 0.001 for f in figures[:-1])
    return (
        len(figures) > 2 and is_short and any(last_place(f.value) < f.value / 5000 for f in alive)
    )


def layouts(period: int) -> str:
    """The three meanings of a row, each with the headings of the first and the last column."""
    return (
        f'\n  "issue age" and "x+{period}": one life, year by year, to its ultimate rate'
        '\n  "issue age" and "ultimate": one life, but the ultimate rate at the row\'s own age'
        '\n  "attained age" and "ultimate": rates that are all at the row\'s age'
    )
