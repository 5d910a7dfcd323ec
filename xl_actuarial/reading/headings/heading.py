"""A heading as words, whatever joins them, with its unit and whose it is."""

import re
from collections.abc import Iterator
from difflib import get_close_matches
from functools import cache, lru_cache
from typing import NamedTuple

from xl_actuarial.reading.headings.units import Unit, unit_in
from xl_actuarial.reading.headings.vocabulary import (
    FILLERS,
    MEANINGS,
    PEOPLE,
    TABLE_MEANINGS,
    UNITS,
)
from xl_actuarial.reading.text import words

UNKNOWN = "?"  # Stands for any word that the vocabulary lacks.
_LONGEST = 100
_CAMEL = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])")
_DATE_FORMAT = re.compile(r"[(\[]?\b(dd|mm|yyyy)[-/. ]?(mm|dd)m?[-/. ]?(yy(yy)?|dd)\b[)\]]?", re.I)
_INITIALS = re.compile(r"(?<=\b[A-Za-z])\.(?=[A-Za-z]\b)")
_SIGNS = {"%": " percent ", "‰": " permille ", "#": " number ", "'s": "", "’s": ""}
_PIECES = re.compile(r"(?<!\d)\d(?:st|nd|rd|th)|000s|\d+|[^\W\d_]+")
_PER = re.compile(r"/ ?(?=(year|yr|month|mth|tahun|thn|bulan|bln|1[.,]?000)\b)", re.I)
_STEMS = re.compile(r"prem|freq|frek|bayar|spouse|tenor|te?rm$")
_COUNTED = ("payments", "premiums", "instalments", "installments", "lives", "members", "inforce")
_LONG_WORDS = [word for word in MEANINGS if len(word) > 4 and " " not in word]
# By whether the heading is a table's.
_KNOWN = {False: MEANINGS, True: TABLE_MEANINGS}


class Heading(NamedTuple):
    words: frozenset[str]  # Their meanings.
    unit: Unit
    whose: str  # "", "second", "third", "fourth", or "other" for someone who is not insured.

    def says(self, phrase: str) -> bool:
        """Whether it has each word of a phrase, in any order. `a|b` is either word."""
        return all(self.words.intersection(word.split("|")) for word in phrase.split())

    def is_just(self, phrase: str) -> bool:
        """Whether it says that, and nothing else that matters."""
        spare = self.words.difference(phrase.replace("|", " ").split())
        return self.says(phrase) and spare <= FILLERS | {"years", "yearly"}


def table_heading(text: str) -> Heading:
    """In a table of rates, where "pensiun" is a cause of exit and "maturity" a term."""
    return read_heading(text, False, True)


@lru_cache(maxsize=4096)
def read_heading(text: str, slips: bool = True, of_table: bool = False) -> Heading:
    """`slips` looks for mistyped words too, which is slow."""
    text = _PER.sub(" per ", _INITIALS.sub("", _DATE_FORMAT.sub(" ", text[:_LONGEST])))
    for sign, word in _SIGNS.items():
        text = text.replace(sign, word)
    tokens = [word for piece in _PIECES.findall(text) for word in _split(piece, of_table)]
    meanings = list(_meanings(tokens, slips, _KNOWN[of_table]))
    if len(text.strip()) == 1:  # A symbol, such as m, and no unit.
        meanings = [UNKNOWN if word in UNITS else word for word in meanings]
    people = {word for word in meanings if word in PEOPLE}
    whose = next((who for who in ("other", "fourth", "third", "second") if who in people), "")
    subjects = {word for word in meanings if word not in PEOPLE and word not in UNITS}
    # "Months paying" is a length of time, but "payment month" is not.
    if {"years", "months", "days", "quarters", "weeks"}.intersection(meanings):
        subjects.add("years")
    if "yearly" in meanings:
        subjects.add("yearly")
    return Heading(frozenset(subjects), unit_in(meanings), whose)


def _split(piece: str, of_table: bool) -> list[str]:
    whole, known = "".join(words(piece)), _KNOWN[of_table]
    if whole in known:
        return [whole]
    parts = ["".join(words(part)) for part in _CAMEL.split(piece)]
    if not all(part in known for part in parts) and (found := _known_words(whole, of_table)):
        return list(found)
    return [word for part in parts for word in _known_words(part, of_table) or [part]]


@lru_cache(maxsize=4096)
def _known_words(letters: str, of_table: bool) -> tuple[str, ...]:
    """The fewest known words that spell it all, as in PREMFREQ; or none."""
    known, runs = _KNOWN[of_table], _run_together(of_table)
    if letters in known or letters in runs:
        return runs.get(letters, (letters,))
    splits = (
        (*_known_words(head, of_table), *rest)
        for cut in range(len(letters) - 2, 1, -1)
        if (head := letters[:cut]) in known or head in runs
        if (rest := _known_words(letters[cut:], of_table))
    )
    # Two short words make up too many others: "said", "upon".
    return min((split for split in splits if max(map(len, split)) > 2), key=len, default=())


@cache
def _run_together(of_table: bool) -> dict[str, tuple[str, ...]]:
    return {run.replace(" ", ""): tuple(run.split()) for run in _KNOWN[of_table] if " " in run}


def _meanings(tokens: list[str], slips: bool, known: dict[str, str]) -> Iterator[str]:
    while tokens:
        size = next((n for n in (3, 2) if " ".join(tokens[:n]) in known), 1)
        run, tokens = " ".join(tokens[:size]), tokens[size:]
        if known.get(run) == "number" and tokens and tokens[0] in _COUNTED:
            yield "count"
            continue
        if run in known:
            yield from known[run].split()
            continue
        # A slip or a fragment is a clue, but the heading is not understood.
        yield UNKNOWN
        if not slips:
            continue
        near = get_close_matches(run, _LONG_WORDS, n=1, cutoff=0.84) if len(run) > 4 else []
        for word in near or _STEMS.findall(run):
            if MEANINGS[word] != "aside" and word not in UNITS:
                yield from MEANINGS[word].split()
