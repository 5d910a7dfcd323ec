"""What the commands that calculate formulas and workbooks share: options, error cells and notes."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby
from typing import Annotated

import typer

from xl_actuarial.cli.notices import print_problem, print_warnings
from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.recalc import ErrorCell, Typed
from xl_actuarial.recalc.model.areas import Area, qualified

Settings = Annotated[
    list[str] | None,
    typer.Option(
        "--set", metavar="NAME=VALUE", help="Put a value in a named cell first. Can be repeated."
    ),
]
Values = Annotated[
    bool,
    typer.Option("--values", help="Turn the add-in's formulas into constants, to open anywhere."),
]


def read_settings(settings: Sequence[str] | None) -> dict[str, object]:
    inputs: dict[str, object] = {}
    for setting in settings or ():
        name, sign, text = setting.partition("=")
        if not (sign and (name := name.strip())):
            raise ActuarialError(f'--set takes NAME=VALUE, as in --set rate=5%, not "{setting}".')
        if name in inputs:
            raise ActuarialError(f'"{name}" is set twice.')
        inputs[name] = Typed(text)
    return inputs


def _runs(areas: Iterable[Area]) -> str:
    """The addresses of areas of one sheet, with each unbroken run down a column as one range."""
    runs: list[Area] = []
    for area in sorted(areas, key=lambda area: (area.left, area.top)):
        edges = area.left, area.right, area.top - 1
        if runs and (runs[-1].left, runs[-1].right, runs[-1].bottom) == edges:
            area = runs.pop().hull(area)
        runs.append(area)
    return qualified(runs[0].sheet, ", ".join(run.address() for run in runs))


def _cells(areas: Iterable[Area]) -> str:
    return "; ".join(_runs(some) for _, some in groupby(areas, lambda area: area.sheet))


def error_lines(errors: Sequence[ErrorCell]) -> Iterator[str]:
    """Each reason once, after the cells that have it and those that only pass it on."""
    sources = {f"From {cell.location}: {cell.reason}": cell for cell in errors}
    groups: dict[tuple[str, str], tuple[list[Area], list[Area]]] = {}
    for cell in errors:
        source = sources.get(cell.reason, cell)
        own, passed_on = groups.setdefault((source.code, source.reason), ([], []))
        (own if source is cell else passed_on).append(Area.parse(cell.sheet, cell.address))
    for (code, reason), (own, passed_on) in groups.items():
        others = f" (and so {_cells(passed_on)})" if passed_on else ""
        yield f"{_cells(own)}{others}  {code}  {reason}"


def print_errors(errors: Sequence[ErrorCell]) -> None:
    for line in error_lines(errors):
        print_problem(line)


def print_notes(notes: Mapping[str, Sequence[Area]]) -> None:
    """Each note once, after its cells."""
    for text, areas in notes.items():
        print_warnings([f"{_cells(areas)}: {text}"])
