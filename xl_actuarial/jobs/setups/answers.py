"""Reads a setup's answers as a layout, which is also what flags and TOML are read as."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from xl_actuarial.declaring.kinds.single_values import to_number
from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.jobs.setups import choices
from xl_actuarial.jobs.setups.paths import file_named
from xl_actuarial.jobs.setups.setup import (
    AS_HEADED,
    ASKED,
    BLANK,
    GROUP,
    IN_FORCE,
    ColumnRow,
    Setup,
)
from xl_actuarial.portfolios.employees.wording.phrases import Phrase
from xl_actuarial.portfolios.extracts.advice import Cures
from xl_actuarial.portfolios.extracts.cells import code_key
from xl_actuarial.portfolios.extracts.columns.matching import Matching
from xl_actuarial.portfolios.extracts.fields import Field
from xl_actuarial.portfolios.extracts.layout import SETTINGS, Assigned, Layout, stated_unit
from xl_actuarial.portfolios.extracts.values.constants import Constants
from xl_actuarial.portfolios.extracts.values.conventions import Conventions
from xl_actuarial.portfolios.extracts.values.sexes import is_sex
from xl_actuarial.reading.grids.cells import Cell, cell_text
from xl_actuarial.reading.headings.heading import read_heading
from xl_actuarial.reading.headings.units import (
    PERIODS,
    Conversion,
    Measure,
    conversion,
    periods_in,
)
from xl_actuarial.reading.keyed_tables.sources import file_and_choices, names_a_file
from xl_actuarial.reading.text import fold

_NO_USE = Phrase('"{text}" is not in this cell\'s list.', '"{text}" tidak ada di daftar sel ini.')
_ONE_COLUMN = Phrase(
    '{name} is the column "{heading}" already. Only columns of figures can be added up.',
    '{name} sudah diisi kolom "{heading}". Hanya kolom angka yang dapat dijumlahkan.',
)
_TWO_USES = Phrase(
    'The column "{heading}" has another row, which says otherwise.',
    'Kolom "{heading}" punya baris lain dengan jawaban berbeda.',
)
_NO_UNIT = Phrase(
    "{name} takes no unit, period or factor. Clear those cells.",
    "{name} tidak memakai satuan, periode atau pengali. Kosongkan sel-sel itu.",
)
_NO_PERIOD = Phrase("{name} cannot have this period.", "{name} tidak dapat memakai periode ini.")
_NOT_SINGLE = Phrase(
    'The frequency is given too, so choose "one instalment", which serves single premiums as well.',
    'Cara bayar juga diisi, jadi pilih "satu kali bayar", yang berlaku juga untuk premi sekaligus.',
)
_TWICE = Phrase('The code "{code}" is also in {other}.', 'Kode "{code}" juga ada di {other}.')
_NO_COLUMN = Phrase(
    'This row needs a code, and a column that Columns has. It names "{heading}".',
    'Baris ini memerlukan kode, dan kolom yang ada di lembar Kolom. Tertulis "{heading}".',
)
_NOT_A_GROUP = Phrase(
    'The column "{heading}" is not used. Make it a group in {other}, or clear this row.',
    'Kolom "{heading}" tidak dipakai. Jadikan kelompok di {other}, atau kosongkan baris ini.',
)
_MISLEADS = Phrase(
    'The heading "{heading}" is a name of {name}, which another column gives. To make groups by '
    "it, rename it in the file.",
    'Judul "{heading}" adalah nama untuk {name}, yang diisi kolom lain. Untuk mengelompokkan '
    "menurut kolom ini, ganti judulnya di berkas.",
)
_TWO_KEYS = Phrase(
    '{name} differs by "{heading}" already. It can differ by one column only.',
    '{name} sudah dibedakan menurut "{heading}". Hanya boleh menurut satu kolom.',
)
_FOR_ALL = Phrase(
    "{name} is the same for the whole file. Give it in {other}.",
    "{name} sama untuk seluruh berkas. Isi di {other}.",
)
_BOTH = Phrase(
    "{name} is also in {other}. Clear one of the two.",
    "{name} juga ada di {other}. Kosongkan salah satu.",
)
_IDLE_RANGE = Phrase(
    'No answer names the range "{name}". Type its name where it is meant, or clear it.',
    'Tidak ada jawaban yang menyebut "{name}". Tulis namanya di tempat yang dimaksud, atau hapus.',
)
_WHICH = Phrase(
    'The column "{heading}" gives two inputs. Type in {other} which one this code is for.',
    'Kolom "{heading}" mengisi dua isian. Tulis di {other} kode ini untuk yang mana.',
)
_NO_SEX = Phrase("It must be male or female.", "Harus laki-laki atau perempuan.")


class Answers:
    """A bad answer is left out, and is among the `problems`, each of which starts with its cell."""

    def __init__(self, setup: Setup, folder: Path) -> None:
        self._setup, self._folder, self._form = setup, folder, setup.job.form
        self.problems: list[str] = []
        self._idle_ranges = set(setup.ranges) - self._form.fields.keys()
        settings: dict[str, Any] = {n: cell_text(setup.answers.get(n)) or None for n in SETTINGS}
        decimal, order = settings.pop("decimal", None), settings.pop("date_order", None)
        with self._at(setup.cell("decimal")):
            Conventions(decimal, None, Cures(flags=True))
            settings["decimal"] = decimal
        with self._at(setup.cell("date_order")):
            settings["date_order"] = Conventions(None, order, Cures(flags=True)).date_order
        # With a sex, so that a pair of tables passes. The run knows whether there is one.
        sexed = Matching(self._form, [], Layout(constants={"sex": "male"}))
        self._checked = Constants(sexed, settings.get("date_order")).checked
        constants, columns = self._constants(), self._columns()
        self._take_single(constants, columns)
        used = {row.heading for row in setup.columns if row.what in (*columns, IN_FORCE)}
        ignore = [row.heading for row in setup.columns if row.heading not in used]
        codes, by = self._codes(columns), self._groups(columns)
        date = constants.get("valuation_date")
        self.date: str = self._checked("valuation_date", date) if date else ""
        given = {*constants, *columns}
        if "time" in given and "issue_date" not in given:  # The date then only names the result.
            constants.pop("valuation_date", None)
        self.layout = Layout(columns, [*ignore, ""], codes, constants, by, strict=True, **settings)
        self.options = self._options()
        for name in self._idle_ranges:
            self.problems.append(f"{setup.range_cells[name]}: {setup.say(_IDLE_RANGE, name=name)}")

    @contextmanager
    def _at(self, cell: str) -> Iterator[None]:
        try:
            yield
        except ActuarialError as error:
            self.problems.append(f"{cell}: {error}")

    def _fault(self, phrase: Phrase, **details: object) -> ActuarialError:
        return ActuarialError(self._setup.say(phrase, **details))

    def _options(self) -> dict[str, Any]:
        given = {}
        for option in self._setup.job.options:
            with self._at(self._setup.cell(option.name)):
                if (cell := self._setup.answers.get(option.name)) is not None:
                    is_path = option.is_path
                    given[option.name] = self._file(cell) if is_path else option.read(cell)
        return given

    def _file(self, cell: Cell) -> Path:
        return file_named(self._setup, self._folder, cell)

    def _value(self, name: str, cell: Cell) -> Any:
        entry = self._form.fields[name]
        if cell == BLANK:
            return ""
        if isinstance(cell, str) and entry.may_equal and fold(cell) == fold(entry.may_equal):
            return cell
        titles = (title for title in self._setup.ranges if title not in self._form.fields)
        if title := next((title for title in titles if fold(title) == fold(str(cell))), None):
            self._idle_ranges.discard(title)
            return self._range(name, title)
        if entry.measure is Measure.SCHEDULE and names_a_file(cell):
            file, choices = file_and_choices(cell)
            cell = Path(f"{self._file(file)}{''.join(f':{k}={v}' for k, v in choices.items())}")
        if entry.accepts is is_sex and not is_sex(cell):
            raise self._fault(_NO_SEX)
        self._checked(name, cell)
        return cell

    def _range(self, name: str, title: str) -> list[list[Cell]]:
        with self._at(self._setup.range_cells[title]):
            self._checked(name, self._setup.ranges[title])
        return self._setup.ranges[title]

    def _constants(self) -> dict[str, Any]:
        setup, constants = self._setup, {}
        for name in self._form.fields:
            with self._at(setup.cell(name)):
                if name in setup.ranges and name in setup.answers:
                    raise self._fault(_BOTH, name=name, other=setup.range_cells[name])
                if name in setup.ranges:
                    constants[name] = self._range(name, name)
                elif name in setup.answers:
                    constants[name] = self._value(name, setup.answers[name])
        return constants

    def _columns(self) -> dict[str, list[Assigned]]:
        columns: dict[str, list[Assigned]] = {}
        for row in self._setup.columns:
            with self._at(row.cells["what"]):
                if entry := self._entry(row, columns):
                    columns.setdefault(row.what, []).append(self._assigned(row, entry))
        return columns

    def _entry(self, row: ColumnRow, columns: dict[str, list[Assigned]]) -> Field | None:
        entry, setup = self._form.fields.get(row.what), self._setup
        if not entry:
            if row.what and row.what not in choices.OTHER_USES:
                raise self._fault(_NO_USE, text=row.what)
            if row.what not in ("", GROUP) and setup.inputs_of(row.heading):
                raise self._fault(_TWO_USES, heading=row.heading)
        elif row.what in setup.job.for_all:
            raise self._fault(_FOR_ALL, name=row.what, other=setup.cell(row.what))
        elif others := columns.get(row.what):
            is_again = any(fold(other.heading) == fold(row.heading) for other in others)
            if is_again or not entry.measure.is_numeric:
                raise self._fault(_ONE_COLUMN, name=row.what, heading=others[0].heading)
        return entry

    def _assigned(self, row: ColumnRow, entry: Field) -> Assigned:
        said, unit = Assigned(row.heading), "" if row.unit in (AS_HEADED, ASKED) else row.unit
        if not entry.measure.is_numeric:
            if unit or row.period or row.times != "" or row.plus != "":
                raise self._fault(_NO_UNIT, name=entry.name)
            return said
        with self._at(row.cells["times"]):
            said = said._replace(times=1 if row.times == "" else to_number(row.times, "times"))
        with self._at(row.cells["plus"]):
            said = said._replace(plus=to_number(row.plus or 0, "plus"))
        if not unit and not row.period:
            return said
        with self._at(row.cells["period"]):
            periods = choices.periods_of(entry, entry.name == self._setup.job.annuity)
            if row.period and row.period not in periods:
                raise self._fault(_NO_PERIOD, name=entry.name)
            with self._at(row.cells["unit"]):
                return _with_unit(said, entry, unit, row.period)
        return said

    def _take_single(self, constants: dict[str, Any], columns: dict[str, list[Assigned]]) -> None:
        for row in self._setup.columns:
            if row.period == "single" and row.what in columns:
                entry, groups = self._form.fields["frequency"], self._setup.groups
                said = [constants.setdefault("frequency", "single")]
                said += [group.values.get("frequency", "single") for group in groups]
                if "frequency" in columns or len(set(map(entry.meaning, [*said, "single"]))) > 1:
                    self.problems.append(f"{row.cells['period']}: {self._setup.say(_NOT_SINGLE)}")

    def _codes(self, columns: dict[str, list[Assigned]]) -> dict[str, dict[str, Any]]:
        codes: dict[str, dict[str, Any]] = {}
        first: dict[tuple[str, str], str] = {}
        for row in (row for row in self._setup.codes if row.meaning != ""):
            with self._at(row.cells["meaning"]):
                if not row.code or not self._setup.rows_of(row.heading):
                    raise self._fault(_NO_COLUMN, heading=row.heading)
                names = [entry.name for entry in self._setup.inputs_of(row.heading)]
                name = names[0] if len(names) == 1 else row.what
                if len(names) > 1 and name not in names:
                    raise self._fault(_WHICH, heading=row.heading, other=row.cells["what"])
                if name in names and name in columns:
                    value, own = self._value(name, row.meaning), row.cells["meaning"]
                    if (other := first.setdefault((name, code_key(row.code)), own)) != own:
                        raise self._fault(_TWICE, code=row.code, other=other)
                    codes.setdefault(name, {})[row.code] = value
        return codes

    def _groups(self, columns: dict[str, list[Assigned]]) -> dict[str, dict[str, dict[str, Any]]]:
        by: dict[str, dict[str, dict[str, Any]]] = {}
        first: dict[tuple[str, str], str] = {}
        keys: dict[str, str] = {}
        headings: dict[str, str] = {}
        for row in (row for row in self._setup.groups if row.values):
            with self._at(own := row.cells["code"]):
                key = self._key(row.heading if row.code else "", columns)
                if (other := first.setdefault((key, code_key(row.code)), own)) != own:
                    raise self._fault(_TWICE, code=row.code, other=other)
                for name, cell in row.values.items():
                    with self._at(row.cells[name]):
                        if name in self._setup.job.for_all:
                            raise self._fault(_FOR_ALL, name=name, other=self._setup.cell(name))
                        if keys.setdefault(name, key) != key:
                            raise self._fault(_TWO_KEYS, name=name, heading=keys[name])
                        value = self._value(name, cell)
                        by.setdefault(key, {}).setdefault(row.code, {})[name] = value
                        headings[key] = row.heading
        # Or a code with no values would take those of another code that means the same.
        for key, groups in by.items():
            given = set(map(code_key, groups))
            groups |= {
                row.code: {}
                for code, row in self._setup.groups_of(headings[key]).items()
                if code not in given
            }
        return by

    def _key(self, heading: str, columns: dict[str, list[Assigned]]) -> str:
        if not (rows := self._setup.rows_of(heading)):
            raise self._fault(_NO_COLUMN, heading=heading)
        if not any(row.what == GROUP or row.what in columns for row in rows):
            raise self._fault(_NOT_A_GROUP, heading=heading, other=rows[0].cells["what"])
        # A layout takes a key for an input's name before it takes it for a heading.
        name = self._form.spelled(heading) or self._form.synonyms.get(fold(heading), "")
        if name in columns and fold(columns[name][0].heading) != fold(heading):
            own = (n for n, parts in columns.items() if fold(parts[0].heading) == fold(heading))
            if not (key := next(own, "")):
                raise self._fault(_MISLEADS, heading=heading, name=name)
            return key
        return rows[0].heading


def _with_unit(said: Assigned, entry: Field, unit: str, period: str) -> Assigned:
    """Whichever of the two is blank is as the heading says."""
    headed = read_heading(said.heading).unit
    spans = periods_in(headed)
    if entry.measure is Measure.YEARS:
        size, each = [unit], []
    else:
        size = sorted(headed - spans) if not unit else [] if fold(unit) == "ones" else [unit]
        each = [period] if period else sorted(headed & spans) if entry.periods else []
    if period and not entry.periods:  # An annuity's amount, which is for a year.
        count = PERIODS[period]
        said, each = said._replace(times=said.times * count, plus=said.plus * count), []
        if not unit and not headed & spans:
            return said
    if period in ("instalment", "single"):
        scale = stated_unit(" ".join(size) or "ones", entry)
        times = (conversion(scale, entry.measure) or Conversion()).times
        return Assigned(said.heading, "instalment", said.times * times, said.plus * times)
    stated_unit(text := " ".join([*size, *each]) or "ones", entry)
    return said._replace(unit=text)
