"""Import Table: what `tables import` does, for the selected cells and with questions for flags."""

import re
from collections.abc import Sequence
from pathlib import Path

from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.hosts.commands.conversations.windows import Steps, copy_of, look, scratch_folder
from xl_actuarial.library.importing.choosing.choices import Caller, Choices, Reading
from xl_actuarial.library.importing.files import read_grids
from xl_actuarial.library.store import path_for, save_table
from xl_actuarial.library.summary import summarise
from xl_actuarial.reading.files import read_bytes
from xl_actuarial.reading.grids.cells import Cell, Row, column_number
from xl_actuarial.reading.grids.limits import FILE_LIMIT
from xl_actuarial.reading.grids.sheets import sheets_in

_LABELS = {
    "qx": "qx, the chance of dying within a year",
    "px": "px, the chance of surviving a year",
    "lx": "lx, the number alive",
    "nqx": "nqx, the chance of dying within the whole group of ages",
    "mx": "mx, the central death rate",
    "improvement": "an improvement scale",
}


def import_table() -> Steps[None]:
    window, sheet, selection, _ = yield from look()
    if selection == "none":
        raise ActuarialError("Select the table's cells first, with their headings.")
    # A copy, and not the cells' values, since only that tells 0.5% from 0.005.
    with scratch_folder() as scratch:
        copy = yield from copy_of(window, sheet, scratch, as_cells=True)
        (rows,) = sheets_in(read_bytes(copy, FILE_LIMIT), window.title, sheet)[0].values()
    source = f"{window.title}, {sheet}"
    if not set(selection).isdisjoint(":,"):  # One cell stands for its whole sheet.
        rows, source = _selected(rows, selection), f"{source}!{selection.replace('$', '')}"
    if not (reading := (yield from _read(rows, source))):
        return
    facts = {"Read": reading.origin, "As": reading.form, **summarise(reading.table)}
    facts["Note"] = " ".join(reading.notes)
    understood = "\n".join(f"{label}: {fact}" for label, fact in facts.items() if fact)
    if path := (yield from _place(understood)):
        save_table(reading.table, path)
        yield "calculate", ""
        yield "say", f'The table is stored. Use it in any formula as "{path.stem}".'


def _selected(rows: Sequence[Row], selection: str) -> list[list[Cell]]:
    """The other cells are blank, so that a message names the sheet's own rows and columns."""
    kept: list[list[Cell]] = [[""] * len(row) for row in rows]
    for area in selection.split(","):
        # Whole columns have no numbers, and whole rows no letters.
        letters = [column_number(found) for found in re.findall("[A-Z]+", area)]
        numbers = [int(found) for found in re.findall(r"\d+", area)]
        across, down = (slice(n[0] - 1, n[-1]) if n else slice(None) for n in (letters, numbers))
        for row, blanks in zip(rows[down], kept[down], strict=True):
            blanks[across] = row[across]
    return kept


def _read(rows: Sequence[Row], source: str) -> Steps[Reading | None]:
    given: dict[str, str] = {}
    columns: list[str] = []
    while True:
        sex, year, unit, kind, age = map(given.get, ("sex", "year", "unit", "kind", "first-age"))
        choices = Choices.parse(
            Caller.DIALOG, None, columns, sex, year, unit, kind, False, age, given.get("expand")
        )
        try:
            return read_grids({"": rows}, choices, "the table", source)
        except ActuarialError as error:
            question = str(error)
        offered = {
            _LABELS.get(value, value) if option == "kind" else value: (option, value)
            for option, values in choices.offered.items()
            for value in values
            if option not in given and value not in columns
        }
        if "first-age" in choices.offered:
            answer = yield "ask", question, ""
            offered = {age: ("first-age", age) for age in answer}
        elif offered:
            answer = yield "choose", question, *offered
        else:
            raise ActuarialError(question)
        if not answer:
            return None
        option, value = offered[answer[0]]
        if option == "column":
            columns.append(value)
        else:
            given[option] = value


def _place(understood: str) -> Steps[Path | None]:
    question, name = f"{understood}\n\nIf that is right, give the table a name.", ""
    while answer := (yield "ask", question, name):
        try:
            path = path_for(name := answer[0].strip(), replace=True)
        except ActuarialError as error:
            question = str(error)
            continue
        replacing = f'You already have a table "{path.stem}". Replace it, for every workbook?'
        if not path.exists() or (yield "confirm", replacing):
            return path
        question = "Give the new table another name."
    return None
