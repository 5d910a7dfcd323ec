"""The valuation from which a movement starts, and the amounts that a user gives for the period."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from xl_actuarial.declaring.kinds.single_values import Date
from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.engine.numbers import Numbers
from xl_actuarial.engine.survival.ages import AgeKind, age_at
from xl_actuarial.library.benefit_plans import NEW_LAW
from xl_actuarial.portfolios.employees.basis import Basis
from xl_actuarial.portfolios.employees.census import Census
from xl_actuarial.portfolios.employees.checks import Check
from xl_actuarial.portfolios.employees.columns.reader import CensusReader
from xl_actuarial.portfolios.employees.fields import (
    EVENT_INPUTS,
    FOR_TAKING_OVER,
    OPENINGS,
    PREVIOUS,
    Employment,
)
from xl_actuarial.portfolios.employees.run import Run, value_file
from xl_actuarial.portfolios.employees.valuation import Benefit, maturity_of
from xl_actuarial.portfolios.employees.wording.notes import NEW_LAW_FROM
from xl_actuarial.portfolios.extracts.cells import code_key
from xl_actuarial.portfolios.extracts.layout import Options

# By the key of a group's name, or under None for the whole census.
Amounts = Mapping[str | None, float]


@dataclass(frozen=True)
class Previous:
    """A row of its census that was not valued has a fault, or else is `Employment.OTHER`."""

    date: int
    bases: Sequence[Basis]
    census: Census | None  # With none, `bases` stand in the places of today's.
    booked: Mapping[Benefit, Amounts]
    duration: float
    plan_assets: float = 0
    accumulated_oci: float | None = None

    @property
    def staff(self) -> Census | None:
        """Those who were valued as permanent."""
        census = self.census
        if census is None:
            return None
        return census.pick((census.employment == Employment.PERMANENT.value) & (census.fault == ""))


def amounts_given(reader: CensusReader, name: str) -> Amounts:
    """It is empty if the input is not given."""
    if not (key := reader.constants.key_of.get(name)):
        return {} if (amount := reader.given(name)) is None else {None: amount}
    column = reader.matching.keys[key]
    if reader.group_places != [column.place]:
        raise ActuarialError(
            f'{name} is given by "{column.text}", so the totals must be by that column too. '
            f"Add {reader.cures.assign('group', column.text)}."
        )
    if name in reader.constants.common:
        raise ActuarialError(f"{name} is given both for all and by group. Keep one of the two.")
    codes = [code for code, values in reader.layout.by[key].items() if name in values]
    amounts = zip(codes, reader.constants.all_of(name), strict=True)
    return {code_key(code): amount or 0.0 for code, amount in amounts}


def starting_point(run: Run, report: Previous | None, census: Path | None) -> Previous | None:
    """From the previous report or census, if any. A figure that the user gives replaces ours."""
    reader = run.reader
    if report is None and not any(map(reader.has, (*OPENINGS, *FOR_TAKING_OVER))):
        return None
    if report and (idle := [name for name in FOR_TAKING_OVER if reader.has(name)]):
        raise ActuarialError(
            f"{idle[0]} is for taking over from another actuary. The previous report has its own "
            "date and assumptions, so leave it out."
        )
    if not (today := reader.given("valuation_date")):
        raise ActuarialError("A movement needs its date. Give --valuation-date, as in 2025-12-31.")
    if (report.date if report else reader.given("previous_date") or 0) >= today:
        raise ActuarialError("The previous valuation must be of an earlier date than this one.")
    previous = report or _taken_over(run, census)
    given = {benefit: amounts_given(reader, OPENINGS[benefit]) for benefit in Benefit}
    assets, oci = reader.given("opening_assets"), reader.given("opening_oci")
    return replace(
        previous,
        booked={**previous.booked, **{benefit: own for benefit, own in given.items() if own}},
        plan_assets=previous.plan_assets if assets is None else assets,
        accumulated_oci=previous.accumulated_oci if oci is None else oci,
    )


def _taken_over(run: Run, source: Path | None) -> Previous:
    reader = run.reader
    _require_inputs(run, has_census=source is not None)
    date = reader.given("previous_date")
    if source is None:
        bases = _with_former_amounts(run.former_bases, reader)
        return Previous(date, bases, None, {}, float(maturity_of(bases, run.valuation.staff)[0]))
    layout = reader.layout
    layout = replace(
        layout,
        columns={name: own for name, own in layout.columns.items() if name not in EVENT_INPUTS},
        constants={**layout.constants, "valuation_date": reader.constants.common["previous_date"]},
        ignore=[
            *layout.ignore,
            *(p.heading for n in EVENT_INPUTS for p in layout.columns.get(n, ())),
        ],
    )
    try:
        earlier = value_file(source, Options(layout=layout), for_report=True, as_before=True)
    except ActuarialError as error:
        raise ActuarialError(f"In the previous census, {source.name}: {error}") from None
    valuation = earlier.valuation
    census, findings = valuation.census, valuation.findings
    is_set_aside = findings.rows[Check.LEFT] | findings.rows[Check.OTHER]
    census = replace(
        census,
        employment=np.where(is_set_aside, Employment.OTHER.value, census.employment),
        fault=np.where(findings.refused, "not valued", "").astype(object),
    )
    bases = _with_former_amounts(valuation.bases, reader)
    return Previous(date, bases, census, {}, float(valuation.maturity[0]))


def _with_former_amounts(bases: Sequence[Basis], reader: CensusReader) -> list[Basis]:
    """Where today's plan or awards stand for the previous ones, their money had yet to grow."""
    names = tuple(name for name in ("plan", "awards") if not reader.has(PREVIOUS + name))
    start, end = (reader.given(name) for name in ("previous_date", "valuation_date"))
    years = float(years_between(start, end))
    return [basis.taking(names, basis.after(-years)) for basis in bases]


def years_between(start: int, dates: Numbers) -> Numbers:
    return age_at(start - Date.UNIX_EPOCH, dates - Date.UNIX_EPOCH, AgeKind.EXACT)


def _require_inputs(run: Run, has_census: bool) -> None:
    reader, valuation = run.reader, run.valuation
    date = reader.given("previous_date")
    is_new_law = any(basis.plan.name == NEW_LAW for basis in valuation.bases)
    # Our own opening figures serve only if the user gives none of those that were booked.
    is_booked = not has_census or any(map(reader.has, OPENINGS))
    wanted = {
        "previous_date": ("2024-12-31", True),
        "previous_rate": ("7%", not reader.has("previous_curve")),
        "previous_salary_growth": ("8%", True),
        "previous_plan": ("PP35-2021", is_new_law and (date or 0) < NEW_LAW_FROM),
        "opening_obligation": ("AMOUNT", is_booked),
        "opening_long_service": ("AMOUNT", is_booked and valuation.has_awards),
        "opening_fixed_term": ("AMOUNT", is_booked and valuation.findings.fixed_term.any()),
        "opening_assets": ("AMOUNT", any(map(reader.given, ("plan_assets", "paid_from_assets")))),
    }
    missing = [
        reader.cures.option(name, example)
        for name, (example, is_needed) in wanted.items()
        if is_needed and not reader.has(name)
    ]
    if missing:
        raise ActuarialError(
            "Taking over needs the previous valuation's own figures, written as in: "
            f"{' '.join(missing)}." + " For none, give 0." * ("AMOUNT" in "".join(missing))
        )
