"""One policy's premiums and reserves on every basis, side by side."""

from workbooks.src.kit import Book, Sheet, say, styles
from workbooks.src.kit.language import yearly
from workbooks.src.kit.styles import FIGURE, FIT, LABEL
from workbooks.src.templates.common import policy_page
from workbooks.src.templates.common import report_page as page
from workbooks.src.templates.common.choices import Option
from workbooks.src.templates.common.panel import Panel
from workbooks.src.templates.common.policy_page import LABELS
from workbooks.src.templates.common.policy_terms import FREQUENCIES
from workbooks.src.templates.common.report_page import shown
from workbooks.src.templates.reserve_methods import by_year
from workbooks.src.templates.reserve_methods.bases import BASES, FPT, GROSS, LIFE, NET

_TOP = 12  # The row of the first basis.
_ROW = {basis.name: row for row, basis in enumerate(BASES, _TOP)}
_ELIGIBILITY = {
    "yes": Option(
        1,
        say(
            "A method that does not cover it falls back on another",
            "Metode yang syaratnya tidak terpenuhi diganti dengan metode lain",
        ),
    ),
    "no": Option(
        0,
        say(
            "Each formula is applied, eligible or not",
            "Setiap rumus diterapkan tanpa melihat syaratnya",
        ),
    ),
}
_NOTES = say(
    "Premiums are yearly totals. Zillmer's first is shown less the expenses at issue, which are "
    "all that it allows for. The gross basis has every expense. The other bases have none, and "
    "differ in how much of the first year's premium they leave free to meet them.",
    "Premi adalah jumlah setahun. Zillmer hanya memperhitungkan biaya awal, yang dikurangkan dari "
    "premi pertamanya. Metode premi bruto memuat semua biaya. Metode lain tidak memuat biaya, dan "
    "berbeda dalam bagian premi tahun pertama yang disisakan untuk biaya. "
    "UP adalah uang pertanggungan.",
)


def build(book: Book) -> None:
    sheet, panel = page.report_sheet(book, "Methods", [16, 14, 14, 17, 15, 14])
    _write_inputs(panel)
    _write_working(panel)
    _write_policy(sheet)
    _write_premiums(sheet)
    _write_standards(sheet)
    page.write_heading(sheet, "E29", say("Expenses allowed for", "Asumsi biaya"))
    page.write_expenses(sheet, 30, ["EFGG", "HIJJ"])
    sheet.put("E36:J39", _NOTES, page.FOOTNOTE)
    page.write_signatures(sheet, 41)
    page.print_page(sheet, "E1:J44")
    charted = book.sheet("Differences", [15] * 6)
    title = say("How the reserves differ", "Perbedaan antarmetode")
    page.write_title(charted, title, "ADEF", for_insurer=True)
    note = say(
        "The reserves themselves almost coincide, so the chart shows their differences. "
        "Bases that apply the same rule share a line.",
        "Besar cadangan hampir sama, sehingga grafik menunjukkan selisihnya. "
        "Metode yang menerapkan aturan yang sama berada pada satu garis.",
    )
    policy_page.write_note(charted, "A2:F4", note)
    by_year.add_pages(book, charted, "A5:F32")
    page.print_page(charted, "A1:F32")


def _write_inputs(panel: Panel) -> None:
    panel.section(say("Policy", "Polis"))
    panel.text("reference", say("Reference", "Nomor referensi"), "RM-0001")
    policy_page.ask_for_insurance(panel, 25, FREQUENCIES, fewest_years=2)
    panel.choice(
        "eligibility",
        say("Keep each method to its class of policy?", "Terapkan syarat tiap metode?"),
        "yes",
        _ELIGIBILITY,
    )
    panel.basis()


def _write_working(panel: Panel) -> None:
    panel.begin_working()
    policy_page.describe_insurance(panel)
    panel.try_calls(GROSS.call("RESERVE_SCHEDULE"), FPT.call("RESERVE", "1"))
    policy_page.count_years(panel, NET.call("RESERVE_SCHEDULE"), len(by_year.TIMES) - 1)
    paid = 'IF(paying_years="",policy_years,MIN(paying_years,policy_years))'
    panel.work("premium_years", "Years with a premium", shown(paid))
    panel.section("Present values")
    for name, label, years in (
        ("first_annuity", "1 a year, with the first year's premiums", "1"),
        ("twenty_annuity", "1 a year, with those of 20 years", "MIN(20,premium_years)"),
        ("premium_annuity", "1 a year, with all the premiums", "premium_years"),
    ):
        panel.work(name, label, shown(f"ANNUITY({LIFE},{years},payments)"), styles.FACTOR)
    single = f'NET_PREMIUM({LIFE},product_used,"term",cover_years,"frequency","single",'
    single += '"sum_insured",sum_insured,"benefit_frequency",claim_dates)'
    panel.work("single_premium", "The benefits", shown(single), styles.MONEY)
    panel.section("Which rule applies")
    cost = shown("alpha*sum_insured+initial_fixed")
    panel.work("issue_cost", "Expenses at issue", cost, styles.MONEY)
    # Rounding must not put 20-payment life, or whole life, above itself.
    panel.work("is_high", "Above 19-payment life?", shown("G24>I24*(1+1E-10)"))
    panel.work("is_dear", "Above whole life?", shown("G25>I25*(1+1E-10)"))
    panel.end_working()


def _write_policy(sheet: Sheet) -> None:
    summary = say(
        "One policy on eight reserving bases. {rule}.",
        "Satu polis dengan delapan metode cadangan. {rule}.",
        rule="eligibility_said",
    )
    page.write_top(
        sheet, say("Reserve methods", "Metode cadangan"), summary, "EGH", for_insurer=True
    )
    page.write_heading(sheet, "E4", say("The policy", "Polis"))
    basis = [(LABELS["table"], shown("table")), (LABELS["rate"], shown(yearly("rate")))]
    page.write_facts(sheet, 5, [*policy_page.insurance_facts(), *basis])


def _write_premiums(sheet: Sheet) -> None:
    page.write_heading(sheet, f"E{_TOP - 2}", say("Premiums", "Premi"))
    span = say("Years 2 to {n}", "Tahun 2–{n}", n="MIN(20,premium_years)")
    middle = f"=IF(N(premium_years)>2,{span},{say('Year 2', 'Tahun 2')})"
    sheet.put(f"E{_TOP - 1}", say("Basis", "Metode"), styles.HEADER | styles.LEFT)
    sheet.row(
        f"F{_TOP - 1}",
        [say("Year 1", "Tahun 1"), middle, say("After year 20", "Tahun 21 dst.")],
        styles.HEADER,
    )
    sheet.put(
        f"I{_TOP - 1}:J{_TOP - 1}",
        say("Rule applied", "Aturan yang berlaku"),
        styles.HEADER | styles.INDENT,
    )
    gaps = []
    for basis in BASES:
        row, schedule = _ROW[basis.name], basis.call("RESERVE_SCHEDULE")
        first, renewal, later = (f"INDEX({schedule},{year + 1},3)" for year in (1, 2, 21))
        if basis.name == "zillmer":
            first += "-issue_cost/first_annuity"
        premiums = [first, renewal, f'IF(premium_years>20,{later},"–")']
        sheet.put(f"E{row}", basis.label, styles.CELL | styles.BOLD | FIT)
        sheet.row(f"F{row}", map(shown, premiums), FIGURE | styles.WHOLE)
        sheet.put(f"I{row}:J{row}", shown(basis.rule), LABEL | styles.INDENT | FIT)
        if basis.name != "gross":
            gaps.append(f"ABS({_worth(row)}-single_premium)")
    last = _TOP + len(BASES) - 1
    sheet.book.define("premiums", sheet.ref(f"F{_TOP}:H{last}"))
    page.allow_cents(sheet, f"F{_TOP}:H{last}")
    sheet.book.define("rules", sheet.ref(f"I{_TOP}:I{last}"))
    claim = say(
        "on each basis but gross, the premiums are worth the benefits",
        "selain premi bruto, nilai kini premi sama dengan nilai kini manfaat",
    )
    page.write_check(sheet, f"E{last + 1}", "+".join(gaps), "sum_insured", claim)


def _worth(row: int) -> str:
    return (
        f"F{row}*first_annuity+G{row}*(twenty_annuity-first_annuity)"
        f"+N(H{row})*(premium_annuity-twenty_annuity)"
    )


def _write_standards(sheet: Sheet) -> None:
    page.write_heading(sheet, "E22", say("What decides the rule", "Penentu aturan"))
    sheet.put(
        "E23:F23", say("This policy's premium", "Premi polis ini"), styles.HEADER | styles.LEFT
    )
    sheet.row(
        "G23",
        ["", say("Compared with", "Pembanding"), "", say("Above it?", "Lebih besar?")],
        styles.HEADER,
    )
    whole_life = (
        f'NET_PREMIUM({LIFE},"whole_life","sum_insured",sum_insured,"frequency",payments,'
        '"benefit_frequency",claim_dates'
    )
    older = f'{whole_life},"duration",1,"premium_term",19)'
    lines = (
        (
            say("Preliminary term, from year 2", "Preliminary term, mulai tahun 2"),
            "fpt",
            say("19-payment life", "19 tahun bayar"),
            older,
            "is_high",
        ),
        (
            say("Net level", "Premi neto"),
            "net",
            say("Whole life", "Seumur hidup"),
            f"{whole_life})",
            "is_dear",
        ),
    )
    for row, (label, basis, standard, premium, verdict) in enumerate(lines, 24):
        sheet.put(f"E{row}:F{row}", label, LABEL)
        sheet.put(f"G{row}", shown(f"G{_ROW[basis]}"), FIGURE | styles.WHOLE)
        sheet.put(f"H{row}", standard, LABEL | FIGURE)
        sheet.put(f"I{row}", shown(premium), FIGURE | styles.WHOLE)
        sheet.put(
            f"J{row}", shown(f"IF({verdict},{say('Yes', 'Ya')},{say('No', 'Tidak')})"), FIGURE
        )
    page.allow_cents(sheet, "G24:I25")
    note = say(
        "The first line, with 19-payment life a year older, is for Commissioners, Illinois and "
        "New Jersey. The second is for Canadian.",
        "Baris pertama, dengan asuransi seumur hidup 19 tahun bayar pada usia setahun lebih tua, "
        "berlaku untuk Commissioners, Illinois dan New Jersey. Baris kedua untuk Canadian.",
    )
    sheet.put("E26:J27", note, styles.NOTE | styles.WRAP)
