"""Numbers a column's different cells, so that each is read only once."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import count
from operator import itemgetter

import numpy as np

from xl_actuarial.engine.numbers import Indices
from xl_actuarial.functions import Coded
from xl_actuarial.reading.grids.cells import Cell

_MOST_AMOUNTS = 2000


class Coder:
    """Amounts of money may all differ, and then looking each one up costs more than reading it."""

    def __init__(self, is_money: bool) -> None:
        self._is_money = is_money
        self._known: dict[Cell, int] = defaultdict(count().__next__)
        self._codes: list[Indices] = []
        self._uncoded: list[Cell] = []

    def add(self, cells: Sequence[Cell]) -> None:
        if self._is_money and len(self._known) > _MOST_AMOUNTS:
            self._uncoded += cells
            return
        codes = itemgetter(*cells)(self._known)
        self._codes.append(np.fromiter(codes if len(cells) > 1 else [codes], np.intp, len(cells)))

    def column(self) -> Coded:
        uncoded = len(self._known) + np.arange(len(self._uncoded))
        return Coded(np.concatenate([*self._codes, uncoded]), [*self._known, *self._uncoded])
