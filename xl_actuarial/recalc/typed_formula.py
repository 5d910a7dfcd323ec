"""Evaluating one formula as a person types it, with commas or with semicolons."""

import re

from xl_actuarial.cells import CellError
from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.recalc.calculating.calculation import Calculation
from xl_actuarial.recalc.formulas.parser import parse
from xl_actuarial.recalc.formulas.syntax import Combination, Reference, walk
from xl_actuarial.recalc.model.areas import Area
from xl_actuarial.recalc.model.book import Book, Sheet
from xl_actuarial.recalc.model.values import Scalar, UnknownValueError

_QUOTED = re.compile(r'("(?:[^"]|"")*")')
_BRACES = re.compile(r"\{[^}]*\}")
_NUMBER = re.compile(r"(?<![\w.])[0-9]*[.,][0-9.,]*")
# 0,05 or 1,000,000; or 2,5% where the commas between arguments have a space after them.
_DECIMAL_COMMA = re.compile(r"(?<![\w.])[0-9]+,0[0-9]+|(?<=, )[0-9]+,[0-9]+%")
# Windows' shells swallow double quotes, and word processors curl them.
_OTHER_QUOTES = str.maketrans(dict.fromkeys("'“”„‘’", '"'))
_LOCAL_MARKS = str.maketrans({",": ".", ";": ",", "\\": ","})
_IN_BRACES = str.maketrans({",": ".", "\\": ","})
_LONGEST = 8192


def _from_semicolons(code: str) -> str:
    """`AX(t; 2,5%; {40\\50})` as `AX(t, 2.5%, {40,50})`."""
    for number in _NUMBER.findall(code):
        if re.fullmatch(r"[1-9][0-9]{0,2}(\.[0-9]{3})+(,[0-9]*)?", number):
            raise ActuarialError(
                f"Write {number} without thousands separators, and with a comma for decimals."
            )
    pieces = re.split(f"({_BRACES.pattern})", code)
    return "".join(
        piece.translate(_IN_BRACES if piece.startswith("{") else _LOCAL_MARKS) for piece in pieces
    )


def stored_form(typed: str) -> str:
    """A semicolon between arguments shows that commas are decimal."""
    if '"' not in typed:
        typed = typed.translate(_OTHER_QUOTES)
    pieces = _QUOTED.split(typed.strip().removeprefix("="))
    code = '"'.join(pieces[::2]).replace("−", "-")
    if ";" in _BRACES.sub("", code):
        code = _from_semicolons(code)
    elif number := _DECIMAL_COMMA.search(code):
        raise ActuarialError(
            f"{number[0]} would be two arguments. Write decimals with a point, or put semicolons "
            "between the arguments."
        )
    texts = iter(pieces[1::2])
    return re.sub('"', lambda _: next(texts, '"'), code)


def reads_as_cell(cell: str, text: str) -> str:
    return f'{cell} reads as a cell. Text needs double quotes: "{text}".'


def evaluate_formula(text: str, notes: list[str] | None = None) -> Scalar | list[list[Scalar]]:
    """The formula's value, a `CellError`, or the rows that it spills.

    The notes on its calls are added to `notes`, if that is given.
    """
    if len(text) > _LONGEST:
        raise ActuarialError(f"A formula has at most {_LONGEST:,} characters.")
    formula = stored_form(text)
    try:
        nodes = list(walk(parse(formula)))
    except UnknownValueError as unreadable:
        raise ActuarialError(unreadable.value.reason) from None
    except RecursionError:
        raise ActuarialError("The formula is nested too deeply.") from None
    for node in nodes:
        if isinstance(node, Combination) and node.operator == ",":
            raise ActuarialError("A comma stands outside any function. Use a point for decimals.")
        if isinstance(node, Reference):
            cell = Area("", *node.edges).address()
            whole = re.search(rf"{cell}(-[A-Z]+\b)?", formula, re.IGNORECASE)
            raise ActuarialError(
                f"There is no workbook here. {reads_as_cell(cell, whole[0] if whole else cell)} "
                "Check that your shell does not remove them."
            )
    calculation = Calculation(Book({"sheet1": Sheet("Sheet1")}), {}, notes=notes is not None)
    result = calculation.resolve(formula)
    if notes is not None:
        notes += calculation.notes
    if isinstance(result, tuple):
        return result[0][0] if len(result) == len(result[0]) == 1 else list(map(list, result))
    if result is None or isinstance(result, CellError | float | str | bool):
        return result
    return CellError("#CALC!", "The formula gives no value.")
