"""Reading people's own tables, as they were saved."""

from collections.abc import Sequence
from os import PathLike
from pathlib import Path

from xl_actuarial.engine.survival.table import ImprovementScale, MortalityTable
from xl_actuarial.reading.files import read_bytes
from xl_actuarial.reading.grids.limits import FILE_LIMIT

__all__ = ["read_table"]


def read_table(
    path: str | PathLike[str],
    *,
    sheet: str | None = None,
    column: str | Sequence[str] | None = None,
    sex: str | None = None,
    year: int | str | None = None,
    unit: str | int | None = None,
    ultimate: bool = False,
    kind: str | None = None,
    first_age: int | None = None,
    expand: str | None = None,
) -> MortalityTable | ImprovementScale:
    """The mortality table or improvement scale in a CSV, text, .xlsx, .xls, .ods or XTbML file.

    Where the file holds several, or leaves a doubt, the error lists the choices:

    - `sheet`: the name of a workbook's sheet.
    - `column`: any heading above the wanted rates, a list of such, or the column's letter.
    - `sex`, `year`: for tables that are stacked or side by side.
    - `unit`: "fraction", "percent", "per-mille", "per-10000" or "per-100000".
    - `ultimate`: take only the ultimate rates of a select table.
    - `kind`: "qx", "px", "lx", "nqx", "mx" or "improvement", where no heading says which.
    - `first_age`: the age of the first row, in a file that has no column of ages.
    - `expand`: for groups of ages or central rates, "constant" or a standard table's name.
    """
    from xl_actuarial.library.importing.choosing.choices import Caller, Choices
    from xl_actuarial.library.importing.files import read_content

    choices = Choices.parse(
        Caller.PYTHON, sheet, column, sex, year, unit, kind, ultimate, first_age, expand
    )
    file = Path(path).expanduser()
    return read_content(read_bytes(file, FILE_LIMIT), file.name, choices, file.stem).table
