"""Kolmogorov's forward equations over one step, P' = P Q, with what is paid within the step.

A short step is summed as a Taylor series, and a long one is a short one doubled again and again.
Doubling only adds and multiplies chances, so a tiny chance keeps its digits beside a huge force.
"""

from collections.abc import Iterator
from functools import cache
from itertools import count
from typing import NamedTuple

import numpy as np

from xl_actuarial.engine.numbers import Floats, Indices, blocks, distinct
from xl_actuarial.engine.states.model import Bands
from xl_actuarial.engine.workload import spend

# Where forces change, a doubled step is worked out for so many starts, and interpolated between.
_NODES = 12
_SERIES_COST, _DOUBLING_COST = 8.0, 0.4  # For each entry of a matrix.


class Steps(NamedTuple):
    """Each lies within one band of ages."""

    band: Indices
    start: Floats  # Years into the band.
    length: Floats
    force: Floats  # Of interest, for what is paid within it.

    def pick(self, some: Indices | slice) -> "Steps":
        return Steps(self.band[some], self.start[some], self.length[some], self.force[some])


class Amounts(NamedTuple):
    in_state: Floats  # A year.
    on_move: Floats  # By the state left and the state entered.

    def paid(self, rates: Floats) -> Floats:
        """What moves at these rates pay, by the state left."""
        paid: Floats = (rates * self.on_move).sum(axis=-1)
        return paid


def over_a_year(chances: Floats, amounts: Amounts) -> Floats:
    """As `over_steps`, from the chances of each move in a year."""
    staying = np.maximum(1 - chances.sum(axis=-1, keepdims=True), 0)
    matrices = chances + staying * np.eye(chances.shape[-1])
    return np.concatenate([matrices, amounts.paid(chances)[..., None]], axis=-1)


def over_steps(bands: Bands, steps: Steps, amounts: Amounts) -> Floats:
    """By step and state at its start: the chance of each state at its end, then the value paid.

    Amounts in a state are paid continuously, and those on a move at once.
    """
    states = bands.level.shape[-1]
    leaving = 2 * bands.level.sum(axis=2).max(axis=1)
    changing = 2 * states * abs(bands.growth).max(axis=(1, 2))
    changing += 2 * np.sqrt(abs(bands.slope).sum(axis=2).max(axis=1))
    pace = ((leaving + changing)[steps.band] + abs(steps.force)) * steps.length
    doublings = np.ceil(np.log2(np.maximum(pace / 2, 1))).astype(np.intp)
    is_smooth = bool(changing.any())
    work = 1 + doublings + is_smooth * (doublings > 0) * (_NODES - 1) * (1 + doublings)
    spend(work.sum(dtype=float) * states**2 * _DOUBLING_COST)
    matrices = np.empty((len(pace), states, states + 1))
    for times in np.flatnonzero(np.bincount(doublings)).tolist():
        alike = np.flatnonzero(doublings == times)
        nodes = _NODES if is_smooth and times else 1
        for block in blocks(len(alike), nodes * states * (states + 1) * (8 if is_smooth else 2)):
            some = alike[block]
            matrices[some] = _doubled(bands, steps.pick(some), amounts, times, nodes)
    return matrices


def _doubled(bands: Bands, steps: Steps, amounts: Amounts, times: int, nodes: int) -> Floats:
    """P(x, x + 2h) = P(x, x + h) P(x + h, x + 2h), for starts x that are spread over each step."""
    length = steps.length / 2**times
    starts = steps.start + _spread(nodes)[:, None] * (steps.length - length)
    band, lengths, force = (np.tile(each, nodes) for each in (steps.band, length, steps.force))
    matrices = _series(bands, Steps(band, starts.ravel(), lengths, force), amounts)
    matrices = matrices.reshape(nodes, -1, *matrices.shape[1:])
    for left in range(times, 0, -1):
        first = second = matrices
        if nodes > 1:
            first, second = np.tensordot(_halves(left), matrices, 1)
        matrices = first[..., :-1] @ second
        matrices[..., -1] *= np.exp(-steps.force * length)[:, None]
        matrices[..., -1] += first[..., -1]
        _add_up_to_one(matrices)
        length = 2 * length
    whole: Floats = matrices[0]
    return whole


def _add_up_to_one(matrices: Floats) -> None:
    """Else each doubling would double the rounding, until it swamped the small forces."""
    chances = matrices[..., :-1]
    np.maximum(chances, 0, out=chances)
    chances /= np.einsum("...i->...", chances)[..., None]


@cache
def _spread(nodes: int) -> Floats:
    """Chebyshev's points, from 0 to 1."""
    points: Floats = (1 - np.cos(np.linspace(0, np.pi, nodes))) / 2
    return points


@cache
def _halves(left: int) -> Floats:
    """Interpolates, with so many doublings left, at the starts of the next steps' two halves."""
    nodes, steps = _spread(_NODES), 2.0**left
    wanted = (nodes * (steps - 2) + np.array([[0], [1]])) / (steps - 1)
    apart = nodes[:, None] - nodes
    ratios = np.where(apart == 0, 1, (wanted[..., None, None] - nodes) / apart)
    lagrange: Floats = ratios.prod(axis=-1)
    return lagrange


def _series(bands: Bands, steps: Steps, amounts: Amounts) -> Floats:
    """Steps that differ only in length share the terms of the longest."""
    examples, places = distinct([steps.band, steps.start, steps.force], len(steps.band))
    longest = np.full(len(examples), np.finfo(float).tiny)
    np.maximum.at(longest, places, steps.length)
    terms = _terms(bands, steps.pick(examples)._replace(length=longest), amounts)
    powers = np.vander(steps.length / longest[places], terms.shape[1], increasing=True)
    sums = powers[:, None] @ terms.reshape(*terms.shape[:2], -1).take(places, axis=0)
    matrices: Floats = sums.reshape(-1, *terms.shape[2:])
    _add_up_to_one(matrices)  # This also takes the discount out of the chances.
    return matrices


def _terms(bands: Bands, steps: Steps, amounts: Amounts) -> Floats:
    """(k + 1) P[k + 1] = Σ P[j] Q[k - j], until two terms in a row add nothing to any entry."""
    size, states = len(steps.band), bands.level.shape[-1]
    spend(size * states**2 * _SERIES_COST)
    terms = [np.broadcast_to(np.eye(states, states + 1), (size, states, states + 1))]
    scale, generators, idle = terms[0].copy(), list[Floats](), 0
    coming = _generators(bands, steps, amounts)
    while idle < 2:
        if (generator := next(coming, None)) is not None:
            generators.append(generator)
        products = (p[..., :-1] @ q for p, q in zip(reversed(terms), generators, strict=False))
        terms.append(sum(products, np.zeros(1)) / len(terms))
        scale += (added := abs(terms[-1]))
        idle = 0 if (added > 1e-15 * scale).any() else idle + 1
    return np.stack(terms, axis=1)


def _generators(bands: Bands, steps: Steps, amounts: Amounts) -> Iterator[Floats]:
    """The Taylor terms of Q - δ over each step, with the rate of payment as a further column."""
    _, level, growth, slope = bands.after(steps.band, steps.start)
    h, identity = steps.length[:, None, None], np.eye(level.shape[-1])
    for k in count():
        rates = level + slope * h if k == 1 else level
        if k and not (abs(rates) > 1e-17 * bands.level[steps.band]).any():
            return
        leaving = rates.sum(axis=-1) + (0 if k else steps.force[:, None])
        paid = amounts.paid(rates) + (0 if k else amounts.in_state)
        yield h * np.concatenate([rates - leaving[..., None] * identity, paid[..., None]], axis=-1)
        level = level * growth * h / (k + 1)
