"""The lists that only the command fills. Each one's sheet is hidden until it has rows."""

from collections.abc import Mapping

from workbooks.src.kit import Book, Sheet, say, styles
from workbooks.src.kit.styles import FIT, Style
from workbooks.src.templates.employee_benefits.appendices import (
    HEADER,
    NAME,
    NUMBER,
    REMARK,
    SMALL,
    SUM,
    rule_rows,
)
from workbooks.src.templates.employee_benefits.method import begin_appendix
from workbooks.src.templates.employee_benefits.page import AMOUNT, Label
from workbooks.src.templates.employee_benefits.risks import COST
from workbooks.src.templates.employee_benefits.stores import Columns, Record
from xl_actuarial.reports.employees.labels import EVENT_LINES

_TEXT = styles.LEFT | styles.WRAP
_GROUP, _BENEFIT = ("Group", "Kelompok"), ("Benefit", "Imbalan")
_OPENING, _CLOSING = ("Opening", "Saldo awal"), ("Closing", "Saldo akhir")
_INTEREST, _PAID = ("Interest", "Bunga"), ("Paid", "Dibayar")
_TOP = 4


def add_sheets(book: Book) -> dict[str, Sheet]:
    return {
        "further_terms": book.sheet("Terms-Ketentuan", [18, 20, 46]),
        "groups": book.sheet("Groups-Kelompok", [13.5, 15.8, 8, *[12.7] * 7], landscape=True),
        "movements": book.sheet(
            "Movement-Mutasi",
            [7.2, 12.6, 8.4, 15.6, 12.2, 11.2, 10.8, 11.3, 11.3, 12.2, 12.7],
            landscape=True,
        ),
    }


def write(sheets: Mapping[str, Sheet], record: Record, columns: Columns) -> None:
    def total(*names: str) -> str:
        return "+".join(f"N({record.now(f'total_{name}')})" for name in names)

    def write_list(name: str, title: Label, content: Mapping[Label, str | None]) -> None:
        """Each column has the formula of its total, or None if it holds text."""
        sheet, last = sheets[name], chr(ord("A") + len(content) - 1)
        begin_appendix(sheet, f"A1:{last}1", say(*title))
        for place, (label, added) in enumerate(content.items()):
            letter = chr(ord("A") + place)
            form: Style = _TEXT if added is None else AMOUNT | FIT
            aligned = styles.LEFT if added is None else styles.RIGHT
            sheet.put(f"{letter}3", say(*label), HEADER | aligned)
            sheet.put(f"{letter}{_TOP}", None, SMALL | form)
            if added:
                sheet.put(f"{letter}2", f"={added}", SUM | form)
        if any(content.values()):
            sheet.put("A2", say("Total", "Jumlah"), styles.BOLD | SMALL)
        sheet.heighten(3, 28)
        sheet.book.define(name, sheet.ref(f"A{_TOP}:{last}{_TOP}"))
        rule_rows(sheet, "A", last, _TOP, "C" if name == "further_terms" else "B")
        sheet.freeze(3)
        sheet.raw.hide()

    title = ("Further terms and assumptions", "Ketentuan dan asumsi lainnya")
    labels = ("For", "Untuk"), ("Term", "Ketentuan"), ("What it is", "Isi")
    write_list("further_terms", title, dict.fromkeys(labels))
    costs = ("past_service_cost", *EVENT_LINES)
    losses = ("financial", "demographic", "experience")
    start = {
        _OPENING: total("opening"),
        COST: total("service_cost"),
        _INTEREST: total("interest_cost"),
    }
    paid, closing = f"-{total('benefits_paid')}", total("obligation")
    by_group = {_GROUP: None, _BENEFIT: None, ("Staff", "Jumlah karyawan"): "", **start}
    by_group |= {("Other costs", "Biaya lain"): total(*costs), _PAID: paid}
    by_group |= {
        ("Actuarial loss (gain)", "Rugi (laba) aktuarial"): total(*losses),
        _CLOSING: closing,
    }
    write_list("groups", ("Totals by group", "Jumlah per kelompok"), by_group)
    for letter in "DFGHI":
        columns.add(sheets["groups"], letter, f'{record.now("opening")}<>""')
    by_person = {NUMBER: None, NAME: None, _GROUP: None, _BENEFIT: None, **start, _PAID: paid}
    by_person |= {("Other changes", "Perubahan lain"): total(*costs, *losses), _CLOSING: closing}
    title = ("Movement by employee", "Rekonsiliasi per karyawan")
    write_list("movements", title, by_person | {REMARK: None})
    sheet = sheets["movements"]
    sheet.put("B2:D2", f'={record.now("movements_note")}&""', SMALL | styles.WRAP)
    sheet.heighten(2, 36)
    columns.add(sheet, "C", f"{record.now('has_groups')}=TRUE")
