"""What the user chose, and how a message tells them to choose."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple, Self

from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.engine.survival.laws import OLDEST_AGE
from xl_actuarial.engine.survival.table import ImprovementScale, MortalityTable
from xl_actuarial.library.importing.columns.age_cells import read_age
from xl_actuarial.library.importing.columns.series import Series
from xl_actuarial.library.importing.notation import Kind
from xl_actuarial.reading.grids.cells import cell_text
from xl_actuarial.reading.headings.units import POWER_NAMES, power_in
from xl_actuarial.reading.text import fold, listing

_BARE_UNITS = {str(10**power): power for power in POWER_NAMES}


class Caller(Enum):
    PYTHON = auto()
    COMMAND = auto()
    DIALOG = auto()  # Import Table, which asks for what is `offered`.
    RANGE = auto()
    NAME = auto()  # A library name, such as SOA:3123:2.


@dataclass(frozen=True)
class Choices:
    caller: Caller
    sheet: str | None = None
    columns: tuple[str, ...] = ()
    sex: str | None = None
    year: str | None = None
    unit: int | None = None  # The power of ten by which the file's rates are multiplied.
    kind: Kind | None = None
    ultimate: bool = False
    first_age: int | None = None
    expand: str | None = None  # "constant", or the name of a standard table.
    # The options that a refusal has named, with their values.
    offered: dict[str, Sequence[str]] = field(default_factory=dict, compare=False)

    @classmethod
    def parse(
        cls,
        caller: Caller,
        sheet: str | None,
        column: str | Sequence[str] | None,
        sex: str | None,
        year: int | str | None,
        unit: str | int | None,
        kind: str | None,
        ultimate: bool,
        first_age: float | str | None = None,
        expand: str | None = None,
    ) -> Self:
        power = None if unit is None else _BARE_UNITS.get(str(unit), power_in(str(unit)))
        if unit is not None and power is None:
            raise ActuarialError(f'"{unit}" is not a unit. Use {listing(POWER_NAMES.values())}.')
        kinds = [known for known in Kind if known is not Kind.OTHER]
        if kind is not None and fold(kind) not in kinds:
            raise ActuarialError(f'"{kind}" is not a kind of column. Use {listing(kinds)}.')
        columns = column if isinstance(column, list | tuple) else [column] * (column is not None)
        when = None if year is None else cell_text(year)
        what = None if kind is None else Kind(fold(kind))
        age = None if first_age is None else read_age(cell_text(first_age))
        if first_age is not None and age is None:
            raise ActuarialError(
                f"The first age must be whole, from 0 to {OLDEST_AGE}, not {first_age}."
            )
        headings = tuple(map(cell_text, columns))
        return cls(
            caller, sheet, headings, sex, when, power, what, ultimate, age and age[0], expand
        )

    def names(self, series: Series, other: Series) -> bool:
        """Whether the user chose that column, in words that do not fit the other."""
        own = {series.letter, *series.headings} - {*other.headings}
        return bool({*map(fold, own)} & {*map(fold, self.columns)})

    def pick(self, option: str, example: str, values: Iterable[object]) -> str:
        if self.caller is Caller.DIALOG:
            self.offered[option] = [*map(str, values)]
            return "Choose one"
        if self.caller is Caller.NAME:
            return f'Choose one by ending the name with, say, ":{example}"'
        return f"Choose one with, say, {self.option(option)} {example}".replace("= ", "=")

    def option(self, name: str) -> str:
        return f"{name.replace('-', '_')}=" if self.caller is Caller.PYTHON else f"--{name}"

    def cure(self, option: str, values: str, headings: str) -> str:
        """A range takes no options, so its cure is a heading."""
        if self.caller is Caller.DIALOG:
            self.offered[option] = re.findall('"(.+?)"', values)
            return f"choose {values}"
        if self.caller is Caller.RANGE:
            return f"head the column {headings}"
        if self.caller is Caller.NAME:
            return f"import it with --{option} {values}"
        return f"choose with {self.option(option)} {values}".replace("= ", "=")


class Reading(NamedTuple):
    """A table, and how it was understood."""

    table: MortalityTable | ImprovementScale
    origin: str
    form: str
    notes: tuple[str, ...] = ()
    unused: tuple[str, ...] = ()  # The other columns of figures.
