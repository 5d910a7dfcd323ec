"""A profit test: what each year leaves for the insurer, once reserves are set aside.

Arrays have a row for each year, after a row for time 0, and a column a policy.
"""

import numpy as np

from xl_actuarial.engine.errors import require
from xl_actuarial.engine.interest.discounting import Interest
from xl_actuarial.engine.numbers import Floats, Numbers, share_of
from xl_actuarial.engine.policies.projecting.accounts import ProjectedYears
from xl_actuarial.engine.policies.projecting.expected_years import ExpectedYears
from xl_actuarial.engine.policies.projecting.profit_reserves import HeldReserves
from xl_actuarial.engine.valuation.results import Explained
from xl_actuarial.engine.valuation.working import HEADER, Line, Row, row_of

# A profit this small beside the year's cash is a rounding error, and must not make an IRR.
_NOISE = 1e-12
_MOST_TRIALS = 60


class ProfitTest(Explained):
    def __init__(
        self, years: ProjectedYears, reserves: HeldReserves, premium: Numbers, risk_rate: Numbers
    ) -> None:
        self.years, self.reserves, self.premium = years, reserves, premium
        self.risk = Interest(risk_rate)

        initial_expenses, income, expenses, claims, surrenders, survival = years.accounts(premium)
        outgo = np.sum([expenses, claims, surrenders, survival], axis=0)
        net_cash, with_interest = income - outgo
        closing = reserves.held(premium, with_interest)
        opening = _a_year_before(closing, 0)
        interest = opening * (years.growth - 1) + with_interest - net_cash
        expenses.amount[0] = initial_expenses
        net_cash[0] = -expenses.amount[0]
        signature = opening + net_cash + interest - closing

        turnover = (abs(opening) + abs(income.amount) + abs(outgo[0]) + abs(closing)).max(axis=0)
        in_force = _a_year_before(years.in_force, 1)
        self.signature = np.where(abs(signature) > _NOISE * turnover * in_force, signature, 0.0)
        self.npv = (self.signature * self.risk.discount(years.times)).cumsum(axis=0)
        self.columns = {
            "year": years.start + years.times + np.zeros(in_force.shape),
            "in force": in_force,
            years.income_heading: share_of(income.amount, in_force),
            "expenses": share_of(expenses.amount, in_force),
            "interest": share_of(interest, in_force),
            "claims": share_of(claims.amount, in_force),
            "surrenders": share_of(surrenders.amount, in_force),
            "survival benefits": share_of(survival.amount, in_force),
            "reserve": share_of(closing, years.in_force),
            "profit": share_of(self.signature, in_force),
            "signature": self.signature,
            "npv": self.npv,
        }

    @property
    def premiums_value(self) -> Numbers:
        return self.premium * self.years.annuity(self.risk)

    def value(self) -> dict[str, Floats]:
        return {name: column[:, 0] for name, column in self.columns.items()}

    def worksheet(self) -> list[Row]:
        table, lines = self.value(), []
        for year, profit, in_force in zip(
            table["year"], table["profit"], table["in force"], strict=True
        ):
            discount = self.risk.discount(year - table["year"][0])
            lines.append(
                Line("profit", profit * in_force * discount, year, profit, in_force, discount)
            )
        return [HEADER, *map(row_of, [*lines, Line("total: npv", self.npv[-1, 0])])]

    def notes(self) -> list[str]:
        return [*self.years.notes(), *self.reserves.notes()]


def at_margin(
    years: ExpectedYears, reserves: HeldReserves, margin: Numbers, risk_rate: Numbers
) -> ProfitTest:
    """By secants. The npv is a line in the premium: straight, or with zeroised reserves bent."""
    annuity = years.annuity(Interest(risk_rate))

    def surplus(premium: Floats) -> Numbers:
        npv = ProfitTest(years, reserves, premium, risk_rate).npv[-1]
        return npv - margin * premium * annuity

    earlier = np.zeros(years.size)
    was = at_nothing = surplus(earlier)
    premium = np.where(was == 0, 1.0, abs(was)) / annuity
    for _ in range(_MOST_TRIALS):
        now = surplus(premium)
        is_found = abs(now) <= 1e-13 * (premium * annuity + abs(at_nothing))
        if is_found.all():
            break
        slope = (now - was) / (premium - earlier)
        require(
            is_found | (slope > 1e-9 * annuity),
            "No premium earns a margin of {margin}: what is left of it, after the expenses and "
            "refunds that are shares of it, is less than that.",
            margin=margin,
        )
        earlier, was, premium = premium, now, np.where(is_found, premium, premium - now / slope)
    require(is_found & (premium >= 0), "No premium earns a margin of {margin}.", margin=margin)
    return ProfitTest(years, reserves, premium, risk_rate)


def _a_year_before(rows: Floats, at_first: float) -> Floats:
    return np.vstack([np.full(rows.shape[1], at_first), rows[:-1]])
