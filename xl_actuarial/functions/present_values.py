"""Insurances and annuities."""

from typing import Annotated, Unpack

import numpy as np

from xl_actuarial.arguments import words
from xl_actuarial.arguments.common import (
    AMOUNT,
    Age,
    BetweenAges,
    Cause,
    ClaimFrequency,
    Deferral,
    Frequency,
    Guarantee,
    Method,
    Moment,
    ProductName,
    Rate,
    Table,
    Term,
    TermOrLife,
    Timing,
    Valued,
    Varying,
)
from xl_actuarial.arguments.lives_and_interest import interest_of, status_of
from xl_actuarial.declaring.annotations import Default
from xl_actuarial.declaring.declaration import declare
from xl_actuarial.declaring.kinds.ranges import ListKind
from xl_actuarial.declaring.kinds.single_values import Count
from xl_actuarial.engine.errors import Code, require
from xl_actuarial.engine.numbers import Floats, Numbers
from xl_actuarial.engine.policies.benefits import NO_EXIT_PAID, benefit_legs, require_one_death
from xl_actuarial.engine.policies.terms import Product
from xl_actuarial.engine.survival.life import Assumption
from xl_actuarial.engine.survival.status import Order, Status
from xl_actuarial.engine.valuation.contracts import (
    PresentValue,
    varying_leg,
    with_guarantee,
)
from xl_actuarial.engine.valuation.ledger import Ledger, Leg
from xl_actuarial.engine.valuation.results import Explained, Valuation
from xl_actuarial.engine.valuation.streams import Event, Progression, Schedule, Stream, Woolhouse

FAMILY = "Present values"


class AnnuityOptions(Varying):
    guarantee: Annotated[Guarantee, Default(0)]


@declare(FAMILY)
def ax(
    table: Table,
    rate: Rate,
    age: Age,
    term: TermOrLife = None,
    frequency: ClaimFrequency = 1,
    deferral: Deferral = 0,
    method: Method = words.UDD,
    *,
    moment: Moment = 1,
    cause: Cause = None,
    **options: Unpack[Varying],
) -> Valuation:
    """Present value of an insurance of 1 on death: whole life, term or deferred.

    The formula is A(x) = Σ v^(k+1) × kpx × q(x+k), summed over the years of cover k = 0, 1, and so
    on. Each term is the chance of living k years and then dying in the next, discounted from the
    end of that year.

    =AX("CSO1941", 2.5%, 25) gives 0.3744633098 (Mandur 2011, Example 4.1)
    """
    status = status_of(table, age, method.assumption, options, 1, cause, takes_order=True)
    if type(options["status"]) is not Order:
        require_one_death(status)
    stream = Stream(Event.DEATH, deferral, term, frequency, method.woolhouse)
    amounts = Progression(options["first"], options["step"], options["growth"], moment)
    leg = varying_leg("death benefit", stream, status, amounts)
    return PresentValue([leg], Ledger(interest_of(rate, options["curve"], moment)))


@declare(FAMILY)
def endowment(
    table: Table,
    rate: Rate,
    age: Age,
    term: Term,
    frequency: ClaimFrequency = 1,
    method: Method = words.UDD,
    *,
    moment: Moment = 1,
    cause: Cause = None,
    **options: Unpack[Valued],
) -> Valuation:
    """Present value of 1 paid on death within the term, or at its end.

    It is the value of a term insurance, plus that of a pure endowment: A(x:n) = A¹(x:n) + nEx.

    =ENDOWMENT("SULT", 5%, 57, 20) gives 0.40118 (SOA Standard Ultimate Life Table)
    """
    status = status_of(table, age, method.assumption, options, cause=cause)
    legs = benefit_legs(Product.ENDOWMENT, status, term, 0, frequency, method.woolhouse)
    return PresentValue(legs, Ledger(interest_of(rate, options["curve"], moment)))


@declare(FAMILY)
def pure_endowment(
    table: Table,
    rate: Rate,
    age: Age,
    term: Term,
    *,
    moment: Moment = 1,
    method: BetweenAges = Assumption.UDD,
    **options: Unpack[Valued],
) -> Valuation:
    """Present value of 1 paid at the end of the term, if alive.

    It is the chance of living for n years, discounted for n years: nEx = v^n × npx.

    =PURE_ENDOWMENT("SULT", 5%, 20, 5) gives 0.78252 (SOA Standard Ultimate Life Table)
    """
    status = status_of(table, age, method, options, moment)
    legs = benefit_legs(Product.PURE_ENDOWMENT, status, term, 0, 1)
    return PresentValue(legs, Ledger(interest_of(rate, options["curve"], moment)))


def _life_annuity(
    stream: Stream, status: Status, rate: Numbers, options: AnnuityOptions
) -> Valuation:
    amounts = Progression(options["first"], options["step"], options["growth"])
    legs = with_guarantee(varying_leg("payment", stream, status, amounts), options["guarantee"])
    return PresentValue(legs, Ledger(interest_of(rate, options["curve"])))


@declare(FAMILY)
def annuity(
    table: Table,
    rate: Rate,
    age: Age,
    term: TermOrLife = None,
    frequency: Frequency = 1,
    timing: Timing = Event.DUE,
    deferral: Deferral = 0,
    method: Method = words.UDD,
    **options: Unpack[AnnuityOptions],
) -> Valuation:
    """Present value of a life annuity of 1 a year.

    With m payments a year, each is 1/m. Each is multiplied by the chance of being alive at its time
    t, and discounted: ä(m) = (1/m) Σ v^t × tpx.

    =ANNUITY("SULT", 5%, 80) gives 8.5484 (SOA Standard Ultimate Life Table)
    """
    stream = Stream(timing, deferral, term, frequency, method.woolhouse)
    return _life_annuity(stream, status_of(table, age, method.assumption, options), rate, options)


@declare(FAMILY)
def annuity_woolhouse(
    table: Table,
    rate: Rate,
    age: Age,
    term: TermOrLife = None,
    frequency: Frequency = 12,
    timing: Timing = Event.DUE,
    deferral: Deferral = 0,
    order: Annotated[int, Count(2, 3), "How many terms of the formula to use: 2 or 3."] = 3,
    *,
    mu: Annotated[
        str | None,
        words.FORCES,
        'A law normally uses its own force of mortality. With "estimate", it uses -(ln p(x-1) + '
        "ln p(x))/2, as a table does.",
    ] = None,
    method: BetweenAges = Assumption.UDD,
    **options: Unpack[AnnuityOptions],
) -> Valuation:
    """Life annuity of 1 a year paid in parts, by Woolhouse's formula.

    It estimates the annuity with m payments a year from the yearly annuity ä. For a term of n
    years, ä(m) = ä - (m-1)/(2m) (1 - nEx) - (m²-1)/(12m²) (δ + μ(x) - nEx (δ + μ(x+n))). An order
    of 2 leaves out the last term.

    =ANNUITY_WOOLHOUSE("TMI2-M", 10%, 50, 20, 4, "table2", "TMI2-F", "age2", 45) gives 8.223228
    (Humairah, Hasriati and Harison, corrected)
    """
    status = status_of(table, age, method, options)
    require(mu is None or order == 3, "mu is only in the third term, and order is 2.", Code.VALUE)
    has_laws = all(life.table.law for life in status.lives)
    require(
        mu != "law" or has_laws, 'mu "law" needs a law of mortality that has a force.', Code.VALUE
    )
    stream = Stream(timing, deferral, term, frequency, Woolhouse(order, mu == "estimate"))
    return _life_annuity(stream, status, rate, options)


_Amounts = Annotated[Floats | None, ListKind(AMOUNT)]


@declare(FAMILY)
def life_pv(
    table: Table,
    rate: Rate,
    age: Age,
    payments: Annotated[_Amounts, "An amount for each year, paid at its start if alive."] = None,
    benefits: Annotated[_Amounts, "An amount for each year, paid at its end on death."] = None,
    *,
    method: BetweenAges = Assumption.UDD,
    cause: Cause = None,
    **options: Unpack[Valued],
) -> Valuation:
    """Present value of any yearly schedule of payments and death benefits.

    Year k adds v^k × kpx × (payment(k) + v × q(x+k) × benefit(k)), and the first year has k = 0. A
    year whose cell is blank pays nothing.

    =LIFE_PV("SULT", 5%, 30, {1,1,1,1,1,1,1,1,1,1}) gives 8.0961 (SOA Standard Ultimate Life Table)
    """
    status = status_of(table, age, method, options, cause=cause)
    require(cause is None or benefits is not None, NO_EXIT_PAID, Code.VALUE)
    require(payments is not None or benefits is not None, "Give payments or benefits.", Code.VALUE)
    if benefits is not None:
        require_one_death(status)
    schedules = (("payment", Event.DUE, payments), ("death benefit", Event.DEATH, benefits))
    legs = [
        Leg(label, Stream(event, 0, len(amounts), amounts=Schedule(np.nan_to_num(amounts))), status)
        for label, event, amounts in schedules
        if amounts is not None
    ]
    return PresentValue(legs, Ledger(interest_of(rate, options["curve"])))


@declare(FAMILY)
def pv_variance(
    table: Table,
    rate: Rate,
    age: Age,
    product: ProductName,
    term: TermOrLife = None,
    frequency: Annotated[
        Frequency,
        "With 12, a death is paid at the end of its month. For an annuity, it is the number of "
        "payments in a year.",
    ] = 1,
    *,
    deferral: Deferral = 0,
    method: BetweenAges = Assumption.UDD,
    cause: Cause = None,
    **options: Unpack[Valued],
) -> Explained:
    """Variance of the present value of a product's benefit of 1.

    For an insurance, it is ²A - A². A is the mean of the present value, and ²A is the mean of its
    square. For a yearly annuity-due, it is (²A - A²)/d².

    =PV_VARIANCE({0,0.25;1,1}, 5%, 0, "whole_life") gives 0.00038564 (0.25 × 0.75 × (v - v²)²)
    """
    from xl_actuarial.engine.valuation.risk.measures import Variance

    status = status_of(table, age, method, options, cause=cause)
    pays_exits = product not in (Product.PURE_ENDOWMENT, Product.ANNUITY)
    require(cause is None or pays_exits, NO_EXIT_PAID, Code.VALUE)
    legs = benefit_legs(product, status, term, deferral, frequency)
    return Variance(Ledger(interest_of(rate, options["curve"])), legs, "present value")
