"""A commented layout to start from, with our guesses and some of each column's cells.

Only a safe guess is filled in. An open question is a comment, so that it stops the run again.
"""

import datetime as dt
import json
import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from textwrap import wrap
from typing import Any

from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.portfolios.extracts.cells import code_key
from xl_actuarial.portfolios.extracts.columns.matching import ASSIGNED, Matching
from xl_actuarial.portfolios.extracts.columns.readings import Certainty, Reading
from xl_actuarial.portfolios.extracts.fields import Column, Question
from xl_actuarial.portfolios.extracts.layout import SETTINGS, VERSION, Assigned
from xl_actuarial.reading.grids.cells import cell_text
from xl_actuarial.reading.headings.units import PERIODS, Measure, period_in, unit_text

_SAMPLES, _MOST_CODES = 3, 200


class LayoutNeededError(ActuarialError):
    """A run has stopped at questions that a layout can answer."""

    def __init__(self, message: str, draft: str = "") -> None:
        super().__init__(message)
        self.draft = draft


def draft_layout(
    matching: Matching, missing: Mapping[str, str], readings: Sequence[Reading]
) -> str:
    layout = matching.layout
    questions = [question for question in matching.questions if question.fields or question.stops]
    guessed = {r.column.place for r in readings if r.certainty is Certainty.GUESS}
    guesses = {q.fields[0]: q for q in questions if q.is_guess and q.column.place in guessed}
    lines = [
        "# A layout for xl-actuarial. Check each GUESS. Answer each QUESTION by taking the # off",
        "# one line, here under ignore or below under [columns].",
        f"version = {VERSION}",
        "strict = true  # A column that has no answer stops the run.",
        *(f"{name} = {_toml(value)}" for name in SETTINGS if (value := getattr(layout, name))),
        *("", "ignore = ["),
        *_ignored(matching, readings),
        *("]", "", "[columns]"),
        *_columns(matching, questions, guesses),
        *_codes(matching, guesses),
        *("", "[constants]  # For blank cells and absent columns."),
        *_pairs({n: v for n, v in layout.constants.items() if n != "valuation_date"}),
    ]
    for name, entry in matching.form.fields.items():
        if name in guesses or matching.supply.can_tell(name):
            continue
        if name in missing:
            example = _toml(missing[name])
            lines.append(f"# {name} = {example}  # QUESTION: it is needed, here or as a column.")
        elif entry.assumed:
            lines.append(f"# ASSUMED, with no {name}: {entry.assumed}")
    for key, groups in layout.by.items():
        for code, constants in groups.items():
            lines += ["", f"[by.{_key(key)}.{_key(code)}]", *_pairs(constants)]
    return "\n".join(lines) + "\n"


def unknown_codes(
    matching: Matching, name: str, column: Column, all_of_them: bool = False
) -> list[str]:
    entry, layout = matching.form.fields[name], matching.layout
    if entry.measure is not Measure.WORD or name == "status":  # A status may just say "in force".
        return []
    said = set(map(code_key, [*layout.codes.get(name, ()), *layout.by.get(name, ())]))
    cells = {code_key(cell): cell for cell in column.cells[:_MOST_CODES]}
    return [
        cell_text(c)
        for key, c in cells.items()
        if key not in said and (all_of_them or not entry.fits(c))
    ]


def _ignored(matching: Matching, readings: Sequence[Reading]) -> Iterator[str]:
    contested = {name for question in matching.questions for name in question.fields}
    contested -= matching.layout.columns.keys()
    assigned = {part.heading for parts in matching.layout.columns.values() for part in parts}
    said = [text for text in dict.fromkeys(matching.layout.ignore) if text not in assigned]
    yield from (f"    {_toml(text)}," for text in said)
    for reading in readings:
        column, certainty = reading.column, reading.certainty
        line = f"{_toml(column.text)},{_samples(column)}"
        is_rival = not contested.isdisjoint(reading.fields)
        if (reading.is_read and not is_rival) or certainty is Certainty.IGNORED:
            continue
        if certainty is Certainty.IDENTIFIER:
            yield f"    {line}"
        elif certainty is Certainty.CONSTANT:
            yield from [f"    # {line} (the same in every row)"] * bool(column.text)
        elif reading.why or is_rival:
            yield from _comment(f"QUESTION: it {reading.why}", "    ") * (not reading.fields)
            yield f"    # {line}"
        else:
            yield f"    # {line} (QUESTION: is it no input?)"


def _columns(
    matching: Matching, questions: Sequence[Question], guesses: Mapping[str, Question]
) -> Iterator[str]:
    asked = {question.column.place for question in questions}
    contested = {name for question in questions for name in question.fields}
    for name, sources in matching.sources.items():
        if any(source.column.place in asked for source in sources):
            continue
        parts = [source.said or Assigned(source.column.text) for source in sources]
        text = ", ".join(map(_part, parts))
        unit = sources[0].unit if matching.form.fields[name].measure.is_numeric else None
        # Assigning one of two rivals would settle the question unasked.
        mark = "# " if name in contested and sources[0].rank != ASSIGNED else ""
        line = f"{mark}{name} = {f'[{text}]' if len(parts) > 1 else text}"
        yield line + _samples(sources[0].column) + (f" ({unit_text(unit)})" if unit else "")
    for question in questions:
        if not question.fields:
            continue
        is_guess = guesses.get(question.fields[0]) is question
        label = "GUESS" if is_guess else "QUESTION"
        yield ""
        yield from _comment(f"{label}: {_toml(question.column.text)} {question.why}")
        for name in question.fields:
            entry = matching.form.fields[name]
            unit_said = question.unit if entry.measure.is_numeric else None
            if unit_said == "":
                yield f"# Its unit is {entry.measure.value}."
                period = period_in(question.column.heading.unit)
                if name == "sum_insured" and (times := PERIODS.get(period, 1)) > 1:
                    yield from _comment(
                        f"An annuity's sum_insured is its amount for a year. For a {period} "
                        f"amount, put times = {times} after the unit."
                    )
            elif len(question.fields) > 1 or not is_guess:
                yield from _comment(f"{name}: {entry.parameter.help}")
            part = _part(Assigned(question.column.text, "?" if unit_said == "" else unit_said))
            mark = "" if is_guess and name == question.fields[0] else "# "
            yield f"{mark}{name} = {part}{_samples(question.column)}"


def _codes(matching: Matching, guesses: Mapping[str, Question]) -> Iterator[str]:
    columns = {d.fields[0]: d.column for d in matching.questions if len(d.fields) == 1}
    columns |= {name: parts[0].column for name, parts in matching.sources.items()}
    columns |= {name: question.column for name, question in guesses.items()}
    recoded = {d.fields[0] for d in matching.questions if d.unit is not None and d.fields}
    for name, entry in matching.form.fields.items():
        said = matching.layout.codes.get(name, {})
        unknown = (
            unknown_codes(matching, name, columns[name], name in recoded) if name in columns else []
        )
        if name == "product" and not said and not matching.supply.can_tell("term"):
            yield from _plans(matching, columns.get(name), unknown)
            continue
        if said or unknown:
            yield from ("", f"[codes.{name}]", *_pairs(said))
        if unknown:
            yield from _comment(f"QUESTION: what does each mean? {entry.parameter.help}")
            yield from (f'# {_toml(code)} = "?"' for code in unknown)


def _plans(matching: Matching, column: Column | None, codes: Sequence[str]) -> Iterator[str]:
    """Where no column has the term, a plan's code stands for that too."""
    if column is None or not codes:
        return
    keys = (key for key, own in matching.keys.items() if own.place == column.place)
    key = next(keys, column.text)
    yield ""
    yield from _comment(
        "QUESTION: what is each plan? Take the # off its lines, and fill them in. For cover for "
        "life, leave term out. Any other input can be added, such as premium_term. "
        f"product: {matching.form.fields['product'].parameter.help}"
    )
    for code in codes:
        yield from (f"# [by.{_key(key)}.{_key(code)}]", '# product = "?"', '# term = "?"')


def _part(part: Assigned) -> str:
    said = {k: v for k, v in part._asdict().items() if v != Assigned._field_defaults.get(k, ...)}
    return _toml(part.heading) if len(said) == 1 else f"{{ {', '.join(_pairs(said))} }}"


def _samples(column: Column) -> str:
    shown = " | ".join(cell_text(cell)[:24] for cell in column.cells[:_SAMPLES]) or "blank"
    return "  # " + "".join(filter(str.isprintable, shown))


def _comment(text: str, indent: str = "") -> list[str]:
    return [f"{indent}# {line}" for line in wrap("".join(filter(str.isprintable, text)), 92)]


def _pairs(values: Mapping[str, Any]) -> Iterator[str]:
    """A table or a frame that Python passed has no form here, and is still to be passed."""
    plain = (str, int, float, list, tuple, dt.date, Path)
    return (f"{_key(k)} = {_toml(v)}" for k, v in values.items() if isinstance(v, plain))


def _key(text: str) -> str:
    return text if re.fullmatch(r"[A-Za-z]\w*", text, re.ASCII) else _toml(text)


def _toml(value: Any) -> str:
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_toml, value))}]"
    if isinstance(value, int | float):
        return str(value).lower()
    text = value.resolve().as_posix() if isinstance(value, Path) else str(value)
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")
