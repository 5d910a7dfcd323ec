"""The chance of being in a state, and the value of payments that depend on the state."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from xl_actuarial.engine.errors import require
from xl_actuarial.engine.interest.discounting import CONTINUOUS, NO_INTEREST, Interest
from xl_actuarial.engine.numbers import INSTANT, Floats, Numbers, element_count
from xl_actuarial.engine.states.model import Basis, Benefit, Figures
from xl_actuarial.engine.states.paths import Paths, follow, groups
from xl_actuarial.engine.states.tail import tail_value
from xl_actuarial.engine.states.transitions import Amounts
from xl_actuarial.engine.valuation.results import Explained, Valuation
from xl_actuarial.engine.valuation.working import MOST_LINES, Line, Row
from xl_actuarial.engine.workload import limited

_READINGS = {
    Figures.PROBABILITIES: "chances over a year, and each row holds until the next",
    Figures.FORCES: "forces, and each row holds until the next",
    Figures.SMOOTH_FORCES: "forces at those ages, joined smoothly",
}


def _amounts(basis: Basis, benefits: Sequence[Benefit] = ()) -> Amounts:
    states = len(basis.model.states)
    amounts = Amounts(np.zeros(states), np.zeros((states, states)))
    for state, to_state, amount in benefits:
        if to_state is None:
            amounts.in_state[state] = amount
        else:
            amounts.on_move[state, to_state] = amount
    return amounts


def _as_arrays(basis: Basis, years: Numbers, rate: Numbers = 0) -> tuple[Basis, Floats]:
    zeros = np.zeros(element_count(basis.age, years, rate))
    return basis._replace(age=basis.age + zeros), years + zeros


def _about(basis: Basis) -> list[str]:
    model = basis.model
    return [
        f"model: ages {model.ages[0]:g} to {model.ages[-1]:g}. Its figures are "
        f"{_READINGS[basis.figures]}.",
        f"Its moves are {', '.join(map(model.move_name, model.moves))}.",
    ]


def chances_after(basis: Basis, time: Numbers) -> Floats:
    """By life and state."""
    basis, years = _as_arrays(basis, time)
    chances = np.empty((len(years), len(basis.model.states)))
    with limited(len(years)):
        for some in groups(basis, years, 1, NO_INTEREST):
            lives = basis._replace(age=basis.age[some])
            chances[some] = follow(lives, years[some], 1, _amounts(basis), NO_INTEREST).chances[-1]
    return np.minimum(chances, 1)


@dataclass
class StateChance(Explained):
    basis: Basis
    time: Numbers
    to_state: int

    def value(self) -> Numbers:
        return chances_after(self.basis, self.time)[:, self.to_state]

    def worksheet(self) -> list[Row]:
        """The chance of every state after each whole year, and at the end."""
        basis, years = _as_arrays(self.basis, self.time)
        paths = follow(basis, years, 1, _amounts(basis), NO_INTEREST)
        by_time = dict(zip(paths.times[:, 0].tolist(), paths.chances[:, 0].tolist(), strict=True))
        rows: list[Row] = [
            [time, self.basis.age + time, *chances]
            for time, chances in by_time.items()
            if time.is_integer() or time == self.time
        ]
        result: Row = ["result", "", *[""] * self.to_state, float(self.value()[0])]
        return [["time", "age", *basis.model.states], *rows, result]

    def notes(self) -> list[str]:
        return _about(self.basis)


class _Payments(NamedTuple):
    """What is expected to be paid, by step and life."""

    times: Floats
    period: Floats  # That holds the step, from 0.
    due: Floats  # Its value, for being in a state at the step's start.
    within: Floats  # Its value, for what happens within the step.
    tail: Floats


@dataclass
class StateValue(Valuation):
    basis: Basis
    interest: Interest
    benefits: Sequence[Benefit]
    term: Numbers | None
    frequency: float

    @property
    def _per_year(self) -> int:
        return 1 if self.frequency == CONTINUOUS else int(self.frequency)

    @property
    def _years(self) -> Numbers:
        """The term; or until the first date from which the rates and interest stay as they are."""
        if self.term is not None:
            return self.term
        curve = self.interest.curve
        wait = np.maximum(
            self.basis.model.ages[-1] - self.basis.age, curve.terms[-1] if curve else 0
        )
        return np.ceil(wait * self._per_year) / self._per_year

    def value(self) -> Numbers:
        basis, years = _as_arrays(self.basis, self._years, self.interest.rate)
        amounts, values = _amounts(basis, self.benefits), np.empty(len(years))
        has_sum = np.ones(len(years), bool)
        with limited(len(years)):
            for some in groups(basis, years, self._per_year, self.interest):
                lives = basis._replace(age=basis.age[some])
                paid = self._payments(lives, years[some], amounts, self.interest.pick(some))
                values[some] = (paid.due + paid.within).sum(axis=0) + paid.tail
                has_sum[some] = ~np.isnan(paid.tail)
        require(
            has_sum,
            "With no term, the payments have no sum: on the last row of model they go on for "
            "ever, and the interest is too low to make up for that. Give a term.",
        )
        return values if len(values) != 1 else float(values[0])

    def _payments(
        self, basis: Basis, years: Floats, amounts: Amounts, interest: Interest
    ) -> _Payments:
        m = self._per_year
        if self.frequency == CONTINUOUS:
            paths = follow(basis, years, m, amounts, interest)
            starts = paths.times[:-1]
            period, due = np.floor(starts), np.zeros_like(starts)
            within = paths.paid * interest.discount(starts)
        else:
            on_moves = amounts._replace(in_state=0 * amounts.in_state)
            paths = follow(basis, years, m, on_moves, NO_INTEREST)
            starts, ends = paths.times[:-1], paths.times[1:]
            period = np.floor((starts + ends) * (m / 2))
            is_due = (starts == period / m) & (ends > starts) & (starts < years - INSTANT)
            in_states = np.einsum("...i,i", paths.chances[:-1], amounts.in_state / m)
            due = np.where(is_due, in_states * interest.discount(starts), 0)
            within = paths.paid * interest.discount((period + 1) / m)
        return _Payments(starts, period, due, within, self._tail(basis, paths, amounts, interest))

    def _tail(self, basis: Basis, paths: Paths, amounts: Amounts, interest: Interest) -> Floats:
        years: Floats = paths.times[-1]
        if self.term is not None:
            return np.zeros_like(years)
        force = np.broadcast_to(interest.force(years), years.shape)
        value = tail_value(basis, paths.chances[-1], amounts, self.frequency, force)
        discounted: Floats = value * interest.discount(years)
        return discounted

    def working(self) -> list[Line]:
        require(
            (lines := len(self.benefits) * np.ceil(self._years * self._per_year)) <= MOST_LINES,
            "The working would take {lines} rows; the limit is {limit}.",
            lines=lines,
            limit=MOST_LINES,
        )
        with limited(1):
            return [line for benefit in self.benefits for line in self._lines(benefit)]

    def _lines(self, benefit: Benefit) -> Iterator[Line]:
        """A row a period. For a move, the probability is the number of them that is expected."""
        (state, to_state, amount), model, m = benefit, self.basis.model, self._per_year
        is_move, is_continuous = to_state is not None, self.frequency == CONTINUOUS
        label = (
            f"in {model.states[state]}" if to_state is None else model.move_name((state, to_state))
        )
        basis, years = _as_arrays(self.basis, self._years)
        unit = _amounts(basis, [benefit._replace(amount=1 if is_move else m)])
        valued = self._payments(basis, years, unit, self.interest)
        values, chances = (
            np.bincount(paid.period.ravel().astype(np.intp), (paid.due + paid.within).ravel())
            for paid in (valued, self._payments(basis, years, unit, NO_INTEREST))
        )
        each = amount if is_move else amount / m
        for period in np.flatnonzero(chances * amount).tolist():
            time = (period + (is_move and not is_continuous)) / m
            value, chance = values[period], chances[period]
            yield Line(label, each * value, time, each, chance, value / chance)
        if tail := each * valued.tail[0]:
            yield Line(f"{label}: from time {years[0]:g} on, at the last row's rates", tail)

    def notes(self) -> list[str]:
        return _about(self.basis)
