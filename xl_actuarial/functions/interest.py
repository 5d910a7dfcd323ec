"""Interest alone: annuities-certain, rates, and funds under random rates."""

from typing import Annotated

import numpy as np

from xl_actuarial.arguments import words
from xl_actuarial.arguments.common import (
    SHARE,
    YEARS,
    Deferral,
    First,
    Frequency,
    Growth,
    Rate,
    SpotCurve,
    Step,
    Term,
    Timing,
)
from xl_actuarial.arguments.lives_and_interest import interest_of
from xl_actuarial.declaring.declaration import declare
from xl_actuarial.declaring.kinds.ranges import LONGEST_TERM, RATE, ListKind
from xl_actuarial.declaring.kinds.single_values import Count, Setting, WholeYears, Years
from xl_actuarial.engine.errors import ActuarialError, Code, require
from xl_actuarial.engine.interest import random_rates
from xl_actuarial.engine.interest.discounting import (
    CONTINUOUS,
)
from xl_actuarial.engine.interest.equivalent_rates import RateKind, force_from_rate, rate_from_force
from xl_actuarial.engine.interest.random_rates import Discrete, Distribution, Lognormal, Normal
from xl_actuarial.engine.numbers import INSTANT, Floats, Numbers, floor, largest
from xl_actuarial.engine.survival.status import CERTAIN
from xl_actuarial.engine.valuation.contracts import (
    Accumulation,
    Perpetuity,
    PresentValue,
    varying_leg,
)
from xl_actuarial.engine.valuation.ledger import Ledger, Leg
from xl_actuarial.engine.valuation.results import Valuation
from xl_actuarial.engine.valuation.streams import Event, Progression, Stream

FAMILY = "Interest"


def _certain_payments(stream: Stream, amounts: Progression) -> Leg:
    if stream.term is not None and stream.frequency != CONTINUOUS:
        payments = stream.term * stream.frequency
        require(
            abs(payments - floor(payments + 0.5)) <= INSTANT * stream.frequency,
            "term times frequency must be a whole number of payments, not {payments}.",
            payments=payments,
        )
    return varying_leg("payment", stream, CERTAIN, amounts)


@declare(FAMILY)
def annuity_certain(
    rate: Rate,
    term: Annotated[
        Numbers, Years(LONGEST_TERM, words.FOR_EVER), 'Years of payments, or "perpetual".'
    ],
    frequency: Frequency = 1,
    timing: Timing = Event.DUE,
    first: First = 1,
    step: Step = 0,
    *,
    growth: Growth = 0,
    deferral: Deferral = 0,
    curve: SpotCurve = None,
) -> Valuation:
    """Present value of an annuity-certain: level, increasing, decreasing or perpetual.

    An annuity-certain is paid whether or not anyone is alive. Year k pays (first + k × step) × (1 +
    growth)^k, and the first year has k = 0. For 1 a year in advance, the value is ä(n) = (1 -
    v^n)/d.

    =ANNUITY_CERTAIN(1%, 20, 1, "immediate") gives 18.0456 (IFoA Formulae and Tables)
    """
    stream = Stream(timing, deferral, term, frequency)
    leg = _certain_payments(stream, Progression(first, step, growth))
    interest = interest_of(rate, curve)
    return Perpetuity(leg, interest) if term is None else PresentValue([leg], Ledger(interest))


@declare(FAMILY)
def accumulation(
    rate: Rate,
    term: Annotated[Term, "Years of payments."],
    frequency: Frequency = 1,
    timing: Timing = Event.DUE,
    first: First = 1,
    step: Step = 0,
    *,
    growth: Growth = 0,
    curve: SpotCurve = None,
) -> Valuation:
    """Value of an annuity-certain at the end of its term.

    It is the present value a(n), with interest for n years: s(n) = (1 + i)^n × a(n).

    =ACCUMULATION(9%, 25, 1, "immediate") gives 84.7009 ((1.09^25 - 1)/0.09)
    """
    leg = _certain_payments(Stream(timing, 0, term, frequency), Progression(first, step, growth))
    return Accumulation(leg, interest_of(rate, curve))


@declare(FAMILY)
def discount_factor(
    rate: Rate,
    time: Annotated[Numbers, YEARS, "Years until the payment."],
    kind: Annotated[str, words.COMPOUNDINGS, '"compound" or "simple".'] = "compound",
    *,
    curve: SpotCurve = None,
) -> Numbers:
    """Present value of 1 due after a time.

    For t years, it is v^t = (1 + i)^-t. At simple interest, it is 1/(1 + t × i).

    =DISCOUNT_FACTOR(10%, 10) gives 0.38554328943 (Mandur 2011, Example 3.1)
    """
    if kind == "compound":
        payment = Leg("payment", Stream(Event.MATURITY, 0, time), CERTAIN)
        return PresentValue([payment], Ledger(interest_of(rate, curve)))
    require(curve is None, 'curve holds compound rates, so kind cannot be "simple".', Code.VALUE)
    require(rate * time > -1, "At simple interest, rate times time must be above -100%.")
    return 1 / (1 + rate * time)


_RateKind = Annotated[RateKind, words.RATE_KINDS]


@declare(FAMILY)
def convert_rate(
    rate: Annotated[Rate, "The yearly rate to convert."],
    source: Annotated[
        _RateKind,
        'The kind of rate that you have: "effective", "discount", "nominal", "nominal_discount" '
        'or "force".',
    ],
    target: Annotated[
        _RateKind, "The kind of rate that you want. Use one of the same words as for source."
    ],
    frequency: Annotated[
        Frequency, "How many times a year a nominal rate is compounded, such as 12."
    ] = 1,
) -> Numbers:
    """Converts a rate of interest to another kind, such as from nominal to effective.

    Equivalent rates give the same growth in a year: 1 + i = 1/(1 - d) = (1 + i(m)/m)^m = (1 -
    d(m)/m)^-m = e^δ. i(m) and d(m) are the nominal rates of interest and of discount, compounded m
    times a year.

    =CONVERT_RATE(8%, "effective", "nominal_discount", 12) gives 0.076715 (IFoA Formulae and Tables)
    """
    given, wanted = source.periods(frequency), target.periods(frequency)
    message = 'frequency applies only to "nominal" and "nominal_discount" rates.'
    require(frequency in (1, abs(given), abs(wanted)), message, Code.VALUE)
    require(rate / given > -1, "A rate of discount must be below 100%.")
    return rate_from_force(force_from_rate(rate, given), wanted)


Rates = Annotated[
    Floats | None,
    ListKind(RATE),
    "A list of the rates that a year may earn. Or give one mean rate, and stdev too.",
]
Deposits = Annotated[Numbers, WholeYears(1000), "Years of deposits."]
Probabilities = Annotated[
    Floats | None, ListKind(SHARE), "The probability of each rate. Left out: all equal."
]
Shape = Annotated[
    type[Normal | Lognormal] | None,
    words.DISTRIBUTIONS,
    'The distribution of 1 + i: "normal" or "lognormal". Give stdev too.',
]
Stdev = Annotated[float | None, Setting(SHARE), "The standard deviation of a year's rate."]


def _distribution(rates: Rates, chances: Probabilities, shape: Shape, stdev: Stdev) -> Distribution:
    if rates is None:
        raise ActuarialError("rates is needed, but is blank.")
    given = ~np.isnan(rates)
    if shape is not None or stdev is not None:
        if shape is None or stdev is None or len(rates) != 1 or chances is not None:
            raise ActuarialError(
                "distribution and stdev go together, with one mean rate and no probabilities."
            )
        return shape(float(rates[0]), stdev)
    if chances is None:
        return Discrete(rates[given], np.full(given.sum(), 1 / given.sum()))
    if not np.array_equal(given, ~np.isnan(chances)):
        raise ActuarialError("probabilities must have one value for each of the rates.")
    total = chances[given].sum()
    require(abs(total - 1) <= 1e-9, "probabilities must add up to 1, not {total}.", total=total)
    return Discrete(rates[given], chances[given] / total)


@declare(FAMILY)
def accumulation_moment(
    rates: Rates,
    term: Deposits,
    order: Annotated[int, Count(0, 100), "1 for the mean, 2 for the mean square, and so on."],
    probabilities: Probabilities = None,
    *,
    distribution: Shape = None,
    stdev: Stdev = None,
) -> Numbers:
    """A moment of the fund from saving 1 a year in advance, when each year's rate is random.

    The fund after n years is F(n) = (F(n-1) + 1) × (1 + that year's rate). The years' rates are
    independent. The result is the mean of F(n)^order.

    =ACCUMULATION_MOMENT({0.02,0.04,0.06}, 15, 2) gives 434.33186
    (Fatmawati, Kho and Aziskhan, corrected)
    """
    yearly = _distribution(rates, probabilities, distribution, stdev)
    return random_rates.raw_moments(yearly, int(largest(term)), order)[term]


@declare(FAMILY, width=5)
def accumulation_stats(
    rates: Rates,
    term: Deposits,
    probabilities: Probabilities = None,
    *,
    distribution: Shape = None,
    stdev: Stdev = None,
) -> Numbers:
    """Spills the mean, variance, standard deviation, skewness and kurtosis of a random fund.

    The fund comes from saving 1 a year in advance, as in ACCUMULATION_MOMENT. The five results are
    in a row. Kurtosis is 3 for a normal distribution. If the variance is 0, the last two are #NUM!,
    or NaN in Python.

    =INDEX(ACCUMULATION_STATS({0.02,0.04,0.06}, 15), 1, 4) gives 0.120084
    (the example of Fatmawati, Kho and Aziskhan, summed at 40 digits)
    """
    yearly = _distribution(rates, probabilities, distribution, stdev)
    table = random_rates.statistics(yearly, int(largest(term)))[term]
    require(np.isfinite(table[..., :3]).all(axis=-1), "The fund is too large to compute.")
    return np.where(np.isfinite(table), table, np.nan)
