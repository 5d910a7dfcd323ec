"""The made-up staff, and how the workbook sees that some of their data is left among the user's."""

import datetime as dt

from workbooks.src.kit import Sheet, say
from workbooks.src.kit.sheet import Value
from workbooks.src.templates.common.choices import NO_BREAK_SPACE

_PEOPLE = (
    ("0012", "Bambang Sutrisno", "M", "1972-03-14", "1998-07-01", 18_500_000, 120_000_000, "tetap"),
    ("0031", "Sri Wahyuni", "F", "1978-11-02", "2003-02-17", 14_200_000, 65_000_000, "tetap"),
    ("0047", "Made Wirawan", "M", "1983-06-25", "2009-09-01", 11_000_000, None, "tetap"),
    ("0058", "Nur Aisyah", "F", "1988-01-30", "2014-04-14", 8_750_000, None, "tetap"),
    ("0066", "Yohanes Sitompul", "M", "1991-08-19", "2017-01-03", 7_400_000, None, "tetap"),
    ("0079", "Dewi Lestari", "F", "1996-05-07", "2021-10-18", 6_300_000, None, "tetap"),
    ("0085", "Rizky Pratama", "M", "2000-12-21", "2024-06-03", 5_700_000, None, "tetap"),
    ("0090", "Intan Permata", "F", "2002-09-13", "2026-02-02", 5_500_000, None, "kontrak"),
)
# Columns B to J of the listing. An unseen space tells our "M" or "kontrak" from the user's.
STAFF: list[list[Value]] = [
    [
        *(number, name + NO_BREAK_SPACE, sex + NO_BREAK_SPACE),
        *map(dt.date.fromisoformat, (born, joined)),
        *(wage, None, fund, contract + NO_BREAK_SPACE),
    ]
    for number, name, sex, born, joined, wage, fund, contract in _PEOPLE
]
_COLUMNS = "BCDEFGHIJ"
_WHO = "BCEF"  # Number, name and dates.
_WAGE = "G"
MIXED = say(
    "Listing-Rincian has made-up data among yours. Delete or replace what is in its red cells, "
    f"in the first {len(STAFF)} rows.",
    "Listing-Rincian masih memuat data contoh di antara data Anda. Hapus atau ganti isi sel yang "
    f"berwarna merah, pada {len(STAFF)} baris pertama.",
)


def write_comparison(sheet: Sheet) -> None:
    """Names `still_made_up`, with a 1 for each cell of the census that holds the example's value.

    One changed cell is someone trying the example. A new person makes the census the user's.
    """
    bottom = len(STAFF) + 1
    wages = f"INDEX(c_wage,1):INDEX(c_wage,{len(STAFF)})"
    sheet.row("B1", ["Still the example's?"])
    sheet.row("K1", ["Same wage", "Changes"])
    for place, values in enumerate(STAFF, 1):
        row = place + 1
        cells = {letter: f"INDEX(c_all,{place},{k})" for k, letter in enumerate(_COLUMNS, 1)}
        for letter, value in zip(_COLUMNS, values, strict=True):
            same = 0 if value is None else f"=IFERROR(1*({cells[letter]}={_typed(value)}),0)"
            sheet.put(f"{'K' if letter == _WAGE else letter}{row}", same)
        # A round wage may be the same by chance, but not every wage, or with the date of birth.
        sheet.put(f"{_WAGE}{row}", f"=K{row}*OR(E{row}=1,SUM(K2:K{bottom})=COUNT({wages}))")
        who = ",".join(cells[letter] for letter in _WHO)
        kept = ",".join(f"{letter}{row}" for letter in _WHO)
        sheet.put(f"L{row}", f"=COUNTA({who})-SUM({kept})")
    sheet.book.define("still_made_up", sheet.ref(f"B2:J{bottom}"))
    added = f"COUNT(c_wage)>COUNT({wages})"
    sheet.put("M2", "=SUM(still_made_up)>0", name="has_made_up")
    sheet.put("M3", f"=AND(has_made_up,OR(MAX(L2:L{bottom})>1,{added}))", name="is_mixed")


def _typed(value: Value) -> str:
    if isinstance(value, dt.date):
        return f"DATE({value.year},{value.month},{value.day})"
    return f'"{value}"' if isinstance(value, str) else str(value)
