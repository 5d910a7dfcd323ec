"""Putting a user's values into a workbook's named cells."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal
from numbers import Real

from xl_actuarial.engine.errors import ActuarialError, errors_begin
from xl_actuarial.reading.grids.limits import LONGEST_TEXT
from xl_actuarial.reading.text import fold, suggestion
from xl_actuarial.recalc.formulas.parser import parse
from xl_actuarial.recalc.formulas.syntax import Identifier, Literal, Node, Reference
from xl_actuarial.recalc.model.areas import Area, Cell, qualified
from xl_actuarial.recalc.model.book import Book, Name
from xl_actuarial.recalc.model.values import Scalar, UnknownValueError, date_serial
from xl_actuarial.recalc.typed_values import Typed, read_amount, read_typed
from xl_actuarial.recalc.values_copy import literal
from xl_actuarial.recalc.xlsx.workbook import WorkbookFile

Target = Area | Name
"""Cells, or a name that stands for a constant."""


def _parsed(text: str) -> Node | None:
    try:
        return parse(text)
    except (UnknownValueError, RecursionError):
        return None


def _area(book: Book, node: Node | None) -> Area | None:
    if isinstance(node, Reference) and (sheet := book.sheets.get((node.sheet or "").lower())):
        return Area(sheet.name, *node.edges)
    return None


def label(book: Book, name: Name) -> str:
    """The name, with its sheet if there are others like it."""
    alike = sum(other.name.lower() == name.name.lower() for other in book.names.values())
    return qualified(name.sheet, name.name) if name.sheet and alike > 1 else name.name


def find_name(book: Book, wanted: str) -> Name | None:
    """By its own spelling, or else ignoring case, spaces, `-` and `_`."""
    node = _parsed(wanted)
    if isinstance(node, Identifier) and (name := book.find_name(node.name, node.sheet)):
        return name
    alike = [name for name in book.names.values() if fold(name.name) == fold(wanted)]
    if len(alike) > 1:
        choices = " or ".join(label(book, name) for name in alike)
        raise ActuarialError(f'"{wanted}" could mean {choices}. Write it out as one of those.')
    return alike[0] if alike else None


def unknown_name(wanted: str, names: Sequence[str], purpose: str) -> ActuarialError:
    known = f"The names that can be {purpose}: {', '.join(names)}." if names else "It has none."
    return ActuarialError(
        f'The workbook has no name "{wanted}".{suggestion(wanted, names)} {known}'
    )


class Inputs:
    def __init__(self, file: WorkbookFile) -> None:
        self._file, self._book = file, file.book

    def names(self) -> list[str]:
        """Those that can be set."""
        return [
            label(self._book, name)
            for name in self._book.names.values()
            if not name.hidden and not isinstance(self._settable(name), str)
        ]

    def knows(self, wanted: str) -> bool:
        return bool(_area(self._book, _parsed(wanted)) or find_name(self._book, wanted))

    def target(self, wanted: str) -> Target:
        found = _area(self._book, _parsed(wanted)) or find_name(self._book, wanted)
        if not found:
            raise unknown_name(wanted, self.names(), "set")
        if isinstance(target := self._settable(found), str):
            raise ActuarialError(f'"{wanted}" cannot be set: {target}.')
        return target

    def apply(self, values: Mapping[str, object]) -> tuple[Book, dict[Cell, Scalar]]:
        """The book with any constants redefined, and the cells' new values."""
        book = replace(self._book, names=dict(self._book.names))
        cells: dict[Cell, Scalar] = {}
        taken: dict[Target, str] = {}
        for wanted, value in values.items():
            target = self.target(wanted)
            if (other := taken.setdefault(target, wanted)) != wanted:
                raise ActuarialError(f'"{other}" and "{wanted}" are the same input. Give it once.')
            with errors_begin(f"{wanted}:"):
                if isinstance(target, Name):
                    book.define(replace(target, text=literal(self._scalar(value, as_text=False))))
                else:
                    cells |= self._filled(target, value)
        return book, cells

    def _settable(self, found: Target) -> Target | str:
        """The target, or why it is none."""
        if isinstance(found, Name):
            if isinstance(node := _parsed(found.text), Literal):
                return found
            if not (area := _area(self._book, node)):
                return "it stands for a formula, not for a cell"
            found = area
        sheet = self._book.sheets[found.sheet.lower()]
        if found in sheet.merged:
            found = Area.sized(found.sheet, found.top, found.left)
        for formula in sheet.formulas.values():
            area = formula.area
            if area.top <= found.bottom and area.bottom >= found.top and area.overlap(found):
                return f"it is the result of the formula in {formula.location}"
        for table in self._book.tables.values():
            if table.header_rows and replace(table.area, bottom=table.area.top).overlap(found):
                return "it is a heading of an Excel table, which only Excel can rename"
        return found

    def _filled(self, area: Area, value: object) -> dict[Cell, Scalar]:
        items = value if isinstance(value, list | tuple) else [value]
        rows = [item if isinstance(item, list | tuple) else [item] for item in items]
        flat = [item for row in rows for item in row]
        is_line = 1 in (area.height, area.width)
        if len(flat) != area.height * area.width or not (is_line or len(rows) == area.height):
            raise ActuarialError(
                f"it is {area.height} by {area.width} cells ({area.address()}). Set one of them, "
                f"as in {qualified(area.sheet, area.address().partition(':')[0])}."
            )
        layout, text_styles = self._file.layouts[area.sheet], self._file.text_styles
        stored = self._book.sheets[area.sheet.lower()].stored
        return {
            (area.sheet, *place): self._scalar(
                item, layout.style_at(place) in text_styles, isinstance(stored.get(place), float)
            )
            for place, item in zip(area.places(), flat, strict=True)
        }

    def _scalar(self, value: object, as_text: bool, was_number: bool = False) -> Scalar:
        if isinstance(value, Typed):
            read = read_amount if was_number else read_typed
            value = value.text.removeprefix("'") or None if as_text else read(value)
        if isinstance(value, str) and len(value) > LONGEST_TEXT:
            raise ActuarialError(f"a cell holds at most {LONGEST_TEXT:,} characters.")
        if value is None or isinstance(value, bool | str):
            return value
        if isinstance(value, Real | Decimal) and math.isfinite(value):
            return float(value)
        if isinstance(value, date):
            if (serial := date_serial(value, self._book.dates_from_1904)) < 0:
                raise ActuarialError(f"{value} is before the workbook's calendar begins.")
            return serial
        raise ActuarialError(f"a cell holds a number, text, a date, TRUE or FALSE, not {value!r}.")
