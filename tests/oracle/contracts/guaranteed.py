"""A policy's annuity: it may be guaranteed, and a reserve includes the payment then due."""

from dataclasses import dataclass, field

from tests.oracle.basis.arithmetic import FOREVER, ZERO, before, is_whole, require
from tests.oracle.contracts.cash import CONTINUOUS, Annuity

MOMENT = 1e-15


@dataclass
class Pension(Annuity):
    """What falls between the two dates of `sure` needs the status to hold only at the first."""

    sure: tuple = field(default=(ZERO, ZERO), kw_only=True)

    @property
    def is_late(self):
        return self.timing == "immediate" and self.frequency != CONTINUOUS

    def part(self, opens, end):
        run = self.status, self.start, min(self.end, end), self.frequency, self.amount
        extras = {"lapses": self.lapses, "varying": self.varying}
        return Annuity(*run, max(self.opens, opens), self.timing, **extras)

    def on_lives(self):
        begins, until = self.sure
        return [self.part(ZERO, begins), self.part(until, FOREVER)] if until else [self.whole]

    @property
    def whole(self):
        return self.part(ZERO, FOREVER)

    def certain(self, money, now):
        return self.part(*self.sure).paid(money, now - MOMENT * self.is_late, FOREVER)

    def mean(self, money, now):
        if self.is_late and self.status.lives[0].method.startswith("wool") and self.frequency != 1:
            ends = (end for end in (self.end, self.sure[1]) if 0 < end < FOREVER)
            require(all(is_whole(end - self.start) for end in ends), "a part year in arrears")
        begins, until = self.sure
        total = sum(part.mean(money, now) for part in self.on_lives())
        if self.is_late:
            due = sum(part.paid(money, now - MOMENT, now + MOMENT) for part in self.on_lives())
            total += self.status.shares[0] * due / money.v(now)
        if not until:
            return total
        chance = self.status.shares[0]
        if before(now, begins):
            chance = self.status.aged(now).alive(begins - now) * self.lapses.stay(now, begins)
        return total + chance * self.certain(money, now) / money.v(now)

    def dates(self, stop):
        return [*super().dates(stop), *self.sure]

    def last_moment(self, end):
        return max(super().last_moment(end), min(end, self.sure[0]))

    def paid(self, money, now, death):
        since = now - MOMENT * self.is_late
        total = sum(part.paid(money, since, death) for part in self.on_lives())
        return total + (self.certain(money, now) if self.sure[0] < death else 0)
