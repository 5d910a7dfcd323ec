"""Tells a table file's format by its content, and hands it to the right reader."""

import re
from dataclasses import replace

from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.engine.survival.adjustments import ultimate_part
from xl_actuarial.engine.survival.table import ImprovementScale, MortalityTable
from xl_actuarial.library.importing.abridged.finding import read_any
from xl_actuarial.library.importing.choosing.choices import Caller, Choices, Reading
from xl_actuarial.library.importing.soa_documents import read_document
from xl_actuarial.library.importing.stored import is_stored, read_stored
from xl_actuarial.library.importing.xtbml import is_soa_export, parse_soa_export, parse_xtbml
from xl_actuarial.reading.grids.decoding import decode
from xl_actuarial.reading.grids.sheets import Sheets, sheets_in
from xl_actuarial.reading.grids.workbook import is_workbook
from xl_actuarial.reading.keyed_tables.keys import is_number
from xl_actuarial.reading.text import listing


def read_content(data: bytes, file_name: str, choices: Choices, name: str) -> Reading:
    """The table in a file's bytes. Every message starts with the file's name."""
    try:
        reading = _read(data, file_name, choices, name)
    except ActuarialError as error:
        message = str(error) if file_name in str(error) else f"{file_name}: {error}"
        raise ActuarialError(message, error.code) from None
    if choices.ultimate and isinstance(reading.table, MortalityTable):
        return reading._replace(table=replace(ultimate_part(reading.table), name=name))
    return reading


def read_named(
    data: bytes, file_name: str, name: str, part: str = "", ultimate: bool = False
) -> MortalityTable | ImprovementScale:
    """A table of the library. `part` is the year or the column with which its name ends."""
    year = part if re.fullmatch("[0-9]{4}", part) else None
    columns = (part,) if part and not year else ()
    choices = Choices(Caller.NAME, columns=columns, year=year, ultimate=ultimate)
    return read_content(data, file_name, choices, name).table


def _read(data: bytes, file_name: str, choices: Choices, name: str) -> Reading:
    if not (is_workbook(data) or choices.sheet):
        text = decode(data, file_name).lstrip()
        if text.startswith("<") and text[1:2] not in "0123456789 =":
            return read_document(parse_xtbml(text), choices, name)
    sheets, hidden = sheets_in(
        data,
        file_name,
        choices.sheet,
        is_one_column=lambda rows: choices.first_age is not None and _is_one_split_column(rows),
    )
    choices = replace(choices, sheet=None)
    if not hidden:
        return read_grids(sheets, choices, name, file_name)
    note = (
        f"Hidden sheets are read only if chosen with {choices.option('sheet')}: {listing(hidden)}."
    )
    try:
        reading = read_grids(sheets, choices, name, file_name)
    except ActuarialError as error:
        raise ActuarialError(f"{error}\n{note}", error.code) from None
    return reading._replace(notes=(*reading.notes, note))


def read_grids(sheets: Sheets, choices: Choices, name: str, source: str) -> Reading:
    first = next(iter(sheets.values()), [])
    if is_stored(first):
        return read_stored(first, choices, name)
    if is_soa_export(first) and len(sheets) == 1:
        return read_document(parse_soa_export(first), choices, name)
    return read_any(sheets, choices, name, source)


def _is_one_split_column(rows: list[list[str]]) -> bool:
    """Whether the commas are those of "0,005" or "100,000", in a file of one column."""
    split = [row for row in rows if len(row) > 1 and is_number(row[0])]
    is_whole = all(
        len(row) == 2 and re.fullmatch(r"\d+,\d+%?", ",".join(row).strip()) for row in split
    )
    all_below_one = len(split) > 1 and all(row[0] == "0" for row in split[:-1])
    return is_whole and (all_below_one or any(re.match(r"0\d", row[1]) for row in split))
