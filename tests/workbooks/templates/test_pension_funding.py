"""The pension funding template, against a career added up year by year."""

import math
from itertools import pairwise

import pytest

from tests.effort import first_or_all
from tests.oracle.basis.mortality import bundled
from tests.workbooks.filling import FUNDING, close_to, filled, listed
from tests.workbooks.policy_sums import survival

EXAMPLE = {"entry_age": 25, "retirement_age": 58, "age": 40, "salary": 120e6, "accrual": 0.025}
EXAMPLE |= {"average_years": 1, "rate": 0.07, "salary_growth": 0.05, "annuity_factor": 11}
NAMES = ("tuc", "puc", "share", "amount", "attained_share", "attained_amount", "prorate")
CURVE = {0.5: 0.052, 3: 0.061, 10: 0.068, 25: 0.074}


def pasted(rows):
    return {
        f"Funding!{column}{row}": cell
        for row, cells in enumerate(rows, 6)
        for column, cell in zip("LM", cells, strict=True)
    }


def on_curve(time):
    """Forward rates are flat between the terms, and the first and the last go on."""
    points = [(0, 0), *((term, -term * math.log1p(spot)) for term, spot in CURVE.items())]
    spans = list(pairwise(points))
    (start, low), (end, high) = next((s for s in spans if time <= s[1][0]), spans[-1])
    return math.exp(low + (high - low) * (time - start) / (end - start))


def career(inputs, discount):
    """The pension, and at each age each method's normal cost and liability."""
    entry, retirement, now, salary, accrual, averaged, _, growth, factor = inputs.values()
    table, ages = bundled("TMI4-M"), range(entry, retirement)
    pay = {x: salary * (1 + growth) ** (x - now) for x in ages}

    def worth(x, y):
        alive = math.prod(float(table.p(z)) for z in range(x, y))
        return alive * discount(y - now) / discount(x - now)

    def earned(x):
        last = [pay[y] for y in range(entry, x)][-averaged:]
        return accrual * (x - entry) * sum(last) / max(len(last), 1)

    def at(x):
        unit = factor * worth(x, retirement)
        value, sizes = pension * unit, (pay, dict.fromkeys(ages, 1))
        yield [(earned(x + 1) - earned(x)) * unit, earned(x) * unit]
        prorated = value * (x - entry) / len(ages)
        yield [value / len(ages), prorated]
        for size in sizes:
            level = value * worth(entry, x) / sum(size[y] * worth(entry, y) for y in ages)
            yield [level * size[x], sum(level * size[y] / worth(y, x) for y in range(entry, x))]
        for size in sizes:
            to_come = sum(size[y] * worth(x, y) for y in range(x, retirement))
            yield [(value - prorated) * size[x] / to_come, prorated]
        past = sum(pay[y] for y in range(entry, x))
        yield [value * part / sum(pay.values()) for part in (pay[x], past)]

    pension = earned(retirement)
    return pension, {x: list(at(x)) for x in ages}


@pytest.mark.parametrize("has_curve", [False, True])
@pytest.mark.parametrize(
    "changes",
    first_or_all(
        [
            {},
            {"entry_age": 20, "retirement_age": 75, "age": 20, "average_years": 3},
            {"entry_age": 56, "age": 57, "average_years": 5, "rate": 0, "salary_growth": 0},
            {"entry_age": 57, "age": 57, "accrual": 0},
        ]
    ),
)
def test_each_method_over_a_career(changes, has_curve):
    inputs = EXAMPLE | changes
    result = filled(FUNDING, inputs | (pasted(CURVE.items()) if has_curve else {}))
    pension, by_age = career(
        inputs, on_curve if has_curve else lambda t: (1 + inputs["rate"]) ** -t
    )
    now = [row[::2] for row in result.named("all_methods")]
    assert now == list(map(close_to, by_age[inputs["age"]]))
    assert result.named("methods") == result.named("all_methods")[:4]
    assert result.named("pension") == close_to(pension)
    assert result.named("check").startswith("Checked")
    assert ("curve" in result.value("Funding", "I8")) == has_curve

    whole = pension * inputs["annuity_factor"]
    for place, name in enumerate(NAMES):
        for k, (figure, last) in enumerate({"costs": 0, "liabilities": whole}.items()):
            expected = [row[place][k] for row in by_age.values()] + [last] * (56 - len(by_age))
            assert [cell for [cell] in result.named(f"{name}_{figure}")] == close_to(expected)
    costs = [close_to([x, *(cost for cost, _ in row)]) for x, row in by_age.items()]
    assert listed(result, "Costs", 6, [0], 8) == costs
    held = [[x, *(row[k][1] for k in (0, 1, 2, 3, 6))] for x, row in by_age.items()]
    held.append([inputs["retirement_age"], *[whole] * 5])
    printed = [[x, *figures] for x, _, *figures in listed(result, "Career", 6, [0], 7)]
    assert printed == list(map(close_to, held))


def test_a_curve_with_its_headings_values_the_pension_too_and_needs_no_rate():
    rows = [("Tenor", "Spot (%)"), *((term, 100 * spot) for term, spot in CURVE.items())]
    result = filled(FUNDING, pasted(rows) | {"rate": None})
    alive = survival("TMI4-M", 58, 1)
    paid = sum(alive(k / 12) * on_curve(18 + k / 12) / 12 for k in range(12 * 55))
    assert result.named("factor") == close_to(paid / on_curve(18))
    assert result.named("check").startswith("Checked")
    assert "10 years 6.8%" in result.value("Funding", "E9")


def test_the_pension_is_valued_on_the_table_unless_a_factor_is_given():
    result = filled(FUNDING, {"table": "SULT", "rate": 0.05, "retirement_age": 80, "frequency": 1})
    assert result.named("factor") == pytest.approx(8.5484, abs=6e-5)  # The SOA's published table.
