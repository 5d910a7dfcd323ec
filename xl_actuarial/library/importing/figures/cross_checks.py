"""What the columns beside the chosen one add to its table, or say against it."""

import re
from collections.abc import Callable
from dataclasses import replace
from itertools import accumulate
from operator import mul
from typing import NamedTuple

import numpy as np

from xl_actuarial.engine.errors import ActuarialError, Code
from xl_actuarial.engine.survival.table import DEFAULT_RADIX, MortalityTable
from xl_actuarial.library.importing.choosing.choices import Caller, Choices
from xl_actuarial.library.importing.columns.series import Figure, Series, has_years_lived
from xl_actuarial.library.importing.figures import rounding
from xl_actuarial.library.importing.figures.rounding import Rate, Rates
from xl_actuarial.library.importing.notation import Kind

_OTHER_EXITS = re.compile(
    r"(?i)lapse|withdr|surrender|retir|disab|resign|cacat|pensiun|\b[wir]_?x\b"
)
# Published columns are often rounded or smoothed apart, so they may differ by this share.
_SLACK = 0.02


class CrossCheck(NamedTuple):
    """What to say of the rates, and the column and survivors to take instead, if any."""

    note: str = ""
    column: Series | None = None
    alive: tuple[Figure, ...] = ()


def survivors(source: Series, others: list[Series]) -> list[Figure]:
    """The lx column, and one age more if a dx column that agrees with it tells that."""
    alive = source.figures(thousands=True)
    last = alive[-1]
    if not last.value or source.entries[-1].and_over:
        return alive
    falls = (-np.diff([figure.value for figure in alive])).tolist()
    for series in _beside(source, others):
        if any(re.fullmatch(r"d[_( ]?[xy]\)?", heading) for heading in series.headings):
            *earlier, final = [figure.value for figure in series.sound_figures] or [0]
            if earlier == falls and 0 < final <= last.value:
                return [*alive, Figure(last.row, last.age + 1, last.value - final)]
    return alive


def with_radix(table: MortalityTable, source: Series, others: list[Series]) -> MortalityTable:
    """Keeps the radix of an lx column beside the rates, if it follows from them exactly."""
    expected = np.cumprod(np.append(1, 1 - table.rates))
    for series in _beside(source, others):
        cells = [entry.cell for entry in series.entries]
        if series.kind is Kind.SURVIVORS and all(type(cell) is float for cell in cells):
            fits = len(cells) <= len(expected) and cells[0] > 0
            if fits and np.allclose(cells, cells[0] * expected[: len(cells)], rtol=1e-9, atol=0):
                own = expected[:-1] if table.closed_here else expected
                return replace(table, survivors=cells[0] * own)
    return table


def check_rates(
    source: Series, figures: list[Figure], others: list[Series], choices: Choices
) -> CrossCheck:
    """Holds qx to the lx and dx of the same table. Rates rounded too far give way to them."""
    lx = _partner(source, others, lambda series: series.kind is Kind.SURVIVORS)
    dx = _partner(source, others, rounding.is_deaths)
    alive, deaths = (series.sound_figures if series else [] for series in (lx, dx))
    stated = rounding.of_rates(figures)
    column = lx
    if not alive:
        lx, (column, alive) = None, _unheaded_survivors(source, others, dx, figures[-1].value == 1)
    by_lx, by_dx = rounding.of_survivors(alive), rounding.of_deaths(deaths, alive)
    ages = [age for age in by_lx if age in stated and stated[age].value < 1]
    apart = [age for age in ages if not stated[age].is_near(by_lx[age], _SLACK)]
    if lx and apart:
        row = next(figure.row for figure in figures if figure.age == apart[0])
        fault = (
            f"Row {row} has the rate {stated[apart[0]].value:g} at age {apart[0]}, but "
            f"{lx.title}, gives {by_lx[apart[0]].value:.4g}."
        )
        has_exits = any(_OTHER_EXITS.search(h) for s in _beside(source, others) for h in s.headings)
        is_lx_at_fault = _is_lx_at_fault(apart, stated, by_lx, by_dx, has_exits)
        if not (is_lx_at_fault or choices.kind or choices.names(source, lx)):
            raise ActuarialError(f"{fault} {_cure(source, choices)}.", Code.NUM)
        return CrossCheck(f"{fault} The rates were taken as they stand.")
    coarse = [age for age in ages if _is_too_coarse(stated[age], by_lx[age])]
    if coarse and not apart and column:
        fault = (
            f"The rates are rounded: at age {coarse[0]} they have {stated[coarse[0]].value:g}, "
            f"and {column.title}, gives {by_lx[coarse[0]].value:.4g}."
        )
        if choices.kind:
            return CrossCheck(f"{fault} They were taken as they stand.")
        note = f"{fault} That column was taken instead."
        return CrossCheck(note, column, _to_the_end(alive, stated, by_dx))
    for row, age, value in deaths if dx and not (lx or choices.kind) else ():
        if value > 0 and age in stated and not stated[age].value:
            raise ActuarialError(
                f"Row {row} has the rate 0 at age {age}, but {value:g} deaths. Save the rates "
                "with all their decimals, or add a column of lx.",
                Code.NUM,
            )
    zero = next((figure for figure in figures[:-1] if not figure.value), None)
    if zero and len(figures) >= 10 and stated[zero.age].doubt >= 0.001:
        return CrossCheck(f"The rate at age {zero.age} is 0. The rates seem to have lost decimals.")
    return CrossCheck()


def _unheaded_survivors(
    source: Series, others: list[Series], dx: Series | None, is_closed: bool
) -> tuple[Series | None, list[Figure]]:
    """Survivors from a column that is not headed lx. They count only where they agree."""
    for series in _beside(source, others):
        figures = series.sound_figures if series.sex == source.sex else []
        values = [figure.value for figure in figures]
        if len(values) < 2 or series is source:
            continue
        if series.kind is None and values[0] >= 1000 and values == sorted(values, reverse=True):
            return series, figures
        if series.kind is Kind.SURVIVAL and max(values) <= 1:
            left = accumulate(values, mul, initial=float(DEFAULT_RADIX))
            return series, [Figure(0, age, n) for age, n in enumerate(left, figures[0].age)]
    deaths = dx.sound_figures if dx and is_closed else []
    sums = list(accumulate(figure.value for figure in reversed(deaths)))  # All die in the end.
    return dx, [f._replace(value=value) for f, value in zip(deaths, sums[::-1], strict=True)]


def _is_too_coarse(stated: Rate, fine: Rate) -> bool:
    """Five decimals, as tables are published, always do; four do unless a tenth of q is lost."""
    lost = abs(stated.value - fine.value) - fine.doubt
    allowed = max(1e-5, min(5e-5, fine.value / 10), fine.value / 200)
    return lost > allowed and stated.is_near(fine)


def _is_lx_at_fault(
    apart: list[int], stated: Rates, by_lx: Rates, by_dx: Rates, has_exits: bool
) -> bool:
    """Whether dx bears the rates out, lives also leave in other ways, or one lx is misprinted."""

    def is_explained(age: int) -> bool:
        if age in by_dx and stated[age].is_near(by_dx[age], _SLACK):
            return True
        if has_exits and by_lx[age].value > stated[age].value:
            return True
        pairs = ((age, other) for other in (age - 1, age + 1) if other in apart)
        return any(_over(pair, stated).is_near(_over(pair, by_lx), _SLACK) for pair in pairs)

    return all(map(is_explained, apart))


def _over(ages: tuple[int, int], rates: Rates) -> Rate:
    one, other = (rates[age] for age in ages)
    return Rate(1 - (1 - one.value) * (1 - other.value), one.doubt + other.doubt)


def _to_the_end(alive: list[Figure], stated: Rates, by_dx: Rates) -> tuple[Figure, ...]:
    """One age more, if dx or a closing rate tells how many are left then."""
    row, age, value = alive[-1]
    if value and age in stated:
        if stated[age].value == 1:
            return (*alive, Figure(row, age + 1, 0))
        if age in by_dx and 0 < by_dx[age].value < 1 and by_dx[age].is_near(stated[age]):
            return (*alive, Figure(row, age + 1, value - value * by_dx[age].value))
    return tuple(alive)


def _cure(source: Series, choices: Choices) -> str:
    if choices.caller in (Caller.RANGE, Caller.NAME):
        return 'Correct it, or head the column that is wrong "unused"'
    cure = choices.cure("kind", f'"{source.kind}" or "lx"', "")
    return f"Correct it, or say which column is right: {cure}"


def _partner(source: Series, others: list[Series], test: Callable[[Series], bool]) -> Series | None:
    """The column of that kind which belongs to the same table, if that is clear."""
    beside = [s for s in _beside(source, others) if s.age_column == source.age_column]
    if has_years_lived(beside):
        beside = [s for s in beside if not s.is_capital_l]
    kin = [s for s in beside if s.kind is source.kind]
    fitting = [s for s in beside if test(s) and s is not source]
    fitting = [s for s in fitting if not s.is_capital_l] or fitting
    own = source.sex, source.qualifiers
    alike, same_kind = (
        [s for s in group if (s.sex, s.qualifiers) == own] for group in (fitting, kin)
    )
    if alike:
        is_paired = len(alike) == len(same_kind) and source in same_kind
        return alike[same_kind.index(source)] if is_paired else None
    # A lone "lx" goes with a lone "qx (male)", and the other way round.
    if len(kin) == len(fitting) == 1 and not (source.qualifiers or fitting[0].qualifiers):
        return None if source.sex and fitting[0].sex else fitting[0]
    return None


def _beside(source: Series, others: list[Series]) -> list[Series]:
    """The columns in the same rows, the source among them."""
    rows = [entry.row for entry in source.entries]
    return [s for s in others if s.sheet == source.sheet and [e.row for e in s.entries] == rows]
