"""The ledger. PROFIT_TEST gives the cash and the reserves, and the sheet works out the profit."""

from collections.abc import Callable, Sequence
from functools import partial

from workbooks.src.kit import Book, Series, Sheet, say, styles
from workbooks.src.kit.styles import FIGURE, LABEL
from workbooks.src.templates.common import list_page, policy_page
from workbooks.src.templates.common.report_page import shown
from workbooks.src.templates.profit_test.assumptions import MOST_YEARS, write_profit_test

_ROWS = range(list_page.ROWS[0], list_page.ROWS[0] + MOST_YEARS + 1)
_COLUMNS = "JKLMNOPQRSTUV"
_LABELS = (
    list_page.YEAR,
    say("In force", "Polis aktif"),
    say("Premium", "Premi"),
    say("Expenses", "Biaya"),
    say("Interest", "Hasil investasi"),
    say("Claims", "Klaim meninggal"),
    say("Surrenders", "Nilai tebus"),
    say("Maturity", "Manfaat jatuh tempo"),
    say("Reserve", "Cadangan"),
    say("Rise in reserve", "Kenaikan cadangan"),
    say("Profit", "Laba"),
    say("Signature", "Laba per polis terjual"),
    say("NPV so far", "NPV kumulatif"),
)
_FROM_FUNCTION = _LABELS[1:9]
_CASH_NOTE = say(
    "Year 0 is the moment of issue. Each amount is for one policy in force at the year's start. "
    "Interest includes that on the reserve.",
    "Tahun 0 adalah saat polis terbit. Setiap jumlah dihitung per polis aktif pada awal tahun. "
    "Hasil investasi mencakup hasil atas cadangan.",
)
_PROFIT_NOTE = say(
    "Profit is the cash flow less the rise in the reserve. Both are for one policy in force at the "
    "year's start, and the reserve is for one in force at its end. Signature and NPV are for each "
    "policy sold.",
    "Laba adalah arus kas dikurangi kenaikan cadangan, per polis aktif pada awal tahun. Cadangan "
    "dihitung per polis aktif pada akhir tahun. Laba per polis terjual disebut juga profit "
    "signature.",
)


def write(book: Book) -> tuple[Sheet, str, list[Series]]:
    """Gives the sheet Working, and the chart's years and lines."""
    cash = book.sheet("Cash", [5, *[14] * 6])
    _write_page(cash, say("Cash flows", "Arus kas"), _CASH_NOTE, range(2, 8))
    sheet = book.sheet("Ledger", [5, 8, *[15.4] * 5, 1, 1, 5, 9, *[15] * 11, 3, 6, 15, 15])
    _write_page(
        sheet, say("Reserves and profits", "Cadangan dan laba"), _PROFIT_NOTE, [1, *range(8, 13)]
    )
    top, bottom = _ROWS[0], _ROWS[-1]
    sheet.put("J2:V2", "Working: the whole ledger", styles.HEADING)
    sheet.put("J3:V3", "Not printed.", styles.NOTE)
    sheet.header(f"J{top - 1}", _LABELS)
    working = book.sheet("Working", [24, *[12] * 7, 3, 8, 18, 3, 6, *[16] * 8])
    working.raw.hide()  # It has no page, and a hidden sheet is not printed.
    tested = write_profit_test(working, _FROM_FUNCTION)
    policy_page.write_listing(sheet, _COLUMNS, _ROWS, partial(_line, tested))
    for in_force in (f"B{top}:B{list_page.ROWS[-1]}", f"K{top}:K{bottom}"):
        sheet.restyle(in_force, policy_page.SMALL | styles.decimals(5))
    book.define("ledger", sheet.ref(f"J{top}:V{bottom}"))
    years, signature, npv = _write_points(sheet)
    return working, years, [Series(_LABELS[-2], signature), Series(_LABELS[-1], npv, dashed=True)]


def _write_page(sheet: Sheet, title: str, note: str, places: Sequence[int]) -> None:
    """`places` are the ledger's columns to print, counted from 0."""

    def line(row: int) -> list[str]:
        figures = (f"INDEX(ledger,A{row}+1,{place + 1})" for place in places)
        return [list_page.year_in(row, 0), *figures]

    note += "&" + list_page.years_left_out(0, "tested_years")
    labels = [_LABELS[place] for place in (0, *places)]
    list_page.write_list_page(sheet, title, note, labels, line, for_insurer=True)


def _line(tested: Callable[[int, int], str], row: int) -> list[str]:
    year, above, below = row - _ROWS[0], row - 1, row + 1
    cash = [tested(year, place) for place in range(len(_FROM_FUNCTION))]
    staying = f"IF(K{row}>0,N(K{below})/K{row},0)"
    return [
        f'IF(AND(problem="",{year}<=listed_years),{year},"")',
        *cash,
        f"R{row}*{staying}" + f"-R{above}" * (year > 0),
        f"L{row}-M{row}+N{row}-O{row}-P{row}-Q{row}-S{row}",
        f"K{row}*T{row}",
        f"V{above}+" * (year > 0) + f"U{row}/(1+risk_rate)^J{row}",
    ]


def _write_points(sheet: Sheet) -> list[str]:
    top = _ROWS[0]
    sheet.put("X2:Z2", "Working, for the chart", styles.HEADING)
    sheet.put("X3:Z3", "Not printed. The last year repeats.", styles.NOTE)
    sheet.header(f"X{top - 1}", ["Year", "Signature", "NPV so far"])
    for year, row in enumerate(_ROWS):
        sheet.put(f"X{row}", f"=MIN({year},listed_years)", LABEL)
        points = [shown(f"INDEX(ledger,X{row}+1,{column})") for column in (12, 13)]
        sheet.row(f"Y{row}", points, LABEL | FIGURE | styles.MONEY)
    return [sheet.ref(f"{letter}{top}:{letter}{_ROWS[-1]}") for letter in "XYZ"]
