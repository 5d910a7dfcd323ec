"""The working behind a value: its payments, one by one, for a single element."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple, TypeAlias

import numpy as np

from xl_actuarial.engine.errors import require
from xl_actuarial.engine.interest.discounting import CONTINUOUS
from xl_actuarial.engine.numbers import INSTANT, Numbers, ceil, floor
from xl_actuarial.engine.valuation.ledger import Ledger, Leg
from xl_actuarial.engine.valuation.payments import Payments, payments_in_years
from xl_actuarial.engine.valuation.present_value import as_certain
from xl_actuarial.engine.valuation.streams import Event, Stream
from xl_actuarial.engine.valuation.within_year.woolhouse import woolhouse_terms

Row: TypeAlias = list[float | str]

MOST_LINES = 100_000
HEADER: Row = ["item", "time", "amount", "probability", "discount", "present value"]


class Line(NamedTuple):
    """A payment, or with no time a correction or a sum."""

    label: str
    value: float
    time: float | None = None
    amount: float | None = None
    probability: float | None = None
    discount: float | None = None


def row_of(line: Line) -> Row:
    cells = (line.time, line.amount, line.probability, line.discount, line.value)
    return [
        line.label,
        *("" if c is None else c if isinstance(c, str) else float(c) for c in cells),
    ]


def lines_of(ledger: Ledger, legs: Iterable[Leg]) -> list[Line]:
    return [line for leg in legs for line in _leg_lines(ledger, leg)]


def _leg_lines(ledger: Ledger, leg: Leg) -> Iterator[Line]:
    stream, status, interest = leg.stream, ledger.now(leg.status), ledger.interest
    elapsed, chance = ledger.time - stream.start, 1
    if stream.certain_from is not None:
        chance, stream, status = as_certain(stream, status)
    if stream.event is Event.MATURITY:
        wait = max(stream.term - elapsed, 0)
        paid = Payments(wait, 1, status.survival(wait), interest.discount(wait))
        yield from _payment_lines(ledger, leg, paid, 1)
        return
    opens = max(elapsed, stream.opens)
    ends = [] if stream.term is None else [stream.term]
    if status.lives:
        ends.append(ceil(elapsed + max(life.span for life in status.lives)))
    closes = min(ends)
    _require_room(stream, closes - opens)
    corrections = np.zeros(2)
    for year in range(floor(opens), ceil(closes)):
        anchor, amount = np.atleast_2d(year - elapsed), stream.amount_in_year(year)
        window, shown = None, stream
        if opens > year + INSTANT or closes < year + 1 - INSTANT:
            begins = max(opens, year)
            ends_at = max(min(closes, year + 1), begins)
            window = np.atleast_2d(begins - elapsed), np.atleast_2d(ends_at - elapsed)
        elif woolhouse := stream.approximation:
            _, *terms = woolhouse_terms(stream, woolhouse, status, interest, anchor)
            corrections[: len(terms)] += amount * np.ravel(terms)
            shown = stream._replace(frequency=1)
        paid = payments_in_years(shown, status, interest, anchor, window)
        paid = paid._replace(probability=chance * paid.probability)
        yield from _payment_lines(ledger, leg, _joined(shown, paid), amount)
    if woolhouse := stream.approximation:
        for order in range(2, woolhouse.order + 1):
            value = leg.amount * corrections[order - 2]
            yield Line(f"{leg.label}: Woolhouse term {order}", float(value))


def _joined(stream: Stream, paid: Payments) -> Payments:
    """One payment for a continuous year, and one for the pieces that pay the same on one date."""
    if paid.moment is None:
        return paid
    time, portion, chance, discount = map(np.ravel, np.broadcast_arrays(*paid[:4]))
    differs = (np.diff(time) > INSTANT) | (np.diff(portion) != 0)
    firsts = np.flatnonzero([True, *(differs & (stream.frequency != CONTINUOUS))])
    if len(firsts) == len(time):
        return paid
    expected = np.add.reduceat(portion * chance, firsts)
    value = np.add.reduceat(portion * chance * discount, firsts)
    if stream.event is Event.DEATH:
        chance = np.add.reduceat(chance, firsts)
        portion = np.where(expected != 0, expected / chance, 0.0)
    else:
        portion = np.add.reduceat(portion, firsts)
        chance = np.where(expected != 0, expected / portion, 0.0)
    return Payments(time[firsts], portion, chance, value / expected)


def _require_room(stream: Stream, years: float) -> None:
    by_year = stream.frequency == CONTINUOUS or stream.approximation
    lines = years * (1 if by_year else stream.frequency)
    require(
        lines <= MOST_LINES,
        "The working would take {lines} rows; the limit is {limit}.",
        lines=lines,
        limit=MOST_LINES,
    )


def _payment_lines(ledger: Ledger, leg: Leg, paid: Payments, yearly: Numbers) -> Iterator[Line]:
    columns = np.broadcast_arrays(
        ledger.time + paid.time,
        leg.amount * yearly * paid.portion,
        paid.probability,
        paid.discount,
    )
    for time, amount, probability, discount in np.reshape(columns, (4, -1)).T.tolist():
        if probability and amount:
            value = amount * probability * discount
            yield Line(leg.label, value, time, amount, probability, discount)
