"""A table as a chain of yearly states, so that select and ultimate lives share one grid."""

import math
from functools import lru_cache

import numpy as np

from xl_actuarial.engine.numbers import (
    Floats,
    Indices,
    Numbers,
    clip,
    distinct,
    is_array,
)
from xl_actuarial.engine.survival.table import MortalityTable
from xl_actuarial.engine.workload import spend

_MISSING = 0
# An endless table is followed until e^-120 of the lives are left, within these bounds.
_ENDLESS_HAZARD = 120
_ENDLESS_YEARS = (200, 20_000)


class Futures:
    """Rows of q, year by year, with the kp that they give and the years until that is 0."""

    reach: Floats

    def __init__(self, rates: Floats) -> None:
        self.rates, self.survival = rates, np.ones_like(rates)
        np.cumprod(1 - rates[:, :-1], axis=1, out=self.survival[:, 1:])
        self.survival[:, -1] = 0
        self.span = (self.survival == 0).argmax(axis=1)


class StateChain(Futures):
    """Where a life in each state goes, year by year.

    The states are: one for missing rates, the ultimate ages, one beyond the last age, and the
    select years. `survival[state, k]` and `rates[state, k]` are kp and q, k years on. Where the
    table has no rate q is 1, and `reach` tells how many years come before that.
    """

    def __init__(self, table: MortalityTable) -> None:
        self.table = table
        self.beyond = len(table.rates) + 1
        self._oldest = self.beyond - 1 if table.is_endless else self.beyond
        self._select_states = self._number_select_states()
        rows, years = np.nonzero(self._select_states > self.beyond)
        period = table.select_period
        attained = np.arange(table.first_age - 1, table.last_age + 2)
        self.ages = np.concatenate([attained - period, table.first_select_age + rows])
        self.durations = np.concatenate([np.full(len(attained), period), years])
        rates = np.concatenate([[1.0], table.rates, [1.0], table.select[rows, years]])
        known = np.ones(len(rates), bool)
        known[_MISSING], known[self.beyond] = False, table.is_closed
        self.can_be_alive = known.copy()
        self.can_be_alive[self.beyond] = False

        self.width = self._longest_life()
        following = self.state(self.ages, self.durations + 1)
        states = np.empty((self.width + 1, len(rates)), np.intp)
        states[0] = np.arange(len(rates))
        for year in range(self.width):
            states[year + 1] = following[states[year]]
        super().__init__(np.ascontiguousarray(rates[states.T]))
        stranded = ~known[states.T] & (self.survival > 0)
        self.reach = np.where(stranded.any(axis=1), stranded.argmax(axis=1), np.inf)
        self.is_complete = not table.is_endless and bool(
            np.isinf(self.reach[self.can_be_alive]).all()
        )

    def loaded(self, state: Numbers, extra: Numbers) -> tuple[Futures, Numbers]:
        """With each q made min(1, q (1 + extra)), and each life's row in those. A 1 stays."""
        if not is_array(extra):
            return _all_loaded(self, extra), state
        states, extras = map(np.ravel, np.broadcast_arrays(state, extra))
        examples, rows = distinct([states, extras], len(states))
        spend(len(examples) * self.width)
        states = states[examples]
        rates = self.rates[states]
        np.multiply(rates, 1 + extras[examples, None], out=rates, where=rates < 1)
        futures = Futures(np.minimum(rates, 1, out=rates))
        futures.reach = np.where(self.reach[states] < futures.span, self.reach[states], np.inf)
        return futures, rows.reshape(np.shape(state))

    def ultimate_state(self, attained: Numbers) -> Numbers:
        return clip(attained - (self.table.first_age - 1), _MISSING, self._oldest)

    def state(self, age: Numbers, duration: Numbers) -> Numbers:
        """The state of a life selected at a whole `age`, a whole `duration` ago."""
        ultimate = self.ultimate_state(age + duration)
        period, count = self.table.select_period, len(self._select_states)
        if not period:
            return ultimate
        row = age - self.table.first_select_age
        select = self._select_states[clip(row, 0, count - 1), clip(duration, 0, period - 1)]
        listed = (row >= 0) & (row < count) & (duration >= 0)
        states = np.where(duration >= period, ultimate, np.where(listed, select, _MISSING))
        return states if is_array(ultimate) else int(states)

    def _number_select_states(self) -> Indices:
        table = self.table
        given = ~np.isnan(table.select)
        states = np.where(given, self.beyond + given.cumsum().reshape(given.shape), _MISSING)
        so_far = given.cumsum(axis=1)
        rows, years = np.nonzero(~given & (so_far > 0) & (so_far == so_far[:, -1:]))
        states[rows, years] = self.ultimate_state(table.first_select_age + rows + years)
        return states

    def _longest_life(self) -> int:
        table = self.table
        if table.is_endless:
            force = -math.log1p(-table.rates[0])
            return int(np.clip(_ENDLESS_HAZARD / force, *_ENDLESS_YEARS))
        return len(table.rates) + table.select_period + 1


@lru_cache(maxsize=8)
def _all_loaded(chain: StateChain, extra: float) -> Futures:
    return chain.loaded(np.arange(len(chain.rates)), np.array([extra]))[0]


@lru_cache(maxsize=32)
def chain_of(table: MortalityTable) -> StateChain:
    return StateChain(table)
