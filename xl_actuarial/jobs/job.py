"""What describes a job: its kind of file, what it needs, its own options, and how it is run."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from xl_actuarial.portfolios.employees.wording.phrases import Phrase
from xl_actuarial.portfolios.extracts.account import Done
from xl_actuarial.portfolios.extracts.fields import Form
from xl_actuarial.portfolios.extracts.reader import Reader
from xl_actuarial.reading.grids.cells import Cell


class Option(NamedTuple):
    """A row of Start that is no input of the file. A job's own has the name of its flag."""

    name: str
    label: Phrase
    help: Phrase
    choices: Sequence[Phrase] = ()
    read: Callable[[Cell], Any] = str
    is_path: bool = False


class Need(NamedTuple):
    """One of `names` must be given. The question is asked of the first."""

    names: Sequence[str]
    when: Sequence[str] = ()  # Only if one of these is given.
    unless: Sequence[str] = ()
    products: Sequence[str] = ()  # Only for policies of these.
    is_column: bool = False  # It differs from row to row, so one answer for all would be odd.


@dataclass(frozen=True)
class Job:
    name: str
    title: Phrase
    result: Phrase  # What its output is called at first.
    reader: type[Reader]
    # It takes the source, the output and the `Options`; then `kind`, and its options by name.
    run: Callable[..., Done]
    needs: Sequence[Need]
    usual: Sequence[str]  # Inputs that are often given, and so are listed first.
    by_group: Sequence[str]  # Those that have a column on Groups from the start.
    options: Sequence[Option] = ()
    for_all: Sequence[str] = ()  # Inputs that neither a column nor a group may give.
    column_flags: Mapping[str, str] = field(default_factory=dict)  # Each names an input's column.
    annuity: str = ""  # The input that holds an annuity's yearly amount.
    reads_states: bool = False  # Whether it leaves out the policies that a column says have ended.
    takes_executor: bool = False  # Whether `run` can share its work, and so has that keyword.
    plain_code: Callable[[Cell], Cell] = lambda cell: cell

    @property
    def form(self) -> Form:
        return self.reader.form

    @property
    def inputs(self) -> list[str]:
        """Every input of the form, the needed and the usual ones first."""
        needed = (name for need in self.needs for name in need.names)
        return list(dict.fromkeys([*needed, *self.usual, *self.form.fields]))
