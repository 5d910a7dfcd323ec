"""The report's notes on its data: what to check, and which column gave what."""

from collections.abc import Iterator

from xl_actuarial.portfolios.employees.movement.roll_forward import Movement
from xl_actuarial.portfolios.employees.movement.run import notes_on_movement
from xl_actuarial.portfolios.employees.run import Run
from xl_actuarial.portfolios.employees.wording.notes import notes_on
from xl_actuarial.portfolios.employees.wording.phrases import Phrase
from xl_actuarial.portfolios.extracts.account import origins, unused
from xl_actuarial.reading.text import listing, number_listing
from xl_actuarial.reports.employees.labels import COLUMNS

_ORIGIN_WORDS = {
    'column "': 'kolom "',
    '" plus ': '" ditambah ',
    ", or else ": ", atau jika kosong ",
    ", in thousands": ", dalam ribuan",
    ", in millions": ", dalam jutaan",
    " a month": " sebulan",
    ", in months": ", dalam bulan",
}
_ORDERS = {
    "dmy": Phrase("Dates were read day first.", "Tanggal dibaca dengan urutan hari, bulan, tahun."),
    "mdy": Phrase(
        "Dates were read month first.", "Tanggal dibaca dengan urutan bulan, hari, tahun."
    ),
}
_SOURCE = Phrase(
    "The census is {file}, as given. It was not audited.",
    "Data berasal dari {file}, sebagaimana diberikan, dan tidak diaudit.",
)
_UNUSED = Phrase("Columns not used: {columns}.", "Kolom yang tidak dipakai: {columns}.")
_NOT_CONFIRMED = Phrase(
    "Not confirmed: {columns}. No one has said that the valuation can do without this data.",
    "Belum dikonfirmasi: {columns}. Kolom ini tidak dipakai, dan belum ada yang menyatakan bahwa "
    "kolom ini tidak berpengaruh.",
)
_TOTALS = Phrase(
    "Rows of totals, and any signatures under them, which were skipped: {rows}.",
    "Baris jumlah, dan tanda tangan di bawahnya, yang dilewati: {rows}.",
)


def cautions(run: Run, movement: Movement | None) -> Iterator[Phrase]:
    yield from notes_on(run.valuation, run.reader)
    if movement:
        yield from notes_on_movement(movement, run.reader)


def not_confirmed(run: Run, language: str) -> str:
    columns = run.reader.unconfirmed()
    return _NOT_CONFIRMED.filled(columns=listing(columns, 60)).say(language) if columns else ""


def sources(run: Run) -> Iterator[Phrase]:
    reader = run.reader
    yield _SOURCE.filled(file=run.extract.name)
    for name, origin in origins(reader):
        if name in COLUMNS and not origin.startswith("from "):
            translated = origin
            for english, indonesian in _ORIGIN_WORDS.items():
                translated = translated.replace(english, indonesian)
            yield Phrase(f"{COLUMNS[name].en}: {origin}.", f"{COLUMNS[name].id}: {translated}.")
    if columns := unused(reader):
        yield _UNUSED.filled(columns=listing(columns, 60))
    if order := reader.conventions.date_order:
        yield _ORDERS[order]
    yield from (Phrase(remark, remark) for remark in reader.remarks)
    if rows := run.extract.total_rows + run.extract.closing_rows:
        yield _TOTALS.filled(rows=number_listing(rows))
