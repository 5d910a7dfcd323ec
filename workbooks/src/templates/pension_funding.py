"""One career's pension, funded by four methods side by side."""

from functools import partial
from typing import NamedTuple

from workbooks.src.kit import Book, Series, Sheet, add_chart, styles
from workbooks.src.kit.language import money, percent, years
from workbooks.src.kit.styles import FIGURE, FIT, LABEL
from workbooks.src.templates.common import policy_page
from workbooks.src.templates.common import report_page as page
from workbooks.src.templates.common.panel import Panel, unless_refused
from workbooks.src.templates.common.policy_terms import FREQUENCIES
from workbooks.src.templates.common.report_page import shown

_LIFE = 'ADJUST_TABLE(table,mortality,0,"ultimate",TRUE),rate'
_LONGEST = 55
_AGES = range(7, 7 + _LONGEST + 1)  # Rows, from entry to retirement.
_TOP = 16  # The row of the first method.
_COSTS, _LIABILITIES, _RATES = "OPQR", "STUV", "WXYZ"
_SHARE: styles.Style = {"num_format": "0.00%"}
_NOTES = (
    "A normal cost is paid at the start of its year, and a liability is for a member then in "
    "service, just before it. Pay rises once a year. Death is the only exit before retirement, and "
    "nothing is paid on it. A select table's ultimate rates are used. The pension does not rise."
)


class _Method(NamedTuple):
    name: str
    word: str
    label: str
    colour: str
    dashed: bool = False

    @property
    def heading(self) -> str:
        return self.label.replace(" unit", "\nunit").replace(", ", ",\n")

    def call(self, age: str) -> str:
        member = f"{age},{age}-entry_age,{_salary(age)},retirement_age,accrual"
        return f'PENSION_FUNDING({_LIFE},{member},"{self.word}",plan)'

    def figure(self, place: int, age: str) -> str:
        return f"INDEX({self.call(age)},1,{place})"


_METHODS = (
    _Method("tuc", "traditional_unit_credit", "Traditional unit credit", styles.ORANGE),
    _Method("puc", "projected_unit_credit", "Projected unit credit", styles.NAVY),
    _Method("share", "entry_age", "Entry age, share of pay", styles.TEAL),
    _Method("amount", "entry_age_amount", "Entry age, level amount", styles.PLUM, True),
)


def _salary(age: str) -> str:
    return f"salary*(1+salary_growth)^({age}-age)"


def build(book: Book) -> None:
    sheet, panel = page.report_sheet(book, "Funding", [15] * 6)
    career = book.sheet("Career", [5, *[11.5] * 9, 3, 6, 13, 10, *[13] * 8, *[11] * 4])
    _write_inputs(panel)
    _write_working(panel)
    _write_member(sheet)
    _write_methods(sheet, career)
    _write_working_columns(career)
    _write_career(career)
    charts = (
        ("E22:J37", "Normal cost, as a share of pay", _RATES, "0%"),
        ("E38:J53", "Accrued liability", _LIABILITIES, "#,##0"),
    )
    for cells, title, letters, form in charts:
        series = [
            Series(method.label, _column(career, letter), method.colour, method.dashed)
            for method, letter in zip(_METHODS, letters, strict=True)
        ]
        served = _column(career, "L")
        add_chart(
            sheet,
            cells,
            "scatter",
            title,
            served,
            series,
            x_title="Years of service",
            y_format=form,
        )
    sheet.put("E54:J56", _NOTES, page.FOOTNOTE)
    page.print_page(sheet, "E1:J56")


def _column(sheet: Sheet, letter: str) -> str:
    return sheet.ref(f"{letter}{_AGES[0]}:{letter}{_AGES[-1]}")


def _write_inputs(panel: Panel) -> None:
    ages = (0, 100)
    panel.section("Member")
    panel.text("reference", "Member or plan reference", "PF-0001")
    panel.number("entry_age", "Age at joining", 25, ages)
    panel.number("retirement_age", "Retirement age", 58, ages)
    career = "N(retirement_age)-N(entry_age)"
    reason = f"retirement_age must be 1 to {_LONGEST} years after entry_age."
    panel.refuse(f"OR({career}<1,{career}>{_LONGEST})", reason)
    panel.number("age", "Age now", 40, ages)
    reason = "age must be from entry_age to a year before retirement_age."
    panel.refuse("OR(N(age)<N(entry_age),N(age)>=N(retirement_age))", reason)
    panel.number("salary", "Pay for the coming year", 120_000_000, page.AMOUNTS, styles.WHOLE)
    panel.text("currency", "Currency", "Rp")
    panel.section("Pension")
    panel.number(
        "accrual", "Share of final pay, for each year served", 0.025, (0, 0.5), styles.PERCENT
    )
    panel.number("average_years", "Final pay is the mean of these years", 1, (1, _LONGEST))
    panel.choice("frequency", "It is paid in advance", "monthly", FREQUENCIES)
    label = "Value of 1 a year (blank: from the table)"
    panel.number("annuity_factor", label, None, (1, 100), styles.FACTOR, optional=True)
    panel.section("Basis")
    panel.table("table", "Mortality table", "TMI4-M")
    panel.number("mortality", "Share of the table's rates", 1, (0.1, 10), styles.PERCENT)
    panel.rate("rate", "Interest rate, yearly effective", 0.07)
    panel.number("salary_growth", "Yearly rise in pay", 0.05, (0, 0.5), styles.PERCENT)


def _write_working(panel: Panel) -> None:
    panel.begin_working()
    for_life = f'ANNUITY({_LIFE},retirement_age,"frequency",frequency_used)'
    # An error in the block would hide its own reason from EXPLAIN.
    value = f'IF(annuity_factor="",{unless_refused(for_life)},annuity_factor)'
    panel.block(
        "plan",
        [
            ("salary_growth", "", "Yearly rise in pay", "salary_growth"),
            ("average_years", "", "Years of final pay", "average_years"),
            ("annuity", "factor", "Value of 1 a year", value),
        ],
    )
    # The table goes first: Calc never calls EXPLAIN with an error among its arguments.
    panel.try_calls(_LIFE.removesuffix(",rate"), for_life, _METHODS[2].call("age"))
    panel.section("The career")
    panel.work("career_years", "Its length", '=IF(problem="",retirement_age-entry_age,0)')
    # A sum of its own, to check the function by.
    count = "MIN(average_years,career_years)"
    mean = f"IF(salary_growth=0,1,((1+salary_growth)^{count}-1)/salary_growth/{count})"
    final = shown(f"{_salary(f'retirement_age-{count}')}*{mean}")
    panel.work("final_pay", "Final pay", final, styles.WHOLE)
    reaching = f"PURE_ENDOWMENT({_LIFE},entry_age,career_years)"
    panel.work(
        "at_entry",
        "The pension's value at entry",
        shown(f"pension*factor*{reaching}"),
        styles.WHOLE,
    )
    panel.end_working()


def _write_member(sheet: Sheet) -> None:
    summary = (
        f'"A pension of "&{percent("accrual")}&" of final pay for each of "&{years("career_years")}'
        '&" of service. Four methods pay for the same pension, some sooner and some later."'
    )
    page.write_top(sheet, "Pension funding", summary, "EGH")
    page.write_heading(sheet, "E3", "Member and basis")
    mean = 'IF(average_years=1,"The last year\'s","Mean of the last "&average_years&" years")'
    given = '"Given: "&ROUND(factor,4)&" for 1 a year"'
    facts = [
        ("Joined at", shown('"Age "&entry_age')),
        ("Retires at", shown('"Age "&retirement_age')),
        ("Pay", shown(f'{money("salary")}&" at age "&age')),
        ("Final pay", shown(mean)),
        ("Pension", shown(f'IF(annuity_factor="",frequency_phrase&", in advance",{given})')),
        ("Mortality table", shown("table")),
        ("Mortality", shown(f'{percent("mortality")}&" of the table\'s rates"')),
        ("Interest rate", shown(f'{percent("rate")}&" a year"')),
        ("Pay rises", shown(f'{percent("salary_growth")}&" a year"')),
        ("Amounts in", '=currency&""'),
    ]
    page.write_facts(sheet, 4, facts)
    tiles = [
        ("pension", "Pension a year", "accrual*career_years*final_pay", styles.WHOLE),
        ("at_retirement", "Its value at retirement", "pension*factor", styles.WHOLE),
        ("value_now", "Its value now", _METHODS[0].figure(3, "age"), styles.WHOLE),
    ]
    page.write_tiles(sheet, 10, tiles)


def _write_methods(sheet: Sheet, career: Sheet) -> None:
    page.write_heading(sheet, f"E{_TOP - 2}", "The four methods, now")
    sheet.put(f"E{_TOP - 1}:F{_TOP - 1}", "Method", styles.HEADER | styles.LEFT)
    sheet.row(f"G{_TOP - 1}", ["Normal cost", "Of pay", "Liability", "Of the value"], styles.HEADER)
    for row, method in enumerate(_METHODS, _TOP):
        sheet.put(f"E{row}:F{row}", method.label, styles.CELL | styles.BOLD | FIT)
        for column, value, style in (
            ("G", f"INDEX({method.name}_costs,age-entry_age+1)", styles.WHOLE),
            ("H", f"G{row}/salary", _SHARE),
            ("I", f"INDEX({method.name}_liabilities,age-entry_age+1)", styles.WHOLE),
            ("J", f"IF(value_now>0,I{row}/value_now,0)", _SHARE),
        ):
            sheet.put(f"{column}{row}", shown(value), FIGURE | style)
    last = _TOP + len(_METHODS) - 1
    sheet.book.define("methods", sheet.ref(f"G{_TOP}:J{last}"))
    gaps = (f"ABS(SUMPRODUCT({m.name}_costs,{_column(career, 'N')})-at_entry)" for m in _METHODS)
    claim = "by each method, the career's normal costs are worth the pension"
    page.write_check(sheet, f"E{last + 1}", "+".join(gaps), "at_entry", claim)


def _write_working_columns(sheet: Sheet) -> None:
    top = _AGES[0]
    sheet.put("L2:Z2", "Working: every year", styles.HEADING)
    sheet.put("L3:R4", "Not printed. The last year repeats.", styles.NOTE)
    labels = [method.heading for method in _METHODS]
    sheet.header(f"L{top - 1}", ["Service", "Age", "Worth at entry", *labels * 3], lines=2)
    for letters, title in (
        (_COSTS, "Normal cost"),
        (_LIABILITIES, "Liability"),
        (_RATES, "Of pay"),
    ):
        sheet.put(
            f"{letters[0]}{top - 2}:{letters[-1]}{top - 2}", title, styles.HEADER | styles.CENTRE
        )
    for served, row in enumerate(_AGES):
        sheet.put(f"L{row}", f"=MIN({served},career_years)", LABEL)
        sheet.put(f"M{row}", shown(f"entry_age+L{row}"), LABEL | FIGURE)
        worth = f"IF(L{row}<career_years,PURE_ENDOWMENT({_LIFE},entry_age,L{row}),0)"
        sheet.put(f"N{row}", shown(worth), LABEL | FIGURE | styles.FACTOR)
        for cost, letter in zip(_COSTS, _RATES, strict=True):
            # The last year's rate is drawn on to retirement, when no cost is due.
            rate = f"{cost}{row}/({_salary(f'M{row}')})"
            rate = f"IF(L{row}<career_years,{rate},{letter}{row - 1})"
            sheet.put(f"{letter}{row}", shown(rate), LABEL | FIGURE | _SHARE)
    for method, cost, liability in zip(_METHODS, _COSTS, _LIABILITIES, strict=True):
        for name, letter, place in (("costs", cost, 2), ("liabilities", liability, 1)):
            figure = partial(method.figure, place)
            policy_page.write_series(sheet, f"{method.name}_{name}", ("M", letter), _AGES, figure)


def _write_career(sheet: Sheet) -> None:
    top = _AGES[0]
    page.write_title(sheet, "The career, year by year", "AFGJ")
    sheet.heading("A2:J2", "At the start of each year of age")
    note = '"Pay at other ages follows from that at age "&age&". At retirement every method '
    note += 'holds the whole value of the pension."'
    policy_page.write_note(sheet, "A3:J4", note)
    for cells, title in (
        ("A{0}:B{0}", ""),
        ("C{0}:F{0}", "Normal cost"),
        ("G{0}:J{0}", "Accrued liability"),
    ):
        sheet.put(cells.format(top - 2), title, styles.HEADER | styles.CENTRE)
    sheet.header(
        f"A{top - 1}", ["Age", "Pay", *(method.heading for method in _METHODS * 2)], lines=2
    )

    def line(row: int) -> list[str]:
        age = f'IF(OR(problem<>"",{row - top}>career_years),"",M{row})'
        working = [
            f'IF(A{row}<retirement_age,{x},"–")'
            for x in (_salary(f"A{row}"), *(f"{c}{row}" for c in _COSTS))
        ]
        return [age, *working, *(f"{letter}{row}" for letter in _LIABILITIES)]

    # Calc applies only the first rule that holds.
    sheet.highlight(f"A{top}:J{_AGES[-1]}", f'=AND(problem="",$A{top}=age)', page.CHOSEN)
    policy_page.write_listing(sheet, "ABCDEFGHIJ", _AGES, line)
    sheet.raw.freeze_panes(top - 1, 0)
    page.print_page(sheet, f"A1:J{_AGES[-1]}")
