"""Cash flows and profit tests."""

import math
from typing import Annotated, Unpack

import numpy as np

from xl_actuarial.arguments import words
from xl_actuarial.arguments.common import MONEY
from xl_actuarial.arguments.policy import (
    GivenPremium,
    GrossPolicy,
    Premium,
    Time,
    expenses_of,
    policy_of,
)
from xl_actuarial.arguments.profit import ProfitMeasure, ProfitPolicy, RiskRate, tested_of
from xl_actuarial.declaring.declaration import declare
from xl_actuarial.declaring.kinds.single_values import Share
from xl_actuarial.declaring.notes import Call, Notes, note
from xl_actuarial.declaring.recent import keeping_recent
from xl_actuarial.engine.numbers import Numbers
from xl_actuarial.engine.policies.bases import MODIFIED, Basis
from xl_actuarial.engine.policies.expenses import Expenses
from xl_actuarial.engine.policies.projecting.profit import ProfitTest, at_margin
from xl_actuarial.engine.policies.projecting.profit_measures import Measure, Measured
from xl_actuarial.engine.policies.projecting.projection import Projection
from xl_actuarial.engine.policies.reserves import OutgoAndIncome
from xl_actuarial.engine.valuation.results import Explained

FAMILY = "Cash flows and profit"
_POLICIES_A_RUN = 1024  # Each has some twenty columns, of up to a lifetime of years.
# Arguments that are often meant to vary by year, and the option that does that.
_BY_YEAR = {"lapse": "lapses", "rate": "curve", "growth": "cover", "step": "cover"}
_BY_YEAR |= {"premium": "premium_scale"}
_BY_YEAR |= dict.fromkeys(("beta", "initial_pct", "renewal_pct"), "commission")
_ASSUMPTIONS = {*_BY_YEAR, *Expenses._fields}


@declare(FAMILY, adds_up="count")
def cash_flows(
    time: Time,
    *,
    count: Annotated[Numbers, MONEY, "How many such policies there are."] = 1,
    period: Annotated[
        int, words.PERIODS, 'The length of each row: "yearly", "quarterly" or "monthly".'
    ] = 1,
    premium: Annotated[GivenPremium, "The yearly premium. Left out: the gross premium."] = None,
    **policy: Unpack[GrossPolicy],
) -> Explained:
    """Spills the expected cash flows of policies in force. A range of policies is added up.

    The columns are time, in force, premiums, claims, surrenders, survival benefits, expenses, net
    outgo and present value. The last adds up to the gross RESERVE.

    =INDEX(CASH_FLOWS("TMI4-M", 5%, 40, "term", 0, 10, 1000000, "count", {20;30}), 2, 4) gives 86500
    (50 policies × 1,000,000 × TMI IV's 0.00173 at age 40)
    """
    sides = OutgoAndIncome(
        policy_of(policy), Basis.GROSS, expenses_of(policy), policy["sum_insured"], premium
    )
    return Projection(sides, time, count, period)


@note(cash_flows)
def policies_counted_several_times(call: Call) -> Notes:
    sizes = {name: math.prod(shape) for name, shape in call.shapes.items()}
    total = math.prod(call.shape)
    if total <= sizes.get("count", 1):
        return
    if_meant = "If that is meant, give a count for each."
    # Assumptions differ by policy only if something else in their direction tells policies apart.
    portfolio = [shape for name, shape in call.shapes.items() if name not in _ASSUMPTIONS]
    policies = np.broadcast_shapes(*portfolio)
    repeating = [
        name
        for name, shape in call.shapes.items()
        if math.prod(np.broadcast_shapes(shape, policies)) > math.prod(policies)
    ]
    for name in repeating:
        cure = f"To vary it by year, give {_BY_YEAR[name]}" if name in _BY_YEAR else "Give one"
        text = (
            f"{name} has {sizes[name]:,} values, so every policy is counted once with each of "
            f"them, and all are added up. {cure} instead. {if_meant}"
        )
        yield True, text
    if not repeating and total > max(sizes.values()):
        first, *others = (name for name in sizes if sizes[name] > 1)
        across = next(name for name in others if call.shapes[name] != call.shapes[first])
        text = (
            f"{first} and {across} run in different directions, so every pair of them is a policy, "
            f"and all {total:,} are added up. For one policy a row, give both as columns. "
            + if_meant
        )
        yield True, text


@keeping_recent
def _tested(premium: Numbers, risk_rate: Numbers, **policy: Unpack[ProfitPolicy]) -> ProfitTest:
    return ProfitTest(*tested_of(policy, premium, risk_rate), premium, risk_rate)


@declare(FAMILY, spills=True)
def profit_test(premium: Premium, risk_rate: RiskRate, **policy: Unpack[ProfitPolicy]) -> Explained:
    """Spills the profit that a new policy is expected to make in each year.

    table holds the deaths that you expect, and rate is what the assets earn. A year's profit is the
    opening reserve + premium - expenses + interest - benefits - the closing reserve of those who
    stay. The signature is the profit times the chance of being in force. npv is the present value
    of the signature so far.

    =INDEX(PROFIT_TEST({60,0.05;61,0.1}, 7%, 60, "term", 80000, 20%, 2, 1000000, "basis", "none"),
    3, 10) gives 35600 (80,000 × 1.07 - 0.05 × 1,000,000)
    """
    return _tested(premium=premium, risk_rate=risk_rate, **policy)


@declare(FAMILY, run=_POLICIES_A_RUN)
def profit(
    premium: Premium,
    risk_rate: RiskRate,
    *,
    measure: ProfitMeasure = Measure.NPV,
    **policy: Unpack[ProfitPolicy],
) -> Explained:
    """One measure of a profit test: net present value, margin, internal rate of return or payback.

    The npv is the present value of the profits at risk_rate. The margin is the npv divided by the
    value of the premiums at that rate. The irr is the largest rate at which the npv is 0, but a
    policy that loses money is given none above risk_rate. Payback is the year from which the npv so
    far stays at or above 0.

    =PROFIT({60,0.05;61,0.1}, 7%, 60, "term", 80000, 20%, 2, 1000000, "initial_fixed", 3000,
    "initial_pct", 15%, "beta", 5%, "premium_fixed", 100, "lapse", 10%, "basis", "none") gives
    -143.95 (SOA ALTAM sample question 34)
    """
    return Measured(_tested(premium=premium, risk_rate=risk_rate, **policy), measure)


@declare(FAMILY, run=_POLICIES_A_RUN)
def profit_premium(
    margin: Annotated[Numbers, Share(-1, 1, above=True), "The profit margin wanted, such as 5%."],
    risk_rate: RiskRate,
    **policy: Unpack[ProfitPolicy],
) -> Explained:
    """The yearly premium that earns a profit margin.

    The premium at which PROFIT's "margin" is the one given.

    =PROFIT_PREMIUM({60,0.05;61,0.1}, 10%, 60, "term", 20%, 10%, 1, 880000) gives 50000
    (80% of the premium pays 0.05 × 880,000 / 1.1)
    """
    return Measured(
        at_margin(*tested_of(policy, margin, risk_rate), margin, risk_rate), Measure.PREMIUM
    )


@note(profit_test, profit, profit_premium)
def negative_reserve_held(call: Call) -> Notes:
    """A gross or Zillmer reserve is meant to start below 0."""
    given = call.given
    bases = (None, Basis.NET, Basis.RETROSPECTIVE, *MODIFIED)
    if given["reserves"] is None and given["basis"] in bases:
        outcome = call.outcome()
        test = outcome.test if isinstance(outcome, Measured) else outcome
        rounding = 1e-9 * (given["sum_insured"] + test.premium)
        is_negative = (test.columns["reserve"] < -rounding).any(axis=0)
        text = (
            "The reserve is below 0 in some years, and is held with no floor, which brings profit "
            'forward. To hold none below 0, give the basis "zeroised". To hold amounts of your '
            "own, with a floor or without, give them as reserves."
        )
        yield is_negative if call.shapes else is_negative[0], text
