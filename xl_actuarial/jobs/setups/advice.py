"""Makes a run's own messages speak of the setup's cells, and not of flags or TOML."""

import re
from collections.abc import Sequence
from pathlib import Path

from xl_actuarial.jobs.setups import choices, words
from xl_actuarial.jobs.setups.setup import Setup
from xl_actuarial.portfolios.extracts.advice import Cures
from xl_actuarial.portfolios.extracts.fields import Question


class SetupCures(Cures):
    def __init__(self, setup: Setup) -> None:
        super().__init__(flags=True)
        self._setup = setup

    def _cell(self, heading: str, key: str = "what") -> str:
        rows = self._setup.rows_of(heading)
        if rows:
            return rows[0].cells.get(key, "")
        return f"its row of the sheet {self._setup.say(words.COLUMNS)}"

    def assign(self, name: str, heading: str) -> str:
        text = choices.input_text(self._setup.job.form, name, self._setup.language)
        return f'"{text}" in {self._cell(heading)}'

    def ignore(self, heading: str) -> str:
        return self.assign(next(iter(choices.OTHER_USES)), heading)

    def where_unit(self, heading: str) -> str:
        return self._cell(heading, "unit")

    def instalments(self) -> str:
        heading = next((row.heading for row in self._setup.columns if row.what == "premium"), "")
        period = self._setup.say(choices.PERIODS["instalment"])
        return f'"{period}" in {self._cell(heading, "period")}'

    def option(self, name: str, value: str) -> str:
        return f'"{value}" in {self._setup.cell(name)}'

    def for_unconfirmed(self, headings: Sequence[str]) -> str:
        return " ".join(
            f'{self._cell(heading)}: We cannot read "{heading}" as this says. It needs words '
            "such as lapsed or dead. If it has codes, take the ended policies out of the file, "
            'and choose "not used".'
            for heading in headings
        )

    def for_question(self, question: Question) -> str:
        text = question.column.text
        if question.unit is not None and question.stops:
            return (
                f'{self._cell(text, "unit")}: The column "{text}" {question.why} Choose its unit.'
            )
        return f"{self._cell(text)}: {super().for_question(question)}"


def reworded(setup: Setup, message: str) -> str:
    """For advice that is not written through `Cures`. A draft of a layout is no help here."""
    message = message.partition("\n\nA layout says")[0]
    cures = SetupCures(setup)
    message = re.sub(r"--set (\w+)=(\w+)", lambda flag: cures.option(flag[1], flag[2]), message)
    flags = "|".join(name.replace("_", "-") for name in setup.cells)
    message = re.sub(
        f"--({flags})\\b( FILE)?", lambda flag: setup.cell(flag[1].replace("-", "_")), message
    )
    message = re.sub(r"the layout's \[by\.(.+?)\]", r"the group \1", message)
    message = re.sub(r",? under \[codes\.\w+\]", f" on {setup.say(words.CODES)}", message)
    return re.sub(
        r"\b(A|The) layout", "The setup", re.sub(r"\b(a|the) layout", "the setup", message)
    )


def with_its_cell(setup: Setup, message: str) -> str:
    """A run's own message names no cell. It starts with the input, or else it quotes the answer."""
    if any(re.match(r"\w+![A-Z]+\d", word) for word in message.split()):
        return message
    cells = {row.what: row.cells["what"] for row in setup.columns} | setup.range_cells
    cells |= {name: setup.cell(name) for name in setup.answers}
    quoted = (
        name
        for name, cell in reversed(setup.answers.items())
        if isinstance(cell, str) and name not in ("source", "date_is_for")
        if f'"{cell}"' in message or ("." in cell and Path(cell).name in message)
    )
    first = message.partition(" ")[0]
    name = first if first in cells else next(quoted, "")
    return f"{cells[name]}: {message}" if name else message
