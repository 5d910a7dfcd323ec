"""The Templates command: the shipped workbooks' titles, and a copy of one to work in."""

import os
from collections.abc import Iterable, Mapping
from itertools import count
from pathlib import Path

from platformdirs import user_documents_path

from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.hosts.commands.workbook_list import PAPERS, TEMPLATES, shipped_workbooks
from xl_actuarial.reading.files import describe_os_error

Menu = Mapping[str, "str | Menu"]
"""Each title leads to a workbook's name, or to a menu of its own."""


def menu() -> Menu:
    """The quickstart, then the groups, then any workbook that is in no group."""
    titles = {name: name.replace("-", " ").capitalize() for name in shipped_workbooks()}

    def take(names: Iterable[str]) -> dict[str, str]:
        return {titles.pop(name): name for name in names if name in titles}

    groups: dict[str, Iterable[str]] = {**TEMPLATES, "Papers": PAPERS}
    first = take(["quickstart"])
    grouped = {group: entries for group, names in groups.items() if (entries := take(names))}
    return {**first, **grouped, **take(list(titles))}


def documents_folder() -> Path:
    return user_documents_path() / "xl-actuarial"


def copy_template(name: str, folder: Path | None = None) -> Path:
    """A new file, by default in Documents/xl-actuarial. One of that name is never replaced."""
    shipped = shipped_workbooks()
    if name not in shipped:
        raise ActuarialError(f"There is no template {name}. There are: {', '.join(shipped)}.")
    folder = folder or documents_folder()
    try:
        folder.mkdir(parents=True, exist_ok=True)
        return _write_new(folder, name, shipped[name].read_bytes())
    except OSError as error:
        raise ActuarialError(
            f"Cannot copy {name} to {describe_os_error(error, folder)}."
        ) from error


def _write_new(folder: Path, name: str, content: bytes) -> Path:
    numbers = count(2)
    path = folder / f"{name}.xlsx"
    while True:
        try:
            path.touch(exist_ok=False)
            break
        except OSError:  # For a folder of that name, Windows says that permission is refused.
            if not os.path.lexists(path):
                raise
            path = folder / f"{name} ({next(numbers)}).xlsx"
    try:
        path.write_bytes(content)
    except OSError:
        path.unlink()
        raise
    return path
