"""Columns that seem to hold a guarantee, arrears, extra mortality or stepped premiums.

Each gets a note that names the option. A release may have valued such a file rightly, as when its
tables are rated already, so none stops a run that would otherwise go on.
"""

from xl_actuarial.arguments.words import TIMINGS
from xl_actuarial.engine.policies.terms import Product
from xl_actuarial.portfolios.extracts.cells import figure_in
from xl_actuarial.portfolios.extracts.columns.unread import any_cell
from xl_actuarial.portfolios.extracts.fields import Column, Form, Question, Supply, phrases
from xl_actuarial.portfolios.policies.codes import products_of
from xl_actuarial.reading.text import fold

_LENGTH = "term|period|duration|tenor|years"
_GUARANTEE = f"guarantee, guarantee {_LENGTH}|annuity, guarantee annuity|pay {_LENGTH}"
_EXTRA = "extra, mortality, mortality extra|expense|factor, mortality extra expense|rate|factor"
_RISES = "premium growth, premium growth rate"
_STEPPED = {"stepped", "stepup", "graded", "increasing", "escalating", "bertingkat", "meningkat"}
_ARREARS = {"arrears", "inarrears", "akhir"}  # An "immediate" annuity may be one with no deferral.


def about_options(form: Form, column: Column, supply: Supply) -> Question | None:
    said, cells = column.heading, column.folded_cells
    name = form.synonyms.get(fold(column.text), "")

    def is_headed(option: str, texts: str) -> bool:
        is_named = name == option or any(map(said.is_just, phrases(texts)))
        has_figures = any_cell(column, lambda cell: bool(figure_in(cell)))
        return is_named and has_figures and not (said.whose or supply.has(option))

    if not {Product.ANNUITY, None}.isdisjoint(products_of(supply.cells("product"))):
        if cells & _ARREARS and cells <= TIMINGS.meanings.keys() and not supply.has("timing"):
            why = "looks like timing, by its cells. Without it, annuities are paid in advance."
            return Question(column, why, ["timing"], stops=False)
        if is_headed("guarantee", _GUARANTEE):
            why = "is not used, but may be guarantee: the years that an annuity is sure to be paid."
            return Question(column, why, ["guarantee"], stops=False)
    if is_headed("extra_mortality", _EXTRA):
        why = (
            "is not used, but may be extra_mortality, which is 0 for a standard life. If that "
            "life has 100% here, first take 100% off every figure."
        )
        return Question(column, why, ["extra_mortality"], stops=False)
    is_stepped = said.says("premium") and cells & _STEPPED and not supply.has("premium_scale")
    if is_stepped or (name != "premium_scale" and is_headed("premium_scale", _RISES)):
        why = (
            "seems to mark premiums that are not level. A layout can give its codes premium_scale, "
            "the multiple of the premium in each year, such as [1, 1, 1.25]."
        )
        return Question(column, why, stops=False)
    return None
