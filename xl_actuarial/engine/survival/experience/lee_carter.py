"""Lee and Carter's model: ln m(x, t) = a(x) + b(x) k(t), where k is a random walk with drift."""

import numpy as np

from xl_actuarial.engine.errors import require
from xl_actuarial.engine.numbers import Floats


class LeeCarter:
    def __init__(self, years: Floats, rates: Floats) -> None:
        """`rates` has a row for each age, and a column for each of the rising `years`."""
        logs = np.log(rates)
        self.years, self.a = years, logs.mean(axis=1)
        left, sizes, right = np.linalg.svd(logs - self.a[:, None], full_matrices=False)
        scale = left[:, 0].sum()
        require(
            bool(sizes[0] > 1e-9 and abs(scale) > 1e-9),
            "The rates have no trend to fit: they stay the same, or their changes cancel out. "
            "Give more years.",
        )
        self.b, self.k = left[:, 0] / scale, right[0] * sizes[0] * scale
        self.explained = float(sizes[0] ** 2 / (sizes @ sizes))
        self.drift = float((self.k[-1] - self.k[0]) / (years[-1] - years[0]))

    @property
    def drift_error(self) -> float | None:
        """The drift's standard error. A step of s years has s times the variance of one year."""
        spans = np.diff(self.years)
        if len(spans) < 2:
            return None
        variance = ((np.diff(self.k) - self.drift * spans) ** 2 / spans).sum() / (len(spans) - 1)
        return float(np.sqrt(variance / spans.sum()))

    def index(self, years: Floats) -> Floats:
        """k: on a straight line between the fitted years, and by the drift after them."""
        beyond = np.maximum(years - self.years[-1], 0)
        return np.asarray(np.interp(years, self.years, self.k) + self.drift * beyond)

    def rate(self, row: int, years: Floats) -> float:
        """m at one age, on average over some years."""
        return float(np.exp(self.a[row] + self.b[row] * self.index(years)).mean())
