"""A policy's benefits as legs: for a sum insured of 1, and refunds for a premium of 1."""

from xl_actuarial.engine.errors import Code, require
from xl_actuarial.engine.interest.discounting import CONTINUOUS
from xl_actuarial.engine.numbers import (
    INSTANT,
    Numbers,
    anywhere,
    ceil,
    floor,
    int_if_whole,
    is_zero,
    maximum,
)
from xl_actuarial.engine.policies.terms import Product, Terms
from xl_actuarial.engine.survival.status import Status
from xl_actuarial.engine.valuation.contracts import with_guarantee
from xl_actuarial.engine.valuation.factors import ByPolicyYear, Factor, LoanBalance, PremiumsPaid
from xl_actuarial.engine.valuation.ledger import Leg
from xl_actuarial.engine.valuation.streams import Event, Progression, Schedule, Stream, Woolhouse

ONCE_ONLY = "A pure endowment is paid once, at maturity, so its benefit has no frequency."
NO_EXIT_PAID = "cause picks the exit that is paid on, and nothing here is. Leave cause out."


def require_one_death(status: Status) -> None:
    """A benefit on death needs a status that holds now and fails once."""
    require(
        status.fails_once,
        'status "reversionary" and "joint_survivor" describe annuities. '
        'A death needs "joint" or "last_survivor".',
        Code.VALUE,
    )


def benefit_legs(
    product: Product,
    status: Status,
    term: Numbers | None,
    deferral: Numbers,
    frequency: float,
    woolhouse: Woolhouse | None = None,
) -> list[Leg]:
    if product is Product.ANNUITY:
        return [Leg("annuity", Stream(Event.DUE, deferral, term, frequency, woolhouse), status)]
    if product is Product.WHOLE_LIFE:
        message = 'product "whole_life" has no term. Leave term out, or limit premium_term.'
        require(term is None, message, Code.VALUE)
    else:
        require(term is not None, "term is needed for this product.", Code.VALUE)
    legs = []
    if product is Product.PURE_ENDOWMENT:
        require(frequency == 1, ONCE_ONLY, Code.VALUE)
    else:
        require_one_death(status)
        death = Stream(Event.DEATH, deferral, term, frequency, woolhouse)
        legs.append(Leg("death benefit", death, status))
    if product in (Product.ENDOWMENT, Product.PURE_ENDOWMENT):
        legs.append(Leg("maturity benefit", Stream(Event.MATURITY, deferral, term), status))
    return legs


def varied(level: list[Leg], terms: Terms) -> list[Leg]:
    """The product's level benefits, as step, growth, cover or loan_rate change them."""
    if terms.cover is not None or terms.loan_rate is not None:
        require(
            (terms.step == 0)
            & (terms.growth == 0)
            & (terms.cover is None or terms.loan_rate is None),
            "cover, loan_rate, and step or growth each say what a death pays. Give only one.",
            Code.VALUE,
        )
        factor, (death, *others) = _death_factor(terms), level
        return [death._replace(stream=death.stream._replace(factor=factor)), *others]
    if is_zero(terms.step) and is_zero(terms.growth):
        return level
    amounts = Progression(1, terms.step, terms.growth)
    last_year = maximum(ceil(_years_paid(level[0])) - 1, 0)
    require(
        1 + last_year * terms.step >= -INSTANT,
        "step ({step}) takes the benefit below 0 by year {year} of the cover. It is a share of "
        "sum_insured, added each year.",
        step=terms.step,
        year=last_year + 1,
    )
    return [
        leg.scaled(amounts.in_year(maximum(ceil(leg.stream.term) - 1, 0)))
        if leg.stream.event is Event.MATURITY
        else leg._replace(stream=leg.stream._replace(amounts=amounts))
        for leg in level
    ]


def guaranteed_and_timed(insured: list[Leg], terms: Terms) -> list[Leg]:
    """An annuity with its guarantee first, if it has one, and in arrears if it is so paid."""
    if terms.product is not Product.ANNUITY:
        message = '{name} is for the payments of the product "annuity". Leave it out of this one.'
        require(terms.guarantee == 0, message, Code.VALUE, name="guarantee")
        require(terms.timing is Event.DUE, message, Code.VALUE, name="timing")
        return insured
    legs = with_guarantee(insured[0], terms.guarantee)
    if terms.timing is Event.DUE or terms.benefit_frequency == CONTINUOUS:
        return legs
    return [later for leg in legs for later in _in_arrears(leg)]


def _in_arrears(leg: Leg) -> list[Leg]:
    """As payments in advance a period later, since a reserve includes the one that is then due."""
    stream, m = leg.stream, leg.stream.frequency
    opens, term = (
        None if years is None else int_if_whole(floor(years * m, INSTANT * m) / m)
        for years in (stream.opens, stream.term)
    )
    if not stream.approximation:
        start = int_if_whole(stream.start + 1 / m)
        return [leg._replace(stream=stream._replace(start=start, term=term, opens=opens))]
    require(
        (stream.opens % 1 == 0) & (stream.term is None or stream.term % 1 == 0),
        'In arrears, Woolhouse\'s formula needs whole years of term and guarantee. Use "udd".',
        Code.VALUE,
    )
    # The formula keeps the annuity's own years, and each one's first payment moves to its end.
    first = stream._replace(frequency=1)
    moved = (first, -1 / m), (first._replace(start=stream.start + 1), 1 / m)
    return [leg, *(leg._replace(stream=x).scaled(share, "moved to arrears") for x, share in moved)]


def _years_paid(leg: Leg) -> Numbers:
    return leg.status.lifetime - leg.stream.start if leg.stream.term is None else leg.stream.term


def _death_factor(terms: Terms) -> Factor:
    if terms.cover is not None:
        require(
            terms.product not in (Product.PURE_ENDOWMENT, Product.ANNUITY),
            "cover is a schedule of death benefits, and this product has none.",
            Code.VALUE,
        )
        return ByPolicyYear(terms.cover.amounts)
    message = 'loan_rate insures the balance of a loan, so product must be "term".'
    require(terms.product is Product.TERM, message, Code.VALUE)
    require(terms.term > 0, "With loan_rate, term is that of the loan, and must be above 0.")
    if (m := terms.benefit_frequency) != CONTINUOUS:
        instalments = terms.term * m
        require(
            abs(instalments - floor(instalments + 0.5)) <= INSTANT * m,
            "With loan_rate, term times benefit_frequency must be a whole number of instalments, "
            'not {instalments}. For a monthly loan, give "benefit_frequency", 12.',
            instalments=instalments,
        )
    return LoanBalance(terms.loan_rate, terms.deferral, terms.term, m)


def staged_legs(terms: Terms, in_force: Status, end: Numbers | None) -> list[Leg]:
    if terms.payments is None:
        return []
    if end is not None:
        last = max(time for time, _ in terms.payments)
        message = "payments has one at time {last}, after the policy ends at {end}."
        require(last <= end + INSTANT, message, last=last, end=end)
    return [
        Leg("staged payment", Stream(Event.DUE, int_if_whole(time), 1), in_force, amount)
        for time, amount in terms.payments
    ]


def lapse_legs(in_force: Status, amounts: Schedule | None = None) -> list[Leg]:
    """1 on a lapse, or the amount of its policy year."""
    if (lapses := in_force.lapses) is None:
        return []
    term = None if lapses.until is None else int_if_whole(lapses.count / lapses.frequency)
    stream = Stream(Event.LAPSE, 0, term, lapses.frequency, amounts=amounts)
    return [Leg("surrender value", stream, in_force)]


def refund_legs(terms: Terms, level: list[Leg], premiums: Stream, end: Numbers | None) -> list[Leg]:
    on_death, at_maturity = anywhere(terms.refund != 0), anywhere(terms.maturity_refund != 0)
    if not (on_death or at_maturity):
        return []
    status, legs = level[0].status, []
    require(
        status.fails_once | ((terms.refund == 0) & (terms.maturity_refund == 0)),
        'A refund needs one life, "joint" or "last_survivor", whose premiums run to one death.',
        Code.VALUE,
    )
    scale = terms.premium_scale and ByPolicyYear(terms.premium_scale.amounts)
    paid = PremiumsPaid(premiums.start, premiums.term, premiums.frequency, scale)
    if on_death:
        stream = _refunded_deaths(terms, level[0].stream, end)._replace(factor=paid)
        legs.append(Leg("refund on death", stream, status, terms.refund))
    if at_maturity:
        require(
            (terms.maturity_refund == 0)
            | (end is not None and terms.product is not Product.ANNUITY),
            "maturity_refund is paid at the end of a term of cover, and this product has none.",
            Code.VALUE,
        )
        amount = terms.maturity_refund * paid.before(end)
        legs.append(Leg("refund at maturity", Stream(Event.MATURITY, 0, end), status, amount))
    return legs


def _refunded_deaths(terms: Terms, benefit: Stream, end: Numbers | None) -> Stream:
    if benefit.event is Event.DEATH:
        return benefit
    if terms.product is Product.ANNUITY:
        message = "refund is for a death before an annuity starts, and this one has no deferral."
        require((terms.refund == 0) | (terms.deferral > 0), message, Code.VALUE)
        end = terms.deferral
    return Stream(Event.DEATH, 0, end, terms.benefit_frequency, benefit.woolhouse)
