"""Many policies are valued in steps, and one payment by payment. They must agree."""

import numpy as np
import pytest

import xl_actuarial as xa
from tests.effort import first_or_all
from xl_actuarial.engine import workload
from xl_actuarial.engine.valuation.stepwise import rows, sheet

SIZE = 12
RANDOM = np.random.default_rng(27)
# Today is a date for some, and just off one for others. One has matured.
TIMES = np.array([0, 3, 1 / 12, 2.25, 0.083333333, 1.916666667, 10, *RANDOM.uniform(0, 9, 5)])
AGES = np.array([30, 40.25, 41 - 1e-11, *RANDOM.uniform(21, 70, SIZE - 3)])
TERMS = np.array([12, 15, 11, 20, 10, 13, 10, 14, 16, 10, 25, 11])
SHARES = RANDOM.uniform(0.01, 0.1, SIZE)
CURVE = [(0.25, 0.05), (0.7, 0.055), (3, 0.06), (10, 0.07)]
YEAR_END = {
    **{"table": "TMI4-M", "rate": 0, "curve": CURVE, "curve_time": TIMES, "time": TIMES},
    **{"age": AGES, "product": "endowment", "term": TERMS, "premium": 1 / TERMS},
    **{"frequency": 12, "benefit_frequency": 12, "lapse_frequency": 12, "lapses": [0.2, 0.1, 0.05]},
    **{"surrender": [0, 0.1, 0.3], "commission": [0.4, 0.1], "renewal_pct": 0.02},
    **{"premium_fixed": 0.01, "renewal_fixed": 0.002, "claim_fixed": 0.02, "inflation": 0.04},
}
NEIGHBOURS = [
    {},
    {"age": AGES // 1, "curve": None, "curve_time": 0, "rate": 0.05},
    {"rate": SHARES, "curve_time": 0, "lapse": SHARES, "inflation": SHARES, "growth": SHARES},
    {"frequency": 4, "benefit_frequency": 1, "refund": 0.5, "premium_term": TERMS / 3},
    {"frequency": 26, "benefit_frequency": 2, "lapse_frequency": 1, "cover": [1, 2, 0.5]},
    {"table": "SSSM", "term": TERMS + SHARES, "payments": [(2, 0.1), (3.3, 0.2)]},
    {"method": "constant_force", "product": "term", "loan_rate": SHARES},
    {"product": "whole_life", "term": None, "age": AGES + 25, "lapses": [0.1, 0.2, 0, 0, 1, 0.1]},
    {"product": "annuity", "deferral": 5 + 9 * SHARES, "claim_fixed": 0},
    {"age2": AGES[::-1], "table2": "TMI4-F", "status": "last_survivor", "deferral": 2},
    {"extra_mortality": 20 * SHARES, "premium_scale": [1, 1.5, 0, 2], "refund": 0.3},
    {"product": "annuity", "deferral": 2, "claim_fixed": 0, "timing": "immediate"}
    | {"guarantee": TERMS % 4 * 2.5, "gamma_prime": 0.01, "growth": 0.03},
]


def singly(function, arguments):
    for k in range(SIZE):
        yield function(
            **{n: x[k] if isinstance(x, np.ndarray) else x for n, x in arguments.items()}
        )


@pytest.fixture(params=["tables of rows", "block by block"])
def sheets(request, monkeypatch):
    """The sheets that were made. Large books use both ways to find their rows."""
    made, blocks = [], sheet.Sheet.blocks
    monkeypatch.setattr(sheet.Sheet, "blocks", lambda self: made.append(self) or blocks(self))
    if request.param == "block by block":
        monkeypatch.setattr(rows, "_LARGEST_TABLE", 0)
        monkeypatch.setattr(sheet, "_CELLS", 500)
    return made


@pytest.mark.parametrize("changes", NEIGHBOURS)
def test_reserves(changes, sheets):
    call = YEAR_END | changes | {"basis": "gross"}
    expected = list(singly(xa.reserve, call))
    assert not sheets
    assert xa.reserve(**call) == pytest.approx(expected, rel=0, abs=1e-10)
    assert sheets


@pytest.mark.parametrize(
    ("changes", "period"),
    first_or_all(list(zip(NEIGHBOURS, ["monthly", "quarterly", "yearly"] * 4, strict=False))),
)
def test_cash_flows(changes, period, sheets):
    call = YEAR_END | changes | {"period": period, "count": 10 * SHARES}
    each = [np.array(table[1:])[:, 1:] for table in singly(xa.cash_flows, call)]
    expected = np.zeros((max(map(len, each)), 8))
    for flows in each:
        expected[: len(flows)] += flows
    assert np.array(xa.cash_flows(**call)[1:])[:, 1:] == pytest.approx(expected, rel=0, abs=1e-10)
    assert sheets


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"frequency": 1, "timing": "immediate", "term": 7, "deferral": 2, "growth": 0.03},
        {"table": "SSSM", "age": 50, "duration": RANDOM.uniform(0, 3, 400)},
        {"age": RANDOM.uniform(110, 112, 400)},
    ],
)
def test_many_lives_between_two_ages_share_their_rows(changes, sheets):
    call = {"table": "TMI4-M", "rate": 0, "curve": CURVE, "age": RANDOM.uniform(60, 63, 400)}
    call |= {"frequency": 12} | changes
    for function in (xa.annuity, xa.ax)[: 1 if "timing" in call else 2]:
        assert function(**call)[:SIZE] == pytest.approx(list(singly(function, call)), abs=1e-12)
    assert 0 < max(len(each.counts) for each in sheets) <= 36


def test_premiums_between_two_ages(sheets):
    call = {n: x for n, x in YEAR_END.items() if n not in ("time", "curve_time", "premium")}
    call |= {"age": RANDOM.uniform(40, 42, 400), "term": RANDOM.integers(10, 12, 400)}
    expected = list(singly(xa.gross_premium, call))
    assert xa.gross_premium(**call)[:SIZE] == pytest.approx(expected, abs=1e-12)
    assert 0 < max(len(each.counts) for each in sheets) <= 48


@pytest.mark.parametrize("size", [1, SIZE, 100])
def test_a_lapse_date_typed_to_nine_decimals_is_that_date(size):
    """No one dies and nothing earns interest. Half lapse in each month, and each gets 1."""
    table, time = [(0, 0), (1, 0), (2, 1)], np.full(size, 0.083333333)
    lapses = {"lapse": 1 - 0.5**12, "lapse_frequency": 12, "surrender": [1], "premium": 0}
    call = (table, 0, 0, "endowment", time, 1)
    assert xa.reserve(*call, **lapses) == pytest.approx(np.ones(size))
    header, first, *_ = xa.cash_flows(*call, **lapses, period="monthly")
    assert first[header.index("surrenders")] == pytest.approx(size / 2)


def test_an_amount_that_overflows_after_everyone_has_died_counts_for_nothing():
    call = {
        "table": "SULT",
        "rate": 0,
        "curve": [(1, -0.9999)],
        "age": np.linspace(100.5, 110, SIZE),
    }
    call |= {"age2": np.linspace(20, 129, SIZE), "status": "joint", "frequency": 12}
    assert xa.annuity(**call) == pytest.approx(list(singly(xa.annuity, call)), rel=1e-10)


def test_a_sheet_of_100_000_such_policies_fits_within_the_limit(monkeypatch):
    """A hundredth of the policies, with a hundredth of the limit."""
    monkeypatch.setattr(workload, "MOST_STEPS", workload.MOST_STEPS // 100)
    time = RANDOM.uniform(0, 9, 1000)
    book = {"age": RANDOM.uniform(20, 60, 1000), "term": 30, "premium": 0.03}
    call = YEAR_END | book | {"time": time, "curve_time": time}
    values = np.array(xa.cash_flows(**call, period="monthly")[1:])[:, -1]
    assert values.sum() == pytest.approx(xa.reserve(**call, basis="gross").sum(), rel=1e-11)
