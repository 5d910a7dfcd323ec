"""What a policy's dates stand for: a year of issue, ages, time in force, and terms."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.engine.numbers import Floats
from xl_actuarial.engine.policies.terms import Product
from xl_actuarial.functions import CATALOGUE, Coded
from xl_actuarial.portfolios.extracts.cells import figure_in
from xl_actuarial.portfolios.extracts.columns.matching import SPELLED
from xl_actuarial.portfolios.extracts.fields import CALENDAR_YEARS, Column
from xl_actuarial.portfolios.extracts.reader import Reader
from xl_actuarial.portfolios.extracts.values.chunk import Chunk
from xl_actuarial.portfolios.extracts.values.faults import Faults
from xl_actuarial.portfolios.policies.fields import POLICIES
from xl_actuarial.portfolios.policies.office_shorthand import among
from xl_actuarial.reading.grids.cells import Cell
from xl_actuarial.reading.headings.units import DAYS_A_YEAR, Measure, whole_months

# An end date is often the eve of the anniversary, and months differ in length.
_END_DATE_SLACK = 4
_AGE_AT = CATALOGUE["AGE_AT"]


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


def _own_figures(chunk: Chunk, name: str) -> Floats:
    """What a field's column or code gives each row, or NaN throughout if it has neither."""
    values = chunk.arguments.get(name)
    return values if isinstance(values, np.ndarray) else np.full(chunk.size, np.nan)


def _from_dates(
    reader: Reader, chunk: Chunk, name: str, kind: Any, rows: NDArray[np.bool_], is_needed: bool
) -> Floats:
    """The years between a field's two dates in `rows`, counted as AGE_AT's `kind`; else NaN."""
    ends, faults = reader.form.from_dates[name], chunk.faults
    rows, values = rows & ~faults.bad, np.full(chunk.size, np.nan)
    if not rows.any():
        return values
    reader.dates_used.update(ends)
    start, end = _days(reader, chunk, ends, rows, faults)
    faults.add_where(end < start, f"{ends[1]} is before {ends[0]}.")
    if is_needed and name not in reader.supply.constants:
        for date, days in zip(ends, (start, end), strict=True):
            faults.add_where(rows & np.isnan(days), f"{name} or {date} is needed.")
    known = end >= start
    if known.any():
        kind = kind._replace(codes=kind.codes[known]) if isinstance(kind, Coded) else kind
        years = _AGE_AT.evaluate({"birth": start[known], "valuation": end[known], "kind": kind})
        places = np.flatnonzero(known)
        faults.add(((places[index], error) for index, error in years.errors()), f"{name}: ")
        values[known] = years.values
    return values


def _roughly_from_dates(reader: Reader, chunk: Chunk, name: str, rows: NDArray[np.bool_]) -> Floats:
    """For a check only: dates that are not needed may be unreadable."""
    with suppress(ActuarialError):
        start, end = _days(reader, chunk, reader.form.from_dates[name], rows, Faults(chunk.size))
        return (end - start) / DAYS_A_YEAR
    return np.full(chunk.size, np.nan)


def fill_from_dates(
    reader: Reader, chunk: Chunk, name: str, kind: Any, is_needed: bool = True
) -> None:
    """Fills a field's blanks from its dates, and checks the rest against them."""
    ends = reader.form.from_dates[name]
    if not reader.has(*ends):
        return
    stated = _own_figures(chunk, name)
    blank = np.isnan(stated)
    if name in reader.sources:  # "age" often holds today's age, and "time" last year's time.
        chunk.faults.add_where(
            np.abs(_roughly_from_dates(reader, chunk, name, ~blank) - stated) > 1.01,
            f"{name} is more than a year off the time from {ends[0]} to {ends[1]}. "
            f"If the dates are right, add {reader.cures.ignore(reader.heading(name))}.",
        )
    found = _from_dates(reader, chunk, name, kind, blank, is_needed)
    chunk.arguments[name] = np.where(blank, found, stated)


def _days(
    reader: Reader, chunk: Chunk, names: Sequence[str], rows: NDArray[np.bool_], faults: Faults
) -> list[Floats]:
    def read(witnesses: Sequence[str]) -> list[Floats]:
        reader.conventions.observe_dates({name: chunk.arguments[name] for name in witnesses})
        return [reader.conventions.dates(name, chunk.coded(name), rows, faults) for name in names]

    dates = [name for name in reader.sources if reader.form.fields[name].measure is Measure.DATE]
    with suppress(ActuarialError):
        return read([n for n in dates if n in names or reader.sources[n][0].rank <= SPELLED])
    return read(dates)  # Where those leave the order open, the file's other dates may show it.


def term_from_dates(reader: Reader, chunk: Chunk) -> None:
    given, stated = chunk.arguments, _own_figures(chunk, "term")
    ends = ~among(given, "product", [Product.WHOLE_LIFE])
    deferral = np.nan_to_num(reader.figures(chunk, "deferral"))
    if "term" in reader.sources:
        rough = _roughly_from_dates(reader, chunk, "term", np.isfinite(stated) & ends) - deferral
        where = reader.cures.where_unit(reader.heading("term"))
        reason = f"term is in months, by its dates. Say so in its heading, or in {where}."
        chunk.faults.add_where((stated > 1) & (np.abs(stated - 12 * rough) < 1), reason)
        if (np.abs(rough - stated) > 1.01)[~chunk.faults.bad].any():
            reader.remarks["Some terms are more than a year off their dates. term was used."] = None
    blank = np.isnan(stated) & ends
    given["term"] = np.where(blank, _years_to(reader, chunk, "term", blank) - deferral, stated)


def premium_term_from_dates(reader: Reader, chunk: Chunk) -> None:
    stated = _own_figures(chunk, "premium_term")
    years = _years_to(reader, chunk, "premium_term", np.isnan(stated))
    chunk.arguments["premium_term"] = np.where(np.isnan(stated), years, stated)


def _years_to(reader: Reader, chunk: Chunk, name: str, rows: NDArray[np.bool_]) -> Floats:
    years = _from_dates(reader, chunk, name, "exact", rows, is_needed=False)
    # 31 December 9999 is no date, but a system's way to say for life.
    return np.where(years > 150, np.inf, whole_months(years, _END_DATE_SLACK))
