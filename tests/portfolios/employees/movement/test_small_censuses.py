"""Pairs of small censuses whose movement was once misplaced, each from a report to the next."""

import pytest

from tests.effort import first_or_all
from tests.portfolios.employees.movement.years import write
from tests.portfolios.employees.staff import flags
from tests.reports.employees.reports import figures

HEADER = "NIK;L/P;Tanggal Lahir;Tanggal Masuk;Status;Gaji;Saldo DPLK"
YOUNG = "1;L;31/12/2000;31/12/2023;Tetap;{};"
MEMBER = "2;L;31/12/1978;31/12/2004;Tetap;{};{}"
CONTRACT = "2;L;31/12/1980;31/12/2021;{};{};"
# The second employee's rows, what else is given, and each figure with how near it must be.
CASES = {
    "retiree": (
        ["2;L;31/12/1969;31/12/1990;Tetap;10000000;", ""],
        {"benefits_paid": 275_525_000},
        {
            "period_service_cost": (11.58e6, 5e3),
            "interest_cost": (17.30e6, 5e3),
            "experience": (0, 5e5),
        },
    ),
    # The gain that is left is that he did not die.
    "fund": (
        [MEMBER.format(1e7, 8e7), MEMBER.format(1.07e7, 9.52e7)],
        {"offset_contribution": "8%"},
        {"experience": (0, 7e5)},
    ),
    "transfer": (
        ["", "2;L;31/12/1975;31/12/2000;Tetap;4000000;"],
        {},
        {"transfers_in": (73.8e6, 5e4), "oci": (0, 1e4)},
    ),
    "made permanent": (
        [CONTRACT.format("Kontrak", 1e7), CONTRACT.format("Tetap", 1.07e7)],
        {},
        {"made_permanent": (47.7e6, 5e4), "fixed_term_made_permanent": (-3e7, 1), "oci": (0, 1e4)},
    ),
}


@pytest.mark.parametrize("case", first_or_all(CASES))
def test_the_right_result(run, case):
    rows, given, right = CASES[case]
    basis = {"salary_growth": 0.07, "disability": 0, "resignation": 0, "benefits_paid": 0} | given
    write("2024.csv", HEADER, [YOUNG.format(1e6), rows[0]])
    write("2025.csv", HEADER, [YOUNG.format(1.07e6), rows[1]])
    run(
        "employees",
        "2024.csv",
        "-o",
        "old.xlsx",
        *flags("2024-12-31", **basis | {"benefits_paid": None}),
    )
    run("employees", "2025.csv", "-o", "new.xlsx", *flags(**basis), "--previous", "old.xlsx")
    found = figures("new.xlsx")
    assert {name: found[name] for name in right} == {
        name: pytest.approx(x, abs=gap) for name, (x, gap) in right.items()
    }
