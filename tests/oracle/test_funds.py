"""Unit-linked policies agree with the oracle, alone and as grids."""

from tests.oracle.basis.mortality import bundled
from tests.oracle.checking import check, check_together, draws_of
from tests.oracle.random_calls.draws_of_bases import chance, small_table, some


def schedule(random, *figures):
    entries = random.choices(figures, k=random.randint(1, 3))
    return entries if len(entries) > 1 else entries[0]


def basis(random):
    """A table, an age on it, and a table for the cost of insurance."""
    part = random.choice([0, 0, 0.25, 0.6])
    if chance(random, 0.4):
        table = small_table(random)
        return table, table.first + part, table
    table, costs = (bundled(random.choice(["TMI4-M", "TMI3-F", "SSSM"])) for _ in range(2))
    return table, random.choice([25, 60, 85, 107]) + part, costs


def policy(random):
    table, age, costs = basis(random)
    term, frequency = random.randint(1, 6), random.choice([1, 1, 2, 12, "single"])
    call = {"fund_rate": random.choice([-0.1, 0, 0.08]), "age": age, "term": term}
    call |= {"premium": random.choice([100, 900]), "sum_insured": random.choice([0, 250, 1700])}
    call |= {"death_benefit": random.choice(["added", "greater"]), "frequency": frequency}
    call |= some(
        random,
        0.55,
        allocation=schedule(random, 0.23, 0.6, 1.05),
        fee=schedule(random, 0, 7, 41, 130),
        fund_charge=schedule(random, 0, 0.02, 0.15),
        charge_timing="end",
        charge_frequency=random.choice([4, 12, 12]),
        returns=schedule(random, -0.4, 0.01, 0.3),
        corridor=schedule(random, 1, 1.05, 2.5),
        surrender_charge=schedule(random, 0, 0.3, 1),
    )
    if chance(random, 0.8):
        call |= {"cost_table": costs} | some(random, 0.5, cost_rate=0.04)
    if frequency != "single":
        call |= some(random, 0.5, premium_term=random.randint(1, term))
    if chance(random, 0.3):
        call |= {"time": random.randrange(term), "opening_fund": random.choice([0, 33, 1500])}
    return table, call


def sold(random):
    table, call = policy(random)
    call |= {
        "table": table,
        "rate": random.choice([0, 0.06]),
        "risk_rate": random.choice([0, 0.12]),
    }
    call |= some(
        random,
        0.5,
        maturity_guarantee=random.choice([0, 120, 3000]),
        lapse=0.07,
        lapses=schedule(random, 0, 0.1, 0.4),
        initial_fixed=30,
        renewal_fixed=4,
        inflation=0.05,
        commission=schedule(random, 0, 0.05, 1.2),
        fund_expense=schedule(random, 0.005, 0.03),
    )
    return call | random.choice([{}, {"basis": "zeroised"}, {"reserves": [0, 25, -5, 10]}])


def guaranteed(random):
    table, age, _ = basis(random)
    call = {"table": table, "age": age, "term": random.randint(1, 12), "fund": 100}
    call |= {"rate": random.choice([-0.01, 0, 0.06]), "volatility": random.choice([0, 0.05, 0.3])}
    call |= {
        name: random.choice([0, 80, 150]) for name in ("death_guarantee", "maturity_guarantee")
    }
    charges, lapses = schedule(random, 0, 0.01, 0.04), schedule(random, 0, 0.2)
    return call | some(random, 0.6, fund_charge=charges, lapse=0.04, lapses=lapses)


def columns_for(random, call, **choices):
    """Some of the arguments, with another value for each of six policies."""
    choices |= {"age": [call["age"], call["age"] + 1], "term": [call["term"], call["term"] + 2]}
    names = random.sample(sorted(choices), random.randint(1, 4))
    return {name: random.choices(choices[name], k=6) for name in names}


@draws_of(200)
def test_a_fund(random):
    check("unit_fund", policy(random)[1])


@draws_of(200)
def test_a_profit_test(random):
    check("unit_profit_test", sold(random))


@draws_of(60)
def test_a_measure_and_its_working(random):
    check("unit_profit", sold(random) | some(random, 0.5, measure="margin"))


@draws_of(50)
def test_a_grid_of_profits(random):
    call = {"opening_fund": 0} | sold(random) | some(random, 0.3, measure="margin")
    choices = {"rate": [0, 0.06], "risk_rate": [0, 0.1], "fund_rate": [-0.1, 0.07]}
    choices |= {"premium": [100, 900], "sum_insured": [0, 1700], "opening_fund": [0, 400]}
    choices |= {"time": [0, call["term"] - 1], "maturity_guarantee": [0, 900], "lapse": [0, 0.1]}
    choices |= {"inflation": [0, 0.1], "initial_fixed": [0, 9], "renewal_fixed": [0, 9]}
    check_together("unit_profit", call, columns_for(random, call, **choices), random)


@draws_of(60)
def test_a_guarantee_alone_and_in_a_grid(random):
    check("guarantee_cost", call := guaranteed(random))
    choices = {"rate": [0, 0.06], "volatility": [0, 0.2], "fund": [60, 100], "lapse": [0, 0.1]}
    choices |= {"death_guarantee": [0, 90], "maturity_guarantee": [0, 110]}
    check_together("guarantee_cost", call, columns_for(random, call, **choices), random)
