"""The variance of a present value.

A timeline gives it as a sum of amounts, each paid if a group of lives is in force at its time. Not
lapsing counts as one more life, of every group. For groups c and d, and times s <= t,

    Cov(c alive at s, d alive at t) = S_d(t) S_(c less d)(s) (1 - S_(c and d)(s)),

so the double sum over payments is one running sum, with no difference of squares to cancel.

If only some exits are paid, the total is W + B: W is such a sum, and B the claim or else 0. Then
the variance is Var W + E[B (B + 2 W)] - E B (E B + 2 E W).
"""

from collections.abc import Iterable
from itertools import product
from math import prod

import numpy as np

from xl_actuarial.engine.errors import Code, require
from xl_actuarial.engine.interest.discounting import Interest
from xl_actuarial.engine.numbers import (
    Floats,
    Numbers,
    blocks,
    distinct,
    element_count,
    is_array,
    maximum,
    pick,
)
from xl_actuarial.engine.survival.status import Group
from xl_actuarial.engine.valuation.factors import Inflation
from xl_actuarial.engine.valuation.ledger import Ledger, Leg
from xl_actuarial.engine.valuation.present_value import as_certain, present_value
from xl_actuarial.engine.valuation.risk.timeline import Timeline, cost_of_timeline, is_selective
from xl_actuarial.engine.valuation.streams import Event, Progression, Stream
from xl_actuarial.engine.valuation.within_year.claims import claims_within
from xl_actuarial.engine.valuation.within_year.quadrature import rule_for
from xl_actuarial.engine.workload import spend


class Loss:
    """The legs' total at the ledger's time, as a random amount. They must be on the same lives.

    Like elements are worked out once: `places` has each one's place among those that differ.
    """

    def __init__(self, ledger: Ledger, legs: list[Leg]) -> None:
        require(
            not any(leg.stream.woolhouse for leg in legs),
            "Woolhouse's formula gives a mean, not a distribution, so it has no variance or "
            'percentile. Use the method "udd".',
            Code.VALUE,
        )
        self.interest, self.time = ledger.interest, ledger.time
        self.mean = ledger.total(legs)  # Refuses a table that is too short.
        self._claims = ledger.total(filter(is_selective, legs))
        self.legs = legs = [
            self._as_risked(leg._replace(status=ledger.now(leg.status))) for leg in legs
        ]
        inputs = [self.time, *self.interest.keys]
        inputs += [key for leg in legs for key in (leg.amount, *leg.stream.keys, *leg.status.keys)]
        self.is_many = any(map(is_array, inputs))
        self._examples, self.places = distinct(inputs, element_count(*inputs))
        self.count, self.cost = len(self._examples), cost_of_timeline(legs)

    def _as_risked(self, leg: Leg) -> Leg:
        """A guarantee is as risky as one payment of its value, on the day that it begins."""
        if leg.stream.certain_from is None:
            return leg
        begins = maximum(leg.stream.certain_from, self.time)
        value = present_value(*as_certain(leg.stream, leg.status)[1:], self.interest, self.time)
        amount = leg.amount * value / self.interest.discount(begins - self.time)
        return leg._replace(stream=Stream(Event.MATURITY, 0, begins), amount=amount)

    def timeline(self, places: slice) -> Timeline:
        chosen = self._examples[places]
        some = [
            Leg("", leg.stream.pick(chosen), leg.status.pick(chosen), pick(leg.amount, chosen))
            for leg in self.legs
        ]
        return Timeline(some, self.interest.pick(chosen), len(chosen))

    def variance(self) -> Numbers:
        twice = Interest(self.interest.rate, self.interest.curve, 2, self.interest.origin)
        for leg in self.legs:  # Refuses a second moment that is infinite.
            present_value(_squared(leg.stream), leg.status, twice, self.time)
        results = np.empty(self.count)
        spend(self.count * self.cost * len(self.legs[0].status.weights) ** 2)
        for block in blocks(self.count, self.cost):
            line = self.timeline(block)
            results[block] = _variance_of(line)
            if line.selective:
                results[block] += _products_of_claims(line)
        total = results[self.places] if self.is_many else results[0]
        return maximum(total - self._claims * (2 * self.mean - self._claims), 0.0)


def _squared(stream: Stream) -> Stream:
    """With whatever grows without bound squared."""
    if isinstance(stream.amounts, Progression):
        stream = stream._replace(amounts=stream.amounts._replace(power=2))
    if isinstance(stream.factor, Inflation):
        stream = stream._replace(factor=Inflation((1 + stream.factor.rate) ** 2 - 1))
    return stream


def _variance_of(line: Timeline) -> Floats:
    def survivals(times: Floats) -> list[Numbers]:
        return [*(life.survival(times) for life in line.status.lives), line.staying]

    opening, closing = survivals(line.opens), survivals(line.closes)
    rule = rule_for(line.status)
    if line.flowing:
        length = line.closes - line.opens
        nodes = line.opens + length * rule.nodes[:, None, None]
        at_nodes = survivals(nodes)
        flows = {group: length * line.flow(group, nodes) for group in line.groups}
    total = np.zeros(line.size)
    for earlier, later in product(line.groups, repeat=2):
        first = line.at_opening[earlier] * _spread(opening, earlier, later)
        last = line.at_closing[earlier] * _spread(closing, earlier, later)
        steps = first + last
        if line.flowing:
            inner = flows[earlier] * _spread(at_nodes, earlier, later)
            steps += np.tensordot(rule.weights, inner, 1)
        so_far = steps.cumsum(axis=0)
        opened = so_far - steps + first
        if line.flowing:
            running = opened + np.tensordot(rule.running, inner, 1)
            outer = flows[later] * _in_force(at_nodes, later) * running
            total += 2 * np.tensordot(rule.weights, outer, 1).sum(axis=0)
        at_opening = line.at_opening[later] * _in_force(opening, later) * (2 * opened - first)
        at_closing = line.at_closing[later] * _in_force(closing, later) * (2 * so_far - last)
        total += (at_opening + at_closing).sum(axis=0)
    return np.maximum(total, 0)


def _products_of_claims(line: Timeline) -> Numbers:
    """E[B (B + 2 W)]. Every leg has the one status, so W depends only on when that ends."""
    rule, (_, group) = rule_for(line.status), line.status.weights[0]
    times, chances = claims_within(line.status, line.opens, line.closes, timed=True)
    flows = (line.closes - line.opens) * line.flow(group, times[1:-1])
    so_far = np.tensordot(np.vstack([0 * rule.weights, rule.running, rule.weights]), flows, 1)
    later = so_far[-1] + line.at_closing[group]
    opened = (line.at_opening[group] + later).cumsum(axis=0) - later
    claim = line.claim(times)
    return (chances * line.staying * claim * (claim + 2 * (opened + so_far))).sum(axis=(0, 1))


def _in_force(survivals: list[Numbers], members: Iterable[int]) -> Numbers:
    return prod((survivals[index] for index in members), start=survivals[-1])


def _spread(survivals: list[Numbers], earlier: Group, later: Group) -> Numbers:
    shared = set(earlier) & set(later)
    apart = prod(survivals[index] for index in set(earlier) - shared)
    return apart * (1 - _in_force(survivals, shared))
