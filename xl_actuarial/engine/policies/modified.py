"""Modified net premiums: α in year 1, β in years 2 to k, and the level premium P after that.

Together they are worth what P is. With c the cost of the first year's cover, W the premium of
19-payment whole life a year older, and Px that of whole life:

    full preliminary term   α = c             k = all the years of premiums
    Commissioners           β - α = W - c     k = all
    Illinois                β - α = W - c     k = at most 20
    Canadian                P - α = Px - c    k = all
    New Jersey              α = c             k = at most 20
"""

import numpy as np

from xl_actuarial.engine.errors import Code, require
from xl_actuarial.engine.numbers import Numbers, anywhere, is_zero, where
from xl_actuarial.engine.policies.bases import Basis
from xl_actuarial.engine.policies.premiums import PremiumEquation
from xl_actuarial.engine.policies.terms import Product
from xl_actuarial.engine.valuation.ledger import Ledger, Leg
from xl_actuarial.engine.valuation.streams import Event, Stream

_LIMITED_YEARS = 20
# 20-payment life has β = W, and whole life P = Px. Rounding must not make them eligible.
_CLEARLY_ABOVE = 1 + 1e-10
_NAMES = {
    Basis.FPT: "full preliminary term",
    Basis.COMMISSIONERS: "Commissioners",
    Basis.ILLINOIS: "Illinois",
    Basis.CANADIAN: "Canadian",
    Basis.NEW_JERSEY: "New Jersey",
}


class ModifiedPremiums:
    """With `eligibility` false, the basis applies to every policy."""

    def __init__(
        self, equation: PremiumEquation, basis: Basis, eligibility: bool, sum_insured: Numbers
    ) -> None:
        self.policy = policy = equation.policy
        self.sum_insured = sum_insured
        self.basis, self.eligibility = basis, eligibility
        self._at_issue, self._a_year_on = equation.at_issue.total, Ledger(policy.interest, 1).total
        self._limited = basis in (Basis.ILLINOIS, Basis.NEW_JERSEY)
        self._first_year, self._renewals = (
            policy.premiums_between(0, 1),
            policy.premiums_between(1, None),
        )
        later = self._at_issue([self._renewals])
        self.renews = later > 0
        self._require_sound()
        first, benefits = self._at_issue([self._first_year]), policy.benefits.legs(sum_insured, 0)
        self.level = equation.premium(sum_insured)
        self.first, self.renewal, self.after = self.level, 0.0, 0.0
        self.applies: Numbers = True
        self.is_preliminary_term: Numbers = self.renews
        if not anywhere(self.renews):
            return
        # Full preliminary term: the rest is level for the same policy begun a year on.
        level_later = self._ratio(self._a_year_on(benefits), self._a_year_on([self._renewals]))
        self.renewal = self.after = self._fpt_renewal = where(self.renews, level_later, 0.0)
        self.first = (self._at_issue(benefits) - self.renewal * later) / first
        if basis is not Basis.FPT:
            self._modify(first, self.first)

    def legs(self, premium: Numbers | None) -> list[Leg]:
        """`premium` replaces all that come after the first year."""
        first = self._first_year.scaled(self.first, "first-year premium")
        if premium is not None or not self._limited:
            return [first, self._renewals.scaled(self.renewal if premium is None else premium)]
        between = self.policy.premiums_between
        return [
            first,
            between(1, _LIMITED_YEARS).scaled(self.renewal),
            between(_LIMITED_YEARS, None).scaled(self.after, "level premium"),
        ]

    def notes(self) -> list[str]:
        """Which rule applied, and why."""
        if self.basis is Basis.FPT:
            return []
        if not self.renews:
            return ["Rule applied: net level premium, as no premium falls after the first year."]
        fallback = Basis.ILLINOIS if self.basis is Basis.NEW_JERSEY else Basis.FPT
        own, standard = (
            "full preliminary term renewal premium",
            "19-payment whole life a year older",
        )
        if self.basis is Basis.CANADIAN:
            own, standard = "net level premium", "whole life"
        reason = (
            f"the {own}, {np.ravel(self._tested)[0]:.8g}, is {'' if self._is_high else 'not '}"
            f"above that of {standard}, {np.ravel(self._standard)[0]:.8g}"
        )
        if not self.eligibility:
            reason = f"eligibility is FALSE ({reason})"
        return [f"Rule applied: {_NAMES[self.basis if self.applies else fallback]}, as {reason}."]

    def _modify(self, first: Numbers, cost: Numbers) -> None:
        basis, level = self.basis, self.level
        modified = (
            self.policy.premiums_between(1, _LIMITED_YEARS) if self._limited else self._renewals
        )
        later = self._at_issue([modified])
        if basis is Basis.CANADIAN:
            self._tested, self._standard = level, self._whole_life_premium(0, None)
            opening = level - (self._standard - cost)
        else:
            self._tested, self._standard = (
                self._fpt_renewal,
                self._whole_life_premium(1, _LIMITED_YEARS),
            )
            opening = level - (self._standard - cost) * later / (first + later)
        self._is_high = self._tested > self._standard * _CLEARLY_ABOVE
        self.applies = (self._is_high != (basis is Basis.NEW_JERSEY)) | (not self.eligibility)
        if basis is Basis.NEW_JERSEY:
            opening, self.is_preliminary_term = where(self.applies, cost, opening), self.applies
            is_fpt: Numbers = False
        else:
            is_fpt = self.is_preliminary_term = where(self.applies, False, True)
        renewal = level + self._ratio((level - opening) * first, later)
        self.first = where(self.renews, where(is_fpt, cost, opening), level)
        self.renewal = where(is_fpt, self._fpt_renewal, where(self.renews, renewal, 0.0))
        self.after = where(is_fpt, self._fpt_renewal, level)
        self.is_preliminary_term = self.is_preliminary_term & self.renews

    def _whole_life_premium(self, time: int, until: int | None) -> Numbers:
        """Of a policy begun at that time, with no lapses, for the equivalent level benefit."""
        policy = self.policy
        status, total = policy.status.lapsing(None), Ledger(policy.interest, time).total
        deaths = Stream(Event.DEATH, 0, None, policy.terms.benefit_frequency, policy.woolhouse)
        premiums = policy.premiums.stream._replace(term=until)
        per_unit = self._ratio(total([Leg("", deaths, status)]), total([Leg("", premiums, status)]))
        return per_unit * self._level_benefit()

    def _level_benefit(self) -> Numbers:
        """That which is worth as much, after the first year, as all that a death is paid."""
        policy = self.policy
        refunds = [leg for leg in policy.benefits.fixed if leg.stream.event is Event.DEATH]
        is_deferred = not is_zero(policy.terms.deferral)
        varies = policy.insured is not policy.level or refunds or is_deferred
        if not varies or policy.product is Product.PURE_ENDOWMENT:
            return self.sum_insured
        paid = self._a_year_on([policy.insured[0].scaled(self.sum_insured), *refunds])
        cover = policy.level[0]
        waiting = cover._replace(stream=cover.stream._replace(start=0, term=policy.terms.deferral))
        unit = self._a_year_on([cover, waiting] if is_deferred else [cover])
        return where(unit > 0, self._ratio(paid, unit), self.sum_insured)

    @staticmethod
    def _ratio(x: Numbers, y: Numbers) -> Numbers:
        """A single premium leaves some divisors at 0, in figures that it then has no use for."""
        return x / where(y == 0, 1.0, y)

    def _require_sound(self) -> None:
        policy, basis = self.policy, self.basis
        scale = policy.terms.premium_scale.amounts if policy.terms.premium_scale else np.ones(1)
        from_issue = (policy.premiums.stream.start == 0) & bool(scale[0])
        if basis is Basis.FPT:
            message = 'basis "fpt" needs premiums from issue, and in more than one year.'
            require(from_issue & self.renews, message)
        else:
            require(from_issue, 'basis "{basis}" needs premiums from issue.', basis=basis.word)
            require(
                policy.product is not Product.ANNUITY and policy.status.fails_once,
                'basis "{basis}" compares a policy with whole life insurance, so it is not for '
                'annuities. Use "net" or "fpt".',
                Code.VALUE,
                basis=basis.word,
            )
            require(
                (scale == 1).all(),
                'basis "{basis}" compares level premiums with those of whole life, so it cannot '
                'have a premium_scale. Use "net", "zillmer" or "fpt".',
                Code.VALUE,
                basis=basis.word,
            )
        require(
            not policy.benefits.per_premium
            or (policy.terms.refund == 0) & (policy.terms.maturity_refund == 0),
            'basis "{basis}" has two premiums, so it cannot say which is refunded. '
            'Use "net", "zillmer" or "gross".',
            Code.VALUE,
            basis=basis.word,
        )
        policy.require_rates_from_issue(f'The basis "{basis.word}" needs them: use "net".')
        for life in policy.in_force.later(1).lives:
            cause = f'basis "{basis.word}" begins the policy a year on'
            life.require_alive(cause, unless=where(self.renews, False, True))
