"""What --help shows, and what is said of a command that is mistyped."""

import inspect
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, get_args

import typer
from typer.core import TyperCommand, TyperGroup

from xl_actuarial.cli.invocation import program, started_by_run_py
from xl_actuarial.hosts.commands.workbook_list import template_purposes

_CENSUS = (
    "samples/census-2025.csv -o report.xlsx --layout samples/census.toml "
    "--valuation-date 2025-12-31 --plan PP35-2021 --table TMI4 --rate 7%"
)
_NEW_JOB = "job new value samples/extract.csv -o setup.xlsx --layout samples/extract.toml"
# A group of commands shows the last example of each. They are quoted to suit every shell.
EXAMPLES = {
    "calc install": ["calc install"],
    "calc uninstall": ["calc uninstall"],
    "demo": ["demo -o practice", "demo"],
    "doctor": ["doctor"],
    "employees": [f"employees {_CENSUS}"],
    "eval": ["eval \"AX('SULT', 5%, 40)\""],
    "excel build": ["excel build -o xl_actuarial.xlam"],
    "excel bundle": ["excel bundle python-3.13.1-embed-amd64.zip"],
    "excel install": ["excel install"],
    "excel uninstall": ["excel uninstall"],
    "job new employees": ["job new employees samples/census-2025.csv -o staff-setup.xlsx"],
    "job new project": ["job new project samples/policies.csv -o flows-setup.xlsx"],
    "job new value": ["job new value samples/kantor.csv -o office-setup.xlsx"],
    "job run": [_NEW_JOB, "job run setup.xlsx"],
    "lite": ["lite premium-quotation -o quotation-lite.xlsx"],
    "project": ["project samples/policies.csv -o flows.xlsx"],
    "recalc": ["report quickstart -o book.xlsx", "recalc book.xlsx -o age-50.xlsx --set age=50"],
    "report": ["report premium-quotation -o quotation.xlsx --set age=35 --set rate=5%"],
    "tables import": ["tables import office.csv --name Office"],
    "tables list": ["tables list CSO 1980", "tables list"],
    "tables remove": ["tables remove Office"],
    "tables show": ["tables show TMI4-M"],
    "value": ["value samples/policies.csv -o valued.xlsx"],
}
_OF_RUN_PY = {
    "terminal": "Open a terminal in the demo's folder, for the commands of the manual.",
    "test": "Run the tests.",
}
_TO_BEGIN = ("demo", "eval", "report", "value")


def _words(context: Any) -> list[str]:
    """Those of the command, such as ["tables", "import"]."""
    return [*_words(context.parent), context.info_name] if context.parent else []


def _examples(context: Any) -> list[str]:
    name = " ".join(_words(context))
    members = [key for key in EXAMPLES if key.startswith(f"{name} ")] if name else _TO_BEGIN
    lines = EXAMPLES.get(name) or [EXAMPLES[member][-1] for member in members]
    return [f"  {program()} {line}" for line in lines]


def _placeholder(command: Any, parameter: Any) -> str:
    """The word that stands for a value, such as FILE or DATE."""
    if parameter.metavar or parameter.param_type_name == "argument":
        return str(parameter.metavar or parameter.name.upper())
    kind = get_args(inspect.signature(command.callback).parameters[parameter.name].annotation)[0]
    kinds = (kind, *get_args(kind))
    word: str = parameter.opts[0].rpartition("-")[2].upper()
    return "FILE" if Path in kinds else "NUMBER" if int in kinds else word


def _row(command: Any, parameter: Any) -> tuple[str, str]:
    text = parameter.help or ""
    if parameter.param_type_name == "argument":
        return _placeholder(command, parameter), text
    names = ", ".join(sorted(parameter.opts, key=len))
    if parameter.is_flag:
        return names, text
    if parameter.required:
        text += " It must be given."
    elif parameter.default is not None:
        text += f" The default is {parameter.default}."
    return f"{names} {_placeholder(command, parameter)}", text


def _write_help(command: Any, context: Any, page: Any) -> None:
    parameters = [parameter for parameter in command.get_params(context) if not parameter.hidden]
    arguments = [_row(command, p) for p in parameters if p.param_type_name == "argument"]
    members = sorted(getattr(command, "commands", {}).items())
    shape = ["COMMAND"] if members else [word for word, _ in arguments]
    page.write(" ".join(["Usage:", program(), *_words(context), *shape]) + "\n\n")
    page.write_text(inspect.cleandoc(command.help))
    page.write("\n".join(["\nFor example:", *(examples := _examples(context)), ""]))
    if "samples/" in "".join(examples):
        page.write("The samples are in the folder that the command demo makes.\n")
    sections = {
        "Commands": [(n, c.help.partition("\n\n")[0]) for n, c in members if not c.hidden],
        "Arguments": arguments,
        "Options": [_row(command, p) for p in parameters if p.param_type_name == "option"],
    }
    if started_by_run_py() and not context.parent:
        sections["Commands"] += _OF_RUN_PY.items()
    if _words(context) in ([], ["demo"], ["lite"], ["report"]):
        sections["Templates, to open or to fill with report"] = [*template_purposes().items()]
    for title, rows in sections.items():
        if rows:
            with page.section(title):
                page.write_dl(rows)
    if members:
        page.write("\nPut --help after any command to see its options.\n")


@contextmanager
def _ending_with_examples(context: Any) -> Iterator[None]:
    try:
        yield
    except Exception as error:
        if not hasattr(error, "format_message"):  # Typer's usage errors have no public class.
            raise
        fault = error.format_message().rstrip(".")
        if "extra argument" in fault:
            fault += '. Put -o before the output, and "double quotes" round a name with spaces'
        lines = [f"Error: {fault}{'' if fault.endswith('?') else '.'}", "For example:"]
        more = " ".join(["To see more, run:", program(), *_words(context), "--help"])
        print(*lines, *_examples(context), more, sep="\n", file=sys.stderr)
        raise typer.Exit(2) from None


class _Command(TyperCommand):
    def format_help(self, ctx: Any, formatter: Any) -> None:
        _write_help(self, ctx, formatter)

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        with _ending_with_examples(ctx):
            return super().parse_args(ctx, args)


class _Group(TyperGroup):
    def format_help(self, ctx: Any, formatter: Any) -> None:
        _write_help(self, ctx, formatter)

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        if not args:
            print(ctx.get_help())
            raise typer.Exit(2)
        with _ending_with_examples(ctx):
            return super().parse_args(ctx, args)

    def resolve_command(self, ctx: Any, args: list[str]) -> Any:
        with _ending_with_examples(ctx):
            return super().resolve_command(ctx, args)


def use_our_help(app: typer.Typer) -> None:
    app.info.cls = _Group
    for command in app.registered_commands:
        command.cls = _Command
    for group in app.registered_groups:
        if group.typer_instance:
            use_our_help(group.typer_instance)
