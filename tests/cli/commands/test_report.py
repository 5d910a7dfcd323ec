import shutil
import subprocess
from datetime import date

import openpyxl
import pytest

from tests import commands
from tests.effort import CI_ONLY
from tests.recalc.books import insurance, make, needs_libreoffice, saved
from xl_actuarial.reports import pdf

NAMES = {"client": "=S!$A$1", "age": "=S!$A$2", "sum_insured": "=S!$A$3", "born": "=S!$A$4"}


@pytest.fixture(autouse=True)
def template(tmp_path):
    cells = {"A1": ["Nobody", 60, 1], "B1": '=ROUND(AX("SULT",5%,age)*sum_insured,0)'}
    return make(tmp_path, cells, NAMES, name="quote.xlsx")


@pytest.fixture
def fill(run, tmp_path):
    def fill_from(text, *options):
        (tmp_path / "data.csv").write_text(text, encoding="utf-8")
        return run("report", "quote.xlsx", "-o", "out", "--data", "data.csv", *options)

    return fill_from


def reports(tmp_path):
    return {path.stem: saved(path) for path in (tmp_path / "out").glob("*.xlsx")}


@CI_ONLY
@needs_libreoffice
def test_the_manuals_examples(run, tmp_path):
    (data,) = commands.blocks("reports.md", "csv")
    (tmp_path / "clients.csv").write_text(data, encoding="utf-8")
    (tmp_path / "quote.xlsx").unlink()
    commands.check_page(run, "reports.md")
    assert (tmp_path / "quote.pdf").read_bytes().startswith(b"%PDF")
    assert (tmp_path / "quotes" / "00123 Bandung.xlsx").is_file()


def test_one_report_into_a_folder(run, tmp_path):
    assert run("report", "quote.xlsx", "-o", "out", "--set", "sum_insured=1e6").status == 0
    assert reports(tmp_path)["quote"]["B1"] == round(1e6 * insurance(0.05, 60))


def test_an_indonesian_file_is_read_by_its_own_conventions(fill, tmp_path):
    ran = fill(
        "Daftar nasabah\n\nClient;AGE;Sum insured;born\n"
        "007;40;150.000;01/02/1986\n=SUM(1);50;2.500.000,00;17/08/1976\n;40;1000;\nJumlah;;2.651.000;\n"
    )
    assert ran == (0, "Wrote 3 reports to out.\n", "")
    a40, a50 = insurance(0.05, 40), insurance(0.05, 50)
    assert reports(tmp_path) == {
        "1 007": {"A1": "007", "A2": 40, "A3": 150_000, "A4": 31444, "B1": round(150e3 * a40)},
        "2 =SUM(1)": {
            "A1": "=SUM(1)",
            "A2": 50,
            "A3": 2.5e6,
            "A4": 27989,
            "B1": round(2.5e6 * a50),
        },
        "3": {"A2": 40, "A3": 1000, "B1": round(1000 * a40)},
    }


def test_data_from_a_workbook(run, tmp_path):
    data = openpyxl.Workbook()
    for row in (["client", "born", "notes"], ["Ani", date(1986, 2, 1), "x"], ["=1+1"], ["#N/A"]):
        data.active.append(row)
    data.save(tmp_path / "data.xlsx")
    ran = run("report", "quote.xlsx", "-oout", "--data=data.xlsx", "--ignore=Notes", "--set=age=40")
    assert ran.status == 1
    assert "Row 3 has no report: client is a formula with no saved value" in ran.err
    assert "Row 4 has no report: client is the error #N/A" in ran.err
    assert reports(tmp_path) == {"1 Ani": {"A1": "Ani", "A2": 40, "A3": 1, "A4": 31444, "B1": 0}}


def test_a_bad_row_does_not_stop_the_others(fill, tmp_path):
    ran = fill("client,age,sum_insured\nA,40,1.500\nB,400,1\nC,40,1\n", "--file-name", "{client}")
    assert ran.status == 1
    assert ran.out == "Wrote 2 reports to out, 1 with error cells; 1 row could not be read.\n"
    assert 'Row 2 has no report: sum_insured: "1.500" could be' in ran.err
    assert "Row 3, B.xlsx: S!B1  #NUM!" in ran.err
    assert set(reports(tmp_path)) == {"B", "C"}


def test_names_from_data_stay_in_the_folder_and_spare_the_inputs(run, tmp_path, template):
    original = template.read_bytes()
    (tmp_path / "data.csv").write_text("client,age\n../up,40\nquote,40\nAni,40\nani,40\n", "utf-8")
    assert run("report", template, "-o.", "--data=data.csv", "--file-name={client}").status == 0
    written = {path.stem for path in tmp_path.glob("*.xlsx")}
    assert written == {"quote", "_up", "quote (2)", "Ani", "ani (2)"}
    assert template.read_bytes() == original


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("client,agee\nA,40\n", [], 'Did you mean "age"'),
        ("client,age,Age\nA,40,41\n", [], "given twice"),
        ("client,age,age\nA,40,41\n", [], "Two columns"),
        ("client,,age\nA,x,41\n", [], "no heading"),
        ("client,age\nA,40\n", ["--set", "age=5"], "given twice"),
        ("client,age\nA,40\n", ["--file-name", "{clint}"], 'Did you mean "client"'),
        ("client,age\n", [], "0 rows"),
        ("client,age\n" + "A,40\n" * 10_001, [], "1 to 10,000"),
        ("client,age\nA,40\n", ["-o", "out.xlsx"], "names a folder"),
    ],
    ids=range(9),
)
def test_data_that_cannot_be_used(fill, tmp_path, text, options, message):
    ran = fill(text, *options)
    assert ran.status == 2
    assert message in ran.err
    assert not (tmp_path / "out").exists()


def test_an_unknown_template_lists_the_shipped_ones(run):
    assert "premium-quotation" in run("report", "quotation", "-o", "out.xlsx").err


def test_without_libreoffice_it_says_what_to_install_and_writes_nothing(run, tmp_path, monkeypatch):
    monkeypatch.delenv("XL_ACTUARIAL_SOFFICE", raising=False)
    monkeypatch.setattr("shutil.which", lambda _: None)
    monkeypatch.setattr("xl_actuarial.hosts.calc.soffice._usual_places", list)
    ran = run("report", "quote.xlsx", "-o", "out.xlsx", "--pdf")
    assert ran.status == 2
    assert "Install it from libreoffice.org" in ran.err
    assert not (tmp_path / "out.xlsx").exists()


@CI_ONLY
@needs_libreoffice
@pytest.mark.skipif(not shutil.which("pdftotext"), reason="pdftotext is missing")
def test_each_pdf_shows_its_own_values(fill, tmp_path, monkeypatch):
    monkeypatch.setattr(pdf, "_BATCH", 2)
    ages = {"Plan #1 50%": 30, "é.b": 40, "Basic": 50}
    rows = "".join(f"{client},{age},100000\n" for client, age in ages.items())
    assert fill("client,age,sum_insured\n" + rows, "--pdf", "--file-name={client}").status == 0
    for client, age in ages.items():
        command = ["pdftotext", tmp_path / "out" / f"{client}.pdf", "-"]
        text = subprocess.run(command, capture_output=True, check=True).stdout
        assert b"%d" % round(100_000 * insurance(0.05, age)) in text


def test_a_template_says_its_own_problem(run):
    ran = run("report", "premium-quotation", "-o", "out.xlsx", "--set", "age=2.5")
    assert ran.status == 1
    assert ran.err.endswith("#VALUE!  age must be a whole number from 0 to 130.\n")
