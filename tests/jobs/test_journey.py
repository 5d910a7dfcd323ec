"""From an office's extract to a valued workbook, and then next month's."""

import datetime as dt
import hashlib
import os
import shutil
from importlib.metadata import version

import openpyxl

from tests.commands import check_page
from tests.effort import CI_ONLY
from tests.jobs.forms import (
    CODES,
    COLUMNS,
    EXTRACT,
    SAMPLES,
    Form,
    cells_named,
    refusal,
    reserves,
    results,
    still_to_answer,
)
from xl_actuarial.jobs import DateNeededError, new_setup, run_setup, source_of
from xl_actuarial.portfolios.extracts.layout import Options


@CI_ONLY
def test_the_guide(run, tmp_path):
    shutil.copytree(SAMPLES, tmp_path / "samples")
    check_page(run, "jobs.md")
    check_page(run, "setups.md")


def test_what_is_sure_is_filled_in_and_the_rest_is_asked(blank):
    form = Form(blank)
    assert {row[0]: row[2] for row in form.sheets[COLUMNS].iter_rows(5, 13, values_only=True)} == {
        "No Polis": "not used",
        "Nama": "not used",
        "KD_PLN": None,
        "L/P": "sex",
        "Tgl Lahir": "birth date",
        "Tgl Mulai": "issue date",
        "Masa Asuransi": "term",
        "UP (juta)": "sum insured or annuity (sum_insured)",
        "Wilayah": None,
    }
    names = ("valuation_date", "table", "rate", "product", "frequency")
    asked = [f"Start!{form.cell(name).coordinate}" for name in names]
    assert cells_named(blank) == ["Columns!C7", "Columns!C13", *asked]
    assert still_to_answer(blank) == [2, 0, 0, 5]
    assert sorted(path.name for path in blank.parent.iterdir()) == ["des.csv", "setup.xlsx"]


@CI_ONLY
def test_each_answer_leads_to_the_next_question_on_the_sheet_and_in_the_run(blank):
    with Form(blank) as form:
        form.start(valuation_date=dt.date(2026, 1, 1), table="TMI4", rate="5%", frequency="yearly")
        form.column("KD_PLN", "product or plan code (product)")
        form.column("Wilayah", "not used")
    assert still_to_answer(blank) == [0, 3, 0, 0]
    assert cells_named(blank) == ["Codes!C7", "Codes!C8", "Codes!C9"]
    with Form(blank) as form:
        form.codes("KD_PLN", {"DW1": "endowment", "JK5": "term", "AN2": "annuity"})
    assert still_to_answer(blank) == [1, 0, 1, 0]
    # An annuity's deferral, frequency and amount.
    assert cells_named(blank) == ["Groups!H5", "Groups!I5", "Columns!E12"]
    with Form(blank) as form:
        form.column("UP (juta)", period="a year")
        form.group("KD_PLN", "AN2", deferral=10, benefit_frequency="monthly")
    assert still_to_answer(blank) == [0, 0, 0, 0]
    assert results(run_setup(blank).path) == reserves()


@CI_ONLY
def test_the_journey_in_indonesian(tmp_path):
    (source := tmp_path / "des.csv").write_text(EXTRACT, encoding="utf-8")
    setup = new_setup("value", source, language="id")
    assert 'Kolom!C7: Tentukan isi kolom "KD_PLN"' in str(refusal(setup))
    with Form(setup) as form:
        assert form.book.sheetnames[:5] == ["Mulai", "Kolom", "Kode", "Kelompok", "Tabel"]
        assert form.row(CODES, "L/P", "P")[2].value == "perempuan"
        form.start(valuation_date="2026-01-01", table="TMI4", rate="5%", frequency="tahunan")
        form.column("KD_PLN", "produk atau kode plan (product)")
        form.column("Wilayah", "tidak dipakai")
        form.column("UP (juta)", period="setahun")
        form.codes("KD_PLN", {"DW1": "dwiguna", "JK5": "berjangka", "AN2": "anuitas"})
    assert still_to_answer(setup) == [0, 0, 1, 0]
    with Form(setup) as form:
        form.group("KD_PLN", "AN2", deferral=10, benefit_frequency="bulanan")
    assert results(run_setup(setup).path) == reserves()


def test_each_run_writes_a_new_file_that_says_how_it_was_made(answered):
    source = answered.with_name("des.csv")
    before = source.read_bytes(), answered.read_bytes()
    first, second = run_setup(answered).path, run_setup(answered).path
    assert first == answered.with_name(f"valued_2026-01-01_des_run-{dt.date.today()}.xlsx")
    assert second == first.with_stem(f"{first.stem}_2")
    assert (source.read_bytes(), answered.read_bytes()) == before
    record = dict(openpyxl.load_workbook(first)["Setup"].values)
    assert record["File"] == "des.csv"
    assert record["SHA-256 of the file"] == hashlib.sha256(before[0]).hexdigest()
    assert version("xl-actuarial") in record["Version"]
    assert record["KD_PLN: AN2"] == "deferral = 10; benefit frequency = monthly"
    assert record["Wilayah"] == "→ not used"


def test_a_result_can_be_valued_again_without_naming_its_sheet(answered):
    assert Form(new_setup("value", run_setup(answered).path)).row(COLUMNS, "KD_PLN")


def test_a_csv_has_its_record_beside_it(answered):
    result = run_setup(answered, answered.with_name("out.csv"))
    assert result.path.read_text(encoding="utf-8").startswith("No Polis;")
    assert "Setup" in openpyxl.load_workbook(answered.with_name("out-record.xlsx")).sheetnames


def test_next_year_takes_only_a_file_and_a_date(answered):
    run_setup(answered)
    answered.with_name("next.csv").write_text(EXTRACT, encoding="utf-8")
    with Form(answered) as form:
        form.start(source="next.csv")
    stale = refusal(answered)
    assert (type(stale), stale.date) == (DateNeededError, "2026-01-01")
    with Form(answered) as form:
        form.start(valuation_date="2027-01-01")
    assert results(run_setup(answered).path) == reserves(1)
    assert results(run_setup(answered).path) == reserves(1)
    answered.with_name("third.csv").write_text(EXTRACT, encoding="utf-8")
    with Form(answered) as form:
        form.start(source="third.csv")
    assert refusal(answered).date == "2027-01-01"
    with Form(answered) as form:
        form.start(date_is_for="third.csv")
    assert results(run_setup(answered).path) == reserves(1)


def test_next_month_saved_under_the_same_name_needs_its_date(answered):
    first = run_setup(answered).path
    month_ago = first.stat().st_mtime - 30 * 86_400
    os.utime(first, (month_ago, month_ago))
    stale = refusal(answered)
    assert (type(stale), f"move {first.name} out" in str(stale)) == (DateNeededError, True)
    first.rename(aside := first.with_name("aside.xlsx"))
    assert results(run_setup(answered, first.with_name("out.xlsx")).path) == reserves(0)
    aside.rename(first)
    with Form(answered) as form:
        form.start(valuation_date="2027-01-01")
    assert results(run_setup(answered).path) == reserves(1)


def test_another_source_needs_its_date(answered, run):
    (folder := answered.with_name("2027")).mkdir()
    (source := folder / "des.csv").write_text(EXTRACT, encoding="utf-8")
    ran = run("job", "run", answered, "--source", source)
    assert (ran.status, "--valuation-date" in ran.err) == (2, True)
    flags = ("--source", source, "--valuation-date", "2027-01-01", "-o", "out.xlsx")
    assert run("job", "run", answered, *flags).status == 0
    assert results("out.xlsx") == reserves(1)


def test_a_new_column_or_code_stops_it_and_a_copy_has_their_rows(answered):
    lines = EXTRACT.replace("JK5", "JK9").splitlines()
    lines = [f"{line};{cell}" for line, cell in zip(lines, ("Kelas", *"ABA"), strict=True)]
    (source := answered.with_name("next.csv")).write_text("\n".join(lines), encoding="utf-8")
    error = refusal(answered, source=source, valuation_date="2027-01-01")
    assert ('"Kelas" is new' in str(error), '"JK9"' in str(error)) == (True, True)
    assert still_to_answer(error.copy) == [1, 1, 0, 0]
    assert not list(answered.parent.glob("valued*"))
    with Form(error.copy) as form:
        form.column("Kelas", "not used")
        form.codes("KD_PLN", {"JK9": "term"})
    assert results(run_setup(error.copy).path) == reserves(1)


def test_a_host_gives_copies_of_its_open_windows(answered, tmp_path_factory):
    temporary = tmp_path_factory.mktemp("host")
    book = openpyxl.Workbook()
    book.active.title = "Data"
    for line in EXTRACT.splitlines():
        book.active.append(line.split(";"))
    book.create_sheet("Old").append(EXTRACT.splitlines()[0].split(";"))
    book.save(copy := temporary / "copy.xlsx")
    real = answered.with_name("never saved.xlsx")
    made = new_setup("value", real, options=Options(sheet="Data"), source_copy=copy)
    assert source_of(made) == (real, "Data")
    (unsaved := temporary / "setup.xlsx").write_bytes(answered.read_bytes())
    with Form(unsaved) as form:
        form.start(source=real.name, date_is_for=real.name, sheet="Data")
        form.start(valuation_date="2027-01-01")
    assert source_of(answered, unsaved) == (real, "Data")
    result = run_setup(answered, setup_copy=unsaved, source_copy=copy)
    assert (result.path.parent, results(result.path)) == (answered.parent, reserves(1))
    assert "never saved.xlsx" in openpyxl.load_workbook(result.path)["Summary"]["A2"].value
