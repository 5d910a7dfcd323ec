"""The sheet Inputs, which only the live workbook uses."""

import datetime as dt
from collections.abc import Sequence

from xlsxwriter.utility import xl_col_to_name

from workbooks.src.kit import Sheet, styles
from workbooks.src.templates.common.choices import Option
from workbooks.src.templates.common.panel import Panel, unless_refused
from workbooks.src.templates.common.report_page import AMOUNTS
from workbooks.src.templates.employee_benefits.example_staff import MIXED
from xl_actuarial.library.benefit_plans import PLAN_NAMES, plan_spellings
from xl_actuarial.portfolios.employees.checks import RETIREMENT_AGES
from xl_actuarial.portfolios.employees.wording.phrases import LANGUAGES
from xl_actuarial.portfolios.employees.wording.texts import STANDARDS

WIDTHS = (44, 23, 22, 3, 10, 10, 3, 10, 10, 3, 12, 12, 12, 12, 12)
ROOM = 1000  # Employees.
LIST_ROWS = 60
PLAN_ROWS = 45
_RESIGNATIONS = ((15, 0.06), (30, 0.03), (35, 0.018), (40, 0.012), (51, 0.006), (54, 0))
_PLANS = {name: Option(name, name, plan_spellings(name)) for name in PLAN_NAMES}
_LANGUAGES = {code: Option(code, code, words) for code, words in LANGUAGES.spellings.items()}
TEXTS = {
    "report_number": "Number of the report",
    "report_version": "Its version",
    "firm": "The firm that issues it",
    "actuary": "Who signs it",
    "actuary_title": "Title and licence number",
    "plan_description": "The plan, in up to 200 characters",
    "rate_source": "Source of the discount rate",
}
OPTIONS = 9  # In the block of that name.
_ADVICE = (
    f"Change the yellow cells, and paste the values of up to {ROOM:,} employees into columns B to "
    "J of Listing-Rincian, in place of the made-up ones. Every assumption here is only an example."
)


def _options(*names: str) -> dict[str, Option]:
    return {name: Option(name, name) for name in names}


def write(sheet: Sheet) -> None:
    panel = Panel(sheet)
    sheet.put("A2", _ADVICE, styles.NOTE | styles.WRAP)
    sheet.heighten(2, 40)
    _write_inputs(panel, sheet)
    _write_list(
        sheet, "E", "resignations", "Resignation by age", ["From age", "Rate"], _RESIGNATIONS
    )
    _mark_example_bands(sheet)
    _write_list(sheet, "H", "curve", "Curve, added to rate", ["Years", "Spot rate"])
    causes = ["Service", "Retirement", "Death", "Disability", "Resignation"]
    _write_list(sheet, "K", "own_plan", "Own plan, in months of wage", causes)
    _write_working(panel)
    sheet.book.define("live_inputs", sheet.ref(f"A1:O{max(panel.row, LIST_ROWS + 5)}"))
    sheet.raw.print_area(f"A1:O{LIST_ROWS + 5}")


def _write_inputs(panel: Panel, sheet: Sheet) -> None:
    panel.section("Report")
    panel.text("company", "Employer", "PT Contoh Sejahtera")
    panel.date("valuation_date", "Valuation date")
    sheet.put(f"C{panel.row}", dt.date(2026, 12, 31), styles.INPUT | styles.DATE)
    panel.refuse("NOT(ISNUMBER(valuation_date))", "valuation_date needs a date.")
    panel.refuse(
        "COUNTA(census_below)>0", f"Listing-Rincian has over {ROOM:,} rows: use the command."
    )
    panel.refuse("is_mixed", MIXED)
    panel.choice("language", "Language", "en", _LANGUAGES)
    panel.text("currency", "Currency", "Rp")
    panel.text("example", "Employee whose working is shown (may be blank)", "")
    standards = {name: Option(name, name, words) for name, words in STANDARDS.spellings.items()}
    panel.choice("standard", "Accounting standard", "PSAK 219", standards)
    panel.date("report_date", "Date of the report (may be blank)")
    panel.refuse('AND(report_date<>"",NOT(ISNUMBER(report_date)))', "report_date needs a date.")
    for name, label in TEXTS.items():
        panel.text(name, f"{label} (may be blank)", "")
    panel.section("Plan")
    plans = _PLANS | _options("own")
    panel.choice("plan", "The law, or your own scales", "UU27-2026", plans, ignored="./,")
    panel.choice("scales_checked", "You have checked its scales", "no", _options("no", "yes"))
    label = "Retirement age, where the listing has none"
    panel.number("retirement_age", label, 56, RETIREMENT_AGES, styles.PLAIN)
    label = "Months paid on resignation (blank: the plan's)"
    panel.number("separation_pay", label, None, (0, 1000), styles.PLAIN, optional=True)
    label = "Most years for earning retirement (blank: the plan's)"
    panel.number("window", label, None, (1, 1000), styles.PLAIN, optional=True)
    panel.choice("tax", "The employer bears the tax", "no", _options("no", "yes"))
    label = "Paid into the fund (DPLK), as a share of wage"
    panel.number("offset_contribution", label, 0, (0, 0.5), styles.PERCENT)
    label = "The exits that the fund is set against"
    panel.choice("offset_exits", label, "retirement", _options("retirement", "all"))
    panel.number(
        "plan_assets", "Plan assets, at fair value", 0, (0, AMOUNTS[1] * 100), styles.WHOLE
    )
    panel.section("Assumptions")
    panel.rate("rate", "Discount rate; with a curve, a margin on it", 0.0675)
    wide = "With a curve, rate is added to each spot rate: make it 0."
    panel.refuse("AND(COUNT(curve)>0,ABS(N(rate))>0.03)", wide)
    panel.rate("salary_growth", "Yearly growth of wages", 0.07)
    label = "Return on the fund (blank: the discount rate)"
    panel.number("offset_growth", label, None, (0, 0.5), styles.PERCENT, optional=True)
    panel.table("table", "Mortality table; TMI4 goes by sex", "TMI4")
    panel.number("disability", "Disability, as a share of mortality", 0.1, (0, 2), styles.PERCENT)
    label = "Resignation at every age, added to that by age"
    panel.number("resignation", label, 0, (0, 1), styles.PERCENT)
    panel.refuse("COUNT(resignations)<COUNTA(resignations)", "resignations must hold only numbers.")
    panel.choice("exits", "When in each year exits fall", "middle", _options("middle", "start"))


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
    sheet.row(f"{column}5", headings, styles.NOTE | styles.RIGHT)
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
    note = f'=IF({"+".join(kept)}>0,"Orange rows are still the example\'s.","")'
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
