"""Multi-state models, such as those of critical illness, disability and long-term care."""

from typing import Annotated, Any

import numpy as np

from xl_actuarial.arguments import words
from xl_actuarial.arguments.common import AMOUNT, YEARS, Rate, SpotCurve, TermOrLife
from xl_actuarial.arguments.lives_and_interest import interest_of
from xl_actuarial.declaring.declaration import declare
from xl_actuarial.declaring.kinds.single_values import Text, Years
from xl_actuarial.declaring.kinds.states import BenefitsKind, ModelKind, benefits_in, state_named
from xl_actuarial.declaring.notes import Call, Notes, note
from xl_actuarial.engine.errors import ActuarialError, Code, require
from xl_actuarial.engine.numbers import INSTANT, ROUNDING, Numbers, anywhere
from xl_actuarial.engine.states.model import Basis, Figures, Model
from xl_actuarial.engine.states.values import StateChance, StateValue, chances_after
from xl_actuarial.engine.valuation.results import Explained
from xl_actuarial.reading.text import quoted

FAMILY = "Several states"
_OLD_AGE = 99
_RUN = 1024  # The work of the first few lives then tells early if a call is over the limit.
_UNSEEN = 1e-8  # A chance too small to show in a result.

StateModel = Annotated[
    Model, ModelKind(), 'A range headed age, then a column for each move, such as "healthy>sick".'
]
FiguresKind = Annotated[
    Figures,
    words.STATE_FIGURES,
    'What the model\'s figures are: "probabilities" of moving within a year, "forces" that '
    'stay the same until the next row, or "smooth_forces" that change smoothly.',
]
Age = Annotated[Numbers, Years(1000), "Age now."]
State = Annotated[str, Text(), 'The state that the life is in now, such as "healthy".']


@declare(FAMILY, run=_RUN)
def state_probability(
    model: StateModel,
    kind: FiguresKind,
    age: Age,
    state: State,
    time: Annotated[Numbers, YEARS, "Years from now."],
    to_state: Annotated[str, Text(), 'The state whose chance you want, such as "sick".'],
) -> Explained:
    """The chance that a life in one state now is in a given state at a later time.

    It is found by Kolmogorov's forward equations. Only the state at the end counts, so the life may
    have left that state and come back to it.

    =STATE_PROBABILITY({"age","a>b","b>a";0,0.1,0.3}, "forces", 40, "a", 5, "b") gives 0.216166
    (0.1 / 0.4 × [1 - e^-2])
    """
    basis = _basis(model, kind, age, state)
    to = state_named(model, to_state, "to_state")
    return StateChance(basis, _whole_if_yearly(kind, time, "time"), to)


@declare(FAMILY, run=_RUN)
def state_pv(
    model: StateModel,
    kind: FiguresKind,
    rate: Rate,
    age: Age,
    state: State,
    benefits: Annotated[
        Any,
        BenefitsKind(),
        "Two columns. Each row has a state and the yearly amount that is paid in it, or a move "
        "and the lump sum that is paid on it. Give a premium as a negative amount.",
    ],
    term: Annotated[TermOrLife, "Years of payments. Left out: for life."] = None,
    frequency: Annotated[
        float, words.FREQUENCIES, 'Periods in a year: a number, "monthly" or "continuous".'
    ] = 1,
    *,
    curve: SpotCurve = None,
) -> Explained:
    """Present value of payments made while in some states, and on moves between them.

    A state's amount is paid in advance, in parts, while the life is in it. A move's amount is paid
    at the end of the period of each such move. A net premium is the ratio of two calls, and a
    reserve is one call at the later age and state.

    =STATE_PV({"age","a>b";0,0.1}, "probabilities", 5%, 40, "a", {"a>b",1000}, 2) gives 176.871
    (100 / 1.05 + 90 / 1.05²)
    """
    basis = _basis(model, kind, age, state)
    require(
        kind is not Figures.PROBABILITIES or frequency == 1,
        'With the kind "probabilities", frequency must be 1, since they do not say when in the '
        "year a move happens. For parts of a year, model must hold forces.",
        Code.VALUE,
    )
    if term is None:
        require(
            model.is_open or model.ages[-1] >= _OLD_AGE,
            "model ends at age {last}, which is too young for a value for life. Give a term, or "
            "add rows up to age {old} or more.",
            last=model.ages[-1],
            old=_OLD_AGE,
        )
    else:
        term = _whole_if_yearly(kind, term, "term")
    interest = interest_of(rate, curve)
    return StateValue(basis, interest, benefits_in(model, benefits, AMOUNT), term, frequency)


def _basis(model: Model, kind: Figures, age: Numbers, state: str) -> Basis:
    if kind is Figures.PROBABILITIES:
        _require_chances(model)
    require(
        kind is not Figures.SMOOTH_FORCES or not model.is_banded,
        'model has bands of ages, but "smooth_forces" are forces at exact ages. Give an age for '
        'each row, or the kind "forces".',
        Code.VALUE,
    )
    start = state_named(model, state, "state")
    message = "age {age} is below the first row of model, which is for age {first}."
    require(age >= model.ages[0] - INSTANT, message, age=age, first=model.ages[0])
    return Basis(model, kind, _whole_if_yearly(kind, age, "age"), start)


def _require_chances(model: Model) -> None:
    for age in model.ages[model.ages % 1 != 0][:1]:
        message = f'model has a row for age {age:.12g}, but "probabilities" are for whole ages.'
        raise ActuarialError(message, Code.NUM)
    totals = model.rates.sum(axis=2)
    for row, state in np.argwhere(totals > 1 + ROUNDING)[:1]:
        raise ActuarialError(
            f"In model, the chances of leaving {quoted(model.states[state])} at age "
            f"{model.ages[row]:g} add up to {totals[row, state]:.12g}, which is over 1. If they "
            'are per mille, say so in the headings. If they are forces, give the kind "forces".',
            Code.NUM,
        )


def _whole_if_yearly(kind: Figures, years: Numbers, name: str) -> Numbers:
    if kind is not Figures.PROBABILITIES:
        return years
    require(
        abs(years - np.round(years)) < INSTANT,
        'With the kind "probabilities", {name} must be whole, not {years}. For parts of a year, '
        "model must hold forces.",
        name=name,
        years=years,
    )
    return np.round(years) if np.ndim(years) else round(years)


@note(state_probability, state_pv)
def past_the_last_row(call: Call) -> Notes:
    given = call.given
    model, years = given["model"], given.get("time", given.get("term"))
    end = model.ages[-1] + 1
    is_past = years is None or given["age"] + years > end + INSTANT
    if model.is_open or not anywhere(is_past):
        return
    basis = _basis(model, given["kind"], given["age"], given["state"])
    chances = chances_after(basis, np.maximum(end - basis.age, 0))
    can_move = chances[:, sorted({left for left, _ in model.moves})].sum(axis=1) > _UNSEEN
    text = (
        f"The last row of model is for age {end - 1:g}, and its rates are used at all later ages. "
        f'Add rows for those ages. If that is meant, write the last age as "{end - 1:g}+".'
    )
    yield is_past & (can_move if np.ndim(basis.age) else bool(can_move[0])), text


@note(state_pv)
def paid_for_being_dead(call: Call) -> Notes:
    model = call.given["model"]
    left = {state for state, _ in model.moves}
    for state, to_state, amount in benefits_in(model, call.given["benefits"], AMOUNT):
        if amount and to_state is None and state not in left:
            move = next(move for move in model.moves if move[1] == state)
            text = (
                f"No one leaves {quoted(model.states[state][:30])}, so its amount is paid in every "
                "year from then on. For a lump sum, put it beside each move into that state, such "
                f"as {quoted(model.move_name(move))}."
            )
            yield True, text
