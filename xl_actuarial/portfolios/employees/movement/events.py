"""Payments and events by person and date: from a file of their own, or the census's columns."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.portfolios.employees.census import Census, number_key
from xl_actuarial.portfolios.employees.columns.headings import CENSUS
from xl_actuarial.portfolios.employees.fields import EVENT_INPUTS, EVENTS, FIELDS, Event
from xl_actuarial.portfolios.employees.run import MOST_LISTED, Run, without_totals
from xl_actuarial.portfolios.extracts.account import unused
from xl_actuarial.portfolios.extracts.cells import figure_in, is_figure
from xl_actuarial.portfolios.extracts.chunks import open_extract
from xl_actuarial.portfolios.extracts.dates import serial_readings
from xl_actuarial.portfolios.extracts.fields import (
    Column,
    Form,
    Question,
    Supply,
    spelling_key,
)
from xl_actuarial.portfolios.extracts.layout import Layout, Options
from xl_actuarial.portfolios.extracts.reader import Reader
from xl_actuarial.portfolios.extracts.values.chunk import Chunk
from xl_actuarial.reading.grids.cells import cell_text
from xl_actuarial.reading.text import fold, listing

_HEADINGS = {
    "paid": "paid, amount, amount paid, payment, benefit paid, benefits paid, dibayar, pembayaran, "
    "jumlah, jumlah dibayar, jumlah pembayaran, besar pembayaran, nominal",
    "event": "event, reason, peristiwa, alasan, alasan keluar, sebab",
    "event_date": "event_date, date, date paid, paid date, payment date, tanggal, tgl, "
    "tanggal bayar, tgl bayar, tanggal pembayaran, tgl pembayaran",
}
_MOST_ROW_NUMBER = 10_000
_DATES = ("event_date", "exit_date")


class _EventsForm(Form):
    def spelled(self, text: str) -> str | None:
        """A person's number and date of leaving are headed as in a census."""
        name = self.spellings.get(spelling_key(text)) or CENSUS.spelled(text)
        return name if name in self.fields else None


def _question(form: Form, column: Column, name: str | None, supply: Supply) -> Question | None:
    """About an unused column whose cells could be those of an input that the file lacks."""
    cells = () if name else column.first_cells
    could_be = {
        "event": any(map(FIELDS["event"].meaning, cells)),
        "event_date": any(serial_readings(cell) for cell in cells if not is_figure(cell)),
        "paid": any((figure_in(cell) or 0) > _MOST_ROW_NUMBER for cell in cells),
    }
    lacking = [name for name, fits in could_be.items() if fits and not supply.has(name)]
    return Question(column, f'may be "{lacking[0]}", which the file lacks.') if lacking else None


class EventsReader(Reader):
    form = _EventsForm(
        rows="payments",
        fields={name: FIELDS[name] for name in ("id", "name", *EVENT_INPUTS, "exit_date")},
        results=("error",),
        spellings={fold(h): name for name, own in _HEADINGS.items() for h in own.split(", ")},
        question=_question,
    )

    def require_answers(self) -> None:
        """No flag is about this file, so a column in doubt must be renamed or deleted."""
        for question in self.matching.questions:
            raise ActuarialError(
                f'The column "{question.column.text}" {question.why} Rename or delete it.'
            )


class Entry(NamedTuple):
    """A figure that is not given is NaN."""

    where: str
    row: int | None  # Of the census, if it comes from there.
    id: str
    event: Event | None
    paid: float
    date: float
    exit_date: float


def entries_of(run: Run, census: Path, payments: Path | None) -> list[Entry]:
    reader, entries = run.reader, []
    layout = reader.layout
    codes = {name: own for name, own in layout.codes.items() if name == "event"}
    if columns := {name: own for name, own in layout.columns.items() if name in EVENT_INPUTS}:
        own = replace(
            layout,
            columns=columns,
            codes=codes,
            constants={},
            by={},
            ignore=[column.text for column in reader.columns],
            strict=False,
            decimal=reader.conventions.decimal,
            date_order=reader.conventions.date_order,
        )
        entries += _read(census, own, None)
    if payments:
        own = Layout(codes=codes, decimal=layout.decimal, date_order=layout.date_order)
        entries += _read(payments, own, reader.remarks)
    return entries


def _read(source: Path, layout: Layout, remarks: dict[str, None] | None) -> list[Entry]:
    """A file of its own has its unused columns named in `remarks`. The census has none."""
    is_census = remarks is None
    entries: list[Entry] = []
    try:
        with open_extract(source, EventsReader, Options(layout=layout)) as extract:
            reader = extract.reader
            reader.require_answers()
            reader.dates_used.update(_DATES)
            if not is_census and not (reader.has("id") and any(map(reader.has, ("paid", "event")))):
                raise ActuarialError("It needs a column headed id, and one headed paid or event.")
            if remarks is not None and (others := unused(reader)):
                remarks[f"Not used in {source.name}: {listing(others)}."] = None
            if extract.has_more_rows_than(MOST_LISTED):
                raise ActuarialError(f"It has over {MOST_LISTED:,} rows.")
            for chunk, rows, _ in extract.pieces(lambda rows: ()):
                entries += _entries(reader, chunk, rows, source.name, is_census)
    except ActuarialError as error:
        raise ActuarialError(
            f"{source.name}: " * (source.name not in str(error)) + str(error)
        ) from None
    return entries


def _entries(
    reader: Reader, chunk: Chunk, rows: Sequence[int], file: str, is_census: bool
) -> Iterator[Entry]:
    conventions, everyone = reader.conventions, np.ones(chunk.size, bool)
    conventions.observe_dates({name: chunk.coded(name) for name in _DATES if reader.has(name)})
    dates = [
        conventions.dates(name, chunk.coded(name), everyone & reader.has(name), chunk.faults)
        for name in _DATES
    ]
    paid = np.broadcast_to(reader.figures(chunk, "paid"), chunk.size)
    chunk.faults.add_where(paid < 0, "paid is below 0.")
    numbers, words = chunk.coded("id"), chunk.coded("event")
    for place in without_totals(chunk).tolist():
        row, word = rows[place], cell_text(words.choices[words.codes[place]])
        if reason := chunk.faults.reasons[place]:
            raise ActuarialError(f"Row {row}: {reason}")
        try:
            event = EVENTS.read(word, "event") if word else None
        except ActuarialError as error:
            cure = "A layout can say what it means, under [codes.event]."
            raise ActuarialError(f"Row {row}: {error} {cure}") from None
        number = cell_text(numbers.choices[numbers.codes[place]])
        own = [float(column[place]) for column in (paid, *dates)]
        if not (event or is_census or own[0] >= 0 or own[-1] > 0):
            raise ActuarialError(
                f"Row {row}: paid is blank, and there is no event. For none, give 0."
            )
        if event or own[0] >= 0 or not is_census:
            yield Entry(f"{file}, row {row}", row if is_census else None, number, event, *own)


def places_of(
    entries: Sequence[Entry], people: Census, listed: int, is_gone: Sequence[bool]
) -> list[int]:
    """Each entry's person. The first `listed` people are the rows of today's census."""
    by_row = dict(zip(people.row[:listed].tolist(), range(listed), strict=True))
    by_number = defaultdict(list)
    for place, number in enumerate(map(number_key, people.id) if entries else ()):
        by_number[number].append(place)
    places = []
    for entry in entries:
        if entry.row is not None:
            found = [by_row[entry.row]] if entry.row in by_row else []
        elif not number_key(entry.id):
            raise ActuarialError(f"{entry.where}: id is blank.")
        elif len(found := by_number[number_key(entry.id)]) > 1 and entry.event is not Event.AWARD:
            found = [place for place in found if is_gone[place]] or found  # Left, and came back.
        if len(found) > 1:
            raise ActuarialError(
                f'{entry.where}: several employees have the number "{entry.id}". Give this one\'s '
                "payment and event in columns of the census."
            )
        if not found:
            raise ActuarialError(
                f'{entry.where}: no one has the number "{entry.id}". If it is right, add a row for '
                "that employee to the census, with the date of leaving."
            )
        places += found
    _require_one_source(entries, places)
    return places


def _require_one_source(entries: Sequence[Entry], places: Sequence[int]) -> None:
    """Payments to one person, in the census and in a file too, may be the same money."""
    first: dict[tuple[int, bool], Entry] = {}
    for entry, place in zip(entries, places, strict=True):
        if entry.paid > 0:
            earlier = first.setdefault((place, entry.event is Event.AWARD), entry)
            if (earlier.row is None) != (entry.row is None):
                raise ActuarialError(
                    f'{entry.where}: "{entry.id}" is also paid in {earlier.where}, and the two '
                    "would be added up. Give this person's payments in only one of the files."
                )
