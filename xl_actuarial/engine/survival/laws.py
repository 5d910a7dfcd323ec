"""Laws of mortality. Each gives the force, and its integral, for a life [age] + duration."""

import math
from dataclasses import astuple, dataclass
from typing import ClassVar

import numpy as np

from xl_actuarial.engine.errors import require
from xl_actuarial.engine.numbers import ROUNDING, Numbers

OLDEST_AGE = 500


@dataclass(frozen=True)
class Makeham:
    """mu(x) = A + B c^x. Gompertz's law has A = 0."""

    a: float
    b: float
    c: float

    def __post_init__(self) -> None:
        require(0 < self.b <= 1, "B must be above 0 and at most 1, not {b}.", b=self.b)
        require(1 < self.c <= 3, "c must be above 1 and at most 3, not {c}.", c=self.c)
        require(-self.b <= self.a <= 1, "A must be from -B to 1, not {a}.", a=self.a)

    def force(self, age: Numbers, duration: Numbers) -> Numbers:
        return self.a + self.b * np.power(self.c, age + duration)

    def hazard(self, age: Numbers, duration: Numbers, years: Numbers) -> Numbers:
        ageing = _integral_of_power(self.c, years)
        return self.a * years + self.b * np.power(self.c, age + duration) * ageing

    def kinks(self, age: Numbers) -> list[Numbers]:
        """The durations at which the force is not smooth."""
        return []


@dataclass(frozen=True)
class SelectMakeham:
    """mu([x]+s) = factor^(period - s) mu(x+s) until the select period ends."""

    ultimate: Makeham
    period: int
    factor: float

    def force(self, age: Numbers, duration: Numbers) -> Numbers:
        relief = self.factor ** np.maximum(self.period - duration, 0)
        return relief * self.ultimate.force(age, duration)

    def hazard(self, age: Numbers, duration: Numbers, years: Numbers) -> Numbers:
        law, left = self.ultimate, np.maximum(self.period - duration, 0)
        select = np.minimum(years, left)
        accidents = law.a * _integral_of_power(1 / self.factor, select)
        ageing = law.b * law.c ** (age + duration) * _integral_of_power(law.c / self.factor, select)
        afterwards = law.hazard(age, duration + select, years - select)
        return self.factor**left * (accidents + ageing) + afterwards

    def kinks(self, age: Numbers) -> list[Numbers]:
        return [self.period]


@dataclass(frozen=True)
class Weibull:
    """mu(x) = k x^n."""

    k: float
    n: float

    def __post_init__(self) -> None:
        require(0 < self.k <= 10, "k must be above 0 and at most 10, not {k}.", k=self.k)
        require(0 < self.n <= 100, "n must be above 0 and at most 100, not {n}.", n=self.n)

    def force(self, age: Numbers, duration: Numbers) -> Numbers:
        return self.k * np.power(np.maximum(age + duration, 0.0), self.n)

    def hazard(self, age: Numbers, duration: Numbers, years: Numbers) -> Numbers:
        """A share of the hazard from birth, since a difference of two would lose digits."""
        start, power = np.maximum(age + duration, 0.0), self.n + 1
        end = np.maximum(start + years, 0)
        share = np.where(start > 0, -np.expm1(-power * np.log1p(years / start)), 1.0)
        return self.k / power * np.power(end, power) * share

    def kinks(self, age: Numbers) -> list[Numbers]:
        return []


@dataclass(frozen=True)
class DeMoivre:
    """mu(x) = power / (omega - x)."""

    omega: float
    power: float = 1.0

    def __post_init__(self) -> None:
        require(
            1 <= self.omega <= OLDEST_AGE,
            "omega must be from 1 to {oldest}, not {omega}.",
            oldest=OLDEST_AGE,
            omega=self.omega,
        )
        require(0 < self.power <= 100, "power must be above 0 and at most 100.")

    def force(self, age: Numbers, duration: Numbers) -> Numbers:
        return self.power / np.maximum(self.omega - age - duration, 0)

    def hazard(self, age: Numbers, duration: Numbers, years: Numbers) -> Numbers:
        left = np.maximum(self.omega - age - duration, 1e-300)
        # With a small power, many are still alive a rounding error short of omega.
        used = np.where((years > 0) & (years > left - ROUNDING), 1.0, years / left)
        return -self.power * np.log1p(-used)

    def kinks(self, age: Numbers) -> list[Numbers]:
        return [self.omega - age]


@dataclass(frozen=True)
class ConstantForce:
    """mu(x) = mu at every age."""

    mu: float

    def __post_init__(self) -> None:
        require(0 < self.mu <= 10, "mu must be above 0 and at most 10, not {mu}.", mu=self.mu)

    def force(self, age: Numbers, duration: Numbers) -> Numbers:
        return self.mu + 0 * (age + duration)

    def hazard(self, age: Numbers, duration: Numbers, years: Numbers) -> Numbers:
        return self.force(age, duration) * years

    def kinks(self, age: Numbers) -> list[Numbers]:
        return []


@dataclass(frozen=True)
class Beard:
    """mu(x) = C + A e^(Bx) / (1 + K A e^(Bx)), which levels off. Kannisto's law has K = 1."""

    a: float
    b: float
    k: float
    c: float = 0.0

    def __post_init__(self) -> None:
        require(0 < self.a <= 1, "A must be above 0 and at most 1, not {a}.", a=self.a)
        require(0 < self.b <= 1, "B must be above 0 and at most 1, not {b}.", b=self.b)
        require(0 <= self.k <= 1000, "K must be from 0 to 1,000, not {k}.", k=self.k)
        require(
            -self.a / (1 + self.k * self.a) <= self.c <= 1,
            "C must be at most 1, and must not take the force at age 0 below 0. It is {c}.",
            c=self.c,
        )

    def force(self, age: Numbers, duration: Numbers) -> Numbers:
        return self.c + self._ageing(age + duration)

    def hazard(self, age: Numbers, duration: Numbers, years: Numbers) -> Numbers:
        rise = self._ageing(age + duration) * np.expm1(self.b * years)
        return self.c * years + (np.log1p(self.k * rise) / self.k if self.k else rise) / self.b

    def _ageing(self, age: Numbers) -> Numbers:
        return self.a / (np.exp(-self.b * age) + self.k * self.a)

    def kinks(self, age: Numbers) -> list[Numbers]:
        return []


@dataclass(frozen=True)
class HeligmanPollard:
    """q/p = A^((x + B)^C) + D e^(-E ln²(x/F)) + G H^x at whole ages. It has no force."""

    a: float
    b: float
    c: float
    d: float
    e: float
    f: float
    g: float
    h: float

    HIGHEST: ClassVar = {"A": 1, "B": 100, "C": 10, "D": 10, "E": 1000, "F": OLDEST_AGE, "G": 1}

    def __post_init__(self) -> None:
        for (name, most), value in zip(self.HIGHEST.items(), astuple(self), strict=False):
            message = "{name} must be from 0 to {most}, not {value}."
            require(0 <= value <= most, message, name=name, most=most, value=value)
        require(self.f > 0 and self.g > 0, "F and G must be above 0.")
        require(1 < self.h <= 3, "H must be above 1 and at most 3, not {h}.", h=self.h)

    def hazard(self, age: Numbers, duration: Numbers, years: Numbers) -> Numbers:
        """For one year from a whole age. The hump is 0 at age 0, which is its limit there."""
        x = age + duration
        childhood = np.power(self.a, np.power(x + self.b, self.c)) if self.a else 0
        hump = self.d * np.exp(-self.e * np.log(np.maximum(x, 1) / self.f) ** 2) * (x > 0)
        return years * np.log1p(childhood + hump + self.g * np.power(self.h, x))


Law = Makeham | SelectMakeham | Weibull | DeMoivre | ConstantForce | Beard
AnyLaw = Law | HeligmanPollard


def _integral_of_power(base: float, years: Numbers) -> Numbers:
    return np.expm1(math.log(base) * years) / math.log(base)
