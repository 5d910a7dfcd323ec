"""Set up .venv if needed, then run `xl-actuarial ARGS`. Two commands are this script's own.

`test` runs the tests. `terminal [FOLDER]` opens a shell in the demo's folder, in which
`xl-actuarial` can be typed as it is in the manual.
"""

import filecmp
import hashlib
import os
import shutil
import signal
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
UNFINISHED = VENV / "unfinished"
OLDEST_PYTHON = (3, 11)


def unsuitable_python() -> str:
    """Why the Python that is running cannot be used, or nothing."""
    if sys.version_info < OLDEST_PYTHON:
        return f"needs Python 3.11 or later, and this is {sys.version.split()[0]}"
    if sys.maxsize < 2**32:
        return "needs a 64-bit Python, even for a 32-bit Excel, and this one is 32-bit"
    return ""


def environment_starts() -> bool:
    """It does not once the Python that it was made from has been removed."""
    try:
        return subprocess.run([PYTHON, "-S", "-c", ""], capture_output=True).returncode == 0
    except OSError:
        return False


def keep_path_file_ascii() -> None:
    """Before 3.13, Python reads a .pth file in the system's code page, and may not start."""
    if not str(ROOT).isascii():
        for path in VENV.glob("**/site-packages/*xl_actuarial*.pth"):
            path.write_text(f"import sys; sys.path.append({str(ROOT)!a})\n", encoding="ascii")


def install(extras: str) -> None:
    # A changed pyproject.toml or a moved checkout needs a new install.
    state = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    stamp = VENV / f"installed{extras}"
    usable = not UNFINISHED.exists() and environment_starts()
    if usable and stamp.exists() and stamp.read_text(encoding="ascii") == state:
        return
    print("Installing xl_actuarial into .venv, which takes a minute ...", file=sys.stderr)
    if not usable:
        venv.create(VENV, clear=True, symlinks=os.name != "nt")
        UNFINISHED.touch()  # An interrupted pip can leave a package half there.
    pip = [str(PYTHON), "-m", "pip", "--quiet", "--disable-pip-version-check"]
    if subprocess.run([*pip, "--version"], cwd=ROOT, capture_output=True).returncode:
        subprocess.run([PYTHON, "-m", "ensurepip"], check=True, stdout=subprocess.DEVNULL)
    try:
        command = [*pip, "install", "--editable", f".{extras}"]
        subprocess.run(command, cwd=ROOT, check=True, stdout=sys.stderr)
    finally:
        keep_path_file_ascii()
    stamp.write_text(state, encoding="ascii")
    UNFINISHED.unlink(missing_ok=True)


def hand_over(command: "list[str]") -> int:
    """Ctrl+C is left to the command, which must have time to remove what it half wrote."""
    sys.stdout.flush()
    if os.name != "nt":
        os.execv(command[0], command)
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call(command)


def run_module(arguments: "list[str]") -> int:
    # -P: a file such as random.py in the user's folder must not be imported.
    return hand_over([str(PYTHON), "-P", "-m", *arguments])


def python_as_typed() -> str:
    """The launchers of Windows and macOS hide the word that was typed, so it is looked for."""
    typed = sys.orig_argv[0]
    if not Path(typed).is_absolute():
        return typed
    for name in ("python", "python3", "py"):
        found = shutil.which(name)
        if found and (name == "py" or Path(found).resolve() == Path(sys.executable).resolve()):
            return name
    return sys.executable


def open_terminal(folder: Path) -> int:
    """Only our command joins the PATH, since another python3 there can crash LibreOffice."""
    if not folder.is_dir():
        demo = subprocess.list2cmdline([python_as_typed(), sys.argv[0], "demo"])
        return refuse(f"There is no folder {folder} here. To make it, run: {demo}")
    script = PYTHON.with_name("xl-actuarial" + PYTHON.suffix)
    copy = VENV / "commands" / script.name
    if not (copy.exists() and filecmp.cmp(script, copy, shallow=False)):
        copy.parent.mkdir(exist_ok=True)
        shutil.copy(script, copy)
    os.environ["PATH"] = os.pathsep.join([str(copy.parent), os.environ.get("PATH", os.defpath)])
    os.chdir(folder)
    print("Type a command from the manual, such as: xl-actuarial --help. To leave, type: exit")
    if os.name == "nt":  # Command Prompt, as in the zip, so that quotes always work alike.
        return hand_over([os.environ.get("COMSPEC", "cmd.exe"), "/k"])
    return hand_over([shutil.which(os.environ.get("SHELL", "")) or "/bin/sh"])


def refuse(message: str) -> int:
    print(f"Error: {message}", file=sys.stderr)
    return 2


def main(arguments: "list[str]") -> int:
    fault = unsuitable_python()  # No := in this file: an old Python must get this far.
    if fault:
        return refuse(f"xl_actuarial {fault}. Get one from python.org, and run this with it.")
    testing = arguments[:1] == ["test"]
    try:
        install("[soa,test]" if testing else "[soa]")
    except OSError as error:
        return refuse(
            f"Cannot set up {VENV}: {error.strerror}. Close Excel and Calc, or copy this folder "
            "to a place that you can write to."
        )
    except subprocess.CalledProcessError:
        return refuse(
            f"Cannot install into {VENV}, for the reason above. The first run needs the internet "
            "and, on Debian or Ubuntu, the package python3-venv. To start afresh, delete .venv."
        )
    if testing:
        os.chdir(ROOT)
        return run_module(["pytest", "-n", "auto", *arguments[1:]])
    if arguments[:1] == ["terminal"]:
        return open_terminal(Path(" ".join(arguments[1:]) or "xl-actuarial-demo"))
    # So that the commands which we advise begin as this one did.
    os.environ["XL_ACTUARIAL_RUN_PY"] = f"{python_as_typed()}\n{sys.argv[0]}"
    return run_module(["xl_actuarial", *arguments])


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        print("Stopped. Run the same command to go on.", file=sys.stderr)
        sys.exit(130)
