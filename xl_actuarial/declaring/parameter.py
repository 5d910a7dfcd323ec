"""One parameter of a function, and how it reads a value or an array of them."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from xl_actuarial.declaring.kinds.single_values import Flag, Kind, Number, Word
from xl_actuarial.declaring.raw_values import (
    CellError,
    Coded,
    as_array,
    encode,
    is_blank,
    is_many,
    mask_of,
)
from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.reading.text import fold


class Column(NamedTuple):
    """An array argument, read. All its arrays have its shape."""

    numbers: NDArray[Any] | None  # What goes to the engine as an array, if it is of that kind.
    setting: Coded | None  # What splits the elements into groups. A choice of ... is `numbers`.
    bad: NDArray[np.bool_] | None
    error_at: Callable[[int], ActuarialError]
    shape: tuple[int, ...]

    @classmethod
    def of(cls, numbers: NDArray[Any]) -> "Column":
        return cls(numbers, None, None, _no_error, numbers.shape)


@dataclass(frozen=True, slots=True)
class Parameter:
    name: str
    kind: Kind
    help: str
    required: bool
    fallback: Any  # The default, as the engine takes it.

    @property
    def default(self) -> object:
        """The default as a user would write it, or None."""
        return None if self.fallback is None else self.kind.describe(self.fallback)

    def has_word(self, raw: object) -> bool:
        """Whether it is one of the words that this parameter takes. Yes and no are anyone's."""
        if isinstance(self.kind, Flag) or not isinstance(self.kind, Word):
            return False
        return isinstance(raw, str) and fold(raw) in self.kind.meanings

    def read(self, raw: Any) -> Any:
        """A value for the engine, or a Column of them."""
        return self._read_many(raw) if self.kind.broadcasts(raw) else self.read_one(raw)

    def read_one(self, raw: Any) -> Any:
        if isinstance(raw, CellError):
            raise raw.passed_on(self.name)
        if isinstance(raw, np.ndarray) and not raw.ndim:
            raw = None if mask_of(raw) else raw[()]
        if not is_blank(raw):
            value = self.kind.read(raw, self.name)
            if value is not None or not is_many(raw):  # A range of blanks is read as None.
                return value
        if self.required and not self.kind.may_be_blank:
            raise self.missing()
        return self.fallback

    def missing(self) -> ActuarialError:
        return ActuarialError(f"{self.name} is needed, but is blank or left out.")

    def _attempt(self, raw: Any) -> Any:
        try:
            return self.read_one(raw)
        except ActuarialError as error:
            return error

    def _read_many(self, raw: Any) -> Column:
        if isinstance(self.kind, Number) and not isinstance(raw, Coded):
            return self._read_numbers(self.kind, as_array(raw), mask_of(raw))
        codes, choices = encode(raw)
        read = [self._attempt(choice) for choice in choices]
        faulty = np.array([isinstance(choice, ActuarialError) for choice in read], bool)
        bad = faulty[codes] if faulty.any() else None
        return Column(None, Coded(codes, read), bad, lambda i: read[codes.flat[i]], codes.shape)

    def _read_numbers(
        self, kind: Number, cells: NDArray[Any], blank: NDArray[np.bool_] | None
    ) -> Column:
        numbers = kind.numbers_in(cells)
        if numbers is None:
            numbers = _plain_numbers(cells)
        valid = kind.valid(numbers)
        if blank is not None:
            valid = valid & ~blank
        if valid is True:
            return Column.of(kind.for_engine(numbers))

        def attempt(index: int) -> Any:
            return self._attempt(None if blank is not None and blank.flat[index] else flat[index])

        # Whatever is not plainly a valid number is read again, singly; blanks all at once.
        flat, numbers = cells.ravel(), np.where(valid, numbers, 0.0)
        bad, absent = np.zeros(cells.shape, bool), np.zeros(cells.shape, bool)
        singly = np.flatnonzero(~valid if blank is None else ~valid & ~blank)
        readings: list[tuple[Any, Any]] = [(index, attempt(index)) for index in singly.tolist()]
        if blank is not None:
            readings.append((np.flatnonzero(blank), self._attempt(None)))
        for index, value in readings:
            if isinstance(value, ActuarialError):
                bad.flat[index] = True
            elif value is None:
                absent.flat[index] = True
            else:
                numbers.flat[index] = value
        setting = Coded(absent.astype(np.intp), [..., None]) if absent.any() else None
        return Column(kind.for_engine(numbers), setting, bad, attempt, cells.shape)


def _plain_numbers(cells: NDArray[Any]) -> NDArray[np.float64]:
    """NaN for whatever is not just a float or a modest integer."""
    numbers = [
        cell if type(cell) is float or (type(cell) is int and abs(cell) < 2**63) else np.nan
        for cell in cells.ravel().tolist()
    ]
    return np.array(numbers, float).reshape(cells.shape)


def _no_error(index: int) -> ActuarialError:
    raise LookupError(index)
