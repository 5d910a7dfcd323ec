"""Runs a function over arrays, so that a bad element spoils only itself.

Elements that share their words and tables go to the engine together, a bounded run at a time.
"""

import heapq
import math
from collections.abc import Callable, Iterator
from itertools import repeat
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from xl_actuarial.declaring.parameter import Column
from xl_actuarial.engine.errors import ActuarialError, Code, ElementsError
from xl_actuarial.engine.numbers import Indices, distinct
from xl_actuarial.engine.workload import TooMuchWorkError, limited, spend

MOST_RESULTS = 100_000_000
RUN = 2**16
_STEPS_A_RUN = 5000  # What a run costs, however few its elements.
_FEW_LOADINGS = 50

Elements: TypeAlias = Indices | slice
ErrorAt: TypeAlias = Callable[[int], ActuarialError]
Compute: TypeAlias = Callable[[dict[str, Any]], Any]


class Outcome:
    """`values`, with NaN where an element failed, and the errors of those that did."""

    def __init__(self, values: NDArray[Any], shape: tuple[int, ...]) -> None:
        self.values, self.shape = values, shape
        self._faults: list[tuple[Indices, Indices, ErrorAt]] = []

    def fail(self, indices: Indices, places: Indices, error_at: ErrorAt) -> None:
        """`error_at(places[k])` is the error of `indices[k]`. It is made only when asked for."""
        self._faults.append((indices, places, error_at))

    def errors(self) -> Iterator[tuple[int, ActuarialError]]:
        """Each failed element's flat index and error, in order."""
        faults = (zip(indices, places, repeat(at)) for indices, places, at in self._faults)
        return ((int(index), at(int(place))) for index, place, at in heapq.merge(*faults))

    def or_raise(self) -> NDArray[Any]:
        for index, error in self.errors():
            place = tuple(map(int, np.unravel_index(index, self.shape)))
            position = place[0] if len(place) == 1 else place
            raise ActuarialError(f"At position {position}: {error}", error.code)
        return self.values


def shape_of(arguments: dict[str, Any]) -> tuple[int, ...]:
    shapes = {name: value.shape for name, value in arguments.items() if type(value) is Column}
    try:
        return np.broadcast_shapes(*shapes.values())
    except ValueError:
        sizes = ", ".join(f"{name} is {'×'.join(map(str, shapes[name]))}" for name in shapes)
        raise ActuarialError(f"The arrays do not fit together: {sizes}.") from None


def broadcast(
    compute: Compute, arguments: dict[str, Any], each: tuple[int, ...], dtype: type, most: int = RUN
) -> Outcome:
    """`each` is the shape of one element's result."""
    shape = shape_of(arguments)
    size = math.prod(shape)
    if size > MOST_RESULTS:
        message = f"The result would have {size:,} values; the limit is {MOST_RESULTS:,}."
        raise ActuarialError(message, Code.NUM)
    values: NDArray[Any] = np.empty((size, *each), dtype)
    outcome = Outcome(values.reshape(shape + each), shape)
    columns = {name: value for name, value in arguments.items() if type(value) is Column}

    def flat(array: NDArray[Any]) -> NDArray[Any]:
        return np.broadcast_to(array, shape).reshape(-1)

    good = _set_aside_bad_inputs(list(columns.values()), flat, outcome)
    if good is not None:
        values[~good] = np.nan
    numbers = {name: flat(c.numbers) for name, c in columns.items() if c.numbers is not None}
    settings = {name: c.setting for name, c in columns.items() if c.setting is not None}
    codes = {name: flat(setting.codes) for name, setting in settings.items()}
    most = min(most, _longest_run(columns))
    with limited(size) as budget:
        for run, runs_left in _runs(list(codes.values()), good, size, most):
            budget.start_run(runs_left)
            first = run.start if isinstance(run, slice) else run[0]
            chosen = {name: settings[name].choices[codes[name][first]] for name in settings}
            fixed = arguments | {name: value for name, value in chosen.items() if value is not ...}
            varying = {name: numbers[name] for name in numbers if type(fixed[name]) is Column}
            _compute_run(compute, fixed, varying, run, values, outcome)
    return outcome


def add_up(compute: Compute, arguments: dict[str, Any], weight: str) -> Any:
    """The sum of what each run gives. The weight goes as an array, so that a run knows its size."""
    shape = shape_of(arguments)
    parts: list[Any] = []
    if not math.prod(shape):
        raise ActuarialError("The arrays are empty, so there is nothing to add up.")
    if type(arguments[weight]) is not Column:
        weights = np.broadcast_to(float(arguments[weight]), shape)
        arguments = arguments | {weight: Column.of(weights)}

    def keep(some: dict[str, Any]) -> float:
        part = compute(some)
        parts.append(parts.pop() + part if parts else part)
        return 0.0

    broadcast(keep, arguments, (), float).or_raise()
    return parts[0]


def _longest_run(columns: dict[str, Column]) -> int:
    rates, extras = (
        columns[x].numbers if x in columns else None for x in ("rate", "extra_mortality")
    )
    # Each extra mortality needs its own rates for a lifetime, which would fill the memory.
    if extras is not None and len(np.unique(extras)) > _FEW_LOADINGS:
        return RUN // 16
    # At their own rates elements share no sums, so runs may as well fit the processor's cache.
    return RUN // 4 if rates is not None and rates.size > RUN else RUN


def _set_aside_bad_inputs(
    columns: list[Column], flat: Callable[[NDArray[Any]], NDArray[Any]], outcome: Outcome
) -> NDArray[np.bool_] | None:
    good = None
    for column in columns:
        if column.bad is None or not column.bad.any():
            continue
        bad = flat(column.bad)
        indices = np.flatnonzero(bad if good is None else bad & good)
        origins = flat(np.arange(column.bad.size).reshape(column.shape))[indices]
        outcome.fail(indices, origins, column.error_at)
        good = ~bad if good is None else good & ~bad
    return good


def _runs(
    codes: list[Indices], good: NDArray[np.bool_] | None, size: int, most: int
) -> Iterator[tuple[Elements, float]]:
    """Each run, and how many of its size are left of the elements that share its words."""
    if not codes and good is None:
        for start in range(0, size, most):
            yield slice(start, min(start + most, size)), max((size - start) / most, 1)
        return
    indices = np.arange(size) if good is None else np.flatnonzero(good)
    if not len(indices):
        return
    examples, places = distinct([code[indices] for code in codes], len(indices))
    spend(len(examples) * _STEPS_A_RUN)
    order = places.astype(np.min_scalar_type(len(examples))).argsort(kind="stable")
    for group in np.split(indices[order], np.bincount(places).cumsum()[:-1]):
        for start in range(0, len(group), most):
            yield group[start : start + most], max((len(group) - start) / most, 1)


def _compute_run(
    compute: Compute,
    fixed: dict[str, Any],
    varying: dict[str, NDArray[Any]],
    run: Elements,
    values: NDArray[Any],
    outcome: Outcome,
) -> None:
    """Try the run, and try it again without the elements that a check refuses."""
    while True:
        try:
            values[run] = compute(fixed | {name: array[run] for name, array in varying.items()})
        except TooMuchWorkError:
            raise
        except ActuarialError as error:
            indices = np.arange(run.start, run.stop) if isinstance(run, slice) else run
            run = _fail(error, indices, values, outcome)
            if len(run):
                continue
        return


def _fail(error: ActuarialError, run: Indices, values: NDArray[Any], outcome: Outcome) -> Indices:
    """Record the error, and return the elements that it leaves."""
    error.__traceback__ = None  # It would keep every array of the failed attempt alive.
    values[run] = np.nan
    if not isinstance(error, ElementsError) or error.bad.shape != run.shape:
        outcome.fail(run, run, lambda _: error)
        return run[:0]
    places = np.flatnonzero(error.bad)
    outcome.fail(run[places], places, lambda place: ActuarialError(error.reason(place), error.code))
    return run[~error.bad]
