"""What describes a kind of file: its fields and their names, and what may be asked of a column."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from xl_actuarial.arguments.common import MONEY
from xl_actuarial.declaring.kinds.ranges import TakenWhole
from xl_actuarial.declaring.kinds.single_values import Date, Kind, Number, Share, Text, Years
from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.functions import Parameter
from xl_actuarial.portfolios.extracts.cells import figure_in, is_empty
from xl_actuarial.portfolios.extracts.dates import serial_readings
from xl_actuarial.reading.grids.cells import Cell, cell_text
from xl_actuarial.reading.headings.heading import UNKNOWN, Heading, read_heading
from xl_actuarial.reading.headings.units import SHORT_PERIODS, Measure
from xl_actuarial.reading.text import CURRENCY, fold, suggestion

# What may follow a fixed spelling without changing its meaning: "Term (years)", "Rate %".
_UNIT = re.compile(
    rf"\s*[(\[](in |dalam )?({CURRENCY}|rupiah|years?|tahun|thn?|%|[dmy/-]{{8,}})[)\]]$|\s*[%*:]$",
    re.IGNORECASE,
)
SAMPLE_ROWS = 2000  # A column is judged by so many of its first cells.
_LOOKED_AT = 200  # Of those that differ, so many tell what kind of cells they are.
CALENDAR_YEARS = range(1900, 2200)


@dataclass(frozen=True)
class Field:
    """Names are phrases of the vocabulary's meanings, parted by commas: see `Heading.says`."""

    parameter: Parameter
    names: str = ""
    weak_names: str = ""  # Read only if no better column is there, and the cells fit.
    codes: Mapping[str, Any] = field(default_factory=dict)  # The usual ones, folded.
    accepts: Callable[[Cell], bool] | None = None  # In place of the parameter's own check.
    periods: int = 0  # 1 if it is so much a year, 12 if so much a month.
    by_instalment: bool = False  # Its column may hold one payment, in place of a year's total.
    highest_bare: float | None = None  # Of a rate: above this, one with no % sign is in doubt.
    example: str = ""  # Of a field that is needed.
    assumed: str = ""  # What holds when nothing gives it.
    is_filled: bool = False  # A blank is a fault, though the whole column may be absent.
    on_request: bool = False  # Added since a release that copied such a column unused.
    may_equal: str = ""  # Another field, whose name may be given as this one's constant.
    is_moot: Callable[["Supply"], bool] = lambda _: False  # Then a weak name is not read.
    of_second: str = ""  # The field that holds the same of a second life.

    @property
    def name(self) -> str:
        return self.parameter.name

    @cached_property
    def measure(self) -> Measure:
        kind = self.parameter.kind
        if kind is MONEY:
            return Measure.MONEY
        measures = (
            (Date, Measure.DATE),
            (Years, Measure.YEARS),
            (Share, Measure.SHARE),
            (Number, Measure.NUMBER),
            (TakenWhole, Measure.SCHEDULE),
        )
        return next((measure for sort, measure in measures if isinstance(kind, sort)), Measure.WORD)

    def decoded(self, cell: Cell) -> Cell:
        return self.codes.get(fold(cell), cell) if self.codes and isinstance(cell, str) else cell

    def meaning(self, cell: Cell) -> object:
        """The cell as the function would read it, or None if it would be refused."""
        with suppress(ActuarialError):
            return self.parameter.read_one(self.decoded(cell))
        return None

    def fits(self, cell: Cell) -> bool:
        """Whether the cell could be this field's, in some unit."""
        if self.accepts:
            return self.accepts(self.decoded(cell))
        if self.measure is Measure.DATE:
            return bool(serial_readings(cell))
        if self.measure.is_numeric and (figure := figure_in(cell)) is not None:
            if self.measure is Measure.YEARS:
                return 0 <= figure < 40_000 and figure not in CALENDAR_YEARS
            return self.measure is not Measure.SHARE or abs(figure) <= 1000
        try:
            self.parameter.read_one(self.decoded(cell))
        except ActuarialError:
            return False
        return True


def own_parameter(name: str, kind: Kind, text: str) -> Parameter:
    """For a field that is no function's argument. It is optional, with no default."""
    return Parameter(name, kind, text, False, None)


MEANT = Field(
    own_parameter(
        "meant",
        Text(),
        'Inputs whose unusual figures are right as they stand, as in "premium, term".',
    ),
    on_request=True,
)


class Column(NamedTuple):
    place: int
    text: str
    heading: Heading
    cells: Sequence[Cell]  # The different ones of the first rows, without blanks.
    is_blank: bool  # All the way down.
    is_whole: bool = False  # The first rows were all that there are.
    sample: Sequence[Cell] = ()  # The cell of each of the first rows.

    @property
    def first_cells(self) -> Sequence[Cell]:
        return self.cells[:_LOOKED_AT]

    @property
    def folded_cells(self) -> set[str]:
        return {fold(str(cell)) for cell in self.first_cells}


class Question(NamedTuple):
    """About one column. It stops the run, or else is printed as a note."""

    column: Column
    why: str  # Follows 'The column "X" '.
    fields: Sequence[str] = ()  # Those that it might be, the likeliest first.
    stops: bool = True
    is_guess: bool = False  # It is very likely the first of them, and a draft says so.
    unit: str | None = None  # For a layout to state, as no flag can; "" if we have no guess.


class Supply(NamedTuple):
    """What the file and the user give."""

    columns: Mapping[str, Column]
    constants: Mapping[str, Any]
    from_dates: Mapping[str, tuple[str, str]]
    headings: Sequence[str]  # Of all its columns.

    def has(self, *names: str) -> bool:
        return all(name in self.columns or name in self.constants for name in names)

    def in_file(self, name: str) -> bool:
        return name in self.columns or self.has(*self.from_dates.get(name, ["?"]))

    def can_tell(self, name: str) -> bool:
        return self.has(name) or self.in_file(name)

    def cells(self, name: str) -> list[Cell]:
        own = self.columns[name].cells if name in self.columns else []
        return [*own, *([self.constants[name]] if name in self.constants else [])]


@dataclass(frozen=True)
class Form:
    rows: str  # What they are: "policies".
    fields: Mapping[str, Field]
    results: Sequence[str]  # The columns that an output adds.
    spellings: Mapping[str, str]  # Folded headings that are read whatever their cells hold.
    synonyms: Mapping[str, str] = field(default_factory=dict)  # More, for flags and layouts.
    from_dates: Mapping[str, tuple[str, str]] = field(default_factory=dict)
    # Asked of any column that is neither ignored nor assigned, with the field it would be read as.
    question: Callable[["Form", Column, str | None, Supply], Question | None] = field(kw_only=True)

    def spelled(self, text: str) -> str | None:
        return self.spellings.get(spelling_key(text))

    def named(self, heading: Heading) -> tuple[str, bool] | None:
        """The field that the words name, whoever's it is; and whether the name is a weak one."""
        if UNKNOWN in heading.words or not heading.words or heading.unit & SHORT_PERIODS:
            return None
        found = {
            (len(phrase.split()), not weak, name)
            for name, phrase, said, weak in self._phrases
            if heading.words & said
            and heading.is_just(phrase)
            and not (self.fields[name].measure.is_numeric and heading.says("code|type"))
        }
        best = max(found, default=None)
        if best is None or sum(entry[:2] == best[:2] for entry in found) > 1:
            return None
        return best[2], not best[1]

    def is_heading(self, text: str) -> bool:
        if sum(map(str.isalpha, text[:100])) <= sum(map(str.isdigit, text[:100])) - 2:
            return False  # It is asked of many cells, of which most are figures.
        return bool(self.spelled(text[:100]) or self.named(read_heading(text, slips=False)))

    def field_called(self, word: str) -> str:
        """The field that a flag, a keyword or a layout names."""
        name = self.spelled(word) or self.synonyms.get(spelling_key(word))
        if name is None:
            hint = suggestion(word, self.fields) or f" The inputs are {', '.join(self.fields)}."
            raise ActuarialError(f'"{word}" is not an input.{hint}')
        return name

    @cached_property
    def _phrases(self) -> list[tuple[str, str, set[str], bool]]:
        return [
            (name, phrase, set(phrase.split()[0].split("|")), weak)
            for name, entry in self.fields.items()
            for weak, names in ((False, entry.names), (True, entry.weak_names))
            for phrase in phrases(names)
        ]


def phrases(text: str) -> Iterator[str]:
    return filter(None, map(str.strip, text.split(",")))


def spelling_key(text: str) -> str:
    return fold(_UNIT.sub("", cell_text(text))).replace(".", "").replace("’", "'")


def sample_columns(
    header: Sequence[str], rows: Sequence[Sequence[Cell]], is_whole: bool
) -> list[Column]:
    """`rows` are the file's first, or if `is_whole` all of them."""
    columns = []
    for place, text in enumerate(map(cell_text, header)):
        sample = [row[place] if place < len(row) else "" for row in rows]
        cells = [cell for cell in {str(c): c for c in sample}.values() if not is_empty(cell)]
        is_blank = is_whole and not cells
        columns.append(Column(place, text, read_heading(text), cells, is_blank, is_whole, sample))
    return columns
