"""Finds a table's key, headings and figures among titles, remarks and blank cells."""

from collections.abc import Iterator
from itertools import compress, count, pairwise

from xl_actuarial.engine.errors import ActuarialError, Code
from xl_actuarial.reading.grids.cells import Cell, Row, cell_text, numbers_the_columns
from xl_actuarial.reading.headings.heading import table_heading
from xl_actuarial.reading.headings.units import power_in
from xl_actuarial.reading.keyed_tables.keys import Key, figure_of, figures_in, is_number, read_band
from xl_actuarial.reading.keyed_tables.stacked import unstacked
from xl_actuarial.reading.keyed_tables.table import Column, Grid, KeyedTable, label
from xl_actuarial.reading.text import quoted

_OF_RATES = "rate|spot|yield|interest|par|forward"
_TOP = 60  # The figures start within so many filled rows.

Lines = dict[str, list[Cell]]  # Rows by their places, all of one width.


def read_keyed(grid: Grid, key: Key) -> KeyedTable:
    """The keys are left as they were written, for the caller to read and to check."""
    width = max(map(len, grid.rows), default=0)
    lines: Lines = {}
    for number, row in enumerate(grid.rows, 1):
        cells = [cell_text(cell) if cell is None or isinstance(cell, str) else cell for cell in row]
        if cells.count("") < len(cells):
            lines[f"row {number}"] = cells + [""] * (width - len(cells))
    top, titles = list(lines.values())[:_TOP], [grid.title]
    across, place = _find_keys(top, key)
    if across is not None:
        titles += [label(cell) for row in top[:across] for cell in row]
        turned = enumerate(zip(*list(lines.values())[across:], strict=True), 1)
        lines = {f"column {n}": list(row) for n, row in turned if any(c != "" for c in row)}
    held = [at for at, row in lines.items() if key.holds(row[place])]
    if not held:
        for at, row in lines.items():
            if is_number(row[place]):
                raise _stray(row[place], at, key, grid.name)
        raise ActuarialError(f"{grid.name} has no rows of figures. Each needs {key.noun}.")
    places, is_held = list(lines), set(held)
    first, last = places.index(held[0]), places.index(held[-1])
    above = {at: lines[at] for at in places[:first]}
    header = list(_header(above, place, key, titles, grid.name))
    for number, (at, row) in enumerate(lines.items()):
        if number < first or at in is_held or _is_parameter(row[place]):
            continue
        # Words below the last key are a footnote.
        if _figures_beside(row, place) or figure_of(row[place]) or number < last:
            raise _stray(row[place], at, key, grid.name)
        titles += map(label, row)
    columns = [
        Column(tuple(filter(None, (row[k] for row in header))), cells, held, k + 1)
        for k, cells in enumerate(zip(*(lines[at] for at in held), strict=True))
    ]
    keys = columns.pop(place)
    columns = [column for column in columns if not _is_aside(column)] or columns[:1]
    keys, columns = unstacked(keys, columns, grid.name)
    return KeyedTable(grid, tuple(filter(None, titles)), keys, columns, across is not None)


def _find_keys(top: list[list[Cell]], key: Key) -> tuple[int | None, int]:
    """The row that holds the keys, if they run across; else the column that does."""
    columns = list(zip(*top, strict=True))
    firsts = (next(compress(count(), map(key.holds, column)), None) for column in columns)
    starts = {place: first for place, first in enumerate(firsts) if first is not None}
    if not starts:
        return None, 0
    headed = (
        place
        for place, start in starts.items()
        if key.is_heading(next(filter(None, map(label, reversed(columns[place][:start]))), ""))
    )
    down, number = next(headed, None), min(starts.values())
    filled = [k for k, cells in enumerate(columns) if k in starts or any(map(figure_of, cells))]
    if down and key.is_label is read_band and _are_bands(columns[down - 1], columns[down]):
        down -= 1
    elif down and key.is_label is not read_band and len(filled) == 2:
        down = None if _may_be_times(columns[filled[0]]) else down
    row = {place: cell for place, cell in enumerate(top[number]) if cell != ""}
    lead = min(place for place in starts if starts[place] == number)
    keys = [cell for place, cell in row.items() if place >= lead]
    figures = figures_in(keys)
    is_headed = any(key.is_heading(label(row[place])) for place in row if place < lead)
    # Bare keys that run across must rise, and have a label before them or just one row below.
    is_rising = len(figures) > 2 and all(a < b for a, b in pairwise(figures))
    is_row = (
        is_headed
        or not figures
        or (is_rising and down is None and (lead > min(row) or len(top) == number + 2))
    )
    if is_row and lead == min(starts) and len(keys) > 1 and all(map(key.holds, keys)):
        return number, 0
    return None, filled[0] if down is None else down


def _are_bands(left: Row, right: Row) -> bool:
    """Whether they hold the start and the end of each band, whichever of them is headed "age"."""
    starts = [band.start if (band := read_band(cell)) else figure_of(cell) for cell in left]
    ends = {a: figure_of(b) for a, b in zip(starts, right, strict=True) if a is not None}
    spans = [(a, end, b) for a, b in pairwise(sorted(ends)) if (end := ends[a]) is not None]
    return bool(spans) and all(start + 1 < end <= later for start, end, later in spans)


def _may_be_times(column: Row) -> bool:
    """Beside such a first column, "maturity" or "term" heads a benefit, and not its time."""
    figures = figures_in(column)
    texts = [cell for cell in column if isinstance(cell, str) and figure_of(cell) is None]
    if any(power_in(text) or table_heading(text).says(_OF_RATES) for text in texts):
        return False
    is_rising = figures == sorted(figures) and not any(figure % 0.25 for figure in figures)
    return is_rising and 1 <= max(figures, default=0) <= 150


def _header(
    above: Lines, place: int, key: Key, titles: list[str], name: str
) -> Iterator[list[str]]:
    """The rows of headings. Titles and parameters are added to `titles`."""
    rows = list(above.values())
    is_wordy = [key.is_heading(label(r[place])) or not _figures_beside(r, place) for r in rows]
    for number, (at, row) in enumerate(above.items()):
        texts = [text if text.strip("-–—=:") else "" for text in map(label, row)]
        filled = [k for k, text in enumerate(texts) if text]
        is_last = number == len(rows) - 1
        if _is_parameter(row[place]):
            titles.append(texts[place])
        elif not is_wordy[number] and min(_figures_beside(row, place)) < 1900:  # Years and dates.
            if numbers_the_columns(row):
                continue
            if not any(is_wordy[number:]):
                raise _stray(row[place], at, key, name)
            titles += texts
        elif (
            len(filled) == 1
            and _is_title(filled[0] - place, len(row) - place, is_last)
            and not (is_last and key.is_heading(texts[place]))
        ):
            titles += texts
        else:
            for k in range(place + 2, len(texts)) if not is_last else ():
                texts[k] = texts[k] or texts[k - 1] * (rows[number + 1][k] != "")  # Merged cells.
            yield texts


def _is_title(offset: int, width: int, is_last: bool) -> bool:
    """Whether a lone cell, so far right of the keys, is about the whole table."""
    return offset <= 0 or (width > 2 and not is_last)


def _figures_beside(row: list[Cell], place: int) -> list[float]:
    return figures_in(row[:place] + row[place + 1 :])


def _is_parameter(cell: Cell) -> bool:
    return isinstance(cell, str) and table_heading(cell).says("parameter|ufr")


def _stray(cell: Cell, place: str, key: Key, name: str) -> ActuarialError:
    found = quoted(cell_text(cell)) if cell != "" else "a blank"
    code = Code.VALUE if figure_of(cell) is None else Code.NUM
    return ActuarialError(f"{name} has {found} in {place}, where {key.noun} should be.", code)


def _is_aside(column: Column) -> bool:
    """Whether it is empty, holds remarks, or only numbers the rows."""
    if not column.headings:
        return all(cell == "" for cell in column.cells)
    if column.words == {"number"}:
        return all(figure_of(cell) == n for n, cell in enumerate(column.cells, 1))
    remarks = column.words & {"remark", "source"}
    return bool(remarks) and (remarks == column.words or not column.has_figures)
