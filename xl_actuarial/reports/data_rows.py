"""The rows of a data file, as the inputs and the name of one report each."""

import re
import warnings
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime, time, timedelta
from itertools import chain
from pathlib import Path
from typing import TypeVar

from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.reading.dates import date_readings, proven_orders
from xl_actuarial.reading.files import FileNote
from xl_actuarial.reading.grids.cells import UNCALCULATED, Cell, cell_text, decimal_marks
from xl_actuarial.reading.grids.records import read_records
from xl_actuarial.reading.text import fold, listing, suggestion
from xl_actuarial.recalc import Typed
from xl_actuarial.recalc.inputs import Inputs
from xl_actuarial.recalc.model.areas import Area, qualified

MOST_ROWS = 10_000
_LARGEST_FILE = 20 * 2**20
_FIELD = re.compile(r"\{([^{}]*)\}")
_TOTALS = {"total", "totals", "grandtotal", "jumlah", "jumlahtotal"}
_COUNTER = "#"
_ERROR = re.compile(r"#(N/A|NAME\?|(DIV/0|VALUE|REF|NUM|NULL|SPILL|CALC)!)")
_Choice = TypeVar("_Choice")


@dataclass(frozen=True)
class DataRow:
    number: int
    """As a spreadsheet numbers it."""
    name: str
    inputs: dict[str, object]
    fault: str | None


def _only(choices: set[_Choice]) -> _Choice | None:
    return next(iter(choices)) if len(choices) == 1 else None


def _date_orders(cells: Iterable[Cell]) -> set[str]:
    return proven_orders(date_readings(cell) for cell in cells if isinstance(cell, str))


def _typed_columns(columns: Sequence[Sequence[Cell]]) -> list[list[object]]:
    """1.500 and 01/02/2026 are read as the rest of their column shows, or else of the file."""
    marks, orders = list(map(decimal_marks, columns)), list(map(_date_orders, columns))
    typed = []
    for column, own_marks, own_orders in zip(columns, marks, orders, strict=True):
        decimal = _only(own_marks or set(chain(*marks)))
        date_order = _only(own_orders or set(chain(*orders)))
        typed.append([_input(cell, decimal, date_order) for cell in column])
    return typed


def _input(cell: Cell, decimal: str | None, date_order: str | None) -> object:
    if isinstance(cell, time):
        cell = datetime.combine(datetime.min, cell) - datetime.min
    if isinstance(cell, timedelta):
        return cell / timedelta(days=1)
    if not isinstance(cell, str):
        return cell
    return Typed("\n".join(map(cell_text, cell.splitlines())), decimal, date_order)


def _fault(heading: str, cell: Cell) -> str | None:
    if cell == UNCALCULATED:
        return f"{heading} is a formula with no saved value. Recalculate the data file first."
    return f"{heading} is the error {cell}." if _ERROR.fullmatch(str(cell)) else None


def _is_total(row: Sequence[Cell]) -> bool:
    return fold(next(filter(None, map(cell_text, row))).rstrip(":")) in _TOTALS


def _column(wanted: str, header: Sequence[str], option: str) -> int:
    for index, heading in enumerate(header):
        if fold(heading) == fold(wanted):
            return index
    raise ActuarialError(
        f'{option} names "{wanted}", which is not a column.{suggestion(wanted, header)} '
        f"The columns are {listing(header)}."
    )


def _address(inputs: Inputs, name: str) -> str:
    target = inputs.target(name)
    return qualified(target.sheet, target.address()) if isinstance(target, Area) else name


def _is_input(heading: str, inputs: Inputs) -> bool:
    with suppress(ActuarialError):
        return bool(inputs.target(heading))
    return False


def _input_columns(
    header: Sequence[str], columns: Sequence[Sequence[Cell]], inputs: Inputs, spare: set[int]
) -> list[int]:
    """A misspelt heading must not leave the template's own value in every report.

    A column that names the files is not taken by an input that is newer than its template.
    """
    used: list[int] = []
    for index, heading in enumerate(header):
        if not heading and any(map(cell_text, columns[index])):
            if index not in spare:
                raise ActuarialError(f"Column {index + 1} has values but no heading.")
        elif heading and index in spare and inputs.knows(f"newer_input_{heading}"):
            note = (
                f'The column "{heading}" only names the files. To use it in the reports too, add a '
                f"copy of the column headed {_address(inputs, heading)}."
            )
            warnings.warn(note, FileNote, stacklevel=2)
        elif heading and (index not in spare or _is_input(heading, inputs)):
            try:
                inputs.target(heading)
            except ActuarialError as error:
                raise ActuarialError(
                    f'{error} To skip the column, add --ignore "{heading}".'
                ) from None
            if any(header[other] == heading for other in used):
                raise ActuarialError(f'Two columns are headed "{heading}".')
            used.append(index)
    return used


def read_data(
    path: Path,
    inputs: Inputs,
    *,
    sheet: str | None = None,
    file_name: str | None = None,
    ignore: Sequence[str] = (),
) -> list[DataRow]:
    """`file_name` is a pattern of {heading} and {#}; by default, the count and the first column."""
    if path.is_file() and path.stat().st_size > _LARGEST_FILE:
        raise ActuarialError(f"{path} is larger than the limit of {_LARGEST_FILE // 2**20} MB.")
    headings = {fold(name) for name in (*inputs.names(), *ignore)}
    header, records = read_records(
        path, sheet=sheet, is_heading=lambda text: fold(text) in headings
    )
    if len(records) > 1 and _is_total(records[max(records)]):
        records.popitem()
    if not 0 < len(records) <= MOST_ROWS:
        raise ActuarialError(
            f"{path.name} has {len(records):,} rows of data. A run takes 1 to {MOST_ROWS:,}."
        )
    columns = list(zip(*records.values(), strict=True))
    ignored = {_column(heading, header, "--ignore") for heading in ignore}
    fields = {
        field: _column(field, header, "--file-name")
        for field in _FIELD.findall(file_name or "")
        if field != _COUNTER
    }
    kept = ["" if index in ignored else heading for index, heading in enumerate(header)]
    used = _input_columns(kept, columns, inputs, {*ignored, *fields.values()})
    if not used:
        raise ActuarialError(f"No column of {path.name} is one of {listing(inputs.names())}.")
    if file_name is None:
        file_name = f"{{{_COUNTER}}} {{first}}"
        fields = {"first": next(index for index, heading in enumerate(header) if heading)}
    typed, rows = _typed_columns(columns), []
    for count, (number, cells) in enumerate(records.items()):
        texts = {field: cell_text(cells[index]) for field, index in fields.items()}
        texts[_COUNTER] = str(count + 1).zfill(len(str(len(records))))
        pieces = _FIELD.split(file_name)
        pieces[1::2] = map(texts.__getitem__, pieces[1::2])
        faults = filter(None, (_fault(header[index], cells[index]) for index in used))
        values = {header[index]: typed[index][count] for index in used}
        rows.append(DataRow(number, "".join(pieces), values, next(faults, None)))
    return rows
