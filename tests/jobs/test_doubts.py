"""What a setup doubts it asks in its own cells, and the answer gives the figure of a plain sum."""

import re

import openpyxl
import pytest

from tests.effort import first_or_all
from tests.jobs.forms import COLUMNS, Form, cells_named, results, still_to_answer
from tests.portfolios.by_hand import alive, policy
from xl_actuarial.jobs import new_setup, run_setup
from xl_actuarial.jobs.setups.advice import reworded
from xl_actuarial.jobs.sheets.reading import read_setup

BASIS = {"table": "TMI4-M", "rate": 0.04, "product": "endowment", "frequency": "yearly"}
PREMIUM, RESERVE = policy(40, 20, time=5)
MONTHLY, MONTHLY_RESERVE = policy(40, 20, time=5, frequency=12)


def setup_for(folder, text, job="value", language="en", **start):
    (folder / "in.csv").write_text(text, encoding="utf-8")
    with Form(new_setup(job, folder / "in.csv", language=language)) as form:
        form.start(**(BASIS if job == "value" else {}) | start)
    return form.path


def answer(setup, cell, text):
    with Form(setup) as form:
        sheet, address = cell.split("!")
        form.book[sheet][address] = text


@pytest.mark.parametrize(
    ("columns", "start", "said", "reserve"),
    first_or_all(
        [
            ({"UP (juta)": 2e6}, {}, "ones", 2e6 * RESERVE),
            ({"rate (%)": 0.04}, {}, "ones", RESERVE),
            (
                {"term": 36, "time": 1, "issue date": "2020-01-01", "end date": "2023-01-01"},
                {},
                "months",
                policy(40, 3, time=1)[1],
            ),
            ({"age": 45, "dob": "1980-01-01", "issue date": "2020-01-01"}, {}, "not used", RESERVE),
            (
                {"sum insured": 1000, "yearly premium": 1000 * MONTHLY / 12},
                {"frequency": "monthly"},
                "one instalment",
                1000 * MONTHLY_RESERVE,
            ),
        ]
    ),
)
def test_a_rows_error_names_the_cell_that_mends_it(tmp_path, columns, start, said, reserve):
    row = {"age": 40, "term": 20, "time": 5} | columns
    row |= {} if {"UP (juta)", "sum insured"} & row.keys() else {"sum insured": 1}
    setup = setup_for(tmp_path, f"{','.join(row)}\n{','.join(map(str, row.values()))}\n", **start)
    if "yearly premium" in row:
        with Form(setup) as form:
            form.column("yearly premium", "premium", period="a year")
    (error,) = results(run_setup(setup).path, "error")
    assert not re.search("layout|--", error)
    answer(setup, re.search(r"Columns!\w+", error)[0], said)
    assert results(run_setup(setup).path) == pytest.approx([reserve])


@pytest.mark.parametrize("job", ["value", "project"])
def test_no_advice_in_a_result_names_a_flag_or_a_layout(tmp_path, job):
    setup = setup_for(tmp_path, "age,term,time,sum insured\n40,20,5,1\n", job, **BASIS)
    rows = openpyxl.load_workbook(run_setup(setup).path)["Summary"].values
    text = " ".join(str(cell) for row in rows for cell in row)
    assert "Start!" in text
    assert not re.search("layout|--", text)


def test_a_flag_in_any_message_becomes_its_cell(answered):
    setup = read_setup(answered, answered.name)
    assert reworded(setup, "Add --set term=20.") == f'Add "20" in {setup.cell("term")}.'


@pytest.mark.parametrize("language", first_or_all(["en", "id"]))
def test_a_unit_in_the_title_is_asked_of_each_column_of_money(tmp_path, language):
    text = f"Figures in thousands\n\nage,term,time,sum insured,Due\n40,20,5,100,{100 * PREMIUM}\n"
    setup = setup_for(tmp_path, text, language=language)
    with Form(setup) as form:
        assert form.row(COLUMNS, "sum insured")[3].value == "?"
        form.column("Due", "premium", period="a year")
    cells = cells_named(setup)
    assert sorted(cell.partition("!")[2] for cell in cells) == ["D8", "D9"]
    for cell in cells:
        answer(setup, cell, "thousands")
    assert results(run_setup(setup).path) == pytest.approx([100_000 * RESERVE])


def test_a_blank_frequency_is_not_taken_for_yearly(tmp_path):
    text = "age,term,time,sum insured,frequency\n40,20,5,1,yearly\n40,20,5,1,\n"
    setup = setup_for(tmp_path, text, frequency=None)
    answer(setup, *cells_named(setup), "monthly")
    assert results(run_setup(setup).path) == pytest.approx([RESERVE, MONTHLY_RESERVE])


def test_a_single_premium_is_doubted_however_large_its_loadings(tmp_path):
    single, reserve = policy(40, 5, matures=False, paying=1, time=2)
    text = f"age,term,time,sum insured,yearly premium\n40,5,2,1,{6 * single}\n"
    setup = setup_for(tmp_path, text, product="term")
    with Form(setup) as form:
        form.column("yearly premium", "premium", period="a year")
    (error,) = results(run_setup(setup).path, "error")
    answer(setup, re.search(r'"single" in (Start!\w+)', error)[1], "single")
    assert results(run_setup(setup).path) == pytest.approx([reserve])


def test_how_often_a_loan_is_repaid_is_asked_on_the_sheet(tmp_path):
    setup = setup_for(tmp_path, "age,term,sum insured\n40,2,1000\n", product="term", loan_rate=0.1)
    assert still_to_answer(setup) == [0, 0, 0, 1]
    assert cells_named(setup) == [f"Start!{Form(setup).cell('benefit_frequency').coordinate}"]


@pytest.mark.parametrize(
    ("job", "text", "guessed"),
    first_or_all(
        [
            ("value", "Usia,Term\n40,20\n41,10", {"Usia"}),
            ("value", "Usia Masuk,Face Amount,Bonus\n40,100,1\n41,200,2", set()),
            ("value", "Entry Age,Face Amount,Ceded Face\n40,100,60\n41,200,90", {"Face Amount"}),
            ("employees", "Badge No,Name,Wage\nA7,Ani,5\nA9,Budi,6", {"Badge No"}),
            ("employees", "NIK,Name,Phone,Wage\nA7,Ani,0811,5\nA9,Budi,0812,6", set()),
        ]
    ),
)
def test_what_may_be_otherwise_is_marked_as_a_guess(tmp_path, job, text, guessed):
    sheet = openpyxl.load_workbook(setup_for(tmp_path, text, job)).worksheets[COLUMNS]
    assert {row[0] for row in sheet.iter_rows(min_row=5, values_only=True) if row[9]} == guessed


def test_a_banks_interest_is_not_filled_in_as_the_insurers(tmp_path):
    text = "age,term,time,Plafond,Bunga (%)\n40,5,0,1000,12\n40,5,0,2000,12\n"
    setup = setup_for(
        tmp_path, text, product="term", frequency="single", benefit_frequency="yearly"
    )
    [cell] = cells_named(setup)
    assert cell == "Columns!C9"
    answer(setup, cell, "loan rate")
    cover = sum(
        (alive("M", 40, k) - alive("M", 40, k + 1)) * (1 - 1.12 ** (k - 5)) / 1.04 ** (k + 1)
        for k in range(5)
    ) / (1 - 1.12**-5)
    run_setup(setup)
    [valued] = tmp_path.glob("valued*")
    assert results(valued, "net_premium") == pytest.approx([1000 * cover, 2000 * cover])
