"""ABRIDGED_TABLE and LEE_CARTER against plain loops, which share no code or method with them."""

import math
from itertools import accumulate, pairwise
from statistics import fmean

import pytest

import xl_actuarial as xa
from tests.oracle.checking import draws_of


def power_that_gives(survival, standard):
    """Kostaki's K, by halving."""
    low, high = 0.0, 1e4
    for _ in range(100):
        middle = (low + high) / 2
        is_light = math.prod(p**middle for p in standard) > survival
        low, high = (middle, high) if is_light else (low, middle)
    return low


@draws_of(100)
def test_abridged_table(random):
    edges = [random.choice([0, 0, 1, 20])]
    while edges[-1] < 70 or edges[-1] - edges[-2] == 1:
        edges.append(edges[-1] + random.choice([1, 4, 5, 5, 10, 20]))
    kind, is_open = random.choice(["central", "probability"]), random.random() < 0.6
    b, c = random.uniform(1e-5, 1e-4), random.uniform(1.05, 1.1)
    has_standard = random.random() < 0.5 or (is_open and kind == "probability")
    rows, expected = [], []
    for start, end in pairwise(edges):
        m = random.uniform(0.5, 2) * 0.0005 * 1.06**start
        survival = math.exp(-m * (end - start))
        rows.append([f"{start}-{end - 1}", m if kind == "central" else 1 - survival])
        shape = [math.exp(-b * c**x * (c - 1) / math.log(c)) for x in range(start, 125)]
        shape = shape if has_standard else [0.5] * 125
        power = power_that_gives(survival, shape[: end - start])
        expected += [1 - p**power for p in shape[: end - start]]
    if is_open:
        rows.append([f"{end}+", 0.2 if kind == "central" else 1])
        later = [1 - p**power for p in shape[end - start :][:10]]
        expected += later if has_standard else [1 - math.exp(-0.2)] * (120 - end) + [1]
    random.shuffle(rows)
    _, *table = xa.abridged_table(rows, kind, f"gompertz({b}; {c})" if has_standard else None)
    table = table[: len(expected)] if has_standard and is_open else table
    assert [age for age, _ in table] == list(range(edges[0], edges[0] + len(expected)))
    assert [q for _, q in table] == pytest.approx(expected, rel=1e-8)


def fit(logs):
    """By regressing k on b, and b on k, in turn."""
    a = [fmean(row) for row in logs]
    rest = [[value - mean for value in row] for row, mean in zip(logs, a, strict=True)]
    b = [1 / len(a)] * len(a)

    def slopes(lines, on):
        size = sum(x * x for x in on)
        return [sum(x * y for x, y in zip(on, line, strict=True)) / size for line in lines]

    for _ in range(200):
        b = slopes(rest, slopes(zip(*rest, strict=True), b))
    b = [value / sum(b) for value in b]
    return a, b, slopes(zip(*rest, strict=True), b)


@draws_of(60)
def test_lee_carter(random):
    steps = [random.choice([1, 1, 1, 2, 5]) for _ in range(random.randint(3, 9))]
    years, width = list(accumulate(steps, initial=1990)), random.choice([1, 1, 5])
    ages = range(40, 40 + width * random.randint(2, 8), width)
    logs = [[-9 + x / 13 - (t - 1990) / x + random.gauss(0, 0.01) for t in years] for x in ages]
    rates = [["age", *years]] + [
        [x if width == 1 else f"{x}-{x + 4}", *map(math.exp, row)]
        for x, row in zip(ages, logs, strict=True)
    ]
    a, b, k = fit(logs)
    drift = (k[-1] - k[0]) / (years[-1] - years[0])
    path = [k[0]]
    for step, (before, after) in zip(steps, pairwise(k), strict=True):
        path += [before + (after - before) * (n + 1) / step for n in range(step)]
    path += [k[-1] + drift * n for n in range(1, 200)]
    cohort = random.random() < 0.5
    year = random.randint(1990, 2040) - 40 * cohort
    expected = [
        fmean(math.exp(a[i] + b[i] * path[year + cohort * (x + n) - 1990]) for n in range(width))
        for i, x in enumerate(ages)
    ]

    def column(show, place=1):
        return [row[place] for row in xa.lee_carter(rates, year, cohort=cohort, show=show)[1:]]

    assert column("central") == pytest.approx(expected, rel=1e-9)
    assert column("parameters") + column("parameters", 2) == pytest.approx(a + b, abs=1e-9)
    if width == 1:
        assert column(None) == pytest.approx([1 - math.exp(-m) for m in expected], rel=1e-9)
    # The error of a mean weighted by the steps' lengths.
    changes = [(after - before) / n for n, (before, after) in zip(steps, pairwise(k), strict=True)]
    spread = sum(n * (change - drift) ** 2 for n, change in zip(steps, changes, strict=True))
    error = math.sqrt(spread / (len(steps) - 1) / sum(steps))
    working = xa.explain("LEE_CARTER", rates, year, cohort=cohort, show="central")
    assert [row[1] for row in working[1:3]] == pytest.approx([drift, error], rel=1e-7)
    assert [row[1] for row in working if row[0] == "k, fitted"] == pytest.approx(k, abs=1e-9)
