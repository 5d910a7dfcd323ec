"""How sure we are of what each column of a file is."""

from collections import Counter
from collections.abc import Collection, Sequence
from enum import Enum, auto
from typing import NamedTuple

from xl_actuarial.portfolios.extracts.cells import (
    code_key,
    figure_in,
    is_empty,
    says_nothing,
)
from xl_actuarial.portfolios.extracts.columns.matching import (
    ASSIGNED,
    WEAKLY_NAMED,
    Matching,
    Source,
)
from xl_actuarial.portfolios.extracts.dates import serial_readings
from xl_actuarial.portfolios.extracts.fields import CALENDAR_YEARS, Column, Question
from xl_actuarial.reading.headings.heading import UNKNOWN, read_heading
from xl_actuarial.reading.headings.units import unit_text
from xl_actuarial.reading.headings.vocabulary import FILLERS, QUALIFIERS
from xl_actuarial.reading.text import words

_IDENTIFYING = {"id", "name", "nama", "ref", "reference", "key", "uuid", "nik", "ktp", "npwp"}
_IDENTIFYING |= {"email", "phone", "telepon", "address", "alamat", "account", "rekening"}
# Words that say nothing of a policy or an employee.
_NEUTRAL = {UNKNOWN, "number", "date", "years", "currency", "flag", "status", *FILLERS, *QUALIFIERS}
_MANY_ROWS = 30  # No list of codes is different in each of so many rows.


class Certainty(Enum):
    SURE = auto()  # The user said what it is, or its heading is an input's name.
    GUESS = auto()  # It is very likely the first of `fields`.
    IDENTIFIER = auto()  # A name or a number that only tells the rows apart.
    CONSTANT = auto()  # Blank, or the same in every row, and unlike any input.
    IGNORED = auto()  # The user said that it is no input.
    UNANSWERED = auto()


class Reading(NamedTuple):
    column: Column
    certainty: Certainty
    # What it holds, or may hold. A sure column has none if it only sorts the rows into groups.
    fields: Sequence[str] = ()
    unit: str | None = None  # As a layout writes it; "" if one is needed, and we have no guess.
    why: str = ""  # Of a question. It follows 'The column "X" '.
    is_read: bool = False  # Whether a run uses the column as things stand.


def column_readings(
    matching: Matching, also_used: Collection[int] = (), unread: Collection[str] = ()
) -> list[Reading]:
    """One for each column. `unread` are fields whose columns turn out to have no part."""
    questions = {question.column.place: question for question in reversed(matching.questions)}
    keys = {column.place for column in matching.keys.values()} | set(also_used)
    guessed = Counter(q.fields[0] for q in matching.questions if q.is_guess)
    readings = []
    for column in matching.columns:
        question = questions.get(column.place)
        held = {
            name: source
            for name, parts in matching.sources.items()
            for source in parts
            if source.column.place == column.place and name not in unread
        }
        if question and question.stops:
            readings.append(_asked(question, guessed))
        elif held:
            name, source = next(iter(held.items()))
            certainty = Certainty.GUESS if _is_guess(matching, name, source) else Certainty.SURE
            unit = unit_text(source.unit) if matching.form.fields[name].measure.is_numeric else ""
            unit = (source.said and source.said.unit) or unit
            readings.append(Reading(column, certainty, list(held), unit or None, is_read=True))
        elif column.place in keys:
            readings.append(Reading(column, Certainty.SURE, is_read=True))
        elif matching.layout.ignores(column.text):
            readings.append(Reading(column, Certainty.IGNORED))
        elif question and column.cells:
            readings.append(_asked(question, guessed))
        else:
            readings.append(Reading(column, _unused(column)))
    return readings


def _is_guess(matching: Matching, name: str, source: Source) -> bool:
    """A bare Age may be today's. And beside Sum Reassured, Sum Assured may not be the sum meant."""
    entry, column = matching.form.fields[name], source.column
    if source.rank == ASSIGNED or not entry.measure.is_numeric:
        return source.rank == WEAKLY_NAMED
    if source.rank == WEAKLY_NAMED or matching.form.named(column.heading) == (name, True):
        return True
    own, read = _subject_words(column), matching.source_places
    return any(
        own & _subject_words(other) and other.cells and all(map(entry.fits, other.first_cells))
        for other in matching.columns
        if other.place not in read
        and not (other.heading.whose or matching.layout.ignores(other.text))
    )


def _subject_words(column: Column) -> set[str]:
    """As they are spelt, since the vocabulary joins Sum and Assured into one."""
    said = words(column.text[:100])
    return {word for word in said if read_heading(word, slips=False).words - _NEUTRAL}


def _asked(question: Question, guessed: Counter[str]) -> Reading:
    is_only_guess = question.is_guess and guessed[question.fields[0]] == 1
    certainty = Certainty.GUESS if is_only_guess else Certainty.UNANSWERED
    return Reading(question.column, certainty, question.fields, question.unit, question.why)


def _unused(column: Column) -> Certainty:
    said, cells = column.heading, column.cells
    has_subject = bool(said.words - _NEUTRAL - {"aside"})
    if not cells:
        return Certainty.CONSTANT
    if _identifies(column, has_subject):
        return Certainty.IDENTIFIER
    # One row shows nothing. And ten years of premiums matter, though every row has them.
    is_same = len(set(map(code_key, cells))) == 1 < len(column.sample) and not any(
        map(is_empty, column.sample)
    )
    # A figure with a unit may be an input, and so may one under a symbol such as PT.
    is_measured = bool(said.unit) or len(column.text.strip()) < 3
    is_measured &= (figure := figure_in(cells[0])) is not None and figure not in CALENDAR_YEARS
    may_matter = (
        has_subject or is_measured or said.whose == "second"
    ) and "aside" not in said.words
    if is_same and (not may_matter or says_nothing(cells[0])):
        return Certainty.CONSTANT
    return Certainty.UNANSWERED


def _identifies(column: Column, has_subject: bool) -> bool:
    """Its heading says so, or its cells do; and they are not a few codes, over and over."""
    said, cells = column.heading, column.first_cells
    rows = sum(not is_empty(cell) for cell in column.sample)
    if 2 * len(column.cells) <= rows or 2 * rows <= len(column.sample):
        return False
    figures = list(map(figure_in, cells))
    is_text = all(f is None and not serial_readings(c) for f, c in zip(figures, cells, strict=True))
    if is_text and len(column.cells) == rows >= _MANY_ROWS:
        return True
    if has_subject and not said.is_just("loan number") and not said.is_just("loan aside"):
        return False
    if said.unit or "date" in said.words or any(figure and figure % 1 for figure in figures):
        return False
    counts_up = rows > 4 and any(figures == [*range(n, n + len(figures))] for n in (0, 1))
    names_the_row = bool(said.words) and said.words <= FILLERS - {"type", "code", "value"}
    is_labelled = "number" in said.words or bool(_IDENTIFYING & set(words(column.text)))
    return is_labelled or counts_up or (names_the_row and (is_text or "policy" in said.words))
