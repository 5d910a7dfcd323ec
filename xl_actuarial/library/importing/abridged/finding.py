"""Reads a table by single ages, or else finds the one series that must be expanded."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.library.age_groups import has_groups, quantity_of
from xl_actuarial.library.importing.abridged.expanding import expanded
from xl_actuarial.library.importing.abridged.series import grouped_series, is_grouped, quantity
from xl_actuarial.library.importing.choosing.candidates import chosen_series
from xl_actuarial.library.importing.choosing.choice_list import choice_list
from xl_actuarial.library.importing.choosing.choices import Caller, Choices, Reading
from xl_actuarial.library.importing.columns.series import Series
from xl_actuarial.library.importing.notation import Kind
from xl_actuarial.library.importing.sheets import read_sheets
from xl_actuarial.reading.grids.cells import (
    Row,
    turned,
)

Sheets = Mapping[str, Sequence[Row]]

_PREFERENCE = (Kind.GROUP, Kind.DEATH, Kind.SURVIVORS, Kind.CENTRAL, None)


def read_any(sheets: Sheets, choices: Choices, name: str, source: str = "") -> Reading:
    """Rates by single ages come first, so a sheet that has both is read as it always was."""
    refusal = None
    if not (choices.expand or choices.kind in (Kind.GROUP, Kind.CENTRAL)):
        try:
            return read_sheets(sheets, choices, name, source)
        except ActuarialError as error:
            if choices.kind is Kind.IMPROVEMENT or choices.first_age is not None:
                raise
            refusal = error
    lines = [line for rows in sheets.values() for line in (*turned(rows), *rows)]
    if refusal and choices.caller is Caller.RANGE and any(map(has_groups, lines)):
        raise ActuarialError("The ages are in groups. Give the range to ABRIDGED_TABLE first.")
    try:
        found = [s for title, rows in sheets.items() for s in grouped_series(rows, title, choices)]
    except ActuarialError:
        if refusal and not any(map(has_groups, lines)):
            raise refusal from None
        raise
    is_abridged = bool(found) and all(_needs_expanding(s, choices) for s in _best(found, choices))
    try:
        tables = _best(chosen_series(found, choices), choices) if found else []
    except ActuarialError as error:
        raise error if is_abridged or not refusal else refusal from None
    if not tables or not all(_needs_expanding(series, choices) for series in tables):
        raise refusal or ActuarialError(
            f"No column was found with {choices.kind or 'groups of ages or central rates'}. "
            f"Choose one with {choices.option('column')}, say what it holds with "
            f"{choices.option('kind')}, or leave out "
            f"{choices.option('kind' if choices.kind else 'expand')}."
        )
    if choices.caller is Caller.RANGE:
        # Beside rates by single ages, or among several tables by groups, the fault is another.
        rates = (series for series in found if quantity(series) is not Kind.OTHER)
        is_cure = all(_needs_expanding(series, choices) for series in rates)
        if refusal and not (is_cure and (len(tables) == 1 or not is_grouped(tables[0]))):
            raise refusal
        raise ActuarialError(f"{refusal} For groups of ages or central rates, use ABRIDGED_TABLE.")
    choices.offered.clear()
    if len(tables) > 1:
        raise ActuarialError(choice_list([[series] for series in tables], choices))
    (series,) = tables
    beside = {quantity(s): s for s in reversed(found) if _block(s) == _block(series)}
    return expanded(series, beside, sheets[series.sheet], choices, name, source)


def _block(series: Series) -> tuple[object, ...]:
    keys = tuple(key for key in series.keys if not quantity_of([key]))
    return series.sheet, series.age_column, series.sex, series.year, keys, series.notes


def _best(found: list[Series], choices: Choices) -> list[Series]:
    """Of each table's columns, those of the kind that was chosen, or else of the best kind."""
    order = {
        None: _PREFERENCE,
        Kind.GROUP: (Kind.GROUP, Kind.DEATH, None),
        Kind.DEATH: (Kind.DEATH, Kind.GROUP, None),
    }.get(choices.kind, (choices.kind, None))
    blocks = defaultdict(list)
    for series in found:
        blocks[_block(series)].append(series)
    best = []
    for block in blocks.values():
        block = [s for s in block if "value" in s.headings] or block
        best += next(
            filter(None, ([s for s in block if quantity(s) is kind] for kind in order)), []
        )
    return best or found * bool(choices.kind and choices.columns)


def _needs_expanding(series: Series, choices: Choices) -> bool:
    return is_grouped(series) or Kind.CENTRAL in (choices.kind, quantity(series))
