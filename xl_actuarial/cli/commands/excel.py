"""`xl-actuarial excel`: the add-in for Excel on Windows."""

from pathlib import Path
from typing import Annotated

import typer

from xl_actuarial.cli.invocation import program
from xl_actuarial.hosts.commands.check_result import UNBLOCK
from xl_actuarial.hosts.excel import installer, windows
from xl_actuarial.hosts.excel.addin import build_addin
from xl_actuarial.hosts.excel.bundle.archive import build_bundle
from xl_actuarial.hosts.excel.launch import launch_elsewhere, launch_here


def build(
    output: Annotated[Path, typer.Option("--output", "-o", help="The .xlam to write.")] = Path(
        "xl_actuarial.xlam"
    ),
    python: Annotated[
        str | None,
        typer.Option(
            metavar="PATH",
            help="For another computer: the full Windows path of the Python to start there.",
        ),
    ] = None,
) -> None:
    """Write the add-in to a file, without installing it. Excel is not needed."""
    launch = launch_here() if python is None else launch_elsewhere(python)
    build_addin(output, launch)
    print(f"Wrote {output}. It starts {launch.python}, with xlwings {launch.xlwings_version}.")
    if python is None and windows.office_folder() is None:
        print("Excel on Windows cannot start that Python: give one that it can with --python.")


def bundle(
    python_zip: Annotated[
        Path,
        typer.Argument(
            metavar="PYTHON_EMBED_ZIP",
            help='"Windows embeddable package (64-bit)", from python.org/downloads/windows.',
        ),
    ],
    output: Annotated[Path, typer.Option("--output", "-o", help="The .zip to write.")] = Path(
        "xl-actuarial-windows.zip"
    ),
) -> None:
    """Make one zip that installs the add-in where there is no Python and no internet."""
    version, packages = build_bundle(python_zip, output)
    size = output.stat().st_size / 2**20
    print(f"Wrote {output} ({size:.0f} MB), with Python {version} and {len(packages)} packages.")
    print(f"On Windows, first {UNBLOCK}")
    print("Then extract all of it, and double-click Install.")


def install() -> None:
    """Install or update the add-in for this user. Close Excel first."""
    print(f"Installed {installer.install()}.")
    print(f'Start Excel and try =AX("SULT", 5%, 40). If that fails, run: {program()} doctor')


def uninstall() -> None:
    """Remove the add-in. Close Excel first."""
    removed = installer.uninstall()
    print(f"Removed {removed}." if removed else "The add-in was not installed.")


def register(app: typer.Typer) -> None:
    excel = typer.Typer(help="The add-in for Excel on Windows.")
    for command in (install, uninstall, build, bundle):
        excel.command()(command)
    app.add_typer(excel, name="excel")
