"""Values a census that is a DataFrame."""

import numpy as np
import pandas as pd

from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.portfolios.employees.columns.reader import CensusReader
from xl_actuarial.portfolios.employees.fields import FOR_THE_REPORT, RESULTS
from xl_actuarial.portfolios.employees.groups import Bases
from xl_actuarial.portfolios.employees.listing import award_columns, result_columns
from xl_actuarial.portfolios.employees.movement.listing import BY_GROUP, by_group
from xl_actuarial.portfolios.employees.movement.totals import totals_of
from xl_actuarial.portfolios.employees.run import without_totals
from xl_actuarial.portfolios.employees.valuation import Valuation
from xl_actuarial.portfolios.employees.wording.notes import law_caution, notes_on
from xl_actuarial.portfolios.employees.wording.texts import TEXTS
from xl_actuarial.portfolios.extracts.frames import account_attrs, frame_reader, read_frame
from xl_actuarial.portfolios.extracts.layout import Options
from xl_actuarial.portfolios.extracts.output.writers import result_headings


def value_frame(frame: pd.DataFrame, options: Options) -> pd.DataFrame:
    if not isinstance(frame, pd.DataFrame) or frame.empty:
        raise ActuarialError(
            "value_employees takes a DataFrame with rows. For a file: xl-actuarial employees."
        )
    if idle := [entry.name for entry in FOR_THE_REPORT if entry.name in options.constants]:
        raise ActuarialError(f"{idle[0]} is only for the report of xl-actuarial employees.")
    own, added = result_headings([str(heading) for heading in frame.columns], RESULTS)
    valued = frame.iloc[:, :own].copy()
    reader = frame_reader(valued, CensusReader, options)
    chunk = read_frame(valued, reader)
    places = without_totals(chunk)
    bases = Bases(reader)
    valuation = Valuation(bases.census(chunk, np.arange(len(frame))).pick(places), bases.now)
    for heading, values in zip(added, result_columns(valuation, "en"), strict=True):
        column = pd.Series(values, places).reindex(range(len(frame)))
        valued[heading] = (column.fillna("") if heading in added[-2:] else column).to_numpy()
    for heading, values in award_columns(valuation, list(map(str, valued.columns))).items():
        valued[heading] = pd.Series(values, places).reindex(range(len(frame))).to_numpy()
    caution = law_caution(valuation, reader)
    notes = [note.en for note in (*notes_on(valuation, reader), caution) if note]
    totals = valuation.totals() | valuation.disclosures() | totals_of(valuation, None, reader)
    groups = [dict(zip(BY_GROUP, row, strict=True)) for row in by_group(valuation, None, "en")]
    valued.attrs |= {"totals": totals, "groups": groups, **account_attrs(reader)}
    valued.attrs["texts"] = {t.name: reader.given(t.name) for t in TEXTS if reader.has(t.name)}
    valued.attrs["notes"] += notes
    return valued
