"""`xl-actuarial report`: a template filled in, once or for each row of a file."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Annotated

import typer

from xl_actuarial.cli.notices import (
    by_rows,
    counted,
    note_open_files,
    print_problem,
    print_warnings,
    progress_bar,
)
from xl_actuarial.cli.workbooks import Settings, Values, error_lines, print_errors, read_settings
from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.reports.data_rows import DataRow, read_data
from xl_actuarial.reports.filling import Outcome, Outputs, fill_each, fill_once, open_template
from xl_actuarial.reports.printed_copy import insurer_sheets


def _follow(rows: Sequence[DataRow], outcomes: Iterable[Outcome], folder: Path) -> bool:
    """Show the progress, list the problems, and tell whether there were any."""
    done = []
    with progress_bar("Reports") as show:
        for outcome in outcomes:
            done.append(outcome)
            show(len(done) / len(rows))
    print_warnings(warning for outcome in done for warning in outcome.warnings)
    pairs = [(row.number, outcome) for row, outcome in zip(rows, done, strict=True)]
    noted = by_rows((number, text) for number, outcome in pairs for text in outcome.notes)
    print_warnings(f"{where}: {text}" for where, text in noted)
    for where, fault in by_rows((number, o.fault) for number, o in pairs if o.fault):
        print_problem(f"{where} {'have' if where.startswith('Rows') else 'has'} no report: {fault}")
    names = {f"Row {number}": f", {o.files[0].name}" for number, o in pairs if o.errors}
    for where, line in by_rows((n, line) for n, o in pairs for line in error_lines(o.errors)):
        print_problem(f"{where}{names.get(where, '')}: {line}")
    skipped = sum(bool(outcome.fault) for outcome in done)
    faulty = sum(bool(outcome.errors) for outcome in done)
    notes = f", {faulty:,} with error cells" * bool(faulty)
    notes += f"; {counted(skipped, 'row')} could not be read" * bool(skipped)
    print(f"Wrote {counted(len(done) - skipped, 'report')} to {folder}{notes}.")
    return bool(skipped or faulty)


def report(
    template: Annotated[
        Path, typer.Argument(help="A workbook with named cells, or a shipped one's name.")
    ],
    output: Annotated[
        Path,
        typer.Option(
            "--output", "-o", metavar="OUT", help="A workbook or a PDF; with --data, a folder."
        ),
    ],
    settings: Settings = None,
    data: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="CSV or workbook, headed with names: one report a row."),
    ] = None,
    sheet: Annotated[str | None, typer.Option(metavar="NAME", help="The data's sheet.")] = None,
    file_name: Annotated[
        str | None,
        typer.Option(metavar="PATTERN", help='Such as "{policy} {client}"; {#} counts the rows.'),
    ] = None,
    ignore: Annotated[
        list[str] | None,
        typer.Option(metavar="HEADING", help="A column that is not an input. Can be repeated."),
    ] = None,
    pdf: Annotated[bool, typer.Option("--pdf", help="Also write PDFs, by LibreOffice.")] = False,
    values: Values = False,
    customer: Annotated[
        bool, typer.Option("--customer", help="Leave the insurer's own pages out of the PDF.")
    ] = False,
) -> None:
    """Fill a template's named cells, and recalculate it."""
    if data is None and (sheet or file_name or ignore):
        raise ActuarialError("--sheet, --file-name and --ignore need --data.")
    if customer and not (pdf or output.suffix.lower() == ".pdf"):
        raise ActuarialError("--customer is for a PDF, as a workbook keeps every page. Add --pdf.")
    note_open_files(data, output=output)
    inputs, book = read_settings(settings), open_template(template)
    outputs = Outputs(pdf, values, insurer_sheets(book) if customer else ())
    if data is None:
        with progress_bar("Calculating"):
            outcome = fill_once(book, output, inputs, outputs)
        print_warnings([*outcome.warnings, *outcome.notes])
        print_errors(outcome.errors)
        notes = f", with {counted(len(outcome.errors), 'error cell')}" * bool(outcome.errors)
        print(f"Wrote {' and '.join(map(str, outcome.files))}{notes}.")
        failed = bool(outcome.errors)
    else:
        rows = read_data(data, book.inputs, sheet=sheet, file_name=file_name, ignore=ignore or ())
        outcomes = fill_each(book, output, inputs, rows, data, outputs)
        failed = _follow(rows, outcomes, output)
    if failed:
        raise typer.Exit(1)
