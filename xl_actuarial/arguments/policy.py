"""The one description of a policy, which every policy function takes.

An option declared here reaches the engine's field of the same name, in `Terms` or `Expenses`.
"""

from operator import itemgetter
from typing import Annotated, TypedDict

from xl_actuarial.arguments import words
from xl_actuarial.arguments.common import (
    MONEY,
    SHARE,
    YEARS,
    Age,
    Cause,
    Deferral,
    Frequency,
    Growth,
    Guarantee,
    Method,
    ProductName,
    Rate,
    Step,
    Table,
    TermOrLife,
    Timing,
    Valued,
)
from xl_actuarial.arguments.lives_and_interest import interest_of, status_of, with_extra_mortality
from xl_actuarial.arguments.units import ExtraMortalityKind, require_plain_units
from xl_actuarial.declaring.annotations import Default, Place
from xl_actuarial.declaring.kinds.schedules import (
    DatedAmountsKind,
    LapsesKind,
    ScheduleKind,
    SurrenderKind,
)
from xl_actuarial.declaring.kinds.single_values import Flag, Share
from xl_actuarial.engine.errors import Code, require
from xl_actuarial.engine.numbers import Numbers, is_zero
from xl_actuarial.engine.policies.bases import Basis
from xl_actuarial.engine.policies.expenses import Expenses
from xl_actuarial.engine.policies.policy import Policy
from xl_actuarial.engine.policies.reserves import OutgoAndIncome
from xl_actuarial.engine.policies.terms import Terms
from xl_actuarial.engine.valuation.streams import Event, Schedule

_Share = Annotated[Numbers, SHARE, Default(0)]
_Cost = Annotated[Numbers, MONEY, Default(0)]
SumInsured = Annotated[Numbers, MONEY, "The benefit, or an annuity's yearly amount."]
Premium = Annotated[Numbers, MONEY, "The yearly total of the premiums."]
GivenPremium = Annotated[Premium, "A yearly premium to use in place of the computed one."]
PremiumTerm = Annotated[
    TermOrLife,
    "The number of years in which premiums are paid. Left out: until the cover ends, or "
    "until an annuity starts.",
]
PremiumFrequency = Annotated[
    Frequency,
    words.PREMIUM_FREQUENCIES,
    'How many premiums are paid in a year: a number, "monthly", "continuous" or "single". '
    "The premium is always their total for a year.",
]
Time = Annotated[
    Numbers,
    YEARS,
    "The years since issue. The value is taken just before any payment that is due then.",
]
ReserveBasis = Annotated[
    Basis,
    words.BASES,
    'The kind of reserve: "net", "gross", "zillmer", "fpt", "commissioners", "illinois", '
    '"canadian" or "new_jersey".',
]
Eligibility = Annotated[
    bool,
    Flag(),
    'A basis such as "illinois" has a formula for some policies, and uses another basis for '
    "the rest. FALSE uses its formula for every policy.",
]
_Refund = Annotated[_Share, Share(0, 3)]


class NetPolicy(Valued):
    """A function's own required arguments go after `product`, and its own options before these."""

    table: Annotated[Table, Place.LEADING]
    rate: Annotated[Rate, Place.LEADING]
    age: Annotated[Age, Place.LEADING]
    product: Annotated[ProductName, Place.LEADING]
    term: Annotated[TermOrLife, Place.TRAILING]
    sum_insured: Annotated[SumInsured, Place.TRAILING, Default(1)]
    premium_term: Annotated[PremiumTerm, Place.TRAILING]
    frequency: Annotated[PremiumFrequency, Place.TRAILING, Default(1)]
    deferral: Annotated[Deferral, Default(0)]
    premium_deferral: Annotated[Deferral, "Years before premiums start.", Default(0)]
    benefit_frequency: Annotated[
        Frequency,
        "With 1, a death is paid at the end of its year, and with 12 at the end of its month. "
        "For an annuity, it is the number of payments in a year.",
        Default(1),
    ]
    method: Annotated[Method, Default(words.UDD)]
    step: Annotated[
        Step, "Share of sum_insured added to the benefit each year. May be negative.", Default(0)
    ]
    growth: Annotated[Growth, "Yearly compound growth of the benefit, such as 3%.", Default(0)]
    cover: Annotated[
        Schedule | None,
        ScheduleKind(MONEY),
        "The death benefit in each policy year, as multiples of sum_insured.",
    ]
    payments: Annotated[
        list[tuple[float, float]] | None,
        DatedAmountsKind(MONEY),
        "Staged payments (tahapan), in two columns: the years since issue, and the multiple of "
        "sum_insured that is paid then if the policy is in force.",
    ]
    loan_rate: Annotated[
        Numbers,
        SHARE,
        "For credit life: the loan's nominal yearly rate. A death pays what is still owed. Give "
        "0 for a flat loan.",
    ]
    refund: Annotated[_Refund, "Share of the premiums paid so far that is returned on death."]
    maturity_refund: Annotated[_Refund, "Share of the premiums that is returned at the term's end."]
    lapse: Annotated[Numbers, SHARE, "Yearly share of the survivors who give the policy up."]
    lapses: Annotated[
        Schedule | None,
        LapsesKind(SHARE),
        "A rate of lapse for each policy year. The last entry goes on. It is added to lapse.",
    ]
    lapse_frequency: Annotated[
        int, words.LAPSE_FREQUENCIES, "How many times a year a policy can lapse.", Default(1)
    ]
    surrender: Annotated[
        Schedule | None,
        SurrenderKind(MONEY),
        "The surrender value that is paid on a lapse in each policy year, as multiples of "
        "sum_insured.",
    ]
    curve_time: Annotated[
        Time,
        "The years from issue to the date of the curve. For today's curve, give the same as time.",
        Default(0),
    ]
    cause: Cause
    guarantee: Annotated[Guarantee, Default(0)]
    timing: Annotated[
        Timing, 'An annuity is "due" (in advance) or "immediate" (in arrears).', Default(Event.DUE)
    ]
    extra_mortality: Annotated[
        Numbers,
        ExtraMortalityKind(),
        "Share added to the first life's rates of death: 75% makes them 175% of the table's.",
        Default(0),
    ]
    premium_scale: Annotated[
        Schedule | None,
        ScheduleKind(MONEY),
        "For premiums that change: a multiple of the basic premium for each policy year. The "
        "basic premium is the one that you give, or that the function finds.",
    ]


class GrossPolicy(NetPolicy):
    alpha: Annotated[_Share, "An expense at issue, as a share of the sum insured, such as 2%."]
    beta: Annotated[_Share, "An expense, as a share of every gross premium, such as 5%."]
    gamma: Annotated[
        _Share, "An expense in each year of premiums, as a share of the sum insured, such as 0.1%."
    ]
    gamma_prime: Annotated[
        _Share,
        "An expense in each year after the premiums have stopped, as a share of the sum insured.",
    ]
    initial_pct: Annotated[
        _Share,
        Share(0, 3),
        "An expense, as a share of the first year's premiums. It is added to beta.",
    ]
    renewal_pct: Annotated[
        _Share, "An expense, as a share of the premiums after the first year. It is added to beta."
    ]
    initial_fixed: Annotated[_Cost, "An expense at issue, in money."]
    renewal_fixed: Annotated[
        _Cost, "An expense in money, at the start of each policy year after the first."
    ]
    claim_fixed: Annotated[_Cost, "The expense of paying a death or maturity benefit, in money."]
    net_loading: Annotated[_Share, "An expense with every premium, as a share of the net premium."]
    premium_fixed: Annotated[
        _Cost,
        "An expense in money for each year of premiums, including the first. It is spent in "
        "parts, with the premiums.",
    ]
    commission: Annotated[
        Schedule | None,
        ScheduleKind(Share(0, 3)),
        "The commission in each policy year, as a share of the premium. The last entry goes on. "
        "It is added to beta.",
    ]
    inflation: Annotated[
        Growth,
        "The yearly growth of the expenses renewal_fixed, premium_fixed and claim_fixed, "
        "counted from issue.",
        Default(0),
    ]


class _Reserving(TypedDict):
    basis: Annotated[ReserveBasis, Default(Basis.NET)]
    premium: GivenPremium
    eligibility: Annotated[Eligibility, Default(True)]


class ReservedPolicy(_Reserving, GrossPolicy):
    """A policy, and how its reserve is held."""


_terms, _expenses = itemgetter(*Terms._fields), itemgetter(*Expenses._fields)


def policy_of(given: NetPolicy) -> Policy:
    method = given["method"]
    status = status_of(given["table"], given["age"], method.assumption, given, cause=given["cause"])
    status = with_extra_mortality(status, given["extra_mortality"])
    interest = interest_of(given["rate"], given["curve"])
    terms = Terms(*_terms(given))
    require_plain_units(terms, given.get("sum_insured", 1))
    return Policy(terms, status, interest, method.woolhouse)


def expenses_of(given: GrossPolicy) -> Expenses:
    expenses = Expenses(*_expenses(given))
    if not is_zero(expenses.inflation):
        fixed = expenses.renewal_fixed + expenses.premium_fixed + expenses.claim_fixed
        require(
            (expenses.inflation == 0) | (fixed > 0) | (expenses.gamma + expenses.gamma_prime == 0),
            "inflation raises only renewal_fixed, premium_fixed and claim_fixed, not gamma or "
            "gamma_prime. Give the expense in money, or leave inflation out.",
            Code.VALUE,
        )
    return expenses


def reserving_of(given: ReservedPolicy) -> OutgoAndIncome:
    basis, expenses, sum_insured = given["basis"], expenses_of(given), given["sum_insured"]
    return OutgoAndIncome(
        policy_of(given), basis, expenses, sum_insured, given["premium"], given["eligibility"]
    )
