"""Values a DataFrame of policies."""

from concurrent.futures import Executor

import pandas as pd

from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.portfolios.extracts.frames import account_attrs, frame_reader, read_frame
from xl_actuarial.portfolios.extracts.layout import Options
from xl_actuarial.portfolios.extracts.output.writers import result_headings
from xl_actuarial.portfolios.policies.fields import RESULTS
from xl_actuarial.portfolios.policies.inputs import PolicyReader
from xl_actuarial.portfolios.policies.parts import start_valuing
from xl_actuarial.portfolios.workers.tasks import Tasks


def value_frame(frame: pd.DataFrame, options: Options, executor: Executor | None) -> pd.DataFrame:
    if not isinstance(frame, pd.DataFrame):
        raise ActuarialError("value_policies takes a DataFrame. For a file: xl-actuarial value.")
    own, added = result_headings([str(heading) for heading in frame.columns], RESULTS)
    valued = frame.iloc[:, :own].copy()
    if frame.empty:
        return valued.reindex(columns=[*valued.columns, *added])
    reader = frame_reader(valued, PolicyReader, options)
    chunk = read_frame(valued, reader)
    with Tasks(executor) as tasks:
        results = start_valuing(chunk, tasks)()
    for heading, column in zip(added, [*results, chunk.faults.reasons], strict=True):
        valued[heading] = column
    valued.attrs |= {"assumed": list(reader.assumptions()), **account_attrs(reader)}
    return valued
