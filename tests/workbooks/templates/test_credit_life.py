"""The credit life template, against a loan run down month by month."""

import pytest

from tests.effort import first_or_all
from tests.workbooks.filling import CREDIT, close_to, filled, listed
from tests.workbooks.paper_sums import survivors
from tests.workbooks.policy_sums import survival

LOAN = {"age": 43, "loan_amount": 80_000, "tenor_months": 30, "repayment": "annuity"}
LOAN |= {"loan_rate": 0.18, "table": "TMI3-M", "mortality": 1, "rate": 0.06, "months_paid": 1}
LOAN |= {"alpha": 0.002, "initial_fixed": 40, "beta": 0.25, "renewal_fixed": 9, "claim_fixed": 300}
LOAN |= {"currency": "USD"}  # Which has cents.
LOAN |= {"net_loading": 0.05, "unit": 1000, "end_age": None}


class Loan:
    def __init__(self, inputs):
        vars(self).update(inputs)
        self.p = survival(self.table, self.age, self.mortality)
        months, interest = self.tenor_months, (self.loan_rate or 0) / 12
        self.instalment = self.loan_amount / sum((1 + interest) ** -(k + 1) for k in range(months))
        self.owed = [self.loan_amount]
        for _ in range(months - 1):
            repaid = {"bullet": 0, "flat": self.loan_amount / months}.get(
                self.repayment, self.instalment - interest * self.owed[-1]
            )
            self.owed.append(self.owed[-1] - repaid)
        self.owed.append(0)
        self.net, upkeep = self.outgo(0)
        self.at_issue = self.alpha * self.loan_amount + self.initial_fixed
        self.gross = (self.net * (1 + self.net_loading) + self.at_issue + upkeep) / (1 - self.beta)

    def outgo(self, month):
        """The value of the claims from a month on, and of the expenses after issue."""
        claims = expenses = 0
        for k in range(month, self.tenor_months):
            alive, dying = self.p(k / 12), self.p(k / 12) - self.p((k + 1) / 12)
            start, end = ((1 + self.rate) ** ((month - t) / 12) for t in (k, k + 1))
            claims += self.owed[k] * dying * end
            expenses += self.claim_fixed * dying * end
            expenses += self.renewal_fixed * alive * start * (k > 0 and k % 12 == 0)
        return claims / self.p(month / 12), expenses / self.p(month / 12)

    def row(self, month):
        claims, expenses = self.outgo(month)
        return [month, self.owed[month - 1], self.owed[month], claims, claims + expenses]


LOANS = [
    ({"months_paid": 17}, 1),
    ({"tenor_months": 1}, 1),
    ({"tenor_months": 60, "loan_rate": 0, "rate": 0, "months_paid": 60}, 1),
    ({"tenor_months": 61, "repayment": "flat", "mortality": 2.5}, 3),
    ({"tenor_months": 200, "repayment": "bullet", "loan_rate": None, "months_paid": 24}, 6),
    ({"tenor_months": 360, "loan_rate": 0.0875, "table": "TMI4-F"}, 6),
    ({"tenor_months": 480, "age": 59, "table": "CSO1941", "months_paid": 479}, 12),
]


@pytest.mark.parametrize(("changes", "step"), first_or_all(LOANS), ids=str)
def test_one_loan(changes, step):
    result, loan = filled(CREDIT, LOAN | changes), Loan(LOAN | changes)
    main = [result.named(name) for name in ("net_single", "gross_single", "premium_rate")]
    assert main == close_to([loan.net, loan.gross, loan.gross / 80])
    parts = [loan.net, loan.at_issue, 0.25 * loan.gross, loan.outgo(0)[1], 0.05 * loan.net]
    assert result.named("breakdown") == [close_to([part]) for part in (*parts, loan.gross)]
    assert result.named("check").startswith("Checked")
    now = [result.named(f"{name}_now") for name in ("balance", "net_reserve", "gross_reserve")]
    assert now == close_to(loan.row(loan.months_paid)[2:], abs=1e-6)
    months = sorted({1, *range(step, loan.tenor_months, step), loan.tenor_months})
    printed = listed(result, "Reserves", 5, (0,), 5)
    assert printed == [close_to(loan.row(month), abs=1e-6) for month in months]
    assert listed(result, "Schedule", 5, (0,), 3) == [row[:3] for row in printed]
    if loan.repayment == "annuity":
        instalment = float(result.value("Loan", "F9").removeprefix("USD").replace(",", ""))
        assert instalment == pytest.approx(loan.instalment, abs=0.005)


@pytest.mark.parametrize(
    "changes",
    [
        {"end_age": 65},
        {"repayment": "flat", "mortality": 1.5, "unit": 100, "table": "CSO1941"},
        {"repayment": "bullet", "first_tenor_months": 1, "tenor_step_months": 1, "end_age": 64},
    ],
    ids=str,
)
def test_rates_by_age_and_tenor(changes):
    layout = {"first_age": 21, "age_step": 14, "first_tenor_months": 6, "tenor_step_months": 15}
    inputs = LOAN | layout | changes
    result = filled(CREDIT, inputs)
    oldest = inputs["end_age"] or survivors(inputs["table"]).index(0) - 1
    tenors = [inputs["first_tenor_months"] + k * inputs["tenor_step_months"] for k in range(10)]
    ages = list(range(21, oldest, 14))

    def rate(age, months):
        if age + months / 12 > oldest:
            return "–"
        gross = Loan(inputs | {"age": age, "tenor_months": months}).gross
        return close_to(gross * inputs["unit"] / inputs["loan_amount"])

    assert result.named("tenors") == [tenors]
    expected = [[age, *(rate(age, months) for months in tenors)] for age in ages]
    assert listed(result, "Rates", 6, (0,), 11) == expected


def test_indonesian_words_and_a_blank_month():
    result = filled(CREDIT, LOAN | {"repayment": "Pokok Tetap", "months_paid": None})
    assert result.named("gross_single") == close_to(Loan(LOAN | {"repayment": "flat"}).gross)
    assert result.named("net_reserve_now") == "–"
