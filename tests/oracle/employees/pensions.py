"""PENSION_FUNDING for one member, from every way that the career can end."""

from tests.oracle.basis.arithmetic import (
    ONE,
    ZERO,
    before,
    floor,
    mp,
    pieces,
    require,
    steps,
    years,
)
from tests.oracle.basis.decrements import AT_END, EXACT, GRADUAL
from tests.oracle.basis.interest import Discount
from tests.oracle.basis.lives import Life


def _between(points, age):
    (low, a), (high, b) = (
        max((p for p in points if p[0] <= age), default=points[0]),
        min((p for p in points if p[0] >= age), default=points[-1]),
    )
    return mp.mpf(a) if low == high else a + (b - a) * (age - low) / (mp.mpf(high) - low)


def _years(start, stop):
    return pieces(start, stop, steps(mp.floor(start), stop))


def _retirements(life, start, stop):
    """Times and chances, for one in service at `start`."""
    table = life.table
    for opens, closes in _years(start, stop):
        birthdays = [start + time for time in life.kinks(stop - start)]
        for a, b in pieces(opens, closes, birthdays):
            age, t, u = floor(life.now + (a + b) / 2 - start), a - start, b - start
            exact, gradual, at_end = (
                table.share_of(age, stage, "retirement") for stage in (EXACT, GRADUAL, AT_END)
            )
            yield a, exact * (life.alive(t) - life.lasts(t))
            yield (opens + closes) / 2, gradual * (life.lasts(t) - life.nearly(u))
            yield b, at_end * (life.nearly(u) - life.alive(u))
    yield stop, life.alive(stop - start)


def pension_funding(
    table,
    rate,
    age,
    service,
    salary,
    retirement_age,
    accrual,
    funding="projected_unit_credit",
    salary_growth=0,
    salary_scale=None,
    average_years=1,
    past_earnings=None,
    annuity=None,
    annuities=None,
    pension_table=None,
    reduction=0,
    curve=None,
):
    age, service, v = years(age), years(service), Discount(rate, curve).v
    wait = max(years(retirement_age) - age, ZERO)
    given = [x for x in (annuity, annuities, pension_table) if x is not None]
    require(len(given) == 1 or not (given or table.causes), "one basis for the pension")
    lives_by = pension_table or (None if given else table)
    require(not lives_by or (lives_by.closed and not lives_by.causes), "no table for life")
    require(not table.period and service <= age, "no such member")
    require(not table.is_undivided, "no shares")
    require(not reduction or table.causes, "no early retirement")
    require(past_earnings is None or (average_years == 1 and (service or not past_earnings)), "pay")

    def index(year):
        if not salary_scale:
            return ONE
        known = not before(max(age + year, age - service), salary_scale[0][0])
        require(known and before(age + year, salary_scale[-1][0] + 1), "outside the scale")
        return _between(salary_scale, age + year)

    def pay(start, stop):
        """For a salary of 1."""
        return mp.fsum(
            (b - a) * (1 + mp.mpf(salary_growth)) ** floor(a) * index(floor(a)) / index(0)
            for a, b in _years(start, stop)
        )

    def pension(time):
        if past_earnings is None:
            span = min(years(average_years), service + time)
            return span and accrual * (service + time) * salary * pay(time - span, time) / span
        if before(time, 0):
            return accrual * past_earnings * pay(-service, time) / pay(-service, ZERO)
        return accrual * (past_earnings + salary * pay(ZERO, time))

    def factor(time):
        if annuities:
            inside = not (
                before(age + time, annuities[0][0]) or before(annuities[-1][0], age + time)
            )
            require(inside, "no annuity at that age")
            return _between(annuities, age + time)
        if not lives_by:
            return annuity
        life = Life(lives_by, age + time, ZERO, "udd")
        require(not life.is_too_old, "too old")
        months = (mp.mpf(k) / 12 for k in range(12 * (lives_by.last + 2 - floor(age + time))))
        return mp.fsum(life.alive(t) * v(time + t) for t in months) / v(time) / 12

    def career(start):
        """Each retirement's time and worth, and each year's start, end and worth."""
        if not before(start, wait):
            return [(wait, factor(wait))], []
        life = Life(table, age + start, ZERO, "udd")
        require(not life.is_too_old, "too old")
        kept = [
            (t, p * max(1 - reduction * (wait - t), 0)) for t, p in _retirements(life, start, wait)
        ]
        if lives_by:
            factor(wait)
        paying = [(a, b, life.alive(a - start) * v(a)) for a, b in _years(start, wait)]
        return [(t, p * v(t) * factor(t)) for t, p in kept if p > 1e-25], paying

    def benefits(ways, share=lambda t: pension(t)):
        return mp.fsum(worth * share(t) for t, worth in ways if worth)

    ways, paying = career(ZERO)
    whole = benefits(ways)

    def projected():
        return benefits(ways, lambda t: service and pension(t) * service / (service + t))

    if funding == "projected_unit_credit":
        liability = projected()
        cost = benefits(ways, lambda t: t and pension(t) * min(t, 1) / (service + t))
    elif funding == "traditional_unit_credit":
        liability = benefits(ways, lambda t: pension(ZERO))
        cost = benefits(ways, lambda t: pension(min(t, ONE))) - liability
    elif funding == "benefit_prorate_percent":
        past = salary * pay(-service, ZERO) if past_earnings is None else past_earnings
        a_unit = whole / ((past + salary * pay(ZERO, wait)) or 1)
        liability, cost = a_unit * past, a_unit * salary * pay(ZERO, min(wait, ONE))
    elif not wait:
        liability, cost = whole, ZERO
    else:
        size = (lambda a, b: b - a) if funding.endswith("amount") else pay

        def worth_of(contributions):
            return mp.fsum(worth * size(a, b) for a, b, worth in contributions if worth)

        if funding.startswith("attained_age"):
            liability = projected()
            level = (whole - liability) / worth_of(paying)
        else:
            at_entry, from_entry = career(-service)
            level = benefits(at_entry) / worth_of(from_entry)
            liability = whole - level * worth_of(paying)
        cost = level * size(*paying[0][:2])
    return [liability, cost, whole]
