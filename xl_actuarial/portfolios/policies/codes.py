"""The usual codes of products and frequencies. One that has two meanings is not among them."""

from collections.abc import Sequence
from typing import Any

from xl_actuarial.arguments.words import FREQUENCIES, PRODUCTS
from xl_actuarial.engine.policies.terms import SINGLE
from xl_actuarial.portfolios.extracts.cells import figure_in
from xl_actuarial.reading.grids.cells import Cell
from xl_actuarial.reading.text import fold


def _folded(codes: dict[Any, str]) -> dict[str, Any]:
    return {fold(code): meaning for meaning, text in codes.items() for code in text.split(", ")}


PRODUCT_CODES = _folded(
    {
        "whole_life": "WL, WOL, W/L, WHL, WLIFE, whole, whole of life, whole life assurance, SH",
        "term": "TA, TL, TRM, LTA, level term, temporary, ekawaktu, jangka warsa",
        "endowment": "END, ENDW, ENDO, ENDOW, ENDT, ENDMT, EA, DWG",
        "pure_endowment": "PE, pure end, pure endw, pure endow",
        "annuity": "ANN, ANNU, ANNTY, annuities, anuitas seumur hidup",
    }
)
# S is single or semi-annual; T is tahunan, triwulanan or tunggal; B is bulanan or biannual.
FREQUENCY_CODES = _folded(
    {
        "yearly": "A, Y, ANN, ANL, YR, YLY, YRLY, year, per year, THN, tahun, per tahun, "
        "12 bulanan",
        "half_yearly": "H, HY, HLY, SA, SEMI, half year, SMT, per semester, 6 bulanan, 6 monthly",
        "quarterly": "Q, QTR, QLY, QTLY, QTRLY, quarter, TW, TRW, per triwulan, "
        "3 bulanan, 3 monthly",
        "monthly": "M, MO, MON, MTH, MLY, MTHLY, month, per month, BLN, bulan, per bulan",
        SINGLE: "single, single premium, single pay, SP, SGL, lump sum, one time, sekaligus, "
        "tunggal, premi tunggal, premi sekaligus",
    }
)
_CHANNELS = """cash cheque check card creditcard debitcard debit directdebit autodebit autodebet
    transfer banktransfer bank payroll salarydeduction standingorder giro online virtualaccount
    tunai kartukredit potonggaji debet debetrekening dd cc va atm eft ach ecs nach"""


def products_of(cells: Sequence[Cell]) -> set[object]:
    """With None for a code that we do not know."""
    words = (fold(str(cell)) for cell in cells[:200])
    return {PRODUCTS.meanings.get(fold(PRODUCT_CODES.get(word, word))) for word in words}


def is_frequency_word(cell: Cell) -> bool:
    return isinstance(cell, str) and (
        fold(cell) in FREQUENCIES.meanings or fold(cell) in FREQUENCY_CODES
    )


def is_frequency(cell: Cell) -> bool:
    return is_frequency_word(cell) or figure_in(cell) in (1, 2, 3, 4, 6, 12, 24, 26, 52, 365)


def is_channel(cell: Cell) -> bool:
    """How a premium is paid, which "payment mode" may mean as well as how often."""
    return isinstance(cell, str) and fold(cell) in _CHANNELS.split()
