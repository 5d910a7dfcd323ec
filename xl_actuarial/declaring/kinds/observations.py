"""Arguments that hold observations, to which something is fitted."""

import re
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from xl_actuarial.declaring.kinds.exposure_spills import ExposureSpill, read_spill, require_initial
from xl_actuarial.declaring.kinds.keyed import KeyedKind, numbers_in, rising
from xl_actuarial.declaring.kinds.ranges import (
    ListKind,
    Rows,
    TableKind,
    is_name,
    plain_cells,
    rows_of,
)
from xl_actuarial.declaring.kinds.single_values import Number, WholeYears
from xl_actuarial.declaring.raw_values import is_many
from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.engine.numbers import Floats
from xl_actuarial.engine.survival.laws import OLDEST_AGE
from xl_actuarial.engine.survival.table import MortalityTable
from xl_actuarial.library.age_groups import quantity_of
from xl_actuarial.library.importing.notation import Kind
from xl_actuarial.reading.grids.cells import Row
from xl_actuarial.reading.headings.heading import table_heading
from xl_actuarial.reading.headings.units import PERIODS, SHORT_PERIODS, power_in
from xl_actuarial.reading.keyed_tables import AGE, Grid, KeyedTable, read_keyed
from xl_actuarial.reading.keyed_tables.table import are_usual_fractions, bare_figures
from xl_actuarial.reading.text import quoted, words

_NO_UNITS = {"years", "quarters", "weeks", "m", *PERIODS, *SHORT_PERIODS}


class Observations(ListKind):
    """A row or a column, with NaN for a blank and for a heading, so that rows keep their places."""

    def read(self, raw: Any, name: str) -> Any:
        rows = rows_of(np.asarray(raw) if hasattr(raw, "to_numpy") else raw)
        if heading := _heading_of(rows):
            rows = ((None, *rows[0][1:]), *rows[1:])
            require_initial(heading, name)
            _require_no_unit(heading, [cell for row in rows for cell in row], name)
        numbers = super().read(rows, name)
        return np.empty(0) if numbers is None else numbers


def _heading_of(rows: Rows) -> str:
    first: Any = rows[0][0] if rows and rows[0] else None
    return first if is_name(first) and not re.match(r"\W*\d", first) else ""


def _require_no_unit(heading: str, cells: Row, name: str) -> None:
    """ "Monthly rates" are taken every month, but a "rate per month" is not a yearly one."""
    unit, power = table_heading(heading).unit, power_in(heading)
    if power == 2 and are_usual_fractions(bare_figures(cells).values()):
        unit, power = unit - {"percent"}, None
    is_per = "per" in words(heading) and unit - {"years", "yearly"}
    if unit - _NO_UNITS or is_per or power or "000" in heading:
        raise ActuarialError(
            f"{name} is headed {quoted(heading)}, but a heading's unit is not applied. "
            "Convert the numbers if they need it, and leave the heading out of the range."
        )


class Unbroken(Observations):
    """Observations with no gap, from the first to the last."""

    def read(self, raw: Any, name: str) -> Any:
        numbers = super().read(raw, name)
        begun = np.logical_or.accumulate(~np.isnan(numbers))
        if (gaps := begun & np.isnan(numbers)).any():
            raise ActuarialError(
                f"{name} has a blank in row {gaps.argmax() + 1}, and cannot have a gap. "
                "Write the figure there."
            )
        return numbers[begun]


AGES = Observations(WholeYears(OLDEST_AGE))


def side_by_side(columns: dict[str, Floats]) -> list[Floats]:
    """Columns whose first is of ages, by rising age. Only a row that is wholly blank is dropped."""
    length = max(map(len, columns.values()))
    grid = np.array([_padded(column, length) for column in columns.values()])
    blank, names = np.isnan(grid), list(columns)
    if (partly := blank.any(axis=0) & ~blank.all(axis=0)).any():
        row = int(partly.argmax())
        missing, present = names[blank[:, row].argmax()], names[blank[:, row].argmin()]
        raise ActuarialError(
            f"Row {row + 1} has a number for {present}, but none for {missing}. "
            "Give ranges that cover the same rows, and write 0 where there were none."
        )
    grid = grid[:, ~blank[0]]
    grid = grid[:, grid[0].argsort()]
    if len(twice := grid[0, 1:][np.diff(grid[0]) == 0]):
        raise ActuarialError(f"Age {twice[0]:g} comes twice. Add its rows up, into one.")
    return list(grid)


def _padded(numbers: Floats, length: int) -> Floats:
    return np.append(numbers, [np.nan] * (length - len(numbers)))


class Exposures(NamedTuple):
    ages: Floats | None  # None: the amounts follow another argument's ages, with NaN for a blank.
    amounts: Floats


class ExposuresKind(KeyedKind):
    """A row or a column of amounts, or a table of ages and amounts."""

    def __init__(self, amount: Number) -> None:
        self.amounts = Observations(amount)

    def read(self, raw: Any, name: str) -> Any:
        rows = rows_of(raw)
        if len(rows) > 1 and max(map(len, rows)) > 1:
            given = super().read(rows, name)
        else:
            amounts = _padded(self.amounts.read(rows, name), sum(map(len, rows)))
            given = Exposures(None, amounts[bool(_heading_of(rows)) :])
        if given is None or np.isnan(given.amounts).all():
            raise ActuarialError(f"{name} has no numbers. Fill it, or leave it out.")
        return given

    def read_grid(self, grid: Grid) -> Any:
        if spill := read_spill(grid):
            return Exposures(spill.years, spill.exposure)
        table, name = read_keyed(grid, AGE), grid.name
        column = table.choose()
        require_initial(column.heading, name)
        for text in (*column.headings, *filter(power_in, table.titles)):
            _require_no_unit(text, column.cells, name)
        ages = numbers_in(table.key, AGES.number, f"The age of {name}")
        order = rising(ages, "age", name)
        return Exposures(ages[order], numbers_in(column, self.amounts.number, name)[order])


class TableAsGiven(NamedTuple):
    table: MortalityTable
    is_in_order: bool  # Whether a column beside its range would run from the youngest age.
    spill: ExposureSpill | None = None  # If it came from EXPOSURE.
    listed: Floats | None = None  # If its ages have gaps: those that were given.


class TableAsGivenKind(TableKind):
    def shortcut(self, raw: object) -> Any:
        return None

    def read(self, raw: Any, name: str) -> Any:
        rows = rows_of(raw) if is_many(raw) or isinstance(raw, dict) else ()
        if spill := read_spill(Grid(rows, name)):
            return TableAsGiven(spill.table(), True, spill)
        try:
            table = super().read(raw, name)
        except ActuarialError:
            if not (with_gaps := _ages_with_gaps(Grid(plain_cells(rows, name), name))):
                raise
            try:
                return self._with_gaps(*with_gaps, name)
            except ActuarialError as error:
                advice = (
                    f"{name} has gaps between its ages. For groups of ages, use ABRIDGED_TABLE."
                )
                raise ActuarialError(f"{advice} {error}", error.code) from None
        wanted = set(range(table.first_age, table.last_age + 1 - table.closed_here))
        for line in (*zip(*rows, strict=False), *rows):
            ages = [age for age in map(_age_in, line) if age in wanted]
            if sorted(ages) == sorted(wanted):
                return TableAsGiven(table, ages == sorted(ages))
        return TableAsGiven(table, True)

    def _with_gaps(self, keyed: KeyedTable, ages: Floats, name: str) -> TableAsGiven:
        """Each gap is filled with the rate before it, so that the usual reader finds the unit."""
        column, order = keyed.choose(), rising(ages, "age", name)
        numbers_in(column, Number(0, 1e15), name)  # Names a bad cell by its own row.
        listed = ages[order]
        filled = [
            (age, column.cells[order[listed.searchsorted(age, "right") - 1]])
            for age in np.arange(listed[0], listed[-1] + 1)
        ]
        heads = [*((text, "") for text in keyed.titles), ("age", " ".join(column.headings))]
        table = super().read([*heads, *filled], name)
        kind = quantity_of((*reversed(column.headings), *keyed.titles))
        if table.survivors is not None or kind in (Kind.GROUP, Kind.CENTRAL):
            raise ActuarialError("Its figures are not the qx of single years.")
        return TableAsGiven(table, bool((ages == listed).all()), listed=listed)


def _ages_with_gaps(grid: Grid) -> tuple[KeyedTable, Floats] | None:
    with suppress(ActuarialError):
        keyed = read_keyed(grid, AGE)
        ages = numbers_in(keyed.key, AGES.number, grid.name)
        if (np.diff(np.sort(ages)) > 1).any():
            return keyed, ages
    return None


def _age_in(cell: Any) -> Any:
    digits = re.search(r"\d{1,9}", cell) if isinstance(cell, str) else None
    return int(digits[0]) if digits else cell
