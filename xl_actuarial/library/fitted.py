"""Tables made from experience, by a fitted law or by graduation, with their working."""

import numpy as np

from xl_actuarial.engine.errors import ActuarialError, Code, require
from xl_actuarial.engine.numbers import Floats, Numbers
from xl_actuarial.engine.survival.adjustments import ultimate_part
from xl_actuarial.engine.survival.experience.families import FAMILIES, WITHOUT_BACKGROUND
from xl_actuarial.engine.survival.experience.fitting import by_least_squares, by_likelihood
from xl_actuarial.engine.survival.experience.graduation import Graduation
from xl_actuarial.engine.survival.table import MortalityTable
from xl_actuarial.engine.valuation.results import Explained
from xl_actuarial.engine.valuation.working import Row
from xl_actuarial.library.laws import build_law, law_text
from xl_actuarial.library.ranges import heading_of_rates

_AGAINST_EXPERIENCE = ["exposure", "deaths", "expected deaths", "standardised residual"]


class FittedLaw(Explained):
    """`exposure` has ages and amounts. Amounts with no ages follow the table's or the fit's.

    If the rates have gaps, `listed` are the ages that have one.
    """

    def __init__(
        self,
        table: MortalityTable,
        law: str,
        from_age: int | None,
        to_age: int | None,
        exposure: tuple[Floats | None, Floats] | None,
        listed: Floats | None,
        has_background: bool,
    ) -> None:
        require(
            has_background or law in WITHOUT_BACKGROUND,
            'background is only for "kannisto" and "beard", so leave it out. '
            'Makeham\'s law without its A is "gompertz".',
            Code.VALUE,
        )
        family = (FAMILIES if has_background else WITHOUT_BACKGROUND)[law]
        self.is_select, self.table = bool(table.select_period), ultimate_part(table)
        self._own_ages = np.arange(table.first_age, table.last_age + 1.0 - table.closed_here)
        self._listed = self._own_ages if listed is None else listed
        if exposure is not None and len(exposure[1]) != len(self._listed):
            # Only a range as long as the table stands beside it, blanks and all.
            exposure = exposure[0], exposure[1][: np.flatnonzero(exposure[1] >= 0)[-1] + 1]
        self.ages = self._ages(from_age, to_age, exposure)
        self.exposure = None if exposure is None else self._aligned(*exposure)
        self.rates = table.rates[self.ages.astype(int) - table.first_age]
        self.hazards = -np.log1p(-self.rates)
        if own := self.table.law:  # A q near 1 holds few of its hazard's digits.
            self.hazards = np.where(self.rates < 1, own.hazard(self.ages, 0, 1), np.inf)
        if self.exposure is None:
            fit = by_least_squares(family, self.ages, self.hazards)
        else:
            fit = by_likelihood(family, self.ages, self.rates, self.exposure)
        self.parameters, self.at_limits = fit
        values = list(self.parameters.values())
        try:
            self.law, self.text = build_law(law, values), law_text(law, values)
        except ActuarialError as error:
            message = f'The best fit of "{law}" is no law: {error} Try other ages, or another law.'
            raise ActuarialError(message, Code.NUM) from None

    def _ages(
        self, first: int | None, last: int | None, exposure: tuple[Floats | None, Floats] | None
    ) -> Floats:
        """Left out, they are all that have data. A closing rate of 1 has none but by exposure."""
        table = self.table
        youngest, oldest = table.first_age, max(table.last_age - table.is_closed, table.first_age)
        if exposure is not None:
            ages, amounts = exposure
            if ages is not None:
                youngest, oldest = int(ages[0]), int(ages[-1])
            elif not table.closed_here:
                given = table.last_age + 1 - len(amounts)
                oldest = table.last_age if given in (table.first_age, first) else oldest
        ends = [(youngest, "exposure's age") if first is None else (first, "from_age")]
        ends += [(oldest, "exposure's age") if last is None else (last, "to_age")]
        for age, name in ends:
            require(
                age in self._own_ages,
                "{name} {age} is outside {table}, whose ages are {first} to {last}.",
                name=name,
                age=age,
                table=table.name,
                first=table.first_age,
                last=self._own_ages[-1],
            )
        wanted = self._listed[(self._listed >= ends[0][0]) & (self._listed <= ends[1][0])]
        require(
            len(wanted) > 0,
            "There are no ages from {first} to {last}. Check from_age and to_age.",
            first=ends[0][0],
            last=ends[1][0],
        )
        return wanted

    def _aligned(self, ages: Floats | None, amounts: Floats) -> Floats:
        own, wanted = self._listed, self.ages
        if ages is None:
            require(
                len(amounts) in (len(wanted), len(own)),
                "exposure has {count} values. Give one for each age from {first} to {last}, or for "
                "each of the table's {own} ages, or two columns of ages and exposures.",
                Code.VALUE,
                count=len(amounts),
                first=wanted[0],
                last=wanted[-1],
                own=len(own),
            )
            ages = wanted if len(amounts) == len(wanted) else own
        listed = np.isin(wanted, ages[~np.isnan(amounts)])
        message = "exposure has nothing for age {age}. Write 0 if nothing was observed there."
        require(bool(listed.all()), message, Code.VALUE, age=wanted[listed.argmin()])
        return amounts[ages.searchsorted(wanted)]

    def value(self) -> str:
        return self.text

    def worksheet(self) -> list[Row]:
        hazards = self.law.hazard(self.ages, 0, 1)
        fitted = -np.expm1(-hazards)
        if self.exposure is None:
            residuals = np.log(self.hazards / hazards)
            names, columns = ["residual of ln(-ln p)"], [residuals]
            totals: list[Row] = [["sum of squares", float(residuals @ residuals)]]
        else:
            names = _AGAINST_EXPERIENCE
            columns, totals = _compared(self.exposure, self.exposure * self.rates, fitted)
        crude = self.rates if self.exposure is None else np.where(self.exposure, self.rates, np.nan)
        if freedom := int(np.isfinite(crude).sum()) - len(self.parameters):
            for of, errors in (("", columns[-1]), (" of qx", crude - fitted)):
                spread = float(np.sqrt(np.nansum(errors**2) / freedom))
                totals.append([f"residual standard error{of}", spread])
        parameters: list[Row] = [[name, value] for name, value in self.parameters.items()]
        return [
            ["item", "value", "qx", "fitted qx", *names],
            *parameters,
            *totals,
            *_by_age(self.ages, crude, fitted, *columns),
            ["result", self.text],
        ]

    def notes(self) -> list[str]:
        how = "least squares on ln(-ln p)" if self.exposure is None else "binomial likelihood"
        rates = "ultimate rates" if self.is_select else "rates"
        span = f"ages {self.ages[0]:g} to {self.ages[-1]:g}"
        return [f"Fitted by {how} to the {rates} of {self.table.name} at {span}."]


class GraduatedTable(Graduation, Explained):
    def value(self) -> dict[str, Floats]:
        body = tuple(zip(self.ages.tolist(), self.rates.tolist(), strict=True))
        if heading := heading_of_rates(body):
            return {"age": self.ages, heading: self.rates}
        raise ActuarialError(
            "The rates fall to 0 at the oldest ages, so they make no table. "
            "Give more smoothing, or leave out the last ages, which have no deaths.",
            Code.NUM,
        )

    def worksheet(self) -> list[Row]:
        columns, totals = _compared(self.exposure, self.deaths, self.rates)
        crude = np.where(self.exposure > 0, self.crude, np.nan)
        fit: Row
        if self.is_logit:
            smoothed, fit = "logit q", ["fit: deviance / mean deaths", self.relative_deviance]
        else:
            squares = float(self.weights @ (self.rates - self.crude) ** 2)
            smoothed, fit = "q", ["fit: Σ w (q - crude)²", squares]
        roughness = float((np.diff(self.smoothed, self.order) ** 2).sum())
        return [
            ["item", "value", "crude qx", "qx", *_AGAINST_EXPERIENCE, "weight"],
            fit,
            [f"roughness: Σ (Δ^order {smoothed})²", roughness],
            ["effective parameters", float(self.degrees_of_freedom)],
            *totals,
            *_by_age(self.ages, crude, self.rates, *columns, self.weights),
        ]


def _compared(exposure: Floats, deaths: Floats, rates: Floats) -> tuple[list[Floats], list[Row]]:
    """The columns of `_AGAINST_EXPERIENCE`, and their totals."""
    expected = exposure * rates
    spread = np.sqrt(expected * (1 - rates))
    residuals = np.where(spread > 0, (deaths - expected) / spread, np.nan)
    totals: list[Row] = [
        ["deaths", float(deaths.sum())],
        ["expected deaths", float(expected.sum())],
        ["chi-square", float(np.nansum(residuals**2))],
    ]
    return [exposure, deaths, expected, residuals], totals


def _by_age(*columns: Numbers) -> list[Row]:
    rows = np.column_stack(columns).tolist()
    return [["age", *(cell if np.isfinite(cell) else "" for cell in row)] for row in rows]
