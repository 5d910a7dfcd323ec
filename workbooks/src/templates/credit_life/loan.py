"""The loan's inputs, and the calls that value its cover."""

from workbooks.src.kit import say, styles
from workbooks.src.templates.common import policy_page
from workbooks.src.templates.common import report_page as page
from workbooks.src.templates.common.choices import Option
from workbooks.src.templates.common.panel import Panel
from workbooks.src.templates.common.policy_page import LABELS
from workbooks.src.templates.common.policy_terms import Expense
from workbooks.src.templates.common.report_page import shown

TABLE = "ADJUST_TABLE(table,mortality)"
LOAN = f'{TABLE},rate,age,"term"'
TERMS = '"term",tenor_months/12,loan'
ON_GROSS_BASIS = ',expenses,"basis","gross"'
_LONGEST = 480
LISTED = 60  # After the first month.
AMORTISED = 'repayment_used="annuity"'
_REPAYMENTS = {
    "annuity": Option("annuity", say("Level instalments", "Angsuran tetap (anuitas)"), ["anuitas"]),
    "flat": Option(
        "flat",
        say("Equal parts of the principal", "Angsuran pokok tetap"),
        ["equal principal", "pokok tetap"],
    ),
    "bullet": Option("bullet", say("One payment at the end", "Sekaligus di akhir"), ["sekaligus"]),
}
EXPENSES = (
    Expense("alpha", say("At issue, of the loan", "Saat terbit, dari pinjaman"), 0.0005, 1),
    Expense("initial_fixed", say("At issue, per loan", "Saat terbit, per pinjaman"), 0, None),
    Expense("beta", say("Commission, of the gross premium", "Komisi, dari premi bruto"), 0.2, 1),
    Expense(
        "renewal_fixed",
        say("Yearly from year 2, per loan", "Per pinjaman, mulai tahun ke-2"),
        25_000,
        None,
    ),
    Expense("claim_fixed", say("On a claim, per loan", "Saat klaim, per pinjaman"), 0, None),
    Expense("net_loading", say("Margin, of the net premium", "Margin, dari premi neto"), 0.1, 1),
)


def balance(paid: str) -> str:
    """What is owed after so many instalments, by the sheet's own arithmetic."""
    left = f"(tenor_months-{paid})"
    amortised = f"(1-(1+monthly_rate)^(-{left}))/(1-(1+monthly_rate)^(-tenor_months))"
    falling = f"IF(monthly_rate=0,{left}/tenor_months,{amortised})"
    return f'loan_amount*IF(repayment_used="bullet",IF({left}>0,1,0),{falling})'


def reserve(month: str, basis: str = "") -> str:
    return f"RESERVE({LOAN},({month})/12,{TERMS}{basis})"


def premium(age: str, months: str) -> str:
    return f'GROSS_PREMIUM({TABLE},rate,{age},"term","term",{months}/12,loan,expenses)'


def write_inputs(panel: Panel) -> None:
    panel.section(say("Loan", "Pinjaman"))
    panel.text(
        "reference", say("Borrower or loan reference", "Debitur atau nomor pinjaman"), "CL-0001"
    )
    panel.number("age", LABELS["age"], 40, (0, 130))
    panel.number(
        "loan_amount",
        say("Amount lent", "Plafon pinjaman"),
        300_000_000,
        page.AMOUNTS,
        styles.WHOLE,
    )
    panel.number("tenor_months", say("Tenor in months", "Tenor (bulan)"), 120, (1, _LONGEST))
    panel.choice("repayment", say("How it is repaid", "Cara pelunasan"), "annuity", _REPAYMENTS)
    label = say(
        "The loan's interest, 12 times the monthly rate", "Bunga pinjaman, 12 kali bunga bulanan"
    )
    panel.number("loan_rate", label, 0.12, (0, 1), styles.PERCENT, unused=f"NOT({AMORTISED})")
    label = say("Instalments paid so far (may be blank)", "Angsuran terbayar (boleh kosong)")
    panel.number("months_paid", label, None, (1, _LONGEST), optional=True)
    panel.refuse(
        "N(months_paid)>N(tenor_months)",
        say("months_paid is more than tenor_months.", "months_paid melebihi tenor_months."),
    )
    panel.text("currency", LABELS["currency"], "Rp")
    panel.section(say("Table of rates", "Tabel tarif"))
    panel.number(
        "unit", say("Rates are per", "Tarif untuk setiap"), 1000, page.AMOUNTS, styles.WHOLE
    )
    panel.number("first_age", say("First age", "Usia pertama"), 20, (0, 130))
    panel.number("age_step", say("Step between ages", "Selang usia"), 1, (1, 50))
    panel.number(
        "first_tenor_months",
        say("First tenor, in months", "Tenor pertama (bulan)"),
        12,
        (1, _LONGEST),
    )
    panel.number(
        "tenor_step_months",
        say("Step between tenors, in months", "Selang tenor (bulan)"),
        12,
        (1, 60),
    )
    label = say("Oldest age at a loan's end (may be blank)", "Usia lunas tertinggi (boleh kosong)")
    panel.number("end_age", label, 70, (1, 130), optional=True)
    panel.refuse(
        "N(age)+N(tenor_months)/12>oldest",
        say(
            "The loan runs past end_age, or the table's last age.",
            "Pinjaman melewati end_age, atau usia terakhir tabel.",
        ),
    )
    panel.refuse(
        "N(first_age)+N(first_tenor_months)/12>oldest",
        say(
            "The first tenor takes first_age past end_age, or the table's last age.",
            "Dengan tenor pertama, first_age melewati end_age atau usia terakhir tabel.",
        ),
    )
    panel.rated_table()
    panel.refuse(
        f"IFERROR(PX({TABLE},age,tenor_months/12)=0,FALSE)",
        say(
            "At this mortality no borrower lives to the loan's end.",
            "Dengan mortalitas ini, tidak ada debitur yang hidup sampai pinjaman lunas.",
        ),
    )
    panel.rate(
        "rate",
        say("The insurer's interest, yearly effective", "Bunga aktuaria, efektif per tahun"),
        0.05,
    )
    panel.expenses(EXPENSES)


def write_working(panel: Panel) -> None:
    panel.begin_working()
    policy_page.find_oldest(panel, "Oldest age at a loan's end")
    falls_at = f'IF({AMORTISED},loan_rate,IF(repayment_used="flat",0,""))'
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
        TABLE,  # First, since Calc never calls EXPLAIN with an error among its arguments.
        premium("age", "tenor_months"),
        reserve("tenor_months-1", ON_GROSS_BASIS),
        *(premium(age, "first_tenor_months") for age in ("first_age", "MAX(ages)")),
        policy_page.LISTING,
        also=["table_end+0"],
    )
    panel.section("The schedule, and a month of it to check")
    panel.work("monthly_rate", "The loan's monthly rate", shown("N(balance_rate)/12"))
    step = "12"
    for months in (6, 3, 1):
        step = f"IF(tenor_months<={months * LISTED},{months},{step})"
    panel.work("month_step", "Months between rows", shown(step))
    panel.work("middle_month", "Instalments paid before it", shown("INT(tenor_months/2)"))
    opening = f"IF(middle_month=0,net_single,{reserve('middle_month')})"
    grown = shown(f"{opening}*(1+rate)^(1/12)")
    panel.work("month_fund", "The net reserve, with a month's interest", grown, styles.MONEY)
    alive = f"PX({TABLE},age,(middle_month+1)/12)/PX({TABLE},age,middle_month/12)"
    panel.work("month_survival", "Chance of living the month", shown(alive), styles.FACTOR)
    spent = (
        f"(1-month_survival)*{balance('middle_month')}+month_survival*{reserve('middle_month+1')}"
    )
    panel.work("month_outgo", "Its claims, and the next reserve", shown(spent), styles.MONEY)
    panel.section("After months_paid instalments")
    for name, label, value in (
        ("balance_now", "Balance, and cover", balance("months_paid")),
        ("net_reserve_now", "Net reserve", reserve("months_paid")),
        ("gross_reserve_now", "Gross reserve", reserve("months_paid", ON_GROSS_BASIS)),
    ):
        panel.work(name, label, shown(f'IF(months_paid="","–",{value})'), styles.MONEY)
    panel.end_working()
