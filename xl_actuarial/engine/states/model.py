"""The states of a model, and the rates of its moves by age."""

from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from xl_actuarial.engine.errors import require
from xl_actuarial.engine.numbers import Floats, Indices, Numbers

_MOST_BANDS = 20_000


class Figures(Enum):
    PROBABILITIES = auto()
    FORCES = auto()
    SMOOTH_FORCES = auto()


class Bands(NamedTuple):
    """t years into a band of ages, a move's rate is level × e^(growth t) + slope × t."""

    ages: Floats  # At which each starts. The last has no end, and its rates are constant.
    level: Floats  # By band, the state left and the state entered.
    growth: Floats
    slope: Floats

    def after(self, band: Indices, years: Floats) -> "Bands":
        """What is left of these bands, so many years into each."""
        growth, slope, t = self.growth[band], self.slope[band], years[:, None, None]
        level = np.maximum(self.level[band] * np.exp(growth * t) + slope * t, 0)
        return Bands(self.ages[band] + years, level, growth, slope)


@dataclass(frozen=True, eq=False)
class Model:
    states: tuple[str, ...]
    moves: tuple[tuple[int, int], ...]
    ages: Floats
    rates: Floats  # By row, the state left and the state entered.
    is_open: bool  # The last row is plainly meant for all later ages.
    is_banded: bool  # Its ages are written as bands, such as 20-29.

    def bands(self, figures: Figures) -> Bands:
        if figures is Figures.SMOOTH_FORCES:
            return self._smooth
        zeros = np.broadcast_to(0.0, self.rates.shape)
        return Bands(self.ages, self.rates, zeros, zeros)

    @cached_property
    def _smooth(self) -> Bands:
        """Rows are halved until the chances of a step change gently with the age at its start."""
        start, end = self.rates, np.concatenate([self.rates[1:], self.rates[-1:]])
        widths = np.diff(self.ages, append=self.ages[-1] + 1)[:, None, None]
        is_log = (start > 0) & (end > 0)
        growth = np.where(is_log, np.log(end) - np.log(start), 0) / widths
        rows = Bands(self.ages, start, growth, np.where(is_log, 0, end - start) / widths)
        row, offset, width = np.arange(len(start)), np.zeros(len(start)), widths.ravel()
        while True:
            bands, w = rows.after(row, offset), width[:, None, None]
            change = abs(rows.after(row, offset + width).level - bands.level)
            is_steep = (change * w > 0.25) & (change > 0.05 * bands.level)
            parts = 1 + (is_steep | (abs(bands.growth) * w > 0.25)).any(axis=(1, 2))
            if parts.max() == 1:
                return bands
            require(
                parts.sum() <= _MOST_BANDS,
                "The forces of model rise and fall too steeply to be joined smoothly. Check them, "
                'or give the kind "forces".',
            )
            row, offset = row.repeat(parts), offset.repeat(parts)
            width = (width / parts).repeat(parts)
            seconds = parts.cumsum()[parts == 2] - 1
            offset[seconds] += width[seconds]

    @cached_property
    def leads_to(self) -> NDArray[np.bool_]:
        """Whether a life in one state can be in another later, on the last row's rates."""
        count = len(self.states)
        return np.linalg.matrix_power(np.eye(count) + (self.rates[-1] > 0), count) > 0

    def move_name(self, move: tuple[int, int]) -> str:
        return ">".join(self.states[state] for state in move)


class Benefit(NamedTuple):
    """So much a year in `state`; or, with `to_state`, so much for each move."""

    state: int
    to_state: int | None
    amount: float


class Basis(NamedTuple):
    """A model, what its figures are, and a life in it."""

    model: Model
    figures: Figures
    age: Numbers
    state: int
