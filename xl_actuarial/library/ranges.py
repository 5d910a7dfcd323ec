"""Tables as rows of cells."""

from contextlib import suppress
from dataclasses import replace
from functools import lru_cache

import numpy as np

from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.engine.survival.laws import OLDEST_AGE
from xl_actuarial.engine.survival.table import ImprovementScale, MortalityTable
from xl_actuarial.library.decrements.corner import is_marked

Rows = tuple[tuple[bool | float | str | None, ...], ...]
_TITLE_ROWS = 30


def table_from_rows(rows: Rows) -> MortalityTable:
    if any(is_marked(cell) for row in rows[:_TITLE_ROWS] for cell in row):
        from xl_actuarial.library.decrements.columns import read_columns
        from xl_actuarial.library.decrements.figures import spilled_table

        return spilled_table(read_columns(rows))
    table = _read(rows, as_scale=False)
    if isinstance(table, ImprovementScale):
        raise ActuarialError("The range holds an improvement scale, not a mortality table.")
    return table


@lru_cache(maxsize=64)
def scale_from_rows(rows: Rows) -> ImprovementScale:
    scale = _read(rows, as_scale=True)
    assert isinstance(scale, ImprovementScale)
    return scale


def _read(rows: Rows, as_scale: bool) -> MortalityTable | ImprovementScale:
    from xl_actuarial.library.importing.abridged.finding import read_any
    from xl_actuarial.library.importing.choosing.choices import Caller, Choices
    from xl_actuarial.library.importing.notation import Kind

    end = len(rows)
    while end and all(cell is None or cell == "" for cell in rows[end - 1]):
        end -= 1
    cells = [["" if cell is None else cell for cell in row] for row in rows[:end]]
    choices = Choices(Caller.RANGE, kind=Kind.IMPROVEMENT if as_scale else None)
    reading = read_any({"": cells}, choices, "the range")
    if reading.unused and isinstance(reading.table, MortalityTable):
        return replace(reading.table, unused_columns=reading.unused)
    return reading.table


def heading_of_rates(body: Rows) -> str | None:
    """One under which ages and qx read back. Heavy rates at young ages must say their unit."""
    for heading in ("qx", "qx per 1"):
        with suppress(ActuarialError):
            table_from_rows((("age", heading), *body))
            return heading
    return None


def table_rows(table: MortalityTable) -> list[list[float | str]]:
    """The table under its header, as `table_from_rows` reads it."""
    rates = dict(enumerate(table.rates.tolist(), table.first_age))
    rates.pop(OLDEST_AGE + 1, None)  # Too old to be read, and reading adds this closing 1 again.
    if not table.select_period:
        return [["age", "qx"], *([float(age), rate] for age, rate in rates.items())]
    select = dict(enumerate(table.select.tolist(), table.first_select_age))
    rows: list[list[float | str]] = [
        ["age", *map(float, range(1, table.select_period + 1)), "ultimate"]
    ]
    for age in range(min(*rates, *select), max(*rates, *select) + 1):
        early = select.get(age, [np.nan] * table.select_period)
        rows.append([float(age), *("" if np.isnan(q) else q for q in early), rates.get(age, "")])
    return rows
