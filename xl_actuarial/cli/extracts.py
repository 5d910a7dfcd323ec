"""The flags and endings that commands share when they read an office's extract."""

import sys
from collections.abc import Callable
from concurrent.futures import Executor
from contextlib import AbstractContextManager
from dataclasses import dataclass
from inspect import Signature, signature
from pathlib import Path
from typing import Annotated, Any

import typer

from xl_actuarial.cli.notices import by_rows, note_open_files, print_problem, progress_bar
from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.portfolios.extracts.account import Done
from xl_actuarial.portfolios.extracts.chunks import open_extract
from xl_actuarial.portfolios.extracts.fields import Form
from xl_actuarial.portfolios.extracts.layout import Options
from xl_actuarial.portfolios.extracts.reader import Reader
from xl_actuarial.portfolios.workers.cluster import cluster
from xl_actuarial.portfolios.workers.cores import USUAL_MOST, Cores
from xl_actuarial.reading.files import atomic_output, same_file
from xl_actuarial.reading.keyed_tables.sources import file_and_choices, names_a_file
from xl_actuarial.reading.progress import reporting

Policies = Annotated[Path, typer.Argument(help="A CSV, .xlsx, .xls or .ods file, a policy a row.")]
Output = Annotated[Path | None, typer.Option("--output", "-o", help="The .csv or .xlsx to write.")]
Workers = Annotated[
    int | None,
    typer.Option(
        help=f"Processes for a large file. The default is one a core, up to {USUAL_MOST}."
    ),
]
Scheduler = Annotated[
    str | None,
    typer.Option(metavar="ADDRESS", help="A Dask scheduler, whose cluster does the work."),
]


@dataclass(frozen=True)
class Flags:
    """The flags of every command that reads an extract."""

    table: Annotated[
        str | None, typer.Option(help="The mortality table, for rows that name none.")
    ] = None
    rate: Annotated[str | None, typer.Option(help="The rate, as in 5%, or a curve's file.")] = None
    valuation_date: Annotated[str | None, typer.Option(help="As in 2026-12-31.")] = None
    constants: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="INPUT=VALUE", help="Any other input, for rows without it."),
    ] = None
    column: Annotated[
        list[str] | None,
        typer.Option(metavar="INPUT=HEADING", help="The column that holds an input."),
    ] = None
    ignore: Annotated[
        list[str] | None,
        typer.Option(metavar="HEADING", help="A column that looks like an input but is none."),
    ] = None
    layout: Annotated[
        Path | None,
        typer.Option(help="A TOML file that says what the columns, units and codes mean."),
    ] = None
    draft_layout: Annotated[
        Path | None, typer.Option(help="Only write a layout to start from, with our guesses.")
    ] = None
    strict: Annotated[
        bool,
        typer.Option("--strict", help="Stop at an unused column, unless it is ignored by name."),
    ] = False
    sheet: Annotated[str | None, typer.Option(help="The sheet of a workbook.")] = None
    decimal: Annotated[
        str | None, typer.Option(help="point or comma: how to read 1.500, if the file cannot tell.")
    ] = None
    date_order: Annotated[str | None, typer.Option(help="dmy or mdy: how to read 01/02/2020.")] = (
        None
    )
    encoding: Annotated[
        str | None, typer.Option(help="The CSV's encoding, if it is misjudged: cp1250.")
    ] = None

    def options(self, form: Form, **inputs: str | None) -> Options:
        """`inputs` are the command's own flags that stand for a --set."""
        interest = "curve" if names_a_file(self.rate) else "rate"
        inputs |= {"table": self.table, interest: self.rate, "valuation_date": self.valuation_date}
        given = [f"{name}={text}" for name, text in inputs.items() if text is not None]
        return Options(
            _pairs([*given, *(self.constants or ())], "--set", form),
            _pairs(self.column or [], "--column", form),
            self.ignore or (),
            self.decimal,
            self.date_order,
            self.layout,
            self.sheet,
            self.encoding,
            self.strict,
            rate_is_curve=interest == "curve",
        )


def with_flags(command: Callable[..., None], without: str = "") -> Callable[..., None]:
    """Typer is shown each of the `Flags` in place of the first parameter, which gets them."""
    _, *own = signature(command).parameters.values()
    shared = {name: flag for name, flag in signature(Flags).parameters.items() if name != without}

    def run(**given: Any) -> None:
        command(Flags(**{name: given.pop(name) for name in shared}), **given)

    run.__doc__ = command.__doc__
    run.__signature__ = Signature([*own, *shared.values()])  # type: ignore[attr-defined]
    return run


def _pairs(texts: list[str], flag: str, form: Form) -> dict[str, str]:
    found: dict[str, str] = {}
    for text in texts:
        word, equals, right = text.partition("=")
        if not equals or not right.strip():
            raise ActuarialError(f'"{text}" has no value. Write {flag} INPUT=..., as in term=20.')
        if (name := form.field_called(word)) in found:
            adds_up = flag == "--column" and form.fields[name].measure.is_numeric
            cure = f' To add them up, put {name} = ["{found[name]}", "{right.strip()}"] under'
            cure += " [columns] in a layout."
            raise ActuarialError(f"{name} is given twice.{cure if adds_up else ''}")
        found[name] = right.strip()
    return found


def needed(output: Path | None, options: Options, *read: Path | None) -> Path:
    """Only --draft-layout does without. It must not be a file that is `read`, or a schedule's."""
    if output is None:
        raise ActuarialError("Name the file to write with --output, as in -o results.xlsx.")
    files = [file_and_choices(text)[0] for text in options.constants.values() if names_a_file(text)]
    for source in filter(None, (*read, *files)):
        if same_file(source, output):
            raise ActuarialError(f"The output would replace {source}. Give it another name.")
    return output


def executor_for(workers: int | None, scheduler: str | None) -> AbstractContextManager[Executor]:
    if scheduler is None:
        return Cores(workers)
    if workers is not None:
        raise ActuarialError(
            "Give --workers or --scheduler, not both. A cluster has its own workers."
        )
    return cluster(scheduler)


def save_draft(source: Path, kind: type[Reader], options: Options, target: Path) -> None:
    if target.exists():
        raise ActuarialError(f"{target} is there already. Give the draft another name.")
    with open_extract(source, kind, options) as extract, atomic_output(target) as scratch:
        scratch.write_text(extract.reader.draft(), encoding="utf-8")
    print(f"Wrote {target}. Check it in a text editor, then give it with --layout.")


def run_on_policies(
    flags: Flags,
    kind: type[Reader],
    work: Callable[..., Done],
    doing: str,
    source: Path,
    output: Path | None,
    workers: int | None,
    scheduler: str | None,
) -> None:
    """`work` takes the source, the output and the `Options`, and an executor by name."""
    options = flags.options(kind.form)
    if flags.draft_layout:
        save_draft(source, kind, options, flags.draft_layout)
        return
    output = needed(output, options)
    note_open_files(source, output=output)
    with executor_for(workers, scheduler) as executor, progress_bar(doing) as show, reporting(show):
        done = work(source, output, options, executor=executor)
    print_ending(done, output)


def print_ending(done: Done, output: Path) -> None:
    print("\n".join(done.lines()))
    print(f"\n{done.outcome}: {output}")
    for rows, reason in by_rows(done.extract.errors):
        print_problem(f"{rows}: {reason}")
    if more := done.extract.failed - len(done.extract.errors):
        print(f"... and {more:,} more, {done.where_reasons}.", file=sys.stderr)
    end_run(done)


def end_run(done: Done) -> None:
    """The columns to confirm come last, where they are seen. A failure gives the exit status 1."""
    if line := done.extract.reader.not_confirmed():
        print(line)
    if not done.is_sound:
        raise typer.Exit(1)
