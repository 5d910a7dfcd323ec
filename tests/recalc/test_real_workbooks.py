"""Other projects' test workbooks: each cell has the value that Excel saved, or is refused.

Run with -s to see the counts.
"""

import math
import re
from collections import Counter

import pytest

from tests.effort import first_or_all
from xl_actuarial.cells import CellError
from xl_actuarial.recalc import Workbook
from xl_actuarial.recalc.model.areas import address_of

# The most cells that may be refused, so that refusing everything does not pass.
MOST_REFUSED = {
    "formulas-test": 7403,
    "ironcalc-and_or_xor": 0,
    "ironcalc-average": 0,
    "ironcalc-cumprinc_cumipmt": 0,
    "ironcalc-days_days360": 0,
    "ironcalc-ipmt_ppmt": 0,
    "ironcalc-irr": 4,
    "ironcalc-mround_trunc_int": 3,
    "ironcalc-pmt": 0,
    "ironcalc-text": 19,
    "ironcalc-xirr": 1,
    "ironcalc-xlookup": 0,
    "pycel-date-time": 12,
    "pycel-text": 69,
}
VOLATILE = re.compile(r"\b(RAND\w*|NOW|TODAY)\(")
# Excel stops its search for a rate early, and we go on to the root. An NPV at that rate shows it.
STOPPING_ERRORS = {r"\bX(IRR|NPV)\(": 2e-8, r"\b(IRR|NPV)\(": 1e-9}
ROUNDING = 1e-15


def is_same(ours, saved, formula):
    if isinstance(ours, CellError) and isinstance(saved, CellError):
        return saved.code == ("#VALUE!" if ours.code in ("#SPILL!", "#CALC!") else ours.code)
    if type(ours) is type(saved) is float:
        margins = [size for name, size in STOPPING_ERRORS.items() if re.search(name, formula)]
        return math.isclose(ours, saved, rel_tol=1e-9, abs_tol=max(margins, default=ROUNDING))
    return type(ours) is type(saved) and ours == saved


@pytest.mark.parametrize("name", first_or_all(MOST_REFUSED))
def test_no_cell_is_silently_wrong(shared_data, name):
    workbook = Workbook(shared_data / "real-workbooks" / f"{name}.xlsx")
    result = workbook.recalculate()
    refusals = {(cell.sheet, cell.address): cell.reason for cell in result.errors if cell.refused}
    counts, wrong = Counter(), []
    for sheet in workbook.file.book.sheets.values():
        for formula in sheet.formulas.values():
            for place in formula.area.places():
                cell = sheet.name, address_of(*place)
                ours, saved = result.value(*cell), sheet.stored.get(place)
                if cell in refusals:
                    counts["refused"] += 1
                    counts["for lack of a function"] += "is not a function" in refusals[cell]
                elif is_same(ours, saved, formula.text):
                    counts["the same"] += 1
                elif VOLATILE.search(formula.text) and type(ours) is type(saved) is float:
                    counts["random, or today's"] += 1
                else:
                    wrong.append((*cell, formula.text, ours, saved))
    print(name, dict(counts))
    assert not wrong
    assert not [reason for reason in refusals.values() if "failed" in reason]
    assert counts["refused"] <= MOST_REFUSED[name]
