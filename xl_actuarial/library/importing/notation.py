"""What a life table's headings mean: its symbols, its sexes and its kinds of age."""

import re
from collections.abc import Collection
from enum import StrEnum
from functools import lru_cache

from xl_actuarial.reading.headings.vocabulary import LIFE_TABLE_PATTERNS as _SAID
from xl_actuarial.reading.headings.vocabulary import pattern_of
from xl_actuarial.reading.text import fold, words


class Kind(StrEnum):
    DEATH = "qx"
    SURVIVAL = "px"
    SURVIVORS = "lx"
    IMPROVEMENT = "improvement"
    GROUP = "nqx"  # These two must be expanded. `kind_of` never gives them.
    CENTRAL = "mx"
    OTHER = "other"  # Known, and not what defines a table: mx, ex, Dx and the like.


AGE_WORDS = pattern_of("age")
TABLE_KINDS = frozenset({Kind.DEATH, Kind.SURVIVAL, Kind.SURVIVORS})
_SEXES = {sex: _SAID[sex] for sex in ("male", "female", "total")}
# A letter means a sex only beside its partner: P is perempuan beside L, and pria beside W.
_LETTER_PAIRS = ("mf", "mw", "lp", "pw", "hf", "hm", "mv", "mk")
_LONE_LETTERS = {"m": "male", "l": "male", "f": "female", "w": "female"}
_SYMBOL = re.compile(
    rf"(?:^| )(?:(?P<letter>[tkn] ?p|n[admq]|mu|[acdelmnpqrstuvμ]) ?x|(?P<hers>[qpl]) ?y|q)"
    rf"(?P<sex>[mfwlp]|{'|'.join(_SEXES.values())})?(?= |$)"
)
_SYMBOLS = {None: Kind.DEATH, "q": Kind.DEATH, "nq": Kind.DEATH}
_SYMBOLS |= {"p": Kind.SURVIVAL, "l": Kind.SURVIVORS}
_COMPLEMENTS = {"q": Kind.SURVIVAL, "p": Kind.DEATH}
# A symbol that is in the heading, but is not what the column holds: qx+1, 5qx, ln(qx), m.e.(qx).
_DERIVED = re.compile(
    r"\b[qpl][_({ ]*x ?\+ ?\d|^([2-9]|[1-5]\d)_?[qp][_( ]?x|margin of error"
    r"|\b(ln|log|logit|var|m\.e\.|s\.?e\.?)[ (_]+[qpl]_?x",
    re.IGNORECASE,
)
_PHRASES = {
    kind: _SAID[kind] for kind in (Kind.IMPROVEMENT, Kind.OTHER, Kind.DEATH, Kind.SURVIVORS)
}


def _words(text: str) -> list[str]:
    """Also those that only a capital parts, as in "maleDeathProb"."""
    return words(re.sub("(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text))


@lru_cache(maxsize=1024)
def is_age_heading(text: str) -> bool:
    tokens = _words(text)
    says_age = bool(re.fullmatch(r"[xy](\+[kt])?|\([xy]\)|\[[xy]\]", fold(text))) or any(
        re.fullmatch(rf"(issue|entry|select|exact|attained)?({AGE_WORDS})x?", token)
        for token in tokens
    )
    return says_age and len(tokens) <= 5 and kind_of(text) is None


def is_attained_age_heading(text: str) -> bool:
    return bool(re.fullmatch(r"(att(ained)?|ult(imate)?)\.?age|(age)?x\+\d+", fold(text)))


def says_attained_age(text: str) -> bool:
    return bool(re.fullmatch(rf"({_SAID['attained']})(\(?x\)?)?", fold(text)))


def is_issue_age_heading(text: str) -> bool:
    return is_age_heading(text) and bool(re.search(_SAID["issue"], fold(text)))


def is_duration_heading(text: str) -> bool:
    return bool(re.fullmatch("(policy)?(year|duration)s?|tahun(polis|ke)?|durasi", fold(text)))


def says_duration(text: str, is_issue_age: bool) -> bool:
    """Beside an age at issue, "year" and "t" say so too."""
    plain = "".join(word for word in words(text) if word not in ("t", "k", "in", "years", "yrs"))
    is_short = fold(text) in ("year", "years", "yr", "tahun", "t", "k", "s", "d", "time")
    return bool(re.fullmatch(_SAID["duration"], plain)) or (is_short and is_issue_age)


def may_name_a_table(heading: str) -> bool:
    """Over figures from 0 to 1, "Population" is a table's name, and no count of people."""
    return bool(re.search(r"population|expected(?!.*death)|workforce|airforce", fold(heading)))


@lru_cache(maxsize=1024)
def qualifiers(heading: str) -> frozenset[str]:
    """The words that tell one table from another: "loaded" in "qx male loaded (%)"."""
    tokens = _words(heading)
    if any(re.search(phrases, "".join(tokens)) for phrases in _PHRASES.values()):
        return frozenset(word for word in tokens if year_of(word))
    rest = _SYMBOL.sub(" ", " ".join(word for word in tokens if not re.fullmatch("1?0+|1", word)))
    plain = "|".join([*_SEXES.values(), "[a-z]|per|mille?|cent|percent|persen|rates?"])
    # A table's letter, as in "qx A", is no sex's.
    return frozenset(w for w in rest.split() if w in set("abce") or not re.fullmatch(plain, w))


def is_heading_of(meaning: str, text: str) -> bool:
    """Whether it says just "sex", "year" or "value", in any of the vocabulary's words."""
    return bool(re.fullmatch(_SAID[meaning], fold(text)))


@lru_cache(maxsize=1024)
def kind_of(heading: str) -> Kind | None:
    if "=" in heading and (defined := kind_of(heading.partition("=")[0])):  # dx = lx * qx
        return defined
    if complement := re.match(r"\(?1 ?[-−–] ?([qp])[_( ]?x", heading.casefold()):
        return _COMPLEMENTS[complement[1]]
    if _DERIVED.search(heading):
        return Kind.OTHER
    tokens = _words(heading)
    symbols = [match["letter"] or match["hers"] for match in _SYMBOL.finditer(" ".join(tokens))]
    for letter in symbols:
        if letter in _SYMBOLS:
            return _SYMBOLS[letter]
    for kind, phrases in _PHRASES.items():
        if re.search(phrases, "".join(tokens)):
            return kind
    return Kind.OTHER if symbols else None


def is_lookalike(text: str) -> bool:
    return bool(re.search(rf"\b({_SAID['lookalike']})\b", " ".join(_words(text))))


def symbol_age(heading: str) -> str | None:
    """The x of qx, or the y of qy."""
    match = _SYMBOL.search(" ".join(_words(heading)))
    return match and ("y" if match["hers"] else "x")


def sex_letters(text: str) -> set[str]:
    """Letters that may stand for a sex, as in "L", "qx (P)" or "qxM"."""
    tokens = _words(text)
    if len(tokens) > 3:
        return set()
    spaced = " ".join(tokens)
    stuck = {match["sex"] for match in _SYMBOL.finditer(spaced) if match["sex"]}
    return {word for word in (*stuck, *_SYMBOL.sub("", spaced).split()) if word in set("mfwlphvk")}


def sex_of(text: str, letters: Collection[str] | None = None) -> str | None:
    """The one sex that the text names. `letters` are those in its fellow labels, if any count."""
    tokens = _words(text)
    for symbol in _SYMBOL.finditer(" ".join(tokens)):
        tokens.append("female" if symbol["hers"] else symbol["sex"] or "")  # y is her age.
    named = {
        sex for sex, pattern in _SEXES.items() if any(re.fullmatch(pattern, t) for t in tokens)
    }
    if letters is not None and not named:
        pairs = [pair for pair in _LETTER_PAIRS if set(pair) <= set(letters)]
        meanings = [item for pair in pairs for item in zip(pair, ("male", "female"), strict=True)]
        own = sex_letters(text)
        named = {sex for letter, sex in meanings or _LONE_LETTERS.items() if letter in own}
    if len(named) == 2:
        named.discard("total")  # "Males, total population"
    return named.pop() if len(named) == 1 else None


def year_of(text: str) -> str | None:
    """The first year, or span of years such as 2022/24, in the text."""
    text = re.sub(r"^(\d{4})[.,]00?$", r"\1", text)  # As pandas writes a column that has blanks.
    match = re.search(r"(?<![\d.,])(1[6-9]|2[0-2])\d\d([-/–](\d\d){1,2})?(?![.,]?\d)", text)
    return match[0] if match else None
