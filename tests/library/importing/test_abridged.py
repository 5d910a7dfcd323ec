"""Files by groups of ages, or of central rates. Real layouts, with made-up figures."""

import math
import re
from itertools import product

import pytest

import xl_actuarial as xa
from xl_actuarial import ActuarialError

STARTS = [0, 1, *range(5, 90, 5)]
WIDTHS = [1, 4, *[5] * 16, 0]
GROUPS = ["0", *(f"{a}-{a + n - 1}" for a, n in zip(STARTS[1:-1], WIDTHS[1:], strict=False)), "85+"]
SEXES = {"Male": 1.0, "Female": 0.7}
YEARS = {2019: 1.0, 2015: 1.2}


def life_table(level=1.0):
    """Its deaths are spread evenly, so that mx and nqx give different constant forces."""
    rows, alive = [], 100_000.0
    for age, width in zip(STARTS, WIDTHS, strict=True):
        m = round(level * (0.02 * (age == 0) + 0.0004 + 0.00007 * 1.095**age), 6)
        q = round(width * m / (1 + width * m / 2), 6) if width else 1
        rows.append(
            {"mx": m, "qx": q, "lx": round(alive, 2), "Lx": round(alive * q / m), "ex": 9.5}
        )
        alive *= 1 - q
    return rows


def lines(rows, delimiter=","):
    return "\n".join(delimiter.join(map(str, row)) for row in rows) + "\n"


WHO_NAMES = {
    "mx": "nMx - age-specific death rate between ages x and x+n",
    "qx": "nqx - probability of dying between ages x and x+n",
    "lx": "lx - number of people left alive at age x",
    "Lx": "nLx - person-years lived between ages x and x+n",
    "ex": "ex - expectation of life at age x",
}
WHO_GROUPS = ["&lt;1 year", *(f"{group} years" for group in GROUPS[1:])]
WHO_CODES = ["00-01", "01-04", "05-09", *GROUPS[3:-1], "85PLUS"]
TABLES = {(y, s): life_table(YEARS[y] * SEXES[s]) for y, s in product(YEARS, SEXES)}
# A database gives its rows in no order.
FACTS = sorted(product(TABLES, range(len(STARTS))), key=lambda fact: (fact[1] * 7 % 19, fact[0]))


def who_export(shown=lambda figure: figure):
    head = [["", "", *(y for y, _ in TABLES)], ["Indicator", "Age Group", *(s for _, s in TABLES)]]
    return lines(
        head
        + [
            [name, group, *(shown(table[row][symbol]) for table in TABLES.values())]
            for symbol, name in WHO_NAMES.items()
            for row, group in enumerate(WHO_GROUPS)
        ]
    )


def who_api(codes=(("mx", 29), ("qx", 30))):
    head = "Id,IndicatorCode,SpatialDim,TimeDim,Dim1Type,Dim1,Dim2Type,Dim2,Value,NumericValue,Low"
    sexes = {"Male": "SEX_MLE", "Female": "SEX_FMLE"}
    rows = [
        [
            f"LIFE_00000000{code}",
            "IDN",
            y,
            "SEX",
            sexes[s],
            "AGEGROUP",
            f"AGEGROUP_YEARS{WHO_CODES[row]}",
            round(TABLES[y, s][row][symbol], 3),
            TABLES[y, s][row][symbol],
            "",
        ]
        for symbol, code in codes
        for (y, s), row in FACTS
    ]
    return lines([[head], *([1900 + n, *row] for n, row in enumerate(rows))])


def who_portal():
    head = (
        "IndicatorCode,Indicator,Location,Period type,Period,IsLatestYear,Dim1 type,Dim1,"
        "Dim1ValueCode,Dim2 type,Dim2,Dim2ValueCode,FactValueNumeric,Value,Language"
    )
    rows = [
        [
            f"LIFE_00000000{code},{WHO_NAMES[symbol]},Indonesia,Year,{y},{y == 2019},Sex,{s}",
            f"{'MLE' if s == 'Male' else 'FMLE'},Age Group,{WHO_GROUPS[row]},YEARS{WHO_CODES[row]}",
            f"{TABLES[y, s][row][symbol]},{TABLES[y, s][row][symbol]:.3f},EN",
        ]
        for symbol, code in (("mx", 29), ("qx", 30))
        for (y, s), row in FACTS
    ]
    return lines([[head], *rows])


def un(places=(("Indonesia", 360, 1),), groups=GROUPS):
    head = "SortOrder,LocID,ParentID,Location,Variant,Time,MidPeriod,SexID,Sex,AgeGrp,AgeGrpStart"
    rows = [
        [
            7,
            number,
            1830,
            place,
            "Medium",
            y,
            y + 0.5,
            1 + (s == "Female"),
            s,
            group,
            age,
            width or -1,
            *row.values(),
        ]
        for (place, number, level), (y, s) in product(places, TABLES)
        for group, age, width, row in zip(
            groups, STARTS, WIDTHS, life_table(level * YEARS[y] * SEXES[s]), strict=True
        )
    ]
    return lines([[head, "AgeGrpSpan,mx,qx,lx,Lx,ex"], *rows])


def hmd():
    rows = [
        [year, group, *row.values()]
        for year in YEARS
        for group, row in zip(GROUPS, TABLES[year, "Female"], strict=True)
    ]
    body = [["Year", "Age", "mx", "qx", "lx", "Lx", "ex"], *rows]
    title = "Utopia, Life tables (period 5x1), Females\tLast modified: 03 Mar 2021\n\n"
    return title + lines([[f"{cell!s:>11}" for cell in row] for row in body], "")


def two_columns(heading, symbol, groups=GROUPS, scale=1):
    figures = (f"{row[symbol] * scale:.9g}" for row in TABLES[2015, "Female"])
    return lines([["age", heading], *zip(groups, figures, strict=True)])


@pytest.fixture
def read(tmp_path):
    def read(text, **choices):
        (tmp_path / "t.csv").write_text(text, encoding="utf-8")
        return xa.read_table(tmp_path / "t.csv", **choices)

    return read


def refusal(call, *values, **named):
    with pytest.raises(ActuarialError) as caught:
        call(*values, **named)
    return str(caught.value)


def assert_keeps_groups(table, symbol="qx", tolerance=1e-12):
    for age, width, row in zip(STARTS[:-1], WIDTHS, TABLES[2015, "Female"], strict=False):
        expected = row["qx"] if symbol == "qx" else 1 - math.exp(-width * row["mx"])
        assert xa.qx(table, age, width) == pytest.approx(expected, abs=tolerance)


@pytest.mark.parametrize("make", [who_export, who_api, who_portal, un, hmd])
def test_a_publishers_file_asks_which_table_and_then_how_to_expand_it(read, make):
    assert re.search(r'year="201\d", "201\d"', refusal(read, make()))
    choices = {"year": 2015, "sex": "female"}
    assert re.search('expand="constant", .*"TMI4-F"', refusal(read, make(), **choices))
    level = read(make(), **choices, expand="constant")
    assert_keeps_groups(level)
    assert xa.qx(level, 41) == pytest.approx(1 - (1 - TABLES[2015, "Female"][9]["qx"]) ** 0.2)
    assert xa.px(level, 100) == pytest.approx(math.exp(-TABLES[2015, "Female"][-1]["mx"]))
    assert (level.first_age, level.last_age) == (0, 120)
    shaped = read(make(), **choices, expand="TMI4-F")
    assert_keeps_groups(shaped)
    powers = [math.log(xa.px(shaped, age), xa.px("TMI4-F", age)) for age in (80, 84, 85, 100)]
    assert powers == pytest.approx([powers[0]] * 4)
    assert_keeps_groups(read(make(), **choices, expand="constant", kind="mx"), "mx")


def test_the_uns_locations_are_listed(read):
    text = un([("Indonesia", 360, 1), ("South-Eastern Asia", 1835, 0.9)])
    choices = {"year": 2015, "sex": "female", "expand": "constant"}
    assert 'column="Indonesia", "South-Eastern Asia"' in refusal(read, text, **choices)
    assert_keeps_groups(read(text, **choices, column="Indonesia"))


def test_every_answer_that_is_offered_gives_a_table(read):
    text = two_columns("nqx", "qx")
    offered = re.findall('"(.+?)"', refusal(read, text))
    assert "constant" not in offered  # No rate says how long those of 85+ live.
    assert "SULT" not in offered  # It starts at 20.
    assert "TMI4-M" in offered
    for answer in offered:
        assert_keeps_groups(read(text, expand=answer))
    assert "Name a standard" in refusal(read, text, expand="constant")


def test_rounded_probabilities_give_way_to_survivors(read):
    text = who_export(lambda figure: round(figure, 3))
    assert_keeps_groups(read(text, year=2015, sex="female", expand="constant"), tolerance=1e-6)


def test_survivors_alone(read):
    assert_keeps_groups(read(two_columns("lx", "lx", STARTS), expand="TMI4-F"), tolerance=1e-6)


def test_a_download_of_one_indicator(read):
    text = who_api([("mx", 29)])
    assert_keeps_groups(read(text, year=2015, sex="female", expand="konstan"), "mx")


@pytest.mark.parametrize(("heading", "kind"), [("qx", "nqx"), ("Mortality rate", "mx"), ("", "mx")])
def test_a_heading_that_may_mean_a_yearly_rate_is_a_question(read, heading, kind):
    text = two_columns(heading, kind[-2:])
    assert 'kind="nqx", "mx" or "lx"' in refusal(read, text, expand="TMI4-F")
    assert_keeps_groups(read(text, kind=kind, expand="TMI4-F"), kind[-2:])
    other = "mx" if kind == "nqx" else "nqx"
    said = refusal(read, text, kind=other, column="B")
    assert re.search("seem to be probabilities|Are these central", said)


def test_a_yearly_qx_beside_mx_is_not_taken_for_the_whole_group(read):
    rows = [
        [g, 1 - math.exp(-m), m] for g, m in (("60-64", 0.01), ("65-69", 0.02), ("70-74", 0.03))
    ]
    text = lines([["age,qx,mx"], *rows])
    assert "not clear" in refusal(read, text, expand="constant")
    assert xa.qx(read(text, expand="constant", kind="mx"), 66) == pytest.approx(rows[1][1])


def test_the_whos_unrounded_column_is_taken_under_a_title_too(read):
    text = "Life tables\n\n" + who_api()
    assert_keeps_groups(read(text, year=2015, sex="female", expand="constant"))


def test_groups_that_run_across(read):
    text = lines([["", *GROUPS], ["mx", *(row["mx"] for row in TABLES[2015, "Female"])]])
    assert_keeps_groups(read(text, expand="constant"), "mx")


@pytest.mark.parametrize("is_across", [False, True])
def test_groups_in_unknown_words_are_not_passed_over(read, is_across):
    rows = [line.split(",") for line in two_columns("mx", "mx").replace("-", " kuni ").splitlines()]
    text = lines(zip(*rows, strict=True) if is_across else rows)
    assert '"1 kuni 4"' in refusal(read, text, expand="constant")


def test_the_uns_columns_in_another_order(read):
    text = lines(line.split(",")[::-1] for line in un().splitlines())
    assert_keeps_groups(read(text, year=2015, sex="female", expand="constant"))


def test_units(read):
    assert_keeps_groups(read(two_columns("mx per 1000", "mx", scale=1000), expand="constant"), "mx")
    text = two_columns("nMx", "mx", scale=1000)
    assert 'unit="per-mille"' in refusal(read, text, expand="constant")
    assert_keeps_groups(read(text, expand="constant", unit="per-mille"), "mx")
    assert "too low" in refusal(read, two_columns("nMx", "mx"), unit="per-mille")


def test_groups_that_became_dates(read):
    dated = ["0", "4-Jan", "9-May", "Oct-14", *GROUPS[4:]]
    assert "into dates" in refusal(read, two_columns("nMx", "mx", dated))
    # The UN gives each group's first age as well.
    assert_keeps_groups(read(un(groups=dated), year=2015, sex="female", expand="constant"))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (r"20-24,.*\n", "", "leave out age 20"),
        ("20-24", "20-26", "overlap"),
        (r"20-24,.*", "20-24,", "leave out age 20"),
        (r"85\+", "85 x 9", "85 x 9"),
    ],
)
def test_damage_is_named(read, old, new, message):
    assert message in refusal(read, re.sub(old, new, two_columns("nMx", "mx")), expand="constant")


def test_central_rates_at_single_ages(read):
    rows = [[2020, age, 0.01 * 1.1 ** (age - 60), 0.5] for age in range(60, 90)]
    titled = "Utopia, Death rates (period 1x1)\n\n" + lines([["Year,Age,Female,Male"], *rows])
    assert '"mx"' in refusal(read, titled, sex="female")
    headed = lines([["age,mx"], *(row[1:3] for row in rows)])
    for text, choices in ((titled, {"sex": "female", "kind": "mx"}), (headed, {})):
        assert 'expand="constant"' in refusal(read, text, **choices)
        table = read(text, **choices, expand="constant")
        assert (xa.px(table, 61), table.last_age) == (pytest.approx(math.exp(-0.011)), 89)


def test_a_table_of_single_ages_is_never_expanded(read):
    text = "age,qx,mx\n60,0.01,0.01005\n61,0.02,0.0202\n62,0.03,0.03046\n63,0.04,0.04082\n"
    assert xa.qx(read(text), 61) == 0.02
    assert "leave out expand=" in refusal(read, text, expand="constant")
    assert "jumps from age 61" in refusal(read, re.sub("62,.*\n", "", text))


@pytest.mark.parametrize("ages", [GROUPS, STARTS, WHO_GROUPS])
@pytest.mark.parametrize("head", [[], [["age", "qx"]]])
def test_a_range_of_groups_points_to_abridged_table(ages, head):
    rows = head + [[a, row["qx"]] for a, row in zip(ages, TABLES[2015, "Female"], strict=True)]
    for grid in (rows, list(map(list, zip(*rows, strict=True)))):
        assert "ABRIDGED_TABLE" in refusal(xa.ax, grid, 0.05, 40)
        assert_keeps_groups(xa.abridged_table(grid, "probability", "TMI4-F"))


@pytest.mark.parametrize("make", [who_export, who_api, who_portal, un, hmd])
def test_blank_rows_and_years_with_decimals_change_nothing(read, make):
    choices = {"year": 2015, "sex": "female", "expand": "constant"}
    assert_keeps_groups(read(make().replace("\n", "\n\n"), **choices))
    assert_keeps_groups(read(re.sub(r"\b(201[59])\b(?!\.)", r"\1.0", make()), **choices))


def by_year(*oldest):
    rows = [
        [age, *(round(0.01 * 1.1 ** (age - 60) * k, 6) for k in (1.2, 1.1, 1))]
        for age in range(60, 98)
    ]
    return lines([["age", 2000, 2001, 2002], *rows, *([98 + n, *r] for n, r in enumerate(oldest))])


@pytest.mark.parametrize("year", [2000, 2002])
def test_rates_above_1_in_any_year_show_that_all_are_central(read, year):
    text = by_year((1.08, 0.5, 0.4), (0.4, 1.2, 0.45), (0.7, 0.3, 0.5))
    assert re.search('age 98 in 2000 is 1.08.*kind="mx" or "qx"', refusal(read, text, year=year))
    table = read(text, year=year, kind="mx", expand="constant")
    assert xa.px(table, 98) == pytest.approx(math.exp(-1.08 if year == 2000 else -0.4))
    assert xa.qx(read(text, year=2002, kind="qx"), 98) == 0.4


@pytest.mark.parametrize(
    "oldest", [[(4.8, 0.44, 0.4), (0.54, 0.5, 0.45)], [(0.48, 0.44, 0.4), (1.2, 1.1, 1)]]
)
def test_a_slip_or_a_loaded_closing_rate_in_another_year_stops_nothing(read, oldest):
    assert xa.qx(read(by_year(*oldest), year=2002), 98) == 0.4


@pytest.mark.parametrize(
    ("headings", "step", "is_cure"),
    [("A B mx", 1, False), ("A B C", 5, False), ("mx ex Tx", 1, True)],
)
def test_abridged_table_is_advised_only_where_it_is_the_cure(headings, step, is_cure):
    rows = [[age, *(k * 1.1**age / 1e5 for k in (3, 4, 5))] for age in range(30, 90, step)]
    said = refusal(xa.ax, [["age", *headings.split()], *rows], 0.05, 40)
    assert ("ABRIDGED_TABLE" in said) is is_cure


def test_a_file_with_no_rows_is_not_blamed_for_lacking_a_sex(read):
    said = refusal(read, un().splitlines()[0], sex="female", expand="constant")
    assert "No column was found" in said
