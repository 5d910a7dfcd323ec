"""A grid of unit-linked profits with monthly steps, beside unchecked NumPy."""

from functools import partial

import numpy as np

import xl_actuarial as xa
from benchmarks.exact_ages import MEN
from benchmarks.measure import check, median_times, print_table, seconds
from xl_actuarial.engine.numbers import Floats

AGES, TERMS = np.arange(20, 61), np.arange(10, 51, 5)
RATE, RISK_RATE, FUND_RATE = 0.06, 0.11, 0.08
PREMIUM, SUM_INSURED, FEE, CHARGE, LAPSE = 24e6, 1e8, 360e3, 0.02, 0.05
INITIAL, RENEWAL = 1.5e6, 2e5
ALLOCATION, COMMISSION, FORFEIT = [0.6, 0.6, 0.6, 0.8, 0.8, 0.8, 0.95], [0.3, 0.02], [0.5, 0.3, 0]


def _floor() -> Floats:
    """No fund runs out and the benefit is added, so each age's fund is one cumulative sum."""
    month = np.arange(12 * TERMS[-1])
    year = month // 12
    alive = np.interp(AGES[:, None] + np.arange(len(month) + 1) / 12, np.arange(len(MEN)), MEN)
    alive /= alive[:, :1]
    cost = SUM_INSURED * (1 - alive[:, 1:] / alive[:, :-1])
    kept, grown = (1 - CHARGE) ** (1 / 12), (1 + FUND_RATE) ** (1 / 12)
    added = (PREMIUM * np.take(ALLOCATION, year, mode="clip") - FEE) / 12
    compound = (kept * grown) ** month
    fund = ((added * kept - cost) * grown / compound).cumsum(axis=1) * compound
    charges = (fund / grown + cost) * (1 / kept - 1)
    spent = PREMIUM / 12 * np.take(COMMISSION, year, mode="clip")
    spent += RENEWAL * (month % 12 == 0) * (year > 0)
    gain = PREMIUM / 12 - added - spent + charges + cost * (1 - (1 + RATE) ** (-1 / 12))
    value = (1 - LAPSE) ** year / (1 + RISK_RATE) ** (year + 1)
    profits = (alive[:, :-1] * gain * (value * (1 + RATE) ** (1 - month % 12 / 12))).cumsum(axis=1)
    forfeits = LAPSE * np.take(FORFEIT, year[::12], mode="clip") * value[::12]
    surrenders = (alive[:, 12::12] * fund[:, 11::12] * forfeits).cumsum(axis=1)
    return np.asarray(profits[:, 12 * TERMS - 1] + surrenders[:, TERMS - 2] - INITIAL)


def compare_unit_linked() -> None:
    policy = (FUND_RATE, AGES[:, None], TERMS, PREMIUM, SUM_INSURED, "added", None, 12)
    fund = {"allocation": ALLOCATION, "fee": FEE, "fund_charge": CHARGE, "cost_table": "TMI4-M"}
    insurer = {"lapse": LAPSE, "surrender_charge": FORFEIT, "commission": COMMISSION}
    insurer |= {"initial_fixed": INITIAL, "renewal_fixed": RENEWAL}
    ours = partial(xa.unit_profit, "TMI4-M", RATE, RISK_RATE, *policy, **fund, **insurer)
    check("UNIT_PROFIT", ours(), _floor(), 1e-4)
    least, taken = median_times({"floor": _floor, "ours": ours}).values()
    work = f"{len(AGES)} ages by {len(TERMS)} terms, monthly steps"
    row = [work, seconds(least), f"{seconds(taken)} ({taken / least:.0f}×)"]
    print_table(["work", "floor", "UNIT_PROFIT"], [row])


if __name__ == "__main__":
    compare_unit_linked()
