"""Random tables, lives and interest, of which the random calls are made."""

import xl_actuarial as xa
from tests.oracle.basis.arithmetic import FOREVER
from tests.oracle.basis.mortality import (
    FILES,
    Beard,
    DeMoivre,
    Makeham,
    Table,
    Weibull,
    bundled,
    from_survivors,
    heligman_pollard,
)
from tests.oracle.basis.statuses import ORDERS
from tests.oracle.random_calls.draws_of_decrements import spilled_table

RATES = [0, 0.0, 1e-12, -1e-12, 1e-7, -0.01, -0.04, 0.025, 0.05, 0.05, 0.1, 0.37, 1]
PARTS = [0.5, 0.25, 0.75, 1 / 12, 1 / 3, 0.1, 0.9, 0.37]
BETWEEN_AGES = ["udd", "constant_force", "balducci"]
WOOLHOUSE = ["woolhouse2", "woolhouse3"]
SLIP = 0.015  # How often an option is drawn without regard to whether it makes sense.


def chance(random, p):
    return random.random() < p


def span(random, most, least=0):
    """A number of years, which is whole more often than not."""
    return random.randint(least, most) + (random.choice(PARTS) if chance(random, 0.4) else 0)


def some(random, p, **options):
    return {name: value for name, value in options.items() if chance(random, p)}


def death_rate(random):
    return (
        random.choice([0, 1e-4, 0.5, 0.97])
        if chance(random, 0.15)
        else random.randint(1, 400) / 1000
    )


def small_table(random):
    """Closed, open, or closed for us because it reaches 99; by q, p or l; select or not."""
    first = random.choice([0, 30, 60, 96])
    ages = range(first, first + random.randint(3, 7))
    rates = {age: death_rate(random) for age in ages}
    if chance(random, 0.75) or not rates[ages[-1]]:  # A last rate of 0 is refused as padding.
        rates[ages[-1]] = 1
    layout = random.choice(["qx", "qx", "px", "lx", "select", "select"])
    if layout == "select":
        period = random.randint(1, 2)
        select = {age: [death_rate(random) for _ in range(period)] for age in ages[:-period]}
        rows = [[age, *select.get(age, [None] * period), q] for age, q in rates.items()]
        return Table([["age", *range(1, period + 1), "ultimate"], *rows], rates, select)
    if layout == "lx":
        lx = dict(
            zip(ages, sorted(random.sample(range(2, 5000), len(ages)), reverse=True), strict=True)
        )
        return from_survivors([["age", "lx"], *map(list, lx.items()), [ages[-1] + 1, 0]], lx)
    rows = [[age, q if layout == "qx" else 1 - q] for age, q in rates.items()]
    return Table([["age", layout], *rows], rates)


def law(random, short):
    """A law and the ages to draw on it. Short lives keep the sums short."""
    kinds = ["makeham", "gompertz", "weibull", "de_moivre", "de_moivre", "constant", "beard"]
    kind = random.choice(kinds)
    if kind == "beard":
        a, b, k, c = 0.02, 0.6, random.choice([0.25, 1]), 0.7
        text = xa.mortality_law(*(("kannisto", a, b, c) if k == 1 else (kind, a, b, k, c)))
        return Beard(text, a, b, k, c), 145 if short else 0, 150
    if kind == "de_moivre":
        omega, power = random.choice([5, 60.5, 100]), random.choice([1, 1, 0.5, 0.25, 2, 2.5])
        table = DeMoivre(xa.mortality_law(kind, omega, power), omega, power)
        return table, max(0, table.last - 6) if short else 0, table.last
    if kind == "weibull":
        k, n, young, old = random.choice([(0.01, 3.5, 0, 3), (1e-56, 30, 72 if short else 0, 76)])
        return Weibull(xa.mortality_law(kind, k, n), k, n), young, old
    if kind == "constant":
        mu = random.choice([1.5, 4])
        return Makeham(xa.mortality_law(kind, mu), mu, 0, 1), 0, 150
    a, (b, c, young, old) = (
        0.004,
        random.choice([(0.02, 1.9, 0, 4), (3e-5, 1.15, 70 if short else 0, 80)]),
    )
    if kind == "gompertz":
        return Makeham(xa.mortality_law(kind, b, c), 0, b, c), young, old
    return Makeham(xa.mortality_law(kind, a, b, c), a, b, c), young, old


def table_and_age(random, short, laws_only=False):
    tabulated = ["small"] * 4 + ["file"] + ["decrement"] * 2
    kind = random.choice(["law", "standard"] + ([] if laws_only else tabulated))
    if kind == "law":
        table, young, old = law(random, short)
    elif kind == "file" and chance(random, 0.2):
        parameters = 0.02, 0.03, 0.2, 0.01, 8, 20, 1e-4, 1.08
        table = heligman_pollard(xa.mortality_law("heligman_pollard", *parameters), *parameters)
        young, old = 145 if short else 0, 150
    elif kind in ("small", "decrement"):
        table = small_table(random) if kind == "small" else spilled_table(random)
        young, old = table.first, max(table.select, default=table.last)
    else:
        table = bundled(random.choice(list(FILES) if kind == "file" else ["SULT", "SSSM"]))
        young, old = table.last - 8 if short else table.first, table.last - table.period
    age = random.choice(
        [young] * 3
        + [old]
        + [random.randint(young, old) for _ in range(2)]
        + [random.randint(young, (young + old) // 2)] * 3
    )
    if chance(random, SLIP) and table.last < FOREVER:
        age = random.choice([table.first - 1, table.last + 1, table.last + 2])
    if chance(random, 0.35):
        age += random.choice(PARTS)
    return table, age


def one_life(random, methods=BETWEEN_AGES, short=False):
    method = random.choice([*methods, "exact"]) if methods else None
    table, age = table_and_age(random, short, method == "exact" and not chance(random, SLIP))
    call = {"table": table, "age": age, **some(random, 0.3, duration=span(random, 1))}
    return call | ({"method": method} if method else {})


def tables_of(call):
    return [value for key, value in call.items() if key.startswith("table")]


def lives(random, methods=BETWEEN_AGES, short=False, on_death=False):
    call = one_life(random, methods, short)
    count = random.choice([1] * 10 + [2] * 8 + [3, 3, 4])
    for n in [3] if chance(random, SLIP / 3) else range(2, count + 1):
        if chance(random, 0.3):
            call[f"age{n}"] = max(call["age"] - random.randint(0, 1), call["table"].first)
        else:
            exact = call.get("method") == "exact"
            call[f"table{n}"], call[f"age{n}"] = table_and_age(random, short, exact)
    if "age2" in call or chance(random, SLIP):
        statuses = [None, "joint", "last_survivor", "last_survivor"]
        if (not on_death and count < 3) or chance(random, 3 * SLIP):
            statuses += ["reversionary", "joint_survivor"] * 2
        statuses += ORDERS * chance(random, 3 * SLIP)
        call["status"] = random.choice(statuses)
    if (call.get("status") == "joint_survivor") != chance(random, SLIP / 3):
        call["survivor_share"] = random.choice([0.5, 0.6, 2 / 3, 0.01, 1])
    return call


def cause(random, call, fits=True):
    """A cause for a call that has a decrement table, and now and then for one that has none."""
    causes = sorted({cause for table in tables_of(call) for cause in table.causes or ()})
    odds = 0.8 if causes and fits else 2 * SLIP
    return call | some(random, odds, cause=random.choice(causes or ["death", "lapse"]))


def order(random, call):
    """For AX and QX."""
    is_pair = "age2" in call and "age3" not in call and "survivor_share" not in call
    return call | some(random, 0.5 if is_pair else 0, status=random.choice(ORDERS))


def interest(random):
    call = {"rate": random.choice([-1, 1.5] if chance(random, SLIP / 3) else RATES)}
    if chance(random, 0.35):
        terms = sorted(random.sample([0.25, 0.5, 1, 1.5, 2, 2.37, 3, 5, 10], random.randint(1, 4)))
        spots = [random.choice([0, -0.005, 0.01, 0.02, 0.03]) for _ in terms]
        call = {
            "rate": min(call["rate"], 0.37),
            "curve": [list(x) for x in zip(terms, spots, strict=True)],
        }
    return call
