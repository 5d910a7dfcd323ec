"""Functions that make a table from a population's death rates."""

from typing import Annotated

import numpy as np

from xl_actuarial.declaring.declaration import declare
from xl_actuarial.declaring.kinds.populations import (
    GroupedRates,
    GroupedRatesKind,
    RatesByYear,
    RatesByYearKind,
)
from xl_actuarial.declaring.kinds.ranges import TableKind
from xl_actuarial.declaring.kinds.single_values import Count, Flag, Word
from xl_actuarial.declaring.notes import Call, Notes, note
from xl_actuarial.declaring.spills import Spill
from xl_actuarial.engine.errors import ActuarialError, Code, errors_begin, require
from xl_actuarial.engine.numbers import Floats
from xl_actuarial.engine.survival.experience.abridged import Expansion, Group
from xl_actuarial.engine.survival.experience.lee_carter import LeeCarter
from xl_actuarial.engine.survival.table import MortalityTable
from xl_actuarial.engine.valuation.results import Explained
from xl_actuarial.engine.valuation.working import Row
from xl_actuarial.functions.table_making import FAMILY
from xl_actuarial.library.age_groups import OLDEST, checked_forces
from xl_actuarial.library.importing.notation import Kind
from xl_actuarial.library.ranges import heading_of_rates

_CENTRAL = "central, mx, nmx, sentral, pusat, laju"
_PROBABILITY = "probability, qx, nqx, peluang, probabilitas"
_KINDS = Word({Kind.GROUP: _PROBABILITY, Kind.CENTRAL: _CENTRAL})
_SHOWN = Word({"qx": _PROBABILITY, "mx": _CENTRAL, "parameters": "parameters, parameter"})


@declare(FAMILY, spills=True)
def abridged_table(
    rates: Annotated[
        GroupedRates,
        GroupedRatesKind(),
        "Groups of ages (0, 1-4, 5-9, ..., 85+, or their first ages), and a rate for each.",
    ],
    kind: Annotated[
        Kind,
        _KINDS,
        'What the rates are: the "probability" of dying within the whole group (nqx), or '
        '"central" death rates (nmx).',
    ],
    standard: Annotated[
        MortalityTable | None,
        TableKind(),
        "A table or law that gives the shape within each group. Left out: a constant force.",
    ] = None,
) -> Explained:
    """Spills a table by single ages, made from one by groups of ages, which any function accepts.

    The chance of living through each group is kept exactly. With no standard, the force of
    mortality is constant within each group, and a last group such as 85+ ends at 120.

    With a standard, each yearly p is the standard's p to the power K, with one K for each group.
    This is Kostaki's method. A last group such as 85+ uses the K of the group before it.

    =QX(ABRIDGED_TABLE({"60-64",0.02;"65-69",0.03}, "central"), 63, 4) gives 0.095163
    (1 - e^-(2 × 0.02 + 2 × 0.03))
    """
    if standard is not None:
        standard.require_life_table("standard", 'Give one such as "TMI4-M".')
    figures = rates.rates(kind)
    with errors_begin("rates:"):
        forces = checked_forces(rates.groups, figures, kind, standard is not None)
    return _Expanded(Expansion(rates.groups, forces, standard), figures)


@note(abridged_table)
def last_age_taken_as_open(call: Call) -> Notes:
    last = call.given["rates"].groups[-1]
    text = (
        "The last group is taken as open: its rate is for everyone of that age or older. "
        'If it has an end, write the groups in full, such as "80-84". If it is open, add a "+".'
    )
    yield last.is_bare and not last.width and call.given["kind"] is Kind.CENTRAL, text


class _Expanded(Explained):
    def __init__(self, expansion: Expansion, figures: Floats) -> None:
        self.expansion, self.figures = expansion, figures

    def value(self) -> Spill:
        rates = self.expansion.rates.tolist()
        ages = [Group(age, 1) for age, _ in enumerate(rates, self.expansion.groups[0].start)]
        return _life_table(ages, rates)

    def worksheet(self) -> list[Row]:
        made = self.expansion
        rows: list[Row] = [["ages", "rate given", "nqx", "K" if made.standard else "force"]]
        for group, given, factor in zip(made.groups, self.figures, made.factors, strict=True):
            own = made.rates[group.start - made.groups[0].start :][: group.width or None]
            rows.append([_label(group), float(given), float(1 - np.prod(1 - own)), factor])
        return rows

    def notes(self) -> list[str]:
        made = self.expansion
        notes = [f"Expanded {made.method}."]
        if made.standard and not made.groups[-1].width:
            notes += ["The open group takes the K of the one before, so its own rate is not used."]
        return notes


@declare(FAMILY, spills=True)
def lee_carter(
    rates: Annotated[
        RatesByYear,
        RatesByYearKind(),
        "Central death rates, with calendar years across the first row and ages down the first "
        "column.",
    ],
    year: Annotated[
        int,
        Count(1600, 2300),
        "The calendar year to forecast. If cohort is TRUE, it is the year of birth.",
    ],
    *,
    cohort: Annotated[bool, Flag(), "TRUE gives the table of those born in that year."] = False,
    show: Annotated[
        str, _SHOWN, '"probability" (qx), "central" (mx) or "parameters" (a and b).'
    ] = "qx",
    from_age: Annotated[
        int, Count(0, OLDEST), "The first age to spill. The fit still uses every age."
    ] = 0,
) -> Explained:
    """Spills the table that Lee and Carter's model forecasts for a year or for a generation.

    The model is ln m = a + b × k, where m is the central death rate. For each age, a is the mean of
    ln m over the years. k is the level of mortality in each year, and b says how strongly each age
    follows it. They are found by singular value decomposition, with Σb = 1 and Σk = 0.

    After the last year, k goes on by its mean yearly change, which is called the drift. The rate of
    death is q = 1 - e^-m. EXPLAIN shows k, the drift and its standard error.

    =QX(LEE_CARTER({"age",2000,2010;60,0.02,0.01;61,0.04,0.02}, 2020), 60) gives 0.00498752
    (m halves every ten years, so q = 1 - e^-0.005)
    """
    return _Forecast(rates, year, cohort, show, from_age)


class _Forecast(Explained):
    def __init__(self, data: RatesByYear, year: int, cohort: bool, show: str, first: int) -> None:
        self.model, self.show = LeeCarter(data.years, data.rates), show
        self.groups = {row: group for row, group in enumerate(data.groups) if group.start >= first}
        message = "from_age must be at most {age}, the last age in rates."
        require(bool(self.groups), message, age=data.groups[-1].start)
        # A generation spends one calendar year at each age of a group.
        self.years = {
            row: year + cohort * (group.start + np.arange(max(group.width * cohort, 1.0)))
            for row, group in self.groups.items()
        }
        begin = int(np.ceil(data.years[0]))
        if show != "parameters" and (earliest := self.years[min(self.years)][0]) < begin:
            reached = [g.start for g in data.groups if cohort and year + g.start >= begin]
            raise ActuarialError(
                f"Those born in {year} were aged {earliest - year:g} in {earliest:g}, but the "
                f'rates begin in {begin}. Add "from_age", {reached[0]}.'
                if reached
                else f"The rates begin in {begin}, so year must be {begin + year - earliest:g} "
                "or later.",
                Code.NUM,
            )
        require(
            show != "qx" or max(group.width for group in data.groups) == 1,
            'The ages are in groups. Add "show", "central", and give the result to '
            'ABRIDGED_TABLE with the kind "central".',
            Code.VALUE,
        )

    def value(self) -> Spill:
        model, groups = self.model, self.groups
        if self.show == "parameters":
            a, b = model.a.tolist(), model.b.tolist()
            return [["age", "a", "b"], *([_label(g), a[r], b[r]] for r, g in groups.items())]
        rates = np.array([model.rate(row, years) for row, years in self.years.items()])
        require(bool(np.isfinite(rates).all()), "The rates grow too large. Give an earlier year.")
        if self.show == "qx":
            return _life_table(list(groups.values()), (-np.expm1(-rates)).tolist())
        return [
            ["age", "mx"],
            *map(list, zip(map(_label, groups.values()), rates.tolist(), strict=True)),
        ]

    def worksheet(self) -> list[Row]:
        model, error = self.model, self.model.drift_error
        used = np.setdiff1d(np.concatenate(list(self.years.values())), model.years)
        used = used[used > model.years[0]]
        rows: list[Row] = [
            ["item", "value", "year"],
            ["drift", model.drift],
            ["standard error of the drift", "" if error is None else error],
            ["share of variance explained", model.explained],
        ]
        for item, years in (("k, fitted", model.years), ("k, used", used)):
            rows += [
                [item, *pair] for pair in np.column_stack([model.index(years), years]).tolist()
            ]
        return rows

    def notes(self) -> list[str]:
        notes = ["k is not fitted again to each year's deaths."]
        if (np.diff(self.model.years) != 1).any():
            notes += [
                "Between fitted years, k is on a straight line. A period stands at its middle."
            ]
        return notes


def _label(group: Group) -> float | str:
    return float(group.start) if group.is_bare or group.width == 1 else str(group)


def _life_table(ages: list[Group], rates: list[float]) -> Spill:
    body = tuple(zip(map(_label, ages), rates, strict=True))
    return [["age", heading_of_rates(body) or "qx per 1"], *map(list, body)]
