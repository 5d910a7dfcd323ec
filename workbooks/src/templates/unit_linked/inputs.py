"""The panel: the policy, its three returns, its charges and the insurer's basis."""

from typing import NamedTuple

from workbooks.src.kit import say, styles
from workbooks.src.templates.common import report_page as page
from workbooks.src.templates.common.choices import Option
from workbooks.src.templates.common.panel import Panel
from workbooks.src.templates.common.policy_page import LABELS
from workbooks.src.templates.common.policy_terms import FREQUENCIES, PREMIUM_FREQUENCIES
from workbooks.src.templates.common.report_page import shown
from workbooks.src.templates.unit_linked import schedules


class Scenario(NamedTuple):
    name: str
    rate: str
    label: str


MOST_YEARS = 100
SINGLE = 'frequency_phrase="Single"'
UNIT = 'IF(currency="",""," ("&currency&")")'
SCENARIOS = (
    Scenario("negative", "negative_return", say("Negative", "Negatif")),
    Scenario("zero", "0", say("Zero", "Nol")),
    Scenario("positive", "positive_return", say("Positive", "Positif")),
)
_POLICY = (
    'age,term,premium,sum_insured,benefit,policy,"allocation",allocation,'
    '"surrender_charge",surrender_charge'
)
TESTED = f'table,rate,risk_rate,fund_rate,{_POLICY},insurer,"lapses",lapses,"commission",commission'
_DEATH_BENEFITS = {
    "added": Option("added", say("Sum insured plus fund", "UP ditambah dana")),
    "greater": Option("greater", say("Greater of sum and fund", "Terbesar dari UP dan dana")),
}
_BASES = {
    "none": Option("none", say("None", "Tanpa cadangan")),
    "zeroised": Option("zeroised", say("Zeroised", "Dinolkan")),
}
_MONEY = (0, 10**12)
INSURER_LABELS = {
    "fund_rate": say("Expected fund return", "Asumsi hasil investasi"),
    "rate": say("Return on own money", "Hasil dana perusahaan"),
    "risk_rate": say("Risk discount rate", "Tingkat diskonto risiko"),
    "initial_fixed": say("Expense at issue", "Beban saat terbit"),
    "renewal_fixed": say("Expense in later years", "Beban tahun lanjutan"),
    "inflation": say("Inflation of later expenses", "Inflasi beban lanjutan"),
    "fund_expense": say("Yearly expense, of the fund", "Beban tahunan dari dana"),
    "basis": say("Insurer's own reserve", "Cadangan non-unit"),
}


def fund_call(scenario: Scenario) -> str:
    return f"UNIT_FUND({scenario.rate},{_POLICY})"


def write_inputs(panel: Panel) -> None:
    panel.section(say("Policy", "Polis"))
    panel.text("reference", say("Client or reference", "Nasabah atau nomor referensi"), "UL-0001")
    panel.number("age", LABELS["age"], 35, (0, 100))
    panel.number("term", LABELS["term"], 30, (1, MOST_YEARS))
    label = say("Premiums a year, or the single premium", "Premi per tahun, atau premi tunggal")
    panel.number("premium", label, 12_000_000, page.AMOUNTS, styles.WHOLE)
    label = LABELS["premium_term"]
    panel.number("premium_term", label, 10, (1, MOST_YEARS), optional=True, unused=SINGLE)
    panel.choice("frequency", LABELS["frequency"], "monthly", PREMIUM_FREQUENCIES)
    panel.number("sum_insured", LABELS["sum_insured"], 300_000_000, page.AMOUNTS, styles.WHOLE)
    label = say("Fund added to that sum, or the greater", "Dana ditambah ke UP, atau yang terbesar")
    panel.choice("death_benefit", label, "added", _DEATH_BENEFITS)
    panel.table("table", say("Mortality table", "Tabel mortalitas"), "TMI4-M")
    panel.text("currency", LABELS["currency"], "Rp")
    _write_returns(panel)
    _write_charges(panel)
    _write_basis(panel)


def _write_returns(panel: Panel) -> None:
    panel.section(say("Yearly returns to illustrate", "Hasil investasi per tahun untuk ilustrasi"))
    for (name, rate, label), example, limits in zip(
        SCENARIOS[::2], (-0.05, 0.08), ((-0.5, 0), (0, 0.5)), strict=True
    ):
        panel.number(rate, label, example, limits, styles.PERCENT)
        reason = say(f"{rate} must be {name}, not 0%.", f"{rate} tidak boleh 0%.")
        panel.refuse(f"AND(ISNUMBER({rate}),{rate}=0)", reason)


def _write_charges(panel: Panel) -> None:
    panel.section(say("Charges to the fund", "Biaya yang dibebankan ke dana"))
    panel.number(
        "fee", say("Fee, a year", "Biaya administrasi per tahun"), 360_000, _MONEY, styles.WHOLE
    )
    label = say("Fund charge, a year", "Biaya pengelolaan dana per tahun")
    panel.number("fund_charge", label, 0.02, (0, 0.2), styles.PERCENT)
    label = say("Charges are taken", "Biaya dipotong")
    panel.choice("charge_frequency", label, "monthly", FREQUENCIES)
    label = say("Cost of insurance (blank: table)", "Tabel biaya asuransi (kosong: table)")
    panel.table("cost_table", label, "", needed="FALSE")
    label = say("Allocations: see the sheet Insurer", "Alokasi premi: lihat lembar Insurer")
    verdict = f"IF(meets_rule,{schedules.MET},{schedules.NOT_MET})"
    panel.work("rule_verdict", label, shown(verdict))
    panel.refuse(*schedules.FAULT)


def _write_basis(panel: Panel) -> None:
    labels = INSURER_LABELS
    panel.section(say("The insurer's basis", "Asumsi perusahaan"))
    for name, example in {"fund_rate": 0.07, "rate": 0.06, "risk_rate": 0.11}.items():
        panel.rate(name, labels[name], example)
    for name, example in {"initial_fixed": 1_500_000, "renewal_fixed": 200_000}.items():
        panel.number(name, labels[name], example, _MONEY, styles.WHOLE, optional=True)
    for name, example in {"inflation": 0.04, "fund_expense": 0.005}.items():
        panel.number(name, labels[name], example, (0, 0.2), styles.PERCENT, optional=True)
    panel.choice("basis", labels["basis"], "zeroised", _BASES)


def write_working(panel: Panel) -> None:
    panel.begin_working()
    # An array formula may have only 255 characters.
    panel.work("benefit", "death_benefit_used, in short", "=death_benefit_used")
    paying = f'IF({SINGLE},1,IF(premium_term="",term,premium_term))'
    panel.block(
        "policy",
        [
            ("premium_term", "paying_years", "Years of premiums", paying),
            ("frequency", "payments", "Premiums a year", "frequency_used"),
            ("charge_frequency", "", "Steps a year", "charge_frequency_used"),
            ("fee", "", "Money a year", "fee"),
            ("fund_charge", "", "Share of the fund", "fund_charge"),
            ("cost_table", "cost_table_used", "Table", 'IF(cost_table="",table,cost_table)'),
        ],
    )
    expenses = ("initial_fixed", "renewal_fixed", "inflation", "fund_expense")
    pairs = [(name, "", INSURER_LABELS[name], f"N({name})") for name in expenses]
    panel.block("insurer", [*pairs, ("basis", "", INSURER_LABELS["basis"], "basis_used")])
    panel.try_calls(fund_call(SCENARIOS[0]), f"UNIT_PROFIT({TESTED})")
    panel.section("How long the policy lasts")
    for scenario in SCENARIOS:
        name, rows = scenario.name, f"ROWS({fund_call(scenario)})-1"
        panel.work(f"years_{name}", f"Years begun, {name} return", f'=IF(problem="",{rows},0)')
        # A policy that ends within a year has no death benefit at that year's end.
        is_cut = f"INDEX(statement_{name},years_{name},8)=0"
        year = f'IF({is_cut},years_{name},IF(years_{name}<term,years_{name}+1,""))'
        panel.work(f"runs_out_{name}", "The year in which its fund runs out", shown(year))
    tested = f'=IF(problem="",ROWS(UNIT_PROFIT_TEST({TESTED}))-2,0)'
    panel.work("years_tested", "Years of the profit test", tested)
    panel.end_working()
