"""The death rates that a column gives, each with the doubt that its rounding leaves."""

import re
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from xl_actuarial.library.importing.columns.series import Figure, Series


class Rate(NamedTuple):
    value: float
    doubt: float

    def is_near(self, other: "Rate", share: float = 1e-9) -> bool:
        slack = self.doubt + other.doubt + share * max(self.value, other.value)
        return abs(self.value - other.value) <= slack + 1e-12


Rates = dict[int, Rate]


def last_place(value: float) -> float:
    """0.001 for 0.052, and 1 for a whole number."""
    return 10.0 ** min(int(Decimal(repr(value)).normalize().as_tuple().exponent), 0)


def of_rates(figures: list[Figure]) -> Rates:
    """They may be cut short rather than rounded, and to so many digits rather than places."""
    finest = min(last_place(figure.value) for figure in figures)
    return {
        age: Rate(value, max(finest, min(last_place(value), value / 10)))
        for _, age, value in figures
    }


def of_survivors(alive: list[Figure]) -> Rates:
    grain = _grain(alive)
    return {
        now.age: Rate(1 - then.value / now.value, step / now.value)
        for now, then in pairwise(alive)
        if now.value > 0 and then.age == now.age + 1
        for step in [max(min(map(last_place, (now.value, then.value))), grain)]
    }


def of_deaths(deaths: list[Figure], alive: list[Figure]) -> Rates:
    lives, grain = {age: value for _, age, value in alive if value > 0}, _grain(alive)
    return {
        age: Rate(value / lives[age], max(last_place(value), grain) / lives[age])
        for _, age, value in deaths
        if age in lives
    }


def _grain(alive: list[Figure]) -> float:
    """10 if a long column is all in round tens."""
    return 10 if len(alive) >= 10 and all(figure.value % 10 == 0 for figure in alive) else 0


def is_deaths(series: Series) -> bool:
    """dx, but not the commutation column Dx unless every heading is in capitals."""
    symbol = r"(?<![^\W\d_])(n?d[_( ]*[xy]|D[_( ]*X)(?![^\W_])"
    phrase = r"(?i)deaths$|number (of deaths|dying)|jumlah (kematian|meninggal)|gestorbene"
    return any(re.search(symbol, text) or re.search(phrase, text) for text in series.headings)
