"""The table or the scale that the chosen columns hold."""

import re
from dataclasses import dataclass, replace
from itertools import dropwhile

import numpy as np

from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.engine.survival.table import ImprovementScale, MortalityTable
from xl_actuarial.library.importing.choosing.choices import Caller, Choices, Reading
from xl_actuarial.library.importing.columns.series import Figure, Series
from xl_actuarial.library.importing.figures import rates
from xl_actuarial.library.importing.figures.cross_checks import check_rates, survivors, with_radix
from xl_actuarial.library.importing.figures.padding import without_padding
from xl_actuarial.library.importing.notation import (
    Kind,
    is_issue_age_heading,
    says_attained_age,
    sex_of,
)
from xl_actuarial.library.importing.select import arrangement, long_form
from xl_actuarial.library.importing.select.headings import Role, layouts, select_role
from xl_actuarial.reading.headings.units import POWER_NAMES
from xl_actuarial.reading.text import number_listing

_AS_POLICY_YEARS = (
    "Each row was read as one age at selection, with the ultimate rate at that same age. If its "
    'select rates are all at the row\'s age, head the ages "attained age".'
)


@dataclass
class Builder:
    columns: list[Series]
    choices: Choices
    name: str
    source: str
    remarks: str

    def table(self, neighbours: list[Series]) -> Reading:
        if len(self.columns) > 1:
            return self._select()
        return self._long_select() if self.columns[0].is_by_duration else self._ultimate(neighbours)

    def _ultimate(self, neighbours: list[Series]) -> Reading:
        (printed,) = self.columns
        stated = self.choices.kind or printed.kind
        series, padding = without_padding(printed, stated, neighbours)
        self.columns = [series]
        kind = stated or rates.infer_kind(series, self.choices, self.remarks)
        if kind is Kind.SURVIVORS:
            return self._reading(self._from_survivors(survivors(series, neighbours)), "lx", padding)
        if not stated:
            rates.refuse_central(series, neighbours, self.choices)
        unit = self._unit(kind)
        figures = rates.lx_or_rates(series, kind, unit)
        notes = [padding]
        blank = [e.age for e in series.entries if not figures[0].age <= e.age <= figures[-1].age]
        if blank and not padding:
            notes.append(f"There is no rate at age {number_listing(blank, 4)}.")
        if figures[-1].age == series.early_open_age() and len(figures) > 1:
            notes.append(f'The row "{figures.pop().age}+" is not one year of age, and is left out.')
        # Only beside select columns does an "x+1" in a heading speak of a later age.
        is_select = any(role and not role.is_ultimate for role in map(select_role, neighbours))
        if printed.kind is kind and not is_select:
            check = check_rates(printed, figures, neighbours, self.choices)
            notes.append(check.note)
            if check.column:
                self.columns = [check.column]
                form = "px" if check.column.kind is Kind.SURVIVAL else "lx"
                alive = list(dropwhile(lambda figure: not figure.value, check.alive))
                return self._reading(self._from_survivors(alive), form, *notes)
        rates.refuse_padding(figures)
        is_exercise = not series.headings and len(figures) < 10
        if not (stated or is_exercise) and rates.looks_too_low(figures):
            cure = self.choices.cure("kind", '"qx" or "improvement"', '"qx" if they are')
            raise ActuarialError(f"The rates are too low at old ages to pass for qx: {cure}.")
        if is_select and (role := select_role(series)) and role.is_ultimate:
            figures = [f._replace(age=f.age + self._years_on(role)) for f in figures]
        values = [figure.value for figure in figures]
        table = MortalityTable.from_rates(self.name, figures[0].age, values, source=self.source)
        form = f"{kind}{'' if stated else ' (judged by the figures)'}, {POWER_NAMES[unit]}"
        return self._reading(with_radix(table, series, neighbours), form, *notes)

    def _select(self) -> Reading:
        *early, last = self.columns
        roles = [select_role(series) or Role(True, None) for series in self.columns]
        numbers = [role.number for role in roles[:-1]]
        period = len(early)
        if numbers not in (list(range(period)), list(range(1, period + 1))):
            raise ActuarialError("The select columns must be headed 1, 2, 3, ... with no gap.")
        attained = any(role.by_attained_age for role in roles)
        attained |= bool(re.search(r"\[x ?[-−–] ?t\]", self.remarks))
        attained |= any(map(says_attained_age, last.age_headings))
        years_on = self._years_on(roles[-1])
        if years_on not in (0, period) or (roles[-1].is_vague and not attained):
            raise _unclear_rows(period)
        kind = roles[0].kind
        unit = self._unit(kind)
        later = [f._replace(age=f.age + years_on) for f in rates.lx_or_rates(last, kind, unit)]
        ultimate = {figure.age: figure.value for figure in later}
        cells = {
            (figure.age, years): figure.value
            for years, series in enumerate(early)
            for figure in rates.lx_or_rates(series, kind, unit, holes=True)
        }
        attained |= arrangement.shows_attained_ages(cells)
        is_placed = bool(years_on) or roles[-1].number is not None  # The ultimate rates' ages.
        is_said = attained or is_placed or any(map(is_issue_age_heading, last.age_headings))
        is_said |= any("[" in heading for heading in early[0].headings)
        # Durations 0, 1, ... head tables of both kinds; policy years 1, 2, ... follow one life.
        # Only an import can ask: workbooks and teams' folders that hold one must go on working.
        can_ask = self.choices.caller not in (Caller.RANGE, Caller.NAME) and numbers[0] == 0
        if can_ask and not is_said and arrangement.may_be_by_attained_age(cells, ultimate):
            raise _unclear_rows(period)
        grid = arrangement.by_selection_age(cells) if attained else cells
        if kind is Kind.SURVIVORS:
            grid = arrangement.deaths(grid, ultimate)
            from_lx = self._from_survivors(later)
            ultimate = dict(enumerate(from_lx.rates.tolist(), from_lx.first_age))
        if not is_placed and arrangement.shows_later_ultimate(grid, ultimate):
            raise ActuarialError(
                f"The ultimate column seems to hold the rate {period} years after each row's "
                f'age. If it does, head it "x+{period}"; if not, "x+0".'
            )
        table = arrangement.select_table(self.name, grid, ultimate, self.source)
        if kind is Kind.SURVIVORS:
            table = replace(table, survivors=from_lx.survivors, closed_here=from_lx.closed_here)
        note = arrangement.REARRANGED if attained else "" if is_said else _AS_POLICY_YEARS
        return self._reading(table, _form(kind, unit), note)

    def _long_select(self) -> Reading:
        (series,) = self.columns
        parts = long_form.by_duration(series)
        stated = self.choices.kind or series.kind
        kind = stated or rates.infer_kind(next(iter(parts.values())), self.choices, self.remarks)
        longest = sorted(parts.values(), key=lambda part: len(part.entries))
        unit = rates.choose_unit(longest, kind, self.choices, self.remarks)
        by_duration = {
            duration: {f.age: f.value for f in rates.lx_or_rates(part, kind, unit, holes=True)}
            for duration, part in parts.items()
        }
        cells, ultimate = long_form.arrange(series, by_duration)
        if kind is Kind.SURVIVORS:
            cells, ultimate = long_form.from_survivors(cells, ultimate)
        note = ""
        if not ultimate:
            cells, ultimate = long_form.split_ultimate(cells)
            period = arrangement.period_of(cells)
            note = f"The rates from policy year {period + 1} on were taken as the ultimate ones."
        table = arrangement.select_table(self.name, cells, ultimate, self.source)
        return self._reading(table, _form(kind, unit), note)

    def scale(self) -> Reading:
        self.columns.sort(key=lambda series: series.year or "")
        unit = self._unit(Kind.IMPROVEMENT)
        columns = [rates.scaled(series.figures(), unit) for series in self.columns]
        years = [int(series.year[:4]) for series in self.columns if series.year]
        for index, (series, figures) in enumerate(zip(self.columns, columns, strict=True)):
            if index and years[index] != years[index - 1] + 1:
                raise ActuarialError(f"The scale has no rates for {years[index - 1] + 1}.")
            if [f.age for f in figures] != [f.age for f in columns[0]]:
                raise ActuarialError(f"The rates for {series.year} must cover the same ages.")
        grid = np.array([[figure.value for figure in figures] for figures in columns]).T
        first_year = years[0] if len(columns) > 1 else None
        scale = ImprovementScale(self.name, columns[0][0].age, grid, first_year, self.source)
        return self._reading(scale, _form(Kind.IMPROVEMENT, unit))

    def _unit(self, kind: Kind) -> int:
        return rates.choose_unit(self.columns, kind, self.choices, self.remarks)

    def _years_on(self, role: Role) -> int:
        return role.number or self.columns[-1].attained_offset or 0

    def _from_survivors(self, figures: list[Figure]) -> MortalityTable:
        rates.require_falling(figures)
        values = [figure.value for figure in figures]
        return MortalityTable.from_survivors(self.name, figures[0].age, values, source=self.source)

    def _reading(self, table: MortalityTable | ImprovementScale, form: str, *notes: str) -> Reading:
        first, last = self.columns[0], self.columns[-1]
        where = first.title if first is last else f"columns {first.letter} to {last.letter}"
        labels = dict.fromkeys([first.sex, first.year] if first is last else [first.sex])
        parts = [first.sheet and f'sheet "{first.sheet}"', where, *labels]
        parts += [
            key for key in first.keys if key in last.keys and not (sex_of(key) or key in labels)
        ]
        return Reading(table, ", ".join(filter(None, parts)), form, (*filter(None, notes),))


def _form(kind: Kind, unit: int) -> str:
    return kind.value if kind is Kind.SURVIVORS else f"{kind}, {POWER_NAMES[unit]}"


def _unclear_rows(period: int) -> ActuarialError:
    return ActuarialError(
        "It is not clear at which age the rates in a row are. Change two headings to say what a "
        f"row holds:{layouts(period)}"
    )
