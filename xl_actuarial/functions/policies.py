"""Premiums and reserves."""

from typing import Annotated, Unpack

from xl_actuarial.arguments.common import MONEY, SHARE
from xl_actuarial.arguments.notes import has_lapses, lapses_after
from xl_actuarial.arguments.policy import (
    GrossPolicy,
    NetPolicy,
    Premium,
    ReservedPolicy,
    Time,
    expenses_of,
    policy_of,
    reserving_of,
)
from xl_actuarial.declaring.declaration import declare
from xl_actuarial.declaring.kinds.single_values import Count
from xl_actuarial.declaring.notes import Call, Notes, note
from xl_actuarial.engine.errors import require
from xl_actuarial.engine.interest.discounting import NO_INTEREST
from xl_actuarial.engine.numbers import INSTANT, Numbers, anywhere
from xl_actuarial.engine.policies.alterations import ExtendedTerm, PaidUp
from xl_actuarial.engine.policies.expenses import Expenses
from xl_actuarial.engine.policies.premiums import SolvedEquation
from xl_actuarial.engine.policies.reserves import OutgoAndIncome, Reserve
from xl_actuarial.engine.policies.roll_forward import ReserveSchedule
from xl_actuarial.engine.valuation.ledger import Ledger, Leg
from xl_actuarial.engine.valuation.results import Explained
from xl_actuarial.engine.valuation.streams import Event, Stream

FAMILY = "Premiums and reserves"
# With so many, the normal curve's 99.5% point is under a tenth too near the mean.
_ENOUGH_DEATHS = 20


@declare(FAMILY, scales_with="sum_insured")
def net_premium(**policy: Unpack[NetPolicy]) -> Explained:
    """The yearly net premium, which pays for the benefits but for no expenses.

    The premiums have the same present value as the benefits, so P = S × A / ä. A is the value of a
    benefit of 1, and ä is the value of 1 a year while premiums are paid.

    =NET_PREMIUM("CSO1941", 2.5%, 35, "endowment", 25, 5000000, 20) gives 191051.998
    (Mandur 2011, Example 4.12)
    """
    return SolvedEquation(policy_of(policy), Expenses(), policy["sum_insured"], None)


@declare(FAMILY, scales_with="sum_insured")
def gross_premium(**policy: Unpack[GrossPolicy]) -> Explained:
    """Yearly gross premium, which pays for the benefits and the expenses.

    The premiums G have the same present value as all that the insurer pays. So G × ä = S × A + the
    present value of the expenses.

    =GROSS_PREMIUM("CSO1941", 2.5%, 20, "whole_life", "sum_insured", 10000000, "alpha", 2%,
    "beta", 2%, "gamma", 0.1%, "net_loading", 2.5%) gives 148373.93 (Mandur 2011, Example 4.17)
    """
    return SolvedEquation(policy_of(policy), expenses_of(policy), policy["sum_insured"], None)


@declare(FAMILY, solves_for="sum_insured")
def sum_insured(premium: Premium, **policy: Unpack[GrossPolicy]) -> Explained:
    """The sum insured, or yearly annuity, that a premium buys.

    It is the sum insured for which GROSS_PREMIUM would give this premium.

    =SUM_INSURED("CSO1941", 2.5%, 25, "annuity", 150000, "deferral", 40, "premium_term", 36)
    gives 1443660.74 (Mandur 2011, Example 3.8)
    """
    return SolvedEquation(policy_of(policy), expenses_of(policy), None, premium)


@declare(FAMILY, scales_with="sum_insured")
def reserve(time: Time, **policy: Unpack[ReservedPolicy]) -> Explained:
    """Prospective reserve of a policy in force: net, gross, Zillmer or modified.

    The reserve is the present value of the future benefits and expenses, less that of the future
    premiums. Give the age at issue and the whole term. time is the years since issue.

    =RESERVE("SSSM", 4%, 50, "whole_life", 10, "sum_insured", 100000, "basis", "fpt") gives
    13313.34 (Dickson, Hardy and Waters, SOA supplementary note 2012)
    """
    return Reserve(reserving_of(policy), time)


@declare(FAMILY, spills=True)
def reserve_schedule(**policy: Unpack[ReservedPolicy]) -> Explained:
    """Spills the reserve year by year, with what moves it.

    In each row, last year's reserve + premium - expenses + interest - cost of cover = the reserve
    at the year's end. The age is at the year's start. If the policy has staged payments or lapses,
    more columns show what they cost.

    =INDEX(RESERVE_SCHEDULE("SSSM", 4%, 50, "whole_life", "sum_insured", 100000, "basis", "fpt"),
    11, 7) gives 13313.34 (Dickson, Hardy and Waters, SOA supplementary note 2012)
    """
    return ReserveSchedule(reserving_of(policy))


@declare(FAMILY)
def loss_variance(time: Time, **policy: Unpack[ReservedPolicy]) -> Explained:
    """The variance of the insurer's future loss on a policy. The mean of that loss is RESERVE.

    The loss is the present value of what is paid out, less that of the premiums. For whole life
    with yearly premiums, its variance is (S + P/d)² × (²A - A²). A is the value of a benefit of 1
    at the age now, and ²A is its second moment.

    =LOSS_VARIANCE({0,0.5;1,1}, 0, 0, "whole_life", 0, "sum_insured", 12) gives 16
    (P is 8, so the loss is 4 or -4, equally likely)
    """
    from xl_actuarial.engine.valuation.risk.measures import Variance

    loss = Reserve(reserving_of(policy), time)
    return Variance(loss.ledger, loss.legs, "loss")


@declare(FAMILY)
def loss_percentile(
    time: Time,
    probability: Annotated[
        Numbers, SHARE, "The chance that the loss is at most the result, such as 95%."
    ],
    *,
    policies: Annotated[
        int,
        Count(1, 10**12),
        "The number of such policies whose losses are added up. Their lives are independent.",
    ] = 1,
    **policy: Unpack[ReservedPolicy],
) -> Explained:
    """The amount that the insurer's future loss stays within, with a given probability.

    For one policy, it is exact. For the total of n policies, it is n × the reserve + z × √(n × the
    variance), where z is from the normal distribution. With a premium of 0, the loss is the present
    value of the benefits.

    =LOSS_PERCENTILE("de_moivre(100)", 5%, 40, "whole_life", 0, 90%, "sum_insured", 1000,
    "premium", 0, "benefit_frequency", "continuous") gives 746.2154
    (a tenth die within 6 years, and 1000/1.05^6 is 746.2154)
    """
    from xl_actuarial.engine.valuation.risk.measures import Percentile, PercentileOfTotal

    require(probability > 0, "probability must be above 0.")
    loss = Reserve(reserving_of(policy), time)
    if policies == 1:
        return Percentile(loss.ledger, loss.legs, probability)
    return PercentileOfTotal(loss.ledger, loss.legs, probability, policies)


@note(loss_percentile)
def too_few_deaths_for_the_normal_curve(call: Call) -> Notes:
    if (count := call.given["policies"]) > 1:
        policy = policy_of(call.given)
        death = Leg("death", Stream(Event.DEATH, 0, policy.end), policy.in_force)
        deaths = count * Ledger(NO_INTEREST, call.given["time"]).total([death])
        text = (
            f"The total is taken as normal, but fewer than {_ENOUGH_DEATHS} deaths are expected, "
            "so the percentile can be far out. For short cover, count the claims with "
            "BINOM.INV(policies, the chance of a claim, probability) instead."
        )
        yield (deaths > 0) & (deaths < _ENOUGH_DEATHS - INSTANT), text


_CashValue = Annotated[
    Numbers, MONEY, "The money that buys the new cover. Left out: the policy's reserve."
]


def _surrendered(policy: ReservedPolicy, cash_value: Numbers) -> OutgoAndIncome:
    """Today's curve cannot give the premium, and a cash value needs it only for refunds."""
    refunds = anywhere(policy["refund"] + policy["maturity_refund"] != 0)
    is_idle = cash_value is not None and policy["premium"] is None and not refunds
    if is_idle and anywhere(policy["curve_time"] != 0):
        policy["premium"] = 0
    return reserving_of(policy)


@declare(FAMILY)
def paid_up(
    time: Time, *, cash_value: _CashValue = None, **policy: Unpack[ReservedPolicy]
) -> Explained:
    """The smaller sum insured that a policy's cash value buys, if its premiums stop.

    It is the cash value, divided by the present value of the benefits for a sum insured of 1. Both
    are taken at time.

    =PAID_UP("SULT", 5%, 40, "whole_life", 10, "cash_value", 1000) gives 5282.4
    (1000/A at 50, where A is 0.189308 by Makeham's law of the SOA Standard Ultimate Life Table)
    """
    return PaidUp(_surrendered(policy, cash_value), expenses_of(policy), time, cash_value)


@note(paid_up)
def paid_up_policy_goes_on_lapsing(call: Call) -> Notes:
    if has_lapses(call):
        text = (
            "The paid-up policy is taken to go on lapsing, which makes its benefits cheaper and "
            "its sum larger. If that is not meant, leave out lapse, lapses and surrender, and give "
            "the money to spend as cash_value."
        )
        yield lapses_after(policy_of(call.given), call.given["time"]), text


@declare(FAMILY, width=2)
def extended_term(
    time: Time, *, cash_value: _CashValue = None, **policy: Unpack[ReservedPolicy]
) -> Explained:
    """Spills the years of term cover that a cash value buys, and any pure endowment on top.

    The cover is for the full sum insured. The cost of a part of a year is read from a straight line
    between whole years. Money that is left after the whole term is paid for buys the pure
    endowment.

    =INDEX(EXTENDED_TERM({0,0.1;1,0.5;2,1}, 0, 0, "whole_life", 0, "sum_insured", 100, "cash_value",
    19), 1, 1) gives 1.200000 (the first year costs 10, and 9 is a fifth of the second's 45)
    """
    return ExtendedTerm(_surrendered(policy, cash_value), expenses_of(policy), time, cash_value)
