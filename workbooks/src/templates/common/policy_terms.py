"""The products, frequencies and expenses that the templates offer, in both languages."""

from typing import NamedTuple

from workbooks.src.kit import say
from workbooks.src.templates.common.choices import Option


class Expense(NamedTuple):
    name: str
    label: str
    example: float
    highest: float | None  # Of a share; None for money.


PRODUCTS = {
    "whole life": Option("whole life", say("Whole life", "Seumur hidup")),
    "term": Option("term", say("Term", "Berjangka")),
    "endowment": Option("endowment", say("Endowment", "Dwiguna")),
    "pure endowment": Option("pure endowment", say("Pure endowment", "Dwiguna murni")),
    "annuity": Option("annuity", say("Annuity", "Anuitas")),
}
FREQUENCIES = {
    "yearly": Option(1, say("Yearly", "Tahunan")),
    "half-yearly": Option(2, say("Half-yearly", "Semesteran")),
    "quarterly": Option(4, say("Quarterly", "Triwulanan")),
    "monthly": Option(12, say("Monthly", "Bulanan")),
}
PREMIUM_FREQUENCIES = FREQUENCIES | {"single": Option(1, say("Single", "Sekaligus"))}
EXPENSES = tuple(
    Expense(name, say(english, indonesian), example, highest)
    for name, english, indonesian, example, highest in [
        ("alpha", "At issue, of the sum insured", "Saat terbit, dari UP", 0.005, 1),
        ("initial_fixed", "At issue, per policy", "Saat terbit, per polis", 250_000, None),
        ("initial_pct", "Of first-year premiums", "Dari premi tahun pertama", 0.3, 3),
        ("renewal_pct", "Of later premiums", "Dari premi lanjutan", 0.03, 1),
        ("beta", "Of every premium, in addition", "Tambahan dari setiap premi", 0.01, 1),
        ("gamma", "Yearly, of sum insured, while paying", "Per tahun dari UP, masa bayar", 5e-4, 1),
        (
            "gamma_prime",
            "Yearly, of sum insured, afterwards",
            "Per tahun dari UP, sesudahnya",
            2e-4,
            1,
        ),
        (
            "renewal_fixed",
            "Yearly from year 2, per policy",
            "Per polis, mulai tahun ke-2",
            50_000,
            None,
        ),
        ("claim_fixed", "On death or maturity, per policy", "Saat klaim, per polis", 0, None),
        ("net_loading", "Margin, of the net premium", "Margin, dari premi neto", 0.02, 1),
    ]
)
