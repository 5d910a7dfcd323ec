"""Fits a law to one-year rates. Its curve is ln H, where H = -ln p is a year of age's hazard."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from xl_actuarial.engine.errors import require
from xl_actuarial.engine.numbers import Floats
from xl_actuarial.engine.survival.experience.families import Family, Gompertz
from xl_actuarial.engine.survival.experience.minimising import Criterion, Search

_FLAT = 1e-6
_NOT_RISING = (
    "Mortality does not rise over these ages, so the best fit is no law: it is flat or falling. "
    'Choose older ages with from_age, or fit "constant".'
)


@dataclass
class LeastSquares:
    logs: Floats

    def loss(self, curve: Floats) -> Floats:
        return np.asarray(((curve - self.logs) ** 2).sum(axis=-1) / 2)

    def slopes(self, curve: Floats) -> Floats:
        return curve - self.logs

    def information(self, curve: Floats) -> Floats:
        return np.ones_like(curve)


@dataclass
class Binomial:
    """Each age's deaths are binomial. The loss is minus the log-likelihood, less its constant."""

    rates: Floats
    exposure: Floats

    def loss(self, curve: Floats) -> Floats:
        hazards, q = np.exp(curve), self.rates
        return np.asarray(((1 - q) * hazards - q * np.log(-np.expm1(-hazards))) @ self.exposure)

    def slopes(self, curve: Floats) -> Floats:
        hazards = np.exp(curve)
        return np.asarray(self.exposure * hazards * (1 + self.rates / np.expm1(-hazards)))

    def information(self, curve: Floats) -> Floats:
        hazards = np.exp(curve)
        return np.asarray(self.exposure * hazards**2 / np.expm1(np.minimum(hazards, 30)))


class Fit(NamedTuple):
    parameters: dict[str, float]
    at_limits: list[str]  # The parameters that the law's limits hold back.


def by_least_squares(law: type[Family], ages: Floats, hazards: Floats) -> Fit:
    usable = (hazards > 0) & np.isfinite(hazards)
    first = int(usable.argmin())
    require(
        bool(usable.all()),
        "q is {q} at age {age}, where ln(-ln p) has no value. Give exposure, to fit by likelihood, "
        "or leave that age out with from_age or to_age.",
        q=int(hazards[first] > 0),
        age=ages[first],
    )
    return _best(law, ages, np.log(hazards), LeastSquares(np.log(hazards)))


def by_likelihood(law: type[Family], ages: Floats, rates: Floats, exposure: Floats) -> Fit:
    """Ages with no exposure say nothing."""
    seen = exposure > 0
    ages, rates, exposure = ages[seen], rates[seen], exposure[seen]
    require(bool(seen.any()), "exposure is 0 at every one of these ages.")
    require(bool(rates.any()), "There are no deaths at these ages, so no law fits them.")
    require(bool((rates < 1).any()), "No one survives at these ages, so no law fits them.")
    rough = np.clip(rates, rates[rates > 0].min() / 2, 0.999)
    return _best(law, ages, np.log(-np.log1p(-rough)), Binomial(rates, exposure / exposure.sum()))


def _best(law: type[Family], ages: Floats, logs: Floats, criterion: Criterion) -> Fit:
    family = law(ages, logs)
    require(
        len(ages) >= len(family.names),
        "The law has {wanted} parameters, so it needs data at that many ages, not {count}.",
        wanted=len(family.names),
        count=len(ages),
    )
    lows, highs = np.array(family.limits()).T
    point = Search(family.curve, criterion, lows, highs).best(np.array(family.starts(), float))
    at_limits = np.array(family.names)[(point <= lows) | (point >= highs)].tolist()
    if family.only_rises:
        require(np.ptp(family.curve(point)) > _FLAT, _NOT_RISING)
        if at_limits and law is not Gompertz:
            _best(Gompertz, ages, logs, criterion)  # Refuses falling mortality.
    parameters = map(float, family.parameters(point))
    return Fit(dict(zip(family.names, parameters, strict=True)), at_limits)
