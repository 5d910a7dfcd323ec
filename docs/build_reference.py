"""Writes functions.md from the catalogue: `python -m docs.build_reference`."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from xl_actuarial.arguments import words
from xl_actuarial.declaring.kinds.single_values import Word
from xl_actuarial.declaring.synonyms import ARGUMENT_SYNONYMS
from xl_actuarial.functions import CATALOGUE, Function, Parameter

PAGE = Path(__file__).parent / "reference" / "functions.md"

_INTRODUCTION = """\
# Functions

<!-- Made from the catalogue by `python -m docs.build_reference`. Edit the docstrings. -->

This page lists every function, with its arguments and an example. An argument in brackets may be
left out. You can also give it by name, as a `"name", value` pair. The options that are listed under
a function are always given in that way. [Conventions](conventions.md) has the rules that all the
functions follow. In Python, each function has its name in lower case, and takes keywords.

The formulas use the usual symbols. [Notation](notation.md) turns a textbook's symbols into
formulas.

| symbol | meaning |
| --- | --- |
| x, n, m | The age, the term in years, and the number of payments in a year |
| i, v | The yearly rate of interest, and the discount factor 1/(1 + i) |
| d, δ | The rate of discount i/(1 + i), and the force of interest ln(1 + i) |
| q(x), p(x) | The chances that a person of age x dies within a year, or lives through it |
| tpx | The chance that a person of age x lives for t years |
| l(x), μ(x) | The number alive at age x, and the force of mortality |
| A, ä | The present values of an insurance of 1, and of an annuity of 1 a year in advance |
| nEx | The present value of 1 that is paid after n years, if the person is alive |
| S, P | The sum insured, and the yearly net premium |
| Σ | The sum of |
"""


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    escaped = ([cell.replace("|", "\\|") for cell in line] for line in lines)
    return "".join(f"| {' | '.join(line)} |\n" for line in escaped)


def _default(parameter: Parameter) -> str:
    default = parameter.default
    if default is None or default == "":
        return ""
    return f'`"{default}"`' if isinstance(default, str) else f"`{str(default).upper()}`"


def _arguments(parameters: Iterable[Parameter]) -> str:
    rows = ([f"`{p.name}`", p.help, _default(p)] for p in parameters)
    return _table(["argument", "meaning", "default"], rows)


def _shared_arguments() -> dict[str, Parameter]:
    """For each name, the meaning that most functions give it, if several do."""
    uses: dict[tuple[str, str, str], list[Parameter]] = defaultdict(list)
    for function in CATALOGUE.values():
        for p in function.parameters.values():
            uses[p.name, p.help, _default(p)].append(p)
    shared: dict[str, Parameter] = {}
    for same in sorted(uses.values(), key=len, reverse=True):
        if len(same) > 1:
            shared.setdefault(same[0].name, same[0])
    return dict(sorted(shared.items()))


def _entry(function: Function, shared: dict[str, Parameter]) -> Iterator[str]:
    def is_shared(p: Parameter) -> bool:
        usual = shared.get(p.name)
        return usual is not None and (usual.help, _default(usual)) == (p.help, _default(p))

    names = [p.name if p.required else f"[{p.name}]" for p in function.positional]
    yield f"### {function.name}\n"
    yield f"`{function.name}({', '.join(names + ['...'] * function.relays)})`\n"
    yield f"{function.summary}\n\n{function.description}\n"
    if function.named:
        yield f"Options: {', '.join(f'`{p.name}`' for p in function.named)}.\n"
    if own := [p for p in function.parameters.values() if not is_shared(p)]:
        yield _arguments(own)
    formula, expected, _, source = function.example
    value = expected if isinstance(expected, str) else f"{expected:.12g}"
    yield f"```excel\n{formula}    → {value}\n```\n\nExpected value: {source}.\n"


def _words() -> Iterator[str]:
    vocabularies: dict[int, tuple[set[str], Word]] = {}
    for function in CATALOGUE.values():
        for p in function.parameters.values():
            if isinstance(p.kind, Word):
                vocabularies.setdefault(id(p.kind), (set(), p.kind))[0].add(p.name)
    rows = {
        (usual, ", ".join(others)): ", ".join(f"`{name}`" for name in sorted(names))
        for names, vocabulary in vocabularies.values()
        for usual, *others in vocabulary.spellings.values()
        if others
    }
    for usual, *others in (words.FOR_LIFE, words.FOR_EVER):
        rows[usual, ", ".join(others)] = "`term`"
    yield "## Words\n"
    listed = ([names, f"`{usual}`", others] for (usual, others), names in rows.items())
    yield _table(["argument", "word", "also"], listed)
    yield "These arguments have Indonesian names too, for use in pairs and blocks.\n"
    synonyms = ARGUMENT_SYNONYMS.items()
    yield _table(["argument", "also"], ([f"`{name}`", ", ".join(also)] for name, also in synonyms))


def reference() -> str:
    families: dict[str, list[Function]] = defaultdict(list)
    for function in CATALOGUE.values():
        families[function.family].append(function)
    index = (
        [family, ", ".join(f"[{f.name}](#{f.name.lower()})" for f in functions)]
        for family, functions in families.items()
    )
    shared = _shared_arguments()
    parts = [_INTRODUCTION, _table(["family", "functions"], index), "## Common arguments\n"]
    parts += ["Many functions share these arguments. A function's entry lists only its others.\n"]
    parts += [_arguments(shared.values())]
    for family, functions in families.items():
        parts += [f"## {family}\n", *(part for f in functions for part in _entry(f, shared))]
    return "\n".join([*parts, *_words()])


if __name__ == "__main__":
    PAGE.write_text(reference(), encoding="utf-8", newline="\n")
