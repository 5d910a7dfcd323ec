"""Unit-linked and universal life policies."""

from typing import Annotated, Unpack

import numpy as np

from xl_actuarial.arguments.common import MONEY, SHARE, Age, Rate, Table
from xl_actuarial.arguments.funds import (
    FundCharge,
    FundTerm,
    Lapse,
    Lapses,
    UnitPolicy,
    UnitProfitPolicy,
    fund_of,
    insurer_years_of,
    require_money,
    unit_profit_test_of,
)
from xl_actuarial.arguments.profit import ProfitMeasure
from xl_actuarial.declaring.declaration import declare
from xl_actuarial.declaring.notes import Call, Notes, note
from xl_actuarial.engine.errors import require
from xl_actuarial.engine.funds.guarantees import GuaranteeCost
from xl_actuarial.engine.funds.lives import insured, lapsing
from xl_actuarial.engine.funds.statement import Statement
from xl_actuarial.engine.numbers import Numbers, element_count
from xl_actuarial.engine.policies.projecting.profit_measures import Measure, Measured
from xl_actuarial.engine.policies.terms import SINGLE
from xl_actuarial.engine.valuation.results import Explained

FAMILY = "Unit-linked"
_POLICIES_A_RUN = 1024
_HIGH_SHARE_OF_FUND = 0.05


@declare(FAMILY, spills=True)
def unit_fund(**policy: Unpack[UnitPolicy]) -> Explained:
    """Spills the fund of a unit-linked or universal life policy, year by year.

    Each step adds the allocated premium, takes the fee, the fund charge and the cost of insurance,
    and then grows. If the fund cannot pay for a step, the policy ends and the rows stop.

    =INDEX(UNIT_FUND(7%, 83, 1, 10000, 100000, "greater", "opening_fund", 81618.64, "allocation",
    90%, "fee", 100, "cost_table", "SULT", "cost_rate", 4%, "corridor", 105%), 2, 9) gives 96626.45
    (SOA ALTAM, Fall 2023, question 5)
    """
    return Statement(fund_of(policy))


@declare(FAMILY, spills=True)
def unit_profit_test(**policy: Unpack[UnitProfitPolicy]) -> Explained:
    """Spills the insurer's profit test of a unit-linked policy, year by year.

    The columns are those of PROFIT_TEST, with income for premium. Income is the unallocated
    premiums and all that is taken from the fund. A claim is the death benefit less the fund.

    =INDEX(UNIT_PROFIT_TEST({60,0.05;61,0.06}, 5%, 10%, 0, 60, 1, 1000, 0, "added", "allocation",
    90%, "fund_charge", 2%), 3, 10) gives 123.9 (100 unallocated and 2% of 900, with 5% interest)
    """
    return unit_profit_test_of(policy)


@declare(FAMILY, run=_POLICIES_A_RUN)
def unit_profit(
    *, measure: ProfitMeasure = Measure.NPV, **policy: Unpack[UnitProfitPolicy]
) -> Explained:
    """One measure of a unit-linked profit test: net present value, margin, irr or payback.

    The measures are those of PROFIT. The margin is the npv over the value of the whole premiums,
    allocated or not.

    =UNIT_PROFIT({60,0.05;61,0.06}, 5%, 25%, 0, 60, 1, 1000, 0, "added", "allocation", 90%) gives
    84 (100 unallocated, with 5% interest, discounted for a year at 25%)
    """
    return Measured(unit_profit_test_of(policy), measure)


@declare(FAMILY, run=_POLICIES_A_RUN)
def guarantee_cost(
    table: Table,
    rate: Annotated[Rate, "The risk-free rate, annual effective."],
    volatility: Annotated[Numbers, SHARE, "The fund's yearly volatility, such as 20%."],
    age: Age,
    term: FundTerm,
    fund: Annotated[Numbers, MONEY, "The fund now, in money."],
    death_guarantee: Annotated[Numbers, MONEY, "The least that a death pays, in money, or 0."],
    maturity_guarantee: Annotated[Numbers, MONEY, "The least that maturity pays, in money, or 0."],
    *,
    fund_charge: FundCharge,
    lapse: Lapse = 0,
    lapses: Lapses = None,
) -> Explained:
    """The Black-Scholes value of guarantees on death and at maturity, for a single-premium fund.

    It is a put for each year of death, paid at the year's end, and a put at maturity, each times
    its chance. The put at t is on the fund less t years' charges.

    =GUARANTEE_COST({60,0.05;61,0.06;62,0.07}, 4.081077%, 25%, 60, 3, 5000, 5000, 0, "fund_charge",
    2.5%) gives 98.6 (SOA ALTAM sample question 55)
    """
    require(term > 0, "term must be at least 1 year.")
    require_money("death_guarantee", death_guarantee, fund, "fund")
    require_money("maturity_guarantee", maturity_guarantee, fund, "fund")
    status = lapsing(insured(table, age, 0, term), lapse, lapses, term)
    guarantees = death_guarantee, maturity_guarantee
    size = element_count(rate, volatility, age, term, fund, *guarantees, lapse)
    return GuaranteeCost(status, rate, volatility, term, fund, fund_charge, *guarantees, size)


@note("cost_table")
def cover_for_nothing(call: Call) -> Notes:
    given = call.given
    if given["cost_table"] is None:
        text = (
            "There is no cost_table, so the fund pays nothing for the cover on death. To charge a "
            "cost of insurance, give its table as cost_table."
        )
        yield (given["sum_insured"] > 0) | (given["corridor"].amounts.max() > 1), text


@note("fund_charge")
def high_share_of_the_fund(call: Call) -> Notes:
    for name in ("fund_charge", "fund_expense"):
        if name in call.given:
            text = (
                f"{name} is over 5% of the fund a year, which is rare. If it is in per cent, write "
                "it with the sign, as in 0.1%."
            )
            yield call.given[name].amounts.max() > _HIGH_SHARE_OF_FUND, text


@note(unit_profit_test, unit_profit)
def commission_in_every_year(call: Call) -> Notes:
    given = call.given
    first, *later = given["commission"].amounts
    if first and not later and given["frequency"] != SINGLE:
        text = (
            "commission is one number, so it is charged in every year. For the first year only, "
            "give a schedule that ends in 0, such as {0.4;0}. If every year is meant, give the "
            "number twice."
        )
        yield given["term" if given["premium_term"] is None else "premium_term"] > 1, text


@note(unit_profit_test, unit_profit)
def policy_ends_early(call: Call) -> Notes:
    years = insurer_years_of(call.given)
    text = (
        "The fund runs out before the end of the term, so the policy and its profits end there. "
        "UNIT_FUND shows when. To keep the policy in force, give a higher premium or a longer "
        "premium_term."
    )
    yield years.ends_early if call.shapes else np.all(years.ends_early), text
