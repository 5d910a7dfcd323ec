"""A column of figures, in the unit that the functions take."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xl_actuarial.declaring.kinds.single_values import to_number
from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.engine.numbers import Floats
from xl_actuarial.functions import Coded
from xl_actuarial.portfolios.extracts.cells import code_key, is_empty, without_unit
from xl_actuarial.portfolios.extracts.columns.matching import Source
from xl_actuarial.portfolios.extracts.fields import Field
from xl_actuarial.portfolios.extracts.values.conventions import Conventions
from xl_actuarial.portfolios.extracts.values.faults import Faults
from xl_actuarial.reading.grids.cells import Cell, cell_text
from xl_actuarial.reading.headings.units import (
    Conversion,
    Measure,
    conversion,
    period_in,
    unit_text,
)
from xl_actuarial.reading.text import quoted

FOR_LIFE = np.inf  # Unlike a blank, which is NaN, no constant fills it.
_SIGNED = frozenset(["percent", "permille", "bps"])


def number_given(entry: Field, value: Any) -> float:
    """A constant, or what a code stands for."""
    if value is None or is_empty(value):
        return np.nan
    bare, unit = without_unit(value)
    convert = conversion(unit, entry.measure, entry.periods)
    if unit and convert:
        value = float(convert.of(np.array(to_number(bare, entry.name))))
    number = entry.parameter.read_one(value)
    return FOR_LIFE if number is None else float(number)


class Figures:
    def __init__(
        self, entry: Field, source: Source, codes: Mapping[str, Any], conventions: Conventions
    ) -> None:
        self._entry, self._source, self._conventions = entry, source, conventions
        self._codes = {code_key(code): number_given(entry, value) for code, value in codes.items()}
        self._convert = conversion(source.unit, entry.measure, entry.periods) or Conversion()
        self._where_unit = conventions.cures.where_unit(source.column.text)

    def read(self, column: Coded, faults: Faults) -> tuple[Floats, Floats]:
        """The rows' figures as typed, and as meant. NaN is a blank or a fault."""
        cells, reasons = list(column.choices), dict[int, str]()
        typed = self._numbers(cells)
        values = self._convert.of(typed).copy()
        if self._entry.measure is Measure.SHARE:
            signed = np.array([any(sign in str(cell) for sign in "%‰") for cell in cells])
            values[signed] = self._conversion_of(frozenset()).of(typed[signed])
            self._doubt_shares(np.where(signed, np.nan, typed), reasons)
        elif self._convert.times >= 1e6 and not self._source.is_unit_stated:
            for index in np.flatnonzero(typed >= 1e6).tolist():
                reasons[index] = (
                    f"{self._entry.name} is large for a heading in {unit_text(self._source.unit)}, "
                    f"so its unit is in doubt. State it in {self._where_unit}."
                )
        words = [i for i in np.flatnonzero(np.isnan(typed)).tolist() if not is_empty(cells[i])]
        self._read_words(words, cells, values, reasons)
        if (said := self._source.said) and (said.times, said.plus) != (1, 0):
            values = values * said.times + self._convert.of(np.array(said.plus))
        for index, cell in enumerate(cells if self._codes else ()):
            if (key := code_key(cell)) in self._codes:
                values[index] = self._codes[key]
                reasons.pop(index, None)
        faults.add_coded(column, reasons)
        return typed[column.codes], values[column.codes]

    def _numbers(self, cells: list[Cell]) -> Floats:
        # No age, term or rate runs into thousands, unless it is in days.
        is_large = self._entry.measure is Measure.MONEY or "days" in self._source.unit
        place = self._source.column.place
        return self._conventions.numbers(place, self._entry.name, cells, is_large)

    def _conversion_of(self, unit: frozenset[str]) -> Conversion:
        """A cell's own unit replaces the heading's, but "a month" still holds."""
        entry = self._entry
        if entry.measure is not Measure.YEARS:
            unit |= {period_in(self._source.unit)} - {""}
        if (convert := conversion(unit, entry.measure, entry.periods)) is None:
            raise ActuarialError(f"The unit of {entry.name} must be {entry.measure.value}")
        return convert

    def _read_words(
        self, indices: list[int], cells: list[Cell], values: Floats, reasons: dict[int, str]
    ) -> None:
        parts = [without_unit(cells[index]) for index in indices]
        figures = self._numbers([bare for bare, _ in parts]) if parts else np.empty(0)
        for index, (_, unit), figure in zip(indices, parts, figures, strict=True):
            try:
                if unit and figure == figure:
                    values[index] = self._conversion_of(unit).of(figure)
                else:
                    values[index] = number_given(self._entry, cells[index])
            except ActuarialError as error:
                said = f", not as in {quoted(cell_text(cells[index]))}."
                reasons[index] = str(error) + ("" if str(error).endswith((".", "?")) else said)

    def _doubt_shares(self, bare: Floats, reasons: dict[int, str]) -> None:
        if self._source.is_unit_stated:
            return
        name, highest, unit = self._entry.name, self._entry.highest_bare, self._source.unit
        doubtful: NDArray[np.bool_]
        if "percent" in unit:
            # A rate of 0.25 could only be per cent, but an expense of 0.25 could be either.
            doubtful = (bare != 0) & (bare > -1) & (bare <= highest if highest else bare < 1)
            reason = (
                f"{name} is small for a heading with %, so its unit is in doubt. "
                f"Write it with its sign, as in 0.5%, or state the unit in {self._where_unit}."
            )
        elif highest and not unit & _SIGNED:
            doubtful = (bare > highest) & (bare <= 1)
            reason = (
                f"{name} is above {highest:.0%} and has no % sign, so its unit is in doubt. "
                f"Write 0.9% or 90%, or state the unit in {self._where_unit}."
            )
        else:
            return
        reasons |= dict.fromkeys(np.flatnonzero(doubtful).tolist(), reason)
