"""The quotation follows its inputs."""

import pytest

from tests.effort import first_or_all
from tests.workbooks.filling import QUOTATION, close_to, filled, listed, template
from tests.workbooks.policy_sums import LIFETIME, POLICY, PRODUCTS, Policy

QUOTATIONS = [
    *({"product": product} for product in PRODUCTS),
    *({"product": product, "rate": 0, "frequency": "quarterly"} for product in PRODUCTS),
    *({"product": product, "frequency": "single", "premium_term": 5} for product in PRODUCTS),
    {"term": 1, "frequency": "monthly"},
    {"term": 45, "premium_term": 10, "claim_fixed": 500, "benefit_frequency": "monthly"},
    {"age": 90, "term": 30, "table": "CSO1941"},
    {"age": 111, "product": "whole life"},
    {"age": 0, "product": "whole life", "premium_term": 20, "table": "TMI4-F", "term": None},
    {"product": "pure endowment", "benefit_frequency": "monthly", "claim_fixed": 500},
    {"product": "annuity", "term": 0, "frequency": "monthly", "benefit_frequency": "monthly"},
    {"product": "annuity", "premium_term": 7, "frequency": "half-yearly", "rate": -0.01},
]


@pytest.mark.parametrize("changes", first_or_all(QUOTATIONS), ids=str)
def test_quotation(changes):
    inputs = POLICY | {"age": 47, "term": 13} | changes
    result, policy = filled(QUOTATION, inputs), Policy(inputs)
    premiums = [result.named(name) for name in ("net_yearly", "gross_yearly", "instalment")]
    assert premiums == close_to([policy.net, policy.gross, policy.gross / policy.m])
    parts = [part / policy.premiums(0) for part in policy.outgo(0, policy.gross)]
    parts = [*parts[:2], policy.net, *parts[2:], policy.gross]
    assert result.named("breakdown") == [close_to([part]) for part in parts]
    assert result.named("check").startswith("Checked")

    rows = [policy.schedule_row(t) for t in range(1, policy.cover + 1) if policy.p(t)]
    sheet = result.sheet("Reserves")[5:]
    printed = listed(result, "Reserves", 6, (0, 6), 5)
    assert printed == [close_to(row, abs=1e-6) for row in rows]
    plotted = list(dict.fromkeys(tuple(row[12:15]) for row in sheet))
    assert plotted == [(0, 0, 0), *((row[0], *row[3:]) for row in printed)]


def test_quotation_reads_indonesian_choices():
    for typed, usual in (("Seumur Hidup", "whole life"), ("anuitas", "annuity")):
        inputs = POLICY | {"age": 30, "term": 25, "product": usual, "frequency": "monthly"}
        result = filled(QUOTATION, inputs | {"product": typed, "frequency": "bulanan"})
        assert result.named("instalment") == close_to(Policy(inputs).gross / 12)


SHARE, FIRST_YEAR = "Surrender!B3", "Surrender!B4"
SURRENDERS = [
    *({"product": product} for product in PRODUCTS),
    {"premium_term": 6, "frequency": "monthly", "claim_fixed": 500, FIRST_YEAR: 1, SHARE: 1},
    {"product": "whole life", "age": 0, "premium_term": 20, FIRST_YEAR: 5},
    {"product": "annuity", "frequency": "single"},
    {"product": "annuity", "term": 0},
    {"age": 90, "term": 30, "table": "CSO1941"},
]


@pytest.mark.parametrize("changes", first_or_all(SURRENDERS), ids=str)
def test_surrender_and_paid_up_values(changes):
    inputs = POLICY | {"age": 47, "term": 13, SHARE: 0.85, FIRST_YEAR: 3} | changes
    policy, rows = Policy(inputs), []
    for year in range(1, LIFETIME if policy.product == "whole life" else policy.term):
        if not policy.p(year):
            break
        cash = inputs[SHARE] * max(policy.schedule_row(year)[4], 0) * (year >= inputs[FIRST_YEAR])
        benefit = sum(policy.benefits(year)) / policy.sum_insured
        upkeep = policy.annuity(year, 0, policy.cover)
        left = cash - policy.renewal_fixed * upkeep - policy.claim_fixed * benefit
        bought = max(left, 0) / (benefit + policy.gamma_prime * upkeep)
        kept = bought if year < policy.years else policy.sum_insured
        rows.append([year, policy.age + year, policy.gross * min(year, policy.years), cash, kept])
    printed = listed(filled(QUOTATION, inputs), "Surrender", 6, (3, 9), 5)
    assert printed == [close_to(row, abs=1e-6) for row in rows]


@pytest.mark.parametrize(
    ("product", "on_death", "if_alive"),
    [
        ("endowment", [1, 1, 1], [0, 0, 1]),
        ("term", [1, 1, 1], [0, 0, 0]),
        ("pure endowment", [0, 0, 0], [0, 0, 1]),
        ("annuity", [0] * 5, [0, 0, 0, 1, 1]),
        ("whole life", [1] * 5, [0] * 5),
    ],
)
def test_without_a_share_the_page_lists_premiums_and_benefits(product, on_death, if_alive):
    inputs = POLICY | {"age": 107, "term": 3, "premium_term": 2, "product": product}
    inputs |= {"table": "TMI4-M"}
    policy = Policy(inputs)
    rows = [
        [year, 107 + year, policy.gross * min(year, 2), *(policy.sum_insured * b for b in paid)]
        for year, paid in enumerate(zip(on_death, if_alive, strict=True), 1)
    ]
    assert listed(filled(QUOTATION, inputs), "Surrender", 6, (3, 9), 5) == list(map(close_to, rows))


def test_the_surrender_inputs_have_names_and_their_released_addresses():
    inputs = template(QUOTATION).inputs
    for name, address in (("surrender_share", SHARE), ("surrender_year", FIRST_YEAR)):
        assert inputs.target(name) == inputs.target(address)
        assert inputs.knows(f"newer_input_{name}")


@pytest.mark.parametrize(
    "wrong", [{SHARE: 90}, {SHARE: "most"}, {FIRST_YEAR: 2.5}, {FIRST_YEAR: None}], ids=str
)
def test_a_bad_surrender_input_gives_its_reason_and_no_figure(wrong):
    result = template(QUOTATION).recalculate({SHARE: 0.9} | wrong)
    assert result.value("Surrender", "D2").startswith(f"{next(iter(wrong))} must be")
    assert result.errors
    assert listed(result, "Surrender", 6, (3,), 11) == []
