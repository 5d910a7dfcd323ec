"""The sheet on which Explain puts the working of a cell's calls, side by side."""

from collections.abc import Iterator, Sequence
from itertools import count
from textwrap import wrap
from typing import Literal, NamedTuple

from xl_actuarial.hosts.commands.selection import Selection
from xl_actuarial.recalc.model.areas import Area, address_of

_LABEL_WIDTH, _NUMBER_WIDTH, _LINE_WIDTH = 32, 15, 110
_NARROWEST = 13
_ROOM_TO_GROW = 500  # Rows that are formatted under a working that spills.
# It has no function, since Excel reads a condition in the user's own language.
_IS_TOTAL = (
    '=({label}>="total:")*({label}<"total:zz")+({label}="total present value")'
    '+({label}>="result")*({label}<"result:zz")'
)
_OUTGROWN = '"The inputs have changed the number of rows. Choose Explain again."'


class Look(NamedTuple):
    """Of a column of figures."""

    number_format: str = ""
    width: int = _NUMBER_WIDTH


class Working(NamedTuple):
    heading: str
    formula: str
    height_formula: str
    rows: int
    columns: int
    looks: Sequence[Look]
    """Of the columns after the labels."""


class Entry(NamedTuple):
    """Text never starts with an equals sign. A host that spills enters an array in its corner.

    "format" has a number format, and "header" no content. "bold" has a condition on the first row,
    which each row of the address tests for itself, since totals move as the inputs change.
    """

    kind: Literal["heading", "text", "array", "format", "header", "bold"]
    address: str
    content: str


class WorkingSheet(NamedTuple):
    name: str
    entries: list[Entry]
    widths: list[int]
    """Of the columns from A on, in characters."""


def look_for(squares: object, rows: int, result: object) -> Look:
    """From the sum of a column's squares. Money has two decimals, and a factor has eight."""
    if not isinstance(squares, int | float):
        return Look()
    size = (squares / rows) ** 0.5
    if squares == int(squares) and size < 3000:  # Whole numbers, such as ages and years.
        return Look(width=_NARROWEST)
    # A small result, such as a margin, may stand in a column of money.
    is_small = isinstance(result, int | float) and 1e-6 < abs(result) < 100
    decimals = 8 if size <= 1 else 6 if size < 100 or is_small else 2
    longest = f"{-(squares**0.5):,.{decimals}f}"
    return Look("#,##0." + "0" * decimals, max(len(longest) + 1, _NARROWEST))


def lay_out(
    cell: Selection,
    workings: Sequence[Working],
    failures: Sequence[str],
    notes: Sequence[str],
    value: object,
) -> WorkingSheet:
    """Notes stand at the top too, since under a long working they would not be seen."""
    remarks = [f"Fails in {reason}" for reason in failures]
    remarks += [line for note in notes for line in wrap(note, _LINE_WIDTH)]
    if len(workings) > 1:
        remarks.append(f"The workings of its {len(workings)} calls stand side by side.")
    entries = [
        Entry("heading", "A1", f"Working of {cell.label}"),
        Entry("text", "A2", f"Its formula: {cell.formula}"),
        Entry("text", "A3", "Its value"),
        Entry("array", "B3", "=" + cell.moved(cell.address)),
        *(Entry("text", f"A{row}", text) for row, text in enumerate(remarks, 4)),
    ]
    look = look_for(value**2, 1, value) if isinstance(value, int | float) else Look()
    entries += [Entry("format", "B3", look.number_format)] * cell.formats
    widths: list[int] = []
    for working in workings:
        entries += _entries(cell, working, top=5 + len(remarks), left=len(widths) + 1)
        widths += [_LABEL_WIDTH, *(each.width for each in working.looks), _NARROWEST]
    widths[1] = max(widths[1], look.width)
    entries = [entry for entry in entries if entry.content or entry.kind != "format"]
    return WorkingSheet(_free_name(cell), entries, widths)


def _entries(cell: Selection, working: Working, top: int, left: int) -> Iterator[Entry]:
    yield Entry("heading", address_of(top, left), working.heading)
    if not cell.spills:
        # The rows follow the inputs, but a fixed array would drop the last of them unnoticed.
        fits = f"{working.height_formula[1:]}={working.rows}"
        warning = cell.call("IF", cell.call("IFERROR", fits, 0), '""', _OUTGROWN)
        yield Entry("array", address_of(top + 1, left), f"={warning}")
    area = Area.sized("", top + 2, left, working.rows, working.columns)
    yield Entry("array", area.address(), working.formula)
    if cell.formats:
        yield from _formats(working, area, area.bottom + _ROOM_TO_GROW * cell.spills)


def _formats(working: Working, area: Area, bottom: int) -> Iterator[Entry]:
    def cells(top: int, left: int, bottom: int, right: int) -> str:
        return Area("", top, left, bottom, right).address()

    yield Entry("header", cells(area.top, area.left, area.top, area.right), "")
    for column, look in enumerate(working.looks, area.left + 1):
        yield Entry("format", cells(area.top + 1, column, bottom, column), look.number_format)
    # From row 1, since Excel reads the condition as from the active cell, which is A1.
    condition = _IS_TOTAL.format(label="$" + address_of(1, area.left))
    yield Entry("bold", cells(1, area.left, bottom, area.right), condition)


def _free_name(cell: Selection) -> str:
    taken = {name.casefold() for name in cell.sheets}
    base = f"Working {cell.address.replace('$', '')}"
    names = (f"{base} ({number})" if number > 1 else base for number in count(1))
    return next(name for name in names if name.casefold() not in taken)
