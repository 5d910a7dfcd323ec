"""The live workbook's calculation: the sheet Rows, and the formulas of Record.

Each column of Rows is one array formula, so that a thousand employees cost one call. Repair
cannot enter such a call if it has over 255 characters, so its arguments have columns of their own.
"""

from collections.abc import Iterable, Iterator

from xlsxwriter.utility import xl_col_to_name

from workbooks.src.kit import Sheet, say, styles
from workbooks.src.templates.common.choices import folded
from workbooks.src.templates.common.panel import unless_refused
from workbooks.src.templates.common.report_page import shown
from workbooks.src.templates.employee_benefits.example_staff import write_comparison
from workbooks.src.templates.employee_benefits.inputs import (
    LIST_ROWS,
    OPTIONS,
    PLAN_ROWS,
    ROOM,
    TEXTS,
    call,
)
from xl_actuarial.engine.employees.obligations import PERIODS
from xl_actuarial.engine.employees.plans import Exit
from xl_actuarial.library.benefit_plans import NEW_LAW
from xl_actuarial.portfolios.employees import checks
from xl_actuarial.portfolios.employees.checks import Check
from xl_actuarial.portfolios.employees.fields import EMPLOYMENTS, Employment
from xl_actuarial.portfolios.employees.sensitivities import SHIFTS
from xl_actuarial.portfolios.employees.wording.notes import NEW_LAW_FROM
from xl_actuarial.reading.text import fold
from xl_actuarial.reports.employees.figures import NAMED_ON_PAGE, ROW

EXAMPLE_ROWS = 130
_STATUTORY_ROWS = 15
_FIRST_COLUMN = 52  # BA, after the smaller blocks.
_CODES = {check: code for code, check in enumerate(Check, 1)}
_PLACE = "(ROW(r_used)-1)"


def _among(cells: str, words: Iterable[str]) -> str:
    listed = ",".join(f'"{fold(word)}"' for word in words)
    return f"ISNUMBER(MATCH({cells},{{{listed}}},0))"


def _first(*cases: tuple[Check, str]) -> str:
    """The code of the first check whose condition holds, or 0."""
    opened = "".join(f"IF({condition},{_CODES[check]}," for check, condition in cases)
    return f"{opened}0{')' * len(cases)}"


def _staff(
    function: str,
    rate: str = "rate",
    growth: str = "salary_growth",
    stage: str = "in",
    table: str = "r_table",
    moved: str = "",
) -> str:
    own = ",".join(f"r_{name}_{stage}" for name in ("age", "service", "wage", "retirement"))
    return call(function, f"{table},{rate},{own}", f"r_offset_{stage}", growth, moved)


def _arguments(stage: str, is_valued: str) -> Iterator[tuple[str, str]]:
    """Whoever is not valued as permanent goes in as someone who retires now, on no wage."""
    for name, cells, otherwise in (
        ("age", "r_age", "retirement_age"),
        ("service", "r_service", "0"),
        ("retirement", "r_retirement", "retirement_age"),
        ("wage", "c_wage", "0"),
        ("offset", "IF(ISNUMBER(c_offset),c_offset,0)", "0"),
    ):
        yield f"r_{name}_{stage}", f"IF({is_valued},{cells},{otherwise})"


def _shifted(shift: str, name: str, step: float) -> Iterator[tuple[str, str]]:
    """Columns of obligation and cost. A rated table cannot go by row, so each sex has a call."""
    changes: dict[str, dict[str, str]] = {
        "rate": {"rate": f"rate{step:+}"},
        "salary_growth": {"growth": f"salary_growth{step:+}"},
        "resignation": {"moved": f"_{shift.partition('_')[2]}"},
    }
    both = f"r_obligation_{shift} r_cost_{shift}"
    if name in changes:
        yield both, f'IF(problem="",{_staff("EMPLOYEE_BENEFIT", **changes[name])},"")'
        return
    for sex in ("male", "female"):
        rated = _staff("EMPLOYEE_BENEFIT", table=f"ADJUST_TABLE({sex}_table,{1 + step})")
        yield f"r_obligation_{shift}_{sex} r_cost_{shift}_{sex}", f'IF(problem="",{rated},"")'
    for column in both.split():
        yield column, f"IF(r_female=1,{column}_female,{column}_male)"


def _columns() -> Iterator[tuple[str, str]]:
    def kind(employment: Employment) -> str:
        return _among("r_status", EMPLOYMENTS.spellings[employment])

    def is_text(cells: str) -> str:
        return f'ISTEXT({cells})*({cells}<>"")'

    (low, high), (least, most) = checks.RETIREMENT_AGES, checks.WAGE_RANGE
    male = _among(
        "r_sex", ["M", "L", "male", "man", "men", "pria", "laki", "laki-laki", "lelaki", "lk"]
    )
    female = _among("r_sex", ["F", "W", "female", "woman", "women", "wanita", "perempuan", "pr"])
    p_is = 'IF(COUNTIF(r_sex,"W")>0,0,1)'
    yield "r_sex", folded("c_sex")
    yield "r_status", folded("c_employment")
    yield "r_used", '1*(c_id&c_name&c_sex&c_birth&c_hire&c_wage<>"")'
    yield "r_female", f'IF({male},0,IF({female},1,IF(r_sex="P",{p_is},-1)))'
    yield "r_fixed", f"1*{kind(Employment.FIXED_TERM)}"
    for name, date in (("r_age", "c_birth"), ("r_service", "c_hire")):
        past = f"IF({date}<=valuation_date,{date},valuation_date)"
        yield f"{name}_from", f"IF(ISNUMBER({date}),{past},valuation_date)"
        yield name, f'IFERROR(AGE_AT({name}_from,valuation_date,"exact"),-1)'
    yield "r_retirement", 'IF(c_retirement="",retirement_age,c_retirement)'
    unknown = f'(r_status<>"")*(r_fixed=0)*(1-{kind(Employment.PERMANENT)})'
    unreadable = (
        "(1-ISNUMBER(c_birth)*ISNUMBER(c_hire))+(c_birth>valuation_date)+(r_age<0)+(r_service<0)"
        f"+by_sex*(r_female<0)*(r_fixed=0)+{unknown}+ISTEXT(r_retirement)+{is_text('c_wage')}"
        f"+{is_text('c_offset')}+(c_offset<0)"
    )
    too_old = f"(r_age>{checks.OLDEST})+(r_fixed=0)*((r_retirement<{low})+(r_retirement>{high}))"
    early = _first(
        (Check.LEFT, kind(Employment.LEFT)),
        (Check.OTHER, kind(Employment.OTHER)),
        (Check.UNREADABLE, unreadable),
        (Check.JOINED_LATER, "c_hire>valuation_date"),
        (Check.JOINED_YOUNG, f"r_age-r_service<{checks.YOUNGEST}-{checks.DAY}*(r_service>1)"),
        (Check.NO_WAGE, "1-ISNUMBER(c_wage)*(c_wage>0)"),
        (Check.ODD_AGE, too_old),
    )
    unusable = _CODES[Check.UNREADABLE]
    yield "r_early", f"IF(ISERROR(r_used),{unusable},IF(r_used,IFERROR({early},{unusable}),-1))"
    who = 'IF(c_id="",c_name,c_id)&"|"&c_birth&"|"&c_hire'
    yield "r_person", f'IF(r_early=0,IF(c_id&c_name="",{_PLACE},{who}),{_PLACE})'
    twice = _first((Check.ENTERED_TWICE, f"MATCH(r_person,r_person,0)<>{_PLACE}"))
    yield "r_checked", f"IF(r_early=0,{twice},r_early)"
    yield "r_table", "IF(r_checked=0,IF(r_female=1,female_table,male_table),male_table)"
    # A first call finds whom the function refuses. No later call then needs an IFERROR.
    yield from _arguments("try", "IF(r_checked=0,1-r_fixed,0)")
    yield "r_failed", f"1*ISERROR(INDEX({_staff('EMPLOYEE_BENEFIT', stage='try')},0,1))"
    yield "r_code", f"IF((r_checked=0)*r_failed,{unusable},r_checked)"
    yield "r_permanent", "IF(r_code=0,1-r_fixed,0)"
    yield from _arguments("in", "r_permanent")
    yield "r_obligation r_cost", f'IF(problem="",{_staff("EMPLOYEE_BENEFIT")},"")'
    yield "r_duration", f'IF(problem="",INDEX({_staff("BENEFIT_MATURITY")},0,1),"")'
    for shift, (name, step) in SHIFTS.items():
        yield from _shifted(shift, name, step)
    yield "r_wage", 'IF(r_code=0,c_wage,"")'
    yield "r_fixed_pay", 'IF(r_code=0,IF(r_fixed,c_wage*r_service,""),"")'
    yield "r_number", f'IF(r_code=0,IF(c_id="",{_PLACE},c_id&""),{_PLACE})'
    yield "r_first", "MATCH(r_number,r_number,0)"
    query = _first(
        (Check.REPEATED, "COUNTIF(r_first,r_first)>1"),
        (Check.PAST_RETIREMENT, "r_permanent*(r_age>=r_retirement)"),
        (Check.ODD_WAGE, f"(r_wage<{least}*median_wage)+(r_wage>{most}*median_wage)"),
        (Check.LONG_CONTRACT, f"r_fixed*(r_service>{checks.LONGEST_CONTRACT})"),
    )
    yield "r_remark", f"IF(r_code=0,{query},r_code)"
    first, last = _CODES[checks.REFUSALS[0]], _CODES[checks.REFUSALS[-1]]
    yield "r_refused", f'IF((r_code>={first})*(r_code<={last}),{_PLACE},"")'


def write_rows(sheet: Sheet) -> None:
    column = _FIRST_COLUMN
    for names, formula in _columns():
        letters = [xl_col_to_name(column + k) for k in range(len(names.split()))]
        sheet.array(f"{letters[0]}2:{letters[-1]}{ROOM + 1}", f"={formula}", styles.PLAIN)
        for name, letter in zip(names.split(), letters, strict=True):
            sheet.put(f"{letter}1", name, styles.HEADER)
            sheet.book.define(name, sheet.ref(f"{letter}2:{letter}{ROOM + 1}"))
        column += len(letters)
    _write_helpers(sheet)
    _write_plan(sheet)
    _write_moved_resignations(sheet)
    write_comparison(sheet)
    sheet.book.define("live_rows", sheet.ref(f"A1:{xl_col_to_name(column)}{ROOM + 1}"))


def _write_helpers(sheet: Sheet) -> None:
    define, put = sheet.book.define, sheet.put
    for row, check in enumerate(Check, 2):
        put(f"AB{row}", say(*check.value))
    define("remarks", sheet.ref(f"AB2:AB{len(Check) + 1}"))
    put("AC2", "=IF(COUNT(r_wage),MEDIAN(r_wage),0)", name="median_wage")
    in_service = "IF(r_permanent*(r_age_in<r_retirement_in),r_obligation,-1)"
    largest = f"MATCH(MAX({in_service}),{in_service},0)"
    chosen = f'=IF(example="",{largest},IFERROR(MATCH(example&"",r_number,0),0))'
    define("example_place", sheet.array("AC3", chosen))
    is_valued = "IF(example_place>0,INDEX(r_permanent,example_place)=1,FALSE)"
    put("AC4", f'=IF(problem="",{is_valued},FALSE)', name="has_example")
    own = ("table", "age_in", "service_in", "wage_in", "retirement_in", "offset_in")
    for row, name in enumerate(own, 2):
        put(f"AD{row}", f'=IF(has_example,INDEX(r_{name},example_place),"")')
    table, *figures, offset = (f"$AD${row}" for row, _ in enumerate(own, 2))
    arguments = f'"EMPLOYEE_BENEFIT",{table},rate,{",".join(figures)}'
    working = call("EXPLAIN", arguments, offset)
    length = f'=IF(has_example,MATCH("result",INDEX({working},0,1),0)-2,0)'
    define("example_length", sheet.array("AC5", length))
    for line in range(1, EXAMPLE_ROWS + 1):
        formula = f'=IF({line}>example_length,"",INDEX({working},{line + 1},0))'
        sheet.array(f"AK{line + 3}:AT{line + 3}", formula, styles.PLAIN)
    define("example_causes", sheet.ref(f"AK4:AK{EXAMPLE_ROWS + 3}"))
    define("example_figures", sheet.ref(f"AL4:AT{EXAMPLE_ROWS + 3}"))
    sums = f"MMULT(TRANSPOSE(r_permanent),{_staff('BENEFIT_MATURITY')})"
    define("maturity_sums", sheet.array("AK2:AW2", shown(sums)))
    mean = "IF(SUM(r_obligation)=0,0,SUMPRODUCT(r_duration,r_obligation)/SUM(r_obligation))"
    put("AC6", shown(mean), name="mean_duration")


def _write_moved_resignations(sheet: Sheet) -> None:
    for way, (keys, values, ages, rates) in (("up", list("OPQR")), ("down", list("STUV"))):
        times = 1 + SHIFTS[f"resignation_{way}"][1]
        for name, count, left, right in (
            ("options", OPTIONS, keys, values),
            ("resignations", LIST_ROWS, ages, rates),
        ):
            for row in range(1, count + 1):
                key, value = (f"INDEX({name},{row},{column})" for column in (1, 2))
                is_moved = name == "resignations" or row == 1  # The block starts with the rate.
                moved = f"IF(ISNUMBER({value}),{value}*{times},{value})" if is_moved else value
                formulas = [f'=IF({key}="","",{key})', f'=IF({value}="","",{moved})']
                sheet.row(f"{left}{row}", formulas)
            sheet.book.define(f"{name}_{way}", sheet.ref(f"{left}1:{right}{count}"))


def _write_plan(sheet: Sheet) -> None:
    sheet.row("AE1", ["service", *(cause.value for cause in Exit)], styles.HEADER)
    for row in range(1, PLAN_ROWS + 1):
        for column in range(1, 6):
            own = f"INDEX(own_plan,{row},{column})"
            law = unless_refused(f"INDEX(BENEFIT_PLAN(plan_used),{row + 1},{column})")
            law = law if row <= _STATUTORY_ROWS else '""'
            formula = f'=IF(plan_used="own",IF({own}="","",{own}),{law})'
            sheet.put(f"A{'EFGHI'[column - 1]}{row + 1}", formula)
    sheet.book.define("plan_in_use", sheet.ref(f"AE1:AI{PLAN_ROWS + 1}"))
    sheet.book.define("plan_rows", sheet.ref(f"AE2:AI{PLAN_ROWS + 1}"))


def figures() -> dict[str, str]:
    """Record's formulas, by the names that `reports.employees.figures` gives the same figures."""
    as_typed = (
        "valuation_date",
        "rate",
        "salary_growth",
        "disability",
        "resignation",
        "plan_assets",
        "offset_contribution",
    )
    found = {name: f"={name}" for name in as_typed}
    found |= {name: f'={name}&""' for name in ("company", "currency", "table", *TEXTS)}
    found |= {name: f"={name}_used" for name in ("language", "exits", "standard", "offset_exits")}
    optional = ("separation_pay", "window", "offset_growth", "report_date")
    found |= {name: f'=IF({name}="","",{name})' for name in optional}
    found |= {
        "problem": '=problem&""',
        "is_live": "=TRUE",
        "scales_checked": '=scales_checked_used="yes"',
        "trial": "=trial",
        "listing_note": '=problem&""',
        "has_made_up": "=has_made_up",
        "plan": '=IF(plan_used="own","",plan_used)',
        "tax": '=tax_used="yes"',
        "has_curve": "=COUNT(curve)>0",
        "has_bands": "=COUNT(resignations)>0",
        "retirement_age": "=retirement_age",
        "under_new_law": f'=AND(plan_used="{NEW_LAW}",scales_checked_used<>"yes")',
        "under_old_law": f'=AND(plan_used<>"{NEW_LAW}",plan_used<>"own",'
        f"valuation_date>={NEW_LAW_FROM})",
    }
    found |= {key: shown(formula) for key, formula in _totals()}
    return found | {key: f"{{{shown(formula)}}}" for key, formula in _array_totals()}


def _totals() -> Iterator[tuple[str, str]]:
    yield "rows", 'COUNTIF(r_code,">=0")'
    yield "permanent", "SUM(r_permanent)"
    yield "fixed_term", "COUNT(r_fixed_pay)"
    yield "not_valued", "COUNT(r_refused)"
    for check in list(Check)[:-1]:
        yield check.key, f"COUNTIF(r_remark,{_CODES[check]})"
    for name in ("wage", "offset"):
        yield f"total_{name}", f"SUMIF(r_permanent,1,r_{name}_in)"
    for name in ("wage", "age", "service"):
        yield f"mean_{name}", f'IFERROR(AVERAGEIF(r_permanent,1,r_{name}_in),"")'
    yield "obligation", "SUM(r_obligation)"
    yield "service_cost", "SUM(r_cost)"
    for shift in SHIFTS:
        yield f"obligation_{shift}", f"SUM(r_obligation_{shift})"
        yield f"service_cost_{shift}", f"SUM(r_cost_{shift})"
    yield "duration", "mean_duration"
    term = "MAX(mean_duration,0.01)"
    spot = f'DISCOUNT_FACTOR(rate,{term},"curve",curve)^(-1/{term})-1'
    yield "single_rate", f"IF(COUNT(curve)>0,{spot},rate)"
    yield "fixed_term_wage", "SUMIF(r_permanent,0,r_wage)"
    yield "fixed_term_pay", "SUM(r_fixed_pay)"
    for period in range(1, PERIODS + 1):
        yield f"due_{period}", f"INDEX(maturity_sums,1,{1 + period})"
        yield f"undiscounted_{period}", f"INDEX(maturity_sums,1,{1 + PERIODS + period})"
    for count in range(1, NAMED_ON_PAGE + 1):
        row, number, name, code = (
            f"INDEX({cells},SMALL(r_refused,{count}))"
            for cells in ("c_row", "c_id", "c_name", "r_code")
        )
        who = f'IFERROR(TRIM({number}&" "&{name}),"")'
        line = f'{say(*ROW)}&" "&{row}&", "&{who}&": "&INDEX(remarks,{code})'
        yield f"refused_{count}", f'IF(COUNT(r_refused)<{count},"",{line})'
    own = {"id": "c_id", "name": "c_name", "obligation": "r_obligation", "service_cost": "r_cost"}
    own |= {name: f"r_{name}_in" for name in ("age", "service", "wage", "retirement", "offset")}
    for name, cells in own.items():
        text = '&""' * cells.startswith("c_")
        yield f"example_{name}", f'IF(has_example,INDEX({cells},example_place){text},"")'
    yield "example_rows", "example_length"
    yield "example_is_cut", f"example_length>{EXAMPLE_ROWS}"


def _array_totals() -> Iterator[tuple[str, str]]:
    wait = "IF(r_retirement_in>r_age_in,r_retirement_in-r_age_in,0)"
    yield "mean_future", f'IFERROR(SUM(r_permanent*{wait})/SUM(r_permanent),"")'
    yield "youngest_retirement", "MIN(IF(r_permanent,r_retirement_in,retirement_age+100))"
    yield "oldest_retirement", "MAX(r_permanent*r_retirement_in)"
    services, months = "INDEX(plan_rows,0,1)", "INDEX(plan_rows,0,2)"
    highest = f"MIN(IF({months}=MAX({months}),{services},1000))"
    yield "window_used", f'IF(window="",{highest},window)'
