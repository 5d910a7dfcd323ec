"""Fits and graduations of a small office's deaths, which are drawn from TMI IV."""

import numpy as np
import pytest
from scipy import optimize, special

import xl_actuarial as xa
from tests.effort import draw_count
from tests.functions.test_fitting import parameters_of, table_of

AGES = np.arange(20, 65)
TRUE = xa.qx("TMI4-M", AGES)
SHAPES = {"flat": np.ones(len(AGES)), "humped": 0.05 + np.exp(-(((AGES - 38) / 12) ** 2))}


def sample(deaths, shape, seed):
    exposure = np.round(SHAPES[shape] * deaths / (SHAPES[shape] @ TRUE)).astype(int)
    return np.random.default_rng(seed).binomial(exposure, TRUE), exposure


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize(("size", "factor"), [(100, 10), (1000, 2.5), (10_000, 2)])
def test_every_sample_gives_rates_near_the_true_ones(size, factor, shape):
    for seed in range(draw_count(40)):
        deaths, exposure = sample(size, shape, seed)
        graduated = xa.graduate(AGES, deaths, exposure, 50_000, 3, scale="logit")
        fitted = xa.fit_law(table_of(AGES, deaths / exposure), "makeham", exposure=exposure)
        assert xa.qx(graduated, AGES) @ exposure == pytest.approx(deaths.sum(), rel=1e-12)
        for table in (graduated, fitted):
            assert abs(np.log(xa.qx(table, AGES) / TRUE)).max() < np.log(factor)


@pytest.mark.parametrize(("size", "seed"), [(100, 0), (100, 3), (1000, 0), (10_000, 0)])
def test_a_fit_at_a_limit_is_scipys_best_inside_the_limits(size, seed):
    deaths, exposure = sample(size, "flat", seed)

    def loss(at_birth, log_b, c):
        hazards = at_birth + np.exp(log_b) * (c**AGES * (c - 1) / np.log(c) - 1)
        return (exposure - deaths) @ hazards - deaths @ np.log(-np.expm1(-hazards))

    best = optimize.minimize(
        lambda p: loss(p[0] / 1000, *p[1:]),
        [0.5, -10, 1.1],
        method="Nelder-Mead",
        bounds=[(0, 1000), (-50, 0), (1.0001, 3)],
        options={"xatol": 1e-9, "fatol": 1e-9, "maxfev": 5000},
    )
    call = table_of(AGES, deaths / exposure), "makeham"
    a, b, c = parameters_of(xa.fit_law(*call, exposure=exposure))
    assert a == -b
    assert loss(0, np.log(b), c) == pytest.approx(best.fun, abs=1e-7)
    assert xa.explain("FIT_LAW", *call, exposure=exposure)[-1][0].endswith("at a limit: A.")


def test_a_rise_that_is_too_steep_is_held_at_the_steepest_law():
    rates = np.array([0.001, 0.01, 0.1])
    call = table_of(range(3), rates), "gompertz"
    level = np.mean(np.log(-np.log1p(-rates) / 3.0 ** np.arange(3) * np.log(3) / 2))
    assert parameters_of(xa.fit_law(*call)) == pytest.approx([np.exp(level), 3])
    assert any(str(row[0]).endswith("at a limit: c.") for row in xa.explain("FIT_LAW", *call))
    assert "limit" not in str(xa.explain("FIT_LAW", "SULT", "makeham"))


def test_a_graduation_of_logits_is_scipys_minimum_in_any_unit():
    deaths, exposure = sample(100, "humped", 1)
    assert (deaths == 0).sum() > 3
    differences = np.diff(np.eye(len(AGES)), 3, axis=0)

    def total(logits):
        q, bends = special.expit(logits), differences @ logits
        lost = special.rel_entr([deaths, exposure - deaths], [exposure * q, exposure * (1 - q)])
        slopes = (exposure * q - deaths) / deaths.mean() + 50 * bends @ differences
        return 2 * lost.sum() / deaths.mean() + 50 * bends @ bends, 2 * slopes

    best = optimize.minimize(total, special.logit(TRUE), jac=True, tol=1e-10)
    for unit in (1, 1e8):
        table = xa.graduate(AGES, deaths * unit, exposure * unit, 50, 3, scale="logit")
        assert xa.qx(table, AGES) == pytest.approx(special.expit(best.x), rel=1e-6)
    working = xa.explain("GRADUATE", AGES, deaths, exposure, 50, 3, scale="logit")
    assert working[1][1] + 50 * working[2][1] == pytest.approx(best.fun)


def test_the_advice_of_a_refused_graduation_works():
    call = [60, 61, 62], [0, 0, 9], [99, 99, 99], 1e15
    with pytest.raises(xa.ActuarialError, match='Give "scale", "logit"'):
        xa.graduate(*call)
    with pytest.raises(xa.ActuarialError, match=r"There are 1\. Give a lower order"):
        xa.graduate(*call, scale="logit")
    assert xa.qx(xa.graduate(*call, 1, scale="logit"), 60) == pytest.approx(9 / 297)


@pytest.mark.parametrize(
    "law", ["gompertz", "makeham", "weibull", "de_moivre", "kannisto", "beard"]
)
def test_a_fit_to_one_death_has_notes(law):
    table = table_of(range(60, 64), [0, 0, 0, 0.1])
    few, held = xa.notes("fit_law", table, law, exposure=[10] * 4)
    assert "fewer than 10 deaths" in few
    assert "held at a limit" in held


@pytest.mark.parametrize("law", ["kannisto", "beard"])
def test_a_fit_without_background_is_scipys(law):
    table, ages = "beard(1e-5; 0.11; 2; 0.0005)", np.arange(60, 101)
    logs = np.log(-np.log(xa.px(table, ages)))

    def residuals(point):
        a, b, k = np.exp(point[0]), point[1], point[2] if law == "beard" else 1
        return np.log(np.diff(np.log1p(k * a * np.exp(b * np.arange(60, 102)))) / (k * b)) - logs

    start = [-12, 0.1, 1][: 2 + (law == "beard")]
    best = optimize.least_squares(residuals, start, xtol=1e-15, ftol=1e-15, gtol=1e-15)
    call = table, law, 60, 100
    fitted = parameters_of(xa.fit_law(*call, background=False))
    assert fitted == pytest.approx([np.exp(best.x[0]), *best.x[1:]], rel=1e-5)
    working = {row[0]: row[1] for row in xa.explain("FIT_LAW", *call, background=False)}
    error = np.sqrt(2 * best.cost / (len(ages) - len(start)))
    assert working["residual standard error"] == pytest.approx(error)


def test_background_is_refused_for_other_laws():
    with pytest.raises(xa.ActuarialError, match='without its A is "gompertz"'):
        xa.fit_law("SULT", "makeham", background=False)
