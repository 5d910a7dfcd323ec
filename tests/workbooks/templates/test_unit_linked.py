"""The unit-linked template, against the oracle's sums."""

from pathlib import Path

import numpy as np
import openpyxl
import pytest

from tests.effort import CI_ONLY, first_or_all
from tests.oracle.basis.mortality import bundled
from tests.oracle.checking import predict
from tests.recalc.books import needs_libreoffice
from tests.workbooks.filling import close_to, filled, path_of, template
from tests.workbooks.templates.test_printed_pages import needs_poppler, pages_of, text_of
from xl_actuarial.cells import CellError
from xl_actuarial.recalc import recalculate

SLUG = "unit-linked"
RETURNS = {"negative": -0.05, "zero": 0, "positive": 0.08}
POLICY = {"age": 35, "term": 30, "premium": 12e6, "premium_term": 10, "frequency": 12}
POLICY |= {"sum_insured": 3e8, "death_benefit": "added", "charge_frequency": 12}
POLICY |= {"fee": 360_000, "fund_charge": 0.02, "surrender_charge": [0.5, 0.3, 0.1, 0]}
POLICY |= {"allocation": [0.6] * 3 + [0.8] * 3 + [0.95] * 4 + [1], "cost_table": bundled("TMI4-M")}
INSURER = {"table": bundled("TMI4-M"), "fund_rate": 0.07, "rate": 0.06, "risk_rate": 0.11}
INSURER |= {"initial_fixed": 1.5e6, "renewal_fixed": 2e5, "inflation": 0.04, "fund_expense": 0.005}
INSURER |= {"commission": [0.35, 0.25, 0.15, 0.05, 0.05, 0], "lapses": [0.2, 0.15, 0.1, 0.08]}
INSURER |= {"basis": "zeroised"}
CASES = [
    {},
    # Yearly charges, so that the funds run out at a year's start.
    {"frequency": 1, "charge_frequency": 1, "term": 64, "death_benefit": "greater"},
    {"frequency": "single", "premium": 1e8, "term": 3, "age": 60},
    {"term": 25},  # The first fund runs out in the last year.
]


def lines(result, name):
    return [row for row in result.named(name) if row[0] != ""]


def listed_years(last):
    return list(range(1, last + 1)) if last <= 56 else [*range(1, 46), *range(50, last, 5), last]


@pytest.mark.parametrize("changes", first_or_all(CASES), ids=str)
def test_the_customer_s_pages(changes):
    result, policy = filled(SLUG, changes), POLICY | changes
    term, shown = policy["term"], lines(result, "illustration")
    assert [row[0] for row in shown] == listed_years(term)
    assert result.named("check").startswith("Checked")
    for place, (name, rate) in enumerate(RETURNS.items()):
        fund = predict("unit_fund", policy | {"fund_rate": rate})
        whole = fund[fund[:, 9] > 0]
        lasts = len(whole) == term
        assert result.named(f"runs_out_{name}") == ("" if lasts else len(whole) + 1)
        assert result.named(f"fund_{name}") == close_to(fund[-1, 8] * lasts)
        for year, _, _, *values in shown:
            expected = ["–", "–"]
            if year <= len(whole):
                *_, closing, on_death, surrender = whole[int(year) - 1]
                expected = close_to([closing if year == term else surrender, on_death])
            assert values[place::3] == expected
        paid, allocated, *charges, growth = fund[:, 2:8].sum(axis=0)
        totals = [paid, allocated - paid, *(-x for x in charges), growth, fund[-1, 8]]
        assert [row[place] for row in result.named("totals")] == close_to(totals, abs=1e-4)


@CI_ONLY
@pytest.mark.parametrize("changes", first_or_all(CASES[:3]), ids=str)
def test_the_insurer_s_pages(changes):
    result = filled(SLUG, changes | {"table": "TMI4-F", "cost_table": "TMI4-M"})
    policy = POLICY | INSURER | changes | {"table": bundled("TMI4-F")}
    test = predict("unit_profit_test", policy)
    ledger = test[[0, *listed_years(len(test) - 1)]][:, [0, 1, 2, 3, 4, 5, 6, 8, 9, 11]]
    assert np.array(lines(result, "ledger")) == close_to(ledger, abs=1e-4)
    assert result.named("profit_npv") == close_to(test[-1, 11])
    margin = predict("unit_profit", policy | {"measure": "margin"})
    assert result.named("profit_margin") == close_to(margin)
    assert test[:, 10] @ (1 + result.named("profit_irr")) ** -test[:, 0] == close_to(0, abs=1e-3)
    assert result.named("payback") == (test[:, 11] < 0).sum()


@pytest.mark.parametrize(
    ("changes", "is_met"),
    first_or_all(
        [
            ({"Insurer!B7": 0.79}, False),
            ({}, True),
            ({"Insurer!B7": 0.79, "Insurer!F7": 0.75}, True),
            ({"Insurer!B14": 0.99}, True),  # No premium is paid in year 11.
            ({"Insurer!B14": 0.99, "premium_term": None}, False),
            ({"Insurer!B4": 0.5, "frequency": "single"}, True),
            ({"term": 4, "premium_term": None}, False),
            ({"term": 5, "premium_term": None}, True),
            ({"term": 4, "premium_term": None, "least_term": 3}, True),
        ]
    ),
    ids=str,
)
def test_the_least_allocations_and_term(changes, is_met):
    result = filled(SLUG, changes)
    assert result.named("meets_rule") is is_met
    assert bool(result.value("Illustration", "E3")) is not is_met


@pytest.mark.parametrize(
    ("changes", "reason"),
    first_or_all(
        [
            ({"Insurer!B4": 60}, "Did you mean 60%?"),
            ({"Insurer!C14": None}, "a percentage in every cell"),
            ({"Insurer!F4": 60}, "a percentage in every cell"),
            ({"least_term": None}, "least_term a number"),
            ({"negative_return": 0.05}, "negative_return must be from -50% to 0%"),
            ({"positive_return": 0}, "must be positive"),
            ({"fund_rate": 7}, "Did you mean 7%?"),
            ({"fee": None}, "fee must be"),
            ({"premium": 100_000}, "cannot pay its first step"),
            ({"sum_insured": 5}, "looks like a multiple"),
            ({"death_benefit": None}, "death_benefit must be one of"),
            ({"charge_frequency": "yearly"}, "a multiple of frequency"),
            ({"term": 5}, "premium_term (10) runs past"),
            ({"term": 90}, "a term of at most 77"),
            ({"table": "TMI5-M"}, "TMI5-M"),
        ]
    ),
    ids=str,
)
def test_a_bad_input_gives_its_reason_and_no_figure(changes, reason):
    result = template(SLUG).recalculate(changes)
    assert reason in result.named("problem")
    assert reason in result.value("Insurer", "H2")
    assert len(result.errors) == 4
    assert all(isinstance(result.named(f"fund_{name}"), CellError) for name in RETURNS)
    assert result.named("profit_npv") == ""
    assert [lines(result, name) for name in ("illustration", "totals", "ledger")] == [[], [], []]


@CI_ONLY
def test_the_check_fails_when_a_total_is_typed_over(tmp_path):
    book = openpyxl.load_workbook(path_of(SLUG))
    book["Illustration"]["J28"] = 0
    book.save(tmp_path / "spoilt.xlsx")
    assert recalculate(tmp_path / "spoilt.xlsx").named("check").startswith("FAILED")


@CI_ONLY
@needs_libreoffice
@needs_poppler
def test_a_batch_for_customers_shows_no_profit(run):
    Path("clients.csv").write_text("reference,language,age\nA,en,35\nB,id,35\n")
    command = ["report", SLUG, "-o", "out", "--data", "clients.csv", "--file-name", "{reference}"]
    assert run(*command, "--pdf", "--customer").status == 0
    english, indonesian = (text_of(pages_of(f"out/{name}.pdf")) for name in "AB")
    assert "Runs out in year 25" in english
    assert "Habis pada tahun ke-25" in indonesian
    for word in ("commission", "komisi", "margin", "profit", "laba"):
        assert word not in (english + indonesian).lower()
