"""Gross premium rates, ages by terms, from one formula."""

from workbooks.src.kit import Book, Sheet, styles
from workbooks.src.kit.language import money, percent, years
from workbooks.src.kit.styles import FIGURE, FIT, LABEL
from workbooks.src.templates.common import policy_page
from workbooks.src.templates.common import report_page as page
from workbooks.src.templates.common.panel import Panel
from workbooks.src.templates.common.policy_terms import PREMIUM_FREQUENCIES, PRODUCTS
from workbooks.src.templates.common.report_page import ANNUITY, FOR_LIFE, shown

_COLUMNS = "FGHIJKLMN"
_ROWS = 41
_TOP = 9  # The row of the first age.
_BOTTOM = _TOP + _ROWS - 1
_WORKING = _BOTTOM + 12
_NOTE = (
    "A dash means not offered: the column's years run past the oldest age. "
    "Premiums are paid in advance. "
    "Deaths are paid at the end of the year, and annuities yearly in advance."
)


def _premium(age: str, term: str, deferral: str, premium_term: str) -> str:
    terms = f'"term",{term},"deferral",{deferral},"premium_term",{premium_term}'
    return f"GROSS_PREMIUM(table,rate,{age},product_used,{terms},shared_terms,expenses)"


def build(book: Book) -> None:
    sheet, panel = page.report_sheet(book, "Rates", [10.5] * 10)
    _write_inputs(panel)
    _write_working(panel)
    _write_basis(sheet)
    _write_axes(sheet)
    _write_columns_working(sheet)
    _write_rates(sheet)
    sheet.put(f"E{_BOTTOM + 1}:N{_BOTTOM + 2}", _NOTE, styles.NOTE | styles.WRAP)
    page.write_heading(sheet, f"E{_BOTTOM + 3}", "Expenses allowed for")
    page.write_expenses(sheet, _BOTTOM + 4, ["EHII", "JMNN"])
    page.print_page(sheet, f"E1:N{_BOTTOM + 8}")


def _write_inputs(panel: Panel) -> None:
    panel.section("Product")
    panel.text("reference", "Reference", "RB-0001")
    panel.choice("product", "Product", "endowment", PRODUCTS)
    panel.choice("frequency", "Premiums are paid", "yearly", PREMIUM_FREQUENCIES)
    label = "Most years of premiums (may be blank)"
    unused = f"OR({FOR_LIFE},is_single)"
    panel.number("premium_term", label, None, (1, 130), optional=True, unused=unused)
    label = "Sum insured that bears the per-policy costs"
    panel.number("sum_insured", label, 100_000_000, page.AMOUNTS, styles.WHOLE)
    panel.number("unit", "Rates are per", 1000, page.AMOUNTS, styles.WHOLE)
    panel.text("currency", "Currency", "Rp")
    panel.section("Ages and terms")
    panel.number("first_age", "First age", 20, (0, 130))
    panel.number("age_step", "Step between ages", 1, (1, 50))
    panel.number("first_term", "First term", 5, (1, 130))
    panel.number("term_step", "Step between terms", 5, (1, 50))
    panel.number(
        "end_age", "Oldest age at a term's end (may be blank)", 85, (1, 130), optional=True
    )
    panel.refuse(
        "AND(ISNUMBER(end_age),N(first_age)+N(first_term)>N(end_age))",
        "end_age is below first_age + first_term, so nothing is offered.",
    )
    panel.basis()


def _write_working(panel: Panel) -> None:
    panel.begin_working()
    panel.work("is_single", "One premium only?", '=frequency_phrase="Single"')
    policy_page.find_oldest(panel, "Oldest age at a term's end")
    size = ("sum_insured", "", "Benefit", "sum_insured")
    panel.block("shared_terms", [size, ("frequency", "", "Premiums a year", "frequency_used")])
    first_column = [f"F{_WORKING + row}" for row in (1, 2, 3)]
    premiums = (_premium(age, *first_column) for age in ("first_age", "MAX(ages)"))
    panel.try_calls(*premiums, policy_page.LISTING, also=["table_end+0"])
    panel.end_working()


def _write_basis(sheet: Sheet) -> None:
    summary = (
        f'IF(is_single,"Single","Yearly")&" gross premium for each "&{money("unit")}'
        f'&IF({ANNUITY}," a year of annuity."," of sum insured.")'
        '&IF(frequency_used>1," Divide by "&frequency_used&" for each instalment.","")'
    )
    page.write_top(sheet, "Rate book", summary, "EIJ")
    premiums = (
        f'frequency_phrase&IF(OR(is_single,{FOR_LIFE},premium_term=""),"",'
        f'", for at most "&{years("premium_term")})'
    )
    facts = [
        ("Product", shown("product_phrase")),
        ("Premiums", shown(premiums)),
        ("Priced for a policy of", shown(money("sum_insured"))),
        ("Mortality table", shown("table")),
        ("Interest rate", shown(f'{percent("rate")}&" a year"')),
        ("Oldest age at term's end", shown('oldest&""')),
    ]
    page.write_facts(sheet, 3, facts, ["EFGI", "JKLN"])


def _write_axes(sheet: Sheet) -> None:
    meaning = (
        f'=IF({FOR_LIFE},IF(is_single,"Cover for life","Years of premiums"),'
        f'IF({ANNUITY},"Years until the annuity starts","Term in years"))'
    )
    sheet.put(f"E{_TOP - 2}:E{_TOP - 1}", "Age at entry", styles.HEADER | styles.CENTRE)
    sheet.put(f"F{_TOP - 2}:N{_TOP - 2}", meaning, styles.HEADER | styles.CENTRE)
    for place, column in enumerate(_COLUMNS):
        term = f"first_term+{place}*term_step"
        single = '"Single"' if place == 0 else '""'
        paying = '"For life"' if column == _COLUMNS[-1] else term
        formula = f'=IF(faults="",IF({FOR_LIFE},IF(is_single,{single},{paying}),{term}),"")'
        sheet.put(f"{column}{_TOP - 1}", formula, styles.HEADER)
    policy_page.write_ages(sheet, "E", range(_TOP, _BOTTOM + 1), "first_term")
    sheet.book.define("terms", sheet.ref(f"F{_TOP - 1}:N{_TOP - 1}"))


def _write_columns_working(sheet: Sheet) -> None:
    """What a column's heading means for each argument; `#` stands for the heading."""
    page.write_heading(sheet, f"E{_WORKING}", "Working: the arguments of each column")
    limited = f'IF(OR({FOR_LIFE},premium_term=""),#,MIN(#,premium_term))'
    rows = {
        "cover_terms": f'IF(OR({FOR_LIFE},{ANNUITY}),"",#)',
        "deferrals": f"IF({ANNUITY},#,0)",
        "paying_terms": f"IF(is_single,1,{limited})",
        "spans": "N(#)",
    }
    for row, (name, meaning) in enumerate(rows.items(), _WORKING + 1):
        sheet.put(f"E{row}", name, styles.CELL | styles.CODE | FIT)
        formulas = ["=" + meaning.replace("#", f"{column}${_TOP - 1}") for column in _COLUMNS]
        sheet.row(f"F{row}", formulas, LABEL | FIGURE)
        sheet.book.define(name, sheet.ref(f"F{row}:N{row}"))


def _write_rates(sheet: Sheet) -> None:
    premium = _premium("ages", "cover_terms", "deferrals", "paying_terms")
    offered = f'IF(ages+spans>oldest,"–",{premium}*unit/sum_insured)'
    formula = f'=IF((ages="")+(terms="")+(problem<>""),"",{offered})'
    policy_page.write_rates(sheet, f"E{_COLUMNS}", range(_TOP, _BOTTOM + 1), formula)
