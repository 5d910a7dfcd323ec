"""Numbers and dates, by the decimal mark and the order of dates that the file has shown so far."""

from collections import defaultdict
from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.engine.numbers import Floats
from xl_actuarial.functions import Coded
from xl_actuarial.portfolios.extracts.advice import Cures
from xl_actuarial.portfolios.extracts.cells import is_empty
from xl_actuarial.portfolios.extracts.dates import (
    looks_half_converted,
    read_date,
    serial_readings,
)
from xl_actuarial.portfolios.extracts.values.faults import Faults
from xl_actuarial.reading.dates import ORDERS, proven_orders
from xl_actuarial.reading.grids.cells import AmbiguousNumberError, Cell, decimal_marks, read_numbers
from xl_actuarial.reading.text import fold

_DECIMALS = {".": ".", "point": ".", "dot": ".", "titik": ".", ",": ",", "comma": ",", "koma": ","}
_EVIDENCE = 500  # Different cells of a column that are looked at for the decimal mark.


class Conventions:
    def __init__(self, decimal: str | None, date_order: str | None, cures: Cures) -> None:
        self._given_decimal = None if decimal is None else _DECIMALS.get(decimal.lower())
        if decimal is not None and self._given_decimal is None:
            raise ActuarialError(f'The decimal mark must be "point" or "comma", not "{decimal}".')
        self.date_order = None if date_order is None else fold(date_order)
        if self.date_order not in (*ORDERS, None):
            raise ActuarialError(f'The date order must be "dmy" or "mdy", not "{date_order}".')
        self._marks: dict[int, set[str]] = defaultdict(set)
        self.cures = cures
        self.has_met_a_mark = False  # In a figure. It is kept only if the decimal mark was given.

    @property
    def decimal(self) -> str | None:
        marks = set().union(*self._marks.values())
        return self._given_decimal or (marks.pop() if len(marks) == 1 else None)

    def observe_numbers(self, place: int, column: Coded) -> None:
        self._marks[place] |= decimal_marks(column.choices[:_EVIDENCE])

    def observe_dates(self, columns: Mapping[str, Coded]) -> None:
        if self.date_order is None:
            for name, column in columns.items():
                if looks_half_converted(column.choices):
                    raise ActuarialError(
                        f"{name} is text where the day is above 12, and a date elsewhere. The "
                        "spreadsheet has likely swapped day and month in those dates. Retype "
                        f"them, or if they are right add {self.cures.option('date_order', 'dmy')} "
                        f"or {self.cures.option('date_order', 'mdy')} for the text."
                    )
            cells = (cell for column in columns.values() for cell in column.choices)
            orders = proven_orders(map(serial_readings, cells))
            self.date_order = orders.pop() if len(orders) == 1 else None

    def dates(self, name: str, column: Coded, needed: NDArray[np.bool_], faults: Faults) -> Floats:
        """Serial numbers in the rows that need them, and NaN in all others."""
        days, reasons = np.full(len(column.choices), np.nan), {}
        for index in np.flatnonzero(np.bincount(column.codes[needed])).tolist():
            cell = column.choices[index]
            try:
                day = read_date(cell, self.date_order, name)
            except ActuarialError as error:
                if not is_empty(cell):
                    reasons[index] = str(error)
                continue
            if day is None:
                raise ActuarialError(
                    f'{name} "{cell}" could have the day first or the month first. Say which with '
                    f"{self.cures.option('date_order', 'dmy')} or "
                    f"{self.cures.option('date_order', 'mdy')}."
                )
            days[index] = day
        spare = len(column.choices)
        faults.add_coded(Coded(np.where(needed, column.codes, spare), range(spare + 1)), reasons)
        return np.where(needed, days[column.codes], np.nan)

    def numbers(self, place: int, name: str, cells: list[Cell], is_large: bool) -> Floats:
        """NaN for whatever is no number. `is_large` if the figures may run into thousands."""
        own = self._marks[place]
        if self._given_decimal and not self.has_met_a_mark:
            texts = (cell for cell in cells if isinstance(cell, str))
            self.has_met_a_mark = any("." in text or "," in text for text in texts)
        try:
            return read_numbers(cells, self._given_decimal or (min(own) if len(own) == 1 else None))
        except AmbiguousNumberError as doubt:
            mark = "." if "." in doubt.cell else ","
            if not is_large:
                return read_numbers(cells, mark)
            # Money with exactly three decimals throughout is too odd to take on trust.
            if self.decimal not in (None, mark):
                return read_numbers(cells, self.decimal)
            raise ActuarialError(
                f"{name} {doubt} Say which mark is the decimal one with "
                f"{self.cures.option('decimal', 'comma')} or "
                f"{self.cures.option('decimal', 'point')}."
            ) from None
