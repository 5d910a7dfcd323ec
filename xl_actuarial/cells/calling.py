"""One call from a formula to a function."""

from collections.abc import Sequence
from typing import Any

from xl_actuarial.cells.pairs import bind
from xl_actuarial.cells.results import (
    Result,
    array_result,
    error_cell,
    require_room,
    single_result,
)
from xl_actuarial.declaring.broadcast import shape_of
from xl_actuarial.declaring.notes import notes_on, rules_of
from xl_actuarial.declaring.raw_values import CellError
from xl_actuarial.engine.errors import ActuarialError, Code
from xl_actuarial.functions import CATALOGUE, Function
from xl_actuarial.functions.explain import function_named, working_of

DAYS_TO_1904 = 1462


def call(name: str, arguments: Sequence[Any], dates_from_1904: bool = False) -> Result:
    """The value of `=NAME(arguments)`: a cell, or rows of cells. It never raises.

    An argument is None for a blank, a number, text, a date, a CellError, or rows of those.
    """
    function = CATALOGUE.get(name) or CATALOGUE.get(name.upper())
    if function is None:
        return CellError("#NAME?", f"There is no function {name}.")
    try:
        if function.relays:
            return _explain(function, arguments, dates_from_1904)
        return _evaluate(function, _given(function, arguments, dates_from_1904))
    except ActuarialError as error:
        return error_cell(error)
    except ImportError as error:
        reason = f"A library does not load ({error}). Run: xl-actuarial doctor"
        return CellError(Code.VALUE.value, reason)
    except Exception as error:  # A host would show the exception as text, which SUM skips.
        reason = f"{name} failed unexpectedly ({type(error).__name__}: {error}). Please report it."
        return CellError(Code.VALUE.value, reason)


def notes_of(name: str, arguments: Sequence[Any], dates_from_1904: bool = False) -> list[str]:
    """The notes on a `call` that gave a result."""
    function = CATALOGUE[name.upper()]
    if not rules_of(function):
        return []
    return list(notes_on(function, _given(function, arguments, dates_from_1904)))


def _given(function: Function, arguments: Sequence[Any], from_1904: bool) -> dict[str, object]:
    given = bind(function, arguments)
    if from_1904:
        dates = (name for name in given if function.parameters[name].kind.is_date)
        given |= {name: _from_1900(given[name]) for name in dates}
    return given


def _from_1900(serial: object) -> object:
    if isinstance(serial, list | tuple):
        return list(map(_from_1900, serial))
    return serial + DAYS_TO_1904 if isinstance(serial, float) else serial


def _evaluate(function: Function, given: dict[str, object]) -> Result:
    if function.adds_up:
        return single_result(function.result(given))
    read, many = function.read(given)
    if many:
        require_room(shape_of(read), function.width)
        return array_result(function.over_arrays(read), function.width)
    result = function.compute(read)
    return result if type(result) is float else single_result(result)


def _explain(explain: Function, arguments: Sequence[Any], from_1904: bool) -> Result:
    try:
        function = function_named(bind(explain, arguments[:1]).get("name"))
        return working_of(function, _given(function, arguments[1:], from_1904))
    except ActuarialError as error:
        return str(error)
