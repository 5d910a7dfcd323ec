"""The expected cash flows of policies in force, added up."""

from functools import reduce
from itertools import islice

import numpy as np

from xl_actuarial.engine.numbers import Floats, Numbers, element_count, maximum
from xl_actuarial.engine.policies.benefits import lapse_legs
from xl_actuarial.engine.policies.policy import Policy
from xl_actuarial.engine.policies.projecting.benefit_headings import benefits_of
from xl_actuarial.engine.policies.reserves import OutgoAndIncome, Reserve
from xl_actuarial.engine.valuation.ledger import Leg
from xl_actuarial.engine.valuation.projecting.cohorts import added
from xl_actuarial.engine.valuation.projecting.pooling import Pool
from xl_actuarial.engine.valuation.results import Explained
from xl_actuarial.engine.valuation.streams import Event, Stream
from xl_actuarial.engine.valuation.working import HEADER, Line, Row, lines_of, row_of

COLUMNS = (
    "in force",
    "premiums",
    "claims",
    "surrenders",
    "survival benefits",
    "expenses",
    "net outgo",
    "present value",
)


class CashFlows:
    """`sums` has a row for each of COLUMNS, and a column a period."""

    def __init__(self, sums: Floats, per_year: int) -> None:
        self.sums, self.per_year = sums, per_year

    def __add__(self, other: "CashFlows") -> "CashFlows":
        return CashFlows(added(self.sums, other.sums), self.per_year)

    def columns(self) -> dict[str, Floats]:
        periods = max(np.flatnonzero(self.sums.any(axis=0)), default=0) + 1
        sums = dict(zip(COLUMNS, self.sums[:, :periods], strict=True))
        return {"time": np.arange(periods) / self.per_year} | sums


class Projection(CashFlows, Explained):
    """Of policies that have one description. `count` has an element for each, if there are many."""

    def __init__(self, sides: OutgoAndIncome, time: Numbers, count: Numbers, per_year: int) -> None:
        policy, self.count = sides.policy, count
        self.reserve = Reserve(sides, time)
        if not all(life.chain.is_complete for life in policy.status.lives):
            self.reserve.value()  # Refuses a table that is too short.
        benefits = benefits_of(policy, sides.sum_insured, sides.premium)
        accounts = [_exits(policy), sides.income, *benefits, sides.expenses]
        keys = [key for legs in accounts for leg in legs for key in leg.stream.keys]
        keys += policy.status.keys
        pool = Pool(policy.interest, time, keys, per_year, element_count(count))
        accounts = [_merged(legs, count) for legs in accounts]
        runs = iter(pool.totals([leg for legs in accounts for leg in legs]))
        exits, premiums, claims, surrenders, survival_benefits, expenses = _padded(
            [reduce(added, islice(runs, len(legs)), np.zeros((2, 1))) for legs in accounts]
        )
        in_force = maximum(exits[0, ::-1].cumsum()[::-1], 0.0)
        net_outgo, present_value = claims + surrenders + survival_benefits + expenses - premiums

        amounts = [run[0] for run in (premiums, claims, surrenders, survival_benefits, expenses)]
        super().__init__(np.array([in_force, *amounts, net_outgo, present_value]), per_year)

    def value(self) -> dict[str, Floats]:
        return self.columns()

    def worksheet(self) -> list[Row]:
        legs = [leg.scaled(self.count) for leg in self.reserve.legs]
        total = Line("total present value", self.sums[-1].sum())
        return [HEADER, *map(row_of, [*lines_of(self.reserve.ledger, legs), total])]


def _merged(legs: list[Leg], count: Numbers) -> list[Leg]:
    """For `count` policies. Legs that share a stream become one, and so cost one projection."""
    merged: dict[object, Leg] = {}
    for leg in legs:
        key = id(leg.stream), leg.status
        earlier = merged[key].amount if key in merged else 0
        merged[key] = leg._replace(amount=earlier + leg.amount)
    return [leg.scaled(count) for leg in merged.values()]


def _exits(policy: Policy) -> list[Leg]:
    """1 on each way out of force. Those still in force are the exits still to come."""
    legs = [
        Leg("", Stream(Event.DEATH, 0, policy.end), policy.in_force.on_any_exit()),
        *lapse_legs(policy.in_force),
    ]
    if policy.end is not None:
        legs.append(Leg("", Stream(Event.MATURITY, 0, policy.end), policy.in_force))
    if years := policy.guaranteed_years:  # Those who die in these years leave when they end.
        begins, until = years
        ending = Stream(Event.MATURITY, 0, until)
        legs += [
            legs[0]._replace(stream=Stream(Event.DEATH, begins, until - begins), amount=-1),
            Leg("", ending._replace(certain_from=begins), policy.in_force),
            Leg("", ending, policy.in_force, -1),
        ]
    return legs


def _padded(runs: list[Floats]) -> list[Floats]:
    periods = np.zeros((2, max(run.shape[1] for run in runs)))
    return [added(periods, run) for run in runs]
