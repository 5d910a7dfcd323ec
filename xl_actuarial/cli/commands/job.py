"""`xl-actuarial job`: a setup workbook for a file, and its run."""

from collections.abc import Callable
from inspect import Parameter, Signature, signature
from pathlib import Path
from typing import Annotated, Any

import typer

from xl_actuarial.cli import extracts
from xl_actuarial.cli.commands import employees, project, value
from xl_actuarial.cli.employee_summary import print_summary
from xl_actuarial.cli.invocation import program, quoted
from xl_actuarial.cli.notices import note_open_files, progress_bar
from xl_actuarial.jobs import DateNeededError, SetupError, new_setup, run_setup, source_of
from xl_actuarial.jobs.catalogue import JOBS
from xl_actuarial.jobs.employees import Valued
from xl_actuarial.jobs.for_hosts import serve

_COMMANDS = (value.value, project.project, employees.employees)
_SETUP = Annotated[
    Path | None, typer.Option("--output", "-o", help="The setup to write, an .xlsx.")
]
_OF_ONE_RUN = ("workers", "scheduler")  # A setup goes to other machines, so it holds neither.
_LANGUAGE = Annotated[str, typer.Option(help="Of the setup: en or id.")]


def register(app: typer.Typer) -> None:
    job = typer.Typer(help="Value a file on a setup workbook.")
    new = typer.Typer(help="Write a setup workbook for a file.")
    for command in _COMMANDS:
        name = command.__name__
        new.command(name, help=f"{JOBS[name].title.en}.")(_new(name, command))
    job.add_typer(new, name="new")
    job.command("run")(run)
    job.command("for-host", hidden=True)(serve)
    app.add_typer(job, name="job")


def _new(job: str, command: Callable[..., None]) -> Callable[..., None]:
    """It takes the flags of the job's own command, whatever those come to be."""
    form = JOBS[job].form
    first, file, *others = signature(command).parameters.values()
    own = {parameter.name: parameter for parameter in others if parameter.name not in _OF_ONE_RUN}
    for name, kind, default in (("output", _SETUP, None), ("language", _LANGUAGE, "en")):
        own[name] = Parameter(name, file.kind, default=default, annotation=kind)

    def new(flags: extracts.Flags, output: Path | None, language: str, **given: Any) -> None:
        source = given.pop(file.name)
        options = flags.options(form, **{n: given.pop(n) for n in form.fields if n in given})
        note_open_files(source)
        with progress_bar("Reading") as show:
            path = new_setup(
                job, source, output, options, language=language, progress=show, **given
            )
        then = f"{program()} job run {quoted(path)}"
        print(f"Wrote {path}. Open it, answer what it asks, and then: {then}")

    new.__signature__ = Signature([first, file, *own.values()])  # type: ignore[attr-defined]
    return extracts.with_flags(new, without="draft_layout")


def run(
    setup: Annotated[Path, typer.Argument(help="A setup workbook, from job new.")],
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", help="In place of a new, dated file beside the setup."),
    ] = None,
    source: Annotated[Path | None, typer.Option(help="In place of the setup's own file.")] = None,
    valuation_date: Annotated[
        str | None, typer.Option(help="As in 2026-12-31. It is needed with --source.")
    ] = None,
    workers: extracts.Workers = None,
    scheduler: extracts.Scheduler = None,
) -> None:
    """Run a setup workbook."""
    note_open_files(setup, output=output)
    note_open_files(source or source_of(setup)[0])
    with extracts.executor_for(workers, scheduler) as executor, progress_bar("Running") as show:
        try:
            result = run_setup(
                setup,
                output,
                source=source,
                valuation_date=valuation_date,
                progress=show,
                executor=executor,
            )
        except DateNeededError as error:
            raise SetupError(f"{error} Or add --valuation-date, with the date.") from None
    if isinstance(result.done, Valued):
        print_summary(result.done, result.path)
    else:
        extracts.print_ending(result.done, result.path)
