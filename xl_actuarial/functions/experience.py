"""Events and exposure from an office's records."""

import datetime as dt
from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from xl_actuarial.arguments import words
from xl_actuarial.arguments.common import MONEY
from xl_actuarial.declaring.declaration import declare
from xl_actuarial.declaring.kinds.records import Indicator, RecordColumn, RecordsKind, aligned
from xl_actuarial.declaring.kinds.single_values import Date
from xl_actuarial.declaring.notes import Call, Notes, note
from xl_actuarial.engine.errors import ActuarialError, Code, require
from xl_actuarial.engine.numbers import Floats
from xl_actuarial.engine.survival.experience.exposure import Records, Study
from xl_actuarial.engine.valuation.results import Explained
from xl_actuarial.functions.table_making import FAMILY
from xl_actuarial.library.exposure_table import ExposureTable

_DATES = RecordsKind(Date())
_PORTFOLIO = 50  # Fewer records are an exercise.
_ADULT = 20


@declare(FAMILY, spills=True)
def exposure(
    origin: Annotated[
        RecordColumn,
        _DATES,
        "A column of dates. Give dates of birth for a study by age, or dates of issue for a "
        "study by policy year.",
    ],
    exit_date: Annotated[
        RecordColumn | None,
        RecordsKind(Date(), may_be_blank=True),
        "The date on which each record left, for any reason. Blank for those still there.",
    ],
    events: Annotated[
        RecordColumn | None,
        RecordsKind(Indicator(), may_be_blank=True),
        "TRUE or 1 where the exit is the one under study, such as a death or a lapse.",
    ],
    from_date: Annotated[int, Date(), "The first day of the study."],
    to_date: Annotated[int, Date(), "The last day of the study."],
    kind: Annotated[
        str,
        words.EXPOSURE_KINDS,
        'With "initial", a record that has the event is counted until the end of that year. '
        'With "central", it is counted until the event\'s date.',
    ] = "initial",
    *,
    entry_date: Annotated[
        RecordColumn | None, _DATES, "The date from which each was observed. Left out: origin."
    ] = None,
    amount: Annotated[
        RecordColumn | None,
        RecordsKind(MONEY),
        "A weight for each record's event and exposure, such as its sum insured.",
    ] = None,
    anniversary: Annotated[
        str,
        words.ANNIVERSARIES,
        'An exit on an anniversary belongs to the year that "starts" on that day, or to the '
        'year that "ends" then. "ends" suits lapses.',
    ] = "starts",
) -> Explained:
    """Spills the events, exposure and crude rate in each year of age or policy year, from records.

    year is the number of whole years since origin. The first and last days count whole, and a part
    year is its days over that year's days. FIT_LAW and lapses take the spill whole, and GRADUATE
    takes its first three columns.

    =INDEX(EXPOSURE({"1980-01-01";"1980-01-01"}, {"2020-03-01";"2020-07-01"}, {1;0}, "2020-01-01",
    "2020-12-31"), 2, 3) gives 1.5000 (a whole year for the death, and 183 days of 366)
    """
    require(from_date <= to_date, "to_date is before from_date. Are the two dates swapped?")
    columns = {"origin": origin, "entry_date": entry_date, "exit_date": exit_date}
    records = _records(columns | {"events": events, "amount": amount})
    first, last = from_date - Date.UNIX_EPOCH, to_date - Date.UNIX_EPOCH
    return ExposureTable(Study(records, first, last, anniversary == "ends"), kind == "central")


def _records(columns: dict[str, RecordColumn | None]) -> Records:
    (origin, entry, leaving, events, amount), is_record = aligned(columns)
    require(bool(is_record.any()), "origin has no dates, so there are no records.", Code.VALUE)

    require(
        columns["origin"] is not None and (columns["origin"].numbers.ndim > 0 or is_record.all()),
        "origin is one date for all, so row {row} could be a record or a spare row. "
        "Give origin as a column, with a date for each record.",
        Code.VALUE,
        row=is_record.argmin() + 1,
    )

    def refuse(is_wrong: NDArray[np.bool_], fault: str, *dates: Floats) -> None:
        if count := int((is_wrong := is_wrong & is_record).sum()):
            row = int(is_wrong.argmax())
            days = (Date.EPOCH + dt.timedelta(float(column[row])) for column in dates)
            others = f" {count:,} rows have this fault." if count > 1 else ""
            raise ActuarialError(f"Row {row + 1} {fault.format(*days)}{others}")

    origin, entry, leaving = np.floor(origin), np.floor(entry), np.floor(leaving)
    refuse(np.isnan(origin), "has no origin. Give its date of birth or of issue.")
    early = "has its entry_date ({}) before its origin ({}). Are the two columns swapped?"
    refuse(entry < origin, early, entry, origin)
    entry = np.fmax(entry, origin)
    refuse(leaving < entry, "ends on {}, before it begins on {}.", leaving, entry)
    refuse((events == 1) & np.isnan(leaving), "has an event, but no exit_date. Give its date.")
    if columns["amount"] is None:
        amount = np.ones(len(origin))
    refuse(np.isnan(amount), "has no amount. Give it, or write 0 to leave the record out.")
    origin, entry, leaving = (day[is_record] - Date.UNIX_EPOCH for day in (origin, entry, leaving))
    return Records(origin, entry, leaving, events[is_record] == 1, amount[is_record])


@note(exposure)
def records_seldom_meant(call: Call) -> Notes:
    records = call.outcome().study.records
    on_anniversaries = (records.exits_on_anniversaries() & records.is_event).sum()
    text = (
        "Many events fall on anniversaries, as lapses do, and each is counted in the year that "
        'starts that day. To count it in the year that has just ended, give "anniversary", "ends".'
    )
    is_many = on_anniversaries > max(1, records.is_event.sum() / 20)
    yield call.leaves_out("anniversary") and is_many, text

    entries = call.given["entry_date"]
    text = (
        "Some records have no entry_date, so they count as observed from their origin, or from "
        "from_date. Give each the date on which it came under observation."
    )
    is_column = entries is not None and entries.numbers.ndim > 0
    yield is_column and np.isfinite(entries.numbers).sum() < len(records.origin), text

    text = (
        "origin looks like a date of birth, and there is no entry_date, so every life counts from "
        "from_date. Lives that were insured later then make the rates too low. Give the dates of "
        "issue as entry_date."
    )
    years = (call.given["from_date"] - Date.UNIX_EPOCH - np.median(records.origin)) / 365.25
    yield entries is None and len(records.origin) >= _PORTFOLIO and years >= _ADULT, text
