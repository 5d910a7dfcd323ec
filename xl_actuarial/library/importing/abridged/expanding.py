"""The table by single ages that one series of groups, or of central rates, gives."""

from collections.abc import Sequence
from contextlib import suppress
from itertools import count
from statistics import median

import numpy as np

from xl_actuarial.engine.errors import ActuarialError, Code
from xl_actuarial.engine.numbers import Floats
from xl_actuarial.engine.survival.experience.abridged import EXPANDED, Expansion, Group, forces_of
from xl_actuarial.engine.survival.table import MortalityTable
from xl_actuarial.library import age_groups
from xl_actuarial.library.age_groups import has_groups, read_group
from xl_actuarial.library.bundled import BUNDLED_NAMES
from xl_actuarial.library.importing.abridged.series import is_grouped, quantity
from xl_actuarial.library.importing.choosing.choices import Choices, Reading
from xl_actuarial.library.importing.columns.series import Series
from xl_actuarial.library.importing.figures.rates import require_falling, stated_unit
from xl_actuarial.library.importing.notation import Kind
from xl_actuarial.library.lookup import find_table
from xl_actuarial.library.store import stored_names
from xl_actuarial.reading.grids.cells import (
    Row,
    column_letters,
    is_missing,
    turned,
)
from xl_actuarial.reading.headings.units import POWER_NAMES, power_in
from xl_actuarial.reading.keyed_tables.keys import figure_of
from xl_actuarial.reading.text import fold, listing

_CONSTANT = ("constant", "constantforce", "konstan", "lajukonstan")


def expanded(
    series: Series,
    beside: dict[Kind | None, Series],
    rows: Sequence[Row],
    choices: Choices,
    name: str,
    source: str,
) -> Reading:
    kind = choices.kind or quantity(series)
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
        if is_grouped(series) and not has_groups(labels):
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
