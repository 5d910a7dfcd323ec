"""The customer's page of values by year, and beside it each return's fund."""

from xlsxwriter.utility import xl_col_to_name

from workbooks.src.kit import Book, Series, Sheet, say, styles
from workbooks.src.kit.styles import FIGURE, LABEL
from workbooks.src.templates.common import policy_page
from workbooks.src.templates.common import report_page as page
from workbooks.src.templates.common.report_page import shown
from workbooks.src.templates.unit_linked.inputs import MOST_YEARS, SCENARIOS, UNIT, fund_call

LISTED = 56  # The years that one page holds.
_EVERY_YEAR, _THEN_EVERY = 45, 5
# The columns of UNIT_FUND from its third, which each `statement_<return>` holds.
STATEMENT = ["premiums", "allocated", "fees", "fund charges", "cost of insurance", "growth"]
STATEMENT += ["fund", "death benefit", "surrender value"]
_TOP = 7
_DASH = '"–"'
_FIRST_STATEMENT = 16  # The column, counted from 0.
SOME_YEARS = say(
    f" After year {_EVERY_YEAR}, only every fifth year and the last are listed.",
    f" Setelah tahun ke-{_EVERY_YEAR}, hanya tiap lima tahun dan tahun terakhir yang dicantumkan.",
)
_NOTE = say(
    "Values at the end of each policy year{unit}. They are not guaranteed. The last year "
    "pays the whole fund. A dash means that the fund has run out, and the cover has ended.",
    "Nilai pada akhir tiap tahun polis{unit}, dan tidak dijamin. Pada tahun terakhir "
    "seluruh dana dibayarkan. Tanda strip berarti dana sudah habis dan perlindungan berakhir.",
    unit=UNIT,
)


def column_of(name: str) -> int:
    return STATEMENT.index(name) + 1


def listed_year(place: int, last: str) -> str:
    """The year in this line of a page. A long policy skips some years, but never its last."""
    if place <= _EVERY_YEAR:
        return f'IF({place}<={last},{place},"")'
    sparse = _EVERY_YEAR + _THEN_EVERY * (place - _EVERY_YEAR)
    later = f'IF({sparse - _THEN_EVERY}<{last},MIN({sparse},{last}),"")'
    return f'IF({last}>{LISTED},{later},IF({place}<={last},{place},""))'


def add_page(book: Book) -> tuple[str, list[Series]]:
    """Gives the chart's years and its lines."""
    sheet = book.sheet("Years", [4, 5, *[11.5] * 7, 3, 6, *[14] * 4, 3, *[14] * 30])
    page.write_title(sheet, say("Year by year", "Tahun demi tahun"), "AEFI")
    policy_page.write_note(sheet, "A2:I4", f'{_NOTE}&IF(term>{LISTED},{SOME_YEARS},"")')
    groups = {
        "D5:F5": say("Surrender value, if the return is", "Nilai tebus, jika hasil investasi"),
        "G5:I5": say("Death benefit, if the return is", "Manfaat meninggal, jika hasil investasi"),
    }
    sheet.put("A5:C5", "", styles.HEADER)
    for cells, label in groups.items():
        sheet.put(cells, label, styles.HEADER | styles.CENTRE | {"font_size": 9})
    labels = [say("Year", "Thn"), say("Age", "Usia"), say("Premiums so far", "Jumlah premi")]
    returns = [scenario.label for scenario in SCENARIOS]
    sheet.row("A6", [*labels, *returns, *returns], styles.HEADER | {"font_size": 9})
    sheet.heighten(6, 26)
    rows = range(_TOP, _TOP + LISTED)
    policy_page.write_listing(sheet, "ABCDEFGHI", rows, _line)
    book.define("illustration", sheet.ref(f"A{_TOP}:I{rows[-1]}"))
    sheet.raw.freeze_panes(_TOP - 1, 0)
    page.print_page(sheet, f"A1:I{rows[-1]}")
    _write_statements(sheet)
    return _write_points(sheet)


def _line(row: int) -> list[str]:
    year = f"A{row}"

    paid = f"IF({year}=term,{column_of('fund')},{column_of('surrender value')})"
    return [
        listed_year(row - _TOP + 1, 'IF(problem="",term,0)'),
        f"age+{year}",
        f"premium*MIN({year},paying_years)",
        *(_while_in_force(name, year, paid, _DASH) for name, *_ in SCENARIOS),
        *(_while_in_force(name, year, column_of("death benefit"), _DASH) for name, *_ in SCENARIOS),
    ]


def _write_statements(sheet: Sheet) -> None:
    """One call for each return. Past the policy's end, its last row repeats."""
    bottom, width = _TOP + MOST_YEARS - 1, len(STATEMENT) + 1
    for place, scenario in enumerate(SCENARIOS):
        left = _FIRST_STATEMENT + place * width
        key, first, last = (xl_col_to_name(left + k) for k in (0, 1, width - 1))
        title = f"UNIT_FUND at the {scenario.name} return, by its rows and columns"
        sheet.put(f"{key}4:{last}4", title, styles.HEADING)
        sheet.row(f"{first}5", range(3, 3 + len(STATEMENT)), LABEL | FIGURE)
        sheet.header(f"{key}6", ["row", *STATEMENT])
        for year in range(1, MOST_YEARS + 1):
            sheet.put(f"{key}{_TOP + year - 1}", f"=MIN({year},years_{scenario.name})+1", LABEL)
        cells = f"INDEX({fund_call(scenario)},{key}{_TOP}:{key}{bottom},{first}5:{last}5)"
        look = LABEL | FIGURE | styles.AMOUNT
        statement = sheet.array(f"{first}{_TOP}:{last}{bottom}", shown(cells), look)
        sheet.book.define(f"statement_{scenario.name}", statement)


def _write_points(sheet: Sheet) -> tuple[str, list[Series]]:
    sheet.put("K4:O4", "Working, for the chart. Not printed.", styles.HEADING)
    paid = say("Premiums so far", "Jumlah premi")
    sheet.header("K6", ["Year", *(scenario.label for scenario in SCENARIOS), paid])
    for year in range(MOST_YEARS + 1):
        at = f"K{_TOP + year}"
        sheet.put(at, f'=IF(problem="",MIN({year},term),0)', LABEL)
        funds = [fund_at(name, at) if year else "0" for name, *_ in SCENARIOS]
        points = map(shown, [*funds, f"premium*MIN({at},paying_years)"])
        sheet.row(f"L{_TOP + year}", points, LABEL | FIGURE | styles.AMOUNT)
    years, *lines, premiums = (sheet.ref(f"{x}{_TOP}:{x}{_TOP + MOST_YEARS}") for x in "KLMNO")
    colours = styles.ORANGE, styles.NAVY, styles.TEAL
    series = list(map(Series, (scenario.label for scenario in SCENARIOS), lines, colours))
    return years, [*series, Series(paid, premiums, styles.GREY, dashed=True)]


def fund_at(name: str, year: str) -> str:
    return _while_in_force(name, year, column_of("fund"), "0")


def _while_in_force(name: str, year: str, column: int | str, afterwards: str) -> str:
    has_ended = f'IF(runs_out_{name}="",FALSE,{year}>=runs_out_{name})'
    return f"IF({has_ended},{afterwards},INDEX(statement_{name},{year},{column}))"
