"""The shipped report templates, filled with inputs."""

import shutil
from functools import cache, partial

import pytest

from tests.hosts.calc.support import ROOT
from xl_actuarial.recalc import Workbook

QUOTATION, RATE_BOOK, PENSION = "premium-quotation", "rate-book", "pension-valuation"
CREDIT, METHODS, PROFIT = "credit-life", "reserve-methods", "profit-test"
FUNDING = "pension-funding"
close_to = partial(pytest.approx, rel=1e-9)


def path_of(slug):
    return ROOT / "workbooks" / f"{slug}.xlsx"


def copy_of(slug, folder):
    return shutil.copyfile(path_of(slug), folder / f"{slug}.xlsx")


@cache
def template(slug):
    return Workbook(path_of(slug))


def filled(slug, inputs):
    result = template(slug).recalculate(inputs)
    assert (result.named("problem"), result.errors, result.warnings) == ("", [], [])
    return result


def listed(result, sheet, top, lefts, width):
    """The rows of a printed list that are not blank, one half after another."""
    rows = (row[left : left + width] for left in lefts for row in result.sheet(sheet)[top - 1 :])
    return [row for row in rows if set(row) - {"", None}]


def printed_years(years):
    """A page has 56 rows. It lists as many early years as it can, then every fifth and the last."""
    lists = ([y for y in years if y <= n or y % 5 == 0 or y == years[-1]] for n in years[::-1])
    return next(chosen for chosen in lists if len(chosen) <= 56)
