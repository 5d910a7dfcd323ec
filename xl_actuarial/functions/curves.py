"""Yield curves as they are published."""

from typing import Annotated, Any

from xl_actuarial.arguments import words
from xl_actuarial.declaring.declaration import declare
from xl_actuarial.declaring.kinds.curves import GridKind, Quotes, read_quotes
from xl_actuarial.declaring.kinds.single_values import Kind, Word
from xl_actuarial.engine.interest.quotes import Quote
from xl_actuarial.engine.valuation.results import Explained
from xl_actuarial.engine.valuation.working import Row
from xl_actuarial.functions.interest import FAMILY
from xl_actuarial.reading.keyed_tables.table import label

_HEADER = ("term", "spot rate")
_QUOTES = Word(
    {
        Quote.SPOT: "spot, zero, spot rate, tingkat spot",
        Quote.PAR: "par, par yield, imbal hasil par",
        Quote.FORWARD: "forward, forward rate, tingkat forward",
        Quote.DISCOUNT_FACTOR: "discount_factor, discount factors, faktor diskonto",
    }
)
_UNITS = Word(
    {0: "fraction, pecahan", 2: "percent, %, persen", 4: "bp, bps, basis points, basis poin"}
)


class _Label(Kind):
    """A heading, which may be a date or a number."""

    def read(self, raw: Any, name: str) -> Any:
        return label(raw)


class SpotRates(Explained):
    def __init__(self, quotes: Quotes, name: str) -> None:
        self.quotes, self.curve = quotes, quotes.curve(name)

    def value(self) -> list[Row]:
        return [[*_HEADER], *(row[:2] for row in self.worksheet()[1:])]

    def worksheet(self) -> list[Row]:
        terms, spots = (column[1:].tolist() for column in self.curve)
        given = dict(zip(self.quotes.terms.tolist(), self.quotes.figures.tolist(), strict=True))
        rows: list[Row] = [
            [t, i + 0.0, (1 + i) ** -t, given.get(t, "")] for t, i in zip(terms, spots, strict=True)
        ]
        return [[*_HEADER, "discount factor", "given"], *rows]

    def notes(self) -> list[str]:
        return [str(self.quotes)]


@declare(FAMILY, spills=True)
def spot_curve(
    rates: Annotated[Any, GridKind(), "A curve as it is published, with its terms and headings."],
    *,
    column: Annotated[str, _Label(), "The heading of the figures to take, such as a country."] = "",
    kind: Annotated[
        Quote | None,
        _QUOTES,
        '"spot", "par", "forward" or "discount_factor". Left out: what the heading says.',
    ] = None,
    frequency: Annotated[
        float | None,
        words.FREQUENCIES,
        "For par yields, the number of coupons in a year. For other rates, how often they are "
        'compounded, such as 1, 2 or "continuous".',
    ] = None,
    date: Annotated[str, _Label(), "The date to take, where rates has several."] = "",
    unit: Annotated[
        int | None, _UNITS, '"percent", "bp" or "fraction". Left out: what the heading says.'
    ] = None,
) -> Explained:
    """Spills the annual spot rates of a published curve, which any function accepts as its curve.

    Give the result as curve, with a rate of 0. A par yield y is the coupon rate of a bond that is
    worth 1. With m coupons a year, 1 = y/m × (v(1/m) + ... + v(t)) + v(t), which gives the discount
    factor v(t). A forward rate holds from the term before it until its own.

    =DISCOUNT_FACTOR(0, 2, "curve", SPOT_CURVE({1,0.05;2,0.06}, "kind", "par", "frequency", 1))
    gives 0.889488 ((1 - 0.06/1.05)/1.06)
    """
    grid = rates._replace(column=column, date=date)
    return SpotRates(read_quotes(grid, kind, frequency, unit), grid.name)
