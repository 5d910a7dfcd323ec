"""The world's standard tables, by their usual names. A user's own table of such a name wins."""

import re
from collections.abc import Mapping
from dataclasses import replace
from functools import cache, lru_cache
from typing import NamedTuple

from xl_actuarial.engine.errors import ActuarialError, Code, errors_begin
from xl_actuarial.engine.survival.table import MortalityTable
from xl_actuarial.library.bundled import SEXES, file_table
from xl_actuarial.library.soa import soa_table
from xl_actuarial.reading.text import fold, listing

# An SOA table's number, or a bundled file.
Source = int | str
# The SOA's AM92 starts its ultimate rates at 19, the published one at 17. Table 2513 has them.
_FULLER_ULTIMATE = {2360: 2513}


class Family(NamedTuple):
    """`variants` are by the ending of their names: a male and a female table, or one alone."""

    stem: str
    year: str
    variants: Mapping[str, tuple[Source, ...]]
    implied: str = ""  # The words that may be said of its tables, and change nothing.


class Standard(NamedTuple):
    name: str
    ultimate: bool


def _years(year: int) -> str:
    return f"(tahun)?({year}|{year % 100:02})"


def _cso_2017(first: int, ending: str) -> dict[str, tuple[Source, ...]]:
    kinds = ("", "-ALB", "-NS", "-SM", "-NS-ALB", "-SM-ALB")
    return {kind + ending: (first + 2 * i, first + 2 * i + 1) for i, kind in enumerate(kinds)}


_CSO = "cso|commissioners?standardordinary"
_GAM = "gam|groupannuity(mortality)?"
_IAM = "iam|individualannuity(mortality)?"
_ELT = "elt|englishlife"
_USUAL = "loaded anb composite"
FAMILIES = {
    "TMPI2023": Family(
        "tmpi|mortalitas?pendudukindonesia",
        f"({_years(2023)})?",
        {"": ("tmpi-2023-male.csv", "tmpi-2023-female.csv")},
    ),
    "CSO1941": Family(_CSO, _years(1941), {"-ANB": (3,), "-ALB": (4,), "-basic": (1,)}, _USUAL),
    "CSO1958": Family(_CSO, _years(1958), {"": (5, 6), "-ALB": (7, 8), "-basic": (13, 14)}, _USUAL),
    "CSO1980": Family(
        _CSO,
        _years(1980),
        {"": (42, 36), "-ALB": (41, 35), "-basic": (20, 17)}
        | {"-NS": (44, 38), "-NS-ALB": (43, 37), "-NS-basic": (21, 18)}
        | {"-SM": (46, 40), "-SM-ALB": (45, 39), "-SM-basic": (22, 19)},
        _USUAL,
    ),
    "CSO2001": Family(
        _CSO,
        _years(2001),
        {"": (1136, 1139), "-NS": (1137, 1140), "-SM": (1138, 1141)}
        | {"-ALB": (1514, 1515), "-NS-ALB": (1516, 1517), "-SM-ALB": (1518, 1519)},
        f"{_USUAL} select",
    ),
    "CSO2017": Family(
        _CSO, _years(2017), _cso_2017(3287, "") | _cso_2017(3361, "-basic"), f"{_USUAL} select"
    ),
    "GAM1951": Family(_GAM, _years(1951), {"": (809, 890)}),
    "GAM1971": Family(_GAM, _years(1971), {"": (818, 817)}, "loaded"),
    "GAM1983": Family(_GAM, _years(1983), {"": (826, 825), "-basic": (828, 827)}, "loaded"),
    "GAM1994": Family(
        _GAM, _years(1994), {"": (835, 834), "-basic": (833, 832)}, "loaded anb static"
    ),
    "IAM1971": Family(_IAM, _years(1971), {"": (820, 819)}, "loaded"),
    "IAM1983": Family(
        f"{_IAM}|tablea", _years(1983), {"": (830, 829), "-basic": (824, 823)}, "loaded"
    ),
    "IAM2012": Family(
        _IAM, _years(2012), {"": (2585, 2586), "-basic": (2581, 2582)}, "loaded anb static"
    ),
    "Annuity2000": Family("a|annuity", "2000", {"": (887, 886), "-basic": (885, 884)}, "loaded"),
    "UP1984": Family("up", _years(1984), {"": (831,)}, "unisex"),
    "UP1994": Family("up", _years(1994), {"": (833, 832)}, "anb"),
    "RP2000": Family("rp", "2000", {"": (987, 991)}, "healthy"),
    "AM92": Family("am", "92", {"": (2360,)}, "M select"),
    "AF92": Family("af", "92", {"": (2361,)}, "F select"),
    "TM92": Family("tm", "92", {"": (2362,)}, "M select"),
    "TF92": Family("tf", "92", {"": (2363,)}, "F select"),
    "AM80": Family("am", "80", {"": (262,)}, "M select"),
    "AF80": Family("af", "80", {"": (261,)}, "F select"),
    "A1967-70": Family("a", "(19)?6770", {"": (258,)}, "M select"),
    "PA90": Family("pa", "90", {"": (854, 853)}),
    "ELT15": Family(_ELT, "(no)?15", {"": (1705, 1704)}),
    "ELT16": Family(_ELT, "(no)?16", {"": (1606, 1605)}),
}
_WORDS = {letter: pattern for letter, (_, pattern) in SEXES.items()} | {
    "NS": "ns|nonsmok(ers?|ing)|nontobacco|(bukan|non)perokok",
    "SM": "sm|smok(ers?|ing)|tobacco|perokok",
    "ALB": "alb|(age)?lastbirthday",
    "basic": "basic|unloaded",
    "anb": "anb|(age)?nearestbirthday",
    "loaded": "loaded",
    "composite": "composite|aggregate|unismoke",
    "static": "static|period",
    "healthy": "combinedhealthy",
    "unisex": "unisex",
    "select": "select((and|&)?ultimate)?|s&u",
    "ultimate": "ult(imate)?",
    "table": "(mortality|mortalitas?)?(tables?|tabel)|tabelmortalitas?|mortality",
    "P": "p",  # Pria or perempuan, so it leaves the sex to be asked.
}
_OPPOSITES = (
    *({"M", "F"}, {"NS", "SM"}, {"NS", "composite"}, {"SM", "composite"}, {"M", "P"}, {"F", "P"}),
    *({"ALB", "anb"}, {"basic", "loaded"}, {"select", "ultimate"}),
)
_ENDINGS = ("NS", "SM", "ALB", "basic")
_LONGEST_SPELLING = 100


def _names(family: str) -> dict[str, Source]:
    return {
        f"{family}{sex}{ending}": source
        for ending, sources in FAMILIES[family].variants.items()
        for sex, source in zip(("-M", "-F") if len(sources) == 2 else ("",), sources, strict=True)
    }


SOURCES = {name: source for family in FAMILIES for name, source in _names(family).items()}


@lru_cache(maxsize=256)
def standard_name(spelling: str) -> Standard | None:
    """The table that is meant, if any. A name that could be several is refused with them."""
    found = _family_and_words(spelling)
    if found is None:
        return None
    family, said = found
    names, implied = _names(family), set(FAMILIES[family].implied.split())
    extra = said - implied - {"table", "ultimate", "P"}
    sex = "".join(f"-{letter}" for letter in "MF" if letter in extra)
    ending = "".join(f"-{word}" for word in _ENDINGS if word in extra)
    if family == "CSO1941":  # The plain name is the bundled table's.
        ending = ending or "-ANB"
    if extra <= {"M", "F", *_ENDINGS} and not any(pair <= said for pair in _OPPOSITES):
        if f"{family}{sex}{ending}" in names:
            return Standard(f"{family}{sex}{ending}", "ultimate" in said)
        if not sex and f"{family}-M{ending}" in names:
            ending += ":ultimate" * ("ultimate" in said)
            others = [kind for kind in FAMILIES[family].variants if kind and not ending]
            raise ActuarialError(
                f'"{spelling}" is two tables. Choose "{family}-M{ending}" (male, pria) or '
                f'"{family}-F{ending}" (female, wanita).'
                + (f" For a variant, add {listing(others)}." if others else ""),
                Code.NA,
            )
    raise ActuarialError(
        f'There is no table "{spelling}". Of {family} there is only {listing(names, 24)}.', Code.NA
    )


def family_names(spelling: str) -> list[str]:
    """The names of the tables that a search such as "CSO 1980 male" asks for."""
    found = _family_and_words(spelling)
    if found is None:
        return []
    family, said = found
    wanted = said & {"M", "F", *_ENDINGS} - set(FAMILIES[family].implied.split())
    return [name for name in _names(family) if wanted <= set(name.split("-"))]


def _family_and_words(spelling: str) -> tuple[str, set[str]] | None:
    text = re.sub(r"[().,/'’\"]", "", fold(spelling))
    for name, family in FAMILIES.items() if len(text) <= _LONGEST_SPELLING else ():
        if re.search(family.stem, text) and re.search(family.year, text):
            needed = {"stem"} if re.fullmatch(family.year, "") else {"stem", "year"}
            said = _split(text, _WORDS | {"stem": family.stem, "year": family.year}, needed)
            if said is not None:
                return name, said - {"stem", "year"}
    return None


def _split(text: str, unused: dict[str, str], needed: set[str]) -> set[str] | None:
    """The words that make up the text, in any order and each at most once."""
    if not text:
        return None if needed else set()
    for end in range(min(len(text), 32), 0, -1):
        for word, pattern in unused.items():
            if re.fullmatch(pattern, text[:end]):
                others = {key: value for key, value in unused.items() if key != word}
                if (rest := _split(text[end:], others, needed - {word})) is not None:
                    return {word, *rest}
    return None


@cache
def standard_table(name: str) -> MortalityTable:
    source = SOURCES[name]
    if isinstance(source, str):
        sex = "male" if name.endswith("-M") else "female"
        return file_table(name, source, f"Tabel Mortalitas Penduduk Indonesia (2023), {sex}")
    with errors_begin(f"{name} is the SOA's table {source}."):
        table = _soa(source)
    if source in _FULLER_ULTIMATE:
        fuller, first = _soa(_FULLER_ULTIMATE[source]), table.first_select_age
        table = replace(table, first_age=first, rates=fuller.rates[first - fuller.first_age :])
    return replace(table, name=name, source=f"{table.source} (SOA:{source})")


def _soa(number: int) -> MortalityTable:
    table = soa_table(number, "", False)
    assert isinstance(table, MortalityTable)
    return table
