"""A stream's expected payments, sorted into periods that begin now.

A payment in advance belongs to the period that it begins or falls in, a claim to that of the death,
and a lapse or a maturity to the period that it ends.
"""

from typing import NamedTuple

import numpy as np

from xl_actuarial.engine.errors import Code, require
from xl_actuarial.engine.interest.discounting import Interest
from xl_actuarial.engine.numbers import (
    INSTANT,
    Floats,
    Indices,
    Numbers,
    blocks,
    ceil,
    floor,
    largest,
    maximum,
    minimum,
)
from xl_actuarial.engine.survival.status import Status
from xl_actuarial.engine.valuation.payments import cost_of_years, payments_in_years
from xl_actuarial.engine.valuation.present_value import as_certain
from xl_actuarial.engine.valuation.streams import Event, Stream
from xl_actuarial.engine.workload import spend


class Expected(NamedTuple):
    """Arrays of one shape, with a row a payment and a column an element."""

    period: Indices
    amount: Floats
    value: Floats

    def by_period(self, count: int) -> Floats:
        """Amounts and values, each with a row a period."""
        size = self.period.shape[1]
        cells = (self.period * size + np.arange(size)).ravel()
        sums = [np.bincount(cells, x.ravel(), count * size)[: count * size] for x in self[1:]]
        return np.reshape(sums, (2, count, size))


def require_payments(stream: Stream) -> None:
    require(
        stream.approximation is None,
        "Woolhouse's formula gives a present value, but no payments to project. "
        'Use the method "udd".',
        Code.VALUE,
    )


def years_left(stream: Stream, status: Status) -> Numbers:
    """After which nothing more is set off."""
    years = ceil(status.lifetime) + 1 if status.lives else np.inf
    if stream.term is None:
        return years
    return minimum(maximum(stream.start + stream.term - status.clock, 0), years)


def expected_payments(
    stream: Stream, status: Status, interest: Interest, per_year: int, size: int
) -> Expected:
    """Status and interest are those of now."""
    elapsed = status.clock - stream.start
    if stream.event is Event.MATURITY:
        time = maximum(stream.term - elapsed, 0)
        period = ceil((minimum(time, years_left(stream, status)) - INSTANT) * per_year) - 1
        amount, discount = status.survival(time), interest.discount(time)
    else:
        opens = maximum(elapsed, stream.opens)
        closes = maximum(elapsed + years_left(stream, status), opens)
        first = floor(opens)
        years = first + np.arange(max(largest(ceil(closes) - first), 1))[:, None]
        begins, ends = (np.clip(edge, opens, closes) - elapsed for edge in (years, years + 1))
        grids = [(status.clock, per_year)]
        paid = payments_in_years(stream, status, interest, years - elapsed, (begins, ends), grids)
        if paid.moment is not None:
            period = floor(paid.moment * per_year, 0)
        elif stream.event is Event.DUE:
            period = floor((paid.time + INSTANT) * per_year)
        else:
            period = ceil((paid.time - INSTANT) * per_year) - 1
        each = stream.amount_in_year(years) * paid.portion
        amount, discount = (
            np.where(paid.probability != 0, each * paid.probability, 0.0),
            paid.discount,
        )
    value = np.where(amount != 0, amount * discount, 0.0)
    columns = np.where(amount != 0, maximum(period, 0), 0), amount, value, np.empty(size)
    return Expected(*(x.reshape(-1, size) for x in np.broadcast_arrays(*columns)[:3]))


def each_by_year(
    stream: Stream, status: Status, interest: Interest, years: int, size: int
) -> Floats:
    """Amounts and values, each with a row a year and a column an element."""
    require_payments(stream)
    if stream.certain_from is not None:
        chance, stream, certain = as_certain(stream, status)
        return np.asarray(chance * each_by_year(stream, certain, interest, years, size))
    sums = np.empty((2, years, size))
    spend(size * (cost := cost_of_years(stream, status, years)))
    for block in blocks(size, cost):
        some = stream.pick(block), status.pick(block), interest.pick(block)
        sums[..., block] = expected_payments(*some, 1, block.stop - block.start).by_period(years)
    return sums
