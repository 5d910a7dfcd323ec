"""Arguments that are taken whole: a table, a list of numbers, an improvement scale."""

from functools import lru_cache
from typing import Any, TypeAlias

import numpy as np

from xl_actuarial.declaring.kinds.single_values import Kind, Number, Share
from xl_actuarial.declaring.raw_values import CellError, Coded, is_blank, is_many, shown
from xl_actuarial.engine.errors import ActuarialError, Code, errors_begin
from xl_actuarial.engine.survival.table import ImprovementScale, MortalityTable
from xl_actuarial.library import find_scale, find_table, scale_from_rows, table_from_rows
from xl_actuarial.reading.grids.cells import Percentage

Rows: TypeAlias = tuple[tuple[Any, ...], ...]

LONGEST_TERM = 10_000
RATE = Share(-1, 1, above=True)


def rows_of(raw: Any) -> Rows:
    """Any range, array or frame as rows. A flat list is a column."""
    if hasattr(raw, "to_frame") and not _has_plain_index(raw):
        raw = raw.to_frame()
    if hasattr(raw, "columns"):
        frame = raw if _has_plain_index(raw) else raw.reset_index()
        cells = frame.astype(object).where(frame.notna(), None).to_numpy().tolist()
        numbered = list(frame.columns) == list(range(len(frame.columns)))
        raw = cells if numbered else [list(frame.columns), *cells]
    elif isinstance(raw, dict):
        raw = list(raw.items())
    elif hasattr(raw, "tolist"):
        raw = raw.tolist()
    if not is_many(raw):
        return ((raw,),)
    if all(type(row) is list or type(row) is tuple for row in raw):
        return tuple(map(tuple, raw))
    return tuple(tuple(row) if is_many(row) else (row,) for row in raw)


def hashable_rows(raw: Any, name: str) -> Rows:
    try:
        hash(rows := rows_of(raw))
    except TypeError:
        raise ActuarialError(f"{name} must have rows and columns only.") from None
    return rows


def _has_plain_index(frame: Any) -> bool:
    """Whether a frame's index only numbers its rows. A named one may hold the ages."""
    return frame.index.name is None


def plain_cells(rows: Rows, name: str) -> Rows:
    """Cells as the library takes them: blank, boolean, float or text."""

    def plain(cell: Any) -> Any:
        if type(cell) is int or (type(cell) is float and cell == cell):
            return float(cell)
        if isinstance(cell, CellError):
            raise cell.passed_on(name)
        if cell is None or isinstance(cell, bool | str | Percentage):
            return cell
        if not hasattr(cell, "__float__"):
            return str(cell)
        return None if cell != cell else float(cell)  # NaN is how arrays hold a blank.

    return tuple(tuple(map(plain, row)) for row in rows)


@lru_cache(maxsize=64)
def _table_in(rows: Rows, name: str) -> MortalityTable:
    cells = plain_cells(rows, name)
    if all(is_blank(cell) for row in cells for cell in row):
        raise ActuarialError(f"{name} is an empty range.")
    with errors_begin(f"{name}:"):
        return table_from_rows(cells)


class TableKind(Kind):
    def broadcasts(self, raw: Any) -> bool:
        """Names broadcast; a range with a number in it is one table."""
        if isinstance(raw, Coded):
            return True
        if not is_many(raw) or hasattr(raw, "columns"):
            return False
        named = False
        for row in raw:
            for cell in row if is_many(row) else (row,):
                if isinstance(cell, MortalityTable) or is_name(cell):
                    named = True
                elif not (is_blank(cell) or isinstance(cell, CellError)):
                    return named and not is_many(row)
            if named and not is_many(row):
                return True
        return named

    def shortcut(self, raw: object) -> Any:
        if type(raw) is str and raw.strip():
            try:
                return find_table(raw)
            except ActuarialError:
                return None  # Reading it the long way puts the argument's name in the message.
        return raw if type(raw) is MortalityTable else None

    def read(self, raw: Any, name: str) -> Any:
        if isinstance(raw, str):
            with errors_begin(f"{name}:"):
                return find_table(raw)
        if isinstance(raw, MortalityTable):
            return raw
        if not is_many(raw) and not isinstance(raw, dict):
            message = f'{name} must be a name such as "TMI4-M" or a range, not {shown(raw)}.'
            raise ActuarialError(message)
        return _table_in(hashable_rows(raw, name), name)


def is_name(cell: object) -> bool:
    return isinstance(cell, str) and any(map(str.isalpha, cell))


class TakenWhole(Kind):
    """A range that is one value, and so does not broadcast."""

    def broadcasts(self, raw: object) -> bool:
        return isinstance(raw, Coded)  # A policy file may have one for each product.


def read_cell(kind: Number, cell: Any, name: str, place: str) -> Any:
    if (number := kind.shortcut(cell)) is not None:
        return number
    if isinstance(cell, CellError):
        raise cell.passed_on(name)
    if is_blank(cell):
        raise ActuarialError(f"{name} has a blank in {place}.")
    return kind.read(cell, f"{name} ({place})")


class ListKind(TakenWhole):
    """A row or a column of numbers, with NaN for a blank. Blanks at the end are dropped."""

    def __init__(self, number: Number) -> None:
        self.number = number

    def read(self, raw: Any, name: str) -> Any:
        rows = rows_of(np.asarray(raw) if hasattr(raw, "to_numpy") else raw)
        if len(rows) > 1 and any(len(row) != 1 for row in rows):
            raise ActuarialError(f"{name} must be one row or one column.")
        cells = [cell for row in rows for cell in row]
        while cells and is_blank(cells[-1]):
            cells.pop()
        if len(cells) > LONGEST_TERM:
            raise ActuarialError(f"{name} can have at most {LONGEST_TERM:,} values.", Code.NUM)
        numbers = [
            np.nan if is_blank(cell) else read_cell(self.number, cell, name, f"row {row}")
            for row, cell in enumerate(cells, 1)
        ]
        return np.array(numbers, float) if numbers else None


class ScaleKind(TakenWhole):
    def read(self, raw: Any, name: str) -> Any:
        if isinstance(raw, ImprovementScale):
            return raw
        if is_name(raw):
            return find_scale(raw)
        if is_many(raw):
            return scale_from_rows(plain_cells(rows_of(raw), name))
        return ImprovementScale("", 0, np.array([[RATE.read(raw, name)]]))
