"""What the library holds."""

from collections.abc import Callable
from typing import NamedTuple

from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.engine.survival.table import ImprovementScale, MortalityTable
from xl_actuarial.library import soa, store
from xl_actuarial.library.bundled import BUNDLED_NAMES, bundled_name
from xl_actuarial.library.lookup import find_any
from xl_actuarial.library.standard import SOURCES, family_names, standard_table
from xl_actuarial.reading.text import fold, words

REFUSED = "refused"
_Find = Callable[[str], MortalityTable | ImprovementScale]


class TableEntry(NamedTuple):
    name: str
    ages: str
    kind: str
    source: str


def list_tables(search: str = "") -> list[TableEntry]:
    """The tables that have every word of the search. The SOA's are listed only for a search."""
    wanted = [" ".join(words(term)) for term in search.split() if words(term)]
    try:
        spelt = bundled_name(search)
    except ActuarialError:  # "TMI4", whose two tables the words find.
        spelt = None
    own = store.stored_names()
    taken, asked = set(map(fold, own)), family_names(search)
    standard = [
        name
        for name, source in SOURCES.items()
        if (isinstance(source, str) or name in asked) and fold(name) not in taken
    ]
    built_in = [*map(_entry, BUNDLED_NAMES), *(_entry(n, find=standard_table) for n in standard)]
    entries = [
        entry
        for entry in (*built_in, *map(_entry, own))
        if entry.name in (spelt, *asked) or _has_words(" ".join(entry), wanted)
    ]
    for number, (title, labels) in soa.soa_index().items() if wanted else ():
        if _has_words(f"SOA {number} {labels}", wanted):
            entries.append(_entry(f"SOA:{number}", title))
    return entries


def describe(table: MortalityTable | ImprovementScale) -> TableEntry:
    if isinstance(table, ImprovementScale):
        ages, years = table.rates.shape
        first = table.first_year
        kind = "improvement" + ("" if first is None else f", {first} to {first + years - 1}")
        last_age = table.first_age + ages - 1
        return TableEntry(table.name, f"{table.first_age}-{last_age}", kind, table.source)
    first_age, kind = table.first_age, "ultimate"
    if table.select_period:
        first_age = min(first_age, table.first_select_age)
        kind = f"{table.select_period}-year select"
    if table.closed_here:
        kind += f", closed here with q = 1 at age {table.last_age}"
    elif not (table.is_closed or table.is_endless):
        kind += f", open after age {table.last_age}"
    return TableEntry(table.name, f"{first_age}-{table.last_age}", kind, table.source)


def _entry(name: str, title: str = "", find: _Find = find_any) -> TableEntry:
    try:
        return describe(find(name))
    except ActuarialError as error:
        reason = " ".join(str(error).removeprefix(f"{name}: ").split())
        return TableEntry(name, "", REFUSED, f"{title}. {reason}" if title else reason)


def _has_words(text: str, wanted: list[str]) -> bool:
    """Numbers match whole and words by their start, so that "male" does not find "female"."""
    spaced = f" {' '.join(words(text))} "
    return all(f" {word}{' ' * word[-1].isdigit()}" in spaced for word in wanted)
