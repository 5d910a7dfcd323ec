"""Contracts as lists of legs, and their value at one time."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from xl_actuarial.engine.interest.discounting import Interest
from xl_actuarial.engine.numbers import Numbers, is_zero, plus, times
from xl_actuarial.engine.survival.life import Life
from xl_actuarial.engine.survival.status import Status
from xl_actuarial.engine.valuation.present_value import present_value
from xl_actuarial.engine.valuation.streams import Stream
from xl_actuarial.engine.valuation.together import present_values


class Leg(NamedTuple):
    """`amount` times a stream, paid according to a status as it was at issue."""

    label: str
    stream: Stream
    status: Status
    amount: Numbers = 1

    def scaled(self, factor: Numbers, label: str = "") -> "Leg":
        amount = times(self.amount, factor)
        return Leg(label or self.label, self.stream, self.status, amount)


class Ledger:
    """Values legs at `time`, with every life then alive. Legs that share a stream cost one sum."""

    def __init__(self, interest: Interest, time: Numbers = 0) -> None:
        self.interest, self.time = interest.later(time), time
        self._lives: dict[Life, Life] = {}
        self._values: dict[tuple[int, Status], tuple[Stream, Numbers]] = {}

    def now(self, status: Status) -> Status:
        """The status as it is at the ledger's time."""
        if is_zero(self.time):
            return status
        for life in status.lives:
            if life not in self._lives:
                self._lives[life] = life.later(self.time)
        lives = tuple(self._lives[life] for life in status.lives)
        return Status(lives, status.weights, status.lapses, self.time)

    def total(self, legs: Iterable[Leg]) -> Numbers:
        total, legs = 0, tuple(legs)
        for _, stream, status, amount in legs:
            key = id(stream), status
            if key not in self._values:
                self._value(stream, status, legs)
            total = plus(total, times(amount, self._values[key][1]))
        return total

    def _value(self, stream: Stream, status: Status, legs: Sequence[Leg]) -> None:
        """For many elements, the other legs on this status are valued with it, which is quicker."""
        now, interest, time = self.now(status), self.interest, self.time
        is_many = type(time) is np.ndarray or type(interest.rate) is np.ndarray
        for life in now.lives:
            is_many = is_many or type(life.state) is np.ndarray
        # Holding a stream keeps its id from being used again.
        if not is_many:
            self._values[id(stream), status] = stream, present_value(stream, now, interest, time)
            return
        own = {id(leg.stream): leg.stream for leg in legs if leg.status is status}
        streams = [stream for key, stream in own.items() if (key, status) not in self._values]
        for each, value in zip(streams, present_values(streams, now, interest, time), strict=True):
            self._values[id(each), status] = each, value
