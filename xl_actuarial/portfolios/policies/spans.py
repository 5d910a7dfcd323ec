"""Ages and lengths of time, from the dates at their two ends."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.engine.numbers import Floats
from xl_actuarial.functions import CATALOGUE, Coded
from xl_actuarial.portfolios.extracts.columns.matching import SPELLED
from xl_actuarial.portfolios.extracts.reader import Reader
from xl_actuarial.portfolios.extracts.values.chunk import Chunk
from xl_actuarial.portfolios.extracts.values.faults import Faults
from xl_actuarial.reading.headings.units import DAYS_A_YEAR, Measure

_AGE_AT = CATALOGUE["AGE_AT"]


def own_figures(chunk: Chunk, name: str) -> Floats:
    """What a field's column or code gives each row, or NaN throughout if it has neither."""
    values = chunk.arguments.get(name)
    return values if isinstance(values, np.ndarray) else np.full(chunk.size, np.nan)


def from_dates(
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


def roughly_from_dates(reader: Reader, chunk: Chunk, name: str, rows: NDArray[np.bool_]) -> Floats:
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
    stated = own_figures(chunk, name)
    blank = np.isnan(stated)
    if name in reader.sources:  # "age" often holds today's age, and "time" last year's time.
        chunk.faults.add_where(
            np.abs(roughly_from_dates(reader, chunk, name, ~blank) - stated) > 1.01,
            f"{name} is more than a year off the time from {ends[0]} to {ends[1]}. "
            f"If the dates are right, add {reader.cures.ignore(reader.heading(name))}.",
        )
    found = from_dates(reader, chunk, name, kind, blank, is_needed)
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
