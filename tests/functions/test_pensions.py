"""PENSION_FUNDING against sums short enough to do by hand, and its own recursion."""

import pytest

import xl_actuarial as xa
from xl_actuarial.recalc import evaluate_formula

METHODS = ["puc", "tuc", "entry_age", "entry_age_amount"]
NO_DEATHS = xa.adjust_table("TMI4-M", 0)
RATES = [["age", "lapse", "pensiun", "pensiun_exact"], [20, 0.05, 0, 0], [60, 0, 0.1, 0.3]]
SERVICE = xa.decrement_table([*RATES, [61, 0, 0.1, 0], [65, 0, 0, 1]], banded=True)
MEMBER = {"rate": 0.05, "age": 40, "service": 10, "salary": 100, "retirement_age": 65}
MEMBER |= {"table": "SULT", "accrual": 0.02}


def close(expected):
    return pytest.approx(expected, rel=1e-11, abs=1e-12)


def test_the_four_methods_over_a_career_of_three_years():
    """Pay of 100, 200 and 400 earns a pension of 120, which is worth 1,200."""
    rows = xa.pension_funding(
        NO_DEATHS, 0, 31, 1, 200, 33, 0.1, METHODS, salary_growth=1, annuity=10
    )
    expected = [400, 400], [100, 300], [1200 / 7, 2400 / 7], [400, 400]
    assert rows.tolist() == [close([*pair, 1200]) for pair in expected]


@pytest.mark.parametrize(
    ("words", "liability", "cost"),
    [
        ("attained_age, AAN, usia tercapai normal", 400, 800 / 3),
        ("attained_age_amount, usia tercapai jumlah tetap", 400, 400),
        ("benefit_prorate_percent, prorata manfaat persentase tetap", 1200 / 7, 2400 / 7),
        ("benefit_prorate_amount, Benefit Prorate Constant Dollar", 400, 400),
        ("accrued_benefit, manfaat terakru", 100, 300),
        ("cost_prorate_percent, prorata biaya persentase tetap", 1200 / 7, 2400 / 7),
        ("cost_prorate_amount, individual_level_premium, premi tetap individu", 400, 400),
    ],
)
def test_the_other_words_over_the_same_career(words, liability, cost):
    rows = xa.pension_funding(
        NO_DEATHS, 0, 31, 1, 200, 33, 0.1, words.split(", "), salary_growth=1, annuity=10
    )
    assert all(row == close([liability, cost, 1200]) for row in rows)


@pytest.mark.parametrize("method", [*METHODS, "attained_age", "benefit_prorate_percent"])
def test_a_flat_curve_is_its_rate(method):
    member = MEMBER | {"funding": method, "salary_growth": 0.04}
    on_curve = xa.pension_funding(**member | {"rate": 0.01}, curve=[[1, 0.04], [9, 0.04]])
    assert on_curve == close(xa.pension_funding(**member))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("career_average", [False, True])
def test_the_liability_and_the_cost_pay_for_the_year_and_the_next_liability(method, career_average):
    def funded(years, past):
        member = 61 + years, 20.5 + years, 100 * 1.04**years, 65, 0.02, method
        earnings = {"past_earnings": past} if career_average else {}
        return xa.pension_funding(
            SERVICE, 0.05, *member, salary_growth=0.04, annuity=12, **earnings
        )

    so_far = sum(100 / 1.04**k for k in range(1, 21)) + 50 / 1.04**21
    pension = 0.02 * (so_far + 50 if career_average else 21 * (50 + 50 / 1.04))
    liability, cost, _ = funded(0, so_far)
    assert liability + cost == close(
        0.1 * pension * 12 / 1.05**0.5 + 0.9 / 1.05 * funded(1, so_far + 100)[0]
    )


@pytest.mark.parametrize("method", METHODS)
def test_a_new_member_has_no_liability_and_one_past_retirement_is_owed_now(method):
    new, old = xa.pension_funding(
        SERVICE, 0.05, [33, 70], [0, 30], 100, 65, 0.02, method, annuity=9
    )
    assert new[0] == 0
    assert old == close([540, 0, 540])


def test_growth_is_on_top_of_a_scale_and_a_short_career_averages_what_it_has():
    scale = [["usia", "indeks"], [30, 1], [34, 3]]
    options = {"salary_scale": scale, "salary_growth": 0.1, "average_years": 5, "annuity": 1}
    value = xa.pension_funding(NO_DEATHS, 0, 30, 0, 100, 32, 0.1, **options)[2]
    assert value == close(0.1 * 2 * (100 + 165) / 2)


def test_indonesian_words_and_a_census_with_a_bad_row():
    rows = evaluate_formula(
        'PENSION_FUNDING(ADJUST_TABLE("TMI4-M",0),0,{31;31},{1;40},200,33,10%,"tradisional",'
        '"kenaikan gaji",100%,"anuitas",10)'
    )
    assert rows[0] == close([100, 300, 1200])
    assert "more than age" in rows[1][0].reason


ILL = xa.decrement_table([["age", "ill-health retirement"], [20, 0], [65, 1]], banded=True)


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"accrual": 2}, "Did you mean 2%"),
        ({"table": "SSSM"}, "select table"),
        ({"table": SERVICE}, "Give pension_table, annuity or annuities"),
        ({"table": ILL, "annuity": 9}, "not clear whether that gets a pension"),
        ({"table": [[40, 0.1], [41, 0.1]]}, "A pension is for life"),
        ({"table": [[40, 0.1], [41, 0.1]], "annuity": 9}, "stops at age 41, before retirement"),
        ({"pension_table": SERVICE}, "not a decrement table"),
        ({"annuity": 9, "pension_table": "SULT"}, "only one of"),
        ({"table": SERVICE, "annuities": [[61, 14], [65, 13]]}, "may start at 60"),
        ({"annuities": [[65, 13], [65, 14]]}, "age 65 twice"),
        ({"reduction": 0.04}, "needs a decrement table"),
        ({"service": 25, "funding": "entry_age"}, "age less service 15 is outside SULT"),
        ({"past_earnings": 900, "average_years": 3}, "leave average_years out"),
        ({"past_earnings": 900, "service": 0}, "must be 0 when service is"),
        ({"salary_scale": [[40, 1], [60, 2]]}, "needs 40 to 64"),
        ({"salary_scale": [[40, 1], [64, 2]], "funding": "tuc"}, "needs 39 to 40"),
        ({"salary_scale": [[20, 0.08], [64, 0.03]]}, "yearly rises"),
        ({"salary_scale": [["service", "index"], [0, 1], [70, 3]]}, "must be by age"),
        ({"salary_scale": [1, 1.05]}, "two columns"),
    ],
)
def test_a_member_with_no_right_answer(changes, expected):
    with pytest.raises(xa.ActuarialError, match=expected):
        xa.pension_funding(**MEMBER | changes)


def test_the_working_says_what_was_assumed():
    notes = str(xa.explain("PENSION_FUNDING", **MEMBER | {"table": SERVICE, "annuity": 9}))
    assert "pay does not rise" in notes
    assert "nothing is paid on an exit from service by: lapse" in notes
    level = MEMBER | {"funding": "individual_level_premium", "curve": [[1, 0.01], [9, 0.02]]}
    notes = str(xa.explain("PENSION_FUNDING", **level))
    assert "only for a member funded from entry" in notes
    assert "its first rate is used for the years since entry" in notes
