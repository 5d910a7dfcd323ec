"""From a census's columns to its employees."""

import re
from collections.abc import Iterator, Mapping, Sequence
from datetime import timedelta
from typing import Any

import numpy as np

from xl_actuarial.declaring.kinds.single_values import Date
from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.engine.numbers import Floats, Indices
from xl_actuarial.engine.survival.ages import AgeKind, age_at
from xl_actuarial.functions import Coded
from xl_actuarial.library.importing.notation import sex_letters, sex_of
from xl_actuarial.portfolios.employees.census import Census, Mask, Texts
from xl_actuarial.portfolios.employees.columns.headings import CENSUS, with_plain_choices
from xl_actuarial.portfolios.employees.columns.pay_periods import (
    PAY,
    missing_counts,
    period_notes,
    require_periods,
    to_a_month,
)
from xl_actuarial.portfolios.employees.columns.questions import another_allowance
from xl_actuarial.portfolios.employees.fields import (
    BY_CODE,
    BY_ROW,
    EVENT_INPUTS,
    FIELDS,
    FOR_THE_REPORT,
    NEEDED,
    PERSONAL,
    STANDS_FOR,
    Employment,
    status_word,
)
from xl_actuarial.portfolios.employees.wording.phrases import Phrase
from xl_actuarial.portfolios.extracts.advice import Cures
from xl_actuarial.portfolios.extracts.cells import code_key
from xl_actuarial.portfolios.extracts.columns.matching import Source
from xl_actuarial.portfolios.extracts.columns.unread import may_be_exits
from xl_actuarial.portfolios.extracts.fields import Column, Question
from xl_actuarial.portfolios.extracts.layout import Layout
from xl_actuarial.portfolios.extracts.reader import Reader
from xl_actuarial.portfolios.extracts.values.chunk import Chunk
from xl_actuarial.portfolios.extracts.values.faults import Faults
from xl_actuarial.portfolios.extracts.values.sexes import is_pair
from xl_actuarial.reading.grids.cells import Cell, cell_text
from xl_actuarial.reading.text import listing, quoted

MOST_GROUPS = 5000
_DATES = ("birth_date", "hire_date", "exit_date")
_SHORT_YEAR = re.compile(r"(\d\d?[-/. ](?:[A-Za-z]+|\d\d?)[-/. ])(\d\d)")
_OF_A_PERSON = {entry.name for entry in PERSONAL} - {"retirement_age"}
_ASSUMED = {
    "employment": Phrase(
        "No column gives the type of contract, so everyone is taken as permanent.",
        "Tidak ada kolom status hubungan kerja, sehingga semua dianggap karyawan tetap.",
    ),
    "allowance": Phrase(
        "No column gives fixed allowances, so the pay shown is taken as the whole wage.",
        "Tidak ada kolom tunjangan tetap, sehingga gaji yang ada dianggap seluruh upah.",
    ),
}


class CensusReader(Reader):
    form = CENSUS
    is_for_report = False

    def __init__(self, columns: Sequence[Column], layout: Layout, cures: Cures) -> None:
        super().__init__(columns, with_plain_choices(columns, layout), cures)
        if shared := sorted(({*self.sources} - BY_ROW) | ({*self.constants.key_of} - BY_CODE)):
            raise ActuarialError(
                f"{shared[0]} must be the same for the whole census. Give it with "
                f"{cures.option(shared[0], 'VALUE')}."
            )
        if given := [name for name in EVENT_INPUTS if name in self.supply.constants]:
            raise ActuarialError(
                f"{given[0]} differs from person to person. Name its column with "
                f"{cures.assign(given[0], 'HEADING')}."
            )
        self.group_places = self._columns_of_groups()
        self._group_names: dict[str, str] = {}
        for question in [*self._displaced_allowances(), *self._possible_exits()]:
            self.matching.ask(question)
        self._sex_letters: set[str] = set()

    def _columns_of_groups(self) -> list[int]:
        """Unless one is named, those on whose codes the basis depends, but for people's own."""
        if "group" in self.sources:
            return [self.sources["group"][0].column.place]
        keys = {key for name, key in self.constants.key_of.items() if name not in _OF_A_PERSON}
        keys = {key for key in keys if self.matching.field_of_key(key) not in ("id", "name")}
        return [column.place for key, column in self.matching.keys.items() if key in keys]

    def _displaced_allowances(self) -> Iterator[Question]:
        """Assigning one allowance must not silently drop the column that names itself as one."""
        for column in self.free_columns() if "allowance" in self.layout.columns else ():
            if self.form.spelled(column.text) == "allowance":
                yield another_allowance(column, self.supply, stops=True)

    def _possible_exits(self) -> Iterator[Question]:
        if self.has("exit_date") or not self.has("valuation_date"):
            return
        start, today = self.supply.columns.get("hire_date"), self.constants.common["valuation_date"]
        for column in may_be_exits(self.unquestioned(), start, today, self._whole_date):
            why = "may tell who has left: some rows have a date in it, since they joined."
            yield Question(column, why, ["exit_date"], stops=False)

    def missing(self) -> dict[str, str]:
        return super().missing() | self._missing_assumptions() | missing_counts(self)

    def _missing_assumptions(self) -> dict[str, str]:
        needed = {
            name: example
            for name, example in NEEDED.items()
            if not self.has(name) and not self.has(STANDS_FOR.get(name, name))
        }
        if any(map(self.has, _DATES)) and not self.has("valuation_date"):
            needed["valuation_date"] = "2025-12-31"
        return needed

    def require_answers(self) -> None:
        if needed := self._missing_assumptions():
            flags = " ".join(self.cures.option(*pair) for pair in needed.items())
            raise ActuarialError(
                f"No assumption has a default. Give your own {', '.join(needed)}, written as in: "
                f"{flags}. For none, give 0."
            )
        require_periods(self)
        super().require_answers()
        for usual, other in (
            ("birth_date", "age"),
            ("hire_date", "service"),
            ("wage", "basic_pay"),
        ):
            if not (self.has(usual) or self.has(other)):
                raise ActuarialError(
                    f"There is no column for {usual} or {other} among "
                    f"{listing((column.text for column in self.columns), 30)}. "
                    f"Name it with {self.cures.assign(usual, 'HEADING')} "
                    f"or {self.cures.assign(other, 'HEADING')}."
                )

    def idle_flags(self) -> set[str]:
        idle = super().idle_flags()
        if self.is_for_report:  # It shows the date, and counts the men and the women.
            return idle - {"valuation_date"}
        idle |= {entry.name for entry in FOR_THE_REPORT}
        return idle if self._needs_sex else idle | {"sex"}

    def idle(self) -> set[str]:
        return super().idle() - {"previous_date", "event_date"}

    @property
    def _needs_sex(self) -> bool:
        return any(map(is_pair, [*self.constants.all_of("table"), *self.supply.cells("table")]))

    def read(self, cells: Mapping[int, Coded], faults: Faults) -> Chunk:
        chunk = super().read(cells, faults)
        if len(self.group_places) > 1:
            parts = zip(*(_texts(cells[place]) for place in self.group_places), strict=True)
            names, codes = np.unique(list(map(" / ".join, parts)), return_inverse=True)
            chunk.arguments["group"] = Coded(codes, names.tolist())
        elif self.group_places and not self.has("group"):
            chunk.arguments["group"] = cells[self.group_places[0]]
        return chunk

    def _groups(self, chunk: Chunk) -> Texts:
        """Each has the spelling of its first row."""
        codes, cells = chunk.coded("group")
        names = [self._group_names.setdefault(code_key(cell), cell_text(cell)) for cell in cells]
        if len(self._group_names) > MOST_GROUPS and self.has("group"):
            raise ActuarialError(f"There are over {MOST_GROUPS:,} groups. Use a column with fewer.")
        return np.array(names, object)[codes]

    def assumed(self) -> Iterator[Phrase]:
        if not self.has("employment"):
            yield _ASSUMED["employment"]
        if not (self.has("wage") or self.has("allowance")):
            yield _ASSUMED["allowance"]
        yield from period_notes(self)

    def rescaled(self, name: str, source: Source, values: Floats, chunk: Chunk) -> Floats:
        return values * to_a_month(self, source, chunk) if name in PAY else values

    def given(self, name: str) -> Any:
        """What holds for the whole census, as the functions take it."""
        return FIELDS[name].parameter.read_one(self.constants.common.get(name))

    def census(self, chunk: Chunk, rows: Indices) -> Census:
        for name in (name for name in _DATES if name in self.sources):
            codes, cells = chunk.coded(name)
            chunk.arguments[name] = Coded(codes, list(map(self._whole_date, cells)))
        self.conventions.observe_dates({n: chunk.coded(n) for n in _DATES if n in self.sources})
        birth, hire, leaving = (self._days(chunk, name) for name in _DATES)
        employment, contract = self._employment(chunk, hire, leaving)
        age, service = self._years(chunk, "age", birth), self._years(chunk, "service", hire)
        chunk.faults.add_where(age < 0, "birth_date is after valuation_date.")
        return Census(
            row=rows,
            id=_texts(chunk.coded("id")),
            name=_texts(chunk.coded("name")),
            female=self._female(chunk, employment == Employment.PERMANENT.value),
            employment=employment,
            birth_date=birth,
            hire_date=hire,
            age=age,
            service=service,
            wage=self._wage(chunk),
            retirement_age=self._column(chunk, "retirement_age"),
            offset=np.nan_to_num(self._column(chunk, "offset")),
            fault=chunk.faults.reasons,
            contract=contract,
            exit_date=leaving,
            former_retirement_age=self._column(chunk, "previous_retirement_age"),
            group=self._groups(chunk),
            basis=np.zeros(chunk.size, np.intp),
        )

    def _column(self, chunk: Chunk, name: str) -> Floats:
        return np.broadcast_to(self.figures(chunk, name), chunk.size).astype(float)

    def _whole_date(self, cell: Cell) -> Cell:
        """A date of zeros is a blank, and 17/08/85 is of the hundred years up to next year."""
        if not isinstance(cell, str) or not (short := _SHORT_YEAR.fullmatch(cell.strip())):
            return cell if str(cell).strip("0-/.: ") else ""
        latest = (Date.EPOCH + timedelta(self.given("valuation_date"))).year + 1
        return f"{short[1]}{latest - (latest - int(short[2])) % 100}"

    def _days(self, chunk: Chunk, name: str) -> Floats:
        if not self.has(name):
            return np.full(chunk.size, np.nan)
        self.dates_used |= {name, "valuation_date"}
        everyone = np.ones(chunk.size, bool)
        return self.conventions.dates(name, chunk.coded(name), everyone, chunk.faults)

    def _years(self, chunk: Chunk, name: str, start: Floats) -> Floats:
        years, known = self._column(chunk, name), ~np.isnan(start)
        if name in self.sources:
            known &= np.isnan(years)
        if known.any():
            days = start[known].astype(np.int64) - Date.UNIX_EPOCH
            today = self.given("valuation_date") - Date.UNIX_EPOCH
            exact = age_at(np.minimum(days, today), today, AgeKind.EXACT)
            years[known] = np.where(days > today, -1, exact)
        date = self.form.from_dates[name][0]
        chunk.faults.add_where(np.isnan(years), f"{date if self.has(date) else name} is blank.")
        return years

    def _meanings(self, chunk: Chunk, name: str, absent: object) -> Texts:
        if not self.has(name):
            return np.full(chunk.size, absent, object)
        column, kind, meanings, reasons = chunk.coded(name), FIELDS[name].parameter.kind, [], {}
        for index, cell in enumerate(column.choices):
            try:
                is_unmarked = name == "active" and not cell_text(cell)
                meanings.append(absent if is_unmarked else kind.read(status_word(cell), name))
            except ActuarialError as error:
                meanings.append(absent)
                cure = f"A layout can say what it means, under [codes.{name}]."
                reasons[index] = f"{error} {cure}" if cell_text(cell) else f"{name} is blank."
        chunk.faults.add_coded(column, reasons)
        return np.array(meanings, object)[column.codes]

    def _employment(self, chunk: Chunk, hire: Floats, leaving: Floats) -> tuple[Indices, Indices]:
        """With the contract, which is permanent for a leaver whose row does not say."""
        said = self._meanings(chunk, "employment", Employment.PERMANENT)
        kinds = np.array([kind.value for kind in said], np.intp)
        today = self.given("valuation_date") or np.nan
        is_active = self._meanings(chunk, "active", True).astype(bool)
        chunk.faults.add_where(leaving < hire, "exit_date is before hire_date.")
        # An export made after the year's end shows those who have left since.
        chunk.faults.add_where(
            unknown := (kinds == Employment.LEFT.value) & (leaving > today),
            "The employee left after valuation_date, so employment must say on what contract.",
        )
        kinds[unknown] = Employment.PERMANENT.value
        has_left = ((leaving <= today) & ~(leaving < hire)) | (~is_active & np.isnan(leaving))
        contract = np.where(kinds == Employment.LEFT.value, Employment.PERMANENT.value, kinds)
        return np.where(has_left, Employment.LEFT.value, kinds), contract

    def _female(self, chunk: Chunk, needed: Mask) -> Floats:
        codes, cells = chunk.coded("sex")
        texts = list(map(cell_text, cells))
        self._sex_letters.update(*map(sex_letters, texts))  # P is female beside L, male beside W.
        sexes = [sex_of(text, self._sex_letters) for text in texts]
        female = np.array([{"male": 0, "female": 1}.get(sex or "", np.nan) for sex in sexes])[codes]
        if self._needs_sex:
            cure = "A layout can say what it means, under [codes.sex]."
            reasons = [
                f"sex must be male or female, not {quoted(text)}. {cure}"
                if text
                else "sex is blank."
                for text in texts
            ]
            chunk.faults.add_where(np.isnan(female) & needed, np.array(reasons, object)[codes])
        return female.astype(float)

    def _wage(self, chunk: Chunk) -> Floats:
        wage, basic, allowance = (
            self._column(chunk, n) for n in ("wage", "basic_pay", "allowance")
        )
        chunk.faults.add_where(allowance < 0, "allowance is below 0.")
        parts = np.where(basic > 0, basic + np.nan_to_num(allowance), basic)
        gap = np.abs(parts - wage) if self.has("allowance") else parts - wage
        chunk.faults.add_where(
            gap > 1, "wage is not basic_pay plus allowance. Ignore the column that is not meant."
        )
        return np.where(np.isnan(wage), parts, wage)


def _texts(column: Coded) -> Texts:
    return np.array(list(map(cell_text, column.choices)), object)[column.codes]
