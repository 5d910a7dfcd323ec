"""The profit test template, against a year-by-year account kept here."""

import pytest

from tests.effort import first_or_all
from tests.workbooks.filling import PROFIT, close_to, filled, listed, printed_years
from tests.workbooks.policy_sums import LIFETIME, PAYMENTS, POLICY, Policy, survival

COSTS = ("alpha", "initial_fixed", "initial_pct", "renewal_pct", "beta", "gamma", "gamma_prime")
COSTS += ("renewal_fixed", "claim_fixed")
LAPSES = ("first_lapse", "second_lapse", "later_lapse")
INPUTS = {name: value for name, value in POLICY.items() if name != "net_loading"}
INPUTS |= {"age": 44, "term": 7, "premium": None, "claim_fixed": 120, "inflation": 0.03}
INPUTS |= {"mortality": 0.8, "rate": 0.07, "basis": "net", "risk_rate": 0.11}
INPUTS |= {"pricing_table": "TMI4-M", "pricing_mortality": 1.15, "pricing_rate": 0.05}
INPUTS |= {"reserve_table": "CSO1941", "reserve_mortality": 0.9, "reserve_rate": 0.035}
INPUTS |= {"pricing_expenses": 1.2, "surrender_share": 0.8, "surrender_year": 3}
INPUTS |= dict(zip(LAPSES, (0.2, 0.12, 0.04), strict=True)) | {"target_margin": 0.08}
INPUTS |= {"mortality_step": 0.2, "rate_step": 0.015, "lapse_step": 0.5, "expense_step": 0.05}


def on_basis(inputs, prefix):
    return inputs | {name: inputs[f"{prefix}_{name}"] for name in ("table", "mortality", "rate")}


def scaled(inputs, names, scale):
    return inputs | {name: inputs[name] * scale for name in names}


def net_reserve(inputs):
    policy = Policy(inputs | {"net_loading": 0})
    return lambda t: sum(policy.benefits(t)) - policy.net * policy.premiums(t) if policy.p(t) else 0


class Account:
    """A row a year: in force, premium, expenses, interest, claims, surrenders, maturity."""

    def __init__(self, inputs, premium, surrender):
        vars(self).update(inputs, premium=premium, surrender=surrender)
        self.p = survival(self.table, self.age, self.mortality)
        self.end = LIFETIME if self.product == "whole life" else self.term
        self.paying = 1 if self.frequency == "single" else self.premium_term or self.end
        self.years = [t for t in range(self.end) if self.p(t)]
        self.at_issue = self.alpha * self.sum_insured + self.initial_fixed
        self.at_issue += self.initial_pct * premium * self.instalments(0, self.rate)
        self.in_force = [1]
        for t in self.years:
            self.in_force.append(self.in_force[-1] * self.staying(t))

    def instalments(self, t, rate):
        m = PAYMENTS[self.frequency]
        dates = [k / m for k in range(m)] * (t < self.paying)
        return sum(self.p(t + s) / self.p(t) / m / (1 + rate) ** s for s in dates)

    def lapse(self, t):
        return getattr(self, LAPSES[min(t, 2)]) * (t + 1 < self.end)

    def staying(self, t):
        return self.p(t + 1) / self.p(t) * (1 - self.lapse(t)) * (t + 1 < self.end)

    def cash(self, t):
        alive, size = self.p(t + 1) / self.p(t), self.sum_insured
        with_premiums = self.premium * (self.beta + self.renewal_pct * (t > 0))
        with_premiums += size * (self.gamma - self.gamma_prime)
        opening = size * self.gamma_prime + self.renewal_fixed * (1 + self.inflation) ** t * (t > 0)
        deaths = (1 - alive) * (self.product != "pure endowment")
        matured = alive * ("endowment" in self.product and t + 1 == self.end)
        closing = (deaths + matured) * self.claim_fixed * (1 + self.inflation) ** (t + 1)
        paid, kept = self.instalments(t, 0), self.premium - with_premiums
        interest = kept * (self.instalments(t, self.rate) * (1 + self.rate) - paid)
        lapses = alive * self.lapse(t) * self.surrender(t + 1)
        spent = with_premiums * paid + opening + closing
        interest -= opening * self.rate
        return [self.premium * paid, spent, interest, deaths * size, lapses, matured * size]

    def surplus(self, t):
        premium, spent, interest, *benefits = self.cash(t)
        return premium - spent + interest - sum(benefits)

    def reserves(self):
        held = [0] * (len(self.years) + 1)
        if self.basis == "net":
            held[1:-1] = map(net_reserve(on_basis(vars(self), "reserve")), self.years[1:])
        for t in reversed(self.years) if self.basis == "zeroised" else ():
            held[t] = max((self.staying(t) * held[t + 1] - self.surplus(t)) / (1 + self.rate), 0)
        return held

    def ledger(self):
        held = self.reserves()
        npv = -self.at_issue - held[0]
        rows = [[0, 1, 0, self.at_issue, 0, 0, 0, 0, held[0], held[0], npv, npv, npv]]
        for t in self.years:
            cash, rise = self.cash(t), self.staying(t) * held[t + 1] - held[t]
            cash[2] += held[t] * self.rate
            profit = self.surplus(t) + held[t] * self.rate - rise
            signature = profit * self.in_force[t]
            npv += signature / (1 + self.risk_rate) ** (t + 1)
            rows.append([t + 1, self.in_force[t], *cash, held[t + 1], rise, profit, signature, npv])
        return rows

    def measures(self):
        npv, rate = self.ledger()[-1][-1], self.risk_rate
        annuity = sum(
            self.in_force[t] * self.instalments(t, rate) / (1 + rate) ** t for t in self.years
        )
        return npv, npv / annuity / self.premium


def priced(inputs):
    """With no lapses or reserves, the premium that leaves no profit at the pricing rate."""
    basis = scaled(on_basis(inputs, "pricing"), COSTS, inputs["pricing_expenses"])
    basis = scaled(basis, LAPSES, 0) | {"basis": "none", "risk_rate": inputs["pricing_rate"]}
    low, high = (Account(basis, premium, abs).measures()[0] for premium in (1000, 2000))
    return 1000 - 1000 * low / (high - low)


def account(inputs, premium):
    reserve = net_reserve(on_basis(inputs, "pricing"))

    def surrender(year):
        return (
            inputs["surrender_share"] * max(reserve(year), 0) * (year >= inputs["surrender_year"])
        )

    return Account(inputs, premium, surrender)


POLICIES = [
    {},
    {"frequency": "quarterly", "premium_term": 4, "surrender_year": 1},
    {"product": "term", "basis": "zeroised", "premium": 2600, "reserve_table": None},
    {"product": "pure endowment", "frequency": "single", "term": 2},
    {"product": "term", "term": 1, "basis": "none", "reserve_rate": None, "premium": 100},
    {"term": 63, "age": 20},
    {"product": "whole life", "age": 96, "reserve_table": "TMI4-F", "reserve_mortality": 1},
]


@pytest.mark.parametrize("changes", first_or_all(POLICIES), ids=str)
def test_profit_test(changes):
    inputs = INPUTS | changes
    result, premium = filled(PROFIT, inputs), inputs["premium"] or priced(inputs)
    assert result.named("premium_priced") == close_to(priced(inputs))
    rows = account(inputs, premium).ledger()
    assert result.named("ledger")[: len(rows)] == [close_to(row, abs=1e-6) for row in rows]
    for sheet, places in {"Cash": (0, *range(2, 8)), "Ledger": (0, 1, *range(8, 13))}.items():
        printed = [[rows[year][k] for k in places] for year in printed_years(range(len(rows)))]
        assert listed(result, sheet, 6, (0,), 7) == [close_to(row, abs=1e-6) for row in printed]
    plotted = dict.fromkeys(map(tuple, listed(result, "Ledger", 6, (23,), 3)))
    assert list(plotted) == [close_to((row[0], *row[11:]), abs=1e-6) for row in rows]
    assert result.named("check").startswith("Checked")
    repaid = (row[0] for k, row in enumerate(rows) if all(later[-1] >= 0 for later in rows[k:]))
    assert result.named("payback") == next(repaid, "Never")
    assert account(inputs, result.named("target_premium")).measures()[1] == close_to(0.08)

    scenarios = [inputs]
    for names, step in (
        (["mortality"], 0.2),
        ("rate", 0),
        (LAPSES, 0.5),
        (COSTS, 0.05),
        ("risk_rate", 0),
    ):
        scenarios += [
            scaled(inputs, names, 1 + sign * step)
            if step
            else inputs | {names: inputs[names] + sign * 0.015}
            for sign in (1, -1)
        ]
    table = result.named("sensitivity")
    assert [result.named(f"profit_{name}") for name in ("npv", "margin", "irr")] == [
        table[0][0],
        *table[0][2:],
    ]
    for scenario, (*figures, irr) in zip(scenarios, table, strict=True):
        expected = account(scenario, premium)
        npv, margin = expected.measures()
        assert figures == close_to([npv, npv - rows[-1][-1], margin], abs=1e-6)
        signature = [row[11] for row in expected.ledger()]
        if irr == "None":
            assert max(signature) < 0
        else:
            value = sum(profit / (1 + irr) ** year for year, profit in enumerate(signature))
            assert value == pytest.approx(0, abs=1e-5)


@pytest.mark.parametrize(
    "basis", first_or_all(["Bruto", "zillmer", "fpt", "CRVM", "illinois", "kanada", "new_jersey"])
)
def test_at_the_earned_rate_the_basis_moves_the_reserves_but_not_the_npv(basis):
    inputs = INPUTS | {"risk_rate": INPUTS["rate"]}
    result, rows = (
        filled(PROFIT, inputs | {"basis": basis}),
        account(inputs, priced(inputs)).ledger(),
    )
    assert result.named("profit_npv") == close_to(rows[-1][-1])
    assert result.named("ledger")[1][8] < rows[1][8] - 1
    assert result.named("check").startswith("Checked")


def test_a_blank_table_is_the_expected_one():
    result = filled(PROFIT, INPUTS | {"pricing_table": None, "reserve_table": None})
    inputs = INPUTS | {"pricing_table": "TMI3-M", "reserve_table": "TMI3-M"}
    assert result.named("profit_npv") == close_to(account(inputs, priced(inputs)).measures()[0])


def test_a_margin_that_the_commission_leaves_no_room_for():
    assert filled(PROFIT, {"target_margin": 0.9, "beta": 0.4}).named("target_premium") == "None"
