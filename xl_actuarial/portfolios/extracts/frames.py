"""Reads a DataFrame as one chunk."""

import sys
import traceback
import warnings
from collections.abc import Hashable, Sequence
from itertools import takewhile
from typing import Any

import numpy as np
import pandas as pd

from xl_actuarial.functions import Coded
from xl_actuarial.portfolios.extracts.advice import Cures
from xl_actuarial.portfolios.extracts.fields import SAMPLE_ROWS
from xl_actuarial.portfolios.extracts.layout import Options
from xl_actuarial.portfolios.extracts.reader import Reader
from xl_actuarial.portfolios.extracts.rows.control_sums import ControlSums
from xl_actuarial.portfolios.extracts.rows.first_rows import AnyReader, judged_reader
from xl_actuarial.portfolios.extracts.rows.total_rows import CLOSING_ROWS, TotalRows
from xl_actuarial.portfolios.extracts.values.chunk import Chunk
from xl_actuarial.portfolios.extracts.values.faults import Faults


def frame_reader(frame: pd.DataFrame, kind: type[AnyReader], options: Options) -> AnyReader:
    def later_cells(places: Sequence[int]) -> list[list[Any]]:
        return _rows(frame.iloc[SAMPLE_ROWS:, list(places)])

    layout = options.as_layout(kind.form)
    return judged_reader(
        lambda columns: kind(columns, layout, Cures(flags=False)),
        list(map(str, frame.columns)),
        _rows(frame.iloc[:SAMPLE_ROWS]),
        later_cells if len(frame) > SAMPLE_ROWS else None,
    )


def account_attrs(reader: Reader) -> dict[Hashable, Any]:
    """What a command prints, for the result's `attrs`."""
    notes = [*reader.notes(), *filter(None, [reader.not_confirmed()])]
    return {"notes": notes, "not_confirmed": reader.unconfirmed()}


def read_frame(frame: pd.DataFrame, reader: Reader) -> Chunk:
    reader.require_answers()
    for note in reader.passed_over():
        warn(note)
    cells = {place: coded(frame.iloc[:, place]) for place in reader.places}
    faults, totals = Faults(len(frame)), TotalRows(reader)
    suspects = np.flatnonzero(totals.suspects(coded(frame.iloc[:, 0]), cells))
    rows = zip(suspects.tolist(), _rows(frame.iloc[suspects]), strict=True)
    found = [index for index, row in rows if totals.is_total(row)]
    faults.add((index, "") for index in found)
    if found and (signed := totals.closing_rows(_rows(frame.iloc[-CLOSING_ROWS:]))):
        faults.add((index, "") for index in range(len(frame) - signed, len(frame)))
        reader.remarks["The rows under the last total have no figures, and were not valued."] = None
    chunk = reader.read(cells, faults)
    if found:
        (sums := ControlSums(reader)).add(chunk, found)
        for note in sums.mismatches(frame.index[found].tolist()):
            reader.remarks[note] = None
            warn(note)
    return chunk


def _rows(frame: pd.DataFrame) -> list[list[Any]]:
    rows: list[list[Any]] = frame.astype(object).where(frame.notna(), "").to_numpy().tolist()
    return rows


def coded(series: "pd.Series[Any]") -> Coded:
    try:
        codes, choices = series.factorize()
    except TypeError:  # A schedule in each cell.
        codes, choices = series.map(_hashable).factorize()
    return Coded(codes % (len(choices) + 1), [*choices.tolist(), ""])  # -1 is a blank.


def _hashable(cell: Any) -> Any:
    return tuple(map(_hashable, cell)) if isinstance(cell, list | tuple | np.ndarray) else cell


def warn(note: str) -> None:
    """At the caller's own line, since Python shows a warning only once for each line."""
    frames = (frame for frame, _ in traceback.walk_stack(sys._getframe()))
    ours = takewhile(
        lambda frame: frame.f_globals.get("__name__", "").startswith("xl_actuarial."), frames
    )
    warnings.warn(note, stacklevel=len(list(ours)) + 1)
