"""One policy's fund as its holder sees it: a row a year, and in the working a row a step."""

import numpy as np

from xl_actuarial.engine.funds.fund import Fund, FundYear
from xl_actuarial.engine.numbers import Floats
from xl_actuarial.engine.valuation.results import Explained
from xl_actuarial.engine.valuation.working import Row


class Statement(Explained):
    def __init__(self, fund: Fund) -> None:
        self.fund, self.count = fund, fund.terms.term - fund.terms.time
        self.years = list(fund.years(self.count))

    def value(self) -> dict[str, Floats]:
        rows = [self._row(year) for year in self.years]
        return {name: np.array([row[name] for row in rows]) for name in rows[0]}

    def worksheet(self) -> list[Row]:
        years = [self._steps(year) for year in self.years]
        rows = np.vstack([np.column_stack(list(steps.values())) for steps in years]).tolist()
        return [["item", *years[0]], *(["step", *row] for row in rows)]

    def notes(self) -> list[str]:
        return self.fund.running_out(self.years, self.count)

    def _row(self, year: FundYear) -> dict[str, float]:
        """A policy that ends within the year has no cover left, and is paid its whole fund."""
        terms, steps = self.fund.terms, self._steps(year)
        since_issue, is_whole_year = terms.time + year.elapsed, year.is_taken.all()
        fund = steps["fund"][-1]
        surrender_charge = terms.surrender_charge.in_year(since_issue) if is_whole_year else 0
        return {
            "year": since_issue + 1,
            "age": terms.age + since_issue,
            "premiums": steps["premium"].sum(),
            "allocated": steps["allocated"].sum(),
            "fees": steps["fee"].sum(),
            "fund charges": steps["fund charge"].sum(),
            "cost of insurance": steps["cost of insurance"].sum(),
            "growth": steps["growth"].sum(),
            "fund": fund,
            "death benefit": fund + steps["sum at risk"][-1] if is_whole_year else 0,
            "surrender value": fund * (1 - surrender_charge),
        }

    def _steps(self, year: FundYear) -> dict[str, Floats]:
        steps = year.steps
        columns = {
            "time": self.fund.terms.time + year.elapsed + self.fund.dates[:-1],
            "premium": steps.premium,
            "allocated": steps.allocated,
            "fee": steps.fee,
            "fund charge": steps.charge_at_start + steps.charge_at_end,
            "q": steps.q,
            "sum at risk": steps.sum_at_risk,
            "cost of insurance": steps.cost_of_insurance,
            "growth": steps.growth,
            "fund": steps.closing,
        }
        return {name: column[year.is_taken] for name, column in columns.items()}
