"""The table that DECREMENT_TABLE spills, and its working."""

from collections.abc import Iterator

import numpy as np

from xl_actuarial.engine.errors import ActuarialError, errors_begin, require
from xl_actuarial.engine.numbers import Floats, Numbers
from xl_actuarial.engine.survival.decrements.associated_rates import Conversion
from xl_actuarial.engine.survival.decrements.exits import Stages
from xl_actuarial.engine.survival.decrements.making import DEATH, Form, decrements_of
from xl_actuarial.engine.survival.table import MortalityTable
from xl_actuarial.engine.valuation.results import Explained
from xl_actuarial.engine.valuation.working import Row
from xl_actuarial.library.decrements.columns import Columns
from xl_actuarial.library.decrements.corner import Mark
from xl_actuarial.library.decrements.figures import figures_of
from xl_actuarial.reading.headings.causes import OTHER, TOTAL, cause_key, cause_named, read_cause
from xl_actuarial.reading.text import listing, quoted

_WHEN = Stages("at the exact age", "through the year", "at the year's end")
_HEADER: Row = ["cause", "age", "when", "exposed", "independent rate", "dependent rate", "exits"]
_ASSUMED = {
    Conversion.UDD: "exits are uniform in the multiple table, or forces constant, over each year",
    Conversion.UDD_SINGLE: "each cause, acting alone, would be uniform over each year",
}


def reading_of(
    rates: Columns, kind: Form | None, method: Conversion | None, at_end: str | None
) -> Mark:
    """What the figures are. A spilled table says so itself, and must not be contradicted."""
    mark = rates.mark
    if mark is None:
        if kind is Form.FORCE and method is Conversion.UDD_SINGLE:
            raise ActuarialError(
                'method "udd_single" is for rates. Constant forces need no method: leave it out.'
            )
        return Mark(kind or Form.DEPENDENT, method or Conversion.UDD, at_end)
    if (
        kind not in (None, mark.form)
        or (mark.form is Form.INDEPENDENT and method not in (None, mark.conversion))
        or (at_end is not None and cause_key(at_end) != cause_key(mark.at_end or ""))
    ):
        raise ActuarialError(
            f'rates is a spilled decrement table, whose corner says "{mark.corner}". '
            "Leave out the kind, method or at_end that says otherwise."
        )
    return mark._replace(conversion=method or mark.conversion)


def _refuse_deaths(rates: Columns, mortality: MortalityTable) -> None:
    deaths = mortality.rates.take(np.array(rates.ages) - mortality.first_age, mode="clip")
    for _, cause, _, figures in rates.exits:
        said = read_cause(cause).meanings
        # A copy of the table's own rates may be headed with its name.
        is_copy = not read_cause(cause).is_known and np.allclose(figures, deaths, 0.01, 0)
        # Accidental deaths and extra deaths are on top of a table's.
        is_named = said == {TOTAL} or (DEATH in said and not said & {"rider", "extra", OTHER})
        if is_named or (is_copy and deaths.any() and len(deaths) > 1):
            raise ActuarialError(
                f"rates already has deaths, in {quoted(cause)}, and table would add them again. "
                'Leave one out. If that column is another cause, name it: "disability", say.'
            )


class DecrementSpill(Explained):
    def __init__(
        self,
        rates: Columns,
        reading: Mark,
        banded: bool,
        mortality: MortalityTable | None,
        radix: float | None,
        show: Form,
    ) -> None:
        if mortality is not None:
            _refuse_deaths(rates, mortality)
        with errors_begin("rates:"):
            figures = figures_of(rates, reading, banded)
        made = decrements_of(figures, reading.conversion, mortality)
        require(
            made.exits.undivided_age is None,
            "At age {age} two causes would each take everyone, so their shares are unknown. "
            "Give the one that comes first a column such as retirement_exact, or give the method "
            '"udd_single".',
            age=made.exits.undivided_age,
        )
        self.rates, self.reading, self.mortality, self.made = rates, reading, mortality, made
        self.ages = made.first_age + np.arange(len(made.independent))
        self.alive, self.counts = made.exits.counts(made.radix if radix is None else radix)
        at_end = reading.at_end and cause_named(reading.at_end, rates.causes, "at_end")
        self.mark = Mark(show, reading.conversion, at_end)

    def value(self) -> list[Row]:
        shown = self._figures(self.mark.form)
        header: Row = [self.mark.corner]
        columns: list[Numbers] = [self.ages]
        if self.mark.form is Form.COUNTS:
            header, columns = [*header, "lx"], [*columns, self.alive[:-1]]
        for heading, cause, stage in self._columns():
            header.append(heading)
            columns.append(shown[stage][:, cause])
        return [header, *(np.column_stack(columns) + 0.0).tolist()]

    def worksheet(self) -> list[Row]:
        staying = self.alive[:-1] * (1 - self.made.exits.totals.exact)
        exposed = Stages(self.alive[:-1], staying, staying)
        shown = (self._figures(Form.INDEPENDENT), self._figures(Form.DEPENDENT), self.counts)
        rows, columns = [_HEADER], sorted(self._columns(), key=lambda column: column[2])
        for row, age in enumerate(self.ages.tolist()):
            for heading, cause, stage in columns:
                if self.counts[stage][row, cause]:
                    figures = (exposed[stage][row], *(form[stage][row, cause] for form in shown))
                    rows.append([heading, float(age), _WHEN[stage], *map(float, figures)])
        return rows

    def notes(self) -> list[str]:
        notes = [f"rates was read as {self.reading.form.name.lower()}."]
        if self.rates.left_out:
            notes.append(
                f"These follow from the causes, and are not used: {listing(self.rates.left_out)}."
            )
        if self.mortality and self.mortality.law and self.reading.form is Form.FORCE:
            notes.append("Each force is constant over a year, but that of death follows its law.")
        else:
            notes.append(f"To convert rates, {_ASSUMED[self.reading.conversion]}.")
        ended = self.ages[self.made.exits.rates == 1]
        if len(ended):
            return [*notes, f"Everyone has left before age {ended[0] + 1}."]
        return [*notes, f"The table is open: some are still in it at age {self.ages[-1] + 1}."]

    def _columns(self) -> Iterator[tuple[str, int, int]]:
        """Each one's heading, and its place among the causes and among the stages."""
        causes = self.made.exits.causes
        for heading, cause, is_exact, _ in self.rates.exits:
            yield heading, causes.index(cause), 0 if is_exact else 1 + (cause == self.mark.at_end)
        if self.mortality:
            yield DEATH, len(causes) - 1, 1

    def _figures(self, form: Form) -> tuple[Floats, Floats, Floats]:
        exits = self.made.exits
        exact, gradual, at_end = exits.stages
        if form is Form.INDEPENDENT:
            return exact, self.made.independent, at_end
        if form is Form.DEPENDENT:
            return exact, gradual, at_end * (1 - exits.totals.gradual[:, None])
        return self.counts
