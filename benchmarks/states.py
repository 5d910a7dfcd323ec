"""STATE_PV for many lives at exact ages, beside unchecked NumPy that knows the model's shape."""

from functools import partial

import numpy as np

import xl_actuarial as xa
from benchmarks.measure import check, median_times, print_table, seconds
from xl_actuarial.engine.numbers import Floats

LIVES, RATE, TERM = 10_000, 0.05, 20
STATES = ("healthy", "mild", "severe", "lapsed", "dead")
# Each move's force at age 40, and its yearly growth.
MOVES = {
    (0, 1): (0.004, 0.07),
    (0, 2): (0.001, 0.08),
    (0, 3): (0.05, -0.01),
    (0, 4): (0.002, 0.09),
    (1, 0): (0.3, -0.02),
    (1, 2): (0.1, 0.02),
    (1, 4): (0.02, 0.05),
    (2, 1): (0.05, -0.02),
    (2, 4): (0.15, 0.03),
}
AGES = np.arange(101)
IN_STATE, ON_DEATH = np.array([-0.03, 0.5, 1, 0, 0]), 2.0


def _floor(age: Floats, generators: Floats) -> Floats:
    """Within a year of age the chances have a closed form, from the eigenvectors of its row.

    So a year's twelve dates add up to one geometric sum. It fails if two eigenvalues are equal.
    """
    roots, vectors = np.linalg.eig(generators)
    inverses, v = np.linalg.inv(vectors), (1 + RATE) ** (-1 / 12)
    # Death is final, so its benefit is a payment for being dead, and a sum at the end.
    monthly = IN_STATE / 12 + ON_DEATH * (1 - v) * np.eye(5)[4]
    paid, ratios = inverses @ monthly, v * np.exp(roots / 12)
    row, part = age.astype(np.intp), age % 1
    chances, values = np.tile(np.eye(5)[0], (LIVES, 1)), np.zeros(LIVES)
    for year in range(TERM + 1):
        start, end = np.maximum(year - part, 0), np.minimum(year + 1 - part, TERM)
        first, last = np.ceil(12 * start), np.ceil(12 * end)
        at = row + year
        weights, root, ratio = np.einsum("ni,nij->nj", chances, vectors[at]), roots[at], ratios[at]
        sums = (1 - ratio ** (last - first)[:, None]) / (1 - ratio)
        opening = weights * np.exp(root * (first / 12 - start)[:, None])
        values += v**first * (opening * sums * paid[at]).sum(axis=1)
        closing = weights * np.exp(root * (end - start)[:, None])
        chances = np.einsum("ni,nij->nj", closing, inverses[at])
    return np.asarray(values + ON_DEATH * v ** (12 * TERM) * chances[:, 4])


def compare_in_several_states() -> None:
    age = np.random.default_rng(LIVES).uniform(20, 60, LIVES)
    generators, columns = np.zeros((len(AGES), 5, 5)), []
    for (left, entered), (force, growth) in MOVES.items():
        columns.append(force * np.exp(growth * (AGES - 40)))
        generators[:, left, entered] = columns[-1]
        generators[:, left, left] -= columns[-1]
    model = [["age", *(f"{STATES[a]}>{STATES[b]}" for a, b in MOVES)]]
    model += np.column_stack([AGES, *columns]).tolist()
    benefits = dict(zip(STATES[:3], IN_STATE.tolist(), strict=False))
    benefits |= {f"{state}>dead": ON_DEATH for state in STATES[:3]}
    floor = partial(_floor, age, generators)
    ours = partial(xa.state_pv, model, "forces", RATE, age, "healthy", benefits, TERM, 12)
    check("STATE_PV", ours(), floor(), 1e-10)
    least, taken = median_times({"floor": floor, "ours": ours}).values()
    work = f"STATE_PV, five states, yearly forces, monthly for {TERM} years"
    row = [work, seconds(least), f"{seconds(taken)} ({taken / least:.1f}×)"]
    print_table([f"{LIVES:,} lives at exact ages", "floor", "xl_actuarial"], [row])


if __name__ == "__main__":
    compare_in_several_states()
