"""The rates at each age, and their working."""

from xlsxwriter.utility import xl_col_to_name

from workbooks.src.kit import Book, Series, Sheet, say, styles
from workbooks.src.kit.styles import FIT
from workbooks.src.templates.mortality_study.experience import OLDEST

GRADUATION = (
    'GRADUATE(all_ages,all_deaths,all_exposure,smoothing_used,order_used,"scale",smoothed_scale)'
)
BASES = ("graduated", "fitted", "standard")
# What stands in place of a figure that needs a graduation or a fit, when that has failed.
FAILED = {
    "graduated": say("Not graduated", "Tanpa graduasi"),
    "fitted": say("Not fitted", "Tanpa hukum"),
}
NAMES = {
    "crude": say("Crude", "Kasar"),
    "graduated": say("Graduated", "Graduasi"),
    "fitted": say("Fitted", "Hukum"),
    "standard": say("Standard", "Standar"),
    "final": say("Final", "Akhir"),
}
AGE, DEATHS, EXPOSURE = say("Age", "Usia"), say("Deaths", "Kematian"), say("Exposure", "Eksposur")
EXPECTED = say("Expected by the standard", "Harapan menurut standar")
RATIO = say("Actual over expected", "Aktual dibagi harapan")
_TOP = 4
_BOTTOM = _TOP + OLDEST + 1  # One row more than the ages, for the end of the crude table.
_RATE = styles.FACTOR | FIT
_SHARE: styles.Style = {"num_format": "0%"}
HEADING_OF_RATES = "qx per 1"  # Heavy rates at young ages could pass for percentages.


def unless_failed(basis: str, expression: str, otherwise: str = "") -> str:
    if basis not in FAILED:
        return expression
    otherwise = otherwise or f"not_{basis}"
    return f'IF({basis}_problem="",{expression},{otherwise})'


_GRADUATED = unless_failed("graduated", "AG#")
_FITTED = unless_failed("fitted", "QX(fitted_law,A#)")
_FINAL = unless_failed("graduated", "credibility*E#+(1-credibility)*G#")
# Each column's name, heading, formula and style. # is the row's number.
_SHOWN = (
    ("ages", AGE, 'IF(problem="",K#,"")', styles.BOLD),
    ("deaths", DEATHS, "L#", styles.WHOLE | FIT),
    ("initial_exposure", say("Initial exposure", "Eksposur awal"), "M#", styles.WHOLE | FIT),
    ("crude_rates", NAMES["crude"], 'IF(C#>0,B#/C#,"–")', _RATE | styles.RIGHT),
    ("graduated_rates", NAMES["graduated"], _GRADUATED, _RATE | styles.RIGHT),
    ("fitted_rates", NAMES["fitted"], _FITTED, _RATE | styles.RIGHT),
    ("standard_rates", NAMES["standard"], "QX(standard,A#)", _RATE),
    ("expected", EXPECTED, "C#*G#", styles.decimals(1) | FIT),
    ("ratios", RATIO, 'IF(H#>0,B#/H#,"–")', _SHARE | styles.RIGHT),
    ("final_rates", NAMES["final"], _FINAL, _RATE | styles.RIGHT),
)


def write(book: Book) -> tuple[Sheet, list[Series]]:
    """Gives the sheet, and the series of the chart."""
    sheet = book.sheet("Rates", [7, 10, 12, 11, 11, 11, 11, 13, 12, 11])
    sheet.title(say("Rates by age", "Tingkat menurut usia"))
    sheet.put("A2:I2", '=problem&""', styles.NOTE)
    sheet.header(f"A{_TOP - 1}", [heading for _, heading, _, _ in _SHOWN], lines=3)
    sheet.raw.freeze_panes(_TOP - 1, 0)
    for place, (name, _, formula, style) in enumerate(_SHOWN):
        gated = f'IF(A#="","",{formula})' if place else formula
        _fill(sheet, xl_col_to_name(place), gated, style, name)
    # A released name. Anywhere else it would hide the function EXPOSURE.
    book.define("Rates!exposure", sheet.ref(f"C{_TOP}:C{_BOTTOM}"))
    sheet.highlight(f"A{_TOP}:J{_BOTTOM}", f"=MOD(N($A{_TOP}),10)>=5", {"bg_color": "#EEF2F7"})
    sheet.leave_unprinted()
    sheet.raw.set_column("K:AG", 12)
    _write_working(sheet)
    return sheet, _write_chart_points(sheet)


def _fill(sheet: Sheet, column: str, formula: str, style: styles.Style, name: str = "") -> str:
    """@ in the formula is the row's place, from 0, and ~ is the number of the row above."""
    for row in range(_TOP, _BOTTOM + 1):
        text = formula.replace("#", str(row)).replace("@", str(row - _TOP))
        sheet.put(f"{column}{row}", f"={text.replace('~', str(row - 1))}", style)
    cells = sheet.ref(f"{column}{_TOP}:{column}{_BOTTOM}")
    if name:
        sheet.book.define(name, cells)
    return cells


def work_column(sheet: Sheet, column: str, heading: str, formula: str, name: str = "") -> str:
    sheet.put(f"{column}{_TOP - 1}", heading, styles.HEADER)
    return _fill(sheet, column, formula, styles.NOTE | FIT, name)


def _write_working(sheet: Sheet) -> None:
    sheet.put("K2:M2", "Working: the experience, added up", styles.NOTE)
    age = 'IF(faults="",IF(youngest+@<=oldest,youngest+@,""),"")'
    work_column(sheet, "K", "Age", age, "all_ages")
    given = "SUMIF(counted_ages,K#,given_{})".format
    recorded = "SUMIF(age_years,K#,age_{})".format
    deaths = f"IF(has_records,{recorded('events')},{given('deaths')})"
    work_column(sheet, "L", "Deaths", f'IF(K#="","",{deaths})', "all_deaths")
    initial = f'{given("exposure")}+IF(exposure_kind_used="central",L#/2,0)'
    # A life that joins late in a year of age, and dies, could give a rate above 1.
    initial = f"IF(has_records,MAX({recorded('exposure')},L#),{initial})"
    work_column(sheet, "M", "Initial exposure", f'IF(K#="","",{initial})', "all_exposure")
    # Without the 1, real zeros at the oldest ages would be refused as padding.
    sheet.put("N2:P2", "To fit, ending in a 1 with no exposure", styles.NOTE)
    work_column(sheet, "N", "age", 'IF(faults="",IF(youngest+@<=oldest+1,youngest+@,""),"")')
    work_column(sheet, "O", HEADING_OF_RATES, 'IF(N#="","",IF(K#="",1,IF(M#>0,L#/M#,0)))')
    work_column(sheet, "P", "Exposure", 'IF(N#="","",N(M#))', "fit_exposure")
    sheet.book.define("crude_table", sheet.ref(f"N{_TOP - 1}:O{_BOTTOM}"))
    sheet.put("AF2:AG2", "One call of GRADUATE", styles.NOTE)
    work_column(sheet, "AF", "Its row", "MIN(@,oldest-youngest)+2", "graduated_rows")
    rates = f'=IF(problem&graduated_problem="",INDEX({GRADUATION},graduated_rows,2),"")'
    sheet.put(f"AG{_TOP - 1}", "Its rate", styles.HEADER)
    sheet.array(f"AG{_TOP}:AG{_BOTTOM}", rates, styles.NOTE | FIT)
    sheet.put("Q2:S2", "Parts of chi-square", styles.NOTE)
    for basis, rates, column in zip(BASES, "EFG", "QRS", strict=True):
        spread = f"C#*{rates}#*(1-{rates}#)"
        square = unless_failed(basis, f"IF({spread}>0,(B#-C#*{rates}#)^2/({spread}),0)", '""')
        part = f'IF(A#="","",{square})'
        work_column(sheet, column, basis.capitalize(), part, f"{basis}_squares")


def _write_chart_points(sheet: Sheet) -> list[Series]:
    """A log scale has no place for a blank or 0, so such a row repeats another's point.

    Rates that failed are one point in every row, which draws no line.
    """
    sheet.put("T2:AA2", "For the chart", styles.NOTE)

    def column(letter: str, heading: str, formula: str) -> str:
        return work_column(sheet, letter, heading, f'IF(problem="",{formula},"")')

    highest = "INDEX(ages,MATCH(MAX(crude_rates),crude_rates,0))"
    crude_ages = column("T", "Age", f"IF(N(D#)>0,A#,{highest})")
    crude = column("U", "Crude", "IF(N(D#)>0,D#,MAX(crude_rates))")
    series = [
        Series(NAMES["crude"], crude, styles.GREY, marked=True, joined=False, categories=crude_ages)
    ]
    colours = (styles.NAVY, styles.ORANGE, styles.TEAL)
    letters = (("V", "W"), ("X", "Y"), ("Z", "AA"))
    for basis, (left, right), colour in zip(BASES, letters, colours, strict=True):
        ages = column(left, "Age", unless_failed(basis, "MIN(youngest+@,oldest)", highest))
        rate = f"MAX(INDEX({basis}_rates,{left}#-youngest+1),0.000001)"
        rates = column(right, basis, unless_failed(basis, rate, "MAX(crude_rates)"))
        series.append(
            Series(NAMES[basis], rates, colour, dashed=basis == "standard", categories=ages)
        )
    return series
