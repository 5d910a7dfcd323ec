"""Writing one sheet by A1 addresses. Text that starts with `=` is a formula, and so is `Said`."""

import textwrap
from collections.abc import Iterable, Sequence
from datetime import date

from xlsxwriter.utility import quote_sheetname, xl_cell_to_rowcol, xl_range_abs, xl_rowcol_to_cell

import workbooks.src.kit.styles as styles
from workbooks.src.kit.language import Said
from workbooks.src.kit.rules import Rule
from workbooks.src.kit.styles import Style
from workbooks.src.kit.writer import Writer

Value = str | float | date | None
_A4 = 9
_ROW_HEIGHT = 16
_UNCALCULATED = ""  # XlsxWriter would store 0, which passes for a result.


def corners(cells: str) -> tuple[int, int, int, int]:
    """First row and column, then last, counted from 0."""
    first, _, last = cells.partition(":")
    return (*xl_cell_to_rowcol(first), *xl_cell_to_rowcol(last or first))


class Sheet:
    """`raw` is the XlsxWriter worksheet. Methods that write a value return its `ref`."""

    def __init__(
        self, book: Writer, name: str, widths: Sequence[float], *, landscape: bool
    ) -> None:
        self.book, self.name, self.widths = book, name, widths
        self.raw = book.raw.add_worksheet(name)
        self._heights: dict[int, float] = {}
        self._last_row = 0
        for column, width in enumerate(widths):
            self.raw.set_column(column, column, width, None, {"hidden": not width})
        self.raw.set_default_row(_ROW_HEIGHT)
        self.raw.hide_gridlines(2)
        self.raw.set_paper(_A4)
        self.raw.fit_to_pages(1, 0)
        self.raw.set_margins(0.5, 0.5, 0.6, 0.7)
        self.raw.set_footer('&R&"Arial"&9&P / &N')
        if landscape:
            self.raw.set_landscape()

    def ref(self, cells: str) -> str:
        """The absolute address, with the sheet's name, for a formula anywhere."""
        return f"{quote_sheetname(self.name)}!{xl_range_abs(*corners(cells))}"

    def put(self, cells: str, value: Value, style: Style = styles.CELL, name: str = "") -> str:
        """Write one value; a range is merged. `name` also names the cell."""
        top, left, bottom, right = self.occupy(cells)
        form = self.book.format(style)
        value = f"={value}" if isinstance(value, Said) else value
        if (top, left) != (bottom, right):
            self.raw.merge_range(top, left, bottom, right, "", form)
        if not isinstance(value, str) or not value:
            self.raw.write(top, left, value, form)
        elif value.startswith("="):
            self.raw.write_formula(top, left, value, form, _UNCALCULATED)
        else:
            self.raw.write_string(top, left, value, form)
        reference = self.ref(xl_rowcol_to_cell(top, left))
        if name:
            self.book.define(name, reference)
        return reference

    def row(self, start: str, values: Iterable[Value], style: Style = styles.CELL) -> list[str]:
        """Write values rightwards from a cell."""
        top, left, _, _ = corners(start)
        return [
            self.put(xl_rowcol_to_cell(top, left + step), value, style)
            for step, value in enumerate(values)
        ]

    def input(
        self,
        cell: str,
        name: str,
        value: Value,
        style: Style = styles.PLAIN,
        rule: Rule | None = None,
    ) -> str:
        """A named cell that looks like an input and accepts what `rule` allows."""
        if rule:
            self.raw.data_validation(*corners(cell), dict(rule))
        return self.put(cell, value, styles.INPUT | style, name)

    def array(
        self, cells: str, formula: str, style: Style = styles.CELL, *, spill: bool = False
    ) -> str:
        """One formula that fills a range: fixed, or spilling where Excel can."""
        top, left, bottom, right = self.occupy(cells)
        form = self.book.format(style)
        write = self.raw.write_dynamic_array_formula if spill else self.raw.write_array_formula
        write(top, left, bottom, right, formula, form, _UNCALCULATED)
        self.restyle(cells, style)
        return self.ref(cells)

    def restyle(self, cells: str, style: Style) -> None:
        """Style empty cells, or part of an array, keeping any formula."""
        top, left, bottom, right = self.occupy(cells)
        form = self.book.format(style)
        for row in range(top, bottom + 1):
            for column in range(left, right + 1):
                written = self.raw.table[row].get(column)
                if hasattr(written, "formula"):
                    self.raw.table[row][column] = written._replace(format=form)
                else:
                    self.raw.write_blank(row, column, None, form)

    def paragraph(
        self, cells: str, text: str, style: Style = styles.PLAIN, shown: str = ""
    ) -> None:
        """Wrapped text in a row made tall enough. For a formula, `shown` is its longest result."""
        top, left, _, right = corners(cells)
        self.put(cells, text, style | styles.WRAP)
        shown = shown or text
        shown = shown.longest if isinstance(shown, Said) else shown
        size = float(str((styles.BASE | style)["font_size"]))
        letters = sum(self.widths[left : right + 1]) * (10 if style.get("bold") else 10.8) / size
        lines = sum(len(textwrap.wrap(part, int(letters))) or 1 for part in shown.split("\n"))
        self.heighten(top + 1, lines * size * 1.28 + 4)

    def title(self, text: str, subtitle: str = "", column: str = "A") -> None:
        """Rows 1 and 2, from `column` to the sheet's last."""
        self.put(self.across(f"{column}1"), text, styles.TITLE)
        self.heighten(1, 30)
        if subtitle:
            self.paragraph(self.across(f"{column}2"), subtitle, styles.NOTE)

    def heading(self, cells: str, text: str) -> None:
        self.put(cells, text, styles.HEADING)
        self.heighten(corners(cells)[0] + 1, 22)

    def header(self, start: str, labels: Sequence[Value], left: int = 0, lines: int = 1) -> None:
        """A table's header; the first `left` labels stand over text, the rest over numbers."""
        top, first, _, _ = corners(start)
        self.row(start, labels[:left], styles.HEADER | styles.LEFT)
        self.row(xl_rowcol_to_cell(top, first + left), labels[left:], styles.HEADER)
        self.heighten(top + 1, 13 * lines + 7)

    def freeze(self, rows: int, columns: int = 0) -> None:
        """Keep the top rows in view, and repeat them on every printed page."""
        self.raw.freeze_panes(rows, columns)
        self.raw.repeat_rows(0, rows - 1)

    def highlight(self, cells: str, condition: str, style: Style) -> None:
        """Colour cells while `condition`, written for the first of them, holds."""
        rule = {"type": "formula", "criteria": condition, "format": self.book.raw.add_format(style)}
        self.raw.conditional_format(*corners(cells), rule)

    def across(self, start: str) -> str:
        """The range from a cell to the sheet's last column."""
        return f"{start}:{xl_rowcol_to_cell(corners(start)[0], len(self.widths) - 1)}"

    def heighten(self, row: int, points: float) -> None:
        """Make a row, counted from 1, at least this tall."""
        self._heights[row] = max(round(points), self._heights.get(row, _ROW_HEIGHT))
        self.raw.set_row(row - 1, self._heights[row])

    def hide(self, row: int) -> None:
        """A row, counted from 1, once it has its height."""
        self.raw.set_row(row - 1, self._heights.get(row), None, {"hidden": True})

    def occupy(self, cells: str) -> tuple[int, int, int, int]:
        """Take the range into the print area, and give its corners."""
        box = corners(cells)
        self._last_row = max(self._last_row, box[2])
        return box

    def pixels(self, cells: str) -> tuple[int, int]:
        top, left, bottom, right = corners(cells)
        heights = (self._heights.get(row + 1, _ROW_HEIGHT) for row in range(top, bottom + 1))
        width = sum(int(7 * width + 5) for width in self.widths[left : right + 1])
        return width, sum(int(points * 4 / 3) for points in heights)

    def leave_unprinted(self) -> None:
        """A sheet with no print area prints whole, so it gets one that is empty."""
        self.raw.print_area("BZ1:BZ2")

    def finish(self) -> None:
        if not (self.raw.print_area_range or self.raw.hidden):  # Calc would print it.
            self.raw.print_area(0, 0, self._last_row, len(self.widths) - 1)
