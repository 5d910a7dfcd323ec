"""The Black-Scholes value of guarantees on a single-premium fund.

Arrays have a row for each year's end, and a column a policy.
"""

import math
from typing import NamedTuple

import numpy as np

from xl_actuarial.engine.interest.discounting import Interest
from xl_actuarial.engine.numbers import Floats, Numbers, largest
from xl_actuarial.engine.survival.status import Status
from xl_actuarial.engine.valuation.results import Explained
from xl_actuarial.engine.valuation.streams import Schedule
from xl_actuarial.engine.valuation.working import HEADER, Line, Row, row_of
from xl_actuarial.engine.workload import spend

_WORK_A_PUT = 40
_erfc = np.vectorize(math.erfc, otypes=[float])  # NumPy has none, and Pyodide may lack SciPy.


class _Claims(NamedTuple):
    label: str
    shortfall: Floats
    chance: Floats


class GuaranteeCost(Explained):
    def __init__(
        self,
        status: Status,
        rate: Numbers,
        volatility: Numbers,
        term: Numbers,
        fund: Numbers,
        fund_charge: Schedule,
        on_death: Numbers,
        at_maturity: Numbers,
        size: int,
    ) -> None:
        spend(size * largest(term) * 2 * _WORK_A_PUT)
        self.times = times = np.arange(1, largest(term) + 1)[:, None]
        self.discount = Interest(rate).discount(times) + np.zeros(size)
        after_charges = fund * (1 - fund_charge.in_year(times - 1)).cumprod(axis=0)
        forward, spread = after_charges / self.discount, volatility * np.sqrt(times)
        deaths = status.staying(times - 1) * (status.alive(times - 1) - status.alive(times))
        maturities = status.survival(times) * (times == term)
        self.claims = [
            _Claims("death", _shortfall(on_death, forward, spread), deaths * (times <= term)),
            _Claims("maturity", _shortfall(at_maturity, forward, spread), maturities),
        ]

    def value(self) -> Numbers:
        return sum((c.shortfall * c.chance * self.discount).sum(axis=0) for c in self.claims)

    def worksheet(self) -> list[Row]:
        lines = [
            Line(label, amount * chance * discount, time, amount, chance, discount)
            for label, *columns in self.claims
            for time, amount, chance, discount in np.hstack([self.times, *columns, self.discount])
            if amount and chance
        ]
        return [HEADER, *map(row_of, [*lines, Line("result", self.value().item())])]

    def notes(self) -> list[str]:
        return ["Each amount is the fund's expected shortfall. Times its discount, it is a put."]


def _shortfall(guarantee: Numbers, forward: Floats, spread: Numbers) -> Floats:
    """The mean of max(guarantee - fund, 0), for a lognormal fund whose mean is `forward`."""
    d1 = np.log(forward / guarantee) / spread + spread / 2
    d2 = d1 - spread
    uncertain = guarantee * _normal(-d2) - forward * _normal(-d1)
    is_certain = (spread == 0) | (guarantee == 0)
    shortfall: Floats = np.maximum(np.where(is_certain, guarantee - forward, uncertain), 0)
    return shortfall


def _normal(x: Floats) -> Numbers:
    return _erfc(-x / math.sqrt(2)) / 2
