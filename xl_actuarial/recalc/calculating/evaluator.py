"""Evaluating a parsed formula in its cell."""

import re
from collections.abc import Callable, Iterable
from typing import Any, cast

from xl_actuarial.cells import CellError
from xl_actuarial.reading.grids.limits import LAST_COLUMN, LAST_ROW
from xl_actuarial.reading.text import suggestion
from xl_actuarial.recalc.builtins.lookups.references import size_of
from xl_actuarial.recalc.calculating.calls import call_function
from xl_actuarial.recalc.calculating.elements import by_element
from xl_actuarial.recalc.formulas.operators import OPERATORS
from xl_actuarial.recalc.formulas.parser import parse
from xl_actuarial.recalc.formulas.scope import Lambda, Result, Scope
from xl_actuarial.recalc.formulas.structured_references import table_area
from xl_actuarial.recalc.formulas.syntax import (
    Call,
    Chain,
    Combination,
    Element,
    Identifier,
    Invocation,
    Literal,
    Node,
    Reference,
    Skipped,
    TablePart,
)
from xl_actuarial.recalc.model.areas import Area
from xl_actuarial.recalc.model.book import Kind, Name
from xl_actuarial.recalc.model.values import (
    BEYOND_ARRAY,
    Data,
    FormulaError,
    Scalar,
    UnknownValueError,
    as_grid,
    elementwise,
    first_of,
    stretched,
)

_THIS_BOOK = "[0]"
_TESTS = re.compile(r"\bIS(BLANK|ERR|ERROR|LOGICAL|NA|NONTEXT|NUMBER|TEXT)\(", re.IGNORECASE)


class Evaluator(Scope):
    _offset = (0, 0)
    """Which cell of an array formula is being calculated alone."""

    def result(self) -> Result:
        return self._guarded(self.evaluate, parse)

    def data(self) -> Data:
        data = self.contents(self._guarded(self.value, parse))
        if self.formula.kind is Kind.FIXED_ARRAY and _TESTS.search(self.formula.text):
            return self._with_spare_cells(data)
        return data

    def element(self, down: int, across: int) -> Scalar:
        self._offset = down, across
        return first_of(self.contents(self._guarded(self.value, by_element)))

    def _with_spare_cells(self, data: Data) -> Data:
        """Past the end of its range, ISNA and its kin are given the #N/A and have an answer."""
        height, width = self.home.height, self.home.width
        if not isinstance(data, tuple) or not (1 < len(data) < height or 1 < len(data[0]) < width):
            return data
        return tuple(
            tuple(
                self.element(i, j) if each is BEYOND_ARRAY else each for j, each in enumerate(row)
            )
            for i, row in enumerate(stretched(data, height, width))
        )

    def _guarded(self, evaluate: Callable[[Node], Result], read: Callable[[str], Node]) -> Result:
        try:
            return evaluate(read(self.formula.text))
        except RecursionError:
            reason = "It is nested too deeply, or uses a name that refers to itself."
            raise UnknownValueError("#REF!", reason) from None

    def evaluate(self, node: Node) -> Result:
        if type(node) is Literal:
            return node.value
        try:
            return _EVALUATORS[type(node)](self, node)
        except FormulaError as error:
            return error.value

    def _element(self, element: Element) -> Data:
        array = self._shared(element) if element.is_shared else self.evaluate(element.array)
        height, width = size_of(self, array)
        down, across = self._offset[:: -1 if element.turned else 1]
        down, across = down if height > 1 else 0, across if width > 1 else 0
        if down >= height or across >= width:
            return BEYOND_ARRAY
        if isinstance(array, Area):
            return self.contents(Area.sized(array.sheet, array.top + down, array.left + across))
        return as_grid(self.contents(array))[down][across]

    def _shared(self, element: Element) -> Result:
        """Worked out once, and not for each of the formula's cells."""
        if type(element.array) is Reference:
            return self.evaluate(element.array)
        store, key = self.context.store, (self.formula, element)
        with store.apart():
            if (array := store.recall(key)) is None:
                array = self.evaluate(element.array)
                if not store.cut_an_array:
                    store.keep(key, array)
        return cast(Result, array)

    def _chain(self, chain: Chain) -> Result:
        if not chain.steps:
            return self.evaluate(chain.first)
        left = self.value(chain.first)
        for symbol, operand in chain.steps:
            right = self.value(operand)
            if type(left) is float and type(right) is float:
                left = OPERATORS[symbol](left, right)
            else:
                left = elementwise(OPERATORS[symbol], (left, right))
        return left

    def _sheet(self, name: str) -> str:
        if sheet := self.context.book.sheets.get(name.lower()):
            return sheet.name
        if "[" in name or ".xls" in name.lower():
            raise UnknownValueError(
                "#REF!",
                "It reads another workbook, whose saved values may be out of date. "
                "Copy those cells into this one.",
            )
        raise FormulaError("#REF!", f'There is no sheet "{name}".')

    def _reference(self, reference: Reference) -> Area | list[Area]:
        edges = reference.edges
        if self.shift != (0, 0):
            moves = zip(
                edges, reference.relative, self.shift * 2, (LAST_ROW, LAST_COLUMN) * 2, strict=True
            )
            # A name's relative reference wraps round the sheet's edge.
            edges = tuple((edge + by * free - 1) % last + 1 for edge, free, by, last in moves)
        top, left, bottom, right = edges
        if top > bottom or left > right:
            edges = min(top, bottom), min(left, right), max(top, bottom), max(left, right)
        if not reference.sheet:
            return Area(self.home.sheet, *edges)
        if ":" not in reference.sheet or "[" in reference.sheet:
            return Area(self._sheet(reference.sheet), *edges)
        names = [sheet.name for sheet in self.context.book.sheets.values()]
        ends = [names.index(self._sheet(name)) for name in reference.sheet.split(":")]
        return [Area(name, *edges) for name in names[min(ends) : max(ends) + 1]]

    def _combination(self, combination: Combination) -> Result:
        areas = list(map(self.area, combination.arguments))
        if combination.operator == ",":
            return areas
        first, second = areas
        if first.sheet != second.sheet:
            return CellError("#VALUE!", "It joins ranges of different sheets.")
        if combination.operator == ":":
            return first.hull(second)
        return first.overlap(second) or CellError("#NULL!", "The two ranges do not meet.")

    def _identifier(self, identifier: Identifier) -> Result:
        book, sheet, name = self.context.book, identifier.sheet, identifier.name
        if sheet is None and name.upper() in self.variables:
            return self.variables[name.upper()]
        if sheet is None:
            scope = self.names_of
        else:
            scope = None if sheet == _THIS_BOOK else self._sheet(sheet or self.home.sheet)
        if defined := book.find_name(name, scope):
            return self._defined(defined)
        if name.lower() in book.tables:
            return table_area(book, TablePart(name, ""), self.home)
        if name.lower().startswith("_xleta."):
            raise UnknownValueError("#NAME?", f"{name[7:]} without its brackets needs Excel here.")
        return CellError("#NAME?", undefined_name(name, (n.name for n in book.names.values())))

    def _defined(self, name: Name) -> Result:
        inner = self.for_arrays()
        inner.shift = (self.home.top - 1, self.home.left - 1)  # Names are stored as from A1.
        inner.variables, inner.names_of = {}, name.sheet
        return inner.evaluate(parse(name.text))

    def _call(self, call: Call) -> Result:
        function = self.variables.get(call.name)
        name = None if function else self.context.book.find_name(call.name, self.names_of)
        if name and "LAMBDA(" in name.text.upper():
            function = self._defined(name)
        if isinstance(function, Lambda):
            return function.call(list(map(self.evaluate, call.arguments)))
        return call_function(self, call)

    def _invocation(self, invocation: Invocation) -> Result:
        if not isinstance(function := self.evaluate(invocation.function), Lambda):
            raise UnknownValueError("#NAME?", "Brackets follow something that is not a function.")
        return function.call(list(map(self.evaluate, invocation.arguments)))


_EVALUATORS: dict[type, Callable[[Evaluator, Any], Result]] = {
    Skipped: lambda *_: None,
    Reference: Evaluator._reference,
    Identifier: Evaluator._identifier,
    TablePart: lambda scope, part: table_area(scope.context.book, part, scope.home),
    Call: Evaluator._call,
    Invocation: Evaluator._invocation,
    Chain: Evaluator._chain,
    Element: Evaluator._element,
    Combination: Evaluator._combination,
}


def undefined_name(name: str, defined: Iterable[str]) -> str:
    cure = suggestion(name, defined) or f' Text needs double quotes: "{name}".'
    return f"The name {name} is not defined.{cure}"
