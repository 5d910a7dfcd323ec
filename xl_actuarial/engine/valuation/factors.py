"""Amounts that follow the policy's own dates, and may change within a stream's year.

Times are in years from issue. Between two dates of its `grids` a factor is level or smooth.
`within` is any time inside such a stretch, so that a value at either end is the stretch's own.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import ClassVar, Self, TypeAlias

import numpy as np

from xl_actuarial.engine.interest.discounting import CONTINUOUS
from xl_actuarial.engine.interest.equivalent_rates import force_from_rate
from xl_actuarial.engine.numbers import Floats, Indices, Numbers, ceil, floor, pick

Grid: TypeAlias = tuple[Numbers, int]
"""Dates without end: one of them, and how many fall in a year."""


@dataclass(eq=False, repr=False)
class Factor(ABC):
    per_element: ClassVar[tuple[str, ...]] = ()
    # Whether it is read on the date of payment, and not on that of the death.
    follows_payment: ClassVar[bool] = False

    @abstractmethod
    def at(self, time: Numbers, within: Numbers) -> Numbers: ...

    def slope(self, time: Numbers, within: Numbers) -> Numbers:
        return 0

    @property
    def is_stepwise(self) -> bool:
        return True

    @property
    def grids(self) -> list[Grid]:
        return [(0, 1)]

    @property
    def keys(self) -> list[Numbers]:
        return [getattr(self, name) for name in self.per_element]

    def pick(self, elements: Indices | slice) -> Self:
        return replace(self, **{n: pick(getattr(self, n), elements) for n in self.per_element})


@dataclass(eq=False, repr=False)
class ByPolicyYear(Factor):
    """The last amount goes on."""

    amounts: Floats

    def at(self, time: Numbers, within: Numbers) -> Numbers:
        return self.amounts.take(floor(within), mode="clip")

    def up_to(self, time: Numbers) -> Numbers:
        """Its integral from issue."""
        year, amounts = np.minimum(floor(time), len(self.amounts) - 1), self.amounts
        return (amounts.cumsum() - amounts)[year] + (time - year) * amounts[year]


@dataclass(eq=False, repr=False)
class Inflation(Factor):
    """(1 + rate)^k, from the k-th anniversary."""

    rate: Numbers
    per_element = ("rate",)
    follows_payment = True

    def at(self, time: Numbers, within: Numbers) -> Numbers:
        return np.power(1.0 + self.rate, floor(within))


@dataclass(eq=False, repr=False)
class LoanBalance(Factor):
    """a(n - t)/a(n): what is owed of 1, after the last of its level instalments so far."""

    rate: Numbers  # Nominal, convertible with each instalment.
    start: Numbers
    term: Numbers
    frequency: float
    per_element = ("rate", "start", "term")

    def at(self, time: Numbers, within: Numbers) -> Numbers:
        m, force = self.frequency, force_from_rate(self.rate, self.frequency)
        repaid = floor((within - self.start) * m) / m if self.is_stepwise else time - self.start
        left = self.term - repaid
        owed = np.expm1(-force * left) / np.expm1(-force * self.term)
        return np.where(force * self.term == 0, left / self.term, owed)

    def slope(self, time: Numbers, within: Numbers) -> Numbers:
        if self.is_stepwise:
            return 0
        force, left = self.rate, self.start + self.term - time
        falling = force * np.exp(-force * left) / np.expm1(-force * self.term)
        return np.where(force * self.term == 0, -1 / self.term, falling)

    @property
    def is_stepwise(self) -> bool:
        return self.frequency != CONTINUOUS

    @property
    def grids(self) -> list[Grid]:
        return [(self.start, int(self.frequency))] if self.is_stepwise else []


@dataclass(eq=False, repr=False)
class PremiumsPaid(Factor):
    """The total so far of premiums of 1 a year, each times its policy year's `scale`."""

    start: Numbers
    term: Numbers | None
    frequency: float
    scale: ByPolicyYear | None = None
    per_element = ("start", "term")

    def at(self, time: Numbers, within: Numbers) -> Numbers:
        if not self.is_stepwise:
            return self._total(np.clip(time - self.start, 0, self.term))
        m = self.frequency
        most = None if self.term is None else ceil(self.term * m)
        return self._total(np.clip(floor((within - self.start) * m) + 1, 0, most) / m)

    def slope(self, time: Numbers, within: Numbers) -> Numbers:
        if self.is_stepwise:
            return 0
        end = np.inf if self.term is None else self.start + self.term
        amount = self.scale.at(time, within) if self.scale else 1.0
        return amount * ((within > self.start) & (within < end))

    def before(self, time: Numbers) -> Numbers:
        """The total of those dated before a time."""
        years = np.clip(time - self.start, 0, self.term)
        m = self.frequency
        return self._total(ceil(years * m) / m if self.is_stepwise else years)

    def _total(self, years: Numbers) -> Numbers:
        """Of the premiums for so many years."""
        if self.scale is None:
            return years
        # An instalment is all at the rate of the policy year in which it falls.
        m = self.frequency
        start = floor(self.start * m) / m if self.is_stepwise else self.start
        return self.scale.up_to(start + years) - self.scale.up_to(start)

    @property
    def is_stepwise(self) -> bool:
        return self.frequency != CONTINUOUS

    @property
    def grids(self) -> list[Grid]:
        if self.is_stepwise:
            return [(self.start, int(self.frequency))]
        ends = [self.start] if self.term is None else [self.start, self.start + self.term]
        return [(time, 1) for time in ends] + (self.scale.grids if self.scale else [])
