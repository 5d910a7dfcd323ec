"""Kinds of argument. Each reads one value as the engine wants it, or says what is wrong."""

import datetime as dt
import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xl_actuarial.declaring.raw_values import is_many, shown
from xl_actuarial.engine.errors import ActuarialError, Code, errors_begin
from xl_actuarial.reading.dates import day_with_named_month
from xl_actuarial.reading.text import fold, parse_number, suggestion


class Kind(ABC):
    is_date = False
    may_be_blank = False  # Even where the argument is required.

    @abstractmethod
    def read(self, raw: Any, name: str) -> Any:
        """One value that is neither blank nor an error."""

    def broadcasts(self, raw: object) -> bool:
        """Whether `raw` is many values, each to be read on its own."""
        return is_many(raw)

    def shortcut(self, raw: object) -> Any:
        """The usual kind of valid value, read with the least work; None for anything else."""
        return None

    def describe(self, value: Any) -> object:
        """A value as a user would write it."""
        return value


def to_number(raw: Any, name: str) -> float:
    number = None
    if isinstance(raw, str):
        with errors_begin(f"{name}:"):
            number = parse_number(raw)
    elif hasattr(raw, "__float__") and np.asarray(raw).dtype.kind in "iufO":
        try:
            number = float(raw)
        except OverflowError:
            number = math.inf if raw > 0 else -math.inf
        except (TypeError, ValueError):
            number = None
    if number is None:
        raise ActuarialError(f"{name} must be a number, not {shown(raw)}.")
    if math.isnan(number):
        raise ActuarialError(f"{name} is NaN. Use None for a blank.", Code.NUM)
    return number


class Number(Kind):
    """A number from `low` to `high`. Arrays of these go to the engine whole."""

    def __init__(self, low: float, high: float, *, above: bool = False) -> None:
        self.low, self.high = math.nextafter(low, math.inf) if above else low, high
        start = f"above {low:,g} and at most" if above else f"from {low:,g} to"
        self.limits = f"{start} {high:,g}"

    def shortcut(self, raw: object) -> Any:
        if (type(raw) is float or type(raw) is int) and self.low <= raw <= self.high:
            return float(raw)
        return None

    def read(self, raw: Any, name: str) -> Any:
        number = to_number(raw, name)
        value = self.shortcut(number)
        if value is None:
            raise ActuarialError(self.complaint(number, name), Code.NUM)
        return value

    def complaint(self, number: float, name: str) -> str:
        return f"{name} must be {self.limits}, not {shown(number)}."

    def numbers_in(self, array: NDArray[Any]) -> NDArray[Any] | None:
        """The array, if it can be checked all at once."""
        return array if array.dtype.kind in "iuf" else None

    def valid(self, numbers: NDArray[Any]) -> Any:
        """True, or which of the numbers are."""
        if not numbers.size or (numbers.min() >= self.low and numbers.max() <= self.high):
            return True
        return (numbers >= self.low) & (numbers <= self.high)

    def for_engine(self, numbers: NDArray[Any]) -> NDArray[Any]:
        return numbers.astype(float, copy=False)


class Share(Number):
    """A number that people write as a percentage, and mistype without the sign."""

    def complaint(self, number: float, name: str) -> str:
        start = "above -100%" if self.low < 0 else f"from {self.low:.0%}" if self.low else "from 0"
        hint = f" Did you mean {shown(number)}%?" if self.low <= number / 100 <= self.high else ""
        return f"{name} must be {start} up to {self.high:.0%}, not {shown(number)}.{hint}"


class Years(Number):
    """An age or a time. One of the `unlimited` words reads as None."""

    def __init__(self, high: float, unlimited: Iterable[str] = ()) -> None:
        super().__init__(0, high)
        self.unlimited = tuple(unlimited)

    def shortcut(self, raw: object) -> Any:
        if type(raw) is float and self.low <= raw <= self.high:
            return int(raw) if raw.is_integer() else raw
        return raw if type(raw) is int and self.low <= raw <= self.high else None

    def read(self, raw: Any, name: str) -> Any:
        if isinstance(raw, str) and fold(raw) in map(fold, self.unlimited):
            return None
        if self.unlimited and isinstance(raw, float) and raw == math.inf:
            return None
        return super().read(raw, name)

    def for_engine(self, numbers: NDArray[Any]) -> NDArray[Any]:
        whole = numbers.astype(np.intp, copy=False)
        if numbers.dtype.kind != "f" or (whole == numbers).all():
            return whole
        return super().for_engine(numbers)


class WholeYears(Years):
    def __init__(self, high: int, low: int = 0) -> None:
        super().__init__(high)
        self.low, self.limits = low, f"a whole number from {low:,} to {high:,}"

    def shortcut(self, raw: object) -> Any:
        years = super().shortcut(raw)
        return years if type(years) is int else None

    def valid(self, numbers: NDArray[Any]) -> Any:
        return super().valid(numbers) & (numbers == np.floor(numbers))


class Date(Years):
    """A date, as a spreadsheet's serial number of days."""

    is_date = True
    EPOCH = dt.date(1899, 12, 30)
    UNIX_EPOCH = 25_569
    _LATEST_YEAR = 2200

    def __init__(self) -> None:
        super().__init__((dt.date.max - self.EPOCH).days)
        self.low = self._LATEST_YEAR + 1  # A year, read as a serial, would be a day in 1905.

    def shortcut(self, raw: object) -> Any:
        serial = super().shortcut(raw)
        return serial and math.floor(serial)

    def read(self, raw: Any, name: str) -> Any:
        if isinstance(raw, np.datetime64):
            raw = raw.astype("datetime64[D]").item()
        elif isinstance(raw, str) and not raw.strip().isdecimal():
            try:
                raw = dt.datetime.fromisoformat(raw.strip())
            except ValueError:
                raw = day_with_named_month(raw) or raw.strip()
        if isinstance(raw, dt.date) and raw == raw:  # pandas' missing date is unequal to itself.
            return raw.toordinal() - self.EPOCH.toordinal()
        try:
            return super().read(raw, name)
        except ActuarialError as error:
            message = f"{name} must be a date, or text such as 1985-08-17, not {shown(raw)}."
            raise ActuarialError(message, error.code) from None

    def numbers_in(self, array: NDArray[Any]) -> NDArray[Any] | None:
        if array.dtype.kind == "M":
            return array.astype("datetime64[D]").astype(np.int64) + self.UNIX_EPOCH
        return super().numbers_in(array)

    def for_engine(self, numbers: NDArray[Any]) -> NDArray[Any]:
        return numbers.astype(np.intp)


class Setting(Kind):
    """A number that the engine takes one at a time, such as the order of a moment."""

    def __init__(self, number: Number) -> None:
        self.number = number

    def shortcut(self, raw: object) -> Any:
        return self.number.shortcut(raw)

    def read(self, raw: Any, name: str) -> Any:
        return self.number.read(raw, name)


class Count(Setting):
    """Such a number that is whole."""

    def __init__(self, low: int, high: int) -> None:
        super().__init__(WholeYears(high, low))


class Word(Kind):
    """One of a few meanings, each with its spellings. The first spelling is the usual one."""

    def __init__(self, spellings: Mapping[Any, str]) -> None:
        self.spellings = {meaning: words.split(", ") for meaning, words in spellings.items()}
        self._usual = {words[0]: meaning for meaning, words in self.spellings.items()}

    @cached_property
    def meanings(self) -> dict[str, Any]:
        return {fold(w): meaning for meaning, words in self.spellings.items() for w in words}

    def shortcut(self, raw: object) -> Any:
        return self._usual.get(raw) if type(raw) is str else None

    def read(self, raw: Any, name: str) -> Any:
        if isinstance(raw, str) and fold(raw) in self.meanings:
            return self.meanings[fold(raw)]
        known = [word for words in self.spellings.values() for word in words]
        hint = suggestion(raw, known) if isinstance(raw, str) else ""
        raise ActuarialError(f"{name} must be {self.choices()}, not {shown(raw)}.{hint}")

    def choices(self) -> str:
        *others, last = (f'"{word}"' for word in self._usual)
        return f"{', '.join(others)} or {last}"

    def describe(self, value: Any) -> object:
        return self.spellings[value][0]


class CountOrWord(Word):
    """A whole number, some of which have names."""

    def __init__(self, count: Count, spellings: Mapping[Any, str]) -> None:
        super().__init__(spellings)
        self.count = count

    def shortcut(self, raw: object) -> Any:
        return self.count.shortcut(raw) or super().shortcut(raw)

    def read(self, raw: Any, name: str) -> Any:
        if isinstance(raw, str) and parse_number(raw) is None:
            return super().read(raw, name)
        return self.count.read(raw, name)

    def choices(self) -> str:
        return f"a whole number, {super().choices()}"

    def describe(self, value: Any) -> object:
        return value


class OneWord(Word):
    """A word that holds for all the elements of a call. A number stands for its digits."""

    def broadcasts(self, raw: object) -> bool:
        return False

    def read(self, raw: Any, name: str) -> Any:
        if is_many(raw):
            raise ActuarialError(f"{name} must be one word for all: {self.choices()}.")
        return super().read(raw if isinstance(raw, str) else shown(raw), name)


class Flag(Word):
    def __init__(self) -> None:
        super().__init__({True: "true, yes, ya, benar, 1", False: "false, no, tidak, salah, 0"})

    def read(self, raw: Any, name: str) -> Any:
        if isinstance(raw, int | float | np.bool_) and raw in (0, 1):  # Calc passes TRUE as 1.
            return bool(raw)
        return super().read(raw, name)

    def describe(self, value: Any) -> object:
        return value


class Text(Kind):
    def read(self, raw: Any, name: str) -> Any:
        return raw if isinstance(raw, str) else shown(raw)
