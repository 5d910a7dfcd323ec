"""Notes on the arguments that many functions share. A function's own are beside it."""

import numpy as np

from xl_actuarial.arguments.policy import policy_of
from xl_actuarial.declaring.kinds.curves import FromYields
from xl_actuarial.declaring.notes import Call, Notes, note
from xl_actuarial.engine.numbers import INSTANT, Numbers
from xl_actuarial.engine.policies.bases import Basis
from xl_actuarial.engine.policies.policy import Policy
from xl_actuarial.engine.policies.terms import Product
from xl_actuarial.engine.survival.decrements.making import DEATH
from xl_actuarial.reading.headings.causes import cause_key
from xl_actuarial.reading.text import listing, quoted

_LIFETIME = 200
# A margin is at most half of the curve's mean rate, within these bounds.
_MARGINS = 0.01, 0.02
_HIGHEST_SPOT = 0.5
_LONGEST_GUARANTEE = 50  # Years. A longer one is seldom meant.

RATE_ON_CURVE = (
    "rate is added to every rate of curve, and is large for a margin, so interest may count twice. "
    "To use the curve alone, give a rate of 0. If the margin is meant, add it to the curve's rates "
    "instead."
)


@note("rate", "curve")
def rate_on_top_of_a_curve(call: Call) -> Notes:
    if (curve := call.given["curve"]) is not None:
        widest = np.clip(curve.spots[1:].mean() / 2, *_MARGINS)
        yield call.given["rate"] > widest + INSTANT, RATE_ON_CURVE


@note("curve")
def curve_of_other_figures(call: Call) -> Notes:
    if (curve := call.given["curve"]) is not None:
        text = (
            "curve has spot rates above 50%. If its figures are in per cent, head them "
            '"spot rate (%)". If they are discount factors, head them "discount factor".'
        )
        yield curve.spots.max() > _HIGHEST_SPOT, text
        text = (
            "curve is headed as yields, and they are taken for annual spot rates. If they are par "
            'yields, give them to SPOT_CURVE with the kind "par". If not, head them "spot rate".'
        )
        yield isinstance(curve, FromYields), text


@note("rate", "cause")
def benefit_on_every_exit(call: Call) -> Notes:
    given = call.given
    tables = (given[name] for name in ("table", "table2", "table3", "table4"))
    exits = [table.exits for table in tables if table is not None and table.exits]
    if given["cause"] is not None or not exits:
        return
    causes = max((each.causes for each in exits), key=len)
    pays_exits = given.get("benefits", ()) is not None
    if given.get("product") in (Product.PURE_ENDOWMENT, Product.ANNUITY):
        pays_exits = given.get("refund", 0) != 0
    likely = DEATH if DEATH in map(cause_key, causes) else causes[0]
    text = (
        f"The death benefit is paid on every exit from the table: {listing(causes, 4)}. To pay on "
        f'one of them, give cause, such as {quoted(likely)}. To pay on all, give the cause "any".'
    )
    yield pays_exits & (len(causes) > 1), text


@note("loan_rate", "benefit_frequency")
def loan_repaid_yearly(call: Call) -> Notes:
    if call.given["loan_rate"] is not None:
        text = (
            "The loan is taken as repaid once a year, so a death is paid what was owed at the "
            "start of its year. For monthly instalments, give a benefit_frequency of 12. If they "
            "are yearly, give 1."
        )
        yield call.leaves_out("benefit_frequency"), text


@note("commission", "product")
def commission_every_year(call: Call) -> Notes:
    commission = call.given["commission"]
    if commission is not None and len(commission.amounts) == 1 and commission.amounts[0]:
        years = policy_of(call.given).premiums.stream.term
        text = (
            "commission is one number, so it is charged in every year. For the first year only, "
            "give a schedule that ends in 0, such as {0.4;0}. If every year is meant, give the "
            "number twice, or as beta."
        )
        yield years is None or years > 1 + INSTANT, text


@note("guarantee")
def guarantee_in_months(call: Call) -> Notes:
    text = f"guarantee is over {_LONGEST_GUARANTEE} years. If it is in months, divide it by 12."
    yield call.given["guarantee"] > _LONGEST_GUARANTEE, text


@note("extra_mortality")
def extra_mortality_in_per_cent(call: Call) -> Notes:
    text = (
        "extra_mortality is 500% or more, since 5 means 500%. For a twentieth more deaths, write "
        "5%. If so much is meant, give a table from ADJUST_TABLE instead."
    )
    yield call.given["extra_mortality"] >= 5, text


@note("premium_scale")
def premium_scale_of_rises(call: Call) -> Notes:
    if scale := call.given["premium_scale"]:
        text = (
            "premium_scale is taken as multiples of the premium, not as its rises. For rises of "
            "5% a year, give 1, 1.05, 1.1025 and so on. If multiples are meant, start them at 1."
        )
        amounts = scale.amounts
        yield amounts.max() < 0.5 or (len(amounts) == 1 and amounts[0] != 1), text


@note("lapse", "surrender")
def lapses_paid_nothing(call: Call) -> Notes:
    given = call.given
    # With a cash value, the policy's own premium and reserve have no part in the result.
    if has_lapses(call) and given["surrender"] is None and given.get("cash_value") is None:
        policy = policy_of(given)
        text = (
            "A policy that lapses is paid nothing, so the reserve that it has built up is kept as "
            "a gain. Give surrender, the share of sum_insured that a lapse is paid in each year. "
            "If nothing is paid, give a surrender of 0."
        )
        forfeits = lapses_after(policy, 0) & _builds_a_reserve(policy)
        if call.function.name == "PAID_UP":  # Its own note advises leaving these lapses out.
            forfeits = np.where(lapses_after(policy, given["time"]), False, forfeits)
        yield forfeits, text


@note("cash_value", "surrender")
def reserve_spent_for_surrender_value(call: Call) -> Notes:
    surrender = call.given["surrender"]
    if surrender is not None and call.given["cash_value"] is None:
        text = (
            "The money that is spent is the reserve, not the value in surrender. To spend the "
            "surrender value, or any other amount, give it in money as cash_value."
        )
        yield surrender.amounts.any(), text


@note("refund", "basis", "premium")
def refund_of_the_net_premium(call: Call) -> Notes:
    given = call.given
    if given["premium"] is None and given["basis"] is not Basis.GROSS:
        text = (
            "The reserve holds a refund of its own premium, which is too little if a higher one is "
            'charged. Give the basis "gross", with the expenses or the premium that is charged. '
            "For a net reserve with a refund of that premium, read it from PROFIT_TEST."
        )
        yield given["refund"] + given["maturity_refund"] > 0, text


def has_lapses(call: Call) -> bool:
    return call.given["lapse"] is not None or call.given["lapses"] is not None


def lapses_after(policy: Policy, time: Numbers) -> Numbers:
    lapses = policy.status.lapses
    return lapses is not None and lapses.staying(time, time + _LIFETIME) < 1


def _builds_a_reserve(policy: Policy) -> Numbers:
    """Term cover that is paid for as it goes builds little, and seldom has a surrender value."""
    terms, premiums = policy.terms, policy.premiums.stream
    if terms.product is not Product.TERM or terms.payments:
        return True
    end = terms.deferral + terms.term
    is_paid_ahead = (premiums.start + premiums.term < end - INSTANT) | (
        premiums.start < terms.deferral
    )
    is_nearly_for_life = policy.status.alive(end) < 0.5
    return is_paid_ahead | is_nearly_for_life | (terms.maturity_refund > 0)
