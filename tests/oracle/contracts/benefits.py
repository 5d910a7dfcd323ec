"""What a policy pays, as (amount, flow) pairs for a sum insured of 1."""

from dataclasses import replace

from tests.oracle.basis.arithmetic import FOREVER, ZERO, before, floor, mp, require, steps, years
from tests.oracle.basis.interest import amounts
from tests.oracle.basis.lapses import NO_LAPSES
from tests.oracle.contracts import varying
from tests.oracle.contracts.cash import CONTINUOUS, Insurance, Payment
from tests.oracle.contracts.guaranteed import Pension


class Cover:
    """The product's own benefit. `level` is 1 on each claim, and `flows` what is really paid."""

    def __init__(self, lives, product, term, deferral, frequency, lapses=NO_LAPSES):
        require(product != "whole_life" or term is None, "whole life has no term")
        require(product in ("whole_life", "annuity") or term is not None, "no term")
        require(product != "pure_endowment" or frequency == 1, "no use for a frequency")
        self.product, self.status, self.lapses = product, lives.benefit, lapses
        self.start = years(deferral)
        self.end = self.start + years(term)
        self.level = []
        run = lives.benefit, self.start, self.end, frequency
        if product == "annuity":
            self.level.append((1, Pension(*run, lapses=lapses)))
        elif product != "pure_endowment":
            lives.require_failure()
            self.level.append((1, Insurance(*run, lapses=lapses)))
        if product.endswith("endowment"):
            self.level.append((1, Payment(lives.benefit, self.end, lapses)))
        self.flows = self.level

    @property
    def pays_on_death(self):
        return isinstance(self.level[0][1], Insurance)

    def vary(self, step, growth, cover, loan_rate):
        given = [bool(step or growth), cover is not None, loan_rate is not None]
        require(sum(given) <= 1, "two descriptions of one benefit")
        (_, first), *maturity = self.level
        if step or growth:
            amount = amounts(1, step, growth)
            end = self.status.horizon if self.end == FOREVER else self.end
            last = max(len(list(steps(self.start, end))) - 1, 0)
            require(1 + last * step > -1e-9, "a benefit below 0")
            self.flows = [
                (amount(last), flow)
                if isinstance(flow, Payment)
                else (1, replace(flow, amount=amount))
                for _, flow in self.level
            ]
        elif cover is not None:
            require(self.pays_on_death, "no death benefit")
            self.flows = [(1, replace(first, varying=varying.by_policy_year(cover))), *maturity]
        elif loan_rate is not None:
            require(self.product == "term", "a loan has term cover")
            balance = varying.loan(loan_rate, self.start, self.end - self.start, first.frequency)
            self.flows = [(1, replace(first, varying=balance))]

    def time(self, guarantee, timing):
        """Gives the dates between which a death leaves the policy in force."""
        if not guarantee and timing == "due":
            return ZERO, ZERO
        require(self.product == "annuity", "only for an annuity")
        require(not guarantee or self.status.shares[0], "no start to guarantee")
        flow, until = self.flows[0][1], self.start + years(guarantee)
        require(not before(self.end, until), "a guarantee longer than the term")
        sure = (self.start, until) if guarantee else (ZERO, ZERO)
        self.flows = [(1, replace(flow, timing=timing, sure=sure))]
        if guarantee and timing == "immediate" and flow.frequency != CONTINUOUS:
            # The period that the last guaranteed payment begins is in force too.
            count = floor(years(guarantee) * flow.frequency)
            until = self.start + mp.mpf(count and count + 1) / flow.frequency
            return self.start, min(until, self.end)
        return sure

    def staged(self, status, payments):
        require(not any(before(self.end, years(t)) for t, _ in payments), "paid after the end")
        return [(mp.mpf(x), Payment(status, years(t), self.lapses)) for t, x in payments]

    def refunds(self, premiums, frequency, refund, maturity_refund):
        """For a premium of 1 a year."""
        paid, flows = varying.premiums_paid(premiums), []
        if refund:
            start = self.start if self.pays_on_death else ZERO
            end = self.start if self.product == "annuity" else self.end
            require(end > 0 or self.product != "annuity", "the annuity starts at once")
            death = Insurance(self.status, start, end, frequency, lapses=self.lapses, varying=paid)
            flows.append((mp.mpf(refund), death))
        if maturity_refund:
            require(self.product not in ("whole_life", "annuity"), "no maturity")
            total = paid.of(self.end - 1e-25, None)
            flows.append((maturity_refund * total, Payment(self.status, self.end, self.lapses)))
        return flows
