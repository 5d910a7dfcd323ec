"""EXPOSURE on records as people hold them, and its spill in the functions that take it."""

import datetime as dt
import tracemalloc

import numpy as np
import pandas as pd
import pytest

import xl_actuarial as xa
from xl_actuarial.cells import CellError, call
from xl_actuarial.reading.grids.limits import LAST_ROW

YEAR = ("2021-01-01", "2021-12-31")
BORN = ["1981-01-01", "1981-01-01", "1979-01-01"]
LEFT = ["2021-03-14", None, "2021-05-26"]
DIED = [True, False, False]
HEADER = ["year", "events", "exposure", "rate"]
# A death and a survivor at 40, no one at 41, and 146 days at 42.
SPILL = [HEADER, [40, 1, 2, 0.5], [41, 0, 0, ""], [42, 0, pytest.approx(0.4), 0]]


def serials(days):
    epoch = dt.date(1899, 12, 30)
    return [day and float((dt.date.fromisoformat(day) - epoch).days) for day in days]


def column(*cells):
    return [[cell] for cell in cells]


@pytest.mark.parametrize(
    ("guarantee", "printed"),
    [
        (0, [(56, 7720), (92, 7103), (67, 6447), (123, 5799), (97, 5106)]),
        (1, [(46, 11532), (68, 10612), (57, 9650), (45, 8737), (67, 7810)]),
    ],
)
def test_the_table_that_actxps_prints(shared_data, guarantee, printed):
    """From the README of Matt Heaphy's R package, which leaves out the last day's policies."""
    census = pd.read_csv(shared_data / "reference" / "actxps-census.csv", parse_dates=[1, 2])
    census = census[(census.inc_guar == guarantee) & (census.issue_date < "2019-12-31")]
    records = census.issue_date, census.term_date, census.status == "Surrender"
    rows = xa.exposure(*records, "1950-01-01", "2019-12-31")[1:6]
    assert [(events, round(exposure)) for _, events, exposure, _ in rows] == printed


FORMS = {
    "text": lambda days: days,
    "text with spaces and times": lambda days: [f" {day} 13:30" if day else " " for day in days],
    "serials with times": lambda days: [day and day + 0.9 for day in serials(days)],
    "dates": lambda days: [day and dt.date.fromisoformat(day) for day in days],
    "NaN": lambda days: np.array(serials(days), float),
    "masked": lambda days: np.ma.masked_invalid(np.array(serials(days), float)),
    "NumPy dates": lambda days: np.array(days, "datetime64[D]"),
    "NumPy dates in a list": lambda days: list(np.array(days, "datetime64[ns]")),
    "NumPy text": lambda days: np.array([day or "" for day in days]),
    "pandas": lambda days: pd.to_datetime(pd.Series(days, index=[7, 3, 5], name="date")),
    "pandas in a list": lambda days: list(pd.to_datetime(days)),
    "pandas in Jakarta": lambda days: pd.to_datetime(days).tz_localize("Asia/Jakarta"),
    "pandas text": lambda days: pd.Series(days, dtype="string"),
    "pandas integers": lambda days: pd.Series(serials(days), dtype="Int64"),
    "a frame": lambda days: pd.DataFrame({"date": pd.to_datetime(days)}),
    "a row": lambda days: [days],
}


@pytest.mark.parametrize("form", FORMS)
def test_dates_in_any_form(form):
    assert xa.exposure(FORMS[form](BORN), FORMS[form](LEFT), DIED, *YEAR) == SPILL


@pytest.mark.parametrize(
    "events",
    [
        [1, 0, None],
        ["ya", "tidak", ""],
        ["TRUE", "0", "false"],
        np.array([1.0, np.nan, 0.0]),
        np.array(DIED),
        list(np.array(DIED)),
        pd.Series([True, None, False], dtype="boolean"),
    ],
)
def test_events_in_any_form(events):
    assert xa.exposure(BORN, LEFT, events, *YEAR) == SPILL


def test_whole_columns_with_headings_and_spare_rows():
    born = column(None, "Tanggal lahir", *serials(BORN), None, "")
    left = column(None, "Tanggal keluar", *serials(LEFT), None, "")
    for died in (
        column(None, "Meninggal?", *DIED, None, ""),
        column(False, False, *DIED, False, False),
        column(False, False, *DIED) + [[False]] * (LAST_ROW - 5),  # As C:C="death" gives.
    ):
        assert call("EXPOSURE", [born, left, died, *YEAR]) == SPILL
    assert call("EXPOSURE", [born, left, died[:7], *YEAR, "amount", 1.0]) == SPILL


def test_a_workbook_that_counts_days_from_1904():
    born, left, year = ([day and day - 1462 for day in serials(x)] for x in (BORN, LEFT, YEAR))
    assert call("EXPOSURE", [column(*born), column(*left), column(*DIED), *year], True) == SPILL


def test_one_record_and_one_value_for_all():
    assert call("EXPOSURE", [BORN[0], None, None, *YEAR]) == [HEADER, [40, 0, 1, 0]]
    rows = xa.exposure(BORN[:2], None, None, *YEAR, entry_date="2021-10-20", amount=5)
    assert rows == [HEADER, [40, 0, pytest.approx(2), 0]]


def test_indonesian_words():
    pairs = ["jenis", "sentral", "tanggal masuk", "2021-01-02", "bobot", 365.0]
    records = [BORN[0], "2022-01-01", "ya", "2021-01-01", "2022-12-31"]
    assert call("EXPOSURE", [*records, *pairs, "ulang tahun", "akhir"]) == [
        ["year", "events", "central exposure", "rate"],
        pytest.approx([40, 365, 364, 365 / 364]),
    ]


GIVEN = {"origin": BORN, "exit_date": LEFT, "events": DIED}
GIVEN |= {"from_date": YEAR[0], "to_date": YEAR[1]}


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"events": [1, 2, 0]}, r"events \(row 2\) must be TRUE or 1 .* not 2\. .* comparison"),
        ({"events": [0, 0.5, 0]}, "not 0.5"),
        ({"events": ["death", "", "lapse"]}, 'must be TRUE or 1 .* not "lapse"'),
        ({"events": ["death", "", ""]}, 'not "death".* If that is a heading'),
        ({"events": [1, 1, 0]}, "Row 2 has an event, but no exit_date"),
        ({"events": True}, "Row 2 has an event, but no exit_date"),
        ({"origin": ["unknown", *BORN[1:]]}, r"origin \(row 1\) must be a date"),
        ({"origin": ["1 Januari 81", *BORN[1:]]}, r"origin \(row 1\) .* 1985-08-17, not .*\"\.$"),
        ({"origin": [BORN[0], "02/03/1981", BORN[2]]}, r"origin \(row 2\) must be a date"),
        ({"origin": [1981, 1981, 1979]}, r"origin \(row 1\) must be a date"),
        ({"origin": [BORN[0], 10**400, 19790101]}, r"origin \(row 2\) must be a date"),
        ({"origin": np.array([29587, -np.inf, 29587])}, r"origin \(row 2\) must be a date"),
        ({"origin": [*BORN[:2], None]}, "Row 3 has no origin"),
        ({"origin": [*BORN[:2], CellError("#N/A")]}, r"origin \(row 3\) holds the error #N/A"),
        ({"origin": [[day, day] for day in BORN]}, "origin must be one column or one row"),
        ({"origin": [BORN[0], [1], BORN[0]]}, "origin must be one column or one row"),
        ({"origin": [], "exit_date": [], "events": []}, "no records"),
        ({"origin": LEFT[::2], "exit_date": BORN[::2], "events": 0}, "2 rows have this fault"),
        ({"origin": BORN[0]}, "row 2 could be a record or a spare row"),
        ({"exit_date": LEFT[:2]}, "origin has 3 rows, but exit_date has 2"),
        ({"exit_date": [LEFT[0], 0, None]}, r"exit_date \(row 2\) must be a date"),
        ({"entry_date": "2021-04-01"}, "Row 1 ends on 2021-03-14, before it begins on 2021-04-01"),
        ({"entry_date": "1980-01-01"}, r"Row 1 has its entry_date \(1980-01-01\) before"),
        ({"amount": [1, None, 1]}, "Row 2 has no amount"),
        ({"amount": [1, -1, 1]}, r"amount \(row 2\) must be from 0"),
        ({"amount": [0, 0, 0]}, "no exposure"),
        ({"from_date": "2022-01-01"}, "to_date is before from_date"),
        ({"from_date": 2021}, "from_date must be a date"),
        ({"from_date": "1970-01-01", "to_date": "1970-12-31"}, "no exposure"),
        ({"kind": "exact"}, '"initial" or "central"'),
    ],
)
def test_a_refusal_names_its_cause(change, words):
    with pytest.raises(xa.ActuarialError, match=words):
        xa.exposure(**GIVEN | change)


def test_a_column_that_may_be_blank_may_not_be_left_out():
    with pytest.raises(xa.ActuarialError, match="events is needed"):
        xa.exposure(BORN, LEFT, from_date=YEAR[0], to_date=YEAR[1])


def test_the_working_adds_up_to_the_exposure():
    records = [*BORN, BORN[0]], [*LEFT, "2020-12-31"], [*DIED, True]
    _, *rows = xa.explain("EXPOSURE", *records, *YEAR)
    assert [row[1] for row in rows[:4]] == [4, 1, 1, 1]
    assert rows[4][1:] == pytest.approx([40, 2, 1.2, 0.8, 1, 2, 0.5])  # 73 days are 0.2 years.


def test_memory_does_not_grow_with_the_years_studied():
    born = np.arange(10_000, 30_000)

    def peak(last):
        tracemalloc.start()
        xa.exposure(born, None, None, 30_000, last)
        _, most = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        return most

    assert peak(30_000 + 100 * 365) < 1.5 * peak(30_365)


AGES = [HEADER, [60, 1, 100, 0.01], [61, 0, 0, ""], [62, 6, 200, 0.03], [63, 0, 50, 0]]


def test_fit_law_takes_the_spill_whole():
    """A constant rate's best estimate is all the deaths over all the exposure."""
    for spill in (AGES, [*AGES, [None] * 4], pd.DataFrame(AGES[1:], columns=HEADER)):
        assert xa.qx(xa.fit_law(spill, "constant"), 60) == pytest.approx(7 / 350)
    assert xa.qx(xa.fit_law(AGES, "constant", 61, 62), 60) == pytest.approx(0.03)
    spill = xa.exposure(BORN, LEFT, DIED, *YEAR)
    assert xa.qx(xa.fit_law(spill, "constant"), 9) == pytest.approx(1 / 2.4)
    rates = [[60, 0.1], [61, 0.5], [62, 0.4], [63, 0.2]]
    assert xa.qx(xa.fit_law(rates, "constant", exposure=AGES), 60) == pytest.approx(100 / 350)
    with pytest.raises(xa.ActuarialError, match="has its own exposure"):
        xa.fit_law(AGES, "constant", exposure=[1, 1, 1, 1])


def test_an_age_with_more_events_than_exposure_can_be_left_out():
    spill = [*AGES, [64, 1, 0.25, 4]]
    with pytest.raises(xa.ActuarialError, match=r"at age 64.* to_age"):
        xa.fit_law(spill, "constant")
    assert xa.qx(xa.fit_law(spill, "constant", to_age=63), 60) == pytest.approx(7 / 350)


def test_graduate_takes_its_columns():
    ages, deaths, exposure, _ = zip(*AGES, strict=True)
    assert xa.qx(xa.graduate(ages, deaths, exposure, 1e12, 1), 61) == pytest.approx(7 / 350)


def policies(kind="initial", first="2020-01-01"):
    """Of ten policies, two lapse in their first year, none in the second and four in the third."""
    left = ["2020-06-01", "2021-01-01", *["2022-05-01"] * 4, *[None] * 4]
    events = [day is not None for day in left]
    issued = ["2020-01-01"] * 10
    return xa.exposure(issued, left, events, first, "2022-12-31", kind, anniversary="ends")


def premium(**lapses):
    return xa.net_premium("SULT", 0.05, 40, "endowment", 6, **lapses)


def test_lapses_take_year_0_as_the_first_policy_year():
    assert premium(lapses=policies()) == premium(lapses=[0.2, 0, 0.5])


@pytest.mark.parametrize(
    ("spill", "words"),
    [
        (policies(first="2021-01-01"), "lacks year 0"),
        (AGES, "lacks year 0"),
        ([HEADER, [0, 1, 9, 1 / 9], [1, 0, 0, ""], [2, 0, 1, 0]], "no exposure in year 1"),
        ([HEADER, [0, 1, 9, 1 / 9], [1, 1, 0.5, 2]], "above 1 in year 1"),
        ([HEADER, [0, 1, 9, 1 / 9], [2, 0, 1, 0]], "gap after 0"),
    ],
)
def test_lapses_refuse_a_spill_without_a_rate_for_each_year(spill, words):
    with pytest.raises(xa.ActuarialError, match=words):
        premium(lapses=spill)


@pytest.mark.parametrize(
    "use",
    [
        lambda spill: premium(lapses=spill),
        lambda spill: xa.fit_law(spill, "constant"),
        lambda spill: xa.fit_law("SULT", "constant", exposure=spill),
        lambda spill: xa.fit_law("SULT", "constant", exposure=[row[::2] for row in spill]),
        lambda spill: xa.graduate(*list(zip(*spill, strict=True))[:3], 1, 1),
    ],
)
def test_central_exposure_is_never_taken_as_initial(use):
    with pytest.raises(xa.ActuarialError, match='Give EXPOSURE the kind "initial"'):
        use(policies("central"))


@pytest.mark.parametrize("spill", [policies(), policies("central"), AGES])
def test_the_spill_is_no_table_and_no_other_schedule(spill):
    for use in (lambda: xa.qx(spill, spill[1][0]), lambda: premium(lapse=0.1, surrender=spill)):
        with pytest.raises(xa.ActuarialError):
            use()


def test_more_records_than_one_run_takes():
    many = [np.tile(np.array(x, "datetime64[D]"), 50_000) for x in (BORN, LEFT)]
    _, *rows = xa.exposure(*many, np.tile(DIED, 50_000), *YEAR)
    assert [row[:3] for row in rows] == [[40, 5e4, 1e5], [41, 0, 0], pytest.approx([42, 0, 2e4])]


def test_a_date_with_its_month_in_words_is_read_if_its_year_is_whole():
    def spill(*left):
        return call("EXPOSURE", [column(*BORN), column(*left), column(*DIED), *YEAR])

    assert spill("14 Maret 2021", None, "26-May-2021") == SPILL
    assert isinstance(spill("14 Mar 21", None, "26 Mei 2021"), CellError)
