"""What is paid and when, apart from who must be alive and how it is discounted."""

from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from xl_actuarial.engine.numbers import (
    Floats,
    Indices,
    Numbers,
    anywhere,
    is_whole,
    is_zero,
    minus,
    pick,
)
from xl_actuarial.engine.valuation.factors import Factor


class Event(Enum):
    """What sets a payment off."""

    DUE = auto()  # Being alive at the start of a period.
    IMMEDIATE = auto()  # Being alive at its end.
    DEATH = auto()  # Dying in a period; paid at its end.
    LAPSE = auto()  # Giving the policy up, at the end of a period.
    MATURITY = auto()  # Being alive at the end of the term.

    __hash__ = object.__hash__  # Enum's own is slow, and this is part of cache keys.


class Progression(NamedTuple):
    """Year k pays ((first + k step) (1 + growth)^k)^power."""

    first: Numbers
    step: Numbers
    growth: Numbers
    power: int = 1

    def in_year(self, year: Numbers) -> Numbers:
        return ((self.first + year * self.step) * np.power(1.0 + self.growth, year)) ** self.power

    def pick(self, elements: Indices | slice) -> "Progression":
        first, step, growth = (pick(key, elements) for key in self.keys)
        return Progression(first, step, growth, self.power)

    @property
    def keys(self) -> list[Numbers]:
        return [self.first, self.step, self.growth]


class Schedule(NamedTuple):
    """Year k pays `amounts[k]`, and the last goes on."""

    amounts: Floats

    def in_year(self, year: Numbers) -> Numbers:
        return self.amounts.take(year, mode="clip")

    def pick(self, elements: Indices | slice) -> "Schedule":
        return self

    @property
    def keys(self) -> list[Numbers]:
        return []


class Woolhouse(NamedTuple):
    """Approximate each whole year's payments by this many terms of Woolhouse's formula."""

    order: int
    estimate_force: bool = False


class Stream(NamedTuple):
    """Payments of 1 a year, or of 1 on an event, for `term` years from `start`.

    Its years and periods are counted from `start`. Nothing is paid in the first `opens` years.
    Each payment is multiplied by its year's `amounts`, and by `factor`. A guaranteed stream
    needs its status to hold only until `certain_from`, in years since issue.
    """

    event: Event
    start: Numbers = 0
    term: Numbers | None = None  # None is for life.
    frequency: float = 1
    woolhouse: Woolhouse | None = None
    amounts: Progression | Schedule | None = None
    opens: Numbers = 0
    factor: Factor | None = None
    certain_from: Numbers | None = None

    @property
    def approximation(self) -> Woolhouse | None:
        """Woolhouse's formula where it changes anything: yearly payments need none."""
        return None if self.frequency == 1 else self.woolhouse

    def has_only_whole_years(self, elapsed: Numbers) -> bool:
        """Whether what is left, `elapsed` years after its start, is whole years of payments."""
        return (
            self.event is not Event.MATURITY
            and is_whole(elapsed)
            and (self.term is None or is_whole(self.term))
            and is_zero(self.opens)
            and (is_zero(self.start) or not anywhere(elapsed < 0))
        )

    def years_left(self, elapsed: Numbers) -> Numbers | None:
        return None if self.term is None else minus(self.term, elapsed)

    def amount_in_year(self, year: Numbers) -> Numbers:
        return 1 if self.amounts is None else self.amounts.in_year(year)

    def pick(self, elements: Indices | slice) -> "Stream":
        return self._replace(
            start=pick(self.start, elements),
            term=pick(self.term, elements),
            opens=pick(self.opens, elements),
            amounts=None if self.amounts is None else self.amounts.pick(elements),
            factor=self.factor and self.factor.pick(elements),
            certain_from=pick(self.certain_from, elements),
        )

    @property
    def keys(self) -> list[Numbers]:
        varying = [key for part in (self.amounts, self.factor) if part for key in part.keys]
        return [self.start, self.term, self.opens, self.certain_from, *varying]
