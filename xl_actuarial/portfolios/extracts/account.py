"""What a run tells its user of the file: which columns it took for what, and what it assumed."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from xl_actuarial.portfolios.extracts.chunks import Extract
from xl_actuarial.portfolios.extracts.columns.draft import unknown_codes
from xl_actuarial.portfolios.extracts.columns.matching import Source
from xl_actuarial.portfolios.extracts.output.writers import Part
from xl_actuarial.portfolios.extracts.reader import Reader
from xl_actuarial.portfolios.extracts.rows.total_rows import has_total_word
from xl_actuarial.reading.headings.units import unit_text
from xl_actuarial.reading.text import listing, number_listing


@dataclass
class Done:
    """A run on a file that has ended. Each kind of run adds its own results to this account."""

    extract: Extract[Any]

    verb = "Valued"
    unused_title = "Not used"
    where_reasons = "each with its reason in the output"  # Of the rows that failed.

    @property
    def outcome(self) -> str:
        extract, reader = self.extract, self.extract.reader
        rows = "rows" if reader.has("count") else reader.form.rows
        return f"{self.verb} {extract.count - extract.failed:,} of {extract.count:,} {rows}"

    @property
    def is_sound(self) -> bool:
        """No row failed, and no check."""
        return not self.extract.failed

    def lines(self) -> Iterator[str]:
        """For the screen."""
        yield from input_lines(self.extract.reader, self.unused_title)
        if assumed := list(self.extract.reader.assumptions()):
            yield "Assumed, for lack of a column:"
            yield from (f"  {assumption}" for assumption in assumed)
        yield from (f"Note: {note}" for note in file_notes(self.extract))

    def account_parts(self) -> list[Part]:
        """The same for a workbook. Some may have no rows."""
        reader, others = self.extract.reader, unused(self.extract.reader)
        basis = [
            (name, origin if origin.startswith(("column", "from", "by ")) else f"{origin} (given)")
            for name, origin in origins(reader)
        ]
        return [
            Part("Inputs and basis", basis),
            Part("Assumed, for lack of a column", [[text] for text in reader.assumptions()]),
            Part("Notes", [[note] for note in file_notes(self.extract)]),
            Part(self.unused_title, [[listing(others, 60)]] if others else []),
        ]

    def columns_to_confirm(self) -> Part:
        line = self.extract.reader.not_confirmed()
        return Part("Columns to confirm", [[line]] if line else [])


def input_lines(reader: Reader, unused_title: str) -> Iterator[str]:
    yield "Inputs:"
    yield from (f"  {name:<17} {origin}" for name, origin in origins(reader))
    if others := unused(reader):
        yield f"{unused_title}: {listing(others, 60)}"


def aligned(*rows: Sequence[str]) -> Iterator[str]:
    """A table of names and figures, for the screen."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for name, *cells in rows:
        yield "  ".join([name.ljust(widths[0]), *map(str.rjust, cells, widths[1:])]).rstrip()


def origins(reader: Reader) -> Iterator[tuple[str, str]]:
    """Each field that was used, and where it came from."""
    idle = reader.idle()
    for name, entry in reader.form.fields.items():
        if name in idle:
            continue
        found = []
        if key := reader.constants.key_of.get(name):
            groups = reader.layout.by[key].items()
            values = (
                f"{code}: {_shown(group[name]) or 'blank'}"
                for code, group in groups
                if name in group
            )
            found.append(f'by "{reader.matching.keys[key].text}" ({"; ".join(values)})')
        if name in reader.sources:
            shown = (_column(source, entry.measure.is_numeric) for source in reader.sources[name])
            found.append(" plus ".join(shown))
        ends = reader.form.from_dates.get(name, ())
        if ends and reader.dates_used.issuperset(ends):
            found.append(f"from {ends[0]} to {ends[1]}")
        if name in reader.layout.constants:
            found.append(_shown(reader.layout.constants[name]))
        if found:
            yield name, ", or else ".join(found)


def unused(reader: Reader) -> list[str]:
    idle = reader.idle()
    used = {s.column.place for n, parts in reader.sources.items() if n not in idle for s in parts}
    used |= {column.place for column in reader.matching.keys.values()} | reader.also_used
    return [c.text for c in reader.columns if c.text and c.place not in used]


def file_notes(extract: Extract[Any]) -> Iterator[str]:
    yield from extract.reader.notes()
    reader = extract.reader
    for name, (source, *_) in reader.sources.items() if extract.failed else ():
        codes = unknown_codes(reader.matching, name, source.column)
        codes = [code for code in codes if not (extract.total_rows and has_total_word([code]))]
        if codes and name not in reader.idle():
            cure = reader.cures.option("draft_layout", "FILE")
            yield (
                f'"{source.column.text}" has codes that we do not know: {listing(codes)}. '
                f"A layout can say what they mean, and {cure} lists them."
            )
    if rows := extract.total_rows:
        numbers = number_listing(rows)
        many = f"Rows {numbers} are totals, and were"
        yield f"{many if len(rows) > 1 else f'Row {numbers} is a total, and was'} not valued."
    if rows := extract.closing_rows:
        yield f"Rows with no figures, under the total, were not valued: {number_listing(rows)}."
    if "encoding" in reader.layout.given_now and not extract.records.encoding:
        yield "--encoding was not used: a workbook states its own."
    if (encoding := extract.records.encoding) and not encoding.startswith("utf"):
        yield f"The text was read as {encoding}. If names look wrong, give --encoding."


def _column(source: Source, has_unit: bool) -> str:
    text = f'column "{source.column.text}"'
    if has_unit and (unit := unit_text(source.unit - {"years", "yearly"})):
        text += f", {unit}" if unit.startswith("a ") else f", in {unit}"
    if source.said and source.said.times != 1:
        text += f", times {source.said.times:g}"
    if source.said and source.said.plus:
        text += f", plus {source.said.plus:g}"
    return text


def _shown(value: object) -> str:
    if isinstance(value, float):  # As a sheet shows it: 56, and not 56.0.
        return f"{value:.15g}"
    text = value.name if isinstance(value, Path) else " ".join(str(value).replace("'", "").split())
    return text if len(text) <= 200 else f"{text[:197]}..."
