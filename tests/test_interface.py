"""What has been released keeps working.

interface.json records it. Adding to the interface passes; to record the additions for a release,
run `python -m tests.test_interface`. Never edit an entry that is already there.
"""

import inspect
import json
from pathlib import Path

import openpyxl
import pytest
import typer

import xl_actuarial as xa
from xl_actuarial.cli.app import build_app
from xl_actuarial.declaring.kinds.single_values import Word
from xl_actuarial.declaring.synonyms import ARGUMENT_SYNONYMS
from xl_actuarial.functions import CATALOGUE
from xl_actuarial.library.bundled import BUNDLED_NAMES
from xl_actuarial.reading.files import shipped_folder

RECORD = Path(__file__).with_name("interface.json")
REQUIRED = "<required>"


def function_facts(function):
    """One line for each promise. A required argument is a promise that no other is added."""
    yield f"needs {', '.join(function.required)}"
    yield from (f"argument {k} is {p.name}" for k, p in enumerate(function.positional, 1))
    for name, p in function.parameters.items():
        if not p.required:
            yield f"{name} = {p.default!r}"


def word_facts():
    for function in CATALOGUE.values():
        for name, p in function.parameters.items():
            if isinstance(p.kind, Word):
                for meaning, spellings in p.kind.spellings.items():
                    yield from (
                        f"{name}: {word} is {p.kind.describe(meaning)}" for word in spellings
                    )
    for name, synonyms in ARGUMENT_SYNONYMS.items():
        yield from (f"{synonym} names {name}" for synonym in synonyms)


def python_facts(function):
    parameters = inspect.signature(function).parameters.values()
    needed = [p.name for p in parameters if p.default is p.empty and p.kind != p.VAR_KEYWORD]
    yield f"needs {', '.join(needed)}"
    for k, p in enumerate(parameters, 1):
        if p.kind == p.POSITIONAL_OR_KEYWORD:
            yield f"argument {k} is {p.name}"
        if p.default is not p.empty:
            yield f"{p.name} = {p.default!r}"


def commands(command, path="xl-actuarial"):
    facts = [f"needs {', '.join(p.opts[0] for p in command.params if p.required)}"]
    for k, p in enumerate(command.params, 1):
        default = REQUIRED if p.required else p.default
        names = p.opts if p.param_type_name == "option" else [f"argument {k}"]
        facts += [f"{name} = {default}" for name in names]
    yield path, facts
    for name, inner in getattr(command, "commands", {}).items():
        yield from commands(inner, f"{path} {name}")


def input_names(path):
    """The named cells that `--set` can fill."""
    book = openpyxl.load_workbook(path)
    for name, defined in book.defined_names.items():
        for sheet, cells in defined.destinations:
            if not defined.hidden and ":" not in cells and book[sheet][cells].data_type != "f":
                yield name


def interface():
    facts = {name: function_facts(function) for name, function in CATALOGUE.items()}
    for name in ("project_policies", "read_table", "recalculate", "value_policies"):
        facts[name] = python_facts(getattr(xa, name))
    facts |= dict(commands(typer.main.get_command(build_app())))
    facts |= {"words": word_facts(), "exports": xa.__all__, "tables": BUNDLED_NAMES}
    for path in sorted(shipped_folder("workbooks").glob("[!~]*.xlsx")):
        facts[path.name] = input_names(path)
    return {subject: list(dict.fromkeys(lines)) for subject, lines in facts.items()}


def holds(fact, facts):
    """What was required may become optional."""
    if fact.startswith("needs ") and facts and facts[0].startswith("needs "):
        return set(facts[0][6:].split(", ")) <= {"", *fact[6:].split(", ")}
    if fact.endswith(REQUIRED):
        return any(other.startswith(fact.removesuffix(REQUIRED)) for other in facts)
    return fact in facts


def broken(recorded, current):
    return [
        f"{subject}: {fact}"
        for subject, facts in recorded.items()
        for fact in facts
        if not holds(fact, current.get(subject, []))
    ]


@pytest.fixture(scope="module")
def recorded():
    return json.loads(RECORD.read_text(encoding="utf-8"))


def test_nothing_released_has_changed(recorded):
    assert broken(recorded, interface()) == []


def test_swapped_arguments_would_be_caught(recorded, monkeypatch):
    table, rate, *others = CATALOGUE["AX"].positional
    monkeypatch.setattr(CATALOGUE["AX"], "positional", (rate, table, *others))
    current = {"AX": list(function_facts(CATALOGUE["AX"]))}
    assert broken({"AX": recorded["AX"]}, current) == [
        "AX: argument 1 is table",
        "AX: argument 2 is rate",
    ]


def test_a_new_required_flag_would_be_caught():
    loose, strict = ["needs a", "-o = None"], ["needs a, -o", f"-o = {REQUIRED}"]
    assert broken({"c": loose}, {"c": strict}) == ["c: needs a", "c: -o = None"]
    assert broken({"c": strict}, {"c": loose}) == []
    assert broken({"c": strict}, {"c": ["needs a"]}) == [f"c: -o = {REQUIRED}"]


if __name__ == "__main__":
    now = interface()
    if RECORD.exists() and (lost := broken(json.loads(RECORD.read_text(encoding="utf-8")), now)):
        raise SystemExit("These released promises are broken:\n" + "\n".join(lost))
    RECORD.write_text(json.dumps(now, indent=0) + "\n", encoding="utf-8", newline="\n")
