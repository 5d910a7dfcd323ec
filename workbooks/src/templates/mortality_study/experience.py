"""The sheet into which the deaths and exposures go."""

import math
import random
from statistics import NormalDist

from workbooks.src.kit import Book, Sheet, between, say, styles, whole
from workbooks.src.templates.common.panel import Panel

OLDEST = 120
ROWS = 300
_TOP = 5
_BOTTOM = _TOP + ROWS - 1
GIVEN_DEATHS = 'SUMIF(counted_ages,">=0",given_deaths)'
_UNSEEN: styles.Style = {"num_format": ";;;"}
_GUIDE = say(
    f"Paste your figures over the made-up ones, in up to {ROWS} rows and in any order. Rows of the "
    "same age are added up. Put the figures of a group of ages at its middle age. "
    "This sheet is used while source, on the sheet Study, is totals.",
    f"Tempel angka Anda di atas angka rekaan, paling banyak {ROWS} baris, dalam urutan apa pun. "
    "Baris dengan usia yang sama dijumlahkan. Taruh angka suatu kelompok usia pada usia tengahnya. "
    "Lembar ini dipakai selama source, di lembar Study, berisi totals.",
)
_REMARKS = {
    "left_out": say(
        "This row is the example's, so it is left out.", "Baris contoh ini tidak dihitung."
    ),
    "incomplete": say(
        "needs three numbers: an age, deaths and exposure.",
        "memerlukan tiga angka: usia, kematian dan eksposur.",
    ),
    "outside": say(
        f"needs a whole age up to {OLDEST}, and nothing below 0.",
        f"memerlukan usia bulat sampai {OLDEST}, dan tanpa angka negatif.",
    ),
    "excess": say(
        "has an age whose deaths are more than its exposure.",
        "memuat usia yang kematiannya melebihi eksposurnya.",
    ),
}


def example() -> list[tuple[int, int, int]]:
    """Made-up deaths, scattered about Makeham's law."""
    draw, rows = random.Random(7), []
    for age in range(25, 75):
        exposure = round(2500 + 30_000 * math.exp(-(((age - 42) / 15) ** 2)))
        expected = exposure * (0.0003 + 0.00004 * 1.102**age)
        deaths = NormalDist(expected, expected**0.5).inv_cdf(draw.random())
        rows.append((age, round(deaths), exposure))
    return rows


def write(book: Book) -> None:
    sheet = book.sheet("Experience", [12, 14, 16, 58])
    sheet.title(say("Totals by age", "Jumlah menurut usia"), _GUIDE)
    headings = [say("Age", "Usia"), say("Deaths", "Kematian"), say("Exposure", "Eksposur")]
    sheet.header(f"A{_TOP - 1}", headings)
    for column, (name, remark) in zip("EFGH", _REMARKS.items(), strict=True):
        sheet.put(f"{column}1", remark, _UNSEEN, f"{name}_remark")
    sheet.raw.freeze_panes(_TOP - 1, 0)
    given = example()
    for row in range(_TOP, _BOTTOM + 1):
        place = row - _TOP
        sheet.row(f"A{row}", given[place] if place < len(given) else [None] * 3, styles.INPUT)
        _compare(sheet, row, given[place] if place < len(given) else ())
        _check(sheet, row)
    sheet.raw.data_validation(f"A{_TOP}:A{_BOTTOM}", whole(0, OLDEST))
    sheet.raw.data_validation(f"B{_TOP}:C{_BOTTOM}", between(0, 10**15))
    sheet.highlight(f"A{_TOP}:D{_BOTTOM}", f'=$E{_TOP}<>""', styles.BAD)
    sheet.highlight(f"A{_TOP}:D{_BOTTOM}", f"=$G{_TOP}=1", styles.WARNING)
    names: tuple[str, ...] = (
        "given_ages",
        "given_deaths",
        "given_exposure",
        "",
        "bad_rows",
        "changed_figures",
    )
    names += ("left_out", "counted_ages", "made_up_deaths", "made_up_exposure")
    for name, column in zip(names, "ABCDEFGHIJ", strict=True):
        if name:
            book.define(name, sheet.ref(f"{column}{_TOP}:{column}{_BOTTOM}"))
    book.define("row_faults", sheet.ref(f"D1:D{_BOTTOM}"))
    book.define("beyond_rows", sheet.ref(f"A{_BOTTOM + 1}:C{_BOTTOM + 50}"))
    sheet.leave_unprinted()


def _compare(sheet: Sheet, row: int, made_up: tuple[int, ...]) -> None:
    """Columns F to J. Once the figures are the user's, a row of the example's is left out."""
    count = f"COUNT(A{row}:C{row})"
    sheet.put(f"H{row}", f'=IF(OR({count}<3,G{row}=1),"",A{row})', _UNSEEN)
    if not made_up:
        sheet.put(f"F{row}", f"={count}", _UNSEEN)
        return
    same = [
        f"COUNTIF({column}{row},{figure})" for column, figure in zip("ABC", made_up, strict=True)
    ]
    sheet.put(f"F{row}", f"={count}-{'-'.join(same)}", _UNSEEN)
    sheet.put(f"G{row}", f"=is_pasted*{'*'.join(same)}", _UNSEEN)
    sheet.row(f"I{row}", [f"={figure}*(1-G{row})" for figure in same[1:]], _UNSEEN)


def _check(sheet: Sheet, row: int) -> None:
    cells = f"A{row}:C{row}"
    deaths, exposure = (
        f"SUMIF(counted_ages,A{row},given_{name})" for name in ("deaths", "exposure")
    )
    remarks = {
        f"COUNTBLANK({cells})=3": '""',
        f"G{row}=1": "left_out_remark",
        f"COUNT({cells})<3": "incomplete_remark",
        f"OR(MIN({cells})<0,A{row}>{OLDEST},A{row}<>INT(A{row}))": "outside_remark",
        f'{deaths}>{exposure}*IF(exposure_kind_used="central",2,1)': "excess_remark",
    }
    cases = "".join(f"IF({condition},{remark}," for condition, remark in remarks.items())
    sheet.put(f"D{row}", f'={cases}""{")" * len(remarks)}', styles.NOTE | styles.INDENT)
    sheet.put(f"E{row}", f'=IF(OR(D{row}="",G{row}=1),"",ROW())', _UNSEEN)


def write_checks(panel: Panel) -> None:
    def refuse(condition: str, reason: str) -> None:
        panel.refuse(f"IF(has_records,FALSE,{condition})", reason)

    panel.section(say("The sheet Experience", "Lembar Experience"))
    panel.work("row_count", "Rows given", "=COUNT(counted_ages)")
    bad_row = say(
        "Row {row} of the sheet Experience {fault}",
        "Baris {row} di lembar Experience {fault}",
        row="MIN(bad_rows)",
        fault="INDEX(row_faults,MIN(bad_rows))",
    )
    refuse("COUNT(bad_rows)>0", bad_row)
    too_long = say(
        f"Experience has over {ROWS} rows. Add them up by age.",
        f"Experience berisi lebih dari {ROWS} baris. Jumlahkan menurut usia.",
    )
    refuse("COUNTA(beyond_rows)>0", too_long)
    none = say("The sheet Experience has no deaths.", "Lembar Experience tidak berisi kematian.")
    refuse(f"{GIVEN_DEATHS}=0", none)
    # A few single changes are someone trying the example.
    pasted = "=OR(MAX(changed_figures)>1,SUM(changed_figures)>4)"
    panel.work("is_pasted", "Are the figures your own?", pasted)
    # One figure may be the same by chance, but not most of a column.
    for column, kolom in (("deaths", "kematian"), ("exposure", "eksposur")):
        mixed = say(
            f"The sheet Experience still has the example's {column}. Paste all three columns.",
            f"Lembar Experience masih berisi {kolom} dari contoh. Tempel ketiga kolomnya.",
        )
        refuse(f"AND(is_pasted,SUM(made_up_{column})>row_count/2)", mixed)
