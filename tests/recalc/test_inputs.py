from datetime import date, datetime

import openpyxl
import pytest

from tests.recalc.books import make, saved
from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.recalc import Typed, recalculate
from xl_actuarial.recalc.typed_values import read_typed


@pytest.fixture
def book(tmp_path):
    def formats(book, sheet):
        sheet.write_blank("A3", None, book.add_format({"num_format": "@"}))
        sheet.merge_range("D1:E1", "title")

    cells = {"A1": 1, "B1": "=sum_insured*k", "C1:C2": "#=SEQUENCE(2)", "T!A1": 0, "U!A1": 0}
    names = {
        "sum_insured": "=S!$A$1",
        "client": "=S!$A$9",
        "policy": "=S!$A$3",
        "title": "=S!$D$1:$E$1",
        "result": "=S!$B$1",
        "spilled": "=S!$C$2",
        "pair": "=S!$G$1:$G$2",
        "k": "=2",
        "T!x": "=T!$A$1",
        "U!x": "=U!$A$1",
    }
    return make(tmp_path, cells, names, extra=formats)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("5%", 0.05),
        ("5,5%", 0.055),
        ("-0.5", -0.5),
        ("+10%", 0.1),
        ("1e7", 1e7),
        ("Rp 150.000.000,00", 150_000_000),
        ("true", True),
        ("", None),
        *((text, datetime(2026, 8, 17)) for text in ["2026-08-17", "17/08/2026", "8/17/2026"]),
        *(
            (text, datetime(2026, 8, 17))
            for text in ["17 Agustus 2026", "Aug 17, 2026", "17.8.2026"]
        ),
        ("2026-08-17 09:30", datetime(2026, 8, 17, 9, 30)),
        ("'40", "40"),
        *((text, text) for text in ["00123", "+62812", "=1+1", "@home", "-x", "3201234567890123"]),
        *((text, text) for text in ["TMI4-M", "POL-2026-001", "12-345-678", "1.2.3", "nan", "inf"]),
    ],
)
def test_values_as_people_type_them(text, expected):
    value = read_typed(Typed(text))
    assert (value, isinstance(value, bool)) == (expected, isinstance(expected, bool))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1.500", "1.5 or 1500"),
        ("01/02/2026", "day or the month first"),
        ("17/08/85", "century"),
        ("2026-02-30", "not a day of the calendar"),
    ],
)
def test_doubtful_values_are_refused(book, text, message):
    with pytest.raises(ActuarialError, match=f"client: .*{message}"):
        recalculate(book, inputs={"client": Typed(text)})


def test_inputs_are_used_and_saved(book, tmp_path):
    inputs = {
        "Sum Insured": Typed("2,5"),
        "K": 4,
        "policy": Typed("123"),
        "client": Typed("=A1&\x01_x0041_"),
        "title": "New",
        "pair": [True, date(1900, 1, 1)],
        "U!x": 8,
        "T!B2": 9,
    }
    result = recalculate(book, output := tmp_path / "out.xlsx", inputs=inputs)
    assert (result.named("result"), result.named("pair")) == (10, [[True], [1]])
    values = saved(output)
    assert [values[cell] for cell in ("A1", "B1", "A3", "D1")] == [2.5, 10, "123", "New"]
    assert (saved(output, "T"), saved(output, "U")) == ({"A1": 0, "B2": 9}, {"A1": 8})
    assert openpyxl.load_workbook(output)["S"]["A9"].data_type == "s"
    again = recalculate(output)
    assert (again.named("client"), again.named("result")) == ("=A1&\x01_x0041_", 10)


@pytest.mark.parametrize(
    ("inputs", "message"),
    [
        ({"sum_insurd": 1}, 'Did you mean "sum_insured".*client, k, pair, policy, sum_insured, ti'),
        ({"result": 1}, "result of the formula in S!B1"),
        ({"spilled": 1}, "result of the formula in S!C1"),
        ({"pair": 1}, "2 by 1 cells"),
        ({"x": 1}, "T!x or U!x"),
        ({"sum_insured": 1, "S!A1": 2}, "the same input"),
        ({"client": float("nan")}, "not nan"),
        ({"client": "x" * 40_000}, "32,767"),
    ],
)
def test_inputs_that_cannot_be_used(book, inputs, message):
    with pytest.raises(ActuarialError, match=message):
        recalculate(book, inputs=inputs)


@pytest.mark.parametrize(
    ("text", "amount"), [("12 juta", 12e6), ("Rp 1,1 Miliar", 1.1e9), ("750rb", 750e3)]
)
def test_an_amount_in_words_replaces_a_number_and_elsewhere_stays_text(book, text, amount):
    result = recalculate(book, inputs={"sum_insured": Typed(text), "client": Typed(text)})
    assert (result.named("sum_insured"), result.named("client")) == (amount, text)


def test_an_amount_in_words_is_not_guessed(book):
    with pytest.raises(ActuarialError, match="could be"):
        recalculate(book, inputs={"sum_insured": Typed("1.500 juta")})
    assert recalculate(book, inputs={"sum_insured": Typed("5 M")}).named("sum_insured") == "5 M"


def test_text_in_place_of_a_number_gets_a_warning(book):
    [warning] = recalculate(book, inputs={"sum_insured": Typed("1O0"), "client": "x"}).warnings
    assert warning.startswith('S!A1 held a number and now has the text "1O0"')


def test_a_tables_heading_cannot_be_set(tmp_path):
    path = make(tmp_path, {}, extra=lambda _, sheet: sheet.add_table("A1:B3"))
    with pytest.raises(ActuarialError, match="heading of an Excel table"):
        recalculate(path, inputs={"S!B1": "x"})
