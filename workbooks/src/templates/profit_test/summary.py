"""The first page: the policy, its measures, the three bases and the sensitivities."""

from workbooks.src.kit import Sheet, styles
from workbooks.src.kit.language import money, percent
from workbooks.src.kit.styles import FIGURE, FIT, LABEL
from workbooks.src.templates.common import policy_page
from workbooks.src.templates.common import report_page as page
from workbooks.src.templates.common.panel import unless_refused
from workbooks.src.templates.common.report_page import shown
from workbooks.src.templates.profit_test.assumptions import SCENARIOS, measured, projected

_NONE = '"None"'
_CHANGE: styles.Style = {"num_format": '+#,##0;-#,##0;"–"'}


def write(sheet: Sheet) -> None:
    summary = (
        f'"At a "&IF(frequency_phrase="Single","single","yearly")&" premium of "'
        f'&{money("premium_tested")}&IF(premium="",", as priced",", as given")'
        f'&", with profits discounted at "&{percent("risk_rate")}&"."'
    )
    page.write_top(sheet, "Profit test", summary, "EGH")
    page.write_heading(sheet, "E3", "The policy")
    page.write_facts(sheet, 4, policy_page.insurance_facts())
    _write_measures(sheet)
    _write_bases(sheet)
    _write_sensitivity(sheet)


def _write_measures(sheet: Sheet) -> None:
    tiles = [
        ("profit_npv", "NPV, for each policy sold", measured("npv"), styles.MONEY),
        ("profit_margin", "Profit margin", measured("margin"), styles.PERCENT),
        ("profit_irr", "Internal rate of return", _irr(SCENARIOS[0]), styles.PERCENT),
    ]
    page.write_tiles(sheet, 8, tiles)
    target = f'="Premium for a margin of "&IF(problem="",{percent("target_margin")},"")'
    lines = (
        ("E12:F12", "Discounted payback, in years", "G12", "payback", styles.PLAIN),
        ("H12:I12", target, "J12", "target_premium", styles.MONEY),
    )
    solved = projected("PROFIT_PREMIUM", "target_margin")
    values = unless_refused(measured("payback"), '"Never"'), unless_refused(solved, _NONE)
    for (cells, label, cell, name, style), value in zip(lines, values, strict=True):
        sheet.put(cells, label, LABEL | styles.INDENT)
        sheet.put(cell, shown(value), FIGURE | styles.BOLD | style, name)
    difference = "INDEX(ledger,listed_years+1,13)-profit_npv"
    page.write_check(sheet, "E13", difference, "sum_insured", "the ledger adds up to this NPV")


def _irr(row: int) -> str:
    return unless_refused(measured("irr", row), _NONE)


def _write_bases(sheet: Sheet) -> None:
    def rated(prefix: str) -> str:
        return f'{percent(prefix + "mortality")}&" of "&{prefix}table{prefix and "_used"}'

    def reserving(expression: str) -> str:
        return f'IF(has_basis,{expression},IF(basis_used="none","–","As expected"))'

    lapses = '&", "&'.join(map(percent, ("first_lapse", "second_lapse", "later_lapse")))
    spent = 'IF(basis_used="gross","As expected",IF(basis_used="zillmer","At issue only","None"))'
    surrender = f'{percent("surrender_share")}&" of the pricing basis\'s net reserve, from year "'
    lines = {
        "Mortality": (rated("pricing_"), reserving(rated("reserve_")), rated("")),
        "Interest": (percent("pricing_rate"), reserving(percent("reserve_rate")), percent("rate")),
        "Expenses": (
            f'{percent("pricing_expenses")}&" of those below"',
            reserving(spent),
            '"As below"',
        ),
        "Lapses": (_NONE, reserving(_NONE), lapses),
        "Result": (money("premium_priced"), "basis_phrase", '"The profits"'),
    }
    page.write_heading(sheet, "E14", "The three bases")
    sheet.put("E15", "", styles.HEADER)
    columns = ("F#:G#", "H#", "I#:J#")
    for cells, label in zip(columns, ("Pricing", "Reserving", "Expected"), strict=True):
        sheet.put(cells.replace("#", "15"), label, styles.HEADER | styles.CENTRE)
    for row, (label, values) in enumerate(lines.items(), 16):
        sheet.put(f"E{row}", label, LABEL)
        for cells, value in zip(columns, values, strict=True):
            sheet.put(cells.replace("#", str(row)), shown(value), styles.CELL | styles.CENTRE | FIT)
    note = f'"Lapses are for years 1, 2 and later. A lapse is paid "&{surrender}&surrender_year&"."'
    sheet.put("E21:J21", shown(note), styles.NOTE | FIT)


def _write_sensitivity(sheet: Sheet) -> None:
    page.write_heading(sheet, "E23", "If one expectation is wrong")
    sheet.put("E24:F24", "Scenario", styles.HEADER | styles.LEFT)
    sheet.row("G24", ["NPV", "Change", "Margin", "IRR"], styles.HEADER)
    top = 25
    for row, scenario in enumerate(SCENARIOS, top):
        look = styles.BOLD if row == top else styles.PLAIN
        sheet.put(f"E{row}:F{row}", shown(f"Working!A{scenario}"), styles.CELL | look)
        figures = (
            (measured("npv", scenario), styles.WHOLE),
            (f"G{row}-G{top}", _CHANGE),
            (measured("margin", scenario), styles.PERCENT),
            (_irr(scenario), styles.PERCENT),
        )
        for column, (value, style) in zip("GHIJ", figures, strict=True):
            sheet.put(f"{column}{row}", shown(value), FIGURE | look | style)
    sheet.book.define("sensitivity", sheet.ref(f"G{top}:J{row}"))
    note = (
        "The premium and the surrender values stay as they are. So do the reserves, unless they "
        "are zeroised, or allow for expenses that change. The two rates move by percentage points."
    )
    sheet.put(f"E{row + 1}:J{row + 2}", note, styles.NOTE | styles.WRAP)
