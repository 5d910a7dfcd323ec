"""Small tables that could pass for something else, and those that only seem to."""

import numpy as np
import pandas as pd
import pytest

import xl_actuarial as xa

NO_DEATHS = [["age", "qx"], *([age, 0] for age in range(20, 70))]
ENDOWMENT = (NO_DEATHS, 0, 40, "endowment", 5)
DATES = ("2025-12-31", "2025-11-30")


def by_date():
    return [["Date", "Tenor", "Spot"], *([d, t, 0.04 + t / 100] for d in DATES for t in (1, 2, 3))]


def factor(rows, time, **choices):
    return xa.discount_factor(0, time, curve=xa.spot_curve(rows, **choices))


@pytest.mark.parametrize("date", ["2025-12-3l", "2025-13-31", "2025-12-13", "31/12/2025"])
def test_a_mistyped_date_drops_no_term(date):
    rows = by_date()
    rows[2][0] = date
    with pytest.raises(xa.ActuarialError, match=f'"{date}" in row 3'):
        factor(rows, 2, date=DATES[0], frequency=1)


def test_a_command_says_how_to_give_par_yields(run, tmp_path):
    (tmp_path / "p.csv").write_text("age,product,term\n40,term,1\n")
    (tmp_path / "y.csv").write_text("Tenor,Yield\n1,0.06\n")
    files = (f"{tmp_path / 'p.csv'}", "-o", f"{tmp_path / 'o.csv'}")
    done = run("value", *files, "--table", "SULT", "--rate", f"{tmp_path / 'y.csv'}")
    assert 'If they are par yields, add ":kind=par:frequency=2"' in done.out + done.err


def test_dates_that_a_csv_holds_as_serial_numbers():
    serials = {DATES[0]: "46022", DATES[1]: "45991"}
    rows = [[serials.get(date, date), *rest] for date, *rest in by_date()]
    assert factor(rows, 3, date=DATES[0], frequency=1) == pytest.approx(1.07**-3)


def test_a_term_with_no_figure_is_named():
    rows = by_date()
    rows[2][2] = "n/a"
    working = xa.explain("SPOT_CURVE", rows, date=DATES[0], frequency=1)
    assert "have no figure, and are left out: 2." in str(working)


def test_a_mistyped_name_drops_no_term():
    names = ("IDR", "IRD", "IDR", "USD", "USD", "USD")
    rows = [["Curve", "Tenor", "Spot"], *([name, n % 3 + 1, 0.05] for n, name in enumerate(names))]
    with pytest.raises(xa.ActuarialError, match='"IRD" in row 3'):
        factor(rows, 2, column="IDR")


def test_a_blank_date_repeats_the_one_above():
    rows = by_date()
    for row in (2, 3, 5, 6):
        rows[row][0] = None
    assert factor(rows, 3, date=DATES[1], frequency=1) == pytest.approx(1.07**-3)


def test_two_currencies_with_different_terms_are_not_one_curve():
    rows = [["Ccy", "Tenor", "Spot"], ["IDR", 1, 0.06], ["IDR", 2, 0.06]]
    rows += [["USD", 3, 0.03], ["USD", 5, 0.03]]
    with pytest.raises(xa.ActuarialError, match='"IDR", "USD"'):
        factor(rows, 5)
    assert factor(rows, 5, column="USD") == pytest.approx(1.03**-5)


def test_the_numbers_of_the_rows_are_not_taken_for_terms():
    rows = [["No.", "Horizon", "Spot rate"], [1, 0.5, 0.05], [2, 1, 0.055], [3, 5, 0.06]]
    with pytest.raises(xa.ActuarialError, match='Head their column "term"'):
        factor(rows, 1, column="Spot rate")
    rows[0][1] = "term"
    assert factor(rows, 1) == pytest.approx(1 / 1.055)


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ([["Term", "Spot (semi-annual)"], [1, 0.06]], 1.03**-2),
        ([["Term", "Spot rate, compounded monthly"], [1, 0.06]], 1.005**-12),
        ([["Term", "Dec 31, 2025"], [1, 0.06]], 1 / 1.06),
        ([["Swap", "Rate"], [1, 0.06]], 1 / 1.06),
        ([["Term", "Rate PY"], [1, 0.06]], 1 / 1.06),
        ([["Term", "Non-par"], [1, 0.06]], 1 / 1.06),
        ([["Spot (%)", "Tenor"], [5, 0.5], [6, 1]], 1 / 1.06),
        ([["Sums per 1000", None], ["Term", "Rate"], [1, 0.06]], 1 / 1.06),
        ([["Converted from continuous rates", None], ["Term", "Spot"], [1, 0.06]], 1 / 1.06),
        ([["Term", "Monthly spot curve"], [1, 0.06]], 1 / 1.06),
        ([["Term", "Yield, monthly average"], [1, 0.06]], 1 / 1.06),
        ([["Term", "Rate per year, paid monthly"], [1, 0.06]], 1 / 1.06),
        ([["Term", "Spot, quarterly compounding"], [1, 0.06]], 1.015**-4),
        ([["Term", "Monthly curve (per cent)"], [1, 6]], 1 / 1.06),
        ([["Monthly report", None], ["Term", "Rate"], [1, 0.06]], 1 / 1.06),
        ([["Terms in months", None], ["Term", "Spot"], [1, 0.01], [12, 0.06]], 1 / 1.06),
        ([["Term", "Discount factor"], [15, 0.41]], 0.41 ** (1 / 15)),
    ],
)
def test_what_a_curves_words_say_is_applied(rows, expected):
    assert xa.discount_factor(0, 1, curve=rows) == pytest.approx(expected)


@pytest.mark.parametrize(
    "heading",
    [
        *("Monthly rate", "Quarterly spot rate", "Weekly", "Daily rate", "Rate per month"),
        *("Rate (%/month)", "Rate per day", "Rate per 6 months", "Rate per half-year"),
        *("Bunga bulanan", "Suku bunga per bulan", "Bunga per semester", "Monthly yield"),
    ],
)
def test_a_curve_for_part_of_a_year_is_not_taken_as_yearly(heading):
    for rows in ([["Term", heading], [1, 0.005]], [[heading, None], ["Term", "Rate"], [1, 0.005]]):
        with pytest.raises(xa.ActuarialError, match="effective annual rates"):
            xa.discount_factor(0, 1, curve=rows)


@pytest.mark.parametrize("heading", ["Monthly rate", "Annual rate, compounded monthly"])
def test_the_advice_on_monthly_rates_gives_twelve_months_of_interest(heading):
    rows = [["Monthly rates", None], ["Term", heading], [1, 0.06]]
    with pytest.raises(xa.ActuarialError, match='"frequency", 12'):
        factor(rows, 1)
    assert factor(rows, 1, frequency=12) == pytest.approx(1.005**-12)
    rows[1:] = [["Term", "annual rate"], [1, 1.005**12 - 1]]
    assert xa.discount_factor(0, 1, curve=rows) == pytest.approx(1.005**-12)


@pytest.mark.parametrize(
    ("option", "heading"),
    [
        ("lapses", "Persistency"),
        ("lapses", "Tingkat persistensi"),
        ("lapses", "Cumulative lapse"),
        ("surrender", "Surrender charge"),
        ("surrender", "Surrender value (% of premiums paid)"),
        ("surrender", "Nilai tunai (% cadangan)"),
    ],
)
def test_a_schedule_of_something_else_is_refused(option, heading):
    with pytest.raises(xa.ActuarialError, match="but must hold"):
        xa.net_premium(
            *ENDOWMENT, lapse=0.1, **{option: [["year", heading], [1, "60%"], [2, "70%"]]}
        )


@pytest.mark.parametrize(
    "lapses",
    [
        [["year", "Lapse (%)"], [1, 4]],
        [["No", "Batal (%)"], [1, 4]],
        pd.Series([0.04, 0.04], pd.Index([0, 1], name="duration")),
        pd.DataFrame({2025: [0.04, 0.04]}),
        pd.DataFrame({"lapse (%)": [0.04, 0.04]}),
        pd.Index([0.04]),
        [["year", "Lapse = 1 - persistency"], [1, 0.04]],
    ],
)
def test_lapses_of_four_per_cent(lapses):
    assert xa.net_premium(*ENDOWMENT, 1, 1, lapses=lapses) == pytest.approx(0.96**4)


def test_reserves_are_numbered_from_time_0():
    def profit(reserves):
        return xa.profit(*ENDOWMENT[:4], 60, 0.1, 2, 100, reserves=reserves)

    expected = (60 - 45) / 1.1 + (45 + 60 - 100) / 1.1**2
    assert profit([["time", "reserve"], [0, 0], [1, 45], [2, 0]]) == pytest.approx(expected)
    assert profit(["reserve", 0, 45, 0]) == pytest.approx(expected)
    with pytest.raises(xa.ActuarialError, match="times since issue 0, 1, 2"):
        profit([["year", "reserve"], [1, 45], [2, 0]])


@pytest.mark.parametrize("factor", [100, 1e3, 1e6])
def test_reserves_in_thousands_or_millions_are_not_money(factor):
    reserves = [0, 5e7 / factor, 0]
    with pytest.raises(xa.ActuarialError, match=f"Multiply them by {factor:.0f},"):
        xa.profit(*ENDOWMENT[:4], 6e7, 0.1, 2, 1e8, reserves=reserves)


@pytest.mark.parametrize(
    "payments",
    [
        [["Tahun", "Persentase"], [2, 0.1]],
        [["Tahun", "Persentase"], [2, 10]],
        [["When", "Maturity"], [2, 0.1]],
        [["Amount", "Year"], [0.1, 2]],
        [["Year", "Monthly benefit"], [2, 0.1]],
    ],
)
def test_a_payment_of_a_tenth_under_other_headings(payments):
    assert xa.net_premium(*ENDOWMENT, 1, 1, payments=payments) == pytest.approx(1.1)


def test_numbered_rows_of_payments_in_money():
    payments = [["No", "Year", "Amount"], [1, 2, 5000], [2, 4, 5000]]
    premium = xa.net_premium(NO_DEATHS, 0.1, 40, "term", 5, 1, 1, payments=payments)
    assert premium == pytest.approx(5000 / 1.1**2 + 5000 / 1.1**4)


def obligation(resignations):
    return xa.employee_benefit("TMI4-M", 0.07, 25, 2, 1, 56, "PP35-2021", resignations=resignations)


@pytest.mark.parametrize("header", ["Period|to", "from|age", "|age", "Mulai|Usia", "Tenor|"])
def test_bands_of_age_under_other_headings(header):
    rows = [[*header.split("|"), "rate"], [20, 29, 0.06], [30, 44, 0.03], [45, None, 0]]
    assert list(obligation(rows)) == list(obligation([[20, 0.06], [30, 0.03], [45, 0]]))


def test_rates_before_their_ages():
    rows = [["Turnover (%)", "Employee age"], [6, "< 30"], [3, "30-44"], [0, "> 44"]]
    assert list(obligation(rows)) == list(obligation([[0, 0.06], [30, 0.03], [45, 0]]))


@pytest.mark.parametrize(
    ("heading", "keys", "message"),
    [
        ("Duration", (0, 5), "must be by age"),
        ("Service", (20, 30), "must be by age"),
        ("Up to age", (29, 44), "first age of each band"),
        ("Usia s/d", (29, 44), "first age of each band"),
    ],
)
def test_bands_that_do_not_start_at_ages(heading, keys, message):
    with pytest.raises(xa.ActuarialError, match=message):
        obligation([[heading, "rate"], *zip(keys, (0.06, 0.03), strict=True)])


@pytest.mark.parametrize(
    "exposure",
    [
        [["Study of 2025"], ["Usia", "Eksposur", "Catatan"], [41, 300, "x"], [40, 100, None]],
        [["age", 40, 41], ["lives", 100, 300]],
        [["exposure", "age"], [100, 40], [300, 41]],
    ],
)
def test_exposures_are_read_as_any_table_by_age(exposure):
    law = xa.fit_law([[40, 0.01], [41, 0.02]], "constant", exposure=exposure)
    assert xa.qx(law, 40) == pytest.approx(7 / 400)


def test_a_historys_heading():
    rates = list(0.05 + 0.02 * 0.8 ** np.arange(9) + 0.001 * (-1) ** np.arange(9))
    for heading in ("Weekly rate", "Persentase", "Rate (%)"):
        fitted = xa.fit_short_rate("vasicek", [heading, *rates])
        assert list(fitted) == list(xa.fit_short_rate("vasicek", rates))
    with pytest.raises(xa.ActuarialError, match="unit"):
        xa.fit_short_rate("vasicek", ["Rate per month", *rates])
