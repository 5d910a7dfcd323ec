"""`xl-actuarial lite`: a copy of a workbook for Excel on a Mac or the web."""

from pathlib import Path
from typing import Annotated

import typer

from xl_actuarial.cli.notices import counted, note_open_files, print_warnings
from xl_actuarial.hosts.lite.workbook_copy import copy_for_lite
from xl_actuarial.reports.filling import open_template


def lite(
    book: Annotated[
        Path,
        typer.Argument(help="A workbook, which is never changed, or a shipped one's name."),
    ],
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="OUT", help="The copy to write.")
    ],
) -> None:
    """Copy a workbook, with the functions inside, for xlwings Lite on a Mac or the web."""
    note_open_files(book, output=output)
    copy = copy_for_lite(open_template(book), output)
    print_warnings(copy.warnings)
    print(f"Wrote {output}, with calls in {counted(copy.calling_formulas, 'formula')}.")
    print("Open it in an Excel that has the free add-in xlwings Lite.")
    print("Click the xlwings Lite button on the Home tab, wait for it to start, and then save.")
    print(f"In the copy, a two-letter function has a longer name, such as {copy.prefix}AX for AX.")
    print("Only the built-in tables go with it. Give a table of your own as a range on a sheet.")
