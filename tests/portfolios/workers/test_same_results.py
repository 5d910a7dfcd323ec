"""However the work is shared, the results are those of one process."""

import csv
import multiprocessing
import subprocess
import zipfile
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import pandas as pd
import pytest

import xl_actuarial as xa
from tests.effort import CI_ONLY, first_or_all
from tests.jobs.forms import Form
from tests.portfolios.workers.book import everything, in_small_parts, write_book
from xl_actuarial.jobs import Options, new_setup, run_setup
from xl_actuarial.portfolios.extracts import chunks
from xl_actuarial.portfolios.policies import parts

TERM = {"table": "TMI4-M", "rate": "5%", "product": "term", "term": 5, "frequency": 1}
TERM_FLAGS = [part for name, value in TERM.items() for part in ("--set", f"{name}={value}")]


@pytest.fixture
def book(run, tmp_path, monkeypatch):
    write_book(run, tmp_path, monkeypatch)
    in_small_parts(monkeypatch)
    return tmp_path


@pytest.fixture
def started(monkeypatch):
    """The processes that are started. None of them can find the user's tables or files."""
    processes, popen = [], subprocess.Popen

    def elsewhere(*arguments, **named):
        with monkeypatch.context() as patch:
            patch.setenv("XL_ACTUARIAL_HOME", "nowhere")
            processes.append(popen(*arguments, cwd="..", **named))
        return processes[-1]

    monkeypatch.setattr(subprocess, "Popen", elsewhere)
    return processes


@pytest.mark.parametrize(
    ("command", "output"),
    first_or_all(
        [
            ("value", "out.csv"),
            *first_or_all([("project", "out.csv"), ("value", "out.xlsx"), ("project", "out.xlsx")]),
        ]
    ),
)
def test_two_workers_give_the_same_bytes_as_one(run, book, started, command, output):
    def contents(workers):
        ran, written = everything(run, book, command, output, "--workers", workers)
        if output.endswith(".csv"):
            return ran, written
        with zipfile.ZipFile(book / output) as file:  # Its properties have the time of day.
            return ran, {n: file.read(n) for n in file.namelist() if "docProps" not in n}

    alone = contents(1)
    assert not started
    assert contents(2) == alone
    assert [process.poll() is None for process in started] == [False, False]
    assert "2,996 of 2,999" in alone[0].out
    assert 'The total of "sum_insured" in row 3002 is 5,000,' in alone[0].out
    assert [line[:9] for line in alone[0].err.splitlines()] == [f"Row 2{n}02:" for n in "145"]
    assert 'no table "Kantr". Did you mean "Kantor"?' in alone[0].err


def test_parts_change_no_figure_and_no_message(run, book, monkeypatch):
    valued = everything(run, book, "value", "out.csv", "--workers", 1)
    projected = everything(run, book, "project", "flows.csv", "--workers", 1)[0]
    monkeypatch.setattr(chunks, "CHUNK_CELLS", 10**6)
    monkeypatch.setattr(parts, "PART_ROWS", 10**6)
    in_parts = pd.read_csv(book / "out.csv")
    assert everything(run, book, "value", "out.csv", "--workers", 1)[0] == valued[0]
    assert everything(run, book, "project", "flows.csv", "--workers", 1)[0] == projected
    pd.testing.assert_frame_equal(in_parts, pd.read_csv(book / "out.csv"), rtol=1e-11)
    assert in_parts.net_premium[0] == pytest.approx(1000 * 0.01 / 1.05)


@pytest.mark.parametrize("cell", ['"' + "line\n" * 5000 + '"', '5" pipe', '"a ""b""\r\nc"'])
def test_text_is_cut_only_between_rows(run, tmp_path, monkeypatch, cell):
    in_small_parts(monkeypatch)
    names = [cell if n in (2500, 4000) else f"P{n:030}" for n in range(6000)]
    names[3000] = '"' + "long\n" * 20_000 + '"'
    text = "name,age,sum_insured\n" + "".join(f"{name},40,1000\n" for name in names)
    (tmp_path / "in.csv").write_text(text, newline="")
    assert run("value", "in.csv", "-o", "out.csv", *TERM_FLAGS, "--workers", 1).status == 0
    with open("in.csv", newline="") as given, open("out.csv", newline="") as written:  # noqa: PTH123
        assert [row[:3] for row in csv.reader(written)] == list(csv.reader(given))


def test_a_late_stray_quotation_mark_is_refused_by_its_line(run, tmp_path, monkeypatch):
    in_small_parts(monkeypatch)
    (tmp_path / "in.csv").write_text("age,sum_insured\n" + "40,1000\n" * 9000 + '"40"x,1000\n')
    ran = run("value", "in.csv", "-o", "out.csv", *TERM_FLAGS, "--workers", 1)
    assert (ran.status, "at or before line 9002." in ran.err) == (2, True)
    assert [path.name for path in tmp_path.iterdir()] == ["in.csv"]


def test_a_small_file_starts_no_process(run, tmp_path, started):
    (tmp_path / "in.csv").write_text("age,sum_insured\n40,1000\n")
    assert run("value", "in.csv", "-o", "out.csv", *TERM_FLAGS, "--workers", 2).status == 0
    assert not started


def spawned():
    return ProcessPoolExecutor(1, multiprocessing.get_context("spawn"))


@CI_ONLY
@pytest.mark.parametrize("pool", [ThreadPoolExecutor, spawned])
def test_a_caller_can_pass_an_executor(book, monkeypatch, pool):
    frame = pd.read_csv(book / "in.csv", nrows=2250)
    frame.loc[5, "table"] = "makeham(0.00022; 2.7e-6; 1.124)"
    basis = {"curve": "curve.csv", "lapses": [0.1, 0.05]}
    calls = [
        lambda **more: xa.value_policies(frame, **basis, **more),
        lambda **more: xa.project_policies(frame, by="branch", shocks="usual", **basis, **more),
    ]
    with pool() as executor:
        with monkeypatch.context() as patch:
            patch.setenv("XL_ACTUARIAL_HOME", "nowhere")
            executor.submit(int).result()
        tasks, submit = [], executor.submit
        monkeypatch.setattr(executor, "submit", lambda *task: tasks.append(1) or submit(*task))
        with pytest.warns(UserWarning, match="1 of 2,250 rows are left out"):
            results = [(call(), call(executor=executor)) for call in calls]
    assert len(tasks) == 8
    for alone, shared in results:
        pd.testing.assert_frame_equal(shared, alone, check_exact=True)
        assert repr(shared.attrs) == repr(alone.attrs)


@CI_ONLY
def test_a_setup_runs_on_workers_only_when_asked(run, tmp_path, monkeypatch, started):
    in_small_parts(monkeypatch)
    rows = "".join(f"P{n},40,{1000 + n},1,{20 if n == 7 else 2.5}\n" for n in range(2100))
    (tmp_path / "in.csv").write_text("policy,age,sum_insured,time,premium\n" + rows)
    setup = new_setup("value", tmp_path / "in.csv", options=Options(TERM, {"premium": "premium"}))
    with Form(setup) as form:
        form.column("premium", period="a year")
    run_setup(setup, tmp_path / "one.csv")
    assert not started
    ran = run("job", "run", setup, "-o", "two.csv", "--workers", 2)
    assert (ran.status, len(started)) == (1, 2), ran.err
    assert (tmp_path / "two.csv").read_bytes() == (tmp_path / "one.csv").read_bytes()
    assert 'add "single" in Start!' in ran.err
    assert run("job", "new", "value", "in.csv", "--scheduler", "x").status == 2


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--workers", 0], "--workers must be from 1 to 64, not 0."),
        (["--workers", 2, "--scheduler", "x"], "not both"),
    ],
)
def test_bad_flags_are_refused(run, flags, message):
    ran = run("value", "in.csv", "-o", "out.csv", *flags)
    assert (ran.status, message in ran.err) == (2, True)
