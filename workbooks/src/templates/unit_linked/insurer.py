"""The insurer's pages: the profit test's measures and basis, and its ledger."""

from workbooks.src.kit import Book, Sheet, say, styles
from workbooks.src.kit.language import money, percent
from workbooks.src.kit.styles import FIGURE, LABEL
from workbooks.src.templates.common import policy_page
from workbooks.src.templates.common import report_page as page
from workbooks.src.templates.common.panel import unless_refused
from workbooks.src.templates.common.report_page import shown
from workbooks.src.templates.unit_linked import schedules
from workbooks.src.templates.unit_linked.illustration import policy_facts
from workbooks.src.templates.unit_linked.inputs import INSURER_LABELS, TESTED, UNIT
from workbooks.src.templates.unit_linked.yearly import LISTED, SOME_YEARS, listed_year

_HALVES = ("HHIJ", "KKLM")
# By their columns in UNIT_PROFIT_TEST.
_LEDGER = {
    2: say("In force", "Polis aktif"),
    3: say("Income", "Pendapatan"),
    4: say("Expenses", "Beban"),
    5: say("Interest", "Bunga"),
    6: say("Claims", "Klaim"),
    7: say("Surrenders", "Penebusan"),
    9: say("Reserve", "Cadangan"),
    10: say("Profit", "Laba"),
    12: say("NPV so far", "NPV kumulatif"),
}
_NOTE = say(
    "Amounts{unit} are for each policy in force at the year's start. But Reserve is for each one "
    "at its end, and NPV for each one sold. Income is the unallocated premiums and the charges. A "
    "claim is the death benefit less the fund. Surrender charges are negative surrenders.",
    "Nilai{unit} per polis aktif pada awal tahun. Cadangan dihitung per polis pada akhir "
    "tahun, dan NPV per polis terjual. Pendapatan adalah biaya akuisisi dan biaya lain. Klaim "
    "adalah manfaat meninggal dikurangi dana. Biaya penebusan tampil sebagai angka negatif.",
    unit=UNIT,
)


def write_summary(sheet: Sheet) -> None:
    """In columns H to M."""
    summary = say(
        "The insurer's own profit, if the fund earns {i} a year. The test covers {n} of the "
        "{term} years. Profits are discounted at {r}.",
        "Laba perusahaan, jika hasil investasi {i} per tahun. Uji ini mencakup {n} dari {term} "
        "tahun. Laba didiskonto dengan tingkat {r}.",
        i=percent("fund_rate"),
        n="years_tested",
        term="term",
        r=percent("risk_rate"),
    )
    page.write_top(sheet, say("Profit test", "Uji laba"), summary, "HJK", for_insurer=True)
    page.write_facts(sheet, 3, policy_facts(), _HALVES)
    _write_measures(sheet, 7)
    page.write_heading(sheet, "H13", say("The insurer's basis", "Asumsi perusahaan"))
    basis = {
        name: money(f"N({name})") if name.endswith("fixed") else percent(f"N({name})")
        for name in INSURER_LABELS
    }
    facts = [
        (INSURER_LABELS[name], shown(x)) for name, x in (basis | {"basis": "basis_said"}).items()
    ]
    facts += [
        (say("Mortality table", "Tabel mortalitas"), shown("table")),
        (say("Table of the cost of insurance", "Tabel biaya asuransi"), shown("cost_table_used")),
    ]
    page.write_facts(sheet, 14, facts, ("HIJJ", "KLMM"))
    last = schedules.write_check(sheet, 20)
    page.write_signatures(sheet, last + 2, ("HI", "LM"))
    page.print_page(sheet, f"H1:M{last + 5}")


def _write_measures(sheet: Sheet, top: int) -> None:
    def measured(measure: str) -> str:
        return f'UNIT_PROFIT({TESTED},"measure","{measure}")'

    none = say("None", "Tidak ada")
    lines = {
        "profit_npv": (
            say("NPV, for each policy sold{unit}", "NPV per polis terjual{unit}", unit=UNIT),
            measured("npv"),
            styles.AMOUNT,
        ),
        "profit_margin": (say("Profit margin", "Margin laba"), measured("margin"), styles.PERCENT),
        "profit_irr": (
            say("Internal rate of return", "Tingkat pengembalian internal (IRR)"),
            unless_refused(measured("irr"), none),
            styles.PERCENT,
        ),
        "payback": (
            say("Discounted payback, in years", "Periode balik modal terdiskonto (tahun)"),
            unless_refused(measured("payback"), none),
            styles.PLAIN,
        ),
    }
    page.write_heading(sheet, f"H{top}", say("Results", "Hasil"))
    for row, (name, (label, value, style)) in enumerate(lines.items(), top + 1):
        sheet.put(f"H{row}:K{row}", label, styles.RESULT)
        sheet.put(f"L{row}:M{row}", shown(value), styles.RESULT | styles.RIGHT | style, name)
    page.allow_cents(sheet, f"L{top + 1}")


def add_ledger(book: Book) -> None:
    sheet = book.sheet(
        "Ledger", [4, 7, 10.5, 10, 8.5, 10, 10, 10, 10, 10, 3, 6, *[14] * len(_LEDGER)]
    )
    page.write_title(sheet, say("Profit by year", "Laba per tahun"), "AEFJ", for_insurer=True)
    policy_page.write_note(sheet, "A2:J4", f'{_NOTE}&IF(years_tested>{LISTED},{SOME_YEARS},"")')
    sheet.row("A5", [say("Year", "Thn"), *_LEDGER.values()], styles.HEADER | {"font_size": 9})
    sheet.heighten(5, 26)
    rows = range(6, 7 + LISTED)
    top, bottom = rows[0], rows[-1]

    def line(row: int) -> list[str]:
        year = 'IF(problem="",0,"")' if row == top else listed_year(row - top, "years_tested")
        return [year, *(f"{letter}{row}" for letter in "MNOPQRSTU")]

    policy_page.write_listing(sheet, "ABCDEFGHIJ", rows, line)
    sheet.restyle(f"B{top}:B{bottom}", policy_page.SMALL | styles.decimals(4))
    book.define("ledger", sheet.ref(f"A{top}:J{bottom}"))
    sheet.put("L3:U3", "UNIT_PROFIT_TEST, by its rows and columns. Not printed.", styles.HEADING)
    sheet.row("M4", _LEDGER, LABEL | FIGURE)
    for row in rows:
        sheet.put(f"L{row}", f"=N(A{row})+2", LABEL)
    cells = f"INDEX(UNIT_PROFIT_TEST({TESTED}),$L${top}:$L${bottom},$M$4:$U$4)"
    sheet.array(f"M{top}:U{bottom}", shown(cells), LABEL | FIGURE | styles.MONEY)
    sheet.raw.freeze_panes(top - 1, 0)
    page.print_page(sheet, f"A1:J{bottom}")
