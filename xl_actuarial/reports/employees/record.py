"""Reads a report back, as the next one's previous valuation.

Format 1 is the ranges named report_format, figures, listing, rates_by_age, plan_scales,
resignation_bands and spot_rates. A figure may be added; any other change needs a new number.
"""

import math
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from xl_actuarial.engine.employees.plans import Exit
from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.engine.survival.table import MortalityTable
from xl_actuarial.library.importing.notation import sex_letters, sex_of
from xl_actuarial.portfolios.employees.basis import Basis
from xl_actuarial.portfolios.employees.census import Census
from xl_actuarial.portfolios.employees.checks import SET_ASIDE
from xl_actuarial.portfolios.employees.fields import BENEFIT, Employment
from xl_actuarial.portfolios.employees.movement.previous import Previous
from xl_actuarial.portfolios.employees.valuation import Benefit
from xl_actuarial.portfolios.extracts.dates import serial_readings
from xl_actuarial.reading.grids.cells import Cell, cell_text
from xl_actuarial.reports.employees.lists import LISTING
from xl_actuarial.reports.employees.stored_bases import restored
from xl_actuarial.reports.named_lists import NamedLists

FORMAT = 1


class Record(NamedTuple):
    figures: dict[str, Cell]
    previous: Previous


def require_format(book: NamedLists) -> None:
    name = book.path.name
    if "report_format" not in book.areas:
        raise ActuarialError(f"{name} was not made from the template employee-benefits.")
    if (version := book.read("report_format")) != [[FORMAT]]:
        said = cell_text(version[0][0]) if version else ""
        raise ActuarialError(
            f'{name} is in report format "{said}", and this release reads format {FORMAT}. '
            "Upgrade xl-actuarial."
        )


def is_a_report(path: Path | None) -> bool:
    with suppress(ActuarialError):
        return bool(
            path and path.suffix.lower() == ".xlsx" and "report_format" in NamedLists(path).areas
        )
    return False


def read_record(path: Path) -> Record:
    if path.suffix.lower() == ".csv":
        raise ActuarialError(
            f"{path.name} is no report. Give last year's .xlsx report. Or, if this is last year's "
            "census, give previous_date and the previous assumptions as well."
        )
    require_format(book := NamedLists(path))
    try:
        figures = {cell_text(key): value for key, value, *_ in book.read("figures") if key}
        if figures.get("problem"):
            raise ActuarialError(f"It was not calculated. {figures['problem']}")
        figures["valuation_date"] = date = serial_readings(figures["valuation_date"])["dmy"]
        census = _census(book, figures)
        bases, census = restored(figures, census) or ([_basis(book, figures)], census)
        booked = (
            figures["obligation"],
            figures.get("long_service_obligation"),
            figures["fixed_term_pay"],
        )
        oci = figures.get("closing_oci", "")
        previous = Previous(
            date=date,
            bases=bases,
            census=census,
            booked={benefit: {None: float(booked[benefit] or 0)} for benefit in Benefit},
            duration=float(figures["duration"] or 0),
            plan_assets=float(figures["plan_assets"] or 0),
            accumulated_oci=None if oci == "" else float(oci),
        )
        return Record(figures, previous)
    except (LookupError, TypeError, ValueError) as error:
        raise ActuarialError(
            f"{path.name} has been changed, and cannot serve as the previous report ({error}). "
            "Use the file as it was written, or value last year's census again."
        ) from None


def _filled(book: NamedLists, name: str) -> list[list[Cell]]:
    return [row for row in book.read(name) if any(cell != "" for cell in row)]


def _basis(book: NamedLists, figures: dict[str, Cell]) -> Basis:
    def read(name: str, raw: Any) -> Any:
        return BENEFIT.parameters[name].read_one(raw)

    def table(column: int) -> MortalityTable:
        rates = {int(row[0]): float(row[column]) for row in by_age if row[column] != ""}
        ages = range(min(rates), max(rates) + 1)
        return MortalityTable.from_rates(figures["table"], ages[0], [rates[age] for age in ages])

    by_age = _filled(book, "rates_by_age")
    male = table(1)
    scales = [["service", *(cause.value for cause in Exit)], *_filled(book, "plan_scales")]
    single = "rate salary_growth disability resignation separation_pay window tax"
    return Basis(
        curve=[list(map(float, row)) for row in _filled(book, "spot_rates")] or None,
        male=male,
        female=male if all(row[1] == row[2] for row in by_age) else table(2),
        resignations=read("resignations", _filled(book, "resignation_bands") or None),
        exits=figures["exits"],
        plan=read("plan", scales),
        **{name: read(name, figures[name]) for name in single.split()},
        offset_contribution=read("offset_contribution", figures.get("offset_contribution")),
        offset_growth=read("offset_growth", figures.get("offset_growth")),
        offset_exits=read("offset_exits", figures.get("offset_exits")),
    )


def _census(book: NamedLists, figures: dict[str, Cell]) -> Census:
    rows = _filled(book, "listing")
    columns = dict(zip(LISTING, list(zip(*rows, strict=True)) or [()] * len(LISTING), strict=True))

    def numbers(name: str, blank: float = math.nan) -> Any:
        return np.array([blank if cell == "" else cell for cell in columns[name]], float)

    def dates(name: str) -> Any:
        return np.array(
            [serial_readings(cell).get("dmy", math.nan) for cell in columns[name]], float
        )

    def texts(name: str) -> Any:
        return np.array(list(map(cell_text, columns[name])), object)

    sexes = set(texts("sex"))
    letters = set[str]().union(*map(sex_letters, sexes))
    female = {text: {"male": 0, "female": 1}.get(sex_of(text, letters) or "") for text in sexes}
    is_valued = [np.array(columns[name], object) != "" for name in ("obligation", "fixed_term_pay")]
    kinds = [Employment.PERMANENT.value, Employment.FIXED_TERM.value]
    employment = np.select(is_valued, kinds, Employment.OTHER.value)
    set_aside = tuple(text for check in SET_ASIDE for text in check.value)
    reasons = ["" if remark.startswith(set_aside) else remark for remark in texts("remark")]
    is_refused = (employment == Employment.OTHER.value) & np.array(list(map(bool, reasons)), bool)
    # The row of a live workbook that was not valued may hold anything.
    for name in ("age", "service", "wage", "retirement_age", "offset"):
        columns[name] = tuple(
            np.where(np.any(is_valued, axis=0), np.array(columns[name], object), "")
        )
    return Census(
        row=np.nan_to_num(numbers("row")).astype(np.intp),
        id=texts("id"),
        name=texts("name"),
        female=np.array([female[text] for text in texts("sex")], float),
        employment=employment,
        birth_date=dates("birth_date"),
        hire_date=dates("hire_date"),
        age=numbers("age"),
        service=numbers("service"),
        wage=numbers("wage"),
        retirement_age=numbers("retirement_age", figures.get("retirement_age") or math.nan),
        offset=numbers("offset", 0),
        fault=np.where(is_refused, "not valued", "").astype(object),
        contract=employment,
        exit_date=np.full(len(rows), np.nan),
        former_retirement_age=np.full(len(rows), np.nan),
        group=np.full(len(rows), "", object),
        basis=np.zeros(len(rows), np.intp),
    )
