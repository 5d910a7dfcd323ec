"""The inputs, and the calls that they make on each basis and in each scenario."""

from collections.abc import Callable, Sequence

from workbooks.src.kit import Sheet, say, styles
from workbooks.src.kit.language import percent
from workbooks.src.kit.styles import FIGURE, LABEL
from workbooks.src.templates.common import policy_page
from workbooks.src.templates.common.choices import Option
from workbooks.src.templates.common.panel import Panel, unless_refused
from workbooks.src.templates.common.policy_page import LABELS
from workbooks.src.templates.common.policy_terms import EXPENSES, PREMIUM_FREQUENCIES, Expense

MOST_YEARS = 131  # From birth, on a table that runs to age 130.
# net_loading is a margin, and would be counted as money spent.
_SPENT = [expense for expense in EXPENSES if expense.name != "net_loading"]
EXPECTED_EXPENSES = (
    *_SPENT,
    Expense(
        "inflation", say("Yearly growth of per-policy costs", "Inflasi biaya per polis"), 0.04, 1
    ),
)
_LAPSES = {
    "first_lapse": (say("Lapses in year 1", "Lapse pada tahun ke-1"), 0.15),
    "second_lapse": (say("Lapses in year 2", "Lapse pada tahun ke-2"), 0.1),
    "later_lapse": (say("Lapses in each later year", "Lapse pada tiap tahun berikutnya"), 0.05),
}
_PHRASES = {
    "net": say("Net level", "Premi neto"),
    "gross": say("Gross premium", "Premi bruto"),
    "fpt": "Full preliminary term",
    **{name: name.title() for name in ("zillmer", "commissioners", "illinois", "canadian")},
    "new jersey": "New Jersey",
    "retrospective": say("Retrospective", "Retrospektif"),
    "zeroised": say("Zeroised", "Zeroisasi"),
    "none": say("No reserves", "Tanpa cadangan"),
}
_BASES = {name: Option(name, phrase) for name, phrase in _PHRASES.items()}
_HAS_BASIS = 'AND(basis_used<>"zeroised",basis_used<>"none")'
_OWN_TABLE = say(
    "Mortality table (blank: the expected one)", "Tabel mortalitas (kosong: sama dengan table)"
)
_SHARE = say("Share of its rates", "Porsi dari tabel")
_PRICED = "ADJUST_TABLE(pricing_table_used,pricing_mortality),pricing_rate,age,product_used"
# What each scenario changes, and by which input.
_SHOCKS = {
    say("Mortality", "Mortalitas"): "mortality_step",
    say("Interest earned", "Hasil investasi"): "rate_step",
    say("Lapses", "Lapse"): "lapse_step",
    say("Expenses", "Biaya"): "expense_step",
    say("Risk discount rate", "Tingkat diskonto risiko"): "rate_step",
}
SCENARIOS = range(4, 5 + 2 * len(_SHOCKS))  # Rows of the sheet Working, from the expected one.


def _scaled_expenses(scale: str) -> str:
    spent = ",".join(f'"{expense.name}",{expense.name}*{scale}' for expense in _SPENT)
    return f'{spent},"inflation",N(inflation)'


def _calls(function: str, given: str, row: int, more: str) -> tuple[str, str]:
    """With a reserving table and rate, and without, which "zeroised" and "none" refuse."""
    mortality, rate, scale, risk = (f"Working!${letter}${row}" for letter in "BCDE")
    expenses = "expenses" if row == SCENARIOS[0] else _scaled_expenses(scale)
    call = (
        f"{function}(ADJUST_TABLE(table,{mortality}),{rate},age,product_used,{given},{risk},policy,"
        f'{expenses},"lapses",Working!$F${row}:$H${row},"surrender",surrenders,'
        f'"basis",basis_used{more}'
    )
    reserving = '"reserve_table",ADJUST_TABLE(reserve_table_used,reserve_mortality)'
    return f'{call},{reserving},"reserve_rate",reserve_rate)', f"{call})"


def projected(
    function: str, given: str = "premium_tested", row: int = SCENARIOS[0], around: str = "{}"
) -> str:
    """An expression for a profit function in a scenario. `around` wraps each call."""
    held, bare = map(around.format, _calls(function, given, row, ""))
    return f"IF(has_basis,{held},{bare})"


def measured(measure: str, row: int = SCENARIOS[0]) -> str:
    held, bare = _calls("PROFIT", "premium_tested", row, f',"measure","{measure}"')
    return f"IF(has_basis,{held},{bare})"


def write_inputs(panel: Panel) -> None:
    share = styles.PERCENT
    panel.section(say("Policy", "Polis"))
    panel.text("reference", say("Reference", "Nomor referensi"), "PT-0001")
    policy_page.ask_for_insurance(panel, 15, PREMIUM_FREQUENCIES)
    label = say("Yearly premium (blank: as priced)", "Premi per tahun (kosong: sesuai tarif)")
    panel.number("premium", label, None, (0.01, 10**13), styles.MONEY, optional=True)
    panel.number(
        "surrender_share",
        say("Surrender pays, of the net reserve", "Nilai tebus, dari cadangan neto"),
        0.9,
        (0, 1),
        share,
    )
    panel.number(
        "surrender_year", say("From the end of year", "Mulai akhir tahun ke-"), 2, (1, 130)
    )
    panel.section(say("Pricing basis", "Asumsi tarif"))
    panel.table("pricing_table", _OWN_TABLE, "", "FALSE")
    panel.number("pricing_mortality", _SHARE, 1.1, (0.1, 10), share)
    panel.rate("pricing_rate", LABELS["rate"], 0.05)
    panel.number(
        "pricing_expenses",
        say("Share of the expected expenses", "Porsi dari estimasi biaya"),
        1.1,
        (0, 3),
        share,
    )
    panel.section(say("Reserving basis", "Asumsi cadangan"))
    panel.choice("basis", say("Method", "Metode"), "net", _BASES)
    unused = "NOT(has_basis)"
    panel.table("reserve_table", _OWN_TABLE, "", "FALSE")
    panel.grey_out(unused)
    panel.number("reserve_mortality", _SHARE, 1.2, (0.1, 10), share, unused=unused)
    panel.number("reserve_rate", LABELS["rate"], 0.045, (-0.5, 1), share, unused=unused)
    panel.section(say("Expected basis", "Asumsi estimasi terbaik"))
    panel.table("table", LABELS["table"], "TMI4-M")
    panel.number("mortality", _SHARE, 0.9, (0.1, 10), share)
    panel.rate("rate", say("Interest earned", "Hasil investasi"), 0.065)
    for name, (label, example) in _LAPSES.items():
        panel.number(name, label, example, (0, 0.9), share)
    panel.expenses(EXPECTED_EXPENSES)
    panel.section(say("Measures and sensitivity", "Ukuran laba dan sensitivitas"))
    panel.number(
        "risk_rate", say("Risk discount rate", "Tingkat diskonto risiko"), 0.1, (0, 0.9), share
    )
    panel.number(
        "target_margin", say("Profit margin wanted", "Target margin laba"), 0.05, (0, 0.9), share
    )
    panel.number(
        "mortality_step",
        say("Step in mortality, as a share of it", "Selang mortalitas, sebagai porsinya"),
        0.1,
        (0, 0.9),
        share,
    )
    panel.number(
        "rate_step",
        say("Step in the rates of interest", "Selang tingkat bunga"),
        0.01,
        (0, 0.1),
        share,
    )
    panel.number(
        "lapse_step",
        say("Step in lapses, as a share of them", "Selang lapse, sebagai porsinya"),
        0.25,
        (0, 1),
        share,
    )
    panel.number(
        "expense_step",
        say("Step in expenses, as a share of them", "Selang biaya, sebagai porsinya"),
        0.1,
        (0, 1),
        share,
    )


def write_working(panel: Panel) -> None:
    panel.begin_working()
    panel.work("has_basis", "Do the reserves have a table?", f"={_HAS_BASIS}")
    for name in ("pricing_table", "reserve_table"):
        panel.work(f"{name}_used", f"{name}, as an argument", f'=IF({name}="",table,{name})')
    policy_page.describe_insurance(panel)
    reserving = [
        ("basis", "", "Method", "basis_used"),
        ("reserve_rate", "", "Interest rate", 'IF(has_basis,reserve_rate,"")'),
    ]
    panel.block("reserving", reserving)
    panel.section("Pricing")
    # A fault here is found again by the trial, which gives the reason.
    price = f"GROSS_PREMIUM({_PRICED},policy,{_scaled_expenses('pricing_expenses')})"
    schedule = f"RESERVE_SCHEDULE({_PRICED},policy)"
    for name, label, expression, style in (
        ("premium_priced", "Gross premium", price, styles.MONEY),
        ("premium_tested", "Premium tested", 'IF(premium="",premium_priced,premium)', styles.MONEY),
        ("policy_years", "Years that can begin", f"ROWS({schedule})-1", styles.PLAIN),
    ):
        panel.work(name, label, f'=IF(faults="",{unless_refused(expression)},"")', style)
    trials = [
        trial
        for row in (SCENARIOS[0], SCENARIOS[-1] + 1)
        for trial in zip(
            ("has_basis", "NOT(has_basis)"),
            _calls("PROFIT", "premium_tested", row, ""),
            strict=True,
        )
    ]
    # The tables go first: Calc never calls EXPLAIN with an error among its arguments.
    tables = ("ADJUST_TABLE(table,mortality)", "ADJUST_TABLE(pricing_table_used,pricing_mortality)")
    reserve_table = ("has_basis", "ADJUST_TABLE(reserve_table_used,reserve_mortality)")
    panel.try_calls(*tables, reserve_table, price, schedule, *trials)
    length = projected("PROFIT_TEST", around="ROWS({})-2")
    panel.work("tested_years", "Years of the ledger", f'=IF(problem="",{length},0)')
    panel.work("listed_years", "Years listed", f"=MIN(tested_years,{MOST_YEARS})")
    panel.end_working()


def write_scenarios(sheet: Sheet) -> None:
    """A last row takes every step up at once, for the trial: none may pass a function's limit."""
    sheet.put("A1:H1", "Working: the scenarios", styles.TITLE)
    sheet.heighten(1, 30)
    labels = ["Scenario", "Mortality", "Interest", "Expenses", "Risk rate"]
    sheet.header("A3", [*labels, "Lapses, 1", "Lapses, 2", "Lapses, later"], left=1)
    rows: list[tuple[str, dict[str, str]]] = [(say("Expected", "Estimasi terbaik"), {})]
    rows += [
        (f'={shock}&" {mark}"&{percent(step)}', {shock: f"{sign}{step}"})
        for shock, step in _SHOCKS.items()
        for sign, mark in (("+", "+"), ("-", "\N{MINUS SIGN}"))
    ]
    rows.append(("Every step up", {shock: f"+{step}" for shock, step in _SHOCKS.items()}))
    for row, (label, changes) in enumerate(rows, SCENARIOS[0]):
        deaths, earned, lapses, costs, risk = (changes.get(shock, "") for shock in _SHOCKS)
        values = [f"mortality*(1{deaths})", f"rate{earned}", f"1{costs}", f"risk_rate{risk}"]
        values += [
            f'IF({year}>N(policy_years),"",MIN({name}*(1{lapses}),1))'
            for year, name in enumerate(_LAPSES, 1)
        ]
        sheet.put(f"A{row}", _unless_faults(label[1:]) if label[0] == "=" else label, LABEL)
        sheet.row(f"B{row}", map(_unless_faults, values), LABEL | FIGURE | styles.PERCENT)


def write_surrenders(sheet: Sheet) -> None:
    sheet.header("J3", ["Year", "Surrender value, of the sum insured"], lines=2)
    for year in range(1, MOST_YEARS + 1):
        row = SCENARIOS[0] + year - 1
        value = f"surrender_share*MAX(RESERVE({_PRICED},J{row},policy),0)/sum_insured"
        paid = f"IF(OR(J{row}<surrender_year,J{row}=policy_years),0,{value})"
        sheet.put(f"J{row}", year, LABEL)
        formula = f'=IF(J{row}>N(policy_years),"",{paid})'
        sheet.put(f"K{row}", formula, LABEL | FIGURE | styles.FACTOR)
    sheet.book.define("surrenders", sheet.ref(f"K{SCENARIOS[0]}:K{row}"))


def write_profit_test(sheet: Sheet, labels: Sequence[str]) -> Callable[[int, int], str]:
    """One call for the whole ledger. Gives the cell of a year, and of a place in `labels`.

    An array formula may have only 255 characters, so it takes some arguments from cells nearby.
    """
    sheet.header("A17", ["For the ledger's call", "Value"], left=1)
    copies = {
        "Product": "product_used",
        "Premium": "premium_tested",
        "Reserves have a table": "has_basis",
        "Share of its rates": "reserve_mortality",
    }
    for row, (label, name) in enumerate(copies.items(), 18):
        sheet.put(f"A{row}", label, LABEL)
        sheet.put(f"B{row}", _unless_faults(name), LABEL | FIGURE)
    top, bottom = SCENARIOS[0], SCENARIOS[0] + MOST_YEARS
    sheet.put("M1:U1", "PROFIT_TEST, by its rows and columns. The last row repeats.", styles.NOTE)
    sheet.header("M2", ["Row", *labels], lines=2)
    sheet.row("N3", range(2, 2 + len(labels)), LABEL | FIGURE)
    for year in range(MOST_YEARS + 1):
        sheet.put(f"M{top + year}", f"=MIN({year},listed_years)+2", LABEL)
    call = (
        "PROFIT_TEST(ADJUST_TABLE(table,$B$4),$C$4,age,$B$18,$B$19,$E$4,policy,expenses,"
        '"lapses",$F$4:$H$4,"surrender",surrenders,reserving,'
        '"reserve_table",IF($B$20,ADJUST_TABLE(reserve_table_used,$B$21),""))'
    )
    formula = f'=IF(problem="",INDEX({call},$M${top}:$M${bottom},$N$3:$U$3),"")'
    sheet.array(f"N{top}:U{bottom}", formula, LABEL | FIGURE | styles.MONEY)
    return lambda year, place: sheet.ref(f"{'NOPQRSTU'[place]}{top + year}")


def _unless_faults(expression: str) -> str:
    return f'=IF(faults="",{expression},"")'
