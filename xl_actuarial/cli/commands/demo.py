"""`xl-actuarial demo`: hands out the workbooks, and shows that they calculate."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from xl_actuarial.cli.invocation import NAME, program, quoted, started_by_run_py
from xl_actuarial.cli.spreadsheets import found, with_add_in
from xl_actuarial.hosts.commands.workbook_list import PAPERS
from xl_actuarial.reports.demo import (
    PaperTally,
    Quickstart,
    copy_examples,
    run_paper,
    run_quickstart,
)

_MOST_PROBLEMS = 10
_FOLDER = Path("xl-actuarial-demo")


def _print_quickstart(quickstart: Quickstart) -> None:
    print("quickstart.xlsx, recalculated")
    print("  " + ", ".join(f"{name} {value}" for name, value in quickstart.inputs.items()) + "\n")
    for label, value, formula in quickstart.results:
        print(f"  {formula.partition('(')[0]:<19}{label:<28}{value:>16}")


def _print_papers(tallies: list[PaperTally]) -> None:
    printed, reproduced, corrected, _ = map(sum, zip(*(p.figures for p in tallies), strict=True))
    passed, failed = sum(p.passed for p in tallies), sum(p.failed for p in tallies)
    print(
        f"\nThe workbooks of {len(tallies)} papers reproduce {reproduced:,} of their {printed:,} "
        f"printed figures, and correct {corrected:,}.\n"
        f"{passed:,} of {passed + failed:,} checks against independent sums pass.\n"
    )


def _print_next_step(folder: Path) -> None:
    spreadsheets = list(found())
    ready = with_add_in(spreadsheets)
    quickstart = folder.resolve() / "quickstart.xlsx"
    if started_by_run_py():
        start = f"{program()} terminal" + f" {quoted(folder)}" * (folder != _FOLDER)
    else:
        # In Command Prompt, cd does not go to another drive.
        start = f"{'pushd' if folder.drive else 'cd'} {quoted(folder)}"
    print(f"\nBefore you type the manual's commands, run: {start}")
    if not started_by_run_py() and (ours := program(anywhere=True)) != NAME:
        print(f"Where the manual has {NAME}, type: {ours}")
    if ready:
        print(f"\nNext, open this in {ready.name}, and change a yellow cell:\n  {quickstart}")
    elif spreadsheets:
        first = spreadsheets[0]
        print(f"\nNext, close {first.name} and run:\n  {program()} {first.command}")
        print(f"Then open this, and change a yellow cell:\n  {quickstart}")
    else:
        print(
            "\nNeither Excel for Windows nor LibreOffice Calc was found.\n"
            "Next, install LibreOffice from libreoffice.org, and run this demo again.\n"
            "Or, for Excel on a Mac or the web, make a copy that has the functions inside:\n"
            f"  {program()} lite quickstart -o quickstart-lite.xlsx"
        )


def demo(
    output: Annotated[
        Path,
        typer.Option(
            "--output", "-o", metavar="DIR", help="The folder to copy to. Nothing is overwritten."
        ),
    ] = _FOLDER,
) -> None:
    """Copy out the workbooks and sample files, check them, and offer to install the add-in."""
    kept = copy_examples(output)
    quickstart = run_quickstart()
    _print_quickstart(quickstart)
    tallies = [run_paper(slug) for slug in PAPERS]
    _print_papers(tallies)
    print(f"The workbooks and samples are in {output.resolve()}")
    if kept:
        print(
            f"Left as you have them: {', '.join(kept)}. The figures above are from the originals; "
            "for fresh copies, move yours away or name another folder with -o."
        )
    if problems := [*quickstart.problems, *(text for paper in tallies for text in paper.problems)]:
        print(*problems[:_MOST_PROBLEMS], sep="\n", file=sys.stderr)
        print(f"Problems: {len(problems):,}. Run: {program()} doctor", file=sys.stderr)
        raise typer.Exit(1)
    _print_next_step(output)
