"""The Explain command: why the selected cell's call fails, or its working for a new sheet."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from xl_actuarial.cells import CellError
from xl_actuarial.functions import CATALOGUE
from xl_actuarial.functions.explain import NOTE
from xl_actuarial.hosts.commands.check_result import RUN_DOCTOR
from xl_actuarial.hosts.commands.formula_text import Call, bare, calls_in
from xl_actuarial.hosts.commands.selection import Selection
from xl_actuarial.hosts.commands.trial_formulas import Ask, TrialFormulas, same
from xl_actuarial.hosts.commands.typing_slips import (
    misspelt_functions,
    tables_read_as_cells,
    unknown_names,
)
from xl_actuarial.hosts.commands.working_sheet import Look, Working, WorkingSheet, lay_out, look_for
from xl_actuarial.recalc.model.areas import Area

_NO_CALL = "{cell} calls none of xl-actuarial's functions. Select a cell that does, such as =AX(…)."
_BY_HAND = 'In the cell itself, put EXPLAIN("{name}"{separator} in place of {name}( to see it.'
_DIFFERS = (
    "On another sheet the formula of {cell} gives another value, so its working would mislead. "
    "If the workbook is not up to date, recalculate it and try again. Otherwise the formula "
    "depends on where it stands, or on chance."
)


class Question(NamedTuple):
    formula: str


class _UnansweredError(Exception):
    pass


def next_step(cell: Selection, answers: Sequence[Any]) -> Question | WorkingSheet | str:
    """`explain`, for a host that cannot be called back: it comes again with one more answer."""
    remaining = list(reversed(answers))

    def ask(formula: str) -> Any:
        if not remaining:
            raise _UnansweredError(formula)
        return remaining.pop()

    try:
        return explain(cell, ask)
    except _UnansweredError as unanswered:
        return Question(str(unanswered))


def explain(cell: Selection, ask: Ask) -> WorkingSheet | str:
    """The new sheet, or a message to show in its place."""
    is_formula = cell.formula.lstrip().startswith(("=", "{="))
    formula = bare(cell.formula) if is_formula else ""
    every_call = calls_in(formula, cell.separator)
    trials = TrialFormulas(cell, ask)
    if slips := _slips(cell, every_call, trials):
        return "\n\n".join(dict.fromkeys(slips))
    ours = [call for call in every_call if call.is_ours]
    calls = [call for call in ours if not CATALOGUE[call.name].relays]
    if not calls:
        if not ours:
            return _NO_CALL.format(cell=cell.label)
        return " ".join([f"{cell.label} is a working already.", *_how_to_spill(cell, trials)])
    by_hand = _BY_HAND.format(name=calls[-1].name, separator=cell.separator)
    calls = [call for call in calls if all(out.name != "LAMBDA" for out, _ in call.enclosing())]
    if not calls:
        return f"The call in {cell.label} is inside a LAMBDA. Make it in a cell of its own."
    shown = trials.value(cell.address)
    if not same(shown, trials.value(trials.selected_element(formula))):
        return f"{_DIFFERS.format(cell=cell.label)} {by_hand}"
    reached = [call for call in calls if trials.is_reached(call)]
    if not reached:
        return f"With these inputs, the formula of {cell.label} does not reach {calls[0].name}."
    return _Explanation(cell, trials).outcome(reached, shown)


def _slips(cell: Selection, calls: list[Call], trials: TrialFormulas) -> list[str]:
    """They come first, since Calc calculates no part of a formula that has an unknown name."""
    misspelt = list(misspelt_functions(calls))
    if not (misspelt or any(call.is_ours for call in calls)):
        return []
    shown = trials.value(cell.address)
    if not isinstance(shown, CellError):
        return []
    tables = list(tables_read_as_cells(calls, trials))
    if tables or shown.code != "#NAME?":
        return tables
    return [*misspelt, *unknown_names(cell, calls, trials)]


def _how_to_spill(cell: Selection, trials: TrialFormulas) -> Iterator[str]:
    """Where the host shows only as much of a table as the formula was entered in."""
    if cell.spills:
        return
    rows, columns = trials.shape(bare(cell.formula))
    shown = cell.filled
    if rows > shown.height or columns > shown.width:
        whole = Area.sized("", shown.top, shown.left, rows, columns).address()
        # Calc sizes a new array by itself, but takes no notice of a formula that is unchanged.
        chosen = shown.address() if cell.in_calc and shown.is_cell else whole
        yield (
            f"The formula gives a table, and only a part of it is shown. To fill {whole} with it, "
            f"select {chosen} on {cell.sheet}, press F2, type a space, and press Ctrl+Shift+Enter."
        )


class _Explanation:
    def __init__(self, cell: Selection, trials: TrialFormulas) -> None:
        self._cell, self._trials = cell, trials

    def outcome(self, calls: list[Call], shown: object) -> WorkingSheet | str:
        cell, trials = self._cell, self._trials
        failed: list[Call] = []
        reasons, workings, remarks, notes = [], [], [], []
        for call in calls:
            if any(call is outer for inner in failed for outer, _ in inner.enclosing()):
                continue  # It only passes on an error whose reason is known.
            arguments, element = self._arguments(call)
            explained = cell.call("EXPLAIN", f'"{call.name}"', *arguments)
            made = cell.call(call.name, *arguments)
            if trials.has_error(made, call):
                failed.append(call)
                reasons.append(f"{call.name}{element}: {self._reason(explained, arguments, call)}")
            elif (shape := trials.shape(explained, call)) == (1, 1):
                remark, *said = self._reason(explained, arguments, call).split(f" {NOTE}")
                remarks.append(f"{call.name}: {remark}")
                notes += [f"Note on {call.name}: {text}" for text in said]
            else:
                formulas = (explained, cell.call("ROWS", explained))
                working, height = (trials.formula(text, call) for text in formulas)
                looks = self._looks(explained, made, shape, call)
                workings.append((call, Working(made + element, working, height, *shape, looks)))
                said = self._notes_under(explained, shape[0], call)
                notes += [f"Note on {call.name}: {text}" for text in said]
        if isinstance(shown, CellError) and not reasons:
            return (
                f"The error in {cell.label} comes from another part of its formula: "
                f"{calls[-1].name} has none."
            )
        if not reasons:
            notes += _how_to_spill(cell, trials)
        if workings and not isinstance(shown, CellError):
            workings.sort(key=lambda pair: sum(outer.is_ours for outer, _ in pair[0].enclosing()))
            distinct = {working.formula: working for _, working in workings}
            return lay_out(
                cell, list(distinct.values()), reasons, list(dict.fromkeys(notes)), shown
            )
        if reasons and "INDIRECT(" in cell.formula.upper():
            reasons.append("This was found on another sheet, where INDIRECT may read other cells.")
        return "\n\n".join(dict.fromkeys([*(reasons or remarks[-1:]), *notes]))

    def _looks(self, explained: str, made: str, shape: tuple[int, int], call: Call) -> list[Look]:
        """A narrow working is left plain, since it mixes figures of every size in one column."""
        cell, (rows, columns) = self._cell, shape
        if not cell.formats or columns <= 3:
            return [Look()] * (columns - 1)
        result = self._trials.value(made, call)
        indexed = (cell.call("INDEX", explained, 0, n) for n in range(2, columns + 1))
        squares = (self._trials.value(cell.call("SUMSQ", column), call) for column in indexed)
        return [look_for(total, rows, result) for total in squares]

    def _notes_under(self, explained: str, rows: int, call: Call) -> list[str]:
        notes: list[str] = []
        for row in range(rows, 1, -1):
            text = self._trials.value(self._cell.call("INDEX", explained, row, 1), call)
            if not (isinstance(text, str) and text.startswith(NOTE)):
                break
            notes.insert(0, text.removeprefix(NOTE))
        return notes

    def _arguments(self, call: Call) -> tuple[Sequence[str], str]:
        """Those of the selected result, and which that is, if the call fills the array."""
        cell, function = self._cell, CATALOGUE[call.name]
        is_all = bare(cell.formula).lstrip("@") == call.text
        if function.spills or not (is_all or not cell.filled.is_cell):
            return call.arguments, ""
        rows, columns = self._trials.shape(call.text, call)
        fills = rows in (1, cell.filled.height) and columns in (1, cell.filled.width)
        is_many = rows * columns > 1 and (is_all or fills)
        if is_many and (arguments := self._trials.arguments_for_one(call)):
            row, column = cell.place_in_array
            places = [f"row {row}"] * (rows > 1) + [f"column {column}"] * (columns > 1)
            return arguments, f", for {' and '.join(places)} of its results"
        return call.arguments, ""

    def _reason(self, explained: str, arguments: Sequence[str], call: Call) -> str:
        trials = self._trials
        said = trials.value(explained, call)
        if isinstance(said, str) and trials.shape(explained, call) == (1, 1):
            return said
        # Calc makes no call at all when an argument holds an error.
        for argument in filter(None, arguments):
            if trials.has_error(argument, call):
                return f"The argument {argument} holds an error."
        return f"The functions gave no answer. {RUN_DOCTOR}"
