"""The description of a pension plan's member, and what the engine makes of it."""

from typing import Annotated, Any, TypedDict

from xl_actuarial.arguments.common import LARGEST_AMOUNT, MONEY, SHARE, Rate, SpotCurve, Table
from xl_actuarial.arguments.lives_and_interest import interest_of
from xl_actuarial.declaring.annotations import Default, Place
from xl_actuarial.declaring.kinds.keyed import ByAgeKind
from xl_actuarial.declaring.kinds.ranges import RATE
from xl_actuarial.declaring.kinds.single_values import Number, Share, Word, Years
from xl_actuarial.engine.employees.funding import FundingMethod
from xl_actuarial.engine.employees.pensions import Member
from xl_actuarial.engine.employees.salaries import ByAge
from xl_actuarial.engine.errors import ActuarialError, Code, require
from xl_actuarial.engine.numbers import Numbers
from xl_actuarial.engine.survival.decrements.exits import Causes
from xl_actuarial.engine.survival.table import MortalityTable
from xl_actuarial.reading.headings.causes import RETIREMENT, cause_keys, read_cause
from xl_actuarial.reading.text import quoted

FUNDING_METHODS = Word(
    {
        FundingMethod.PROJECTED_UNIT_CREDIT: "projected_unit_credit, puc, unit kredit proyeksi, "
        "benefit_prorate_amount, benefit prorate constant dollar, prorata manfaat jumlah tetap",
        FundingMethod.TRADITIONAL_UNIT_CREDIT: "traditional_unit_credit, tuc, tradisional, "
        "accrued_benefit, manfaat terakru",
        FundingMethod.ENTRY_AGE: "entry_age, entry age normal, ean, usia masuk normal, "
        "cost_prorate_percent, cost prorate constant percent, prorata biaya persentase tetap",
        FundingMethod.ENTRY_AGE_AMOUNT: "entry_age_amount, usia masuk jumlah tetap, "
        "cost_prorate_amount, cost prorate constant dollar, prorata biaya jumlah tetap, "
        "individual_level_premium, ilp, premi tetap individu",
        FundingMethod.ATTAINED_AGE: "attained_age, attained age normal, aan, usia tercapai normal",
        FundingMethod.ATTAINED_AGE_AMOUNT: "attained_age_amount, usia tercapai jumlah tetap",
        FundingMethod.BENEFIT_PRORATE_PERCENT: "benefit_prorate_percent, "
        "benefit prorate constant percent, prorata manfaat persentase tetap",
    }
)
_YEARS = Years(120)
_ANNUITY = Number(0, 1000)
# No index of pay stays this low, and no yearly rise is higher.
_HIGHEST_RISE = 0.3


class PlanMember(TypedDict):
    table: Annotated[Table, "A mortality table, or a decrement table of service.", Place.LEADING]
    rate: Annotated[Rate, Place.LEADING]
    age: Annotated[Numbers, _YEARS, "Age now, whole or exact.", Place.LEADING]
    service: Annotated[Numbers, _YEARS, "Years of service so far, whole or exact.", Place.LEADING]
    salary: Annotated[Numbers, MONEY, "The pay for the coming year.", Place.LEADING]
    retirement_age: Annotated[
        Numbers, _YEARS, "The age at which all who are still in service retire.", Place.LEADING
    ]
    accrual: Annotated[
        Numbers,
        Share(0, 0.5),
        "The share of pay that a year of service earns as yearly pension, such as 2%.",
        Place.LEADING,
    ]
    funding: Annotated[
        FundingMethod,
        FUNDING_METHODS,
        'The method: "puc" (projected unit credit), "tuc" (traditional unit credit), '
        '"entry_age", "entry_age_amount", "attained_age", "attained_age_amount" or '
        '"benefit_prorate_percent".',
        Place.TRAILING,
        Default(FundingMethod.PROJECTED_UNIT_CREDIT),
    ]
    salary_growth: Annotated[Numbers, RATE, "Yearly growth of pay, such as 5%.", Default(0)]
    salary_scale: Annotated[
        ByAge | None,
        ByAgeKind(Number(0, LARGEST_AMOUNT, above=True)),
        "Two columns: ages, and an index of the yearly pay from each age on. salary_growth is "
        "applied as well.",
    ]
    average_years: Annotated[
        Numbers,
        Number(0, 120, above=True),
        "The pension is based on the mean pay of this many last years.",
        Default(1),
    ]
    past_earnings: Annotated[
        Numbers,
        MONEY,
        "For a career-average plan: the total of all pay so far. The pension is then accrual × "
        "the whole career's pay.",
    ]
    annuity: Annotated[
        Numbers, _ANNUITY, "The value of a pension of 1 a year, on the day that it starts."
    ]
    annuities: Annotated[
        ByAge | None,
        ByAgeKind(_ANNUITY),
        "Two columns: ages, and the value of a pension of 1 a year that starts at each age.",
    ]
    pension_table: Annotated[
        Table,
        "The pensioners' mortality table, in place of annuity. The pension is then paid monthly "
        "in advance. Left out: the same as table.",
    ]
    reduction: Annotated[
        Numbers, SHARE, "Share of the pension lost for each year that it starts early.", Default(0)
    ]
    curve: SpotCurve


def require_employee(table: MortalityTable, age: Numbers, service: Numbers) -> None:
    require(
        service <= age, "service, {service}, is more than age, {age}.", service=service, age=age
    )
    table.require_ultimate("employees are not newly selected")


def member_of(given: PlanMember) -> Member:
    table, service, past = given["table"], given["service"], given["past_earnings"]
    require_employee(table, given["age"], service)
    if past is not None:
        message = "With past_earnings the pension is on all pay, so leave average_years out."
        require(given["average_years"] == 1, message, Code.VALUE)
        require((service > 0) | (past == 0), "past_earnings must be 0 when service is.")
    if scale := given["salary_scale"]:
        require(
            scale.values.max() > _HIGHEST_RISE,
            "salary_scale seems to hold yearly rises. It must hold an index of the pay itself, "
            "such as 1, 1.05, 1.1025 for rises of 5%.",
        )
    interest_of(given["rate"], given["curve"])
    early = _retirements(table)
    require(
        bool(early) | (given["reduction"] == 0),
        'reduction is for early retirement, which needs a decrement table with "retirement".',
        Code.VALUE,
    )
    fields: dict[str, Any] = {**given, "early": early, "annuity": _annuity(given)}
    return Member(*(fields[name] for name in Member._fields))


def _retirements(table: MortalityTable) -> Causes:
    keys = cause_keys(table.exits.causes if table.exits else ())
    early = frozenset(cause for cause in keys if read_cause(cause).is_retirement)
    for cause, key in keys.items():
        said = read_cause(cause)
        # Beside "retirement", the letter r is something else.
        if not said.is_known or (cause in early and said.is_letter and key != RETIREMENT):
            raise ActuarialError(
                f"table has the cause {quoted(cause)}, and it is not clear whether that gets a "
                'pension. Head it "retirement" if it does, and "other" if not. Number any more '
                'of the same kind: "retirement 2", "other 2".'
            )
    if early and table.exits:
        table.exits.require_shares()
    return early


def _annuity(given: PlanMember) -> Any:
    named = [
        x for x in (given["annuity"], given["annuities"], given["pension_table"]) if x is not None
    ]
    require(len(named) < 2, "Give only one of annuity, annuities and pension_table.", Code.VALUE)
    require(
        bool(named) or given["table"].exits is None,
        "A decrement table does not say how long a pensioner lives. Give pension_table, annuity "
        "or annuities.",
        Code.VALUE,
    )
    basis = named[0] if named else given["table"]
    if isinstance(basis, MortalityTable):
        basis.require_life_table("pension_table", "Give the pensioners' mortality.")
        require(
            basis.is_closed or basis.is_endless,
            "A pension is for life, and {table} stops at age {last}. Give annuity, or a "
            "pension_table that runs to the end of life.",
            table=basis.name,
            last=basis.last_age,
        )
    return basis
