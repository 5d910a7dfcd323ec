"""A policy: its benefits and its premiums, each for an amount of 1."""

from copy import copy
from typing import NamedTuple

import numpy as np

from xl_actuarial.engine.errors import Code, require
from xl_actuarial.engine.interest.discounting import CONTINUOUS, Interest
from xl_actuarial.engine.numbers import (
    INSTANT,
    ROUNDING,
    Numbers,
    ceil,
    int_if_whole,
    is_whole,
    is_zero,
    maximum,
    minimum,
    minus,
    plus,
    where,
)
from xl_actuarial.engine.policies.benefits import (
    NO_EXIT_PAID,
    ONCE_ONLY,
    benefit_legs,
    guaranteed_and_timed,
    lapse_legs,
    refund_legs,
    staged_legs,
    varied,
)
from xl_actuarial.engine.policies.terms import SINGLE, Product, Terms
from xl_actuarial.engine.survival.lapses import Lapses
from xl_actuarial.engine.survival.status import (
    FIRST,
    JOINT,
    LAST_SURVIVOR,
    REVERSIONARY,
    SECOND,
    Status,
)
from xl_actuarial.engine.valuation.factors import ByPolicyYear
from xl_actuarial.engine.valuation.ledger import Leg
from xl_actuarial.engine.valuation.streams import Event, Stream, Woolhouse


class Outgo(NamedTuple):
    """Legs, by what each is in proportion to."""

    per_sum: list[Leg]
    per_premium: list[Leg]
    fixed: list[Leg]

    def together_with(self, other: "Outgo") -> "Outgo":
        return Outgo(*(mine + theirs for mine, theirs in zip(self, other, strict=True)))

    def legs(self, sum_insured: Numbers, premium: Numbers) -> list[Leg]:
        return [
            *(leg.scaled(sum_insured) for leg in self.per_sum),
            *(leg.scaled(premium) for leg in self.per_premium),
            *self.fixed,
        ]


class Policy:
    def __init__(
        self, terms: Terms, status: Status, interest: Interest, woolhouse: Woolhouse | None
    ) -> None:
        self.terms, self.woolhouse, self.product = terms, woolhouse, terms.product
        self.interest = _dated(interest, terms.curve_time)
        self.end = None if terms.term is None else int_if_whole(plus(terms.deferral, terms.term))
        self.status = status = self._with_lapses(status)
        paying, self.in_force = _paying_and_in_force(status)
        frequency = terms.benefit_frequency
        if self.product is Product.PURE_ENDOWMENT and frequency != 1:
            require(terms.refund != 0, ONCE_ONLY, Code.VALUE)
            frequency = 1  # It is that of the refund alone.
        # 1 on each claim, or 1 a year of annuity.
        self.level = benefit_legs(
            self.product, status, terms.term, terms.deferral, frequency, woolhouse
        )
        self.insured = guaranteed_and_timed(varied(self.level, terms), terms)
        self.staged = staged_legs(terms, self.in_force, self.end)
        self.surrenders = lapse_legs(self.in_force, terms.surrender) if terms.surrender else []
        if status.is_selective and self.product in (Product.PURE_ENDOWMENT, Product.ANNUITY):
            require(terms.refund != 0, NO_EXIT_PAID, Code.VALUE)
        self._set_premiums(Leg("premium", self._premium_stream(), paying))

    @property
    def guaranteed_years(self) -> tuple[Numbers, Numbers] | None:
        """The times between which a death does not end the policy, as its payments go on."""
        stream = self.insured[0].stream
        if stream.certain_from is None or stream.term is None:
            return None
        until = where(stream.term > 0, stream.start + stream.term, stream.certain_from)
        return stream.certain_from, until if self.end is None else minimum(until, self.end)

    def yearly_in_force(self, start: Numbers, opens: Numbers = 0) -> list[Leg]:
        """1 at the start of each year from that time, but for the first `opens` of them."""
        stream = Stream(
            Event.DUE, start, None if self.end is None else self.end - start, opens=opens
        )
        if not (years := self.guaranteed_years):
            return [Leg("", stream, self.in_force)]
        begins, until = (int_if_whole(maximum(time - start, opens)) for time in years)
        certain = stream._replace(opens=begins, term=until, certain_from=years[0])
        parts = stream._replace(term=begins), certain, stream._replace(opens=until)
        return [Leg("", part, self.in_force) for part in parts]

    def premiums_between(self, opens: Numbers, closes: Numbers | None) -> Leg:
        """Those dated from one time since issue until just before another."""
        stream = self.premiums.stream
        term = stream.term
        if closes is not None:
            cut = int_if_whole(maximum(closes - stream.start, 0))
            term = cut if term is None else minimum(cut, term)
        part = stream._replace(opens=int_if_whole(maximum(opens - stream.start, 0)), term=term)
        return self.premiums._replace(stream=part)

    def paid_up(self, time: Numbers) -> "Policy":
        """The same policy, with no premium from that time on."""
        altered = copy(self)
        altered._set_premiums(self.premiums_between(0, time))
        return altered

    def charging(self, premium: Numbers) -> "Policy":
        """The same policy sold for this premium, which makes its refunds fixed sums of money."""
        altered = copy(self)
        refunds = [leg.scaled(premium) for leg in self.benefits.per_premium]
        altered.benefits = Outgo(self.benefits.per_sum, [], refunds)
        return altered

    def without_lapses(self) -> "Policy":
        if not self.status.lapses:
            return self
        terms = self.terms._replace(lapse=None, lapses=None, lapse_frequency=1, surrender=None)
        interest = Interest(self.interest.rate, self.interest.curve)
        return Policy(terms, self.status.lapsing(None), interest, self.woolhouse)

    def require_in_force(self, now: Status) -> None:
        """Refuse a time at which the policy cannot be in force, given its status then."""
        time, matured = now.clock, False
        if self.end is not None:
            slack = 0 if is_whole(time) and is_whole(self.end) else INSTANT
            left = self.end - time
            message = "time ({time}) is after the policy ends, at {end}."
            require(left >= -slack, message, time=time, end=self.end)
            matured = left <= slack
        if not is_zero(self.terms.curve_time):
            require(
                time >= self.terms.curve_time - INSTANT,
                "time ({time}) is before curve_time ({dated}), so the curve has no rates for it.",
                time=time,
                dated=self.terms.curve_time,
            )
        for life in now.lives:
            life.require_alive("time", unless=matured)

    def require_rates_from_issue(self, advice: str) -> None:
        require(
            self.terms.curve_time == 0,
            "curve_time dates the curve after issue, so the years before it have no rates. "
            "{advice}",
            Code.VALUE,
            advice=advice,
        )

    def _set_premiums(self, premiums: Leg) -> None:
        self.premiums = premiums
        refunds = refund_legs(self.terms, self.level, premiums.stream, self.end)
        self.benefits = Outgo([*self.insured, *self.staged, *self.surrenders], refunds, [])

    def _with_lapses(self, status: Status) -> Status:
        terms = self.terms
        if terms.lapse is None and terms.lapses is None:
            require(
                terms.surrender is None and terms.lapse_frequency == 1,
                "surrender and lapse_frequency are for policies that lapse: give lapse or lapses.",
                Code.VALUE,
            )
            return status
        rate = 0 if terms.lapse is None else terms.lapse
        schedule = np.zeros(1) if terms.lapses is None else terms.lapses.amounts
        require(rate + schedule.max() <= 1 + ROUNDING, "lapse and lapses add up to over 100%.")
        if is_zero(rate) and not schedule.any():
            return status
        until = terms.deferral if self.product is Product.ANNUITY else self.end
        return status.lapsing(Lapses(rate, schedule, terms.lapse_frequency, until))

    def _premium_stream(self) -> Stream:
        terms = self.terms
        years, start, frequency = terms.premium_term, terms.premium_deferral, terms.frequency
        if frequency == SINGLE:
            message = 'frequency "single" is one premium, so premium_term cannot be {years}.'
            require(years is None or years <= 1, message, Code.VALUE, years=years)
            years, frequency = 1 if years is None else years, 1
        if years is None:
            years = self._default_premium_term(terms.deferral, start, frequency)
        else:
            require(years > 0, "premium_term must be above 0.")
            self._require_premiums_within_cover(years, start, frequency)
        scale = terms.premium_scale and ByPolicyYear(terms.premium_scale.amounts)
        return Stream(Event.DUE, start, years, frequency, self.woolhouse, factor=scale)

    def _default_premium_term(self, deferral: Numbers, start: Numbers, frequency: float) -> Numbers:
        if self.product is Product.ANNUITY:
            years = int_if_whole(deferral - start)
            require(years >= 0, "premium_deferral is after the annuity starts: give premium_term.")
            require(
                (years > 0) | (frequency == 1),
                "An annuity that starts at once has a single premium, so frequency does not "
                "apply. Give benefit_frequency for its payments, or a premium_term.",
                Code.VALUE,
            )
            return where(years > 0, years, 1)
        if self.end is None:
            return None
        years = int_if_whole(minus(self.end, start))
        message = "term leaves no time to pay premiums: the cover ends at time {end}."
        require(years > 0, message, end=self.end)
        return years

    def _require_premiums_within_cover(
        self, years: Numbers, start: Numbers, frequency: float
    ) -> None:
        if self.end is None:
            return
        within = start + years <= self.end + INSTANT
        if frequency != CONTINUOUS:
            last = start + (ceil(years * frequency) - 1) / frequency
            within = within | (last < self.end - INSTANT) | (last == 0)
        require(
            within,
            "premium_term ({years}) runs past the end of the cover, at time {end}.",
            years=years,
            end=self.end,
        )


def _paying_and_in_force(status: Status) -> tuple[Status, Status]:
    """Who must be alive for premiums to be due, and for the policy to go on."""
    if status.weights is REVERSIONARY:
        return status.weighted(JOINT), status.weighted(SECOND)
    if status.fails_once:
        return status, status
    return status.weighted(FIRST), status.weighted(LAST_SURVIVOR)


def _dated(interest: Interest, curve_time: Numbers) -> Interest:
    if is_zero(curve_time):
        return interest
    message = "curve_time is the date of a curve: give curve, or leave it out."
    require((curve_time == 0) | (interest.curve is not None), message, Code.VALUE)
    return interest.later(-curve_time)
