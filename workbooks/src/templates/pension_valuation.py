"""One member's pension with a spouse's: its liability, options and sensitivities."""

from workbooks.src.kit import Book, Series, Sheet, add_chart, styles
from workbooks.src.kit.language import money, percent
from workbooks.src.kit.styles import FIGURE, LABEL
from workbooks.src.templates.common import report_page as page
from workbooks.src.templates.common.choices import Option
from workbooks.src.templates.common.panel import Panel
from workbooks.src.templates.common.policy_terms import FREQUENCIES
from workbooks.src.templates.common.report_page import shown

_TIMINGS = {
    "in advance": Option("due", "in advance"),
    "in arrears": Option("immediate", "in arrears"),
}
_SHARES = (0, 0.5, 0.6, 2 / 3, 0.75, 1)
_NO_SPOUSE = 'spouse_age=""'
_SHARE_STYLE: styles.Style = {"num_format": "0.0%"}
_NOTES = (
    "Ages are exact at the valuation date. The lives are independent, and deaths are spread evenly "
    "over each year of age. If the member dies before the pension starts, the spouse's share is "
    "paid from the date on which it would have started. Expenses and tax are not allowed for."
)


def _two_lives(status: str, rate: str = "rate", mortality: str = "mortality") -> str:
    spouse = f'"age2",second_age,"table2",ADJUST_TABLE(second_table,{mortality})'
    return (
        f'ANNUITY(ADJUST_TABLE(table,{mortality}),{rate},age,payments,{spouse},"status",{status})'
    )


def _factor(share: str = "share_paid", rate: str = "rate", mortality: str = "mortality") -> str:
    return _two_lives(f'"joint_survivor","survivor_share",{share}', rate, mortality)


def build(book: Book) -> None:
    sheet, panel = page.report_sheet(book, "Valuation", [17] * 6)
    _write_inputs(panel)
    _write_working(panel)
    _write_member(sheet)
    _write_options(sheet)
    _write_sensitivity(sheet)
    _write_chart(sheet)
    sheet.put("E50:J52", _NOTES, page.FOOTNOTE)
    page.print_page(sheet, "E1:J52")


def _write_inputs(panel: Panel) -> None:
    ages = (0, 130)
    panel.section("Member")
    panel.text("reference", "Member or scheme reference", "P-0001")
    panel.date("valuation_date", "Valuation date (may be blank)")
    panel.number("age", "Member's age", 60, ages, styles.PLAIN)
    label = "Spouse's age (blank: no spouse)"
    panel.number("spouse_age", label, 57, ages, styles.PLAIN, optional=True)
    panel.section("Pension")
    panel.number("pension", "Member's pension a year", 120_000_000, page.AMOUNTS, styles.WHOLE)
    label = "Starts at age (blank: already being paid)"
    panel.number("retirement_age", label, None, ages, styles.PLAIN, optional=True)
    label = "Share paid on to the spouse"
    panel.number("survivor_share", label, 0.6, (0, 1), styles.PERCENT, unused=_NO_SPOUSE)
    panel.choice("frequency", "It is paid", "monthly", FREQUENCIES)
    panel.choice("timing", "In advance or in arrears", "in advance", _TIMINGS)
    label = "Yearly increase, once it is being paid"
    panel.number("growth", label, 0, (0, 0.5), styles.PERCENT, optional=True)
    panel.text("currency", "Currency", "Rp")
    panel.section("Basis")
    panel.table("table", "Member's mortality table", "TMI4-M")
    panel.table("spouse_table", "Spouse's mortality table", "TMI4-F", f"NOT({_NO_SPOUSE})")
    panel.number("mortality", "Share of both tables' rates", 1, (0.1, 10), styles.PERCENT)
    panel.rate("rate", "Interest rate, yearly effective", 0.06)
    panel.section("Sensitivity")
    panel.number("rate_step", "Step in the interest rate", 0.01, (0, 0.1), styles.PERCENT)
    panel.number("mortality_step", "Step in mortality", 0.1, (0, 0.4), styles.PERCENT)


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
    summary = (
        f'"A pension of "&{money("pension")}&" a year for the member\'s life"'
        f'&IF(share_paid=0,".",", then "&{percent("share_paid")}&" of it for the spouse\'s.")'
    )
    page.write_top(sheet, "Pension valuation", summary, "EGH")
    page.write_heading(sheet, "E3", "Member and basis")

    def life(age: str, table: str) -> str:
        expected = f'LIFE_EXPECTANCY(ADJUST_TABLE({table},mortality),{age},"kind","complete")'
        return f'"Age "&ROUND({age},2)&", expected to reach "&FIXED({age}+{expected},1)'

    tables = f'table&IF({_NO_SPOUSE},"","; spouse "&spouse_table)'
    facts = [
        ("Member", shown(life("age", "table"))),
        ("Spouse", shown(f'IF({_NO_SPOUSE},"None",{life("spouse_age", "spouse_table")})')),
        ("Pension starts", shown('IF(wait=0,"Now being paid","At age "&ROUND(retirement_age,2))')),
        ("Paid", shown('frequency_phrase&", "&timing_phrase')),
        ("Increases", shown(f'IF(N(growth)=0,"None",{percent("growth")}&" a year, once paid")')),
        ("Valuation date", '=IF(valuation_date="","–",valuation_date)'),
        ("Mortality tables", shown(tables)),
        ("Mortality", shown(f'{percent("mortality")}&" of the tables\' rates"')),
        ("Interest rate", shown(f'{percent("rate")}&" a year"')),
        ("Amounts in", '=currency&""'),
    ]
    page.write_facts(sheet, 4, facts)
    spouse = "pension*share_paid*spouse_factor"
    tiles = [
        ("factor", "Annuity factor", _factor(), styles.decimals(4)),
        ("liability", "Liability", "pension*factor", styles.WHOLE),
        ("spouse_liability", "Of which for the spouse", spouse, styles.WHOLE),
    ]
    page.write_tiles(sheet, 10, tiles)
    difference = "pension*member_factor+spouse_liability-liability"
    claim = "the member's and the spouse's pensions, valued apart, add up to the liability"
    page.write_check(sheet, "E13", difference, "liability", claim)


def _write_options(sheet: Sheet) -> None:
    page.write_heading(sheet, "E14", "Joint-and-survivor factors")
    sheet.put("E15:G15", "If the member's pension stays the same", LABEL | styles.CENTRE)
    sheet.put("H15:J15", "If the liability stays the same: pensions a year", LABEL | styles.CENTRE)
    sheet.put("E16", "Spouse's share", styles.HEADER | styles.CENTRE)
    sheet.row(
        "F16", ["Annuity factor", "Liability", "Conversion", "Member", "Spouse"], styles.HEADER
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
    page.write_heading(sheet, "E24", "Sensitivity of the liability")
    sheet.put("E25:E26", "Interest rate", styles.HEADER | styles.CENTRE)
    sheet.put(
        "F25:J25", "Mortality, as a share of the tables' rates", styles.HEADER | styles.CENTRE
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
        return f'FIXED(100*({cell}/liability-1),1)&"%"'

    reading = (
        f'"Interest of "&{percent("E28")}&" adds "&{rise("H28")}&" to the liability. Mortality "'
        f'&{percent("mortality_step")}&" lighter adds "&{rise("G29")}&"."'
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
        level = f'="Mortality "&IF(problem="",{percent(f"{column}26")},"")'
        name = sheet.put(f"{column}56", level, LABEL | FIGURE)
        for row in range(27, 32):
            change = shown(f"IF(liability>0,{column}{row}/liability-1,0)")
            sheet.put(f"{column}{row + 30}", change, LABEL | _SHARE_STYLE)
        series.append(Series(f"={name}", sheet.ref(f"{column}57:{column}61"), colour))
    title, rates = "Change in the liability", sheet.ref("E57:E61")
    add_chart(
        sheet, "E34:J49", "column", title, rates, series, x_title="Interest rate", y_format="0%"
    )
