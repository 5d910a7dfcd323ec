"""The one description of a unit-linked policy, and of the insurer's account of it.

An option declared here reaches the engine's field of the same name, in `FundTerms` or
`InsurerTerms`.
"""

from operator import itemgetter
from typing import Annotated, TypedDict

import numpy as np

from xl_actuarial.arguments import words
from xl_actuarial.arguments.common import MONEY, SHARE, Age, Growth, Rate, Table
from xl_actuarial.arguments.policy import Premium
from xl_actuarial.arguments.profit import Reserves, RiskRate
from xl_actuarial.declaring.annotations import Default, Place
from xl_actuarial.declaring.kinds.schedules import (
    AllocationKind,
    LapsesKind,
    ScheduleKind,
    SurrenderChargeKind,
)
from xl_actuarial.declaring.kinds.single_values import Share, WholeYears
from xl_actuarial.engine.errors import Code, require
from xl_actuarial.engine.funds.fund import Fund, FundTerms
from xl_actuarial.engine.funds.insurer import InsurerTerms, InsurerYears
from xl_actuarial.engine.funds.step import DeathBenefit
from xl_actuarial.engine.numbers import Numbers, element_count
from xl_actuarial.engine.policies.projecting.profit import ProfitTest
from xl_actuarial.engine.policies.projecting.profit_reserves import (
    GivenReserves,
    HeldReserves,
    NoReserves,
    Zeroised,
)
from xl_actuarial.engine.valuation.streams import Schedule

_YEARS = WholeYears(150)
_HIGHEST_SHARE = 0.99  # So that 1 for 1% is refused.
_RETURN = Share(-1, _HIGHEST_SHARE, above=True)
_SHARE_OF_FUND = ScheduleKind(Share(0, _HIGHEST_SHARE), usual=0.2)
# A figure up to this may be a multiple or a percentage. It is taken for one if it is also under
# this share of the money that is paid in.
_LARGEST_MULTIPLE, _LEAST_SHARE = 500, 0.05
_NEXT_TO_NOTHING = 1e-4  # Of that money. A figure under 1 that is also under this is a share.

_NONE, _ALL = Default(Schedule(np.zeros(1))), Default(Schedule(np.ones(1)))

FundTerm = Annotated[Numbers, _YEARS, "Whole years from issue until maturity."]
FundCharge = Annotated[
    Schedule, _SHARE_OF_FUND, "The share of the fund that is charged in each policy year.", _NONE
]
Lapse = Annotated[Numbers, SHARE, "Yearly share of the survivors who give the policy up."]
Lapses = Annotated[
    Schedule | None,
    LapsesKind(SHARE),
    "A rate of lapse for each policy year. The last entry goes on. It is added to lapse.",
]


class UnitPolicy(TypedDict):
    fund_rate: Annotated[
        Numbers, _RETURN, "The fund's yearly return, before its charges.", Place.LEADING
    ]
    age: Annotated[Age, "Age at issue, whole or not.", Place.LEADING]
    term: Annotated[FundTerm, Place.LEADING]
    premium: Annotated[Premium, Place.LEADING]
    sum_insured: Annotated[Numbers, MONEY, "The sum insured, in money.", Place.LEADING]
    death_benefit: Annotated[
        DeathBenefit,
        words.DEATH_BENEFITS,
        '"added" pays sum_insured and the fund; "greater" pays the greater of the two.',
        Place.LEADING,
    ]
    premium_term: Annotated[
        Numbers, _YEARS, "Whole years of premiums. Left out: all the term.", Place.TRAILING
    ]
    frequency: Annotated[
        Numbers,
        words.FUND_FREQUENCIES,
        'How many premiums are paid in a year: a number, "monthly" or "single". premium is '
        "their total for a year.",
        Place.TRAILING,
        Default(1),
    ]
    allocation: Annotated[
        Schedule,
        AllocationKind(Share(0, 2)),
        "The share of the premium that goes into the fund, in each policy year.",
        _ALL,
    ]
    fee: Annotated[
        Schedule,
        ScheduleKind(MONEY, unit="money a year"),
        "Money taken from the fund in each policy year.",
        _NONE,
    ]
    fund_charge: FundCharge
    charge_timing: Annotated[
        str,
        words.CHARGE_TIMINGS,
        'fund_charge is taken at the "start" of each step, or at its "end", after growth.',
        Default("start"),
    ]
    charge_frequency: Annotated[
        int | None,
        words.LAPSE_FREQUENCIES,
        "How many times a year the charges are taken from the fund. Left out: as often as "
        "premiums are paid.",
    ]
    returns: Annotated[
        Schedule,
        ScheduleKind(_RETURN),
        "A return for each policy year. It adds to fund_rate.",
        _NONE,
    ]
    corridor: Annotated[
        Schedule,
        ScheduleKind(Share(1, 10)),
        "A death pays at least this multiple of the fund, such as 105%, in each policy year.",
        _ALL,
    ]
    cost_table: Annotated[Table, "The table of the cost of insurance. Left out: no such cost."]
    cost_rate: Annotated[
        Numbers, _RETURN, "The rate at which the cost of insurance is discounted.", Default(0)
    ]
    surrender_charge: Annotated[
        Schedule,
        SurrenderChargeKind(SHARE),
        "The share of the fund that the insurer keeps on a lapse, in each policy year.",
        _NONE,
    ]
    time: Annotated[Numbers, _YEARS, "For a policy in force: whole years since issue.", Default(0)]
    opening_fund: Annotated[
        Numbers,
        MONEY,
        "For a policy in force: its fund at time, before any premium that is due then.",
    ]


class _Expected(TypedDict):
    table: Annotated[Table, "The table of the deaths that the insurer expects.", Place.LEADING]
    rate: Annotated[Rate, "The yearly rate that the insurer's own money earns.", Place.LEADING]
    risk_rate: Annotated[RiskRate, Place.LEADING]


class UnitProfitPolicy(_Expected, UnitPolicy):
    maturity_guarantee: Annotated[
        Numbers, MONEY, "The least that maturity pays, in money. 0 is no guarantee.", Default(0)
    ]
    lapse: Annotated[Lapse, Default(0)]
    lapses: Lapses
    initial_fixed: Annotated[Numbers, MONEY, "An expense at issue, in money.", Default(0)]
    renewal_fixed: Annotated[
        Numbers,
        MONEY,
        "An expense in money, at the start of each policy year after the first.",
        Default(0),
    ]
    inflation: Annotated[
        Growth, "The yearly growth of the expense renewal_fixed, counted from issue.", Default(0)
    ]
    commission: Annotated[
        Schedule,
        ScheduleKind(Share(0, 3)),
        "The commission in each policy year, as a share of the premium. The last entry goes on.",
        _NONE,
    ]
    fund_expense: Annotated[
        FundCharge, "The insurer's expenses in each policy year, as a share of the fund."
    ]
    basis: Annotated[
        str | None, words.FUND_BASES, 'The insurer\'s reserves: "none" (if left out) or "zeroised".'
    ]
    reserves: Reserves


_fund_terms, _insurer_terms = itemgetter(*FundTerms._fields), itemgetter(*InsurerTerms._fields)


def fund_of(given: UnitPolicy, is_guaranteed: Numbers = False) -> Fund:
    terms = FundTerms(*_fund_terms(given))
    if terms.opening_fund is None:
        message = (
            "time is {time}, so the policy is in force. Give its fund then as opening_fund, even "
            "if it is 0."
        )
        require(terms.time == 0, message, Code.VALUE, time=terms.time)
        terms = terms._replace(opening_fund=0.0)
    paid_in, fee = _paid_in(terms), terms.fee.amounts.max()
    require_money("sum_insured", terms.sum_insured, paid_in, "premium")
    require(
        (fee == 0) | (fee >= 1) | (fee > _NEXT_TO_NOTHING * paid_in),
        "fee is money a year, but {fee} looks like a share. Give a share of the fund as "
        "fund_charge. For a share of the premium, give what is left of it as allocation.",
        Code.VALUE,
        fee=fee,
    )
    return Fund(terms, element_count(*given.values()), is_guaranteed)


def insurer_years_of(given: UnitProfitPolicy) -> InsurerYears:
    terms = InsurerTerms(*_insurer_terms(given))
    fund = fund_of(given, terms.maturity_guarantee > 0)
    require_money("maturity_guarantee", terms.maturity_guarantee, _paid_in(fund.terms), "premiums")
    return InsurerYears(fund, terms)


def unit_profit_test_of(given: UnitProfitPolicy) -> ProfitTest:
    basis, reserves = given["basis"], given["reserves"]
    require(reserves is None or basis is None, "Give reserves or basis, not both.", Code.VALUE)
    years = insurer_years_of(given)
    held: HeldReserves = Zeroised(years) if basis == "zeroised" else NoReserves()
    if reserves is not None:
        largest = abs(reserves.amounts).max()
        require(
            (largest == 0)
            | (largest > 1)
            | (largest > _NEXT_TO_NOTHING * _paid_in(years.fund.terms)),
            "reserves is in money, but its figures, of at most {largest}, look like shares. "
            "Multiply them by the amount that they are shares of.",
            Code.VALUE,
            largest=largest,
        )
        held = GivenReserves(years, reserves.amounts)
    return ProfitTest(years, held, given["premium"], given["risk_rate"])


def require_money(name: str, amount: Numbers, paid_in: Numbers, base: str) -> None:
    require(
        (amount == 0) | (amount > _LARGEST_MULTIPLE) | (amount >= _LEAST_SHARE * paid_in),
        "{name} is in money, but {amount} looks like a multiple of the {base}. Give the amount "
        "itself, or 0 for none.",
        Code.VALUE,
        name=name,
        amount=amount,
        base=base,
    )


def _paid_in(terms: FundTerms) -> Numbers:
    """The size of the policy, against which other sums of money are judged."""
    return np.where(terms.premium > 0, terms.premium, terms.opening_fund)
