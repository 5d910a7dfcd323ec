"""From a name to a table."""

import re
from functools import lru_cache

from xl_actuarial.engine.errors import ActuarialError, Code
from xl_actuarial.engine.survival.adjustments import ultimate_part
from xl_actuarial.engine.survival.table import ImprovementScale, MortalityTable
from xl_actuarial.library import store
from xl_actuarial.library.bundled import BUNDLED_NAMES, bundled_name, bundled_table
from xl_actuarial.library.laws import law_table
from xl_actuarial.library.soa import IN_PYODIDE, ONLY_BUILT_IN, soa_name, soa_table
from xl_actuarial.library.standard import SOURCES, standard_name, standard_table
from xl_actuarial.reading.text import fold, suggestion

HOW_TO_LIST = ' TABLES() lists the names, and TABLES("words") searches the SOA\'s tables too.'
_LONGEST_NAME = 250  # Room for a law with eight parameters, each with all its digits.


def find_table(name: str) -> MortalityTable:
    """A built-in table, a law, an SOA table, a user's own or else a standard one. A name gives one
    and the same object for as long as its rates stay the same."""
    table = _permanent(name) or find_any(name)
    if isinstance(table, ImprovementScale):
        raise ActuarialError(f'"{name}" is an improvement scale, not a mortality table.')
    return table


def find_scale(name: str) -> ImprovementScale:
    scale = find_any(name)
    if isinstance(scale, MortalityTable):
        raise ActuarialError(f'"{name}" is a mortality table, not an improvement scale.')
    return scale


def find_any(name: str) -> MortalityTable | ImprovementScale:
    base, ultimate = _split_ultimate(name)
    table = _permanent(name) or store.stored_table(base) or _standard(base)
    if table is None:
        raise ActuarialError(f'There is no table "{name[:_LONGEST_NAME]}".{_hint(base)}', Code.NA)
    return ultimate_part(table) if ultimate and isinstance(table, MortalityTable) else table


def is_brought_in(name: str) -> bool:
    """Whether it names one of the user's tables or the SOA's, which the package does not carry."""
    base = _split_ultimate(name)[0]
    try:
        if len(name) > _LONGEST_NAME or bundled_name(base):
            return False
        if soa_name(base) or fold(base) in map(fold, store.stored_names()):
            return True
        standard = standard_name(base)
    except ActuarialError:  # Half a name, such as "TMI4".
        return False
    return standard is not None and isinstance(SOURCES[standard.name], int)


def _standard(name: str) -> MortalityTable | None:
    standard = standard_name(name[:_LONGEST_NAME])
    if standard is None:
        return None
    if unreadable := store.unreadable_folders():
        raise ActuarialError(
            f'"{name}" may be a table of your team\'s.{unreadable} Connect it, or correct that.',
            Code.NA,
        )
    table = standard_table(standard.name)
    return ultimate_part(table) if standard.ultimate else table


def _hint(name: str) -> str:
    if name.lower().endswith((".csv", ".xlsx", ".xls", ".ods", ".xml", ".txt")) and not IN_PYODIDE:
        hint = " Bring a file into the library with `xl-actuarial tables import`."
    else:
        known = [*BUNDLED_NAMES, *SOURCES]
        hint = suggestion(name, [*known, *store.stored_names()])
        # No CSO edition is another's year with its last digits swapped, so that is a slip.
        swapped = re.sub(r"^cso19(\d)(\d)", r"cso19\2\1", fold(name))
        hint = hint or suggestion(swapped, [other for other in known if fold(other) == swapped])
    if IN_PYODIDE:
        return f"{hint} {ONLY_BUILT_IN}"
    return hint + store.unreadable_folders() or HOW_TO_LIST


@lru_cache(maxsize=256)
def _permanent(name: str) -> MortalityTable | ImprovementScale | None:
    """A table that cannot change while the program runs."""
    if len(name) > _LONGEST_NAME:
        return None
    base, ultimate = _split_ultimate(name)
    known = bundled_name(base)
    table = bundled_table(known) if known else law_table(base)
    if table is not None:
        return ultimate_part(table) if ultimate else table
    numbered = soa_name(base)
    return soa_table(*numbered, ultimate) if numbered else None


def _split_ultimate(name: str) -> tuple[str, bool]:
    base, colon, ending = name.rpartition(":")
    return (base, True) if colon and fold(ending) in ("ultimate", "ult") else (name, False)
