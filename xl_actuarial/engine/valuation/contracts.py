"""Annuities and insurances, as legs with a value."""

import numpy as np

from xl_actuarial.engine.errors import Code, require
from xl_actuarial.engine.interest.discounting import Interest
from xl_actuarial.engine.numbers import INSTANT, Numbers, ceil, is_zero
from xl_actuarial.engine.survival.status import CERTAIN, REVERSIONARY, Status
from xl_actuarial.engine.valuation.ledger import Ledger, Leg
from xl_actuarial.engine.valuation.present_value import present_value
from xl_actuarial.engine.valuation.results import Valuation
from xl_actuarial.engine.valuation.streams import Progression, Stream
from xl_actuarial.engine.valuation.working import Line, lines_of

_PERPETUITY_YEARS_SHOWN = 10


class PresentValue(Valuation):
    def __init__(self, legs: list[Leg], ledger: Ledger) -> None:
        self.legs, self.ledger = legs, ledger

    def value(self) -> Numbers:
        return self.ledger.total(self.legs)

    def working(self) -> list[Line]:
        return lines_of(self.ledger, self.legs)


class Accumulation(PresentValue):
    """The value of certain payments at the end of their term."""

    def __init__(self, leg: Leg, interest: Interest) -> None:
        super().__init__([leg], Ledger(interest))
        self.growth = 1 / interest.discount(leg.stream.term)

    def value(self) -> Numbers:
        return super().value() * self.growth

    def working(self) -> list[Line]:
        return [
            line._replace(value=line.value * self.growth, discount=line.discount * self.growth)
            for line in super().working()
        ]


class Perpetuity(PresentValue):
    """Years one by one until the force of interest is flat, then a geometric series."""

    def __init__(self, leg: Leg, interest: Interest) -> None:
        curve_years = 0 if interest.curve is None else ceil(float(interest.curve.terms[-1]))
        years, stream = max(curve_years, _PERPETUITY_YEARS_SHOWN), leg.stream
        super().__init__([leg._replace(stream=stream._replace(term=years))], Ledger(interest))
        first, step, growth = (stream.amounts or Progression(1, 0, 0)).keys
        shrinkage = -np.expm1(np.log1p(growth) - interest.force(years))
        require(shrinkage > 0, "A perpetuity has a value only if rate is above growth (or 0).")
        one_year = stream._replace(start=stream.start + years, term=1, amounts=None)
        series = (first + years * step + step * (1 - shrinkage) / shrinkage) / shrinkage
        grown = leg.amount * np.power(1.0 + growth, years)
        self.tail = present_value(one_year, CERTAIN, interest) * grown * series

    def value(self) -> Numbers:
        return super().value() + self.tail

    def working(self) -> list[Line]:
        return [*super().working(), Line("all later payments", float(self.tail))]


def varying_leg(label: str, stream: Stream, status: Status, amounts: Progression) -> Leg:
    """A leg whose amounts follow the progression. Level ones keep the quicker sums."""
    if is_zero(amounts.step) and is_zero(amounts.growth):
        return Leg(label, stream, status, amounts.first**amounts.power)
    return Leg(label, stream._replace(amounts=amounts), status)


def with_guarantee(annuity: Leg, years: Numbers) -> list[Leg]:
    """The annuity with its first years certain, once it has begun."""
    if is_zero(years):
        return [annuity]
    stream = annuity.stream
    message = "A reversionary annuity starts at a death, so it cannot have a guarantee."
    require(annuity.status.weights is not REVERSIONARY or years == 0, message, Code.VALUE)
    if stream.term is not None:
        require(
            years <= stream.term + INSTANT,
            "guarantee ({guarantee}) cannot be longer than term ({term}).",
            guarantee=years,
            term=stream.term,
        )
    certain = stream._replace(term=years, woolhouse=None, certain_from=stream.start)
    return [
        annuity._replace(label="guaranteed payment", stream=certain),
        annuity._replace(stream=stream._replace(opens=years)),
    ]
