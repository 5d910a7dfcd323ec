"""`xl-actuarial recalc`: a workbook's formulas, calculated without Excel."""

from pathlib import Path
from typing import Annotated

import typer

from xl_actuarial.cli.notices import counted, note_open_files, print_warnings, progress_bar
from xl_actuarial.cli.workbooks import Settings, Values, print_errors, print_notes, read_settings
from xl_actuarial.recalc import recalculate


def recalc(
    book: Annotated[Path, typer.Argument(help="An .xlsx or .xlsm file. It is never changed.")],
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="OUT", help="The copy to write.")
    ],
    settings: Settings = None,
    values: Values = False,
) -> None:
    """Recalculate a workbook without Excel. Only the values change in the copy."""
    note_open_files(output=output)
    inputs = read_settings(settings)
    with progress_bar("Calculating") as progress:
        result = recalculate(
            book, output, inputs=inputs, values=values, progress=progress, notes=True
        )
    print_warnings(result.warnings)
    print_notes(result.notes)
    print_errors(result.errors)
    errors = counted(len(result.errors), "error cell") if result.errors else "no errors"
    print(f"Wrote {output}: {counted(result.formula_count, 'formula')}, {errors}.")
    if result.errors:
        raise typer.Exit(1)
