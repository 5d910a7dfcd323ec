"""Whittaker-Henderson graduation: q minimises Σ w (q - crude)² + smoothing Σ (Δ^order q)².

On the logit scale it minimises deviance / mean deaths + smoothing Σ (Δ^order logit q)².
"""

import math

import numpy as np

from xl_actuarial.engine.errors import ActuarialError, Code, require
from xl_actuarial.engine.numbers import Floats

_NOISE = 1e-13
_MOST_STEPS = 200


class Graduation:
    """The ages rise one by one. An age with no exposure takes its rate from its neighbours."""

    def __init__(
        self,
        ages: Floats,
        deaths: Floats,
        exposure: Floats,
        smoothing: float,
        order: int,
        is_logit: bool,
    ) -> None:
        _require_experience(ages, deaths, exposure, smoothing, order)
        self.ages, self.deaths, self.exposure, self.order = ages, deaths, exposure, order
        self.crude = np.divide(deaths, exposure, out=np.zeros(len(ages)), where=exposure > 0)
        self.weights = exposure / exposure.mean()
        self.is_logit = is_logit and smoothing > 0  # With none, both scales give the crude rates.
        if self.is_logit:
            self.smoothed = self._logits(smoothing)
            self.rates = 1 / (1 + np.exp(-self.smoothed))
            return
        rates = self._solve(self.crude, smoothing)
        noise = _NOISE * self.crude.max()
        outside = (rates < -noise) | (rates > 1 + noise)
        require(
            not outside.any(),
            "The graduated rate at age {age} is {rate}, which is no probability. Give "
            '"scale", "logit", which keeps every rate between 0 and 1.',
            age=ages[outside.argmax()],
            rate=float(f"{rates[outside.argmax()]:.6g}"),
        )
        self.rates = np.where(rates < noise, 0.0, np.where(rates > 1 - noise, 1.0, rates))
        self.smoothed = self.rates

    def _logits(self, smoothing: float) -> Floats:
        """By Newton's method, each step of which is a graduation with new weights."""
        mixed = int(((self.crude > 0) & (self.crude < 1)).sum())
        require(
            mixed >= self.order,
            "On the logit scale, an order of {order} needs that many ages with both deaths and "
            "survivors. There are {mixed}. Give a lower order, or more experience.",
            order=self.order,
            mixed=mixed,
        )
        pooled, seen = self.deaths.sum() / self.exposure.sum(), self.exposure > 0
        logits = np.full(len(self.ages), np.log(pooled / (1 - pooled)))
        for _ in range(_MOST_STEPS):
            q, p = (1 / (1 + np.exp(np.clip(way * logits, -300, 300))) for way in (-1, 1))
            self.weights = self.exposure * q * p / self.deaths.mean()
            step = self._solve(logits + self.crude / q - (1 - self.crude) / p, smoothing) - logits
            size = abs(step[seen]).max()
            if size < 1e-8:
                return np.asarray(logits + step)
            logits = logits + step * np.log1p(size) / size  # A longer step could overshoot.
        message = "The graduation does not settle. Give more smoothing, or a lower order."
        raise ActuarialError(message, Code.NUM)

    @property
    def relative_deviance(self) -> float:
        """Twice the log-likelihood that is lost against the crude rates, over the mean deaths."""
        actual = np.array([self.deaths, self.exposure - self.deaths])
        expected = self.exposure / (1 + np.exp([-self.smoothed, self.smoothed]))
        lost = actual[actual > 0] @ np.log(actual[actual > 0] / expected[actual > 0])
        return float(2 * lost / self.deaths.mean())

    def _solve(self, figures: Floats, smoothing: float) -> Floats:
        """By Givens' rotations along the band. The normal equations would lose twice the digits."""
        size, order, roots = len(self.ages), self.order, np.sqrt(self.weights)
        # A polynomial that is not penalised is taken out, so that heavy smoothing ends at it.
        basis = np.polynomial.legendre.legvander(np.linspace(-1, 1, size), order - 1)
        trend = basis @ np.linalg.lstsq(basis * roots[:, None], roots * figures)[0]
        # Row k of the triangle has its entries from column k on, and then its right-hand side.
        sides = roots * (figures - trend)
        self._band = band = np.column_stack([roots, np.zeros((size, order)), sides]).tolist()
        difference = [
            math.sqrt(smoothing) * (-1) ** k * math.comb(order, k) for k in range(order + 1)
        ]
        for first in range(size - order):
            row = [*difference, 0.0]
            for k in range(first, first + order + 1):
                band[k], row = _rotated(band[k], row)
                row = [*row[1:-1], 0.0, row[-1]]
        rest = [0.0] * (size + order)
        for k, (pivot, *others, side) in reversed(list(enumerate(band))):
            rest[k] = (side - sum(x * rest[j] for j, x in enumerate(others, k + 1))) / pivot
        return np.asarray(trend + rest[:size]) if smoothing else figures

    @property
    def degrees_of_freedom(self) -> float:
        """The trace of the matrix that turns the crude rates into the graduated ones."""
        size, band = len(self.ages), np.array(self._band)
        triangle = np.zeros((size, size + self.order))
        for k in range(self.order + 1):
            np.fill_diagonal(triangle[:, k:], band[:, k])
        return float(self.weights @ (np.linalg.inv(triangle[:, :size]) ** 2).sum(axis=1))


def _rotated(upper: list[float], lower: list[float]) -> tuple[list[float], list[float]]:
    """The two rows, turned so that the lower one starts with 0."""
    length = math.hypot(upper[0], lower[0])
    cos, sin = (upper[0] / length, lower[0] / length) if length else (1, 0)
    pairs = list(zip(upper, lower, strict=True))
    return [cos * x + sin * y for x, y in pairs], [cos * y - sin * x for x, y in pairs]


def _require_experience(
    ages: Floats, deaths: Floats, exposure: Floats, smoothing: float, order: int
) -> None:
    seen = exposure > 0
    require(
        len(ages) > order and seen.sum() >= order,
        "An order of {order} needs more than {order} ages, and exposure at {order} of them. "
        "There are {count}, with exposure at {seen}.",
        order=order,
        count=len(ages),
        seen=seen.sum(),
    )
    gap = int(np.diff(ages).argmax())
    require(
        ages[gap + 1] - ages[gap] == 1,
        "ages jump from {last} to {next}. Give a row for every age, with deaths and exposure of 0 "
        "where nothing was observed. Put a group's figures at its middle age.",
        last=ages[gap],
        next=ages[gap + 1],
    )
    excess = int((deaths > exposure).argmax())
    require(
        bool((deaths <= exposure).all()),
        "At age {age}, deaths ({deaths}) are more than exposure ({exposure}). Exposure must count "
        "each death until the end of its year of age.",
        age=ages[excess],
        deaths=deaths[excess],
        exposure=exposure[excess],
    )
    require(
        smoothing > 0 or bool(seen.all()),
        "Age {age} has no exposure, so only a smoothing above 0 can give it a rate.",
        age=ages[seen.argmin()],
    )
