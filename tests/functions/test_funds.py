"""Unit-linked policies: where the money goes, the guarantee's price, and what is refused."""

import numpy as np
import pytest

import xl_actuarial as xa
from xl_actuarial.recalc import evaluate_formula

# 900 goes in each year, and nothing else happens, so every figure can be summed by hand.
PLAIN = {"fund_rate": 0, "age": 40, "term": 3, "premium": 1000, "sum_insured": 0}
PLAIN |= {"death_benefit": "added", "allocation": 0.9}
NO_DEATHS = [["age", "qx"], [40, 0], [41, 0], [42, 0], [43, 1]]
INSURER = {"table": NO_DEATHS, "rate": 0, "risk_rate": 0}
GUARANTEE = {"table": NO_DEATHS, "rate": 0, "volatility": 0, "age": 40, "term": 2, "fund": 5000}
GUARANTEE |= {"death_guarantee": 0, "maturity_guarantee": 5500}


def columns(spill):
    header, *rows = spill
    return dict(zip(header, map(list, zip(*rows, strict=True)), strict=True))


@pytest.mark.parametrize("timing", ["start", "end"])
@pytest.mark.parametrize("benefit", ["added", "greater"])
@pytest.mark.parametrize(("premium_term", "guarantee"), [(12, 0), (2, 0), (12, 2e5), (2, 2e4)])
def test_money_is_conserved(timing, benefit, premium_term, guarantee):
    """If all money earns one rate, premiums pay for the benefits, the expenses and the profit."""
    rate, age, term, lapse, forfeit, commission = 0.05, 50, 12, 0.08, 0.3, 0.1
    policy = {"fund_rate": rate, "age": age, "term": term, "premium": 12_000, "sum_insured": 3e5}
    policy |= {"death_benefit": benefit, "premium_term": premium_term, "frequency": 4}
    policy |= {"charge_frequency": 12, "allocation": [0.6, 0.95], "fee": 600, "corridor": 2.5}
    policy |= {"fund_charge": 0.02, "charge_timing": timing, "surrender_charge": forfeit}
    policy |= {"cost_table": "TMI3-M", "cost_rate": 0.03}
    rows = [row for row in xa.explain("UNIT_FUND", **policy) if row[0] in ("item", "step")]
    steps = {name: np.array(column) for name, column in columns(rows).items()}
    runs_out = len(steps["time"]) < 12 * term
    assert runs_out == (premium_term == 2)
    premiums, fund, benefits = steps["premium"], steps["fund"], steps["fund"] + steps["sum at risk"]
    if guarantee:  # The cover goes on, with an empty fund.
        rest = np.zeros(12 * term - len(fund))
        premiums, fund = np.append(premiums, rest), np.append(fund, rest)
        benefits = np.append(benefits, rest + 3e5)
    month = np.arange(len(fund))
    staying, discount = (1 - lapse) ** (month // 12), (1 + rate) ** (-(month + 1) / 12)
    before, after = (staying * xa.px("TMI4-F", age, (month + k) / 12) for k in (0, 1))
    lapses = after * lapse * (month % 12 == 11) * (month < 12 * term - 1)
    paid_in = premiums * before @ (1 + rate) ** (-month / 12)
    paid_out = ((before - after) * benefits + lapses * fund * (1 - forfeit)) @ discount
    paid_out += (after - lapses)[-1] * max(fund[-1], guarantee) * discount[-1]

    policy |= {"lapse": lapse, "commission": commission, "initial_fixed": 500, "basis": "zeroised"}
    profit = xa.unit_profit("TMI4-F", rate, rate, **policy, maturity_guarantee=guarantee)
    assert paid_in == pytest.approx(paid_out + commission * paid_in + 500 + profit, rel=1e-12)


def test_a_guarantee_costs_what_it_pays_in_a_simulation():
    random, paths, term = np.random.default_rng(2022), 400_000, 10
    rate, volatility, charge, lapse, q = 0.05, 0.22, 0.02, 0.04, 0.03
    fund, in_force, paid = np.full(paths, 100.0), np.ones(paths, bool), np.zeros(paths)
    for year in range(1, term + 1):
        shock = np.exp(volatility * random.standard_normal(paths) - volatility**2 / 2)
        fund *= (1 - charge) * (1 + rate) * shock
        dies = in_force & (random.random(paths) < q)
        paid += dies * np.maximum(120 - fund, 0) / (1 + rate) ** year
        in_force &= ~dies & ((random.random(paths) >= lapse) | (year == term))
    paid += in_force * np.maximum(100 - fund, 0) / (1 + rate) ** term
    table = [[age, q] for age in range(60, 70)]
    cost = xa.guarantee_cost(
        table, rate, volatility, 60, term, 100, 120, 100, fund_charge=charge, lapse=lapse
    )
    error = paid.std() / paths**0.5
    assert error < cost / 300
    assert cost == pytest.approx(paid.mean(), abs=3 * error)


def test_a_policy_in_force_goes_on_as_it_would_have():
    policy = (0.07, 35, 8, 1200, 9000, "greater", 6, 12)
    more = {"allocation": [0.6, 0.7, 0.8, 0.9, 1], "fee": 60, "cost_table": "SSSM"}
    _, *rows = xa.unit_fund(*policy, **more)
    _, *later = xa.unit_fund(*policy, **more, time=1, opening_fund=rows[0][8])
    assert np.array(later) == pytest.approx(np.array(rows[1:]), rel=1e-12)


def test_a_fund_that_runs_out_ends_the_policy_and_says_when():
    """900 pays 22 monthly fees of 40, and leaves 20."""
    policy = PLAIN | {"frequency": "single", "charge_frequency": 12, "fee": 480, "sum_insured": 700}
    fund = columns(xa.unit_fund(**policy, surrender_charge=0.5))
    assert (fund["fees"], fund["fund"]) == ([480, 400], [420, 20])
    assert (fund["death benefit"], fund["surrender value"]) == ([1120, 0], [210, 20])
    assert columns(xa.unit_profit_test(**INSURER, **policy))["income"] == [0, 580, 400]
    for name, more in [("UNIT_FUND", {}), ("UNIT_PROFIT", INSURER)]:
        said = " ".join(row[0] for row in xa.explain(name, **policy, **more))
        assert "runs out in year 2, at step 11 of 12. The policy ends" in said


def test_with_a_guarantee_the_policy_outlasts_its_fund():
    policy = INSURER | PLAIN | {"frequency": "single", "fee": 480, "maturity_guarantee": 800}
    test = columns(xa.unit_profit_test(**policy))
    assert (test["income"], test["survival benefits"]) == ([0, 580, 420, 0], [0, 0, 0, 800])
    said = " ".join(row[0] for row in xa.explain("UNIT_PROFIT", **policy))
    assert "runs out in year 2. The policy goes on" in said


def test_a_fund_that_is_used_up_exactly_lasts_to_the_end():
    spill = xa.unit_fund(0, 40, 10, 100, 0, "added", None, "single", fee=10, charge_frequency=12)
    assert columns(spill)["fees"] == pytest.approx([10] * 10)


def test_irr_and_payback_are_those_of_the_signature():
    """The signature is -150, 100, 100."""
    policy = INSURER | PLAIN | {"term": 2, "initial_fixed": 150}
    measures = xa.unit_profit(**policy, measure=["irr", "payback", "margin"])
    assert measures == pytest.approx([(7**0.5 - 2) / 3, 2, 50 / 2000])


def test_indonesian_words_give_the_same_fund():
    formula = (
        'INDEX(UNIT_FUND(10%,40,1,1000,5000,"ditambah",,"sekaligus","alokasi",90%,'
        '"biaya administrasi",100,"biaya pengelolaan dana",5%,"waktu biaya","akhir",'
        '"tabel biaya asuransi",{40,0.01;41,0.02},"biaya penebusan",50%),2,11)'
    )
    assert evaluate_formula(formula) == pytest.approx((900 - 100 - 50) * 1.1 * 0.95 / 2)


@pytest.mark.parametrize(
    "allocation",
    [
        [["Tahun", "Alokasi (%)"], ["1-2", 60], ["3+", 95]],
        [["year", "allocation"], [1, 0.6], [2, 0.6], [3, 0.95]],
    ],
)
def test_a_schedule_may_have_headings_and_bands(allocation):
    charges = [["year", "fund charge (%)"], [1, 0], [2, 0], [3, 0.5]]
    spill = xa.unit_fund(**PLAIN | {"allocation": allocation, "fund_charge": charges})
    assert columns(spill)["fund"] == pytest.approx([600, 1200, 2150 * 0.995])


def test_a_rare_charge_or_return_is_taken_as_given():
    policy = PLAIN | {"fund_rate": 0.6, "fund_charge": 0.25, "term": 1}
    assert columns(xa.unit_fund(**policy))["fund"] == pytest.approx([900 * 0.75 * 1.6])
    assert "fund_charge is over 5%" in xa.notes(xa.unit_fund, **policy)[0]


# A slip, words of its error, what the error advises, and the npv that this gives.
SLIPS = [
    ({"allocation": 60}, "Did you mean 60%?", {"allocation": 0.6}, 1200),
    ({"allocation": [60, 80]}, "Did you mean 60%?", {"allocation": [0.6, 0.8]}, 800),
    ({"allocation": [["Biaya akuisisi"], [0.4]]}, "100% less each", {"allocation": 0.6}, 1200),
    ({"allocation": [["unallocated"], [0.4]]}, "100% less each", {"allocation": 0.6}, 1200),
    (
        {"surrender_charge": [["Nilai tebus"], [0.9]], "lapse": 1},
        "100% less each value",
        {"surrender_charge": [["Biaya penebusan"], [0.1]]},
        190,
    ),
    ({"fee": [["fee a month"], [10]]}, "in money a year", {"fee": [["fee"], [120]]}, 660),
    ({"fund_charge": 1, "term": 1}, "Did you mean 1%?", {"fund_charge": 0.01}, 109),
    ({"fund_expense": 1.5, "term": 1}, "Did you mean 1.5%?", {"fund_expense": 0.015}, 86.5),
    ({"fund_rate": 1}, "Did you mean 1%?", {"fund_rate": 0.01}, 300),
    ({"returns": [-5, 8]}, "Did you mean -5%?", {"returns": [-0.05, 0.08]}, 300),
    ({"returns": [0, 1]}, "Did you mean 1%?", {"returns": [0, 0.01]}, 300),
    ({"corridor": 105}, "Did you mean 105%?", {"corridor": 1.05}, 300),
    ({"corridor": 0.05}, "from 100%", {"corridor": 1.05}, 300),
    ({"surrender_charge": 5}, "Did you mean 5%?", {"surrender_charge": 0.05}, 300),
    ({"commission": 10}, "Did you mean 10%?", {"commission": 0.1}, 0),
    ({"fee": 0.05}, "what is left of it as allocation", {"fee": 0, "allocation": 0.95}, 150),
    ({"fee": 950}, "cannot pay its first step: it has 900", {"fee": 50}, 450),
    ({"fee": 950, "maturity_guarantee": 900}, "cannot pay its first step", {"fee": 50}, 450),
    ({"sum_insured": 5}, "looks like a multiple", {"sum_insured": 5000}, 300),
    ({"maturity_guarantee": 1}, "looks like a multiple", {"maturity_guarantee": 3000}, 0),
    ({"reserves": [0, 0.05]}, "look like shares", {"reserves": [0, 50]}, 300),
    ({"reserves": [50, 90, 0]}, "put 0 first", {"reserves": [0, 50, 90, 0]}, 300),
    ({"reserves": 50, "basis": "zeroised"}, "not both", {"basis": None}, 300),
    ({"basis": "net"}, '"none" or "zeroised"', {"basis": "zeroised"}, 300),
    ({"time": 1}, "as opening_fund", {"opening_fund": 900}, 200),
    ({"time": 3, "opening_fund": 900}, "before the policy ends", {"time": 2}, 100),
    ({"frequency": 12, "charge_frequency": 4}, "a multiple of", {"charge_frequency": 12}, 300),
    ({"frequency": "single", "premium_term": 2}, "one premium", {"premium_term": None}, 100),
    ({"frequency": "continuous"}, "must be a whole number", {"frequency": 365}, 300),
    ({"premium_term": 4}, "runs past the end", {"premium_term": 3}, 300),
    ({"term": 2.5}, "a whole number", {"term": 2}, 200),
    ({"term": 0}, "at least 1 year", {"term": 1}, 100),
    ({"cost_rate": 0.04}, "give cost_table", {"cost_table": "SULT"}, 300),
    ({"fund_rate": -0.6, "returns": -0.5}, "above -100%", {"returns": 0}, 300),
    ({"lapse": 0.6, "lapses": 0.5}, "over 100%", {"lapse": 0}, 175),
    ({"cost_table": [[40, 0.1], [41, 1]]}, "a term of at most 2", {"term": 2}, 200),
    ({"cost_table": [[40, 0.1], [41, 0.2]]}, "rates after age 41", {"term": 2}, 200),
    ({"death_benefit": None}, "death_benefit is needed", {"death_benefit": "greater"}, 300),
]


@pytest.mark.parametrize(("slip", "words", "cure", "npv"), SLIPS, ids=[str(s[0]) for s in SLIPS])
def test_a_slip_is_refused_and_its_advice_gives_what_was_meant(slip, words, cure, npv):
    with pytest.raises(xa.ActuarialError) as refusal:
        xa.unit_profit(**INSURER | PLAIN | slip)
    assert words in str(refusal.value)
    assert xa.unit_profit(**INSURER | PLAIN | slip | cure) == pytest.approx(npv, abs=1e-9)


@pytest.mark.parametrize(
    ("slip", "words"),
    [
        ({"maturity_guarantee": 1.1}, "maturity_guarantee is in money, but 1.1 looks like"),
        ({"death_guarantee": 110}, "death_guarantee is in money, but 110 looks like"),
        ({"volatility": 20}, "Did you mean 20%"),
        ({"table": xa.decrement_table([["age", "death", "lapse"], [40, 0.1, 0.1]])}, "life table"),
    ],
)
def test_a_guarantee_s_slip_is_refused(slip, words):
    with pytest.raises(xa.ActuarialError, match=words):
        xa.guarantee_cost(**GUARANTEE | slip)


def test_a_guarantee_on_a_fund_of_1_is_no_multiple():
    small = GUARANTEE | {"fund": [1, 5000], "maturity_guarantee": [1.1, 5500]}
    assert xa.guarantee_cost(**small) == pytest.approx([0.1, 500])


def test_a_policy_that_is_refused_spoils_only_its_own_cell():
    formula = 'IFERROR(UNIT_PROFIT("SULT",0,0,0,40,1,{1000;10},0,"added","fee",50),-1)'
    assert evaluate_formula(formula) == [[50], [-1]]


def test_too_much_work_is_refused_before_it_starts():
    many = np.linspace(0, 0.1, 200_000)
    with pytest.raises(xa.ActuarialError, match="billion steps"):
        xa.unit_profit("SULT", 0.05, 0.1, many, 30, 60, 1000, 0, "added", charge_frequency=365)
    with pytest.raises(xa.ActuarialError, match="billion steps"):
        xa.guarantee_cost("SULT", many.repeat(5), 0.2, 20, 100, 100, 100, 100)
