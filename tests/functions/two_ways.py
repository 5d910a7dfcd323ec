"""Pairs of ways to write one contract.

The second way may depend on the premium that is paid, `p`, and on the sum insured, `s`.
"""

from collections.abc import Callable
from typing import NamedTuple

import xl_actuarial as xa

CONTRACT = {"table": "CSO1941", "rate": 0.05, "age": 55, "product": "endowment", "term": 5}
CONTRACT |= {"sum_insured": 1000}
TERM = {"product": "term"}
SHORT_PAY = TERM | {"term": 12, "premium_term": 2}  # Dear enough for every modified basis.
PENSION = {"product": "annuity", "deferral": 3, "term": 2}
NO_DEATHS = [[age, int(age == 110)] for age in range(40, 111)]
SHORT_TABLE = [[55, 0.1], [56, 0.2], [57, 0.3], [58, 0.5], [59, 1]]
LAPSING = [["age", "lapse"], *([age, 0.1 * (age < 59)] for age in range(55, 100))]

# Where two ways are not one contract after all, by the manual's definitions.
CONDITIONAL = {"commissioners", "illinois", "canadian", "new_jersey"}
MODIFIED = {"fpt", *CONDITIONAL}
CUT = {"PAID_UP"}  # It cuts what is in proportion to the sum insured, and nothing else.
DROPPED = {"EXTENDED_TERM"}  # It keeps the death benefit, with no refund and no lapses.
UNSOLVED = {"SUM_INSURED"}  # The two ways have different sums insured.


class Pair(NamedTuple):
    one: dict
    other: dict | Callable[[float, float], dict]
    both: dict = {}  # noqa: RUF012
    differs: set = frozenset()  # Names of functions and of bases.
    moves_cash: bool = False  # From one column of a table to another.
    # Row 0 of a profit test earns no interest, so these agree only at the rate that is earned.
    moves_to_issue: bool = False


def returned(years):
    return lambda p, s: {"cover": [1 + 0.8 * p / s * min(k, years) for k in range(1, 13)]}


def owed(rate, years):
    return [(1 - (1 + rate) ** (k - years)) / (1 - (1 + rate) ** -years) for k in range(years)]


def net_premium(**changes):
    return xa.net_premium(**CONTRACT | changes)


BENEFITS = {
    "maturity_refund, payments": Pair(
        {"maturity_refund": 0.9}, lambda p, s: {"payments": [[5, 4.5 * p / s]]}, TERM, CUT
    ),
    "maturity_refund, payments: monthly, with lapses": Pair(
        {"maturity_refund": 0.5},
        lambda p, s: {"payments": [[5, 1.5 * p / s]]},
        {"premium_term": 3, "frequency": 12, "lapse": 0.1, "surrender": [0, 0.1]},
        CUT,
    ),
    "maturity_refund, payments: last survivor": Pair(
        {"maturity_refund": 0.5},
        lambda p, s: {"payments": [[5, 2.5 * p / s]]},
        {"age2": 70, "status": "last_survivor"},
        CUT,
    ),
    "refund, cover": Pair({"refund": 0.8}, returned(5), {}, CUT | DROPPED),
    "refund, cover: few premiums": Pair({"refund": 0.8}, returned(2), SHORT_PAY, CUT | DROPPED),
    "refund, cover: pure endowment": Pair(
        {"product": "pure_endowment", "refund": 1},
        lambda p, s: {"cover": [k * p / s for k in range(1, 6)]},
        differs=CUT | DROPPED | CONDITIONAL,
    ),
    "refund, cover: annuity": Pair(
        PENSION | {"refund": 1},
        lambda p, s: (
            TERM | {"cover": [p / s, 2 * p / s, 3 * p / s, 0], "payments": [[3, 1], [4, 1]]}
        ),
        {"premium_term": 3},
        CUT | DROPPED | CONDITIONAL,
        moves_cash=True,
    ),
    "step, cover": Pair({"step": 0.1}, {"cover": [1 + k / 10 for k in range(12)]}, SHORT_PAY),
    "growth, cover": Pair({"growth": 0.1}, {"cover": [1.1**k for k in range(12)]}, SHORT_PAY),
    "step, growth": Pair({"step": 0.2}, {"growth": 0.2}, {"term": 2}),
    "loan_rate, step": Pair({"loan_rate": 0}, {"step": -1 / 12}, SHORT_PAY),
    "loan_rate, growth": Pair({"loan_rate": 0}, {"growth": -0.5}, TERM | {"term": 2}),
    "loan_rate, cover": Pair({"loan_rate": 0.12}, {"cover": owed(0.12, 12)}, SHORT_PAY),
    "deferral, cover": Pair({"deferral": 3, "term": 9}, {"cover": [0, 0, 0, 1]}, SHORT_PAY),
    "endowment, payments": Pair({}, TERM | {"payments": [[5, 1]]}),
    # A pure endowment is compared with whole life for its own sum insured.
    "pure endowment, cover": Pair(
        {"product": "pure_endowment"}, {"cover": [0]}, differs=DROPPED | CONDITIONAL
    ),
    "annuity, payments": Pair(
        PENSION | {"benefit_frequency": 2},
        TERM | {"cover": [0], "payments": [[k / 2, 0.5] for k in range(6, 10)]},
        {"premium_term": 3},
        DROPPED | CONDITIONAL,
        moves_cash=True,
    ),
    "timing, deferral": Pair(
        {"timing": "immediate"},
        {"deferral": 4},
        PENSION | {"term": None, "premium_term": 3, "growth": 0.1},
        DROPPED | CONDITIONAL,
    ),
    "timing, payments": Pair(
        PENSION | {"benefit_frequency": 2, "timing": "immediate"},
        TERM | {"cover": [0], "payments": [[k / 2, 0.5] for k in range(7, 11)]},
        {"premium_term": 3},
        DROPPED | CONDITIONAL,
        moves_cash=True,
    ),
    # With no deaths after the annuity starts, a guarantee of all of it changes only the chances.
    "guarantee, table": Pair(
        {"guarantee": 2, "table": SHORT_TABLE},
        {"table": [*SHORT_TABLE[:3], [58, 0], [59, 0], [60, 1]]},
        PENSION | {"timing": "immediate", "benefit_frequency": 4},
        DROPPED | CONDITIONAL,
    ),
    "premium_scale, premium_term": Pair(
        {"premium_scale": [1, 1, 1, 0]}, {"premium_term": 3}, {"frequency": 4}, CONDITIONAL
    ),
    "premium_scale, refund": Pair(
        {"refund": 0.8},
        lambda p, s: {"cover": [1 + 0.8 * p / s * paid for paid in (1, 3, 6, 9, 12)]},
        {"premium_scale": [1, 2, 3]},
        CUT | DROPPED | CONDITIONAL,
    ),
    "whole life, term": Pair({"product": "whole_life", "term": None}, TERM, {"table": SHORT_TABLE}),
    "sum_insured, multiples": Pair(
        {"payments": [[2, 0.2]], "surrender": [0.1]},
        {"sum_insured": 500, "cover": [2], "payments": [[2, 0.4]], "surrender": [0.2]},
        SHORT_PAY | {"lapse": 0.05},
        CUT | UNSOLVED,
    ),
    "frequency, premium_term": Pair({"frequency": "single"}, {"premium_term": 1}, {}, {"fpt"}),
    "lapse, lapses": Pair(
        {"lapse": 0.1, "lapses": [0.1, 0]},
        {"lapses": [0.2, 0.1]},
        {"lapse_frequency": 4, "surrender": [0, 0.2]},
    ),
}

BASES = {
    # A profit test's reserves, and whole life's premium, drop lapses but keep a table's causes.
    "lapse, cause": Pair(
        {"lapse": 0.1},
        {"table": xa.decrement_table(LAPSING, table="CSO1941", at_end="lapse"), "cause": "death"},
        differs=DROPPED | CONDITIONAL | {"reserves on a basis"},
        moves_cash=True,
    ),
    "rate, curve": Pair({}, {"rate": 0.01, "curve": [[1, 0.04], [9, 0.04]]}),
    "extra_mortality, table": Pair(
        {"extra_mortality": 0.75},
        {"table": xa.adjust_table("CSO1941", 1.75)},
        {"age2": 60, "table2": "CSO1941"},
    ),
    "age, duration": Pair({}, {"age": 52, "duration": 3}),
    "method, table": Pair(
        {"method": "udd"}, {"method": "exact"}, {"table": "de_moivre(70)", "frequency": 4}
    ),
    "age, age2": Pair(
        {"age2": 60, "table2": "TMI4-F"},
        {"age": 60, "table": "TMI4-F", "age2": 55, "table2": "CSO1941"},
        {"status": "last_survivor"},
    ),
    "one life, four": Pair(
        {}, {f"{key}{n}": x for n in (2, 3, 4) for key, x in (("age", 40), ("table", NO_DEATHS))}
    ),
    # Premiums stop at the first life's death under one, and at the last under the other.
    "status, survivor_share": Pair(
        {"status": "last_survivor"},
        {"status": "joint_survivor", "survivor_share": 1},
        PENSION | {"age2": 60, "premium_term": 1},
        DROPPED | MODIFIED,
    ),
}

EXPENSES = {
    "alpha, initial_fixed": Pair({"alpha": 0.02}, lambda p, s: {"initial_fixed": 0.02 * s}),
    "beta, commission": Pair({"beta": 0.1}, {"commission": [0.1]}, {"frequency": 4}),
    "beta, premium_fixed": Pair({"beta": 0.1}, lambda p, s: {"premium_fixed": 0.1 * p}),
    "beta, gamma": Pair({"beta": 0.1}, lambda p, s: {"gamma": 0.1 * p / s}),
    "beta, initial_pct and renewal_pct": Pair(
        {"beta": 0.1}, {"initial_pct": 0.1, "renewal_pct": 0.1}, moves_to_issue=True
    ),
    "initial_pct, commission": Pair(
        {"initial_pct": 0.4}, {"commission": [0.4, 0]}, {"frequency": 12}, moves_to_issue=True
    ),
    # The Zillmer basis spreads only alpha and initial_fixed.
    "initial_pct, initial_fixed": Pair(
        {"initial_pct": 0.4}, lambda p, s: {"initial_fixed": 0.4 * p}, differs={"zillmer"}
    ),
    "renewal_pct, commission": Pair({"renewal_pct": 0.1}, {"commission": [0, 0.1]}),
    "renewal_pct, renewal_fixed": Pair(
        {"renewal_pct": 0.1}, lambda p, s: {"renewal_fixed": 0.1 * p}, differs=CUT | DROPPED
    ),
    "gamma, premium_fixed": Pair(
        {"gamma": 0.01}, lambda p, s: {"premium_fixed": 0.01 * s}, {"frequency": 12}
    ),
    "gamma_prime, renewal_fixed": Pair(
        {"gamma_prime": 0.01},
        lambda p, s: {"renewal_fixed": 0.01 * s},
        {"premium_term": 1},
        CUT,
    ),
    "premium_fixed, renewal_fixed": Pair(
        {"premium_fixed": 9},
        {"initial_fixed": 9, "renewal_fixed": 9},
        {"inflation": 0.1},
        CUT | DROPPED | {"zillmer"},
        moves_to_issue=True,
    ),
    "inflation, commission": Pair(
        {"premium_fixed": 9, "inflation": 0.1},
        lambda p, s: {"commission": [9 * 1.1**k / p for k in range(5)]},
    ),
    "premium_scale, commission": Pair(
        {"premium_fixed": 8, "beta": 0.1},
        lambda p, s: {"commission": [0.1 + 8 / p, 0.1 + 4 / p]},
        {"premium_scale": [1, 2]},
    ),
    "net_loading, gamma": Pair({"net_loading": 0.1}, {"gamma": 0.1 * net_premium(sum_insured=1)}),
    "net_loading, with a refund": Pair(
        {"maturity_refund": 0.5},
        lambda p, s: {"payments": [[5, 2.5 * p / s]]},
        {"net_loading": 0.1, "alpha": 0.02},
        CUT,
    ),
    # Only the gross basis reserves for expenses.
    "claim_fixed, cover": Pair(
        {"claim_fixed": 50},
        lambda p, s: {"cover": [1 + 50 / s]},
        TERM,
        CUT | {"net", "zillmer"},
        moves_cash=True,
    ),
    "premium_deferral, commission": Pair(
        {"premium_deferral": 1},
        {"commission": [1, 0]},
        differs={"net", "zillmer", "margin"},
        moves_cash=True,
    ),
}

# These choose the reserves themselves.
RESERVES = {
    "net, retrospective": Pair({"basis": "net"}, {"basis": "retrospective"}, differs={"premium"}),
    "net, zillmer": Pair({"basis": "net"}, {"basis": "zillmer"}, {"refund": 0.5}),
    "commissioners, illinois": Pair(
        {"basis": "commissioners"}, {"basis": "illinois"}, differs={"floored"}
    ),
    "eligibility": Pair({}, {"eligibility": False}, {"basis": "canadian"}),
    "curve_time, rate": Pair(
        {}, {"rate": 0, "curve": [[1, 0.05]], "curve_time": 1}, differs={"from issue"}
    ),
    "premium, left out": Pair({"premium": None}, {"premium": net_premium()}, differs={"sold"}),
    "basis, reserves": Pair(
        {"basis": "net"},
        {"reserves": xa.reserve(**CONTRACT, time=range(6)).tolist()},
        {"lapse": 0.1},
    ),
    "none, reserves": Pair({"basis": "none"}, {"reserves": [0]}),
    "reserve_rate, reserves": Pair(
        {"reserve_rate": 0.03, "reserve_table": "TMI4-M"},
        {"reserves": xa.reserve("TMI4-M", 0.03, 55, "endowment", range(6), 5, 1000).tolist()},
    ),
    "reserve_table, table": Pair(
        {},
        {f"reserve_table{n}": "CSO1941" for n in ("", 2, 3, 4)},
        {f"{key}{n}": x for n in (2, 3, 4) for key, x in (("age", 40), ("table", "CSO1941"))},
    ),
}
