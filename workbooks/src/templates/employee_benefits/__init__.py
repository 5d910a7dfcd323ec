"""A PSAK 219 / IAS 19 report, live for a pasted census or filled by `xl-actuarial employees`.

The printed sheets read only Record. Live, Record holds formulas on Inputs and Rows. The
command puts constants in their place, and in the lists, and empties those two sheets.
"""

from workbooks.src.kit import Book
from workbooks.src.templates.employee_benefits import (
    appendices,
    command_lists,
    inputs,
    live,
    method,
    page,
    report,
)
from workbooks.src.templates.employee_benefits.stores import Columns, Record


def build(book: Book) -> None:
    main = book.sheet("Report-Laporan", page.WIDTHS)
    given = book.sheet("Inputs", inputs.WIDTHS)
    notes = book.sheet("Notes-Catatan", [84, 1])  # Calc fits a page only if it has two columns.
    basis = book.sheet("Basis-Dasar", appendices.BASIS_WIDTHS)
    rates = book.sheet("Rates-Tingkat", appendices.RATES_WIDTHS)
    example = book.sheet("Example-Contoh", appendices.EXAMPLE_WIDTHS)
    listing = book.sheet("Listing-Rincian", appendices.LISTING_WIDTHS, landscape=True)
    lists = command_lists.add_sheets(book)
    rows = book.sheet("Rows", [12] * 36)
    record = Record(book.sheet("Record", [28, 30, 30]))
    columns = Columns(book.sheet("Columns", [24, 12]))
    inputs.write(given)
    report.write(main, record, columns)
    method.write(notes)
    appendices.write_basis(basis, record, columns)
    appendices.write_rates(rates)
    appendices.write_example(example, record)
    appendices.write_listing(listing, record, columns)
    command_lists.write(lists, record, columns)
    columns.finish()
    appendices.write_print_advice(given)
    live.write_rows(rows)
    record.write(live.figures())
    for sheet in (main, example, lists["groups"], lists["movements"]):
        sheet.raw.set_margins(0.25, 0.25, 0.6, 0.7)
    for sheet in (basis, listing):  # Their print areas then fit one page.
        sheet.raw.set_margins(0.25, 0.25, 0.35, 0.55)
    for sheet in (rows, record.sheet, columns.sheet):
        sheet.raw.hide()
