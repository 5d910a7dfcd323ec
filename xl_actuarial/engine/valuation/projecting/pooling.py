"""Legs' expected payments, added up over many policies that are each at their own time.

Large cohorts of like policies are each projected once. Other policies are projected in steps.
"""

from collections.abc import Iterator

import numpy as np

from xl_actuarial.engine.interest.discounting import Interest
from xl_actuarial.engine.numbers import (
    Floats,
    Numbers,
    distinct,
)
from xl_actuarial.engine.survival.status import CERTAIN, Group, Status
from xl_actuarial.engine.valuation.ledger import Leg
from xl_actuarial.engine.valuation.present_value import as_certain
from xl_actuarial.engine.valuation.projecting.cohorts import (
    Cohorts,
    Policies,
    added,
    keeps_to_steps,
    steps_a_year,
    summed,
)
from xl_actuarial.engine.valuation.projecting.periods import (
    expected_payments,
    require_payments,
)
from xl_actuarial.engine.valuation.stepwise.dates import is_on_a_date, sharing_dates
from xl_actuarial.engine.valuation.stepwise.sheet import FEWEST, Sheet
from xl_actuarial.engine.valuation.stepwise.sums import totals_by_step
from xl_actuarial.engine.valuation.streams import Event, Stream

_LARGE_COHORT = 40


class Pool:
    """Policies in force at `time`, with all their lives alive. `interest` is that at issue.

    Two policies with the same `keys` must have the same lives and streams at issue.
    """

    def __init__(
        self, interest: Interest, time: Numbers, keys: list[Numbers], per_year: int, size: int
    ) -> None:
        self.per_year, self.size = per_year, size
        alike = distinct([*keys, *interest.keys], size)[1]
        self.policies = Policies(interest, np.broadcast_to(time, size), alike)
        self.interest_now = interest.later(self.policies.time)
        self._cohorts: dict[object, Cohorts] = {}

    def totals(self, legs: list[Leg]) -> list[Floats]:
        """For each leg two rows, of amounts and of present values, with a column a period."""
        for leg in legs:
            require_payments(leg.stream)
        legs, totals = [self._plain(leg) for leg in legs], [np.zeros((2, 0))] * len(legs)
        for status in dict.fromkeys(leg.status for leg in legs):
            places = [k for k, leg in enumerate(legs) if leg.status is status]
            streams = [legs[k].stream for k in places]
            for weight, members in status.weights:
                sizes = [np.broadcast_to(weight * legs[k].amount, self.size) for k in places]
                runs = self._of_group(streams, sizes, status.group(members), members)
                for k, run in zip(places, runs, strict=True):
                    totals[k] = added(totals[k], run)
        return totals

    def _plain(self, leg: Leg) -> Leg:
        if leg.stream.certain_from is None:
            return leg
        chance, stream, _ = as_certain(leg.stream, leg.status.later(self.policies.time))
        return Leg(leg.label, stream, CERTAIN, leg.amount * chance)

    def _of_group(
        self, streams: list[Stream], sizes: list[Floats], group: Status, members: Group
    ) -> Iterator[Floats]:
        now, stepped = group.later(self.policies.time), {}
        if self.size >= FEWEST and not self._has_large_cohorts(streams, group):
            stepped = self._in_steps(streams, sizes, now)
        for place, (stream, size) in enumerate(zip(streams, sizes, strict=True)):
            if place in stepped:
                yield stepped[place]
            elif stream.event is Event.MATURITY:
                paid = expected_payments(stream, now, self.interest_now, self.per_year, self.size)
                yield summed(paid, size, size)
            else:
                yield self._by_cohorts(stream, size, group, members)

    def _has_large_cohorts(self, streams: list[Stream], group: Status) -> bool:
        """Policies that are between two steps can share only if nothing happens in between."""

        def can_share(stream: Stream) -> bool:
            steps = steps_a_year(stream, group, self.per_year)
            is_on_a_step = is_on_a_date(self.policies.time, steps)
            return is_on_a_step or bool(keeps_to_steps(stream, group, steps).all())

        are_alike = (self.policies.alike.max() + 1) * _LARGE_COHORT <= self.size
        return are_alike and all(can_share(x) for x in streams if x.event is not Event.MATURITY)

    def _by_cohorts(self, stream: Stream, size: Floats, group: Status, members: Group) -> Floats:
        steps = steps_a_year(stream, group, self.per_year)
        keeps_steps = keeps_to_steps(stream, group, steps)
        key = members, group.is_selective, steps, keeps_steps.tobytes()
        if key not in self._cohorts:
            self._cohorts[key] = Cohorts(self.policies, stream, group, steps, keeps_steps)
        return self._by_period(self._cohorts[key].project(stream, size), steps)

    def _in_steps(
        self, streams: list[Stream], sizes: list[Floats], now: Status
    ) -> dict[int, Floats]:
        """The totals of those that can be projected so, by their places in the list."""
        runs = {}
        for dates, places in sharing_dates(streams, now, self.per_year, self.size):
            sheet = Sheet([streams[k] for k in places], now, self.interest_now, dates)
            sums = totals_by_step(sheet, [sizes[k] for k in places])
            for place, run in zip(places, sums, strict=True):
                if run.size and np.isfinite(run).all():
                    runs[place] = self._by_period(run, dates.per_year)
        return runs

    def _by_period(self, sums: Floats, steps: int) -> Floats:
        firsts = np.arange(0, sums.shape[1], steps // self.per_year)
        return np.add.reduceat(sums, firsts, axis=1)
