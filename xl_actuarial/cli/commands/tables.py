"""`xl-actuarial tables`: the user's table library."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from xl_actuarial.cli.notices import note_open_files
from xl_actuarial.library import list_tables
from xl_actuarial.library.importing.choosing.choices import Caller, Choices
from xl_actuarial.library.importing.files import read_content
from xl_actuarial.library.importing.stored import stored_text
from xl_actuarial.library.lookup import find_any
from xl_actuarial.library.soa import missing_library
from xl_actuarial.library.store import path_for, remove_table, save_table, unreadable_folders
from xl_actuarial.library.summary import summarise
from xl_actuarial.reading.files import read_bytes
from xl_actuarial.reading.grids.limits import FILE_LIMIT

Name = Annotated[str, typer.Argument(help="A table's name, as the command list shows it.")]


def register(app: typer.Typer) -> None:
    tables = typer.Typer(help="List, show, import and remove tables.")
    tables.command("list")(list_command)
    tables.command("show")(show)
    tables.command("import")(import_command)
    tables.command("remove")(remove)
    app.add_typer(tables, name="tables")


def list_command(
    search: Annotated[
        list[str] | None, typer.Argument(help="Words to look for, also in the SOA's tables.")
    ] = None,
) -> None:
    """List the tables that work by name."""
    entries = list_tables(" ".join(search or ()))
    if entries:
        rows = [("name", "ages", "kind", "source"), *entries]
        widths = [max(len(row[column]) for row in rows) for column in range(4)]
        for row in rows:
            print("  ".join(map(str.ljust, row, widths)).rstrip())
    else:
        print(f"No table has those words. {missing_library()}".strip())
    if warning := unreadable_folders():
        typer.echo(warning.strip(), err=True)


def show(
    name: Name,
    csv: Annotated[bool, typer.Option("--csv", help="Print every rate, as CSV.")] = False,
) -> None:
    """Describe a table."""
    table = find_any(name)
    if csv:
        # A stored table is UTF-8, but Windows gives redirected text its code page.
        sys.stdout.buffer.write(stored_text(table).encode())
    else:
        _print_facts({"Name": table.name, "Source": table.source, **summarise(table)})


def import_command(
    file: Annotated[Path, typer.Argument(help="A CSV, text, .xlsx, .xls, .ods or XTbML file.")],
    name: Annotated[str, typer.Option(help="The name by which formulas will find the table.")],
    sheet: Annotated[str | None, typer.Option(help="The sheet of a workbook.")] = None,
    column: Annotated[
        list[str] | None,
        typer.Option(help="A heading above the rates, or their column's letter. May be repeated."),
    ] = None,
    sex: Annotated[str | None, typer.Option(help="male, female or total.")] = None,
    year: Annotated[str | None, typer.Option(help="The year, where the file has several.")] = None,
    unit: Annotated[
        str | None, typer.Option(help="fraction, percent, per-mille, per-10000 or per-100000.")
    ] = None,
    kind: Annotated[
        str | None,
        typer.Option(help="qx, px, lx, nqx, mx or improvement, where no heading says which."),
    ] = None,
    first_age: Annotated[
        int | None, typer.Option(help="The age of the first row, where no column holds the ages.")
    ] = None,
    expand: Annotated[
        str | None,
        typer.Option(help="For groups of ages or central rates: constant, or a standard table."),
    ] = None,
    ultimate: Annotated[
        bool, typer.Option("--ultimate", help="Take only the ultimate rates of a select table.")
    ] = False,
    replace: Annotated[
        bool, typer.Option("--replace", help="Replace your table of the same name.")
    ] = False,
) -> None:
    """Add a table or an improvement scale to your library, and print what was understood."""
    path = path_for(name, replace)
    note_open_files(file)
    choices = Choices.parse(
        Caller.COMMAND, sheet, column, sex, year, unit, kind, ultimate, first_age, expand
    )
    reading = read_content(read_bytes(file, FILE_LIMIT), file.name, choices, name)
    save_table(reading.table, path)
    facts = {"Read": reading.origin, "As": reading.form, **summarise(reading.table)}
    _print_facts(facts | {"Note": " ".join(reading.notes), "Saved": str(path)})
    print(f'Use it as "{name}".')


def remove(name: Name) -> None:
    """Delete one of your own tables."""
    print(f"Removed {remove_table(name)}")


def _print_facts(facts: dict[str, str]) -> None:
    width = max(map(len, facts)) + 1
    for label, fact in facts.items():
        if fact:
            print(f"{label + ':':{width}} {fact}")
