"""One policy's profit test: its three bases, measures, sensitivities and ledger."""

from workbooks.src.kit import Book, Series, add_chart
from workbooks.src.templates.common import report_page as page
from workbooks.src.templates.profit_test import assumptions, ledger, summary


def build(book: Book) -> None:
    sheet, panel = page.report_sheet(book, "Profit", [16] * 6)
    scenarios, (years, signature, npv) = ledger.write(book)
    assumptions.write_inputs(panel)
    assumptions.write_working(panel)
    assumptions.write_scenarios(scenarios)
    assumptions.write_surrenders(scenarios)
    summary.write(sheet)
    series = [Series("Signature", signature, marked=True), Series("NPV so far", npv, dashed=True)]
    add_chart(sheet, "E38:J51", "scatter", "Profit signature", years, series, x_title="Policy year")
    page.write_heading(sheet, "E53", "Expected expenses")
    page.write_expenses(sheet, 54, ["EFGG", "HIJJ"], assumptions.EXPECTED_EXPENSES)
    page.print_page(sheet, "E1:J58")
