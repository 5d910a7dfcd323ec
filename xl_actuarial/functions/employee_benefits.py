"""Lump sums on leaving employment, and awards for long service, under IAS 19 and PSAK 219."""

from collections.abc import Iterable
from typing import Annotated, Any, TypedDict, Unpack

import numpy as np

from xl_actuarial.arguments.common import MONEY, SHARE, Rate, SpotCurve, Table
from xl_actuarial.arguments.lives_and_interest import interest_of
from xl_actuarial.arguments.pensions import require_employee
from xl_actuarial.declaring.annotations import Default, Place
from xl_actuarial.declaring.declaration import Function, declare
from xl_actuarial.declaring.kinds.banded import RatesByAgeKind
from xl_actuarial.declaring.kinds.plans import MONTHS, AwardsKind, PlanKind
from xl_actuarial.declaring.kinds.ranges import RATE
from xl_actuarial.declaring.kinds.single_values import Flag, Number, Share, Word, Years
from xl_actuarial.declaring.notes import Call, Notes, note
from xl_actuarial.declaring.spills import Spill, spill_columns
from xl_actuarial.engine.employees.awards import LongService
from xl_actuarial.engine.employees.lump_sums import Staff
from xl_actuarial.engine.employees.obligations import PERIODS, AwardsPaid, Maturity, Obligation
from xl_actuarial.engine.employees.plans import Awards, Bands, Plan
from xl_actuarial.engine.errors import require
from xl_actuarial.engine.numbers import INSTANT, Floats, Numbers
from xl_actuarial.engine.survival.life import Life
from xl_actuarial.library.benefit_plans import severance_tax

FAMILY = "Employee benefits"
_YEARS = Years(120)
_EXIT_TIMES = Word({0.5: "middle, mid year, tengah, tengah tahun", 0.0: "start, awal, awal tahun"})
_OFFSET_EXITS = Word({"retirement": "retirement, pensiun", "all": "all, semua"})
_EARNED = Word(
    {"from_joining": "from_joining, sejak masuk", "since_last": "since_last, sejak terakhir"}
)

_Plan = Annotated[
    Plan,
    PlanKind(),
    'The plan: "UU13-2003", "PP35-2021" or "UU27-2026". For your own, give a range with the '
    "same headings as BENEFIT_PLAN has.",
]

_Rate = Annotated[Rate, "The yearly discount rate, such as 7%.", Place.LEADING]
_Age = Annotated[Numbers, _YEARS, "Age now, whole or exact.", Place.LEADING]
_Service = Annotated[Numbers, _YEARS, "Years of service so far, whole or exact.", Place.LEADING]
_Wage = Annotated[
    Numbers, MONEY, "Today's monthly wage: basic pay and fixed allowances.", Place.LEADING
]
_SalaryGrowth = Annotated[Numbers, RATE, "Yearly growth of the wage, such as 8%.", Default(0)]
_AmountGrowth = Annotated[
    Numbers,
    RATE,
    "The yearly growth, from now, of benefits that are given in money and not in months of wage.",
    Default(0),
]
_Disability = Annotated[
    Numbers, Share(0, 2), "The rate of disability as a share of mortality: 10%.", Default(0)
]
_Resignation = Annotated[Numbers, SHARE, "A yearly rate of resignation at every age.", Default(0)]
_Resignations = Annotated[
    Bands | None,
    RatesByAgeKind(),
    "Two columns: ages, and the yearly rate of resignation from each age on. It is added to "
    "resignation.",
]
_CostYears = Annotated[
    Numbers,
    _YEARS,
    "The length in years of the period that the service cost is for. That period ends now.",
    Default(1),
]


class Employee(TypedDict):
    table: Annotated[Table, Place.LEADING]
    rate: _Rate
    age: _Age
    service: _Service
    wage: _Wage
    retirement_age: Annotated[
        Numbers,
        _YEARS,
        "The normal retirement age. Anyone who is older is owed the retirement benefit now.",
        Place.LEADING,
    ]
    plan: Annotated[_Plan, Place.LEADING]
    salary_growth: _SalaryGrowth
    disability: _Disability
    resignation: _Resignation
    resignations: _Resignations
    separation_pay: Annotated[
        Numbers, MONTHS, "Uang pisah: months of wage paid on resignation, in place of the plan's."
    ]
    window: Annotated[
        Numbers,
        Number(0, 1000, above=True),
        "Retirement is earned over at most this many last years. Left out: the service at which "
        "its benefit stops rising.",
    ]
    exits: Annotated[
        float,
        _EXIT_TIMES,
        'When in each year the exits before retirement happen: "middle" or "start".',
        Default(0.5),
    ]
    offset: Annotated[
        Numbers,
        MONEY,
        "Today's balance of a pension fund (DPLK) that the employer has paid for. It is taken "
        "off the retirement benefit.",
        Default(0),
    ]
    tax: Annotated[
        bool,
        Flag(),
        "TRUE adds the final income tax of PP 68/2009 to the benefits. wage must then be in "
        "rupiah.",
        Default(False),
    ]
    curve: SpotCurve
    cost_years: _CostYears
    offset_contribution: Annotated[
        Numbers,
        Share(0, 0.5),
        "The share of wage that the employer goes on paying into the fund, such as 4%.",
        Default(0),
    ]
    offset_growth: Annotated[
        Numbers, RATE, "What the fund earns in a year. Left out: the discount rate."
    ]
    offset_exits: Annotated[
        str,
        _OFFSET_EXITS,
        'The exits whose benefits the fund is taken off: "retirement" or "all".',
        Default("retirement"),
    ]
    amount_growth: _AmountGrowth


class Awardee(TypedDict):
    table: Annotated[Table, Place.LEADING]
    rate: _Rate
    age: _Age
    service: _Service
    wage: _Wage
    retirement_age: Annotated[
        Numbers, _YEARS, "Normal retirement age. No award is paid after it.", Place.LEADING
    ]
    awards: Annotated[
        Awards,
        AwardsKind(),
        'A range with one row for each award. Head its columns "service", and then "months" (of '
        'wage) or "amount" (of money), or both.',
        Place.LEADING,
    ]
    salary_growth: _SalaryGrowth
    amount_growth: _AmountGrowth
    disability: _Disability
    resignation: _Resignation
    resignations: _Resignations
    earned: Annotated[
        str,
        _EARNED,
        'When each award begins to be earned: "from_joining", or "since_last" for the date of '
        "the award before it.",
        Default("from_joining"),
    ]
    curve: SpotCurve
    cost_years: _CostYears


@declare(FAMILY, width=2)
def employee_benefit(**employee: Unpack[Employee]) -> Obligation:
    """The obligation and the current service cost of a lump-sum plan, in a row (IAS 19, PSAK 219).

    Someone who leaves in t years is paid the plan's months × wage × (1 + salary_growth)^t. A plan
    may add money to that, in a column such as "death amount".

    Each benefit is earned evenly over the L years before it is paid. L is all the service until
    then, but for retirement it is at most window. So e = max(0, L - t) of those years have passed.
    The obligation is the share e/L of the benefit's present value. The service cost is the part
    earned in the last year, min(1, e)/L. Service after retirement_age has no cost, unless the
    plan's scale still rises.

    =INDEX(EMPLOYEE_BENEFIT("TMI4-M", 7%, 60, 30, 10000000, 56, "PP35-2021"), 1, 1) gives 257500000
    (PP 35/2021, Pasal 56: 1.75 × 9 + 10 months, owed now)
    """
    return Obligation(_staff(employee))


@declare(FAMILY, width=1 + 2 * PERIODS)
def benefit_maturity(**employee: Unpack[Employee]) -> Maturity:
    """When the obligation of EMPLOYEE_BENEFIT falls due, in a row of 13 numbers.

    The first number is the Macaulay duration, which is the mean time until payment, weighted by
    present value. The next six split the obligation by when it is paid: in under 1, 1-2, 2-3, 3-5,
    5-10, and 10 or more years. The last six are the same amounts before discounting.

    =INDEX(BENEFIT_MATURITY(ADJUST_TABLE("TMI4-M", 0), 7%, 52, 20, 100, 56, "UU27-2026"), 1, 11)
    gives 2333.33 (28 months of 100 in 4 years, of which 20/24 is earned)
    """
    return Maturity(_staff(employee))


@declare(FAMILY, spills=True)
def benefit_plan(
    name: Annotated[Plan, PlanKind(), '"UU13-2003", "PP35-2021" or "UU27-2026".'],
) -> Spill:
    """Spills a statutory plan: the months of wage paid on each exit, from each year of service.

    Copy its values and change them to make a plan of your own. The scales were not taken from the
    gazette, so check them.

    =INDEX(BENEFIT_PLAN("PP35-2021"), 16, 2) gives 25.75 (PP 35/2021, Pasal 56: 1.75 × 9 + 10)
    """
    return spill_columns(name.columns())


@declare(FAMILY, width=2)
def long_service_benefit(**employee: Unpack[Awardee]) -> Obligation:
    """The obligation and the current service cost of jubilee awards and long leave, in a row.

    An award for m years of service is paid if the person is still employed then. It counts if m is
    above today's service s, and is reached by retirement_age. No tax is added.

    Each award is earned evenly from joining. With "since_last", it is earned from the award before.
    Let L be the years over which it is earned, and e the number of those that have passed. The
    obligation is the share e/L of its present value, and the service cost is min(1, e)/L.

    =INDEX(LONG_SERVICE_BENEFIT(ADJUST_TABLE("TMI4-M", 0), 5%, 40, 18, 100, 56, {"service","months";20,3}), 1, 1)
    gives 244.898 (3 months of 100 in 2 years, of which 18/20 is earned)
    """  # noqa: E501
    return Obligation(_long_service(employee))


def long_service_maturity(**employee: Unpack[Awardee]) -> Maturity:
    return Maturity(_long_service(employee))


def awards_paid(**employee: Unpack[Awardee]) -> AwardsPaid:
    return AwardsPaid(_long_service(employee))


# For a report on a whole census. They are not in the catalogue, so no sheet has them.
LONG_SERVICE_MATURITY = Function(long_service_maturity, FAMILY, width=1 + 2 * PERIODS)
AWARDS_PAID = Function(awards_paid, FAMILY, width=3)


LATE_STEP = (
    "The plan's retirement benefit has its last rise at {late:g} years of service, so all of "
    "it is taken as earned over {late:g} years. If that rise is not material, give a window of "
    "{early:g}. If it is, give a window of {late:g}."
)


@note("plan", "window")
def window_set_by_a_small_late_step(call: Call) -> Notes:
    given = call.given
    if given["window"] is None and (early := given["plan"].window_but_for_small_rises):
        wait = given["retirement_age"] - given["age"]
        is_affected = (wait > 0) & (given["service"] + wait > early)
        yield is_affected, LATE_STEP.format(early=early, late=given["plan"].window)


TINY_AMOUNTS = (
    "A column of amounts is taken as money, and is under a thousandth of wage. If it holds months "
    "of wage, add it to the months. If it holds grams of gold, or thousands, give the whole value "
    "in money."
)


@note("plan", "wage")
def plan_amounts_that_are_not_money(call: Call) -> Notes:
    yield _are_tiny(call.given["plan"].amounts.values(), call.given["wage"]), TINY_AMOUNTS


@note("awards", "wage")
def award_amounts_that_are_not_money(call: Call) -> Notes:
    yield _are_tiny([call.given["awards"].amounts], call.given["wage"]), TINY_AMOUNTS


def _are_tiny(amounts: Iterable[Floats], wage: Numbers) -> Numbers:
    return min((column.max() for column in amounts if column.any()), default=np.inf) < wage / 1000


def _long_service(employee: Awardee) -> LongService:
    _require_valuable(employee)
    given: dict[str, Any] = {**employee}
    return LongService(since_last=given.pop("earned") == "since_last", **given)


def _staff(employee: Employee) -> Staff:
    _require_valuable(employee)
    plan = employee["plan"]
    window = plan.window if employee["window"] is None else employee["window"]
    require(
        window > 0,
        "The plan's retirement benefit never rises with service. Give window, the years over "
        "which it is earned: 99 for all service.",
    )
    given: dict[str, Any] = {**employee, "window": window}
    given |= {"exit_time": given.pop("exits"), "tax": severance_tax() if employee["tax"] else None}
    return Staff(offsets_every_exit=given.pop("offset_exits") == "all", **given)


def _require_valuable(employee: Employee | Awardee) -> None:
    table, age = employee["table"], employee["age"]
    require_employee(table, age, employee["service"])
    interest_of(employee["rate"], employee["curve"])
    table.require_life_table("table", "Give the other exits as disability and resignations.")
    life, wait = Life(table, age), employee["retirement_age"] - age
    life.require_listed("age", unless=wait <= INSTANT)
    require(
        wait <= np.maximum(life.reach, 0) + INSTANT,
        "{table} stops at age {last}, before retirement_age.",
        table=table.name,
        last=table.last_age,
    )
