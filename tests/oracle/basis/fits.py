"""Short-rate prices as textbooks write them, and graduation by its normal equations."""

from tests.oracle.basis.arithmetic import ONE, mp, require

_NEXT_TO_NOTHING = 1e-40  # In place of 0, by which the formulas divide. They get digits to match.


def expected_discount(model, rate, speed, mean, stdev, t):
    a, s = (mp.mpf(x or _NEXT_TO_NOTHING) for x in (speed, stdev))
    if model == "vasicek":
        b = (1 - mp.exp(-a * t)) / a
        return mp.exp((mean - s**2 / (2 * a**2)) * (b - t) - s**2 * b**2 / (4 * a) - b * rate)
    require(rate >= 0 and mean >= 0, "a negative rate")
    h = mp.sqrt(a**2 + 2 * s**2)
    below = 2 * h + (a + h) * (mp.exp(h * t) - 1)
    factor = (2 * h * mp.exp((a + h) * t / 2) / below) ** (2 * a * mean / s**2)
    return factor * mp.exp(-2 * (mp.exp(h * t) - 1) / below * rate)


def short_rate_curve(term=120, **process):
    with mp.workdps(200):
        years = range(1, term + 1)
        spots = [expected_discount(t=t, **process) ** (-ONE / t) - 1 for t in years]
    require(all(-1 + 1e-6 < spot <= 1 for spot in spots), "no curve holds such a rate")
    return [list(row) for row in zip(years, spots, strict=True)]


def graduate(ages, deaths, exposure, smoothing, order=2, scale="rate"):
    size, mean = len(ages), mp.fsum(exposure) / len(ages)
    seen = sum(lives > 0 for lives in exposure)
    require(size > order and seen >= (order if smoothing else size), "too little data")
    penalty = mp.zeros(size)
    signs = [(-1) ** k * mp.binomial(order, k) for k in range(order + 1)]
    for first in range(size - order):
        for i, left in enumerate(signs, first):
            for j, right in enumerate(signs, first):
                penalty[i, j] += smoothing * left * right
    if scale == "logit" and smoothing:
        require(
            sum(0 < d < n for d, n in zip(deaths, exposure, strict=True)) >= order, "few deaths"
        )
        rates = _on_the_logit_scale(deaths, exposure, penalty * mp.fsum(deaths) / size)
    else:
        system = mp.diag([lives / mean for lives in exposure]) + penalty
        rates = mp.lu_solve(system, [count / mean for count in deaths])
    require(all(-1e-20 <= q <= 1 + mp.mpf(1e-20) for q in rates), "no probability")
    last = max((k for k in range(size) if rates[k] > 1e-20), default=size - 1)
    is_padded = scale == "rate" or not smoothing
    is_padded &= last < size - 1 and ages[last] >= 80 and 0.05 < rates[last] < 1
    require(not is_padded, "zeros at the end")
    return [[age, q] for age, q in zip(ages, rates, strict=True)]


def _on_the_logit_scale(deaths, exposure, penalty):
    """At the minimum, each age's deaths less those expected equal the pull of the penalty."""
    logits = mp.matrix([mp.log(mp.fsum(deaths) / mp.fsum(exposure))] * len(deaths))
    while True:
        rates = [1 / (1 + mp.exp(-logit)) for logit in logits]
        expected = [n * q for n, q in zip(exposure, rates, strict=True)]
        spread = mp.diag([e * (1 - q) for e, q in zip(expected, rates, strict=True)])
        excess = mp.matrix(deaths) - mp.matrix(expected) - penalty * logits
        step = mp.lu_solve(spread + penalty, excess)
        longest = max(abs(move) for move, n in zip(step, exposure, strict=True) if n)
        if longest < 1e-14:
            return rates
        logits += step / max(1, longest)
