"""Single-premium cover of a loan's balance: one loan, and rates by age and tenor."""

from workbooks.src.kit import Book, Sheet, say, styles
from workbooks.src.kit.language import money, percent, yearly
from workbooks.src.templates.common import report_page as page
from workbooks.src.templates.common.chart import write_chart
from workbooks.src.templates.common.policy_page import LABELS
from workbooks.src.templates.common.report_page import shown
from workbooks.src.templates.credit_life import insurer, loan, tables
from workbooks.src.templates.credit_life.loan import AMORTISED

_NOTES = say(
    "Instalments are monthly, in arrears. A death pays, at the end of its month, what was owed at "
    "the month's start: no arrears or interest since then. The premium assumes that the loan is "
    "not repaid early.",
    "Angsuran dibayar setiap akhir bulan. Jika debitur meninggal, sisa pinjaman pada awal bulan "
    "dibayar pada akhir bulan itu, tanpa tunggakan dan bunga berjalan. Premi dihitung dengan "
    "asumsi tidak ada pelunasan dipercepat.",
)


def build(book: Book) -> None:
    sheet, panel = page.report_sheet(book, "Loan", [16, 14, 15, 17, 13, 15])
    loan.write_inputs(panel)
    loan.write_working(panel)
    _write_loan(sheet)
    tables.write_schedule(book.sheet("Schedule", [16, 37, 37]))
    tables.write_rates(book.sheet("Rates", [8] * 11))
    premium = book.sheet("Premium", [0, 0, 0, 0, 17, 16, 12, 19, 15, 11])
    reserves = book.sheet("Reserves", [10, 20, 20, 20, 20, 3, 8, 17, 17, 17, 17])
    months, series = tables.write_working(reserves)
    tables.write_reserves(reserves)
    title = say("Cover and balance, by month", "Pertanggungan dan sisa pinjaman, per bulan")
    write_chart(sheet, "E15:J33", title, months, series[:2])
    insurer.write_page(premium, months, series[2:])
    sheet.put("E34:J36", _NOTES, page.FOOTNOTE)
    page.write_signatures(sheet, 38)
    page.print_page(sheet, "E1:J41")


def _write_loan(sheet: Sheet) -> None:
    tenor = 'tenor_months&IF(in_indonesian," bulan",IF(tenor_months=1," month"," months"))'
    insured = say(
        "One premium insures what is owed on a loan of {a}, if the borrower dies within {n}.",
        "Premi tunggal ini menjamin sisa pinjaman dari plafon {a}, jika debitur meninggal dalam "
        "{n}.",
        a=money("loan_amount"),
        n=tenor,
    )
    now = say(
        " After instalment {n}, the balance and the cover are {b}.",
        " Setelah angsuran ke-{n}, sisa pinjaman dan pertanggungannya {b}.",
        n="months_paid",
        b=money("balance_now"),
    )
    summary = f'{insured}&IF(months_paid="","",{now})'
    page.write_top(sheet, say("Credit life", "Asuransi jiwa kredit"), summary, "EGH")
    page.write_heading(sheet, "E4", say("The loan", "Pinjaman"))
    page.write_facts(sheet, 5, _facts(tenor))
    lent = say("Amount lent", "Plafon pinjaman")
    single = say("Single premium", "Premi tunggal")
    each = say("Rate for each {unit}", "Tarif per {unit}", unit=money("unit"))
    gross = loan.premium("age", "tenor_months")
    tiles = [
        ("", f"={lent}&{page.IN_CURRENCY}", "loan_amount", styles.AMOUNT),
        ("gross_single", f"={single}&{page.IN_CURRENCY}", gross, styles.AMOUNT),
        ("premium_rate", shown(each), "gross_single*unit/loan_amount", styles.decimals(4)),
    ]
    page.write_tiles(sheet, 11, tiles)


def _facts(tenor: str) -> list[tuple[str, str]]:
    level = (
        "(loan_amount*IF(monthly_rate=0,1/tenor_months,"
        "monthly_rate/(1-(1+monthly_rate)^(-tenor_months))))"
    )
    part = say("{p} + interest", "{p} + bunga", p=money("loan_amount/tenor_months"))
    other = f'IF(repayment_used="flat",{part},{say("Interest only", "Bunga saja")})'
    unused = say("Does not affect the cover", "Tidak memengaruhi premi")
    share = say("{m} of the table's rates", "{m} dari tabel", m=percent("mortality"))
    return [
        (say("Amount lent", "Plafon pinjaman"), shown(money("loan_amount"))),
        ("Tenor", shown(tenor)),
        (say("Repaid by", "Pelunasan"), shown("repayment_said")),
        (
            say("Loan's interest", "Bunga pinjaman"),
            shown(f"IF({AMORTISED},{yearly('loan_rate')},{unused})"),
        ),
        (say("Instalment", "Angsuran"), shown(f"IF({AMORTISED},{money(level)},{other})")),
        (LABELS["age"], shown('age&""')),
        (LABELS["table"], shown("table")),
        (say("Mortality", "Mortalitas"), shown(share)),
        (say("Insurer's interest", "Bunga aktuaria"), shown(yearly("rate"))),
        (say("Amounts in", "Mata uang"), '=currency&""'),
    ]
