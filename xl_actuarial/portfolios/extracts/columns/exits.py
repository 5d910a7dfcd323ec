"""An unused column of dates that may say who has left, judged by its figures alone."""

from collections.abc import Callable, Iterator, Sequence

from xl_actuarial.portfolios.extracts.cells import is_empty
from xl_actuarial.portfolios.extracts.dates import serial_readings
from xl_actuarial.portfolios.extracts.fields import Column
from xl_actuarial.reading.grids.cells import Cell


def may_be_exits(
    unused: Sequence[Column],
    start: Column | None,
    today: Cell | None,
    whole_date: Callable[[Cell], Cell] = lambda cell: cell,
) -> Iterator[Column]:
    """Those that are partly blank, and whose dates lie between each row's start and today."""

    def days(cell: Cell) -> list[int]:
        return list(serial_readings(whole_date(cell)).values())

    last = max(days(today or ""), default=None)
    for column in unused:
        if not column.cells or not all(map(days, filter(whole_date, column.first_cells))):
            continue
        starts = start.sample if start else [""] * len(column.sample)
        pairs = zip(map(whole_date, column.sample), starts, strict=True)
        filled = [(days(cell), days(first)) for cell, first in pairs if not is_empty(cell)]
        after = [own for own, first in filled if own and max(own) >= min(first, default=0)]
        # A file that was made after the valuation date has some later exits too.
        between = [own for own in after if last is None or min(own) <= last]
        is_partly_blank = 0 < len(filled) < len(column.sample)
        if is_partly_blank and len(after) >= 0.9 * len(filled) and 2 * len(between) >= len(filled):
            yield column
