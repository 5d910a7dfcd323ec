"""STATE_PROBABILITY and STATE_PV agree with SciPy's solver, and with sums in many digits."""

import math
from itertools import permutations

import numpy as np
import pytest
from scipy.integrate import quad

import xl_actuarial as xa
from tests.effort import first_or_all
from tests.oracle.basis.arithmetic import mp
from tests.oracle.checking import agree, draws_of
from tests.oracle.contracts import states as oracle

CURVES = [None, None, [[0.5, 0.02], [2.25, 0.05], [4, 0.04]], [[1, 0.06], [7, 0.03]]]


def random_call(random):
    kind = random.choice(["probabilities", "forces", "smooth_forces"])
    is_yearly = kind == "probabilities"
    pairs = list(permutations("abcde"[: random.randint(2, 5)], 2))
    moves = random.sample(pairs, random.randint(1, len(pairs)))
    ages = [95, *sorted(random.sample(range(96, 103), random.randint(0, 4)))]
    ages = [age + (0 if is_yearly else random.choice([0, 0.3, 0.5])) for age in ages]
    highest = 0.25 if is_yearly else random.choice([0.1, 1, 6])
    rows = [
        [x, *(highest * random.random() ** 3 * (random.random() < 0.85) for _ in moves)]
        for x in ages
    ]
    names = sorted({state for move in moves for state in move})
    headings = [">".join(move) for move in moves]
    paid = random.sample(names + headings, random.randint(1, 3))

    def years(most):
        whole = random.randint(0, most)
        return whole if is_yearly else whole + random.choice([0, 0.25, random.random()])

    call = {
        "model": [["age", *headings], *rows],
        "kind": kind,
        "rate": random.choice([0, -0.02, 0.05, 0.3]),
        "age": ages[0] + years(3),
        "state": random.choice(names),
        "benefits": {name: random.choice([1, 2.5, -0.7]) for name in paid},
        "term": years(5),
        "frequency": 1 if is_yearly else random.choice([1, 2, 3, 4, 12, 52, *["continuous"] * 3]),
        "curve": random.choice(CURVES),
    }
    if (len(ages) == 1 or ages[-1] >= 99) and call["frequency"] != 52 and random.random() < 0.3:
        del call["term"]
        call["rate"] = 0.3
    return call


@draws_of(80)
def test_a_value_and_its_working(random):
    call = random_call(random)
    expected = oracle.state_pv(**call)
    assert agree(xa.state_pv(**call), expected), call
    _, *rows = xa.explain("state_pv", **call)
    rows = rows[: [row[0] for row in rows].index("result")]
    assert agree(math.fsum(row[5] for row in rows), expected), call
    assert all(agree(math.prod(row[2:5]), row[5]) for row in rows if row[2] != "")


@draws_of(40)
def test_the_chances_and_their_working(random):
    call = random_call(random)
    start = [call["model"], call["kind"], call["age"], call["state"], call.get("term", 9)]
    expected = oracle.chances(*start)
    assert agree(xa.state_probability(*start, list(expected)), list(expected.values())), start
    header, *rows = xa.explain("state_probability", *start, call["state"])
    last = rows[[row[0] for row in rows].index("result") - 1]
    assert agree([last[header.index(name)] for name in expected], list(expected.values()))


@draws_of(15)
def test_lives_in_arrays(random):
    call = random_call(random)
    step = 1 if call["kind"] == "probabilities" else 0.37
    columns = {"age": [call["age"] + step * k for k in (0, 9, 2)], "rate": [0.3, 0.35, 0.4]}
    if "term" in call:
        columns["term"] = [call["term"], 3 * step, 0]
    columns = dict(random.sample(sorted(columns.items()), 2))
    each = [{name: column[k] for name, column in columns.items()} for k in range(3)]
    assert agree(xa.state_pv(**call | columns), [oracle.state_pv(**call | one) for one in each])


# Lives swap between a and b a million times a year, and leak away very slowly.
STIFF = {"a>b": 1e6, "b>a": 3e5, "a>c": 1e-9, "b>d": 0.02, "c>d": 1e-9, "d>e": 1e-9, "c>a": 2.0}


def generator(forces):
    matrix = mp.zeros(5)
    for move, force in forces.items():
        left, entered = map("abcde".index, move.split(">"))
        matrix[left, entered] += force
        matrix[left, left] -= force
    return matrix


@pytest.mark.parametrize("time", [1e-8, 1e-5, 0.3, 80])
def test_huge_and_tiny_forces_keep_their_digits(time):
    model = [["age", *STIFF], [0, *STIFF.values()]]
    with mp.workdps(80):
        exact = list(map(float, mp.expm(generator(STIFF) * time)[0, :]))
    found = xa.state_probability(model, "forces", 20.5, "a", time, list("abcde"))
    assert found == pytest.approx(exact, rel=1e-11, abs=0)


@pytest.mark.parametrize("rate", [0, 0.05])
@pytest.mark.parametrize("frequency", [12, "continuous"])
def test_huge_and_tiny_forces_for_life(rate, frequency):
    model = [["age", *STIFF], [0, *STIFF.values()]]
    with mp.workdps(80):
        forces, delta = generator(STIFF)[:4, :4], mp.log1p(rate)
        if frequency == 12:
            values = (mp.eye(4) - mp.expm((forces - delta * mp.eye(4)) / 12)) ** -1 / 12
        else:
            values = (delta * mp.eye(4) - forces) ** -1
    found = [xa.state_pv(model, "forces", rate, 30, "a", {s: 1}, None, frequency) for s in "abcd"]
    assert found == pytest.approx(list(map(float, values[0, :])), rel=1e-11, abs=0)


@pytest.mark.parametrize(
    "later",
    first_or_all(
        [
            ([3e6, 1e5, 2e-9, 0.05, 1e-9, 0, 1],),
            ([0, 3e5, 1e-3, 0.05, 1e-9, 1e-9, 2],),
            ([1e-9, 1e6, 1e-9, 0, 1e6, 1e-9, 2],),
        ]
    ),
)
def test_huge_and_tiny_forces_that_change_smoothly(later):
    model = [["age", *STIFF], [40, *STIFF.values()], [42, *later]]
    stiff = {"method": "Radau", "rtol": 1e-10, "atol": 1e-30}
    expected = oracle.chances(model, "smooth_forces", 40.2, "a", 1.7, stiff)
    found = xa.state_probability(model, "smooth_forces", 40.2, "a", 1.7, list(expected))
    assert found == pytest.approx(list(expected.values()), rel=1e-8, abs=0)


@pytest.mark.parametrize(("first", "last"), [(0, 1e6), (1e-9, 1e6), (30, 70), (1e6, 0)])
def test_a_rare_exit_beside_a_steep_one(first, last):
    def hazard(t):
        if first and last:
            return first * math.expm1(t * math.log(last / first)) / math.log(last / first)
        return first * t + (last - first) * t * t / 2

    model = [["age", "a>b", "a>c"], [0, first, 1e-9], [1, last, 1e-9]]
    breaks = np.geomspace(1e-7, 0.9, 30)
    years, _ = quad(
        lambda t: math.exp(-hazard(t) - 1e-9 * t), 0, 1, points=breaks, epsabs=0, epsrel=1e-12
    )
    chances = xa.state_probability(model, "smooth_forces", 0, "a", 1, ["a", "c"])
    assert chances == pytest.approx([math.exp(-hazard(1) - 1e-9), 1e-9 * years], rel=1e-9, abs=0)
    value = xa.state_pv(model, "smooth_forces", 0, 0, "a", {"a": 1}, 1, "continuous")
    assert value == pytest.approx(years, rel=1e-9, abs=0)
