"""Quick sums for the commonest case: one life on its birthday, level payments, no curve.

The payments' probabilities do not depend on the rate, so they are tabulated once for every state
of a table. A value is then a polynomial in v: a dot product for one element, a look-up in running
sums for many at one rate, and Horner's rule where each has its own.
"""

from functools import lru_cache

import numpy as np

from xl_actuarial.engine.cache import ArrayCache
from xl_actuarial.engine.interest.discounting import NO_INTEREST, Interest
from xl_actuarial.engine.numbers import Floats, Numbers, clip, is_array, is_whole, is_zero
from xl_actuarial.engine.survival.life import Life
from xl_actuarial.engine.survival.status import FIRST, Status
from xl_actuarial.engine.valuation.payments import payments_in_years
from xl_actuarial.engine.valuation.streams import Event, Stream
from xl_actuarial.engine.workload import spend

_LARGEST_GRID = 2_000_000
_LEAST_DIFFERENCE = 5e-5
_STEPS_A_TERM = 0.05  # Of Horner's rule.
_grids = ArrayCache(capacity=128 * 2**20)


def lone_life(status: Status, interest: Interest) -> Life | None:
    """The one life of a status, if it is on its birthday, with no lapses and no curve."""
    if len(status.lives) != 1 or interest.curve is not None or status.lapses:
        return None
    life = status.lives[0]
    return life if is_zero(life.fraction) and life.later_selection is life.extra is None else None


def can_tabulate(stream: Stream, life: Life) -> bool:
    return (
        stream.amounts is None
        and stream.factor is None
        and life.extra is None
        and stream.approximation is None
        and (life.causes is None or stream.event is not Event.DEATH)
        and life.chain.survival.size * stream.frequency <= _LARGEST_GRID
    )


def applies(stream: Stream, group: Status, interest: Interest, elapsed: Numbers) -> bool:
    life = lone_life(group, interest) if stream.has_only_whole_years(elapsed) else None
    return life is not None and can_tabulate(stream, life)


def quick_sum(stream: Stream, group: Status, interest: Interest, elapsed: Numbers) -> Numbers:
    life, count = group.lives[0], stream.years_left(elapsed)
    width, force = life.chain.width, interest.flat_force
    count = width if count is None else clip(count, 0, width)
    if is_array(force):
        return _at_own_rates(stream, life, interest, count)
    if is_array(life.state) or is_array(count):
        return _running_sums(stream, life, force).take(life.state * (width + 1) + count)
    grid = _expected_payments(stream, life)
    payments = count * int(stream.frequency)
    return grid[life.state, :payments].dot(np.exp(grid[-1, :payments] * -force))


def is_listed_endowment(
    stream: Stream, group: Status, interest: Interest, elapsed: Numbers
) -> bool:
    """Many pure endowments at one rate, for whole years."""
    life = lone_life(group, interest) if stream.event is Event.MATURITY else None
    return (
        life is not None
        and (is_array(life.state) or is_array(stream.term) or is_array(elapsed))
        and is_whole(stream.term)
        and is_whole(elapsed)
        and not is_array(interest.flat_force)
    )


def listed_endowment(
    stream: Stream, group: Status, interest: Interest, elapsed: Numbers
) -> Numbers:
    life, time = group.lives[0], stream.years_left(elapsed)
    force, chain = interest.flat_force, life.chain
    key = (life.table, life.assumption, force)
    grid = _grids.get(key)
    if grid is None:
        years = np.arange(chain.width + 1)
        alive = _every_state(life).survival(years[:, None]).T
        grid = _grids.keep(key, np.where(alive > 0, alive * interest.discount(years), 0.0).ravel())
    return grid.take(life.state * (chain.width + 1) + clip(time, 0, chain.width))


def _every_state(life: Life) -> Status:
    chain = life.chain
    return Status((Life(life.table, chain.ages, chain.durations, life.assumption),), FIRST)


def _expected_payments(stream: Stream, life: Life) -> Floats:
    """A row a state and a column a payment, then one more row with the payments' times."""
    key = (life.table, life.assumption, stream.event, stream.frequency)
    grid = _grids.get(key)
    if grid is None:
        years = np.arange(life.chain.width)[:, None]
        paid = payments_in_years(stream, _every_state(life), NO_INTEREST, years)
        expected = np.concatenate([paid.portion * paid.probability, paid.time], axis=2)
        grid = _grids.keep(key, expected.T.reshape(expected.shape[2], -1).copy())
    return grid


def _running_sums(stream: Stream, life: Life, force: float) -> Floats:
    key = (life.table, life.assumption, stream.event, stream.frequency, force)
    sums = _grids.get(key)
    if sums is None:
        grid, per_year = _expected_payments(stream, life), int(stream.frequency)
        values = np.where(grid[:-1] != 0, grid[:-1] * np.exp(grid[-1] * -force), 0.0)
        by_year = values.cumsum(axis=1)[:, per_year - 1 :: per_year]
        sums = _grids.keep(key, np.pad(by_year, ((0, 0), (1, 0))).ravel())
    return sums


def remaining_sums(stream: Stream, life: Life, force: float) -> Floats:
    """A row a state: the value of the payments from each one on, and then two zeros."""
    key = (life.table, life.assumption, stream.event, stream.frequency, force, "remaining")
    sums = _grids.get(key)
    if sums is None:
        grid = _expected_payments(stream, life)
        values = np.pad(grid[:-1] * np.exp(grid[-1] * -force), ((0, 0), (0, 2)))
        sums = _grids.keep(key, np.ascontiguousarray(values[:, ::-1].cumsum(axis=1)[:, ::-1]))
    return sums


def _at_own_rates(stream: Stream, life: Life, interest: Interest, count: Numbers) -> Floats:
    """Premiums and claims cost one sum between them, since A = 1 - nEx - d ä."""
    force, m = interest.flat_force, stream.frequency
    counts = np.broadcast_to(np.minimum(count, life.span), len(force)).astype(np.int16)
    if stream.event not in (Event.DUE, Event.DEATH):
        return _horner(stream, life, force, counts)
    annuity = _annuity_due(life, interest, m, counts.tobytes())
    if stream.event is Event.DUE:
        return annuity.copy()
    endowment = life.survival(counts.astype(np.intp)) * interest.discount(counts)
    insurance: Floats = 1 - endowment + m * np.expm1(force / -m) * annuity
    # Where little is left, the subtraction has lost digits.
    if len(small := np.flatnonzero(~(insurance > _LEAST_DIFFERENCE * (1 + endowment)))):
        insurance[small] = _horner(stream, life.pick(small), force[small], counts[small])
    return insurance


@lru_cache(maxsize=2)
def _annuity_due(life: Life, interest: Interest, frequency: float, counts: bytes) -> Floats:
    stream = Stream(Event.DUE, frequency=frequency)
    return _horner(stream, life, interest.flat_force, np.frombuffer(counts, np.int16))


def _horner(stream: Stream, life: Life, force: Floats, counts: Numbers) -> Floats:
    grid, per_year, size = _expected_payments(stream, life), int(stream.frequency), len(force)
    spend(counts.sum(dtype=float) * per_year * _STEPS_A_TERM)
    # With the longest terms last, the elements still running in any year are one slice.
    order = counts.argsort(kind="stable")
    starts = counts.take(order).searchsorted(np.arange(counts.max(), dtype=np.int16), "right")
    states = np.broadcast_to(life.state, size).take(order)
    step = np.exp(force.take(order) / -per_year)
    totals, scratch = np.zeros(size), np.empty(size)
    for year in reversed(range(len(starts))):
        running = slice(starts[year], size)
        total, state, v, expected = (
            totals[running],
            states[running],
            step[running],
            scratch[running],
        )
        for payment in reversed(range(year * per_year, (year + 1) * per_year)):
            total *= v
            total += grid[:, payment].take(state, out=expected, mode="wrap")
    if stream.event is not Event.DUE:
        totals *= step
    scratch[order] = totals
    return scratch
