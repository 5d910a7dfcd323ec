import csv
import shutil
from pathlib import Path

import openpyxl
import pytest

from tests import commands
from tests.effort import first_or_all
from xl_actuarial import recalculate
from xl_actuarial.portfolios.extracts import chunks
from xl_actuarial.portfolios.projecting import portfolio

SAMPLES = commands.DOCS.parent / "samples"
# At no interest, a year's cover from age 40 costs the sum times q(40), which is 0.00173.
BASIS = ("--table", "TMI4-M", "--rate", "0", "--set", "product=term", "--set", "term=1")
DATED = ("--valuation-date", "2025-12-31")
COLUMNS = (
    "time,in force,premiums,claims,surrenders,survival benefits,expenses,net outgo,present value"
)


def rows_of(name, **dialect):
    with Path(name).open(encoding="utf-8-sig", newline="") as text:
        return list(csv.reader(text, **dialect))


def test_the_manual(run):
    shutil.copytree(SAMPLES, "samples")
    commands.check_page(run, "portfolio-cash-flows.md")


@pytest.mark.parametrize(
    ("name", "flags"),
    first_or_all(
        [
            ("policies.csv", []),
            ("polis.csv", ["--table", "TMI4", *DATED]),
            ("extract.csv", ["--layout", SAMPLES / "extract.toml"]),
            ("kredit.csv", ["--layout", SAMPLES / "kredit.toml", *DATED]),
            ("quotations.csv", ["--rate", "5%", "--set", "time=0"]),
        ]
    ),
)
def test_each_sample_adds_up_to_the_gross_reserves_of_value(run, name, flags):
    ignored = ["--ignore", "basis"] if name == "policies.csv" else []
    valued = run("value", SAMPLES / name, "-o", "v.csv", *flags, *ignored, "--set", "basis=gross")
    reserves = float(valued.out.splitlines()[-3].split()[-1].replace(",", ""))
    ran = run("project", SAMPLES / name, "-o", "flows.xlsx", "--period", "monthly", *flags)
    assert (ran.status, ran.err) == (0, "")
    header, *rows = openpyxl.load_workbook("flows.xlsx")["Cash flows"].values
    assert ",".join(header) == COLUMNS
    assert sum(row[-1] for row in rows) == pytest.approx(reserves, abs=0.01)


def test_a_csv_is_answered_in_kind_and_text_stays_text(run):
    Path("in.csv").write_text("=Cabang;usia;UP\n=1+1;40;1.000.000\n007;40;150.000\n7;40;x\n")
    ran = run("project", "in.csv", "-o", "out.csv", *BASIS, "--by", "=Cabang")
    assert (ran.status, ran.err) == (1, 'Row 4: sum_insured must be a number, not "x".\n')
    header, *rows = rows_of("out.csv", delimiter=";")
    assert header == ["'=Cabang", *COLUMNS.split(",")]
    assert [(row[0], row[4]) for row in rows] == [("007", "259,5"), ("'=1+1", "1730")]


def test_a_workbook(run):
    Path("in.csv").write_text(
        "id,age,sum_insured,premium\n=1+1,40,100000,100\n<r>a</r>,40,200000,0\n=2+2,400,1,1\n"
        "Total,,300001,101\n"
    )
    ran = run("project", "in.csv", "-o", "out.xlsx", *BASIS, "--by", "id", "--period", "4")
    assert ran.status == 1
    book = openpyxl.load_workbook("out.xlsx")
    assert book.sheetnames == ["Summary", "Cash flows", "By year", "By group", "Left out"]
    assert list(book["By year"].values)[1] == pytest.approx((0, 2, 100, 519, 0, 0, 0, 419, 419))
    assert {cell.value for cell in book["By group"]["A"]} == {"id", "=1+1", "<r>a</r>"}
    [(row, first, reason)] = list(book["Left out"].values)[1:]
    assert (row, first, reason[:3]) == (4, "=2+2", "age")
    formulas = [c for sheet in book for cells in sheet for c in cells if c.data_type == "f"]
    assert [cell.coordinate for cell in formulas] == ["B5", "B7", "A8"]
    summary = {cells[0]: cells[1:3] for cells in book["Summary"].values}
    assert summary["mortality +10%"] == pytest.approx((470.9, 51.9))
    assert summary["lapses +50%"][0].startswith("Does not apply")
    assert summary["rate"][0] == "0 (given)"
    assert len(book["Summary"]._charts) == 1

    for change, verdict in ((0, "The present values add up"), (0.01, "FAILED")):
        book["Cash flows"]["I2"].value += change
        book.save("edited.xlsx")
        recalculate("edited.xlsx", "again.xlsx")
        sheet = openpyxl.load_workbook("again.xlsx", data_only=True)["Summary"]
        assert sheet["A8"].value.startswith(verdict)


def test_a_check_that_fails_says_so(run, monkeypatch):
    Path("in.csv").write_text("age,sum_insured\n40,100000\n")
    body = portfolio.CASH_FLOWS.body
    monkeypatch.setattr(
        portfolio.CASH_FLOWS, "body", lambda **given: body(**given | {"premium": 0})
    )
    ran = run("project", "in.csv", "-o", "out.xlsx", *BASIS)
    assert (ran.status, "FAILED: the present values add up to 173.00" in ran.out) == (1, True)
    assert "FAILED" in openpyxl.load_workbook("out.xlsx", data_only=True)["Summary"]["A8"].value


def test_chunks_change_nothing(run, monkeypatch):
    rows = (f"{'ABC'[n // 8]},{30 + n},{n / 24},{1000 * n}\n" for n in range(24))
    Path("in.csv").write_text("branch,age,time,sum_insured\n" + "".join(rows) + "D,x,0,1\n")
    flags = (*BASIS, "--by", "branch", "--shock", "usual", "--set", "lapse=5%")
    whole = run("project", "in.csv", "-o", "out.csv", *flags)
    monkeypatch.setattr(chunks, "CHUNK_CELLS", 70)
    assert run("project", "in.csv", "-o", "out.csv", *flags) == whole
    assert whole.err.startswith("Row 26: age")


@pytest.mark.parametrize(
    ("text", "flags", "message"),
    [
        ("age\n", [], "no policies"),
        ("age\n400\n", [], "No policy could be projected.\nRow 2: age"),
        ("age\n40\n", ["--period", "weekly"], "period"),
        ("age\n40\n", ["--by", "branch"], 'no column "branch"'),
        ("age\n40\n", ["--shock", "mortality=110%"], "110% of the table is +10%"),
        ("age,issue_date\n40,2020-01-13\n", [], "--valuation-date 2025-12-31"),
    ],
)
def test_a_run_that_cannot_be_done_writes_nothing(run, tmp_path, text, flags, message):
    Path("in.csv").write_text(text)
    ran = run("project", "in.csv", "-o", "out.xlsx", *BASIS, *flags)
    assert (ran.status, message in ran.err) == (2, True), ran.err
    assert [path.name for path in tmp_path.iterdir()] == ["in.csv"]


@pytest.mark.parametrize("command", ["value", "project"])
def test_only_a_draft_needs_no_output(run, command):
    Path("in.csv").write_text("age\n40\n")
    assert "--output" in run(command, "in.csv", *BASIS).err
    assert run(command, "in.csv", *BASIS, "--draft-layout", "draft.toml").status == 0
    assert 'age = "age"' in Path("draft.toml").read_text()
