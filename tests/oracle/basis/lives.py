"""One life's future lifetime T."""

from functools import cache, cached_property

from tests.oracle.basis.arithmetic import (
    FOREVER,
    ONE,
    ZERO,
    before,
    floor,
    is_whole,
    mp,
    require,
    steps,
)

# A law is followed until this few are left. The draws keep interest from making up for it.
NEGLIGIBLE = mp.mpf(10) ** -30


class Life:
    def __init__(self, table, age, duration, method, estimate=False):
        self.table, self.age, self.duration, self.method = table, age, duration, method
        self.estimate, self.now = estimate, age + duration
        self.exact = method == "exact"
        require(table.is_law or not self.exact, "exact needs a law")
        require(not before(self.now, table.first), "too young")
        self.selected = None
        if table.period:
            if table.can_select(selected := age if self.exact else floor(age)):
                self.selected = selected
            else:
                past = duration if self.exact else self.now - selected
                require(not before(past, table.period), "no select rates at this age")
        self.later = None  # The next whole age, if the life was selected short of it.
        if table.period and not self.exact and not is_whole(age):
            if table.can_select(later := floor(age) + 1):
                self.later = later
            else:
                require(not before(self.now, later + table.period), "no later select rates")
        self.origin = table.first if self.selected is None else self.selected
        if hasattr(table, "extra"):  # An earlier rate may have become 1.
            self.origin = max(self.origin, floor(self.now))
        self.column = [ONE]
        self.p = cache(self.p)
        self.survivors, self.alive = cache(self.survivors), cache(self.alive)
        self.density, self.aged = cache(self.density), cache(self.aged)

    def p(self, x):
        own = self.table.p(x, self.selected)
        if self.later is None or x < self.later or not own:
            return own
        part = self.age - floor(self.age)
        return own ** (1 - part) * self.table.p(x, self.later) ** part

    def gradual_p(self, x):
        return self.table.staying(x)[1] if self.table.causes else self.p(x)

    @property
    def is_too_old(self):
        is_in_last_year = floor(self.now) == self.table.last and not is_whole(self.now)
        if is_in_last_year and not self.table.staying(self.table.last)[0]:
            return True
        return not before(
            self.now, min(self.table.last + 1, self.table.omega if self.exact else FOREVER)
        )

    def aged(self, time):
        return Life(self.table, self.age, self.duration + time, self.method, self.estimate)

    def survivors(self, age):
        """l, from 1 at the origin. Those who die at this very instant still count."""
        if self.exact:
            if not before(age, self.table.last + 1):
                return ZERO
            return self.table.survival(self.origin, age, self.selected)
        whole = floor(age)
        while len(self.column) <= whole - self.origin:
            last = self.column[-1]
            self.column.append(last and last * self.p(self.origin + len(self.column) - 1))
        start, part = self.column[whole - self.origin], age - whole
        if is_whole(age) or not start:
            return start
        start, p = start * self.table.staying(whole)[0], self.gradual_p(whole)
        if self.method == "constant_force":
            return start * p**part
        if self.method == "balducci":
            return start * p / (p + part * (1 - p))
        return start * (1 - part * (1 - p))

    def alive(self, time):
        """P(T >= time). A life part-way through a year of certain death dies at once."""
        if not self.survivors(self.now):
            return ZERO if before(0, time) else ONE
        return self.survivors(self.now + time) / self.survivors(self.now)

    def force(self, time):
        """The force that the method implies just after a time."""
        age = self.now + time
        if self.exact:
            return self.table.force(age, self.selected)
        p, part = self.gradual_p(floor(age)), age - floor(age)
        if self.method == "constant_force":
            return -mp.log(p)
        if self.method == "balducci":
            return FOREVER if not p and is_whole(age) else (1 - p) / (p + part * (1 - p))
        return (1 - p) / (1 - part * (1 - p))

    def density(self, time):
        return self.alive(time) and self.alive(time) * self.force(time)

    def lasts(self, time):
        """P(T > time): less than alive(time) only where some leave at once."""
        if not self.alive(time):
            return ZERO
        age = self.now + time
        sudden = self.method in ("constant_force", "balducci") and not self.gradual_p(floor(age))
        staying = self.table.staying(floor(age))[0] if is_whole(age) else ONE
        return ZERO if sudden else self.alive(time) * staying

    def nearly(self, time):
        """P(T > just before time): more than alive(time) only where some leave just then."""
        age, table = self.now + time, self.table
        if self.exact and abs(age - table.last - 1) < 1e-30 and table.omega == FOREVER:
            return table.survival(self.now, age, self.selected)
        if table.has_jumps and is_whole(age) and self.alive(time - 1e-30):
            return self.alive(time - 1e-30) * bool(self.gradual_p(floor(age) - 1))
        return self.alive(time)

    def mu(self, time):
        """The force in Woolhouse's formula."""
        age = self.now + time
        if self.table.is_law and not self.estimate:
            return self.table.force(age, self.age if self.table.period else None)
        if self.table.has_jumps:
            return Life(self.table.gradual(), self.age, self.duration, "udd").mu(time)
        sides = [
            self.aged(x - self.now).alive(ONE)
            if hasattr(self.table, "extra")
            else self.survivors(x + 1) / self.survivors(x)
            for x in (age - 1, age)
            if not before(x, self.table.first if self.selected is None else self.age)
            and (self.table.closed or not before(self.table.last, x))
        ]
        logs = [-mp.log(p) for p in sides if p]
        return mp.fsum(logs) / len(logs) if logs else self.force(time)

    @cached_property
    def last(self):
        """The last age that it can reach. Extra mortality may make a rate 1 before the end."""
        ages = range(floor(self.now), self.table.last) if hasattr(self.table, "extra") else ()
        return next((x for x in ages if not self.p(x)), self.table.last)

    @cached_property
    def horizon(self):
        """A time by which the life is dead, or by which an open table has run out."""
        if self.last < self.table.last:
            return max(self.last + 1 - self.now, 1e-20)
        if not self.table.closed:
            return self.table.last + 3 - self.now
        if self.table.last < FOREVER:
            return max(self.table.last + 1 - self.now, 1e-20)
        return next(t for t in steps(ONE, FOREVER) if self.alive(t) < NEGLIGIBLE)

    def kinks(self, stop):
        """The times at which the density may jump."""
        ends = [self.table.omega - self.now, self.age + self.table.period - self.now]
        return [*steps(floor(self.now) - self.now, stop), *ends]
