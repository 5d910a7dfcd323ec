"""Cash flows and profit tests. A period's cash is what is left of a flow cut off at its end."""

from dataclasses import replace
from itertools import combinations, pairwise

from tests.oracle.basis.arithmetic import ONE, ZERO, before, mp, require, steps, years
from tests.oracle.basis.interest import Discount
from tests.oracle.basis.statuses import Status
from tests.oracle.contracts.cash import Insurance, Payment, Surrender
from tests.oracle.contracts.guaranteed import MOMENT, Pension
from tests.oracle.contracts.policies import AT_ISSUE, EXPENSES, Policy, scaled

_NO_INTEREST = Discount(0)
_INITIAL = ("alpha", "initial_fixed", "initial_pct")


def _until(flow, policy, money, now, stop):
    """The mean value of what belongs to the periods up to `stop`."""
    if isinstance(flow, Payment):
        closes = not before(flow.date, policy.cover.end)
        belongs = not before(stop, flow.date) if closes else before(flow.date, stop)
        return flow.mean(money, now) if belongs else ZERO
    if getattr(flow, "is_late", False) and before(stop, policy.cover.end):
        stop -= MOMENT  # A payment in arrears on that day belongs to the next period.
    return replace(flow, end=min(flow.end, stop)).mean(money, now)


def _by_period(flows, policy, money, now, ends):
    totals = [
        mp.fsum(x * _until(flow, policy, money, now, stop) for x, flow in flows if x)
        for stop in ends
    ]
    return [later - earlier for earlier, later in pairwise([ZERO, *totals])]


def _accounts(policy, premium):
    """Premiums, claims, surrenders, survival benefits and expenses."""
    benefits = scaled(policy.sum_insured, policy.benefits()) + scaled(premium, policy.refunds)
    expenses = scaled(policy.sum_insured, policy.running_costs_per_unit()) + policy.fixed()
    accounts = [
        [(premium, policy.premiums)],
        [pair for pair in benefits if isinstance(pair[1], Insurance)],
        [pair for pair in benefits if isinstance(pair[1], Surrender)],
        [pair for pair in benefits if not isinstance(pair[1], Insurance | Surrender)],
        expenses + scaled(premium, policy.commission()),
    ]
    approximates = policy.lives.each[0].method.startswith("woolhouse")
    for _, flow in accounts[0] + benefits:
        require(not approximates or flow.frequency == 1, "no payments under Woolhouse")
    return accounts


def _last_day(policy, now):
    end, (begins, until) = now + policy.lives.in_force.aged(now).horizon, policy.sure
    return min(policy.cover.end, max(end, until) if before(begins, end) else end)


def _in_force(policy, now, time):
    if before(time, policy.sure[1]):
        time = min(time, max(now, policy.sure[0]))
    return policy.lives.in_force.aged(now).alive(time - now) * policy.lapses.stay(now, time)


def _net(accounts):
    return scaled(-1, accounts[0]) + [pair for account in accounts[1:] for pair in account]


def cash_flows(time, count=1, period="yearly", premium=None, **options):
    policy, now = Policy(**options), years(time)
    policy.value(policy.loss(now, premium), now)
    accounts = _accounts(policy, policy.income(premium)[0][0])
    each = ONE / {"yearly": 1, "quarterly": 4, "monthly": 12}[period]
    starts = list(steps(now, _last_day(policy, now), each)) or [now]
    ends = [start + each for start in starts]
    columns = [[ONE, *(_in_force(policy, now, start) for start in starts[1:])]]
    columns += [_by_period(x, policy, _NO_INTEREST, now, ends) for x in (*accounts, _net(accounts))]
    columns.append(_by_period(_net(accounts), policy, policy.money, now, ends))
    rows = [
        [k * each, *(count * x for x in row)] for k, row in enumerate(zip(*columns, strict=True))
    ]
    while len(rows) > 1 and not rows[-1][1]:
        rows.pop()
    return rows


def _reserves_on_basis(policy, premium, times, options, basis, **reserving):
    """For each policy sold: the reserve for each set of survivors, by the chance of that set."""
    counted = {"gross": (*EXPENSES, "commission"), "zillmer": AT_ISSUE}.get(basis, ())
    dropped = {"lapse", "lapses", "lapse_frequency", "surrender", "commission", *EXPENSES}
    options = {k: v for k, v in options.items() if k not in dropped or k in counted}
    if "reserve_rate" in reserving:
        options |= {"rate": reserving.pop("reserve_rate"), "curve": None}
    options |= {name.removeprefix("reserve_"): value for name, value in reserving.items()}
    held = Policy(basis=basis, charged=None if basis == "gross" else premium, **options)
    income = held.income(premium if basis == "gross" else None)
    held.value(held.loss(ZERO, premium if basis == "gross" else None))
    held.cost |= dict.fromkeys(_INITIAL, ZERO)
    loss = (
        held.outgo() + scaled(income[0][0], held.commission() + held.refunds) + scaled(-1, income)
    )

    def expected(time):
        alive = [life.alive(time) for life in policy.lives.each]
        total, count = mp.fprod(alive) and mp.fprod(alive) * held.value(loss, time), len(alive)
        for left in (some for n in range(1, count) for some in combinations(range(count), n)):
            share = 2 if left == (1,) else 1
            status = Status([held.lives.each[k] for k in left], 1, 1, 1, held.lives.benefit.cause)
            theirs = [(x * f.status.shares[share], replace(f, status=status)) for x, f in loss]
            chance = mp.fprod(p if k in left else 1 - p for k, p in enumerate(alive))
            total += chance and chance * held.value(theirs, time)
        for x, flow in loss:  # What is still owed for those who have died in the guarantee.
            if isinstance(flow, Pension) and flow.sure[1] and before(flow.sure[0], time):
                status = Status(policy.lives.each, *flow.status.shares)
                dead = status.alive(flow.sure[0]) - status.alive(time)
                total += x * dead * flow.certain(held.money, time) / held.money.v(time)
        return total * policy.lapses.stay(ZERO, time)

    reserves = [expected(time) for time in times]
    return [max(x, ZERO) for x in reserves] if basis == "commissioners" else reserves


@mp.workdps(70)  # A year's cash is a difference of totals, and its survivors may be very few.
def profit_test(premium, risk_rate, basis="net", reserves=None, **options):
    names = ("reserve_table", "reserve_table2", "reserve_rate", "eligibility")
    reserving = {name: options.pop(name) for name in names if name in options}
    policy, premium = Policy(**options), mp.mpf(premium)
    require(not policy.curve_time, "no rates at issue")
    whole = _net(_accounts(policy, premium))
    opening_cost, money = policy.value(whole), policy.money
    policy.cost |= dict.fromkeys(_INITIAL, ZERO)
    accounts = _accounts(policy, premium)
    opening_cost -= policy.value(_net(accounts))
    times = list(steps(ZERO, _last_day(policy, ZERO))) or [ZERO]
    ends = [time + 1 for time in times]
    in_force = [_in_force(policy, ZERO, time) for time in times] + [ZERO]
    values = _by_period(_net(accounts), policy, money, ZERO, ends)
    if reserves is not None:
        held = [reserves[min(k, len(reserves) - 1)] * in_force[k] for k in range(len(times))]
    elif basis in ("none", "zeroised"):
        # The least reserve covers the worst run of later years.
        worst = [
            max(mp.fsum(values[k:j]) for j in range(k, len(times) + 1)) for k in range(len(times))
        ]
        held = [(basis == "zeroised") * x / money.v(t) for x, t in zip(worst, times, strict=True)]
    else:
        held = _reserves_on_basis(policy, premium, times, options, basis, **reserving)
    held.append(ZERO)
    npv = -opening_cost - held[0]
    rows = [[0, 1, 0, opening_cost, 0, 0, 0, 0, held[0], npv, npv, npv]]
    cash = zip(*(_by_period(x, policy, _NO_INTEREST, ZERO, ends) for x in accounts), strict=True)
    for k, (paid, claims, surrenders, survival, spent) in enumerate(cash):
        fund = (held[k] * money.v(times[k]) - values[k]) / money.v(ends[k])
        interest = fund - (held[k] + paid - spent - claims - surrenders - survival)
        signature = fund - held[k + 1]
        npv += signature / (1 + mp.mpf(risk_rate)) ** (k + 1)
        each = [
            in_force[k] and x / in_force[k]
            for x in (paid, spent, interest, claims, surrenders, survival, signature)
        ]
        reserve = in_force[k + 1] and held[k + 1] / in_force[k + 1]
        rows.append([k + 1, in_force[k], *each[:-1], reserve, each[-1], signature, npv])
    return rows


def _premiums_value(risk_rate, options):
    own = ("basis", "reserves", "reserve_table", "reserve_table2", "reserve_rate", "eligibility")
    policy = Policy(**{k: v for k, v in options.items() if k not in own})
    return policy.premiums.mean(Discount(risk_rate), ZERO)


def profit(premium, risk_rate, measure="npv", **options):
    npv = profit_test(premium, risk_rate, **options)[-1][-1]
    return npv if measure == "npv" else npv / premium / _premiums_value(risk_rate, options)
