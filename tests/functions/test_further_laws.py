"""Kannisto's, Beard's, and Heligman and Pollard's laws; and rates with gaps between their ages."""

import numpy as np
import pytest
from scipy import integrate, optimize

import xl_actuarial as xa
from tests.effort import draw_count, first_or_all
from tests.functions.test_fitting import parameters_of, table_of
from xl_actuarial.recalc import evaluate_formula

# The lowest and the highest of each parameter that is drawn.
USUAL = {
    "kannisto": ([1e-6, 0.06, 1e-5], [3e-4, 0.14, 5e-3]),
    "beard": ([1e-6, 0.06, 0.3, 1e-5], [3e-4, 0.14, 10, 5e-3]),
    "heligman_pollard": (
        [1e-4, 0.002, 0.06, 5e-5, 1.5, 16, 3e-6, 1.07],
        [0.03, 0.5, 0.35, 3e-3, 30, 35, 3e-4, 1.13],
    ),
}
WHOLE_LIFE = 0.00054, 0.017, 0.101, 0.00013, 10.72, 18.67, 1.464e-5, 1.11


def drawn(law, seed):
    return np.exp(np.random.default_rng(seed).uniform(*np.log(USUAL[law])))


def force(x, a, b, k, c):
    return c + a * np.exp(b * x) / (1 + k * a * np.exp(b * x))


def hazards(law, ages, parameters):
    if law == "heligman_pollard":
        a, b, c, d, e, f, g, h = parameters
        hump = d * np.exp(-e * np.log(np.maximum(ages, 1e-300) / f) ** 2)
        return np.log1p(a ** ((ages + b) ** c) + hump + g * h**ages)
    nodes, weights = np.polynomial.legendre.leggauss(8)
    parameters = np.insert(parameters, 2, 1) if law == "kannisto" else parameters
    return force(ages[:, None] + (nodes + 1) / 2, *parameters) @ weights / 2


@pytest.mark.parametrize("law", USUAL)
def test_a_laws_own_rates_give_it_back(law):
    ages = np.arange(101.0)
    for seed in range(draw_count(8)):
        parameters = drawn(law, seed)
        rates = -np.expm1(-hazards(law, ages, parameters))
        assert xa.qx(xa.mortality_law(law, *parameters), ages) == pytest.approx(rates, rel=1e-12)
        exposure = 1e5 * np.cumprod(1 - rates) if seed % 2 else None
        found = xa.fit_law(table_of(ages, rates), law, exposure=exposure)
        assert parameters_of(found) == pytest.approx(parameters, rel=1e-7)


@pytest.mark.parametrize("law", USUAL)
@pytest.mark.parametrize(
    ("table", "first", "last", "has_exposure"),
    first_or_all([("TMI4-F", 20, 64, False), ("TMI4-M", 0, 110, False), ("TMI4-M", 0, 85, True)]),
)
def test_no_start_of_scipys_fits_better(law, table, first, last, has_exposure):
    ages = np.arange(first, last + 1.0)
    q, exposure = xa.qx(table, ages), 1e5 * xa.px(table, 0, ages) if has_exposure else None

    def residuals(h):
        if exposure is None:
            return np.log(-np.log1p(-q) / h)
        lost = q * np.log(q / -np.expm1(-h)) + (1 - q) * (np.log1p(-q) + h)
        return np.sign(h + np.log1p(-q)) * np.sqrt(2 * exposure * abs(lost))

    def from_start(seed):
        start = np.log(drawn(law, seed))
        with np.errstate(all="ignore"):
            return optimize.least_squares(
                lambda logs: residuals(hazards(law, ages, np.exp(logs))), start, max_nfev=60
            )

    best = min(2 * from_start(seed).cost for seed in range(draw_count(8)))
    found = parameters_of(xa.fit_law(table, law, first, last, exposure=exposure))
    assert (residuals(hazards(law, ages, np.array(found))) ** 2).sum() <= best * (1 + 1e-7)


def test_a_force_that_levels_off_is_summed_until_nobody_is_left():
    def alive(t):
        return np.exp(-integrate.quad(force, 60.3, 60.3 + t, (3e-5, 0.098, 5, 4e-4))[0])

    law = "beard(3e-5; 0.098; 5; 0.0004)"
    expectation = xa.life_expectancy(law, 60.3, kind="complete", method="exact")
    assert expectation == pytest.approx(integrate.quad(alive, 0, 400)[0], rel=1e-10)


def test_a_force_that_stays_low_needs_a_term_or_closing():
    law = "beard(3e-5; 0.098; 50)"
    with pytest.raises(xa.ActuarialError, match="term"):
        xa.annuity(law, 0.05, 60)
    alive = np.exp(-hazards("beard", np.array([60.0]), [3e-5, 0.098, 50, 0]))
    assert xa.annuity(law, 0, 60, 2) == pytest.approx(1 + alive[0])
    later = np.exp(-hazards("beard", np.arange(60.0, 501), [3e-5, 0.098, 50, 0]).cumsum())
    closed = evaluate_formula(f'=ANNUITY(ADJUST_TABLE("{law}","close",TRUE),0,60)')
    assert closed == pytest.approx(1 + later.sum(), rel=1e-12)


def test_a_parameter_that_is_left_out_is_0_and_beards_law_includes_makehams():
    assert xa.mux("kannisto(0.5; 0.1)", 0) == pytest.approx(1 / 3)
    as_beard = xa.mortality_law("beard", 2.7e-6, np.log(1.124), 0, 0.00022)
    assert xa.annuity(as_beard, 0.05, 60) == pytest.approx(14.9041, abs=5e-5)  # The SULT's.


def test_heligman_pollard_is_a_table_between_whole_ages():
    law = xa.mortality_law("Heligman-Pollard", *WHOLE_LIFE)
    first, second = hazards("heligman_pollard", np.arange(2.0), WHOLE_LIFE)
    assert xa.qx(law, 0, 0.5) == pytest.approx(-np.expm1(-first) / 2)
    assert xa.mux(law, 1) == pytest.approx((first + second) / 2)
    with pytest.raises(xa.ActuarialError, match="whole ages only"):
        xa.qx(law, 0, 0.5, method="exact")


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        (("kannisto", 2e-5), "A, B and, if wanted, C"),
        (("kannisto", 2e-5, 1.1), "B must be"),
        (("kannisto", 2e-5, 0.1, -0.001), "force at age 0"),
        (("beard", 2e-5, 0.1, -1), "K must be"),
        (("beard", 2e-5, 0.1, None, 0.001), "p3 is blank"),
        (("heligman_pollard", *WHOLE_LIFE[:7]), "eight parameters"),
        (("heligman_pollard", *WHOLE_LIFE[:7], 0.11), "H must be"),
        (("heligman_pollard", 5.4, *WHOLE_LIFE[1:]), "A must be"),
    ],
)
def test_parameters_that_make_no_law_are_refused(arguments, reason):
    with pytest.raises(xa.ActuarialError, match=reason):
        xa.mortality_law(*arguments)


def test_the_longest_text_of_a_law_is_still_a_table():
    tiny = 1.2345678901234567e-100
    law = xa.mortality_law("heligman_pollard", tiny, tiny, tiny, tiny, tiny, tiny, 1e-5 / 3, 10 / 9)
    assert xa.qx(f"{law}:ultimate", 0) == pytest.approx(1 / 300_001)


def test_a_stored_table_may_have_a_laws_name(tmp_path, monkeypatch):
    monkeypatch.setenv("XL_ACTUARIAL_TABLES", str(tmp_path))
    (tmp_path / "Beard.csv").write_text("age,qx\n60,0.01\n61,0.02\n", encoding="ascii")
    assert xa.qx("beard", 61) == 0.02


@pytest.mark.parametrize("exposure", [None, [100, 200, 0, 400]])
def test_the_residual_standard_error_allows_for_the_parameters(exposure):
    q, lives = np.array([0.01, 0.02, 0.03, 0.05]), np.array(exposure or [1] * 4)
    logs, seen = np.log(-np.log1p(-q)), lives > 0
    fitted = np.average(q, weights=lives) if exposure else -np.expm1(-np.exp(logs.mean()))
    chi_square = lives @ (q - fitted) ** 2 / (fitted * (1 - fitted))
    working = xa.explain("FIT_LAW", table_of(range(60, 64), q), "constant", exposure=exposure)
    totals = {row[0]: row[1] for row in working}
    own = np.sqrt(chi_square / 2) if exposure else logs.std(ddof=1)
    assert totals["residual standard error"] == pytest.approx(own)
    of_q = np.sqrt(((q - fitted)[seen] ** 2).sum() / (seen.sum() - 1))
    assert totals["residual standard error of qx"] == pytest.approx(of_q)


SOME_AGES = np.array([40, 45, 50, 61, 62, 80, 100])
SOME_RATES = -np.expm1(-3e-5 * 1.1**SOME_AGES * 0.1 / np.log(1.1))
WITH_GAPS = table_of(SOME_AGES, SOME_RATES)


@pytest.mark.parametrize(
    ("table", "options"),
    [
        (WITH_GAPS, {}),
        (WITH_GAPS[:0:-1], {}),
        ([*WITH_GAPS, [110, 1]], {}),
        (list(zip(*WITH_GAPS, strict=True)), {"from_age": 42, "to_age": 90}),
        ([["Tabel", ""], ["usia", "1000 qx"], *table_of(SOME_AGES, 1000 * SOME_RATES)[1:]], {}),
        ([["x", "px"], *table_of(SOME_AGES, 1 - SOME_RATES)[1:]], {}),
        (WITH_GAPS, {"exposure": range(100, 800, 100)}),
        (WITH_GAPS, {"exposure": [100, 200, 300], "from_age": 50, "to_age": 70}),
        (WITH_GAPS, {"exposure": [[age, 100] for age in SOME_AGES[1:]]}),
    ],
)
def test_rates_with_gaps_are_fitted_only_if_they_are_for_single_years(table, options):
    with pytest.raises(xa.ActuarialError, match=r'"gaps", TRUE.*ABRIDGED_TABLE'):
        xa.fit_law(table, "gompertz", **options)
    found = xa.fit_law(table, "gompertz", gaps=True, **options)
    assert parameters_of(found) == pytest.approx([3e-5, 1.1], rel=1e-9)


@pytest.mark.parametrize(
    ("heading", "figures", "reason"),
    [
        ("lx", [1000, 900, 700], "ABRIDGED_TABLE"),
        ("mx", [0.01, 0.02, 0.03], "ABRIDGED_TABLE"),
        ("nqx", [0.01, 0.02, 0.03], "ABRIDGED_TABLE"),
        ("qx", [0.01, "none", 0.03], "row 3"),
    ],
)
def test_gaps_do_not_make_other_figures_into_rates(heading, figures, reason):
    table = [["age", heading], *zip([60, 65, 70], figures, strict=True)]
    with pytest.raises(xa.ActuarialError, match=reason):
        xa.fit_law(table, "gompertz", gaps=True)


def test_gaps_in_indonesian():
    fit = '=QX(FIT_LAW({60,0.01;70,0.01},"konstan","celah",TRUE),65)'
    assert evaluate_formula(fit) == pytest.approx(0.01)
