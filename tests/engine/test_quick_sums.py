"""Long arrays at exact ages take quicker sums than single values do. They must agree."""

import numpy as np
import pytest

import xl_actuarial as xa

SIZE = 150
RANDOM = np.random.default_rng(2)
# Exact ages, with some on a birthday, on a month, and in the table's last year.
AGES = np.concatenate([[40, 40.25, 41 - 1e-11, 110.5, 111.9], RANDOM.uniform(20, 100, SIZE - 5)])
TERMS = np.concatenate([[10, 0, 1 / 12, 10.083333333, 0.01], RANDOM.uniform(0, 30, SIZE - 5)])
SAMPLE = range(12)


def assert_same_as_singly(function, **arguments):
    def element(k):
        return {n: x[k] if isinstance(x, np.ndarray) else x for n, x in arguments.items()}

    singly = [function(**element(k)) for k in SAMPLE]
    assert function(**arguments)[SAMPLE] == pytest.approx(singly, rel=1e-11, abs=1e-13)


@pytest.mark.parametrize("frequency", [1, 12, "continuous"])
@pytest.mark.parametrize(
    "options",
    [
        {},
        {"rate": 0},
        {"rate": -0.005},
        {"rate": -0.2},
        {"rate": RANDOM.uniform(0, 0.1, SIZE)},
        {"term": TERMS},
        {"term": TERMS, "deferral": TERMS[::-1] / 7},
        {"table": "SSSM", "age": AGES // 1, "duration": AGES % 1 + AGES // 1 % 2},
        {"table": "SSSM"},
        {"term": 20, "growth": 0.03, "step": 0.5},
        {"term": 20, "growth": RANDOM.uniform(0, 0.1, SIZE)},
        {"age2": AGES[::-1], "table2": "TMI4-F", "status": "last_survivor", "growth": 0.03},
        {"age2": 50, "term": TERMS, "deferral": 2.5},
    ],
)
def test_insurances_and_annuities(options, frequency):
    call = {"table": "TMI4-M", "rate": 0.05, "age": AGES, "frequency": frequency} | options
    assert_same_as_singly(xa.ax, **call)
    assert_same_as_singly(xa.annuity, **call)
    assert_same_as_singly(xa.annuity, timing="immediate", **call)


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"benefit_frequency": 12, "initial_pct": 0.3, "renewal_pct": 0.05, "renewal_fixed": 0.01},
        {"lapses": [0.2, 0.1], "surrender": [0, 0.1], "commission": [0.4, 0.1], "cover": [1, 2]},
        {"lapse": 0.1, "lapse_frequency": 12, "premium_fixed": 0.01, "inflation": 0.05},
        {"premium_fixed": 0.01, "claim_fixed": 0.1, "inflation": 0.05, "refund": 0.5},
        {"extra_mortality": 0.5, "premium_scale": [1, 1.5, 2], "refund": 0.5, "gamma": 0.01},
        {"extra_mortality": RANDOM.uniform(0, 3, SIZE), "benefit_frequency": 12},
        {"product": "annuity", "guarantee": TERMS[::-1], "deferral": 5, "timing": "immediate"},
    ],
)
def test_reserves_at_any_time(options):
    policy = {"table": "TMI4-M", "rate": 0.05, "age": AGES / 2, "product": "endowment", "term": 30}
    assert_same_as_singly(xa.reserve, time=TERMS, frequency=12, basis="gross", **policy | options)


@pytest.mark.parametrize("rate", [0.05, RANDOM.uniform(0, 0.1, SIZE)])
@pytest.mark.parametrize("age", [AGES // 2, AGES / 2, 50 + AGES % 1 / 9])
@pytest.mark.parametrize("table", ["TMI4-M", "SSSM"])
def test_no_quick_sum_leaves_out_extra_mortality(table, age, rate):
    age, extra = np.maximum(age, 20), np.arange(SIZE) % 3 * 0.75
    policy = {"rate": rate, "age": age, "product": "endowment", "term": 20, "frequency": 12}
    rated = [xa.net_premium(xa.adjust_table(table, 1 + x), **policy) for x in extra[:3]]
    expected = np.choose(np.arange(SIZE) % 3, rated)
    assert xa.net_premium(table, **policy, extra_mortality=extra) == pytest.approx(expected, 1e-11)
    assert xa.net_premium(table, **policy, extra_mortality=1.5) == pytest.approx(rated[2], 1e-11)


@pytest.mark.parametrize("options", [{}, {"growth": 0.02}, {"cause": "retirement"}])
@pytest.mark.parametrize("at_once", [0, 0.3])
def test_decrement_tables(at_once, options):
    rates = [["age", "withdrawal", "retirement", "retirement_exact"], [0, 0.05, 0.01, 0]]
    rates += [[30, 0.02, 0.1, at_once], [31, 0.02, 0.1, 0], [70, 0, 1, 0]]
    table = xa.decrement_table(rates, banded=True)
    assert_same_as_singly(xa.ax, table=table, rate=0.05, age=AGES / 2, frequency=12, **options)


@pytest.mark.parametrize("frequency", [1, 12])
def test_a_small_insurance_at_its_own_rate_keeps_its_digits(frequency):
    table, rates = [(0, 0), (1, 1e-12), (2, 0.5), (3, 1)], np.array([0.03, 0.05, 0.07])
    values = xa.ax(table, rates, 0, np.array([1, 2, 3]), frequency=frequency)
    months = np.arange(1, frequency + 1) / frequency
    assert values[0] == 0
    assert values[1] == pytest.approx(1e-12 * (1.05 ** -(1 + months)).mean(), rel=1e-3, abs=0)
    assert values[2] == pytest.approx(0.5 * (1.07 ** -(2 + months)).mean(), rel=1e-11)
