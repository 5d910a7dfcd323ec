"""A policy's expenses as legs."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from xl_actuarial.engine.errors import Code, require
from xl_actuarial.engine.numbers import Numbers, is_zero
from xl_actuarial.engine.policies.policy import Outgo, Policy
from xl_actuarial.engine.policies.terms import Product
from xl_actuarial.engine.valuation.factors import ByPolicyYear, Inflation
from xl_actuarial.engine.valuation.ledger import Ledger, Leg
from xl_actuarial.engine.valuation.streams import Event, Schedule, Stream


class Expenses(NamedTuple):
    alpha: Numbers = 0
    beta: Numbers = 0
    gamma: Numbers = 0
    gamma_prime: Numbers = 0
    initial_pct: Numbers = 0
    renewal_pct: Numbers = 0
    initial_fixed: Numbers = 0
    renewal_fixed: Numbers = 0
    claim_fixed: Numbers = 0
    net_loading: Numbers = 0
    premium_fixed: Numbers = 0
    commission: Schedule | None = None
    inflation: Numbers = 0

    def charged(self) -> dict[str, Numbers]:
        """The size of each that is not plainly 0. That of a schedule is its largest entry."""
        sizes = self._replace(commission=self.commission and self.commission.amounts.max())
        named = zip(self._fields, sizes, strict=True)
        return {name: size for name, size in named if size is not None and not is_zero(size)}

    def only(self, names: Iterable[str]) -> "Expenses":
        return Expenses(**{name: getattr(self, name) for name in names})


def expense_legs(policy: Policy, expenses: Expenses) -> Outgo:
    outgo, sizes = Outgo([], [], []), expenses.charged()
    if not sizes:
        return outgo
    if policy.product is Product.ANNUITY:
        message = "claim_fixed goes with a death or maturity benefit, and an annuity has none."
        require(expenses.claim_fixed == 0, message, Code.VALUE)
    premiums, start = policy.premiums, policy.premiums.stream.start
    at_issue = premiums._replace(stream=Stream(Event.DUE, 0, 1))
    renewals, upkeep = policy.yearly_in_force(0, opens=1), policy.yearly_in_force(start)
    # Only the shares of the premium follow its scale.
    scale = policy.terms.premium_scale
    level = premiums._replace(stream=premiums.stream._replace(factor=None)) if scale else premiums
    inflation, loading = sizes.pop("inflation", None), sizes.pop("net_loading", None)
    charges = {
        "alpha": (outgo.per_sum, [at_issue]),
        "beta": (outgo.per_premium, [premiums]),
        "gamma": (outgo.per_sum, [level]),
        "gamma_prime": (outgo.per_sum, [*upkeep, level.scaled(-1)]),
        "initial_pct": (outgo.per_premium, [policy.premiums_between(0, 1)]),
        "renewal_pct": (outgo.per_premium, [policy.premiums_between(1, None)]),
        "initial_fixed": (outgo.fixed, [at_issue]),
        "renewal_fixed": (outgo.fixed, [_inflated(leg, inflation) for leg in renewals]),
        "claim_fixed": (outgo.fixed, [_inflated(leg, inflation) for leg in policy.level]),
        "premium_fixed": (outgo.fixed, [_inflated(level, inflation)]),
    }
    if expenses.commission is not None and "commission" in sizes:
        shares = expenses.commission.amounts
        if scale:
            years = np.arange(max(len(shares), len(scale.amounts)))
            shares = expenses.commission.in_year(years) * scale.in_year(years)
        stream = premiums.stream._replace(factor=ByPolicyYear(shares))
        charges["commission"] = outgo.per_premium, [premiums._replace(stream=stream)]
        sizes["commission"] = 1
    for name, size in sizes.items():
        account, legs = charges[name]
        account.extend(leg.scaled(size, f"expense: {name}") for leg in legs)
    return outgo if loading is None else outgo.together_with(_net_loading(policy, loading))


def _net_loading(policy: Policy, share: Numbers) -> Outgo:
    """The net premium pays for every benefit, and a refund is of the premium that is charged."""
    require(
        (share == 0) | (policy.terms.curve_time == 0),
        "net_loading is a share of the net premium, which a curve dated after issue cannot "
        "give. Give that expense in money, as premium_fixed.",
        Code.VALUE,
    )
    total = Ledger(policy.interest).total
    loading = policy.premiums.scaled(share / total([policy.premiums]), "expense: net_loading")
    return Outgo(*([loading.scaled(total(legs))] if legs else [] for legs in policy.benefits))


def _inflated(leg: Leg, rate: Numbers | None) -> Leg:
    if rate is None:
        return leg
    stream, prices = leg.stream, Inflation(rate)
    if stream.event is Event.MATURITY:
        return leg.scaled(prices.at(stream.start + stream.term, stream.start + stream.term))
    return leg._replace(stream=stream._replace(factor=prices))
