"""How a profit test holds its reserves."""

from typing import Annotated, Any, cast

from xl_actuarial.arguments import words
from xl_actuarial.arguments.common import AMOUNT, Rate, Table
from xl_actuarial.arguments.policy import Eligibility, GrossPolicy, expenses_of, policy_of
from xl_actuarial.declaring.annotations import Default
from xl_actuarial.declaring.kinds.schedules import ScheduleKind
from xl_actuarial.engine.errors import ActuarialError, Code, require
from xl_actuarial.engine.numbers import Numbers, element_count
from xl_actuarial.engine.policies.bases import Basis
from xl_actuarial.engine.policies.policy import Policy
from xl_actuarial.engine.policies.projecting.expected_years import ExpectedYears
from xl_actuarial.engine.policies.projecting.profit_measures import Measure
from xl_actuarial.engine.policies.projecting.profit_reserves import (
    GivenPolicyReserves,
    HeldReserves,
    NoReserves,
    ReservesOnBasis,
    Zeroised,
)
from xl_actuarial.engine.valuation.streams import Schedule

RiskRate = Annotated[Rate, "The risk discount rate, at which profits are valued."]
ProfitMeasure = Annotated[Measure, words.MEASURES, '"npv", "margin", "irr" or "payback".']
Reserves = Annotated[
    Schedule | None,
    ScheduleKind(AMOUNT, first=0),
    "In place of a basis: the money held for each policy in force at times 0, 1, 2, ...",
]
_RESERVING = ("reserve_table", "reserve_table2", "reserve_table3", "reserve_table4", "reserve_rate")


class ProfitPolicy(GrossPolicy):
    basis: Annotated[
        Basis | str | None,
        words.PROFIT_BASES,
        'The reserves held: "net" (if left out), "none", "zeroised", or a basis of RESERVE.',
    ]
    reserve_table: Annotated[Table, "The reserves' table. Left out: table."]
    reserve_table2: Annotated[Table, "The reserves' table for the second life, if table2 is given."]
    reserve_table3: Annotated[Table, "The reserves' table for the third life, if table3 is given."]
    reserve_table4: Annotated[Table, "The reserves' table for the fourth life, if table4 is given."]
    reserve_rate: Annotated[Rate, "The reserves' flat rate of interest. Left out: rate and curve."]
    reserves: Reserves
    eligibility: Annotated[Eligibility, Default(True)]


def tested_of(given: ProfitPolicy, *own: Numbers) -> tuple[ExpectedYears, HeldReserves]:
    """`own` are the function's other numbers, any of which may be an array."""
    size = element_count(*given.values(), *own)
    years = ExpectedYears(policy_of(given), expenses_of(given), given["sum_insured"], size)
    basis, reserves = given["basis"], given["reserves"]
    require(reserves is None or basis is None, "Give reserves or basis, not both.", Code.VALUE)
    if reserves is None and not isinstance(basis, str):
        basis = basis or Basis.NET
        return years, ReservesOnBasis(years, _as_reserved(given), basis, given["eligibility"])
    unused = [name for name in _RESERVING if given.get(name) is not None]
    for name in unused + ["eligibility"] * (not given["eligibility"]):
        source = "reserves gives them in money" if reserves else f'basis is "{basis}"'
        raise ActuarialError(f"{name} has no part in the reserves, as {source}.")
    if reserves is not None:
        return years, GivenPolicyReserves(years, reserves.amounts)
    return years, Zeroised(years) if basis == "zeroised" else NoReserves()


def _as_reserved(given: ProfitPolicy) -> Policy:
    changes: dict[str, Any] = dict.fromkeys(["lapse", "lapses", "surrender"])
    changes["lapse_frequency"] = 1
    table = given["reserve_table"]
    for name in ("table2", "table3", "table4"):
        if (given.get(f"reserve_{name}") is None) != (table is None or given.get(name) is None):
            raise ActuarialError(
                f"reserve_{name} goes with {name} and reserve_table: give all three, so that each "
                "life has its own table for the reserves."
            )
        if table is not None:
            changes |= {"table": table, name: given.get(f"reserve_{name}")}
    if given["reserve_rate"] is not None:
        changes |= {"rate": given["reserve_rate"], "curve": None}
    return policy_of(cast("GrossPolicy", given | changes))
