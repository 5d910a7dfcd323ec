"""A select table from its rates, however its publisher arranged them."""

from collections.abc import Mapping
from statistics import median

import numpy as np

from xl_actuarial.engine.errors import ActuarialError, Code
from xl_actuarial.engine.survival.table import MortalityTable

# (the row's age, whole years since selection) -> q
SelectRates = Mapping[tuple[int, int], float]

# AM92 as the SOA stores it (table 2360) has q[x-1]+1 in row x. Neither its metadata nor the shape
# of its rates shows that, so it is known by its figures, which a corrected copy would not have.
_AM92_BY_ATTAINED_AGE = {(17, 0): 0.000427, (18, 1): 0.000548, (60, 0): 0.005774, (60, 1): 0.00776}
REARRANGED = "The select rates were listed by attained age; they are now by age at selection."


def period_of(select: SelectRates) -> int:
    return max((years + 1 for _, years in select), default=0)


def shows_attained_ages(select: SelectRates) -> bool:
    """Whether row x holds q[x-t]+t: its last row then has later years but no first one."""
    last = max(age for age, _ in select)
    is_am92 = all(select.get(place) == rate for place, rate in _AM92_BY_ATTAINED_AGE.items())
    return is_am92 or (last, 0) not in select


def may_be_by_attained_age(select: SelectRates, ultimate: Mapping[int, float]) -> bool:
    """Whether nothing rules it out, as a select rate above its row's ultimate one would."""
    later = [(age, rate) for (age, years), rate in select.items() if years and age in ultimate]
    above = sum(rate > ultimate[age] for age, rate in later)
    period, first = period_of(select), min(age for age, _ in select)
    return bool(later) and above <= len(later) / 20 and min(ultimate) != first + period


def by_selection_age(select: SelectRates) -> SelectRates:
    """Moves q[x-t]+t to row x-t, and drops the ages that are then left incomplete."""
    moved = {(age - years, years): rate for (age, years), rate in select.items()}
    period = period_of(select)
    whole = {age for age, _ in moved if all((age, years) in moved for years in range(period))}
    if not whole:
        raise ActuarialError("No age at selection has a rate for every select year.")
    return {place: rate for place, rate in moved.items() if place[0] in whole}


def shows_later_ultimate(select: SelectRates, ultimate: Mapping[int, float]) -> bool:
    """Whether the ultimate rate in row x is really that at the end of x's select period.

    The last select rate is then far below the ultimate rate that should follow it, and close to
    the one in its own row.
    """
    period = period_of(select)
    ratios = [
        (rate / ultimate[age + period], rate / ultimate[age])
        for (age, years), rate in select.items()
        if years == period - 1 and age >= 30 and ultimate.get(age) and ultimate.get(age + period)
    ]
    if period < 10 or len(ratios) < 10:
        return False
    following, own = map(median, zip(*ratios, strict=True))
    return bool(following < 0.5 and 0.75 < own < 1.05)


def deaths(survivors: SelectRates, ultimate: Mapping[int, float]) -> SelectRates:
    rates, period = {}, period_of(survivors)
    for (age, years), alive in survivors.items():
        left = survivors.get((age, years + 1)) if years + 1 < period else ultimate.get(age + period)
        if left is not None and alive > 0:
            if not 0 <= left <= alive:
                raise ActuarialError(f"lx rises after [{age}]+{years}.", Code.NUM)
            rates[age, years] = (alive - left) / alive
    if not rates:
        raise ActuarialError("The select columns of lx do not lead into the ultimate one.")
    return rates


def select_table(
    name: str, select: SelectRates, ultimate: Mapping[int, float], source: str
) -> MortalityTable:
    if missing := set(range(min(ultimate), max(ultimate))) - ultimate.keys():
        raise ActuarialError(f"The ultimate rate at age {min(missing)} is missing.")
    rates = [ultimate[age] for age in sorted(ultimate)]
    if not select:
        return MortalityTable.from_rates(name, min(ultimate), rates, source=source)
    first, last = min(age for age, _ in select), max(age for age, _ in select)
    grid = np.full((last - first + 1, period_of(select)), np.nan)
    for (age, years), rate in select.items():
        grid[age - first, years] = rate
    # Early rows may start late, and late rows may stop early. Any other blank is a slip.
    given = ~np.isnan(grid)
    after_start = np.logical_or.accumulate(given, axis=1)
    used_later = np.logical_or.accumulate(given[::-1], axis=0)[::-1]
    started_earlier = np.logical_or.accumulate(given, axis=0)
    before_end = np.logical_or.accumulate(given[:, ::-1], axis=1)[:, ::-1]
    holes = np.argwhere(
        ~given & ((after_start & before_end) | (used_later & (started_earlier | after_start)))
    )
    if len(holes):
        row, years = holes[0]
        raise ActuarialError(
            f"The select rate for age {first + row}, policy year {years + 1}, is missing."
        )
    return MortalityTable.from_rates(
        name, min(ultimate), rates, select=grid, first_select_age=first, source=source
    )
