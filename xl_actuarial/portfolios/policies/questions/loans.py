"""A bank's columns: whose rate its interest is, and how each loan is repaid."""

from collections.abc import Iterator

from xl_actuarial.portfolios.extracts.advice import as_typed
from xl_actuarial.portfolios.extracts.fields import Column, Question, Supply
from xl_actuarial.portfolios.extracts.reader import Reader
from xl_actuarial.reading.text import fold, words

# The loan_rate, as a layout writes it, of loans that are not repaid in level instalments.
_RATES = {"flat": "0", "bullet": '""', "sekaligus": '""'}
_SURE = {"flat", "bullet", "anuitas", "efektif"}  # Alone, "sekaligus" is about the premium.
_BESIDE = {"bunga", "rate", "interest", "loan", "payment", "repayment", "kredit"}
_OF_LOANS = {"plafon", "plafond", "debitur", "peminjam", "debtor", "borrower", "baki"}
WHOSE_RATE = "may be the loans' own interest (loan_rate), or the insurer's, which discounts (rate)."


def rate_of_loans(column: Column, supply: Supply) -> Question | None:
    """A bank's interest is what its debtors pay, and the insurer does not discount at that."""
    is_doubtful = may_be_the_banks(column, supply)
    if "rate" not in supply.constants:
        # The first release read a file with neither input, and at its only rate.
        is_doubtful &= _has_loan_input(supply) and fold(column.text) != "rate"
    return Question(column, WHOSE_RATE, ["loan_rate", "rate"]) if is_doubtful else None


def may_be_the_banks(rates: Column, supply: Supply) -> bool:
    if "loan_rate" in supply.columns or rates.heading.words & {"valuation", "technical"}:
        return False
    return _has_loan_input(supply) or any(_OF_LOANS & set(words(h)) for h in supply.headings)


def _has_loan_input(supply: Supply) -> bool:
    sizes = [supply.columns[name] for name in ("term", "sum_insured") if name in supply.columns]
    return supply.has("loan_rate") or any(map(_is_of_a_loan, sizes))


def _is_of_a_loan(column: Column) -> bool:
    said = column.heading
    is_tenor = "tenor" in said.words and "months" in said.unit
    is_named = "loan" in said.words or bool({"principal", *_OF_LOANS} & set(words(column.text)))
    return is_tenor or is_named


def repayment_questions(reader: Reader) -> Iterator[Question]:
    is_all_flat = "loan_rate" not in reader.sources and not reader.constants.common.get("loan_rate")
    if is_all_flat or "loan_rate" in reader.constants.key_of:
        return
    for column in reader.free_columns():
        codes = {fold(cell): cell.strip() for cell in column.cells if isinstance(cell, str)}
        kinds = {
            code: " ".join(word for word in words(code) if word not in _BESIDE)
            for code in codes.values()
        }
        cures = [
            f"loan_rate = {_RATES[kind]} under [by.{as_typed(column.text)}.{as_typed(code)}]"
            for code, kind in kinds.items()
            if kind in _RATES
        ]
        if cures and _SURE.intersection(kinds.values()):
            why = "marks loans whose balance does not follow loan_rate. In a layout, put "
            yield Question(column, f"{why}{', and '.join(cures)}.")
