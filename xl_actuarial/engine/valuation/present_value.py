"""The present value of a stream: amounts, times probabilities, times discount factors."""

import numpy as np

from xl_actuarial.engine.errors import require
from xl_actuarial.engine.interest.discounting import NO_INTEREST, Interest
from xl_actuarial.engine.numbers import (
    INSTANT,
    Numbers,
    ceil,
    floor,
    int_if_whole,
    is_whole,
    maximum,
    minimum,
    minus,
    plus,
    times,
    where,
)
from xl_actuarial.engine.survival.status import CERTAIN, Status
from xl_actuarial.engine.valuation.fast import QUICK_SUMS
from xl_actuarial.engine.valuation.fast.whole_ages import (
    lone_life,
)
from xl_actuarial.engine.valuation.payments import with_simplest_lapses
from xl_actuarial.engine.valuation.streams import Event, Stream
from xl_actuarial.engine.valuation.table_reach import require_rates
from xl_actuarial.engine.valuation.within_year.woolhouse import require_unbroken_years
from xl_actuarial.engine.valuation.years import sum_whole_years, value_part_year


def present_value(stream: Stream, status: Status, interest: Interest, time: Numbers = 0) -> Numbers:
    """The value at `time` of what is still to come. Status and interest are those at `time`."""
    if stream.certain_from is not None:
        chance, stream, certain = as_certain(stream, status)
        return chance * present_value(stream, certain, interest, time)
    elapsed = minus(time, stream.start)
    if status.lapses:
        status = with_simplest_lapses(status, [stream])
    value = _value_to_status(stream, status, interest, elapsed)
    if stream.approximation:
        _require_sound_approximation(value, stream, status, interest, elapsed)
    return value


def as_certain(stream: Stream, status: Status) -> tuple[Numbers, Stream, Status]:
    """The chance that a guarantee begins, and its payments as a plain stream on no one's life."""
    wait = int_if_whole(maximum(stream.certain_from - status.clock, 0))
    certain = CERTAIN.later(status.clock)
    return survival_probability(status, wait), stream._replace(certain_from=None), certain


def _value_to_status(
    stream: Stream, status: Status, interest: Interest, elapsed: Numbers
) -> Numbers:
    """A status is a weighted sum of groups, each of lives that must all be alive."""
    value = 0
    for weight, group in status.groups() if len(status.lives) > 1 else ((1, status),):
        require_rates(stream, group, interest, elapsed)
        value = plus(value, times(weight, _value_to_group(stream, group, interest, elapsed)))
    return value


def _value_to_group(stream: Stream, group: Status, interest: Interest, elapsed: Numbers) -> Numbers:
    """Σ amount × probability × discount, `elapsed` years after the stream's start."""
    for applies, quick_sum in QUICK_SUMS:
        if applies(stream, group, interest, elapsed):
            return quick_sum(stream, group, interest, elapsed)
    if stream.event is Event.MATURITY:
        return _pure_endowment(group, interest, stream.term - elapsed)
    if stream.has_only_whole_years(elapsed):
        return sum_whole_years(stream, group, interest, elapsed)
    return _value_in_parts(stream, group, interest, elapsed)


def _pure_endowment(group: Status, interest: Interest, time: Numbers) -> Numbers:
    """tEx = tpx v^t."""
    time = time if is_whole(time) else maximum(time, 0.0)
    alive = group.survival(time)
    value = where(alive > 0, alive * interest.discount(time), 0.0)
    return value[()] if isinstance(value, np.ndarray) and not value.ndim else value


def _value_in_parts(stream: Stream, group: Status, interest: Interest, elapsed: Numbers) -> Numbers:
    """The whole years between two anniversaries, and a part year at either end."""
    term, opens = stream.term, int_if_whole(maximum(elapsed, stream.opens))
    first, last = ceil(opens), None if term is None else floor(term)
    wait = int_if_whole(maximum(first - elapsed, 0))
    reaching = _value_to_group(Stream(Event.MATURITY, 0, wait), group, interest, 0)
    whole_years = stream._replace(opens=0, term=last)
    later = _value_to_group(whole_years, group.later(wait), interest.later(wait), first)
    if stream.woolhouse:  # Past de Moivre's omega the force is infinite.
        later = where(reaching == 0, 0.0, later)
    value = reaching * later

    def part_year(year: Numbers, begins: Numbers, ends: Numbers) -> Numbers:
        window = np.maximum(begins - elapsed, 0), np.maximum(maximum(ends, begins) - elapsed, 0)
        part = value_part_year(stream, group, interest, year - elapsed, window)
        return where(ends > begins, part * stream.amount_in_year(year), 0.0)

    if not is_whole(opens):
        value = value + part_year(first - 1, opens, first if term is None else minimum(first, term))
    if term is not None and not is_whole(term):
        value = value + part_year(last, maximum(last, first), term)
    return value


def survival_probability(status: Status, time: Numbers) -> Numbers:
    return present_value(Stream(Event.MATURITY, 0, time), status, NO_INTEREST)


def death_probability(status: Status, deferral: Numbers, term: Numbers) -> Numbers:
    if status.is_selective:
        return present_value(Stream(Event.DEATH, deferral, term), status, NO_INTEREST)
    reaching = survival_probability(status, deferral)
    dying = reaching - survival_probability(status, deferral + term)
    life = lone_life(status.later(deferral), NO_INTEREST)
    # A subtraction would blur the last digits of the table's own rate.
    return dying if life is None else where(term == 1, reaching * life.rate, dying)


def _require_sound_approximation(
    value: Numbers, stream: Stream, status: Status, interest: Interest, elapsed: Numbers
) -> None:
    require_unbroken_years(stream, status)
    # Amounts may rightly be negative, so the formula is judged without them.
    level = stream._replace(amounts=None)
    unit = _value_to_status(level, status, interest, elapsed) if stream.amounts else value
    is_sound = unit > -INSTANT
    if stream.event is Event.DEATH:  # It rests on the annuity, unless there is no interest.
        annuity = _value_to_status(level._replace(event=Event.DUE), status, interest, elapsed)
        is_sound = is_sound & ((annuity > -INSTANT) | (interest.force(0) == 0))
    require(
        is_sound,
        "Woolhouse's formula breaks down at this age and rate: it gives a negative value. "
        'Use the method "udd".',
    )
