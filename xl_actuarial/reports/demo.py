"""Hands out the shipped examples, and recalculates the workbooks that show the functions."""

from dataclasses import dataclass
from pathlib import Path

from xl_actuarial.cells import CellError
from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.hosts.commands.workbook_list import shipped_workbooks
from xl_actuarial.reading.files import atomic_output, shipped_folder
from xl_actuarial.reading.keeping import same_bytes
from xl_actuarial.recalc import Recalculation, recalculate

FIGURES = ("printed", "reproduced", "corrected", "quoted")
_QUICKSTART_INPUTS = {
    "table": "",
    "rate": ".2%",
    "age": "g",
    "product": "",
    "term": "g",
    "benefit": ",.0f",
}
_RESULT_FORMATS = (".6f", ".6f", ",.2f", ",.2f")


@dataclass(frozen=True)
class Quickstart:
    inputs: dict[str, str]
    results: list[tuple[str, str, str]]  # What it is, its value as shown, and its formula.
    problems: list[str]


@dataclass(frozen=True)
class PaperTally:
    slug: str
    figures: tuple[int, ...]  # In the order of FIGURES.
    passed: int
    failed: int
    problems: list[str]


def copy_examples(folder: Path) -> list[str]:
    """Copy out all that are missing. Gives the names of files there that differ, and were kept."""
    if folder.exists() and not folder.is_dir():
        raise ActuarialError(f"{folder} is a file. Name a folder for the workbooks with -o.")
    sources = {path.name: path for path in shipped_workbooks().values()}
    # With these beside the workbooks, the manual's examples run in the folder as printed.
    sources |= {f"samples/{path.name}": path for path in shipped_folder("samples").glob("[!~.]*.*")}
    kept = []
    for name, source in sorted(sources.items()):
        target = folder / name
        if not target.exists():
            with atomic_output(target, keeping=False) as scratch:
                scratch.write_bytes(source.read_bytes())
        elif not same_bytes(target, source):
            kept.append(name)
    return kept


def run_quickstart() -> Quickstart:
    book, problems = _recalculate("quickstart")
    inputs = {name: _shown(book.named(name), spec) for name, spec in _QUICKSTART_INPUTS.items()}
    rows = book.named("results")
    results = [
        (str(label), _shown(value, spec), str(formula))
        for (label, value, formula), spec in zip(
            rows if isinstance(rows, list) else [], _RESULT_FORMATS, strict=True
        )
    ]
    return Quickstart(inputs, results, problems)


def _shown(value: object, spec: str) -> str:
    if isinstance(value, CellError):
        return str(value.code)
    return format(value, spec) if isinstance(value, int | float) else str(value)


def run_paper(slug: str) -> PaperTally:
    book, problems = _recalculate(slug)
    header, *rows = book.sheet("Check")
    verdict = header.index("check")
    for row in rows:
        if row[verdict] != "pass":
            figure = ", ".join(str(key) for key in row[:3] if key)
            problems.append(f"{slug}.xlsx: the check of {figure} failed.")

    def count(name: str) -> int:
        value = book.named(name)
        return int(value) if isinstance(value, int | float) else 0

    figures = tuple(count(f"figures_{kind}") for kind in FIGURES)
    return PaperTally(slug, figures, count("checks_passed"), count("checks_failed"), problems)


def _recalculate(slug: str) -> tuple[Recalculation, list[str]]:
    book = recalculate(shipped_folder("workbooks") / f"{slug}.xlsx")
    return book, [
        f"{slug}.xlsx: {cell.location} is {cell.code}. {cell.reason}".strip()
        for cell in book.errors
    ]
