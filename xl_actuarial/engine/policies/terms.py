"""What a policy promises, as its user describes it. Benefits are multiples of the sum insured."""

from enum import Enum, auto
from typing import NamedTuple

from xl_actuarial.engine.numbers import Numbers
from xl_actuarial.engine.valuation.streams import Event, Schedule

SINGLE = "single"


class Product(Enum):
    WHOLE_LIFE = auto()
    TERM = auto()
    ENDOWMENT = auto()
    PURE_ENDOWMENT = auto()
    ANNUITY = auto()


class Terms(NamedTuple):
    product: Product
    term: Numbers  # None is for life.
    deferral: Numbers
    benefit_frequency: float
    premium_term: Numbers | None
    premium_deferral: Numbers
    frequency: Numbers  # Or SINGLE.
    step: Numbers
    growth: Numbers
    cover: Schedule | None
    payments: list[tuple[float, float]] | None  # Times, and amounts.
    loan_rate: Numbers | None
    refund: Numbers
    maturity_refund: Numbers
    lapse: Numbers | None
    lapses: Schedule | None
    lapse_frequency: int
    surrender: Schedule | None
    curve_time: Numbers
    guarantee: Numbers
    timing: Event
    premium_scale: Schedule | None
