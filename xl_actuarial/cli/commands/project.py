"""`xl-actuarial project`: the cash flows of a file of policies."""

from functools import partial
from typing import Annotated

import typer

from xl_actuarial.cli import extracts
from xl_actuarial.portfolios.projecting.file import project_file
from xl_actuarial.portfolios.projecting.reader import ProjectedReader


def register(app: typer.Typer) -> None:
    app.command("project")(extracts.with_flags(project))


def project(
    flags: extracts.Flags,
    policies: extracts.Policies,
    output: extracts.Output = None,
    period: Annotated[str, typer.Option(help="yearly, quarterly or monthly.")] = "yearly",
    by: Annotated[
        str | None, typer.Option(metavar="COLUMN", help="Give each of its values its own flows.")
    ] = None,
    shock: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME=CHANGE",
            help="In place of the usual shocks: interest=-1%, mortality=+15%, or none.",
        ),
    ] = None,
    workers: extracts.Workers = None,
    scheduler: extracts.Scheduler = None,
) -> None:
    """Project the cash flows of a file of policies, and its reserve under shocks."""
    work = partial(project_file, period=period, by=by, shock=shock)
    extracts.run_on_policies(
        flags, ProjectedReader, work, "Projecting", policies, output, workers, scheduler
    )
