"""`xl-actuarial employees`: a census valued under PSAK 219 (IAS 19)."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from xl_actuarial.cli import extracts
from xl_actuarial.cli.employee_summary import print_summary
from xl_actuarial.cli.notices import note_open_files, progress_bar
from xl_actuarial.jobs.employees import value_census
from xl_actuarial.portfolios.employees.columns.reader import CensusReader
from xl_actuarial.portfolios.employees.wording.phrases import LANGUAGES
from xl_actuarial.reading.progress import reporting


def register(app: typer.Typer) -> None:
    app.command("employees")(extracts.with_flags(employees))


def employees(
    flags: extracts.Flags,
    census: Annotated[Path, typer.Argument(help="A CSV, .xlsx, .xls or .ods, an employee a row.")],
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", help="The .xlsx report, or a .csv of the listing."),
    ] = None,
    plan: Annotated[
        str | None, typer.Option(help="UU13-2003, PP35-2021, UU27-2026, or a file of scales.")
    ] = None,
    previous: Annotated[
        Path | None, typer.Option(help="Last year's report; or on taking over, last year's census.")
    ] = None,
    benefits_paid: Annotated[
        str | None, typer.Option(help="To permanent staff, since the previous report.")
    ] = None,
    language: Annotated[str, typer.Option(help="en or id.")] = "en",
    pdf: Annotated[bool, typer.Option("--pdf", help="Also write a PDF, by LibreOffice.")] = False,
    template: Annotated[
        Path | None, typer.Option(help="Your restyled copy of the template employee-benefits.")
    ] = None,
    payments: Annotated[
        Path | None, typer.Option(help="A file of payments and events: id, date, paid and event.")
    ] = None,
    by: Annotated[
        str | None,
        typer.Option(metavar="HEADING", help="A column of groups, each with its totals."),
    ] = None,
) -> None:
    """Value severance and retirement benefits for a census of employees (PSAK 219, IAS 19).

    With --set, give salary_growth, disability, resignation or resignations, and retirement_age.
    The table TMI4 goes by each employee's sex. To take a client over, set opening_obligation,
    previous_date, previous_rate and previous_salary_growth.
    """
    if by:
        flags = replace(flags, column=[*(flags.column or ()), f"group={by}"])
    options = flags.options(CensusReader.form, plan=plan, benefits_paid=benefits_paid)
    if flags.draft_layout:
        extracts.save_draft(census, CensusReader, options, flags.draft_layout)
        return
    output = extracts.needed(output, options, census, previous, template, payments)
    language = LANGUAGES.read(language, "--language")
    note_open_files(census, output=output)
    with progress_bar("Valuing") as show, reporting(show):
        done = value_census(
            census, output, options, CensusReader, previous, language, pdf, template, payments
        )
    print_summary(done, output)
