"""Totals by age or policy records, as rates beside a standard, and as a table of one's own."""

from workbooks.src.kit import Book
from workbooks.src.templates.common import report_page as page
from workbooks.src.templates.mortality_study import (
    appendix,
    by_age,
    details,
    experience,
    final_table,
    inputs,
    records,
    summary,
)


def build(book: Book) -> None:
    sheet, panel = page.report_sheet(book, "Study", [15] * 6)
    details.write(book)
    appendix.write(book)
    experience.write(book)
    records.write(book)
    rates, series = by_age.write(book)
    final_table.write(book, rates)
    records.write_working(book)
    inputs.write(sheet, panel)
    summary.write(sheet, series)
