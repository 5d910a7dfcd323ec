"""What any command shows as it works: notes, problems and progress."""

import sys
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from xl_actuarial.cli.invocation import as_typed
from xl_actuarial.reading.files import FileNote, open_file_note
from xl_actuarial.reading.progress import announcing
from xl_actuarial.reading.text import number_listing


def one_line(text: str) -> str:
    """Text from a file must not move the cursor or start a line of its own."""
    return "".join(character if character.isprintable() else " " for character in text)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def print_problem(text: str) -> None:
    print(as_typed(one_line(text)), file=sys.stderr)


def print_warnings(notes: Iterable[str]) -> None:
    for note in dict.fromkeys(notes):
        print_problem(f"Note: {note}")


def by_rows(said: Iterable[tuple[int, str]]) -> Iterator[tuple[str, str]]:
    """Each text once, with its rows, such as "Rows 2, 5"."""
    rows: dict[str, list[int]] = {}
    for number, text in said:
        rows.setdefault(text, []).append(number)
    for text, numbers in rows.items():
        yield f"Row{'s' * (len(numbers) > 1)} {number_listing(numbers)}", text


@contextmanager
def printing_file_notes() -> Iterator[None]:
    """What Python's callers get as a FileNote, a command prints as a note."""
    show_others = warnings.showwarning

    def show(message: Warning | str, *details: Any, **more: Any) -> None:
        if isinstance(message, FileNote):
            print_warnings([str(message)])
        else:
            show_others(message, *details, **more)

    with warnings.catch_warnings(action="always", category=FileNote):
        warnings.showwarning = show
        yield


def note_open_files(source: Path | None = None, output: Path | None = None) -> None:
    """A workbook that is recalculated needs no `source`: its own warnings say this."""
    advice = "Close it there without saving, to see the new one."
    if source and (note := open_file_note(source)):
        print_warnings([note])
    if output and (note := open_file_note(output, advice)):
        print_warnings([note])


@contextmanager
def progress_bar(label: str) -> Iterator[Callable[[float], None]]:
    """Gives a function that takes the share done. Only a terminal is shown anything."""
    if not sys.stderr.isatty():
        yield lambda _: None
        return
    # Rich is slow to load, and a command that is run by a script never needs it.
    from rich.console import Console
    from rich.progress import Progress, TimeElapsedColumn

    bar = Progress(
        *Progress.get_default_columns()[:3],
        TimeElapsedColumn(),
        console=Console(stderr=True),
        transient=True,
    )

    task = bar.add_task(label, total=None)

    @contextmanager
    def show_wait(what: str) -> Iterator[None]:
        bar.update(task, visible=False)
        wait = bar.add_task(what, total=None)
        try:
            yield
        finally:
            bar.remove_task(wait)
            bar.update(task, visible=True)

    with bar, announcing(show_wait):
        yield lambda share: bar.update(task, total=1, completed=share)
