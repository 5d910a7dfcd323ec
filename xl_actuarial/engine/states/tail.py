"""The value of all that is paid once the model's last row holds, and interest is constant."""

import numpy as np

from xl_actuarial.engine.interest.discounting import CONTINUOUS
from xl_actuarial.engine.numbers import Floats, Numbers
from xl_actuarial.engine.states.model import Basis, Figures, Model
from xl_actuarial.engine.states.transitions import Amounts, Steps, over_a_year, over_steps


def tail_value(
    basis: Basis, chances: Floats, amounts: Amounts, frequency: float, force: Floats
) -> Floats:
    """For lives with these `chances` of each state, on a payment date. NaN where there is no sum.

    The values by state solve (δ - Q) V = b + c, or with m dates a year (1/v - P) V = b/(m v) + c.
    b is paid in a state, c on the moves from it, and v and P are for a period.
    """
    model, force = basis.model, force[:, None]
    rates = model.rates[-1]
    pays = (amounts.in_state != 0) | (rates * amounts.on_move != 0).any(axis=1)
    if frequency == CONTINUOUS:
        return _solve(model, chances, pays, rates, force, amounts.in_state + amounts.paid(rates))
    if basis.figures is Figures.PROBABILITIES:
        period = over_a_year(rates, amounts)
    else:
        zero, last = np.zeros(1), np.array([len(model.ages) - 1])
        on_moves = amounts._replace(in_state=0 * amounts.in_state)
        step = Steps(last, zero, zero + 1 / frequency, zero)
        period = over_steps(model.bands(Figures.FORCES), step, on_moves)[0]
    rate = np.expm1(force / frequency)
    paid = (1 + rate) * amounts.in_state / frequency + period[:, -1]
    return _solve(model, chances, pays, period[:, :-1], rate, paid)


def _solve(
    model: Model, chances: Floats, pays: Numbers, moves: Floats, interest: Floats, paid: Floats
) -> Floats:
    """Takes the states out one by one, handing each one's moves to the states that lead to it.

    A pivot is then a sum of ways out, and never a difference of large forces (the elimination of
    Grassmann, Taksar and Heyman).
    """
    size, states = chances.shape
    counts = ((chances > 0) @ model.leads_to) & (model.leads_to @ pays)
    # A row for each state, then one for the life. After the moves come interest, and what is paid.
    table = np.zeros((size, states + 1, states + 2))
    table[:, :-1, :-2], table[:, :-1, -2], table[:, :-1, -1] = moves, interest, paid
    table[:, -1, :-2] = chances
    table[:, :-1] = np.where(counts[..., None], table[:, :-1], np.eye(states + 2)[-2])
    has_sum = np.ones(size, bool)
    for state in range(states):
        row = table[:, state].copy()
        row[:, state] = 0
        pivot = row[:, :-1].sum(axis=1)
        has_sum &= pivot > 1e-7 * abs(row[:, -2])  # A negative rate may all but cancel the exits.
        table += (table[..., state] / pivot[:, None])[..., None] * row[:, None]
        table[..., state] = 0
    return np.where(has_sum, table[:, -1, -1], np.nan)
