"""The sheet Inputs, which only the live workbook uses."""

import datetime as dt
from collections.abc import Sequence

from xlsxwriter.utility import xl_col_to_name

from workbooks.src.kit import Sheet, say, styles
from workbooks.src.kit.language import money
from workbooks.src.templates.common.choices import Option
from workbooks.src.templates.common.panel import Panel, unless_refused
from workbooks.src.templates.common.report_page import AMOUNTS
from workbooks.src.templates.employee_benefits.example_staff import MIXED
from xl_actuarial.engine.employees.plans import Exit
from xl_actuarial.library.benefit_plans import PLAN_NAMES, plan_spellings
from xl_actuarial.portfolios.employees.checks import RETIREMENT_AGES
from xl_actuarial.portfolios.employees.wording.phrases import LANGUAGES
from xl_actuarial.portfolios.employees.wording.texts import STANDARDS
from xl_actuarial.reports.employees.lists import CAUSES

WIDTHS = (44, 23, 22, 3, 10, 10, 3, 10, 10, 3, 12, 12, 12, 12, 12)
ROOM = 1000  # Employees.
LIST_ROWS = 60
PLAN_ROWS = 45
_RESIGNATIONS = ((15, 0.06), (30, 0.03), (35, 0.018), (40, 0.012), (51, 0.006), (54, 0))
_PLANS = {name: Option(name, name, plan_spellings(name)) for name in PLAN_NAMES}
_LANGUAGES = {code: Option(code, code, words) for code, words in LANGUAGES.spellings.items()}
TEXTS = {
    "report_number": say("Number of the report", "Nomor laporan"),
    "report_version": say("Its version", "Versi laporan"),
    "firm": say("The firm that issues it", "Kantor yang menerbitkan"),
    "prepared_by": say("Prepared by", "Disusun oleh"),
    "actuary": say("Signed by", "Ditandatangani oleh"),
    "actuary_title": say("Title and licence number", "Jabatan dan nomor izin"),
    "plan_description": say("The plan, in up to 200 characters", "Uraian program, maks. 200 huruf"),
    "rate_source": say("Source of the discount rate", "Sumber tingkat diskonto"),
}
OPTIONS = 9  # In the block of that name.
_ADVICE = say(
    f"Change the yellow cells, and paste the values of up to {ROOM:,} employees into columns B to "
    "J of Listing-Rincian, in place of the made-up ones. Every assumption here is only an example. "
    "This sheet is not printed.",
    f"Ubah sel kuning, lalu tempel nilai data paling banyak {ROOM} karyawan ke kolom B sampai J "
    "lembar Listing-Rincian, menggantikan data contoh. Semua asumsi di sini hanya contoh. "
    "Lembar ini tidak dicetak.",
)


def _options(*names: str) -> dict[str, Option]:
    return {name: Option(name, name) for name in names}


def write(sheet: Sheet) -> None:
    panel = Panel(sheet)
    sheet.put("A2", _ADVICE, styles.NOTE | styles.WRAP)
    sheet.heighten(2, 40)
    for section in (_write_employer, _write_plan, _write_assumptions, _write_fund, _write_texts):
        section(panel)
    sheet.put("C6", dt.date(2026, 12, 31), styles.INPUT | styles.DATE)
    _write_lists(sheet)
    _write_working(panel)
    _write_result(sheet)
    panel.newer("further_terms", "groups", "movements", "page_height")  # Of the other sheets.
    sheet.book.define("live_inputs", sheet.ref(f"A1:O{max(panel.row, LIST_ROWS + 5)}"))
    sheet.raw.print_area("Q1:Q2")  # Empty cells. A sheet with no print area is printed whole.
    sheet.raw.set_footer("")
    sheet.raw.set_zoom(90)


def _write_result(sheet: Sheet) -> None:
    found = say("Obligation: {amount}", "Kewajiban: {amount}", amount=money("obligation"))
    failed = say("Not calculated: see Report-Laporan.", "Tidak dihitung: lihat Report-Laporan.")
    sheet.put("E1:L1", f'=IF(problem="",{found},{failed})', styles.RESULT | {"font_size": 12})
    sheet.highlight("E1:L1", '=problem<>""', styles.BAD)
    sheet.heighten(1, 26)


def _write_employer(panel: Panel) -> None:
    panel.section(say("Report", "Laporan"))
    panel.text("company", say("Employer", "Pemberi kerja"), "PT Contoh Sejahtera")
    panel.date("valuation_date", say("Valuation date", "Tanggal valuasi"))
    undated = say("valuation_date needs a date.", "valuation_date memerlukan tanggal.")
    panel.refuse('valuation_date=""', undated)
    too_many = say(
        f"Listing-Rincian has over {ROOM:,} rows. For so many, use Set Up a Job.",
        f"Listing-Rincian memuat lebih dari {ROOM} baris. Gunakan Set Up a Job.",
    )
    panel.refuse("COUNTA(census_below)>0", too_many)
    panel.refuse("is_mixed", MIXED)
    panel.choice("language", "Language / Bahasa (en, id)", "en", _LANGUAGES)
    panel.text("currency", say("Currency", "Mata uang"), "Rp")
    label = say("Whose working is shown (may be blank)", "NIK untuk contoh hitungan (boleh kosong)")
    panel.text("example", label, "")


def _write_plan(panel: Panel) -> None:
    panel.section(say("Plan", "Program imbalan"))
    label = say("The law, or your own scales (own)", "Peraturan, atau skala sendiri (own)")
    panel.choice("plan", label, "UU27-2026", _PLANS | _options("own"), ignored="./,")
    label = say(
        "Retirement age, where the listing has none", "Usia pensiun, jika tak ada di rincian"
    )
    panel.number("retirement_age", label, 56, RETIREMENT_AGES, styles.PLAIN)
    label = say(
        "Months paid on resignation (blank: the plan's)",
        "Uang pisah, bulan upah (kosong: sesuai program)",
    )
    panel.number("separation_pay", label, None, (0, 1000), styles.PLAIN, optional=True)
    label = say(
        "Most years for earning retirement (blank: the plan's)",
        "Masa atribusi pensiun (kosong: sesuai program)",
    )
    panel.number("window", label, None, (1, 1000), styles.PLAIN, optional=True)
    label = say("The employer bears the tax", "Pajak ditanggung pemberi kerja")
    panel.choice("tax", label, "no", _options("no", "yes"))
    label = say("Plan assets, at fair value", "Nilai wajar aset program")
    panel.number("plan_assets", label, 0, (0, AMOUNTS[1] * 100), styles.WHOLE)


def _write_assumptions(panel: Panel) -> None:
    panel.section(say("Assumptions", "Asumsi"))
    label = say(
        "Discount rate; with a curve, a margin on it", "Tingkat diskonto, atau margin kurva"
    )
    panel.rate("rate", label, 0.0675)
    wide = say(
        "With a curve, rate is added to each spot rate: make it 0.",
        "Jika ada kurva, rate ditambahkan pada setiap tingkat spot. Isilah dengan 0.",
    )
    panel.refuse("AND(COUNT(curve)>0,ABS(N(rate))>0.03)", wide)
    panel.rate("salary_growth", say("Yearly growth of wages", "Kenaikan upah per tahun"), 0.07)
    label = say("Mortality table; TMI4 goes by sex", "Tabel mortalita; TMI4 menurut jenis kelamin")
    panel.table("table", label, "TMI4")
    label = say("Disability, as a share of mortality", "Tingkat cacat, dari tingkat mortalita")
    panel.number("disability", label, 0.1, (0, 2), styles.PERCENT)
    label = say(
        "Resignation at every age, added to that by age",
        "Pengunduran diri tambahan, semua usia",
    )
    panel.number("resignation", label, 0, (0, 1), styles.PERCENT)
    words = say("resignations must hold only numbers.", "resignations hanya boleh berisi angka.")
    panel.refuse("COUNT(resignations)<COUNTA(resignations)", words)
    label = say("When in each year exits fall", "Saat karyawan keluar dalam setahun")
    panel.choice("exits", label, "middle", _options("middle", "start"))


def _write_fund(panel: Panel) -> None:
    panel.section(say("Employees' funds (DPLK)", "Dana karyawan (DPLK)"))
    label = say("Paid into the fund, as a share of wage", "Iuran pemberi kerja, dari upah")
    panel.number("offset_contribution", label, 0, (0, 0.5), styles.PERCENT)
    label = say(
        "Return on the fund (blank: the discount rate)",
        "Hasil pengembangan (kosong: tingkat diskonto)",
    )
    panel.number("offset_growth", label, None, (0, 0.5), styles.PERCENT, optional=True)
    label = say("The exits that the fund is set against", "Manfaat yang dikurangi saldo DPLK")
    panel.choice("offset_exits", label, "retirement", _options("retirement", "all"))
    panel.newer("offset_contribution", "offset_growth", "offset_exits")


def _write_texts(panel: Panel) -> None:
    panel.section(say("The report's wording", "Uraian laporan"))
    standards = {name: Option(name, name, words) for name, words in STANDARDS.spellings.items()}
    panel.choice("standard", say("Accounting standard", "Standar akuntansi"), "PSAK 219", standards)
    label = say("You have checked the plan's scales", "Skala manfaat sudah Anda periksa")
    panel.choice("scales_checked", label, "no", _options("no", "yes"))
    panel.last_inputs = [
        ("report_date", say("Date of the report", "Tanggal laporan")),
        *TEXTS.items(),
    ]
    panel.newer("standard", "scales_checked", "report_date", *TEXTS)


def _write_lists(sheet: Sheet) -> None:
    title = say("Resignation by age", "Undur diri per usia")
    headings = [say("From age", "Dari usia"), say("Rate", "Tingkat")]
    _write_list(sheet, "E", "resignations", title, headings, _RESIGNATIONS)
    _mark_example_bands(sheet)
    headings = [say("Years", "Tenor"), say("Spot rate", "Spot")]
    _write_list(sheet, "H", "curve", say("Curve, added to rate", "Kurva, ditambah rate"), headings)
    title = say("Own plan, in months of wage", "Skala sendiri, dalam bulan upah")
    headings = [say("Service", "Masa kerja"), *(say(*CAUSES[cause.value]) for cause in Exit)]
    _write_list(sheet, "K", "own_plan", title, headings)


def _write_list(
    sheet: Sheet,
    column: str,
    name: str,
    title: str,
    headings: Sequence[str],
    rows: Sequence[Sequence[float]] = (),
) -> None:
    is_plan = len(headings) > 2
    last = xl_col_to_name(ord(column) - ord("A") + len(headings) - 1)
    bottom = 5 + (PLAN_ROWS if is_plan else LIST_ROWS)
    sheet.put(f"{column}4:{last}4", title, styles.HEADER | styles.LEFT)
    sheet.row(f"{column}5", headings, styles.NOTE | styles.RIGHT | styles.FIT)
    sheet.restyle(f"{column}6:{last}{bottom}", styles.INPUT)
    if not is_plan:
        sheet.restyle(f"{last}6:{last}{bottom}", styles.INPUT | styles.PERCENT)
    for row, (start, rate) in enumerate(rows, 6):
        sheet.put(f"{column}{row}", start, styles.INPUT)
        sheet.put(f"{last}{row}", rate, styles.INPUT | styles.PERCENT)
    sheet.book.define(name, sheet.ref(f"{column}6:{last}{bottom}"))


def _mark_example_bands(sheet: Sheet) -> None:
    """They may be meant, so they are only pointed out: a shorter list leaves some behind."""
    kept = []
    for row, (age, rate) in enumerate(_RESIGNATIONS, 6):
        kept.append(f"COUNTIFS($E${row},{age},$F${row},{rate})*COUNT($F${row})")
        sheet.highlight(f"E{row}:F{row}", f"={kept[-1]}>0", styles.WARNING)
    left = say("Orange rows are still the example's.", "Baris oranye masih berisi contoh.")
    note = f'=IF({"+".join(kept)}>0,{left},"")'
    sheet.put("E3:I3", note, styles.NOTE | styles.BOLD)


def _write_working(panel: Panel) -> None:
    panel.begin_working()
    panel.work(
        "by_sex",
        "Is table a pair of tables?",
        "=" + unless_refused('QX(table&"-F",40)>=0', "FALSE"),
    )
    panel.work("male_table", "Table for men", '=table&IF(by_sex,"-M","")')
    panel.work("female_table", "Table for women", '=table&IF(by_sex,"-F","")')
    panel.block(
        "options",
        [
            ("resignation", "", "Resignation", "resignation"),
            ("disability", "", "Disability", "disability"),
            ("separation_pay", "", "Separation pay", 'IF(separation_pay="","",separation_pay)'),
            ("window", "", "Window", 'IF(window="","",window)'),
            ("exits", "", "Exits", "exits_used"),
            ("tax", "", "Tax", "tax_used"),
            ("offset_contribution", "", "Contribution", "offset_contribution"),
            ("offset_growth", "", "Return", 'IF(offset_growth="","",offset_growth)'),
            ("offset_exits", "", "Fund's exits", "offset_exits_used"),
        ],
    )
    # An empty row is never refused, so if every row is, the add-in did not answer.
    rows = [f"IF(OR(MAX(r_age)<0,MAX(r_service)<0,SUM(r_failed)={ROOM}),NA(),0)"]
    trial = call("EMPLOYEE_BENEFIT", "male_table,rate,34,5,1,retirement_age", "0")
    panel.try_calls(trial, also=rows)
    panel.end_working()


def call(
    function: str, employee: str, offset: str, growth: str = "salary_growth", moved: str = ""
) -> str:
    """`moved` ends the names of the copies that have other rates of resignation."""
    lists = f'"resignations",resignations{moved},"curve",curve'
    named = f'"salary_growth",{growth},"offset",{offset},{lists}'
    return f"{function}({employee},plan_in_use,options{moved},{named})"
