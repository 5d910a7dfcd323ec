"""The parts of a report's printed page.

Array formulas are avoided: Calc drops their stored values, and may not update cells that read them.
A page's columns add up to 90 characters at most, its rows to 800 points, and its type is at least
9 points. Then nothing prints under 8 points, even where Arial is replaced by a wider font.
"""

from collections.abc import Sequence

from workbooks.src.kit import Book, Sheet, language, say, styles
from workbooks.src.kit.language import expression
from workbooks.src.kit.styles import FIGURE, FIT, LABEL, Style
from workbooks.src.templates.common.choices import Option
from workbooks.src.templates.common.panel import Panel
from workbooks.src.templates.common.policy_terms import EXPENSES, Expense
from xl_actuarial.portfolios.employees.wording.phrases import LANGUAGES

CHOSEN: Style = styles.BOLD | {"font_color": styles.NAVY, "bg_color": "#E3ECF7"}
AMOUNTS = (1, 10**13)
FOR_LIFE, ANNUITY = 'product_used="whole life"', 'product_used="annuity"'
IN_CURRENCY = 'IF(currency="",""," ("&currency&")")'  # To end a label.
# Without a border, Calc takes the last merged rows for empty and cuts them off the page.
FOOTNOTE = LABEL | styles.WRAP
_FACT = styles.CELL | styles.BOLD | styles.LEFT | FIT | {"font_size": 9}
_TILE = styles.CENTRE | CHOSEN | {"left": 5, "right": 5, "border_color": "#FFFFFF"}
_PANEL_WIDTHS = (36, 18, 15, 2)
_LANGUAGES = {code: Option(code, code, words) for code, words in LANGUAGES.spellings.items()}
_SIGNERS = {
    "prepared_by": say("Prepared by", "Disusun oleh"),
    "signed_by": say("Signed by", "Ditandatangani oleh"),
}
_ZOOM = 80  # The panel and the page then fit side by side on a laptop.


def shown(expression: str) -> str:
    """A formula that is blank while the inputs have a problem."""
    return f'=IF(problem="",{expression},"")'


def headline(expression: str) -> str:
    """A formula that is an error while the inputs have a problem, so that a batch reports it."""
    return f'=IF(problem="",{expression},trial)'


def report_sheet(
    book: Book, name: str, widths: Sequence[float], date: str = "report_date"
) -> tuple[Sheet, Panel]:
    """A sheet whose page begins in column E, with the inputs that every report has.

    `date` names the report's date. Any other name than the usual one is an input of the template's.
    """
    sheet = book.sheet(name, [*_PANEL_WIDTHS, *widths])
    sheet.raw.set_zoom(_ZOOM)
    panel = Panel(sheet)
    panel.choice("language", "Language / Bahasa (en, id)", "en", _LANGUAGES)
    panel.row -= 1  # It stands in the gap above the first section.
    labels = {
        "company": say("Company", "Perusahaan"),
        "report_date": say("Date of the report", "Tanggal laporan"),
        **_SIGNERS,
    }
    if date != "report_date":
        del labels["report_date"]
    panel.last_inputs = list(labels.items())
    panel.newer("language", *labels)
    panel.first_working["in_indonesian"] = "Printed in Indonesian?", '=language_used="id"'
    panel.first_working["date_in_words"] = "The report's date", f"={language.date(date)}"
    return sheet, panel


def write_title(sheet: Sheet, title: str, columns: str, *, for_insurer: bool = False) -> None:
    """Row 1. `columns` are the page's first, the title's last, the next, and the page's last.

    `report --customer` leaves a page that is `for_insurer` out of its PDF.
    """
    first, split, after, last = list(columns)
    sheet.put(f"{first}1:{split}1", title, styles.TITLE | FIT)
    mark = say("for the insurer only", "hanya untuk internal")
    is_first = sheet.raw.index == 0
    more = mark if for_insurer and not is_first else "date_in_words"
    comma = f'IF(OR(reference="",{more}=""),"",", ")'
    lines = f'=company&IF(company="","",CHAR(10))&reference&{comma}&{more}'
    if for_insurer and is_first:  # No other page of this report has the date.
        lines += f"&CHAR(10)&{mark}"
    look = styles.BOLD | styles.RIGHT | styles.WRAP | {"font_size": 9}
    cell = sheet.put(f"{after}1:{last}1", lines, look)
    sheet.heighten(1, 38)
    if for_insurer:
        sheet.book.define(f"{cell.rpartition('!')[0]}!insurer_only", cell, hidden=True)


def write_top(
    sheet: Sheet, title: str, summary: str, columns: str, *, for_insurer: bool = False
) -> None:
    """Rows 1 and 2. `columns` are the page's first, the title's last and the next."""
    banner = sheet.across(f"{columns[0]}2")
    write_title(sheet, title, columns + banner.split(":")[1][0], for_insurer=for_insurer)
    failed = say("Not calculated: ", "Tidak dihitung: ")
    sheet.put(banner, f'=IF(problem="",{summary},{failed}&problem)', styles.WRAP)
    sheet.highlight(banner, '=problem<>""', styles.BAD)
    sheet.heighten(2, 42)


def write_signatures(sheet: Sheet, row: int, halves: Sequence[str] = ("EF", "IJ")) -> None:
    """Four rows, which are empty until someone is named. Each half is a first and last column."""
    for (name, role), columns in zip(_SIGNERS.items(), halves, strict=True):
        cells = "{0}{2}:{1}{2}".format
        sheet.put(cells(*columns, row), f'=IF({name}="","",{role})', styles.NOTE)
        sheet.put(cells(*columns, row + 3), f'={name}&""', styles.BOLD | FIT)
        sheet.highlight(cells(*columns, row + 3), f'={name}<>""', {"top": 1})


def allow_cents(sheet: Sheet, cells: str) -> None:
    """Rupiah are whole. Another currency shows two decimals in these cells."""
    sheet.highlight(cells, "=NOT(in_rupiah)", styles.MONEY)


def write_heading(sheet: Sheet, start: str, text: str) -> None:
    """Of ordinary height, since the panel shares the row."""
    sheet.put(sheet.across(start), text, styles.HEADING)


def write_facts(
    sheet: Sheet,
    row: int,
    facts: Sequence[tuple[str, str]],
    halves: Sequence[str] = ("EEFG", "HHIJ"),
) -> None:
    """Labels and formulas. Each half gives the first and last column of one, then of the other."""
    height = (len(facts) + 1) // 2
    for place, (label, formula) in enumerate(facts):
        (left, right, first, last), line = list(halves[place // height]), row + place % height
        sheet.put(f"{left}{line}:{right}{line}", label, LABEL | FIT)
        # Every fact is text, except a date.
        sheet.put(f"{first}{line}:{last}{line}", formula, _FACT | styles.DATE)


def write_tiles(sheet: Sheet, row: int, tiles: Sequence[tuple[str, str, str, Style]]) -> None:
    """The three main results, each with its name, label and formula, over three rows."""
    small = _TILE | styles.NOTE | {"bold": False, "valign": "bottom"}
    large = _TILE | styles.TITLE | FIT
    for left, right, (name, label, value, style) in zip("EGI", "FHJ", tiles, strict=True):
        sheet.put(f"{left}{row}:{right}{row}", label, small)
        sheet.put(
            f"{left}{row + 1}:{right}{row + 2}",
            (headline if name else shown)(value),
            large | style,
            name,
        )
        if style == styles.AMOUNT:
            allow_cents(sheet, f"{left}{row + 1}")


def write_check(
    sheet: Sheet, start: str, difference: str, size: str, claim: str, unless: str = ""
) -> None:
    """Names a line `check`, which says whether two separate calculations agree."""
    passed = say("Checked: ", "Sudah diperiksa: ")
    failed = say("FAILED: check that ", "GAGAL: periksa apakah ")
    verdict = f"IF(ABS({difference})<=1E-9*{size},{passed},{failed})"
    if unless:
        verdict = f"IF({unless},{say('Not checked: that ', 'Tidak diperiksa: apakah ')},{verdict})"
    said = shown(f'{verdict}&{expression(claim)}&"."')
    sheet.put(sheet.across(start), said, styles.NOTE | styles.RIGHT, "check")
    has_failed = '=OR(LEFT(check,6)="FAILED",LEFT(check,5)="GAGAL")'
    sheet.highlight(sheet.across(start), has_failed, styles.BAD)


def write_expenses(
    sheet: Sheet, row: int, halves: Sequence[str], expenses: Sequence[Expense] = EXPENSES
) -> None:
    """With `halves` as in `write_facts`."""
    height = (len(expenses) + 1) // 2
    for place, (name, label, _, highest) in enumerate(expenses):
        (left, right, first, last), line = list(halves[place // height]), row + place % height
        sheet.put(f"{left}{line}:{right}{line}", label, LABEL | {"indent": place // height})
        style = {"num_format": "0.00#%"} if highest else styles.WHOLE
        sheet.put(f"{first}{line}:{last}{line}", shown(f"N({name})"), LABEL | FIGURE | style)


def print_page(sheet: Sheet, cells: str) -> None:
    sheet.raw.print_area(cells)
    sheet.raw.fit_to_pages(1, 1)
    sheet.raw.set_margins(0.3, 0.3, 0.6, 0.7)
    sheet.raw.center_horizontally()
