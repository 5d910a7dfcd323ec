"""A unit-linked policy: the customer's illustration, and the insurer's profit test and checks."""

from workbooks.src.kit import Book
from workbooks.src.templates.common import report_page as page
from workbooks.src.templates.unit_linked import illustration, inputs, insurer, schedules, yearly


def build(book: Book) -> None:
    sheet, panel = page.report_sheet(book, "Illustration", [16, 14, 15, 16, 14, 15])
    inputs.write_inputs(panel)
    inputs.write_working(panel)
    illustration.write(sheet, *yearly.add_page(book))
    profit = book.sheet("Insurer", [9, *[12] * 5, 2, 16, 14, 15, 16, 14, 15])
    profit.raw.set_zoom(85)
    schedules.write_inputs(profit)
    insurer.write_summary(profit)
    insurer.add_ledger(book)
