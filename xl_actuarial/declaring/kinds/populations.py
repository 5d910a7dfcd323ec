"""Arguments that hold a population's death rates: by groups of ages, or by age and year."""

import re
from typing import Any, NamedTuple

import numpy as np

from xl_actuarial.declaring.kinds.keyed import KeyedKind, numbers_in, rising
from xl_actuarial.declaring.kinds.single_values import Number
from xl_actuarial.declaring.raw_values import is_blank
from xl_actuarial.engine.errors import ActuarialError, Code, errors_begin, require
from xl_actuarial.engine.numbers import Floats
from xl_actuarial.engine.survival.experience.abridged import Group
from xl_actuarial.library.age_groups import (
    dated_group,
    groups_in,
    has_groups,
    quantity_of,
    read_group,
    unit_doubt,
)
from xl_actuarial.library.importing.notation import Kind, is_age_heading
from xl_actuarial.reading.keyed_tables import AGE, Column, Grid, Key, KeyedTable, read_keyed
from xl_actuarial.reading.text import quoted

MOST_CELLS = 50_000
_GROUP = Key(
    "an age or a group of ages",
    lambda text: AGE.is_heading(text) or is_age_heading(text),
    read_group,
)
_FIGURE = Number(-1e12, 1e12)
_YEARS = re.compile(r"(?<!\d)((?:1[6-9]|2[0-2])\d\d)(?: ?[-–—/] ?(\d\d|\d{4}))?(?!\d)")
_IN_A_HEADING = 'Correct it, or give the unit in a heading: "per 1000", "%" or "per 1".'


class GroupedRates(NamedTuple):
    table: KeyedTable
    groups: list[Group]
    order: list[int]  # The row of each group.

    def figures(self, column: Column, when: str = "") -> Floats:
        """As fractions. A message names the age, and not the row."""
        cells = self.table.fractions(column)
        places = [f"the cell for age {group}{when}" for group in self.groups]
        by_age = Column((), [cells[row] for row in self.order], places, 0)
        return numbers_in(by_age, _FIGURE, self.table.grid.name)

    def require_unit(self, forces: Floats, column: Column, when: str = "") -> None:
        if doubt := unit_doubt(self.groups, forces, self.table.power(column)):
            raise ActuarialError(f"{self.table.grid.name}{when}: {doubt} {_IN_A_HEADING}", Code.NUM)

    def rates(self, kind: Kind) -> Floats:
        """Those of the only column, or of the one whose heading names that kind."""
        fitting = (Kind.CENTRAL,) if kind is Kind.CENTRAL else (Kind.GROUP, Kind.DEATH)
        column = self.table.choose(lambda found: [c for c in found if _quantity(c) in fitting])
        require(
            _quantity(column) in (*fitting, None),
            "rates is headed {heading}, which does not fit kind. Give nqx with "
            '"probability", or mx with "central".',
            Code.VALUE,
            heading=quoted(" ".join(column.headings)),
        )
        rates = self.figures(column)
        widths = [1 if kind is Kind.CENTRAL else group.width or 1 for group in self.groups]
        message = "rates: The probability at age {group} is above 1. {cure}"
        is_valid = kind is Kind.CENTRAL or bool(rates.max() <= 1)
        require(is_valid, message, group=self.groups[rates.argmax()], cure=_IN_A_HEADING)
        self.require_unit(rates / np.array(widths), column)
        return rates


def _quantity(column: Column) -> Kind | None:
    return quantity_of(reversed(column.headings))


def _by_age(grid: Grid) -> KeyedTable:
    filled = sum(cell not in (None, "") for row in grid.rows for cell in row)
    message = f"{{name}} can have at most {MOST_CELLS:,} filled cells."
    require(filled <= MOST_CELLS, message, name=grid.name)
    top, *rest = grid.rows
    # A corner that says "age" lets the ages run either way.
    if has_groups(top) and read_group(top[0]):
        grid = grid._replace(rows=[["age", *top], *(["", *row] for row in rest)])
    elif rest and top[:1] in [(None,), ("",)] and not any(map(is_blank, (*top[1:3], *rest[0][:1]))):
        grid = grid._replace(rows=[["age", *top[1:]], *rest])
    try:
        return read_keyed(grid, _GROUP)
    except ActuarialError:
        for line in (*zip(*grid.rows, strict=False), *grid.rows):
            if complaint := dated_group(line):
                raise ActuarialError(f"{grid.name}: {complaint}") from None
        raise


def _grouped(table: KeyedTable) -> GroupedRates:
    with errors_begin(f"{table.grid.name}:"):
        return GroupedRates(table, *groups_in(table.key.cells, table.key.places))


class GroupedRatesKind(KeyedKind):
    def read_grid(self, grid: Grid) -> Any:
        return _grouped(_by_age(grid))


class RatesByYear(NamedTuple):
    groups: list[Group]
    years: Floats  # Rising. A period stands at its middle.
    rates: Floats  # A row for each group.


class RatesByYearKind(KeyedKind):
    def read_grid(self, grid: Grid) -> Any:
        table, name = _by_age(grid), grid.name
        years = np.array([_year_of(column, name) for column in table.columns])
        require(len(years) > 1, "{name} needs two calendar years or more.", name=name)
        order, grouped, columns = rising(years, "the year", name), _grouped(table), []
        for column in table.columns:
            labels = (*column.headings, *table.key.headings, *table.titles)
            require(
                quantity_of(labels) not in (Kind.DEATH, Kind.GROUP),
                "{name} is headed as probabilities, but must hold central rates. Convert each "
                "with -LN(1 - q)/n, where n is the years in its group, and head them mx.",
                Code.VALUE,
                name=name,
            )
            when = f" in {column.heading}"
            rates = grouped.figures(column, when)
            worst = f"{rates.min():g} at age {grouped.groups[rates.argmin()]}{when}"
            if rates.min() <= 0:
                cure = (
                    "If these are logarithms, give EXP of them."
                    if rates.min()
                    else "It has no logarithm. Put an estimate there, join ages into groups, "
                    "or leave out the ages from there on."
                )
                raise ActuarialError(f"{name} has {worst}. {cure}", Code.NUM)
            grouped.require_unit(rates, column, when)
            columns.append(rates)
        return RatesByYear(grouped.groups, years[order], np.array(columns)[order].T)


def _year_of(column: Column, name: str) -> float:
    found = next(filter(None, map(_YEARS.search, reversed(column.headings))), None)
    if found is None:
        heading = quoted(column.heading) if column.heading else "a blank"
        raise ActuarialError(
            f"{name} has {heading} where a calendar year should be. It needs years across its "
            "first row, ages down its first column, and no other columns."
        )
    first = int(found[1])
    return first + (int(found[2] or first) - first) % 100 / 2
