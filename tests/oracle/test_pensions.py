"""PENSION_FUNDING and its working agree with the oracle, alone and in arrays."""

import math

import xl_actuarial as xa
from tests.oracle.basis.arithmetic import RefusedError
from tests.oracle.basis.mortality import Table, bundled
from tests.oracle.checking import agree, as_typed, check, check_together, draws_of, predict
from tests.oracle.random_calls.draws_of_bases import RATES, SLIP, chance, small_table, some, span
from tests.oracle.random_calls.draws_of_decrements import spilled_table

METHODS = ["projected_unit_credit", "traditional_unit_credit", "entry_age", "entry_age_amount"]
METHODS += ["attained_age", "attained_age_amount", "benefit_prorate_percent"]


def pensioners(first):
    rates = {first + k: min(0.05 + k * k / 150, 1) for k in range(13)}
    return Table([["age", "qx"], *map(list, rates.items())], rates)


def member(random):
    table = random.choice([spilled_table] * 4 + [small_table, lambda _: bundled("TMI4-F")])(random)
    first = table.first if table.last - table.first < 10 else 25
    entry = first + span(random, 1)
    service = span(random, 2)
    call = {
        "table": table,
        "rate": random.choice(RATES),
        "age": entry + service,
        "service": service,
        "salary": random.choice([0, 1, 1, 52_000]),
        "retirement_age": min(table.last, first + 35) + random.choice([0, 0, 0, -1, -0.5, 1]),
        "accrual": 0.02,
        "funding": random.choice(METHODS),
    }
    ages = [
        first + random.choice([0, 0, 0, 1]),
        first + 2.5,
        first + random.choice([4, 36, 36, 36]),
    ]
    bases = [{"annuity": 12.5}, {"annuities": list(zip(ages, [14, 13, 9.5], strict=True))}]
    if table.last - table.first < 10:
        bases += [{"pension_table": pensioners(first)}] + [{}] * (not table.causes)
    call |= random.choice(bases) | (random.choice(bases) if chance(random, SLIP) else {})
    call |= some(random, 0.6, salary_growth=random.choice([0.04, 0.3, -0.1]))
    call |= some(random, 0.3, salary_scale=list(zip(ages, [1, 1.4, 2], strict=True)))
    call |= some(random, 0.5 if table.causes else SLIP, reduction=random.choice([0.048, 0.4]))
    call |= some(random, 0.3, curve=[(0.5, 0.03), (2, 0.05), (7.25, 0.045)])
    if chance(random, 0.3):
        return call | {"past_earnings": 0.8 * service * call["salary"]}
    return call | some(random, 0.5, average_years=random.choice([3, 0.5, 2.5]))


@draws_of(90)
def test_one_member_and_the_working(random):
    call = member(random)
    check("pension_funding", call)
    expected = predict("pension_funding", call)
    if isinstance(expected, RefusedError):
        return
    header, *rows = xa.explain("pension_funding", **as_typed(call))
    rows = rows[: [row[0] for row in rows].index("result")]
    columns = map(header.index, ("liability", "normal cost", "present value"))
    scale = max(expected[2], 1)
    added = [math.fsum(row[column] or 0 for row in rows) for column in columns]
    assert agree([x / scale for x in added], expected / scale)
    assert all(agree(math.prod(row[2:5]), row[5]) for row in rows if row[5] != "")


@draws_of(15)
def test_members_in_arrays(random):
    call = member(random)
    columns = {
        name: [call[name], *(max(call[name] + random.choice([-1, 0, 0.5, 1]), 0) for _ in "abc")]
        for name in ("age", "service", "retirement_age")
    }
    check_together("pension_funding", call, columns | some(random, 0.5, rate=RATES[-5:-1]), random)
