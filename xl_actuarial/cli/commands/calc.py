"""`xl-actuarial calc install` and `uninstall`."""

import platform
from pathlib import Path
from typing import Annotated

import typer

from xl_actuarial.hosts.calc import installer

Profile = Annotated[
    Path | None,
    typer.Option(
        metavar="DIR",
        file_okay=False,
        help="A LibreOffice profile to use in place of your usual one.",
    ),
]
TimeLimit = Annotated[
    int | None,
    typer.Option(
        metavar="SECONDS",
        min=10,
        max=3600,
        help="How long Calc waits for one call, if not a minute.",
    ),
]


def install(profile: Profile = None, time_limit: TimeLimit = None) -> None:
    """Add the functions to LibreOffice Calc, or bring them up to date."""
    office = installer.install(profile, time_limit)
    print(f"Installed the functions in the LibreOffice profile {office.profile}")
    if profile:
        print(f'Start Calc with it: "{office.soffice}" "{office.profile_option}" --calc')
    print("To check them, start Calc and choose Actuarial > Templates > Self check.")
    if platform.system() == "Linux":
        print(
            "Start Calc from the desktop, or from a terminal with no Python environment active: "
            "another python3 on the PATH can crash it."
        )


def uninstall(profile: Profile = None) -> None:
    """Remove the functions from LibreOffice Calc. Your own macros stay."""
    if installer.uninstall(profile):
        print("Removed the functions from LibreOffice.")
    else:
        print("The functions were not installed in LibreOffice; nothing was removed.")


def register(app: typer.Typer) -> None:
    group = typer.Typer(help="The add-in for LibreOffice Calc.")
    group.command()(install)
    group.command()(uninstall)
    app.add_typer(group, name="calc")
