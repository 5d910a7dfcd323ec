"""A yield curve as it is published: which figures it holds, and their unit."""

import re
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from xl_actuarial.declaring.kinds.keyed import KeyedKind, numbers_in, require_at_most, rising
from xl_actuarial.declaring.kinds.ranges import LONGEST_TERM, RATE, read_cell
from xl_actuarial.declaring.kinds.single_values import Number, Years
from xl_actuarial.engine.errors import ActuarialError, Code, require
from xl_actuarial.engine.interest.discounting import CONTINUOUS, Curve
from xl_actuarial.engine.interest.quotes import Quote, spot_rates
from xl_actuarial.engine.numbers import Floats
from xl_actuarial.reading.grids.cells import Cell, cell_text, is_missing
from xl_actuarial.reading.headings.heading import table_heading
from xl_actuarial.reading.headings.units import PERIODS, PLAIN, SHORT_PERIODS, SPANS, period_in
from xl_actuarial.reading.headings.vocabulary import FILLERS
from xl_actuarial.reading.keyed_tables import TERM, Column, Grid, KeyedTable, read_keyed
from xl_actuarial.reading.keyed_tables.keys import figure_of, figures_in, read_tenor
from xl_actuarial.reading.keyed_tables.table import (
    are_usual_fractions,
    bare_figures,
    meanings_in,
    scaled,
)
from xl_actuarial.reading.text import fold, listing, quoted, words

_TERMS, _FACTORS = Years(1000), Number(0, 2, above=True)
_RATES = {"spot": Quote.SPOT, "par": Quote.PAR, "forward": Quote.FORWARD}
_OTHER_FIGURES = {"yield", "instantaneous", "df", "price", "change"}
_OF_RATES = {*FILLERS, *_RATES, "rate", "interest", "yield", "effective", "years", "halfyear"}
_TERM_UNITS = ("years", "days", "weeks", "months", "quarters")  # The first that is named holds.


class FromYields(Curve):
    """Its figures were headed only as yields, and have been taken for spot rates."""


class Quotes(NamedTuple):
    """The figures that were chosen, and how they are to be taken."""

    terms: Floats
    figures: Floats
    kind: Quote
    frequency: float
    source: str
    is_plain: bool  # Whether nothing was chosen or converted.
    are_yields: bool
    skipped: list[float]  # The terms that have no figure.

    def curve(self, name: str) -> Curve:
        terms, spots = spot_rates(self.kind, self.terms, self.figures, self.frequency)
        message = "{name} gives a spot rate of {spot}, which must be above -100% and at most 100%."
        worst = spots[abs(spots).argmax()]
        require(bool(-1 < worst <= 1), message, name=name, spot=worst)
        made = FromYields if self.are_yields else Curve
        return made(np.append(0.0, terms), np.append(0.0, spots))

    def __str__(self) -> str:
        verb = "paid" if self.kind is Quote.PAR else "compounded"
        usual = {1: "", CONTINUOUS: f", {verb} continuously"}
        how = usual.get(self.frequency, f", {verb} {self.frequency:g} times a year")
        span = " to ".join(f"{self.figures[k]:.6g} at term {self.terms[k]:.4g}" for k in (0, -1))
        text = f"{self.source} was read as {self.kind.value}{how}, from {span}."
        gaps = listing(f"{term:.4g}" for term in self.skipped).replace('"', "")
        return f"{text} These terms have no figure, and are left out: {gaps}." if gaps else text


class CurveKind(KeyedKind):
    function = "SPOT_CURVE"

    def read_grid(self, grid: Grid) -> Any:
        return read_quotes(grid).curve(grid.name)


class GridKind(KeyedKind):
    """Cells that the function reads itself, with its other arguments."""

    function = CurveKind.function

    def read_grid(self, grid: Grid) -> Any:
        return grid


def read_quotes(
    grid: Grid, kind: Quote | None = None, frequency: float | None = None, power: int | None = None
) -> Quotes:
    """The arguments are what the user says. They overrule the headings."""
    table, name = read_keyed(grid, TERM), grid.name
    require_at_most(LONGEST_TERM, table.key.cells, name)
    _require_terms_first(table)
    column = table.choose(lambda columns: _preferred(columns, kind or Quote.SPOT))
    if kind is None and _holds_factors(column):
        kind = Quote.DISCOUNT_FACTOR
    if kind is Quote.DISCOUNT_FACTOR and power is None:  # A title's unit is that of the rates.
        power = 2 if max(bare_figures(column.cells).values(), default=0) > 50 else 0
    cells = table.fractions(column) if power is None else scaled(column.cells, power)
    # A table of several series leaves gaps, where one was not quoted.
    points = sorted(zip(_terms(table), cells, column.places, strict=True), key=lambda r: r[0])
    has_gaps = table.is_across or len(table.choices) > 1
    skipped = [term for term, cell, _ in points if has_gaps and not _is_quoted(cell)]
    points = [point for point in points if not has_gaps or _is_quoted(point[1])]
    require(any(term for term, _, _ in points), "{name} needs a term above 0.", name=name)
    terms, cells, places = map(list, zip(*(point for point in points if point[0]), strict=True))
    rising(np.array(terms), "the term", name)
    said = meanings_in((*column.headings, *table.titles))
    if said & {"instantaneous", "spot"} == {"instantaneous"}:
        message = "{name} holds instantaneous forward rates. Give the spot rates."
        require("forward" not in said and _is_plain(table), message, Code.VALUE, name=name)
    found = kind or _kind_of(table, column, terms, cells)
    if found is Quote.FORWARD and (
        points[0][0] == 0 or not (kind or np.allclose(np.diff(terms), terms[0]))
    ):
        raise ActuarialError(
            f"{name} holds forward rates, each from the term before it to its own. So leave out "
            f"any term 0. If that is what they are, {grid.advice(kind='forward')}."
        )
    frequency = _frequency(table, column, found, frequency, is_told=kind is not None)
    if power is None and table.power(column) is None and not _is_plain(table):
        cells = _without_a_unit(grid, cells)
    number = _FACTORS if found is Quote.DISCOUNT_FACTOR else RATE
    figures = numbers_in(column._replace(places=places), number, name, cells)
    source = quoted(" ".join(column.headings)) if column.headings else name
    are_yields = kind is None and "yield" in column.words and not (_named(said) or "ufr" in said)
    is_plain = _is_plain(table) and found is Quote.SPOT and frequency == 1 and not are_yields
    return Quotes(np.array(terms), figures, found, frequency, source, is_plain, are_yields, skipped)


def _is_quoted(cell: Cell) -> bool:
    return not is_missing(cell) and fold(cell_text(cell)) not in ("#n/a", "nd")


def _terms(table: KeyedTable) -> list[float]:
    key, name = table.key, table.grid.name
    titles = (table_heading(text) for text in table.titles if TERM.is_heading(text))
    units = next(filter(None, (said.unit for said in (key.said, *titles))), PLAIN)
    unit = next((span for span in _TERM_UNITS if span in units), "years")
    # The corner of a plain curve may hold its name, such as "swap".
    is_misplaced = key.words and key.words <= {*_RATES, *_OTHER_FIGURES, "rate"}
    if is_misplaced and not (
        _is_plain(table) and are_usual_fractions(bare_figures(table.columns[0].cells).values())
    ):
        raise ActuarialError(f"{name} has {quoted(key.heading)} where its terms should be.")
    terms = []
    for cell, place in zip(key.cells, key.places, strict=True):
        tenor = read_tenor(cell)
        if unit in ("days", "weeks") and not tenor:
            raise ActuarialError(f"{name} must have its terms in years or months.")
        terms.append(tenor.years if tenor else read_cell(_TERMS, cell, name, place) / SPANS[unit])
    return terms


def _require_terms_first(table: KeyedTable) -> None:
    """With no heading to tell, the second column may hold the terms."""
    if not table.columns or TERM.is_heading(table.key.heading):
        return

    def are_terms(cells: Any) -> bool:
        return all(0 <= n <= 1000 and abs(n * 12 - round(n * 12)) < 0.05 for n in figures_in(cells))

    second = table.columns[0].cells
    are_different = len({*second}) == len(second) and max(figure_of(c) or 0 for c in second) >= 1
    if not (are_different and are_terms(second)) or table.power(table.columns[0]):
        return
    steps = {b - a for a, b in pairwise(figure_of(cell) or 0 for cell in table.key.cells)}
    if steps == {1} and table.columns[0].has_figures and len(table.choices) > 1:
        raise ActuarialError(
            f"The terms of {table.grid.name} could be in its first column, or that may only number "
            'the rows. Head their column "term".'
        )
    if len(table.columns) == 1 and not are_terms(table.key.cells):
        raise ActuarialError(
            f"{table.grid.name} must have its terms first, and then its rates. Its second column "
            "looks like the terms: swap the two. If those are rates, write each with its % sign.",
            Code.NUM,
        )


def _named(said: frozenset[str]) -> list[Quote]:
    """The kinds of rate that are named, the likeliest first: "spot, from par" holds spot rates."""
    return [quote for word, quote in _RATES.items() if word in said]


def _preferred(columns: list[Column], kind: Quote) -> list[Column]:
    """Those of that kind, if all the others say that they hold something else."""
    are_known = all(_named(c.words) or c.words & _OTHER_FIGURES for c in columns)
    if kind is Quote.DISCOUNT_FACTOR:
        return list(filter(_holds_factors, columns))
    chosen = [
        c
        for c in columns
        if [kind] == _named(c.words)[:1] and not c.words & {"df", "price", "change"}
    ]
    return chosen if are_known else []


def _holds_factors(column: Column) -> bool:
    is_named = "df" in column.words or column.words >= {"spot", "price"}
    return is_named and any((figure_of(cell) or 0) > 0.3 for cell in column.cells)


def _is_plain(table: KeyedTable) -> bool:
    """Just two columns, with numbers for terms: the form in which a curve is spot rates."""
    if len(table.columns) != 1 or table.is_across or any(map(read_tenor, table.key.cells)):
        return False
    return not any(date[0].isdigit() for date in table.columns[0].dates)  # Words are a name.


def _kind_of(table: KeyedTable, column: Column, terms: list[float], cells: list[Cell]) -> Quote:
    grid, own = table.grid, column.words
    figures = [figure_of(cell) or 0 for cell in cells]
    if _look_like_factors(figures, terms[0]) and not own >= {"spot", "rate"}:
        advice = grid.advice(kind="discount_factor")
        raise ActuarialError(
            f"{grid.name} runs from {figures[0]:g} to {figures[-1]:g}, as discount factors do. If "
            f'they are, head their column "discount factor", or {advice}. '
            f'If they are rates of {figures[0]:.0%} and so on, head it "spot rate". For '
            f'{figures[0]:g}%, head it "spot rate (%)".',
            Code.NUM,
        )
    # PY is the ECB's code for par yields, and an accountant's for the prior year.
    if (named := _named(own)) and not (
        named == [Quote.PAR] and _is_plain(table) and "py" in words(column.heading)
    ):
        return named[0]
    around = _around(table)
    titled = _named(around)
    if "ufr" in around or titled == [Quote.SPOT] or (Quote.SPOT in titled and _is_plain(table)):
        return Quote.SPOT
    # A market's quotations are dated, or have tenors across the top, or leave per cent unsaid.
    has_tenors_across = table.is_across and any(map(read_tenor, table.key.cells))
    is_quoted = column.dates or has_tenors_across or max(figures) > 1 or "yield" in own | around
    if not titled and (_is_plain(table) or not (is_quoted or len(table.choices) > 1)):
        return Quote.SPOT
    raise ActuarialError(
        f"{grid.name} does not say whether it holds spot rates, par yields or forward rates. For "
        f"annual spot rates, {grid.advice(kind='spot')}. For par yields with two coupons a year, "
        f"such as the US Treasury's, {grid.advice(kind='par', frequency=2)}."
    )


def _look_like_factors(figures: list[float], first_term: float) -> bool:
    """They fall steadily from near 1; or, where interest is about 0, they stay near it."""
    is_falling = all(a >= b for a, b in pairwise(figures)) and len({*figures}) >= len(figures) / 2
    starts_near_1 = max(0.5, 0.75**first_term) < figures[0] <= 1.05
    return starts_near_1 and (is_falling or all(abs(figure - 1) < 0.05 for figure in figures))


def _around(table: KeyedTable) -> frozenset[str]:
    """The words of its titles. One that heads some column is not about the others."""
    headed = meanings_in(tuple(text for column in table.columns for text in column.headings))
    return meanings_in((*table.titles, *table.key.headings)) - headed


def _frequency(
    table: KeyedTable, column: Column, kind: Quote, given: float | None, is_told: bool
) -> float:
    grid = table.grid
    if kind is Quote.DISCOUNT_FACTOR:
        require(given is None, "Discount factors have no frequency. Leave it out.", Code.VALUE)
        return 1
    if given is not None:
        return given
    if kind is Quote.PAR:
        advice = grid.advice(kind="par", frequency=2)
        raise ActuarialError(f"Par yields need their coupons a year. For two, {advice}.")
    if "continuous" in column.words | _around(table):
        return CONTINUOUS
    each = {**PERIODS, "semiannual": 2}
    stated = each.keys() & (column.words | column.said.unit)
    stated -= {"yearly"} if "semiannual" in stated else set()
    if len(stated) == 1 and column.said.says("compounded|semiannual"):
        return each[min(stated)]
    # A title counts if it only names the rates, as "Monthly rates" does.
    titles = [t for t in table.titles if table_heading(re.sub(r"\d", "", t)).words <= _OF_RATES]
    texts = column.headings if "yearly" in column.words else (*column.headings, *titles)
    if text := next(filter(_names_part_of_a_year, texts), None):
        raise ActuarialError(
            f"{grid.name} is headed {quoted(text)}, but must hold effective annual rates. Head "
            'them "annual rate": a rate i for a month is (1 + i)^12 - 1 a year. If they are annual '
            f"rates that are compounded monthly, {grid.advice(frequency=12)}."
        )
    if column.dates and not (is_told or _is_plain(table)):
        raise ActuarialError(
            f"{grid.name} does not say how its rates are compounded. For annual rates, "
            f"{grid.advice(frequency=1)}. For continuous ones, such as the Bank of England's and "
            f"the ECB's, {grid.advice(frequency='continuous')}."
        )
    return 1


def _names_part_of_a_year(text: str) -> bool:
    """A "monthly curve" or a "monthly average" is only published every month."""
    said = table_heading(text)
    if re.search(r"(?i)\bper\b(?!.cent)", text) and not said.says("yearly"):
        return bool(period_in(said.unit - {"years"})) or said.says("halfyear")
    is_excused = said.says("yearly|curve|limit") and not said.says("compounded")
    return bool(said.unit & {"quarterly", "monthly", *SHORT_PERIODS}) and not is_excused


def _without_a_unit(grid: Grid, cells: list[Cell]) -> list[Cell]:
    """Publishers leave per cent unsaid. As a fraction, no rate is anywhere near 1.5."""
    bare = bare_figures(cells).values()
    high = max(map(abs, bare), default=0)
    if 1.5 < high <= 50 and len(bare) == len(figures_in(cells)):
        return scaled(cells, 2)
    if high > 0.2:
        raise ActuarialError(
            f"{grid.name} gives no unit, so {high:g} could be {high:g}% or {high:.0%}. For the "
            f"first, {grid.advice(unit='percent')}. The other units are fraction and bp.",
            Code.NUM,
        )
    return scaled(cells, 0)
