"""Which quantity a column holds, in which unit, and whether its figures can be that."""

import math
from collections.abc import Iterable, Sequence
from decimal import Decimal
from itertools import pairwise
from statistics import median

from xl_actuarial.engine.errors import ActuarialError, Code
from xl_actuarial.library.importing.choosing.choices import Choices
from xl_actuarial.library.importing.columns.series import Figure, Series
from xl_actuarial.library.importing.notation import TABLE_KINDS, Kind, is_lookalike, kind_of
from xl_actuarial.reading.headings.units import power_in, scale_down
from xl_actuarial.reading.text import quoted

_LARGEST_IMPROVEMENT = 0.2
_FEW_LIVES_AGE = 85
_MX_OR_QX = '"mx" or "qx"'


def infer_kind(series: Series, choices: Choices, remarks: str) -> Kind:
    """qx, px or lx, for a column with no heading that says; an error where two could fit."""
    has_unit = choices.unit is not None or series.has_signs or stated_unit([series]) is not None
    kind = _kind_by_shape(series.figures(thousands=True), has_unit)
    labels = (*series.headings, *series.keys, *series.notes)
    named = {kind_of(label) for label in labels} & TABLE_KINDS
    lookalike = next(filter(is_lookalike, (*labels, *remarks.splitlines())), None)
    if kind and (kind in named or not (named or lookalike)):
        return kind
    hint = f" ({quoted(lookalike)} need not mean any of these)" if lookalike else ""
    kinds = '"qx", "px", "lx" or "mx"' if lookalike else '"qx", "px" or "lx"'
    cure = choices.cure("kind", kinds, '"qx", "px" or "lx"')
    raise ActuarialError(f"It is not clear what {series.title} holds: {cure}{hint}.")


def refuse_central(series: Series, neighbours: list[Series], choices: Choices) -> None:
    """For a column with no heading that says what it holds, in a sheet with one for each year.

    Where few lives are left, central rates pass 1 by chance and fall back. No probability does,
    so such figures in any year tell what every year holds. One alone may be a slip.
    """
    years = [s for s in neighbours if s.sheet == series.sheet and s.year and s.kind is None]
    passing = [
        (other.year, figure)
        for other in years * bool(series.year)
        if all(f.value <= 1 for f in other.sound_figures if f.age < _FEW_LIVES_AGE)
        for figure, later in pairwise(other.sound_figures)
        if figure.value > 1 > later.value > 0
    ]
    if len(passing) > 1:
        year, figure = passing[0]
        raise ActuarialError(
            f"The rate at age {figure.age} in {year} is {figure.value:g}, which is above 1. So "
            "these seem to be central rates (mx), and not probabilities (qx). To say which, "
            f"{choices.cure('kind', _MX_OR_QX, _MX_OR_QX)}."
        )


def _kind_by_shape(figures: list[Figure], has_unit: bool) -> Kind | None:
    values = [figure.value for figure in figures]
    first, last, is_old = values[0], values[-1], figures[0].age >= 80
    rises = sum(after > before for before, after in pairwise(values))
    # A stray rise is a slip in an lx column, which is then named.
    falls = last < first and rises <= len(values) / 10
    if first > 1:
        counts_lives = first >= 100 or last == 0 or all(value % 1 == 0 for value in values)
        if falls:
            return Kind.SURVIVORS if counts_lives and not has_unit else None
        return Kind.DEATH  # In some unit, which is asked for later.
    if first < last:
        # px rises through childhood.
        return None if first >= 0.9 and last < 1 else Kind.DEATH
    if values == [1] or (first == last <= 0.5) or (first < 0.5 and not is_old):
        return Kind.DEATH
    if 0.5 < first < 1 and last < first and not (is_old and has_unit):
        # The chance of living from the first age to each later one falls far sooner than px.
        is_cumulative = len(values) >= 10 and any(f.age <= 90 and f.value < 0.6 for f in figures)
        return None if is_cumulative else Kind.SURVIVAL
    return None


def stated_unit(columns: Iterable[Series]) -> int | None:
    units = (power_in(heading) for series in columns for heading in series.headings)
    return next((unit for unit in units if unit is not None), None)


def choose_unit(columns: Sequence[Series], kind: Kind, choices: Choices, remarks: str) -> int:
    """The power of ten to divide by. The last column is the one that is judged."""
    if kind is Kind.SURVIVORS or any(series.has_signs for series in columns):
        return 0
    if choices.unit is not None:
        return choices.unit
    figures = columns[-1].figures(holes=True)
    if kind is Kind.IMPROVEMENT:
        figures = [figure for series in columns for figure in series.figures(holes=True)]
    unit = stated_unit(columns)
    if unit is None:
        # A title's or a footnote's unit may be another column's, so it counts only if needed.
        unit = power_in(remarks)
        if not _looks_multiplied(figures, kind, has_hint=bool(unit)):
            return 0
    if unit is None or (unit and kind is Kind.DEATH and looks_too_low(scaled(figures, unit))):
        cure = choices.cure(
            "unit", '"per-mille", "percent" or "fraction"', 'with "per mille", "%" or "per 1"'
        )
        worst = next((f for f in figures if abs(f.value) > 1), max(figures, key=lambda f: f.value))
        fault = "which is not from 0 to 1" if worst.value > 1 and not unit else "in a doubtful unit"
        raise ActuarialError(
            f"Row {worst.row} has {worst.value:g} at age {worst.age}, {fault}. "
            f"Correct it, or say which unit the rates are in: {cure}.",
            Code.NUM,
        )
    return unit


def scaled(figures: list[Figure], unit: int) -> list[Figure]:
    return [f._replace(value=scale_down(f.value, unit)) for f in figures] if unit else figures


def lx_or_rates(series: Series, kind: Kind, unit: int, *, holes: bool = False) -> list[Figure]:
    """lx as it stands, or else the rates of death."""
    if kind is Kind.SURVIVORS:
        return series.figures(holes=holes, thousands=True)
    figures = scaled(series.figures(holes=holes), unit)
    for row, age, value in figures:
        if not 0 <= value <= 1:
            raise ActuarialError(
                f"Row {row} has the rate {value:g} at age {age}. It must be from 0 to 1.", Code.NUM
            )
    if kind is Kind.SURVIVAL:
        return [f._replace(value=float(1 - Decimal(repr(f.value)))) for f in figures]
    return figures


def refuse_padding(rates: list[Figure]) -> None:
    """Zeros that fill a column after the table's end would let its oldest lives live on."""
    given = [index for index, figure in enumerate(rates) if figure.value]
    if given and given[-1] < len(rates) - 1:
        last, zero = rates[given[-1]], rates[given[-1] + 1]
        if last.age >= 80 and 0.05 < last.value < 1:
            raise ActuarialError(
                f"Row {zero.row} has the rate 0 at age {zero.age}, after {last.value:g}. "
                "Clear the zeros; or, if they are meant, end the table with a rate of 1.",
                Code.NUM,
            )


def require_falling(survivors: list[Figure]) -> None:
    if len(survivors) < 2 or survivors[0].value <= 0:
        raise ActuarialError("An lx column needs two ages or more, and must start above 0.")
    for before, after in pairwise(survivors):
        if not 0 <= after.value <= before.value:
            raise ActuarialError(
                f"Row {after.row} has lx going from {before.value:.12g} to {after.value:.12g} at "
                f"age {after.age}. It can neither rise nor go below 0.",
                Code.NUM,
            )


def looks_too_low(rates: list[Figure]) -> bool:
    """Whether the oldest ages have far lighter mortality than any real lives have."""
    age = rates[-1].age
    floor = min(0.02, 1e-4 * math.exp(0.1 * (min(age, 120) - 40)))
    return age >= 30 and max(figure.value for figure in rates[-5:]) < floor


def _looks_multiplied(figures: list[Figure], kind: Kind, has_hint: bool) -> bool:
    largest = max(abs(figure.value) for figure in figures)
    if kind is Kind.IMPROVEMENT:
        return largest > _LARGEST_IMPROVEMENT
    if largest > 1 or kind is Kind.SURVIVAL:
        return largest > 1
    # At young ages alone, rates in per cent or per mille stay below 1.
    young = [figure.value for figure in figures if 5 <= figure.age <= 60]
    is_short = figures[-1].age < 80 and figures[-1].value < 1
    is_telling = bool(young) if has_hint else len(young) >= 10 and len(set(young)) > 1
    return is_short and is_telling and median(young) > 0.025
