"""Gathers the commands."""

import importlib
from typing import Annotated

import typer

from xl_actuarial.cli import commands
from xl_actuarial.cli.invocation import command_names
from xl_actuarial.cli.notices import printing_file_notes
from xl_actuarial.cli.usage import use_our_help


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version  # It is slow to load.

        print(version("xl-actuarial"))
        raise typer.Exit


def build_app(first_argument: str = "") -> typer.Typer:
    """Only the command that is asked for is loaded, since each needs libraries of its own."""
    app = typer.Typer(
        add_completion=False,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["--help", "-h"], "max_content_width": 100},
    )

    @app.callback()
    def describe(
        context: typer.Context,
        version: Annotated[
            bool, typer.Option("--version", callback=_show_version, help="Print the version.")
        ] = False,
    ) -> None:
        """Life-contingency functions for Excel, LibreOffice Calc and Python."""
        context.with_resource(printing_file_notes())

    names = command_names()
    if first_argument in (*names, "--version"):
        names = [name for name in names if name == first_argument]
    for name in names:
        module = importlib.import_module(f"{commands.__name__}.{name}")
        if hasattr(module, "register"):
            module.register(app)
        else:
            app.command()(getattr(module, name))
    use_our_help(app)
    return app
