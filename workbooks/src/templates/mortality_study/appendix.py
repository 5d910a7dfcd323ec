"""The page that prints the final table beside the experience, in two halves."""

from xlsxwriter.utility import xl_col_to_name

from workbooks.src.kit import Book, say, styles
from workbooks.src.kit.styles import FIT
from workbooks.src.templates.common import report_page as page
from workbooks.src.templates.common.report_page import shown
from workbooks.src.templates.mortality_study.by_age import AGE, EXPOSURE, NAMES
from workbooks.src.templates.mortality_study.experience import OLDEST

_TOP, _ROWS = 4, OLDEST // 2 + 1
_WIDTHS = [3.5, 6, 8.5, 7.5, 9, 7.5]
_CELL = styles.RIGHT | FIT | {"font_size": 9}


def _observed(name: str) -> str:
    return f'IF(AND(@>=youngest,@<=oldest),INDEX({name},@-youngest+1),"")'


def _rate(cell: str) -> str:
    """The page has no room for the words that stand for a failed rate."""
    return f'IF(ISNUMBER({cell}),{cell},IF({cell}="","","–"))'


# @ is the age.
_COLUMNS = [
    (say("Deaths", "Mati"), _observed("deaths"), styles.WHOLE),
    (EXPOSURE, _observed("initial_exposure"), styles.WHOLE),
    (NAMES["crude"], _observed("crude_rates"), styles.FACTOR),
    (NAMES["graduated"], _rate(_observed("graduated_rates")), styles.FACTOR),
    (
        NAMES["final"],
        _rate("INDEX(extended_rates,@+1)"),
        styles.FACTOR | {"font_color": styles.NAVY},
    ),
]


def write(book: Book) -> None:
    sheet = book.sheet("Appendix", [*_WIDTHS, 1, *_WIDTHS])
    page.write_title(sheet, say("Rates by age", "Tingkat menurut usia"), "AFHM")
    rates = say(
        "Each rate is q, the chance of dying within a year of that age.",
        "Tiap tingkat adalah q, peluang meninggal dalam setahun sejak usia itu.",
    )
    sheet.put(sheet.across("A2"), f'=IF(problem="",{rates},problem)', styles.NOTE)
    headings = [AGE, *(heading for heading, _, _ in _COLUMNS)]
    half = "ROUNDUP((last_final+1-first_final)/2,0)"
    for side, left in enumerate((0, len(_WIDTHS) + 1)):
        first, *letters = (xl_col_to_name(left + k) for k in range(len(_WIDTHS)))
        sheet.row(f"{first}{_TOP - 1}", headings, styles.HEADER | _CELL | {"text_wrap": False})
        for place, row in enumerate(range(_TOP, _TOP + _ROWS)):
            age = f"first_final+{side}*{half}+{place}"
            age = f'IF(OR({place}>={half},{age}>last_final),"",{age})'
            sheet.put(cell := f"{first}{row}", shown(age), _CELL | styles.BOLD)
            sheet.raw.set_row(row - 1, 11.5)
            for letter, (_, formula, style) in zip(letters, _COLUMNS, strict=True):
                figure = f'=IF({cell}="","",{formula.replace("@", cell)})'
                sheet.put(f"{letter}{row}", figure, _CELL | style)
        cells = f"{first}{_TOP}:{letters[-1]}{_TOP + _ROWS - 1}"
        sheet.highlight(cells, f"=MOD(N(${first}{_TOP}),10)>=5", {"bg_color": "#EEF2F7"})
    page.print_page(sheet, f"A1:M{_TOP + _ROWS - 1}")
