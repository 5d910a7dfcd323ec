"""Tables and laws. Each has `given`, which is how a user would pass it to a function."""

import csv
from functools import cache
from itertools import count
from pathlib import Path

from tests.oracle.basis.arithmetic import FOREVER, ONE, ZERO, before, mp, require

FILES = {
    "CSO1941": "cso-1941",
    "TMI2-M": "tmi2-1999-male",
    "TMI2-F": "tmi2-1999-female",
    "TMI3-M": "tmi3-2011-male",
    "TMI3-F": "tmi3-2011-female",
    "TMI4-M": "tmi4-2019-male",
    "TMI4-F": "tmi4-2019-female",
}


class OfDeaths:
    """One cause, which acts through the year."""

    causes, has_jumps, is_undivided = None, False, False

    def staying(self, age):
        return ONE, None, ONE

    def share_of(self, age, stage, cause):
        return int(cause == "death")


class Table(OfDeaths):
    """Ultimate rates by age, and select rates by age at selection."""

    is_law = False
    omega = FOREVER

    def __init__(self, given, ultimate, select=None, radix=100_000):
        self.given, self.radix = given, mp.mpf(radix)
        self.ultimate = {age: mp.mpf(q) for age, q in ultimate.items()}
        self.select = {age: [mp.mpf(q) for q in row] for age, row in (select or {}).items()}
        self.period = max(map(len, self.select.values()), default=0)
        self.first, self.last = min(ultimate), max(ultimate)
        if self.ultimate[self.last] < 1 and self.last >= 99:
            self.last += 1
            self.ultimate[self.last] = ONE
        self.closed = self.ultimate[self.last] == 1

    def can_select(self, age):
        return age in self.select

    def p(self, age, selected=None):
        """The chance of living from a whole age to the next."""
        if selected is not None and age - selected < len(self.select[selected]):
            return 1 - self.select[selected][age - selected]
        if age > self.last:
            require(self.closed, "needs ages past an open table")
            return ZERO
        return 1 - self.ultimate[age]


class Loaded(OfDeaths):
    """A table or a law, whose every yearly rate below 1 is raised by a share."""

    is_law, omega = False, FOREVER

    def __init__(self, table, extra):
        require(-1 < extra <= 10 and not table.causes and table.last < FOREVER, "cannot be loaded")
        self.table, self.extra = table, mp.mpf(extra)

    def __getattr__(self, name):
        return getattr(self.table, name)

    def p(self, age, selected=None):
        p = self.table.p(age, selected)
        return p and max(ZERO, 1 - (1 - p) * (1 + self.extra))


class Law(OfDeaths):
    """A force of mortality, and its integral from age 0."""

    is_law = closed = True
    radix = mp.mpf(100_000)
    first, last, omega, period = 0, FOREVER, FOREVER, 0

    def p(self, age, selected=None):
        return ZERO if age >= self.last else self.survival(age, age + 1, selected)


class Makeham(Law):
    def __init__(self, given, a, b, c):
        self.given, self.a, self.b, self.c = given, mp.mpf(a), mp.mpf(b), mp.mpf(c)
        if b and self.last == FOREVER:  # Nobody is left once a float cannot tell q from 1.
            self.last = next(x for x in count() if float(1 - self.survival(x, x + 1)) == 1)

    def force(self, age, selected=None):
        return self.a + self.b * self.c**age

    def survival(self, age, later, selected=None):
        ageing = self.b and self.b * (self.c**later - self.c**age) / mp.log(self.c)
        return mp.exp(-self.a * (later - age) - ageing)


class Standard(Makeham):
    """Dickson, Hardy and Waters' models: for s < 2 the select force is 0.9^(2-s) of the other."""

    first, last = 20, 130

    def __init__(self, given, period):
        super().__init__(given, "0.00022", "2.7e-6", "1.124")
        self.period, self.share = period, mp.mpf("0.9")

    def can_select(self, age):
        return self.first <= age < self.last + 1 - self.period

    def force(self, age, selected=None):
        left = 0 if selected is None else max(0, selected + 2 - age)
        return self.share**left * super().force(age)

    def survival(self, age, later, selected=None):
        if selected is None or age >= selected + 2:
            return super().survival(age, later)

        def hazard(x):
            flat = self.a / -mp.log(self.share)
            rising = self.b * self.c**x / mp.log(self.c / self.share)
            return self.share ** (selected + 2 - x) * (flat + rising)

        middle = min(later, selected + 2)
        return mp.exp(hazard(age) - hazard(middle)) * super().survival(middle, later)


class Weibull(Law):
    def __init__(self, given, k, n):
        self.given, self.k, self.n = given, mp.mpf(k), mp.mpf(n)
        self.last = next(x for x in count() if float(1 - self.survival(x, x + 1)) == 1)

    def force(self, age, selected=None):
        return self.k * max(age, ZERO) ** self.n

    def survival(self, age, later, selected=None):
        start, end = (max(x, ZERO) ** (self.n + 1) for x in (age, later))
        return mp.exp(self.k * (start - end) / (self.n + 1))


class Beard(Law):
    def __init__(self, given, a, b, k, c):
        self.given, (self.a, self.b, self.k, self.c) = given, map(mp.mpf, (a, b, k, c))
        # The force levels off, so q never nears 1. Nobody is left once e^-45 of those aged 150 are.
        self.last = next(x for x in count(150) if self.survival(150, x + 1) < mp.exp(-45))

    def force(self, age, selected=None):
        rising = self.a * mp.exp(self.b * age)
        return self.c + rising / (1 + self.k * rising)

    def survival(self, age, later, selected=None):
        start, end = (1 + self.k * self.a * mp.exp(self.b * x) for x in (age, later))
        return mp.exp(-self.c * (later - age)) * (start / end) ** (1 / (self.k * self.b))


def heligman_pollard(given, *parameters):
    """A table, since the law is for whole ages only."""
    (a, b, c, d, e, f, g, h), rates = map(mp.mpf, parameters), {}
    for x in count():
        hump = x and d * mp.exp(-e * mp.log(x / f) ** 2)
        rates[x] = float(1 - 1 / (1 + a ** ((x + b) ** c) + hump + g * h**x))
        if mp.fprod(1 - rates[age] for age in range(150, x + 1)) < mp.exp(-45):
            break
    return Table(given, rates | {x: 1})


class DeMoivre(Law):
    def __init__(self, given, omega, power):
        self.given, self.omega, self.power = given, mp.mpf(omega), mp.mpf(power)
        self.last = int(mp.ceil(omega)) - 1

    def force(self, age, selected=None):
        require(before(age, self.omega), "an infinite force")
        return self.power / (self.omega - age)

    def survival(self, age, later, selected=None):
        left = self.omega - later
        return (left / (self.omega - age)) ** self.power if left > 1e-32 else ZERO


def from_survivors(given, lx):
    rates = {age: 1 - mp.mpf(lx.get(age + 1, 0)) / mp.mpf(alive) for age, alive in lx.items()}
    return Table(given, rates, radix=lx[min(lx)])


@cache
def bundled(name):
    if name in ("SULT", "SSSM"):
        return Standard(name, period=2 if name == "SSSM" else 0)
    path = Path(__file__).parents[3] / "tables" / f"{FILES[name]}.csv"
    header, *rows = csv.reader(path.read_text(encoding="utf-8").splitlines())
    column = {int(age): mp.mpf(value) for age, value in rows}
    return from_survivors(name, column) if header[1] == "lx" else Table(name, column)
