"""A printed page that is one table, with a row for each year or month."""

from collections.abc import Callable, Sequence
from itertools import accumulate
from string import ascii_uppercase

from workbooks.src.kit import Sheet, say
from workbooks.src.templates.common import policy_page
from workbooks.src.templates.common import report_page as page

ROWS = range(6, 62)  # As many as fit on a page.
YEAR = say("Year", "Thn")
_TITLE_WIDTH = 48


def write_list_page(
    sheet: Sheet,
    title: str,
    note: str,
    labels: Sequence[str],
    lines: Callable[[int], Sequence[str]],
    *,
    header_lines: int = 2,
    for_insurer: bool = False,
) -> None:
    """From column A, in `ROWS`, with `lines` as in `write_listing`. Working may stand beside it."""
    columns = ascii_uppercase[: len(labels)]
    split = sum(width < _TITLE_WIDTH for width in accumulate(sheet.widths))
    corners = "A" + columns[split : split + 2] + columns[-1]
    page.write_title(sheet, title, corners, for_insurer=for_insurer)
    policy_page.write_note(sheet, f"A2:{columns[-1]}4", note)
    sheet.header(f"A{ROWS[0] - 1}", labels, lines=header_lines)
    policy_page.write_listing(sheet, columns, ROWS, lines)
    sheet.raw.freeze_panes(ROWS[0] - 1, 0)
    page.print_page(sheet, f"A1:{columns[-1]}{ROWS[-1]}")


def year_in(row: int, first: int) -> str:
    """From `first` to `listed_years`. If they do not all fit, the late ones go in fives."""
    year = first + row - ROWS[0]
    in_fives = f"MIN(listed_years,5*(ROUNDUP(listed_years/5,0)-{ROWS[-1] - row}))"
    return f'IF(AND(problem="",{year}<=listed_years),MAX({year},{in_fives}),"")'


def years_left_out(first: int, all_years: str) -> str:
    """An expression that ends the note of a page that uses `year_in`."""
    fifth = say(
        " Towards the end, every fifth year is listed.",
        " Tahun-tahun akhir dicantumkan setiap lima tahun.",
    )
    later = say(" Later years are not listed.", " Tahun berikutnya tidak dicantumkan.")
    is_long = f"listed_years>={first + len(ROWS)}"
    return f'IF({is_long},{fifth},"")&IF({all_years}>listed_years,{later},"")'
