"""Modified net premiums, from α + β (ä(k) - 1) = P ä(k) and each method's one further rule."""

from dataclasses import replace

from tests.oracle.basis.arithmetic import FOREVER, ONE, ZERO, mp, require
from tests.oracle.contracts.cash import Annuity, Insurance

CONDITIONAL = ("commissioners", "illinois", "canadian", "new_jersey")


def _whole_life(policy, now, until):
    status, cover = policy.lives.benefit, policy.cover
    deaths = Insurance(status, ZERO, FOREVER, policy.benefit_frequency)
    premium = policy.balance(
        [(1, deaths)], [(1, Annuity(status, ZERO, until, policy.premiums.frequency))], now
    )
    insured = cover.level[0][1]
    throughout = cover.pays_on_death and [insured, replace(insured, start=ZERO, end=cover.start)]
    level = throughout and policy.value([(1, flow) for flow in throughout], ONE)
    refunds = [pair for pair in policy.promised if isinstance(pair[1], Insurance)]
    on_death = [(policy.sum_insured * x, flow) for x, flow in cover.flows[:1]] + refunds
    return premium * (policy.value(on_death, ONE) / level if level else policy.sum_insured)


def modified_income(policy, premium):
    basis, early, late = policy.basis, policy.early, policy.late
    require(not policy.premiums.start and policy.multiples[0], "no premium at issue")
    require(not policy.refunds, "no one premium to refund")
    require(not policy.curve_time, "no rates at issue")
    if basis != "fpt":
        require(policy.cover.product != "annuity" and policy.lives.can_fail, "not an insurance")
        require(set(policy.multiples) == {1}, "premiums are not level")
    benefits = policy.outgo()
    level = policy.balance(benefits, [(1, policy.premiums)])
    if not policy.value([(1, late)]) > 0:
        require(basis != "fpt", "no later premium")
        return [(level, early), (premium or ZERO, late)]
    require(policy.lives.can_be_alive(ONE), "too old to begin a year on")
    beta = after = policy.balance(benefits, [(1, late)], ONE)
    alpha = policy.balance([*benefits, (-beta, late)], [(1, early)])
    k = mp.mpf(20) if basis in ("illinois", "new_jersey") else FOREVER
    modified = replace(late, end=min(late.end, k))
    if basis != "fpt":
        first, later = (policy.value([(1, flow)]) for flow in (early, modified))
        standard = _whole_life(policy, *((ZERO, FOREVER) if basis == "canadian" else (ONE, 20)))
        is_high = (level if basis == "canadian" else beta) > standard * (1 + 1e-10)
        rule = None
        if basis == "new_jersey" and not (is_high and policy.eligibility):
            rule = [1, 0], alpha
        elif is_high or not policy.eligibility:
            allowance = standard - alpha
            rule = ([1, 0], level - allowance) if basis == "canadian" else ([-1, 1], allowance)
        if rule:
            alpha, beta = mp.lu_solve([[first, later], rule[0]], [level * (first + later), rule[1]])
            after = level
    if premium is not None:
        return [(alpha, early), (premium, late)]
    beyond = [(after, replace(late, opens=k))] if k < late.end else []
    return [(alpha, early), (beta, modified), *beyond]
