"""Models of a short rate that returns to a mean."""

from typing import Annotated

from xl_actuarial.arguments import words
from xl_actuarial.arguments.common import SHARE
from xl_actuarial.declaring.declaration import declare
from xl_actuarial.declaring.kinds.observations import Unbroken
from xl_actuarial.declaring.kinds.ranges import RATE
from xl_actuarial.declaring.kinds.single_values import Count, Number
from xl_actuarial.engine.interest.short_rates import Model, Scheme, ShortRate
from xl_actuarial.engine.numbers import Floats
from xl_actuarial.engine.valuation.results import Explained
from xl_actuarial.engine.valuation.short_rate_working import ExpectedCurve, ShortRateFit
from xl_actuarial.functions.interest import FAMILY

_Model = Annotated[Model, words.SHORT_RATE_MODELS, '"vasicek" or "cir" (Cox-Ingersoll-Ross).']


@declare(FAMILY, spills=True)
def short_rate_curve(
    model: _Model,
    rate: Annotated[float, RATE, "The short rate now, as a force of interest."],
    speed: Annotated[
        float,
        Number(0, 500_000),
        "How strongly the rate is pulled back towards mean, such as 0.1 a year.",
    ],
    mean: Annotated[float, RATE, "The long-run mean of the rate, as a force of interest."],
    stdev: Annotated[float, SHARE, "The yearly volatility σ. Under CIR it is multiplied by √r."],
    term: Annotated[int, Count(1, 1000), "The curve's last year."] = 120,
) -> Explained:
    """Spills the curve of a Vasicek or CIR model, which any function accepts as its curve.

    The short rate r moves at random, and is pulled back towards mean: dr = speed × (mean - r) dt +
    stdev dW. For CIR, stdev is multiplied by √r. The spot rate for t years is E[v(t)]^(-1/t) - 1,
    where E[v(t)] is the expected discount factor. Give the result as curve, with a rate of 0.

    =DISCOUNT_FACTOR(0, 10, "curve", SHORT_RATE_CURVE("vasicek", 5%, 0.1, 6%, 2%)) gives
    0.6046111856 (QuantLib 1.44, discountBond)
    """
    return ExpectedCurve(ShortRate(model, speed, mean, stdev), rate, term)


@declare(FAMILY, width=3)
def fit_short_rate(
    model: _Model,
    history: Annotated[
        Floats, Unbroken(RATE), "Yearly forces of interest at equal steps of time, oldest first."
    ],
    frequency: Annotated[
        int,
        words.OBSERVATION_FREQUENCIES,
        'How many rates the history has for each year: a number, or "monthly".',
    ] = 1,
    *,
    method: Annotated[
        Scheme, words.SCHEMES, '"exact", or "euler" for the approximation that many theses use.'
    ] = Scheme.EXACT,
) -> Explained:
    """Spills the speed, mean and stdev of a Vasicek or CIR model that fits a history, in a row.

    A straight line is fitted by least squares: the next rate = a + b × this rate. For CIR, each
    step has the weight 1/rate. Then the speed is -frequency × ln b, and the mean is a/(1 - b).

    =INDEX(FIT_SHORT_RATE("vasicek", {0.13,0.09,0.07,0.06}), 1, 1) gives 0.693147
    (each step halves the distance to 5%, and ln 2 is 0.693147)
    """
    return ShortRateFit(model, history, frequency, method)
