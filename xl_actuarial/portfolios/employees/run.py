"""Reads a whole census, from a file, and values it."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.engine.numbers import Indices
from xl_actuarial.portfolios.employees.basis import Basis
from xl_actuarial.portfolios.employees.census import Census
from xl_actuarial.portfolios.employees.checks import Check
from xl_actuarial.portfolios.employees.columns.reader import CensusReader
from xl_actuarial.portfolios.employees.groups import Bases
from xl_actuarial.portfolios.employees.valuation import Valuation
from xl_actuarial.portfolios.extracts.chunks import Extract, open_extract
from xl_actuarial.portfolios.extracts.layout import Options
from xl_actuarial.portfolios.extracts.rows.gathering import Rows
from xl_actuarial.portfolios.extracts.values.chunk import Chunk

MOST_LISTED, MOST_REPORTED = 1_000_000, 200_000


class Run(NamedTuple):
    extract: Extract[CensusReader]
    valuation: Valuation
    rows: Rows  # As the file has them, if a .csv is to copy them.
    former_bases: list[Basis]  # By the previous_ inputs, in the places of the valuation's own.

    @property
    def reader(self) -> CensusReader:
        return self.extract.reader


def value_file(
    source: Path,
    options: Options,
    *,
    for_report: bool,
    kind: type[CensusReader] = CensusReader,
    as_before: bool = False,
) -> Run:
    """`as_before` values it by the previous_ inputs."""
    most, parts, rows = MOST_REPORTED if for_report else MOST_LISTED, [], []
    with open_extract(source, kind, options) as extract:
        extract.reader.require_answers()
        extract.reader.is_for_report = for_report
        bases = Bases(extract.reader)
        if extract.has_more_rows_than(most):
            cure = "Write the listing to a .csv, or value" if for_report else "Value"
            raise ActuarialError(f"{source.name} has over {most:,} rows. {cure} it in parts.")
        for chunk, numbers, kept in extract.pieces():
            places = without_totals(chunk)
            parts.append(bases.census(chunk, np.array(numbers)).pick(places))
            rows += [] if for_report else [kept[place] for place in places]
    if not sum(map(len, parts)):
        raise extract.no_rows()
    census = Census.joined(parts)
    if as_before:
        census = census.as_before()
    valuation = Valuation(census, bases.former if as_before else bases.now)
    if not valuation.findings.valued.any():
        first = valuation.findings.remarks(Check, "en")[0]
        raise ActuarialError(f"No row can be valued. Row {valuation.census.row[0]}: {first}")
    return Run(extract, valuation, rows, bases.former)


def without_totals(chunk: Chunk) -> Indices:
    """The reader sets a row of totals aside with no reason."""
    return np.flatnonzero(~chunk.faults.bad | (chunk.faults.reasons != ""))
