"""A small table in a file, whose name may end with choices: rates.xlsx:sheet=2025:column=IDR."""

import re
from os import PathLike
from pathlib import Path

from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.reading.files import read_bytes
from xl_actuarial.reading.grids.limits import FILE_LIMIT
from xl_actuarial.reading.grids.sheets import sheets_in
from xl_actuarial.reading.keyed_tables.keys import is_number
from xl_actuarial.reading.keyed_tables.table import Grid
from xl_actuarial.reading.text import listing

_FILE = re.compile(r"(.+?\.(?:csv|tsv|txt|xlsx|xlsm|xls|ods))\s*(:\s*\w+\s*=.*)?", re.IGNORECASE)


def names_a_file(value: object) -> bool:
    return isinstance(value, PathLike) or (
        isinstance(value, str) and bool(_FILE.fullmatch(value.strip()))
    )


def file_and_choices(value: str | PathLike[str]) -> tuple[Path, dict[str, str]]:
    found = _FILE.fullmatch(str(value).strip())
    if found is None:
        return Path(value), {}
    _, *parts = map(str.strip, re.split(r":\s*(\w+)\s*=", found[2] or ""))
    return Path(found[1]), dict(zip(map(str.lower, parts[::2]), parts[1::2], strict=True))


def file_grid(path: Path, name: str, sheet: str | None = None) -> Grid:
    """The sheet that is named, or else the only one with figures."""
    data = read_bytes(path.expanduser(), FILE_LIMIT)
    sheets, _ = sheets_in(data, path.name, sheet, may_be_aligned=path.suffix.lower() == ".txt")
    grids = [Grid(rows, name, title=title, is_file=True) for title, rows in sheets.items()]
    if len(grids) > 1:
        grids = [grid for grid in grids if any(is_number(c) for row in grid.rows for c in row)]
    if not grids or not any(map(any, grids[0].rows)):
        raise ActuarialError(f"It has no figures for {name}.")
    if len(grids) > 1:
        advice = grids[0].advice(sheet=grids[0].title)
        titles = listing((grid.title for grid in grids), 30)
        raise ActuarialError(f"It has the sheets {titles}. To choose one, {advice}, for example.")
    return grids[0]
