"""The reserves of each year, on two pages, and their chart."""

from collections.abc import Sequence
from functools import partial

from workbooks.src.kit import Book, Series, Sheet, say, styles
from workbooks.src.kit.styles import FIGURE, LABEL
from workbooks.src.templates.common import list_page, policy_page
from workbooks.src.templates.common.chart import write_chart
from workbooks.src.templates.common.report_page import shown
from workbooks.src.templates.reserve_methods.bases import (
    BASES,
    FPT,
    GROSS,
    MODIFIED,
    NET,
    ZILLMER,
    Basis,
)

TIMES = range(6, 6 + 113)  # Rows from time 0: enough for every bundled table from its first age.
_WHEN = say(
    "At the end of each policy year, for a policy in force, just before any payment then due.",
    "Pada akhir tiap tahun polis, untuk polis aktif, sebelum pembayaran yang jatuh tempo.",
)


def add_pages(book: Book, charted: Sheet, cells: str) -> None:
    """The chart goes in `cells` of the sheet `charted`."""
    sheet = book.sheet("Reserves", [6, 6, *[19.5] * 4, *[1] * 5, 6, *[15] * 15])
    title = say("Reserves by year", "Cadangan per tahun")
    negative = say(" A negative reserve is shown as it is.", " Cadangan negatif tidak dinolkan.")
    _write_page(sheet, title, negative, [NET, ZILLMER, FPT, GROSS])
    title = say("Modified reserves", "Cadangan disesuaikan")
    raised = say(
        " Only the Commissioners reserve is raised to 0 if it falls below.",
        " Hanya cadangan Commissioners yang dinolkan jika negatif.",
    )
    _write_page(book.sheet("Modified", [6, 6, *[15.5] * 5]), title, raised, [NET, *MODIFIED])
    times, *shortfalls = _write_working(sheet)
    series = [
        Series(basis.label, values, basis.colour, basis.dashed)
        for basis, values in zip(BASES[1:], shortfalls, strict=True)
    ]
    title = say(
        "Each reserve less the net level reserve, by policy year",
        "Selisih terhadap cadangan premi neto, per tahun polis",
    )
    write_chart(charted, cells, title, times, series)


def _write_page(sheet: Sheet, title: str, remark: str, bases: Sequence[Basis]) -> None:
    def line(row: int) -> list[str]:
        reserves = (f"INDEX({basis.name}_reserves,A{row}+1)" for basis in bases)
        return [list_page.year_in(row, 1), f"age+A{row}", *reserves]

    note = f"{_WHEN}&{remark}&{list_page.years_left_out(1, 'survived_years')}"
    labels = [list_page.YEAR, say("Age", "Usia"), *(basis.label for basis in bases)]
    list_page.write_list_page(sheet, title, note, labels, line, for_insurer=True)


def _write_working(sheet: Sheet) -> list[str]:
    """Gives the chart's times, and its other columns."""
    top = TIMES[0]
    sheet.put("L2:T2", "Working: every year", styles.HEADING)
    sheet.put("U2:AA2", "Less the net level reserve, for the chart", styles.HEADING)
    sheet.put("L3:T4", "Not printed. The last time repeats.", styles.NOTE)
    sheet.header(f"L{top - 1}", ["Time", *(basis.label for basis in (*BASES, *BASES[1:]))])
    for time, row in enumerate(TIMES):
        sheet.put(f"L{row}", f"=MIN({time},listed_years)", LABEL)
        gaps = [shown(f"{letter}{row}-$M{row}") for letter in "NOPQRST"]
        sheet.row(f"U{row}", gaps, LABEL | FIGURE | styles.MONEY)
    for letter, basis in zip("MNOPQRST", BASES, strict=True):
        reserve = partial(basis.call, "RESERVE")
        policy_page.write_series(sheet, f"{basis.name}_reserves", ("L", letter), TIMES, reserve)
    return [sheet.ref(f"{letter}{top}:{letter}{TIMES[-1]}") for letter in ("L", *"UVWXYZ", "AA")]
