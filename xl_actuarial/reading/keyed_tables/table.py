"""A keyed table once it is found: choosing among its columns, and applying their units."""

import datetime as dt
from collections.abc import Callable, Collection, Sequence
from functools import lru_cache
from typing import NamedTuple

from xl_actuarial.engine.errors import ActuarialError, Code
from xl_actuarial.reading.dates import date_readings, proven_orders
from xl_actuarial.reading.grids.cells import Cell, Row, cell_text, has_sign, read_numbers
from xl_actuarial.reading.headings.heading import Heading, table_heading
from xl_actuarial.reading.headings.units import power_in, scale_down
from xl_actuarial.reading.keyed_tables.keys import AGE, TERM, figure_of, is_number
from xl_actuarial.reading.text import fold, listing, quoted, words

_SERIALS = (20_000, 80_000)  # In a range, a date is its number of days from 1900.


def label(cell: Cell) -> str:
    """A heading's text. A date is written year first."""
    if isinstance(cell, int | float) and _SERIALS[0] < cell < _SERIALS[1]:
        cell = dt.date(1899, 12, 30) + dt.timedelta(cell)
    return cell_text(cell).removesuffix(" 00:00:00")


class Grid(NamedTuple):
    """Cells as the user gave them, and which of their columns the user chose."""

    rows: Sequence[Row]
    name: str  # The argument's, for messages.
    column: str = ""
    date: str = ""
    title: str = ""  # A sheet's name.
    is_file: bool = False
    function: str = ""  # The worksheet function that takes the choices for a range, if one does.

    def advice(self, **options: object) -> str:
        """How to give these options, to follow "To choose one, "."""
        if self.is_file:
            ending = "".join(f":{name}={value}" for name, value in options.items())
            return f'add "{ending}" to the file\'s name'
        if not self.function:
            return "leave the other columns out"
        shown = (f'"{v}"' if isinstance(v, str) else v for pair in options.items() for v in pair)
        return f"give the range to {self.function} with {', '.join(map(str, shown))}"


class Column(NamedTuple):
    headings: tuple[str, ...]  # From the top down.
    cells: Sequence[Cell]  # One for each key. A blank is "".
    places: Sequence[str]  # Where each is: "row 3".
    number: int  # Its place in the grid, from 1.

    @property
    def heading(self) -> str:
        return self.headings[-1] if self.headings else ""

    @property
    def said(self) -> Heading:
        """The words and the unit of all its headings."""
        units = frozenset[str]().union(*(table_heading(text).unit for text in self.headings))
        return Heading(self.words, units, "")

    @property
    def words(self) -> frozenset[str]:
        return meanings_in(self.headings)

    @property
    def dates(self) -> list[str]:
        return [text for text in self.headings if date_readings(text)]

    @property
    def has_figures(self) -> bool:
        return any(map(is_number, self.cells))


@lru_cache(maxsize=1024)
def meanings_in(texts: tuple[str, ...]) -> frozenset[str]:
    return frozenset().union(*(table_heading(text).words for text in texts))


class KeyedTable(NamedTuple):
    grid: Grid
    titles: tuple[str, ...]  # With footnotes.
    key: Column
    columns: list[Column]  # All but the key and remarks.
    is_across: bool

    @property
    def choices(self) -> list[Column]:
        """The columns of figures, without dates and other keys."""
        found = [column for column in self.columns if column.has_figures]
        return [column for column in found if not _is_another_key(column)] or found

    def choose(self, prefer: Callable[[list[Column]], list[Column]] = list) -> Column:
        """The only column of figures, or the one that the user chose; else the choices."""
        grid, found = self.grid, self.choices or self.columns[:1]
        if not found:
            raise ActuarialError(f"{grid.name} needs two columns or more, and has one.")
        for option, wanted, match in (("column", grid.column, _named), ("date", grid.date, _dated)):
            if wanted and not (chosen := match(found, wanted)):
                has = f" It has {listing(labels)}." if (labels := _labels(found, option)) else ""
                raise ActuarialError(f"{grid.name} has no {option} {quoted(wanted)}.{has}")
            found = chosen if wanted else found
        found = prefer(found) or found
        if len(found) == 1:
            return found[0]
        dates, names = _labels(found, "date"), _labels(found, "column")
        if len(dates) < 2 and len(names) < 2:
            names = [str(column.number) for column in found]
        doubts = {o: labels for o, labels in (("column", names), ("date", dates)) if labels[1:]}
        has = ", and ".join(
            f"the {o}s {listing(labels, 60 if o == 'column' else 12)}"
            for o, labels in doubts.items()
        )
        advice = grid.advice(**{option: labels[0] for option, labels in doubts.items()})
        raise ActuarialError(f"{grid.name} has {has}. To choose one, {advice}, for example.")

    def power(self, column: Column) -> int | None:
        """Of the unit that the column's headings give it, or else the titles."""
        texts = (*reversed(column.headings), *self.key.headings, *self.titles)
        # "Source: BPS" gives no unit.
        powers = (power_in(text, not table_heading(text).says("source")) for text in texts)
        return next(filter(None, powers), None)

    def fractions(
        self, column: Column, doubt: float = 0.5, may_be_shown: bool = True
    ) -> list[Cell]:
        """Its cells, without that unit.

        A cell shown as 4.5% reaches a function as 0.045, and may well be headed "%". So under
        that heading, usual rates stay as they are. For others up to `doubt`, we ask.
        """
        if not (power := self.power(column)):
            return list(column.cells)
        bare = bare_figures(column.cells).values()
        low, high = min(bare, default=0), max(bare, default=0)
        is_own = any(power_in(text, with_bps=True) for text in column.headings)
        if power > 2 and not is_own and are_usual_fractions(bare):
            return list(column.cells)  # The title's unit is that of something else.
        if power == 2 and low >= -0.03 and abs(high) + abs(low) > 0 and high <= doubt:
            if may_be_shown and are_usual_fractions(bare):
                return list(column.cells)
            raise ActuarialError(
                f"{self.grid.name} is headed with per cent, so {high:g} could be {high:g}% or "
                f"{high:.0%}. Take the unit out of the heading, and enter each rate "
                "with its % sign.",
                Code.NUM,
            )
        return scaled(column.cells, power)


def _is_another_key(column: Column) -> bool:
    """Such as ages beside policy years. But "term" may also head the rates of term insurance."""
    if table_heading(column.heading).says("date") and not column.said.says("rate|spot|yield"):
        return True
    if not (AGE.is_heading(column.heading) or TERM.is_heading(column.heading)):
        return False
    figures = [figure_of(cell) or 0 for cell in column.cells]
    return figures == sorted({*figures}) and figures[-1] > 1


def are_usual_fractions(figures: Collection[float]) -> bool:
    """Whether they are rates as they stand, and far too small to be in per cent."""
    low, high = min(figures, default=0), max(figures, default=0)
    return low >= -0.03 and high <= 0.15 and (high < 0.08 or low > high / 4)


def bare_figures(cells: Sequence[Cell]) -> dict[int, float]:
    """Those with no sign of their own, by their places. No rate is in thousands: 4.125 is not."""
    bare = {index: cell for index, cell in enumerate(cells) if not has_sign(cell)}
    has_comma = any(isinstance(cell, str) and "," in cell for cell in bare.values())
    numbers = read_numbers(list(bare.values()), "," if has_comma else ".").tolist()
    return {index: number for index, number in zip(bare, numbers, strict=True) if number == number}


def scaled(cells: Sequence[Cell], power: int) -> list[Cell]:
    bare = bare_figures(cells)
    return [scale_down(bare[i], power) if i in bare else cell for i, cell in enumerate(cells)]


def _labels(columns: list[Column], option: str) -> list[str]:
    """Each column by its date, or by the fewest headings that tell it from the others."""
    if option == "date":
        return list(dict.fromkeys(date for column in columns for date in column.dates))
    names = (
        tuple(text for text in c.headings if text not in c.dates)
        or (str(c.number),) * (not c.dates)
        for c in columns
    )
    different = list(dict.fromkeys(filter(None, names)))
    for labels in zip(*different, strict=False):
        if len(set(labels)) == len(labels):
            return list(labels)
    return list(map(" ".join, different))


def _named(columns: list[Column], wanted: str) -> list[Column]:
    tests: tuple[Callable[[Column], bool], ...] = (
        lambda column: fold(wanted) in map(fold, column.headings),
        lambda column: wanted == str(column.number),
        lambda column: {*words(wanted)} <= {*words(" ".join(column.headings))},
    )
    return next(filter(None, (list(filter(test, columns)) for test in tests)), [])


def _dated(columns: list[Column], wanted: str) -> list[Column]:
    """By the date as the table writes it; or in any form, where the table's order is plain."""
    readings = {text: date_readings(text) or {} for column in columns for text in column.dates}
    proven = proven_orders(readings.values())

    def days(text: str) -> set[object]:
        return {
            day for order, day in (date_readings(text) or {}).items() if order in (proven or order)
        }

    same = [text for text in readings if words(text) == words(wanted)]
    same = same or [
        text for text in readings if len(days(text)) == 1 and days(text) == days(wanted)
    ]
    return [column for column in columns if {*column.dates} & {*same}]
