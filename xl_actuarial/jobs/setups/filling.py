"""Fills a setup in from a file and a layout: what is sure, what is guessed, and every code."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from xl_actuarial.jobs.setups import choices
from xl_actuarial.jobs.setups.setup import (
    AS_HEADED,
    ASKED,
    BLANK,
    CONSTANT,
    GROUP,
    IN_FORCE,
    NOT_USED,
    CodeRow,
    ColumnRow,
    GroupRow,
    Setup,
)
from xl_actuarial.library.importing.notation import sex_letters, sex_of
from xl_actuarial.portfolios.employees.wording.phrases import Phrase
from xl_actuarial.portfolios.extracts.cells import code_key, figure_in, is_empty
from xl_actuarial.portfolios.extracts.chunks import MOST_CODES, Extract
from xl_actuarial.portfolios.extracts.columns.readings import Certainty, Reading
from xl_actuarial.portfolios.extracts.columns.titles import lacks_scale, title_with_unit
from xl_actuarial.portfolios.extracts.dates import serial_readings
from xl_actuarial.portfolios.extracts.fields import Column, Field
from xl_actuarial.portfolios.extracts.layout import SETTINGS, Assigned, means_instalment
from xl_actuarial.portfolios.extracts.reader import Reader
from xl_actuarial.portfolios.extracts.values.schedules import schedule_given
from xl_actuarial.portfolios.extracts.values.sexes import is_sex
from xl_actuarial.portfolios.policies.office_shorthand import names_an_instalment
from xl_actuarial.portfolios.policies.questions.in_force import holds_states, is_a_state
from xl_actuarial.portfolios.policies.questions.loans import WHOSE_RATE, may_be_the_banks
from xl_actuarial.reading.grids.cells import Cell, cell_text, column_letters
from xl_actuarial.reading.headings.heading import read_heading
from xl_actuarial.reading.headings.units import Measure, period_in, periods_in
from xl_actuarial.reading.keyed_tables.sources import names_a_file
from xl_actuarial.reading.text import fold

_FEW_CODES = 60  # An unanswered column with more is listed only once it is known to hold codes.
_MOST_SPARE = 400  # Rows of such columns, in all.
_SAMPLES = 3
_IDENTIFIES = Phrase("It only tells the rows apart.", "Hanya membedakan satu baris dari yang lain.")
_ALL_IN_FORCE = Phrase(
    "Every row is valued as in force. Take policies that have ended out of the file.",
    "Semua baris dinilai sebagai polis aktif. Keluarkan polis yang sudah berakhir dari berkas.",
)
_MAY_BE = Phrase("It may be: {names}.", "Mungkin: {names}.")
_MAY_MATTER = Phrase("{reason}", "Mungkin memengaruhi hasil.")
_NEW_COLUMN = Phrase('The column "{heading}" is new.', 'Kolom "{heading}" baru.')
_VARIES = Phrase(
    'The column "{heading}" is no longer the same in every row.',
    'Kolom "{heading}" tidak lagi sama di semua baris.',
)
_NEW_CODE = Phrase(
    'The column "{heading}" has a code that the setup lacks: "{code}".',
    'Kolom "{heading}" memuat kode yang belum ada di setup: "{code}".',
)


def heading_of(column: Column) -> str:
    return column.text or f"({column_letters(column.place)})"


def has_codes(setup: Setup, heading: str) -> bool:
    """Whether each different cell of the column must have its row, on Codes or on Groups."""
    is_group = any(row.what == GROUP for row in setup.rows_of(heading))
    return is_group or any(map(choices.is_coded, setup.inputs_of(heading)))


def tells_states(cells: Iterable[Cell]) -> bool:
    """A projection would take a code that it does not know, such as L or 3, for "in force"."""
    unknown = (cell for cell in cells if not (is_empty(cell) or is_a_state(cell)))
    return all(figure_in(cell) is None and len(cell_text(cell)) > 3 for cell in unknown)


def lacks_unit(setup: Setup, row: ColumnRow) -> bool:
    """Whether it is of money, and neither its heading nor an answer says in what unit."""
    entry, unit = setup.job.form.fields.get(row.what), read_heading(row.heading).unit
    is_said = row.unit not in ("", AS_HEADED) or row.times != ""
    return entry is not None and not is_said and lacks_scale(entry, unit - periods_in(unit))


def take_layout(setup: Setup, extract: Extract[Any]) -> None:
    """All that it says but for the columns, which `add_columns` takes from the reader."""
    reader: Reader = extract.reader
    layout, form = reader.layout, setup.job.form
    setup.answers |= {name: value for name in SETTINGS if (value := getattr(layout, name))}
    for name, value in layout.constants.items():
        if (answer := _answer(setup, name, value, name)) not in (name, BLANK):
            is_date = form.fields[name].measure is Measure.DATE
            setup.answers[name] = reader.constants.common[name] if is_date else answer
    for name, codes in layout.codes.items():
        for source in reader.sources.get(name, ()):
            setup.codes += [
                CodeRow(source.column.text, code, _answer(setup, name, v, f"{name} {code}"), name)
                for code, v in codes.items()
            ]
    for key, groups in layout.by.items():
        heading, own = reader.matching.keys[key].text, reader.matching.field_of_key(key) or ""
        cells = extract.seen.get(reader.matching.keys[key].place, {}).values()
        for place, (said, values) in enumerate(groups.items()):
            # In a layout, the group "endowment" covers every code that means it.
            covered = [cell_text(c) for c in cells if reader.constants.place_of(key, c) == place]
            _take_group(setup, heading, own, covered or [said], values, layout.codes.get(own, {}))


def _take_group(
    setup: Setup,
    heading: str,
    own: str,
    codes: list[str],
    values: Mapping[str, Any],
    meanings: Mapping[str, Any],
) -> None:
    """`own` is the input that the column gives. What a group says of that is the code's meaning."""
    form = setup.job.form
    for code in codes:
        answers = {n: _answer(setup, n, v, f"{n} {codes[0]}") for n, v in values.items()}
        is_coded = own in answers and choices.is_coded(form.fields[own])
        if is_coded and code_key(code) not in map(code_key, meanings):
            setup.codes.append(CodeRow(heading, code, answers.pop(own), own))
        setup.groups.append(GroupRow(heading, code, answers))


def _answer(setup: Setup, name: str, value: Any, title: str) -> Cell:
    """A range, or a file of one, goes to Rates under the title."""
    entry = setup.job.form.fields[name]
    if entry.measure is Measure.SCHEDULE and names_a_file(value):
        value = schedule_given(value, entry.parameter, {})
    if isinstance(value, list | tuple):
        setup.ranges[title] = [[*row] if isinstance(row, list | tuple) else [row] for row in value]
        return title
    return BLANK if value == "" else _word(setup, entry, value) or value


def _word(setup: Setup, entry: Field, cell: Cell) -> str:
    """As the drop-down list has it, if the cell is one of the input's words."""
    said = choices.words_of(entry)
    meaning = entry.meaning(cell) if choices.is_coded(entry) else None
    return said[meaning].say(setup.language) if meaning in [*said] else ""


def add_columns(setup: Setup, extract: Extract[Any]) -> list[str]:
    """Gives what it had to add, or to ask again."""
    added = []
    for reading in extract.reader.readings():
        heading = heading_of(reading.column)
        varies = len(extract.seen.get(reading.column.place, ())) > 1
        if not (rows := setup.rows_of(heading)):
            if reading.column.text or varies or len(reading.column.cells) > 1:
                setup.columns += _rows(setup, extract, reading, varies)
                added.append(setup.say(_NEW_COLUMN, heading=heading))
        elif varies and rows[0].what == CONSTANT:
            rows[0].what, rows[0].note = "", setup.say(_VARIES, heading=heading)
            rows[0].samples = _samples(list(extract.seen[reading.column.place].values()))
            added.append(rows[0].note)
    return added


def _rows(setup: Setup, extract: Extract[Any], reading: Reading, varies: bool) -> list[ColumnRow]:
    reader: Reader = extract.reader
    is_rate = list(reading.fields) == ["rate"] and "rate" not in reader.layout.columns
    if is_rate and may_be_the_banks(reading.column, reader.supply):
        # A command asks this once the loans' other columns are assigned. A setup must ask now.
        reading = reading._replace(
            certainty=Certainty.UNANSWERED, fields=["loan_rate", "rate"], why=WHOSE_RATE
        )
    column, certainty = reading.column, reading.certainty
    assigned = [
        name
        for name, parts in reader.layout.columns.items()
        if any(fold(part.heading) == fold(column.text) for part in parts)
    ]
    is_key = any(key.place == column.place for key in reader.matching.keys.values())
    uses = {
        Certainty.SURE: reading.fields
        or [GROUP if is_key else IN_FORCE if tells_states(column.cells) else ""],
        Certainty.GUESS: reading.fields[:1],
        Certainty.IDENTIFIER: [NOT_USED],
        Certainty.IGNORED: [GROUP if is_key else NOT_USED if column.text else ""],
        Certainty.CONSTANT: ["" if varies else CONSTANT],
    }.get(certainty, assigned or [GROUP if is_key else ""])
    rows = [ColumnRow(heading_of(column), use, samples=_samples(column.cells)) for use in uses]
    is_guess = certainty is Certainty.GUESS or bool(_identities(reader, reading))
    for row in rows:
        row.guess = row.what if is_guess else ""
        row.note = _note(setup, reader, reading)
        if (entry := setup.job.form.fields.get(row.what)) and entry.measure.is_numeric:
            parts = reader.layout.columns.get(row.what, ())
            said = next((p for p in parts if fold(p.heading) == fold(column.text)), Assigned(""))
            _state_unit(setup, row, entry, said, reading)
        if title_with_unit(extract.records.titles) and lacks_unit(setup, row):
            row.unit = ASKED
    return rows


def _identities(reader: Reader, reading: Reading) -> list[str]:
    """The inputs that a column which tells the rows apart may be, as no other gives them."""
    names = ("id", "name") if reading.certainty is Certainty.IDENTIFIER else ()
    return [name for name in names if name in reader.form.fields and not reader.has(name)]


def _note(setup: Setup, reader: Reader, reading: Reading) -> str:
    if names := _identities(reader, reading):
        return _may_be(setup, names)
    if reading.certainty is Certainty.IDENTIFIER:
        return setup.say(_IDENTIFIES)
    is_unread = not (reading.is_read and tells_states(reading.column.cells))
    if is_unread and "product" in setup.job.form.fields and holds_states(reading.column):
        return setup.say(_ALL_IN_FORCE)
    if reading.certainty is not Certainty.UNANSWERED or not reading.why:
        return ""
    if reading.fields:
        return _may_be(setup, reading.fields)
    reason = f"It {reading.why.partition('. ')[0].rstrip('.')}."  # The rest advises on flags.
    return setup.say(_MAY_MATTER, reason=reason)


def _may_be(setup: Setup, names: Sequence[str]) -> str:
    texts = (choices.input_text(setup.job.form, name, setup.language) for name in names)
    return setup.say(_MAY_BE, names="; ".join(texts))


def _state_unit(
    setup: Setup, row: ColumnRow, entry: Field, said: Assigned, reading: Reading
) -> None:
    row.times, row.plus = "" if said.times == 1 else said.times, said.plus or ""
    heading = reading.column.heading
    text = said.unit or (reading.unit if reading.why else None)
    unit = heading.unit if text is None else read_heading(text).unit
    if entry.measure is not Measure.YEARS:
        has_period = entry.periods or entry.name == setup.job.annuity
        row.period = period_in(unit) if has_period else ""
        unit -= periods_in(unit)
        if said.times != 1 and (entry.name == setup.job.annuity or not text):
            row.period = ""  # The layout may have converted it.
    if entry.by_instalment:
        is_instalment = means_instalment(text) if text else names_an_instalment(heading)
        if said.times in (2, 4, 12) and not text and not row.period:
            row.period = "yearly"  # The layout has made it so.
        elif is_instalment:
            row.period = "instalment"
    if text == "" and row.period and unit <= set(choices.units_of(entry)):
        text = None  # It was only the period that no layout could state.
    if text is not None:
        plain = "years" if entry.measure is Measure.YEARS else "ones"
        row.unit = min(unit - {"yearly"}, default=plain) if text else ASKED
    elif unit and reading.unit:
        row.unit = AS_HEADED


def _samples(cells: Any) -> str:
    shown = (cell_text(cell).removesuffix(" 00:00:00")[:24] for cell in cells[:_SAMPLES])
    return " | ".join(filter(None, shown))


def add_codes(setup: Setup, extract: Extract[Any]) -> list[str]:
    """Gives those that it had to add."""
    added = []
    for column in extract.reader.columns:
        heading, cells, new = heading_of(column), _codes_in(extract, column), {}
        for entry in filter(choices.is_coded, setup.inputs_of(heading)):
            listed = setup.codes_of(heading, entry.name)
            for key in (key for key in cells if key not in listed):
                meaning = _meaning(setup, entry, cells[key], cells, heading)
                setup.codes.append(CodeRow(heading, cell_text(cells[key]), meaning, entry.name))
                new[key] = cells[key]
        uses, groups = {row.what for row in setup.rows_of(heading)}, setup.groups_of(heading)
        has_values = any(group.values for group in groups.values())
        if uses & {GROUP, "product"} or (has_values and has_codes(setup, heading)):
            missing = {key: cell for key, cell in cells.items() if key not in groups}
            setup.groups += [GroupRow(heading, cell_text(cell)) for cell in missing.values()]
            new |= missing if GROUP in uses else {}
        added += [setup.say(_NEW_CODE, heading=heading, code=cell_text(c)) for c in new.values()]
    return added


def add_spare_codes(setup: Setup, extract: Extract[Any]) -> None:
    """Of the unanswered columns, so that the rows are there when one is said to hold codes."""
    room = _MOST_SPARE
    for column in extract.reader.columns:
        heading, cells = heading_of(column), _codes_in(extract, column)
        is_open = [row.what for row in setup.rows_of(heading)] == [""]
        is_listed = setup.groups_of(heading) or any(row.heading == heading for row in setup.codes)
        if is_open and not is_listed and _may_be_codes(cells) and len(cells) <= room:
            setup.codes += [CodeRow(heading, cell_text(cell)) for cell in cells.values()]
            setup.groups += [GroupRow(heading, cell_text(cell)) for cell in cells.values()]
            room -= len(cells)


def _codes_in(extract: Extract[Any], column: Column) -> dict[str, Cell]:
    """None if there are too many to list, which the run refuses."""
    seen = extract.seen.get(column.place, {})
    return {
        key: c for key, c in sorted(seen.items(), key=_order) if key and len(seen) <= MOST_CODES
    }


def _meaning(
    setup: Setup, entry: Field, cell: Cell, others: Mapping[str, Cell], heading: str
) -> Cell:
    """Only of a plain word. A frequency of 12 may as well be the months between premiums."""
    if entry.accepts is is_sex:
        letters = set[str]().union(*(sex_letters(cell_text(other)) for other in others.values()))
        sex = sex_of(cell_text(cell), letters)
        return choices.SEXES[sex].say(setup.language) if sex else ""
    if figure_in(cell) is not None:
        is_plain = fold(heading) == fold(entry.name)
        is_plain &= all(_word(setup, entry, other) for other in others.values())
        return _word(setup, entry, cell) if is_plain else ""
    plain = setup.job.plain_code(cell)
    is_known = entry.meaning(plain) is not None or (isinstance(cell, str) and entry.fits(cell))
    return _word(setup, entry, plain) or (cell if is_known else "")


def _may_be_codes(cells: Mapping[str, Cell]) -> bool:
    def is_code(cell: Cell) -> bool:
        figure = figure_in(cell)
        if figure is None:
            return not serial_readings(cell)
        return cell_text(cell).isdecimal() and figure < 10_000

    return len(cells) <= _FEW_CODES and all(map(is_code, cells.values()))


def _order(pair: tuple[str, Cell]) -> str:
    return pair[0].zfill(20) if pair[0].isdecimal() else pair[0]
