"""What a policy's dates stand for: a year of issue, its term, and its years of premiums."""

import numpy as np
from numpy.typing import NDArray

from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.engine.numbers import Floats
from xl_actuarial.engine.policies.terms import Product
from xl_actuarial.functions import Coded
from xl_actuarial.portfolios.extracts.cells import figure_in
from xl_actuarial.portfolios.extracts.fields import CALENDAR_YEARS, Column
from xl_actuarial.portfolios.extracts.reader import Reader
from xl_actuarial.portfolios.extracts.values.chunk import Chunk
from xl_actuarial.portfolios.policies.fields import POLICIES
from xl_actuarial.portfolios.policies.office_shorthand import among
from xl_actuarial.portfolios.policies.spans import (
    from_dates,
    own_figures,
    roughly_from_dates,
)
from xl_actuarial.reading.grids.cells import Cell
from xl_actuarial.reading.headings.units import whole_months

# An end date is often the eve of the anniversary, and months differ in length.
_END_DATE_SLACK = 4


def date_of_issue(reader: Reader) -> Column | None:
    """The column that is read as that, or else one that seems to be."""
    if "issue_date" in reader.supply.constants or "issue_date" in reader.sources:
        return reader.supply.columns.get("issue_date")
    for column in (column for column in reader.free_columns() if not column.is_blank):
        said = column.heading
        name, _ = POLICIES.named(said) or ("", False)
        if name == "issue_date" or (said.says("start|startdate") and not said.says("age")):
            return column
    return None


def require_month_of_issue(reader: Reader, other_cure: str = "") -> None:
    """Says at once all that a column of years needs, where the time must come from it."""
    dated = date_of_issue(reader)
    if not (dated and dated.cells and all(map(_is_year, dated.first_cells))):
        return
    cures = {
        "issue_date": reader.cures.assign("issue_date", dated.text),
        "issue_month": reader.cures.option("issue_month", "7"),
        "valuation_date": reader.cures.option("valuation_date", "2025-12-31"),
    }
    is_needed = other_cure or (reader.has("valuation_date") and "time" not in reader.sources)
    if is_needed and (lacking := [cure for name, cure in cures.items() if not reader.has(name)]):
        raise ActuarialError(
            f'"{dated.text}" has only the years of issue. To count from the first day of a '
            f"month in each, such as July, add {' and '.join(lacking)}.{other_cure}"
        )


def take_years_of_issue(chunk: Chunk, months: Floats) -> None:
    """A bare year, with its month, is the first day of that month."""
    codes, cells = chunk.coded("issue_date")
    years = np.array([figure_in(cell) if _is_year(cell) else 0 for cell in cells], int)[codes]
    dated = (years > 0) & np.isin(months, range(1, 13))
    if dated.any():
        keys, places = np.unique((100 * years + months)[dated].astype(int), return_inverse=True)
        codes = codes.copy()
        codes[dated] = len(cells) + places
        firsts = (f"{key // 100}-{key % 100:02}-01" for key in keys.tolist())
        chunk.arguments["issue_date"] = Coded(codes, [*cells, *firsts])


def _is_year(cell: Cell) -> bool:
    return figure_in(cell) in CALENDAR_YEARS


def term_from_dates(reader: Reader, chunk: Chunk) -> None:
    given, stated = chunk.arguments, own_figures(chunk, "term")
    ends = ~among(given, "product", [Product.WHOLE_LIFE])
    deferral = np.nan_to_num(reader.figures(chunk, "deferral"))
    if "term" in reader.sources:
        rough = roughly_from_dates(reader, chunk, "term", np.isfinite(stated) & ends) - deferral
        where = reader.cures.where_unit(reader.heading("term"))
        reason = f"term is in months, by its dates. Say so in its heading, or in {where}."
        chunk.faults.add_where((stated > 1) & (np.abs(stated - 12 * rough) < 1), reason)
        if (np.abs(rough - stated) > 1.01)[~chunk.faults.bad].any():
            reader.remarks["Some terms are more than a year off their dates. term was used."] = None
    blank = np.isnan(stated) & ends
    given["term"] = np.where(blank, _years_to(reader, chunk, "term", blank) - deferral, stated)


def premium_term_from_dates(reader: Reader, chunk: Chunk) -> None:
    stated = own_figures(chunk, "premium_term")
    years = _years_to(reader, chunk, "premium_term", np.isnan(stated))
    chunk.arguments["premium_term"] = np.where(np.isnan(stated), years, stated)


def _years_to(reader: Reader, chunk: Chunk, name: str, rows: NDArray[np.bool_]) -> Floats:
    years = from_dates(reader, chunk, name, "exact", rows, is_needed=False)
    # 31 December 9999 is no date, but a system's way to say for life.
    return np.where(years > 150, np.inf, whole_months(years, _END_DATE_SLACK))
