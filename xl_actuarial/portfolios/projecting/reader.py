"""Reads policies for a projection, which needs a time in force and has no reserving basis."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial

from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.functions import Coded
from xl_actuarial.portfolios.extracts.advice import Cures
from xl_actuarial.portfolios.extracts.columns.unread import any_cell
from xl_actuarial.portfolios.extracts.fields import Column, Question
from xl_actuarial.portfolios.extracts.layout import Layout
from xl_actuarial.portfolios.extracts.values.chunk import Chunk
from xl_actuarial.portfolios.extracts.values.faults import Faults
from xl_actuarial.portfolios.policies import first_release
from xl_actuarial.portfolios.policies.dates import date_of_issue, require_month_of_issue
from xl_actuarial.portfolios.policies.fields import POLICIES, RESERVE
from xl_actuarial.portfolios.policies.inputs import PolicyReader
from xl_actuarial.portfolios.policies.office_shorthand import names_an_instalment
from xl_actuarial.portfolios.policies.questions.by_heading import FROM_ONE
from xl_actuarial.portfolios.policies.questions.in_force import (
    ALL_IN_FORCE,
    has_ended,
    has_stopped_paying,
)
from xl_actuarial.reading.grids.cells import Cell
from xl_actuarial.reading.text import fold, quoted

OF_RESERVING = ("basis", "eligibility")
_AS_NEW = "There is no time or issue_date, so every policy is new, and is projected from its issue."


class ProjectedReader(PolicyReader):
    def __init__(self, columns: Sequence[Column], layout: Layout, cures: Cures) -> None:
        super().__init__(columns, layout, cures)
        self.matching.questions = [
            *map(self._stricter, self.matching.questions),
            *self._own_premiums(),
        ]
        self._states = self.state_columns()
        self.also_used.update(column.place for column in self._states)

    def require_time(self) -> None:
        if self.can_tell("time") or self.has("valuation_date"):
            super().require_time()
        elif dated := date_of_issue(self):
            as_new = f" If every policy is new, add {self.cures.option('time', '0')}."
            require_month_of_issue(self, as_new)
            raise ActuarialError(
                f'"{dated.text}" seems to say when the policies began, but nothing gives their '
                "time in force. With dates of issue, give a day to count to, as in "
                f"{self.cures.option('valuation_date', '2025-12-31')}.{as_new}"
            )

    @property
    def places(self) -> dict[int, bool]:
        return dict.fromkeys((column.place for column in self._states), False) | super().places

    def read(self, cells: Mapping[int, Coded], faults: Faults) -> Chunk:
        for column in self._states:
            reasons = map(partial(self._not_projected, column), cells[column.place].choices)
            faults.add_coded(cells[column.place], {n: why for n, why in enumerate(reasons) if why})
        return super().read(cells, faults)

    def complete(self, chunk: Chunk) -> None:
        super().complete(chunk)
        chunk.arguments.setdefault("time", 0.0)

    def idle(self) -> set[str]:
        return super().idle() | set(OF_RESERVING)

    def idle_flags(self) -> set[str]:
        """A new policy's premium is used, and the options of reserving have their own note."""
        return super().idle_flags() - {"premium", *OF_RESERVING}

    def assumptions(self) -> Iterator[str]:
        no_time = POLICIES.fields["time"].assumed
        yield from (text.replace(no_time, _AS_NEW) for text in super().assumptions())

    def assumed_of_results(self) -> Iterator[str]:
        if not self.has("premium"):
            yield "Each policy pays the gross premium that its own table, rate and expenses give."
        if not self.has("lapse") and not self.has("lapses"):
            yield f"No policy lapses. {self.cures.option('lapse', '5%')} changes that."
        elif not self.has("surrender"):
            yield "A lapse is paid nothing. A schedule of surrender values changes that."

    def notes_on_results(self) -> Iterator[str]:
        for name in filter(self.has, OF_RESERVING):
            yield (
                f"{name} is not used: it says how a reserve is held, and changes no payment. "
                "The present value is the gross reserve, with every expense."
            )
        if "premium" in self.sources:
            kind = "one instalment of the" if self.has_instalments else "the yearly"
            yield f'"{self.heading("premium")}" is {kind} gross premium. A blank is computed.'
        for column in self._states:
            yield (
                f"A policy is taken as in force and paying unless {quoted(column.text)} has a word "
                "such as lapsed, dead or paid-up. Codes are not read."
            )
        if self.has("count"):
            yield "Each row is taken count times."
        dates = self.supply.cells("valuation_date")
        if len(dates) > 1 and "valuation_date" in self.dates_used:
            yield "The valuation dates differ. Each policy's periods run from its own."

    def _not_projected(self, column: Column, cell: Cell) -> str:
        if has_ended(cell):
            return f"{quoted(column.text)} is {quoted(cell)}, so the policy is not in force."
        if has_stopped_paying(cell):
            return (
                f"{quoted(column.text)} is {quoted(cell)}. Give such policies their premium_term "
                'and sum_insured as they now are, and change that cell to "In force".'
            )
        return ""

    def _stricter(self, asked: Question) -> Question:
        """The first release did not project, so no column need be passed over for its sake."""
        name = asked.fields[0] if len(asked.fields) == 1 and not asked.stops else None
        if name == "premium":
            return _premium_question(asked.column)
        if asked.why == ALL_IN_FORCE:
            why = "seems to mark policies that have ended or stopped paying. Take those rows out."
            return Question(asked.column, why)
        if name == "time" or asked.why.startswith(FROM_ONE):
            return asked._replace(stops=True)
        if name in RESERVE.parameters and name not in (*first_release.INPUTS, *OF_RESERVING):
            if name == "lapse" and not any_cell(asked.column, POLICIES.fields[name].fits):
                return asked  # A flag, which says that none has lapsed.
            return Question(asked.column, f"looks like {name}.", [name], is_guess=True)
        return asked

    def _own_premiums(self) -> Iterator[Question]:
        """A valuation takes `gross_premium` for an earlier result, but it may be the office's."""
        for column in self.free_columns() if "premium" not in self.sources else ():
            if fold(column.text) == "grosspremium" and not column.is_blank:
                yield _premium_question(column)


def _premium_question(column: Column) -> Question:
    kind = "one instalment of the" if names_an_instalment(column.heading) else "the yearly"
    why = f"may be {kind} premium that is paid. Without it, the premiums are computed."
    return Question(column, why, ["premium"])
