"""Whole files: policies' premiums, reserves and cash flows, and employees' benefits.

Each function imports its own code. At the top, every command would wait 0.2 s for pandas.
"""

from collections.abc import Collection, Mapping
from concurrent.futures import Executor
from os import PathLike
from typing import TYPE_CHECKING, Any

from xl_actuarial.portfolios.extracts.layout import Options

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["project_policies", "value_employees", "value_policies"]


def project_policies(
    frame: "pd.DataFrame",
    table: Any = None,
    rate: Any = None,
    *,
    period: str | int = "yearly",
    by: str | None = None,
    shocks: Collection[str] = (),
    columns: Mapping[str, str] | None = None,
    ignore: Collection[str] = (),
    decimal: str | None = None,
    date_order: str | None = None,
    layout: str | PathLike[str] | None = None,
    strict: bool = False,
    executor: Executor | None = None,
    **constants: Any,
) -> "pd.DataFrame":
    """The policies' cash flows, added up: the columns of CASH_FLOWS, and a row a period.

    The frame and the other keywords are those of `value_policies`.

    - `period`: "yearly", "quarterly" or "monthly".
    - `by`: a column, each of whose values gets its own rows.
    - `shocks`: "usual", or as in `["interest=-1%", "mortality=+15% lapses=-50%"]`.

    `attrs` has `reserve` (the gross reserves, which the present values were checked against),
    `shocks`, `assumed` and `notes`. A bad row is in no total: it brings a warning, and
    `attrs["left_out"]` lists each one's label and reason.
    """
    from xl_actuarial.portfolios.projecting.frame import project_frame

    options = _options(table, rate, constants, columns, ignore, decimal, date_order, layout, strict)
    return project_frame(frame, options, period, by, shocks, executor)


def value_policies(
    frame: "pd.DataFrame",
    table: Any = None,
    rate: Any = None,
    *,
    columns: Mapping[str, str] | None = None,
    ignore: Collection[str] = (),
    decimal: str | None = None,
    date_order: str | None = None,
    layout: str | PathLike[str] | None = None,
    strict: bool = False,
    executor: Executor | None = None,
    **constants: Any,
) -> "pd.DataFrame":
    """A copy of the frame with `net_premium`, `gross_premium`, `reserve` and `error` added.

    Its columns are named like the arguments of RESERVE; `birth_date`, `issue_date` and
    `valuation_date` may stand for `age` and `time`. A row that cannot be valued has NaN, and the
    reason in `error`; in all others that is "".

    - `table`, `rate` and any other input by name: one value for blanks and for absent columns.
    - `columns`: the heading that holds an input, as in `{"sum_insured": "Face"}`.
    - `ignore`: headings that are not inputs, though they look like one.
    - `decimal` ("point" or "comma"), `date_order` ("dmy" or "mdy"): where text leaves a doubt.
    - `layout`: a TOML file that says all this once, with units and codes. The others overrule it.
    - `strict`: refuse a frame with an unused column that might matter, unless `ignore` has it.
    - `executor`: one of `concurrent.futures`, to share the work. Without it, no process is started.

    Each row's figures are for one policy. `attrs["assumed"]` and `attrs["notes"]` say what was
    assumed for lack of a column, and what to check. `attrs["not_confirmed"]` has the headings that
    `strict` would refuse.
    """
    from xl_actuarial.portfolios.policies.frame import value_frame

    options = _options(table, rate, constants, columns, ignore, decimal, date_order, layout, strict)
    return value_frame(frame, options, executor)


def value_employees(
    frame: "pd.DataFrame",
    table: Any = None,
    rate: Any = None,
    *,
    columns: Mapping[str, str] | None = None,
    ignore: Collection[str] = (),
    decimal: str | None = None,
    date_order: str | None = None,
    layout: str | PathLike[str] | None = None,
    strict: bool = False,
    **constants: Any,
) -> "pd.DataFrame":
    """A copy of a census with each employee's `obligation` and `service_cost` added.

    `plan`, `table`, `rate` (or `curve`), `salary_growth`, `disability` and `resignation` (or
    `resignations`) have no default, and dates need `valuation_date`. The other options of
    EMPLOYEE_BENEFIT are given by name, and the rest is as for `value_policies`.

    A row that cannot be valued has NaN, and the reason in `error`. `note` marks a row to check, or
    one that is rightly left out. Fixed-term staff have only `fixed_term_pay`. `attrs["totals"]`
    has the totals, sensitivities and maturity profile, and `attrs["notes"]` what to check.
    `attrs["groups"]` has the totals by group. With `awards`, two more columns are added.
    `attrs["texts"]` has the report's texts that were given, such as `rate_source`.
    """
    from xl_actuarial.portfolios.employees.frame import value_frame

    options = _options(table, rate, constants, columns, ignore, decimal, date_order, layout, strict)
    return value_frame(frame, options)


def _options(
    table: Any,
    rate: Any,
    constants: dict[str, Any],
    columns: Mapping[str, str] | None,
    ignore: Collection[str],
    decimal: str | None,
    date_order: str | None,
    layout: str | PathLike[str] | None,
    strict: bool,
) -> Options:
    ignored = [ignore] if isinstance(ignore, str) else ignore
    given = constants | {"table": table, "rate": rate}
    return Options(given, columns or {}, ignored, decimal, date_order, layout, strict=strict)
