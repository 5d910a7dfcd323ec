"""EXPOSURE on a million records, beside unchecked NumPy."""

from functools import partial
from typing import Any

import numpy as np

import xl_actuarial as xa
from benchmarks.floor import CHUNK
from benchmarks.measure import check, median_times, peak_megabytes, print_table, seconds
from xl_actuarial.engine.numbers import Floats, Numbers

RECORDS, LAST = 1_000_000, 46_022  # 31 December 2025, as a spreadsheet counts days.
_EPOCH = np.datetime64("1899-12-30")
# In years that start on 1 March, a birthday is the same day of every year.
_MARCH = (np.datetime64("1900-03") + 12 * np.arange(300) - _EPOCH).astype(np.intp)
_YEAR = np.arange(len(_MARCH) - 1).repeat(np.diff(_MARCH))
_YEAR = np.pad(_YEAR, (_MARCH[0], 0))


def _floor(born: Numbers, left: Numbers, died: Numbers, first: int) -> Floats:
    """Initial exposure by age: the time lived below each age at the end, less that at the start."""
    total = np.zeros(200)
    for k in range(0, RECORDS, CHUNK):
        birth, exit_day, is_dead = (x[k : k + CHUNK] for x in (born, left, died))
        year = _YEAR[birth]
        offset, start = birth - _MARCH[year], np.maximum(birth, first)
        end = np.maximum(np.minimum(exit_day, LAST), start - 1)
        is_dead = is_dead & (exit_day == end) & (end >= start)
        for sign, day, is_end in ((-1, start, 0), (1, end, 1)):
            now = _YEAR[day - offset]
            part = (day + is_end - offset - _MARCH[now]) / (_MARCH[now + 1] - _MARCH[now])
            part = np.where(is_dead, 1, part) if is_end else part
            whole = np.bincount(now - year, minlength=201)[:0:-1].cumsum()[::-1]
            total += sign * (whole + np.bincount(now - year, part, 200))
    return total


def compare_exposure() -> None:
    random = np.random.default_rng(RECORDS)
    born = random.integers(10_000, 37_000, RECORDS)
    left = born + random.integers(1, 40_000, RECORDS)
    has_left = left <= LAST
    died = has_left & (random.random(RECORDS) < 0.3)
    days = [_EPOCH + born, np.where(has_left, _EPOCH + left, np.datetime64("NaT"))]
    texts = [[day and day.isoformat() for day in column.tolist()] for column in days]
    forms: dict[str, tuple[list[Any], int]] = {
        "NumPy dates, 5 years": ([*days, died], 5),
        "NumPy dates, 80 years": ([*days, died], 80),
        "lists of dates, 5 years": ([x.tolist() for x in (*days, died)], 5),
        "lists of dates as text, 5 years": ([*texts, died.tolist()], 5),
    }

    def row(form: str) -> list[str]:
        columns, years = forms[form]
        first = LAST - 365 * years
        floor = partial(_floor, born, left, died, first)
        ours = partial(xa.exposure, *columns, first, LAST)
        ages, _, exposure, _ = zip(*ours()[1:], strict=True)
        check(form, exposure, floor()[np.array(ages, int)], 1e-6)
        least, taken = median_times({"floor": floor, "ours": ours}).values()
        ratio, memory = f"({taken / least:.1f}×)", f"{peak_megabytes(ours):.0f} MB"
        return [form, seconds(least), f"{seconds(taken)} {ratio}", memory]

    print_table([f"{RECORDS:,} records", "floor", "EXPOSURE", "peak memory"], map(row, forms))


if __name__ == "__main__":
    compare_exposure()
