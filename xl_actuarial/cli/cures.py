"""The cures that only a user of the command line needs."""

from pathlib import Path

from xl_actuarial.cli.invocation import quoted
from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.library.lookup import HOW_TO_LIST
from xl_actuarial.reading.text import suggestion

_TO_LIST = " To see the names, run: xl-actuarial tables list"


def with_cure(error: ActuarialError) -> str:
    text, cause = str(error), error.__cause__
    if isinstance(cause, FileNotFoundError) and cause.filename and text.endswith("or folder."):
        return text + _nearest_file(Path(cause.filename))
    # Of a folder, Windows says only that permission is refused.
    tried = cause.filename if isinstance(cause, OSError) else None
    if tried and text.startswith("Cannot read") and Path(tried).is_dir():
        return f"Cannot read {tried}: it is a folder, not a file. Name a file in it."
    return text.replace(HOW_TO_LIST, _TO_LIST)


def _nearest_file(missing: Path) -> str:
    """It may lack its ending, be misspelt, or lie in one of the folders that `demo` makes."""
    for folder in (missing.parent, Path("samples"), Path("xl-actuarial-demo") / missing.parent):
        files = sorted(folder.glob("*.*"))
        close = suggestion(missing.name, (file.name for file in files))
        for file in files:
            if missing.name in (file.name, file.stem) or f'"{file.name}"' in close:
                return f" Did you mean {quoted(file)}?"
    return f" Check its name, or give its whole path. The current folder is {Path.cwd()}"
