"""The pages that are tables: the loan by month, and the rates by age and tenor."""

from workbooks.src.kit import Series, Sheet, say, styles
from workbooks.src.kit.language import money, percent, yearly
from workbooks.src.kit.styles import FIGURE, FIT, LABEL
from workbooks.src.templates.common import policy_page
from workbooks.src.templates.common import report_page as page
from workbooks.src.templates.common.policy_page import LABELS
from workbooks.src.templates.common.report_page import shown
from workbooks.src.templates.credit_life.loan import (
    AMORTISED,
    LISTED,
    ON_GROSS_BASIS,
    balance,
    premium,
    reserve,
)

_MONTHS = range(5, 6 + LISTED)
_AGES = range(6, 57)
_MONTH = say("Month", "Bulan")
_FIGURES = {
    "covers": (say("Cover", "Pertanggungan"), lambda month: balance(f"({month}-1)")),
    "balances": (say("Balance", "Sisa pinjaman"), balance),
    "net_reserves": (say("Net reserve", "Cadangan neto"), reserve),
    "gross_reserves": (
        say("Gross reserve", "Cadangan bruto"),
        lambda month: reserve(month, ON_GROSS_BASIS),
    ),
}
_LABELS = [label for label, _ in _FIGURES.values()]


def write_working(sheet: Sheet) -> tuple[str, list[Series]]:
    """For the charts, from month 0: the months, and the cover, the balance and the two reserves."""
    top, bottom = _MONTHS[0], _MONTHS[-1]
    sheet.put("G1:K1", "Working, for the charts", styles.HEADING)
    sheet.put("G2:K2", "Not printed. Month 0 is just after issue. The last repeats.", styles.NOTE)
    sheet.header(f"G{top - 2}", [_MONTH, *_LABELS])
    opening = ["loan_amount", "loan_amount", reserve("0.001"), reserve("0.001", ON_GROSS_BASIS)]
    sheet.put(f"G{top - 1}", 0, LABEL)
    sheet.row(f"H{top - 1}", map(shown, opening), LABEL | FIGURE | styles.MONEY)
    for row in _MONTHS:
        later = f"MIN((INT(G{row - 1}/month_step)+1)*month_step,tenor_months)"
        sheet.put(f"G{row}", shown("1" if row == top else later), LABEL)
    sheet.book.define("listed_months", sheet.ref(f"G{top}:G{bottom}"))
    series = []
    for letter, (name, (label, value)) in zip("HIJK", _FIGURES.items(), strict=True):
        policy_page.write_series(sheet, name, ("G", letter), _MONTHS, value)
        cells = sheet.ref(f"{letter}{top - 1}:{letter}{bottom}")
        series.append(Series(label, cells, dashed=letter in "IK"))
    return sheet.ref(f"G{top - 1}:G{bottom}"), series


def write_schedule(sheet: Sheet) -> None:
    title = say("Cover and balance", "Jadwal pertanggungan")
    page.write_title(sheet, title, "ABCC")
    note = say(
        "Cover is what a death in that month pays. The balance is at the month's end, after the "
        "instalment.",
        "Pertanggungan dibayar jika debitur meninggal pada bulan itu. Sisa pinjaman dihitung pada "
        "akhir bulan, setelah angsuran.",
    )
    _write_months(sheet, note, "ABC")


def write_reserves(sheet: Sheet) -> None:
    page.write_title(
        sheet, say("Reserves by month", "Cadangan per bulan"), "ACDE", for_insurer=True
    )
    note = say(
        "The balance and the reserves are at the month's end, after the instalment, for a borrower "
        "then alive.",
        "Sisa pinjaman dan cadangan dihitung pada akhir bulan, setelah angsuran, untuk debitur "
        "yang masih hidup.",
    )
    _write_months(sheet, note, "ABCDE")


def _write_months(sheet: Sheet, note: str, columns: str) -> None:
    """As many of the figures as there are `columns` after the month's."""
    top, count = _MONTHS[0], len(columns) - 1
    some = say(" One month in {n} is listed.", " Dicantumkan setiap {n} bulan.", n="month_step")
    policy_page.write_note(sheet, f"A2:{columns[-1]}3", f'{note}&IF(month_step=1,"",{some})')
    sheet.header(f"A{top - 1}", [_MONTH, *_LABELS[:count]])

    def line(row: int) -> list[str]:
        place = row - top + 1
        month = f"INDEX(listed_months,{place})"
        if place > 1:
            month = f'IF({month}=INDEX(listed_months,{place - 1}),"",{month})'
        return [month, *(f"INDEX({name},{place})" for name in list(_FIGURES)[:count])]

    policy_page.write_listing(sheet, columns, _MONTHS, line)
    sheet.raw.freeze_panes(top - 1, 0)
    page.print_page(sheet, f"A1:{columns[-1]}{_MONTHS[-1]}")


def write_rates(sheet: Sheet) -> None:
    page.write_title(sheet, say("Rates by age and tenor", "Tarif per usia dan tenor"), "AFGK")
    rated = say(
        "Gross single premium for each {unit} lent. Repaid by: {how}. Basis: {m} of {table}, at "
        "{i}. ",
        "Premi tunggal bruto untuk setiap {unit} pinjaman. Pelunasan: {how}. Asumsi: {m} dari "
        "{table}, bunga {i}. ",
        unit=money("unit"),
        how=f'repayment_said&IF({AMORTISED},", "&{yearly("loan_rate")},"")',
        m=percent("mortality"),
        table="table",
        i=percent("rate"),
    )
    sized = say(
        "The rates are for a loan of {a}. ",
        "Tarif berlaku untuk pinjaman {a}. ",
        a=money("loan_amount"),
    )
    dash = say(
        "A dash is a loan that runs past age {x}.",
        "Tanda – berarti pinjaman melewati usia {x}.",
        x="oldest",
    )
    note = f'{rated}&IF(initial_fixed+renewal_fixed+claim_fixed=0,"",{sized})&{dash}'
    policy_page.write_note(sheet, "A2:K2", note)
    sheet.heighten(2, 38)
    sheet.put("A4:A5", LABELS["age"], styles.HEADER | styles.CENTRE)
    sheet.put("B4:K4", say("Tenor in months", "Tenor (bulan)"), styles.HEADER | styles.CENTRE)
    tenors = [
        f'=IF(faults="",first_tenor_months+{place}*tenor_step_months,"")' for place in range(10)
    ]
    sheet.row("B5", tenors, styles.HEADER | FIT)
    sheet.book.define("tenors", sheet.ref("B5:K5"))
    policy_page.write_ages(sheet, "A", _AGES, "first_tenor_months/12")
    offered = f'IF(ages+tenors/12>oldest,"–",{premium("ages", "tenors")}*unit/loan_amount)'
    policy_page.write_rates(
        sheet, "ABCDEFGHIJK", _AGES, f'=IF((ages="")+(problem<>""),"",{offered})'
    )
    for row in _AGES:
        sheet.raw.set_row(row - 1, 13)
    page.print_page(sheet, f"A1:K{_AGES[-1]}")
