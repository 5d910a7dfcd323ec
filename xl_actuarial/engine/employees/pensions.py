"""The pension that a member earns, and what it is worth when it starts."""

from typing import NamedTuple

import numpy as np

from xl_actuarial.engine.employees.careers import Career, Retirement
from xl_actuarial.engine.employees.salaries import ByAge, Salaries
from xl_actuarial.engine.errors import require
from xl_actuarial.engine.interest.discounting import Curve, Interest
from xl_actuarial.engine.numbers import (
    INSTANT,
    Floats,
    Numbers,
    element_count,
    int_if_whole,
    share_of,
)
from xl_actuarial.engine.survival.decrements.exits import Causes
from xl_actuarial.engine.survival.life import Life
from xl_actuarial.engine.survival.status import FIRST, Status
from xl_actuarial.engine.survival.table import MortalityTable
from xl_actuarial.engine.valuation.present_value import present_value
from xl_actuarial.engine.valuation.streams import Event, Stream

_MONTHLY_FOR_LIFE = Stream(Event.DUE, frequency=12)


class Member(NamedTuple):
    table: MortalityTable
    early: Causes  # The table's causes that are retirements.
    rate: Numbers
    age: Numbers
    service: Numbers
    salary: Numbers
    retirement_age: Numbers
    accrual: Numbers
    salary_growth: Numbers
    salary_scale: ByAge | None
    average_years: Numbers
    past_earnings: Numbers | None
    annuity: Numbers | ByAge | MortalityTable  # What a pension of 1 a year is worth, or lives by.
    reduction: Numbers
    curve: Curve | None


class Pensions:
    """Times are in years from now, and arrays have an element for each member."""

    def __init__(self, member: Member) -> None:
        zero = np.zeros(element_count(*member))
        self.member, self.interest = member, Interest(member.rate, member.curve)
        self.age, self.service = member.age + zero, member.service + zero
        self.years = np.maximum(member.retirement_age - self.age, 0)
        self.pay = Salaries(
            member.salary_growth, member.salary_scale, self.age, self.service, self.years
        )

    def career(self, from_entry: bool) -> Career:
        begins = -self.service * (from_entry & (self.years > 0))
        return Career(self.member.table, self.member.early, self.age, begins, self.years)

    def accrued(self, time: Floats, is_needed: Numbers = True) -> Numbers:
        """The yearly pension that service and pay have earned by then."""
        member, earned, joined = self.member, self.pay.earned, -self.service
        if member.past_earnings is None:
            served = time - joined
            years = np.minimum(member.average_years, served)
            final_pay = member.salary * share_of(earned(time - years, time, is_needed), years)
            return member.accrual * served * final_pay
        # Seen from entry, the past earnings came in as the salary would have paid them.
        is_past = is_needed & (time < 0)
        past = np.where(
            is_past, share_of(earned(joined, time, is_past), earned(joined, 0, is_past)), 1.0
        )
        future = earned(0, np.maximum(time, 0), is_needed)
        return member.accrual * (member.past_earnings * past + member.salary * future)

    def shares_of_pay(self) -> tuple[Numbers, Numbers]:
        """The past's and the coming year's, of all the pay from entry to the retirement age."""
        member, earned = self.member, self.pay.earned
        past = member.past_earnings
        if past is None:
            past = member.salary * earned(-self.service, 0)
        coming, future = (
            member.salary * earned(0, years) for years in (np.minimum(self.years, 1), self.years)
        )
        return share_of(past, past + future), share_of(coming, past + future)

    def kept(self, way: Retirement) -> Numbers:
        """The share of the pension that is left after any reduction."""
        return np.maximum(1 - self.member.reduction * (self.years - way.time), 0)

    def annuity(self, way: Retirement) -> Numbers:
        """What a pension of 1 a year is worth as it starts."""
        basis, is_paid = self.member.annuity, (way.probability > 0) & (self.kept(way) > 0)
        time = np.where(is_paid, way.time, self.years)
        age = int_if_whole(self.age + time)
        if isinstance(basis, MortalityTable):
            life = Life(basis, age)
            life.require_alive("the pension")
            return present_value(
                _MONTHLY_FOR_LIFE, Status((life,), FIRST), self.interest.later(time)
            )
        if not isinstance(basis, ByAge):
            return basis
        first, last = basis.ages[0], basis.ages[-1]
        require(
            ~is_paid | ((age > first - INSTANT) & (age < last + INSTANT)),
            "annuities has the ages {first} to {last}, but a pension may start at {age}. Add it.",
            first=first,
            last=last,
            age=age,
        )
        return basis.at(age)
