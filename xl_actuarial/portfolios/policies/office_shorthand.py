"""How offices write terms and premiums, where that differs from what the functions take."""

from collections.abc import Collection, Mapping
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.engine.numbers import Floats
from xl_actuarial.engine.policies.terms import SINGLE, Product
from xl_actuarial.functions import Coded
from xl_actuarial.portfolios.extracts.columns.matching import Source
from xl_actuarial.portfolios.extracts.layout import means_instalment
from xl_actuarial.portfolios.extracts.values.chunk import Chunk
from xl_actuarial.portfolios.extracts.values.figures import FOR_LIFE
from xl_actuarial.portfolios.policies.fields import RESERVE
from xl_actuarial.reading.headings.heading import Heading

_FOR_LIFE = 99  # As the term of a whole-life policy; so are 0, 100 and 999.
_PERIODS = {"yearly", "quarterly", "monthly", "years", "quarters", "months"}


def among(given: Mapping[str, Any], name: str, meanings: Collection[Any]) -> NDArray[np.bool_]:
    """Which rows' word has one of the meanings."""

    def fits(word: object) -> bool:
        with suppress(ActuarialError):
            return RESERVE.parameters[name].read_one(word) in meanings
        return False

    value = given.get(name)
    if isinstance(value, Coded):
        return np.array(list(map(fits, value.choices)))[value.codes]
    return np.array(fits(value))


def take_terms_for_life(given: dict[str, Any]) -> None:
    """A system that needs a number gives whole life a term of 99."""
    terms = given.get("term")
    if isinstance(terms, np.ndarray) and (coded := (terms >= _FOR_LIFE) | (terms == 0)).any():
        is_whole_life = among(given, "product", [Product.WHOLE_LIFE])
        given["term"] = np.where(coded & is_whole_life, FOR_LIFE, terms)
        years = given.get("premium_term")
        if isinstance(years, np.ndarray):
            given["premium_term"] = np.where((years >= 999) & is_whole_life, FOR_LIFE, years)


def take_single_premiums(chunk: Chunk) -> None:
    """A frequency of "single" or "sekaligus" is one yearly premium."""
    given, frequency = chunk.arguments, chunk.coded("frequency")
    marks = [isinstance(cell, str) and cell == SINGLE for cell in frequency.choices]
    if not any(marks):
        return
    single = np.array(marks)[frequency.codes]
    choices = [1 if mark else cell for cell, mark in zip(frequency.choices, marks, strict=True)]
    terms = given.get("premium_term")
    if not isinstance(terms, np.ndarray):  # A constant fills the blanks later.
        terms = np.full(len(single), np.nan)
    is_longer = single & (terms > 1) & (terms != FOR_LIFE)
    chunk.faults.add_where(is_longer, "A single premium has no premium_term above 1.")
    given["frequency"] = frequency._replace(choices=choices)
    given["premium_term"] = np.where(single, 1, terms)


def names_an_instalment(said: Heading) -> bool:
    """As "Modal Premium" does. "Monthly Modal Premium" says more, and has its own unit."""
    return said.says("modal|instalment") and not said.unit & _PERIODS


def holds_instalments(source: Source) -> bool:
    if source.said and source.said.unit is not None:
        return means_instalment(source.said.unit)
    is_made_yearly = source.said is not None and source.said.times in (2, 4, 12)
    return names_an_instalment(source.column.heading) and not is_made_yearly


def take_instalments(chunk: Chunk) -> None:
    """From one payment to the total for a year."""
    chunk.as_read["premium"] = chunk.arguments["premium"]
    chunk.arguments["premium"] = chunk.as_read["premium"] * _counts(chunk)


def refuse_instalments(chunk: Chunk, yearly: Floats) -> None:
    """A premium that is about a month's or a quarter's share of the one that is needed."""
    if not isinstance(premium := chunk.arguments.get("premium"), np.ndarray):
        return
    counts = _counts(chunk) if "frequency" in chunk.arguments else np.ones(chunk.size)
    premium = np.ma.filled(premium, np.nan)
    is_low = (counts == 1) & (premium > 0) & (premium < 0.4 * yearly) & ~chunk.faults.bad
    if count := int(np.sum(is_low)):
        chunk.noted_rows[
            "premium is taken as paid once a year, and is under 40% of the computed one. If it is "
            f"one instalment, give its frequency, and {chunk.cures.instalments()}."
        ] += count
    paid = premium * counts
    chunk.faults.add_where(
        (counts > 2) & (paid > 0.7 * yearly) & (paid < np.minimum(0.4 * counts, 3) * yearly),
        f"premium looks like one instalment. If it is, give {chunk.cures.instalments()}. If it is "
        f"the total for a year, add {chunk.cures.option('meant', 'premium')}.",
    )


def _counts(chunk: Chunk) -> Floats:
    """How many instalments each row pays in a year."""
    codes, cells = chunk.coded("frequency")
    return np.array(list(map(_instalments, cells)), float)[codes]


def _instalments(frequency: object) -> float:
    with suppress(ActuarialError):
        count = RESERVE.parameters["frequency"].read_one(frequency)
        return float(count) if count and np.isfinite(count) else 1
    return 1
