"""Events and exposure in each year since an origin, from records. Dates are days since 1970.

A record is a span of exact ages, so its part years are its days over each year's days.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from xl_actuarial.engine.errors import require
from xl_actuarial.engine.numbers import Floats, Indices
from xl_actuarial.engine.survival.ages import AgeKind, age_at

_RUN = 2**17  # Records that are worked on together.


class Records(NamedTuple):
    """Columns of one length, in which origin ≤ entry ≤ exit."""

    origin: Floats
    entry: Floats
    exit: Floats  # NaN for those still there.
    is_event: NDArray[np.bool_]
    amount: Floats

    def exits_on_anniversaries(self) -> NDArray[np.bool_]:
        found = self.exit > self.origin
        if found.any():
            found[found] = _exact_years(self.origin[found], self.exit[found]) % 1 == 0
        return found


class Study:
    """The first and last days count whole, of the study and of each record."""

    def __init__(self, records: Records, first: int, last: int, anniversary_ends: bool) -> None:
        self.records = records
        exits = records.exit - (anniversary_ends and records.exits_on_anniversaries())
        self._start, self._end = np.maximum(records.entry, first), np.fmin(exits, last)
        self.seen = np.flatnonzero((self._start <= self._end) & (records.amount > 0))
        require(
            len(self.seen) > 0,
            "No record is observed between from_date and to_date, so there is no exposure. "
            "Check those dates, and the order of the columns.",
        )
        self.is_event = records.is_event & (exits <= last)
        self._size = int((last - records.origin.min()) // 365) + 3

    def by_year(self, is_central: bool) -> Floats:
        """Three rows, from year 0: the records observed, their events and their exposure."""
        totals = np.zeros((3, self._size))
        for k in range(0, len(self.seen), _RUN):
            run = self.seen[k : k + _RUN]
            origin, amount = self.records.origin[run], self.records.amount[run]
            start, end = (_exact_years(origin, x) for x in (self._start[run], self._end[run] + 1))
            spans = _Spans(start, end, self.is_event[run], amount, self._size)
            totals += [spans.counts(), spans.events(), spans.exposure(is_central)]
        return totals


class _Spans:
    """Some records, from and to their exact years. Each total is by year, from 0 up to `size`."""

    def __init__(
        self, start: Floats, end: Floats, is_event: NDArray[np.bool_], amount: Floats, size: int
    ) -> None:
        self.start, self.end, self.is_event, self.amount = start, end, is_event, amount
        self.first, self.last = start.astype(np.intp), np.ceil(end).astype(np.intp) - 1
        self.size = size

    def _by_year(self, years: Indices, amounts: Floats | None) -> Floats:
        return np.asarray(np.bincount(years, amounts, self.size), float)

    def _through(self, first: Indices, after: Indices, amounts: Floats | None) -> Floats:
        """Adds each amount to every year from `first` that is before `after`."""
        return (self._by_year(first, amounts) - self._by_year(after, amounts)).cumsum()

    def counts(self) -> Floats:
        return self._through(self.first, self.last + 1, None)

    def events(self) -> Floats:
        return self._by_year(self.last[self.is_event], self.amount[self.is_event])

    def exposure(self, is_central: bool) -> Floats:
        """The part of a first year, the whole years between, and the part of a last year."""
        end = self.end if is_central else np.where(self.is_event, self.last + 1, self.end)
        second = self.first + 1
        last = np.maximum(self.last, second)
        # Where no one is left, the amounts that came and went must not leave their rounding.
        is_held = self._through(second, last, None) > 0
        return (
            self._by_year(self.first, self.amount * (np.minimum(end, second) - self.start))
            + np.where(is_held, self._through(second, last, self.amount), 0)
            + self._by_year(last, self.amount * np.maximum(end - last, 0))
        )


def _exact_years(origin: Floats, day: Floats) -> Floats:
    return np.asarray(age_at(origin.astype(np.intp), day.astype(np.intp), AgeKind.EXACT))
