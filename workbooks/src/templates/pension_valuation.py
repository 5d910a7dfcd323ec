"""One member's pension with a spouse's: its liability, options and sensitivities."""

from workbooks.src.kit import Book, Series, Sheet, say, styles
from workbooks.src.kit.language import money, number, percent, yearly
from workbooks.src.kit.styles import FIGURE, LABEL
from workbooks.src.templates.common import report_page as page
from workbooks.src.templates.common.chart import write_chart
from workbooks.src.templates.common.choices import Option
from workbooks.src.templates.common.panel import Panel
from workbooks.src.templates.common.policy_page import LABELS
from workbooks.src.templates.common.policy_terms import FREQUENCIES
from workbooks.src.templates.common.report_page import shown

_TIMINGS = {
    "in advance": Option("due", say("in advance", "di muka")),
    "in arrears": Option("immediate", say("in arrears", "di belakang")),
}
_SHARES = (0, 0.5, 0.6, 2 / 3, 0.75, 1)
_NO_SPOUSE = 'spouse_age=""'
_SHARE_STYLE: styles.Style = {"num_format": "0.0%"}
_MEMBER, _SPOUSE = say("Member", "Peserta"), say("Spouse", "Pasangan")
_FACTOR, _LIABILITY = say("Annuity factor", "Faktor anuitas"), say("Liability", "Kewajiban")
_NOTES = say(
    "Ages are exact at the valuation date. The lives are independent, and deaths are spread evenly "
    "over each year of age. If the member dies before the pension starts, the spouse's share is "
    "paid from the date on which it would have started. Expenses and tax are not allowed for.",
    "Usia dihitung tepat pada tanggal valuasi. Kedua jiwa saling bebas, dan kematian tersebar "
    "merata dalam setahun. Jika peserta meninggal sebelum pensiun, bagian pasangan dibayar mulai "
    "tanggal pensiun yang seharusnya. Biaya dan pajak tidak diperhitungkan.",
)


def _two_lives(status: str, rate: str = "rate", mortality: str = "mortality") -> str:
    spouse = f'"age2",second_age,"table2",ADJUST_TABLE(second_table,{mortality})'
    return (
        f'ANNUITY(ADJUST_TABLE(table,{mortality}),{rate},age,payments,{spouse},"status",{status})'
    )


def _factor(share: str = "share_paid", rate: str = "rate", mortality: str = "mortality") -> str:
    return _two_lives(f'"joint_survivor","survivor_share",{share}', rate, mortality)


def build(book: Book) -> None:
    sheet, panel = page.report_sheet(book, "Valuation", [15] * 6, "valuation_date")
    _write_inputs(panel)
    _write_working(panel)
    _write_member(sheet)
    _write_options(sheet)
    _write_sensitivity(sheet)
    _write_chart(sheet)
    sheet.put("E43:J45", _NOTES, page.FOOTNOTE)
    page.write_signatures(sheet, 46)
    page.print_page(sheet, "E1:J49")


def _write_inputs(panel: Panel) -> None:
    ages = (0, 130)
    panel.section(_MEMBER)
    panel.text(
        "reference", say("Member or scheme reference", "Nomor peserta atau program"), "P-0001"
    )
    panel.date(
        "valuation_date", say("Valuation date (may be blank)", "Tanggal valuasi (boleh kosong)")
    )
    panel.number("age", say("Member's age", "Usia peserta"), 60, ages, styles.PLAIN)
    label = say("Spouse's age (blank: no spouse)", "Usia pasangan (kosong: tidak ada)")
    panel.number("spouse_age", label, 57, ages, styles.PLAIN, optional=True)
    panel.section(say("Pension", "Pensiun"))
    panel.number(
        "pension",
        say("Member's pension a year", "Pensiun peserta per tahun"),
        120_000_000,
        page.AMOUNTS,
        styles.WHOLE,
    )
    label = say("Starts at age (blank: already being paid)", "Mulai usia (kosong: sedang dibayar)")
    panel.number("retirement_age", label, None, ages, styles.PLAIN, optional=True)
    label = say("Share paid on to the spouse", "Porsi untuk pasangan")
    panel.number("survivor_share", label, 0.6, (0, 1), styles.PERCENT, unused=_NO_SPOUSE)
    panel.choice("frequency", say("It is paid", "Cara pembayaran"), "monthly", FREQUENCIES)
    panel.choice(
        "timing",
        say("In advance or in arrears", "Di muka atau di belakang"),
        "in advance",
        _TIMINGS,
    )
    label = say("Yearly increase, once it is being paid", "Kenaikan per tahun, saat dibayar")
    panel.number("growth", label, 0, (0, 0.5), styles.PERCENT, optional=True)
    panel.text("currency", LABELS["currency"], "Rp")
    panel.section(say("Basis", "Asumsi"))
    panel.table("table", say("Member's mortality table", "Tabel mortalitas peserta"), "TMI4-M")
    panel.table(
        "spouse_table",
        say("Spouse's mortality table", "Tabel mortalitas pasangan"),
        "TMI4-F",
        f"NOT({_NO_SPOUSE})",
    )
    panel.number(
        "mortality",
        say("Share of both tables' rates", "Porsi dari kedua tabel"),
        1,
        (0.1, 10),
        styles.PERCENT,
    )
    panel.rate(
        "rate", say("Interest rate, yearly effective", "Tingkat bunga efektif per tahun"), 0.06
    )
    panel.section(say("Sensitivity", "Sensitivitas"))
    panel.number(
        "rate_step",
        say("Step in the interest rate", "Selang tingkat bunga"),
        0.01,
        (0, 0.1),
        styles.PERCENT,
    )
    panel.number(
        "mortality_step",
        say("Step in mortality", "Selang mortalitas"),
        0.1,
        (0, 0.4),
        styles.PERCENT,
    )


def _write_working(panel: Panel) -> None:
    panel.begin_working()
    # Without a spouse, a stand-in who is paid nothing lets one formula serve both cases.
    panel.work("second_age", "Second life's age", f"=IF({_NO_SPOUSE},age,spouse_age)")
    panel.work("second_table", "Second life's table", f'=IF({_NO_SPOUSE},table,spouse_table)&""')
    share = f"=IF({_NO_SPOUSE},0,survivor_share)"
    panel.work("share_paid", "Second life's share", share, styles.PERCENT)
    panel.block(
        "payments",
        [
            ("frequency", "", "Payments a year", "frequency_used"),
            ("timing", "", "Timing", "timing_used"),
            ("deferral", "wait", "Years until it starts", "MAX(N(retirement_age)-age,0)"),
            ("growth", "", "Yearly increase", "N(growth)"),
        ],
    )
    harshest = _factor(rate="rate+2*rate_step", mortality="mortality*(1+2*mortality_step)")
    # The tables go first: Calc never calls EXPLAIN with an error among its arguments.
    tables = [f"ADJUST_TABLE({table},mortality)" for table in ("table", "second_table")]
    panel.try_calls(*tables, _factor(), harshest)
    panel.section("Present values of 1 a year")
    alone = shown("ANNUITY(ADJUST_TABLE(table,mortality),rate,age,payments)")
    panel.work("member_factor", "While the member lives", alone, styles.FACTOR)
    after = shown(_two_lives('"reversionary"'))
    panel.work("spouse_factor", "To the second life, afterwards", after, styles.FACTOR)
    panel.end_working()


def _write_member(sheet: Sheet) -> None:
    pension = say(
        "A pension of {p} a year for the member's life",
        "Pensiun {p} per tahun selama peserta hidup",
        p=money("pension"),
    )
    after = say(
        ", then {s} of it for the spouse's",
        ", lalu {s} darinya selama pasangan hidup",
        s=percent("share_paid"),
    )
    summary = f'{pension}&IF(share_paid=0,"",{after})&"."'
    page.write_top(sheet, say("Pension valuation", "Valuasi pensiun"), summary, "EGH")
    page.write_heading(sheet, "E3", say("Member and basis", "Peserta dan asumsi"))

    def life(age: str, table: str) -> str:
        expected = f'LIFE_EXPECTANCY(ADJUST_TABLE({table},mortality),{age},"kind","complete")'
        now, then = number(f"ROUND({age},2)"), number(f"FIXED({age}+{expected},1)")
        return say("Age {x}, expected to reach {y}", "Usia {x}, harapan hingga {y}", x=now, y=then)

    none = say("None", "Tidak ada")
    later = say("At age {x}", "Pada usia {x}", x=number("ROUND(retirement_age,2)"))
    rising = f"{yearly('growth')}&{say(', once paid', ', saat dibayar')}"
    share = say("{m} of the tables' rates", "{m} dari tabel", m=percent("mortality"))
    facts = [
        (_MEMBER, shown(life("age", "table"))),
        (_SPOUSE, shown(f"IF({_NO_SPOUSE},{none},{life('spouse_age', 'spouse_table')})")),
        (
            say("Pension starts", "Pensiun mulai"),
            shown(f"IF(wait=0,{say('Now being paid', 'Sedang dibayar')},{later})"),
        ),
        (say("Paid", "Dibayar"), shown('frequency_said&", "&timing_said')),
        (say("Increases", "Kenaikan"), shown(f"IF(N(growth)=0,{none},{rising})")),
        (say("Valuation date", "Tanggal valuasi"), '=IF(valuation_date="","–",date_in_words)'),
        (LABELS["table"], shown(f'table&IF({_NO_SPOUSE},"","; "&spouse_table)')),
        (say("Mortality", "Mortalitas"), shown(share)),
        (LABELS["rate"], shown(yearly("rate"))),
        (say("Amounts in", "Mata uang"), '=currency&""'),
    ]
    page.write_facts(sheet, 4, facts)
    spouse = "pension*share_paid*spouse_factor"
    tiles = [
        ("factor", _FACTOR, _factor(), styles.decimals(4)),
        ("liability", _LIABILITY, "pension*factor", styles.AMOUNT),
        (
            "spouse_liability",
            say("Of which for the spouse", "Bagian untuk pasangan"),
            spouse,
            styles.AMOUNT,
        ),
    ]
    page.write_tiles(sheet, 10, tiles)
    difference = "pension*member_factor+spouse_liability-liability"
    claim = say(
        "the two pensions, valued apart, add up to the liability",
        "kedua pensiun, dinilai terpisah, berjumlah sebesar kewajiban",
    )
    page.write_check(sheet, "E13", difference, "liability", claim)


def _write_options(sheet: Sheet) -> None:
    page.write_heading(
        sheet, "E14", say("Joint-and-survivor factors", "Faktor anuitas peserta dan pasangan")
    )
    sheet.put(
        "E15:G15",
        say("If the member's pension stays the same", "Jika pensiun peserta tetap"),
        LABEL | styles.CENTRE,
    )
    sheet.put(
        "H15:J15",
        say(
            "If the liability stays the same: pensions a year",
            "Jika kewajiban tetap: pensiun per tahun",
        ),
        LABEL | styles.CENTRE,
    )
    sheet.put("E16", say("Spouse's share", "Porsi pasangan"), styles.HEADER | styles.CENTRE)
    sheet.row(
        "F16", [_FACTOR, _LIABILITY, say("Conversion", "Konversi"), _MEMBER, _SPOUSE], styles.HEADER
    )
    for row, share in enumerate(_SHARES, 17):
        sheet.put(f"E{row}", share, styles.KEY | _SHARE_STYLE)
        factor = shown(f'IF(AND(E{row}>0,{_NO_SPOUSE}),"–",{_factor(f"E{row}")})')
        sheet.put(f"F{row}", factor, FIGURE | styles.decimals(4))
        for column, value, style in (
            ("G", f"pension*F{row}", styles.WHOLE),
            ("H", f"factor/F{row}", styles.decimals(4)),
            ("I", f"pension*H{row}", styles.WHOLE),
            ("J", f"I{row}*E{row}", styles.WHOLE),
        ):
            formula = f'=IF(N(F{row})>0,{value},IF(problem="","–",""))'
            sheet.put(f"{column}{row}", formula, FIGURE | style)
    sheet.book.define("options", sheet.ref("E17:J22"))
    chosen = '=AND(problem="",ABS($E17-N(share_paid))<0.0001)'
    sheet.highlight("E17:J22", chosen, page.CHOSEN)


def _write_sensitivity(sheet: Sheet) -> None:
    page.write_heading(sheet, "E24", say("Sensitivity of the liability", "Sensitivitas kewajiban"))
    sheet.put("E25:E26", LABELS["rate"], styles.HEADER | styles.CENTRE)
    sheet.put(
        "F25:J25",
        say("Mortality, as a share of the tables' rates", "Mortalitas, sebagai porsi dari tabel"),
        styles.HEADER | styles.CENTRE,
    )
    for place, column in enumerate("FGHIJ"):
        steps = f"{place - 2:+d}"
        sheet.put(f"E{27 + place}", shown(f"rate{steps}*rate_step"), styles.KEY | styles.PERCENT)
        level = shown(f"mortality*(1{steps}*mortality_step)")
        sheet.put(f"{column}26", level, styles.HEADER | _SHARE_STYLE)
        for row in range(27, 32):
            factor = _factor(rate=f"$E{row}", mortality=f"{column}$26")
            sheet.put(f"{column}{row}", shown(f"pension*{factor}"), FIGURE | styles.WHOLE)
    sheet.book.define("sensitivity", sheet.ref("F27:J31"))
    sheet.highlight("H29", '=problem=""', page.CHOSEN)

    def rise(cell: str) -> str:
        return number(f"FIXED(100*({cell}/liability-1),1)")

    reading = say(
        "Interest of {i} adds {a}% to the liability. Mortality {m} lighter adds {b}%.",
        "Bunga {i} menambah kewajiban {a}%. Mortalitas {m} lebih rendah menambahnya {b}%.",
        i=percent("E28"),
        a=rise("H28"),
        m=percent("mortality_step"),
        b=rise("G29"),
    )
    sheet.put("E32:J32", shown(f'IF(liability>0,{reading},"")'), styles.NOTE)


def _write_chart(sheet: Sheet) -> None:
    """Of changes, since on an axis from 0 the liabilities would lie on top of each other."""
    page.write_heading(sheet, "E55", "Working, for the chart: changes in the liability")
    sheet.put("E56", "Interest", LABEL)
    for row in range(27, 32):
        sheet.put(f"E{row + 30}", shown(percent(f"E{row}")), LABEL)
    series = []
    for column, colour in (("F", styles.ORANGE), ("H", styles.NAVY), ("J", styles.TEAL)):
        level = say("Mortality {m}", "Mortalitas {m}", m=percent(f"N({column}26)"))
        name = sheet.put(f"{column}56", level, LABEL | FIGURE)
        for row in range(27, 32):
            change = shown(f"IF(liability>0,{column}{row}/liability-1,0)")
            sheet.put(f"{column}{row + 30}", change, LABEL | _SHARE_STYLE)
        series.append(Series(f"={name}", sheet.ref(f"{column}57:{column}61"), colour))
    title = say(
        "Change in the liability, by interest rate", "Perubahan kewajiban, per tingkat bunga"
    )
    rates = sheet.ref("E57:E61")
    write_chart(sheet, "E33:J42", title, rates, series, "column", money=False, y_format="0%")
