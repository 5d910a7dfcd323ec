"""One policy's premiums and reserves on every basis, side by side."""

from functools import partial
from typing import NamedTuple

from workbooks.src.kit import Book, Series, Sheet, add_chart, styles
from workbooks.src.kit.language import money, percent
from workbooks.src.kit.styles import FIGURE, FIT, LABEL
from workbooks.src.templates.common import policy_page
from workbooks.src.templates.common import report_page as page
from workbooks.src.templates.common.choices import Option
from workbooks.src.templates.common.panel import Panel
from workbooks.src.templates.common.policy_terms import FREQUENCIES
from workbooks.src.templates.common.report_page import shown

_LIFE = "table,rate,age"
_TIMES = range(6, 6 + 113)  # Rows from time 0: enough for every bundled table from its first age.
_PRINTED = range(_TIMES[0], _TIMES[0] + 64)
_EVERY_YEAR = 50  # A longer policy is listed every fifth year after this one.
_TOP = 12  # The row of the first basis.
_ELIGIBILITY = {
    "yes": Option(1, "A method that does not cover it falls back on another"),
    "no": Option(0, "Each formula is applied, eligible or not"),
}
_TESTED = ',"eligibility",eligibility_used'
_FPT = '"Full preliminary term"'
_NOTES = (
    "Premiums are yearly totals. Zillmer's first is shown less the expenses at issue, which are "
    "all that it allows for. The gross basis has every expense. The other bases have none, and "
    "differ in how much of the first year's premium they leave free to meet them. "
    "Bases that apply the same rule share a line on the chart."
)


class _Basis(NamedTuple):
    name: str
    label: str
    options: str
    rule: str  # An expression for the rule that applies to this policy.
    colour: str
    dashed: bool = False

    def call(self, function: str, time: str = "") -> str:
        terms = f'policy,"basis","{self.name}"{self.options}'
        return f"{function}({_LIFE},product_used,{time and time + ','}{terms})"


def _rule(condition: str, own: str, otherwise: str = _FPT) -> str:
    return f'IF(OR({condition},eligibility_used=0),"{own}",{otherwise})'


_NET, *_OTHERS = _BASES = (
    _Basis("net", "Net level", "", '"Level net premium"', styles.NAVY),
    _Basis(
        "zillmer",
        "Zillmer",
        ',"alpha",N(alpha),"initial_fixed",N(initial_fixed)',
        f'IF(issue_cost=0,"No expense to spread","Spreads "&{money("ROUND(issue_cost,0)")})',
        styles.GREY,
    ),
    _Basis("fpt", "Preliminary term", "", _FPT, styles.NAVY),
    _Basis(
        "commissioners", "Commissioners", _TESTED, _rule("is_high", "Commissioners"), styles.ORANGE
    ),
    _Basis("illinois", "Illinois", _TESTED, _rule("is_high", "Illinois"), styles.TEAL),
    _Basis("canadian", "Canadian", _TESTED, _rule("is_dear", "Canadian"), styles.PLUM, True),
    _Basis(
        "new_jersey",
        "New Jersey",
        _TESTED,
        _rule("NOT(is_high)", "New Jersey", '"Illinois"'),
        "#D9A400",
        True,
    ),
    _Basis("gross", "Gross", ",expenses", '"Level gross premium"', "#B0303A", True),
)
_ROW = {basis.name: row for row, basis in enumerate(_BASES, _TOP)}


def build(book: Book) -> None:
    sheet, panel = page.report_sheet(book, "Methods", [15] * 6)
    schedule = book.sheet("Reserves", [5, 5, 12, 12, 12, 14.5, 12, 12, 12, 12, 3, 6, *[15] * 15])
    _write_inputs(panel)
    _write_working(panel)
    _write_policy(sheet)
    _write_premiums(sheet)
    _write_standards(sheet)
    times, shortfalls = _write_working_columns(schedule)
    _write_schedule(schedule)
    series = [
        Series(basis.label, cells, basis.colour, basis.dashed)
        for basis, cells in zip(_OTHERS, shortfalls, strict=True)
    ]
    title = "Each reserve, less the net level reserve"
    add_chart(sheet, "E28:J44", "scatter", title, times, series, x_title="Policy year")
    sheet.put("E45:J47", _NOTES, styles.NOTE | styles.WRAP)
    page.write_heading(sheet, "E48", "Expenses allowed for")
    page.write_expenses(sheet, 49, ["EFGG", "HIJJ"])
    page.print_page(sheet, "E1:J53")


def _write_inputs(panel: Panel) -> None:
    panel.section("Policy")
    panel.text("reference", "Reference", "RM-0001")
    policy_page.ask_for_insurance(panel, 25, FREQUENCIES, fewest_years=2)
    panel.choice("eligibility", "Keep each method to its class of policy?", "yes", _ELIGIBILITY)
    panel.basis()


def _write_working(panel: Panel) -> None:
    panel.begin_working()
    policy_page.describe_insurance(panel)
    gross, fpt = _BASES[-1], _BASES[2]
    panel.try_calls(gross.call("RESERVE_SCHEDULE"), fpt.call("RESERVE", "1"))
    policy_page.count_years(panel, _NET.call("RESERVE_SCHEDULE"), len(_TIMES) - 1)
    paid = 'IF(paying_years="",policy_years,MIN(paying_years,policy_years))'
    panel.work("premium_years", "Years with a premium", shown(paid))
    panel.section("Present values")
    for name, label, years in (
        ("first_annuity", "1 a year, with the first year's premiums", "1"),
        ("twenty_annuity", "1 a year, with those of 20 years", "MIN(20,premium_years)"),
        ("premium_annuity", "1 a year, with all the premiums", "premium_years"),
    ):
        panel.work(name, label, shown(f"ANNUITY({_LIFE},{years},payments)"), styles.FACTOR)
    single = f'NET_PREMIUM({_LIFE},product_used,"term",cover_years,"frequency","single",'
    single += '"sum_insured",sum_insured,"benefit_frequency",claim_dates)'
    panel.work("single_premium", "The benefits", shown(single), styles.MONEY)
    panel.section("Which rule applies")
    cost = shown("alpha*sum_insured+initial_fixed")
    panel.work("issue_cost", "Expenses at issue", cost, styles.MONEY)
    # Rounding must not put 20-payment life, or whole life, above itself.
    panel.work("is_high", "Above 19-payment life?", shown("G24>I24*(1+1E-10)"))
    panel.work("is_dear", "Above whole life?", shown("G25>I25*(1+1E-10)"))
    panel.end_working()


def _write_policy(sheet: Sheet) -> None:
    summary = '"One policy on eight reserving bases. "&eligibility_phrase&"."'
    page.write_top(sheet, "Reserve methods", summary, "EGH")
    page.write_heading(sheet, "E4", "The policy")
    basis = [
        ("Mortality table", shown("table")),
        ("Interest rate", shown(f'{percent("rate")}&" a year"')),
    ]
    page.write_facts(sheet, 5, [*policy_page.insurance_facts(), *basis])


def _write_premiums(sheet: Sheet) -> None:
    page.write_heading(sheet, f"E{_TOP - 2}", "Premiums")
    middle = '=IF(problem<>"","Renewal",IF(premium_years=2,"Year 2",'
    middle += '"Years 2 to "&MIN(20,premium_years)))'
    sheet.put(f"E{_TOP - 1}", "Basis", styles.HEADER | styles.LEFT)
    sheet.row(f"F{_TOP - 1}", ["Year 1", middle, "After year 20"], styles.HEADER)
    sheet.put(f"I{_TOP - 1}:J{_TOP - 1}", "Rule applied", styles.HEADER | styles.INDENT)
    gaps = []
    for basis in _BASES:
        row, schedule = _ROW[basis.name], basis.call("RESERVE_SCHEDULE")
        first, renewal, later = (f"INDEX({schedule},{year + 1},3)" for year in (1, 2, 21))
        if basis.name == "zillmer":
            first += "-issue_cost/first_annuity"
        premiums = [first, renewal, f'IF(premium_years>20,{later},"–")']
        sheet.put(f"E{row}", basis.label, styles.CELL | styles.BOLD | FIT)
        sheet.row(f"F{row}", map(shown, premiums), FIGURE | styles.MONEY)
        sheet.put(f"I{row}:J{row}", shown(basis.rule), LABEL | styles.INDENT | FIT)
        if basis.name != "gross":
            gaps.append(f"ABS({_worth(row)}-single_premium)")
    last = _TOP + len(_BASES) - 1
    sheet.book.define("premiums", sheet.ref(f"F{_TOP}:H{last}"))
    sheet.book.define("rules", sheet.ref(f"I{_TOP}:I{last}"))
    claim = "on each basis but gross, the premiums are worth the benefits"
    page.write_check(sheet, f"E{last + 1}", "+".join(gaps), "sum_insured", claim)


def _worth(row: int) -> str:
    return (
        f"F{row}*first_annuity+G{row}*(twenty_annuity-first_annuity)"
        f"+N(H{row})*(premium_annuity-twenty_annuity)"
    )


def _write_standards(sheet: Sheet) -> None:
    page.write_heading(sheet, "E22", "What decides the rule")
    sheet.put("E23:F23", "This policy's premium", styles.HEADER | styles.LEFT)
    sheet.row("G23", ["", "Compared with", "", "Above it?"], styles.HEADER)
    whole_life = (
        f'NET_PREMIUM({_LIFE},"whole_life","sum_insured",sum_insured,"frequency",payments,'
        '"benefit_frequency",claim_dates'
    )
    older = f'{whole_life},"duration",1,"premium_term",19)'
    lines = (
        ("Preliminary term, from year 2", "fpt", "19-payment life", older, "is_high"),
        ("Net level", "net", "Whole life", f"{whole_life})", "is_dear"),
    )
    for row, (label, basis, standard, premium, verdict) in enumerate(lines, 24):
        sheet.put(f"E{row}:F{row}", label, LABEL)
        sheet.put(f"G{row}", shown(f"G{_ROW[basis]}"), FIGURE | styles.MONEY)
        sheet.put(f"H{row}", standard, LABEL | FIGURE)
        sheet.put(f"I{row}", shown(premium), FIGURE | styles.MONEY)
        sheet.put(f"J{row}", shown(f'IF({verdict},"Yes","No")'), FIGURE)
    note = "The first, with 19-payment life a year older, is for Commissioners, Illinois and "
    sheet.put("E26:J26", note + "New Jersey; the second, for Canadian.", styles.NOTE | FIT)


def _write_working_columns(sheet: Sheet) -> tuple[str, list[str]]:
    """Gives the chart's times, and its other columns."""
    top = _TIMES[0]
    sheet.put("L2:T2", "Working: every year", styles.HEADING)
    sheet.put("U2:AA2", "Less the net level reserve, for the chart", styles.HEADING)
    sheet.put("L3:T4", "Not printed. The last time repeats.", styles.NOTE)
    sheet.header(f"L{top - 1}", ["Time", *(basis.label for basis in (*_BASES, *_OTHERS))])
    for time, row in enumerate(_TIMES):
        sheet.put(f"L{row}", f"=MIN({time},listed_years)", LABEL)
        gaps = [shown(f"{letter}{row}-$M{row}") for letter in "NOPQRST"]
        sheet.row(f"U{row}", gaps, LABEL | FIGURE | styles.MONEY)
    for letter, basis in zip("MNOPQRST", _BASES, strict=True):
        reserve = partial(basis.call, "RESERVE")
        policy_page.write_series(sheet, f"{basis.name}_reserves", ("L", letter), _TIMES, reserve)
    times, *shortfalls = (
        sheet.ref(f"{letter}{top}:{letter}{_TIMES[-1]}") for letter in ("L", *"UVWXYZ", "AA")
    )
    return times, shortfalls


def _write_schedule(sheet: Sheet) -> None:
    page.write_title(sheet, "Reserves on each basis", "AFGJ")
    sheet.heading("A2:J2", "At the end of each policy year")
    note = (
        '"For a policy in force, just before any payment then due. Only the Commissioners '
        'reserve is raised to 0 if it falls below."'
        f'&IF(listed_years>{len(_PRINTED)}," After year {_EVERY_YEAR}, every fifth is listed.","")'
        '&IF(survived_years>listed_years," Later years are not listed.","")'
    )
    policy_page.write_note(sheet, "A3:J4", note)
    top = _PRINTED[0]
    sheet.header(f"A{top - 1}", ["Year", "Age", *(basis.label for basis in _BASES)], lines=2)

    def line(row: int) -> list[str]:
        last = f"A{row - 1}"
        step = f"IF(AND(listed_years>{len(_PRINTED)},{last}>={_EVERY_YEAR}),5,1)"
        year = f'IF(OR({last}="",{last}=listed_years),"",MIN({last}+{step},listed_years))'
        reserves = (f"INDEX({basis.name}_reserves,A{row}+1)" for basis in _BASES)
        return [year if row > top else 'IF(listed_years=0,"",1)', f"age+A{row}", *reserves]

    policy_page.write_listing(sheet, "ABCDEFGHIJ", _PRINTED, line)
    sheet.raw.freeze_panes(top - 1, 0)
    page.print_page(sheet, f"A1:J{_PRINTED[-1]}")
