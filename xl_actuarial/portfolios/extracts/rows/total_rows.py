"""Rows that add up the others, and the signatures under the last of them."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xl_actuarial.functions import Coded
from xl_actuarial.portfolios.extracts.cells import figure_in, is_empty
from xl_actuarial.portfolios.extracts.dates import serial_readings
from xl_actuarial.portfolios.extracts.reader import Reader
from xl_actuarial.reading.grids.cells import Cell, cell_text
from xl_actuarial.reading.headings.units import Measure
from xl_actuarial.reading.text import words

CLOSING_ROWS = 30  # The most that a total and the lines under it may take.
_STEMS = ("total", "jumlah", "t o t", "j u m", "jml", "summe")
_WORDS = {"total", "totals", "subtotal", "grandtotal", "jumlah", "jml", "summe"}
_LABEL = re.compile(r"(grand|sub)?(totals?|jumlah)(total|keseluruhan|seluruhnya|semua)?")


def has_total_word(cells: Sequence[Cell]) -> bool:
    text = "\n".join(cell for cell in cells if isinstance(cell, str)).lower()
    return any(stem in text for stem in _STEMS)


class TotalRows:
    """A row is a total if it starts with just that word, or has the word and no age or date.

    So a firm called "Total Energi" keeps its policy.
    """

    def __init__(self, reader: Reader) -> None:
        self._personal = [
            parts[0].column.place
            for name, parts in reader.sources.items()
            if reader.form.fields[name].measure in (Measure.YEARS, Measure.DATE)
        ]
        self._figures = [
            source.column.place
            for name, parts in reader.sources.items()
            if (measure := reader.form.fields[name].measure).is_numeric or measure is Measure.DATE
            for source in parts
        ]

    def closing_rows(self, rows: Sequence[Sequence[Cell]]) -> int:
        """How many of a file's last rows lie under a total, and have no figure or date to read."""
        under = 0
        for count, row in enumerate(reversed(rows[-CLOSING_ROWS:]) if self._personal else ()):
            cells = (row[place] for place in self._figures if place < len(row))
            if self.is_total(row):
                under = count
            if any(figure_in(cell) is not None or serial_readings(cell) for cell in cells):
                break
        return under

    def among(self, rows: Sequence[Sequence[Cell]], columns: Sequence[Sequence[Any]]) -> list[int]:
        """`columns` has the same cells as `rows`. Most batches are cleared by two of them."""
        try:
            firsts = "\n".join(columns[0])
        except TypeError:
            firsts = ""
        is_bare = "" in columns[0] or (self._personal and "" in columns[self._personal[0]])
        if firsts and not is_bare and not has_total_word([firsts]):
            return []
        if not has_total_word([cell for row in rows for cell in row]):
            return []
        return [index for index, row in enumerate(rows) if self.is_total(row)]

    def suspects(self, first: Coded, cells: Mapping[int, Coded]) -> NDArray[np.bool_]:
        """The same test, on whole columns."""
        is_label = has_total_word(first.choices)
        marks = [c == "" or (is_label and has_total_word([c])) for c in first.choices]
        rows: NDArray[np.bool_] = np.array(marks)[first.codes]
        for column in (cells[place] for place in self._personal[:1]):
            rows |= np.array([isinstance(c, str) and not c[:1].isdigit() for c in column.choices])[
                column.codes
            ]
        return rows

    def is_total(self, row: Sequence[Cell]) -> bool:
        if not has_total_word(row):
            return False
        filled = {place: words(cell_text(c)) for place, c in enumerate(row) if not is_empty(c)}
        if _LABEL.fullmatch("".join(next(iter(filled.values())))):
            return True
        labels = {
            place
            for place, said in filled.items()
            if _LABEL.fullmatch("".join(said))
            or _WORDS.intersection([*said[:1], "".join(said[:2]), *said[-1:]])
        }
        personal = set(self._personal)
        return bool(labels and personal) and personal.intersection(filled) <= labels
