"""What a setup's sheets hold, in no language, and with the cell from which each answer came."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.jobs.job import Job
from xl_actuarial.portfolios.employees.wording.phrases import Phrase
from xl_actuarial.portfolios.extracts.cells import code_key
from xl_actuarial.portfolios.extracts.fields import Field
from xl_actuarial.reading.grids.cells import Cell
from xl_actuarial.reading.text import fold

# What a column may be, other than an input. No input's name has a space.
NOT_USED, CONSTANT, GROUP, IN_FORCE = "not used", "never varies", "a group", "in force"
BLANK = "(blank)"  # As an answer, where an empty cell would be no answer.
AS_HEADED, ASKED = "as the heading says", "?"
_MOST_LISTED = 25


@dataclass
class ColumnRow:
    heading: str
    what: str = ""  # An input's name, or one of the uses above. "" is unanswered.
    unit: str = ""
    period: str = ""
    times: Cell = ""
    plus: Cell = ""
    samples: str = ""
    note: str = ""
    guess: str = ""  # The answer that we only guessed.
    cells: dict[str, str] = field(default_factory=dict)  # Each answer's address, by its name here.


@dataclass
class CodeRow:
    heading: str
    code: str
    meaning: Cell = ""
    what: str = ""  # It matters only if the column gives two inputs.
    cells: dict[str, str] = field(default_factory=dict)


@dataclass
class GroupRow:
    heading: str
    code: str
    values: dict[str, Cell] = field(default_factory=dict)
    cells: dict[str, str] = field(default_factory=dict)


@dataclass
class Setup:
    job: Job
    language: str
    answers: dict[str, Cell] = field(default_factory=dict)  # Of Start, without the blanks.
    columns: list[ColumnRow] = field(default_factory=list)
    codes: list[CodeRow] = field(default_factory=list)
    groups: list[GroupRow] = field(default_factory=list)
    ranges: dict[str, list[list[Cell]]] = field(default_factory=dict)  # By an input, or any name.
    first_date: str = ""  # The valuation date with which the workbook was written.
    cells: dict[str, str] = field(default_factory=dict)  # Of Start's answers.
    range_cells: dict[str, str] = field(default_factory=dict)

    def say(self, phrase: Phrase, **details: object) -> str:
        return phrase.say(self.language).format(**details)

    def cell(self, name: str) -> str:
        """Of an answer on Start. If its row has been deleted, its name must do."""
        return self.cells.get(name, name)

    def rows_of(self, heading: str) -> list[ColumnRow]:
        return [row for row in self.columns if fold(row.heading) == fold(heading)]

    def inputs_of(self, heading: str) -> list[Field]:
        fields = self.job.form.fields
        return [fields[row.what] for row in self.rows_of(heading) if row.what in fields]

    def codes_of(self, heading: str, name: str) -> dict[str, CodeRow]:
        """The rows that say what a column's codes mean for an input, by their keys."""
        is_only = len(self.inputs_of(heading)) == 1
        rows = (row for row in self.codes if fold(row.heading) == fold(heading))
        return {code_key(row.code): row for row in rows if is_only or row.what == name}

    def groups_of(self, heading: str) -> dict[str, GroupRow]:
        return {code_key(r.code): r for r in self.groups if fold(r.heading) == fold(heading)}


class SetupError(ActuarialError):
    """The setup is not ready. `copy`, if any, is a new setup with rows for what the file adds."""

    def __init__(self, message: str, copy: Path | None = None) -> None:
        super().__init__(message)
        self.copy = copy


class DateNeededError(SetupError):
    """The source has changed. Giving a date as `valuation_date`, even the same `date`, goes on."""

    def __init__(self, message: str, date: str) -> None:
        super().__init__(message)
        self.date = date


def listed(problems: Iterable[str]) -> str:
    lines = list(dict.fromkeys(problems))
    more = [f"... (+{len(lines) - _MOST_LISTED:,})"] * (len(lines) > _MOST_LISTED)
    return "".join(f"\n  {line}" for line in [*lines[:_MOST_LISTED], *more])
