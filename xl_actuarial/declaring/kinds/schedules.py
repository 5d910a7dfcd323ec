"""Arguments that say what happens in each policy year, or on given dates."""

import re
from typing import Any

import numpy as np

from xl_actuarial.declaring.kinds.exposure_spills import read_spill
from xl_actuarial.declaring.kinds.keyed import KeyedKind, numbers_in, require_at_most
from xl_actuarial.declaring.kinds.ranges import LONGEST_TERM, ListKind, is_name, read_cell
from xl_actuarial.declaring.kinds.single_values import Number, Years
from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.engine.valuation.streams import Schedule
from xl_actuarial.reading.grids.cells import Cell, cell_text
from xl_actuarial.reading.headings.heading import read_heading, table_heading
from xl_actuarial.reading.headings.units import power_in
from xl_actuarial.reading.keyed_tables import YEAR, Column, Grid, KeyedTable, read_keyed
from xl_actuarial.reading.keyed_tables.keys import (
    Band,
    figure_of,
    figures_in,
    is_onward,
    read_band,
    read_tenor,
)
from xl_actuarial.reading.keyed_tables.table import bare_figures, scaled
from xl_actuarial.reading.text import fold, quoted

MOST_DATED_AMOUNTS = 1200
_TIMES = Years(150)  # A calendar year must not pass for a time that no one lives to.
_HIGHEST_MULTIPLE = 5
_SHARES = "shares or multiples"
_PLAIN_UNITS = {"years", "yearly", "percent", "permille", "bps"}


def _figures(table: KeyedTable, usual: float, unit: str = _SHARES) -> tuple[Column, list[Cell]]:
    """The chosen column, and its cells. Under "%", a figure above `usual` is no fraction."""
    column, name = table.choose(), table.grid.name
    for part in (table.key, column):
        if part.said.unit - _PLAIN_UNITS or (part is table.key and part.said.says("age|date")):
            raise ActuarialError(
                f"{name} is headed {quoted(part.heading)}, but is by years since issue, in {unit}. "
                "Convert its figures, and change the heading."
            )
    if not table.grid.is_file:
        return column, table.fractions(
            column, doubt=min(usual, _HIGHEST_MULTIPLE), may_be_shown=False
        )
    # A file tells which cells are shown with a % sign. But its title may be about something else.
    is_own = any(power_in(text, with_bps=True) for text in column.headings)
    is_needed = max(bare_figures(column.cells).values(), default=0) > _HIGHEST_MULTIPLE
    power = table.power(column) if is_own or is_needed else None
    return column, scaled(column.cells, power) if power else list(column.cells)


class ScheduleKind(KeyedKind):
    """An entry for each policy year, with the years' numbers or not. The last goes on."""

    def __init__(
        self, number: Number, first: int = 1, unit: str = _SHARES, usual: float | None = None
    ) -> None:
        self.entries, self.first, self.unit = ListKind(number), first, unit
        self.usual = usual or number.high  # The highest entry that is likely.

    def require_meant(self, column: Column, name: str) -> None:
        """Refuses a column whose heading says that it holds something else."""

    def shortcut(self, raw: object) -> Any:
        amount = self.entries.number.shortcut(raw)
        return None if amount is None else Schedule(np.array([amount]))

    def read(self, raw: Any, name: str) -> Any:
        if hasattr(raw, "to_numpy") and (raw.ndim == 1 or 1 in raw.shape):
            raw = np.asarray(raw)  # The labels of one row or column in pandas are no part of it.
        return super().read(raw, name)

    def read_grid(self, grid: Grid) -> Any:
        rows, name = grid.rows, grid.name
        if grid.is_file or (len(rows) > 1 and (len(rows[0]) > 1 or is_name(rows[0][0]))):
            table = read_keyed(_numbered(grid, self.first), YEAR)
            column, cells = _figures(table, self.usual, self.unit)
            self.require_meant(column, name)
            pairs, kind = zip(cells, column.places, strict=True), self.entries.number
            cells = [cell if cell == "" else read_cell(kind, cell, name, at) for cell, at in pairs]
            rows = [[cell] for cell in _by_year(table.key, cells, self.first, name)]
        amounts = self.entries.read(rows, name)
        if amounts is None or np.isnan(amounts).any():
            place = 1 if amounts is None else int(np.isnan(amounts).argmax()) + 1
            raise ActuarialError(
                f"{name} has a blank as its entry {place}. Write 0, or the figure."
            )
        return Schedule(amounts)

    def describe(self, value: Schedule) -> object:
        return value.amounts.tolist()


class LapsesKind(ScheduleKind):
    def read_grid(self, grid: Grid) -> Any:
        spill = read_spill(grid)
        return Schedule(spill.rates_from_issue()) if spill else super().read_grid(grid)

    def require_meant(self, column: Column, name: str) -> None:
        said, is_high = column.said, (figure_of(column.cells[-1]) or 0) > 0.5
        if said.says("cumulative") or (
            said.says("survival") and (is_high or not said.says("lapse"))
        ):
            raise ActuarialError(
                f"{name} is headed {quoted(column.heading)}, but must hold the share that lapses "
                'in each year, of those still in force. Convert its figures, and head them "lapse".'
            )


class SurrenderKind(ScheduleKind):
    def require_meant(self, column: Column, name: str) -> None:
        said = table_heading(column.heading)
        base = column.heading.partition("%")[2].partition(")")[0]  # As in "(% of premiums)".
        if said.is_just("lapse expense") or table_heading(base).says("premium|reserve"):
            raise ActuarialError(
                f"{name} is headed {quoted(column.heading)}, but must hold what a lapse is paid, "
                'as a share of sum_insured. Convert its figures, and head them "surrender value".'
            )


class AllocationKind(ScheduleKind):
    """A policy's own table often lists the rest of the premium, as its acquisition charge."""

    def require_meant(self, column: Column, name: str) -> None:
        if column.said.says("expense|overhead") or "unalloc" in fold(column.heading):
            raise ActuarialError(
                f"{name} is headed {quoted(column.heading)}, but must hold the share that goes "
                'into the fund. Give 100% less each charge, and head the figures "allocation".'
            )


class SurrenderChargeKind(ScheduleKind):
    def require_meant(self, column: Column, name: str) -> None:
        if read_heading(column.heading).is_just("surrender value"):
            raise ActuarialError(
                f"{name} is headed {quoted(column.heading)}, but must hold the share that the "
                'insurer keeps. Give 100% less each value, and head the figures "surrender charge".'
            )


def _numbered(grid: Grid, start: int) -> Grid:
    """A lone row or column of figures, with the numbers of its years put beside it."""
    rows = [{k: cell for k, cell in enumerate(row) if cell_text(cell)} for row in grid.rows]
    filled = [n for n, row in enumerate(rows) if row]
    first = next((n for n in filled if figures_in(rows[n].values())), filled[-1])
    *titles, header = [[*map(cell_text, rows[n].values())] for n in filled if n < first] or [[""]]
    left, right = min(rows[first]), max(rows[first])
    if all(rows[n].keys() == {left} for n in filled if n >= first):
        entries = [row.get(left, "") for row in rows[first : filled[-1] + 1]]
    elif (
        first == filled[-1]
        and not (len(header) > 1 and YEAR.is_heading(header[0]))
        and not YEAR.holds(header[-1])
        and (len(header) != 2 or power_in(header[0]) == power_in(header[1]))
    ):
        entries = [rows[first].get(k, "") for k in range(left, right + 1)]
        header = [entries.pop(0)] if is_name(entries[0]) else header
    else:
        return grid
    above = [*([" ".join(title)] for title in titles), ["year", header[-1]]]
    return grid._replace(rows=[*above, *enumerate(entries, start)])


def _by_year(years: Column, cells: list[Cell], first: int, name: str) -> list[Cell]:
    """The labels may be bands, such as "3-5". The last may say that it goes on: "6+", or "dst"."""
    require_at_most(LONGEST_TERM, cells, name)
    entries: list[Cell] = []
    for row, (label, cell) in enumerate(zip(years.cells, cells, strict=True), 1):
        year, tenor = len(entries) + first, read_tenor(label)
        number = year if is_onward(label) else tenor.years if tenor else figure_of(label)
        band = read_band(label) or Band(number or 0)
        start = band.start + band.is_after
        end = start if band.end is None else band.end - band.is_before
        if (
            start != year
            or end % 1
            or not year <= end <= LONGEST_TERM
            or (is_onward(label) and row < len(cells))
        ):
            numbers = "policy years 1, 2, 3" if first else "times since issue 0, 1, 2"
            raise ActuarialError(
                f"{name} has {quoted(cell_text(label))} where year {year} should be. Give one row "
                f"or one column; or number the {numbers} and so on, with a row for each."
            )
        entries += [cell] * int(end - start + 1)
    return entries


class DatedAmountsKind(KeyedKind):
    """Times since issue, and amounts."""

    def __init__(self, amount: Number) -> None:
        self.amount = amount

    def read_grid(self, grid: Grid) -> Any:
        table, name = read_keyed(grid, YEAR), grid.name
        require_at_most(MOST_DATED_AMOUNTS, table.key.cells, name)
        column = table.choose()
        # In a range, a column that is only called a percentage holds cells such as 10%.
        is_shown = not grid.is_file and re.search("percentage|persentase", fold(column.heading))
        is_small = max(bare_figures(column.cells).values(), default=0) < 2
        # Each amount has its own time, so it does not matter that they are called monthly.
        if (is_shown and is_small) or column.said.unit in ({"monthly"}, {"quarterly"}):
            table = table._replace(columns=[column._replace(headings=())], titles=())
        column, cells = _figures(table, self.amount.high)
        years = [tenor.years if (tenor := read_tenor(cell)) else cell for cell in table.key.cells]
        times = [_TIMES.read(time, name) for time in numbers_in(table.key, _TIMES, name, years)]
        return list(zip(times, numbers_in(column, self.amount, name, cells).tolist(), strict=True))
