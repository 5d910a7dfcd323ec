"""A projection of a file, and what it tells its user: on the screen, and in a workbook."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from xl_actuarial.engine.policies.projecting.projection import CashFlows
from xl_actuarial.portfolios.extracts.account import Done, aligned
from xl_actuarial.portfolios.projecting.portfolio import Portfolio
from xl_actuarial.portfolios.projecting.shocks import MEANING
from xl_actuarial.reading.grids.cells import Cell, cell_text

MOST_LEFT_OUT = 100_000
TOTALS = ("in force", "premiums", "benefits", "expenses", "present value")


@dataclass
class Run(Done):
    portfolio: Portfolio
    left_out: list[tuple[int, Cell, str]] = field(default_factory=list)  # Row, first cell, reason.

    verb = "Projected"
    where_reasons = 'which an .xlsx output lists under "Left out"'

    @property
    def is_sound(self) -> bool:
        return super().is_sound and self.portfolio.check.holds

    def totals(self) -> list[tuple[str, list[float]]]:
        """`TOTALS` for each group, and for all."""
        named = [(cell_text(label), flows) for label, flows in self.portfolio.by_group()]
        return [(name, _totals(flows)) for name, flows in [*named, ("total", self.portfolio.total)]]

    def lines(self) -> Iterator[str]:
        yield from super().lines()
        groups, check = self.portfolio.groups, self.portfolio.check
        totals = self.totals()
        digits = 6 if self.portfolio.is_small else 2

        def money(amount: float) -> str:
            return f"{round(amount, digits) + 0.0:,.{digits}f}" if amount == amount else ""

        yield ""
        yield from aligned(
            [groups.heading if groups else "", *TOTALS],
            *(
                [name, f"{n:,.2f}".removesuffix(".00"), *map(money, sums)]
                for name, (n, *sums) in totals
            ),
        )
        yield f"Check: {check.verdict}"
        if shocks := self.portfolio.shocked():
            rows = ([name, money(reserve), money(change)] for name, reserve, change, _ in shocks)
            header, *lines = aligned(["shock", "gross reserve", "change"], *rows)
            yield from ("", header)
            width = max(len(shock.shock) for shock in shocks)
            for line, shock in zip(lines, shocks, strict=True):
                yield f"{line:<{width}}  {shock.remark}".rstrip()
            yield MEANING


def _totals(flows: CashFlows) -> list[float]:
    premiums, claims, surrenders, survival, expenses, _, value = flows.sums[1:].sum(axis=1).tolist()
    return [float(flows.sums[0, 0]), premiums, claims + surrenders + survival, expenses, value]
