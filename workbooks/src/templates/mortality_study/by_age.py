"""The rates at each age, their working, and the graduated table alone on a sheet."""

from xlsxwriter.utility import xl_col_to_name

from workbooks.src.kit import Book, Series, Sheet, styles
from workbooks.src.kit.styles import FIT
from workbooks.src.templates.mortality_study.experience import OLDEST

GRADUATION = 'GRADUATE(all_ages,all_deaths,all_exposure,smoothing,order,"scale",scale_used)'
BASES = ("graduated", "fitted", "standard")
# What stands in place of a figure that needs a graduation or a fit, when that has failed.
FAILED = {"graduated": "Not graduated", "fitted": "Not fitted"}
_TOP = 4
_BOTTOM = _TOP + OLDEST + 1  # One row more than the ages, for the end of the crude table.
_RATE = styles.FACTOR | FIT
_SHARE: styles.Style = {"num_format": "0%"}
_HEADING_OF_RATES = "qx per 1"  # Heavy rates at young ages could pass for percentages.


def unless_failed(basis: str, expression: str, otherwise: str = "") -> str:
    if basis not in FAILED:
        return expression
    otherwise = otherwise or f'"{FAILED[basis]}"'
    return f'IF({basis}_problem="",{expression},{otherwise})'


_GRADUATED = unless_failed("graduated", f"INDEX({GRADUATION},A#-youngest+2,2)")
_FITTED = unless_failed("fitted", "QX(fitted_law,A#)")
# Each column's name, heading, formula and style. # is the row's number.
_PRINTED = (
    ("ages", "Age", 'IF(problem="",K#,"")', styles.BOLD),
    ("deaths", "Deaths", "L#", styles.WHOLE | FIT),
    ("exposure", "Initial exposure", "M#", styles.WHOLE | FIT),
    ("crude_rates", "Crude rate", 'IF(C#>0,B#/C#,"–")', _RATE | styles.RIGHT),
    ("graduated_rates", "Graduated rate", _GRADUATED, _RATE | styles.RIGHT),
    ("fitted_rates", "Fitted rate", _FITTED, _RATE | styles.RIGHT),
    ("standard_rates", "Standard rate", "QX(standard,A#)", _RATE),
    ("expected", "Expected by the standard", "C#*G#", styles.decimals(1) | FIT),
    ("ratios", "Actual over expected", 'IF(H#>0,B#/H#,"–")', _SHARE | styles.RIGHT),
)


def write(book: Book) -> list[Series]:
    """Gives the series of the chart."""
    sheet = book.sheet("Rates", [7, 10, 12, 11, 11, 11, 11, 13, 12])
    sheet.title("Rates by age")
    sheet.put("A2:I2", '=IF(problem="",reference&"","Not calculated: "&problem)', styles.NOTE)
    sheet.header(f"A{_TOP - 1}", [heading for _, heading, _, _ in _PRINTED], lines=2)
    sheet.freeze(_TOP - 1)
    for place, (name, _, formula, style) in enumerate(_PRINTED):
        gated = f'IF(A#="","",{formula})' if place else formula
        _fill(sheet, xl_col_to_name(place), gated, style, name)
    sheet.highlight(f"A{_TOP}:I{_BOTTOM}", f"=MOD(N($A{_TOP}),10)>=5", {"bg_color": "#EEF2F7"})
    sheet.raw.print_area(f"A1:I{_BOTTOM - 1}")
    sheet.raw.fit_to_pages(1, 2)
    sheet.raw.set_column("K:AA", 12)
    _write_working(sheet)
    _write_table(book)
    return _write_chart_points(sheet)


def _fill(sheet: Sheet, column: str, formula: str, style: styles.Style, name: str = "") -> str:
    """@ in the formula is the row's place, from 0."""
    for row in range(_TOP, _BOTTOM + 1):
        text = formula.replace("#", str(row)).replace("@", str(row - _TOP))
        sheet.put(f"{column}{row}", f"={text}", style)
    cells = sheet.ref(f"{column}{_TOP}:{column}{_BOTTOM}")
    if name:
        sheet.book.define(name, cells)
    return cells


def _work(sheet: Sheet, column: str, heading: str, formula: str, name: str = "") -> str:
    sheet.put(f"{column}{_TOP - 1}", heading, styles.HEADER)
    return _fill(sheet, column, formula, styles.NOTE | FIT, name)


def _write_working(sheet: Sheet) -> None:
    sheet.put("K2:M2", "Working: the experience, added up", styles.NOTE)
    age = 'IF(faults="",IF(youngest+@<=oldest,youngest+@,""),"")'
    _work(sheet, "K", "Age", age, "all_ages")
    _work(sheet, "L", "Deaths", 'IF(K#="","",SUMIF(counted_ages,K#,given_deaths))', "all_deaths")
    initial = 'SUMIF(counted_ages,K#,given_exposure)+IF(exposure_kind_used="central",L#/2,0)'
    _work(sheet, "M", "Initial exposure", f'IF(K#="","",{initial})', "all_exposure")
    # Without the 1, real zeros at the oldest ages would be refused as padding.
    sheet.put("N2:P2", "To fit, ending in a 1 with no exposure", styles.NOTE)
    _work(sheet, "N", "age", 'IF(faults="",IF(youngest+@<=oldest+1,youngest+@,""),"")')
    _work(sheet, "O", _HEADING_OF_RATES, 'IF(N#="","",IF(K#="",1,IF(M#>0,L#/M#,0)))')
    _work(sheet, "P", "Exposure", 'IF(N#="","",N(M#))', "fit_exposure")
    sheet.book.define("crude_table", sheet.ref(f"N{_TOP - 1}:O{_BOTTOM}"))
    sheet.put("Q2:S2", "Parts of chi-square", styles.NOTE)
    for basis, rates, column in zip(BASES, "EFG", "QRS", strict=True):
        spread = f"C#*{rates}#*(1-{rates}#)"
        square = unless_failed(basis, f"IF({spread}>0,(B#-C#*{rates}#)^2/({spread}),0)", '""')
        part = f'IF(A#="","",{square})'
        _work(sheet, column, basis.capitalize(), part, f"{basis}_squares")


def _write_chart_points(sheet: Sheet) -> list[Series]:
    """A log scale has no place for a blank or 0, so such a row repeats another's point.

    Rates that failed are one point in every row, which draws no line.
    """
    sheet.put("T2:AA2", "For the chart", styles.NOTE)

    def column(letter: str, heading: str, formula: str) -> str:
        return _work(sheet, letter, heading, f'IF(problem="",{formula},"")')

    highest = "INDEX(ages,MATCH(MAX(crude_rates),crude_rates,0))"
    crude_ages = column("T", "Age", f"IF(N(D#)>0,A#,{highest})")
    crude = column("U", "Crude", "IF(N(D#)>0,D#,MAX(crude_rates))")
    series = [Series("Crude", crude, styles.GREY, marked=True, joined=False, categories=crude_ages)]
    colours = (styles.NAVY, styles.ORANGE, styles.TEAL)
    letters = (("V", "W"), ("X", "Y"), ("Z", "AA"))
    for basis, (left, right), colour in zip(BASES, letters, colours, strict=True):
        name = basis.capitalize()
        ages = column(left, "Age", unless_failed(basis, "MIN(youngest+@,oldest)", highest))
        rate = f"MAX(INDEX({basis}_rates,{left}#-youngest+1),0.000001)"
        rates = column(right, name, unless_failed(basis, rate, "MAX(crude_rates)"))
        series.append(Series(name, rates, colour, dashed=basis == "standard", categories=ages))
    return series


def _write_table(book: Book) -> None:
    sheet = book.sheet("Table", [10, 14])
    sheet.header("A1", ["age", _HEADING_OF_RATES])
    sheet.freeze(1)
    for place in range(OLDEST + 1):
        sheet.put(f"A{place + 2}", f"=Rates!A{_TOP + place}", styles.PLAIN)
        sheet.put(f"B{place + 2}", f"=Rates!E{_TOP + place}", styles.decimals(8))
    book.define("graduated_table", sheet.ref(f"A1:B{OLDEST + 2}"))
    sheet.raw.fit_to_pages(1, 1)
