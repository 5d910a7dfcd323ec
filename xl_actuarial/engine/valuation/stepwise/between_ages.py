"""Fewer rows for many lives at exact ages, where today is one of the dates.

Under UDD, l is a straight line between two ages that are a step apart. So is l on any later date,
and so is l times any value. Only the two ages at the ends of each step of age need rows, and every
life between them is a weighted mean of those. Nothing is approximated.
"""

import numpy as np

from xl_actuarial.engine.interest.discounting import Interest
from xl_actuarial.engine.numbers import Floats, Numbers, distinct, floor, is_array, pick
from xl_actuarial.engine.survival.status import FIRST, Status
from xl_actuarial.engine.valuation.stepwise.dates import Dates, is_on_a_date
from xl_actuarial.engine.valuation.stepwise.sheet import Sheet
from xl_actuarial.engine.valuation.stepwise.sums import values_by_policy
from xl_actuarial.engine.valuation.streams import Stream

_FEWEST_ALIKE = 4  # Lives for each pair of rows.


def values_between_ages(
    streams: list[Stream], group: Status, interest: Interest, dates: Dates
) -> Floats | None:
    """As `values_by_policy`, or None if the lives are not like that or too few are alike."""
    if len(group.lives) != 1 or not dates.is_today.all():
        return None
    life, per_year, size = group.lives[0], dates.per_year, len(dates.part)
    terms = [stream.term for stream in streams if stream.term is not None]
    if not (
        life.is_linear
        and is_array(life.fraction)
        and all(is_on_a_date(term, per_year) for term in terms)
    ):
        return None
    step = floor(life.fraction * per_year, 0)
    keys = [
        life.state,
        life.extra,
        step,
        group.clock,
        *interest.keys,
        *(group.lapses.keys if group.lapses else []),
    ]
    examples, kinds = distinct([*keys, *(key for stream in streams for key in stream.keys)], size)
    if len(examples) * _FEWEST_ALIKE > size:
        return None
    some, clock = life.pick(examples), pick(group.clock, examples)

    def l_times_values(fraction: Numbers) -> Floats:
        """At this part of the year of age, for an l of 1 at its start."""
        lapses = group.lapses and group.lapses.pick(examples)
        lives = Status((some.later(fraction - some.fraction),), FIRST, lapses, clock)
        own_dates = Dates(clock, pick(dates.origin, examples), per_year, len(examples))
        sheet = Sheet(
            [x.pick(examples) for x in streams], lives, interest.pick(examples), own_dates
        )
        return np.asarray(values_by_policy(sheet) * (1 - fraction * some.rate)).take(kinds, axis=1)

    younger, older = (l_times_values((step[examples] + k) / per_year) for k in (0, 1))
    mean = younger + (life.fraction * per_year - step) * (older - younger)
    return np.asarray(mean / (1 - life.fraction * life.rate))
