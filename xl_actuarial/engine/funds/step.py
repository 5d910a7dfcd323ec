"""One step of a policyholder's fund, a line at a time."""

from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from xl_actuarial.engine.numbers import Numbers

# A fund that lacks only this share of its charges is used up exactly, but for rounding.
_NOISE = 1e-9


class DeathBenefit(Enum):
    ADDED = auto()  # The sum insured and the fund.
    GREATER = auto()  # The greater of the two.


class StepTerms(NamedTuple):
    """What holds for each step of one policy year. Money and rates are for a step, not a year."""

    allocation: Numbers
    fee: Numbers
    charge_at_start: Numbers
    charge_at_end: Numbers
    fund_return: Numbers
    cost_discount: Numbers
    death_benefit: DeathBenefit
    sum_insured: Numbers
    corridor: Numbers


class Step(NamedTuple):
    premium: Numbers
    allocated: Numbers
    fee: Numbers
    invested: Numbers
    charge_at_start: Numbers
    q: Numbers
    sum_at_risk: Numbers  # The death benefit less the closing fund.
    cost_of_insurance: Numbers
    growth: Numbers
    charge_at_end: Numbers
    closing: Numbers
    runs_out: Numbers


def step(opening: Numbers, premium: Numbers, q: Numbers, terms: StepTerms) -> Step:
    """A fund that cannot pay its charges pays what it has, and closes at 0."""
    allocated = premium * terms.allocation
    fee = np.minimum(terms.fee, opening + allocated)
    invested = opening + allocated - fee
    charge_at_start = invested * terms.charge_at_start
    before_cost = invested - charge_at_start
    price_of_cover = q * terms.cost_discount
    sum_at_risk = _sum_at_risk(before_cost, price_of_cover, terms)
    cost_of_insurance = np.minimum(price_of_cover * sum_at_risk, before_cost)
    after_cost = before_cost - cost_of_insurance
    growth = after_cost * terms.fund_return
    charge_at_end = (after_cost + growth) * terms.charge_at_end
    closing = after_cost + growth - charge_at_end
    runs_out = fee + cost_of_insurance < (terms.fee + price_of_cover * sum_at_risk) * (1 - _NOISE)
    return Step(
        premium,
        allocated,
        fee,
        invested,
        charge_at_start,
        q,
        sum_at_risk,
        cost_of_insurance,
        growth,
        charge_at_end,
        closing,
        runs_out,
    )


def _sum_at_risk(fund: Numbers, price: Numbers, terms: StepTerms) -> Numbers:
    """Solves closing = (fund - price × sum at risk) × factor, as each depends on the other."""
    factor = (1 + terms.fund_return) * (1 - terms.charge_at_end)
    sum_insured, excess = terms.sum_insured, terms.corridor - 1
    # In the corridor, the sum at risk is excess × closing.
    closing = fund * factor / (1 + price * excess * factor)
    if terms.death_benefit is DeathBenefit.ADDED:
        return np.maximum(sum_insured, excess * closing)
    # Outside it, it is sum_insured - closing: the whole sum insured, if the fund runs out.
    rest = (sum_insured - fund * factor) / (1 - price * factor)
    outside = np.where(fund > price * sum_insured, rest, sum_insured)
    return np.where(terms.corridor * closing >= sum_insured, excess * closing, outside)
