"""Figures that are almost surely not what their column was taken for, whatever its heading."""

from collections.abc import Callable
from typing import Any

import numpy as np

from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.engine.numbers import Floats
from xl_actuarial.engine.policies.terms import Product
from xl_actuarial.portfolios.extracts.columns.matching import SPELLED
from xl_actuarial.portfolios.extracts.reader import Reader
from xl_actuarial.portfolios.extracts.values.chunk import Chunk, numbers_of
from xl_actuarial.portfolios.policies.fields import POLICIES
from xl_actuarial.portfolios.policies.office_shorthand import among

# An office's single premium has its loadings, so "near" the computed one is a wide range.
_SEVERAL, _NEAR = 3, (0.7, 4)
_NEARLY_ALL, _FEW_ROWS = 0.9, 5


def refuse_single_premiums(
    chunk: Chunk, yearly: Floats, price: Callable[[dict[str, Any]], Floats]
) -> None:
    """A premium that is several times the computed yearly one, and near the single one."""
    if "premium" not in chunk.arguments:
        return
    paid = numbers_of(POLICIES, "premium", chunk.arguments["premium"])
    if not (is_large := (yearly > 0) & (paid >= _SEVERAL * yearly)).any():
        return
    single = price({"premium_term": 1, "frequency": 1})
    is_near = (single >= 2 * yearly) & (paid >= _NEAR[0] * single)
    if not chunk.is_strict:  # More could be a minimum premium, for a very small sum.
        is_near = is_near & (paid <= _NEAR[1] * single)
    rows = np.flatnonzero(np.broadcast_to(is_large & is_near, chunk.size))
    ratios = np.broadcast_to(paid / np.where(yearly > 0, yearly, 1), chunk.size)
    advice = (
        f"If it is paid once, add {chunk.cures.option('frequency', 'single')}, or give the row "
        f"that frequency. If it is paid every year, add {chunk.cures.option('meant', 'premium')}."
    )
    said = "premium looks like a single premium: it is {:.1f} times the computed yearly one."
    chunk.faults.add((row, f"{said.format(ratios[row])} {advice}") for row in rows.tolist())


def refuse_multiples_of_the_table(reader: Reader, chunk: Chunk) -> None:
    """Most lives are standard. If they have 100% and none has 0, the table itself is included."""
    if "extra_mortality" not in reader.sources or "extra_mortality" in chunk.meant:
        return
    extra = np.broadcast_to(reader.figures(chunk, "extra_mortality"), chunk.size)
    extra = np.nan_to_num(extra[~chunk.faults.bad])
    if len(extra) > 1 and extra.all() and np.mean(np.isclose(extra, 1)) >= 0.5:
        raise ActuarialError(
            f'"{reader.heading("extra_mortality")}" was taken for extra_mortality, but most lives '
            "have 100% and none has 0, so it looks like a multiple of the table. If so, take 100% "
            "off every figure. If those lives do have twice the table's deaths, add "
            f"{reader.cures.option('meant', 'extra_mortality')}."
        )


def doubt_blank_loan_rates(reader: Reader, chunk: Chunk) -> None:
    """A blank is level cover, which is right for a bullet loan and not for a rate that is missing.

    A release valued such rows, so they are refused only in a strict run. It must be called while
    a blank cell is still NaN, and so differs from a blank that was given by code.
    """
    if "loan_rate" not in reader.sources or "loan_rate" in chunk.meant:
        return
    blank = np.isnan(reader.figures(chunk, "loan_rate")) & ~chunk.faults.bad
    blank &= among(chunk.arguments, "product", [Product.TERM])
    text = (
        f'"{reader.heading("loan_rate")}" is blank, so the cover does not fall with the loan. '
        "Fill in the loan's rate, or 0 for a flat loan. If the cover is level, add "
        f"{chunk.cures.option('meant', 'loan_rate')}."
    )
    if chunk.is_strict:
        chunk.faults.add_where(blank, text)
    elif blank.any():
        chunk.noted_rows[text] += int(blank.sum())


def refuse_time_as_term(reader: Reader, chunk: Chunk) -> None:
    """A term that equals the time in force in nearly every row would leave no cover to value."""
    if "term" not in reader.sources or "term" in chunk.meant:
        return
    source = reader.sources["term"][0]
    gap = np.broadcast_to(reader.figures(chunk, "time") - reader.figures(chunk, "term"), chunk.size)
    gap = gap[np.isfinite(gap) & ~chunk.faults.bad]
    if len(gap) < (_FEW_ROWS if source.rank <= SPELLED else 1):
        return  # A few policies under a plain heading may well be valued at their end.
    # The time may have been counted in whole months, or in whole years.
    step = 1 / 12 if source.unit & {"months", "weeks", "days"} else 1
    if np.mean((gap > -1 / 12) & (gap <= step)) >= _NEARLY_ALL:
        heading, cures = source.column.text, reader.cures
        raise ActuarialError(
            f'"{heading}" was taken for term, but it equals the time in force in nearly every row. '
            f"If it is that time, add {cures.ignore(heading)}, and give the length of the cover "
            f"with {cures.assign('term', 'HEADING')} or as in {cures.option('term', '20')}. "
            f"If these policies do end now, add {cures.option('meant', 'term')}."
        )
