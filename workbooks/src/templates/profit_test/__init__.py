"""One policy's profit test: its three bases, measures, sensitivities and ledger."""

from workbooks.src.kit import Book, say
from workbooks.src.templates.common import report_page as page
from workbooks.src.templates.common.chart import write_chart
from workbooks.src.templates.profit_test import assumptions, ledger, summary


def build(book: Book) -> None:
    sheet, panel = page.report_sheet(book, "Profit", [15, 15, 13, 21, 11, 15])
    assumptions.write_inputs(panel)
    assumptions.write_working(panel)
    summary.write(sheet)
    summary.write_sensitivity(book.sheet("Sensitivity", [0, 0, 0, 0, 15, 15, 18, 18, 12, 12]))
    working, years, series = ledger.write(book)
    assumptions.write_scenarios(working)
    assumptions.write_surrenders(working)
    title = say(
        "Profit for each policy sold, by policy year", "Laba per polis terjual, per tahun polis"
    )
    write_chart(sheet, "E30:J43", title, years, series)
    page.write_signatures(sheet, 45)
    page.print_page(sheet, "E1:J48")
