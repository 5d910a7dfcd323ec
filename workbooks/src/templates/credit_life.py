"""Single-premium cover of a loan's balance: one loan, and rates by age and tenor."""

from workbooks.src.kit import Book, Series, Sheet, add_chart, styles
from workbooks.src.kit.language import money, percent
from workbooks.src.kit.styles import FIGURE, FIT, LABEL
from workbooks.src.templates.common import policy_page
from workbooks.src.templates.common import report_page as page
from workbooks.src.templates.common.choices import Option
from workbooks.src.templates.common.panel import Panel
from workbooks.src.templates.common.policy_terms import Expense
from workbooks.src.templates.common.report_page import shown

_TABLE = "ADJUST_TABLE(table,mortality)"
_LOAN = f'{_TABLE},rate,age,"term"'
_TERMS = '"term",tenor_months/12,loan'
_ON_GROSS_BASIS = ',expenses,"basis","gross"'
_LONGEST = 480
_LISTED = 60  # After the first month.
_MONTHS = range(5, 6 + _LISTED)
_AGES = range(6, 57)
_AMORTISED = 'repayment_used="annuity"'
_REPAYMENTS = {
    "annuity": Option("annuity", "Level instalments", ["anuitas"]),
    "flat": Option("flat", "Equal parts of the principal", ["equal principal", "pokok tetap"]),
    "bullet": Option("bullet", "One payment at the end", ["sekaligus"]),
}
_EXPENSES = (
    Expense("alpha", "At issue, of the loan", 0.0005, 1),
    Expense("initial_fixed", "At issue, per loan", 0, None),
    Expense("beta", "Commission, of the gross premium", 0.2, 1),
    Expense("renewal_fixed", "Yearly from the second year, per loan", 25_000, None),
    Expense("claim_fixed", "On a claim, per loan", 0, None),
    Expense("net_loading", "Margin, of the net premium", 0.1, 1),
)
_PARTS = (
    ("Cover on death", "The net premium", "net_single"),
    ("Setting up the policy", "Spent at issue", "alpha*loan_amount+initial_fixed"),
    ("Commission", "A share of the gross premium", "beta*gross_single"),
    (
        "Administration and the claim",
        "Spent yearly, and on death",
        f"renewal_fixed*(ANNUITY({_TABLE},rate,age,tenor_months/12)-1)"
        f"+claim_fixed*AX({_TABLE},rate,age,tenor_months/12,12)",
    ),
    ("Margin", "A share of the net premium", "net_loading*net_single"),
)
_NOTES = (
    "Instalments are monthly, in arrears. A death pays, at the end of its month, what was owed at "
    "the month's start: no arrears or interest since then. No loan is repaid early. "
    "A reserve is what the insurer holds for a loan in force: it is not a refund."
)


def _balance(paid: str) -> str:
    """What is owed after so many instalments, by the sheet's own arithmetic."""
    left = f"(tenor_months-{paid})"
    amortised = f"(1-(1+monthly_rate)^(-{left}))/(1-(1+monthly_rate)^(-tenor_months))"
    falling = f"IF(monthly_rate=0,{left}/tenor_months,{amortised})"
    return f'loan_amount*IF(repayment_used="bullet",IF({left}>0,1,0),{falling})'


def _reserve(month: str, basis: str = "") -> str:
    return f"RESERVE({_LOAN},({month})/12,{_TERMS}{basis})"


def _rate(age: str, months: str) -> str:
    return f'GROSS_PREMIUM({_TABLE},rate,{age},"term","term",{months}/12,loan,expenses)'


def build(book: Book) -> None:
    sheet, panel = page.report_sheet(book, "Loan", [15] * 6)
    schedule = book.sheet("Schedule", [8, 20, 20, 20, 20, 3, 8, 17, 17, 15, 15])
    _write_inputs(panel)
    _write_working(panel)
    _write_loan(sheet)
    _write_breakdown(sheet)
    _write_position(sheet)
    months, covers, balances, net, gross = _write_schedule(schedule)
    _write_rates(book.sheet("Rates", [8.5] * 11))
    owed = [Series("Cover", covers), Series("Balance", balances, dashed=True)]
    add_chart(sheet, "E29:G43", "scatter", "Cover and balance", months, owed, x_title="Month")
    held = [Series("Net", net), Series("Gross", gross, dashed=True)]
    add_chart(sheet, "H29:J43", "scatter", "Reserve", months, held, x_title="Month")
    sheet.put("E44:J45", _NOTES, styles.NOTE | styles.WRAP)
    page.write_heading(sheet, "E47", "Expenses allowed for")
    page.write_expenses(sheet, 48, ["EFGG", "HIJJ"], _EXPENSES)
    page.print_page(sheet, "E1:J50")


def _write_inputs(panel: Panel) -> None:
    panel.section("Loan")
    panel.text("reference", "Borrower or loan reference", "CL-0001")
    panel.number("age", "Age at entry", 40, (0, 130))
    panel.number("loan_amount", "Amount lent", 300_000_000, page.AMOUNTS, styles.WHOLE)
    panel.number("tenor_months", "Tenor in months", 120, (1, _LONGEST))
    panel.choice("repayment", "How it is repaid", "annuity", _REPAYMENTS)
    label = "The loan's interest, 12 times the monthly rate"
    panel.number("loan_rate", label, 0.12, (0, 1), styles.PERCENT, unused=f"NOT({_AMORTISED})")
    label = "Instalments paid so far (may be blank)"
    panel.number("months_paid", label, None, (1, _LONGEST), optional=True)
    panel.refuse("N(months_paid)>N(tenor_months)", "months_paid is more than tenor_months.")
    panel.text("currency", "Currency", "Rp")
    panel.section("Table of rates")
    panel.number("unit", "Rates are per", 1000, page.AMOUNTS, styles.WHOLE)
    panel.number("first_age", "First age", 20, (0, 130))
    panel.number("age_step", "Step between ages", 1, (1, 50))
    panel.number("first_tenor_months", "First tenor, in months", 12, (1, _LONGEST))
    panel.number("tenor_step_months", "Step between tenors, in months", 12, (1, 60))
    label = "Oldest age at a loan's end (may be blank)"
    panel.number("end_age", label, 70, (1, 130), optional=True)
    panel.refuse(
        "N(age)+N(tenor_months)/12>oldest", "The loan runs past end_age, or the table's last age."
    )
    panel.refuse(
        "N(first_age)+N(first_tenor_months)/12>oldest",
        "The first tenor takes first_age past end_age, or the table's last age.",
    )
    panel.section("Basis")
    panel.table("table", "Mortality table", "TMI4-M")
    panel.number("mortality", "Share of the table's rates", 1, (0.1, 10), styles.PERCENT)
    panel.refuse(
        f"IFERROR(PX({_TABLE},age,tenor_months/12)=0,FALSE)",
        "At this mortality no borrower lives to the loan's end.",
    )
    panel.rate("rate", "The insurer's interest, yearly effective", 0.05)
    panel.expenses(_EXPENSES)


def _write_working(panel: Panel) -> None:
    panel.begin_working()
    policy_page.find_oldest(panel, "Oldest age at a loan's end")
    falls_at = f'IF({_AMORTISED},loan_rate,IF(repayment_used="flat",0,""))'
    panel.block(
        "loan",
        [
            ("sum_insured", "", "Cover at first", "loan_amount"),
            ("frequency", "", "Premiums", '"single"'),
            ("benefit_frequency", "", "Instalments a year", "12"),
            ("loan_rate", "balance_rate", "Blank for level cover", falls_at),
        ],
    )
    panel.try_calls(
        _TABLE,  # First, since Calc never calls EXPLAIN with an error among its arguments.
        _rate("age", "tenor_months"),
        _reserve("tenor_months-1", _ON_GROSS_BASIS),
        *(_rate(age, "first_tenor_months") for age in ("first_age", "MAX(ages)")),
        policy_page.LISTING,
        also=["table_end+0"],
    )
    panel.section("The schedule, and a month of it to check")
    panel.work("monthly_rate", "The loan's monthly rate", shown("N(balance_rate)/12"))
    step = "12"
    for months in (6, 3, 1):
        step = f"IF(tenor_months<={months * _LISTED},{months},{step})"
    panel.work("month_step", "Months between rows", shown(step))
    panel.work("middle_month", "Instalments paid before it", shown("INT(tenor_months/2)"))
    opening = f"IF(middle_month=0,net_single,{_reserve('middle_month')})"
    grown = shown(f"{opening}*(1+rate)^(1/12)")
    panel.work("month_fund", "The net reserve, with a month's interest", grown, styles.MONEY)
    alive = f"PX({_TABLE},age,(middle_month+1)/12)/PX({_TABLE},age,middle_month/12)"
    panel.work("month_survival", "Chance of living the month", shown(alive), styles.FACTOR)
    spent = (
        f"(1-month_survival)*{_balance('middle_month')}+month_survival*{_reserve('middle_month+1')}"
    )
    panel.work("month_outgo", "Its claims, and the next reserve", shown(spent), styles.MONEY)
    panel.end_working()


def _write_loan(sheet: Sheet) -> None:
    tenor = 'tenor_months&IF(tenor_months=1," month"," months")'
    summary = (
        f'"One premium insures what is owed on a loan of "&{money("loan_amount")}'
        f'&", if the borrower dies within "&{tenor}&"."'
    )
    page.write_top(sheet, "Credit life", summary, "EGH")
    page.write_heading(sheet, "E4", "The loan")
    instalment = (
        "loan_amount*IF(monthly_rate=0,1/tenor_months,"
        "monthly_rate/(1-(1+monthly_rate)^(-tenor_months)))"
    )
    unused = '"Does not affect the cover"'
    repaid = f'IF(repayment_used="flat",{money("loan_amount/tenor_months")}&" + interest",'
    repaid += '"Interest only")'
    facts = [
        ("Amount lent", shown(money("loan_amount"))),
        ("Tenor", shown(tenor)),
        ("Repaid by", shown("repayment_phrase")),
        ("Loan's interest", shown(f'IF({_AMORTISED},{percent("loan_rate")}&" a year",{unused})')),
        ("Instalment", shown(f"IF({_AMORTISED},{money(f'({instalment})')},{repaid})")),
        ("Age at entry", shown('age&""')),
        ("Mortality table", shown("table")),
        ("Mortality", shown(f'{percent("mortality")}&" of the table\'s rates"')),
        ("Insurer's interest", shown(f'{percent("rate")}&" a year"')),
        ("Amounts in", '=currency&""'),
    ]
    page.write_facts(sheet, 5, facts)
    each = f'=IF(problem="","Rate for each "&{money("unit")},"Rate")'
    tiles = [
        ("net_single", "Net single premium", f"NET_PREMIUM({_LOAN},{_TERMS})", styles.MONEY),
        ("gross_single", "Gross single premium", _rate("age", "tenor_months"), styles.MONEY),
        ("premium_rate", each, "gross_single*unit/loan_amount", styles.decimals(4)),
    ]
    page.write_tiles(sheet, 11, tiles)


def _write_breakdown(sheet: Sheet) -> None:
    page.write_heading(sheet, "E15", "Where the premium goes")
    sheet.put("E16:H16", "Part", styles.HEADER | styles.LEFT)
    sheet.row("I16", ["Amount", "Share"], styles.HEADER)
    lines = [*_PARTS, ("Gross premium", None, "SUM(I17:I21)")]
    policy_page.write_parts(sheet, 17, lines, "gross_single")
    difference = "ABS(I22-gross_single)+ABS(month_fund-month_outgo)"
    claim = "the parts add up, and a month's reserve pays for its balance"
    page.write_check(sheet, "E23", difference, "(gross_single+loan_amount/1000)", claim)


def _write_position(sheet: Sheet) -> None:
    page.write_heading(sheet, "E25", "Where the loan stands")
    sheet.put("E26", "Months paid", styles.HEADER)
    sheet.put("E27", shown('IF(months_paid="","Not given",months_paid)'), FIGURE | styles.BOLD)
    columns = (
        ("F#:G#", "balance_now", "Balance, and cover now", _balance("months_paid")),
        ("H#", "net_reserve_now", "Net reserve", _reserve("months_paid")),
        ("I#:J#", "gross_reserve_now", "Gross reserve", _reserve("months_paid", _ON_GROSS_BASIS)),
    )
    for cells, name, label, value in columns:
        sheet.put(cells.replace("#", "26"), label, styles.HEADER)
        formula = shown(f'IF(months_paid="","–",{value})')
        sheet.put(cells.replace("#", "27"), formula, FIGURE | styles.MONEY, name)


def _write_schedule(sheet: Sheet) -> list[str]:
    """Gives the columns of its working: the months, and each figure."""
    page.write_title(sheet, "Balance, cover and reserve", "ACDE")
    note = (
        '"Cover is what a death in that month pays. The balance and the reserves are at its end, '
        'after the instalment, for a borrower then alive."'
        '&IF(month_step=1,""," One month in "&month_step&" is listed.")'
    )
    policy_page.write_note(sheet, "A2:E3", note)
    labels = ["Month", "Cover", "Balance", "Net reserve", "Gross reserve"]
    top = _MONTHS[0]
    sheet.put("G1:K1", "Working, for the charts", styles.HEADING)
    sheet.put("G2:K3", "Not printed. The last month repeats.", styles.NOTE)
    for column in "AG":
        sheet.header(f"{column}{top - 1}", labels)
    for row in _MONTHS:
        later = f"MIN((INT(G{row - 1}/month_step)+1)*month_step,tenor_months)"
        sheet.put(f"G{row}", shown("1" if row == top else later), LABEL)
    months = sheet.ref(f"G{top}:G{_MONTHS[-1]}")
    sheet.book.define("listed_months", months)
    figures = {
        "covers": lambda month: _balance(f"({month}-1)"),
        "balances": _balance,
        "net_reserves": _reserve,
        "gross_reserves": lambda month: _reserve(month, _ON_GROSS_BASIS),
    }
    columns = [
        policy_page.write_series(sheet, name, ("G", letter), _MONTHS, value)
        for letter, (name, value) in zip("HIJK", figures.items(), strict=True)
    ]

    def line(row: int) -> list[str]:
        return [f'IF(G{row}=G{row - 1},"",G{row})', *(f"{letter}{row}" for letter in "HIJK")]

    policy_page.write_listing(sheet, "ABCDE", _MONTHS, line)
    sheet.raw.freeze_panes(top - 1, 0)
    page.print_page(sheet, f"A1:E{_MONTHS[-1]}")
    return [months, *columns]


def _write_rates(sheet: Sheet) -> None:
    page.write_title(sheet, "Rates by age and tenor", "AFGK")
    repaid = f'repayment_phrase&IF({_AMORTISED},", at "&{percent("loan_rate")}&" a year","")'
    note = (
        f'"Gross single premium for each "&{money("unit")}&" lent. Repaid by: "&{repaid}'
        f'&". Basis: "&{percent("mortality")}&" of "&table&", at "&{percent("rate")}&". "'
        f'&IF(initial_fixed+renewal_fixed+claim_fixed=0,"","Costs per loan are spread over "'
        f'&{money("loan_amount")}&". ")&"A dash is a loan that runs past age "&oldest&"."'
    )
    policy_page.write_note(sheet, "A2:K2", note)
    sheet.heighten(2, 38)
    sheet.put("A4:A5", "Age at entry", styles.HEADER | styles.CENTRE)
    sheet.put("B4:K4", "Tenor in months", styles.HEADER | styles.CENTRE)
    tenors = [
        f'=IF(faults="",first_tenor_months+{place}*tenor_step_months,"")' for place in range(10)
    ]
    sheet.row("B5", tenors, styles.HEADER | FIT)
    sheet.book.define("tenors", sheet.ref("B5:K5"))
    policy_page.write_ages(sheet, "A", _AGES, "first_tenor_months/12")
    offered = f'IF(ages+tenors/12>oldest,"–",{_rate("ages", "tenors")}*unit/loan_amount)'
    policy_page.write_rates(
        sheet, "ABCDEFGHIJK", _AGES, f'=IF((ages="")+(problem<>""),"",{offered})'
    )
    page.print_page(sheet, f"A1:K{_AGES[-1]}")
