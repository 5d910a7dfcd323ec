"""What the drop-down lists offer, and what a chosen text stands for.

Stored setups hold these words, so add to them, but change none.
"""

import re
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from xl_actuarial.declaring.kinds.single_values import Flag, Word
from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.jobs.setups.inputs import label
from xl_actuarial.jobs.setups.setup import AS_HEADED, BLANK, CONSTANT, GROUP, IN_FORCE, NOT_USED
from xl_actuarial.portfolios.employees.wording.phrases import Phrase
from xl_actuarial.portfolios.extracts.fields import Field, Form
from xl_actuarial.portfolios.extracts.values.constants import MAY_BE_MEANT
from xl_actuarial.portfolios.extracts.values.sexes import is_sex
from xl_actuarial.reading.grids.cells import Cell, cell_text
from xl_actuarial.reading.headings import units
from xl_actuarial.reading.headings.units import Measure
from xl_actuarial.reading.text import fold

OTHER_USES = {
    NOT_USED: Phrase("not used", "tidak dipakai"),
    CONSTANT: Phrase("not used: the same in every row", "tidak dipakai: sama di semua baris"),
    GROUP: Phrase("a group with its own inputs", "kelompok dengan asumsi sendiri"),
    IN_FORCE: Phrase("whether the policy is in force", "apakah polis masih aktif"),
}
READ_USES = (GROUP, IN_FORCE)
_UNITS = {
    Measure.YEARS: "years tahun, months bulan, quarters triwulan, weeks minggu, days hari",
    Measure.MONEY: "ones satuan, thousands ribu, millions juta, billions miliar, lakhs lakh, "
    "crores crore",
    Measure.SHARE: "ones satuan, percent persen, permille permil, bps bps",
    Measure.NUMBER: "ones satuan",
}
UNITS = {AS_HEADED: Phrase(AS_HEADED, "sesuai judul")} | {
    pair.split()[0]: Phrase(*pair.split()) for text in _UNITS.values() for pair in text.split(", ")
}
PERIODS = {
    "hourly": Phrase("an hour", "sejam"),
    "daily": Phrase("a day", "sehari"),
    "weekly": Phrase("a week", "seminggu"),
    "monthly": Phrase("a month", "sebulan"),
    "quarterly": Phrase("a quarter", "setriwulan"),
    "yearly": Phrase("a year", "setahun"),
    "instalment": Phrase("one instalment", "satu kali bayar"),
    "single": Phrase("a single premium", "premi sekaligus"),
}
BLANKS = {BLANK: Phrase(BLANK, "(kosong)")}
SEXES = {"male": Phrase("male", "laki-laki"), "female": Phrase("female", "perempuan")}
_NAMES = {
    "table": ("TMI4", "TMI4-M", "TMI4-F", "TMI3", "TMI3-M", "TMI3-F"),
    "meant": MAY_BE_MEANT,
    "plan": ("PP35-2021", "UU13-2003", "UU27-2026"),
}
# Of the spellings that the inputs take, those to show in Indonesian.
_INDONESIAN = """seumur hidup, berjangka, dwiguna, dwiguna murni, anuitas, tahunan, semesteran,
    triwulanan, bulanan, mingguan, harian, kontinu, sekaligus, neto, bruto, retrospektif, gabungan,
    hidup terakhir, reversioner, gabungan dan ahli waris, meninggal pertama, meninggal kedua,
    laju konstan, eksak, terakhir, terdekat, berikutnya, tetap, kontrak, keluar, aktif, tengah,
    awal, per jam, biasa, penghargaan, mutasi, diangkat tetap, kurtailmen, penyelesaian, koreksi,
    akhir, semua, sejak masuk, sejak terakhir"""


def key_of(cell: Cell, choices: Mapping[str, Phrase]) -> Cell:
    """In either language. What is none of the choices stays as it is."""
    text = fold(cell_text(cell))
    return next((key for key, said in choices.items() if text in map(fold, (key, *said))), cell)


def input_text(form: Form, name: str, language: str) -> str:
    """With the input's name, unless that is plain, since the labels may be reworded."""
    if name not in form.fields:
        return OTHER_USES[name].say(language) if name in OTHER_USES else name
    text = label(form, name).say(language)
    return text if fold(text) == fold(name) else f"{text} ({name})"


def input_called(form: Form, cell: Cell) -> str:
    text = str(key_of(cell_text(cell), OTHER_USES))
    named = re.search(r"\((\w+)\)$", text)
    with suppress(ActuarialError):
        return text if text in OTHER_USES else form.field_called(named[1] if named else text)
    return next((name for name in form.fields if fold(text) in map(fold, label(form, name))), text)


def units_of(entry: Field) -> list[str]:
    pairs = _UNITS[entry.measure].split(", ") if entry.measure.is_numeric else []
    return [pair.split()[0] for pair in pairs]


def periods_of(entry: Field, is_annuity: bool) -> list[str]:
    """What an amount in its column may be for."""
    periods = [*(units.SHORT_PERIODS if entry.periods == 12 else ()), *units.PERIODS]
    periods += ["instalment", "single"] * entry.by_instalment
    return [period for period in PERIODS if period in periods and (entry.periods or is_annuity)]


def asks_period(entry: Field) -> bool:
    """A wage or a premium is so much a month or a year, and its heading seldom says which."""
    return entry.measure is Measure.MONEY and bool(entry.periods)


def is_coded(entry: Field) -> bool:
    """Whether each different cell of its column needs a meaning."""
    is_word = isinstance(entry.parameter.kind, Word)
    return entry.measure is Measure.WORD and (is_word or entry.accepts is not None)


def words_of(entry: Field) -> dict[Any, Phrase]:
    """What an input may be, by the meaning of each word. For a table, only the usual names."""
    kind = entry.parameter.kind
    if isinstance(kind, Flag):
        return {True: Phrase("yes", "ya"), False: Phrase("no", "tidak")}
    if isinstance(kind, Word):
        shown = {word.strip() for word in _INDONESIAN.split(",")}
        return {
            meaning: Phrase(words[0].replace("_", " "), next((w for w in words if w in shown), ""))
            if shown.intersection(words)
            else Phrase(*[words[0].replace("_", " ")] * 2)
            for meaning, words in kind.spellings.items()
        }
    if entry.accepts is is_sex:
        return SEXES
    plain = entry.name.rstrip("234").removeprefix("previous_")
    return {name: Phrase(name, name) for name in _NAMES.get(plain, ())}
