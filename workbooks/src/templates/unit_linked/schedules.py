"""What varies by policy year, and the check of the allocations and the term against the rule."""

from typing import NamedTuple

from workbooks.src.kit import Sheet, between, say, styles, whole
from workbooks.src.kit.language import years
from workbooks.src.kit.styles import FIGURE, LABEL
from workbooks.src.templates.common import report_page as page
from workbooks.src.templates.common.report_page import shown


class Column(NamedTuple):
    name: str
    label: str
    highest: float
    examples: list[float]  # The last goes on.


YEARS = range(1, 12)
YEAR = say("Policy year", "Tahun polis")
ALLOCATION = say("Allocation", "Alokasi premi")
SURRENDER_CHARGE = say("Surrender charge", "Biaya penebusan")
MET, NOT_MET = say("Met", "Terpenuhi"), say("NOT MET", "TIDAK TERPENUHI")
SHARE = FIGURE | {"num_format": "0.0%"}
# Those of SEOJK 5/2022, as the press reported them.
_LEAST_ALLOCATIONS, _LEAST_TERM = [*[0.6] * 3, *[0.8] * 3, *[0.95] * 4, 1], 5
_LEAST = say("Least allowed", "Minimum")
_COMMISSION, _LAPSES = say("Commission", "Komisi"), say("Lapses", "Pembatalan")
_COLUMNS = (
    Column("allocation", ALLOCATION, 2, _LEAST_ALLOCATIONS),
    Column("surrender_charge", SURRENDER_CHARGE, 1, [0.5, 0.3, 0.1, 0]),
    Column("commission", _COMMISSION, 3, [0.35, 0.25, 0.15, 0.05, 0.05, 0]),
    Column("lapses", _LAPSES, 1, [0.2, 0.15, 0.1, 0.08]),
    Column("least_allocation", say("Least allocation", "Alokasi minimum"), 1, _LEAST_ALLOCATIONS),
)
_TOP = 4
_GRID = f"B{_TOP}:F{_TOP + len(YEARS) - 1}"
# The functions check the limits of the other columns.
FAULT = (
    f"OR(SUMPRODUCT(1-ISNUMBER(Insurer!{_GRID}))>0,NOT(ISNUMBER(least_term)),"
    "MIN(least_allocation)<0,MAX(least_allocation)>1)",
    say(
        f"Insurer!{_GRID} needs a percentage in every cell, such as 60%, and least_term a number.",
        f"Insurer!{_GRID} harus berisi persentase di tiap sel, misalnya 60%, dan least_term angka.",
    ),
)
_IS_REGULAR = 'frequency_phrase<>"Single"'


def year_label(year: int) -> str:
    return f"{year}+" if year == YEARS[-1] else str(year)


def write_inputs(sheet: Sheet) -> None:
    """In columns A to F, beside the insurer's page."""
    sheet.put("A1:F1", say("Inputs by policy year", "Masukan per tahun polis"), styles.TITLE)
    sheet.header("A2", [YEAR, *(column.label for column in _COLUMNS)], lines=2)
    sheet.row("B3", [column.name for column in _COLUMNS], styles.CODE | styles.RIGHT | styles.FIT)
    for row, year in enumerate(YEARS, _TOP):
        sheet.put(f"A{row}", year_label(year), styles.KEY)
    for letter, (name, _, highest, examples) in zip("BCDEF", _COLUMNS, strict=True):
        rule = between(0, highest, f"Enter a percentage from 0% to {highest:.0%}.")
        for row, year in enumerate(YEARS, _TOP):
            example = examples[min(year, len(examples)) - 1]
            sheet.input(f"{letter}{row}", "", example, styles.PERCENT, rule)
        sheet.book.define(name, sheet.ref(f"{letter}{_TOP}:{letter}{row}"))
    rule_name = say("The rule's name", "Nama ketentuan")
    sheet.put("A16:C16", f'={rule_name}&" (rule_name)"', LABEL)
    sheet.input("D16:F16", "rule_name", "SEOJK 5/2022", {"num_format": "@"})
    least_term = say("Least term, in years", "Masa asuransi minimum (tahun)")
    sheet.put("A17:E17", f'={least_term}&" (least_term)"', LABEL)
    sheet.input("F17", "least_term", _LEAST_TERM, rule=whole(0, 100))
    source = say(
        "These inputs are not printed. The least allocations and term are those of SEOJK 5/2022, "
        "as the press reported them. Compare them with the circular, and change them if needed.",
        "Masukan ini tidak dicetak. Alokasi dan masa minimum diambil dari SEOJK 5/2022 menurut "
        "pemberitaan pers. Cocokkan dengan surat edarannya, dan ubah jika perlu.",
    )
    sheet.put("A18:F20", source, styles.NOTE | styles.WRAP)


def write_check(sheet: Sheet, row: int) -> int:
    """On the insurer's page, in columns H to M. Names `meets_rule`, and gives the last row."""
    title = say("Check against {rule}", "Pemeriksaan terhadap {rule}", rule="rule_name")
    page.write_heading(sheet, f"H{row}", title)
    labels = [YEAR, _COMMISSION, _LAPSES, ALLOCATION, _LEAST, say("Check", "Hasil")]
    sheet.header(f"H{row + 1}", labels, left=1, lines=1)
    top = row + 2
    for row, year in enumerate(YEARS, top):
        sheet.put(f"H{row}", year_label(year), styles.CELL)
        is_paid = f"{year}<=paying_years"
        is_checked = f"AND({is_paid},{_IS_REGULAR})"
        shares = {"commission": is_paid, "lapses": f"{year}<term", "allocation": is_paid}
        shares["least_allocation"] = is_checked
        figures = [shown(f'IF({when},INDEX({name},{year}),"–")') for name, when in shares.items()]
        sheet.row(f"I{row}", figures, SHARE)
        verdict = f'IF({is_checked},IF(ROUND(K{row}-L{row},12)>=0,{MET},{NOT_MET}),"–")'
        sheet.put(f"M{row}", shown(verdict), FIGURE | {"font_size": 9})
    row += 1
    sheet.put(f"H{row}:J{row}", say("Term", "Masa asuransi"), styles.CELL)
    sheet.row(f"K{row}", [shown(years("term")), shown(years("least_term"))], FIGURE)
    verdict = f"IF(term>=least_term,{MET},{NOT_MET})"
    sheet.put(f"M{row}", shown(verdict), FIGURE | {"font_size": 9})
    sheet.highlight(f"M{top}:M{row}", f"=M{top}={NOT_MET}", styles.BAD)
    sheet.put("A22:E22", "Working: are they all met? (meets_rule)", LABEL)
    failures = f"SUMPRODUCT(--(M{top}:M{row}={NOT_MET}))"
    sheet.put("F22", shown(f"{failures}=0"), LABEL | FIGURE, "meets_rule")
    note = say(
        "The least figures are as reported in the press, and were not read in the circular itself. "
        "The least allocations are for regular premiums, so a single premium's is not checked. "
        "No other requirement is checked.",
        "Angka minimum mengikuti pemberitaan pers, dan belum dicocokkan dengan surat edarannya. "
        "Alokasi minimum berlaku untuk premi berkala, sehingga alokasi premi tunggal tidak "
        "diperiksa. Ketentuan lain tidak diperiksa.",
    )
    sheet.put(f"H{row + 1}:M{row + 3}", note, page.FOOTNOTE)
    return row + 3
