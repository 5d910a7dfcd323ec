"""guarantee, timing, extra_mortality and premium_scale, on a table short enough for the hand."""

import numpy as np
import pytest

import xl_actuarial as xa

TABLE = [[60, 0.5], [61, 0.5], [62, 1]]
ANNUITY = {"table": TABLE, "rate": 0, "age": 60, "product": "annuity", "sum_insured": 100}
TERM = {"table": "SULT", "rate": 0.05, "age": 60, "product": "term", "term": 10}


def columns(table):
    return dict(zip(table[0], np.array(table[1:]).T.tolist(), strict=True))


def test_a_guarantee_goes_on_after_everyone_has_died():
    """Half live to its start. They are all paid five times, though none lives to 63."""
    policy = ANNUITY | {"deferral": 1, "guarantee": 5}
    assert xa.net_premium(**policy) == 250
    assert xa.reserve(**policy, time=[1, 1.5, 2]).tolist() == [500, 400, 400]
    assert xa.loss_variance(**policy, time=[0, 1]) == pytest.approx([250**2, 0])
    flows = columns(xa.cash_flows(**policy, time=0, renewal_fixed=10))
    assert flows["in force"] == [1, *[0.5] * 5]
    assert flows["survival benefits"] == [0, *[50] * 5]
    assert flows["expenses"] == [0, *[5] * 5]
    test = columns(xa.profit_test(**policy, premium=260, risk_rate=0.1))
    assert test["reserve"] == pytest.approx([0, 500, 400, 300, 200, 100, 0])
    assert test["signature"] == pytest.approx([0, 10, 0, 0, 0, 0, 0])


def test_a_reserve_includes_the_payment_in_arrears_that_is_then_due():
    policy = ANNUITY | {"timing": "immediate", "term": 2}
    assert xa.net_premium(**policy) == 75
    assert xa.reserve(**policy, time=[1, 2]).tolist() == [150, 100]


@pytest.mark.parametrize("method", ["udd", "woolhouse2", "woolhouse3"])
@pytest.mark.parametrize(
    "lives", [{}, {"age2": 55, "status": "joint_survivor", "survivor_share": 0.6}]
)
def test_a_single_premium_is_the_value_of_annuity(method, lives):
    both = {"table": "SULT", "rate": 0.05, "age": 60, "term": 20, "deferral": 2.5, "growth": 0.02}
    both |= {"guarantee": 5, "timing": "immediate", "method": method} | lives
    premium = xa.net_premium(**both, product="annuity", frequency="single", benefit_frequency=12)
    assert premium == pytest.approx(xa.annuity(**both, frequency=12), rel=1e-12)


def test_many_different_loadings_are_valued_in_short_runs():
    extra = np.linspace(-0.5, 3, 9000)
    premiums = xa.net_premium(TABLE, 0, 60, "term", 1, extra_mortality=extra)
    assert premiums == pytest.approx(np.minimum(0.5 * (1 + extra), 1))


EXITS = xa.decrement_table([["age", "death", "lapse"], [60, 0.1, 0.1], [70, 1, 0]], banded=True)
PENSION = {"product": "annuity", "deferral": 5}


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"guarantee": 5}, 'guarantee is for the payments of the product "annuity"'),
        ({"timing": "arrears"}, 'timing is for the payments of the product "annuity"'),
        (PENSION | {"guarantee": 120}, "cannot be longer than term"),
        (PENSION | {"guarantee": 5, "age2": 50, "status": "reversionary"}, "starts at a death"),
        ({"extra_mortality": 75}, "Did you mean 75%"),
        ({"extra_mortality": 175}, "rated at 175% of the table, give 75%"),
        ({"extra_mortality": -1}, "above -100%"),
        ({"extra_mortality": 1, "method": "exact"}, 'Use "udd"'),
        ({"extra_mortality": 1, "table": "constant(0.02)"}, "Change mu"),
        ({"extra_mortality": 1, "table": EXITS}, "a table from ADJUST_TABLE"),
        ({"premium_scale": [100, 125]}, "Divide its figures by the first premium"),
        ({"premium_scale": [0]}, "0 in every year"),
        ({"premium_scale": [0] * 10 + [1]}, "No one lives to pay a premium"),
        ({"premium_scale": [0, 1], "basis": "fpt"}, "needs premiums from issue"),
        ({"premium_scale": [1, 2], "basis": "commissioners"}, "cannot have a premium_scale"),
    ],
)
def test_a_policy_with_no_right_answer(changes, expected):
    with pytest.raises(xa.ActuarialError, match=expected):
        xa.reserve(**TERM | changes, time=1)
