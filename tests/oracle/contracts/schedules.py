"""A reserve rolled forward."""

from tests.oracle.basis.arithmetic import ZERO, RefusedError, before, mp, require, steps
from tests.oracle.basis.interest import Discount
from tests.oracle.contracts.policies import Policy, scaled


def reserve_schedule(basis="net", premium=None, **options):
    policy, no_interest = Policy(basis=basis, **options), Discount(0)
    income, money, lives = policy.income(premium), policy.money, policy.lives
    expenses = scaled(policy.sum_insured, policy.running_costs_per_unit())
    expenses += policy.fixed_running_costs() + scaled(income[0][0], policy.commission())
    begins, staged = policy.curve_time, scaled(policy.sum_insured, policy.staged)
    loss = policy.loss(begins, premium)

    def total(flows, discount, start, stop):
        alive = ((x, getattr(flow, "whole", flow)) for x, flow in flows)
        return mp.fsum(x * flow.paid(discount, start, stop - 1e-25) for x, flow in alive)

    require(before(begins, policy.cover.end), "no years")
    lifetime = min(
        x.last + (1 if x.table.closed or x.last < x.table.last else 2) - x.now for x in lives.each
    )
    rows, opening = [], policy.held(loss, begins)
    for year in steps(mp.floor(begins), policy.cover.end):
        start, stop = max(year, begins), min(year + 1, policy.cover.end)
        if rows and not before(start, lifetime):
            break
        matures = not before(stop, policy.cover.end) and not before(lifetime, stop)
        if matures or (lives.can_be_alive(stop) and before(stop, lifetime)):
            closing = policy.held(loss, stop)
        elif any(
            not x.table.closed and before(x.table.last, x.now + stop) for x in lives.each
        ) and before(stop, lifetime):
            raise RefusedError("an anniversary past an open table")
        elif lives.can_be_alive(start) and lives.in_force.shares == (1, 0, 0):
            stop, closing = year + 1, ZERO
        else:
            require(rows, "no anniversary with both alive")
            break
        paid, spent, given = (
            total(x, no_interest, start, stop) for x in (income, expenses, staged)
        )
        cash = total(income + scaled(-1, expenses + staged), money, start, stop)
        fund = (opening * money.v(start) + cash) / money.v(stop)
        interest = fund - opening - paid + spent + given
        lapsing = _cost_of_lapses(policy, start, stop, closing)
        age = policy.lives.each[0].now + start
        row = [year + 1, age, paid, spent, interest, fund - closing - lapsing, closing]
        rows.append(row + [given] * bool(staged) + [lapsing] * policy.shows_lapses)
        opening = closing
    return rows


def _cost_of_lapses(policy, start, stop, closing):
    cost, status, money = ZERO, policy.lives.in_force.aged(start), policy.money
    for date in policy.lapses.dates(start, stop):
        paid = mp.fsum(flow.on_lapse(money, date) for _, flow in policy.surrenders)
        chance = status.alive(date - start) * policy.lapses.leave(start, date)
        cost += chance * (policy.sum_insured * paid / money.v(stop) - closing)
    return cost
