"""EXPOSURE beside a count of days, on records that crowd the calendar's edges."""

import datetime as dt
import random

import pytest

import xl_actuarial as xa
from tests.effort import draw_count
from tests.oracle.basis.exposure import DAY, anniversary_of, study

EDGES = [(1996, 2, 29), (2000, 2, 29), (2020, 2, 29), (1999, 2, 28), (1999, 3, 1), (2019, 12, 31)]
EDGES += [(2020, 1, 1), (2096, 2, 29), (1896, 2, 29)]


def draw_record(draw, first, last):
    origin = first + DAY * draw.randint(-4000, 900)
    origin = draw.choice([origin, origin, dt.date(*draw.choice(EDGES))])

    def day_from(earliest):
        near = anniversary_of(origin, draw.randint(first.year - 1, last.year + 1) - origin.year)
        days = [near, near, first, last, earliest, first + DAY * draw.randint(-400, 1500)]
        return max(earliest, draw.choice(days) + DAY * draw.choice([-1, 0, 0, 0, 1]))

    entry = draw.choice([None, day_from(origin)])
    leaving = draw.choice([None, *[day_from(entry or origin)] * 3])
    amount = draw.choice([0, 1, 0.1, draw.randint(1, 10**9)])
    return origin, entry, leaving, bool(leaving) and draw.random() < 0.6, amount


@pytest.mark.parametrize("seed", range(draw_count(150)))
def test_random_records(seed):
    draw = random.Random(seed)
    first = draw.choice([dt.date(2019, 1, 1), dt.date(2020, 2, 29), dt.date(2099, 3, 1)])
    first += DAY * draw.choice([0, draw.randint(0, 400)])
    last = first + DAY * draw.choice([0, 364, 365, 730, draw.randint(1, 1200)])
    records = [draw_record(draw, first, last) for _ in range(draw.choice([1, 3, 25]))]
    if not (is_weighted := draw.random() < 0.5):
        records = [(*record[:4], 1) for record in records]
    origin, entry, leaving, events, amount = zip(*records, strict=True)
    options = {"entry_date": entry, "amount": amount if is_weighted else None}
    for kind in ("initial", "central"):
        for anniversary in ("starts", "ends"):
            call = (origin, leaving, events, first, last, kind)
            if not (expected := study(records, first, last, kind, anniversary)):
                with pytest.raises(xa.ActuarialError, match="no exposure"):
                    xa.exposure(*call, **options, anniversary=anniversary)
                continue
            _, *rows = xa.exposure(*call, **options, anniversary=anniversary)
            # Whole years are running totals, so the largest amount sets their precision.
            noise = 1e-15 * sum(amount)
            assert [row[:3] for row in rows] == [
                pytest.approx(row, rel=1e-10, abs=noise if row[2] else 0) for row in expected
            ]
            assert [row[3] for row in rows] == [n / e if e else "" for _, n, e, _ in rows]
