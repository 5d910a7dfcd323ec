"""A setup reads only a large file's first rows. Its run sees them all, and shows its progress."""

from itertools import pairwise

import pytest
import xlsxwriter

from tests.effort import CI_ONLY, first_or_all
from tests.jobs.forms import CODES, Form, refusal
from xl_actuarial.jobs import new_setup, run_setup, sources
from xl_actuarial.portfolios.extracts.layout import Options
from xl_actuarial.reading.grids import xlsx_head
from xl_actuarial.reading.grids.records import read_records

ROWS = 6000
BASIS = {"table": "TMI4-M", "rate": "5%"}
STAFF = {"plan": "PP35-2021", "salary_growth": 0, "disability": 0, "resignation": 0}


def write(path, header, row):
    rows = [header, *map(row, range(ROWS))]
    if path.suffix == ".csv":
        path.write_text("".join(",".join(map(str, cells)) + "\n" for cells in rows))
        return path
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        for number, cells in enumerate(rows):
            sheet.write_row(number, 0, cells)
    return path


def policies(path, last="term"):
    header = ["policy", "product", "age", "term", "UP", "time"]
    return write(
        path, header, lambda n: [f"P{n:060}", "term" if n < ROWS - 1 else last, 40, 9, n, 1]
    )


@pytest.fixture
def small_limits(monkeypatch):
    monkeypatch.setattr(sources, "CSV_CELLS", 1000)
    monkeypatch.setattr(sources, "XLSX_CELLS", 1000)
    monkeypatch.setattr(xlsx_head, "_SMALL", 100_000)


@CI_ONLY
@pytest.mark.parametrize("name", ["in.csv", "in.xlsx"])
def test_a_code_in_the_last_row_is_caught_by_the_run(tmp_path, small_limits, name):
    source = policies(tmp_path / name, last="endowment")
    setup = new_setup("value", source, options=Options(BASIS | {"frequency": 1}))
    assert Form(setup).sheets[CODES]["B6"].value is None
    error = refusal(setup)
    assert '"endowment"' in str(error)
    assert {path.name for path in tmp_path.iterdir()} == {name, setup.name, error.copy.name}
    assert run_setup(error.copy, tmp_path / "out.csv").outcome == "Valued 6,000 of 6,000 policies"


def test_the_head_of_a_workbook_is_its_first_rows(tmp_path, small_limits):
    source = policies(tmp_path / "in.xlsx")
    assert xlsx_head.write_head(source, tmp_path / "h.xlsx", 9)
    (header, head), (whole_header, whole) = read_records(tmp_path / "h.xlsx"), read_records(source)
    assert 2000 < len(head) < ROWS / 2
    assert (header, head) == (whole_header, {number: whole[number] for number in head})


def test_a_total_is_no_code(tmp_path):
    (source := tmp_path / "in.csv").write_text(
        "product,age,term,UP\nterm,40,9,5\nterm,41,9,5\nTotal,,,10\nJakarta,,,\n"
    )
    setup = new_setup("value", source, options=Options(BASIS | {"frequency": 1}))
    assert run_setup(setup).outcome == "Valued 2 of 2 policies"


@pytest.mark.parametrize("job", first_or_all(["value", "project", "employees"]))
def test_progress_rises_in_small_steps_and_can_stop_the_run(tmp_path, job):
    if job == "employees":
        header = ["id", "age", "service", "monthly wage", "retirement_age"]
        source = write(tmp_path / "in.csv", header, lambda n: [f"K{n:060}", 30, 5, 5e6, 56])
        options = Options(BASIS | STAFF)
    else:
        source, options = policies(tmp_path / "in.csv"), Options(BASIS | {"frequency": 1})
    setup, shares = new_setup(job, source, options=options), []

    def stop(share):
        if share > 0.5:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        run_setup(setup, tmp_path / "out.csv", progress=stop)
    assert {*tmp_path.iterdir()} == {source, setup}
    run_setup(setup, tmp_path / "out.csv", progress=shares.append)
    assert len({share for share in shares if 0.02 < share < 0.3}) > 5
    assert all(a <= b for a, b in pairwise(shares))
    assert shares[-1] == 1
