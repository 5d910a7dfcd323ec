"""The career year by year. The sheet works it out by itself, so it checks PENSION_FUNDING."""

from collections.abc import Sequence
from typing import NamedTuple

from xlsxwriter.utility import xl_col_to_name

from workbooks.src.kit import Book, Series, Sheet, say, styles
from workbooks.src.kit.styles import FIGURE, LABEL
from workbooks.src.templates.common import list_page
from workbooks.src.templates.common import report_page as page
from workbooks.src.templates.common.report_page import shown
from workbooks.src.templates.pension_funding.member import TABLE, discount, final_pay, pay_at
from workbooks.src.templates.pension_funding.methods import METHODS, OWN_LIABILITY, Method

_ROWS = list_page.ROWS  # From entry to retirement.
_AGE = say("Age", "Usia")
_FIRST_COLUMN = 10


class _Column(NamedTuple):
    label: str
    in_service: str
    at_retirement: str
    style: styles.Style = styles.WHOLE


_YEAR = f"IF({{x}}<age,past_discount,{discount('{x}-age+1')}/{discount('{x}-age')})"
_COLUMNS = {
    "served": _Column("Service", "{place}", "career_years"),
    "x": _Column("Age", "entry_age+{served}", "retirement_age"),
    "pay": _Column("Pay", pay_at("{x}"), '"–"'),
    "paid": _Column("Pay so far", "SUM({pay_0}:{pay})-{pay}", "SUM({pay_0}:{pay})"),
    "earned": _Column(
        "Share of the pension earned, on pay so far",
        f"IF({{served}}=0,0,{{served}}*{final_pay('{served}')}/career_years/final_pay)",
        "1",
        styles.FACTOR,
    ),
    "year": _Column(
        "A year's survival and discount", f"PX({TABLE},{{x}},1)*{_YEAR}", "0", styles.FACTOR
    ),
    "value": _Column("Value of the pension", "{year}*{value_next}", "at_retirement"),
    "annuity": _Column(
        "Value of 1 a year in service", "1+{year}*{annuity_next}", "0", styles.FACTOR
    ),
    "pay_to_come": _Column("Value of pay to come", "{pay}+{year}*{pay_to_come_next}", "0"),
}
for _m in METHODS:
    _COLUMNS |= {
        f"{_m.name}_costs": _Column(f"Normal cost: {_m.word}", _m.cost, "0"),
        f"{_m.name}_liabilities": _Column(
            f"Liability: {_m.word}", f"IF({{served}}=0,0,{_m.liability})", "at_retirement"
        ),
        # The last year's rate is drawn on to retirement, when no cost is due.
        f"{_m.name}_rates": _Column(
            "The cost, over pay",
            f"{{{_m.name}_costs}}/{{pay}}",
            f"{{{_m.name}_rates_before}}",
            styles.PERCENT,
        ),
    }
_LETTERS = {name: xl_col_to_name(place) for place, name in enumerate(_COLUMNS, _FIRST_COLUMN)}


def add_pages(book: Book) -> Sheet:
    """Gives the sheet that has the working."""
    costs = book.sheet("Costs", [5, *[12.2] * len(METHODS)])
    note = say(
        "Paid at the start of each year of age, for a member then in service. The attained age "
        "costs are set again each year, so they do not add up to the pension.",
        "Dibayar pada awal tiap tahun usia, untuk peserta aktif. Iuran AAN dihitung ulang setiap "
        "tahun, sehingga jumlahnya tidak sama dengan nilai manfaat pensiun.",
    )
    title = say("Normal cost, year by year", "Iuran normal per tahun")
    _write_page(costs, title, note, {m.label: f"{m.name}_costs" for m in METHODS}, "<")
    sheet = book.sheet("Career", [5, *[13.6] * 5, 16, 1, 1, 1, *[16] * len(_COLUMNS)])
    note = say(
        "At the start of each year of age. The attained age methods hold the projected unit credit "
        "liability. Pay at other ages follows from that at age {x}.",
        "Pada awal tiap tahun usia. Kewajiban AAN sama dengan Projected Unit Credit. Gaji pada "
        "usia lain diturunkan dari gaji pada usia {x}.",
        x="age",
    )
    figures: dict[str, str] = {say("Pay", "Gaji"): "career_pay"}
    figures |= {m.label: f"{m.name}_liabilities" for m in OWN_LIABILITY}
    _write_page(
        sheet, say("Liability, year by year", "Kewajiban aktuaria per tahun"), note, figures, "<="
    )
    _write_working(sheet)
    return sheet


def column(sheet: Sheet, name: str) -> str:
    return sheet.ref(f"{_LETTERS[name]}{_ROWS[0]}:{_LETTERS[name]}{_ROWS[-1]}")


def lines(sheet: Sheet, methods: Sequence[Method], figure: str) -> list[Series]:
    return [
        Series(m.label, column(sheet, f"{m.name}_{figure}"), m.colour, m.dashed) for m in methods
    ]


def _write_page(sheet: Sheet, title: str, note: str, figures: dict[str, str], before: str) -> None:
    """`before` compares a listed year with the career's length."""

    def line(row: int) -> list[str]:
        served = row - _ROWS[0]
        age = f'IF(AND(problem="",{served}{before}career_years),entry_age+{served},"")'
        return [age, *(f"INDEX({name},{served + 1})" for name in figures.values())]

    # Calc applies only the first rule that holds.
    cells = f"A{_ROWS[0]}:{xl_col_to_name(len(figures))}{_ROWS[-1]}"
    sheet.highlight(cells, f'=AND(problem="",$A{_ROWS[0]}=age)', page.CHOSEN)
    labels = (f'=SUBSTITUTE({label},", ",","&CHAR(10))' for label in figures)
    list_page.write_list_page(sheet, title, note, [_AGE, *labels], line, header_lines=3)


def _write_working(sheet: Sheet) -> None:
    first, top = xl_col_to_name(_FIRST_COLUMN), _ROWS[0]
    sheet.put(sheet.across(f"{first}2"), "Working: every year", styles.HEADING)
    sheet.put(sheet.across(f"{first}3"), "Not printed. The last year repeats.", styles.NOTE)
    sheet.header(f"{first}{top - 1}", [one.label.replace("_", " ") for one in _COLUMNS.values()])
    for place, row in enumerate(_ROWS):
        rows = {
            "": row,
            "_next": row + 1,
            "_before": row - 1,
            "_0": f"${top}",
            "_last": f"${_ROWS[-1]}",
        }
        cells = {
            name + end: f"{letter}{at}"
            for name, letter in _LETTERS.items()
            for end, at in rows.items()
        }
        for name, one in _COLUMNS.items():
            formula = f"IF({place}<career_years,{one.in_service},{one.at_retirement})"
            sheet.put(
                cells[name], shown(formula.format(place=place, **cells)), LABEL | FIGURE | one.style
            )
    named = {name: name for name in _COLUMNS if name.endswith(("_costs", "_liabilities"))}
    for name, key in (named | {"career_pay": "pay", "pension_values": "value"}).items():
        sheet.book.define(name, column(sheet, key))
