"""Each law as a curve to fit: ln H, where H = -ln p is the hazard of a year of age."""

from abc import ABC, abstractmethod

import numpy as np

from xl_actuarial.engine.numbers import Floats, Numbers
from xl_actuarial.engine.survival.laws import OLDEST_AGE

# These stand for 0, where a parameter must be above it.
_SLIGHT = 1e-9
_LEAST_LOG = -690.0
_STEEPEST = np.log(3)


class Family(ABC):
    """A law, in parameters that suit a search. `logs` are rough values of ln H at the ages.

    Each searched parameter stands for one of `names`, and is at a limit when that one is.
    """

    names: tuple[str, ...]
    only_rises = True

    def __init__(self, ages: Floats, logs: Floats) -> None:
        self.ages, self.level, self.lowest = ages, float(logs.mean()), float(np.exp(logs.min()))
        self.middle, self.width = float(ages.mean()), float(ages.std()) or 1.0
        self.rise = float(np.mean((ages - self.middle) / self.width * logs))

    @abstractmethod
    def limits(self) -> list[tuple[float, float]]: ...

    @abstractmethod
    def curve(self, point: Numbers) -> Numbers: ...

    @abstractmethod
    def starts(self) -> list[list[float]]: ...

    @abstractmethod
    def parameters(self, point: Floats) -> list[float]: ...


class Constant(Family):
    names = ("mu",)
    only_rises = False

    def limits(self) -> list[tuple[float, float]]:
        return [(_LEAST_LOG, np.log(10))]

    def curve(self, point: Numbers) -> Numbers:
        return point[0] + 0 * self.ages

    def starts(self) -> list[list[float]]:
        return [[self.level]]

    def parameters(self, point: Floats) -> list[float]:
        return [min(np.exp(point[0]), 10)]


class Gompertz(Family):
    """ln B, and ln c times the spread of the ages."""

    names: tuple[str, ...] = ("B", "c")

    def limits(self) -> list[tuple[float, float]]:
        return [(_LEAST_LOG, 0), (_SLIGHT, _STEEPEST * self.width)]

    def curve(self, point: Numbers) -> Numbers:
        log_c = point[1] / self.width
        return point[0] + log_c * self.ages + np.log(np.expm1(log_c) / log_c)

    def starts(self) -> list[list[float]]:
        return [self._line(self.level, abs(self.rise))]

    def _line(self, level: float, rise: float) -> list[float]:
        return [level - rise * self.middle / self.width, rise]

    def parameters(self, point: Floats) -> list[float]:
        return [np.exp(point[0]), min(np.exp(point[1] / self.width), 3)]


class Makeham(Gompertz):
    """In place of A stands the force at birth, A + B, which cannot be below 0."""

    names = ("A", "B", "c")

    def limits(self) -> list[tuple[float, float]]:
        return [(0, np.inf), *super().limits()]

    def curve(self, point: Numbers) -> Numbers:
        ageing = np.exp(super().curve(point[1:])) - np.exp(point[1])
        return np.log(point[0] * self.lowest + ageing)

    def starts(self) -> list[list[float]]:
        """From Gompertz's law, and from laws whose rise comes later: there may be two minima."""
        [first], steeper = super().starts(), [abs(self.rise) + more for more in (0.5, 2)]
        later = [[1, *self._line(self.level + self.rise - rise, rise)] for rise in steeper]
        return [[np.exp(first[0]) / self.lowest, *first], *later]

    def parameters(self, point: Floats) -> list[float]:
        b, c = super().parameters(point[1:])
        return [point[0] * self.lowest - b, b, c]


class Weibull(Family):
    names = ("k", "n")

    def limits(self) -> list[tuple[float, float]]:
        return [(_LEAST_LOG, np.log(10)), (_SLIGHT, 100)]

    def curve(self, point: Numbers) -> Numbers:
        power, shrinks = point[1] + 1, np.log1p(1 / np.maximum(self.ages, 1))
        in_year = np.where(self.ages > 0, -np.expm1(-power * shrinks), 1) / power
        return point[0] + power * np.log1p(self.ages) + np.log(in_year)

    def starts(self) -> list[list[float]]:
        n = np.clip(self.rise / self.width * self.middle, 0, 100)
        return [[self.level - n * np.log1p(self.middle), n]]

    def parameters(self, point: Floats) -> list[float]:
        return [min(np.exp(point[0]), 10), point[1]]


class DeMoivre(Family):
    """ln of the years from the end of the last age to omega, and ln of the power."""

    names = ("omega", "power")

    def limits(self) -> list[tuple[float, float]]:
        longest = max(OLDEST_AGE - 1 - self.ages[-1], _SLIGHT)
        return [(np.log(_SLIGHT), np.log(longest)), (_LEAST_LOG, np.log(100))]

    def curve(self, point: Numbers) -> Numbers:
        return point[1] + np.log(np.log1p(1 / (self.ages[-1] - self.ages + np.exp(point[0]))))

    def starts(self) -> list[list[float]]:
        return [[log, self.level + np.log(np.exp(log) + self.width)] for log in (0, 3)]

    def parameters(self, point: Floats) -> list[float]:
        omega = self.ages[-1] + 1 + np.exp(point[0])
        return [min(omega, OLDEST_AGE), min(np.exp(point[1]), 100)]


FAMILIES: dict[str, type[Family]] = {
    "makeham": Makeham,
    "gompertz": Gompertz,
    "weibull": Weibull,
    "de_moivre": DeMoivre,
    "constant": Constant,
}
