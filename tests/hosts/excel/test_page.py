"""The examples in docs/install/excel.md. Its commands are run with those of the command line."""

import re
import zipfile
from pathlib import Path

import pytest
from defusedxml.ElementTree import fromstring

from xl_actuarial.functions import CATALOGUE
from xl_actuarial.hosts.commands.workbook_list import shipped_workbooks

PAGE = (Path(__file__).parents[3] / "docs/install/excel.md").read_text("utf-8")


def test_the_formulas(addin):
    examples = re.findall(r"\| `(=.*)` \| \d+\.(\d+) \|", PAGE)
    shown = re.findall(r"\| `=.*` \| ([\d.]+) \|", PAGE)
    assert len(examples) == 2
    assert [f"{addin.value(formula):.{len(decimals)}f}" for formula, decimals in examples] == shown


@pytest.mark.parametrize("path", shipped_workbooks().values(), ids=lambda path: path.stem)
def test_the_at_sign_hides_no_table_of_results_in_a_shipped_workbook(path):
    """Excel puts it before a call that is not stored as an array formula."""
    assert "`@` before a function's name. It is harmless" in PAGE
    with zipfile.ZipFile(path) as package:
        sheets = [package.read(name) for name in package.namelist() if "/worksheets/s" in name]
    formulas = (formula for sheet in sheets for formula in fromstring(sheet).iterfind(".//{*}f"))
    ordinary = [formula.text or "" for formula in formulas if formula.get("t") != "array"]
    outermost = {text.partition("(")[0] for text in ordinary}
    assert not {name for name in outermost & set(CATALOGUE) if CATALOGUE[name].spills}
