"""Writes what .ci/pyodide replays: calls with native Python's results, and a workbook's own code.

The calls are every function's example, those of the shipped workbooks' copies for Lite, and some
that a 32-bit Python or one with only NumPy would get wrong.
"""

import json
import random
import sys
from pathlib import Path

from tests.hosts.lite.stand_in import error
from xl_actuarial import cells
from xl_actuarial.cells.pairs import bind
from xl_actuarial.declaring.kinds.single_values import Years
from xl_actuarial.functions import CATALOGUE
from xl_actuarial.hosts.commands.workbook_list import shipped_workbooks
from xl_actuarial.hosts.lite.workbook_copy import copy_for_lite
from xl_actuarial.library import soa
from xl_actuarial.recalc import Workbook, evaluate_formula
from xl_actuarial.recalc.xlsx.lite_files import lite_files

CALL = cells.call


def matrix(value):
    rows = value if isinstance(value, list | tuple) else [[value]]
    return [[error(c.code) if isinstance(c, cells.CellError) else c for c in row] for row in rows]


def listen(cases):
    """Takes the place of `cells.call` wherever that has been imported."""

    def call(name, arguments, dates_from_1904=False):
        result = CALL(name, arguments, dates_from_1904)
        sent = list(map(matrix, arguments))
        cases[json.dumps([name, sent])] = [name, sent, matrix(result)]
        return result

    for module in list(sys.modules.values()):
        if vars(module or sys).get("call") is CALL and module.__name__.startswith("xl_actuarial"):
            module.call = call
    return call


def hard_calls():
    draw = random.Random(32)

    def column(low, high, size=60_000):
        return [[draw.uniform(low, high)] for _ in range(size)]

    # Rates and ages whose combinations pass 2**31.
    yield "ANNUITY", ["TMI4-M", column(0.01, 0.1), column(20, 60), 3.0]
    # A year-end valuation, which goes in steps.
    ages, times = column(20, 60, 200), column(0, 9, 200)
    book = ["TMI4-M", 0.0, ages, "endowment", times, 20.0, "frequency", 12.0, "premium", 0.04]
    book += ["curve", [[1.0, 0.05], [9.0, 0.06]], "curve_time", times, "lapse", 0.1]
    book += ["lapse_frequency", 12.0, "surrender", [[0.1, 0.2]]]
    yield "RESERVE", book
    yield "CASH_FLOWS", [*book, "period", "monthly"]
    # Days times amounts pass 2**31, and so would dates in seconds.
    born, left = column(3_000, 36_000, 5000), column(44_000, 70_000, 5000)
    records = [born, left, [[k % 3 == 0] for k in range(5000)], "2021-01-01", 60_000.0]
    yield "EXPOSURE", [*records, "amount", column(1e9, 1e10, 5000), "anniversary", "ends"]
    # Lives whose steps are told apart by their row, start, length and interest.
    model = [["age", "a>b", "b>a"], [20.0, 1e-9, 0.3], [40.0, 0.01, 1e3], [99.0, 0.2, 0.1]]
    lives = [column(0.01, 0.1, 100), column(20, 60, 100), "a", [["b", 1.0], ["a>b", 3e9]]]
    yield "STATE_PV", [model, "forces", *lives, None, 12.0]
    yield "STATE_PV", [model, "smooth_forces", *lives, 2.0, "continuous"]
    # Funds that pass 2**31, and funds that run out.
    fund = [0.08, ages, [[10.0, 30.0]], 4e9, [[1e11, 4e11]], "greater", 3.0, 12.0]
    fund += ["cost_table", "TMI4-M", "lapses", [[0.2, 0.1]], "basis", "zeroised"]
    yield "UNIT_PROFIT", ["TMI4-F", 0.06, 0.1, *fund, "surrender_charge", [[0.5, 0.0]]]
    # Whole numbers whose products pass 2**31.
    yield "ANNUITY_CERTAIN", [0.001, [[1000.0], [999.0]], 10_000.0, "step", [[3e9], [7.0]]]
    yield "NET_PREMIUM", ["TMI4-F", 0.05, [[30.0], [40.0]], "endowment", 20.0, [[5e12], [2.0**31]]]
    yield "AX", [[["Usia", "qx"], [60.0, "0,1"], [61.0, 0.5], [62.0, 1.0]], 0.05, 60.0]
    for table in ("TMPI2023-F", "AM92", "SOA:42", "no such table"):
        yield "AX", [table, 0.05, 40.0]
    yield "AX", ["SULT", 0.05, 40.0, cells.CellError("#N/A")]
    yield "TABLES", []


def largest_whole_numbers(examples):
    """Each example again for each of its ages, times and dates, as a column of its largest."""
    for name, sent, _ in examples:
        function = CATALOGUE[name]
        if function.relays or not function.broadcasts:
            continue
        given = bind(function, sent)
        for varied, parameter in function.parameters.items():
            if isinstance(parameter.kind, Years):
                high = float(parameter.kind.high)
                arguments = given | {varied: [[high], [high - 1], [1.0]]}
                required = [arguments.pop(key) for key in function.required]
                yield name, [*required, *(part for pair in arguments.items() for part in pair)]


def record(folder):
    soa.IN_PYODIDE = True  # For the same tables as there, and the same advice on any other.
    copies = {name: folder / f"{name}.xlsx" for name in shipped_workbooks()}
    for name, path in shipped_workbooks().items():
        copy_for_lite(Workbook(path), copies[name])
    call = listen(cases := {})
    for function in CATALOGUE.values():
        # Or a fault of our own would be recorded, and Pyodide would agree with it.
        assert not isinstance(evaluate_formula(function.example.formula), cells.CellError)
    assert {name for name, _, _ in cases.values()} == set(CATALOGUE)
    examples = list(cases.values())
    for name, path in shipped_workbooks().items():
        copy = Workbook(copies[name])
        known = len(cases)
        after = copy.recalculate()
        assert len(cases) > known, f"No new call was heard from {name}"
        before = Workbook(path).recalculate()
        assert all(after.sheet(tab) == before.sheet(tab) for tab in copy.file.layouts), name
    for name, arguments in (*hard_calls(), *largest_whole_numbers(examples)):
        call(name, arguments)
    (folder / "cases.json").write_text(json.dumps(list(cases.values())), encoding="utf-8")
    for name, text in lite_files(copy.file.package).items():
        (folder / name).write_text(text, encoding="utf-8")


if __name__ == "__main__":
    record(Path(sys.argv[1]))
