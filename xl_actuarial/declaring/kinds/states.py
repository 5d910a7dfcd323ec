"""A multi-state model's table of moves, and the payments that depend on its states."""

import re
from collections.abc import Sequence
from itertools import permutations
from typing import Any, NamedTuple

import numpy as np

from xl_actuarial.declaring.kinds.banded import bands_in
from xl_actuarial.declaring.kinds.keyed import AGES, KeyedKind, numbers_in, require_at_most, rising
from xl_actuarial.declaring.kinds.ranges import read_cell
from xl_actuarial.declaring.kinds.single_values import Number
from xl_actuarial.declaring.raw_values import is_blank, shown
from xl_actuarial.engine.errors import ActuarialError, Code
from xl_actuarial.engine.numbers import INSTANT, Floats
from xl_actuarial.engine.states.model import Benefit, Model
from xl_actuarial.reading.grids.cells import Cell, cell_text
from xl_actuarial.reading.headings.heading import table_heading
from xl_actuarial.reading.headings.units import SPANS, periods_in, power_in
from xl_actuarial.reading.keyed_tables import AGE, Column, Grid, KeyedTable, read_keyed
from xl_actuarial.reading.keyed_tables.keys import Band, read_band
from xl_actuarial.reading.keyed_tables.table import scaled
from xl_actuarial.reading.slips import slip_count
from xl_actuarial.reading.text import fold, listing, quoted, suggestion, words

MOST_STATES, MOST_ROWS = 12, 5000
_RATE = Number(0, 1e12)
_ARROW = re.compile(r"[-–—=]*>|[→⇒⟶➔➜]")
_TO = re.compile(r"(?<=[\s_])(?:to|ke)(?=[\s_])", re.IGNORECASE)
_FROM = re.compile(r"^(?:from|dari)[\s_]", re.IGNORECASE)
_UNIT = re.compile(
    r"[(\[][^(\[]*$|(?:\b(?:per|in|dalam|x)\b|\bper|(?<!\d)%|[‰×/,]).*", re.IGNORECASE
)
_PERIOD = re.compile(r"\W*(?:rates? )?(?:per ?)?[^\W\d]+(?: rates?)?\W*", re.IGNORECASE)


def _move_in(text: str) -> tuple[str, ...]:
    """The two states, or none. An arrow comes first, since a state's name may hold "to"."""
    parts = _ARROW.split(text) if _ARROW.search(text) else _TO.split(_FROM.sub("", text))
    names = tuple(part.strip(" _") for part in parts)
    return names if len(names) == 2 and all(map(fold, names)) and "<" not in text else ()


def _is_unit(text: str) -> bool:
    """ "per month" is one, but "in first year" is part of a state's name."""
    is_period = _PERIOD.fullmatch(text) and periods_in(table_heading(text).unit)
    return power_in(text, True) is not None or bool(is_period)


def _move_and_units(column: Column) -> tuple[str, tuple[str, ...]]:
    """The heading that is a move, without its unit; and that unit, after the other headings."""
    heading = next((text for text in column.headings if _move_in(text)), column.heading)
    others, move = tuple(text for text in column.headings if text != heading), heading[:200]
    for found in filter(None, (_UNIT.match(move, at) for at in range(len(move), 0, -1))):
        rest = move[: found.start()]
        if _is_unit(found[0]) and rest.count("(") == rest.count(")") and _move_in(rest):
            return re.sub(r"(?:[\s,]|\b(?:in|dalam)\b)+$", "", rest), (*others, found[0])
    return move, others


class ModelKind(KeyedKind):
    def read_grid(self, grid: Grid) -> Model:
        table, name = read_keyed(grid, AGE), grid.name
        require_at_most(MOST_ROWS, table.key.cells, name)
        if not AGE.is_heading(table.key.heading) or table.key.said.unit - {"years", "yearly"}:
            raise ActuarialError(
                f'{name} must have a column headed "age", in years, and then a column for each '
                'move, such as "healthy>sick". Include the headings in the range.'
            )
        states: dict[str, str] = {}
        columns: dict[tuple[int, int], Column] = {}
        for column in table.columns:
            move, units = _move_and_units(column)
            if not (ends := _move_in(move)) and not column.has_figures:
                continue
            _require_move(ends, column, name)
            states |= {fold(end): end for end in ends if fold(end) not in states}
            left, entered = (list(states).index(fold(end)) for end in ends)
            if (left, entered) in columns:
                raise ActuarialError(f"{name} has the move {quoted(move)} twice. Keep one column.")
            columns[left, entered] = column._replace(headings=units)
        if not 0 < len(states) <= MOST_STATES:
            message = f"{name} must have from 2 to {MOST_STATES} states, and has {len(states)}."
            raise ActuarialError(message, Code.NUM)
        ages, order = _ages(table.key, name)
        labels = [read_band(table.key.cells[row]) is not None for row in order]
        rates = np.zeros((len(ages), len(states), len(states)))
        is_open = len(ages) == 1 or labels[-1]
        model = Model(
            tuple(states.values()), tuple(columns), ages, rates, is_open, any(labels[:-1])
        )
        _require_one_spelling(model, name)
        for (left, entered), column in columns.items():
            cells = _fractions(table, column, list(columns.values()))
            about = f"{quoted(model.move_name((left, entered)))} of {name}"
            rates[:, left, entered] = numbers_in(column, _RATE, about, cells)[order]
        return model


def _require_move(ends: tuple[str, ...], column: Column, name: str) -> None:
    if not ends:
        found = f"the heading {quoted(column.heading)}" if column.heading else "no heading"
        raise ActuarialError(
            f"{name} has {found} in column {column.number}, where one move should be. Write it "
            'with ">" between two states, as in "healthy>sick", or leave that column out.'
        )
    if fold(ends[0]) == fold(ends[1]):
        raise ActuarialError(
            f"{name} has {quoted('>'.join(ends))}, which is no move. Leave that column out: those "
            "who do not move stay where they are."
        )


def _ages(key: Column, name: str) -> tuple[Floats, Any]:
    """In rising order, and the row of each. The last may be written as "60+"."""
    *others, last = map(read_band, key.cells)
    if any(others) or (last and last != Band(last.start)):
        return bands_in(key, name)
    ages = numbers_in(key, AGES, name, [*key.cells[:-1], last.start] if last else None)
    order = rising(np.round(ages / INSTANT) * INSTANT, "age", name)
    return ages[order], order


def _fractions(table: KeyedTable, column: Column, columns: list[Column]) -> Sequence[Cell]:
    """Rates of moves have no usual size, so a unit is applied as stated, or is asked about."""
    for text in (*column.headings, *table.titles):
        periods = periods_in(table_heading(text).unit) - {"years", "yearly"}
        if periods and (_is_unit(text) or periods - SPANS.keys()):
            raise ActuarialError(
                f"{table.grid.name} is headed {quoted(text)}, but its rates must be for a year. "
                "If they are, take those words out."
            )
    if (power := table.power(column)) == 2:
        together = [cell for each in columns if table.power(each) == 2 for cell in each.cells]
        table.fractions(column._replace(cells=together), doubt=1, may_be_shown=False)
    return scaled(column.cells, power) if power else column.cells


def _require_one_spelling(model: Model, name: str) -> None:
    """A state that is written in two ways would be two states, with no move between them."""
    left, entered = ({move[end] for move in model.moves} for end in (0, 1))
    has_two_starts = len(left - entered) > 1
    for (a, one), (b, other) in permutations(enumerate(model.states), 2):
        own, theirs = words(one), words(other)
        is_loose = a not in entered or a not in left
        is_cut = has_two_starts and a not in entered and b not in left
        if (is_loose and slip_count(own, theirs) and not other.startswith(one + " ")) or (
            is_cut and ({*own} < {*theirs} or {*theirs} < {*own})
        ):
            raise ActuarialError(
                f"{name} has the states {quoted(one)} and {quoted(other)}. If they are one state, "
                "write it in one way. If they are two, give them names that differ more."
            )


class _Entry(NamedTuple):
    name: str
    amount: Cell
    row: int


class BenefitsKind(KeyedKind):
    """Rows of a name and an amount. Only the model can tell what each name is."""

    def read_grid(self, grid: Grid) -> list[_Entry]:
        name = grid.name
        rows = {k: row for k, row in enumerate(grid.rows, 1) if not all(map(is_blank, row))}
        used = sorted({k for row in rows.values() for k, c in enumerate(row) if not is_blank(c)})
        if len(used) != 2:
            raise ActuarialError(
                f"{name} must have two columns: a state or a move, and beside it the amount, as "
                'in {"sick", 1000; "sick>dead", 5000}.'
            )
        pairs = {k: [row[c] if c < len(row) else None for c in used] for k, row in rows.items()}
        for number, (label, _) in pairs.items():
            if is_blank(label):
                raise ActuarialError(f"{name} has an amount with no state or move in row {number}.")
        return [_Entry(cell_text(label), amount, k) for k, (label, amount) in pairs.items()]


def _is_amount_heading(cell: Cell) -> bool:
    """One with a unit, such as "in millions" or "a month", would change what is below it."""
    if not isinstance(cell, str) or is_blank(cell) or re.search(r"\d", cell):
        return False
    return table_heading(cell).unit <= {"years", "yearly"}


def state_named(model: Model, text: str, name: str) -> int:
    folded = list(map(fold, model.states))
    if fold(text) not in folded:
        raise ActuarialError(
            f"{name} is {quoted(text)}, which model lacks. Its states are "
            f"{listing(model.states)}.{suggestion(text, model.states)}"
        )
    return folded.index(fold(text))


def benefits_in(model: Model, entries: Sequence[_Entry], kind: Number) -> list[Benefit]:
    known: dict[tuple[str, ...], tuple[int, int | None]] = {
        (fold(state),): (k, None) for k, state in enumerate(model.states)
    }
    known |= {(fold(model.states[a]), fold(model.states[b])): (a, b) for a, b in model.moves}
    amounts: dict[tuple[int, int | None], float] = {}
    for text, amount, row in entries:
        readings = (fold(text),), tuple(map(fold, _move_in(text)))
        meant = [known[reading] for reading in readings if reading in known]
        if not meant and row == entries[0].row != entries[-1].row and _is_amount_heading(amount):
            continue
        if not meant:
            raise ActuarialError(
                f"benefits has {shown(text)}, which model lacks. Its states are "
                f"{listing(model.states)}, and its moves are "
                f"{listing(map(model.move_name, model.moves))}."
            )
        if len(meant) > 1:
            message = f"benefits has {shown(text)}, which is both a state and a move."
            raise ActuarialError(f"{message} Give the state another name.")
        if meant[0] in amounts:
            raise ActuarialError(f"benefits has {shown(text)} twice. Put the total in one row.")
        amounts[meant[0]] = read_cell(kind, amount, "benefits", f"row {row}")
    return [Benefit(*ends, amount) for ends, amount in amounts.items()]
