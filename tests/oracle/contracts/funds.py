"""Unit-linked policies, one payment at a time. The insurer's account is a list of dated cash."""

from itertools import pairwise
from types import SimpleNamespace

from tests.oracle.basis.arithmetic import ONE, ZERO, mp, require
from tests.oracle.basis.lives import Life

ACCOUNTS = ("income", "expenses", "claims", "surrenders", "survival")


def _in_year(schedule, year):
    entries = schedule if isinstance(schedule, list) else [schedule]
    return mp.mpf(entries[min(year, len(entries) - 1)])


def _life(table, age, time):
    life = Life(table, mp.mpf(age), mp.mpf(time), "udd")
    require(not life.is_too_old, "too old")
    return life


def _largest_root(f, knots):
    """Of a function that is straight between its knots, and ends above 0. None if it has none."""
    for low, high in reversed(list(pairwise(knots))):
        if f(low) <= 0:
            return low - f(low) * (high - low) / (f(high) - f(low))
    return None


def _steps(fund_rate, age, term, premium, sum_insured, death_benefit, guaranteed=False, **more):
    """Each step that the policy goes through, and the number in a year."""
    time, frequency, table = more.get("time", 0), more.get("frequency", 1), more.get("cost_table")
    paying = 1 if frequency == "single" else more.get("premium_term", term)
    frequency = 1 if frequency == "single" else frequency
    m = more.get("charge_frequency", frequency)
    require(m % frequency == 0, "a premium between steps")
    life, fund, steps = table and _life(table, age, time), mp.mpf(more.get("opening_fund", 0)), []
    require(not life or (life.alive(term - time - 1) and life.alive(term - time) >= 0), "no rates")
    for count in range(time * m, term * m):
        year, start = count // m, mp.mpf(count) / m - time
        s = SimpleNamespace(year=year, start=start, end=start + ONE / m, is_first=count % m == 0)
        s.is_last = (count + 1) % m == 0
        s.premium = mp.mpf(premium) / frequency * (year < paying and count * frequency % m == 0)
        s.allocated = s.premium * _in_year(more.get("allocation", 1), year)
        fee = _in_year(more.get("fee", 0), year) / m
        s.fee = min(fee, fund + s.allocated)
        s.invested = fund + s.allocated - s.fee
        kept = (1 - _in_year(more.get("fund_charge", 0), year)) ** (ONE / m)
        kept_now, kept_later = (1, kept) if more.get("charge_timing") == "end" else (kept, 1)
        grown = (1 + mp.mpf(fund_rate) + _in_year(more.get("returns", 0), year)) ** (ONE / m)
        q = 1 - (life.alive(start) and life.alive(s.end) / life.alive(start)) if life else ZERO
        price = q / (1 + mp.mpf(more.get("cost_rate", 0))) ** (ONE / m)
        corridor, left = _in_year(more.get("corridor", 1), year), s.invested * kept_now

        def benefit(closing, corridor=corridor):
            return max(sum_insured + closing * (death_benefit == "added"), corridor * closing)

        def gap(closing, left=left, price=price, factor=grown * kept_later):
            return closing - (left - price * (benefit(closing) - closing)) * factor

        bends = {sum_insured / corridor, sum_insured / (corridor - 1) if corridor > 1 else ZERO}
        closing = _largest_root(gap, sorted({ZERO, *bends, max(bends) + 10 * left + 1}))
        if closing is None or s.fee < fee:
            require(steps or (guaranteed and time), "cannot pay the first step")
            if not guaranteed:
                break
        s.closing = fund = closing or ZERO
        s.benefit = benefit(fund)
        s.cost = left if closing is None else price * (s.benefit - fund)
        s.growth = (left - s.cost) * (grown - 1)
        s.early_charge, s.late_charge = s.invested - left, left - s.cost + s.growth - fund
        s.forfeit = fund * _in_year(more.get("surrender_charge", 0), year)
        steps.append(s)
    return steps, m


def unit_fund(**policy):
    steps, rows = _steps(**policy)[0], []
    for year in sorted({s.year for s in steps}):
        own = [s for s in steps if s.year == year]
        flows = [
            (s.premium, s.allocated, s.fee, s.early_charge + s.late_charge, s.cost, s.growth)
            for s in own
        ]
        s = own[-1]
        values = (s.benefit, s.closing - s.forfeit) if s.is_last else (0, s.closing)
        sums = map(mp.fsum, zip(*flows, strict=True))
        rows.append([year + 1, policy["age"] + year, *sums, s.closing, *values])
    return rows


def _cash(table, term, maturity_guarantee=0, lapse=0, lapses=0, **policy):
    """Rows of year, account, time and expected amount; and who is in force at each year's start."""
    time = policy.get("time", 0)
    life = _life(table, policy["age"], time)
    require(life.alive(term - time) >= 0, "no rates")
    lasting = next((n for n in range(time + 1, term) if not life.alive(n - time)), term)
    steps, m = _steps(term=lasting, guaranteed=maturity_guarantee > 0, **policy)
    cash, in_force, staying = [], [], ONE
    for s in steps:
        before, after = staying * life.alive(s.start), staying * life.alive(s.end)
        spent = s.premium * _in_year(policy.get("commission", 0), s.year)
        spent += s.invested * _in_year(policy.get("fund_expense", 0), s.year) / m
        if s.is_first:
            in_force.append(before)
            prices = (1 + mp.mpf(policy.get("inflation", 0))) ** s.year
            spent += policy.get("renewal_fixed", 0) * prices * (s.year > 0)
        taken = s.premium - s.allocated + s.fee + s.early_charge + s.cost
        cash += [
            (s.year, "premiums", s.start, before * s.premium),
            (s.year, "income", s.start, before * taken),
            (s.year, "income", s.end, before * s.late_charge),
            (s.year, "expenses", s.start, before * spent),
            (s.year, "claims", s.end, (before - after) * (s.benefit - s.closing)),
        ]
        if s.is_last and s.year + 1 == term:
            cash.append((s.year, "survival", s.end, after * max(maturity_guarantee - s.closing, 0)))
        elif s.is_last:
            leaving = mp.mpf(lapse) + _in_year(lapses, s.year)
            cash.append((s.year, "surrenders", s.end, -after * leaving * s.forfeit))
            staying *= 1 - leaving
    return cash, [*in_force, ZERO]


def unit_profit_test(rate, risk_rate, basis="none", reserves=0, initial_fixed=0, **policy):
    cash, in_force = _cash(**policy)
    time, count, growth = policy.get("time", 0), len(in_force) - 1, 1 + mp.mpf(rate)
    sign = {"premiums": 0, "income": 1} | dict.fromkeys(ACCOUNTS[1:], -1)
    values = [
        mp.fsum(sign[name] * x / growth**at for year, name, at, x in cash if year == time + k)
        for k in range(count)
    ]
    held = [_in_year(reserves, time + k) * in_force[k] for k in range(count + 1)]
    if basis == "zeroised":  # The least reserve covers the worst run of later years.
        held = [
            max(-mp.fsum(values[k:j]) for j in range(k, count + 1)) * growth**k
            for k in range(count + 1)
        ]
    npv = -initial_fixed * (time == 0) - held[0]
    rows = [[time, 1, 0, initial_fixed * (time == 0), 0, 0, 0, 0, held[0], npv, npv, npv]]
    for k in range(count):
        income, spent, *benefits = (
            mp.fsum(x for year, name, _, x in cash if (year, name) == (time + k, account))
            for account in ACCOUNTS
        )
        money = held[k] * growth + values[k] * growth ** (k + 1)
        interest, signature = (
            money - (held[k] + income - spent - sum(benefits)),
            money - held[k + 1],
        )
        npv += signature / (1 + mp.mpf(risk_rate)) ** (k + 1)
        *each, profit = (
            in_force[k] and x / in_force[k] for x in (income, spent, interest, *benefits, signature)
        )
        reserve = in_force[k + 1] and held[k + 1] / in_force[k + 1]
        rows.append([time + k + 1, in_force[k], *each, reserve, profit, signature, npv])
    return rows


def unit_profit(rate, risk_rate, measure="npv", **policy):
    npv = unit_profit_test(rate, risk_rate, **policy)[-1][-1]
    if measure == "npv":
        return npv
    premiums = [(at, x) for _, name, at, x in _cash(**policy)[0] if name == "premiums"]
    value = mp.fsum(x / (1 + mp.mpf(risk_rate)) ** at for at, x in premiums)
    require(value > 0, "no premiums")
    return npv / value


def guarantee_cost(
    table, rate, volatility, age, term, fund, death_guarantee, maturity_guarantee, **more
):
    life, force, total, staying = _life(table, age, 0), mp.log(1 + mp.mpf(rate)), ZERO, ONE

    def put(strike, price, t):
        if not (strike and volatility):
            return max(strike * mp.exp(-force * t) - price, 0)
        spread = volatility * mp.sqrt(t)
        d2 = (mp.log(price / strike) + (force - mp.mpf(volatility) ** 2 / 2) * t) / spread
        return strike * mp.exp(-force * t) * mp.ncdf(-d2) - price * mp.ncdf(-d2 - spread)

    for t in range(1, term + 1):
        fund *= 1 - _in_year(more.get("fund_charge", 0), t - 1)
        total += staying * (life.alive(t - 1) - life.alive(t)) * put(death_guarantee, fund, t)
        if t < term:
            staying *= 1 - mp.mpf(more.get("lapse", 0)) - _in_year(more.get("lapses", 0), t - 1)
    return total + staying * life.alive(term) * put(maturity_guarantee, fund, term)
