"""Columns that seem to hold a guarantee, arrears, extra mortality or stepped premiums.

A guarantee or arrears in an annuity's own row shows that its value would be wrong, and stops the
run. Anything less gets a note: a release may have valued such a file rightly, as when its tables
are rated already.
"""

from xl_actuarial.arguments.words import TIMINGS
from xl_actuarial.engine.policies.terms import Product
from xl_actuarial.portfolios.extracts.cells import figure_in, is_empty, says_nothing
from xl_actuarial.portfolios.extracts.columns.unread import any_cell, unit_question
from xl_actuarial.portfolios.extracts.fields import Column, Form, Question, Supply, phrases
from xl_actuarial.portfolios.policies.codes import products_of
from xl_actuarial.reading.grids.cells import Cell
from xl_actuarial.reading.headings.heading import read_heading
from xl_actuarial.reading.headings.vocabulary import FILLERS
from xl_actuarial.reading.text import fold

_LENGTH = "term|period|duration|tenor|years"
_GUARANTEE = f"guarantee, guarantee {_LENGTH}|annuity, guarantee annuity|pay {_LENGTH}"
_GUARANTEED_PERIODS = range(2, 601)  # Years or months. A 1 may only mean yes.
# "Arrears" under any other heading may be premiums that are overdue.
_OF_ANNUITIES = FILLERS | {"annuity", "benefit", "pay", "timing", "time", "mode", "method", "basis"}
_EXTRA = "extra, mortality, mortality extra|expense|factor, mortality extra expense|rate|factor"
_RISES = "premium growth, premium growth rate"
_STEPPED = {"stepped", "stepup", "graded", "increasing", "escalating", "bertingkat", "meningkat"}
_ARREARS = {"arrears", "inarrears", "akhir"}  # An "immediate" annuity may be one with no deferral.


def about_options(form: Form, column: Column, supply: Supply) -> Question | None:
    may_be_annuities = {Product.ANNUITY, None} & products_of(supply.cells("product"))
    askers = [_timing, _guarantee, _annuity_in_words] if may_be_annuities else []
    asked = (ask(form, column, supply) for ask in (*askers, _rating_or_steps))
    return next(filter(None, asked), None)


def _timing(form: Form, column: Column, supply: Supply) -> Question | None:
    if column.folded_cells.isdisjoint(TIMINGS.meanings):
        return None
    own = {fold(str(cell)) for cell in _of_annuities(column, supply) if not is_empty(cell)}
    cells = own or column.folded_cells  # Other products may have "n/a".
    if supply.has("timing") or not cells <= TIMINGS.meanings.keys():
        return None
    late = _ARREARS | ({"immediate"} if len(cells) > 1 else set())
    if not cells & late:
        return None
    why = "looks like timing, by its cells. Without it, annuities are paid in advance."
    stops = bool(own) and column.heading.words <= _OF_ANNUITIES
    return Question(column, why, ["timing"], stops, is_guess=stops)


def _guarantee(form: Form, column: Column, supply: Supply) -> Question | None:
    if not _is_headed(form, column, supply, "guarantee", _GUARANTEE):
        return None
    what = "guarantee: the years that an annuity is sure to be paid."
    own = (cell for cell in _of_annuities(column, supply) if "%" not in str(cell))
    if "percent" in column.heading.unit or all(
        figure_in(cell) not in _GUARANTEED_PERIODS for cell in own
    ):
        return Question(column, f"is not used, but may be {what}", ["guarantee"], stops=False)
    unclear = unit_question(column, column.heading.unit, form.fields["guarantee"])
    return unclear or Question(column, f"looks like {what}", ["guarantee"], is_guess=True)


def _annuity_in_words(form: Form, column: Column, supply: Supply) -> Question | None:
    """As in "Life, 10 years certain" or "Monthly in arrears", which no option can read."""
    if column.heading.says("premium|aside") or all(map(says_nothing, column.first_cells)):
        return None
    texts = [cell for cell in column.first_cells if isinstance(cell, str)]
    if not supply.has("timing") and any("arrear" in fold(text) for text in (column.text, *texts)):
        why = 'may mark annuities in arrears. A layout can give its codes timing = "arrears".'
        return Question(column, why, stops=False)
    worded = (read_heading(text, slips=False) for text in texts if " " in text)
    if not supply.has("guarantee") and any(said.says("guarantee") for said in worded):
        why = (
            "may mark annuities with a guarantee. A layout can give its codes guarantee, in years."
        )
        return Question(column, why, stops=False)
    return None


def _rating_or_steps(form: Form, column: Column, supply: Supply) -> Question | None:
    if _is_headed(form, column, supply, "extra_mortality", _EXTRA):
        why = (
            "is not used, but may be extra_mortality, which is 0 for a standard life. If that "
            "life has 100% here, first take 100% off every figure."
        )
        return Question(column, why, ["extra_mortality"], stops=False)
    if supply.has("premium_scale") or _is_named(form, column, "premium_scale"):
        return None
    is_stepped = column.heading.says("premium") and column.folded_cells & _STEPPED
    if is_stepped or _is_headed(form, column, supply, "premium_scale", _RISES):
        why = (
            "seems to mark premiums that are not level. A layout can give its codes premium_scale, "
            "the multiple of the premium in each year, such as [1, 1, 1.25]."
        )
        return Question(column, why, stops=False)
    return None


def _is_named(form: Form, column: Column, option: str) -> bool:
    return form.synonyms.get(fold(column.text)) == option


def _is_headed(form: Form, column: Column, supply: Supply, option: str, texts: str) -> bool:
    """Whether it has figures for an option that nothing gives, under its name or those phrases."""
    said = column.heading
    is_named = _is_named(form, column, option) or any(map(said.is_just, phrases(texts)))
    has_figures = any_cell(column, lambda cell: bool(figure_in(cell)))
    return is_named and has_figures and not (said.whose or supply.has(option))


def _of_annuities(column: Column, supply: Supply) -> list[Cell]:
    """Its cells in those of the first rows that are surely annuities."""
    listed, usual = supply.columns.get("product"), supply.constants.get("product", "")
    products = listed.sample if listed else [usual] * len(column.sample)
    return [
        cell
        for cell, product in zip(column.sample, products, strict=True)
        if Product.ANNUITY in products_of([usual if is_empty(product) else product])
    ]
