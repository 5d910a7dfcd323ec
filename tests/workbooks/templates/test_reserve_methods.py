"""The reserve methods template, against each method's definition."""

import pytest

import xl_actuarial as xa
from tests.effort import CI_ONLY, first_or_all
from tests.workbooks.filling import (
    METHODS,
    close_to,
    filled,
    listed,
    printed_years,
)
from tests.workbooks.policy_sums import POLICY, Policy

BASES = ("net", "zillmer", "fpt", "commissioners", "illinois", "canadian", "new_jersey", "gross")
FPT = "Full preliminary term"


def modified_premiums(inputs):
    """Each basis's premiums in year 1, to year 20 and later; and the rules of the last four."""
    policy = Policy(inputs)
    level, whole = policy.net, policy.premiums(0)
    first, twenty = (policy.annuity(0, 0, min(k, policy.years), policy.m) for k in (1, 20))
    renewal = sum(policy.benefits(1)) / policy.premiums(1)
    cost = (level * whole - renewal * (whole - first)) / first
    for_life = inputs | {"product": "whole life", "premium_term": None}
    ordinary = Policy(for_life).net
    nineteen = Policy(for_life | {"age": policy.age + 1, "premium_term": 19}).net

    def spread(opening, annuity):
        later = level + (level - opening) * first / (annuity - first)
        return [opening, later, later if annuity == whole else level]

    def allowing(annuity):
        return spread(level + (nineteen - cost) * (first / annuity - 1), annuity)

    issue = policy.alpha * policy.sum_insured + policy.initial_fixed
    zillmer = level + issue / whole
    own = {
        FPT: [cost, renewal, renewal],
        "Commissioners": allowing(whole),
        "Illinois": allowing(twenty),
        "Canadian": spread(level - (ordinary - cost), whole),
        "New Jersey": spread(cost, twenty),
    }
    rules = list(own)[1:]
    if inputs["eligibility"] == "yes":
        is_high = renewal > nineteen + 1e-6
        rules[:2] = rules[:2] if is_high else [FPT, FPT]
        rules[2:] = "Canadian" if level > ordinary else FPT, "Illinois" if is_high else "New Jersey"
    premiums = [[level] * 3, [zillmer - issue / first, zillmer, zillmer], own[FPT]]
    return [*premiums, *map(own.get, rules), [policy.gross] * 3], rules


def reserves(policy, premiums, year):
    spans = ((1, min(20, policy.years)), (20, policy.years))
    annuities = [policy.annuity(year, *span, policy.m) for span in spans]
    benefits = sum(policy.benefits(year))
    held = [benefits - beta * annuities[0] - later * annuities[1] for _, beta, later in premiums]
    held[3], held[7] = max(held[3], 0), policy.schedule_row(year)[4]
    return held


POLICIES = [
    {},
    {"eligibility": "no", "frequency": "monthly", "benefit_frequency": "quarterly"},
    {"term": 2, "rate": 0},
    {"product": "term", "term": 21},
    {"product": "term", "term": 10, "age": 1, "eligibility": "no"},
    {"product": "pure endowment", "premium_term": 12, "claim_fixed": 200},
    {"product": "whole life", "age": 70, "table": "CSO1941"},
    {"product": "whole life", "age": 60, "premium_term": 20},
    {"product": "whole life", "age": 0, "premium_term": 19, "table": "TMI4-F"},
]


@pytest.mark.parametrize("changes", first_or_all(POLICIES), ids=str)
def test_every_basis(changes):
    inputs = POLICY | {"age": 41, "term": 27, "eligibility": "yes"} | changes
    result, policy = filled(METHODS, inputs), Policy(inputs)
    premiums, rules = modified_premiums(inputs)
    shown = [[close_to(premium, abs=1e-6) for premium in row] for row in premiums]
    assert result.named("premiums") == [
        row if policy.years > 20 else [*row[:2], "–"] for row in shown
    ]
    assert result.named("rules")[3:7] == [[rule] for rule in rules]
    assert result.named("check").startswith("Checked")

    years = [year for year in range(1, policy.cover + 1) if policy.p(year)]
    expected = {year: reserves(policy, premiums, year) for year in years}
    for place, basis in enumerate(BASES):
        column = [row[0] for row in result.named(f"{basis}_reserves")[: len(years) + 1]]
        assert column == close_to([0, *(row[place] for row in expected.values())], abs=1e-6)
    for sheet, places in {"Reserves": (0, 1, 2, 7), "Modified": (0, 3, 4, 5, 6)}.items():
        rows = [
            [y, policy.age + y, *(expected[y][k] for k in places)] for y in printed_years(years)
        ]
        assert listed(result, sheet, 6, (0,), len(rows[0])) == [
            close_to(row, abs=1e-6) for row in rows
        ]
    net, *others = expected[1]
    assert result.sheet("Reserves")[6][20:27] == close_to([x - net for x in others], abs=1e-6)


@CI_ONLY
@pytest.mark.parametrize("premium_term", first_or_all([20, 19]))
def test_on_a_select_table_the_rules_are_those_that_explain_names(premium_term):
    policy = {"product": "whole life", "premium_term": premium_term}
    policy |= {"table": "SSSM", "rate": 0.04, "age": 55, "benefit_frequency": "continuous"}
    rules = filled(METHODS, policy).named("rules")
    for basis, [rule] in zip(BASES[3:7], rules[3:7], strict=True):
        said = xa.explain("RESERVE", time=3, basis=basis, **policy)
        assert f"rule applied: {rule.lower()}," in str(said).lower()


@pytest.mark.parametrize("typed", [False, 0, "Tidak"])
def test_eligibility_in_any_spelling(typed):
    assert filled(METHODS, {"eligibility": typed}).named("rules")[6] == ["New Jersey"]
