"""The life that a fund insures."""

import numpy as np

from xl_actuarial.engine.errors import Code, require
from xl_actuarial.engine.interest.discounting import NO_INTEREST
from xl_actuarial.engine.numbers import ROUNDING, Numbers
from xl_actuarial.engine.survival.lapses import Lapses
from xl_actuarial.engine.survival.life import Life
from xl_actuarial.engine.survival.status import FIRST, Status
from xl_actuarial.engine.survival.table import MortalityTable
from xl_actuarial.engine.valuation.streams import Event, Schedule, Stream
from xl_actuarial.engine.valuation.table_reach import require_rates


def insured(table: MortalityTable, age: Numbers, time: Numbers, term: Numbers) -> Status:
    """As at `time`. Refuses a table that lacks a rate between then and the end of the term."""
    require(
        table.exits is None or len(table.exits.causes) == 1,
        "{table} has several causes of exit, and all would count as deaths. Give a life table.",
        Code.VALUE,
        table=table.name,
    )
    life = Life(table, age, time)
    life.require_alive("age")
    status = Status((life,), FIRST, clock=time)
    require_rates(Stream(Event.DEATH, 0, term), status, NO_INTEREST, time)
    return status


def lapsing(status: Status, lapse: Numbers, lapses: Schedule | None, term: Numbers) -> Status:
    """At the end of each year but the last."""
    schedule = np.zeros(1) if lapses is None else lapses.amounts
    require(lapse + schedule.max() <= 1 + ROUNDING, "lapse and lapses add up to over 100%.")
    return status.lapsing(Lapses(lapse, schedule, 1, term))
