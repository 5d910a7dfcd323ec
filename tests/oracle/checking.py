"""Holds one call of a public function, and its working, to the oracle."""

import math

import numpy as np
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

import xl_actuarial as xa
from tests.effort import draw_count
from tests.oracle.basis import decrements, interest
from tests.oracle.basis.arithmetic import RefusedError
from tests.oracle.contracts import alterations, funds, policies, projections, schedules, values
from tests.oracle.employees import lump_sums, pensions

MODULES = [policies, projections, schedules, alterations, values, interest, lump_sums]
MODULES += [decrements, funds, pensions]
TOLERANCE = 1e-10


def draws_of(count):
    """Hypothesis picks only the seed: its own choices favour defaults, and options must meet."""
    seeds = given(random=st.randoms(use_true_random=True))
    so_many = settings(max_examples=draw_count(count), phases=[Phase.generate])
    return lambda test: so_many(seeds(test))


def agree(actual, expected):
    """Within the tolerance, which is relative above 1."""
    actual, expected = np.array(actual, dtype=float), np.array(expected, dtype=float)
    scale = np.fmax(1, np.abs(expected))
    return np.allclose(actual / scale, expected / scale, rtol=0, atol=TOLERANCE, equal_nan=True)


def as_typed(call):
    """The call with each table as a user gives it."""
    return {name: getattr(value, "given", value) for name, value in call.items()}


def predict(name, call):
    """The oracle's numbers, or its reason to refuse."""
    home = next(module for module in MODULES if hasattr(module, name))
    try:
        return np.array(getattr(home, name)(**call), dtype=float)
    except RefusedError as refusal:
        return refusal


def check(name, call):
    expected, typed = predict(name, call), as_typed(call)
    shown = f"xa.{name}(**{typed})"
    try:
        actual = getattr(xa, name)(**typed)
    except xa.ActuarialError as error:
        actual = error
    if isinstance(actual, xa.ActuarialError):
        assert isinstance(expected, RefusedError), f"refused: {actual}\n{expected} from {shown}"
        return
    assert not isinstance(expected, RefusedError), f"not refused: {expected}\n{actual} from {shown}"
    if name in (
        "reserve_schedule",
        "cash_flows",
        "profit_test",
        "decrement_table",
        "unit_fund",
        "unit_profit_test",
    ):
        actual = actual[1:]
    actual = np.array(actual, dtype=float)
    assert actual.shape == expected.shape, (
        f"shape\n{actual.shape} is not {expected.shape} from {shown}"
    )
    assert agree(actual, expected), (
        f"value\n{actual.tolist()} is not {expected.tolist()} from {shown}"
    )
    if not actual.shape:
        check_working(xa.explain(name, **typed), float(expected), name, shown)


WITH_ROWS = {
    "ax",
    "endowment",
    "pure_endowment",
    "annuity",
    "annuity_woolhouse",
    "life_pv",
    "net_premium",
    "gross_premium",
    "sum_insured",
    "reserve",
    "paid_up",
    "annuity_certain",
    "accumulation",
    "guarantee_cost",
}


def check_together(name, call, columns, random):
    """Arrays take other paths through the engine than single values do, and long ones others."""
    count = len(next(iter(columns.values())))
    expected = [
        predict(name, call | {key: column[k] for key, column in columns.items()})
        for k in range(count)
    ]
    valid = [k for k in range(count) if not isinstance(expected[k], RefusedError)]

    def together(elements):
        return as_typed(call) | {key: np.array(column)[elements] for key, column in columns.items()}

    function, shown = getattr(xa, name), f"xa.{name}(**{as_typed(call) | columns})"
    if len(valid) < count:
        with pytest.raises(xa.ActuarialError):
            function(**together(list(range(count))))
    for size in (len(valid), 600) if valid else ():
        elements = (valid + random.choices(valid, k=size))[:size]
        actual, wanted = function(**together(elements)), np.array([expected[k] for k in elements])
        assert agree(actual, wanted), (
            f"array\n{actual[:count]} is not {wanted[:count]} from {shown}"
        )


def check_outcomes(rows, variance, shown):
    *outcomes, (*_, mean, _) = rows
    assert agree(math.fsum(row[-1] for row in outcomes), variance), f"the shares' sum\n{shown}"
    chances, losses, shares = np.array([row[3:] for row in outcomes if row[3] != ""]).T
    assert (chances > 0).all(), f"an outcome's probability\n{shown}"
    assert agree([chances.sum(), chances @ losses], [1, mean]), f"the outcomes' mean\n{shown}"
    assert agree(chances * (losses - mean) ** 2, shares), f"an outcome's share\n{shown}"


def check_working(working, expected, name, shown):
    _, *rows = working
    end = [row[0] for row in rows].index("result")
    assert agree(rows[end][-1], expected), f"the working's result\n{shown}"
    if name.endswith("variance"):
        check_outcomes(rows[:end], expected, shown)
    if name not in WITH_ROWS:
        return
    side, totals = [], []
    for item, _, amount, probability, discount, value, *_ in rows[:end]:
        if item.startswith("total"):
            assert agree(math.fsum(side), value), f"{item}\n{shown}"
            side, totals = [], [*totals, value]
            continue
        side.append(value)
        if amount != "":
            assert agree(amount * probability * discount, value), f"a row's product\n{shown}"
            assert -TOLERANCE <= probability <= 1 + TOLERANCE, f"a row's probability\n{shown}"
    assert not totals or agree(*totals), f"the sides of the equation\n{shown}"
    added = math.fsum(row[-1] for row in rows[:end] if row[-1] != "")
    assert agree(added, expected), f"the rows' sum\n{added} is not {expected} from {shown}"
