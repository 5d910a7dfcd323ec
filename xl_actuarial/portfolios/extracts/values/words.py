"""A column of words, codes or schedules, as the functions take them."""

from collections.abc import Mapping
from typing import Any

from xl_actuarial.functions import Coded
from xl_actuarial.portfolios.extracts.cells import code_key, is_empty
from xl_actuarial.portfolios.extracts.columns.matching import Source
from xl_actuarial.portfolios.extracts.fields import Field
from xl_actuarial.portfolios.extracts.values.schedules import schedule_in
from xl_actuarial.reading.headings.units import Measure


def read_words(
    entry: Field, source: Source, column: Coded, codes: Mapping[str, Any], fallback: Any
) -> Coded:
    """`codes` are the user's meanings, by their keys. `fallback` is for blank cells."""
    choices = ["" if is_empty(cell) else cell for cell in column.choices]
    if entry.measure is Measure.SCHEDULE:
        is_percent = "percent" in source.unit
        choices = [cell if cell == "" else schedule_in(cell, is_percent) for cell in choices]
    elif entry.codes:
        choices = list(map(entry.decoded, choices))
    if codes:
        pairs = zip(column.choices, choices, strict=True)
        choices = [codes.get(code_key(cell), usual) for cell, usual in pairs]
    return column._replace(choices=[fallback if is_empty(own) else own for own in choices])
