"""`excel bundle`, with made-up wheels and Python. test_real_bundle.py installs a real one."""

import json
import re
import struct
import zipfile
from pathlib import Path

import pytest
from packaging.requirements import Requirement

from tests.commands import DOCS
from xl_actuarial.hosts.commands.workbook_list import shipped_workbooks
from xl_actuarial.hosts.excel.bundle import archive, wheels

PACKAGES = "python/Lib/site-packages/"
# Each package's versions, the newest first, with their requirements.
INDEX = {
    "xl_actuarial": {"1": ["xlwings", "numpy", "pymort; extra=='soa'", "pytest; extra=='test'"]},
    "xlwings": {"1": ["pywin32; platform_system=='Windows'", "appscript; os_name=='posix'"]},
    "pymort": {"1": ["numpy<3", "old; python_version<'3.13'"]},
    "numpy": {"3": ["gone"], "2": []},
    "pywin32": {"1": []},
    "gone": {"1": []},
}
CONTENTS = {
    "xlwings": ["xlwings/main.py", "xlwings/pro/a.py", "xlwings-1.data/data/xlwings64-1.dll"],
    "numpy": ["numpy/testing/a.py", "numpy/lib/tests/a.py", "numpy-2.dist-info/licenses/LICENSE"],
}


def write_zip(path, files):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as packed:
        for name, content in files.items():
            packed.writestr(name, content)
    return path


def make_wheel(folder, name, version):
    needs = "".join(f"Requires-Dist: {need}\n" for need in INDEX[name][version])
    about = {f"{name}-{version}.dist-info/METADATA": f"Name: {name}\nVersion: {version}\n{needs}"}
    files = dict.fromkeys(CONTENTS.get(name, []), "text") | about
    return write_zip(Path(folder, f"{name}-{version}-py3-none-any.whl"), files)


@pytest.fixture
def offline(monkeypatch):
    def pip(purpose, *arguments):
        assert {"win_amd64", "3.13"} <= set(arguments)
        folder, *needs = arguments[arguments.index("-d") + 1 :]
        for need in map(Requirement, needs):
            make_wheel(folder, need.name, next(need.specifier.filter(INDEX[need.name])))

    monkeypatch.setattr(wheels, "_pip", pip)
    monkeypatch.setattr(
        archive, "own_wheel", lambda folder: wheels.Wheel(make_wheel(folder, "xl_actuarial", "1"))
    )


def python_files(stem="python313", machine=0x8664):
    program = bytes(0x3C) + struct.pack("<I4sH", 0x40, b"PE", machine)
    others = dict.fromkeys((f"{stem}.dll", f"{stem}.zip", f"{stem}._pth", "LICENSE.txt"), "theirs")
    return {"python.exe": program, "pythonw.exe": program} | others


@pytest.mark.parametrize("folder", ["", "zipped again/"])
def test_the_page_s_command_packs_what_windows_needs(run, tmp_path, offline, folder):
    [line] = re.findall(
        r"(?m)^xl-actuarial (excel bundle .*)", (DOCS / "install/excel.md").read_text("utf-8")
    )
    *_, source, _, output = line.split()
    write_zip(tmp_path / source, {folder + name: data for name, data in python_files().items()})
    assert run(*line.split()).status == 0
    with zipfile.ZipFile(tmp_path / output) as packed:
        files = {
            name.removeprefix("xl-actuarial/"): packed.read(name) for name in packed.namelist()
        }

    assert {name for name in files if "/" not in name} == {
        *("Install.cmd", "Uninstall.cmd", "Terminal.cmd", "README.txt")
    }
    assert b"\n" not in files["Install.cmd"].replace(b"\r\n", b"")
    assert files["python/python313._pth"].split() == (
        rb"python313.zip . Lib\site-packages import site".split()
    )
    assert {name.removeprefix(PACKAGES) for name in files if name.startswith(PACKAGES)} == {
        *("xlwings/main.py", "xlwings-1.data/data/xlwings64-1.dll", "numpy/testing/a.py"),
        *("numpy-2.dist-info/licenses/LICENSE", "numpy-2.dist-info/METADATA"),
        *(
            f"{name}-1.dist-info/METADATA"
            for name in ("xl_actuarial", "xlwings", "pywin32", "pymort")
        ),
    }
    for path in shipped_workbooks().values():
        assert files[f"workbooks/{path.name}"] == path.read_bytes()
    assert files["licences/numpy/1-LICENSE"] == b"text"
    assert files["licences/python/LICENSE.txt"] == b"theirs"
    assert b"pymort 1: it comes with no licence text" in files["licences/index.txt"]
    sizes = json.loads(files.pop("python/files.json"))
    assert sizes == {name: len(content) for name, content in files.items()}


@pytest.mark.parametrize(
    ("files", "output", "cause"),
    [
        (None, "b.zip", "not a zip file"),
        ({"Python-3.13.2/README.rst": ""}, "b.zip", "not an embeddable Python"),
        ({"python313._pth": ""}, "b.zip", "lacks python.exe"),
        ({"python313._pth": bytes(101 * 2**20)}, "b.zip", "over 100 MB"),
        (python_files("python310"), "b.zip", "3.11 or later"),
        (python_files(machine=0x14C), "b.zip", "not for x64"),
        (python_files(machine=0xAA64), "b.zip", "not for x64"),
        (python_files(), "b.exe", "must end in .zip"),
        (python_files(), "python.zip", "Python's own zip"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals(run, tmp_path, offline, files, output, cause):
    source = tmp_path / "python.zip"
    write_zip(source, files) if files else source.write_bytes(b"MZ, the installer")
    before = source.read_bytes()
    ran = run("excel", "bundle", source, "-o", output)
    assert (ran.status, list(tmp_path.iterdir()), source.read_bytes()) == (2, [source], before)
    assert cause in ran.err


def test_without_the_internet_an_earlier_bundle_is_kept(run, tmp_path, monkeypatch):
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    monkeypatch.setenv("PIP_FIND_LINKS", str(tmp_path))
    monkeypatch.setattr(
        archive, "own_wheel", lambda folder: wheels.Wheel(make_wheel(folder, "xl_actuarial", "1"))
    )
    (tmp_path / "b.zip").write_text("earlier")
    ran = run("excel", "bundle", write_zip(tmp_path / "python.zip", python_files()), "-o", "b.zip")
    assert (ran.status, (tmp_path / "b.zip").read_text()) == (2, "earlier")
    assert "This needs the internet" in ran.err
