"""How a message spells an option, for the command or for Python."""

import json
from collections.abc import Sequence

from xl_actuarial.portfolios.extracts.fields import Question

_OWN_FLAGS = (
    *("table", "rate", "valuation_date", "shock"),
    *("decimal", "date_order", "layout", "draft_layout"),
)


class Cures:
    def __init__(self, *, flags: bool) -> None:
        self.flags = flags

    def assign(self, name: str, heading: str) -> str:
        if self.flags:
            return f"--column {as_typed(f'{name}={heading}')}"
        return f'columns={{"{name}": {as_typed(heading)}}}'

    def ignore(self, heading: str) -> str:
        return f"--ignore {as_typed(heading)}" if self.flags else f"ignore=[{as_typed(heading)}]"

    def where_unit(self, heading: str) -> str:
        """Where a column's unit is stated. It follows "in"."""
        return "a layout"

    def instalments(self) -> str:
        """What says that each premium is one payment."""
        return 'unit = "instalment" for its column in a layout'

    def flag(self, name: str) -> str:
        return self.option(name, "").rstrip('=" ')

    def option(self, name: str, value: str) -> str:
        if not self.flags:
            return f'{name}="{value}"'
        if name in _OWN_FLAGS:
            return f"--{name.replace('_', '-')} {value}"
        return f"--set {name}={value}"

    def for_unconfirmed(self, headings: Sequence[str]) -> str:
        """Names every one, so that none is dropped unseen."""
        if not headings:
            return ""
        named, is_one = ", ".join(map(as_typed, headings)), len(headings) == 1
        heading = headings[0] if is_one else "HEADING"
        return (
            f"Not confirmed: {named}. {'This column is' if is_one else 'These columns are'} not "
            f"used. If {'it' if is_one else 'one'} holds an input, add "
            f"{self.assign('INPUT', heading)}; if not, {self.ignore(heading)}."
        )

    def for_draft(self) -> str:
        saving = "--draft-layout FILE saves it" if self.flags else "it is the error's .draft"
        return (
            f"A layout says all this once. Check this draft ({saving}), "
            f"and give it with {self.option('layout', 'FILE')}:"
        )

    def for_question(self, question: Question) -> str:
        text, fields = question.column.text, question.fields
        said = f'The column "{text}" {question.why}'
        if not fields:
            return (
                f"{said} To go on without it, add {self.ignore(text)}." if question.stops else said
            )
        if question.unit is not None:
            return f"{said} Say so in {self.where_unit(text)}."
        assign = self.assign(fields[0] if len(fields) == 1 else "INPUT", text)
        if question.stops:
            return f"{said} If so, add {assign}; if not, {self.ignore(text)}."
        return f"{said} To use it, add {assign} or give a layout."


def as_typed(text: str) -> str:
    """In quotes, whole and escaped, so that the advice can be copied."""
    return json.dumps(text, ensure_ascii=False)
