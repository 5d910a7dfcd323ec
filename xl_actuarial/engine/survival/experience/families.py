"""Each law as a curve to fit: ln H, where H = -ln p is the hazard of a year of age."""

from abc import ABC, abstractmethod
from itertools import product
from typing import TypeVar

import numpy as np

from xl_actuarial.engine.numbers import Floats, Numbers
from xl_actuarial.engine.survival.laws import OLDEST_AGE, HeligmanPollard

# These stand for 0, where a parameter must be above it.
_SLIGHT = 1e-9
_LEAST_LOG = -690.0
_STEEPEST = np.log(3)
_Item = TypeVar("_Item")


class Family(ABC):
    """A law, in parameters that suit a search. `logs` are rough values of ln H at the ages.

    Each searched parameter stands for one of `names`, and is at a limit when that one is.
    """

    names: tuple[str, ...]
    only_rises = True

    def __init__(self, ages: Floats, logs: Floats) -> None:
        self.ages, self.logs = ages, logs
        self.level, self.lowest = float(logs.mean()), float(np.exp(logs.min()))
        self.middle, self.width = float(ages.mean()), float(ages.std()) or 1.0
        self.rise = float(np.mean((ages - self.middle) / self.width * logs))

    def _line(self, level: float, rise: float) -> list[float]:
        """The value at age 0, and the slope, of a line through `level` at the middle age."""
        return [level - rise * self.middle / self.width, rise]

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


class Beard(Family):
    """ln A, B times the spread of the ages, ln(1 + K), and in place of C the force at birth.

    If `names` lacks K, it is 1. If it lacks C, that is 0.
    """

    names: tuple[str, ...] = ("A", "B", "K", "C")

    def _searched(self, *four: _Item) -> list[_Item]:
        return [item for name, item in zip(Beard.names, four, strict=True) if name in self.names]

    def _all_four(self, point: Numbers) -> tuple[Numbers, Numbers, Numbers, Numbers]:
        given = dict(zip(self.names, point, strict=True))
        a, k = np.exp(given["A"]), np.expm1(given["K"]) if "K" in given else 1.0
        c = given["C"] * self.lowest - a / (1 + k * a) if "C" in given else 0.0
        return a, given["B"] / self.width, k, c

    def limits(self) -> list[tuple[float, float]]:
        return self._searched(
            (_LEAST_LOG, 0), (_SLIGHT, self.width), (0, np.log1p(1000)), (0, 1 / self.lowest)
        )

    def curve(self, point: Numbers) -> Numbers:
        a, b, k, c = self._all_four(point)
        k = k + 1e-12
        return np.log(c + _log1p(k * a / (np.exp(-b * self.ages) + k * a) * np.expm1(b)) / (k * b))

    def starts(self) -> list[list[float]]:
        """Rises that are gentle or steep, and that level off early, late or never."""
        rises = [abs(self.rise) + more for more in (0, 0.5, 2)]
        shares = [0, 0.3, 1] if "K" in self.names else [0]
        bends = np.log1p(np.array(shares) / np.exp(self.logs.max()))
        return [
            self._searched(*self._line(self.level + shift, rise), bend, 0.5)
            for rise, shift, bend in product(rises, (0, -2), bends)
        ]

    def parameters(self, point: Floats) -> list[float]:
        a, b, k, c = map(float, self._all_four(point))
        return self._searched(a, b, min(k, 1000), c)


class BeardWithoutC(Beard):
    names = ("A", "B", "K")


class Kannisto(Beard):
    names = ("A", "B", "C")


class KannistoWithoutC(Beard):
    names = ("A", "B")


class HeligmanPollardFamily(Family):
    """ln(-ln A), the logarithms of B to G, and ln H times the spread of the ages."""

    names = tuple("ABCDEFGH")
    only_rises = False

    def limits(self) -> list[tuple[float, float]]:
        _, b, *others = ((_LEAST_LOG, np.log(most)) for most in HeligmanPollard.HIGHEST.values())
        # Where childhood is flat after age 0, the fit gains as B falls, down to the least float.
        b = np.log(np.finfo(float).smallest_subnormal), b[1]
        a, h = (np.log(_SLIGHT), np.log(-_LEAST_LOG)), (_SLIGHT, _STEEPEST * self.width)
        return [a, b, *others, h]

    def curve(self, point: Numbers) -> Numbers:
        a, b, c, d, e, f, g, h = point
        x = self.ages
        shifted = np.where(x > 0, np.log(x + np.exp(b)), b)  # e^b would lose b's derivative.
        childhood = np.exp(-np.exp(a + np.exp(c) * shifted))
        hump = np.exp(d - np.exp(e) * (np.log(np.maximum(x, 1)) - f) ** 2) * (x > 0)
        return np.log(_log1p(childhood + hump + np.exp(g + h * x / self.width)))

    def starts(self) -> list[list[float]]:
        """There are many minima, so the hump starts narrow and wide, all across the ages.

        Childhood may end early or late, and old age may begin only after the hump.
        """
        first, last = self.ages[0], self.ages[-1]
        older = slice(max(len(self.ages) // 2 - 1, 0), None)
        slope = abs(np.polyfit(self.ages[older], self.logs[older], 1)[0])
        peaks = np.geomspace(max(first, 10), max(last, 30), 8)
        shapes = [(0.03, 0.1, slope), (3, 0.02, slope), (20, 2, slope), (3, 0.02, 3 * slope)]
        starts = []
        for f, e, (b, c, h) in product(peaks, (3, 15, 150), shapes):
            a = max(1 - self.logs[0], 0.1) / (first + b) ** c
            d = np.interp(f, self.ages, self.logs) - 1
            g = self.logs[older].mean() + slope * (last - self.ages[older].mean()) - h * last
            starts.append([*np.log([a, b, c]), d, *np.log([e, f]), g, h * self.width])
        return starts

    def parameters(self, point: Floats) -> list[float]:
        values = np.exp([-np.exp(point[0]), *point[1:-1], point[-1] / self.width])
        return list(np.minimum(values, [*HeligmanPollard.HIGHEST.values(), 3]))


def _log1p(z: Numbers) -> Numbers:
    """NumPy's loses digits for a complex number. Here the imaginary part is only a derivative."""
    return np.log1p(z.real) + (z - z.real) / (1 + z.real)


FAMILIES: dict[str, type[Family]] = {
    "makeham": Makeham,
    "gompertz": Gompertz,
    "weibull": Weibull,
    "de_moivre": DeMoivre,
    "constant": Constant,
    "kannisto": Kannisto,
    "beard": Beard,
    "heligman_pollard": HeligmanPollardFamily,
}
WITHOUT_BACKGROUND: dict[str, type[Family]] = {"kannisto": KannistoWithoutC, "beard": BeardWithoutC}
