"""What people paste into ABRIDGED_TABLE and LEE_CARTER, and what the messages tell them to do."""

import math

import pandas as pd
import pytest

import xl_actuarial as xa
from xl_actuarial.library.age_groups import read_group
from xl_actuarial.recalc import evaluate_formula

RATES = [0.021, 0.0011, 0.0005, 0.0008, 0.0009, 0.16]
GROUPS = ["0", "1-4", "5-9", "10-14", "15-19", "20+"]
WIDTHS = [1, 4, 5, 5, 5, 100]
EXPECTED = [1 - math.exp(-m) for m, n in zip(RATES, WIDTHS, strict=True) for _ in range(n)] + [1]


def grouped(labels=GROUPS, rates=RATES):
    return list(map(list, zip(labels, rates, strict=False)))


def turned(rows):
    return list(map(list, zip(*rows, strict=True)))


def rates_of(spill):
    return [row[1] for row in spill[1:]]


def refusal(call, *values, **named):
    with pytest.raises(xa.ActuarialError) as caught:
        call(*values, **named)
    return str(caught.value)


@pytest.mark.parametrize(
    "rates",
    [
        *(
            grouped(labels.split("|"))
            for labels in (
                "<1|1-4|5-9|10-14|15-19|20+",
                "<1 year|1-4 years|5-9 years|10-14 years|15-19  years|20+ years",
                "< 1 tahun|1 – 4|5–9|10—14|15 s/d 19|20 ke atas",
                "0-1|1-5|5-10|10-15|15-20|20 and older",
                "Under 1|1 to 4|5 to 9|10 to 14|15 to 19|≥20",
                "0|1-4|5-9|10-14|15-19|> 19",
                "0|1-4|5-9|10-14|15-19|>20",
                "0|1-4|5-9|10-14|15-19|20",
                "AGELT1|AGE1-4|AGE5-9|AGE10-14|AGE15-19|AGE20PLUS",
                "<1|1|5|10|15|20+",
            )
        ),
        grouped([0, 1, 5, 10, 15, 20]),
        grouped()[::-1],
        turned(grouped()),
        [
            ["Tabel 3. Angka kematian, 2020"],
            [],
            ["Kelompok umur", "ASDR"],
            *grouped(),
            ["Sumber: BPS"],
        ],
        [["Age group", "nMx per 1000"], *grouped(rates=[1000 * m for m in RATES])],
        [["Deaths per 100,000"], ["Age", "Rate"], *grouped(rates=[1e5 * m for m in RATES])],
        grouped(rates=[f"{1000 * m:g}‰".replace(".", ",") for m in RATES]),
        [
            ["x", "n", "nqx", "nMx", "lx"],
            *([x, 5, 0.5, m, 9] for x, m in grouped([0, 1, 5, 10, 15, 20])),
        ],
        dict(grouped()),
        pd.DataFrame({"age": GROUPS, "mx": RATES}),
        pd.Series(RATES, pd.Index(GROUPS, name="age"), name="mx"),
    ],
)
def test_groups_as_people_write_them(rates):
    assert rates_of(xa.abridged_table(rates, "central")) == pytest.approx(EXPECTED)


def changed(row, label):
    return grouped([*GROUPS[:row], label, *GROUPS[row + 1 :]])


@pytest.mark.parametrize(
    ("rates", "message"),
    [
        (grouped(["0", 45661, 45786, 45944, "15-19", "20-24"]), "into dates"),
        (changed(3, "Oct-14"), "into dates"),
        (changed(1, "2025-01-04"), "into dates"),
        (changed(2, "6-9"), '"1-4" and "6-9" leave out age 5'),
        (changed(2, "5-10"), '"5-10" and "10-14" overlap'),
        (changed(0, "0-4"), "overlap"),
        (changed(3, "10+"), "overlap"),
        (changed(5, "20-2"), "ends before it starts"),
        (changed(0, "Bayi"), '"Bayi" in row 1'),
        (grouped()[:1] + grouped()[2:], "leave out age 1"),
        ([*grouped(), ["Total", 0.007]], '"Total" in row 7'),
        (grouped([0, 1, 5, 15, 20, 25]), "jump from 5 to 15"),
        (grouped([20, 30, 35, 40]), "jump from 20 to 30"),
        (grouped([60, 61, 62, 64]), "jump from 62 to 64"),
        (grouped([97, 98, 99], [0.3, 0.4, 0]), "at age 99, is 0"),
        (grouped([0, 1, 5, 5, 10, 15]), "Age 5 comes twice"),
        (grouped([22, 27, 32]), "middles or the ends"),
        (grouped([22.5, 27.5, 32.5]), "whole age"),
        (grouped([50, 55, 60], [0.005, 0.008, 0.012]), '"60-64"'),
        (grouped(rates=[1000 * m for m in RATES]), '"per 1000"'),
        (grouped(GROUPS[2:5], [0.5, 0.8, 0.9]), '"per 1000"'),
        ([["age", "per 1000"], ["60-64", 0.01], ["65+", 0.06]], "too low at old ages"),
        (grouped(rates=[*RATES[:5], 1]), "seem to be probabilities"),
        (grouped(rates=[0.02, None, *RATES[2:]]), "blank in the cell for age 1-4"),
        (grouped(rates=[0.02, -0.1, *RATES[2:]]), "age 1-4 is below 0"),
        ([["age", "nqx"], *grouped()], "does not fit kind"),
        ([["age", "ex"], *grouped()], "does not fit kind"),
        ([["age", "male", "female"], *([*row, 0.1] for row in grouped())], "leave the other"),
        (grouped() * 5000, "at most 50,000"),
    ],
)
def test_groups_that_would_give_a_wrong_table(rates, message):
    assert message in refusal(xa.abridged_table, rates, "central")


def test_a_last_group_with_an_end_ends_the_table():
    for labels in (["50-54", "55-59", "60-64"], ["50-55", "55-60", "60-65"]):
        table = xa.abridged_table(grouped(labels, [0.005, 0.008, 0.012]), "sentral", "TMI4-M")
        assert [table[1][0], table[-1][0]] == [50, 64]
        assert xa.px(table, 50, 15) == pytest.approx(math.exp(-5 * 0.025))
        assert refusal(xa.ax, table, 0.05, 50)


def test_an_open_groups_probability():
    rates = [[70, 0.2], [75, 0.3], [80, 1]]
    assert "Name a standard" in refusal(xa.abridged_table, rates, "probability")
    assert xa.px(xa.abridged_table(rates, "peluang", "SULT"), 70, 10) == pytest.approx(0.56)
    rates[-1][1] = 0.5
    assert '"80-84"' in refusal(xa.abridged_table, rates, "probability", "SULT")
    rates = grouped(["70-74", "75-79", "80-84"], [0.2, 0.3, 0.5])
    assert xa.px(xa.abridged_table(rates, "probability"), 70, 15) == pytest.approx(0.28)
    rates[-1][1] = 1
    assert '"80+"' in refusal(xa.abridged_table, rates, "probability", "SULT")


def test_a_standard_must_cover_the_groups():
    assert "ages are 20 to 130" in refusal(xa.abridged_table, grouped(), "central", "SULT")
    rates = grouped(["90-94", "95-99", "100+"], [0.2, 0.3, 0.5])
    assert "group 95-99" in refusal(xa.abridged_table, rates, "central", "CSO1941")


def test_heavy_rates_at_young_ages_read_back():
    formula = '=PX(ABRIDGED_TABLE({"10-19",0.4;"20-29",0.5},"probability"),10,20)'
    assert evaluate_formula(formula) == pytest.approx(0.3)


def test_the_working_of_an_expansion():
    standard = [["age", "qx"], [60, 0.1], [61, 0.2], [62, 0.5], [63, 1]]
    rates = [["60-61", 1 - 0.72**2], ["62+", 1]]
    working = xa.explain("ABRIDGED_TABLE", rates, "probability", standard)
    assert working[1][1:] + working[2][1:] == pytest.approx([0.4816, 0.4816, 2, 1, 1, 2])
    assert "Kostaki" in working[3][0]
    table = xa.abridged_table(rates, "probability", standard)
    assert rates_of(table) == pytest.approx([0.19, 0.36, 0.75, 1])


YEARS = [2000, 2005, 2010, 2015]


def force(age, year):
    """It follows the model exactly, with k on a straight line."""
    return 0.01 * 1.1 ** (age - 60) * (1 - age / 5000) ** (year - 2000)


def by_year(years=YEARS, ages=(60, 61, 62), corner="age", headings=None):
    return [[corner, *(headings or years)], *([x, *(force(x, t) for t in years)] for x in ages)]


@pytest.mark.parametrize(
    "rates",
    [
        by_year(),
        by_year(corner=None),
        by_year(corner="Usia/Tahun"),
        by_year([2000, 2001, 2007, 2015]),
        by_year(YEARS[::-1], (62, 60, 61)),
        by_year(headings=["2000", " 2005", "X2010", "Tahun 2015"]),
        by_year(headings=["1998-2002", "2003–2007", "2008-12", "2013 - 2017"]),
        by_year([2002.5, 2007.5, 2012.5], headings=["2000-2005", "2005-2010", "2010-2015"]),
        turned(by_year(corner="year")),
        turned(by_year(corner="age")),
        turned(by_year(corner=None)),
        [["Central death rates"], *by_year()],
        [
            ["Deaths per 1000"],
            ["age", *YEARS],
            *([x, *(1000 * m for m in ms)] for x, *ms in by_year()[1:]),
        ],
        pd.DataFrame(by_year()[1:], columns=by_year()[0]),
        pd.DataFrame(by_year()[1:], columns=by_year()[0]).set_index("age"),
    ],
)
@pytest.mark.parametrize("year", [2008, 2030])
def test_years_as_people_write_them(rates, year):
    expected = [1 - math.exp(-force(age, year)) for age in (60, 61, 62)]
    assert rates_of(xa.lee_carter(rates, year)) == pytest.approx(expected)


def with_cell(value):
    rates = by_year()
    rates[2][3] = value
    return rates


@pytest.mark.parametrize(
    ("rates", "message"),
    [
        (with_cell(0), "0 at age 61 in 2010"),
        (with_cell(None), "age 61 in 2010"),
        (with_cell("."), "age 61 in 2010"),
        (with_cell(11), "in 2010: The rate at age 61 is too high"),
        ([["age", *YEARS], *([x, *map(math.log, ms)] for x, *ms in by_year()[1:])], "give EXP"),
        (by_year([2000, 2005, 2005]), "the year 2005 twice"),
        (by_year([2000]), "two calendar years"),
        (by_year(headings=[*YEARS[:3], "Mean"]), '"Mean" where a calendar year'),
        (by_year()[1:], "where a calendar year"),
        (by_year(ages=(60, 61, 63, 64)), "jump from 61 to 63"),
        ([["Probability of death"], *by_year()], "must hold central rates"),
        ([["age", 2000, 2001], [60, 0.01, 0.01], [61, 0.02, 0.02]], "no trend"),
        (pd.DataFrame([ms for _, *ms in by_year()[1:]], [60, 61, 62], YEARS), 'name it "age"'),
    ],
)
def test_years_that_would_give_a_wrong_table(rates, message):
    assert message in refusal(xa.lee_carter, rates, 2030)


def test_years_before_the_rates_begin():
    assert "year must be 2000 or later" in refusal(xa.lee_carter, by_year(), 1999)
    assert "year must be 1940 or later" in refusal(xa.lee_carter, by_year(), 1900, cohort=True)
    assert '"from_age", 61' in refusal(xa.lee_carter, by_year(), 1939, cohort=True)
    table = xa.lee_carter(by_year(), 1939, cohort=True, from_age=61)
    assert xa.px(table, 61, 2) == pytest.approx(math.exp(-force(61, 2000) - force(62, 2001)))


def test_grouped_ages_go_through_abridged_table():
    rates = '{"usia",2000,2010;"60-64",0.02,0.01;"65-69",0.04,0.02;"70+",0.2,0.1}'
    assert "ABRIDGED_TABLE" in evaluate_formula(f'=EXPLAIN("LEE_CARTER",{rates},2020)')
    central = f'LEE_CARTER({rates},2020,"tampilkan","sentral","kohort",FALSE)'
    survival = evaluate_formula(f'=PX(ABRIDGED_TABLE({central},"central"),60,12)')
    assert survival == pytest.approx(math.exp(-5 * 0.005 - 5 * 0.01 - 2 * 0.05))
    assert "ABRIDGED_TABLE" in refusal(xa.qx, xa.lee_carter(by_year(), 2020, show="central"), 60)


def test_finland_as_fitted_by_rs_demography(shared_data):
    rates = pd.read_csv(shared_data / "reference" / "finland-rates.csv")
    fitted = {age: pair for age, *pair in xa.lee_carter(rates, 2015, show="parameters")}
    printed = [-4.86706446, 0.02270779, -6.07689626, 0.00836255, -3.91198719, 0.00942946]
    assert fitted[0] + fitted[40] + fitted[65] == pytest.approx(printed, abs=5e-9)
    assert xa.explain("LEE_CARTER", rates, 2015)[3][1] == pytest.approx(0.86469244, abs=5e-9)


def test_a_true_that_was_read_before_does_not_spoil_age_1():
    read_group.cache_clear()
    assert read_group(True) is None
    table = xa.abridged_table([[0, 0.02], [1, 0.001], [5, 0.003], [80, 0.2]], "central")
    assert xa.px(table, 1, 4) == pytest.approx(math.exp(-0.004))
