"""A typed Python function with its docstring is the one declaration of a worksheet function.

Its annotations carry each argument's kind and help. `**options: Unpack[...]` lists the arguments
that are given by name only, unless they have a `Place`.
The docstring ends with an example: `=F(...) gives 1.23 (source)`.
"""

import inspect
import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, wraps
from typing import Any, NamedTuple

import numpy as np

from xl_actuarial.declaring.annotations import parameters_of
from xl_actuarial.declaring.broadcast import RUN, Outcome, add_up, broadcast
from xl_actuarial.declaring.parameter import Column
from xl_actuarial.declaring.repeats import over_distinct, over_distinct_units
from xl_actuarial.declaring.spills import spill_columns
from xl_actuarial.declaring.synonyms import ARGUMENT_SYNONYMS
from xl_actuarial.engine.errors import ActuarialError, Code, require
from xl_actuarial.engine.valuation.results import Explained
from xl_actuarial.engine.workload import limited
from xl_actuarial.reading.text import fold, quoted, suggestion

_TOO_LARGE = "The result is too large to compute. Check the rate and the term."


class Example(NamedTuple):
    formula: str
    expected: float | str
    tolerance: float
    source: str


@dataclass(eq=False, repr=False)
class Function:
    """The fields after `family` set it apart from one that gives a number for each element."""

    body: Callable[..., Any]
    family: str
    spills: bool = False  # The result is a table.
    width: int = 1  # Each element's result is so many numbers.
    gives_text: bool = False
    solves_for: str = ""  # It finds this one of its shared arguments, and so does not take it.
    adds_up: str = ""  # Its elements' tables are added up, each weighted by this argument.
    scales_with: str = ""  # It is in proportion to this amount, if no other money is given.
    relays: bool = False  # Its further arguments are another function's.
    run: int = RUN  # The most elements that go to the engine together.

    def __post_init__(self) -> None:
        self.name, self.broadcasts = self.body.__name__.upper(), not self.spills
        self.spills |= self.width > 1 or bool(self.adds_up)
        positional, named = parameters_of(self.body)
        self.positional = tuple(p for p in positional if p.name != self.solves_for)
        self.named = tuple(p for p in named if p.name != self.solves_for)
        declared = (*self.positional, *self.named)
        self.parameters = {parameter.name: parameter for parameter in declared}
        self.required = tuple(p.name for p in self.positional if p.required)
        self.takes_pairs = self.relays or len(self.parameters) > len(self.required)
        self._positions = tuple(parameter.name for parameter in self.positional)
        self._defaults = {p.name: p.fallback for p in declared if not p.required}
        self._shortcuts = {p.name: p.kind.shortcut for p in declared}

    def __repr__(self) -> str:
        return f"<Function {self.name}>"

    @cached_property
    def _paragraphs(self) -> list[str]:
        return [" ".join(part.split()) for part in (inspect.getdoc(self.body) or "").split("\n\n")]

    @property
    def summary(self) -> str:
        return self._paragraphs[0]

    @property
    def description(self) -> str:
        return "\n\n".join(self._paragraphs[1:-1])

    @cached_property
    def example(self) -> Example:
        found = re.fullmatch(r'(=.+) gives ("[^"]*"|\S+) \((.+)\)', self._paragraphs[-1])
        if found is None:
            raise ValueError(f"The docstring of {self.name} must end with an example.")
        formula, value, source = found.groups()
        if value.startswith('"'):
            return Example(formula, value[1:-1], 0, source)
        # Just over half a unit of the last digit, and never coarse for a round number.
        tolerance = 0.6 * 10.0 ** -len(value.partition(".")[2]) if "." in value else 1e-6
        return Example(formula, float(value), tolerance, source)

    @cached_property
    def spellings(self) -> dict[str, str]:
        """Each argument's name, by its folded spellings."""
        return {
            fold(spelling): name
            for name in self.parameters
            for spelling in (name, *ARGUMENT_SYNONYMS.get(name, ()))
        }

    def meant_by(self, word: str) -> str:
        """A suggestion, if the word is a slip for an argument's name in either language."""
        synonyms = (other for name in self.parameters for other in ARGUMENT_SYNONYMS.get(name, ()))
        return suggestion(word, self.parameters) or suggestion(word, synonyms)

    def unknown(self, word: str) -> ActuarialError:
        optional = [name for name in self.parameters if name not in self.required]
        # Another function's option is no misspelling of one of these.
        if owners := functions_with(word):
            kin = [f.name for f in owners if f.family == self.family] or [f.name for f in owners]
            others = " and others" if len(owners) > len(kin[:4]) else ""
            hint = f" It belongs to {', '.join(kin[:4])}{others}."
        else:
            hint = self.meant_by(word)
        hint = hint or (f" It has {', '.join(optional)}." if optional else "")
        return ActuarialError(f"{self.name} has no option {quoted(word)}.{hint}")

    def bind(self, values: Sequence[object], named: Mapping[str, object]) -> dict[str, object]:
        """Python's arguments by name."""
        given = dict(zip(self._positions, values, strict=False))
        if len(values) > len(given):
            raise ActuarialError(
                f"{self.name} takes at most {len(given)} arguments by position. Name the others."
            )
        for name, value in named.items():
            if name in given:
                raise ActuarialError(f"{name} is given twice.")
            given[name] = value
        return given

    def read(self, given: Mapping[str, object]) -> tuple[dict[str, Any], bool]:
        """Every argument as the engine takes it, and whether any is an array."""
        arguments, many, shortcuts = self._defaults.copy(), False, self._shortcuts
        for name, raw in given.items():
            if name not in shortcuts:
                raise self.unknown(name)
            value = shortcuts[name](raw)
            if value is None:
                value = self._read_slowly(name, raw)
                many = many or type(value) is Column
            arguments[name] = value
        if len(arguments) < len(shortcuts):
            raise self.parameters[next(n for n in self.required if n not in given)].missing()
        if many and not self.broadcasts:
            name = next(name for name, value in arguments.items() if type(value) is Column)
            raise ActuarialError(f"{self.name} spills a table, so {name} must be one value.")
        return arguments, many

    def _read_slowly(self, name: str, raw: object) -> Any:
        try:
            return self.parameters[name].read(raw)
        except ActuarialError as error:
            takers = [p.name for p in self.parameters.values() if p.has_word(raw)]
            if not takers:
                raise
            complaint = str(error).partition(" Did you mean")[0]
            pairs = " or ".join(
                f'"{taker}", "{raw}"' for taker in takers if taker not in self.required
            )
            advice = f": give {pairs}" if pairs else ""
            message = f"{complaint} That is a word for {' or '.join(takers)}{advice}."
            raise ActuarialError(message, error.code) from None

    @np.errstate(all="ignore")
    def compute(self, arguments: dict[str, Any]) -> Any:
        """The result for arguments that have been read, and share their words and tables."""
        try:
            if self.spills:  # One value is bounded by the limit on payments; a table is not.
                with limited(1):
                    result = _value_of(self.body(**arguments))
            else:
                result = _value_of(self.body(**arguments))
        except OverflowError:
            raise ActuarialError(_TOO_LARGE, Code.NUM) from None
        if self.spills or self.gives_text:
            return spill_columns(result) if type(result) is dict else result
        if type(result) is np.ndarray and result.size != 1:
            require(np.isfinite(result), _TOO_LARGE)
            return result
        number = float(result.item() if type(result) is np.ndarray else result) + 0.0  # No -0.
        require(math.isfinite(number), _TOO_LARGE)
        return number

    def over_arrays(self, arguments: dict[str, Any]) -> Outcome:
        outcome = over_distinct(self._in_runs, arguments)
        if outcome is None and self.scales_with and self._is_in_proportion(arguments):
            outcome = over_distinct_units(self._in_runs, arguments, self.scales_with)
        return outcome or self._in_runs(arguments)

    def _is_in_proportion(self, arguments: dict[str, Any]) -> bool:
        amount = self.parameters[self.scales_with]
        others = (p for p in self.parameters.values() if p.kind is amount.kind and p is not amount)
        return all(type(arguments[p.name]) is not Column and not arguments[p.name] for p in others)

    def _in_runs(self, arguments: dict[str, Any]) -> Outcome:
        each, dtype = (self.width,) if self.width > 1 else (), object if self.gives_text else float
        return broadcast(self.compute, arguments, each, dtype, self.run)

    @np.errstate(all="ignore")
    def total(self, arguments: dict[str, Any]) -> Any:
        """The sum of the elements' tables. One bad element spoils it: none may be left out."""
        return add_up(lambda some: self.body(**some), arguments, self.adds_up)

    def evaluate(self, given: Mapping[str, object]) -> Outcome:
        """Value arrays without stopping at a bad element. A bad scalar still raises."""
        return self.over_arrays(self.read(given)[0])

    def result(self, given: Mapping[str, object]) -> Any:
        arguments, many = self.read(given)
        if many and self.adds_up:
            return spill_columns(self.total(arguments).columns())
        return self.over_arrays(arguments).or_raise() if many else self.compute(arguments)


def _value_of(result: Any) -> Any:
    return result.value() if isinstance(result, Explained) else result


CATALOGUE: dict[str, Function] = {}


def functions_with(word: str) -> list[Function]:
    """Those that have an optional argument of this name."""
    name = fold(word)
    return [
        f for f in CATALOGUE.values() if name in f.spellings and f.spellings[name] not in f.required
    ]


def declare(family: str, **traits: Any) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """List a function in the catalogue, and give back its Python form, which reads its arguments.

    The keywords are the fields of `Function`.
    """

    def decorate(body: Callable[..., Any]) -> Callable[..., Any]:
        function = Function(body, family, **traits)
        CATALOGUE[function.name] = function
        if function.relays:
            return body

        @wraps(body)
        def public(*values: object, **named: object) -> Any:
            return function.result(function.bind(values, named))

        public.__signature__ = _public_signature(function)  # type: ignore[attr-defined]
        return public

    return decorate


def _public_signature(function: Function) -> inspect.Signature:
    python = inspect.Parameter
    ways = {python.POSITIONAL_OR_KEYWORD: function.positional, python.KEYWORD_ONLY: function.named}
    parameters = [
        python(p.name, way, default=python.empty if p.required else p.default)
        for way, group in ways.items()
        for p in group
    ]
    return inspect.Signature(parameters)
