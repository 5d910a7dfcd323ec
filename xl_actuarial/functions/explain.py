"""The working behind a result, and the notes on it."""

from collections.abc import Callable, Iterator, Mapping
from typing import Annotated, Any

import numpy as np

from xl_actuarial.arguments.lives_and_interest import means_any_cause
from xl_actuarial.declaring.declaration import CATALOGUE, Function, declare
from xl_actuarial.declaring.kinds.single_values import Text
from xl_actuarial.declaring.notes import notes_on
from xl_actuarial.declaring.raw_values import CellError, shown
from xl_actuarial.declaring.spills import Spill
from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.engine.survival.experience.abridged import EXPANDED
from xl_actuarial.engine.survival.table import MortalityTable
from xl_actuarial.engine.valuation.results import Explained
from xl_actuarial.engine.valuation.working import HEADER, Line, row_of
from xl_actuarial.reading.text import fold, listing, quoted, suggestion

NOTE = "Note: "


@declare("Working", spills=True, relays=True)
def explain(
    name: Annotated[str, Text(), 'A function\'s name, such as "AX". Its own arguments follow.'],
    *values: object,
    **named: object,
) -> Spill | str:
    """Spills the working of a present value, premium or reserve, or says why a call fails.

    Each row is amount × probability × discount, and the rows add up to the result. A premium
    shows both sides of its equation, and what each row adds to the premium. A last row that
    starts with "Note:" tells of an assumption that is seldom meant.

    =INDEX(EXPLAIN("PURE_ENDOWMENT", "SULT", 5%, 20, 5), 2, 6) gives 0.78252
    (SOA Standard Ultimate Life Table)
    """
    try:
        function = function_named(name)
        return working_of(function, function.bind(values, named))
    except ActuarialError as error:
        return str(error)


def notes(function: str | Callable[..., Any], /, *values: object, **named: object) -> list[str]:
    """What a call assumes that is seldom meant, and what to give instead. Most calls have none.

    Give a function or its name, and then its own arguments. A call that fails raises its error.
    """
    found = function_named(getattr(function, "__name__", function))
    given = found.bind(values, named)
    found.result(given)
    return list(notes_on(found, given))


def function_named(name: object) -> Function:
    if isinstance(name, CellError):
        raise name.passed_on("name")
    explainable = {fold(key): f for key, f in CATALOGUE.items() if not f.relays}
    if isinstance(name, str) and fold(name) in explainable:
        return explainable[fold(name)]
    hint = suggestion(name, (f.name for f in explainable.values())) if isinstance(name, str) else ""
    raise ActuarialError(f'name must be a function such as "AX", not {shown(name)}.{hint}')


@np.errstate(all="ignore")
def working_of(function: Function, given: Mapping[str, object]) -> Spill | str:
    """Notes come last, so that the rows above keep their places, and a text stays a text."""
    arguments, many = function.read(given)
    result = None if many else function.compute(arguments)
    try:
        working = _of_arrays(function, given) if many else _of_one(function, arguments, result)
    except ActuarialError as error:  # Other elements, or a result too long to list, still stand.
        working = str(error)
    remarks = [NOTE + text for text in notes_on(function, given)]
    if isinstance(working, str):
        return " ".join([working, *remarks])
    working += [[remark] for remark in remarks]
    return [row + [""] * (len(working[0]) - len(row)) for row in working]


def _of_arrays(function: Function, given: Mapping[str, object]) -> str:
    function.result(given)
    passed = "The call has no errors. For its working, give one value for each argument."
    return " ".join([passed, *_unused_columns(function.read(given)[0])])


def _of_one(function: Function, arguments: dict[str, Any], result: Any) -> Spill | str:
    outcome = function.body(**arguments)
    rows, remarks = (
        (outcome.worksheet(), outcome.notes()) if isinstance(outcome, Explained) else ([], [])
    )
    if not rows and function.spills:
        passed = f"The call has no errors. {function.name} spills its own rows."
        return " ".join([passed, *remarks, *_unused_columns(arguments)])
    rows = rows or [HEADER, row_of(Line("result", result))]
    rows += [[text] for text in (*remarks, *_about_tables(arguments), *_unused_columns(arguments))]
    return rows


def _tables(arguments: Mapping[str, Any]) -> list[tuple[str, MortalityTable]]:
    tables = [pair for pair in arguments.items() if isinstance(pair[1], MortalityTable)]
    return sorted(tables, key=lambda pair: (not pair[0].startswith("table"), pair[0]))


def _about_tables(arguments: Mapping[str, Any]) -> Iterator[str]:
    for name, table in _tables(arguments):
        yield f"{name}: {table.name}, ages {table.first_age} to {table.last_age}"
        if EXPANDED in table.source:
            yield f"{name} was expanded {table.source.rpartition(EXPANDED)[2]}"
        if table.closed_here:
            yield f"{name} was closed with q = 1 at age {table.last_age}"
        if table.exits:
            yield f"{name}: lives leave by {listing(table.exits.causes)}"
    if "cause" in arguments and any(table.exits for _, table in _tables(arguments)):
        cause = arguments["cause"]
        is_any = not cause or means_any_cause(cause, (table for _, table in _tables(arguments)))
        yield "An exit by any cause counts." if is_any else f"Only exits by {quoted(cause)} count."


def _unused_columns(arguments: Mapping[str, Any]) -> Iterator[str]:
    for name, table in _tables(arguments):
        if table.unused_columns:
            yield (
                f"{name} was read as a life table. Not used: {'; '.join(table.unused_columns)}. "
                "For several causes of exit, use DECREMENT_TABLE."
            )
