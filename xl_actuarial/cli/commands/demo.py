"""`xl-actuarial demo`: hands out the workbooks, and shows that they calculate."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from xl_actuarial.hosts.commands.workbook_list import PAPERS
from xl_actuarial.reports.demo import (
    FIGURES,
    PaperTally,
    Quickstart,
    copy_examples,
    run_paper,
    run_quickstart,
)

_MOST_PROBLEMS = 10
_MEANINGS = """\
reproduced  formulas give the printed digits (for two figures, the first six)
corrected   of those, wrong as printed; the right value stands beside each
quoted      no known arithmetic gives them; the right value stands beside each
checks      figures and extra values that also agree with an independent sum"""


def _print_quickstart(quickstart: Quickstart) -> None:
    print("quickstart.xlsx, recalculated")
    print("  " + ", ".join(f"{name} {value}" for name, value in quickstart.inputs.items()) + "\n")
    for label, value, formula in quickstart.results:
        print(f"  {formula.partition('(')[0]:<19}{label:<28}{value:>16}")


def _print_papers(headings: tuple[str, ...], tallies: list[PaperTally]) -> None:
    rows = {paper.slug: (*paper.figures, paper.passed, paper.failed) for paper in tallies}
    rows["total"] = tuple(map(sum, zip(*rows.values(), strict=True)))
    print(f"\n{'paper':<23}" + "".join(f"  {name}" for name in headings) + f"{'checks':>16}")
    for name, (*figures, passed, failed) in rows.items():
        counts = (f"{n:>{len(title) + 2},}" for n, title in zip(figures, headings, strict=True))
        print(f"{name:<23}{''.join(counts)}{f'{passed:,} of {passed + failed:,}':>16}")
    print(f"\n{_MEANINGS}")


def demo(
    output: Annotated[
        Path,
        typer.Option(
            "--output", "-o", metavar="DIR", help="The folder to copy to. Nothing is overwritten."
        ),
    ] = Path("xl-actuarial-demo"),
) -> None:
    """Copy out the workbooks and sample files, and check each paper's figures."""
    kept = copy_examples(output)
    quickstart = run_quickstart()
    _print_quickstart(quickstart)
    tallies = [run_paper(slug) for slug in PAPERS]
    _print_papers(FIGURES, tallies)
    print(f"\nThe workbooks and samples are in {output.resolve()}. Open quickstart.xlsx first.")
    if kept:
        print(
            f"Left as you have them: {', '.join(kept)}. The figures above are from the originals; "
            "for fresh copies, move yours away or name another folder with -o."
        )
    if problems := [*quickstart.problems, *(text for paper in tallies for text in paper.problems)]:
        print(*problems[:_MOST_PROBLEMS], sep="\n", file=sys.stderr)
        print(f"Problems: {len(problems):,}. Run `xl-actuarial doctor`.", file=sys.stderr)
        raise typer.Exit(1)


def register(app: typer.Typer) -> None:
    app.command()(demo)
