"""The ledger. PROFIT_TEST gives the cash and the reserves, and the sheet works out the profit."""

from collections.abc import Callable
from functools import partial

from workbooks.src.kit import Book, Sheet, styles
from workbooks.src.kit.styles import FIGURE, LABEL
from workbooks.src.templates.common import policy_page
from workbooks.src.templates.common.report_page import shown, write_title
from workbooks.src.templates.profit_test.assumptions import MOST_YEARS, write_profit_test

_ROWS = range(5, 6 + MOST_YEARS)
_FROM_FUNCTION = (
    "In force",
    "Premium",
    "Expenses",
    "Interest",
    "Claims",
    "Surrenders",
    "Maturity",
    "Reserve",
)
_NOTE = (
    "\"Year 0 is the moment of issue. In force is at the year's start, and the columns up to "
    "Profit are for each policy then in force; but Reserve is for each one in force at its end. "
    'Signature and NPV are for each policy sold."'
    '&IF(tested_years>listed_years," Later years are not listed.","")'
)


def write(book: Book) -> tuple[Sheet, list[str]]:
    """Gives the sheet Working, and the chart's years, signature and NPV."""
    sheet = book.sheet("Ledger", [5, 9, *[13] * 11, 3, 6, 15, 15], landscape=True)
    top, bottom = _ROWS[0], _ROWS[-1]
    write_title(sheet, "Ledger", "AGHM")
    policy_page.write_note(sheet, "A2:M3", _NOTE)
    labels = ["Year", *_FROM_FUNCTION, "Rise in reserve", "Profit", "Signature", "NPV so far"]
    sheet.header(f"A{top - 1}", labels, lines=2)
    working = book.sheet("Working", [24, *[12] * 7, 3, 8, 18, 3, 6, *[16] * 8])
    tested = write_profit_test(working, _FROM_FUNCTION)
    policy_page.write_listing(sheet, "ABCDEFGHIJKLM", _ROWS, partial(_line, tested))
    sheet.restyle(f"B{top}:B{bottom}", policy_page.SMALL | styles.decimals(5))
    book.define("ledger", sheet.ref(f"A{top}:M{bottom}"))
    sheet.freeze(top - 1)
    sheet.raw.print_area(f"A1:M{bottom}")
    return working, _write_points(sheet)


def _line(tested: Callable[[int, int], str], row: int) -> list[str]:
    year, above, below = row - _ROWS[0], row - 1, row + 1
    cash = [tested(year, place) for place in range(len(_FROM_FUNCTION))]
    staying = f"IF(B{row}>0,N(B{below})/B{row},0)"
    return [
        f'IF(AND(problem="",{year}<=listed_years),{year},"")',
        *cash,
        f"I{row}*{staying}" + f"-I{above}" * (year > 0),
        f"C{row}-D{row}+E{row}-F{row}-G{row}-H{row}-J{row}",
        f"B{row}*K{row}",
        f"M{above}+" * (year > 0) + f"L{row}/(1+risk_rate)^A{row}",
    ]


def _write_points(sheet: Sheet) -> list[str]:
    top = _ROWS[0]
    sheet.put("O1:Q1", "Working, for the chart", styles.HEADING)
    sheet.put("O2:Q3", "Not printed. The last year repeats.", styles.NOTE)
    sheet.header(f"O{top - 1}", ["Year", "Signature", "NPV so far"])
    for year, row in enumerate(_ROWS):
        sheet.put(f"O{row}", f"=MIN({year},listed_years)", LABEL)
        points = [shown(f"INDEX(ledger,O{row}+1,{column})") for column in (12, 13)]
        sheet.row(f"P{row}", points, LABEL | FIGURE | styles.MONEY)
    return [sheet.ref(f"{letter}{top}:{letter}{_ROWS[-1]}") for letter in "OPQ"]
