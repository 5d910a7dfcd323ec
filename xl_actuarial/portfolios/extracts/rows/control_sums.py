"""Checks a file's own totals against its rows, which shows rows that were lost or misread."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from xl_actuarial.engine.numbers import Floats
from xl_actuarial.portfolios.extracts.reader import Reader
from xl_actuarial.portfolios.extracts.values.chunk import Chunk, numbers_of
from xl_actuarial.reading.headings.units import Measure


class ControlSums:
    """A total may add up the rows as far as any other total, or either end of the file.

    So subtotals of any depth pass, above or below their rows.
    """

    def __init__(self, reader: Reader) -> None:
        self._reader = reader
        self._columns = [
            (name, source.column, _Sums(), _Sums())
            for name, parts in reader.sources.items()
            if reader.form.fields[name].measure is Measure.MONEY
            for source in parts
        ]

    def add(self, chunk: Chunk, totals: Sequence[int]) -> None:
        """`totals` are the places of the chunk's total rows, in order."""
        reader = self._reader
        counts = chunk.arguments["count"] if "count" in reader.sources else 1.0
        weights = np.nan_to_num(np.ma.filled(counts, 0))
        for name, column, plain, weighted in self._columns:
            # What was meant takes in "150 juta", but also whatever a constant fills or overrules.
            if len(reader.sources[name]) > 1 or name in reader.supply.constants:
                figures = chunk.numbers[column.place]
            else:
                figures = numbers_of(reader.form, name, (chunk.arguments | chunk.as_read)[name])
            plain.add(figures, totals, 1.0)
            weighted.add(figures, totals, 1.0 if name == "count" else weights)

    def mismatches(self, row_names: Sequence[object]) -> Iterator[str]:
        for _, column, plain, weighted in self._columns if row_names else ():
            wrong = np.flatnonzero(plain.differ() & weighted.differ())
            if len(wrong):
                first, more = int(wrong[0]), len(wrong) - 1
                stated, found = (
                    f"{figure:,.2f}".removesuffix(".00") for figure in plain.nearest(first)
                )
                yield (
                    f'The total of "{column.text}" in row {row_names[first]} is {stated}, but the '
                    f"rows add up to {found}. Check that none is missing or misread."
                    + f" {more:,} more of its totals differ."
                    * bool(more)
                )


class _Sums:
    def __init__(self) -> None:
        self._stated: list[float] = []
        self._so_far: list[float] = []  # The sum of all the rows above each total.
        self._sum, self._rows, self._least = 0.0, 0, np.inf

    def add(self, figures: Floats, totals: Sequence[int], weights: Floats | float) -> None:
        own = np.nan_to_num(figures * weights)
        own[list(totals)] = 0
        running = self._sum + own.cumsum()
        self._stated += figures[list(totals)].tolist()
        self._so_far += running[list(totals)].tolist()
        self._sum, self._rows = float(running[-1]), self._rows + len(own)
        self._least = min(self._least, np.abs(own).min(initial=np.inf, where=own != 0))

    def differ(self) -> NDArray[np.bool_]:
        stated, here = np.array(self._stated), np.array(self._so_far)
        bounds = np.sort([0, *here, self._sum])
        # Rows may be shown rounded, but never by as much as a whole row.
        slack = min(self._rows, self._least) / 2 + 1e-12 * abs(self._sum)
        meets = [
            bounds.searchsorted(end - slack) < bounds.searchsorted(end + slack, "right")
            for end in (here - stated, here + stated)
        ]
        return np.asarray(np.isfinite(stated) & ~meets[0] & ~meets[1])

    def nearest(self, total: int) -> tuple[float, float]:
        """What a total says, and the likeliest sum of rows for it to be."""
        stated, here = self._stated[total], self._so_far[total]
        sums = np.abs(np.array([0, *self._so_far, self._sum]) - here)
        sums = sums[sums > 0] if sums.any() else sums
        return stated, float(sums[np.abs(sums - stated).argmin()])
