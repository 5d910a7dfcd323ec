"""The ways to spread a pension's cost over a career.

With B(t) the pension earned by time t, s the service now, and w the value now of 1 a year for one
way to retire, at time t, the benefits are worth Σ w B(t). The liability and normal cost are

    projected unit credit     Σ w B(t) s/(s + t)     Σ w B(t) min(1, t)/(s + t)
    traditional unit credit   Σ w B(0)               Σ w (B(min(1, t)) - B(0))
    benefit prorate, percent  Σ w B(t) past pay/all  Σ w B(t) the year's pay/all

Under entry age the normal cost is level, and pays for all the benefits from entry on. Under
attained age it is level from now, and pays for what the projected unit credit liability leaves. The
liability of both is the benefits' value less that of the normal costs to come.
"""

from collections.abc import Iterator
from enum import Enum, auto
from functools import cached_property
from typing import NamedTuple

import numpy as np

from xl_actuarial.engine.employees.careers import Career, Retirement
from xl_actuarial.engine.employees.pensions import Member, Pensions
from xl_actuarial.engine.numbers import Floats, Numbers, is_array, share_of
from xl_actuarial.engine.survival.table import MortalityTable
from xl_actuarial.engine.valuation.results import Explained
from xl_actuarial.engine.valuation.working import HEADER, Row

_COLUMNS = ("age", "pension", "annuity", "liability", "normal cost")


class FundingMethod(Enum):
    PROJECTED_UNIT_CREDIT = auto()
    TRADITIONAL_UNIT_CREDIT = auto()
    ENTRY_AGE = auto()
    ENTRY_AGE_AMOUNT = auto()
    ATTAINED_AGE = auto()
    ATTAINED_AGE_AMOUNT = auto()
    BENEFIT_PRORATE_PERCENT = auto()


_FROM_ENTRY = (FundingMethod.ENTRY_AGE, FundingMethod.ENTRY_AGE_AMOUNT)
_FROM_NOW = (FundingMethod.ATTAINED_AGE, FundingMethod.ATTAINED_AGE_AMOUNT)
_SHARE_OF_PAY = (FundingMethod.ENTRY_AGE, FundingMethod.ATTAINED_AGE)


class _Benefit(NamedTuple):
    way: Retirement
    pension: Floats  # Before any reduction.
    annuity: Floats
    worth: Floats  # Now, of 1 of that pension.


class _Contribution(NamedTuple):
    time: Floats
    amount: Floats
    probability: Floats
    discount: Floats

    @property
    def value(self) -> Floats:
        return self.amount * self.probability * self.discount


class PensionFunding(Explained):
    """The accrued liability, the normal cost and the value of all future benefits."""

    def __init__(self, member: Member, method: FundingMethod) -> None:
        self.member, self.method, self.pensions = member, method, Pensions(member)
        self.is_level = method in (*_FROM_ENTRY, *_FROM_NOW)
        self.career = self.pensions.career(from_entry=False)

    def value(self) -> Floats:
        totals = np.zeros((3, len(self.pensions.age)))
        for benefit in self._benefits(self.career):
            totals += self._shared(benefit)
        for year, paid in enumerate(self._normal_costs()):
            totals[0] -= paid.value
            totals[1] += paid.amount * (year == 0)
        totals[0, self.pensions.service == 0] = 0  # Whatever rounding says.
        return totals.T if any(map(is_array, self.member)) else totals[:, 0]

    def worksheet(self) -> list[Row]:
        pensions, rows = self.pensions, []
        for benefit in self._benefits(self.career):
            way, pension = benefit.way, benefit.pension * pensions.kept(benefit.way)
            liability, cost, value = self._shared(benefit)
            payment = (
                pension * benefit.annuity,
                way.probability,
                pensions.interest.discount(way.time),
            )
            detail = pensions.age + way.time, pension, benefit.annuity, liability, cost
            if way.probability.any():
                rows.append(_row(way.label, way.time, *payment, value, *detail))
        rows.sort(key=lambda row: row[1])
        for year, paid in enumerate(self._normal_costs()):
            age, cost = pensions.age + paid.time, paid.amount * (year == 0)
            rows.append(_row("normal cost", *paid, "", age, "", "", -paid.value, cost))
        liability, cost, value = self.value()
        return [
            [*HEADER, *_COLUMNS],
            *rows,
            _row("result", *[""] * 4, value, *[""] * 3, liability, cost),
        ]

    def notes(self) -> list[str]:
        member, notes = self.member, []
        if member.age >= member.retirement_age:
            notes.append("retirement_age has been reached, so the pension starts now")
        elif self.is_level:
            notes += self._notes_on_level_cost()
        elif self.method is FundingMethod.BENEFIT_PRORATE_PERCENT:
            past, coming = (np.ravel(share)[0] for share in self._shares_of_pay)
            notes.append(f"{past:.6%} of the career's pay is past, and {coming:.6%} is this year's")
        if isinstance(member.annuity, MortalityTable):
            notes.append(
                f"the pension is paid monthly in advance, for life on {member.annuity.name}"
            )
        if not (member.salary_growth or member.salary_scale):
            notes.append("pay does not rise, as there is no salary_growth or salary_scale")
        causes = member.table.exits.causes if member.table.exits else ("death",)
        if unpaid := [cause for cause in causes if cause not in member.early]:
            notes.append(f"nothing is paid on an exit from service by: {', '.join(unpaid)}")
        return notes

    def _notes_on_level_cost(self) -> Iterator[str]:
        member, level = self.member, self._level.item()
        if self.method in _SHARE_OF_PAY and member.salary:
            said = f"{level / member.salary:.6%} of pay"
        else:
            said = f"{level:.8g} a year"
        if self.method in _FROM_NOW:
            yield f"the liability is that of projected unit credit, and the rest costs {said}"
            return
        yield f"from entry at age {member.age - member.service:g}, the cost is {said}"
        if self.method is FundingMethod.ENTRY_AGE_AMOUNT:
            yield "this is the individual level premium only for a member funded from entry"
        if member.curve and member.service:
            yield "curve starts now, so its first rate is used for the years since entry"

    def _benefits(self, career: Career) -> Iterator[_Benefit]:
        pensions = self.pensions
        for way in career.retirements():
            annuity, kept = pensions.annuity(way), pensions.kept(way)
            worth = kept * annuity * way.probability * pensions.interest.discount(way.time)
            yield _Benefit(way, pensions.accrued(way.time, worth > 0), annuity, worth)

    def _shared(self, benefit: _Benefit) -> Floats:
        """What one way to retire adds to each result."""
        pensions, time, is_paid = self.pensions, benefit.way.time, benefit.worth > 0
        whole, coming = benefit.pension, np.minimum(time, 1)
        if self.is_level:
            earned, earning = whole, 0 * whole
        elif self.method is FundingMethod.PROJECTED_UNIT_CREDIT:
            a_year = share_of(whole, pensions.service + time)
            earned, earning = a_year * pensions.service, a_year * coming
        elif self.method is FundingMethod.BENEFIT_PRORATE_PERCENT:
            earned, earning = (whole * share for share in self._shares_of_pay)
        else:
            earned = pensions.accrued(0 * time, is_paid)
            earning = pensions.accrued(coming, is_paid) - earned
        return np.where(is_paid, benefit.worth * np.array([earned, earning, whole]), 0.0)

    def _contributions(self, career: Career) -> Iterator[_Contribution]:
        """Of 1 a year, or of 1 in the coming year and then in step with pay. Each is in advance."""
        pensions = self.pensions
        for opens, closes in career.years():
            amount, staying = closes - opens, career.in_service(opens)
            if self.method in _SHARE_OF_PAY:
                amount = pensions.pay.earned(opens, closes, staying > 0)
            yield _Contribution(opens, amount, staying, pensions.interest.discount(opens))

    @cached_property
    def _shares_of_pay(self) -> tuple[Numbers, Numbers]:
        return self.pensions.shares_of_pay()

    @cached_property
    def _level(self) -> Numbers:
        career, unfunded = self.pensions.career(from_entry=self.method in _FROM_ENTRY), 0
        for benefit in self._benefits(career):
            value, time = self._shared(benefit)[2], benefit.way.time
            if self.method in _FROM_NOW:  # The part that service to come will earn.
                value = value * share_of(time, self.pensions.service + time)
            unfunded = unfunded + value
        return share_of(unfunded, sum(paid.value for paid in self._contributions(career)))

    def _normal_costs(self) -> Iterator[_Contribution]:
        for paid in self._contributions(self.career) if self.is_level else ():
            yield paid._replace(amount=paid.amount * self._level)


def _row(label: str, *cells: Numbers) -> Row:
    return [label, *(x if isinstance(x, str) else float(np.ravel(x)[0]) + 0.0 for x in cells)]
