"""What EXPOSURE spills, read as the argument of another function."""

import re
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from xl_actuarial.declaring.kinds.keyed import numbers_in, rising
from xl_actuarial.declaring.kinds.ranges import plain_cells, rows_of
from xl_actuarial.declaring.kinds.single_values import Number, WholeYears
from xl_actuarial.engine.errors import ActuarialError, Code, require
from xl_actuarial.engine.numbers import Floats
from xl_actuarial.engine.survival.laws import OLDEST_AGE
from xl_actuarial.engine.survival.table import MortalityTable
from xl_actuarial.library.exposure_table import CENTRAL_HEADINGS, HEADINGS
from xl_actuarial.reading.keyed_tables import YEAR, Grid, read_keyed
from xl_actuarial.reading.text import fold, quoted, words

_HEADERS = {tuple(map(fold, headings[:3])) for headings in (HEADINGS, CENTRAL_HEADINGS)}
_CENTRAL = "central expos|exposures? central|(eksposur|paparan) (sentral|pusat)"
_TITLE_ROWS = 10
_TOTAL = Number(0, 1e30)


class ExposureSpill(NamedTuple):
    name: str  # The argument's.
    years: Floats  # They rise one by one.
    events: Floats
    exposure: Floats

    @property
    def _rates(self) -> Floats:
        return self.events / np.where(self.exposure > 0, self.exposure, 1)

    def table(self) -> MortalityTable:
        """`exposure_at` refuses a rate above 1, if its age is used."""
        return MortalityTable("the experience", int(self.years[0]), np.minimum(self._rates, 1))

    def exposure_at(self, first: int | None, last: int | None) -> Floats:
        is_used = (self.years >= (first or 0)) & (self.years <= (np.inf if last is None else last))
        self.require_each(
            ~is_used | (self.events <= self.exposure),
            "{name} has more events than exposure at age {year}, as happens where few lives are "
            "observed and one joins late in the year. Give from_age or to_age, to leave it out.",
        )
        return self.exposure

    def rates_from_issue(self) -> Floats:
        """The first is that of policy year 1."""
        self.require_each(
            self.years[:1] == 0,
            "{name} starts at year {year}, and lacks year 0, the first year of a policy. Give "
            "EXPOSURE the dates of issue as its origin, and a study that has new policies.",
        )
        own = " Type your own rates, one for each policy year, or end the range above that row."
        self.require_each(
            self.exposure > 0, "{name} has no exposure in year {year}, so no rate." + own
        )
        self.require_each(
            self.events <= self.exposure, "{name} has a rate above 1 in year {year}." + own
        )
        return self._rates

    def require_each(self, holds: NDArray[np.bool_], message: str) -> None:
        require(bool(holds.all()), message, name=self.name, year=self.years[holds.argmin()])


def read_spill(grid: Grid) -> ExposureSpill | None:
    """None unless the cells have EXPOSURE's headings."""
    tops = ([fold(c) for c in row if isinstance(c, str) and c] for row in grid.rows[:_TITLE_ROWS])
    if not any(tuple(top[:3]) in _HEADERS for top in tops):
        return None
    name = grid.name
    table = read_keyed(grid._replace(rows=plain_cells(rows_of(grid.rows), name)), YEAR)
    events, exposure = table.columns[:2]
    require_initial(exposure.heading, name)
    years = numbers_in(table.key, WholeYears(OLDEST_AGE), f"The year of {name}")
    order = rising(years, "year", name)
    figures = (numbers_in(column, _TOTAL, name)[order] for column in (events, exposure))
    spill = ExposureSpill(name, years[order], *figures)
    spill.require_each(np.append(np.diff(spill.years) == 1, True), "{name} has a gap after {year}.")
    return spill


def require_initial(heading: str, name: str) -> None:
    if re.search(_CENTRAL, " ".join(words(heading))):
        raise ActuarialError(
            f"{name} has the heading {quoted(heading)}, but needs initial exposure, in which an "
            'event counts to the end of its year. Give EXPOSURE the kind "initial". To your own '
            "totals of central exposure, add half the deaths.",
            Code.VALUE,
        )
