"""Arguments that are keyed tables, whether they come as a range, as text or from a file."""

import re
from abc import abstractmethod
from collections.abc import Sequence
from functools import lru_cache
from itertools import chain
from typing import Any

import numpy as np

from xl_actuarial.declaring.kinds.ranges import (
    Rows,
    TakenWhole,
    hashable_rows,
    plain_cells,
    read_cell,
)
from xl_actuarial.declaring.kinds.single_values import Number, Years
from xl_actuarial.declaring.raw_values import is_blank
from xl_actuarial.engine.employees.salaries import ByAge
from xl_actuarial.engine.errors import ActuarialError, Code
from xl_actuarial.engine.numbers import Floats
from xl_actuarial.reading.grids.cells import Row
from xl_actuarial.reading.headings.units import power_in
from xl_actuarial.reading.keyed_tables import AGE, Column, Grid, KeyedTable, read_keyed
from xl_actuarial.reading.keyed_tables.keys import Band, figure_of, read_band
from xl_actuarial.reading.keyed_tables.text import rows_in_text
from xl_actuarial.reading.text import quoted

MOST_AGES = 1500
_YOUNGEST = 15
AGES = Years(150)


class KeyedKind(TakenWhole):
    function = ""  # The worksheet function that can choose among a range's columns.

    @abstractmethod
    def read_grid(self, grid: Grid) -> Any:
        """The value in cells that are not all blank."""

    def read(self, raw: Any, name: str) -> Any:
        if isinstance(raw, str) and re.search("[;:]", raw):
            raw = rows_in_text(raw)
        rows = hashable_rows(raw, name)
        return _read_rows(self, rows, name, tuple(map(type, chain(*rows))))


@lru_cache(maxsize=64)  # A sheet's formulas mostly share their ranges.
def _read_rows(kind: KeyedKind, rows: Rows, name: str, _types: tuple[type, ...]) -> Any:
    """The cells' types are part of the key, since 1, TRUE and 100% are equal."""
    cells = plain_cells(rows, name)
    if all(is_blank(cell) for row in cells for cell in row):
        return None
    return kind.read_grid(Grid(cells, name, function=kind.function))


def numbers_in(column: Column, kind: Number, name: str, cells: Row | None = None) -> Floats:
    """`cells` stand for the column's own, once their unit is applied."""
    pairs = zip(cells or column.cells, column.places, strict=True)
    return np.array([read_cell(kind, cell, name, place) for cell, place in pairs], float)


def require_at_most(count: int, cells: Sequence[Any], name: str) -> None:
    if len(cells) > count:
        raise ActuarialError(f"{name} can have at most {count:,} rows.", Code.NUM)


def rising(keys: Floats, noun: str, name: str) -> Any:
    """The order of the keys, of which none may come twice."""
    order = keys.argsort()
    if len(twice := keys[order][1:][np.diff(keys[order]) == 0]):
        raise ActuarialError(f"{name} has {noun} {twice[0]:g} twice.", Code.NUM)
    return order


def read_by_age(grid: Grid) -> KeyedTable:
    table = read_keyed(grid, AGE)
    require_at_most(MOST_AGES, table.key.cells, grid.name)
    if len(table.columns) == 1 and _are_ages_second(table.key, table.columns[0]):
        table = table._replace(key=table.columns[0], columns=[table.key])
    said = table.key.said
    is_other = said.says("service") or (
        not said.says("age") and (said.says("term") or "months" in said.unit)
    )
    # Ages may well be headed "period". But months and years of service may start at 20 too.
    is_plain = "months" in said.unit or (said.says("service") and not said.says("age"))
    if is_other and (is_plain or not _are_working_ages(table.key)):
        heading = quoted(table.key.heading)
        raise ActuarialError(f"{grid.name} is headed {heading}, but must be by age.")
    return table


def _are_ages_second(first: Column, second: Column) -> bool:
    """Its heading is not enough, since values may be headed "annuity at age"."""
    if not second.said.says("age") or first.said.says("age") or AGE.is_heading(first.heading):
        return False
    if 0 < (figure_of(first.cells[0]) or 0) < 1 or power_in(first.heading):
        return True
    return bool(first.heading) and _are_working_ages(second) and not _are_working_ages(first)


def _are_working_ages(key: Column) -> bool:
    bands = (read_band(cell) or Band(figure_of(cell) or 0) for cell in key.cells)
    return min(filter(None, (band.start or band.end for band in bands)), default=0) >= _YOUNGEST


class ByAgeKind(KeyedKind):
    """Ages and a value at each, which are joined by straight lines."""

    def __init__(self, value: Number) -> None:
        self.value = value

    def read_grid(self, grid: Grid) -> Any:
        table = read_by_age(grid)
        values = numbers_in(table.choose(), self.value, grid.name)
        ages = numbers_in(table.key, AGES, grid.name)
        order = rising(ages, "age", grid.name)
        return ByAge(ages[order], values[order])
