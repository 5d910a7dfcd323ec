"""Our invented rates, in the layouts of statistical offices, theses and textbooks."""

import openpyxl
import pytest

from tests.library.support import AGES, FEMALE, MALE, lines, read_text
from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.engine.survival.table import MortalityTable
from xl_actuarial.library.importing import read_table
from xl_actuarial.library.importing.stored import stored_text


def column(heading, form=lambda rate: rate):
    return f"age;{heading}\n" + lines(lambda age, m, f: f"{age};{form(m)}")


SAME_TABLE = {
    "an interval in the symbol": column("Q(x, x+1) pour 100 000", lambda q: round(1e5 * q)),
    "an interval above the symbol": ";from age x to\n;x+1\n" + column("qx"),
    "a complement": column("1 - qx", lambda q: round(1 - q, 5)),
    "a definition": column("px = 1 - qx", lambda q: round(1 - q, 5)),
    "a margin of error": column("qx;m.e.(qx);ln(qx)", lambda q: f"{q};0.001;-4"),
    "bracketed column numbers": "x;qx;dx\n(1);(2);(3)\n" + lines(lambda x, m, f: f"{x};{m};9"),
    "dotted ages": "Age;qx\n" + lines(lambda age, m, f: f"{age}-{age + 1} . . . .;{m}"),
    "years beside ages": "t;x+t;qx+t\n" + lines(lambda age, m, f: f"{age - 60};{age};{m}"),
    "age groups": "AgeGrp;AgeGrpStart;AgeGrpSpan;qx\n" + lines(lambda x, m, f: f"{x};{x};1;{m}"),
    "wordy ages, aligned": "     Age   Death probability      ex\n"
    + lines(lambda age, m, f: f"{age} years {m:>19} {9:>7}"),
    "a unit in the title, spaced": "Deaths per 100 000\nage qx\n"
    + lines(lambda age, m, f: f"{age} {1e5 * m:.0f}"),
}


@pytest.mark.parametrize("form", SAME_TABLE)
def test_the_very_same_rates(tmp_path, form):
    table = read_text(tmp_path, SAME_TABLE[form])
    assert (table.first_age, table.rates.tolist()) == (60, MALE)


def export(header, quantities, template):
    """A row for each sex, age and quantity. The first quantity is qx."""
    rows = [
        template.format(sex=sex, age=age, name=name, value=(rate, 0.5, 900 - age)[index])
        for index, name in enumerate(quantities)
        for sex, rates in (("Males", MALE), ("Females", FEMALE))
        for age, rate in zip(AGES, rates, strict=True)
    ]
    return "\n".join([header, *rows])


BOTH_SEXES = {
    "Statistics Canada": export(
        "REF_DATE;Age group;Sex;Element;UOM_ID;VALUE;DECIMALS",
        ["Death probability (qx)", "Margin of error (m.e.(qx))", "Number of survivors (lx)"],
        "2020/2022;{age} years;{sex};{name};223;{value};5",
    ),
    "Eurostat": export(
        "indic_de;sex;age;geo;TIME_PERIOD;OBS_VALUE",
        ["PROBDEATH", "DEATHRATE", "SURVIVORS"],
        "{name};{sex};Y{age};DE;2022;{value}",
    ),
    "x and y": "x;qx;y;qy\n" + lines(lambda age, m, f: f"{age};{m};{age};{f}"),
    "joined words": "age;maleDeathProb;femaleDeathProb\n" + lines(lambda x, m, f: f"{x};{m};{f}"),
}


@pytest.mark.parametrize("form", BOTH_SEXES)
def test_each_sex(tmp_path, form):
    assert read_text(tmp_path, BOTH_SEXES[form], sex="male").rates.tolist() == MALE
    assert read_text(tmp_path, BOTH_SEXES[form], sex="female").rates.tolist() == FEMALE


def test_the_first_and_last_ages_of_eurostat(tmp_path):
    table = read_text(tmp_path, "age,qx\nY1,0.002\nY2,0.003\nY_GE3,1\nY_LT1,0.001\n")
    assert (table.first_age, table.rates.tolist()) == (0, [0.001, 0.002, 0.003])


@pytest.mark.parametrize(
    "header",
    [
        "x;qx (o/oo)",
        "x;qx (%o)",
        "x;10^3 qx",
        "x;qx·10³",
        "Rates per 1,000;\nx;qx",
        "qx ‰;\nx;Male",
    ],
)
def test_per_mille_at_a_few_young_ages(tmp_path, header):
    assert read_text(tmp_path, f"{header}\n20;0.49\n21;0.5\n").rates.tolist() == [0.00049, 0.0005]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Utopia, Death rates (period 1x1);\n" + column("Male"), "Death rates.* need not mean"),
        ("Force of mortality;\n" + column("Male"), "not clear"),
        ("Number of survivors;\n" + column("Male"), "not clear"),
        *((column(heading), "holds central rates") for heading in ("ASDR", "nMx")),
        *((column(heading), "No column holds") for heading in ("μ", "5qx", "Dx = v^x lx")),
        (column("survival", lambda q: round(1.25 - 30 * q, 4)), "not clear"),
        ("0;0.994\n1;0.9994\n2;0.9996\n", "not clear"),
        ("age;qx\n98;0.3\n99;0.35\n100;0\n", "Row 4 has the rate 0 at age 100"),
        ("x lx\n0 100 000\n1 99 476\n2 99 423\n", "Row 2 has single spaces"),
        ("x male female\n98 0.3 0.2\n99 0.4 0.3\n100 0.4\n", "Row 4 has 2 numbers"),
        ("1," * 2000, "limit of 2,000 columns"),
    ],
    ids=lambda value: ascii(value[:24]),
)
def test_what_only_looks_like_a_table_is_refused(tmp_path, text, message):
    with pytest.raises(ActuarialError, match=message):
        read_text(tmp_path, text)


def test_the_user_may_overrule_a_heading(tmp_path):
    assert read_text(tmp_path, column("Death rate"), kind="qx").rates.tolist() == MALE
    table = read_text(tmp_path, "x;S(x)\n0;1\n1;0.75\n2;0\n", column="S(x)", kind="lx")
    assert table.rates.tolist() == [0.25, 1]


def test_spaces_in_the_thousands_of_aligned_text(tmp_path):
    table = read_text(tmp_path, "x        lx\n0   100 000\n1    75 000\n2       750\n3         0\n")
    assert table.rates.tolist() == [0.25, 0.99, 1]


def test_a_stray_byte_spoils_no_other_letter(tmp_path):
    text = "Âge;Männer (‰)\n" + lines(lambda age, m, f: f"{age};{1000 * m:.2f}")
    (path := tmp_path / "table.csv").write_bytes(text.encode() + b"O\x92Neil;\n")
    assert read_table(path, sex="male").rates.tolist() == MALE


def test_cells_shown_as_percentages_are_not_divided_again(tmp_path):
    book = openpyxl.Workbook()
    for row in (("age", "qx (%)"), (20, 0.001), (21, 0.002)):
        book.active.append(row)
        book.active.cell(book.active.max_row, 2).number_format = "0.000%"
    book.save(path := tmp_path / "table.xlsx")
    assert read_table(path).rates.tolist() == [0.001, 0.002]


def test_observed_zeros_at_the_oldest_ages_survive_being_stored(tmp_path):
    table = MortalityTable.from_rates("crude", 98, [0.4, 0, 0])
    assert read_text(tmp_path, stored_text(table)).rates.tolist() == [0.4, 0, 0, 1]
