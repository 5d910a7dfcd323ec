"""What the templates of life policies share: terms, columns of reserves and grids of rates."""

from collections.abc import Callable, Sequence

from workbooks.src.kit import Sheet, say, styles
from workbooks.src.kit.language import money, years
from workbooks.src.kit.styles import FIGURE, FIT, LABEL
from workbooks.src.templates.common import report_page as page
from workbooks.src.templates.common.choices import Option
from workbooks.src.templates.common.panel import Panel
from workbooks.src.templates.common.policy_terms import PRODUCTS
from workbooks.src.templates.common.report_page import ANNUITY, FOR_LIFE, shown

SMALL = styles.RIGHT | FIT | {"font_size": 9}
BENEFIT_FREQUENCIES = {
    "yearly": Option(1, say("year", "tahun")),
    "half-yearly": Option(2, say("half-year", "semester")),
    "quarterly": Option(4, say("quarter", "triwulan")),
    "monthly": Option(12, say("month", "bulan")),
    "continuous": Option("continuous", ""),
}
LABELS = {
    "product": say("Product", "Produk"),
    "age": say("Age at entry", "Usia masuk"),
    "term": say("Term in years", "Masa asuransi (tahun)"),
    "premium_term": say(
        "Years of premiums (blank: whole term)", "Masa bayar (kosong: seluruh masa)"
    ),
    "frequency": say("Premiums are paid", "Cara bayar premi"),
    "sum_insured": say("Sum insured", "Uang pertanggungan"),
    "benefit_frequency": say("Death claims are settled", "Klaim meninggal dibayar"),
    "table": say("Mortality table", "Tabel mortalitas"),
    "rate": say("Interest rate", "Tingkat bunga"),
    "currency": say("Currency", "Mata uang"),
}
BENEFIT = f"IF({ANNUITY},{say('Annuity a year', 'Anuitas per tahun')},{LABELS['sum_insured']})"
INSURANCES = {name: option for name, option in PRODUCTS.items() if name != "annuity"}
CLAIM_DATES = 'IF(product_used="pure endowment",1,benefit_frequency_used)'
LISTING = "LIFE_TABLE(table)"
_SINGLE = 'frequency_phrase="Single"'
_NO_ADD_IN = (
    "The rates need the add-in. For a copy that does not, use xl-actuarial report --values."
)


def ask_for_insurance(
    panel: Panel, term: int, frequencies: dict[str, Option], fewest_years: int = 1
) -> None:
    """A policy that is no annuity, with premiums in at least `fewest_years`."""
    panel.choice("product", LABELS["product"], "endowment", INSURANCES)
    panel.number("age", LABELS["age"], 35, (0, 130))
    panel.number("term", LABELS["term"], term, (fewest_years, 130), unused=FOR_LIFE)
    label = LABELS["premium_term"]
    panel.number("premium_term", label, None, (fewest_years, 130), optional=True, unused=_SINGLE)
    panel.choice("frequency", LABELS["frequency"], "yearly", frequencies)
    panel.number("sum_insured", LABELS["sum_insured"], 100_000_000, page.AMOUNTS, styles.WHOLE)
    panel.choice("benefit_frequency", LABELS["benefit_frequency"], "yearly", BENEFIT_FREQUENCIES)
    panel.text("currency", LABELS["currency"], "Rp")


def describe_insurance(panel: Panel) -> None:
    """The block `policy`, from the inputs of `ask_for_insurance`."""
    paying = f'IF({_SINGLE},1,IF(premium_term<>"",premium_term,cover_years))'
    panel.block(
        "policy",
        [
            ("sum_insured", "", "Benefit", "sum_insured"),
            ("term", "cover_years", "Years of cover", f'IF({FOR_LIFE},"",term)'),
            ("premium_term", "paying_years", "Years of premiums", paying),
            ("frequency", "payments", "Premiums a year", "frequency_used"),
            ("benefit_frequency", "claim_dates", "Benefit dates a year", CLAIM_DATES),
        ],
    )


def insurance_facts(single: str = _SINGLE) -> list[tuple[str, str]]:
    """Those of a policy, for `write_facts`. `single` holds if there is one premium only."""
    for_life = say("For life", "Seumur hidup")
    paying = f'IF(paying_years="",{say("for life", "seumur hidup")},{years("paying_years")})'
    premiums = f'IF({single},{say("Single premium", "Premi tunggal")},frequency_said&", "&{paying})'
    deferred = say("For life, after {n}", "Seumur hidup, setelah {n}", n=years("term"))
    term = (
        f"IF({FOR_LIFE},{for_life},IF({ANNUITY},IF(term=0,{for_life},{deferred}),{years('term')}))"
    )
    period = "benefit_frequency_said"
    when = {
        'product_used="pure endowment"': say("At maturity", "Saat jatuh tempo"),
        f'AND({ANNUITY},{period}="")': say("Continuously", "Terus-menerus"),
        f'{period}=""': say("On death, at once", "Segera saat meninggal"),
        ANNUITY: say("At the start of each {p}", "Setiap awal {p}", p=period),
    }
    paid: str = say("End of {p} of death", "Akhir {p} meninggal", p=period)
    for condition, words in reversed(when.items()):
        paid = f"IF({condition},{words},{paid})"
    return [
        (LABELS["product"], shown("product_said")),
        (LABELS["age"], shown('age&""')),
        (say("Term", "Masa asuransi"), shown(term)),
        (say("Premiums", "Premi"), shown(premiums)),
        (f"={BENEFIT}", shown(money("sum_insured"))),
        (say("Benefit paid", "Manfaat dibayar"), shown(paid)),
    ]


def count_years(panel: Panel, schedule: str, most: int) -> None:
    """`schedule` is a call of RESERVE_SCHEDULE, and the template has room for `most` years."""
    panel.section("Length of the schedule")
    panel.work("policy_years", "Years that can begin", f'=IF(problem="",ROWS({schedule})-1,0)')
    survived = '=IF(problem="",policy_years-IF(PX(table,age,policy_years)>0,0,1),0)'
    panel.work("survived_years", "Years that can be survived", survived)
    panel.work("listed_years", "Years listed", f"=MIN(survived_years,{most})")


def write_parts(
    sheet: Sheet, top: int, lines: Sequence[tuple[str, str | None, str]], premium: str
) -> None:
    """Names `breakdown`. Each line is a label, a remark (None for a total) and an amount."""
    for row, (label, remark, amount) in enumerate(lines, top):
        look = styles.TOTAL if remark is None else styles.CELL
        sheet.put(f"E{row}:F{row}", label, look)
        sheet.put(f"G{row}:H{row}", remark, look | styles.NOTE)
        look = look | styles.RIGHT | FIT
        sheet.put(f"I{row}", shown(amount), look | {"num_format": '#,##0;-#,##0;"–"'})
        share = shown(f"IF({premium}>0,I{row}/{premium},0)")
        sheet.put(f"J{row}", share, look | {"num_format": '0.0%;-0.0%;"–"'})
    amounts = f"I{top}:I{top + len(lines) - 1}"
    page.allow_cents(sheet, amounts)
    sheet.book.define("breakdown", sheet.ref(amounts))


def write_series(
    sheet: Sheet, name: str, columns: tuple[str, str], rows: range, value: Callable[[str], str]
) -> str:
    """Names a column of the `value` at each cell of a column of times, which is given first.

    Past the policy's end the last time repeats, so a chart stops there without an #N/A.
    """
    times, letter = columns
    for row in rows:
        formula = value(f"{times}{row}")
        if row != rows[0]:
            formula = f"IF({times}{row}={times}{row - 1},{letter}{row - 1},{formula})"
        sheet.put(f"{letter}{row}", shown(formula), LABEL | FIGURE | styles.MONEY)
    cells = sheet.ref(f"{letter}{rows[0]}:{letter}{rows[-1]}")
    sheet.book.define(name, cells)
    return cells


def write_listing(
    sheet: Sheet, columns: str, rows: range, lines: Callable[[int], Sequence[str]]
) -> None:
    """Close rows of expressions, as `lines` gives them. A row is blank if its first is."""
    for row in rows:
        first, *others = lines(row)
        key = f"{columns[0]}{row}"
        sheet.put(key, f"={first}", SMALL | styles.BOLD)
        formulas = [f'=IF({key}="","",{value})' for value in others]
        sheet.row(f"{columns[1]}{row}", formulas, SMALL | styles.WHOLE)
        sheet.raw.set_row(row - 1, 12)
    cells = f"{columns[0]}{rows[0]}:{columns[-1]}{rows[-1]}"
    sheet.highlight(cells, f'=${columns[0]}{rows[0]}<>""', styles.CELL)


def write_note(sheet: Sheet, cells: str, note: str) -> None:
    """On a later page, where the problem takes its place."""
    sheet.put(cells, f'=IF(problem="",{note},problem)', styles.NOTE | styles.WRAP)
    sheet.highlight(cells, '=problem<>""', styles.BAD)


def find_oldest(panel: Panel, label: str) -> None:
    """Both are blank if LISTING fails. Give that and `table_end` to the trial."""
    last = f'=IFERROR(INDEX({LISTING},ROWS({LISTING}),1),"")'
    panel.work("table_end", "The table's last age", last)
    panel.work("oldest", label, '=IF(table_end="","",MIN(table_end,end_age))')


def write_ages(sheet: Sheet, column: str, rows: range, shortest: str) -> None:
    """Names `ages`: those at which the `shortest` term ends by `oldest`."""
    key = styles.BOLD | styles.CENTRE | {"font_color": styles.NAVY}
    sheet.put(f"{column}{rows[0]}", '=IF(faults="",first_age,"")', key)
    for row in rows[1:]:
        age = f"{column}{row - 1}+age_step"
        formula = f'=IF({column}{row - 1}="","",IF({age}+{shortest}>N(oldest),"",{age}))'
        sheet.put(f"{column}{row}", formula, key)
    sheet.book.define("ages", sheet.ref(f"{column}{rows[0]}:{column}{rows[-1]}"))


def write_rates(sheet: Sheet, columns: str, rows: range, formula: str) -> None:
    """Names `rates`, which one formula spills. `columns` begin with that of the ages."""
    ages, first, last, top, bottom = columns[0], columns[1], columns[-1], rows[0], rows[-1]
    cells = f"{first}{top}:{last}{bottom}"
    rates = sheet.array(cells, formula, SMALL | styles.MONEY, spill=True)
    sheet.book.define("rates", rates)
    banded = f'AND(${ages}{top}<>"",MOD(ROW()-{top},10)>=5)'
    band: styles.Style = {"bg_color": "#EEF2F7"}
    sheet.highlight(f"{ages}{top}:{ages}{bottom}", f"={banded}", band)
    # Calc applies only the first rule that holds.
    for size, digits in (("unit<1000", styles.decimals(5)), ("unit>=1000000", styles.WHOLE)):
        sheet.highlight(cells, f"=AND({banded},{size})", band | digits)
        sheet.highlight(cells, f"={size}", digits)
    sheet.highlight(cells, f"={banded}", band)
    notice = f"{ages}{top - 3}:{last}{top - 3}"
    sheet.put(notice, _NO_ADD_IN, {"num_format": ";;;"})
    sheet.highlight(notice, f"=ISERROR(${first}${top})", styles.WARNING | {"num_format": "@"})
