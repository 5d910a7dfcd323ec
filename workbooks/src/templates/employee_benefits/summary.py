"""The first page: what the accounts show, which rows it rests on, and who signs."""

from workbooks.src.kit import say, styles
from workbooks.src.kit.language import date
from workbooks.src.kit.styles import Style
from workbooks.src.templates.employee_benefits import movements
from workbooks.src.templates.employee_benefits.page import YEARS, Page, total
from workbooks.src.templates.employee_benefits.risks import OBLIGATION
from xl_actuarial.portfolios.employees import checks
from xl_actuarial.portfolios.employees.wording import notes
from xl_actuarial.reports.employees.figures import NAMED_ON_PAGE

_SMALL: Style = {"font_size": 9}


def write(page: Page) -> None:
    for part in (_title, _cautions, _position, _expense, _head_count, _signature):
        part(page)


def _title(page: Page) -> None:
    sheet, now = page.sheet, page.record.now
    psak = say(
        "Employee benefits under PSAK 219 (IAS 19)", "Imbalan kerja menurut PSAK 219 (IAS 19)"
    )
    private = say(
        "Employee benefits under SAK EP, chapter 28", "Imbalan kerja menurut SAK EP, Bab 28"
    )
    sheet.title(f"=IF({page.is_private},{private},{psak})")
    sheet.put("A2:E2", f'={now("company")}&""', styles.BOLD | {"font_size": 12})
    at, amounts = say("Valuation at", "Valuasi per"), say("Amounts in", "Angka dalam")
    summary = f'{at}&" "&{date(now("valuation_date"))}&". "&{amounts}&" "&{now("currency")}&"."'
    made_up = say("The census holds made-up staff.", "Data karyawan memuat data contoh.")
    summary += f'&IF({now("has_made_up")}," "&{made_up},"")'
    problem = f'{say("Not calculated", "Tidak dihitung")}&": "&{now("problem")}'
    page.row = 2
    page.text(f'IF({now("problem")}="",{summary},{problem})', styles.PLAIN, "x " * 80)
    references = (
        (say("Report no.", "Laporan no."), "report_number", now("report_number")),
        (say("Version", "Versi"), "report_version", now("report_version")),
        (say("Issued", "Diterbitkan"), "report_date", date(now("report_date"))),
    )
    parts = (f'IF({now(key)}="","",{label}&" "&{said}&". ")' for label, key, said in references)
    page.text(f"TRIM({'&'.join(parts)})", styles.PLAIN)
    page.note(
        (
            "This is a calculation from the data and assumptions given, by the projected unit "
            "credit method. Until an actuary signs it, it is not a signed actuarial opinion.",
            "Ini adalah perhitungan dari data dan asumsi yang diberikan, dengan metode projected "
            "unit credit. Sebelum ditandatangani aktuaris, ini bukan opini aktuaris.",
        )
    )


def _cautions(page: Page) -> None:
    now = page.record.now
    page.note(notes.OLD_LAW_CAUTION, now("under_old_law"), _SMALL)
    page.text(f'{now("not_confirmed")}&""', _SMALL, live=False)
    for row in (page.row - 1, page.row):
        page.sheet.highlight(f"A{row}:E{row}", f'=$A${row}<>""', styles.WARNING)


def _position(page: Page) -> None:
    page.section(("Financial position", "Posisi keuangan"))
    page.line(OBLIGATION, "obligation")
    page.sheet.highlight("A3:E3", f"=NOT(ISNUMBER($D${page.row}))", styles.BAD)
    page.sheet.book.define("obligation", page.sheet.ref(f"D{page.row}"))
    others = {
        "-plan_assets": ("Less plan assets, at fair value", "Dikurangi nilai wajar aset program"),
        "long_service_obligation": movements.LONG_SERVICE,
        "fixed_term_pay": movements.FIXED_TERM,
    }
    for term, label in others.items():
        page.line(label, total(term), optional=True, live=term != "long_service_obligation")
    net = ("Net liability (surplus)", "Liabilitas (surplus) neto")
    page.line(net, total("obligation", *others), look=styles.RESULT)
    duration = ("Duration of the obligation, in years", "Durasi kewajiban, dalam tahun")
    page.line(duration, "duration", form=YEARS)
    # With a movement, the cost that is booked is another: that on the opening basis.
    is_first = f'{page.record.now("opening")}=""'
    cost = ("Current service cost of the year just ended", "Biaya jasa kini tahun berjalan")
    page.line(cost, "service_cost", when=is_first)
    page.sheet.book.define("service_cost", page.sheet.ref(f"D{page.row}"))
    coming = ("Expected expense for the next year", "Perkiraan beban tahun berikutnya")
    page.line(coming, "total_next_expense", live=False)
    page.note(
        (
            "There is no previous valuation, so the year's expense and other comprehensive income "
            "cannot be measured.",
            "Tidak ada valuasi sebelumnya, sehingga beban dan penghasilan komprehensif lain tahun "
            "berjalan tidak dapat diukur.",
        ),
        is_first,
    )
    page.note(
        (
            "No other long-term benefits, such as long-service awards or leave, were valued.",
            "Imbalan jangka panjang lain, seperti cuti besar dan jubileum, tidak dinilai.",
        ),
        f"NOT({page.record.now('has_awards')})",
    )


def _expense(page: Page) -> None:
    title = ("Expense and other comprehensive income", "Beban dan penghasilan komprehensif lain")
    page.section(title, "opening", live=False)
    terms = {prefix: movements.expense_terms(prefix) for prefix in movements.KINDS}
    for prefix, label in movements.KINDS.items():
        page.line(label, total(*terms[prefix]), optional=bool(prefix))
    every = [term for own in terms.values() for term in own]
    page.line(movements.EXPENSE, total(*every), look=styles.RESULT)
    page.line(movements.OCI, total(*movements.OCI_TERMS), look=styles.RESULT)
    booked = total(*(f"{prefix}period_service_cost" for prefix in terms))
    label = ("Current service cost within the expense", "Biaya jasa kini yang termasuk dalam beban")
    page.line(label, booked)


def _head_count(page: Page) -> None:
    page.section(("Rows of the census", "Baris data karyawan"), "rows")
    page.line(("Valued as permanent", "Dinilai sebagai karyawan tetap"), "permanent")
    label = ("Valued as fixed-term", "Dinilai sebagai karyawan PKWT")
    page.line(label, "fixed_term", optional=True)
    for check in checks.SET_ASIDE:
        page.line(check.value, check.key, optional=True)
    label = ("Could not be valued, so in no total", "Tidak dapat dinilai, tidak masuk dalam jumlah")
    page.line(label, "not_valued")
    count = f"$D${page.row}"
    page.sheet.highlight(f"A{page.row}:D{page.row}", f"=N({count})>0", styles.BAD)
    page.line(("All rows", "Jumlah baris"), "rows", look=styles.TOTAL)
    left_out = (
        "The obligation leaves out these rows. Correct them, and value the census again.",
        "Kewajiban di atas belum mencakup baris berikut. Perbaiki datanya, lalu hitung ulang.",
    )
    page.note(left_out, f"N({count})>0", styles.BOLD)
    for place in range(1, NAMED_ON_PAGE + 1):
        page.text(f'{page.record.now(f"refused_{place}")}&""', _SMALL)
    others = (
        "The others are named in the listing, each with its reason.",
        "Baris lainnya tercantum dalam rincian, beserta alasannya.",
    )
    page.note(others, f"N({count})>{NAMED_ON_PAGE}", styles.BOLD)


def _signature(page: Page) -> None:
    now = page.record.now
    page.block()
    issued = f'IF({now("report_date")}="","{"." * 40}",{date(now("report_date"))})'
    page.text(say("Date: {day}", "Tanggal: {day}", day=issued), styles.PLAIN)
    preparer = now("prepared_by")
    prepared = say("Prepared by {name}", "Disusun oleh {name}", name=preparer)
    page.text(f'IF({preparer}="","",{prepared})', styles.PLAIN)
    page.text(f'{now("firm")}&""', styles.BOLD)
    row = page.add_row()
    page.sheet.put(f"A{row}", None, {"bottom": 1})
    page.sheet.heighten(row, 52)
    unnamed = say("Name and signature", "Nama dan tanda tangan")
    page.text(f'IF({now("actuary")}="",{unnamed},{now("actuary")})', styles.BOLD)
    page.text(f'{now("actuary_title")}&""', styles.PLAIN)
