"""One career's pension, funded by seven methods side by side."""

from workbooks.src.kit import Book, Series, Sheet, say, styles
from workbooks.src.kit.language import money, number, percent, yearly, years
from workbooks.src.kit.styles import FIGURE, FIT, LABEL
from workbooks.src.templates.common import policy_page
from workbooks.src.templates.common import report_page as page
from workbooks.src.templates.common.chart import write_chart
from workbooks.src.templates.common.policy_page import LABELS
from workbooks.src.templates.common.report_page import shown
from workbooks.src.templates.pension_funding import career, member
from workbooks.src.templates.pension_funding.methods import METHODS, OWN_LIABILITY

_TOP = 16  # The row of the first method.
_NOTES = say(
    "A normal cost is paid at the start of its year, and a liability is for a member then in "
    "service, just before it. Pay rises once a year. Death is the only exit before retirement, and "
    "nothing is paid on it. A select table's ultimate rates are used. The pension does not rise.",
    "Iuran normal dibayar pada awal tahun, dan kewajiban dihitung sesaat sebelumnya untuk peserta "
    "aktif. Gaji naik setahun sekali. Sebelum pensiun, peserta hanya keluar karena meninggal, "
    "tanpa "
    "manfaat. Tabel seleksi dipakai bagian ultimanya. Manfaat pensiun tidak naik. "
    "EAN adalah usia masuk normal, dan AAN adalah usia tercapai normal.",
)


def build(book: Book) -> None:
    sheet, panel = page.report_sheet(book, "Funding", [15, 15, 17, 15, 16, 12])
    member.write_inputs(sheet, panel)
    member.write_working(panel)
    _write_member(sheet)
    _write_methods(sheet)
    described = book.sheet("Methods", [29, 20, 11, 30])
    working = career.add_pages(book)
    ages = career.column(working, "x")
    title = say("Accrued liability, by age", "Kewajiban aktuaria, per usia")
    held = career.lines(working, OWN_LIABILITY, "liabilities")
    write_chart(sheet, "E24:J40", title, ages, held)
    sheet.put("E41:J44", _NOTES, page.FOOTNOTE)
    page.write_signatures(sheet, 45)
    page.print_page(sheet, "E1:J48")
    _describe_methods(described, ages, career.lines(working, METHODS, "rates"))


def _write_member(sheet: Sheet) -> None:
    summary = say(
        "A pension of {a} of final pay for each of {n} of service. Seven methods pay for the same "
        "pension, some sooner and some later.",
        "Pensiun sebesar {a} dari gaji akhir untuk tiap tahun masa kerja, selama {n}. Tujuh metode "
        "mendanai manfaat yang sama, ada yang lebih awal dan ada yang lebih lambat.",
        a=percent("accrual"),
        n=years("career_years"),
    )
    page.write_top(sheet, say("Pension funding", "Pendanaan pensiun"), summary, "EGH")
    page.write_heading(sheet, "E3", say("Member and basis", "Peserta dan asumsi"))
    page.write_facts(sheet, 4, _facts())
    spots = [
        f'{years(str(term))}&" "&{percent(f"ROUND({member.discount(str(term))}^(-1/{term})-1,4)")}'
        for term in (1, 5, 10, 20, 30)
    ]
    curve = say("Spot rates: {s}.", "Tingkat spot: {s}.", s='&"; "&'.join(spots))
    sheet.put("E9:J9", shown(f'IF(has_curve,{curve},"")'), styles.NOTE)
    tiles = [
        (
            "pension",
            say("Pension a year", "Manfaat pensiun per tahun"),
            "accrual*career_years*final_pay",
        ),
        (
            "at_retirement",
            say("Its value at retirement", "Nilainya saat pensiun"),
            "pension*factor",
        ),
        (
            "value_now",
            say("Its value now", "Nilai kini manfaat"),
            f"INDEX({member.funding(METHODS[0].word)},1,3)",
        ),
    ]
    page.write_tiles(sheet, 10, [(*tile, styles.AMOUNT) for tile in tiles])


def _facts() -> list[tuple[str, str]]:
    last = say("The last year's", "Tahun terakhir")
    mean = say("Mean of the last {n} years", "Rata-rata {n} tahun terakhir", n="average_years")
    given = say("Given: {f} for 1 a year", "Faktor anuitas {f}", f=number("ROUND(factor,4)"))
    paid = say("{f}, in advance", "{f}, di muka", f="frequency_said")
    now = say("{x}; joined at {e}", "{x}; masuk pada usia {e}", x="age", e="entry_age")
    share = say("{m} of the table's rates", "{m} dari tabel", m=percent("mortality"))
    curve = say("The yield curve below", "Kurva imbal hasil di bawah")
    return [
        (say("Age now", "Usia sekarang"), shown(now)),
        (say("Retirement age", "Usia pensiun"), shown('retirement_age&""')),
        (say("Pay this year", "Gaji tahun ini"), shown(money("salary"))),
        (say("Final pay", "Gaji akhir"), shown(f"IF(average_years=1,{last},{mean})")),
        (say("Pension", "Pensiun"), shown(f'IF(annuity_factor="",{paid},{given})')),
        (LABELS["table"], shown("table")),
        (say("Mortality", "Mortalitas"), shown(share)),
        (say("Pay rises", "Kenaikan gaji"), shown(yearly("salary_growth"))),
        (say("Amounts in", "Mata uang"), '=currency&""'),
        (LABELS["rate"], shown(f"IF(has_curve,{curve},{yearly('rate')})")),
    ]


def _write_methods(sheet: Sheet) -> None:
    page.write_heading(
        sheet, f"E{_TOP - 2}", say("The methods, now", "Hasil tiap metode, saat ini")
    )
    sheet.put(f"E{_TOP - 1}:F{_TOP - 1}", say("Method", "Metode"), styles.HEADER | styles.LEFT)
    labels = [
        say("Normal cost", "Iuran normal"),
        say("Of pay", "Dari gaji"),
        say("Liability", "Kewajiban"),
        say("Of value", "Dari nilai"),
    ]
    sheet.row(f"G{_TOP - 1}", labels, styles.HEADER)
    now = "INDEX({},age-entry_age+1)".format
    gaps = [f"ABS({now('pension_values')}-value_now)"]
    for row, method in enumerate(METHODS, _TOP):
        sheet.put(f"E{row}:F{row}", method.label, styles.CELL | styles.BOLD | FIT)
        for column, value, style in (
            ("G", f"INDEX({member.funding(method.word)},1,2)", styles.WHOLE),
            ("H", f"G{row}/salary", styles.PERCENT),
            ("I", f"INDEX({member.funding(method.word)},1,1)", styles.WHOLE),
            ("J", f"IF(value_now>0,I{row}/value_now,0)", styles.PERCENT),
        ):
            sheet.put(f"{column}{row}", shown(value), FIGURE | style)
        gaps.append(f"ABS({now(f'{method.name}_costs')}-G{row})")
        gaps.append(f"ABS({now(f'{method.name}_liabilities')}-I{row})")
    sheet.book.define("methods", sheet.ref(f"G{_TOP}:J{_TOP + 3}"))  # As it was released.
    sheet.book.define("all_methods", sheet.ref(f"G{_TOP}:J{row}"))
    claim = say(
        "each method agrees with the career's year-by-year sums",
        "setiap metode sesuai dengan perhitungan tahun demi tahun",
    )
    page.write_check(sheet, f"E{row + 1}", "+".join(gaps), "at_retirement", claim)


def _describe_methods(sheet: Sheet, ages: str, rates: list[Series]) -> None:
    page.write_title(sheet, say("How the methods differ", "Perbedaan antarmetode"), "ABCD")
    for row, method in enumerate(METHODS, 2):
        sheet.put(f"A{row}", method.label, styles.CELL | styles.BOLD | styles.WRAP)
        sheet.put(f"B{row}:D{row}", method.meaning, LABEL | styles.WRAP)
        sheet.heighten(row, 38)
    title = say(
        "Normal cost as a share of pay, by age", "Iuran normal sebagai persentase gaji, per usia"
    )
    write_chart(sheet, "A10:D33", title, ages, rates, money=False, y_format="0%")
    note = say(
        "The curve starts at the member's age now. Later years use its forward rates, and the "
        "years since joining use its first rate.",
        "Kurva dimulai pada usia peserta sekarang. Tahun mendatang memakai tingkat forward kurva, "
        "dan tahun sejak usia masuk memakai tingkat pertamanya.",
    )
    policy_page.write_note(sheet, "A34:D36", f'IF(has_curve,{note},"")')
    page.print_page(sheet, "A1:D36")
