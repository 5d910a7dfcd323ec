"""The equivalence principle: premiums are worth what benefits and expenses are."""

from xl_actuarial.engine.errors import require
from xl_actuarial.engine.interest.discounting import CONTINUOUS
from xl_actuarial.engine.numbers import Numbers, is_zero, plus, times
from xl_actuarial.engine.policies.expenses import Expenses, expense_legs
from xl_actuarial.engine.policies.policy import Outgo, Policy
from xl_actuarial.engine.valuation.ledger import Ledger, Leg
from xl_actuarial.engine.valuation.results import Balance
from xl_actuarial.engine.valuation.working import Line, lines_of


class PremiumEquation:
    """A policy's outgo and its premiums, valued at issue."""

    def __init__(self, policy: Policy, expenses: Expenses) -> None:
        self.policy, self.at_issue = policy, Ledger(policy.interest)
        if not _has_premium_at_issue(policy):
            message = "No one lives to pay a premium. Check age, premium_deferral or premium_scale."
            require(self.annuity > 0, message)
        self._has_commission = expenses.commission is not None
        self.expenses = expense_legs(policy, expenses)
        self.outgo = policy.benefits.together_with(self.expenses)

    @property
    def annuity(self) -> Numbers:
        return self.at_issue.total([self.policy.premiums])

    def premium(self, sum_insured: Numbers) -> Numbers:
        total, outgo = self.at_issue.total, self.outgo
        return plus(times(sum_insured, total(outgo.per_sum)), total(outgo.fixed)) / self._kept(
            outgo
        )

    def sum_insured(self, premium: Numbers) -> Numbers:
        total, outgo = self.at_issue.total, self.outgo
        left, cost = premium * self._kept(outgo) - total(outgo.fixed), total(outgo.per_sum)
        require(left >= 0, "premium ({premium}) does not cover the expenses.", premium=premium)
        require(cost > 0, "The benefit can never be paid, so no sum insured matches the premium.")
        return left / cost

    def _kept(self, outgo: Outgo) -> Numbers:
        """The value of premiums of 1, less what is a share of them."""
        if not outgo.per_premium:
            return self.annuity
        kept = self.annuity - self.at_issue.total(outgo.per_premium)
        shares = "beta, initial_pct and renewal_pct"
        if self.policy.benefits.per_premium:
            shares = "The refunds, with any expenses that are shares of it,"
        elif self._has_commission:
            shares = f"commission, {shares}"
        message = "{shares} take the whole premium, so none is enough."
        require(kept > 1e-12 * self.annuity, message, shares=shares)
        return kept


def _has_premium_at_issue(policy: Policy) -> bool:
    """Then the premiums have a value, and a reserve for a given premium need not find it."""
    stream = policy.premiums.stream
    is_plain = not (stream.approximation or stream.factor)
    return is_zero(stream.start) and stream.frequency != CONTINUOUS and is_plain


class SolvedEquation(Balance):
    """The premium for a sum insured, or the sum insured for a premium: whichever is None."""

    def __init__(
        self,
        policy: Policy,
        expenses: Expenses,
        sum_insured: Numbers | None,
        premium: Numbers | None,
    ) -> None:
        policy.require_rates_from_issue("To price the policy, leave curve_time out.")
        self.equation = equation = PremiumEquation(policy, expenses)
        self.finds_premium = premium is None
        self.premium = equation.premium(sum_insured) if premium is None else premium
        self.sum_insured = equation.sum_insured(premium) if sum_insured is None else sum_insured
        self.side_names = ("benefits and expenses", "premiums")
        if not self.finds_premium:
            self.side_names = ("premiums less their expenses", "benefits and their expenses")

    def value(self) -> Numbers:
        return self.premium if self.finds_premium else self.sum_insured

    def known(self) -> list[Line]:
        equation = self.equation
        if self.finds_premium:
            legs = equation.outgo.legs(self.sum_insured, self.premium)
        else:
            charges = [leg.scaled(-1) for leg in equation.outgo.legs(0, self.premium)]
            legs = [equation.policy.premiums.scaled(self.premium), *charges]
        return lines_of(equation.at_issue, legs)

    def solved(self) -> list[Line]:
        return lines_of(self.equation.at_issue, [leg.scaled(self.value()) for leg in self._unit()])

    @property
    def unit_value(self) -> Numbers:
        return self.equation.at_issue.total(self._unit())

    def _unit(self) -> list[Leg]:
        equation = self.equation
        return [equation.policy.premiums] if self.finds_premium else equation.outgo.per_sum
