"""Some rows of an extract, as a value of each field for each row."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from xl_actuarial.engine.numbers import Floats
from xl_actuarial.functions import Coded
from xl_actuarial.portfolios.extracts.advice import Cures
from xl_actuarial.portfolios.extracts.fields import Form
from xl_actuarial.portfolios.extracts.values.faults import Faults
from xl_actuarial.portfolios.extracts.values.figures import number_given


@dataclass
class Chunk:
    """In `arguments` a field is one value, an array of numbers with blanks masked, or `Coded`."""

    arguments: dict[str, Any]
    faults: Faults
    numbers: dict[int, Floats]  # The columns of figures as they were typed, by place.
    cures: Cures
    meant: frozenset[str]  # The fields whose figures the user has confirmed.
    is_strict: bool
    as_read: dict[str, Floats] = field(default_factory=dict)  # Of fields that `infer` rescales.
    noted_rows: Counter[str] = field(default_factory=Counter)  # The reader's, for all its chunks.

    @property
    def size(self) -> int:
        return len(self.faults.bad)

    def coded(self, name: str) -> Coded:
        value = self.arguments.get(name)
        return value if isinstance(value, Coded) else Coded(np.zeros(self.size, np.intp), [value])


def numbers_of(form: Form, name: str, value: Any) -> Any:
    """A numeric field's value or values, with NaN for a blank."""
    entry = form.fields[name]
    if isinstance(value, Coded):
        return np.array([number_given(entry, choice) for choice in value.choices])[value.codes]
    if isinstance(value, np.ndarray):
        return np.ma.filled(value, np.nan)
    return number_given(entry, value)
