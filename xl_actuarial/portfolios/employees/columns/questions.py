"""Questions about a census's unused columns.

One stops the run where its cells show that a row is not one permanent employee in service, or
where it may be an input that the run lacks. Any other is a note.
"""

import re
from collections.abc import Iterator

from xl_actuarial.declaring.kinds.single_values import Word
from xl_actuarial.portfolios.employees.fields import (
    EMPLOYMENTS,
    WAGE_PERIODS,
    Employment,
    status_word,
)
from xl_actuarial.portfolios.extracts.cells import (
    figure_in,
    is_empty,
    is_figure,
    is_yes,
    says_nothing,
)
from xl_actuarial.portfolios.extracts.columns.unread import any_cell, by_name, has_currencies
from xl_actuarial.portfolios.extracts.fields import Column, Form, Question, Supply
from xl_actuarial.reading.grids.cells import cell_text
from xl_actuarial.reading.text import fold, number_readings

_LEAVER = re.compile(
    "(is|sudah|status)?(keluar|berhenti|resign|terminat|exit|phk|left|leaver|nonaktif|inactive)"
    "(ed|flag)?"
)
_HEADCOUNT = re.compile("headcount|(jumlah|jml|numberof|noof)(orang|karyawan|pegawai|employees?)")
_CASUAL = re.compile("harianlepas|freelance|honorer|borongan|casual")
# What a column of figures may be, by a part of its heading.
_POSSIBLE = {
    "service": "masakerja|lama(be)?kerja|service|tenure|^mk",
    "offset": "saldo(?!cuti|pinjaman)|dplk|dppk|danapensiun|pensionfund",
    "allowance": "tunj|allowance",
    "wage": "gaji|upah|salary|wage|thp|takehome|penghasilan|pendapatan",
}


def meanings_in(column: Column, kind: Word) -> set[object]:
    return {kind.meanings.get(fold(status_word(cell))) for cell in column.first_cells} - {None}


def question(form: Form, column: Column, name: str | None, supply: Supply) -> Question | None:
    """`name` is the field that the column would be read as."""
    if name == "allowance" and not supply.has("basic_pay") and supply.has("wage"):
        wage = supply.columns["wage"].text if "wage" in supply.columns else "wage"
        why = f'may be part of "{wage}" already. If it is not, assign that column to basic_pay.'
        return Question(column, why)
    if name:
        return None
    asked = next(_about_the_rows(column, supply), None)
    return asked or by_name(form, column, supply) or _about_figures(column, supply)


def another_allowance(column: Column, supply: Supply, stops: bool) -> Question:
    both = f'["{supply.columns["allowance"].text}", "{column.text}"]'
    why = f"may be a fixed allowance too. If so, a layout's [columns] needs allowance = {both}."
    return Question(column, why, stops=stops)


def _about_the_rows(column: Column, supply: Supply) -> Iterator[Question]:
    heading, cells = fold(column.text[:100]), column.first_cells
    statuses = meanings_in(column, EMPLOYMENTS)
    knows_leavers = supply.has("exit_date") or supply.has("active")
    if Employment.LEFT in statuses and not knows_leavers:
        yield Question(column, "may tell who has left.", ["active"])
    if not supply.has("employment"):
        is_other = Employment.OTHER in statuses and "other" not in column.folded_cells
        is_casual = any(map(_CASUAL.fullmatch, column.folded_cells))
        if is_other or is_casual or Employment.FIXED_TERM in statuses:
            yield Question(column, "may tell fixed-term staff from permanent.", ["employment"])
    if _LEAVER.fullmatch(heading) and not knows_leavers and (marks := list(filter(is_yes, cells))):
        why = (
            f'may mark those who have left. If so, a layout needs active = "{column.text}" under '
            f'[columns], and under [codes.active] "{cell_text(marks[0])}" = "left", with any '
            'other code "active".'
        )
        yield Question(column, why)
    if _HEADCOUNT.fullmatch(heading) and any((figure_in(cell) or 0) > 1 for cell in cells):
        why = "seems to count employees, but a row is valued as one. Give each their own row."
        yield Question(column, why)
    periods = meanings_in(column, WAGE_PERIODS)
    if periods - {"monthly"} and not supply.has("wage_period"):
        yield Question(column, "may say what period the pay is for.", ["wage_period"], stops=False)
    is_state = EMPLOYMENTS.meanings.get(heading) in (Employment.FIXED_TERM, Employment.LEFT)
    if is_state and not any(is_empty(cell) or says_nothing(cell) for cell in column.sample):
        yield Question(column, "is not used, though it may apply to all the staff.", stops=False)
    if has_currencies(column):
        why = "shows several currencies, which would be added up. Convert the pay to one."
        yield Question(column, why)


def _about_figures(column: Column, supply: Supply) -> Question | None:
    heading = fold(column.text[:100])
    name = next((name for name, part in _POSSIBLE.items() if re.search(part, heading)), None)
    if name is None and not supply.has("wage") and _holds_amounts(column):
        name = "allowance" if supply.has("basic_pay") else "wage"  # Such as "T. Jabatan".
    if name is None or not any_cell(column, is_figure):
        return None
    if name == "allowance" and "allowance" in supply.columns:
        return another_allowance(column, supply, stops=False)
    rivals = {"service": "hire_date", "allowance": "wage", "wage": "basic_pay"}
    if supply.has(name) or supply.has(rivals.get(name, name)):
        return Question(column, "is not used.", stops=False)
    return Question(column, f"may be {name}.", [name], stops=name in ("service", "wage"))


def _holds_amounts(column: Column) -> bool:
    """Round sums of money, unlike the numbers of accounts and telephones."""
    readings = (number_readings(cell_text(cell)).values() for cell in column.first_cells)
    sizes = [size for size in (max(both, default=0) for both in readings) if size]
    are_round = all(10_000 <= size < 1e9 and size % 100 == 0 for size in sizes)
    return bool(sizes) and are_round and "aside" not in column.heading.words
