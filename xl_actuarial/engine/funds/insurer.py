"""The insurer's own account of a unit-linked policy, which a profit test takes."""

from typing import NamedTuple

import numpy as np

from xl_actuarial.engine.funds.fund import Fund, FundYear
from xl_actuarial.engine.funds.lives import insured, lapsing
from xl_actuarial.engine.interest.discounting import Interest
from xl_actuarial.engine.numbers import Floats, Numbers, ceil, minimum
from xl_actuarial.engine.policies.projecting.accounts import Accounts, Cash, ProjectedYears
from xl_actuarial.engine.survival.table import MortalityTable
from xl_actuarial.engine.valuation.streams import Schedule


class InsurerTerms(NamedTuple):
    """What the insurer expects, spends and guarantees."""

    table: MortalityTable
    rate: Numbers
    maturity_guarantee: Numbers
    lapse: Numbers
    lapses: Schedule | None
    initial_fixed: Numbers
    renewal_fixed: Numbers
    inflation: Numbers
    commission: Schedule
    fund_expense: Schedule


class InsurerYears(ProjectedYears):
    income_heading = "income"

    def __init__(self, fund: Fund, terms: InsurerTerms) -> None:
        self.fund, self.terms, policy = fund, terms, fund.terms
        life = insured(terms.table, policy.age, policy.time, policy.term)
        self.status = lapsing(life, terms.lapse, terms.lapses, policy.term)
        self.start = policy.time
        self.last = minimum(policy.term, policy.time + ceil(life.lifetime))
        self._to_year_end = (1 + terms.rate) ** (1 - fund.dates)

        cash, self._paying = [], []
        steps_taken = np.zeros(fund.size)
        for year in fund.years(self.last - self.start):
            staying = self.status.staying(year.elapsed)
            alive = self.status.alive(year.elapsed + fund.dates)
            in_force = alive[:-1] * staying * year.is_taken
            survivors = alive[1:] * staying * year.is_taken
            cash.append([*self._in_steps(year, in_force, survivors), *self._at_end(year, alive)])
            self._paying.append(in_force)
            steps_taken += year.is_taken.sum(axis=0)
        self.ends_early = steps_taken < (self.last - self.start) * fund.steps_a_year
        # By account, then as paid and with interest, then by year.
        self._cash = np.stack([np.zeros_like(cash[0]), *cash], axis=2)
        self.times = np.arange(len(cash) + 1)[:, None]
        self.in_force = np.array([*(steps[0] for steps in self._paying), np.zeros(fund.size)])
        self.growth = 1 + terms.rate + np.zeros(self.in_force.shape)

    def accounts(self, premium: Numbers) -> Accounts:
        """The premium is the fund's own."""
        initial = self.terms.initial_fixed * (self.start == 0)
        return Accounts(initial, *(Cash(*account) for account in self._cash))

    def annuity(self, interest: Interest) -> Numbers:
        value, fund = 0, self.fund
        for elapsed, in_force in enumerate(self._paying):
            premiums = in_force * fund.instalments(self.start + elapsed)
            value += (premiums * interest.discount(elapsed + fund.dates[:-1])).sum(axis=0)
        return value

    def notes(self) -> list[str]:
        count = self.last - self.start
        return self.fund.running_out(list(self.fund.years(count)), count)

    def _in_steps(self, year: FundYear, in_force: Floats, survivors: Floats) -> list[Cash]:
        """Income, expenses and claims. The chances are those at each step's start and end."""
        terms, steps, since_issue = self.terms, year.steps, self.start + year.elapsed
        unallocated = steps.premium - steps.allocated
        charges = steps.fee + steps.charge_at_start + steps.cost_of_insurance
        commission = steps.premium * terms.commission.in_year(since_issue)
        upkeep = steps.invested * terms.fund_expense.in_year(since_issue) / self.fund.steps_a_year
        renewal = terms.renewal_fixed * (1 + terms.inflation) ** since_issue * (since_issue > 0)
        expenses = commission + upkeep + renewal * (self.fund.dates[:-1] == 0)
        deaths = in_force - survivors
        return [
            self._paid(in_force * (unallocated + charges), at_ends=in_force * steps.charge_at_end),
            self._paid(in_force * expenses, at_ends=0 * in_force),
            self._paid(0 * in_force, at_ends=deaths * steps.sum_at_risk),
        ]

    def _at_end(self, year: FundYear, alive: Floats) -> list[Cash]:
        """Surrenders and maturities."""
        policy, since_issue = self.fund.terms, self.start + year.elapsed
        fund, survivors = year.steps.closing[-1], alive[-1] * year.is_taken[-1]
        before, after = self.status.staying(year.elapsed), self.status.staying(year.elapsed + 1)
        lapses = survivors * (before - after)
        maturities = survivors * after * (since_issue + 1 == policy.term)
        surrenders = -lapses * fund * policy.surrender_charge.in_year(since_issue)
        shortfall = maturities * np.maximum(self.terms.maturity_guarantee - fund, 0)
        return [Cash(surrenders, surrenders), Cash(shortfall, shortfall)]

    def _paid(self, at_starts: Floats, at_ends: Floats) -> Cash:
        with_interest = at_starts * self._to_year_end[:-1] + at_ends * self._to_year_end[1:]
        return Cash((at_starts + at_ends).sum(axis=0), with_interest.sum(axis=0))
