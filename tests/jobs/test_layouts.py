"""Whatever a layout and flags can say, a setup says, and it gives the same results."""

import shlex
import shutil
from dataclasses import replace
from inspect import signature
from pathlib import Path

import openpyxl
import pytest

from tests.effort import CI_ONLY, first_or_all
from tests.jobs.forms import CODES, GROUPS, SAMPLES, Form, results
from xl_actuarial.arguments.common import MONEY
from xl_actuarial.cli.commands import employees, project, value
from xl_actuarial.cli.extracts import Flags
from xl_actuarial.jobs import new_setup, run_setup
from xl_actuarial.jobs.catalogue import JOBS
from xl_actuarial.jobs.setups import choices, words
from xl_actuarial.portfolios.extracts.fields import Field, own_parameter
from xl_actuarial.portfolios.policies.inputs import PolicyReader

LAYOUT_1 = Path(__file__).parents[1] / "portfolios" / "extracts" / "samples" / "layout-1"
DATE = "--valuation-date 2025-12-31"
CENSUS = "--layout census.toml --table TMI4 --plan PP35-2021"
FILES = {
    "curve.csv": "term,rate (%)\n1,4\n30,6\n",
    "commission.csv": "year,commission %\n1,30\n2,10\n3,2\n",
    "meanings.toml": """version = 1
        [constants]
        table = [[30, 0.002], [31, 0.002], [32, 0.003], [33, 0.004], [34, 0.005], [35, 1]]
        [columns]
        sum_insured = "UP"
        premium = { heading = "Bayar", unit = "instalment", times = 1000 }
        [by.product.endowment]
        payments = [[2, "10%"]]
        commission = "commission.csv"
        lapse = ""
        [by.sex.female]
        rate = "4%"
        """,
    "meanings.csv": "Produk;JK;Usia;Jangka;UP;Bayar;Cara Bayar;Waktu\n"
    "Dwiguna;L;30;4;1000000;21;Bulanan;1\nENDW;P;31;3;2000000;700;Tahunan;2\n"
    "Berjangka;P;30;5;5000000;20;Tahunan;1\n",
}
RUNS = [
    "value extract.csv --layout extract.toml",
    f"value kredit.csv --layout kredit.toml {DATE}",
    "value office/extract.csv --layout office/layout.toml --set frequency=yearly",
    "value meanings.csv --layout meanings.toml --rate 5% --set lapse=3% --set basis=gross",
    f"value polis.csv --table TMI4 {DATE} --decimal comma --date-order dmy --encoding utf-8"
    " --set age_kind=nearest --set 'lapses=10%; 5%' --strict",
    "value extract.csv --layout extract.toml --set curve=curve.csv --rate 0.5%"
    " --column count=ISSAGE --column age=ISSAGE --ignore POLNO",
    f"project kredit.csv --layout kredit.toml {DATE} --period monthly --by Cabang"
    " --shock interest=-1% --shock mortality=+15%",
    f"employees census-2025.csv {CENSUS} {DATE} --rate curve.csv --language id --set tax=true"
    " --by Bagian",
]


@pytest.fixture
def files(run, tmp_path):
    shutil.copytree(SAMPLES, tmp_path, dirs_exist_ok=True)
    shutil.copytree(LAYOUT_1, tmp_path / "office")
    for name, text in FILES.items():
        (tmp_path / name).write_text(text, encoding="utf-8")


def figures(path):
    book = openpyxl.load_workbook(path, data_only=True, read_only=True)
    sheets = {sheet.title: sheet.values for sheet in book if sheet.title != "Setup"}
    found = {
        title: [cell for row in rows for cell in row if type(cell) in (int, float)]
        for title, rows in sheets.items()
    }
    book.close()
    return found


def assert_the_same(run, line, output="direct.xlsx"):
    job, *flags = shlex.split(line)
    direct = run(job, *flags, "-o", output)
    assert direct.status == 0, direct.err
    assert run("job", "new", job, *flags, "-o", "setups/setup.xlsx").status == 0
    ran = run("job", "run", "setups/setup.xlsx", "-o", "set up.xlsx")
    assert ran.status == 0, ran.err
    expected, found = figures(output), figures("set up.xlsx")
    assert sum(map(len, expected.values())) > 10
    assert found == {title: pytest.approx(own, rel=1e-12) for title, own in expected.items()}


@pytest.mark.parametrize(
    "line",
    first_or_all([*RUNS[:4], *(pytest.param(r, marks=CI_ONLY) for r in RUNS[4:-1]), RUNS[-1]]),
    ids=lambda line: line[:34],
)
def test_a_setup_gives_what_its_flags_give(run, files, line):
    assert_the_same(run, line)


@CI_ONLY
def test_a_report_from_a_setup_serves_as_the_previous_one(run, files):
    first = f"employees census-2025.csv {CENSUS} {DATE} --rate 7%"
    run("job", "new", *shlex.split(first), "-o", "2025.xlsx")
    assert run("job", "run", "2025.xlsx", "-o", "report.xlsx").status == 0
    shutil.copy(SAMPLES.parent / "workbooks" / "employee-benefits.xlsx", "ours.xlsx")
    assert_the_same(
        run,
        f"employees census-2026.csv {CENSUS} --valuation-date 2026-12-31 --rate 6.75% "
        "--previous report.xlsx --benefits-paid 215875000 --template ours.xlsx",
    )
    assert Form("setups/setup.xlsx").cell("previous").value == "../report.xlsx"


def test_a_group_by_meaning_becomes_a_row_for_each_code(run, files):
    run("job", "new", *shlex.split(RUNS[3]), "-o", "setup.xlsx")
    form = Form("setup.xlsx")
    assert [row[:2] for row in form.sheets[GROUPS].iter_rows(5, 7, values_only=True)] == [
        ("Produk", "Dwiguna"),
        ("Produk", "ENDW"),
        ("JK", "P"),
    ]
    assert form.row(CODES, "Produk", "ENDW")[2].value == "endowment"


@pytest.mark.parametrize("command", [value.value, project.project, employees.employees])
def test_every_flag_has_a_place_on_start(command):
    job = JOBS[command.__name__]
    _, _, *own = signature(command).parameters
    places = {
        *job.form.fields,
        *job.column_flags,
        *(option.name for option in (*words.COMMON, *job.options)),
    }
    elsewhere = {"constants", "column", "ignore", "layout", "draft_layout", "strict"}
    assert {*own, *signature(Flags).parameters} - places - {"workers", "scheduler"} == elsewhere


def test_a_later_input_appears_with_no_further_work(monkeypatch, tmp_path):
    later = Field(own_parameter("stamp_duty", MONEY, "Paid at issue."))
    form = PolicyReader.form
    fields, synonyms = {**form.fields, "stamp_duty": later}, {"stampduty": "stamp_duty"}
    form = replace(form, fields=fields, synonyms=form.synonyms | synonyms)
    monkeypatch.setattr(PolicyReader, "form", form)
    setup = Form(new_setup("value", SAMPLES / "polis.csv", tmp_path / "a.xlsx", language="id"))
    assert setup.cell("stamp_duty").offset(0, 2).value == "Paid at issue."
    assert "stamp duty" in [row[0] for row in setup.book["Lists"].values]


@pytest.mark.parametrize("language", ["en", "id"])
@pytest.mark.parametrize("job", JOBS.values(), ids=JOBS)
def test_all_that_a_list_offers_is_read_as_it_is_meant(job, language):
    for name in (*job.form.fields, *choices.OTHER_USES):
        assert choices.input_called(job.form, choices.input_text(job.form, name, language)) == name
    for entry in job.form.fields.values():
        for meaning, word in choices.words_of(entry).items():
            if isinstance(meaning, str) and entry.accepts:
                assert entry.fits(word.say(language))
            elif entry.name.removeprefix("previous_") not in ("plan", "table", "meant"):
                assert entry.meaning(word.say(language)) == meaning


def premiums_file(tmp_path, heading, cells):
    rows = "".join(f"endowment,40,20,1000000,5,{cell}\n" for cell in cells)
    (path := tmp_path / "in.csv").write_text(f"product,age,term,UP,time,{heading}\n{rows}")
    return path


@pytest.mark.parametrize(
    ("cell", "unit", "period", "frequency", "yearly"),
    first_or_all(
        [
            (3000, None, "a month", "monthly", 36_000),
            (36, "thousands", "a year", "monthly", 36_000),
            (9, "thousands", "one instalment", "quarterly", 36_000),
            (400_000, None, "a single premium", None, 400_000),
        ]
    ),
)
def test_what_a_premium_is_for_is_always_asked(run, cell, unit, period, frequency, yearly):
    source = premiums_file(Path(), "premium", [cell])
    setup = new_setup("value", source)
    with Form(setup) as form:
        form.start(table="TMI4-M", rate="5%", frequency=frequency)
    assert "Columns!E10: Choose what period" in run("job", "run", setup).err
    with Form(setup) as form:
        form.column("premium", unit=unit, period=period)
    flags = ("--table", "TMI4-M", "--rate", "5%", "--set", f"frequency={frequency or 'single'}")
    found = results(run_setup(setup).path)
    run("value", premiums_file(Path(), "premium", [yearly]), "-o", "direct.csv", *flags)
    assert found == pytest.approx(results("direct.csv"))
