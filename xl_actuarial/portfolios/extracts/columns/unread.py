"""Questions about a column that is not read, and about the unit of one that is.

A guess stops a run only where the run lacks an input that it needs. Otherwise it is a note, and
the column is not confirmed.
"""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from difflib import get_close_matches

from xl_actuarial.portfolios.extracts.cells import figure_in, is_empty, says_nothing, without_unit
from xl_actuarial.portfolios.extracts.dates import serial_readings
from xl_actuarial.portfolios.extracts.fields import (
    Column,
    Field,
    Form,
    Question,
    Supply,
    phrases,
    spelling_key,
)
from xl_actuarial.reading.grids.cells import Cell
from xl_actuarial.reading.headings.heading import UNKNOWN
from xl_actuarial.reading.headings.units import Measure, Unit, conversion, unit_text
from xl_actuarial.reading.headings.vocabulary import QUALIFIERS
from xl_actuarial.reading.text import fold

_FOR_LIFE = (99, 999, 9999)
_CURRENCIES = {"idr", "usd", "eur", "gbp", "chf", "sgd", "myr", "aud", "jpy", "cny", "inr"}


def by_name(form: Form, column: Column, supply: Supply) -> Question | None:
    """Its heading is an input's name, or a slip for one."""
    name, weak = form.named(column.heading) or ("", False)
    if not name:
        slip = _slip_for(form, column, supply)
        asked = Question(column, f"looks like {slip}.", [slip], is_guess=True)
        return _with_unit(form, asked) if slip else None
    entry = form.fields[name]
    if column.heading.whose == "second" and entry.of_second and entry.measure is not Measure.WORD:
        if supply.can_tell(form.fields["age"].of_second) or not any_cell(column, entry.fits):
            return None
        why = f"may be a second life's: {entry.of_second}."
        return Question(column, why, [entry.of_second], stops=False, is_guess=True)
    is_needed = bool(entry.example) and not supply.has(name)
    if column.heading.whose or entry.on_request or supply.in_file(name) or (weak and not is_needed):
        return None
    if entry.measure is Measure.DATE or not any_cell(column, _may_be_a_code):
        return None  # Whatever needs a date asks for it.
    if entry.measure is not Measure.WORD:
        why = f"looks like {name}, but its cells are not as we expect."
        return Question(column, why, [name], stops=is_needed)
    why = f"looks like {name}, but we do not know its codes. A layout can say what each means."
    return Question(column, why, [name], is_guess=not weak)


def by_resemblance(
    form: Form,
    column: Column,
    supply: Supply,
    headings: Mapping[str, str],
    needed: Collection[str],
    is_guess: bool = False,
) -> Question | None:
    """`headings` has phrases that may stand for one input, or for any of several."""
    said = column.heading._replace(words=column.heading.words - QUALIFIERS)
    for names, texts in headings.items() if not said.whose else ():
        fields = [name for name in names.split() if not supply.can_tell(name)]
        if not fields or not any(map(said.is_just, phrases(texts))):
            continue
        entry = form.fields[name := fields[0]]
        if not any_cell(column, entry.fits) or not any_cell(column, lambda c: not says_nothing(c)):
            continue
        if said == column.heading:
            why = f"may be {'one of ' * (len(fields) > 1)}{', '.join(fields)}."
            asked = Question(column, why, fields, name in needed, is_guess)
            return _with_unit(form, asked) if len(fields) == 1 else asked
        if name in needed and name != "sum_insured":
            why = f"is near to {name}, but is not the same. ({name}: {entry.parameter.help})"
            return Question(column, why)
    return None


def may_be_exits(
    unused: Sequence[Column],
    start: Column | None,
    today: Cell | None,
    whole_date: Callable[[Cell], Cell] = lambda cell: cell,
) -> Iterator[Column]:
    """Those that are partly blank, and whose dates lie between each row's start and today."""

    def days(cell: Cell) -> list[int]:
        return list(serial_readings(whole_date(cell)).values())

    last = max(days(today or ""), default=None)
    for column in unused:
        if not column.cells or not all(map(days, filter(whole_date, column.first_cells))):
            continue
        starts = start.sample if start else [""] * len(column.sample)
        pairs = zip(map(whole_date, column.sample), starts, strict=True)
        filled = [(days(cell), days(first)) for cell, first in pairs if not is_empty(cell)]
        after = [own for own, first in filled if own and max(own) >= min(first, default=0)]
        # A file that was made after the valuation date has some later exits too.
        between = [own for own in after if last is None or min(own) <= last]
        is_partly_blank = 0 < len(filled) < len(column.sample)
        if is_partly_blank and len(after) >= 0.9 * len(filled) and 2 * len(between) >= len(filled):
            yield column


def unit_question(column: Column, unit: Unit, entry: Field) -> Question | None:
    """A unit that is not plain, or years that look like months."""
    if conversion(unit, entry.measure, entry.periods) is None:
        why = f'looks like {entry.name}, but "{unit_text(unit)}" is no plain unit of that.'
        return Question(column, f"{why} Which is it?", [entry.name], unit="")
    is_term = entry.measure is Measure.YEARS and "age" not in entry.name
    if is_term and not unit and _look_like_months(column):
        why = f"looks like {entry.name} in months, but its heading has no unit."
        return Question(column, why, [entry.name], is_guess=True, unit="months")
    return None


def bare_figures(column: Column) -> list[float]:
    """Those with no unit of their own, other than 0 and the codes for life."""
    bare = (cell for cell in column.cells if not without_unit(cell)[1])
    return [figure for figure in map(figure_in, bare) if figure and figure not in _FOR_LIFE]


def any_cell(column: Column, passes: Callable[[Cell], bool]) -> bool:
    """First rows that are blank rule nothing out."""
    return not column.cells or any(map(passes, column.first_cells))


def has_currencies(column: Column) -> bool:
    texts = column.folded_cells
    return len(texts) > 1 and (column.heading.is_just("currency") or texts <= _CURRENCIES)


def _with_unit(form: Form, asked: Question) -> Question:
    """Advice to assign a column must not lose its unit."""
    unclear = unit_question(asked.column, asked.column.heading.unit, form.fields[asked.fields[0]])
    if unclear is None:
        return asked
    return unclear._replace(stops=asked.stops, is_guess=asked.is_guess and unclear.is_guess)


def _look_like_months(column: Column) -> bool:
    figures = bare_figures(column)
    longest, are_half_years = max(figures, default=0), all(f % 6 == 0 for f in figures)
    if column.heading.words & {"tenor", "loan", "guarantee"}:
        return longest > 50 or (are_half_years and longest >= 36)
    return are_half_years and longest >= (60 if len(figures) > 2 else 121)


def _may_be_a_code(cell: Cell) -> bool:
    return figure_in(cell) is not None or not serial_readings(cell)


def _slip_for(form: Form, column: Column, supply: Supply) -> str:
    said = column.heading
    if UNKNOWN not in said.words or said.whose or "aside" in said.words:
        return ""
    near = get_close_matches(spelling_key(column.text[:100]), form.spellings, n=1, cutoff=0.82)
    shuffled = [w for w in form.spellings if len(w) > 3 and sorted(w) == sorted(fold(column.text))]
    for name in (form.spellings[word] for word in (*near, *shuffled)):
        if not supply.can_tell(name) and any_cell(column, form.fields[name].fits):
            return name
    return ""
