"""Short-rate curves and graduations agree with the oracle, and come back in as they went out."""

import numpy as np
import pytest

import xl_actuarial as xa
from tests.oracle.basis import fits
from tests.oracle.basis.arithmetic import RefusedError
from tests.oracle.checking import draws_of


def predicted(name, call):
    """The oracle's rows, or None once the function too has refused."""
    try:
        return np.array(getattr(fits, name)(**call), float)
    except RefusedError:
        with pytest.raises(xa.ActuarialError):
            getattr(xa, name)(**call)
        return None


@draws_of(150)
def test_short_rate_curve(random):
    call = {
        "model": random.choice(["vasicek", "cir"]),
        "rate": random.choice([0, 0.05, 0.05, 0.2, -0.01]),
        "speed": random.choice([0, 1e-14, 1e-8, 1e-4, 0.01, 0.1, 0.999, 3, 500]),
        "mean": random.choice([0, 0.03, 0.06, 0.06, 0.8]),
        "stdev": random.choice([0, 1e-14, 1e-8, 1e-4, 0.02, 0.1, 0.6]),
        "term": random.choice([1, 12, 40]),
    }
    if (expected := predicted("short_rate_curve", call)) is None:
        return
    curve = xa.short_rate_curve(**call)
    assert np.array(curve) == pytest.approx(expected, rel=0, abs=1e-14)
    terms, spots = expected.T
    assert xa.discount_factor(0, terms, curve=curve) == pytest.approx((1 + spots) ** -terms, 1e-8)


@draws_of(100)
def test_graduate(random):
    first, size = random.choice([0, 35, 92]), random.randint(2, 14)
    exposure = [random.choice([0, 3, 250, 250.5, 1000, 1000, 4e6]) for _ in range(size)]
    level = random.choice([0.001, 0.05, 0.3])
    deaths = [
        int(n * level * (1 + k / 10) * random.uniform(0.7, 1.3)) for k, n in enumerate(exposure)
    ]
    call = {"ages": list(range(first, first + size)), "deaths": deaths, "exposure": exposure}
    call["smoothing"] = random.choice([0, 1e-6, 0.3, 10, 1e4, 1e9, 1e15])
    call["order"] = random.choice([1, 1, 2, 2, 3, 4, 6])
    call["scale"] = random.choice(["rate", "logit"])
    if (expected := predicted("graduate", call)) is None:
        return
    table = xa.graduate(**call)
    assert table[0] in (["age", "qx"], ["age", "qx per 1"])
    assert np.array(table[1:]) == pytest.approx(expected, rel=1e-10, abs=1e-12)
    assert [row[:2] for row in xa.life_table(table)[1 : size + 1]] == table[1:]
