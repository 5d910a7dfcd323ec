"""Which of a file's first rows are its header."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import zip_longest

from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.reading.grids.cells import Row, cell_text
from xl_actuarial.reading.text import number_readings

IsHeading = Callable[[str], bool]


def find_header(
    top: Sequence[Row], name: str, is_heading: IsHeading | None
) -> tuple[list[str], int]:
    """The header among the first rows, and the number of its last row."""
    filled = [sum(bool(cell_text(cell)) for cell in row) for row in top]
    if not any(filled):
        raise ActuarialError(f"{name} is empty.")
    known = [known_headings(row, is_heading) for row in top] if is_heading else [0]
    widest = 0  # Of the rows of words so far.
    for index, row in enumerate(top[: len(known)]):
        if _is_wordy(row):
            widest = max(widest, filled[index])
        elif known[index] == 1 and filled[index] <= widest:
            known[index] = 0  # Figures under a header, beside a product called "term".
    if max(known):
        # Of equals, the fullest: a title such as "Rate: 5%" may hold a heading's word too.
        index = max(range(len(top)), key=lambda i: (known[i], filled[i]))
    else:
        usual = max(Counter(filter(None, filled)).items(), key=lambda pair: pair[::-1])[0]
        wide = [i for i, count in enumerate(filled) if count >= usual]
        index = next((i for i in wide[:1] if _is_wordy(top[i])), filled.index(max(filled)))
    header = [cell if isinstance(cell, str) else cell_text(cell) for cell in top[index]]
    if is_heading and max(known):
        for upper in range(max(index - 1, 0), min(index + 1, len(top) - 1)):
            joined = _joined(top[upper], top[upper + 1], is_heading)
            has_units = upper == index and _holds_units(top[upper + 1])
            if (has_units and joined) or known_headings(joined, is_heading) > known[index]:
                return joined, upper + 2
        # A heading that is merged down two rows is kept in the upper one.
        above = group_row(top, index)
        header = [own or (above[i] if i < len(above) else "") for i, own in enumerate(header)]
    return header, index + 1 + any(map(_is_rule, top[index + 1 : index + 2]))


def group_row(top: Sequence[Row], index: int) -> list[str]:
    """The row above a row of headings, if it has several words of its own, as a title has not."""
    row = top[index - 1] if index else []
    texts = list(map(cell_text, row))
    return texts if _is_wordy(row) and sum(map(bool, texts)) > 1 else []


def _joined(upper: Row, lower: Row, is_heading: IsHeading) -> list[str]:
    """One header from two rows. A merged cell, such as "Tanggal", spans the blanks to its right."""
    if not (_is_wordy(upper) and _is_wordy(lower)):
        return []
    header, span = [], ""
    for above, below in zip_longest(map(cell_text, upper), map(cell_text, lower), fillvalue=""):
        span = above or span
        if below and is_heading(f"{span} {below}"):
            above = span
        elif is_heading(below) and not is_heading(above):
            above = ""
        header.append(f"{above} {below}".strip())
    return header


def _holds_units(row: Row) -> bool:
    texts = [text for text in map(cell_text, row) if text]
    return bool(texts) and all(re.fullmatch(r"\(\D+\)", text) for text in texts)


def _is_rule(row: Row) -> bool:
    """Dashes under every heading, to underline them or to say that they have no unit."""
    return len(row) > 1 and all(re.fullmatch(r":?[-–—=]+:?", cell_text(cell)) for cell in row)


def known_headings(row: Row, is_heading: IsHeading) -> int:
    return sum(is_heading(cell) for cell in row if isinstance(cell, str) and cell)


def _is_wordy(row: Row) -> bool:
    return all(isinstance(cell, str) and not number_readings(cell) for cell in row)
