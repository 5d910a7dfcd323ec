"""Tables that must be expanded to qx: those by groups of ages, and those of central rates."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import count, groupby, pairwise
from statistics import median

import numpy as np

from xl_actuarial.engine.errors import ActuarialError, Code
from xl_actuarial.engine.numbers import Floats
from xl_actuarial.engine.survival.experience.abridged import EXPANDED, Expansion, Group, forces_of
from xl_actuarial.engine.survival.table import MortalityTable
from xl_actuarial.library import age_groups
from xl_actuarial.library.age_groups import dated_group, has_groups, quantity_of, read_group
from xl_actuarial.library.bundled import BUNDLED_NAMES
from xl_actuarial.library.importing.choosing.candidates import chosen_series
from xl_actuarial.library.importing.choosing.choice_list import choice_list
from xl_actuarial.library.importing.choosing.choices import Caller, Choices, Reading
from xl_actuarial.library.importing.columns.orientation import sheet_series
from xl_actuarial.library.importing.columns.series import Series
from xl_actuarial.library.importing.figures.rates import require_falling, stated_unit
from xl_actuarial.library.importing.notation import Kind, is_age_heading
from xl_actuarial.library.importing.sheets import read_sheets
from xl_actuarial.library.lookup import find_table
from xl_actuarial.library.store import stored_names
from xl_actuarial.reading.grids.cells import (
    Cell,
    Row,
    cell_text,
    column_letters,
    is_missing,
    turned,
)
from xl_actuarial.reading.headings.units import POWER_NAMES, power_in
from xl_actuarial.reading.keyed_tables.keys import figure_of
from xl_actuarial.reading.text import fold, listing

Sheets = Mapping[str, Sequence[Row]]

_CONSTANT = ("constant", "constantforce", "konstan", "lajukonstan")
_PREFERENCE = (Kind.GROUP, Kind.DEATH, Kind.SURVIVORS, Kind.CENTRAL, None)
_WHO_CODES = {
    f"LIFE_00000000{29 + n}": s
    for n, s in enumerate(["nMx", "nqx", "lx", "ndx", "nLx", "Tx", "ex"])
}
for _code, _sex in {"MLE": "Male", "FMLE": "Female", "BTSX": "Both sexes"}.items():
    _WHO_CODES |= {_code: _sex, f"SEX_{_code}": _sex}
_SERIAL_NUMBER = re.compile(
    r"\w*ID|(\w+[ _])?(?i:id)|(?i:sort.?order|mid.?period|sdmx.?code)"
)  # Some look like years.
_UNROUNDED = re.compile(r"(Fact)?(Value)?Numeric(Value)?")  # The WHO's "Value" is rounded.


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
        found = [s for title, rows in sheets.items() for s in _series(rows, title, choices)]
    except ActuarialError:
        if refusal and not any(map(has_groups, lines)):
            raise refusal from None
        raise
    is_abridged = bool(found) and all(_needs_expanding(s, choices) for s in _best(found, choices))
    try:
        tables = _best(chosen_series(found, choices), choices)
    except ActuarialError as error:
        raise error if is_abridged or not refusal else refusal from None
    if not tables or not all(_needs_expanding(series, choices) for series in tables):
        raise refusal or ActuarialError(
            f"No column was found with {choices.kind or 'groups of ages or central rates'}. "
            f"Choose one with {choices.option('column')}, or leave out "
            f"{choices.option('kind' if choices.kind else 'expand')}."
        )
    if choices.caller is Caller.RANGE:
        raise ActuarialError(f"{refusal} For groups of ages or central rates, use ABRIDGED_TABLE.")
    choices.offered.clear()
    if len(tables) > 1:
        raise ActuarialError(choice_list([[series] for series in tables], choices))
    (series,) = tables
    beside = {_kind(s): s for s in reversed(found) if _block(s) == _block(series)}
    return _expanded(series, beside, sheets[series.sheet], choices, name, source)


def _series(rows: Sequence[Row], title: str, choices: Choices) -> list[Series]:
    is_across = any(map(has_groups, rows[:30])) and not any(map(has_groups, turned(rows)))
    found = sheet_series(_plain(turned(rows) if is_across else rows), title, choices.first_age)
    return [replace(series, is_row=True) for series in found] if is_across else found


def _plain(rows: Sequence[Row]) -> list[list[Cell]]:
    """As the reader of single ages takes it: with first ages for groups, and words for codes."""
    columns = turned(rows)
    tops = [[cell_text(cell) for cell in column[:30]] for column in columns]
    are_ages = [
        has_groups(c) or (any(map(is_age_heading, t)) and any(map(read_group, c)))
        for c, t in zip(columns, tops, strict=True)
    ]
    for is_ages, places in groupby(range(len(columns)), are_ages.__getitem__):
        # The UN and the WHO give each group in several ways, side by side.
        run = [columns[place] for place in places] * is_ages
        if run and all(map(dated_group, run)):
            raise ActuarialError(dated_group(run[0]))
        kept = max((c for c in run if not dated_group(c)), key=has_groups, default=None)
        for column in run:
            column[:] = _first_ages(column, rows) if column is kept else [""] * len(column)
    has_unrounded = any(_UNROUNDED.fullmatch(text) for top in tops for text in top)
    for column, top in zip(columns, tops, strict=True):
        for row, text in enumerate(top):
            is_id = _SERIAL_NUMBER.fullmatch(text) and any(map(figure_of, top[row + 1 :]))
            if is_id or (has_unrounded and text == "Value"):
                column[row:] = [""] * (len(column) - row)
            elif _UNROUNDED.fullmatch(text):
                column[row] = "value"
        column[:] = [_WHO_CODES.get(c, c) if isinstance(c, str) else c for c in column]
    return turned(columns)


def _first_ages(column: list[Cell], rows: Sequence[Row]) -> list[Cell]:
    bands = list(map(read_group, column))
    ages = [float(band.start) if band else cell for band, cell in zip(bands, column, strict=True)]
    above = next(row for row, band in enumerate(bands) if band) - 1
    header = [cell for cell in rows[above] if cell != ""] if above >= 0 else []
    if len(header) > 1 and column[above] != "" and all(figure_of(c) is None for c in header):
        ages[above] = "age"
    return ages


def _kind(series: Series) -> Kind | None:
    kind = quantity_of((*series.headings, *series.keys))
    if kind is Kind.SURVIVORS and series.is_capital_l:
        return Kind.OTHER
    titled = quantity_of(series.notes)
    return kind or (titled if titled in (Kind.CENTRAL, Kind.GROUP) else None)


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
        best += next(filter(None, ([s for s in block if _kind(s) is kind] for kind in order)), [])
    return best or found * bool(choices.kind and choices.columns)


def _is_grouped(series: Series) -> bool:
    ages = sorted({entry.age for entry in series.entries})
    return len(ages) > 1 and median(b - a for a, b in pairwise(ages)) > 2


def _needs_expanding(series: Series, choices: Choices) -> bool:
    return _is_grouped(series) or Kind.CENTRAL in (choices.kind, _kind(series))


def _expanded(
    series: Series,
    beside: dict[Kind | None, Series],
    rows: Sequence[Row],
    choices: Choices,
    name: str,
    source: str,
) -> Reading:
    kind = choices.kind or _kind(series)
    if kind is Kind.DEATH and _is_for_whole_groups(series, beside, rows, choices):
        kind = Kind.GROUP
    if kind not in (Kind.GROUP, Kind.CENTRAL, Kind.SURVIVORS):
        cure = choices.cure("kind", '"nqx", "mx" or "lx"', "")
        raise ActuarialError(
            f"The ages are in groups, and it is not clear what {series.title} holds: {cure}. nqx "
            "is the chance of dying within the whole group, and mx is the central rate. "
            "If each is the chance for one year, the table needs a row for every whole age."
        )
    groups, rates, unit = _figures(series, kind, rows, choices)
    notes = []
    if (
        kind is Kind.GROUP
        and Kind.SURVIVORS in beside
        and not choices.kind
        and (rates.round(3) == rates).all()
    ):
        series, kind = beside[Kind.SURVIVORS], Kind.SURVIVORS
        groups, rates, unit = _figures(series, kind, rows, choices)
        notes.append("nqx has three decimals or fewer, so lx was taken.")
    is_constant = fold(choices.expand or "") in _CONSTANT
    forces = age_groups.checked_forces(groups, rates, kind, not is_constant)
    if forces[-1] == np.inf and not groups[-1].width and Kind.CENTRAL in beside:
        with suppress(ActuarialError):  # Without it, the open group needs a standard.
            own, central, _ = _figures(beside[Kind.CENTRAL], Kind.CENTRAL, rows, choices)
            if own[-1] == groups[-1] and central[-1]:
                forces[-1] = central[-1]
                notes += [f"The rate at ages {own[-1]} is from mx."] * is_constant
    if not choices.expand:
        raise ActuarialError(_question(groups, forces, choices))
    made = Expansion(groups, forces, _standard(choices.expand))
    source = f"{source}{EXPANDED}from {kind} {made.method}"
    table = MortalityTable.from_rates(name, groups[0].start, made.rates, source=source)
    labels = (
        series.sheet and f'sheet "{series.sheet}"',
        series.title,
        series.sex,
        series.year,
        *series.keys,
    )
    origin = ", ".join({fold(text): text for text in labels if text}.values())
    form = f"{kind}, {POWER_NAMES[unit]}" if kind is not Kind.SURVIVORS else kind
    return Reading(table, origin, f"{form}{EXPANDED}{made.method}", tuple(notes))


def _is_for_whole_groups(
    series: Series, beside: dict[Kind | None, Series], rows: Sequence[Row], choices: Choices
) -> bool:
    """A plain qx may be for one year of each group, unless the mx or lx beside it shows not."""
    groups, rates, _ = _figures(series, Kind.GROUP, rows, choices)
    own = dict(zip(groups, forces_of(groups, rates), strict=True))
    for kind in (kind for kind in (Kind.CENTRAL, Kind.SURVIVORS) if kind in beside):
        with suppress(ActuarialError):
            groups, rates, _ = _figures(beside[kind], kind, rows, choices)
            forces = rates if kind is Kind.CENTRAL else forces_of(groups, rates)
            pairs = zip(groups, forces, strict=True)
            ratios = [own[g] / force for g, force in pairs if g.width > 1 and force and g in own]
            if ratios and 0.8 < median(ratios) < 1.25:
                return True
    return False


def _groups(series: Series, rows: Sequence[Row], choices: Choices) -> tuple[list[Group], list[int]]:
    labels: Row = [f"{entry.age}{'+' * entry.and_over}" for entry in series.entries]
    numbers = [entry.row for entry in series.entries]
    places = {
        n: f"column {column_letters(n - 1)}" if series.is_row else f"row {n}"
        for n in range(min(numbers), max(numbers) + 1)
    }
    if choices.first_age is None:
        lines = rows if series.is_row else turned(rows)
        ages, figures = lines[series.age_column], lines[series.column]
        written = [ages[number - 1] for number in numbers]
        labels = written if all(map(read_group, written)) else labels
        if _is_grouped(series) and not has_groups(labels):
            # A row whose label was not understood must not join the group before it.
            for number, age, figure in zip(count(1), ages, figures):
                if number in places and figure_of(figure) is not None:
                    age_groups.band_in(age, places[number])
    return age_groups.groups_in(labels, [places[number] for number in numbers])


def _figures(
    series: Series, kind: Kind, rows: Sequence[Row], choices: Choices
) -> tuple[list[Group], Floats, int]:
    """The groups, their nqx or mx as fractions, and the power of ten of the file's unit."""
    if series.fault:
        raise ActuarialError(series.fault)
    groups, order = _groups(series, rows, choices)
    entries = [series.entries[row] for row in order]
    given = [index for index, entry in enumerate(entries) if not is_missing(entry.cell)]
    groups, entries = groups[given[0] : given[-1] + 1], entries[given[0] : given[-1] + 1]
    numbers = series.figures_of(entries, thousands=kind is Kind.SURVIVORS)
    rates = np.array([figure.value for figure in numbers])
    if kind is Kind.SURVIVORS:
        require_falling(numbers)
        alive = rates[rates > 0]
        # Only of an open group is it known how many outlive the last one.
        size = len(alive) - bool(len(alive) == len(rates) and groups[-1].width)
        return groups[:size], (1 - np.append(rates, 0)[1 : size + 1] / alive[:size]), 0
    unit = (
        0 if series.has_signs else stated_unit([series]) if choices.unit is None else choices.unit
    )
    unit = (
        power_in(" ".join((*series.keys, *series.notes)))
        if unit is None and rates.max() > 1
        else unit
    )
    rates /= 10 ** (unit or 0)
    widths = np.array([1 if kind is Kind.CENTRAL else group.width or 1 for group in groups])
    doubt = age_groups.unit_doubt(groups, rates / widths, unit)
    if doubt or (kind is Kind.GROUP and rates.max() > 1):
        cure = choices.cure("unit", '"per-mille", "percent", "per-100000" or "fraction"', "")
        doubt = doubt or f"The probability at age {groups[rates.argmax()]} is above 1."
        raise ActuarialError(
            f"{doubt} Correct it, or say which unit the rates are in: {cure}.", Code.NUM
        )
    return groups, rates, unit or 0


def _standard(answer: str) -> MortalityTable | None:
    if fold(answer) in _CONSTANT:
        return None
    standard = find_table(answer)
    standard.require_life_table("The standard", "")
    return standard


def _question(groups: list[Group], forces: Floats, choices: Choices) -> str:
    """Lists only those answers that give a table."""
    answers = []
    for answer in ("constant", *BUNDLED_NAMES, *stored_names()):
        with suppress(ActuarialError):
            if len(Expansion(groups, forces, _standard(answer)).rates):
                answers.append(answer)
    holds = "groups of ages" if max(group.width for group in groups) > 1 else "central rates (mx)"
    ways = ['"constant" keeps the force of mortality level within each group.'] * (
        "constant" in answers
    )
    ways += ["The name of a standard table gives each group the shape of that table."]
    cure = choices.cure("expand", listing(answers, 40), "")
    return f"It holds {holds}. To say how they become a qx for each age, {cure}. {' '.join(ways)}"
