"""`xl-actuarial value`: premiums and reserves for a file of policies."""

import typer

from xl_actuarial.cli import extracts
from xl_actuarial.portfolios.policies.file import value_file
from xl_actuarial.portfolios.policies.inputs import PolicyReader


def register(app: typer.Typer) -> None:
    app.command("value")(extracts.with_flags(value))


def value(
    flags: extracts.Flags,
    policies: extracts.Policies,
    output: extracts.Output = None,
    workers: extracts.Workers = None,
    scheduler: extracts.Scheduler = None,
) -> None:
    """Add premiums and reserves to a file of policies, and print totals by product."""
    extracts.run_on_policies(
        flags, PolicyReader, value_file, "Valuing", policies, output, workers, scheduler
    )
