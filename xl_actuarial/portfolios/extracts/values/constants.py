"""Values that the user gives: one for all blanks and absent columns, or one for each code."""

import re
from collections.abc import Iterator, Mapping
from datetime import timedelta
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xl_actuarial.declaring.kinds.single_values import Date, Word
from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.functions import Coded
from xl_actuarial.library.importing.notation import sex_letters, sex_of
from xl_actuarial.portfolios.extracts.advice import Cures
from xl_actuarial.portfolios.extracts.cells import code_key
from xl_actuarial.portfolios.extracts.columns.matching import Matching
from xl_actuarial.portfolios.extracts.dates import read_date
from xl_actuarial.portfolios.extracts.fields import Field
from xl_actuarial.portfolios.extracts.values.figures import FOR_LIFE, number_given
from xl_actuarial.portfolios.extracts.values.schedules import schedule_given
from xl_actuarial.portfolios.extracts.values.sexes import is_pair
from xl_actuarial.reading.grids.cells import Cell, cell_text
from xl_actuarial.reading.headings.units import Measure
from xl_actuarial.reading.text import fold

_HIGHEST_SPOT = 0.5
MAY_BE_MEANT = ("premium", "term", "curve", "extra_mortality", "loan_rate")
_CHECKED = Word({name: name for name in MAY_BE_MEANT})


class Constants:
    def __init__(self, matching: Matching, date_order: str | None) -> None:
        self._matching, self._date_order = matching, date_order
        layout = matching.layout
        self.remarks: dict[str, None] = {}
        self.copies = {
            name: other
            for name, value in layout.constants.items()
            if isinstance(value, str) and (other := matching.form.fields[name].may_equal)
            if fold(value) == fold(other)
        }
        self.common = {
            name: self.checked(name, value)
            for name, value in layout.constants.items()
            if name not in self.copies
        }
        self.overruled_flags = self.common.keys() & set(layout.given_now)  # In every row so far.
        said = re.findall(r"\w+", self.common.get("meant") or "")
        self.meant = frozenset(_CHECKED.read(word, "meant") for word in said)
        self.key_of: dict[str, str] = {}  # By what each field differs.
        self._groups: dict[str, list[dict[str, Any]]] = {}
        self.unmet = {(key, code) for key, groups in layout.by.items() for code in groups}
        for key, groups in layout.by.items():
            self._groups[key] = [self._group(key, *group) for group in groups.items()]

    def checked(self, name: str, value: Any) -> Any:
        """A value that the user gave, as the functions take it."""
        entry = self._matching.form.fields[name]
        if entry.measure is Measure.DATE:
            day = read_date(value, self._date_order, name)
            if day is None:
                raise ActuarialError(f'Write {name} "{value}" year first, as in 2025-12-31.')
            # In a form that the order of the file's own dates cannot change.
            return (Date.EPOCH + timedelta(day)).isoformat()
        if entry.measure.is_numeric:
            number = number_given(entry, value)
            return None if number != number else "life" if number == FOR_LIFE else number
        is_schedule = entry.measure is Measure.SCHEDULE
        value = (
            schedule_given(value, entry.parameter, self.remarks)
            if is_schedule
            else entry.decoded(value)
        )
        has_sex = any(map(self._matching.supply.has, ("sex", name.replace("table", "sex"))))
        # The reader asks for the first life's sex, with all else that is missing.
        if not (name.startswith("table") and (has_sex or name == "table") and is_pair(value)):
            entry.parameter.read_one(value)
        return value

    def all_of(self, name: str) -> list[Any]:
        """The values that a field is given, for all rows or by code."""
        groups = (group for groups in self._groups.values() for group in groups)
        return [values[name] for values in (self.common, *groups) if name in values]

    def table_that_needs_sex(self) -> str | None:
        tables = () if self._matching.supply.has("sex") else self.all_of("table")
        return next(filter(is_pair, tables), None)

    def high_curves(self, cures: Cures) -> Iterator[str]:
        read = self._matching.form.fields["curve"].parameter.read_one
        curves = filter(None, map(read, self.all_of("curve")))
        highest = max((curve.spots.max() for curve in curves), default=0)
        if highest > _HIGHEST_SPOT and "curve" not in self.meant:
            yield (
                f"curve has rates of up to {highest:.0%}. If its figures are per cent, write each "
                f"with its % sign. If they are right, add {cures.option('meant', 'curve')}."
            )

    def by_code(self, cells: Mapping[int, Coded]) -> dict[str, Coded]:
        """For each field that differs by code, each row's value, or None if it has none."""
        found = {}
        for key, groups in self._groups.items():
            column, codes = cells[self._matching.keys[key].place], self._matching.layout.by[key]
            places = np.array([self.place_of(key, cell) for cell in column.choices])
            self.unmet -= {(key, code) for place, code in enumerate(codes) if place in places}
            for name in (name for name, own in self.key_of.items() if own == key):
                values = [group.get(name) for group in (*groups, {})]
                found[name] = Coded(places[column.codes], values)
        return found

    def find_flags_in_use(
        self, arguments: Mapping[str, Any], good: NDArray[np.bool_], numeric: bool
    ) -> None:
        """A flag's word is already in the rows that take it. Its number will fill the NaNs."""
        for name in list(self.overruled_flags):
            if self._matching.form.fields[name].measure.is_numeric != numeric:
                continue
            own = arguments[name]
            if isinstance(own, Coded):
                takes = np.array([choice is self.common[name] for choice in own.choices])[own.codes]
            else:
                takes = np.isnan(own) if numeric and isinstance(own, np.ndarray) else good
            if (takes & good).any() or not good.any():
                self.overruled_flags.remove(name)

    def _group(self, key: str, code: str, values: Mapping[str, Any]) -> dict[str, Any]:
        for name in values:
            if self.key_of.setdefault(name, key) != key:
                raise ActuarialError(
                    f"The layout sets {name} both by {self.key_of[name]} and by {key}. Keep one."
                )
        try:
            checked = {name: self.checked(name, value) for name, value in values.items()}
        except ActuarialError as error:
            raise ActuarialError(f"In the layout's [by.{key}.{code}]: {error}") from None
        return {name: "" if value is None else value for name, value in checked.items()}

    def place_of(self, key: str, cell: Cell) -> int:
        """By the code itself, or else by what it means: ENDW is under [by.product.endowment]."""
        layout = self._matching.layout
        codes = [code_key(code) for code in layout.by[key]]
        if code_key(cell) in codes:
            return codes.index(code_key(cell))
        name = self._matching.field_of_key(key)
        if name and (entry := self._matching.form.fields[name]).measure is Measure.WORD:
            said = {code_key(code): word for code, word in layout.codes.get(name, {}).items()}
            cells = map(cell_text, self._matching.keys[key].first_cells)
            letters = set[str]().union(*map(sex_letters, cells))  # P is female beside L.
            meaning = _meaning(entry, said.get(code_key(cell), cell), letters)
            for place, code in enumerate(layout.by[key]):
                if meaning is not None and _meaning(entry, code, letters) == meaning:
                    return place
        return len(codes)


def _meaning(entry: Field, cell: Cell, letters: set[str]) -> object:
    """With one word for all the spellings of a sex."""
    meaning = entry.meaning(cell)
    return (sex_of(meaning, letters) or meaning) if isinstance(meaning, str) else meaning
