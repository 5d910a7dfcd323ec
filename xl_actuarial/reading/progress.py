"""How far a long task has got. Its steps report their own shares, and need not know who listens."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from contextvars import ContextVar
from typing import TypeVar

Progress = Callable[[float], object]
Row = TypeVar("Row")

_listener: ContextVar[Progress] = ContextVar("listener", default=float)
Announcer = Callable[[str], AbstractContextManager[object]]
_announcer: ContextVar[Announcer] = ContextVar("announcer", default=nullcontext)


def report(share: float) -> None:
    """Of the present stage."""
    _listener.get()(share)


def reported(rows: Sequence[Row]) -> Iterator[Row]:
    """The rows, with the share of them that has been taken as the progress."""
    for start in range(0, len(rows), 1000):
        report(start / len(rows))
        yield from rows[start : start + 1000]


def in_turn(steps: list[Callable[[], Row]]) -> Iterator[Row]:
    """The result of each step, as a stage of its own. A step leaves the list when it is done."""
    for number in range(count := len(steps)):
        with stage(number / count, (number + 1) / count):
            result = steps.pop(0)()
            report(1)
        yield result


@contextmanager
def reporting(progress: Progress | None) -> Iterator[None]:
    """`progress` is told a share from 0 to 1 that never falls. None leaves the present listener."""
    tell, highest = progress or _listener.get(), 0.0

    def rising(share: float) -> None:
        nonlocal highest
        tell(highest := min(max(highest, share), 1))

    token = _listener.set(rising)
    try:
        yield
        if progress:
            rising(1)
    finally:
        _listener.reset(token)


@contextmanager
def stage(start: float, end: float) -> Iterator[None]:
    """The steps within it fill this span of the present stage."""
    outer = _listener.get()
    token = _listener.set(lambda share: outer(start + share * (end - start)))
    try:
        yield
    finally:
        _listener.reset(token)


def waiting(what: str) -> AbstractContextManager[object]:
    """For a step that cannot tell how far it has got, such as another program's."""
    return _announcer.get()(what)


@contextmanager
def announcing(announcer: Announcer) -> Iterator[None]:
    token = _announcer.set(announcer)
    try:
        yield
    finally:
        _announcer.reset(token)
