"""Sending a call to our own function or to Excel's, with its arguments in the form it takes."""

from typing import Any

from xl_actuarial.cells import CellError, call, notes_of
from xl_actuarial.cells.stored_calls import our_function
from xl_actuarial.functions import CATALOGUE
from xl_actuarial.reading.text import suggestion
from xl_actuarial.recalc.builtins import dispatch, information, logical
from xl_actuarial.recalc.builtins.lookups import lookup, references
from xl_actuarial.recalc.coercion.ranges import require_one_kind_of_error
from xl_actuarial.recalc.coercion.signatures import (
    ALIGNED,
    AS_ARRAYS,
    RANDOM,
    SIGNATURES,
    TAKE_RANGES,
    TOOLPAK,
    parameter_kinds,
    required_count,
)
from xl_actuarial.recalc.coercion.singles import single
from xl_actuarial.recalc.formulas.scope import Result, Scope
from xl_actuarial.recalc.formulas.syntax import Call, Chain, Node, Reference, Skipped
from xl_actuarial.recalc.model.areas import Area
from xl_actuarial.recalc.model.store import EVERY_TRIAL
from xl_actuarial.recalc.model.values import (
    Argument,
    Data,
    FormulaError,
    Grid,
    Range,
    Scalar,
    UnknownValueError,
    as_grid,
    elementwise,
    rows_of,
)

_SPECIAL = {**information.SPECIAL, **logical.SPECIAL, **references.SPECIAL, **lookup.SPECIAL}
_MOST_REMEMBERED = 128
_COUNT_BLANKS = ("COUNTBLANK", "COUNTIF", "COUNTIFS")


def call_function(scope: Scope, node: Call) -> Result:
    name, arguments = node.name, node.arguments
    if name in _SPECIAL:
        function, least, most = _SPECIAL[name]
        if not least <= len(arguments) <= most:
            raise UnknownValueError("#VALUE!", f"{name} is given {len(arguments)} arguments.")
        return function(scope, *arguments)
    if name == "SUM" and len(arguments) == 1 and isinstance(arguments[0], Reference):
        area = scope.evaluate(arguments[0])
        if isinstance(area, Area) and (total := scope.context.totals.total(area)) is not None:
            return total
    if name in SIGNATURES:
        if name in RANDOM:
            scope.context.store.reach |= EVERY_TRIAL
        return _call_excel(scope, name, arguments)
    if name.lower() in scope.context.book.macro_functions:
        reason = f"{name} is one of this workbook's macros, which only Excel can run."
    elif ours := our_function(name):
        return _call_ours(scope, ours, arguments)
    else:
        hint = function_hint(name)
        reason = f"{name} is not a function that can be calculated without Excel.{hint}"
    raise UnknownValueError("#NAME?", reason)


def function_hint(name: str) -> str:
    """` Did you mean "AX"?` for a misspelt name, and otherwise nothing."""
    known = [*CATALOGUE, *SIGNATURES, *_SPECIAL]
    return "" if name in known else suggestion(name, known)


def _call_ours(scope: Scope, name: str, nodes: list[Node]) -> Data:
    while nodes and isinstance(nodes[-1], Skipped):
        nodes = nodes[:-1]
    arguments = [scope.contents(scope.evaluate(node)) for node in nodes]
    result = call(name, arguments, scope.context.book.dates_from_1904)
    if isinstance(result, CellError) and result.reason.startswith(f"{name} failed unexpectedly"):
        raise UnknownValueError(result.code, result.reason)
    if (notes := scope.context.notes) is not None and not isinstance(result, CellError):
        for text in notes_of(name, arguments, scope.context.book.dates_from_1904):
            notes.setdefault(text, set()).add(scope.home)
    return tuple(map(tuple, result)) if isinstance(result, list) else result


def _stacked(scope: Scope, areas: list[Area]) -> Grid:
    blocks = map(scope.context.store.block, areas)
    return tuple((value,) for block in blocks for row in block for value in row)


def _whole(scope: Scope, result: Result) -> Range | Scalar:
    if isinstance(result, list):
        return Range(_stacked(scope, result))
    data = scope.contents(result)
    if isinstance(result, Area):
        return Range(as_grid(data))
    return Range(data, is_array=True) if isinstance(data, tuple) else data


def _single(scope: Scope, name: str, kind: str, node: Node) -> Data:
    """An argument for which one value is expected."""
    if (kind != "c" and name not in TOOLPAK) or isinstance(node, Chain):
        return scope.value(node)
    result = scope.evaluate(node)
    if not isinstance(result, Area) or result.is_cell:
        return scope.contents(result)
    if kind == "c":
        return scope.contents(Area.sized(result.sheet, result.top, result.left))
    reason = f"{name} takes no range for one value. Put a + before {result.address()}."
    if not scope.takes_arrays and isinstance(scope.cell_in_line(result), Area):
        raise UnknownValueError("#VALUE!", reason)
    raise FormulaError("#VALUE!", reason)


def _call_excel(scope: Scope, name: str, nodes: list[Node]) -> Data:
    kinds = parameter_kinds(name, len(nodes))
    arguments: list[Argument] = [...] * len(nodes)
    singles: dict[int, Data] = {}
    first_area: Area | None = None
    for index, (kind, node) in enumerate(zip(kinds, nodes, strict=True)):
        if isinstance(node, Skipped):
            if name in TOOLPAK and index < required_count(name):
                raise FormulaError("#N/A", f"{name} is missing its argument number {index + 1}.")
            if kind == "t" and index < required_count(name):
                arguments[index] = ""
            continue
        if kind.islower():
            singles[index] = _single(scope, name, kind, node)
            continue
        result = (scope.for_arrays() if kind in AS_ARRAYS else scope).evaluate(node)
        if isinstance(result, Area):
            first_area = first_area or result
            if kind == "S":
                size = first_area.height, first_area.width
                result = Area.sized(result.sheet, result.top, result.left, *size)
        elif (
            isinstance(result, tuple)
            and isinstance(node, Call)
            and node.name == "IF"
            and kind in "CLNRZ"
        ):
            # In Excel, MIN(IF(A1:A9="x", B1:B9)) takes an empty cell as 0.
            result = elementwise(lambda value: 0.0 if value is None else value, [result])
        arguments[index] = _whole(scope, result)
    if name in ALIGNED:
        grids = [rows_of(item) for kind, item in zip(kinds, arguments, strict=True) if kind < "a"]
        if len({(len(grid), len(grid[0])) for grid in grids}) > 1:
            if name == "SUMPRODUCT":
                require_one_kind_of_error(name, [*arguments, CellError("#VALUE!")])
            raise FormulaError("#VALUE!", f"{name}'s ranges differ in size.")
    from_1904 = scope.context.book.dates_from_1904

    def apply(*values: Scalar) -> Data:
        if name in TOOLPAK:
            ranges = (each for each in arguments if isinstance(each, Range))
            require_one_kind_of_error(name, [*values, *ranges])
        for index, value in zip(singles, values, strict=True):
            arguments[index] = single(name, kinds[index], value, from_1904)
        if name not in TAKE_RANGES:
            return dispatch.calculate(scope.context, name, arguments)
        result = _remembered(scope, name, arguments)
        if name in _COUNT_BLANKS and first_area and isinstance(result, float):
            result += _count_beyond(scope, name, arguments, first_area)
        return result

    values: list[Any] = list(singles.values())
    return elementwise(apply, values) if tuple in map(type, values) else apply(*values)


def _remembered(scope: Scope, name: str, arguments: list[Argument]) -> Data:
    """A column of A1/SUM(A:A) must not add up the column again in every row."""
    context = scope.context
    if not any(
        isinstance(item, Range) and len(item.rows) > dispatch.LONG_RANGE for item in arguments
    ):
        return dispatch.calculate(context, name, arguments)
    key = name, *(id(item.rows) if isinstance(item, Range) else repr(item) for item in arguments)
    if key not in context.results:
        if len(context.results) >= _MOST_REMEMBERED:
            del context.results[next(iter(context.results))]
        # Holding the arguments stops their identities from passing to other rows.
        context.results[key] = (
            list(arguments),
            dispatch.calculate(context, name, arguments),
        )
    return context.results[key][1]


def _count_beyond(scope: Scope, name: str, arguments: list[Argument], area: Area) -> float:
    """What the blank end of a whole column, which is never read, adds to a count."""
    used = scope.context.store.used_part(area)
    if not (unread := area.height * area.width - used.height * used.width):
        return 0.0
    blanks = [Range(((None,),)) if isinstance(item, Range) else item for item in arguments]
    return unread * (dispatch.calculate(scope.context, name, blanks) == 1)
