"""The reserves that a profit test holds.

Each gives the reserve at times 0, 1, ... for each policy sold, in a column a policy. That at time 0
is set up after the initial expenses are paid.
"""

from abc import ABC, abstractmethod

import numpy as np

from xl_actuarial.engine.errors import Code, require
from xl_actuarial.engine.numbers import Floats, Numbers, share_of
from xl_actuarial.engine.policies.bases import EXPENSES_OF_BASIS, Basis
from xl_actuarial.engine.policies.expenses import expense_legs
from xl_actuarial.engine.policies.policy import Policy
from xl_actuarial.engine.policies.projecting.accounts import ProjectedYears
from xl_actuarial.engine.policies.projecting.expected_years import AT_ISSUE, ExpectedYears
from xl_actuarial.engine.policies.reserves import OutgoAndIncome, Reserve
from xl_actuarial.engine.survival.status import Status
from xl_actuarial.engine.valuation.ledger import Leg
from xl_actuarial.engine.valuation.present_value import present_value
from xl_actuarial.engine.valuation.streams import Stream

_NOISE = 1e-13  # Of the premiums' value: what rounding leaves of a reserve of 0.
_USUAL_UNITS = (1, 100, 1000, 1e6)  # The sums insured for which tables of reserves are printed.
# A sum insured nearer than this to the unit cannot show whether reserves are in money.
_MANY_UNITS = 50


class HeldReserves(ABC):
    @abstractmethod
    def held(self, premium: Numbers, gains: Floats) -> Floats:
        """`gains` is each year's net cash flow, with interest to the year's end."""

    def notes(self) -> list[str]:
        return []


class NoReserves(HeldReserves):
    def held(self, premium: Numbers, gains: Floats) -> Floats:
        return np.zeros(gains.shape)


class Zeroised(HeldReserves):
    """The least that leave no later year with a loss."""

    def __init__(self, years: ProjectedYears) -> None:
        self.growth = years.growth

    def held(self, premium: Numbers, gains: Floats) -> Floats:
        reserves = np.zeros(gains.shape)
        for year in reversed(range(1, len(gains))):
            reserves[year - 1] = np.maximum(reserves[year] - gains[year], 0) / self.growth[year]
        return reserves


class GivenReserves(HeldReserves):
    """In money for each policy in force, from time 0. The last goes on."""

    def __init__(self, years: ProjectedYears, amounts: Floats) -> None:
        require(
            (years.last != len(amounts)) | (amounts[0] == 0) | (len(amounts) == 1),
            "reserves begins at time 0, but has one entry for each of the {count} years, and does "
            "not start with 0. If they are at the years' ends, put 0 first; if at their starts, "
            "put 0 last.",
            Code.VALUE,
            count=len(amounts),
        )
        self.reserves: Floats = (
            amounts.take(years.start + years.times, mode="clip") * years.in_force
        )

    def held(self, premium: Numbers, gains: Floats) -> Floats:
        return self.reserves


class GivenPolicyReserves(GivenReserves):
    """Those of a policy with a net premium reserve, which shows whether they are in money."""

    def __init__(self, years: ExpectedYears, amounts: Floats) -> None:
        super().__init__(years, amounts)
        self.years, self.largest = years, abs(amounts).max()

    def held(self, premium: Numbers, gains: Floats) -> Floats:
        self._require_money(premium)
        return self.reserves

    def _require_money(self, premium: Numbers) -> None:
        """Refuse figures that are next to nothing as money, but are the reserves of a small sum."""
        sum_insured = self.years.sum_insured
        net_premium, net = self._net_premium_and_reserves(premium)
        # Less than a millionth is what rounding leaves of a reserve of 0.
        is_tiny = (1e-6 < self.largest <= 1) & (self.largest < net_premium / 1000)
        # Reserves in thousands or in millions are those of a sum so much smaller.
        for unit in (*reversed(_USUAL_UNITS), sum_insured / 1e3, sum_insured / 1e6):
            factor = share_of(sum_insured, unit)
            gap = abs(self.reserves * factor - net).sum(axis=0)
            is_like_net = gap < abs(net).sum(axis=0) / 2
            require(
                (factor < _MANY_UNITS) | ~(is_like_net | (is_tiny & (unit == 1))),
                "reserves is in money, but its figures, of at most {largest}, look like those for "
                "a sum insured of {unit}. Multiply them by {factor}, or give RESERVE the same "
                "sum_insured.",
                Code.VALUE,
                largest=f"{self.largest:.4g}",
                unit=unit,
                factor=factor,
            )

    def _net_premium_and_reserves(self, premium: Numbers) -> tuple[Floats, Floats]:
        """On the expected basis, from the years' own cash flows."""
        years, policy = self.years, self.years.policy
        benefits, annuity = (
            years.cash(legs).at_year_end * years.discount
            for legs in (policy.benefits.legs(years.sum_insured, premium), [policy.premiums])
        )
        net_premium = share_of(benefits.sum(axis=0), annuity.sum(axis=0))
        return net_premium, (net_premium * annuity - benefits).cumsum(axis=0) / years.discount


class ReservesOnBasis(HeldReserves):
    """`policy` is as the reserving basis sees it.

    Every basis reserves for refunds of the premium that is charged. Only the gross basis counts
    that premium as income; the others find their own, which pays for the refunds too.
    """

    def __init__(
        self, years: ExpectedYears, policy: Policy, basis: Basis, eligibility: bool
    ) -> None:
        self.years, self.policy, self.basis, self.eligibility = years, policy, basis, eligibility
        counted = EXPENSES_OF_BASIS[basis]
        self.expenses = years.expenses.only(counted)
        self.sides = self._sides_at(0)
        Reserve(self.sides, 0).value()  # Refuses, policy by policy, a table that is too short.
        running = years.expenses.only(name for name in counted if name not in AT_ISSUE)
        self.outgo = policy.benefits.together_with(expense_legs(policy, running))
        self._values: dict[tuple[int, Status], tuple[Stream, Floats]] = {}

    def held(self, premium: Numbers, gains: Floats) -> Floats:
        if self.basis is Basis.GROSS or self.policy.benefits.per_premium:
            self.sides = self._sides_at(premium)
        outgo, income = (
            sum(leg.amount * self._value_of(leg) for leg in legs)
            for legs in (self.outgo.legs(self.years.sum_insured, premium), self.sides.income)
        )
        reserves = np.where(abs(outgo - income) > _NOISE * abs(income), outgo - income, 0.0)
        return np.maximum(reserves, 0) if self.basis is Basis.COMMISSIONERS else reserves

    def notes(self) -> list[str]:
        return self.sides.notes()

    def _sides_at(self, premium: Numbers) -> OutgoAndIncome:
        return OutgoAndIncome(
            self.policy.charging(premium),
            self.basis,
            self.expenses,
            self.years.sum_insured,
            premium if self.basis is Basis.GROSS else None,
            self.eligibility,
        )

    def _value_of(self, leg: Leg) -> Floats:
        """For an amount of 1. A search for a premium asks for the same legs again and again."""
        key = id(leg.stream), leg.status
        if key not in self._values:  # Holding the stream keeps its id from being used again.
            self._values[key] = leg.stream, self._expected(leg)
        return self._values[key][1]

    def _expected(self, leg: Leg) -> Floats:
        """With several lives the reserve depends on who is left, so it is taken group by group."""
        years, values = self.years, np.zeros(self.years.in_force.shape)
        time, policy = np.nonzero(years.in_force)
        interest = self.policy.interest.pick(policy).later(time)
        expected = years.policy.status.pick(policy)
        stream, status = leg.stream.pick(policy), leg.status.pick(policy).later(time)
        # A guarantee is held for those who have died since it began, too.
        lived = time if stream.certain_from is None else np.minimum(time, stream.certain_from)
        for weight, members in status.weights:
            value = present_value(stream, status.group(members), interest, time)
            chance = expected.group(members).survival(lived)
            values[time, policy] += np.where(chance > 0, weight * chance * value, 0.0)
        return values
