"""Projects a DataFrame of policies."""

from collections.abc import Iterable
from concurrent.futures import Executor

import numpy as np
import pandas as pd

from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.portfolios.extracts.frames import (
    account_attrs,
    coded,
    frame_reader,
    read_frame,
    warn,
)
from xl_actuarial.portfolios.extracts.layout import Options
from xl_actuarial.portfolios.extracts.output.writers import result_headings
from xl_actuarial.portfolios.policies.fields import RESULTS
from xl_actuarial.portfolios.projecting.groups import Groups
from xl_actuarial.portfolios.projecting.portfolio import Portfolio, start_projecting
from xl_actuarial.portfolios.projecting.reader import ProjectedReader
from xl_actuarial.portfolios.projecting.shocks import read_shocks
from xl_actuarial.portfolios.projecting.tables import HEADINGS, rows_of
from xl_actuarial.portfolios.workers.tasks import Tasks


def project_frame(
    frame: pd.DataFrame,
    options: Options,
    period: object,
    by: str | None,
    shocks: Iterable[str],
    executor: Executor | None,
) -> pd.DataFrame:
    if not isinstance(frame, pd.DataFrame):
        raise ActuarialError(
            "project_policies takes a DataFrame. For a file: xl-actuarial project."
        )
    shocks = [shocks] if isinstance(shocks, str) else shocks
    frame = frame.iloc[:, : result_headings(list(map(str, frame.columns)), RESULTS)[0]]
    if frame.empty:
        raise ActuarialError("The DataFrame has no policies.")
    reader = frame_reader(frame, ProjectedReader, options)
    groups = None if by is None else Groups(reader, str(by))
    portfolio, chunk = Portfolio(period, read_shocks(shocks), groups), read_frame(frame, reader)
    cells = coded(frame.iloc[:, groups.column.place]) if groups else None
    with Tasks(executor) as tasks:
        start_projecting(portfolio, chunk, cells, frame.index, tasks)()

    bad = np.flatnonzero(chunk.faults.reasons != "")
    left_out = list(zip(frame.index[bad].tolist(), chunk.faults.reasons[bad], strict=True))
    first = "".join(f" Row {label}: {reason}" for label, reason in left_out[:1])
    if not portfolio.flows:
        raise ActuarialError(f"No policy could be projected.{first}")
    if not (check := portfolio.check).holds:
        raise ActuarialError(check.verdict)
    if left_out:
        said = f'{len(bad):,} of {len(frame):,} rows are left out: see attrs["left_out"].'
        warn(said + first)

    tables = [rows_of(flows) for _, flows in portfolio.by_group()] or [rows_of(portfolio.total)]
    result = pd.DataFrame(np.vstack(tables), columns=HEADINGS)
    if groups:
        labels = zip(portfolio.by_group(), tables, strict=True)
        result.insert(0, groups.heading, [label for (label, _), rows in labels for _ in rows])
    result.attrs = {
        "reserve": check.reserves,
        "shocks": [shocked._asdict() for shocked in portfolio.shocked()],
        "left_out": left_out,
        "assumed": list(reader.assumptions()),
        **account_attrs(reader),
    }
    return result
