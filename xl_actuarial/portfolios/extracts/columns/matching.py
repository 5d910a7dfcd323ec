"""Which column holds which field.

What the user assigns comes first, then the form's fixed spellings, then headings understood as
words. Any other column is copied, and may bring a question.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from xl_actuarial.declaring.kinds.single_values import Text
from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.portfolios.extracts.cells import code_key, figure_in
from xl_actuarial.portfolios.extracts.columns.odd_months import odd_months
from xl_actuarial.portfolios.extracts.columns.unread import unit_question
from xl_actuarial.portfolios.extracts.fields import Column, Form, Question, Supply
from xl_actuarial.portfolios.extracts.layout import Assigned, Layout, stated_unit
from xl_actuarial.reading.headings.units import SHORT_PERIODS, Measure, Unit, conversion
from xl_actuarial.reading.text import fold, listing

ASSIGNED, SPELLED, NAMED, WEAKLY_NAMED = range(4)


class Source(NamedTuple):
    column: Column
    rank: int
    unit: Unit
    said: Assigned | None = None

    @property
    def is_unit_stated(self) -> bool:
        return self.said is not None and self.said.unit is not None


class Matching:
    def __init__(self, form: Form, columns: Sequence[Column], layout: Layout) -> None:
        self.form, self.columns, self.layout = form, columns, layout
        self.questions: list[Question] = []
        self.sources = {
            name: [self._assigned(name, part) for part in parts]
            for name, parts in layout.columns.items()
        }
        self._settled = {column.place for column in columns if layout.ignores(column.text)}
        self._settled |= self.source_places
        self._settled |= {c.place for c in columns if self._is_result(c.text)}
        for text in layout.ignored_now:  # A saved layout may serve files that lack the column.
            self.column_headed(text)
        self._choose()
        self._drop_idle()
        self.keys = {key: self.column_called(key) for key in layout.by}
        self._settled |= {c.place for c in self.keys.values()} - set(self._read_as())
        self._question()
        self._question_odd_months()
        self._describe_second_life()

    @property
    def supply(self) -> Supply:
        by_code = (group for groups in self.layout.by.values() for group in groups.values())
        constants = {name: value for group in by_code for name, value in group.items()}
        columns = {name: parts[0].column for name, parts in self.sources.items()}
        constants |= self.layout.constants
        return Supply(columns, constants, self.form.from_dates, [c.text for c in self.columns])

    @property
    def source_places(self) -> set[int]:
        return {source.column.place for parts in self.sources.values() for source in parts}

    def ask(self, question: Question) -> None:
        """In place of any other about the same column."""
        others = [q for q in self.questions if q.column.place != question.column.place]
        self.questions = [*others, question]

    def column_headed(self, text: str) -> Column:
        same = [column for column in self.columns if fold(column.text) == fold(text)]
        if not same:
            headings = listing((column.text for column in self.columns), 30)
            raise ActuarialError(f'There is no column "{text}". There are {headings}.')
        return next((column for column in same if column.text == text), same[0])

    def column_called(self, key: str) -> Column:
        """By the name of the field that it holds, or else by its heading."""
        name = self.form.spelled(key) or self.form.synonyms.get(fold(key), "")
        return self.sources[name][0].column if name in self.sources else self.column_headed(key)

    def field_of_key(self, key: str) -> str | None:
        """The field, if any, by whose column a layout's constants differ."""
        return self._read_as().get(self.keys[key].place)

    def _read_as(self) -> dict[int, str]:
        return {parts[0].column.place: name for name, parts in self.sources.items()}

    def _is_result(self, text: str) -> bool:
        return fold(text).rstrip("0123456789") in map(fold, self.form.results)

    def _assigned(self, name: str, said: Assigned) -> Source:
        column, entry = self.column_headed(said.heading), self.form.fields[name]
        if said.unit is not None:
            return Source(column, ASSIGNED, stated_unit(said.unit, entry), said)
        unit = self._unit(name, column)
        if not entry.periods or np.log10(abs(said.times) or 1) % 1:
            # A factor such as 4.33 has dealt with the period. A power of ten is only a scale.
            unit -= SHORT_PERIODS | ({"yearly"} if entry.periods and said.times < 0.1 else set())
        if "percent" in unit and "%" not in column.text and entry.measure is Measure.SHARE:
            # Offices that write "pct" often keep 0.05 under it, as initial_pct itself does.
            small = entry.highest_bare or 1
            if all(abs(figure_in(cell) or 0) < small for cell in column.cells):
                unit -= {"percent"}
                why = "is read as it stands: 0.05 is 5%. A layout can give it the unit %."
                self.questions.append(Question(column, why, stops=False))
        return Source(column, ASSIGNED, unit, said)

    def _unit(self, name: str, column: Column) -> Unit:
        if not self.form.spelled(column.text):
            return column.heading.unit
        is_percent = "%" in column.text and self.form.fields[name].measure is Measure.SHARE
        return column.heading.unit & {"percent" if is_percent else "years"}

    def _candidates(self) -> Iterator[tuple[str, Source]]:
        for column in self.columns:
            if column.place in self._settled:
                continue
            if name := self.form.spelled(column.text):
                yield name, Source(column, SPELLED, self._unit(name, column))
            elif not column.heading.whose and (found := self.form.named(column.heading)):
                name, weak = found
                if not self.form.fields[name].on_request and self._fits(name, column, weak):
                    yield name, Source(column, NAMED + weak, column.heading.unit)

    def _fits(self, name: str, column: Column, weak: bool) -> bool:
        if weak and name in self.layout.constants and self.form.fields[name].measure.is_numeric:
            return False  # A pricing rate must not silently overrule the rate that was given.
        if isinstance(self.form.fields[name].parameter.kind, Text) and not weak:
            return not column.is_blank  # Codes for the sexes matter only where a table needs them.
        if not column.cells:
            return not (weak or column.is_blank)
        codes = set(map(code_key, self.layout.codes.get(name, ())))
        codes |= set(map(code_key, self.layout.by.get(name, ())))
        fits, cells = self.form.fields[name].fits, column.cells[:50]
        return 2 * sum(code_key(cell) in codes or fits(cell) for cell in cells) >= len(cells)

    def _choose(self) -> None:
        rivals = defaultdict(list)
        for name, source in self._candidates():
            rivals[name].append(source)
        for name, sources in rivals.items():
            if name in self.sources:
                self._settled.update(source.column.place for source in sources)
                continue
            best, *others = sorted(sources, key=lambda source: source.rank)
            self.sources[name] = [best]
            for other in others:
                self._settled.add(other.column.place)
                if self._contradicts(name, best, other):
                    both = f'Both "{best.column.text}" and "{other.column.text}"'
                    why = f"has a rival. {both} are headings for {name}. Is it the one?"
                    self.questions.append(Question(other.column, why, [name]))

    def _contradicts(self, name: str, best: Source, other: Source) -> bool:
        if other.rank == SPELLED:
            return True
        if other.rank > max(best.rank, NAMED):
            return False
        entry = self.form.fields[name]
        if not entry.measure.is_numeric:
            meanings = [
                [fold(str(entry.decoded(cell))) for cell in source.column.cells]
                for source in (best, other)
            ]
            return best.rank == other.rank and meanings[0] != meanings[1]
        ranges = []
        for source in (best, other):
            figures = [f for f in map(figure_in, source.column.cells) if f is not None]
            convert = conversion(source.unit, entry.measure, entry.periods)
            if not figures or convert is None:
                return False
            ranges.append(convert.of(np.array([min(figures), max(figures)])))
        if entry.measure is Measure.MONEY and best.rank == SPELLED:
            return False  # The same amount in another currency, most likely.
        slack = 1 if entry.measure is Measure.YEARS else 0
        return not np.allclose(ranges[0], ranges[1], rtol=1e-3, atol=slack)

    def _drop_idle(self) -> None:
        """A heading that is only understood never displaces what firmer ones already tell."""

        def is_firm(name: str) -> bool:
            if name in self.sources:
                return self.sources[name][0].rank <= SPELLED
            return name in self.layout.constants

        for name, (source, *_) in list(self.sources.items()):
            if is_firm(name):
                continue
            if self.form.fields[name].measure is Measure.DATE:
                is_idle = name in self.layout.constants or not any(
                    name in ends
                    and self.supply.has(*ends)
                    and not (source.rank == WEAKLY_NAMED and is_firm(told))
                    for told, ends in self.form.from_dates.items()
                )
            else:
                is_idle = all(map(is_firm, self.form.from_dates.get(name, ["?"])))
                is_idle |= source.rank == WEAKLY_NAMED and self.form.fields[name].is_moot(
                    self.supply
                )
            if is_idle:
                del self.sources[name]
                self._settled.add(source.column.place)

    def _describe_second_life(self) -> None:
        """A spouse's sex or table is read once the spouse is known to be insured."""
        age = self.form.fields["age"].of_second if "age" in self.form.fields else ""
        is_asked = any(q.column.heading.whose == "second" and q.is_guess for q in self.questions)
        if not (is_asked or self.supply.can_tell(age)):
            return
        for column in self.columns:
            found = column.heading.whose == "second" and self.form.named(column.heading)
            name = self.form.fields[found[0]].of_second if found else ""
            if not name or name in self.sources or column.place in self._settled:
                continue
            if self.form.fields[name].measure is Measure.WORD and not column.is_blank:
                self.sources[name] = [Source(column, NAMED, column.heading.unit)]

    def _question_odd_months(self) -> None:
        said = {part.heading for parts in self.layout.columns.values() for part in parts}
        taken = set(map(fold, [*said, *self.layout.ignore]))
        asked = (q for q in self.questions if q.fields and q.stops)
        named = [*self.supply.columns.items(), *((q.fields[0], q.column) for q in asked)]
        in_years = {
            name: column
            for name, column in reversed(named)
            if self.form.fields[name].measure is Measure.YEARS and column.heading.unit <= {"years"}
        }
        for pair in odd_months([c for c in self.columns if fold(c.text) not in taken], in_years):
            self.ask(pair)

    def _question(self) -> None:
        supply, read_as = self.supply, self._read_as()
        for column in self.columns:
            if column.place in self._settled or column.is_blank:
                continue
            if question := self.form.question(self.form, column, read_as.get(column.place), supply):
                self.questions.append(question)
        questioned = {question.column.place for question in self.questions}
        for name, parts in self.sources.items():
            for source in parts:
                if not source.is_unit_stated and source.column.place not in questioned:
                    entry = self.form.fields[name]
                    if question := unit_question(source.column, source.unit, entry):
                        self.questions.append(question)
        self.questions.sort(key=lambda question: question.column.place)
