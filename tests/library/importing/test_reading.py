import csv

import numpy as np
import openpyxl
import pytest

from tests.library.support import AGES, FEMALE, MALE, SAMPLES, SELECT, lines, read_text
from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.library.importing import read_table

PLAIN = lines(lambda age, m, f: f"{age},{m}")
WOMEN = lines(lambda age, m, f: f"{age},{f}")


def comma(number):
    return f"{number:.8g}".replace(".", ",")


@pytest.mark.parametrize(
    ("file", "choices", "rates"),
    [
        ("plain.csv", {}, MALE),
        ("aligned.txt", {"sex": "male"}, MALE),
        ("indonesian.csv", {"sex": "pria"}, MALE),
        ("indonesian.csv", {"column": "perempuan"}, FEMALE),
        ("indonesian.csv", {"column": "C"}, FEMALE),
        ("stacked.tsv", {"sex": "F", "year": 2020}, FEMALE),
    ],
)
def test_samples(file, choices, rates):
    table = read_table(str(SAMPLES / file), **choices)
    assert (table.first_age, table.rates.tolist(), table.is_closed) == (60, rates, False)


SAME_TABLE = {
    "no header": PLAIN,
    "px": "x,px\n" + lines(lambda age, m, f: f"{age},{1 - m:.5f}"),
    "px with no header": lines(lambda age, m, f: f"{age},{1 - m:.5f}"),
    "per mille in the title": "Deaths per 1,000 lives\nAge\tRate\n"
    + lines(lambda age, m, f: f"{age}\t{1000 * m:.2f}"),
    "per mille in a footnote": "Age;q\n"
    + lines(lambda age, m, f: f"{age};{comma(1000 * m)}")
    + "1) per mille;\n",
    "per 100,000": "age,qx per 100000\n" + lines(lambda age, m, f: f"{age},{1e5 * m:.0f}"),
    "signs in the cells": "age,qx (%)\n" + lines(lambda age, m, f: f"{age},{100 * m:.3f}%"),
    "interest in the title": "Functions at 5%\nx,qx\n" + PLAIN,
    "row numbers": "No,Umur,qx\n" + lines(lambda age, m, f: f"{age - 59},{age},{m}"),
    "numbered columns": "Usia,qx,dx\n1,2,3\n" + lines(lambda age, m, f: f"{age},{m},9"),
    "numbered footnotes": "age,qx\n" + PLAIN + "1,From a small study\n2,Not yet graduated\n",
    "rates first": "qx,age\n" + lines(lambda age, m, f: f"{m},{age}"),
    "ages with words": "Âge;Quotient de mortalité\n"
    + lines(lambda age, m, f: f"{age} ans;{comma(m)}"),
    "age intervals": "Age,Probability of dying between ages x and x+1\n"
    + lines(lambda age, m, f: f"{age}–{age + 1},{m}"),
    "single spaces": "age qx\n" + lines(lambda age, m, f: f"{age} {comma(m)}"),
    "sep line": "sep=;\nage;qx\n" + lines(lambda age, m, f: f"{age};{comma(m)}"),
    "oldest first": "age,qx\n" + "\n".join(reversed(PLAIN.split())),
    "header on each page": "age,qx\n" + PLAIN.replace("66,", "\nage,qx\n66,"),
    "two halves": "x,qx,x,qx\n"
    + "".join(f"{60 + i},{MALE[i]},{66 + i},{MALE[6 + i]}\n" for i in range(6)),
    "along a row": f"age,{','.join(map(str, AGES))}\nqx,{','.join(map(str, MALE))}\n",
    "missing at the end": "age,qx\n" + PLAIN + "72,.\n73,\nTotal,0.23\n",
    "an early open group": "age,qx\n" + PLAIN + "72+,1\n",
    "markdown": "| age | qx |\n|---|---|\n" + lines(lambda age, m, f: f"| {age} | {m} |"),
}


@pytest.mark.parametrize("form", SAME_TABLE)
def test_every_form_gives_the_very_same_rates(tmp_path, form):
    table = read_text(tmp_path, SAME_TABLE[form])
    assert (table.first_age, table.rates.tolist()) == (60, MALE)


BOTH_SEXES = {
    "L and P": "Usia,L,P\n" + lines(lambda age, m, f: f"{age},{m},{f}"),
    "P and W": "Usia,W,P\n" + lines(lambda age, m, f: f"{age},{f},{m}"),
    "qx and qy": "x,qx male,qy\n" + lines(lambda age, m, f: f"{age},{m},{f}"),
    "merged headings": ",Male,,Female,\nAge,ex,qx,ex,qx\n"
    + lines(lambda age, m, f: f"{age},9,{m},9,{f}"),
    "centred headings": ",,Male,,,Female,\nAge,qx,dx,ex,qx,dx,ex\n"
    + lines(lambda age, m, f: f"{age},{m},1,9,{f},1,9"),
    "two blocks": "Hommes,,,Femmes\nâge,qx,,âge,qx\n"
    + lines(lambda age, m, f: f"{age},{m},,{age},{f}"),
    "two headers": f"Males\nage,qx\n{PLAIN}\nFemales\nage,qx\n{WOMEN}",
    "one header": f"age,qx\nLaki-laki\n{PLAIN}Perempuan\n{WOMEN}",
    "interleaved": "age,qx,sex\n" + lines(lambda age, m, f: f"{age},{m},M\n{age},{f},F"),
    "pivot": "sex,age,qx\n"
    + lines(lambda age, m, f: f"{'men' * (age == 60)},{age},{m}")
    + lines(lambda age, m, f: f"{'women' * (age == 60)},{age},{f}"),
}


@pytest.mark.parametrize("form", BOTH_SEXES)
def test_a_sex_must_be_chosen(tmp_path, form):
    with pytest.raises(ActuarialError, match=r'2 tables(?s:.*)sex="(fe)?male", "(fe)?male"'):
        read_text(tmp_path, BOTH_SEXES[form])
    assert read_text(tmp_path, BOTH_SEXES[form], sex="male").rates.tolist() == MALE
    assert read_text(tmp_path, BOTH_SEXES[form], sex="wanita").rates.tolist() == FEMALE


@pytest.mark.parametrize(
    "column",
    [
        ["100000", "90000", "45000", "900", "0"],
        ["100.000", "90.000", "45.000", "900", "0"],
        ["100,000", "90,000", "45,000", "900", "0", "0"],
        ["100 000", "90 000", "45 000", "900", "0"],
        ["100", "90.000", "45.000", "0.900", "0"],
    ],
)
@pytest.mark.parametrize("header", ["", "Usia;lx\n", "Age;Lx\n"])
def test_survivors(tmp_path, header, column):
    table = read_text(tmp_path, header + "".join(f"{a};{n}\n" for a, n in enumerate(column, 90)))
    assert table.rates == pytest.approx([0.1, 0.5, 0.98, 1])


def test_a_table_that_reaches_99_is_closed(tmp_path):
    table = read_text(tmp_path, "age,qx\n98,0.3\n99,0.35\n100+,0.4\n")
    assert (table.rates.tolist(), table.closed_here) == ([0.3, 0.35, 0.4, 1], True)


PER_MILLE = "age,qx\n" + lines(lambda age, m, f: f"{age},{1000 * m:.2f}")
YOUNG = "age,qx\n" + "".join(f"{age},{age / 40}\n" for age in range(20, 36))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("age,qx\n" + PLAIN.replace("63,0.01368\n", ""), "Row 5 jumps from age 62 to age 64"),
        ("age,qx\n" + PLAIN.replace("63,", "62,"), "Age 62 is in both row 4 and row 5"),
        ("age,qx\n" + PLAIN + WOMEN, "Age 60 is in both row 2 and row 14"),
        ("age,qx\n" + PLAIN.replace("0.01368", "1.368"), "Row 5 has 1.368 at age 63"),
        ("age,qx\n" + PLAIN.replace("0.01368", "-0.01"), "Row 5 has the rate -0.01"),
        ("age,qx\n" + PLAIN.replace("0.01368", ""), "Row 5 has a blank at age 63"),
        ("age,qx\n" + PLAIN.replace("0.03152", "0.O3"), 'Row 13 has "0.O3"'),
        ("age,qx\n" + PLAIN.replace("60,0.01", "60,#REF!"), 'Row 2 has "#REF!"'),
        ("age,qx\n" + PLAIN.replace("60,", "sixty,"), 'Row 2 has "sixty" where'),
        ("age,qx\n" + PLAIN.replace("71,", "7l,"), 'Row 13 has "7l" where'),
        ("age,qx\n" + PLAIN.replace("60,", "6O,"), 'Row 2 has "6O" where'),
        ("age,qx\n" + PLAIN.replace("0.", "0,"), "Row 2 has more cells than the header"),
        ("age,lx\n0,1000\n1,900\n2,950\n", "Row 4 has lx going from 900 to 950"),
        ("age,qx\n0,0.01\n1,0.004\n5,0.002\n10,0.002\n", "ages are in groups"),
        ("age,qx\n0,0.01\n1-4,0.004\n5-9,0.002\n", "ages are in groups"),
        ("age,mx,ex\n0,0.01,70\n1,0.001,69\n", "holds central rates"),
        ("age,Lx,Tx\n0,990,1900\n1,910,910\n", "No column holds qx, px or lx"),
        ("age,L_x,T_x\n0,990,1900\n1,910,910\n", "No column holds qx, px or lx"),
        ("0,1\n1,0.9\n2,0.7\n", "not clear what column B holds"),
        ("age,AA\n88,0.007\n89,0.004\n90,0.009\n", "too low at old ages"),
        ("age,qx (%)\n" + PLAIN, "doubtful unit"),
        (PER_MILLE, 'unit="per-mille"'),
        (YOUNG, 'unit="per-mille"'),
        ("name,city\nSari,Bogor\n", "No table was found"),
        ("", "empty"),
        ("<html><body>Sign in</body></html>", "not XTbML"),
        ('<!DOCTYPE x [<!ENTITY a "b">]><XTbML>&a;</XTbML>', "DOCTYPE"),
        ("\n" * 200_001 + "x", "limit of 200,000 rows"),
        ("," * 2000 + "\n" + "1,2\n" * 2000, "limit of 2,000,000 cells"),
    ],
    ids=lambda value: ascii(value[:24]),
)
def test_a_fault_is_named(tmp_path, text, message):
    with pytest.raises(ActuarialError, match=message):
        read_text(tmp_path, text)


def test_a_choice_ends_a_doubt(tmp_path):
    assert read_text(tmp_path, PER_MILLE, unit="per mille").rates.tolist() == MALE
    assert read_text(tmp_path, YOUNG, unit=1000).rates[0] == 0.0005
    assert read_text(tmp_path, YOUNG, unit="fraction").rates[0] == 0.5
    assert read_text(tmp_path, "0,1\n1,0.9\n2,0.45\n", kind="lx").rates == pytest.approx([0.1, 0.5])


@pytest.mark.parametrize(
    ("choice", "message"),
    [
        ({"year": 1999}, 'no year "1999". It has "2019", "2020"'),
        ({"sheet": "A"}, "no sheets"),
        ({"unit": "dozens"}, "not a unit"),
        ({"column": "smoker"}, 'no column "smoker"'),
    ],
)
def test_a_choice_that_fits_nothing_is_refused(choice, message):
    with pytest.raises(ActuarialError, match=message):
        read_table(SAMPLES / "stacked.tsv", **choice)


def test_a_file_beyond_the_limit_is_not_read(tmp_path):
    with (path := tmp_path / "big.csv").open("wb") as file:
        file.truncate(21 * 2**20)
    with pytest.raises(ActuarialError, match="limit of 20 MB"):
        read_table(path)


@pytest.mark.parametrize("file", ["select.csv", "select.xml", "soa-export.csv"])
def test_select_samples(file):
    table = read_table(SAMPLES / file)
    assert (table.first_select_age, table.first_age, table.rates.tolist()) == (60, 62, MALE[2:])
    np.testing.assert_allclose(table.select, SELECT)
    ultimate = read_table(SAMPLES / file, ultimate=True)
    assert (ultimate.select_period, ultimate.first_age) == (0, 62)


def test_xml_is_read_in_its_own_encoding():
    assert read_table(SAMPLES / "select.xml").source == "Invented – Male"


def test_blanks_keep_their_places_in_aligned_text(tmp_path):
    text = "age      1      2  ultimate\n 60  0.001  0.002     0.003\n 61  0.002  0.003     0.004\n"
    table = read_text(tmp_path, text + " 62                   0.005\n 63                   0.006\n")
    assert table.rates.tolist() == [0.003, 0.004, 0.005, 0.006]


def test_scales(tmp_path):
    scale = read_table(SAMPLES / "scale.csv")
    assert (scale.first_age, scale.first_year) == (60, 2021)
    assert scale.rates[2].tolist() == [-0.001, 0.002, 0.005]
    long = "age,year,improvement\n60,2021,0.01\n60,2022,0.02\n61,2021,0.03\n61,2022,0.04\n"
    assert read_text(tmp_path, long).rates.tolist() == [[0.01, 0.02], [0.03, 0.04]]
    with pytest.raises(ActuarialError, match="no rates for 2022"):
        read_text(tmp_path, long.replace("2022", "2023"))


def test_a_workbook_with_a_sheet_for_each_sex(tmp_path):
    book = openpyxl.Workbook()
    book.active["B2"] = "Notes"
    for title, rates in (("Pria", MALE), ("Wanita", FEMALE)):
        sheet = book.create_sheet(title)
        for row in [(), (None, "Usia", "qx"), *zip([None] * 12, AGES, rates, strict=True)]:
            sheet.append(row)
    book["Pria"]["C14"] = "#DIV/0!"
    book.save(path := tmp_path / "tables.xlsx")
    with pytest.raises(ActuarialError, match='sheet="Pria", "Wanita"'):
        read_table(path)
    with pytest.raises(ActuarialError, match='Row 14 has "#DIV/0!"'):
        read_table(path, sheet="pria")
    assert read_table(path, sex="female").rates.tolist() == FEMALE


def test_files_as_their_publishers_saved_them(shared_data):
    folder, tables = shared_data / "real-tables", {}
    with (folder / "expected.csv").open(encoding="utf-8") as file:
        cases = list(csv.DictReader(file))
    assert cases
    for case in cases:
        pairs = [pair.partition("=") for pair in case["selector"].split(";") if pair]
        choices = {name: value or True for name, _, value in pairs}
        age, issue_age = int(case["age"]), int(choices.pop("issue_age", -1))
        if (key := (case["file"], *choices.items())) not in tables:
            tables[key] = read_table(folder / case["file"], **choices)
        table = tables[key]
        rate = table.rates[age - table.first_age]
        if issue_age >= 0:
            rate = table.select[issue_age - table.first_select_age, age - issue_age]
        assert rate == pytest.approx(float(case["qx"]), abs=1e-11), case
