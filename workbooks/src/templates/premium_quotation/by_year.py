"""The customer's page of premiums and benefits by year, or of surrender and paid-up values.

A release set its two inputs by their addresses, so they never move.
"""

from workbooks.src.kit import Book, Sheet, between, say, styles, whole
from workbooks.src.kit.language import percent
from workbooks.src.kit.styles import FIGURE, FIT, LABEL
from workbooks.src.templates.common import policy_page
from workbooks.src.templates.common import report_page as page
from workbooks.src.templates.common.report_page import ANNUITY, FOR_LIFE

_SHARE, _FIRST_YEAR, _FAULT, _LAST_YEAR = "$B$3", "$B$4", "$A$5", "$B$8"
_IS_ON = f'{_SHARE}<>""'
_ROWS = range(6, 62)
NAMES = ("surrender_share", "surrender_year")


def add_page(book: Book) -> None:
    sheet = book.sheet("Surrender", [44, 12, 3, 5, 5, 11, 11, 12, 1, 5, 5, 11, 11, 12])
    _write_inputs(sheet)
    _write_top(sheet)
    half = f"ROUNDUP(N({_LAST_YEAR})/2,0)"
    _write_half(sheet, "DEFGH", "0", half)
    _write_half(sheet, "JKLMN", half, f"N({_LAST_YEAR})")
    page.print_page(sheet, f"D1:N{_ROWS[-1]}")


def _write_inputs(sheet: Sheet) -> None:
    sheet.put("A1:B1", say("Inputs", "Masukan"), styles.TITLE)
    how = say(
        "Give a share to list surrender values.", "Isi porsinya untuk menampilkan nilai tebus."
    )
    sheet.put("A2:B2", how, styles.NOTE)
    advice = "Surrender!B3 must be from 0% to 100%."
    inputs = (
        (
            say(
                "Share of the gross reserve paid (may be blank)",
                "Porsi cadangan bruto yang dibayar (boleh kosong)",
            ),
            None,
            styles.PERCENT,
        ),
        (
            say("First year at whose end it is paid", "Mulai dibayar pada akhir tahun ke-"),
            2,
            styles.PLAIN,
        ),
    )
    rules = between(0, 1, advice), whole(1, 130)
    for row, name, (label, value, style), rule in zip((3, 4), NAMES, inputs, rules, strict=True):
        sheet.put(f"A{row}", label, LABEL)
        sheet.input(f"B{row}", name, value, style, rule)
    bad_share = f"IF(ISNUMBER({_SHARE}),OR({_SHARE}<0,{_SHARE}>1),TRUE)"
    year = _FIRST_YEAR
    bad_year = f"IF(ISNUMBER({year}),OR({year}<1,{year}>130,{year}<>INT({year})),TRUE)"
    fault = (
        f'=IF({_SHARE}="","",IF({bad_share},"{advice}",'
        f'IF({bad_year},"Surrender!B4 must be a whole number from 1 to 130.","")))'
    )
    sheet.put("A5:B5", fault, FIT)
    sheet.highlight("A5:B5", f'={_FAULT}<>""', styles.BAD)
    sheet.put("A7:B7", "Working", styles.HEADING)
    sheet.put("A8", "Years listed: until maturity, or the annuity", LABEL)
    years = f"IF({FOR_LIFE},listed_years,MIN(listed_years,MAX(term-1,0)))"
    # A fault is made an error, so that a batch reports it.
    listed = f'=IF(problem<>"",0,IF({_SHARE}="",policy_years,IF({_FAULT}="",{years},{_FAULT}+0)))'
    sheet.put("B8", listed, LABEL | FIGURE)


def _write_top(sheet: Sheet) -> None:
    stopping = say("If premiums stop", "Jika premi berhenti")
    title = f"=IF({_IS_ON},{stopping},{say('Year by year', 'Tahun demi tahun')})"
    page.write_title(sheet, title, "DHJN")
    plain = say(
        "The premiums paid by the end of each policy year, and what the policy pays in that year "
        "on death, or to someone who is alive. An annuity's payments are added up for the year.",
        "Jumlah premi sampai akhir tiap tahun polis, dan manfaat pada tahun itu jika meninggal "
        "atau jika masih hidup. Pembayaran anuitas dijumlahkan untuk satu tahun.",
    )
    surrender = say(
        "At the end of each policy year from year {first}, a surrender pays {share} of the gross "
        "premium reserve, if that is above 0. Or the same money buys a smaller benefit with no "
        "more premiums. Once all premiums are paid, the benefit stays.",
        "Pada akhir tiap tahun polis mulai tahun ke-{first}, nilai tebus adalah {share} dari "
        "cadangan premi bruto, jika positif. Dana yang sama dapat membeli manfaat lebih kecil "
        "tanpa premi lagi. Setelah premi lunas, manfaatnya tetap.",
        first=_FIRST_YEAR,
        share=percent(_SHARE),
    )
    nothing = say(
        "This policy has no anniversary at which it can be given up.",
        "Polis ini tidak memiliki ulang tahun polis untuk ditebus.",
    )
    note = f"IF({_IS_ON},IF(N({_LAST_YEAR})>0,{surrender},{nothing}),{plain})"
    said = f'=IF(problem&{_FAULT}<>"",problem&{_FAULT},{note})'
    sheet.put("D2:N4", said, styles.NOTE | styles.WRAP)
    sheet.highlight("D2:N4", f'=problem&{_FAULT}<>""', styles.BAD)


def _write_half(sheet: Sheet, columns: str, before: str, last: str) -> None:
    top = _ROWS[0] - 1
    either = [
        (say("Surrender value", "Nilai tebus"), say("On death", "Jika meninggal")),
        (say("Paid-up benefit", "Manfaat bebas premi"), say("If alive", "Jika hidup")),
    ]
    labels = [say("Year", "Thn"), say("Age", "Usia"), say("Premiums paid", "Premi dibayar")]
    changing = [f"=IF({_IS_ON},{on},{off})" for on, off in either]
    sheet.header(f"{columns[0]}{top}", [*labels, *changing], lines=2)

    def line(row: int) -> list[str]:
        number, year, cash = f"{before}+{row - top}", f"{columns[0]}{row}", f"{columns[3]}{row}"
        paying = f'IF(paying_years="",{year}+1,paying_years)'
        surrender = f"IF({year}<{_FIRST_YEAR},0,{_SHARE}*MAX(INDEX(gross_reserves,{year}+1),0))"
        bought = (
            f'PAID_UP(table,rate,age,product_used,{year},policy,expenses,"basis","gross",'
            f'"cash_value",{cash})'
        )
        on_death = f'IF(OR({ANNUITY},product_used="pure endowment"),0,sum_insured)'
        matures = f'IF(RIGHT(product_used,9)="endowment",{year}=term,FALSE)'
        alive = f"sum_insured*IF({ANNUITY},{year}>term,{matures})"
        return [
            f'IFERROR(IF({number}<={last},{number},""),"")',
            f"age+{year}",
            f"gross_yearly*MIN({year},{paying})",
            f"IF({_IS_ON},{surrender},{on_death})",
            f"IF({_IS_ON},IF({year}<{paying},{bought},sum_insured),{alive})",
        ]

    policy_page.write_listing(sheet, columns, _ROWS, line)
