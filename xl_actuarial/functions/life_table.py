"""Values of a life table: survivors, probabilities, forces and commutation columns."""

from typing import Annotated, Unpack

import numpy as np

from xl_actuarial.arguments import words
from xl_actuarial.arguments.common import (
    Age,
    BetweenAges,
    Cause,
    Deferral,
    Duration,
    Lives,
    Radix,
    Rate,
    Table,
    Term,
    TermOrLife,
)
from xl_actuarial.arguments.lives_and_interest import status_of
from xl_actuarial.declaring.declaration import declare
from xl_actuarial.declaring.spills import Spill, spill_columns
from xl_actuarial.engine.errors import Code, require
from xl_actuarial.engine.interest.discounting import NO_INTEREST, Interest
from xl_actuarial.engine.numbers import ROUNDING, Numbers, where
from xl_actuarial.engine.policies.benefits import require_one_death
from xl_actuarial.engine.survival.life import Assumption, Life
from xl_actuarial.engine.survival.status import FIRST, Order, Status
from xl_actuarial.engine.valuation import commutation as columns
from xl_actuarial.engine.valuation.commutation import Symbol
from xl_actuarial.engine.valuation.contracts import PresentValue
from xl_actuarial.engine.valuation.ledger import Ledger, Leg
from xl_actuarial.engine.valuation.present_value import (
    death_probability,
    present_value,
    survival_probability,
)
from xl_actuarial.engine.valuation.results import Valuation
from xl_actuarial.engine.valuation.streams import Event, Stream

FAMILY = "Life tables"


@declare(FAMILY)
def lx(
    table: Table,
    age: Age,
    *,
    radix: Radix = None,
    duration: Duration = 0,
    method: BetweenAges = Assumption.UDD,
) -> Numbers:
    """The number of people who are still alive at an age.

    Each year's deaths are taken away, so l(x+1) = l(x) × (1 - q(x)). It is 0 past the end of the
    table.

    =LX("CSO1941", 27) gives 933692 (Mandur 2011, Appendix Table I)
    """
    return columns.survivors(Life(table, age, duration, method), radix)


@declare(FAMILY)
def px(
    table: Table,
    age: Age,
    term: Annotated[Term, "Years to survive."] = 1,
    *,
    method: BetweenAges = Assumption.UDD,
    **options: Unpack[Lives],
) -> Numbers:
    """Probability of surviving a term.

    It is the share of those alive at age x who are still alive t years later: tpx = l(x+t)/l(x).

    =PX("TMI4-M", 30, 10) gives 0.9892619 (Perangin-Angin, Zalianti and Sitorus)
    """
    status = status_of(table, age, method, options)
    message = 'status "joint_survivor" describes the size of payments, not a probability.'
    require(options["survivor_share"] is None, message, Code.VALUE)
    return np.clip(survival_probability(status, term), 0, 1)


@declare(FAMILY)
def qx(
    table: Table,
    age: Age,
    term: Annotated[Term, "Years within which to die."] = 1,
    deferral: Annotated[Deferral, "Years to survive first."] = 0,
    *,
    method: BetweenAges = Assumption.UDD,
    cause: Cause = None,
    **options: Unpack[Lives],
) -> Numbers:
    """Probability of dying within a term, after any deferral.

    It is the chance of living for u years, and then dying within the next t: (l(x+u) -
    l(x+u+t))/l(x). u is deferral, and t is term.

    =QX("SULT", 90) gives 0.100917 (SOA Standard Ultimate Life Table)
    """
    status = status_of(table, age, method, options, 1, cause, takes_order=True)
    if type(options["status"]) is not Order:
        require_one_death(status)
    return np.clip(death_probability(status, deferral, term), 0, 1)


@declare(FAMILY)
def mux(
    table: Table,
    age: Age,
    *,
    method: Annotated[
        Assumption | None,
        words.ASSUMPTIONS,
        'Give "udd", "constant_force", "balducci" or "exact" to get the force just after the '
        "age, under that assumption.",
    ] = None,
    **options: Unpack[Lives],
) -> Numbers:
    """The force of mortality: the yearly rate at which people die at an exact age.

    If you give no method, a law gives its own force. A table gives -(ln p(x-1) + ln p(x))/2 at a
    whole age. Between whole ages, it gives the force when deaths are spread evenly over the year.

    =MUX("TMI4-M", 30) gives 0.000725263 (Perangin-Angin, Zalianti and Sitorus, corrected)
    """
    status = status_of(table, age, method or Assumption.UDD, options)
    require_one_death(status)

    def force(life: Life) -> Numbers:
        if exits := life.table.exits:
            is_smooth = (exits.by_state.exact[life.state] == 0) | (life.fraction > ROUNDING)
            message = "The force is infinite at exactly age {age}, where some leave at once."
            require(is_smooth, message, age=life.attained)
        if method is not None:
            return life.force()
        smooth = life.smooth_force(estimate=False)
        return smooth if life.table.law else where(life.fraction > ROUNDING, life.force(), smooth)

    # With all alive, any death ends a joint status, and none ends a last-survivor one.
    shares = [sum(w for w, group in status.weights if k in group) for k in range(len(status.lives))]
    total = sum(share * force(life) for share, life in zip(shares, status.lives, strict=True))
    require(np.isfinite(total), "The force is infinite at this age, where q is 1.")
    return total


@declare(FAMILY)
def life_expectancy(
    table: Table,
    age: Age,
    term: Annotated[TermOrLife, "Count only these years. Left out: for life."] = None,
    kind: Annotated[float, words.EXPECTATIONS, '"curtate" (whole years) or "complete".'] = 1,
    *,
    method: BetweenAges = Assumption.UDD,
    **options: Unpack[Lives],
) -> Valuation:
    """Expected years of life.

    The curtate expectancy counts only whole years: e(x) = Σ kpx, from k = 1. The complete
    expectancy counts the last part of a year too, and is the integral of tpx.

    =LIFE_EXPECTANCY("CSO1941", 0) gives 61.827 (Mandur 2011, Appendix Table I)
    """
    stream = Stream(Event.IMMEDIATE, 0, term, kind)
    leg = Leg("year lived", stream, status_of(table, age, method, options))
    return PresentValue([leg], Ledger(NO_INTEREST))


@declare(FAMILY)
def commutation(
    table: Table,
    rate: Rate,
    age: Age,
    symbol: Annotated[Symbol, words.SYMBOLS, '"D", "N", "S", "C", "M" or "R".'],
    *,
    radix: Radix = None,
    duration: Duration = 0,
    method: BetweenAges = Assumption.UDD,
) -> Numbers:
    """A commutation column at an age.

    D = v^x × l(x), and C = v^(x+1) × d(x), where d(x) is the number of deaths at age x. N is the
    sum of D from age x on, and M is that of C. In the same way, S is the sum of N, and R is that of
    M.

    =COMMUTATION("CSO1941", 2.5%, 0, "M") gives 257876.8835 (Mandur 2011, Appendix Table I)
    """
    return columns.commutation(Life(table, age, duration, method), Interest(rate), symbol, radix)


@declare(FAMILY, spills=True)
def life_table(
    table: Table,
    rate: Annotated[Rate, "Interest for the commutation columns. Left out: none."] = None,
    *,
    radix: Radix = None,
) -> Spill:
    """Spills the table: age, qx, px, lx, dx and ex, and with a rate Dx, Nx, Sx, Cx, Mx and Rx.

    ex is the expectancy of life in whole years. A select table shows its ultimate rates. A table
    that stops before the end of life has no ex, and none of the columns that are sums.

    =INDEX(LIFE_TABLE("CSO1941", 2.5%), 2, 8) gives 31374229.7785 (Mandur 2011, Appendix Table I)
    """
    ages, period = np.arange(table.first_age, table.last_age + 1), table.select_period
    life = Life(table, ages - period, period)
    alive, sees_life_out = columns.survivors(life, radix), table.is_closed or table.is_endless
    shown = {"age": ages, "qx": table.rates, "px": 1 - table.rates, "lx": alive}
    shown["dx"] = alive * table.rates
    if sees_life_out:
        shown["ex"] = present_value(Stream(Event.IMMEDIATE), Status((life,), FIRST), NO_INTEREST)
    if rate is not None:
        for symbol in Symbol if sees_life_out else (Symbol.D, Symbol.C):
            shown[f"{symbol.name}x"] = columns.commutation(life, Interest(rate), symbol, radix)
    return spill_columns(shown)
