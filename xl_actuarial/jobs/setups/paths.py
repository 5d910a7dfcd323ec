"""The files that a setup names, and where it may write. Someone else may have sent it."""

import datetime as dt
import os
import re
from itertools import count
from pathlib import Path

from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.jobs.setups.setup import Setup
from xl_actuarial.portfolios.employees.wording.phrases import Phrase
from xl_actuarial.reading.grids.cells import Cell

# Merely looking for \\server\share sends Windows' log-in to that server.
_ADDRESS = re.compile(r"[\\/]{2}|[\\/]\?\?|[a-z][a-z0-9+.-]+:", re.IGNORECASE)
_NOT_IN_A_NAME = re.compile(r'[<>:"|?*\x00-\x1f]')
_NO_ADDRESS = Phrase(
    "A setup names files, and never a server or an address. Keep the setup in the file's own "
    "folder, and give only its name.",
    "Setup hanya menyebut berkas, bukan server atau alamat. Simpan setup di folder berkas itu, dan "
    "tulis namanya saja.",
)
_NO_FILE = Phrase("There is no file {path}.", "Berkas {path} tidak ada.")
_OUTSIDE = Phrase(
    "A setup writes only in its own folder. Give a plain name, as in {name}.xlsx.",
    "Setup hanya menulis di foldernya sendiri. Tulis nama saja, misalnya {name}.xlsx.",
)


def path_named(setup: Setup, folder: Path, cell: Cell) -> Path:
    """Windows' "Copy as path" puts quotation marks round it."""
    text = str(cell).strip().strip('"').strip()
    if _ADDRESS.match(text) or "\0" in text:
        raise ActuarialError(setup.say(_NO_ADDRESS))
    return Path(os.path.normpath(folder / text.replace("\\", "/")))


def file_named(setup: Setup, folder: Path, cell: Cell) -> Path:
    if not (path := path_named(setup, folder, cell)).is_file():
        raise ActuarialError(setup.say(_NO_FILE, path=path))
    return path


def relative(path: Path, folder: Path) -> str:
    try:
        return Path(os.path.relpath(path, folder)).as_posix()
    except ValueError:  # On another of Windows' drives.
        return str(path.absolute())


def written(path: Path, folder: Path) -> str:
    """As a new setup names it."""
    if _ADDRESS.match(text := relative(path, folder)):
        raise ActuarialError(f"{path} is on a server. Save the setup there too, beside it.")
    return text


def output_named(setup: Setup, folder: Path) -> Path:
    """Before the dates are added to its name."""
    usual = setup.job.result.say(setup.language)
    text = str(setup.answers.get("output", usual)).strip().replace("\\", "/")
    is_plain = not text.startswith("/") and not _NOT_IN_A_NAME.search(text)
    path = folder / (text if text.lower().endswith((".xlsx", ".csv")) else f"{text}.xlsx")
    if not is_plain or not path.parent.resolve().is_relative_to(folder.resolve()):
        raise ActuarialError(setup.say(_OUTSIDE, name=usual))
    return path


def dated(output: Path, date: str, source: str) -> Path:
    """As in valued_2026-01-31_policies_run-2026-02-03.xlsx."""
    parts = (output.stem, date, _tag(source), f"run-{dt.date.today()}")
    return unused_name(output.with_name("_".join(filter(None, parts)) + output.suffix))


def earlier_runs(output: Path, source: str) -> dict[Path, tuple[str, bool]]:
    """By the names of the results: each one's valuation date, and whether it is of this source."""
    pattern = re.compile(rf"{re.escape(output.stem)}_(\d{{4}}-\d\d-\d\d)_(.*)_run-[\d_-]+\.\w+")
    found = {path: pattern.fullmatch(path.name) for path in output.parent.glob("*_run-*")}
    return {path: (m[1], m[2] == _tag(source)) for path, m in found.items() if m}


def unused_name(path: Path) -> Path:
    """Nor is a PDF of that name replaced."""
    names = (path.with_stem(f"{path.stem}_{n}") if n > 1 else path for n in count(1))
    return next(p for p in names if not any(map(os.path.lexists, (p, p.with_suffix(".pdf")))))


def next_copy(setup: Path) -> Path:
    """That of setup_2.xlsx is setup_3.xlsx."""
    first = setup.with_name(re.sub(r"_[2-9]$|_[1-9]\d$", "", setup.stem) + ".xlsx")
    return unused_name(first if first.exists() else setup.with_suffix(".xlsx"))


def _tag(source: str) -> str:
    return "-".join(re.findall(r"[^\W_]+", source.rpartition(".")[0] or source))[-50:]
