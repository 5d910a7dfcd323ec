"""Premiums, reserves and losses, under the public functions' names and arguments."""

from dataclasses import replace

from tests.oracle.basis.arithmetic import ONE, ZERO, before, mp, require, steps, years
from tests.oracle.basis.interest import Discount
from tests.oracle.basis.lapses import Lapses, entry
from tests.oracle.basis.statuses import Lives
from tests.oracle.contracts import varying
from tests.oracle.contracts.benefits import Cover
from tests.oracle.contracts.cash import CONTINUOUS, Annuity, Insurance, Payment, Surrender, mean
from tests.oracle.contracts.guaranteed import Pension
from tests.oracle.contracts.modified import CONDITIONAL, modified_income
from tests.oracle.contracts.variance import variance

AT_ISSUE = ("alpha", "initial_fixed")
SHARES = ("beta", "initial_pct", "renewal_pct")
EXPENSES = (
    *AT_ISSUE,
    *SHARES,
    "gamma",
    "gamma_prime",
    "renewal_fixed",
    "claim_fixed",
    "net_loading",
    "premium_fixed",
    "inflation",
)


def scaled(factor, flows):
    return [(factor * amount, flow) for amount, flow in flows]


class Policy:
    def __init__(
        self,
        rate,
        product,
        term=None,
        sum_insured=1,
        premium_term=None,
        frequency=1,
        deferral=0,
        premium_deferral=0,
        benefit_frequency=1,
        curve=None,
        basis="gross",
        eligibility=True,
        charged=None,
        commission=None,
        payments=(),
        refund=0,
        maturity_refund=0,
        lapse=None,
        lapses=None,
        lapse_frequency=1,
        surrender=None,
        curve_time=0,
        step=0,
        growth=0,
        cover=None,
        loan_rate=None,
        guarantee=0,
        timing="due",
        premium_scale=None,
        **rest,
    ):
        self.cost = {name: mp.mpf(rest.pop(name, 0)) for name in EXPENSES}
        allowed = {"gross": EXPENSES, "zillmer": AT_ISSUE}.get(basis, ())
        require(all(name in allowed for name, x in self.cost.items() if x), "expense unused")
        require(product != "annuity" or not self.cost["claim_fixed"], "no claim")
        require(basis == "gross" or not any(commission or ()), "commission unused")
        inflates = any(
            self.cost[name] for name in ("renewal_fixed", "premium_fixed", "claim_fixed")
        )
        yearly = self.cost["gamma"] or self.cost["gamma_prime"]
        require(inflates or not (yearly and self.cost["inflation"]), "gamma does not inflate")
        require(eligibility or basis in CONDITIONAL, "no test to waive")
        require(curve or not curve_time, "no curve to date")
        self.lives, self.basis, self.eligibility = Lives(**rest), basis, eligibility
        self.curve_time, self.scale = years(curve_time), commission
        self.money = Discount(rate, curve, dated=self.curve_time)
        self.shows_lapses = lapse is not None or lapses is not None
        require(self.shows_lapses or (not surrender and lapse_frequency == 1), "no lapses")
        until = years(deferral) + (0 if product == "annuity" else years(term))
        self.lapses = Lapses(lapse or 0, lapses or [0], lapse_frequency, until)
        self.benefit_frequency, self.sum_insured = benefit_frequency, mp.mpf(sum_insured)
        paid = 1 if refund and product == "pure_endowment" else benefit_frequency
        self.cover = Cover(self.lives, product, term, deferral, paid, self.lapses)
        self.cover.vary(step, growth, cover, loan_rate)
        self.sure = self.cover.time(guarantee, timing)
        self.staged = self.cover.staged(self.lives.in_force, payments)
        self.surrenders = (
            [(1, Surrender(self.lives.in_force, self.lapses, surrender))] if surrender else []
        )
        require(self.lives.can_fail or not (refund or maturity_refund), "no one death")
        is_paid = self.cover.pays_on_death or refund
        require(is_paid or not self.lives.benefit.is_selective, "no exit is paid on")
        self.charged = charged  # What the holder pays, if the basis values another premium.
        self.refunded = benefit_frequency, refund, maturity_refund
        if frequency == "single":
            require((premium_term or 0) <= 1, "a single premium for years")
            frequency, premium_term = 1, 1 if premium_term is None else premium_term
        start = years(premium_deferral)
        if premium_term is not None:
            end = start + years(premium_term)
            last = end - 1e-20
            if frequency != CONTINUOUS:
                last = max(steps(start, end, ONE / frequency), default=start)
            require(not last or before(last, self.cover.end), "premiums outlast the cover")
        elif product != "annuity":
            end = self.cover.end
        elif before(start, self.cover.start):
            end = self.cover.start
        else:
            require(frequency == 1, "a single premium has no frequency")
            require(not before(self.cover.start, start), "premiums start after the annuity")
            end = start + 1
        require(before(start, end), "no premiums")
        self.multiples = premium_scale or [1]
        premiums = Annuity(self.lives.paying, start, end, frequency, lapses=self.lapses)
        if premium_scale:
            premiums.varying = varying.by_policy_year(premium_scale)
        self.pay(premiums)
        require(self.value([(1, self.premiums)]) > 0, "nobody lives to pay")

    def pay(self, premiums):
        self.premiums, self.refunds = premiums, self.cover.refunds(premiums, *self.refunded)
        self.promised, self.level = [], replace(premiums, varying=varying.Varying())
        if self.charged is not None:
            self.promised, self.refunds = scaled(self.charged, self.refunds), []
        self.early = replace(premiums, end=min(premiums.end, ONE))
        self.late = replace(premiums, opens=ONE)

    def value(self, flows, now=ZERO):
        return mean(flows, self.money, now)

    def balance(self, outgo, income, now=ZERO):
        """The multiple of the income that pays for the outgo."""
        worth = self.value(income, now)
        require(worth > 1e-300, "the income is worth nothing")
        return self.value(outgo, now) / worth

    def benefits(self):
        return self.cover.flows + self.staged + self.surrenders

    def yearly(self, start):
        return Pension(
            self.lives.in_force, start, self.cover.end, lapses=self.lapses, sure=self.sure
        )

    def inflated(self, name, flow):
        prices = varying.inflation(self.cost["inflation"], isinstance(flow, Insurance))
        if isinstance(flow, Payment):
            return self.cost[name] * prices.of(flow.date, flow.date), flow
        return self.cost[name], replace(flow, varying=prices)

    def net_loading(self, benefits):
        """On the part of the net premium that pays for these benefits."""
        if not self.cost["net_loading"]:
            return ZERO
        require(not self.curve_time, "no rates at issue")
        return self.cost["net_loading"] * self.balance(benefits, [(1, self.premiums)])

    def running_costs_per_unit(self):
        cost = self.cost
        return [
            (cost["alpha"], Payment(self.lives.in_force, ZERO)),
            (cost["gamma"], self.level),
            (self.net_loading(self.benefits()), self.premiums),
            (cost["gamma_prime"], self.yearly(self.premiums.start)),
            (-cost["gamma_prime"], self.level),
        ]

    def fixed_running_costs(self):
        return [
            (self.cost["initial_fixed"], Payment(self.lives.in_force, ZERO)),
            self.inflated("renewal_fixed", self.yearly(ONE)),
            self.inflated("premium_fixed", self.level),
        ]

    def claim_costs(self):
        return [self.inflated("claim_fixed", flow) for _, flow in self.cover.level]

    def commission(self):
        flows = self.premiums, self.early, self.late
        shares = [(self.cost[name], flow) for name, flow in zip(SHARES, flows, strict=True)]
        shares.append((self.net_loading(self.refunds), self.premiums))
        if any(self.scale or ()):
            each = range(len(self.scale) + len(self.multiples))
            paid = [entry(self.scale, k) * entry(self.multiples, k) for k in each]
            shares.append((1, replace(self.premiums, varying=varying.by_policy_year(paid))))
        return shares

    def per_unit(self):
        return self.benefits() + self.running_costs_per_unit()

    def fixed(self):
        return self.fixed_running_costs() + self.claim_costs()

    def outgo(self):
        return scaled(self.sum_insured, self.per_unit()) + self.fixed() + self.promised

    def kept(self):
        """A premium of 1 a year, less the expenses and refunds that are shares of it."""
        return [(1, self.premiums), *scaled(-1, self.commission() + self.refunds)]

    def premium(self):
        require(not self.curve_time, "no rates at issue")
        return self.balance(self.outgo(), self.kept())

    def income(self, premium=None):
        """The premiums, before expenses."""
        premium = None if premium is None else mp.mpf(premium)
        if self.basis in ("fpt", *CONDITIONAL):
            return modified_income(self, premium)
        return [(self.premium() if premium is None else premium, self.premiums)]

    def held(self, loss, now):
        value = self.value(loss, now)
        return max(value, ZERO) if self.basis == "commissioners" else value

    def loss(self, now, premium=None):
        require(not before(self.cover.end, now), "after the end of the cover")
        require(not before(now, self.curve_time), "before the curve's date")
        require(not before(now, self.cover.end) or self.lives.can_be_alive(now), "too old")
        for life in self.lives.each:
            life.alive(now)  # Refuses a time past an open table.
        income = self.income(premium)
        shares = scaled(income[0][0], self.commission() + self.refunds)
        return self.outgo() + shares + scaled(-1, income)


def gross_premium(**options):
    return Policy(**options).premium()


net_premium = gross_premium


def sum_insured(premium, **options):
    policy = Policy(**options)
    require(not policy.curve_time, "no rates at issue")
    left = scaled(mp.mpf(premium), policy.kept()) + scaled(-1, policy.fixed())
    bought = policy.balance(left, policy.per_unit())
    require(bought >= 0, "the premium does not meet the expenses")
    return bought


def reserve(time, premium=None, basis="net", **options):
    policy, now = Policy(basis=basis, **options), years(time)
    return policy.held(policy.loss(now, premium), now)


def loss_variance(time, premium=None, basis="net", **options):
    policy, now = Policy(basis=basis, **options), years(time)
    loss = policy.loss(now, premium)
    if not before(now, policy.cover.end):
        return 0
    return variance(loss, policy.lives, policy.money, now, policy.lapses)


def pv_variance(rate, product, term=None, frequency=1, deferral=0, curve=None, **who):
    lives = Lives(**who)
    cover = Cover(lives, product, term, deferral, frequency)
    require(cover.pays_on_death or "cause" not in who, "no exit is paid on")
    return variance(cover.flows, lives, Discount(rate, curve))
