"""The tables that come with the package, and the ways in which people spell their names."""

import re
from functools import cache

import numpy as np

from xl_actuarial.engine.errors import ActuarialError, Code
from xl_actuarial.engine.numbers import Floats
from xl_actuarial.engine.survival.laws import Makeham, SelectMakeham
from xl_actuarial.engine.survival.table import MortalityTable
from xl_actuarial.reading.files import shipped_folder
from xl_actuarial.reading.text import fold

_TMI = {2: ("II", 1999), 3: ("III", 2011), 4: ("IV", 2019)}
SEXES = {
    "M": ("male", "m|males?|m[ae]n|l|lk|laki(laki|2)?|lelaki|pria"),
    # "P" is left out: it may stand for pria (male) or perempuan (female).
    "F": ("female", "f|females?|wom[ae]n|w|perempuan|wanita"),
}
_FILES = {"CSO1941": ("cso-1941.csv", "1941 Commissioners Standard Ordinary table")} | {
    f"TMI{edition}-{letter}": (
        f"tmi{edition}-{year}-{sex}.csv",
        f"Tabel Mortalita Indonesia {roman} ({year}), {sex}",
    )
    for edition, (roman, year) in _TMI.items()
    for letter, (sex, _) in SEXES.items()
}
_STANDARD = Makeham(0.00022, 2.7e-6, 1.124)
_LAWS: dict[str, tuple[Makeham | SelectMakeham, str]] = {
    "SULT": (_STANDARD, "Standard Ultimate Life Table"),
    "SSSM": (SelectMakeham(_STANDARD, 2, 0.9), "Standard Select Survival Model"),
}
BUNDLED_NAMES = (*_FILES, *_LAWS)

_CSO = "(cso|commissioners?standardordinary)"
_SPELLINGS = {
    "CSO1941": f"{_CSO}(19)?41|(19)?41{_CSO}",
    "SULT": "sult|susm|standardultimate(lifetable|survivalmodel)",
    "SSSM": "sssm|sslt|standardselect(andultimate)?(lifetable|survivalmodel)",
}
_TMI_WORDS = "(tmi|(tabel)?mortalitas?indonesia|indonesian?mortalitytable)"


def bundled_name(spelling: str) -> str | None:
    """The bundled table that is meant, if any. A TMI edition without a sex is refused."""
    word = re.sub(r"[().,/']", "", fold(spelling))
    for name, pattern in _SPELLINGS.items():
        if re.fullmatch(f"(tabel)?({pattern})(table)?", word):
            return name
    for edition, (roman, year) in _TMI.items():
        when = f"(tahun)?({year}|{year % 100})"
        which = f"(({edition}|{roman.lower()})({when})?|{when})"
        for letter, (_, sex) in SEXES.items():
            if re.fullmatch(f"(tabel)?{_TMI_WORDS}({which}({sex})|({sex}){which})", word):
                return f"TMI{edition}-{letter}"
        if re.fullmatch(f"(tabel)?{_TMI_WORDS}{which}p?", word):
            raise ActuarialError(
                f'"{spelling}" is two tables. Choose "TMI{edition}-M" (male, pria) '
                f'or "TMI{edition}-F" (female, wanita).',
                Code.NA,
            )
    return None


@cache
def bundled_table(name: str) -> MortalityTable:
    if name in _LAWS:
        law, title = _LAWS[name]
        return MortalityTable.from_law(name, law, 20, 130, f"{title} (Dickson, Hardy and Waters)")
    return file_table(name, *_FILES[name])


def file_table(name: str, file: str, source: str) -> MortalityTable:
    columns = shipped_columns(file)
    first_age = int(columns["age"][0])
    if "lx" in columns:  # These files stop at the last age with anyone alive.
        return MortalityTable.from_survivors(name, first_age, [*columns["lx"], 0], source=source)
    return MortalityTable.from_rates(name, first_age, columns["qx"], source=source)


def shipped_columns(file: str) -> dict[str, Floats]:
    """Those of a CSV in tables/, by their headings."""
    text = (shipped_folder("tables") / file).read_text(encoding="utf-8")
    header, *rows = (line.split(",") for line in text.split())
    return dict(zip(header, np.array(rows, float).T, strict=True))
