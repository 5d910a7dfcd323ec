"""A table or a scale from sheets of cells, be they a file's or a range's."""

import re
from collections.abc import Mapping, Sequence

from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.library.decrements.corner import is_marked
from xl_actuarial.library.importing.builder import Builder
from xl_actuarial.library.importing.choosing.candidates import (
    candidates,
    chosen_series,
    tables_by_figures,
)
from xl_actuarial.library.importing.choosing.choice_list import MOST_LISTED, choice_list
from xl_actuarial.library.importing.choosing.choices import Caller, Choices, Reading
from xl_actuarial.library.importing.columns.orientation import sheet_series
from xl_actuarial.library.importing.columns.series import Series
from xl_actuarial.library.importing.notation import Kind, kind_of
from xl_actuarial.reading.grids.cells import Row, column_letters
from xl_actuarial.reading.keyed_tables.keys import is_number
from xl_actuarial.reading.text import listing


def read_sheets(
    sheets: Mapping[str, Sequence[Row]], choices: Choices, name: str, source: str = ""
) -> Reading:
    found = [
        s for title, rows in sheets.items() for s in sheet_series(rows, title, choices.first_age)
    ]
    if not found:
        raise ActuarialError(_nothing_found(sheets, choices))
    fitting = chosen_series(found, choices)
    if not choices.columns and any(map(is_marked, (h for s in fitting for h in s.age_headings))):
        raise ActuarialError(
            "It holds a decrement table, whose causes a life table would lose. Keep it in a "
            "sheet, and give its range, from the corner cell on, as table."
        )
    tables = candidates(fitting, choices)
    columns = [series for table in tables for series in table]
    is_scale = _is_scale(columns, choices)
    others = []
    if not (is_scale and _is_one_a_year(columns)):
        others = [] if is_scale else tables_by_figures(fitting, tables, choices)
        # Where the headings name one table in the whole file, it is taken, with a note of the rest.
        if len(tables) > 1 or (others and len(candidates(found, choices)) > 1):
            raise ActuarialError(choice_list([*tables, *others], choices))
        if is_scale and (len(columns) > 1 or columns[0].is_by_duration):
            raise ActuarialError("It is laid out as a select table, not as an improvement scale.")
    if choices.first_age not in (None, first := min(e.age for e in columns[0].entries)):
        raise ActuarialError(f"It has its own ages, from {first}, so leave the first age out.")
    rows = [row for title in {series.sheet for series in columns} for row in sheets[title]]
    remarks = "\n".join(" ".join(c for c in row if isinstance(c, str)) for row in _ends(rows))
    builder = Builder(columns, choices, name, source, remarks)
    try:
        reading = builder.scale() if is_scale else builder.table(found)
    except ActuarialError as error:
        raise ActuarialError(_placed(str(error), columns[0]), error.code) from None
    notes = [_placed(note, columns[0]) for note in reading.notes]
    if others:
        headings = listing((table[0].headings[0] for table in others), MOST_LISTED)
        how = (
            "select only its column"
            if choices.caller is Caller.DIALOG
            else "choose one with --column"
        )
        notes.append(f"These may be tables too; {how}: {headings}.")
    return reading._replace(notes=tuple(notes), unused=_unused(found, builder.columns, reading))


def _unused(found: list[Series], taken: list[Series], reading: Reading) -> tuple[str, ...]:
    places = {(series.sheet, series.column) for series in taken}
    has_radix = getattr(reading.table, "survivors", None) is not None
    others = (series for series in found if (series.sheet, series.column) not in places)
    titles = (s.title for s in others if not (has_radix and s.kind is Kind.SURVIVORS))
    return tuple(dict.fromkeys(titles))


def _nothing_found(sheets: Mapping[str, Sequence[Row]], choices: Choices) -> str:
    message = (
        "No table was found. It needs a column of whole ages, a row for each, "
        "beside a column of qx, px or lx."
    )
    has_figures = any(is_number(cell) for rows in sheets.values() for row in rows for cell in row)
    if has_figures and choices.first_age is None and choices.caller is not Caller.RANGE:
        choices.offered["first-age"] = ()
        how = "here" if choices.caller is Caller.DIALOG else f"with {choices.option('first-age')}"
        message += f" If it has no ages, but a row for each, give the first one {how}."
    return message


def _placed(message: str, series: Series) -> str:
    """A table that lies along a row was read turned, so what was its row 5 is column E."""
    if not series.is_row:
        return message
    return re.sub(
        r"(^Row|(?<=both )row|(?<=and )row) (\d+)",
        lambda match: (
            f"{'Column' if match[1] == 'Row' else 'column'} " + column_letters(int(match[2]) - 1)
        ),
        message,
    )


def _ends(rows: list[Row]) -> list[Row]:
    """The rows in which titles and footnotes stand."""
    return rows[:30] + rows[30:][-30:]


def _is_scale(columns: list[Series], choices: Choices) -> bool:
    kinds = {choices.kind or series.kind for series in columns}
    if kinds == {None} and Kind.IMPROVEMENT in map(kind_of, columns[0].notes):
        # "Mortality with improvement" heads a table of q too, which ends high.
        return columns[0].figures(holes=True)[-1].value < 0.05
    return kinds == {Kind.IMPROVEMENT}


def _is_one_a_year(columns: list[Series]) -> bool:
    years = {series.year for series in columns}
    fellows = {(series.sheet, series.sex) for series in columns}
    return len(years) == len(columns) and None not in years and len(fellows) == 1
