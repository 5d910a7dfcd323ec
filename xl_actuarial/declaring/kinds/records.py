"""Arguments that are long columns, with a cell for each record."""

from collections.abc import Callable
from contextlib import suppress
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from xl_actuarial.declaring.kinds.ranges import TakenWhole, is_name
from xl_actuarial.declaring.kinds.single_values import Flag, Number
from xl_actuarial.declaring.raw_values import CellError, is_blank, is_many, mask_of, shown
from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.engine.numbers import Floats
from xl_actuarial.reading.dates import date_readings
from xl_actuarial.reading.grids.limits import LAST_ROW

_BLANK, _UNREAD = np.nan, -np.inf
_PLAIN = {float, int}


class Indicator(Number):
    """Whether a record's exit is the one under study, as 1 or 0."""

    def __init__(self) -> None:
        super().__init__(0, 1)
        self._flag = Flag()

    def read(self, raw: Any, name: str) -> Any:
        try:
            return float(self._flag.read(raw.item() if isinstance(raw, np.generic) else raw, name))
        except ActuarialError:
            raise ActuarialError(
                f"{name} must be TRUE or 1 for the exit under study, and otherwise FALSE, 0 or "
                f"blank, not {shown(raw)}. For a column of codes, give a comparison, such as "
                'C2:C99="death".'
            ) from None

    def shortcut(self, raw: object) -> Any:
        return None

    def valid(self, numbers: NDArray[Any]) -> Any:
        return (numbers == 0) | (numbers == 1)


class RecordColumn(NamedTuple):
    numbers: Floats  # NaN for a blank, and for a heading. One value for all has no dimension.
    heading: tuple[int, ActuarialError] | None = None  # Its row, and its fault if it is a record.


class RecordsKind(TakenWhole):
    """A column or a row of any length, or one value for every record."""

    def __init__(self, cell: Number, may_be_blank: bool = False) -> None:
        self.cell, self.is_date, self.may_be_blank = cell, cell.is_date, may_be_blank

    def read(self, raw: Any, name: str) -> Any:
        if not is_many(raw):
            return RecordColumn(np.array(self._read_cell(raw, name)))
        cells, heading = _flat(raw, name), None
        numbers = self._read_cells(cells, name)
        for row in np.flatnonzero(numbers == _UNREAD)[:2].tolist():
            try:
                self._read_cell(cell := cells[row], f"{name} (row {row + 1})")
            except ActuarialError as error:
                is_first = heading is None and np.isnan(numbers[:row]).all()
                if not (is_first and is_name(cell) and date_readings(cell) is None):
                    raise
                numbers[row], heading = _BLANK, (row, error)
        return RecordColumn(numbers, heading)

    def _read_cell(self, cell: Any, name: str) -> float:
        if isinstance(cell, CellError):
            raise cell.passed_on(name)
        # NaN and NaT are unequal to themselves, and pandas' NA is neither equal nor unequal.
        if is_blank(cell) or ((same := cell == cell) is not True and same is not np.True_):
            return _BLANK
        return float(self.cell.read(cell, name))

    def _read_cells(self, cells: NDArray[Any], name: str) -> Floats:
        """Numbers are checked all at once, and each different one of the rest is read once."""
        typed = self.cell.numbers_in(cells.astype(float) if cells.dtype == bool else cells)
        if typed is None:
            numbers = _plain_numbers(cells := cells.astype(object, copy=False))
        else:
            numbers = np.where(cells == cells, typed, _BLANK)
        rest = ~(np.isnan(numbers) | self.cell.valid(numbers))
        others = cells if rest.all() else cells[rest]
        readings = _Readings(lambda cell: self._read_cell(cell, name))
        try:
            numbers[rest] = np.fromiter(map(readings.__getitem__, others), float, len(others))
        except TypeError:
            raise ActuarialError(f"{name} must be one column or one row.") from None
        return numbers


class _Readings(dict[Any, float]):
    """Reads each cell when it is first met, until the second fault: the first may be a heading."""

    def __init__(self, read: Callable[[Any], float]) -> None:
        self._read, self._faults = read, 0

    def __missing__(self, cell: Any) -> float:
        try:
            self[cell] = self._read(cell) if self._faults < 2 else _UNREAD
        except ActuarialError:
            self[cell], self._faults = _UNREAD, self._faults + 1
        return self[cell]


def _flat(raw: Any, name: str) -> NDArray[Any]:
    if isinstance(raw, list | tuple):
        if raw and is_many(raw[0]) and {*map(type, raw)} == {type(raw[0])}:
            if len(raw) > 1 and {*map(len, raw)} != {1}:
                raise ActuarialError(f"{name} must be one column or one row.")
            return np.fromiter(chain.from_iterable(raw), object)
        return np.fromiter(raw, object, len(raw))
    cells = np.asarray(raw)
    if cells.size not in cells.shape:
        raise ActuarialError(f"{name} must be one column or one row.")
    if (blank := mask_of(raw)) is not None:
        cells = np.fromiter(cells.flat, object)
        cells[blank.ravel()] = None
    return cells.ravel()


def _plain_numbers(cells: NDArray[Any]) -> Floats:
    """Only floats and integers are read. A sample shows whether there are many to look for."""
    numbers = np.full(len(cells), _UNREAD)
    if not _PLAIN.isdisjoint(map(type, cells[:: len(cells) // 1000 + 1])):
        is_plain = np.fromiter(map(_PLAIN.__contains__, map(type, cells)), bool, len(cells))
        with suppress(OverflowError):
            numbers[is_plain] = cells[is_plain].astype(float)
    return numbers


def aligned(columns: dict[str, RecordColumn | None]) -> tuple[list[Floats], NDArray[np.bool_]]:
    """The columns at one length, and which of their rows are records.

    A formula such as C:C="death" gives 0 beside a heading and in spare rows, so 0 makes no record.
    """
    long = {name: c for name, c in columns.items() if c is not None and c.numbers.ndim}
    shortest = min(long, key=lambda name: len(long[name].numbers), default="")
    size = len(long[shortest].numbers) if long else 1
    is_record = np.full(size, not long)
    headings = [column.heading for column in long.values() if column.heading]
    for name, (numbers, heading) in long.items():
        is_filled = np.nan_to_num(numbers) != 0
        # Hosts cut a whole column at the last row in use, but not a formula of one.
        if len(numbers) != size and (len(numbers) != LAST_ROW or is_filled[size:].any()):
            raise ActuarialError(
                f"{name} has {len(numbers):,} rows, but {shortest} has {size:,}. "
                "Give ranges that cover the same rows."
            )
        for row, error in headings:
            if row != heading[0] if heading else numbers[row] != 0 and is_filled.any():
                advice = "If that is a heading, every column needs one, in the same row."
                raise ActuarialError(f"{error} {advice}", error.code)
        is_record |= is_filled[:size]
    given = (np.array(_BLANK) if c is None else c.numbers for c in columns.values())
    return [n[:size] if n.ndim else np.broadcast_to(n, size) for n in given], is_record
