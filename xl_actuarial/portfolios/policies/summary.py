"""What a run tells its user, on the screen and in a workbook: its basis, and the totals."""

from collections.abc import Iterator
from typing import NamedTuple

from xl_actuarial.portfolios.extracts.account import (
    account_lines,
    account_parts,
    aligned,
    unconfirmed_parts,
)
from xl_actuarial.portfolios.extracts.chunks import Extract
from xl_actuarial.portfolios.extracts.output.writers import Part
from xl_actuarial.portfolios.policies.inputs import PolicyReader
from xl_actuarial.portfolios.policies.valuing import TOTALLED, Totals

# Unlike TOTALLED these name no input, so the sheet is no rival when the output is valued again.
_SHEET_HEADINGS = ("Valued", "Total sum insured", "Net premiums", "Gross premiums", "Reserves")
_UNUSED = "Copied, not used"


class Run(NamedTuple):
    source: str
    extract: Extract[PolicyReader]
    totals: Totals

    @property
    def outcome(self) -> str:
        rows = "rows" if self.extract.reader.has("count") else "policies"
        return (
            f"Valued {self.extract.count - self.extract.failed:,} of {self.extract.count:,} {rows}"
        )


def summary_lines(run: Run) -> Iterator[str]:
    yield from account_lines(run.extract, _UNUSED)
    yield ""
    rows = [["product", *TOTALLED]]
    for product, (count, *sums) in run.totals.by_product().items():
        digits = 6 if sums[0] <= count else 2  # Sums of 1 need more.
        figures = (f"{amount:,.{digits}f}" if amount == amount else "" for amount in sums)
        rows.append([product, f"{count:,.2f}".removesuffix(".00"), *figures])
    yield from aligned(*rows)


def summary_parts(run: Run) -> list[Part]:
    outcome, totals = f"{run.outcome} in {run.source}.", run.totals.by_product().items()
    if run.extract.failed:
        outcome += ' The others are left out of the totals, and have their reasons under "error".'
    return [
        Part("Valuation", [[outcome]]),
        Part(
            "Totals", [[product, *sums] for product, sums in totals], _SHEET_HEADINGS, counts=True
        ),
        *unconfirmed_parts(run.extract.reader),
        *account_parts(run.extract, _UNUSED),
    ]
