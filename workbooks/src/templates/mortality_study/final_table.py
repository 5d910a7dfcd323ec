"""The graduated rates, blended with the standard by credibility, and carried to all its ages."""

from workbooks.src.kit import Book, Sheet, say, styles
from workbooks.src.templates.common.panel import Panel, unless_refused
from workbooks.src.templates.common.report_page import shown
from workbooks.src.templates.mortality_study.by_age import (
    HEADING_OF_RATES,
    unless_failed,
    work_column,
)
from workbooks.src.templates.mortality_study.experience import OLDEST

GRADING = 10  # Years, over which the ratio to the standard moves to that of the whole study.
_INPUTS = {
    "confidence": (say("Confidence of the limits", "Tingkat kepercayaan batas"), 0.95, (0.5, 0.99)),
    "credibility_error": (
        say("Full credibility: an error within", "Kredibilitas penuh: galat dalam"),
        0.05,
        (0.01, 0.5),
    ),
    "credibility_chance": (
        say("Full credibility: with probability", "Kredibilitas penuh: dengan peluang"),
        0.9,
        (0.5, 0.99),
    ),
}


def write_inputs(panel: Panel) -> None:
    panel.section(say("Confidence and credibility", "Kepercayaan dan kredibilitas"))
    for name, (label, value, limits) in _INPUTS.items():
        panel.number(name, label, value, limits, styles.PERCENT)
    panel.newer(*_INPUTS)


def write_working(panel: Panel) -> None:
    panel.section("Credibility, by limited fluctuation")
    needed = "(NORMSINV((1+credibility_chance)/2)/credibility_error)^2"
    panel.work("full_deaths", "Deaths for full credibility", shown(needed), styles.decimals(1))
    weight = shown("MIN(1,SQRT(total_deaths/full_deaths))")
    panel.work("credibility", "The weight of the experience, Z", weight, styles.FACTOR)
    ratio = shown("credibility*actual_over_expected+1-credibility")
    panel.work("credible_ratio", "Actual over expected, so weighted", ratio, styles.FACTOR)
    panel.work("first_final", "First age of the final table", shown("MIN(standard_ages)"))
    closing = "IFERROR(MATCH(1,extended_rates,0)-1,MAX(standard_ages))"
    panel.work("last_final", "Its last age", shown(closing))


def write(book: Book, rates: Sheet) -> None:
    """The working goes on the sheet of rates, in rows for the ages from 0."""
    rates.put("AC2:AE2", "The final table, at every age", styles.NOTE)
    standard = f'IF(OR(problem<>"",@>{OLDEST}),"",{unless_refused("QX(standard,@)")})'
    work_column(rates, "AD", "Standard", standard)
    work_column(rates, "AC", "Age", 'IF(AD#="","",@)', "standard_ages")
    nearest = "MEDIAN(youngest,@,oldest)-youngest+1"
    final, base = (f"INDEX({name}_rates,{nearest})" for name in ("final", "standard"))
    share = f"MAX(0,1-MAX(youngest-@,@-oldest)/{GRADING})"
    ratio = f"credible_ratio+IF({base}>0,{final}/{base}-credible_ratio,0)*{share}"
    # A ratio that falls quickly must not make the rates fall where the standard's rise.
    least = "IF(@>oldest,IF(AD#>=AD~,AE~,0),0)"
    beyond = f"IF(AD#=1,1,MIN(1,MAX({least},AD#*({ratio}))))"
    rate = f"IF(AND(@>=youngest,@<=oldest),{final},{beyond})"
    extended = f'IF(AD#="","",{unless_failed("graduated", rate)})'
    work_column(rates, "AE", "Final", extended, "extended_rates")

    ages = [f'IF(first_final+{k}>last_final,"",first_final+{k})' for k in range(OLDEST + 1)]
    rows = [
        (shown(age), f'=IF(A{row}="","",INDEX(extended_rates,A{row}+1))')
        for row, age in enumerate(ages, 2)
    ]
    write_table(book, "Final", "final_table", rows)
    rows = [(f"=INDEX(ages,{k})", f"=INDEX(graduated_rates,{k})") for k in range(1, OLDEST + 2)]
    write_table(book, "Table", "graduated_table", rows)


def write_table(book: Book, title: str, name: str, rows: list[tuple[str, str]]) -> None:
    """A table stands alone on its sheet, so that Import Table can take the whole of it."""
    sheet = book.sheet(title, [10, 14])
    sheet.header("A1", ["age", HEADING_OF_RATES])
    sheet.raw.freeze_panes(1, 0)
    for row, (age, rate) in enumerate(rows, 2):
        sheet.put(f"A{row}", age, styles.PLAIN)
        sheet.put(f"B{row}", rate, styles.decimals(8))
    book.define(name, sheet.ref(f"A1:B{len(rows) + 1}"))
    sheet.leave_unprinted()
