"""A policyholder's fund from year to year, until it matures or runs out."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from xl_actuarial.engine.errors import Code, require
from xl_actuarial.engine.funds.lives import insured
from xl_actuarial.engine.funds.step import DeathBenefit, Step, StepTerms, step
from xl_actuarial.engine.numbers import Floats, Numbers, ceil, largest, share_of
from xl_actuarial.engine.policies.terms import SINGLE
from xl_actuarial.engine.survival.table import MortalityTable
from xl_actuarial.engine.valuation.streams import Schedule
from xl_actuarial.engine.workload import spend

# In the steps of the workload: one step of one fund, and of a run however few its funds.
_WORK_A_FUND, _WORK_A_RUN = 12, 6000


class FundTerms(NamedTuple):
    """The policy as its user describes it. `age`, `term` and the schedules count from issue."""

    fund_rate: Numbers
    age: Numbers
    term: Numbers
    premium: Numbers
    sum_insured: Numbers
    death_benefit: DeathBenefit
    premium_term: Numbers | None
    frequency: Numbers  # Or SINGLE.
    allocation: Schedule
    fee: Schedule
    fund_charge: Schedule
    charge_timing: str
    charge_frequency: int | None
    returns: Schedule
    corridor: Schedule
    cost_table: MortalityTable | None
    cost_rate: Numbers
    surrender_charge: Schedule
    time: Numbers
    opening_fund: Numbers


class FundYear(NamedTuple):
    """Arrays have a row a step and a column a policy."""

    elapsed: int  # Whole years since `time`.
    steps: Step
    is_taken: Numbers  # Whether the policy goes through the step.


class Fund:
    """With `is_guaranteed`, the policy goes on when its fund is empty."""

    def __init__(self, terms: FundTerms, size: int, is_guaranteed: Numbers = False) -> None:
        self.terms, self.size, self.is_guaranteed = terms, size, is_guaranteed
        require(terms.term > 0, "term must be at least 1 year.")
        message = "time ({time}) must be before the policy ends, at {term}."
        require(terms.time < terms.term, message, time=terms.time, term=terms.term)
        lowest = terms.fund_rate + terms.returns.amounts.min()
        require(lowest > -1, "fund_rate plus each of returns must be above -100%.")
        self.premium_term, self.premiums_a_year = _premiums(terms)
        self.steps_a_year = terms.charge_frequency or self.premiums_a_year
        require(
            self.steps_a_year % self.premiums_a_year == 0,
            "charge_frequency ({steps}) must be a multiple of frequency ({premiums}), so that each "
            "premium falls at the start of a step.",
            Code.VALUE,
            steps=self.steps_a_year,
            premiums=self.premiums_a_year,
        )
        # The times within a year at which steps begin, and then the year's end.
        self.dates = np.arange(self.steps_a_year + 1)[:, None] / self.steps_a_year

    def years(self, count: Numbers) -> Iterator[FundYear]:
        """So many years from `time`, or until every policy has ended."""
        spend(largest(count) * self.steps_a_year * (self.size * _WORK_A_FUND + _WORK_A_RUN))
        fund, goes_on = self.terms.opening_fund + np.zeros(self.size), np.ones(self.size, bool)
        for elapsed, rates in enumerate(self._rates_of_cost(count)):
            year, rows = self.terms.time + elapsed, []
            terms = self._terms_in(year)
            for premium, q in zip(self.terms.premium * self.instalments(year), rates, strict=True):
                rows.append(step(fund, premium, q, terms))
                fund = rows[-1].closing
            steps = Step(*map(np.array, zip(*rows, strict=True)))
            if elapsed == 0:
                self._require_first_step(steps)
            has_ended = np.logical_or.accumulate(
                np.where(self.is_guaranteed, False, steps.runs_out)
            )
            is_taken = goes_on & (elapsed < count) & ~has_ended
            if not is_taken.any():
                return
            yield FundYear(elapsed, steps, is_taken)
            goes_on = is_taken[-1]

    def instalments(self, year: Numbers) -> Floats:
        """The share of the yearly premium that is due at each step. The first year is 0."""
        is_due = np.arange(self.steps_a_year) % (self.steps_a_year // self.premiums_a_year) == 0
        shares: Floats = is_due[:, None] * (year < self.premium_term) / self.premiums_a_year
        return shares + np.zeros(self.size)

    def running_out(self, years: list[FundYear], count: Numbers) -> list[str]:
        """For one policy: a sentence that says when its fund runs out, if it does."""
        is_paid = np.concatenate([~year.steps.runs_out[:, 0] for year in years])
        paid = int(np.logical_and.accumulate(is_paid).sum())
        if paid == count * self.steps_a_year:
            return []
        whole, part = divmod(paid, self.steps_a_year)
        when = f", at step {part + 1} of {self.steps_a_year}" if self.steps_a_year > 1 else ""
        outcome = (
            "The policy goes on at the insurer's cost."
            if self.is_guaranteed
            else "The policy ends before that step, and what is left of the fund is paid out."
        )
        return [f"The fund runs out in year {self.terms.time + whole + 1}{when}. {outcome}"]

    def _terms_in(self, year: Numbers) -> StepTerms:
        terms, part = self.terms, 1 / self.steps_a_year
        charge = 1 - (1 - terms.fund_charge.in_year(year)) ** part
        return StepTerms(
            allocation=terms.allocation.in_year(year),
            fee=terms.fee.in_year(year) * part,
            charge_at_start=charge if terms.charge_timing == "start" else 0.0,
            charge_at_end=charge if terms.charge_timing == "end" else 0.0,
            fund_return=(1 + terms.fund_rate + terms.returns.in_year(year)) ** part - 1,
            cost_discount=(1 + terms.cost_rate) ** -part,
            death_benefit=terms.death_benefit,
            sum_insured=terms.sum_insured,
            corridor=terms.corridor.in_year(year),
        )

    def _rates_of_cost(self, count: Numbers) -> Iterator[Floats]:
        """For each year, the q of its steps."""
        terms, nothing = self.terms, np.zeros((self.steps_a_year, self.size))
        if terms.cost_table is None:
            message = "cost_rate discounts the cost of insurance: give cost_table, or leave it out."
            require(terms.cost_rate == 0, message, Code.VALUE)
            yield from [nothing] * largest(count)
            return
        life = insured(terms.cost_table, terms.age, terms.time, terms.time + count)
        require(
            count <= ceil(life.lifetime),
            "term is in years, and runs past the last age of cost_table ({table}). Give a term of "
            "at most {most}.",
            table=terms.cost_table.name,
            most=terms.time + ceil(life.lifetime),
        )
        for elapsed in range(largest(count)):
            alive = life.alive(elapsed + self.dates)
            yield 1 - share_of(alive[1:], alive[:-1]) + nothing

    def _require_first_step(self, steps: Step) -> None:
        # A guaranteed policy in force may have emptied its fund already.
        require(
            ~steps.runs_out[0] | (self.is_guaranteed & (self.terms.time > 0)),
            "The fund cannot pay its first step: it has {fund}, which is less than the fee and the "
            "cost of insurance. Check allocation, fee and sum_insured, and that premium is the "
            "total for a year.",
            fund=np.round(self.terms.opening_fund + steps.allocated[0], 6),
        )


def _premiums(terms: FundTerms) -> tuple[Numbers, int]:
    """For how many years they are paid, and how often in each."""
    years = terms.premium_term
    if years is not None:
        require(years > 0, "premium_term must be above 0.")
        message = "premium_term ({years}) runs past the end of the cover, at time {end}."
        require(years <= terms.term, message, years=years, end=terms.term)
    if terms.frequency == SINGLE:
        message = 'frequency "single" is one premium, so premium_term cannot be {years}.'
        require(years is None or years == 1, message, Code.VALUE, years=years)
        return 1, 1
    return terms.term if years is None else years, terms.frequency
