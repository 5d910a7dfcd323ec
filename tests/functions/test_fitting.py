"""Fits are held to SciPy's, which integrates each law's force by itself."""

import numpy as np
import pytest
from scipy import optimize, stats

import xl_actuarial as xa
from xl_actuarial.recalc import evaluate_formula

AGES = np.arange(30, 81)
EXPOSURE = np.linspace(9000, 300, len(AGES)).round()
DEATHS = np.random.default_rng(4).binomial(EXPOSURE.astype(int), xa.qx("CSO1941", AGES))
# Each law's force, and where SciPy starts, with the level as a logarithm.
LAWS = {
    "makeham": (lambda x, a, b, c: a / 1000 + np.exp(b) * c**x, [1, -9, 1.09]),
    "gompertz": (lambda x, b, c: np.exp(b) * c**x, [-9, 1.09]),
    "weibull": (lambda x, k, n: np.exp(k) * (x / 50) ** n, [-4, 4]),
    "de_moivre": (lambda x, beyond, power: np.exp(power) / (81 + np.exp(beyond) - x), [1, -1]),
    "constant": (lambda x, mu: np.exp(mu) + 0 * x, [-4]),
}


def table_of(ages, rates):
    return [["age", "qx"], *np.column_stack([ages, rates]).tolist()]


CRUDE = table_of(AGES, DEATHS / EXPOSURE)


def hazards(law, parameters):
    nodes, weights = np.polynomial.legendre.leggauss(20)
    return LAWS[law][0](AGES[:, None] + (nodes + 1) / 2, *parameters) @ weights / 2


def parameters_of(text):
    return [float(part) for part in text.partition("(")[2].rstrip(")").split(";")]


@pytest.mark.parametrize("law", LAWS)
def test_least_squares_are_scipys(law):
    def residuals(parameters):
        return np.log(-np.log1p(-DEATHS / EXPOSURE) / hazards(law, parameters))

    tight = dict.fromkeys(("xtol", "ftol", "gtol"), 1e-15)
    best = optimize.least_squares(residuals, LAWS[law][1], "3-point", **tight)
    text = xa.fit_law(CRUDE, law)
    assert xa.px(text, AGES) == pytest.approx(np.exp(-hazards(law, best.x)), abs=2e-8)
    working = xa.explain("FIT_LAW", CRUDE, law)
    count = len(best.x)
    assert [row[1] for row in working[1 : count + 1]] == parameters_of(text)
    assert working[count + 1][:2] == ["sum of squares", pytest.approx(2 * best.cost, rel=1e-12)]
    assert [row[4] for row in working if row[0] == "age"] == pytest.approx(best.fun, abs=1e-6)


@pytest.mark.parametrize("law", LAWS)
def test_likelihood_is_scipys(law):
    exposure, deaths = EXPOSURE.copy(), DEATHS.copy()
    exposure[[7, 9, -1]], deaths[[7, 9, -1]] = (0, 50, 1), (0, 0, 1)

    def loss(rates):
        return -stats.binom.logpmf(deaths, exposure, rates).sum()

    best = optimize.minimize(
        lambda parameters: loss(-np.expm1(-hazards(law, parameters))),
        LAWS[law][1],
        method="Nelder-Mead",
        options={"xatol": 1e-7, "fatol": 1e-10, "maxfev": 2000},
    )
    table = table_of(AGES, deaths / np.maximum(exposure, 1))
    fitted = xa.qx(xa.fit_law(table, law, exposure=exposure), AGES)
    assert loss(fitted) <= best.fun + 1e-9
    assert fitted == pytest.approx(-np.expm1(-hazards(law, best.x)), rel=1e-5)
    working = xa.explain("FIT_LAW", table, law, exposure=exposure)
    totals = {row[0]: row[1] for row in working}
    assert totals["expected deaths"] == pytest.approx(exposure @ fitted)
    assert totals["deaths"] == pytest.approx(deaths.sum())


@pytest.mark.parametrize(
    ("law", "parameters"),
    [
        ("makeham", [0.0007, 5e-5, 10**0.04]),
        ("makeham", [-4e-5, 5e-5, 1.1]),
        ("gompertz", [3e-4, 1.07]),
        ("weibull", [1.5e-11, 5.25]),
        ("weibull", [0.002, 0.5]),
        ("de_moivre", [100, 1]),
        ("de_moivre", [110.5, 0.4]),
        ("constant", [0.02]),
    ],
)
@pytest.mark.parametrize("exposure", [None, range(1000, 90, -10)])
def test_a_laws_own_rates_give_it_back(law, parameters, exposure):
    rates = table_of(range(91), xa.qx(xa.mortality_law(law, *parameters), range(91)))
    found = xa.fit_law(rates, law, exposure=exposure)
    assert parameters_of(found) == pytest.approx(parameters, rel=1e-10)
    assert xa.mortality_law(law, *parameters_of(found)) == found


def test_a_select_table_is_fitted_by_its_ultimate_rates_without_its_closing_1():
    assert parameters_of(xa.fit_law("SSSM", "makeham")) == pytest.approx([22e-5, 27e-7, 1.124])
    note = xa.explain("FIT_LAW", "SSSM", "makeham")[-1][0]
    assert "ultimate rates" in note
    assert "20 to 129" in note


def test_exposure_in_any_layout_meets_its_own_age():
    pairs = np.column_stack([AGES, EXPOSURE]).tolist()
    expected = xa.fit_law(CRUDE[:1] + CRUDE[11:42], "gompertz", exposure=EXPOSURE[10:41])
    for exposure in (
        EXPOSURE,
        EXPOSURE[10:41],
        [EXPOSURE.tolist()],
        ["lives", *EXPOSURE, None, ""],
        [None] * 10 + list(EXPOSURE[10:41]) + [None] * 10,
        [["usia", "eksposur"], *pairs[::-1], ["", ""]],
    ):
        assert xa.fit_law(CRUDE, "gompertz", 40, 70, exposure=exposure) == expected
    assert xa.fit_law(CRUDE[:1] + CRUDE[:0:-1], "gompertz", exposure=pairs[10:41]) == expected


def test_laws_and_ages_broadcast():
    both = xa.fit_law("TMI4-M", ["gompertz", "weibull"], [30, 50], 90)
    alone = [xa.fit_law("TMI4-M", "gompertz", 30, 90), xa.fit_law("TMI4-M", "weibull", 50, 90)]
    assert both.tolist() == alone


NO_DEATHS_AT_31 = table_of(range(30, 35), [0.001, 0, 0.003, 0.004, 0.006])


@pytest.mark.parametrize(
    ("arguments", "exposure", "reason"),
    [
        *((("TMI4-M", law, 0, 8), None, "does not rise") for law in list(LAWS)[:4]),
        (("constant(0.02)", "gompertz"), None, "does not rise"),
        ((table_of(range(5), [0.01, 0.02, 0.03, 0.04, 0.05]), "de_moivre", 4), None, "that many"),
        ((table_of(range(70, 73), [0.9, 0.91, 0.93]), "makeham"), None, "no law: A must be"),
        (
            (xa.decrement_table([["age", "death", "lapse"], [40, 0.1, 0.3]]), "constant"),
            None,
            "one cause",
        ),
        ((NO_DEATHS_AT_31, "gompertz"), None, "q is 0 at age 31"),
        (("TMI4-M", "gompertz", 60, 111), None, "q is 1 at age 111"),
        (("TMI4-M", "gompertz", 60, 115), None, "to_age 115 is outside"),
        (("TMI4-M", "gompertz", 60, 50), None, "no ages from 60 to 50"),
        ((table_of(range(4), [0] * 4), "constant"), [10] * 4, "no deaths"),
        ((CRUDE, "gompertz"), 0 * EXPOSURE, "0 at every"),
        ((CRUDE, "gompertz"), EXPOSURE[1:], "has 50 values"),
        ((CRUDE, "gompertz", 40), [*EXPOSURE[:41], *[None] * 10], "nothing for age 71"),
        ((CRUDE, "gompertz"), [[30, 5], [32, 5]], "nothing for age 31"),
        ((CRUDE, "gompertz"), [[29, 5], [30, 5]], "age 29 is outside"),
        ((CRUDE, "gompertz"), [None, None], "no numbers"),
        ((CRUDE[:1] + CRUDE[:0:-1], "gompertz"), EXPOSURE[::-1], "either order"),
    ],
)
def test_a_fit_that_makes_no_law_is_refused(arguments, exposure, reason):
    with pytest.raises(xa.ActuarialError, match=reason):
        xa.fit_law(*arguments, exposure=exposure)


def test_the_advice_of_a_refused_fit_works():
    line = stats.linregress(range(32, 35), np.log(-np.log1p(-np.array([0.003, 0.004, 0.006]))))
    c = parameters_of(xa.fit_law(NO_DEATHS_AT_31, "gompertz", 32))[1]
    assert c == pytest.approx(np.exp(line.slope))
    pooled = xa.fit_law(NO_DEATHS_AT_31, "constant", exposure=[1000] * 5)
    assert xa.qx(pooled, 30) == pytest.approx(14 / 5000)


def test_weibulls_law():
    law, lifetime = xa.mortality_law("weibull", 2e-9, 4), stats.weibull_min(5, scale=2.5e9**0.2)
    expectation = xa.life_expectancy(law, 0, kind="complete", method="exact")
    assert expectation == pytest.approx(lifetime.mean(), rel=1e-12)
    assert xa.px(law, 40.5, 20, method="exact") == pytest.approx(
        lifetime.sf(60.5) / lifetime.sf(40.5)
    )
    assert xa.mux(law, [0, 50]) == pytest.approx([0, 0.0125])
    for parameters in ([0, 4], [2e-9, 0], [2e-9, -1], [2e-9]):
        with pytest.raises(xa.ActuarialError):
            xa.mortality_law("weibull", *parameters)


def test_graduation_is_scipys_minimum():
    crude, weights = DEATHS / EXPOSURE, EXPOSURE / EXPOSURE.mean()

    def residuals(q):
        return np.append(np.sqrt(weights) * (q - crude), np.sqrt(50) * np.diff(q, 3))

    best = optimize.least_squares(residuals, crude, "cs", method="lm")
    table = xa.graduate(AGES, DEATHS, EXPOSURE, 50, 3)
    assert xa.qx(table, AGES) == pytest.approx(best.x, rel=1e-9)
    totals = {row[0]: row[1] for row in xa.explain("GRADUATE", AGES, DEATHS, EXPOSURE, 50, 3)}
    fit, roughness, freedom = list(totals.values())[1:4]
    assert fit + 50 * roughness == pytest.approx(2 * best.cost)
    assert freedom == pytest.approx(
        np.trace(np.linalg.solve(best.jac.T @ best.jac, np.diag(weights)))
    )
    assert totals["expected deaths"] == pytest.approx(DEATHS.sum())


def test_untidy_columns_are_graduated_as_tidy_ones():
    untidy = xa.graduate(
        ["Usia", 62, None, "60", 61, None],
        ["Meninggal", 9, "", 1, 4],
        ["Eksposur", 90, " ", 80, 70],
        2,
    )
    assert untidy == xa.graduate([60, 61, 62], [1, 4, 9], [80, 70, 90], 2)


def test_a_graduated_table_goes_into_a_fit_and_a_value():
    graduated = "GRADUATE({60;61;62},{1;0;3},{100;0;100},5)"
    assert evaluate_formula(f"=ANNUITY({graduated},0,60,3)") == pytest.approx(
        1 + 0.99 + 0.99 * 0.98
    )
    pooled = f'=QX(FIT_LAW({graduated},"constant","eksposur",{{100;0;100}}),70)'
    assert evaluate_formula(pooled) == pytest.approx(0.02)


@pytest.mark.parametrize(
    ("ages", "deaths", "exposure", "smoothing", "reason"),
    [
        ([60, 61, 62], [0, 0, 9], [99, 99, 99], 10, "age 60 is -0.0149"),
        ([60, 61, 62], [0, 9, 9], [9, 9, 9], 10, "age 62 is 1.16"),
        ([60, 61, 62], [1, 1, 1], [9, 0, 9], 10, "At age 61, deaths"),
        ([60, 61, 62], [1, 0, 1], [9, 0, 9], 0, "Age 61 has no exposure"),
        ([60, 61, 62], [1, 0, 0], [9, 0, 0], 10, "exposure at 1"),
        ([60, 61, 62], [1, None, 1], [9, 9, 9], 10, "Row 2 .* none for deaths"),
        ([60, 61, 62], [1, 1, 1], [9, 9], 10, "Row 3 .* none for exposure"),
        ([60, 61, 61], [1, 1, 1], [9, 9, 9], 10, "61 comes twice"),
        ([60, 65, 70], [1, 1, 1], [9, 9, 9], 10, "jump from 60 to 65"),
        ([60, 61.5, 62], [1, 1, 1], [9, 9, 9], 10, "whole number"),
        ([60, 61, 62], [1, -1, 1], [9, 9, 9], 10, "deaths .row 2."),
        (["x", 60, 61], ["d", 1, 1], ["exposure ('000)", 9, 9], 10, "unit"),
        ([90, 91, 92], [1, 2, 0], [9, 9, 9], 0, "fall to 0 at the oldest"),
        ([None], [None], [None], 10, "There are 0"),
    ],
)
def test_a_graduation_that_makes_no_table_is_refused(ages, deaths, exposure, smoothing, reason):
    with pytest.raises(xa.ActuarialError, match=reason):
        xa.graduate(ages, deaths, exposure, smoothing)


@pytest.mark.parametrize(("deaths", "heading"), [(1, "qx"), (10, "qx per 1")])
def test_heavy_rates_at_young_ages_say_their_unit(deaths, heading):
    table = xa.graduate(range(30, 50), range(deaths, deaths + 20), [500] * 20, 10)
    assert table[0] == ["age", heading]
    assert xa.qx(table, 49) == pytest.approx((deaths + 19) / 500)


def test_crude_rates_that_end_in_zeros_are_fitted_with_a_last_row_that_does_not_count():
    crude = table_of(range(90, 93), [0.2, 0.3, 0])
    with pytest.raises(xa.ActuarialError, match="end the table with a rate of 1"):
        xa.fit_law(crude, "constant", exposure=[10, 10, 5])
    assert xa.qx(
        xa.fit_law([*crude, [93, 1]], "constant", exposure=[10, 10, 5]), 0
    ) == pytest.approx(0.2)


def test_an_order_of_1_stays_within_the_crude_rates():
    table = xa.graduate([60, 61, 62], [0, 0, 9], [99, 99, 99], 1, 1)
    assert xa.qx(table, [60, 61, 62]) == pytest.approx(np.array([1, 2, 5]) / 88)
