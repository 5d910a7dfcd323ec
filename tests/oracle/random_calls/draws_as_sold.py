"""Random varying benefits, refunds and lapses, to go with a drawn policy."""

import math

from tests.oracle.basis.arithmetic import FOREVER
from tests.oracle.random_calls.draws_of_bases import SLIP, chance, some, span, tables_of

AS_SOLD = {
    *("step", "growth", "cover", "loan_rate", "payments", "refund", "maturity_refund"),
    *("lapse", "lapses", "lapse_frequency", "surrender"),
    *("guarantee", "timing", "extra_mortality", "premium_scale"),
}


def _benefit(random, call):
    product, term = call["product"], call.get("term")
    falls = -0.1 if term is not None else 0.5
    ways = [{}, {}, {"step": random.choice([0.25, falls])}, {"growth": 0.03, "step": 0.1}]
    if product in ("whole_life", "term", "endowment") or chance(random, SLIP):
        ways += [{"cover": random.choice([[0.3, 0.6, 1], [2, 0, 1.5, 1], [1.25]])}] * 2
    if product == "term":
        whole = term if chance(random, 0.3) else math.ceil(term)
        ways += [{"loan_rate": random.choice([0, 1e-9, 0.12, 0.3]), "term": whole}] * 5
    return random.choice(ways) | (random.choice(ways) if chance(random, 3 * SLIP) else {})


def _lapses(random, is_long):
    schedule = random.choice([[0.15, 0.1, 0.05], [0, 0.3], [0.2, 0], [0.1, 0.1, 0.5, 0.2]])
    drawn = some(random, 0.6, lapse=random.choice([0, 0.04, 0.3]), lapses=schedule)
    drawn = some(random, 0.05, lapses=[0.1, 0.2, 1]) or drawn
    return drawn | some(
        random,
        0.6 if drawn else SLIP,
        lapse_frequency=1 if is_long else random.choice([1, 2, 3, 12]),
        surrender=random.choice([[0, 0.02, 0.1], [0.3]]),
    )


def as_sold(random, call, is_long):
    product, end = call["product"], call.get("term", 3) + call.get("deferral", 0)
    endless = any(table.last == FOREVER for table in tables_of(call))
    drawn = _benefit(random, call)
    if chance(random, 0.55):
        drawn |= _lapses(random, is_long or endless)
    times = [t for t in (span(random, 3), span(random, 1), end) if t <= end or chance(random, SLIP)]
    drawn |= some(random, 0.3, payments=[[t, random.choice([0.1, 0.25])] for t in times])
    if call.get("status") not in ("reversionary", "joint_survivor") or chance(random, SLIP):
        starts_later = product != "annuity" or call.get("deferral")
        drawn |= some(random, 0.35 if starts_later else SLIP, refund=random.choice([0.3, 0.8]))
        matures = product not in ("whole_life", "annuity")
        drawn |= some(random, 0.3 if matures else SLIP, maturity_refund=random.choice([0.2, 0.5]))
    sure = min(span(random, 3), call.get("term", 99) + chance(random, SLIP))
    drawn |= some(random, 0.6 if product == "annuity" else SLIP, guarantee=sure, timing="immediate")
    has_rates = not (endless or call["table"].causes or call.get("method") == "exact")
    extra = random.choice([0.25, 0.75, 3, -0.2])
    drawn |= some(random, 0.35 if has_rates else SLIP, extra_mortality=extra)
    scale = random.choice([[1, 1, 1.25, 1.5], [2, 0, 1], [0.5], [0, 1], [1, 0.5, 0], [1]])
    drawn |= some(random, 0.3, premium_scale=scale)
    return drawn | some(
        random, SLIP if call.get("premium_term", 0) > 1 else 0.1, frequency="single"
    )
