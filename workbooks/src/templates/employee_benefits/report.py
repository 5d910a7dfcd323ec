"""The report's own sheet: summary; plan and assumptions; data; the year's movement; risk."""

from workbooks.src.kit import Sheet, styles
from workbooks.src.templates.employee_benefits import movements, plan, risks, summary
from workbooks.src.templates.employee_benefits.page import YEARS, Page
from workbooks.src.templates.employee_benefits.stores import Columns, Record
from xl_actuarial.portfolios.employees import checks


def write(sheet: Sheet, record: Record, columns: Columns) -> None:
    page = Page(sheet, record)
    summary.write(page)
    page.turn(always=True)
    plan.write(page)
    page.turn()
    _data(page)
    movements.write(page)
    page.turn()
    risks.write(page)
    page.finish(columns)


def _data(page: Page) -> None:
    page.section(("Data: permanent staff", "Data: karyawan tetap"), "permanent")
    page.line(("Employees", "Jumlah karyawan"), "permanent")
    for label, key in (
        (("   New since the previous valuation", "   Baru sejak valuasi sebelumnya"), "joiners"),
        (("   No longer valued since then", "   Tidak lagi dinilai sejak itu"), "leavers"),
    ):
        page.line(label, key, optional=True, live=False)
    page.line(("Total monthly wage", "Jumlah upah sebulan"), "total_wage")
    page.line(("Mean monthly wage", "Rata-rata upah sebulan"), "mean_wage", optional=True)
    for label, key in (
        (("Mean age", "Rata-rata usia"), "mean_age"),
        (("Mean past service", "Rata-rata masa kerja lalu"), "mean_service"),
        (("Mean years to retirement", "Rata-rata sisa masa kerja"), "mean_future"),
    ):
        page.line(label, key, form=YEARS, optional=True)
    funds = ("Funds (DPLK) set against benefits", "Saldo DPLK sebagai pengurang manfaat")
    page.line(funds, "total_offset", optional=True)
    wage = ("Fixed-term staff: total monthly wage", "Karyawan PKWT: jumlah upah sebulan")
    page.line(wage, "fixed_term_wage", optional=True)
    for title, group in (
        (("Checks: rows not valued", "Pemeriksaan: baris tidak dinilai"), checks.REFUSALS),
        (("Checks: valued, to confirm", "Pemeriksaan: dinilai, perlu konfirmasi"), checks.QUERIES),
    ):
        page.section(title, "permanent", page.has(*(check.key for check in group)))
        for check in group:
            page.line(check.value, check.key, optional=True, live=check is not checks.Check.CHANGED)
            page.sheet.highlight(f"D{page.row}", f"=N($D${page.row})>0", styles.WARNING)
