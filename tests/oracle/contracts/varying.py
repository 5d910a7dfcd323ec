"""Multiples that follow the policy's own dates."""

from functools import cache

from tests.oracle.basis.arithmetic import (
    ONE,
    before,
    floor,
    is_whole,
    mp,
    pieces,
    require,
    steps,
)
from tests.oracle.basis.lapses import entry
from tests.oracle.contracts.cash import CONTINUOUS, Varying


def _anniversaries(start, stop):
    return list(steps(mp.mpf(floor(start)), stop))


def by_policy_year(schedule):
    return Varying(
        lambda moment, _: entry(schedule, floor(moment)), _anniversaries, False, is_whole
    )


def inflation(rate, on_death=False):
    if not rate:
        return Varying()
    return Varying(
        lambda _, paid: (1 + mp.mpf(rate)) ** floor(paid),
        _anniversaries,
        suits_woolhouse=lambda start: is_whole(start) and not on_death,
    )


def loan(rate, start, term, frequency):
    """The balance from its history: the loan with interest, less the instalments with theirs."""
    rate = mp.mpf(rate)
    require(term > 0, "no loan")
    if frequency == CONTINUOUS:

        def accumulated(t):
            return mp.expm1(rate * t) / rate if rate else t

        instalment = mp.exp(rate * term) / accumulated(term)
        return Varying(
            lambda t, _: mp.exp(rate * (t - start)) - instalment * accumulated(t - start),
            is_smooth=True,
            suits_woolhouse=lambda _: False,
        )
    require(is_whole(term * frequency), "a part instalment")
    growth, count = 1 + rate / frequency, floor(term * frequency)
    instalment, balances = 1 / mp.fsum(growth**-k for k in range(1, count + 1)), [ONE]
    for _ in range(count):
        balances.append(balances[-1] * growth - instalment)
    return Varying(
        lambda t, _: balances[floor((t - start) * frequency)], suits_woolhouse=lambda _: False
    )


def premiums_paid(premiums):
    start, end, frequency = premiums.start, premiums.end, premiums.frequency
    scale = premiums.varying
    if frequency == CONTINUOUS:
        return Varying(
            lambda t, _: mp.fsum(
                (b - a) * scale.of(a, a) for a, b in pieces(start, min(t, end), scale.dates(0, t))
            ),
            lambda a, b: [start, end, *scale.dates(a, b)],
            is_smooth=True,
            suits_woolhouse=lambda _: False,
        )

    @cache
    def dates(_, stop):
        return list(steps(start, min(end, stop + 1e-20), ONE / frequency))

    return Varying(
        lambda t, _: mp.fsum(scale.of(d, d) for d in dates(0, t) if not before(t, d)) / frequency,
        dates,
        suits_woolhouse=lambda begins: frequency == 1 and is_whole(begins - start),
    )
