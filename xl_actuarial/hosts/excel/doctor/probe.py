"""Calls Python as the add-in does, through xlwings' DLL and COM. `doctor` runs it as a process."""

import ctypes
import json
import sys
from collections.abc import Iterator
from contextlib import chdir, contextmanager
from pathlib import Path
from typing import Any

from xl_actuarial.hosts.excel.launch import GATEWAY, Launch

_START, _STOP = 1, -1


class _Variant(ctypes.Structure):
    """As far as the DLL's result needs it: a pointer to the server, or to the reason."""

    _fields_ = (("kind", ctypes.c_uint64), ("pointer", ctypes.c_void_p), ("rest", ctypes.c_void_p))


@contextmanager
def _server(launch: Launch) -> Iterator[Any]:
    if sys.platform != "win32":
        raise OSError("xlwings' DLL needs Windows.")
    import pythoncom  # Only Windows has it.

    activate = ctypes.WinDLL(str(Path(launch.dll_folder, launch.dll_names[1]))).XLPyDLLActivateAuto
    result, command = _Variant(), launch.command.encode("ascii")
    with chdir(launch.python_folder):
        if activate(ctypes.byref(result), command, _START):
            raise OSError(ctypes.wstring_at(result.pointer))
    try:
        yield pythoncom.ObjectFromAddress(result.pointer, pythoncom.IID_IDispatch)
    finally:
        activate(ctypes.byref(_Variant()), command, _STOP)


def ask(launch: Launch, calls: list[list[Any]]) -> list[Any]:
    """The result of each call, given as a function's name and its arguments."""
    with _server(launch) as server:
        member, as_method = server.GetIDsOfNames("CallUDF"), 1
        return [
            server.Invoke(member, 0, as_method, True, GATEWAY, "evaluate", [name, False, *given])
            for name, *given in calls
        ]


if __name__ == "__main__":
    fields, calls = json.loads(sys.argv[1])
    try:
        print(json.dumps(ask(Launch(**fields), calls)), flush=True)
    except Exception as error:
        sys.exit(" ".join(str(error).split()))
