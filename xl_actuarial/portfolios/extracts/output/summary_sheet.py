"""The sheet that gives an account of a run."""

from collections.abc import Sequence
from typing import Any

from xl_actuarial.portfolios.extracts.output.writers import Formula, Part
from xl_actuarial.reading.grids.limits import LONGEST_TEXT

_WIDTHS = (22, 24, 24, 24, 24, 24)


def write_text(sheet: Any, row: int, column: int, text: str, style: Any = None) -> None:
    text = text[:LONGEST_TEXT]
    if text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter would take it for XML.
        sheet.write_rich_string(row, column, text[0], text[1], text[2:], *filter(None, [style]))
    elif text:
        sheet.write_string(row, column, text, style)


def write_summary(book: Any, sheet: Any, parts: Sequence[Part]) -> dict[str, int]:
    """Gives the row at which each part's own rows start, by its title. Empty parts are left out."""
    title, heading, text, remark = map(
        book.add_format,
        (
            {"bold": True, "font_size": 12},
            {"bold": True, "bottom": 1, "align": "right"},
            {"text_wrap": True, "valign": "top"},
            {"text_wrap": True, "valign": "top", "align": "left", "indent": 1},
        ),
    )
    count, money, small = (
        book.add_format({"num_format": code, "valign": "top"})
        for code in ("#,##0", "#,##0.00", "#,##0.000000")
    )
    row, first_rows = 0, {}
    for column, width in enumerate(_WIDTHS):
        sheet.set_column(column, column, width)
    for part in (part for part in parts if part.rows):
        sheet.write_string(row, 0, part.title, title)
        first_rows[part.title] = row + 1
        for column, name in enumerate(part.headings, 1):
            sheet.write_string(row, column, name, heading)
        for cells in part.rows:
            row += 1
            values = [cell.value if isinstance(cell, Formula) else cell for cell in cells]
            last = len(cells) - 1
            prose = text if last < 2 else remark
            if values and isinstance(values[last], str):  # Prose runs on over the other columns.
                lines = 1 + len(str(values[last])) // sum(_WIDTHS[last:])
                lines = max(lines, 1 + len(str(values[0])) // _WIDTHS[0] if last else 0)
                sheet.set_row(row, 15 * min(lines, 25))
                sheet.merge_range(row, last, row, len(_WIDTHS) - 1, "", prose)
            for column, (cell, value) in enumerate(zip(cells, values, strict=True)):
                if isinstance(value, str):
                    style = prose if column == last else text
                elif value != value:
                    continue
                elif column == 1 and part.counts and abs(value - round(value)) < 1e-7:
                    style = count
                else:
                    style = small if 1e-6 < abs(value) < 10 else money
                if isinstance(cell, Formula):
                    sheet.write_formula(row, column, cell.text, style, value)
                elif isinstance(cell, str):
                    write_text(sheet, row, column, cell, style)
                else:
                    sheet.write_number(row, column, cell, style)
        row += 2
    sheet.hide_gridlines(2)
    sheet.fit_to_pages(1, 0)
    return first_rows
