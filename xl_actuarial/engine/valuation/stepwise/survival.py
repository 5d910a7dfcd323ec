"""The chance that lives are alive at each of the dates ahead."""

from functools import reduce

import numpy as np

from xl_actuarial.engine.numbers import ROUNDING, Floats, Indices, Numbers
from xl_actuarial.engine.survival.life import Assumption, Life
from xl_actuarial.engine.survival.status import Status
from xl_actuarial.engine.valuation.stepwise.dates import Dates
from xl_actuarial.engine.valuation.stepwise.rows import Rows

# The first year of dates may begin just before the last birthday, and ends within two years of it.
_BIRTHDAYS = np.arange(-1, 3)


class Survival:
    """Of lives that must all be alive. Each policy needs `counts` dates."""

    def __init__(self, group: Status, dates: Dates, counts: Indices) -> None:
        self._lives = [_of_life(life, dates, counts) for life in group.lives]

    def of(self, policies: Indices, count: int) -> Floats:
        lives = [life.of(policies, count) for life in self._lives]
        alive: Floats = reduce(np.multiply, lives) if lives else np.ones((len(policies), count))
        alive[:, 0] = 1
        return alive


def _of_life(life: Life, dates: Dates, counts: Indices) -> "Rows | _BetweenBirthdays":
    if life.assumption is Assumption.UDD and not life.table.has_jumps:
        return _BetweenBirthdays(life, dates, counts)

    def survival(policies: Indices, steps: Indices) -> Numbers:
        return life.pick(policies).survival(dates.times(policies, steps))

    return Rows(survival, [*life.keys, dates.key], counts)


class _BetweenBirthdays:
    """Under UDD, l on any date is a weighted mean of l at the birthdays on either side of it.

    The dates fall at the same points of every year of age, so one year's weights serve all years.
    """

    def __init__(self, life: Life, dates: Dates, counts: Indices) -> None:
        self.per_year, size = dates.per_year, len(counts)
        self.first_date = life.fraction - dates.part / dates.per_year  # From the last birthday.
        self.alive_now = np.broadcast_to(1 - life.fraction * life.rate, size)
        self.apart = np.arange(dates.per_year) / dates.per_year - _BIRTHDAYS[:, None]

        def survival(policies: Indices, years: Indices) -> Numbers:
            return life.pick(policies).survival_from_birthday(np.maximum(years + _BIRTHDAYS[0], 0))

        keys = [life.state, life.extra, *(life.later_selection or ())]
        self.birthdays = Rows(survival, keys, -(-counts // self.per_year) + len(_BIRTHDAYS))

    def of(self, policies: Indices, count: int) -> Floats:
        years = np.arange(-(-count // self.per_year))[:, None]
        birthdays = self.birthdays.of(policies, len(years) + len(_BIRTHDAYS))
        birthdays /= self.alive_now[policies, None]
        weights = 1 - abs(self.first_date[policies, None] + self.apart.ravel())
        weights *= weights > ROUNDING
        around = birthdays.take(years + np.arange(len(_BIRTHDAYS)), axis=1)
        alive: Floats = around @ weights.reshape(-1, *self.apart.shape)
        return alive.reshape(len(policies), -1)[:, :count]
