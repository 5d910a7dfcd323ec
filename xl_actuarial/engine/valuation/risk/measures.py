"""How far a loss may fall from its mean: its variance and percentiles, with their working."""

from functools import cached_property
from statistics import NormalDist

import numpy as np

from xl_actuarial.engine.errors import Code, require
from xl_actuarial.engine.numbers import ROUNDING, Numbers, element_count, is_array
from xl_actuarial.engine.valuation.ledger import Ledger, Leg
from xl_actuarial.engine.valuation.results import Explained
from xl_actuarial.engine.valuation.risk.distribution import Distribution
from xl_actuarial.engine.valuation.risk.outcomes import (
    Outcomes,
    PolicyTimeline,
    ends_at_once,
    outcomes_of,
)
from xl_actuarial.engine.valuation.risk.two_deaths import MOST_ENDINGS, TwoDeaths, fits_a_grid
from xl_actuarial.engine.valuation.risk.variance import Loss
from xl_actuarial.engine.valuation.within_year.quadrature import rule_for
from xl_actuarial.engine.valuation.working import MOST_LINES, Row
from xl_actuarial.engine.workload import spend

_COLUMNS: Row = ["item", "from", "to", "probability"]
_Ending = tuple[str, float, float, float, float]
_COST_OF_A_SEARCH = 50_000


class Variance(Explained):
    """`name` is what the working calls the legs' total."""

    def __init__(self, ledger: Ledger, legs: list[Leg], name: str) -> None:
        self.loss, self.name = Loss(ledger, legs), name

    def value(self) -> Numbers:
        return self.loss.variance()

    def worksheet(self) -> list[Row]:
        return self._working[0]

    def notes(self) -> list[str]:
        return self._working[1]

    @cached_property
    def _working(self) -> tuple[list[Row], list[str]]:
        policy, mean, variance = (
            _timeline_of(self.loss, 0),
            float(self.loss.mean),
            float(self.value()),
        )
        if at_once := ends_at_once(policy.line):
            kinds = outcomes_of(policy)
        else:
            kinds = TwoDeaths(policy).by_first_event() if fits_a_grid(policy) else []
        ends = _endings(policy, kinds)
        shares = [chance * (loss - mean) ** 2 for *_, chance, loss in ends]
        rows: list[Row] = [[*end, share] for end, share in zip(ends, shares, strict=True)]
        notes = [f"Each outcome adds probability × ({self.name} - mean)²."]
        if not 0 < len(rows) <= MOST_LINES:
            rows, notes = [], ["There are too many outcomes to list. Lower the frequency."]
        elif not at_once or any(len(kind.losses) > 1 for kind in kinds):
            rest = max(variance - sum(shares), 0.0)
            rows.append(["variance within the outcomes", "", "", "", "", rest])
            cause = "the moment of the exit" if at_once else "how long the survivor lives"
            notes.append(f"An outcome's {self.name} is its mean: it varies with {cause}.")
        return [
            [*_COLUMNS, self.name, "adds to variance"],
            *rows,
            ["mean", "", "", "", mean + 0.0, ""],
            ["result", "", "", "", "", variance],
        ], notes


class Percentile(Explained):
    """Of one policy's loss."""

    def __init__(self, ledger: Ledger, legs: list[Leg], probability: Numbers) -> None:
        self.loss, self.probability = Loss(ledger, legs), probability
        is_endless = any(life.table.is_endless for life in legs[0].status.lives)
        require(
            (probability < 1)
            | (not is_endless or all(leg.stream.term is not None for leg in legs)),
            "A constant force has no last age, so probability must be below 1, or give a term.",
        )

    def value(self) -> Numbers:
        loss = self.loss
        size = element_count(loss.places, self.probability)
        places, asked = np.broadcast_to(loss.places, size), np.broadcast_to(self.probability, size)
        spend(loss.count * loss.cost + size * _COST_OF_A_SEARCH)
        results, last = np.empty(size), None
        for element in places.argsort(kind="stable"):
            if places[element] != last:
                last = places[element]
                distribution = Distribution(_every_outcome(_timeline_of(loss, last)))
            results[element] = distribution.percentile(asked[element])
        return results if loss.is_many or is_array(self.probability) else results[0]

    def worksheet(self) -> list[Row]:
        policy = _timeline_of(self.loss, 0)
        kinds = _every_outcome(policy)
        distribution = Distribution(kinds)
        result = distribution.percentile(self.probability) + 0.0
        rows: list[Row] = [
            [each.kind.label, time, time, "", "", result]
            for each in distribution.smooth
            for time in (policy.status.clock + each.times_of(result)).tolist()
        ]
        if ends_at_once(policy.line) and not distribution.smooth:
            ends, so_far = sorted(_endings(policy, kinds), key=lambda end: end[-1]), 0.0
            for label, opens, closes, chance, loss in ends if len(ends) <= MOST_LINES else []:
                so_far += chance
                rows.append([label, opens, closes, chance, min(so_far, 1.0), loss])
        size = max(abs(kind.losses).max() for kind in kinds) or 1.0
        near = 1e-10 * max(abs(result), 1e-3 * size)
        chances = 1 - distribution.chances_above(np.array([result - near, result + near]))
        under, up_to = chances.clip(0).round(8 if distribution.smooth else 14).tolist()
        return [
            [*_COLUMNS, "cumulative", "loss"],
            *rows,
            ["any loss below the result", "", "", "", under, ""],
            ["result", "", "", "", up_to, result],
        ]


class PercentileOfTotal(Explained):
    """Of so many independent policies, by the normal distribution."""

    def __init__(self, ledger: Ledger, legs: list[Leg], probability: Numbers, count: int) -> None:
        message = (
            "The total of several policies is taken as normal, so probability must be below 1."
        )
        require(probability < 1, message)
        loss = Loss(ledger, legs)
        self.mean, self.variance, self.count = loss.mean, loss.variance(), count
        self.z = np.vectorize(NormalDist().inv_cdf, [float])(probability)[()]

    def value(self) -> Numbers:
        return self.count * self.mean + self.z * np.sqrt(self.count * self.variance)

    def worksheet(self) -> list[Row]:
        mean, variance, count = float(self.mean) + 0.0, float(self.variance), self.count
        return [
            ["item", "one policy", "all the policies"],
            ["mean", mean, count * mean],
            ["variance", variance, count * variance],
            ["standard deviation", variance**0.5, (count * variance) ** 0.5],
            ["z", "", float(self.z)],
            ["result", "", float(self.value()) + 0.0],
        ]

    def notes(self) -> list[str]:
        return ["The result is mean + z × standard deviation. That is rough if claims are few."]


def _timeline_of(loss: Loss, place: Numbers) -> PolicyTimeline:
    return PolicyTimeline(loss.timeline(slice(place, place + 1)))


def _every_outcome(policy: PolicyTimeline) -> list[Outcomes]:
    if ends_at_once(policy.line):
        return outcomes_of(policy)
    require(
        not policy.line.flowing and fits_a_grid(policy),
        "This loss depends on the times of both deaths, so it has an exact percentile only if "
        "nothing is paid continuously, and there are at most {most} dates. Give a frequency and "
        "benefit_frequency of 12 or less, or give policies for the total of several.",
        Code.VALUE,
        most=MOST_ENDINGS,
    )
    spend(10 * len(policy.deaths) ** 2)
    return TwoDeaths(policy).every_outcome()


def _endings(policy: PolicyTimeline, kinds: list[Outcomes]) -> list[_Ending]:
    """Label, times since issue, chance and mean loss, by time. Like neighbours are joined."""
    ends: list[_Ending] = []
    for kind in kinds:
        losses, clock = kind.means(rule_for(policy.status)) + 0.0, policy.status.clock
        differs = abs(np.diff(losses)) > ROUNDING * abs(losses[1:])
        firsts = np.flatnonzero(np.append(True, differs))
        times = clock + kind.opens[firsts], clock + np.maximum.reduceat(kind.closes, firsts)
        columns = np.column_stack([*times, np.add.reduceat(kind.chances, firsts), losses[firsts]])
        ends += [(kind.label, a, b, chance, loss) for a, b, chance, loss in columns.tolist()]
    return sorted(ends, key=lambda end: (round(end[1], 9), round(end[2], 9)))
