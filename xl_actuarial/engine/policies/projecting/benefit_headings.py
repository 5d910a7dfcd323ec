"""A policy's benefits, sorted under the headings of a projection."""

from typing import NamedTuple

from xl_actuarial.engine.numbers import INSTANT, Numbers, anywhere, floor, int_if_whole, maximum
from xl_actuarial.engine.policies.policy import Policy
from xl_actuarial.engine.valuation.ledger import Leg
from xl_actuarial.engine.valuation.streams import Event, Stream


class Benefits(NamedTuple):
    claims: list[Leg]
    surrenders: list[Leg]
    survival: list[Leg]


def benefits_of(policy: Policy, sum_insured: Numbers, premium: Numbers) -> Benefits:
    sorted_legs = Benefits([], [], [])
    for leg in policy.benefits.legs(sum_insured, premium):
        if leg.stream.event is Event.DEATH:
            sorted_legs.claims.append(leg)
        elif leg.stream.event is Event.LAPSE:
            sorted_legs.surrenders.append(leg)
        elif leg.stream.event is Event.DUE and policy.end is not None:
            sorted_legs.survival.extend(_with_maturity(leg, policy.end))
        else:
            sorted_legs.survival.append(leg)
    return sorted_legs


def _with_maturity(leg: Leg, end: Numbers) -> list[Leg]:
    """A staged payment, or one in arrears, on the policy's last day begins no new period."""
    stream, period = leg.stream, 1 / leg.stream.frequency
    assert stream.term is not None  # The policy has an end.
    last = stream.term - period
    is_last = (stream.start + last >= end - INSTANT) & (last >= stream.opens - INSTANT)
    if not (period and anywhere(is_last)):
        return [leg]
    earlier = stream._replace(term=int_if_whole(stream.term - period * is_last))
    at_end = Stream(Event.MATURITY, 0, end, certain_from=stream.certain_from)
    amount = is_last * period * stream.amount_in_year(floor(maximum(last, 0)))
    return [leg._replace(stream=earlier), leg._replace(stream=at_end).scaled(amount)]
