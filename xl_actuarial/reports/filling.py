"""Filling a template, once or for each row of a data file."""

import re
import warnings
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import nullcontext, suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.hosts.commands.workbook_list import shipped_workbooks
from xl_actuarial.reading.files import FileNote
from xl_actuarial.reading.keeping import same_bytes
from xl_actuarial.recalc import ErrorCell, Recalculation, Workbook
from xl_actuarial.reports.data_rows import DataRow
from xl_actuarial.reports.file_names import FileNames
from xl_actuarial.reports.pdf import Printer, pdf_printer
from xl_actuarial.reports.printed_copy import printed_copy

_PDF = ".pdf"
_TEMPLATES = (".xlsx", ".xlsm", ".xltx", ".xltm")


@dataclass(frozen=True)
class Outputs:
    """How each report is written."""

    pdf: bool
    values: bool
    unprinted: Collection[str]  # Sheets that the PDF leaves out.


@dataclass(frozen=True)
class Outcome:
    """What became of one report."""

    files: list[Path] = field(default_factory=list)
    errors: list[ErrorCell] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    fault: str | None = None
    """Why nothing was written."""


def open_template(template: Path) -> Workbook:
    """A file, or the name of a workbook that comes with the package."""
    if template.suffix or len(template.parts) != 1:
        return Workbook(template)
    name, shipped = template.name, shipped_workbooks()
    if template.is_file():
        if name in shipped:
            _note(f"Your file {name} is used, and not the template of that name that we ship.")
        return Workbook(template)
    own = _workbooks_named(name)
    if name not in shipped:
        advice = f" To use your {own[0]}, give its whole name." if own else ""
        names = ", ".join(sorted(shipped))
        raise ActuarialError(f"There is no file {name}.{advice} Templates by name: {names}.")
    for path in own:
        if not same_bytes(path, shipped[name]):  # The copy that `demo` makes needs no note.
            _note(
                f"The template {name} that we ship is used, and not the {path} in this folder. "
                f"To use that file, give its whole name: {path}"
            )
    return Workbook(shipped[name])


def _workbooks_named(name: str) -> list[Path]:
    """Those of the current folder, in any case of letters."""
    paths = (path for path in Path().glob("*.*") if path.stem.lower() == name.lower())
    return sorted(path for path in paths if path.suffix.lower() in _TEMPLATES and path.is_file())


def _note(text: str) -> None:
    warnings.warn(text, FileNote, stacklevel=3)


def _write(
    template: Workbook,
    inputs: Mapping[str, object],
    result: Recalculation,
    files: list[Path],
    printer: Printer | None,
    outputs: Outputs,
) -> Outcome:
    for path in files:
        if printer and path.suffix.lower() == _PDF:
            copy, language = printed_copy(template, inputs, result, outputs.unprinted)
            printer.add(copy, path, language)
        else:
            result.save(path, values=outputs.values)
    errors, said, problem = result.errors, list(result.warnings), _stated_problem(result)
    if problem and any(problem in cell.reason for cell in errors):
        errors = [_in_the_words_of(problem, cell) for cell in errors]
    elif problem:
        said.append(f"The template says: {problem}")
    return Outcome(files, errors, said, list(result.notes))


def _stated_problem(result: Recalculation) -> str:
    """A template can say in its own words, in a cell named `problem`, why it has errors."""
    with suppress(ActuarialError):
        if result.errors and isinstance(problem := result.named("problem"), str):
            return problem.strip()
    return ""


def _in_the_words_of(problem: str, cell: ErrorCell) -> ErrorCell:
    """A template stops a result by using its problem as a number, which the user need not know."""
    used = rf'The text "{re.escape(problem)}\s*" is used as a number\.'
    return replace(cell, reason=re.sub(used, lambda _: problem, cell.reason))


def fill_once(
    template: Workbook, output: Path, inputs: Mapping[str, object], outputs: Outputs
) -> Outcome:
    """`output` is a workbook, a PDF (and then the only file), or a folder."""
    if output.is_dir() or not output.suffix:
        output /= template.file.path.stem + template.suffix
    files = [output]
    only_pdf = output.suffix.lower() == _PDF
    if not only_pdf:
        template.check_output(output)
        files += [output.with_suffix(_PDF)] * outputs.pdf
    with pdf_printer() if outputs.pdf or only_pdf else nullcontext() as printer:
        result = template.recalculate(inputs, notes=True)
        return _write(template, inputs, result, files, printer, outputs)


def fill_each(
    template: Workbook,
    folder: Path,
    inputs: Mapping[str, object],
    rows: Sequence[DataRow],
    data: Path,
    outputs: Outputs,
) -> Iterator[Outcome]:
    """An outcome for each row. A row that cannot be read does not stop the others."""
    if folder.is_file() or folder.suffix.lower() in (".xlsx", ".xlsm", _PDF):
        raise ActuarialError(f"With --data, -o names a folder for the reports, not {folder.name}.")
    template.inputs.apply(inputs)  # A fault here is the whole run's, not one row's.
    targets = [template.inputs.target(name) for name in (*inputs, *rows[0].inputs)]
    for name, target in zip((*inputs, *rows[0].inputs), targets, strict=True):
        if targets.count(target) > 1:
            raise ActuarialError(
                f'"{name}" is given twice, by --set or by a column of {data.name}. '
                "Leave one out: --ignore leaves out a column."
            )
    names = FileNames(folder, [template.suffix] + [_PDF] * outputs.pdf, [template.file.path, data])
    with pdf_printer() if outputs.pdf else nullcontext() as printer:
        for row in rows:
            files, given = names.claim(row.name), {**inputs, **row.inputs}
            try:
                if row.fault:
                    raise ActuarialError(row.fault)
                result = template.recalculate(given, notes=True)
            except ActuarialError as error:
                older = " An older file of its name is still there." * files[0].exists()
                yield Outcome(fault=f"{error}{older}")
            else:
                yield _write(template, given, result, files, printer, outputs)
