"""Keeps the last results of a slow calculation, since a sheet often asks for one in many cells."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache, wraps
from typing import Any, TypeVar

import numpy as np

_KEPT = 32
Result = TypeVar("Result")


@dataclass(frozen=True)
class _Arguments:
    """Equal if they hold the same values. A table is the same only as itself."""

    named: dict[str, Any] = field(compare=False)
    values: tuple[Any, ...]


def _frozen(value: Any) -> tuple[Any, ...]:
    if isinstance(value, np.ndarray):
        return value.shape, value.dtype, value.tobytes()
    if isinstance(value, tuple | list):
        return tuple(map(_frozen, value))
    return type(value), value


def keeping_recent(calculate: Callable[..., Result]) -> Callable[..., Result]:
    """For arguments that have been read, and are given by name. No one may change the result."""

    @lru_cache(maxsize=_KEPT)
    def kept(arguments: _Arguments) -> Result:
        return calculate(**arguments.named)

    @wraps(calculate)
    def recall(**named: Any) -> Result:
        is_many = any(type(value) is np.ndarray for value in named.values())
        return calculate(**named) if is_many else kept(_Arguments(named, _frozen([*named.items()])))

    return recall
