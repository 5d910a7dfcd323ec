"""Quick sums for many lives at exact ages: one life or two, and any yearly amounts.

A year of payments spans two years of age. A life dies in the first, dies in the second, or outlives
both, and under UDD each fate gives the year a value that depends only on the fraction of the age.
The fates' chances depend only on the whole age. So just one year's payments are valued for each
element, and the years are added up once for each whole age.
"""

from itertools import product
from math import prod

import numpy as np

from xl_actuarial.engine.interest.discounting import Interest
from xl_actuarial.engine.numbers import (
    Floats,
    Numbers,
    anywhere,
    blocks,
    element_count,
    is_array,
    maximum,
    pick,
)
from xl_actuarial.engine.survival.life import Life
from xl_actuarial.engine.survival.status import Status
from xl_actuarial.engine.survival.table import MortalityTable
from xl_actuarial.engine.valuation.payments import cost_of_years, factor_at
from xl_actuarial.engine.valuation.streams import Event, Stream
from xl_actuarial.engine.valuation.within_year.pieces import has_unbroken_years
from xl_actuarial.engine.valuation.years import sharing, value_of_years
from xl_actuarial.engine.workload import spend

_FATES = range(3)
_FEWEST = 100  # Elements. Fewer are summed sooner payment by payment.
_THIRD_YEAR = MortalityTable.from_rates("", 0, [0, 0, 1])


class _Fated(Life):
    """Of those alive at their last birthday, one who dies in a given year of age from then."""

    __slots__ = ("left",)

    def __init__(self, fraction: Numbers, fate: int) -> None:
        super().__init__(_THIRD_YEAR, 0)
        self.fraction, self.left = fraction, fate + 1 - fraction

    def survival(self, time: Numbers) -> Numbers:
        return np.clip(self.left - time, 0, 1)


def applies(stream: Stream, group: Status, interest: Interest, elapsed: Numbers) -> bool:
    return (
        any(is_array(life.fraction) and len(life.fraction) >= _FEWEST for life in group.lives)
        and len(group.lives) <= 2
        and stream.has_only_whole_years(elapsed)
        and all(life.is_linear for life in group.lives)
        and not (interest.curve or stream.approximation or stream.event is Event.LAPSE)
        and not anywhere(np.logical_not(has_unbroken_years(stream, group, group.clock)))
    )


def quick_sum(stream: Stream, group: Status, interest: Interest, first: Numbers) -> Floats:
    """The same as `sum_whole_years`."""
    lives, count = group.lives, maximum(group.within_span(stream.years_left(first)), 0)
    keys = [*(key for life in lives for key in (life.state, life.extra)), *interest.keys]
    keys += [first, *stream.amounts.keys] if stream.amounts else []
    keys += [group.clock, *stream.factor.keys] if stream.factor else []
    keys += [group.clock, *group.lapses.keys] if group.lapses else []
    size = element_count(*(life.fraction for life in lives))
    counts, fates = np.broadcast_to(count, size), list(product(_FATES, repeat=len(lives)))
    longest = int(counts.max())
    cost_of_years(stream, group, longest)  # The limit on payments is the same by every route.
    values, one_year = np.zeros(size), _one_year(stream, group, interest, fates, size)
    for shared in sharing(keys, counts, longest * len(fates)):
        members, chosen, _, years = shared
        some, status = stream.pick(chosen), group.pick(chosen)
        level = some.amount_in_year(pick(first, chosen) + years) * interest.pick(chosen).discount(
            years
        )
        level = level * status.staying(years) * factor_at(some, status, years, years)
        chances = [_chances(life, years) for life in status.lives]
        for worth, fate in zip(one_year, fates, strict=True):
            chance = prod(
                (each[k] for each, k in zip(chances, fate, strict=True)), start=np.ones(len(chosen))
            )
            values[members] += worth[members] * shared.running_totals(
                level * chance, chance != 0, counts
            )
    return np.asarray(values / prod(1 - life.fraction * life.rate for life in lives))


def _one_year(
    stream: Stream, group: Status, interest: Interest, fates: list[tuple[int, ...]], size: int
) -> Floats:
    """The value of a year that begins now: a row for each set of fates, and a column an element."""
    year, now = Stream(stream.event, frequency=stream.frequency), np.zeros((1, 1))
    cost = cost_of_years(year, group, 1)
    spend(size * cost * len(fates) / 4)  # A fate's survival is quick to find.
    values = np.empty((len(fates), size))
    for block in blocks(size, 4 * cost):
        lives = [[_Fated(pick(life.fraction, block), k) for k in _FATES] for life in group.lives]
        for row, fate in enumerate(fates):
            status = Status.all_alive(tuple(each[k] for each, k in zip(lives, fate, strict=True)))
            values[row, block] = value_of_years(year, status, interest.pick(block), now)[0]
    return values


def _chances(life: Life, years: Numbers) -> tuple[Floats, Floats, Floats]:
    """Of each fate in each year, seen from the life's last birthday."""
    future, row = life.future()
    first, second, third = ((row, np.minimum(years + k, life.chain.width)) for k in _FATES)
    alive, rates = future.survival, future.rates
    return alive[first] * rates[first], alive[second] * rates[second], alive[third]
