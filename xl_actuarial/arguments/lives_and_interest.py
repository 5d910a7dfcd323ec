"""From arguments to the engine's lives and interest."""

from collections.abc import Iterable, Mapping
from typing import Any

from xl_actuarial.arguments.common import Lives
from xl_actuarial.engine.errors import ActuarialError, Code, require
from xl_actuarial.engine.interest.discounting import Curve, Interest
from xl_actuarial.engine.numbers import Numbers, anywhere
from xl_actuarial.engine.survival.decrements.exits import Causes
from xl_actuarial.engine.survival.decrements.making import DEATH
from xl_actuarial.engine.survival.life import Assumption, Life
from xl_actuarial.engine.survival.status import (
    FIRST,
    JOINT,
    JOINT_OF,
    LAST_SURVIVOR,
    LAST_SURVIVOR_OF,
    Order,
    Status,
    Weights,
    joint_survivor,
)
from xl_actuarial.engine.survival.table import MortalityTable
from xl_actuarial.reading.headings.causes import cause_key, cause_named
from xl_actuarial.reading.text import fold, quoted

_NO_CAUSE: Causes = frozenset()


def interest_of(rate: Numbers, curve: Curve | None, moment: int = 1) -> Interest:
    if curve is not None:
        lowest = rate + curve.spots[1:].min()
        require(lowest > -1, "rate plus each rate of curve must be above -100%.")
    return Interest(rate, curve, moment)


def status_of(
    table: MortalityTable,
    age: Numbers,
    assumption: Assumption,
    lives: Lives,
    moment: int = 1,
    cause: str | None = None,
    takes_order: bool = False,
) -> Status:
    """With `takes_order` it may be one death before or after another, and is fit only for that."""
    first = Life(table, age, lives["duration"], assumption)
    first.require_alive("age")
    if (
        lives["age2"] is lives["age3"] is lives["age4"] is cause is None
        and lives["table2"] is lives["table3"] is lives["table4"] is None
        and lives["status"] is lives["survivor_share"] is None
    ):
        return Status((first,), FIRST)
    everyone, named = _with_others(first, lives), lives["status"]
    weights = _weights(len(everyone), named, lives["survivor_share"], moment)
    if not isinstance(named, Order):
        return Status(_paid_on(cause, everyone), weights)
    require(
        takes_order,
        'status "{status}" is one death, not a time that lives last, so only AX and QX take it.',
        Code.VALUE,
        status=named.name.lower(),
    )
    return Status((*_paid_on(cause, everyone[:1]), everyone[1].claiming(_NO_CAUSE)), weights)


def with_extra_mortality(status: Status, extra: Numbers) -> Status:
    """On the first life."""
    if not anywhere(extra != 0):
        return status
    first, *others = status.lives
    for is_unfit, reason in (
        (
            first.table.exits is not None,
            "a decrement table has other exits too. Give DECREMENT_TABLE a table from ADJUST_TABLE",
        ),
        (first.table.is_endless, "a constant force has no table of them. Change mu instead"),
        (first.assumption is Assumption.EXACT, 'the method "exact" does not use them. Use "udd"'),
    ):
        message = "extra_mortality changes the yearly rates of death, and {reason}."
        require(not is_unfit or extra == 0, message, Code.VALUE, reason=reason)
    return Status((first.with_extra(extra), *others), status.weights)


def _with_others(first: Life, given: Mapping[str, Any]) -> tuple[Life, ...]:
    lives = [first]
    for number in (2, 3, 4):
        age, table = given[f"age{number}"], given[f"table{number}"]
        if age is None:
            if table is not None:
                raise ActuarialError(f"table{number} is for another life: give age{number}.")
            continue
        if len(lives) < number - 1:
            raise ActuarialError(f"age{number} is for a further life: give age{number - 1} too.")
        lives.append(Life(table or first.table, age, first.duration, first.assumption))
        lives[-1].require_alive(f"age{number}")
    return tuple(lives)


def _weights(count: int, named: Any, share: Numbers | None, moment: int) -> Weights:
    if count == 1 and (named is not None or share is not None):
        raise ActuarialError("status and survivor_share are for two lives or more: give age2.")
    if (named is joint_survivor) != (share is not None):
        raise ActuarialError('survivor_share and the status "joint_survivor" go together.')
    if named is None or named is JOINT:
        return JOINT_OF[count]
    if named is LAST_SURVIVOR:
        return LAST_SURVIVOR_OF[count]
    if count > 2:
        raise ActuarialError('With three or four lives, status is "joint" or "last_survivor".')
    if isinstance(named, Order):
        return named.weights
    weights: Weights = named if share is None else named(share**moment)
    return weights


def means_any_cause(cause: str, tables: Iterable[MortalityTable]) -> bool:
    """A table's own cause of that name comes first."""
    own = (name for table in tables if table.exits for name in table.exits.causes)
    return fold(cause) in ("any", "semua") and fold(cause) not in map(fold, own)


def _paid_on(cause: str | None, lives: tuple[Life, ...]) -> tuple[Life, ...]:
    """The lives, with only their exits by that cause paid. Those from a life table are deaths."""
    if cause is None or means_any_cause(cause, (life.table for life in lives)):
        return lives
    is_death = cause_key(cause) == DEATH
    if not is_death and not any(life.table.exits for life in lives):
        raise ActuarialError(
            f"cause {quoted(cause)} needs a table from DECREMENT_TABLE, with its header. "
            f"{lives[0].table.name} was read as a life table, whose only cause is death."
        )

    def causes(table: MortalityTable) -> Causes | None:
        if table.exits is None:
            return None if is_death else _NO_CAUSE
        table.exits.require_shares()
        return frozenset([cause_named(cause, table.exits.causes, "cause")])

    return tuple(life.claiming(causes(life.table)) for life in lives)
