"""The present values of several streams on one status, for many policies."""

import numpy as np

from xl_actuarial.engine.interest.discounting import Interest
from xl_actuarial.engine.numbers import (
    Numbers,
    ceil,
    distinct,
    element_count,
    int_if_whole,
    is_whole,
    maximum,
    minus,
    plus,
    times,
)
from xl_actuarial.engine.survival.status import Status
from xl_actuarial.engine.valuation.fast import QUICK_SUMS
from xl_actuarial.engine.valuation.payments import with_simplest_lapses
from xl_actuarial.engine.valuation.present_value import present_value
from xl_actuarial.engine.valuation.stepwise.between_ages import values_between_ages
from xl_actuarial.engine.valuation.stepwise.dates import sharing_dates
from xl_actuarial.engine.valuation.stepwise.sheet import FEWEST, Sheet
from xl_actuarial.engine.valuation.stepwise.sums import values_by_policy
from xl_actuarial.engine.valuation.streams import Event, Stream
from xl_actuarial.engine.valuation.table_reach import require_rates
from xl_actuarial.engine.valuation.years import keys_of_years

_MANY_ALIKE = 20  # Policies, for which one sum over the years is quicker than a row for each.
_MANY_YEARS = 30  # Left to run, for which that saves more than a part of a year costs.


def present_values(
    streams: list[Stream], status: Status, interest: Interest, time: Numbers
) -> list[Numbers]:
    """The same as `present_value` of each. Those that have no quicker sum are valued in steps."""
    totals: dict[int, Numbers] = {}
    others = []
    for stream in streams:
        if (
            stream.approximation
            or stream.event is Event.MATURITY
            or stream.certain_from is not None
        ):
            totals[id(stream)] = present_value(stream, status, interest, time)
        else:
            totals[id(stream)] = 0
            others.append(stream)
    for weight, group in status.groups() if others else ():
        stepped = _in_steps(others, group, interest, time)
        for stream in others:
            value = stepped.get(id(stream))
            if value is None:
                value = present_value(stream, group, interest, time)
            totals[id(stream)] = plus(totals[id(stream)], times(weight, value))
    return list(totals.values())


def _in_steps(
    streams: list[Stream], group: Status, interest: Interest, time: Numbers
) -> dict[int, Numbers]:
    streams = [stream for stream in streams if not _has_quick_sum(stream, group, interest, time)]
    if not streams:
        return {}
    keys = [*group.keys, *interest.keys, *(key for stream in streams for key in stream.keys)]
    if (size := element_count(time, *keys, *(life.state for life in group.lives))) < FEWEST:
        return {}
    streams = [x for x in streams if not _is_quicker_by_years(x, group, interest, time, size)]
    values: dict[int, Numbers] = {}
    for dates, places in sharing_dates(streams, group, 1, size):
        some = [streams[place] for place in places]
        for stream in some:
            require_rates(stream, group, interest, time - stream.start)
        sums = values_between_ages(some, group, interest, dates)
        if sums is None:
            sums = values_by_policy(Sheet(some, group, interest, dates))
        # An amount or a discount may overflow after everyone has died. `present_value` skips those.
        values |= {id(x): row for x, row in zip(some, sums, strict=True) if np.isfinite(row).all()}
    return values


def _has_quick_sum(stream: Stream, group: Status, interest: Interest, time: Numbers) -> bool:
    elapsed = minus(time, stream.start)
    return any(applies(stream, group, interest, elapsed) for applies, _ in QUICK_SUMS)


def _is_quicker_by_years(
    stream: Stream, group: Status, interest: Interest, time: Numbers, size: int
) -> bool:
    """Whether the whole years from its next anniversary have a quick sum, or one for many alike."""
    elapsed = minus(time, stream.start)
    first = ceil(maximum(elapsed, stream.opens))
    wait = int_if_whole(first - elapsed)
    interest = interest.later(wait)
    if interest.curve and not is_whole(int_if_whole(interest.origin)):
        return False  # On today's curve, every day of the year has its own discounts.
    group = with_simplest_lapses(group, [stream]).later(wait)
    years = stream._replace(start=0, opens=0, term=None)
    if _has_quick_sum(years, group, interest, first):
        return True
    if not all(is_whole(life.fraction) for life in group.lives):
        return False
    # The part of a year before that anniversary is summed payment by payment.
    if not is_whole(wait) and np.mean(group.within_span(stream.years_left(first))) < _MANY_YEARS:
        return False
    return len(distinct(keys_of_years(stream, group, interest), size)[0]) * _MANY_ALIKE <= size
