"""The cash flows of all the policies so far, their gross reserves, and what shocks do to those."""

from collections.abc import Callable, Sequence
from functools import reduce
from operator import add
from typing import Any, NamedTuple

import numpy as np

from xl_actuarial.declaring.broadcast import broadcast
from xl_actuarial.declaring.parameter import Column
from xl_actuarial.engine.errors import ActuarialError, ElementsError, require
from xl_actuarial.engine.numbers import Floats, Indices
from xl_actuarial.engine.policies.projecting.projection import CashFlows
from xl_actuarial.functions import CATALOGUE, Coded
from xl_actuarial.portfolios.extracts.values.chunk import Chunk, numbers_of
from xl_actuarial.portfolios.policies.fields import POLICIES
from xl_actuarial.portfolios.policies.parts import Findings, cells_at, parts_of
from xl_actuarial.portfolios.policies.valuing import (
    arguments_of,
    at_issue,
    check_premiums,
    count_notes,
    evaluate,
    unhurried,
)
from xl_actuarial.portfolios.projecting.groups import Groups
from xl_actuarial.portfolios.projecting.reader import OF_RESERVING
from xl_actuarial.portfolios.projecting.shocks import Effect, Shock
from xl_actuarial.portfolios.workers.tasks import Tasks
from xl_actuarial.reading.grids.cells import Cell
from xl_actuarial.reading.progress import in_turn, report

CASH_FLOWS = CATALOGUE["CASH_FLOWS"]
PASSED = "The present values add up to the gross reserves."
_PRECISION = 1e-10  # Of all the money that changes hands.
_SET_ASIDE = ActuarialError("")


class Check(NamedTuple):
    """The flows are summed by period, and the reserves by policy."""

    present_value: float
    reserves: float
    tolerance: float

    @property
    def holds(self) -> bool:
        return abs(self.present_value - self.reserves) <= self.tolerance

    @property
    def verdict(self) -> str:
        if self.holds:
            return PASSED
        return (
            f"FAILED: the present values add up to {self.present_value:,.2f}, but the gross "
            f"reserves to {self.reserves:,.2f}. Do not use these figures; please report this."
        )


class Shocked(NamedTuple):
    shock: str
    reserve: float  # NaN if the shock does not apply, or cannot be computed.
    change: float
    remark: str


class Portfolio:
    def __init__(self, period: object, shocks: Sequence[Shock], groups: Groups | None) -> None:
        self.per_year: int = CASH_FLOWS.parameters["period"].read_one(period)
        self.groups, self.effects = groups, list(map(Effect, shocks))
        self.flows: dict[int, CashFlows] = {}  # By group.
        self._reserves = 0.0

    @property
    def total(self) -> CashFlows:
        return reduce(add, self.flows.values())

    @property
    def check(self) -> Check:
        _, *amounts, _, present_values = self.total.sums
        turnover = max(np.abs(amounts).sum(), np.abs(present_values).sum())
        return Check(float(present_values.sum()), self._reserves, float(_PRECISION * turnover))

    @property
    def is_small(self) -> bool:
        """Sums insured of 1 need more decimals than money does."""
        return bool(np.abs(self.total.sums[1:]).max() < 100)

    def by_group(self) -> list[tuple[Cell, CashFlows]]:
        groups = self.groups.in_order() if self.groups else ()
        return [(label, self.flows[number]) for number, label in groups if number in self.flows]

    def shocked(self) -> list[Shocked]:
        _, reserves, tolerance = self.check
        outcomes = ((each.shock.name, *each.outcome(tolerance / 1000)) for each in self.effects)
        return [Shocked(name, reserves + change, change, said) for name, change, said in outcomes]

    def emptied(self) -> "Portfolio":
        """On the same terms, for a part of the policies."""
        shocks = [effect.shock for effect in self.effects]
        return Portfolio(self.per_year, shocks, self.groups and self.groups.emptied())

    def merge(self, part: "Portfolio") -> None:
        """Its groups must be known here already."""
        numbers = self.groups.numbers_of(part.groups) if self.groups and part.groups else {0: 0}
        for own, flows in part.flows.items():
            self._add_flows(numbers[own], flows)
        self._reserves += part._reserves
        for effect, other in zip(self.effects, part.effects, strict=True):
            effect.change += other.change
            effect.refusal = effect.refusal or other.refusal
            effect.factors_met |= other.factors_met

    def _add_flows(self, group: int, flows: CashFlows) -> None:
        self.flows[group] = self.flows[group] + flows if group in self.flows else flows

    @np.errstate(all="ignore")
    def add(self, chunk: Chunk, group_cells: Coded | None, labels: Any) -> None:
        """A bad row gets its reason in the chunk's faults, and is in no sum."""
        done, passes = 0, 1 + bool(self.effects)

        def advance(rows: Indices) -> None:
            nonlocal done
            report((done := done + len(rows)) / (passes * chunk.size))

        def project(given: dict[str, Any], rows: Indices, group: int) -> None:
            sums = CASH_FLOWS.body(**given | {"period": self.per_year}).sums
            require(bool(np.isfinite(sums).all()), "The results are too large to compute.")
            self._add_flows(group, CashFlows(sums, self.per_year))
            self._reserves += float(reserves[rows].sum())
            advance(rows)

        def shock(given: dict[str, Any], rows: Indices, _: int) -> None:
            # As gamma, a share of the net premium stays the same money whatever the basis.
            if np.any(given["net_loading"]):
                given = given | {"gamma": given["gamma"] + loadings[rows], "net_loading": 0}
            for effect in (effect for effect in self.effects if not effect.refusal):
                try:
                    effect.add(given, float(reserves[rows].sum()))
                except ActuarialError as error:
                    effect.refusal = f"Row {labels[_first_bad(error, rows)]}: {error}"
            advance(rows)

        with unhurried():
            arguments, reserves, loadings = _priced(chunk)
            good = ~chunk.faults.bad
            groups = self.groups.of(group_cells, good) if self.groups and group_cells else None
            _in_runs(project, arguments, chunk, groups)
            if self.effects:
                _in_runs(shock, arguments, chunk, None)
        count_notes(chunk, arguments_of(chunk))


def start_projecting(
    portfolio: Portfolio, chunk: Chunk, group_cells: Coded | None, labels: Any, tasks: Tasks
) -> Callable[[], None]:
    """Gives the function that adds the chunk to the portfolio. `labels` name its rows.

    Each part is projected by itself, and the parts are added up in a fixed order.
    """
    places, started = [], []
    for rows, part in parts_of(chunk, group_cells):
        own = portfolio.emptied(), part, cells_at(rows, group_cells), labels[rows]
        places.append(rows)
        started.append(tasks.start(_project, *own))

    def finish() -> None:
        parts = []
        for rows, (part, findings) in zip(places, in_turn(started), strict=True):
            findings.add_to(chunk, rows)
            parts.append(part)
        if portfolio.groups and group_cells:  # Each is named by its first spelling in the file.
            portfolio.groups.of(group_cells, ~chunk.faults.bad)
        for part in parts:
            portfolio.merge(part)

    return finish


def _project(
    portfolio: Portfolio, part: Chunk, group_cells: Coded | None, labels: Any
) -> tuple[Portfolio, Findings]:
    portfolio.add(part, group_cells, labels)
    return portfolio, Findings(part)


def _priced(chunk: Chunk) -> tuple[dict[str, Any], Floats, Floats]:
    """CASH_FLOWS' arguments with every premium; each row's gross reserve, and its net_loading."""
    given = {n: value for n, value in arguments_of(chunk).items() if n not in OF_RESERVING}
    faults, (pricing, _) = chunk.faults, at_issue(given)

    def figures(name: str, default: float) -> Floats:
        own = numbers_of(POLICIES, name, given.get(name))
        return np.broadcast_to(np.where(np.isnan(own), default, own), chunk.size)

    computed = evaluate(CATALOGUE["GROSS_PREMIUM"], pricing, faults)
    check_premiums(chunk, pricing, computed)
    reserves = evaluate(CATALOGUE["RESERVE"], given | {"basis": "gross"}, faults)
    if (loadings := figures("net_loading", 0)).any():
        loadings = loadings * evaluate(
            CATALOGUE["NET_PREMIUM"], pricing | {"sum_insured": 1}, faults
        )
    stated, counts = figures("premium", np.nan), np.where(faults.bad, 0, figures("count", 1))
    premiums = np.where(faults.bad, 0, np.where(np.isnan(stated), computed, stated))
    known = {name: value for name, value in given.items() if name in CASH_FLOWS.parameters}
    arguments, _ = CASH_FLOWS.read(known | {"count": counts})
    return arguments | {"premium": Column.of(premiums)}, reserves * counts, loadings


def _first_bad(error: ActuarialError, rows: Indices) -> int:
    if isinstance(error, ElementsError) and error.bad.shape == rows.shape:
        return int(rows[error.bad.argmax()])
    return int(rows[0])


def _in_runs(
    take: Callable[[dict[str, Any], Indices, int], None],
    arguments: dict[str, Any],
    chunk: Chunk,
    groups: Indices | None,
) -> None:
    """Hands over the good rows in runs that share a group, words and tables."""
    setting = None if groups is None else Coded(groups, range(groups.max() + 1))
    rows = Column(
        np.arange(chunk.size), None, chunk.faults.bad, lambda _: _SET_ASIDE, (chunk.size,)
    )
    own = {"rows": rows, "group": setting and rows._replace(numbers=None, setting=setting)}

    def compute(given: dict[str, Any]) -> float:
        places, group = given.pop("rows"), given.pop("group") or 0
        take(given, places, group)
        return 0.0

    outcome = broadcast(compute, own | arguments, (), float)
    if (np.isnan(outcome.values) & ~chunk.faults.bad).any():
        chunk.faults.add(outcome.errors())
