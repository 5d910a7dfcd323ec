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
    TermOrLife, "Years of premiums; 1, paid yearly, is a single premium. Left out: all the cover."
]
PremiumFrequency = Annotated[
    Frequency,
    words.PREMIUM_FREQUENCIES,
    'Premiums a year: a number, "monthly", "continuous" or "single". A premium is their total.',
]
Time = Annotated[Numbers, YEARS, "Years since issue, just before any payment then due."]
ReserveBasis = Annotated[
    Basis,
    words.BASES,
    '"net", "gross", "zillmer", "fpt", "commissioners", "illinois", "canadian" or "new_jersey".',
]
Eligibility = Annotated[
    bool, Flag(), "FALSE applies a modified basis's formula to any policy, with no fallback."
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
        "A death is paid at the end of this part of a year; an annuity, this often.",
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
        "Two columns: times since issue, and the multiples of sum_insured paid then if in force.",
    ]
    loan_rate: Annotated[
        Numbers,
        SHARE,
        "A death pays the balance of a loan at this nominal yearly rate. 0 is a flat loan.",
    ]
    refund: Annotated[_Refund, "Share of the premiums paid so far that is returned on death."]
    maturity_refund: Annotated[_Refund, "Share of the premiums that is returned at the term's end."]
    lapse: Annotated[Numbers, SHARE, "Yearly share of the survivors who give the policy up."]
    lapses: Annotated[
        Schedule | None,
        LapsesKind(SHARE),
        "A rate of lapse for each policy year. It adds to lapse.",
    ]
    lapse_frequency: Annotated[
        int, words.LAPSE_FREQUENCIES, "Times a year that lapses fall.", Default(1)
    ]
    surrender: Annotated[
        Schedule | None,
        SurrenderKind(MONEY),
        "What a lapse in each policy year is paid, as multiples of sum_insured.",
    ]
    curve_time: Annotated[Time, "Years after issue at which curve is dated.", Default(0)]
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
        "The premium in each policy year, as multiples of the one that is given or found.",
    ]


class GrossPolicy(NetPolicy):
    alpha: Annotated[_Share, "Expense at issue, per unit of sum insured."]
    beta: Annotated[_Share, "Share of every gross premium."]
    gamma: Annotated[_Share, "Yearly expense per unit of sum insured, with the premiums."]
    gamma_prime: Annotated[_Share, "Yearly expense per unit of sum insured, after the premiums."]
    initial_pct: Annotated[_Share, Share(0, 3), "Share of the first policy year's premiums."]
    renewal_pct: Annotated[_Share, "Share of the premiums after the first policy year."]
    initial_fixed: Annotated[_Cost, "Money spent at issue."]
    renewal_fixed: Annotated[_Cost, "Money spent at the start of each later policy year in force."]
    claim_fixed: Annotated[_Cost, "Money spent with the death or maturity benefit."]
    net_loading: Annotated[_Share, "Share of the net premium, spent with every premium."]
    premium_fixed: Annotated[
        _Cost, "Money spent a year, in parts with the premiums, the first too."
    ]
    commission: Annotated[
        Schedule | None,
        ScheduleKind(Share(0, 3)),
        "A share of the premium for each policy year. It adds to beta.",
    ]
    inflation: Annotated[
        Growth,
        "Yearly growth, from issue, of renewal_fixed, premium_fixed and claim_fixed.",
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
