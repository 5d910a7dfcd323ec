"""From a chunk of an extract's columns to a value of each field, for each row."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property, reduce
from itertools import compress
from typing import Any

import numpy as np

from xl_actuarial.engine.numbers import Floats
from xl_actuarial.functions import Coded
from xl_actuarial.portfolios.extracts.advice import Cures
from xl_actuarial.portfolios.extracts.cells import code_key, is_empty
from xl_actuarial.portfolios.extracts.columns.draft import LayoutNeededError, draft_layout
from xl_actuarial.portfolios.extracts.columns.matching import Matching, Source
from xl_actuarial.portfolios.extracts.columns.readings import Certainty, Reading, column_readings
from xl_actuarial.portfolios.extracts.fields import Column, Form
from xl_actuarial.portfolios.extracts.layout import Layout
from xl_actuarial.portfolios.extracts.values.chunk import Chunk, numbers_of
from xl_actuarial.portfolios.extracts.values.constants import Constants
from xl_actuarial.portfolios.extracts.values.conventions import Conventions
from xl_actuarial.portfolios.extracts.values.faults import Faults
from xl_actuarial.portfolios.extracts.values.figures import FOR_LIFE, Figures
from xl_actuarial.portfolios.extracts.values.schedules import schedule_in
from xl_actuarial.reading.headings.units import Measure
from xl_actuarial.reading.text import listing


class Reader:
    """A kind of file subclasses it, to name its `form` and to work out what its columns imply."""

    form: Form

    def __init__(self, columns: Sequence[Column], layout: Layout, cures: Cures) -> None:
        self.columns, self.layout, self.cures = columns, layout, cures
        self.conventions = Conventions(layout.decimal, layout.date_order, cures)
        self.matching = Matching(self.form, columns, layout)
        self.sources, self.supply = self.matching.sources, self.matching.supply
        self.constants = Constants(self.matching, self.conventions.date_order)
        self.dates_used: set[str] = set()
        self.also_used: set[int] = set()  # The places of columns that are used, but as no field.
        self.tallied: set[int] = set()  # The places of columns whose different cells are kept.
        self.remarks: dict[str, None] = {}  # What the rows gave cause to note, each once.
        self._varied: set[int] = set()  # The places of columns that were constant only at first.
        self.noted_rows: Counter[str] = Counter()  # How many have each of the functions' notes.
        self._figures = {
            name: [Figures(entry, s, layout.codes.get(name, {}), self.conventions) for s in parts]
            for name, parts in self.sources.items()
            if (entry := self.form.fields[name]).measure.is_numeric
        }
        self._codes = {
            name: {code_key(c): self.constants.checked(name, value) for c, value in codes.items()}
            for name, codes in layout.codes.items()
        }

    @property
    def places(self) -> dict[int, bool]:
        """The columns that `read` needs, and whether each holds money."""
        places = {column.place: False for column in (*self.matching.keys.values(), *self._watched)}
        for name, parts in self.sources.items():
            is_money = self.form.fields[name].measure is Measure.MONEY
            places = {source.column.place: is_money for source in parts} | places
        return places

    def has(self, *names: str) -> bool:
        return self.supply.has(*names)

    def can_tell(self, name: str) -> bool:
        return self.supply.can_tell(name)

    def heading(self, name: str) -> str:
        return self.sources[name][0].column.text

    def free_columns(self) -> list[Column]:
        """Those that are neither read as a field nor ignored."""
        read = self.matching.source_places
        return [c for c in self.columns if c.place not in read and not self.layout.ignores(c.text)]

    def unquestioned(self) -> list[Column]:
        """The unused columns about which nothing is asked so far."""
        unused = (r for r in self.readings() if r.certainty is Certainty.UNANSWERED)
        return [reading.column for reading in unused if not reading.why]

    def readings(self) -> list[Reading]:
        """What each column is taken for, and how surely, by the rows read so far."""
        return [
            reading._replace(certainty=Certainty.UNANSWERED)
            if reading.column.place in self._varied and reading.certainty is Certainty.CONSTANT
            else reading
            for reading in column_readings(self.matching, self.also_used, self.unread())
        ]

    def unread(self) -> set[str]:
        """Fields whose column has the name, but holds something else."""
        return set()

    def unconfirmed(self) -> list[str]:
        """The headings of unused columns that might matter, and that no one has dismissed."""
        is_open = (Certainty.GUESS, Certainty.UNANSWERED)
        return [r.column.text for r in self.readings() if r.certainty in is_open and not r.is_read]

    def not_confirmed(self) -> str:
        """The line with which a run ends, or "" if every column is accounted for."""
        return self.cures.for_unconfirmed(self.unconfirmed())

    def draft(self) -> str:
        return draft_layout(self.matching, self.missing(), self.readings())

    def missing(self) -> dict[str, str]:
        """The fields that are needed and that nothing gives, each with a likely value."""
        needed = {name: entry.example for name, entry in self.form.fields.items() if entry.example}
        return {name: example for name, example in needed.items() if not self.can_tell(name)}

    def require_answers(self) -> None:
        """Stops the run at a question that must be answered, or for a field that it lacks."""
        questions = [question for question in self.matching.questions if question.stops]
        lines = list(map(self.cures.for_question, questions))
        offered = {name for question in questions for name in question.fields}
        for name, example in self.missing().items():
            if name in offered:
                continue
            ends = self.form.from_dates.get(name)
            other = self.cures.option(name, example)
            among = f" among {listing((column.text for column in self.columns), 30)}"
            lines.append(
                f"There is no column for {name}{among * all(among not in line for line in lines)}. "
                f"Add one, or give {' and '.join(ends) if ends else f'its value, as in {other}'}."
            )
        if (pair := self.constants.table_that_needs_sex()) and "sex" not in offered:
            lines.append(
                f"No column gives the sex, which {pair} needs. If there is one, add "
                f"{self.cures.assign('sex', 'HEADING')}. Only if all are of one sex, add "
                f"{self.cures.option('sex', 'male')} or {self.cures.option('sex', 'female')}."
            )
        if self.layout.strict:
            lines += self.constants.high_curves(self.cures)
        if self.layout.strict and not questions and (line := self.not_confirmed()):
            lines += [*self.passed_over(), line]
        if not lines:
            return
        draft = self.draft()
        lines += ["", self.cures.for_draft(), "", draft.rstrip()]
        raise LayoutNeededError("\n".join(lines), draft)

    def read(self, cells: Mapping[int, Coded], faults: Faults) -> Chunk:
        """`cells` has the columns of `places`. `faults` may already have rows set aside."""
        chunk = Chunk(
            dict(self.constants.common),
            faults,
            {},
            self.cures,
            self.constants.meant,
            self.layout.strict,
            noted_rows=self.noted_rows,
        )
        self._watch(cells, faults)
        for name in self._figures:
            for source in self.sources[name]:
                self.conventions.observe_numbers(source.column.place, cells[source.column.place])
        by_code = self.constants.by_code(cells)
        # Words come first, since one may say what a figure's unit is.
        for name in sorted({**self.sources, **by_code}, key=self._figures.__contains__):
            if name in self._figures:
                chunk.arguments[name] = self._numbers(name, cells, chunk)
            elif name in self.sources:
                chunk.arguments[name] = self._words(name, cells)
            if name in by_code:
                chunk.arguments[name] = self._overruled(name, chunk, by_code[name])
        self.constants.find_flags_in_use(chunk.arguments, ~faults.bad, numeric=False)
        self.infer(chunk)
        self.constants.find_flags_in_use(chunk.arguments, ~faults.bad, numeric=True)
        for name in list(chunk.arguments):
            if self.form.fields[name].measure.is_numeric:
                self._fill_blanks(name, chunk)
        for name, other in self.constants.copies.items():
            own = self.figures(chunk, name)
            values = np.where(np.isnan(own), self.figures(chunk, other), own)
            chunk.arguments[name] = np.ma.array(np.nan_to_num(values), mask=np.isnan(values))
        self.complete(chunk)
        return chunk

    def rescaled(self, name: str, source: Source, values: Floats, chunk: Chunk) -> Floats:
        """One column's figures, where other inputs have a part in its unit."""
        return values

    def infer(self, chunk: Chunk) -> None:
        """Works out fields from others, while blank figures are NaN and no constant fills them."""

    def complete(self, chunk: Chunk) -> None:
        """The last step, when every field has its values."""

    def assumptions(self) -> Iterator[str]:
        """What holds for lack of a column."""
        for name, entry in self.form.fields.items():
            if (
                entry.assumed
                and not self.supply.in_file(name)
                and name not in self.layout.constants
            ):
                is_partly_given = name in self.constants.key_of
                yield "Unless the layout says otherwise: " * is_partly_given + entry.assumed

    def passed_over(self) -> list[str]:
        """Of each column that is not used, though it could change the result."""
        return [self.cures.for_question(q) for q in self.matching.questions if not q.stops]

    def notes(self) -> Iterator[str]:
        if order := self.conventions.date_order:
            yield f"Dates were read {'day' if order == 'dmy' else 'month'} first."
        yield from self.passed_over()
        for key, code in sorted(self.constants.unmet):
            yield f"No row has the code of the layout's [by.{key}.{code}]."
        yield from self.constants.remarks | self.remarks
        for text, count in self.noted_rows.items():
            yield f"In {count:,} row{'s' * (count > 1)}: {text}"
        idle = self.idle_flags()
        for name in self.layout.given_now:
            if name in self.constants.overruled_flags:
                yield (
                    f"{self.cures.flag(name)} was not used: every row has its own {name}, and a "
                    f"value given for all only fills blanks.{self._to_use_flag(name)}"
                )
            elif name in idle:
                yield f"{self.cures.flag(name)} was not used: no result of this run depends on it."

    def idle(self) -> set[str]:
        """Fields that were given, but had no part in any result."""
        dates = {name for name, entry in self.form.fields.items() if entry.measure is Measure.DATE}
        return dates - self.dates_used

    def idle_flags(self) -> set[str]:
        """Fields and settings that would have no part in any result, if a flag gave them."""
        is_used = {"date_order": bool(self.dates_used), "decimal": self.conventions.has_met_a_mark}
        return self.idle() | {name for name in is_used if not is_used[name]}

    def figures(self, chunk: Chunk, name: str) -> Any:
        """A numeric field's value or values, with constants in its blanks, and else NaN."""
        own = numbers_of(self.form, name, chunk.arguments.get(name))
        return np.where(
            np.isnan(own), numbers_of(self.form, name, self.constants.common.get(name)), own
        )

    @cached_property
    def _watched(self) -> list[Column]:
        """Unused columns that are constant in the first rows, and may not stay so."""
        constant = (r.column for r in self.readings() if r.certainty is Certainty.CONSTANT)
        return [column for column in constant if not column.is_whole]

    def _watch(self, cells: Mapping[int, Coded], faults: Faults) -> None:
        for column in self._watched:
            codes, choices = cells[column.place]
            met = compress(choices, np.bincount(codes[~faults.bad]))
            usual = code_key(column.cells[0]) if column.cells else ""
            if any(("" if is_empty(cell) else code_key(cell)) != usual for cell in met):
                self._varied.add(column.place)
        if self._varied and self.layout.strict:
            self.require_answers()

    def _to_use_flag(self, name: str) -> str:
        if name not in self.sources or name in self.constants.key_of:
            return ""
        return f" To use it for every row, add {self.cures.ignore(self.heading(name))}."

    def _numbers(self, name: str, cells: Mapping[int, Coded], chunk: Chunk) -> Floats:
        parts = []
        for source, figures in zip(self.sources[name], self._figures[name], strict=True):
            place = source.column.place
            chunk.numbers[place], values = figures.read(cells[place], chunk.faults)
            parts.append(self.rescaled(name, source, values, chunk))
        return reduce(lambda a, b: np.where(np.isnan(a), b, a + np.nan_to_num(b)), parts)

    def _words(self, name: str, cells: Mapping[int, Coded]) -> Coded:
        """Words, codes or schedules, as the functions take them. A constant fills the blanks."""
        entry, source = self.form.fields[name], self.sources[name][0]
        column, fallback = cells[source.column.place], self.constants.common.get(name, "")
        choices = ["" if is_empty(cell) else cell for cell in column.choices]
        if entry.measure is Measure.SCHEDULE:
            is_percent = "percent" in source.unit
            choices = [cell if cell == "" else schedule_in(cell, is_percent) for cell in choices]
        elif entry.codes:
            choices = list(map(entry.decoded, choices))
        if codes := self._codes.get(name):
            pairs = zip(column.choices, choices, strict=True)
            choices = [codes.get(code_key(cell), usual) for cell, usual in pairs]
        return column._replace(choices=[fallback if is_empty(own) else own for own in choices])

    def _overruled(self, name: str, chunk: Chunk, by_code: Coded) -> Floats | Coded:
        is_given = np.array([value is not None for value in by_code.choices])[by_code.codes]
        if (measure := self.form.fields[name].measure).is_numeric:
            values = numbers_of(self.form, name, by_code)
            if measure is Measure.SHARE:  # A blank one is none, whatever a constant says.
                values = np.where(np.isnan(values), FOR_LIFE, values)
            own = chunk.arguments[name] if name in self.sources else np.nan
            return np.where(is_given, values, own)
        column = chunk.coded(name)
        codes = np.where(is_given, len(column.choices) + by_code.codes, column.codes)
        return Coded(codes, ["" if c is None else c for c in (*column.choices, *by_code.choices)])

    def _fill_blanks(self, name: str, chunk: Chunk) -> None:
        entry, own = self.form.fields[name], chunk.arguments[name]
        if not isinstance(own, np.ndarray) or np.isfinite(own).all():
            return
        values = self.figures(chunk, name)
        if entry.is_filled:
            chunk.faults.add_where(np.isnan(values), f"{name} is blank.")
        blank = np.isnan(values) | (values == FOR_LIFE)
        masked = np.ma.array(np.where(blank, 0, values), mask=blank)
        chunk.arguments[name] = masked if blank.any() else values
