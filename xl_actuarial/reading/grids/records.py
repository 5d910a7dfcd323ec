"""A CSV file or a workbook as a header and its rows."""

import codecs
import io
import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import chain, islice
from operator import length_hint
from pathlib import Path
from typing import BinaryIO

from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.reading.files import describe_os_error
from xl_actuarial.reading.grids.cells import Cell, Row, cell_text
from xl_actuarial.reading.grids.decoding import STRAY_BYTES, detect_encoding
from xl_actuarial.reading.grids.delimited import split_lines
from xl_actuarial.reading.grids.header import IsHeading, find_header, group_row, known_headings
from xl_actuarial.reading.grids.workbook import Workbook, is_workbook
from xl_actuarial.reading.text import listing

UNPACKED_LIMIT = 2**30
CELL_LIMIT = 20_000_000
LINE_LIMIT = 2**20
HEADER_SEARCH_ROWS = 100

Parse = Callable[[str], Iterator[list[Cell]]]


@dataclass
class Records:
    """An open file. `rows` gives all that is below the header, blank and ragged rows too."""

    header: list[str]
    header_row: int  # As a spreadsheet numbers it.
    rows: Iterator[list[Cell]]
    share_read: Callable[[], float]
    top: Sequence[Row]  # The file's first rows.
    delimiter: str | None = None  # None in a workbook, like the encoding.
    encoding: str | None = None
    # In place of the rest of `rows`, once the first thousand are taken: the text that is left, in
    # blocks of whole lines, and what makes rows of it.
    text: Iterator[str] | None = None
    parse: Parse | None = None
    most_rows: float = math.inf  # A workbook knows how many it has.

    @property
    def titles(self) -> list[str]:
        """The text above the header."""
        above = self.top[: self.header_row - 1]
        return [cell for row in above for cell in row if isinstance(cell, str) and cell.strip()]

    @property
    def groups(self) -> list[str]:
        """For each column, the heading above its own. That spans the blanks to its right."""
        groups = [""]
        for own in group_row(self.top, self.header_row - 1) + [""] * len(self.header):
            groups.append(own or groups[-1])
        return groups[1 : len(self.header) + 1]


def read_records(
    path: Path, *, sheet: str | None = None, is_heading: IsHeading | None = None
) -> tuple[list[str], dict[int, list[Cell]]]:
    """The trimmed headings, and each row that is not blank, by its number and as wide as them."""
    with open_records(path, sheet=sheet, is_heading=is_heading) as records:
        width, rows = len(records.header), {}
        for number, row in enumerate(records.rows, records.header_row + 1):
            if not is_blank(row[width:]):
                raise ActuarialError(f"Row {number} of {path.name}: {overflow_reason(row, width)}")
            if not is_blank(row):
                rows[number] = row[:width] + [""] * (width - len(row))
        return [cell_text(heading) for heading in records.header], rows


@contextmanager
def open_records(
    path: Path,
    *,
    sheet: str | None = None,
    encoding: str | None = None,
    is_heading: IsHeading | None = None,
) -> Iterator[Records]:
    """Streams a file of any length. `is_heading` helps to tell the header from titles."""
    try:
        file = path.open("rb")
    except OSError as error:
        raise ActuarialError(f"Cannot read {describe_os_error(error, path)}.") from error
    with file:
        if not file.seekable():
            raise ActuarialError(f"{path} is a pipe. Save it to a file first.")
        if is_workbook(file.peek(4)):
            yield _from_workbook(file, path.name, sheet, is_heading)
        elif sheet is not None:
            raise ActuarialError(f"{path.name} is a text file, and has no sheets to choose from.")
        else:
            size = max(path.stat().st_size, 1)
            encoding = encoding or detect_encoding(file, path.name)
            file.seek(0)
            with _decoded(file, encoding) as text:
                blocks = _Blocks(text, path.name)
                rows, delimiter, parse = split_lines(chain.from_iterable(blocks), path.name)
                records = _under_header(rows, path.name, is_heading, lambda: file.tell() / size)
                records.delimiter, records.encoding = delimiter, encoding
                records.text, records.parse = blocks.unread(), parse
                yield records


def _under_header(
    rows: Iterator[list[Cell]], name: str, is_heading: IsHeading | None, share: Callable[[], float]
) -> Records:
    top = list(islice(rows, HEADER_SEARCH_ROWS))
    header, number = find_header(top, name, is_heading)
    return Records(header, number, chain(top[number:], rows), share, top)


def is_blank(row: Row) -> bool:
    return not any(map(cell_text, row))


def overflow_reason(row: Row, width: int) -> str:
    return (
        f"The row has more cells than the header, ending {listing(map(cell_text, row[width:]))}. "
        "Put quotation marks round a cell that holds the delimiter."
    )


def _decoded(file: BinaryIO, encoding: str) -> io.TextIOWrapper:
    try:
        if codecs.lookup(encoding).name in ("utf-8", "utf-8-sig"):
            return io.TextIOWrapper(file, "utf-8-sig", STRAY_BYTES, newline="")
        return io.TextIOWrapper(file, encoding, newline="")
    except LookupError:
        raise ActuarialError(f'"{encoding}" is not an encoding. Try utf-8 or cp1252.') from None


class _Blocks:
    """Whole lines, many at a time."""

    def __init__(self, text: io.TextIOWrapper, name: str) -> None:
        self._text, self._name, self._present = text, name, io.StringIO()

    def __iter__(self) -> Iterator[io.StringIO]:
        while block := self._read():
            self._present = io.StringIO(block, newline="")
            yield self._present

    def unread(self) -> Iterator[str]:
        yield self._present.read()
        yield from iter(self._read, "")

    def _read(self) -> str:
        try:
            block, rest = self._text.read(2**15), self._text.readline(LINE_LIMIT)
        except UnicodeError:
            raise ActuarialError(
                f"{self._name} is not all in the encoding {self._text.encoding}. "
                "Save it as CSV UTF-8."
            ) from None
        if len(rest) == LINE_LIMIT:
            raise ActuarialError(f"{self._name} has a line of more than {LINE_LIMIT:,} characters.")
        return block + rest


def _from_workbook(
    file: BinaryIO, name: str, sheet: str | None, is_heading: IsHeading | None
) -> Records:
    book = Workbook(file, name, UNPACKED_LIMIT, CELL_LIMIT)
    titles = book.visible_sheets if sheet is None else [book.sheet_named(sheet)]
    sheets = {title: rows for title in titles if (rows := book.rows(title))}
    if is_heading:  # Notes and other sheets without two known headings are no rivals.
        sheets = {
            title: rows
            for title, rows in sheets.items()
            if any(known_headings(row, is_heading) > 1 for row in rows[:HEADER_SEARCH_ROWS])
        } or sheets
    if len(sheets) > 1:
        raise ActuarialError(f"{name} has several sheets. Choose with --sheet: {listing(sheets)}.")
    rows = next(iter(sheets.values()), [])
    unread = iter(rows)
    records = _under_header(unread, name, is_heading, lambda: 1 - length_hint(unread) / len(rows))
    return replace(records, most_rows=len(rows))
