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

RiskRate = Annotated[
    Rate, "The risk discount rate: the return that shareholders want. Profits are discounted at it."
]
ProfitMeasure = Annotated[
    Measure,
    words.MEASURES,
    'What to give: "npv" (net present value), "margin", "irr" (internal rate of return) or '
    '"payback" (a year).',
]
Reserves = Annotated[
    Schedule | None,
    ScheduleKind(AMOUNT, first=0, unit="money"),
    "Your own reserves, in place of a basis. Give the money that is held for each policy in "
    "force, at the times 0, 1, 2 and so on.",
]
_RESERVING = ("reserve_table", "reserve_table2", "reserve_table3", "reserve_table4", "reserve_rate")


class ProfitPolicy(GrossPolicy):
    basis: Annotated[
        Basis | str | None,
        words.PROFIT_BASES,
        'The reserves to hold: "net" (if left out), another basis of RESERVE, "none", or '
        '"zeroised" (the least that leaves no later year with a loss).',
    ]
    reserve_table: Annotated[
        Table, "The mortality table for calculating the reserves. Left out: the same as table."
    ]
    reserve_table2: Annotated[Table, "The reserves' table for the second life, if table2 is given."]
    reserve_table3: Annotated[Table, "The reserves' table for the third life, if table3 is given."]
    reserve_table4: Annotated[Table, "The reserves' table for the fourth life, if table4 is given."]
    reserve_rate: Annotated[
        Rate, "One rate of interest for calculating the reserves. Left out: rate, with any curve."
    ]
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
