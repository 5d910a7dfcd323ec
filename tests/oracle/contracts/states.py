"""Several states, by SciPy's solver from each date to the next, or year by year for chances."""

import math
from functools import partial
from itertools import pairwise

import numpy as np
from scipy.integrate import solve_ivp

from tests.oracle.basis.interest import Discount

FOR_LIFE = 120  # Years, after which the tests' models and interest leave nothing that counts.


class Model:
    def __init__(self, rows, kind):
        (_, *self.headings), *body = rows
        self.kind, self.table = kind, np.array(body, float)
        moves = [heading.split(">") for heading in self.headings]
        self.states = sorted({state for move in moves for state in move})
        self.left, self.entered = (
            np.array([self.states.index(m[k]) for m in moves]) for k in (0, 1)
        )

    def rates(self, age, within):
        """Of each move. `within` is an age that tells the row, since `age` may be at its end."""
        row = sum(self.table[:, 0] <= within) - 1
        start, *now = self.table[row]
        if self.kind != "smooth_forces" or row == len(self.table) - 1:
            return np.array(now)
        end, *then = self.table[row + 1]
        f = (age - start) / (end - start)
        pairs = zip(now, then, strict=True)
        return np.array([a * (b / a) ** f if a and b else a + f * (b - a) for a, b in pairs])

    def change(self, moving):
        count = len(self.states)
        return np.bincount(self.entered, moving, count) - np.bincount(self.left, moving, count)


def _jacobian(slope, t, y):
    """The equations are linear."""
    return np.transpose([slope(t, unit) for unit in np.eye(len(y))])


def _follow(model, age, state, term, per_year, benefits, money, is_continuous, solver):
    """The chances at the end, and the value of the payments."""
    in_state = np.array([benefits.get(name, 0) for name in model.states])
    on_move = np.array([benefits.get(name, 0) for name in model.headings])
    chances, value = np.array([float(name == state) for name in model.states]), 0.0
    cuts = [*(model.table[:, 0] - age), *map(float, money.kinks if is_continuous else [])]
    for period in range(math.ceil(term * per_year - 1e-9)):
        opens, closes = period / per_year, (period + 1) / per_year
        if not is_continuous:
            value += float(money.v(opens)) * chances @ in_state / per_year
        ends = min(closes, term)
        for a, b in pairwise(sorted({opens, ends, *(t for t in cuts if opens < t < ends)})):
            middle = (a + b) / 2
            force = float(money.force(middle)) * is_continuous

            def slope(t, y, a=a, middle=middle, force=force):
                moving = y[model.left] * model.rates(age + t, age + middle)
                paid = moving @ on_move + is_continuous * y[:-1] @ in_state
                return np.append(model.change(moving), paid * math.exp(-force * (t - a)))

            y = np.append(chances, 0)
            if model.kind == "probabilities":
                y = y + slope(a, y)
            else:
                exact = {"jac": partial(_jacobian, slope)} if solver["method"] == "Radau" else {}
                y = solve_ivp(slope, (a, b), y, **solver, **exact).y[:, -1]
            chances = y[:-1]
            value += y[-1] * float(money.v(a if is_continuous else closes))
    return chances, value


SOLVER = {"method": "DOP853", "rtol": 1e-12, "atol": 1e-15}


def chances(model, kind, age, state, time, solver=SOLVER):
    """Of each state, by its name."""
    model = Model(model, kind)
    found, _ = _follow(model, age, state, time, 1, {}, Discount(0), False, solver)
    return dict(zip(model.states, found, strict=True))


def state_pv(
    model, kind, rate, age, state, benefits, term=FOR_LIFE, frequency=1, curve=None, solver=SOLVER
):
    is_continuous = frequency == "continuous"
    per_year, money = 1 if is_continuous else frequency, Discount(rate, curve)
    model = Model(model, kind)
    return _follow(model, age, state, term, per_year, benefits, money, is_continuous, solver)[1]
