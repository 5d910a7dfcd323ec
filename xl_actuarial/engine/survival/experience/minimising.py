"""Finds the few parameters of a curve, each between limits, that bring it closest to some data."""

from collections.abc import Callable
from typing import NamedTuple, Protocol

import numpy as np

from xl_actuarial.engine.numbers import Floats, Numbers

_FINALISTS = 4
_NUDGE = 1e-6


class Criterion(Protocol):
    """Each curve lies along the last axis."""

    def loss(self, curve: Floats) -> Floats:
        """At least 0."""

    def slopes(self, curve: Floats) -> Floats:
        """Of the loss, at each point."""

    def information(self, curve: Floats) -> Floats:
        """The second derivatives that data on the curve would give."""


class Search(NamedTuple):
    """Levenberg and Marquardt's method, from many starts at once. Parameters are of size about 1.

    `curve` must take complex parameters too, which give its derivatives with no cancellation.
    """

    curve: Callable[[Numbers], Numbers]
    criterion: Criterion
    lows: Floats
    highs: Floats

    def best(self, starts: Floats) -> Floats:
        """A start is a row. The worse half drop out after each round."""
        points = np.clip(starts, self.lows, self.highs)
        while len(points) > _FINALISTS:
            points = self._descend(points, 15)[: max(len(points) // 2, _FINALISTS)]
        return np.asarray(self._descend(self._descend(points, 200)[:1], 40, is_last=True)[0])

    def _descend(self, points: Floats, steps: int, is_last: bool = False) -> Floats:
        """Gives the best point first. The last steps are Newton's, which find every digit."""
        losses, damping = self._loss(points), np.full(len(points), 1e-12 if is_last else 1e-3)
        for _ in range(steps):
            gradient, matrix = self._derivatives(points)
            if is_last:
                nudges = _NUDGE * np.eye(points.shape[1])
                up, down = (self._derivatives(points + h)[0] for h in (nudges, -nudges))
                bends = (up - down)[None] / (4 * _NUDGE)
                matrix = bends + bends.mT if np.isfinite(bends).all() else matrix
            trials = self._step(points, np.nan_to_num(gradient), np.nan_to_num(matrix), damping)
            moves, new = abs(trials - points).max(axis=1), self._loss(trials)
            # Near the minimum, rounding hides the fall.
            better = new <= losses * (1 + 1e-13 * is_last) + 1e-26
            points, losses = (
                np.where(better[:, None], trials, points),
                np.where(better, new, losses),
            )
            damping = np.clip(np.where(better, damping / 5, damping * 10), 1e-17, 1e9)
            if not (moves > (1e-11 if is_last else 1e-7)).any():
                break
        return points[losses.argsort(kind="stable")]

    def _step(self, points: Floats, gradient: Floats, matrix: Floats, damping: Floats) -> Floats:
        """A parameter that would pass a limit stops there, and the others allow for that."""
        held = np.where(gradient > 0, points <= self.lows, points >= self.highs)
        trials = points
        for _ in range(2):
            pull = (gradient + (matrix @ ((trials - points) * held)[..., None])[..., 0]) * ~held
            sizes, axes = np.linalg.eigh(matrix * ~held[:, None] * ~held[..., None])
            sizes = abs(sizes) + (damping * abs(matrix).max(axis=(1, 2)))[:, None] + 1e-300
            step = (axes @ (axes.mT @ pull[..., None] / sizes[..., None]))[..., 0]
            free = np.where(held, trials, points - step)
            trials = np.clip(free, self.lows, self.highs)
            if (trials == free).all():
                break
            held = held | (trials != free)
        return trials

    def _values(self, points: Numbers) -> Numbers:
        return self.curve(np.moveaxis(points, -1, 0)[..., None])

    def _loss(self, points: Floats) -> Floats:
        return np.nan_to_num(self.criterion.loss(self._values(points)), nan=np.inf)

    def _derivatives(self, points: Floats) -> tuple[Floats, Floats]:
        """The gradient of the loss, and Fisher's information."""
        nudged = self._values(points[:, None] + 1e-30j * np.eye(points.shape[1]))
        values, jacobian = nudged[:, :1].real, nudged.imag * 1e30
        gradient = (self.criterion.slopes(values) * jacobian).sum(axis=-1)
        return gradient, (self.criterion.information(values) * jacobian) @ jacobian.mT
