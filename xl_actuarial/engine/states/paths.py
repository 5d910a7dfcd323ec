"""Follows lives through a model, in steps that end at each payment date and each band of ages."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from xl_actuarial.engine.errors import require
from xl_actuarial.engine.interest.discounting import Interest
from xl_actuarial.engine.numbers import BLOCK, ROUNDING, Floats, Numbers, ceil, distinct, largest
from xl_actuarial.engine.states.model import Basis, Figures
from xl_actuarial.engine.states.transitions import Amounts, Steps, over_a_year, over_steps
from xl_actuarial.engine.workload import spend

MOST_STEPS = 100_000
# For each step of a life, each entry of its matrix, and each turn of the loop.
_STEP_COST, _ENTRY_COST, _LOOP_COST = 4, 0.05, 100


class Paths(NamedTuple):
    """Arrays by step and life. Some steps have no length."""

    times: Floats  # The start of each, and the end of the last.
    chances: Floats  # Of each state, at those times.
    paid: Floats  # Within each, valued at its start.


def groups(basis: Basis, years: Floats, per_year: int, interest: Interest) -> Iterator[slice]:
    """Runs of lives whose steps fit in memory together."""
    ages = basis.model.bands(basis.figures).ages
    steps = np.ceil(years * per_year) + ages.searchsorted(basis.age + years)
    steps += 1 - ages.searchsorted(basis.age)
    require(
        steps <= MOST_STEPS,
        "This would take {steps} steps from one date to the next; the limit is {limit}. Give a "
        'shorter time, or a lower frequency or "continuous".',
        steps=steps,
        limit=MOST_STEPS,
    )
    most = 1 + float(steps.max()) + (len(interest.curve.terms) if interest.curve else 0)
    size = math.ceil(len(years) / math.ceil(len(years) * most / BLOCK))
    cost = _STEP_COST + _ENTRY_COST * len(basis.model.states) ** 2 + _LOOP_COST / size
    spend(len(years) * most * cost)
    return (slice(start, start + size) for start in range(0, len(years), size))


def follow(
    basis: Basis, years: Floats, per_year: int, amounts: Amounts, interest: Interest
) -> Paths:
    """`interest` is for what is paid within a step."""
    bands, states = basis.model.bands(basis.figures), len(basis.model.states)
    times = _times(bands.ages, basis.age, years, per_year, interest)
    length = np.diff(times, axis=0)
    middle = times[:-1] + length / 2
    band = np.maximum(bands.ages.searchsorted(basis.age + middle, "right") - 1, 0)
    start: Numbers = 0.0
    if basis.figures is Figures.SMOOTH_FORCES:
        start = np.maximum(basis.age - bands.ages[band] + times[:-1], 0) * (length > 0)
    keys = [band, start, length, interest.force(middle)]
    columns = [np.broadcast_to(key, band.shape).reshape(-1) for key in keys]
    varying = [column for column, key in zip(columns, keys, strict=True) if np.ndim(key)]
    examples, places = distinct(varying, band.size)
    steps = Steps(*columns).pick(examples)
    if basis.figures is Figures.PROBABILITIES:  # A step is a year, or has no length.
        matrices = over_a_year(bands.level[steps.band] * steps.length[:, None, None], amounts)
    else:
        matrices = over_steps(bands, steps, amounts)
    rows = np.zeros((len(times), len(years), 1, states + 1))
    rows[0, ..., basis.state] = 1
    for k, place in enumerate(places.reshape(band.shape)):
        np.matmul(rows[k, ..., :-1], matrices.take(place, axis=0), out=rows[k + 1])
    return Paths(times, rows[:, :, 0, :-1], rows[1:, :, 0, -1])


def _times(ages: Floats, age: Floats, years: Floats, per_year: int, interest: Interest) -> Floats:
    first = ages.searchsorted(age, "right")
    crossed = np.arange(largest(ages.searchsorted(age + years) - first))
    cuts = ages.take(first + crossed[:, None], mode="clip") - age
    # A band that starts a rounding error before a date must not act until that date.
    for date in (np.round(cuts * per_year) / per_year, years):
        cuts = np.where(abs(cuts - date) < ROUNDING, date, cuts)
    dates = np.arange(ceil(float(years.max()) * per_year) + 2) / per_year
    if interest.curve:
        dates = np.append(dates, interest.curve.terms[interest.curve.terms < years.max()])
    times = np.concatenate([np.broadcast_to(dates[:, None], (len(dates), len(age))), cuts])
    within: Floats = np.sort(times.clip(0, years), axis=0)
    return within
