"""One figure from a profit test."""

from enum import Enum, auto

import numpy as np

from xl_actuarial.engine.errors import require
from xl_actuarial.engine.numbers import ROUNDING, Floats, Numbers
from xl_actuarial.engine.policies.projecting.profit import ProfitTest
from xl_actuarial.engine.valuation.results import Explained
from xl_actuarial.engine.valuation.working import Line, Row, row_of
from xl_actuarial.engine.workload import spend

_STEPS_A_CELL = 10  # Of the matrix whose eigenvalues are the roots.
_LOWEST_RETURN = -0.99  # Below it lie only the roots made by a table's last few survivors.


class Measure(Enum):
    NPV = auto()
    MARGIN = auto()
    IRR = auto()
    PAYBACK = auto()
    PREMIUM = auto()


class Measured(Explained):
    def __init__(self, test: ProfitTest, measure: Measure) -> None:
        self.test, self.measure = test, measure

    def value(self) -> Numbers:
        test = self.test
        if self.measure is Measure.MARGIN:
            require(test.premium > 0, "A margin is a share of the premiums, and premium is 0.")
            premiums = test.premiums_value
            require(premiums > 0, "A margin is a share of the premiums, and none is left to pay.")
            return test.npv[-1] / premiums
        if self.measure is Measure.IRR:
            spend(test.signature.size * len(test.signature) * _STEPS_A_CELL)
            largest = np.array([max(rates_of_return(x), default=np.nan) for x in test.signature.T])
            require(~np.isnan(largest), "No rate makes the profits' value 0, so there is no irr.")
            require(
                (largest <= test.risk.rate + ROUNDING) | ~_is_loss(test.npv)[-1],
                "The policy loses money at risk_rate: its npv is {npv}. The profits' value is 0 at "
                "a higher rate only because the losses come last, so that rate is no irr.",
                npv=test.npv[-1],
            )
            return largest
        if self.measure is Measure.PAYBACK:
            return _payback(test.npv)
        return test.npv[-1] if self.measure is Measure.NPV else test.premium

    def worksheet(self) -> list[Row]:
        lines = [Line("result", self.value().item())]
        if self.measure in (Measure.MARGIN, Measure.PREMIUM):
            premiums = np.ravel(self.test.premiums_value)[0]
            lines.insert(0, Line("premiums, at risk_rate", premiums))
        return [*self.test.worksheet(), *map(row_of, lines)]

    def notes(self) -> list[str]:
        notes = self.test.notes()
        if self.measure is Measure.IRR:
            *others, _ = rates_of_return(self.test.signature[:, 0])
            listed = ", ".join(f"{rate:.4%}" for rate in others)
            notes.append(
                f"The value is also 0 at {listed}." if others else "There is no other irr."
            )
        return notes


def rates_of_return(signature: Floats) -> list[float]:
    """Each rate at which the profits are worth 0, from the lowest."""
    profits = np.trim_zeros(signature)
    if not (np.isfinite(profits).all() and (profits < 0).any() and (profits > 0).any()):
        return []
    roots = np.roots(profits)  # Of the accumulated profits, as a polynomial in 1 + rate.
    growth = roots.real[(abs(roots.imag) <= 1e-7 * abs(roots)) & (roots.real > 1 + _LOWEST_RETURN)]
    years = np.arange(len(profits))
    for _ in range(3):  # Newton's method restores the digits that eigenvalues lose.
        values = profits * growth[:, None] ** -years.astype(float)
        change = values.sum(axis=1) / (values @ years)
        growth = growth * (1 + np.where(abs(change) < 1e-3, change, 0))
    return sorted(set((growth - 1).round(14).tolist()))


def _is_loss(npv: Floats) -> Floats:
    """Whether the npv so far is below 0 by more than a rounding error."""
    is_loss: Floats = npv < -1e-11 * abs(npv).max(axis=0)
    return is_loss


def _payback(npv: Floats) -> Floats:
    """The year from which the npv stays at or above 0."""
    is_loss = _is_loss(npv)
    require(~is_loss[-1], "At risk_rate, the profits never pay back the losses.")
    years: Floats = np.logical_or.accumulate(is_loss[::-1]).sum(axis=0, dtype=float)
    return years
