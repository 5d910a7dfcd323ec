"""What is expected of a policy in each of its years, for each policy sold.

Arrays have a row for each year, after a row for time 0, and a column a policy.
"""

import numpy as np

from xl_actuarial.engine.interest.discounting import Interest
from xl_actuarial.engine.numbers import (
    INSTANT,
    Floats,
    Numbers,
    ceil,
    int_if_whole,
    largest,
    maximum,
    minimum,
    where,
)
from xl_actuarial.engine.policies.expenses import Expenses, expense_legs
from xl_actuarial.engine.policies.policy import Policy
from xl_actuarial.engine.policies.premiums import PremiumEquation
from xl_actuarial.engine.policies.projecting.accounts import Accounts, Cash, ProjectedYears
from xl_actuarial.engine.policies.projecting.benefit_headings import benefits_of
from xl_actuarial.engine.survival.status import Status
from xl_actuarial.engine.valuation.ledger import Ledger, Leg
from xl_actuarial.engine.valuation.projecting.periods import each_by_year
from xl_actuarial.engine.valuation.streams import Stream
from xl_actuarial.engine.workload import spend

AT_ISSUE = ("alpha", "initial_fixed", "initial_pct")


class ExpectedYears(ProjectedYears):
    def __init__(self, policy: Policy, expenses: Expenses, sum_insured: Numbers, size: int) -> None:
        policy.require_rates_from_issue("A profit test starts at issue: leave curve_time out.")
        self.policy, self.expenses, self.sum_insured, self.size = (
            policy,
            expenses,
            sum_insured,
            size,
        )
        equation = PremiumEquation(policy, expenses)
        self.at_issue = equation.at_issue
        self.at_issue.total(equation.outgo.legs(1, 1))  # Refuses a table that is too short.
        self.initial = expense_legs(policy, expenses.only(AT_ISSUE))
        later = expenses.only(name for name in Expenses._fields if name not in AT_ISSUE)
        self.running = expense_legs(policy, later)
        lifetime = policy.in_force.lifetime
        begins, until = policy.guaranteed_years or (0, 0)
        lifetime = where(begins < lifetime, maximum(lifetime, until), lifetime)
        self.last = maximum(
            ceil(lifetime if policy.end is None else minimum(lifetime, policy.end)), 1
        )
        self.times = np.arange(largest(self.last) + 1)[:, None]
        lived = np.where(self.times < until - INSTANT, np.minimum(self.times, begins), self.times)
        in_force = policy.in_force.survival(int_if_whole(lived))
        self.in_force = in_force * (self.times < self.last) + np.zeros(size)
        self.discount = policy.interest.discount(self.times) + np.zeros(size)
        self.growth = np.vstack([np.ones(size), self.discount[:-1] / self.discount[1:]])
        self._sums: dict[tuple[int, Status], tuple[Stream, Floats]] = {}

    def accounts(self, premium: Numbers) -> Accounts:
        policy, sum_insured = self.policy, self.sum_insured
        return Accounts(
            self.at_issue.total(self.initial.legs(sum_insured, premium)),
            self.cash([policy.premiums.scaled(premium)]),
            self.cash(self.running.legs(sum_insured, premium)),
            *map(self.cash, benefits_of(policy, sum_insured, premium)),
        )

    def annuity(self, interest: Interest) -> Numbers:
        return Ledger(interest).total([self.policy.premiums])

    def cash(self, legs: list[Leg]) -> Cash:
        spend(self.in_force.size * (len(legs) + 1))
        total = np.zeros((2, *self.in_force.shape))
        for leg in legs:
            key = id(leg.stream), leg.status
            if key not in self._sums:  # Holding the stream keeps its id from being used again.
                sums = each_by_year(
                    leg.stream, leg.status, self.policy.interest, len(self.times) - 1, self.size
                )
                self._sums[key] = leg.stream, sums
            total[:, 1:] += leg.amount * self._sums[key][1]
        return Cash(total[0], total[1] / self.discount)
