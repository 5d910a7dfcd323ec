"""The pension valuation follows its inputs, to values summed here."""

import pytest

from tests.effort import first_or_all
from tests.workbooks.filling import PENSION, close_to, filled
from tests.workbooks.policy_sums import LIFETIME, PAYMENTS, survival


def pension_factor(inputs, share, rate, mortality):
    member = survival(inputs["table"], inputs["age"], mortality)
    spouse = survival(inputs["spouse_table"], inputs["spouse_age"] or 0, mortality)
    wait, m = max((inputs["retirement_age"] or 0) - inputs["age"], 0), PAYMENTS[inputs["frequency"]]
    total = 0
    for k in range(LIFETIME * m):
        t = wait + (k + (inputs["timing"] == "in arrears")) / m
        chance = member(t) + share * (1 - member(t)) * spouse(t)
        total += (1 + inputs["growth"]) ** (k // m) / m * chance / (1 + rate) ** t
    return total


PENSIONS = [
    {"frequency": "monthly"},
    {"rate": 0, "timing": "in arrears", "growth": 0.03, "frequency": "quarterly"},
    {"age": 44.25, "spouse_age": 47.5, "retirement_age": 58, "growth": 0.02, "mortality": 0.85},
    {"spouse_age": None, "spouse_table": None, "retirement_age": 55},
    {"age": 95, "spouse_age": 30, "table": "CSO1941", "survivor_share": 1},
]


@pytest.mark.parametrize("changes", first_or_all(PENSIONS), ids=str)
def test_pension_valuation(changes):
    inputs = {"age": 66, "spouse_age": 61, "table": "TMI3-M", "spouse_table": "TMI4-F"}
    inputs |= {"pension": 9000, "survivor_share": 0.4, "retirement_age": None, "growth": 0}
    inputs |= {"frequency": "yearly", "timing": "in advance", "rate": 0.045, "mortality": 1}
    inputs |= {"rate_step": 0.005, "mortality_step": 0.15} | changes
    result, married = filled(PENSION, inputs), bool(inputs["spouse_age"])
    inputs["spouse_table"] = inputs["spouse_table"] or "TMI4-F"

    def cost(share=inputs["survivor_share"] * married, rates=0, deaths=0):
        rate, mortality = inputs["rate"] + 0.005 * rates, inputs["mortality"] * (1 + 0.15 * deaths)
        return 9000 * pension_factor(inputs, share, rate, mortality)

    def option(share):
        if share and not married:
            return [share, *"–" * 5]
        ratio = cost() / cost(share)
        pensions = [9000 * ratio, 9000 * ratio * share]
        return close_to([share, cost(share) / 9000, cost(share), ratio, *pensions])

    main = [result.named(name) for name in ("factor", "liability", "spouse_liability")]
    assert main == close_to([cost() / 9000, cost(), cost() - cost(0)])
    assert result.named("check").startswith("Checked")
    shares, steps = (0, 0.5, 0.6, 2 / 3, 0.75, 1), range(-2, 3)
    assert result.named("options") == [option(share) for share in shares]
    assert result.named("sensitivity") == [
        close_to([cost(rates=down, deaths=across) for across in steps]) for down in steps
    ]
