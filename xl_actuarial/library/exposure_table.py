"""The table that EXPOSURE spills, and its working."""

import numpy as np

from xl_actuarial.engine.survival.experience.exposure import Study
from xl_actuarial.engine.valuation.results import Explained
from xl_actuarial.engine.valuation.working import Row

HEADINGS = ("year", "events", "exposure", "rate")
CENTRAL_HEADINGS = ("year", "events", "central exposure", "rate")


class ExposureTable(Explained):
    def __init__(self, study: Study, is_central: bool) -> None:
        self.study, self.is_central = study, is_central

    def value(self) -> list[Row]:
        _, events, exposure = self.study.by_year(self.is_central)
        first, last = np.flatnonzero(exposure)[[0, -1]]
        figures = np.column_stack([np.arange(len(events)), events, exposure])[first : last + 1]
        return [
            list(CENTRAL_HEADINGS if self.is_central else HEADINGS),
            *([*row, row[1] / row[2] if row[2] else ""] for row in figures.tolist()),
        ]

    def worksheet(self) -> list[Row]:
        study, (headings, *body) = self.study, self.value()
        counts, _, observed = study.by_year(is_central=True).tolist()
        total, events = len(study.records.origin), float(study.is_event[study.seen].sum())
        rows: list[Row] = [
            ["item", "value", "records", "years observed", "years after events", *headings[1:]],
            ["records", float(total)],
            ["records with no exposure in the study", float(total - len(study.seen))],
            ["events in the study", events],
            ["events outside it", float(study.records.is_event.sum()) - events],
        ]
        for year, *figures in body:
            count, years = counts[int(year)], observed[int(year)]
            rows.append(["year", year, count, years, float(figures[1]) - years, *figures])
        return rows

    def notes(self) -> list[str]:
        until = "its date" if self.is_central else "the end of its year, even past to_date"
        return [f"A record with an event is exposed until {until}."]
