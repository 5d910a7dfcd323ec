"""Set Up a Job and Run, with the job in its own process."""

import os
import shutil
import subprocess
import sys
import tempfile
import time

import openpyxl
import pytest

from tests.effort import CI_ONLY, first_or_all
from tests.hosts.commands.host import Host
from tests.jobs.conftest import answered, blank, made  # noqa: F401
from tests.jobs.forms import EXTRACT, SAMPLES, Form, reserves, results
from xl_actuarial.hosts.commands import templates
from xl_actuarial.hosts.commands.conversations import job_process
from xl_actuarial.hosts.commands.conversations.jobs import JOB_CHOICES
from xl_actuarial.hosts.commands.conversations.windows import Window
from xl_actuarial.jobs import Options, new_setup, source_of
from xl_actuarial.jobs.catalogue import JOBS

# ruff: noqa: F811
VALUE = "Value a file of policies"


@pytest.fixture
def aside(tmp_path_factory):
    return tmp_path_factory.mktemp("windows")


@pytest.fixture
def host(tmp_path_factory, monkeypatch):
    """It checks that no copy of the user's data is left behind."""
    temporary = tmp_path_factory.mktemp("sementara é 表")
    monkeypatch.setattr(tempfile, "tempdir", str(temporary))
    yield Host()
    assert not list(temporary.iterdir())


def names_in(folder):
    return sorted(path.name for path in folder.iterdir())


def test_every_job_is_offered_under_its_own_titles():
    assert {
        job.title.say(language): (name, language)
        for name, job in JOBS.items()
        for language in ("en", "id")
    } == JOB_CHOICES


@CI_ONLY
def test_a_setup_is_made_beside_its_file_and_replaces_none(host, tmp_path):
    source = shutil.copy(SAMPLES / "policies.csv", tmp_path / "polis é 表.csv")
    (earlier := tmp_path / "polis é 表-setup.xlsx").write_text("mine")
    host.show(source)
    assert (host.press("setup", ""), len(names_in(tmp_path))) == (None, 2)
    assert host.press("setup", "Proyeksi arus kas berkas polis") is None
    assert (host.opened.name, earlier.read_text()) == ("polis é 表-setup_2.xlsx", "mine")
    assert Form(host.opened).sheets[0]["A1"].value == "Proyeksi arus kas berkas polis"
    assert (source_of(host.opened), host.taken("copy")) == ((source, None), [])


@CI_ONLY
def test_a_workbook_that_was_never_saved_is_valued_only_from_its_window(
    host, answered, aside, monkeypatch
):
    monkeypatch.setattr(templates, "user_documents_path", lambda: aside)
    book = openpyxl.Workbook()
    sheet = book.create_sheet("Data")
    for line in EXTRACT.splitlines():
        sheet.append(line.split(";"))
    book.save(aside / "window.xlsx")
    host.show("Book1", aside / "window.xlsx", "Data")
    assert "Run needs a setup" in host.press("run")
    host.press("setup", VALUE)
    source, name = source_of(setup := host.opened)
    assert (source, name) == (aside / "xl-actuarial" / "Book1 (not saved).xlsx", "Data")
    with Form(answered) as form:
        form.start(source=source.name, date_is_for=source.name, sheet=name)
    host.show(setup, answered)
    host.press("run")
    assert results(host.opened) == reserves()
    del host.windows["Book1"]
    assert "There is no file" in host.press("run")


@CI_ONLY
def test_unsaved_answers_run_on_unsaved_edits(host, answered, aside):
    source = answered.with_name("des.csv")
    (aside / "des.csv").write_text(EXTRACT, "utf-8")
    source.write_text(EXTRACT.replace(";100;", ";1;"), "utf-8")
    with Form(shutil.copy(answered, aside)) as form:
        form.start(valuation_date="2027-01-01")
    host.show(source, aside / "des.csv")
    host.show(answered, form.path)
    said = host.press("run", "The window, with its edits")
    assert (host.opened.parent, results(host.opened)) == (answered.parent, reserves(1))
    assert said.startswith("Valued 3 of 3 policies.\n\ndes.csv was read from its open window")


@CI_ONLY
def test_a_text_file_that_the_spreadsheet_has_changed_can_be_valued_as_saved(host, answered, aside):
    (aside / "des.csv").write_text(EXTRACT.replace(";250;", ";2.5;").replace(";", ","), "utf-8")
    host.show(answered.with_name("des.csv"), aside / "des.csv")
    host.show(answered)
    assert "open window" not in host.press("run", "The saved file")
    assert "Lines that differ: 1. The first is line 3:" in host.taken("choose")[0][0]
    assert results(host.opened) == reserves()
    (aside / "des.csv").write_text(EXTRACT.replace(";", ","), "utf-8")
    assert "open window" not in host.press("run")


@CI_ONLY
def test_a_file_that_is_open_in_another_program_is_pointed_out(host, answered):
    answered.with_name("~$des.csv").touch()
    host.show(answered)
    assert "What has not been saved there is not used" in host.press("run")


@CI_ONLY
def test_a_refusal_goes_to_its_first_cell(host, blank):
    host.show(blank)
    assert "Columns!C7: " in host.press("run")
    assert (host.taken("go"), host.taken("open")) == ([(str(blank), "Columns", "C7")], [])


@CI_ONLY
@pytest.mark.parametrize("answer", first_or_all(["yes", pytest.param("", marks=CI_ONLY)]))
def test_a_copy_with_rows_for_a_new_code_is_offered(host, answered, answer):
    answered.with_name("des.csv").write_text(EXTRACT.replace("JK5", "JK9"), "utf-8")
    host.show(answered)
    host.press("run", answer)
    ((question,),) = host.taken("confirm")
    assert ('"JK9"' in question, question.endswith("Open the copy now?")) == (True, True)
    assert host.taken("open") == [(str(answered.with_name("setup_2.xlsx")),)] * bool(answer)


@CI_ONLY
def test_what_is_no_setup_and_what_the_host_cannot_do(host, answered):
    host.show(answered.with_name("des.csv"))
    assert "des.csv is not a setup" in host.press("run")
    host.show(answered, answered)
    assert "is a setup already" in host.press("setup", VALUE)
    host.failing = ["copy"]
    assert host.press("run") == "A copy of setup.xlsx could not be saved: It is locked."
    host.failing = ["open"]
    host.press("run")
    assert "is written, but it could not be opened" in host.taken("say")[0][0]


@CI_ONLY
def test_a_census_runs_to_its_report(host, tmp_path):
    given = {"valuation_date": "2025-12-31", "table": "TMI4", "plan": "PP35-2021", "rate": 0.07}
    options = Options(layout=SAMPLES / "census.toml", constants=given)
    host.show(new_setup("employees", SAMPLES / "census-2025.csv", tmp_path / "s.xlsx", options))
    assert "failed" not in host.press("run")
    assert host.opened.name.startswith("report_2025-12-31_")


@pytest.fixture
def started(monkeypatch):
    processes, start = [], subprocess.Popen

    def watch(*arguments, **how):
        processes.append(start(*arguments, **how))
        return processes[-1]

    monkeypatch.setattr(subprocess, "Popen", watch)
    return processes


@pytest.fixture
def long_run(host, answered):
    header, *rows = EXTRACT.splitlines(keepends=True)
    answered.with_name("des.csv").write_text(header + "".join(rows) * 100_000, "utf-8")
    host.show(answered)
    return answered.parent


@CI_ONLY
@pytest.mark.parametrize("seconds_to_stop", [60, 0], ids=["asked", "killed"])
def test_a_stopped_run_leaves_nothing(host, long_run, started, monkeypatch, seconds_to_stop):
    monkeypatch.setattr(job_process, "_SECONDS_TO_STOP", seconds_to_stop)
    presses = iter(["run", "stop"])

    def when_under_way(text):
        return next(presses) if int(text.rpartition(" ")[2][:-1]) > 5 else "timer"

    assert host.press("run", while_waiting=when_under_way).endswith("It has written nothing.")
    assert "Wait until that has ended" in host.taken("say")[0][0]
    assert names_in(long_run) == ["des.csv", "setup.xlsx"]
    assert (started[0].poll() == 143) == bool(seconds_to_stop)
    assert started[0].poll() is not None
    assert host.press("stop") == "No job is running."


@CI_ONLY
def test_a_job_stops_when_the_spreadsheet_has_died(long_run, aside):
    program = (
        "import os, sys; from tests.hosts.commands.host import Host\n"
        "host = Host(); host.show(sys.argv[1], sys.argv[1])\n"
        "host.press('run', while_waiting=lambda t: 'timer' if t[-3] == ' ' else os._exit(0))"
    )
    command = [sys.executable, "-c", program, long_run / "setup.xlsx"]
    subprocess.run(command, cwd=SAMPLES.parent, env=os.environ | {"TMPDIR": str(aside)}, check=True)
    deadline = time.monotonic() + 60
    while list(aside.glob("*/copy-*")) and time.monotonic() < deadline:
        time.sleep(0.1)
    assert names_in(long_run) == ["des.csv", "setup.xlsx"]
    assert [list(scratch.iterdir()) for scratch in aside.iterdir()] == [[]]


@pytest.mark.skipif(sys.platform == "win32", reason="It needs fork and a named pipe")
def test_a_job_that_will_not_stop_is_ended_with_its_workers(host, answered, aside, monkeypatch):
    program = (
        f"import os, time; os.mkfifo(path := {str(aside / 'alive')!r}) if os.fork() == 0 else "
        "time.sleep(600); pipe = open(path, 'w'); time.sleep(600)"
    )
    monkeypatch.setattr(job_process, "_COMMAND", ("-c", program))
    monkeypatch.setattr(job_process, "_SECONDS_TO_STOP", 0.1)
    pipes = []

    def once_it_has_a_worker(_):
        if (aside / "alive").exists():
            pipes.append(os.open(aside / "alive", os.O_RDONLY))
        return "stop" if pipes else "timer"

    host.show(answered)
    assert "was stopped" in host.press("run", while_waiting=once_it_has_a_worker)
    with os.fdopen(pipes[0]) as pipe:
        assert pipe.read() == ""  # The pipe ends only with the worker.


def test_a_job_that_dies_gives_its_last_words(host, answered, monkeypatch):
    monkeypatch.setattr(job_process, "_COMMAND", ("-c", "raise SystemExit('Error: No NumPy.')"))
    host.show(answered)
    assert host.press("run") == "Error: No NumPy."


def test_a_workbook_in_onedrive_is_found_in_its_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("OneDriveCommercial", str(tmp_path))
    (file := tmp_path / "polis mei.xlsx").touch()
    own = Window("https://firm-my.sharepoint.com/personal/ani/Documents/polis%20mei.xlsx", False)
    teams = Window("https://firm.sharepoint.com/sites/a/Documents/polis mei.xlsx", False)
    assert (own.file, own.needs_copy, teams.file, teams.needs_copy) == (file, True, None, True)
