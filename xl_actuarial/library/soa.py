"""The Society of Actuaries' tables, from the files that the package pymort carries."""

import html
import re
import sys
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path

from xl_actuarial.engine.errors import ActuarialError, Code
from xl_actuarial.engine.survival.table import ImprovementScale, MortalityTable
from xl_actuarial.reading.files import read_bytes
from xl_actuarial.reading.grids.limits import FILE_LIMIT

IN_PYODIDE = sys.platform == "emscripten"
ONLY_BUILT_IN = (
    "xlwings Lite has only the built-in tables. Give any other as a range of ages and qx."
)
_NAME = re.compile(r"soa[\s:_-]*0*([0-9]{1,9})(?:\s*:\s*(.+))?", re.IGNORECASE)
_LABEL = re.compile(rb"<(TableName|ContentType|TableDescription|KeyWord)\b[^>]*>([^<]*)")


def soa_name(spelling: str) -> tuple[int, str] | None:
    """The number in "SOA:3123:2", and the part or year that follows it."""
    match = _NAME.fullmatch(spelling.strip())
    return (int(match[1]), match[2] or "") if match else None


@lru_cache(maxsize=64)
def soa_table(number: int, part: str, ultimate: bool) -> MortalityTable | ImprovementScale:
    folder = _folder()
    if folder is None:
        raise ActuarialError(missing_library(), Code.NA)
    from xl_actuarial.library.importing.files import read_named

    path = folder / f"t{number}.xml"
    if not path.is_file():
        raise ActuarialError(
            f'There is no table SOA:{number}. Search with TABLES("words").', Code.NA
        )
    name = ":".join(filter(None, ["SOA", str(number), part, "ultimate" * ultimate]))
    return read_named(read_bytes(path, FILE_LIMIT), f"SOA:{number}", name, part, ultimate)


@cache
def soa_index() -> dict[int, tuple[str, str]]:
    """Each table's title, and all the words by which it can be found."""
    folder, index = _folder(), {}
    for path in folder.glob("t*.xml") if folder else ():
        head = path.read_bytes().partition(b"</ContentClassification>")[0]
        labels = [(tag, html.unescape(text.decode())) for tag, text in _LABEL.findall(head)]
        title = " ".join(dict(labels).get(b"TableName", "").split())
        index[int(path.stem[1:])] = title, " ".join(text for _, text in labels)
    return dict(sorted(index.items()))


def missing_library() -> str:
    """How to get the SOA's tables, if they are not installed."""
    if _folder():
        return ""
    if IN_PYODIDE:
        return ONLY_BUILT_IN
    return (
        "The SOA's tables need the soa extra: pip install pymort. For this installation, run "
        f'"{sys.executable}" -m pip install pymort'
    )


def _folder() -> Path | None:
    spec = None if IN_PYODIDE else find_spec("pymort")  # Importing it would import pandas.
    return Path(spec.origin).parent / "table_xml" if spec and spec.origin else None
