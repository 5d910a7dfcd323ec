"""One life: a table, an age, and what happens between whole ages."""

from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from xl_actuarial.engine.errors import Code, require
from xl_actuarial.engine.numbers import (
    ROUNDING,
    Indices,
    Numbers,
    anywhere,
    floor,
    int_if_whole,
    is_array,
    is_whole,
    is_zero,
    largest,
    maximum,
    minimum,
    pick,
    plus,
    smallest,
    where,
)
from xl_actuarial.engine.survival.decrements.exits import Causes
from xl_actuarial.engine.survival.laws import Law
from xl_actuarial.engine.survival.missing_rates import require_later_row, require_rate
from xl_actuarial.engine.survival.state_chain import Futures, chain_of
from xl_actuarial.engine.survival.table import MortalityTable


class Assumption(Enum):
    """How deaths fall between whole ages."""

    UDD = auto()
    CONSTANT_FORCE = auto()
    BALDUCCI = auto()
    EXACT = auto()

    __hash__ = object.__hash__  # Enum's own is slow, and this is part of cache keys.

    def survival(self, q: Numbers, fraction: Numbers) -> Numbers:
        """The chance of living through the first `fraction` of a year of age."""
        if self is Assumption.UDD:
            return 1 - fraction * q
        if self is Assumption.CONSTANT_FORCE:
            return np.where(fraction > ROUNDING, np.power(1 - q, fraction), 1.0)
        return np.where(fraction > ROUNDING, (1 - q) / (1 - q + fraction * q), 1.0)

    def force(self, q: Numbers, fraction: Numbers) -> Numbers:
        if self is Assumption.UDD:
            return q / (1 - fraction * q)
        if self is Assumption.CONSTANT_FORCE:
            return -np.log1p(-q)
        return q / (1 - q + fraction * q)


class LaterSelection(NamedTuple):
    """For a life selected between two whole ages: the life selected at the second of them."""

    weight: Numbers
    state: Numbers
    wait: Numbers  # 1 until the birthday on which it is selected, and then 0.


class Life:
    """[age] + duration, alive now. Times are in years from now.

    Selected between two whole ages, its ln p for each year of age is interpolated between theirs.
    A benefit on death pays on its exit by one of `causes`, or if that is None by any. With `extra`
    mortality, each of the table's q is min(1, q (1 + extra)).
    """

    __slots__ = (
        "_loaded",
        "age",
        "assumption",
        "causes",
        "chain",
        "duration",
        "extra",
        "fraction",
        "later_selection",
        "state",
        "table",
    )

    def __init__(
        self,
        table: MortalityTable,
        age: Numbers,
        duration: Numbers = 0,
        assumption: Assumption = Assumption.UDD,
        causes: Causes | None = None,
        extra: Numbers | None = None,
    ) -> None:
        self.table, self.age, self.duration, self.assumption = table, age, duration, assumption
        self.chain = chain = chain_of(table)
        self.causes, self.extra = causes, extra
        self._loaded: dict[bool, tuple[Futures, Numbers]] = {}
        self.fraction: Numbers = 0
        self.later_selection: LaterSelection | None = None
        birthday = plus(age, duration)
        if not is_whole(birthday):
            attained = int_if_whole(birthday)
            birthday = floor(attained, ROUNDING)
            self.fraction = 0 if birthday is attained else maximum(attained - birthday, 0.0)
        if table.select.size:
            selected = floor(age, ROUNDING)
            self.state = chain.state(selected, birthday - selected)
            if selected is not age and not self.exact_law:
                self.later_selection = self._later_selection(selected, birthday - selected)
        else:
            self.state = chain.ultimate_state(birthday)

    def _later_selection(self, selected: Numbers, years: Numbers) -> LaterSelection | None:
        between = self.age - selected > ROUNDING
        if not anywhere(between):
            return None
        state = self.chain.state(selected + 1, maximum(years - 1, 0))
        weight = where(between, self.age - selected, 0.0)
        return LaterSelection(weight, where(between, state, self.state), between * (years == 0))

    def later(self, time: Numbers) -> "Life":
        duration = plus(self.duration, time)
        return Life(self.table, self.age, duration, self.assumption, self.causes, self.extra)

    def claiming(self, causes: Causes | None) -> "Life":
        return Life(self.table, self.age, self.duration, self.assumption, causes, self.extra)

    def with_extra(self, extra: Numbers) -> "Life":
        age = np.broadcast_to(self.age, extra.shape) if is_array(extra) else self.age
        return Life(self.table, age, self.duration, self.assumption, self.causes, extra)

    def pick(self, elements: Indices | slice) -> "Life":
        age, duration = pick(self.age, elements), pick(self.duration, elements)
        extra = pick(self.extra, elements)
        return Life(self.table, age, duration, self.assumption, self.causes, extra)

    def future(self, other: LaterSelection | None = None) -> tuple[Futures, Numbers]:
        """Rates year by year, and the row in them of this life, or of the one selected later."""
        state = self.state if other is None else other.state
        if self.extra is None:
            return self.chain, state
        if (key := other is None) not in self._loaded:
            self._loaded[key] = self.chain.loaded(state, self.extra)
        return self._loaded[key]

    @property
    def attained(self) -> Numbers:
        return plus(self.age, self.duration)

    @property
    def keys(self) -> list[Numbers]:
        """What two elements must share to have the same future."""
        if self.table.is_endless:
            return [self.fraction]
        ages = [self.age, self.duration] if self.table.select_period else [self.attained]
        return [*ages, self.extra]

    @property
    def span(self) -> Numbers:
        """Whole years within which the life dies, or the table ends."""
        return self._shorter("span")

    @property
    def reach(self) -> Numbers:
        """Years for which the table has rates: infinite if it sees the life out."""
        return self._shorter("reach") - self.fraction

    @property
    def rate(self) -> Numbers:
        """q for the present year of age."""
        future, row = self.future()
        return self._interpolated(0)[1] if self.later_selection else future.rates[row, 0]

    @property
    def gradual_rate(self) -> Numbers:
        """The same, of the exits that go on through the year."""
        exits = self.table.exits
        return self.rate if exits is None else exits.by_state.gradual[self.state]

    def _shorter(self, name: str) -> Numbers:
        """Of a number of years that each row of rates has."""
        future, row = self.future()
        years = getattr(future, name)[row]
        if other := self.later_selection:
            future, row = self.future(other)
            return np.minimum(years, getattr(future, name)[row] + other.wait)
        return years

    def survival_from_birthday(self, years: Numbers) -> Numbers:
        """kp, so many whole years after the last birthday."""
        (future, row), years = self.future(), np.minimum(years, self.chain.width)
        alive = future.survival[row, years]
        if self.later_selection is None:
            return alive
        weight, _, wait = self.later_selection
        waiting = np.where(wait * years > 0, future.survival[row, 1], 1.0)
        future, row = self.future(self.later_selection)
        other = waiting * future.survival[row, np.maximum(years - wait, 0)]
        return alive ** (1 - weight) * other**weight

    def _interpolated(self, years: Numbers) -> tuple[Numbers, Numbers]:
        """kp and q, so many years after the last birthday, of a life selected between two ages."""
        assert self.later_selection
        (future, row), (weight, _, wait) = self.future(), self.later_selection
        q = future.rates[row, years]
        future, row = self.future(self.later_selection)
        other_q = np.where(years < wait, q, future.rates[row, np.maximum(years - wait, 0)])
        between = 1 - (1 - q) ** (1 - weight) * (1 - other_q) ** weight
        return self.survival_from_birthday(years), np.where(q == other_q, q, between)

    @property
    def is_linear(self) -> bool:
        """Whether l is a straight line between its state's whole ages, and every exit counts."""
        is_plain = self.later_selection is None and self.causes is None and not self.table.has_jumps
        return is_plain and self.assumption is Assumption.UDD

    @property
    def exact_law(self) -> Law | None:
        return self.table.law if self.assumption is Assumption.EXACT else None

    def survival(self, time: Numbers) -> Numbers:
        """tpx."""
        chain, end = self.chain, plus(self.fraction, time)
        if law := self.exact_law:
            alive = np.exp(-law.hazard(self.age, self.duration, time))
            return np.where(end < self.span - ROUNDING, alive, 0.0)
        years = floor(end, ROUNDING)
        if self.later_selection:
            alive, q = self._interpolated(minimum(years, chain.width))
        else:
            future, row = self.future()
            cell = row * (chain.width + 1) + minimum(years, chain.width)
            alive, q = future.survival.take(cell), None if years is end else future.rates.take(cell)
        if years is not end:
            alive = alive * self._into_year(years, q, end - years)
        if is_zero(self.fraction):
            return alive
        so_far = self._into_year(0, self.rate, self.fraction)
        # Under a constant force or Balducci, q = 1 is death at once.
        return np.where(so_far > 0, alive / so_far, time <= ROUNDING)

    def _into_year(self, years: Numbers, q: Numbers, fraction: Numbers) -> Numbers:
        """The chance of lasting a part of the year of age that begins so many birthdays on."""
        exits = self.table.exits
        if exits is None:
            return self.assumption.survival(q, fraction)
        state = minimum(self.state + years, self.chain.beyond)
        staying = 1 - exits.by_state.exact[state] * (fraction > ROUNDING)
        return staying * self.assumption.survival(exits.by_state.gradual[state], fraction)

    def force(self) -> Numbers:
        """The force of mortality that the assumption implies just after now."""
        if law := self.exact_law:
            return law.force(self.age, self.duration)
        return self.assumption.force(self.gradual_rate, self.fraction)

    def smooth_force(self, estimate: bool) -> Numbers:
        """A law's own force, or -(ln p(x-1) + ln p(x))/2: one-sided where a side is missing."""
        if self.table.law and not estimate:
            force = self.table.law.force(self.age, self.duration)
            if self.extra is None:
                return force
            return np.where(self.extra == 0, force, self.smooth_force(estimate=True))
        if self.table.has_jumps:
            return Life(self.table.gradual, self.age, self.duration).smooth_force(estimate)
        sides = np.array(np.broadcast_arrays(self.later(-1)._year_force(), self._year_force()))
        usable = np.isfinite(sides)
        mean = np.where(usable, sides, 0).sum(axis=0) / usable.sum(axis=0)
        return np.where(usable.any(axis=0), mean, Assumption.UDD.force(self.rate, self.fraction))

    def _year_force(self) -> Numbers:
        known = self.chain.can_be_alive[self.state] & (self.reach >= 1 - ROUNDING)
        if self.table.select_period:
            known = known & (self.duration >= -ROUNDING)
        return np.where(known, -np.log(self.survival(1)), np.inf)

    def breaks(self, time: Numbers) -> list[Numbers]:
        """Times at which survival is not smooth: all that fall in the year after `time`."""
        birthday = floor(self.fraction + time, ROUNDING) + 1 - self.fraction
        law = self.exact_law
        return [birthday, *(kink - self.duration for kink in (law.kinks(self.age) if law else []))]

    def is_listed(self) -> Numbers:
        """Whether the table has a rate for the life as it is now."""
        chain, state = self.chain, self.state
        if smallest(state) > 0 and largest(state) < chain.beyond:
            return True
        return chain.can_be_alive[state]

    def require_listed(self, argument: str, unless: Numbers = False) -> None:
        """Refuse a life that the table does not cover, in the name of `argument`."""
        table = self.table
        if self.assumption is Assumption.EXACT and not table.law:
            message = (
                'method "exact" needs a law of mortality with a force at every age, and {table} '
                "has rates for whole ages only. Leave method out."
            )
            require(False, message, Code.VALUE, table=table.name)
        listed = self.is_listed()
        if listed is not True:
            is_too_old = self.state == self.chain.beyond
            require_rate(listed | unless, argument, table, self.age, self.duration, is_too_old)
        if other := self.later_selection:
            require_later_row((other.state > 0) | unless, argument, table, self.age)

    def is_reached(self) -> Numbers:
        """Whether anyone lives this far into the year: de Moivre's omega need not be whole."""
        if exits := self.table.exits:
            return (exits.by_state.exact[self.state] < 1) | (self.fraction <= ROUNDING)
        law = self.exact_law
        return law is None or np.isfinite(law.force(self.age, self.duration))

    def require_alive(self, argument: str, unless: Numbers = False) -> None:
        """Refuse a life that the table does not cover, or that its law has already ended."""
        state = self.state
        if type(state) is int and 0 < state < self.chain.beyond and self.is_linear:
            return  # The usual call, at once.
        self.require_listed(argument, unless)
        if self.assumption is Assumption.EXACT or self.table.exits:
            require(
                self.is_reached() | unless,
                "{argument}: under {table} no one lives to age {age}.",
                argument=argument,
                table=self.table.name,
                age=self.attained,
            )
