"""From rates for groups of ages to a rate for each age."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from xl_actuarial.engine.errors import require
from xl_actuarial.engine.numbers import Floats
from xl_actuarial.engine.survival.table import MortalityTable

CLOSING_AGE = 120
EXPANDED = "; expanded "  # In a table's source, this comes before the way in which it was.


class Group(NamedTuple):
    start: int
    width: int  # 0 for an open group, such as 85+.
    is_bare: bool = False  # It was given by its first age alone.

    def __str__(self) -> str:
        if self.width == 1:
            return str(self.start)
        return f"{self.start}-{self.start + self.width - 1}" if self.width else f"{self.start}+"


def forces_of(groups: list[Group], probabilities: Floats) -> Floats:
    """The constant force that gives each group's nq. That of a q of 1 is infinite."""
    with np.errstate(divide="ignore"):
        return np.asarray(-np.log1p(-probabilities) / [group.width or 1 for group in groups])


@dataclass(frozen=True)
class Expansion:
    """Single ages that keep each group's survival, e^(-width × force)."""

    groups: list[Group]
    forces: Floats
    standard: MortalityTable | None = None

    @property
    def method(self) -> str:
        if self.standard is None:
            return "with a constant force within each group of ages"
        rates = "the ultimate rates of " * bool(self.standard.select_period)
        return f"with the shape of {rates}{self.standard.name} (Kostaki's method)"

    def _shape(self, group: Group) -> Floats:
        """The hazard at each of the group's ages, but for the factor K."""
        if self.standard is None:
            closing = [np.inf] * (not group.width)
            return np.append(np.ones(group.width or max(CLOSING_AGE - group.start, 0)), closing)
        row = group.start - self.standard.first_age
        rates = self.standard.rates[row : row + group.width if group.width else None]
        is_usable = len(rates) == group.width and rates.any() and rates.max() < 1
        require(
            bool(row >= 0 and (is_usable if group.width else len(rates))),
            "The standard, {table.name}, cannot give a shape to the group {group}: it needs rates "
            "between 0 and 1 there. Its ages are {table.first_age} to {table.last_age}. "
            "Choose another standard, or leave that group out.",
            table=self.standard,
            group=group,
        )
        with np.errstate(divide="ignore"):
            return -np.log1p(-rates)

    @cached_property
    def factors(self) -> list[float]:
        """Each group's K. With no standard, that is its force."""
        factors: list[float] = []
        for group, force in zip(self.groups, self.forces.tolist(), strict=True):
            if group.width:
                factors.append(force * group.width / float(self._shape(group).sum()))
            elif self.standard is None:
                message = (
                    "The probability for {group} is 1, which does not say how long those lives "
                    "last. Name a standard table for the shape, or give central rates."
                )
                require(force < np.inf or group.start >= CLOSING_AGE, message, group=group)
                factors.append(force)
            else:
                message = "The open group {group} needs a group with some deaths just before it."
                require(any(factors[-1:]), message, group=group)
                factors.append(factors[-1])
        return factors

    @cached_property
    def rates(self) -> Floats:
        """From the first group's first age, and no further than a rate of 1."""
        pairs = zip(self.factors, self.groups, strict=True)
        rates: Floats = -np.expm1(
            -np.concatenate([factor * self._shape(group) for factor, group in pairs])
        )
        return rates[: (rates == 1).argmax() + 1] if (rates == 1).any() else rates
