"""Mortality tables and improvement scales, as plain rates."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from xl_actuarial.engine.errors import Code, require
from xl_actuarial.engine.numbers import Floats
from xl_actuarial.engine.survival.decrements.exits import Exits
from xl_actuarial.engine.survival.laws import (
    OLDEST_AGE,
    AnyLaw,
    ConstantForce,
    HeligmanPollard,
    Law,
    SelectMakeham,
)

CLOSING_AGE = 99
DEFAULT_RADIX = 100_000
# A law is tabulated for lives up to this age, and on until none of them is left.
_OLDEST_ENTRANT = 150
_EXTINCTION_HAZARD = 45


@dataclass(frozen=True, eq=False, repr=False)
class MortalityTable:
    """One-year death probabilities. Build one with `from_rates`, `from_survivors` or `from_law`.

    `rates` are the ultimate rates from `first_age`. `select[row, k]` is the rate in policy year
    k + 1 of a life selected at `first_select_age + row`. It is NaN where the table has none; a
    row that stops early runs on in the ultimate rates.
    """

    name: str
    first_age: int
    rates: Floats
    select: Floats = field(default_factory=lambda: np.empty((0, 0)))
    first_select_age: int = 0
    source: str = ""
    survivors: Floats | None = None  # The table's own l column, if it was given as one.
    law: Law | None = None
    closed_here: bool = False  # The last rate, 1, is ours and not the publisher's.
    exits: Exits | None = None  # Of a decrement table, whose `rates` are of all causes together.
    unused_columns: tuple[str, ...] = ()  # Of the range that it was read from.

    def __post_init__(self) -> None:
        require(len(self.rates) > 0, "The table has no rates.")
        require(
            self.first_age >= 0 and self.last_age <= OLDEST_AGE + 1,
            "A table's ages must be from 0 to {oldest}.",
            oldest=OLDEST_AGE,
        )
        valid = (self.rates >= 0) & (self.rates <= 1)
        require(
            bool(valid.all()),
            "The rate at age {age} is not from 0 to 1.",
            age=self.first_age + int(valid.argmin()),
        )
        outside = (self.select < 0) | (self.select > 1)
        require(not outside.any(), "A select rate is not from 0 to 1.")
        # Results are cached by table, so its rates must never change.
        self.rates.flags.writeable = self.select.flags.writeable = False

    def __repr__(self) -> str:
        return f"<MortalityTable {self.name}, ages {self.first_age}-{self.last_age}>"

    @classmethod
    def from_rates(
        cls,
        name: str,
        first_age: int,
        rates: ArrayLike,
        *,
        select: ArrayLike | None = None,
        first_select_age: int = 0,
        source: str = "",
    ) -> Self:
        """A table of q, closed one year later if it reaches age 99 with a rate below 1."""
        ultimate = np.array(rates, dtype=float)
        given = np.trim_zeros(ultimate, "b")
        if len(given) and given[-1] == 1:  # Zeros after a 1 are padding.
            ultimate = given
        grid = np.empty((0, 0)) if select is None else np.array(select, dtype=float)
        table = cls(name, first_age, ultimate, grid, first_select_age, source)
        return table.closed() if table.last_age >= CLOSING_AGE else table

    @classmethod
    def from_survivors(
        cls, name: str, first_age: int, survivors: ArrayLike, *, source: str = ""
    ) -> Self:
        """A table of l. If it reaches age 99 with lives left, they all die in that last year."""
        column = np.array(survivors, dtype=float)
        alive = np.trim_zeros(column, "b")
        column = column[: len(alive) + 1]
        require(bool((alive > 0).all()), "lx must be above 0 until the table ends.")
        rates = -np.diff(column) / column[:-1]
        table = cls(name, first_age, rates, source=source, survivors=column)
        return table.closed() if table.last_age + 1 >= CLOSING_AGE else table

    @classmethod
    def from_law(
        cls,
        name: str,
        law: AnyLaw,
        first_age: int = 0,
        last_age: int | None = None,
        source: str = "",
    ) -> Self:
        """The law's rates at whole ages, to `last_age` or else until nobody is left."""
        ages = np.arange(first_age, (last_age or OLDEST_AGE) + 1)
        period = law.period if isinstance(law, SelectMakeham) else 0
        with np.errstate(all="ignore"):
            hazards = law.hazard(ages - period, period, 1)
            select = -np.expm1(-law.hazard(ages[:, None], np.arange(period), 1))
        rates = -np.expm1(-hazards)
        if isinstance(law, ConstantForce):
            return cls(name, first_age, rates[ages <= _OLDEST_ENTRANT], source=source, law=law)
        extinct = np.cumsum(np.where(ages >= _OLDEST_ENTRANT, hazards, 0)) > _EXTINCTION_HAZARD
        ends = np.flatnonzero((rates == 1) | extinct | (ages == last_age))
        if len(ends):
            rates = np.append(rates[: ends[0]], 1.0)
        select = select[: len(rates) - period] if period else np.empty((0, 0))
        with_force = None if isinstance(law, HeligmanPollard) else law
        return cls(name, first_age, rates, select, first_age, source, law=with_force)

    @classmethod
    def from_exits(cls, name: str, first_age: int, exits: Exits, radix: float) -> Self:
        """A decrement table. It is never closed for the user: no cause is the obvious one."""
        exits = exits.until_empty()
        return cls(name, first_age, exits.rates, survivors=exits.counts(radix)[0], exits=exits)

    def require_life_table(self, argument: str, advice: str) -> None:
        message = "{argument} must be a table of deaths, not a decrement table. {advice}"
        require(self.exits is None, message, Code.VALUE, argument=argument, advice=advice)

    def require_ultimate(self, reason: str) -> None:
        message = (
            "table: {table} is a select table, and {reason}. "
            'Give ADJUST_TABLE(table, "ultimate", TRUE).'
        )
        require(not self.select_period, message, Code.VALUE, table=self.name, reason=reason)

    @property
    def has_jumps(self) -> bool:
        """Whether some leave at an exact age, or at the year's end."""
        return self.exits is not None and self.exits.has_jumps

    @cached_property
    def gradual(self) -> "MortalityTable":
        """Without those exits."""
        if self.exits is None or not self.has_jumps:
            return self
        return MortalityTable(self.name, self.first_age, self.exits.totals.gradual)

    def closed(self) -> Self:
        """The table with a rate of 1 after its last age, unless it ends with one."""
        if self.is_closed:
            return self
        return replace(self, rates=np.append(self.rates, 1.0), closed_here=True)

    @property
    def last_age(self) -> int:
        return self.first_age + len(self.rates) - 1

    @property
    def select_period(self) -> int:
        return int(self.select.shape[1])

    @property
    def last_select_age(self) -> int:
        return self.first_select_age + len(self.select) - 1

    @property
    def is_closed(self) -> bool:
        return bool(self.rates[-1] == 1)

    @property
    def is_endless(self) -> bool:
        """Whether the last rate goes on for ever, as under a constant force."""
        return isinstance(self.law, ConstantForce)

    @property
    def radix(self) -> float:
        return DEFAULT_RADIX if self.survivors is None else float(self.survivors[0])


@dataclass(frozen=True, eq=False)
class ImprovementScale:
    """Yearly falls in mortality: `rates[row, column]` takes q at that age into that year.

    A scale by age alone has one column and no `first_year`.
    """

    name: str
    first_age: int
    rates: Floats
    first_year: int | None = None
    source: str = ""

    def __post_init__(self) -> None:
        require(
            self.rates.size > 0 and bool((np.abs(self.rates) < 1).all()),
            "Improvement rates must be between -100% and 100% a year. Write 1.5% or 0.015.",
        )
