"""Who is insured: a status of up to four lives."""

from functools import cached_property
from itertools import combinations

from tests.oracle.basis.arithmetic import ZERO, integral, mp, pieces, require, years
from tests.oracle.basis.lives import Life
from tests.oracle.basis.mortality import Loaded

ORDERS = ("dies_first", "dies_second")


class Status:
    """Pays `both` while both live, `first` while only the first does, `second` likewise.

    Of more than two lives, it pays `both` while all live, and `first` while only some do. A claim
    is an exit by `cause` that ends the status; with an `order`, only the first life's.
    """

    def __init__(self, lives, both=1, first=0, second=0, cause=None, order=None):
        self.lives, self.shares = lives, (both, first, second)
        self.cause, self.order = cause, order
        of_deaths = cause == "death" and not any(life.table.causes for life in lives)
        self.is_selective = bool(order or (cause and not of_deaths))

    def aged(self, time):
        lives = [life.aged(time) for life in self.lives]
        return Status(lives, *self.shares, self.cause, self.order) if time else self

    def can_claim(self, k):
        return not (self.order and k)

    def decides(self, k, alive):
        """The chance that the other lives are such that life k's exit is the one that counts."""
        others = [life for j, life in enumerate(self.lives) if j != k]
        return mp.fprod(1 - alive(life) if self.shares[1] else alive(life) for life in others)

    def parts(self):
        """Joint statuses, with signs, whose claims add up to this one's."""
        if self.order == "dies_second":
            first = Status(self.lives, cause=self.cause, order="dies_first")
            return [(1, Status(self.lives[:1], cause=self.cause)), (-1, first)]
        if not self.shares[1]:
            return [(1, self)]
        groups = (g for n in range(len(self.lives)) for g in combinations(self.lives, n + 1))
        return [(-((-1) ** len(group)), Status(list(group), cause=self.cause)) for group in groups]

    def _share(self, chance, time):
        if len(self.lives) == 1:
            return chance(self.lives[0], time)
        both, first, second = self.shares
        if len(self.lives) > 2:
            if first:
                return 1 - mp.fprod(1 - chance(life, time) for life in self.lives)
            return mp.fprod(
                chance(life, time if life.table.closed else min(time, self.horizon))
                for life in self.lives
            )
        # An open table need reach only to the end of the other's, if that death settles all.
        x, y = (
            chance(life, time if alone or life.table.closed else min(time, other.horizon))
            for life, other, alone in zip(
                self.lives, self.lives[::-1], (first, second), strict=True
            )
        )
        return both * x * y + first * x * (1 - y) + second * (1 - x) * y

    def alive(self, time):
        return self._share(lambda life, t: life.alive(t), time)

    def _falling(self, time, rate):
        if len(self.lives) == 1:
            return rate(self.lives[0])
        if not self.alive(time) and time > 0:
            return ZERO
        if len(self.lives) > 2:
            return mp.fsum(
                rate(life) * self.decides(k, lambda other: other.alive(time))
                for k, life in enumerate(self.lives)
            )
        both, first, second = self.shares
        (x, dx), (y, dy) = ((life.alive(time), rate(life)) for life in self.lives)
        by_first = dx * (y * (both - second) + (1 - y) * first)
        return by_first + dy * (x * (both - first) + (1 - x) * second)

    def density(self, time):
        return self._falling(time, lambda life: life.density(time))

    def woolhouse_density(self, time):
        return self._falling(
            time, lambda life: life.alive(time) and life.alive(time) * life.mu(time)
        )

    @cached_property
    def horizon(self):
        if len(self.lives) > 2:
            return (max if self.shares[1] else min)(life.horizon for life in self.lives)
        x, y = self.lives[0].horizon, self.lives[-1].horizon
        _, first, second = self.shares
        return max(min(x, y), x if first else 0, y if second else 0)

    def pieces(self, start, stop, cuts=()):
        stop = min(stop, self.horizon)
        return pieces(start, stop, [*cuts, *(t for life in self.lives for t in life.kinks(stop))])

    def integral(self, f, start, stop):
        # Under Balducci a year's deaths may crowd into its first instant, before any node.
        crowded = (life for life in self.lives if life.method == "balducci" and life.lasts(start))
        force = max((life.force(start) for life in crowded), default=0)
        if force * (stop - start) > 10:
            return integral(
                lambda s: f(start + mp.expm1(s) / force) * mp.exp(s) / force,
                ZERO,
                mp.log1p(force * (stop - start)),
            )
        ends = (life.table.omega - life.now for life in self.lives if life.exact)
        return integral(f, start, stop, any(abs(end - stop) < 1e-30 for end in ends))

    def expect(self, f, start, stop, cuts=(), stepwise=False):
        """E[f(T); start <= T < stop]. f is smooth between cuts, or else level if stepwise."""
        total = ZERO
        for a, b in self.pieces(start, stop, cuts):
            if not (chance := self.alive(a) - self.alive(b)):
                continue
            if stepwise:
                total += chance * f((a + b) / 2)
                continue
            if at_start := self.alive(a) - self._share(Life.lasts, a):
                total += at_start * f(a + 1e-25)
            if at_end := self._share(Life.nearly, b) - self.alive(b):
                total += at_end * f(b - 1e-25)
            total += self.integral(lambda t: f(t) * self.density(t), a, b)
        return total


class Lives:
    """The options that say who is insured, as the three statuses of a policy."""

    def __init__(
        self,
        table,
        age,
        duration=0,
        method="udd",
        age2=None,
        table2=None,
        status=None,
        survivor_share=None,
        estimate=False,
        cause=None,
        takes_order=False,
        extra_mortality=0,
        **further,
    ):
        require(age2 is not None or not (table2 or status), "no second life")
        shared = status == "joint_survivor"
        require(shared == (survivor_share is not None), "a share needs its status")
        people = [(table, age)] + ([] if age2 is None else [(table2 or table, age2)])
        for n in (3, 4):
            if f"age{n}" in further:
                require(len(people) == n - 1, "a life is missing")
                require(status in (None, "joint", "last_survivor"), "a status of two lives")
                people.append((further.pop(f"table{n}", table), further.pop(f"age{n}")))
        require(not further, "a table with no life")
        if extra_mortality:
            people[0] = Loaded(table, extra_mortality), age
        order = status if status in ORDERS else None
        require(takes_order or not order, "only for AX and QX")
        if cause is not None:
            tables = [t for t, _ in people[: 1 if order else None] if t.causes]
            require(tables or cause == "death", "no causes")
            require(all(cause in t.causes and not t.is_undivided for t in tables), "no such cause")
        self.each = [Life(t, years(x), years(duration), method, estimate) for t, x in people]
        require(all(x >= 0 for _, x in people), "a negative age")
        require(self.can_be_alive(ZERO), "too old")
        shares = {
            "joint": [(1, 0, 0)] * 3,
            "last_survivor": [(1, 1, 1)] * 3,
            "reversionary": [(0, 0, 1), (1, 0, 0), (1, 0, 1)],
            "joint_survivor": [(1, 1, mp.mpf(survivor_share or 0)), (1, 1, 0), (1, 1, 1)],
            "dies_first": [(1, 0, 0)] * 3,
            "dies_second": [(0, 1, 0)] * 3,
        }[status or "joint"]
        self.benefit, self.paying, self.in_force = (
            Status(self.each, *s, cause, order) for s in shares
        )
        self.can_fail = status not in ("reversionary", "joint_survivor")

    def can_be_alive(self, time):
        return not any(life.aged(time).is_too_old for life in self.each)

    def require_failure(self):
        require(self.can_fail, "this status has no benefit on death")
