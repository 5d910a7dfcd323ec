"""How this user starts us, so that a command that we print works as it is typed."""

import os
import pkgutil
import re
import shlex
import shutil
import sys
from pathlib import Path

from xl_actuarial.cli import commands

NAME = "xl-actuarial"


def command_names() -> list[str]:
    return [module.name for module in pkgutil.iter_modules(commands.__path__)]


def quoted(path: str | Path) -> str:
    """As one word for the shell."""
    if re.fullmatch(r"[\w./:\\~-]+" if os.name == "nt" else r"[\w./-]+", str(path)):
        return str(path)
    return f'"{path}"' if os.name == "nt" else shlex.quote(str(path))


def started_by_run_py() -> bool:
    return "XL_ACTUARIAL_RUN_PY" in os.environ


def program(*, anywhere: bool = False) -> str:
    """The words that stand before a command's name: in this folder, or `anywhere`."""
    if started_by_run_py():
        return _line(*os.environ["XL_ACTUARIAL_RUN_PY"].split("\n"))
    script, on_path = sys.argv[0], shutil.which(NAME)
    is_script = Path(script).stem == NAME
    home = Path(script if is_script else sys.executable).parent
    if script == NAME or (on_path and _is_in(on_path, home)):
        return NAME
    first, *others = [script] if is_script else [sys.executable, "-m", "xl_actuarial"]
    whole = Path(first).absolute()
    # A short path is easier to read, and seldom needs quotes.
    if not anywhere and Path.cwd() in whole.parent.parents:
        return _line(whole.relative_to(Path.cwd()), *others)
    return _line(whole, *others)


def _is_in(file: str, folder: Path) -> bool:
    return Path(file).parent.resolve().is_relative_to(folder.resolve())


def _line(*words: str | Path) -> str:
    line = " ".join(map(quoted, words))
    # PowerShell takes a quoted program for text. Only Command Prompt sets PROMPT.
    return f"& {line}" if line.startswith('"') and "PROMPT" not in os.environ else line


def as_typed(text: str) -> str:
    """Messages say "xl-actuarial doctor", and so on. This gives them the user's own form."""
    names = "|".join([*command_names(), "--help"])
    return re.sub(rf"(?<![\w/\\-]){NAME}(?= (?:{names})\b)", lambda _: program(), text)
