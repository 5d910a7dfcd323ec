import re
import shlex
import shutil
import sys

import openpyxl
import pytest

from tests.cli.terminal import NEEDS_A_TERMINAL, in_a_terminal
from tests.effort import CI_ONLY
from tests.hosts.calc.support import REAL_CALC, require_office
from tests.workbooks.paper_sums import Lives
from workbooks.src.kit.making import FOLDER
from xl_actuarial.cli import spreadsheets
from xl_actuarial.reports import demo as report

SHIPPED = sorted(path.name for path in FOLDER.glob("[!~]*.xlsx"))
SMALLEST = "random-interest-moments"


@pytest.fixture(autouse=True)
def private_profiles(tmp_path, monkeypatch):
    for name in ("XDG_CONFIG_HOME", "APPDATA"):
        monkeypatch.setenv(name, str(tmp_path / "profiles"))


@pytest.fixture
def demo(run_plainly):
    return lambda *arguments: run_plainly("demo", *arguments)


@pytest.fixture
def one_paper(monkeypatch):
    monkeypatch.setattr("xl_actuarial.cli.commands.demo.PAPERS", (SMALLEST,))


def test_demo_recalculates_and_copies_everything(demo, tmp_path):
    status, printed = demo()
    assert status == 0
    life = Lives(0.05, ("TMI4-M", 35))
    assert f"{life.insurance():.6f}" in printed
    assert f"{life.three_terms(20, 12):.6f}" in printed
    assert f"{1e8 * life.endowment(20) / life.annuity(20):,.2f}" in printed
    assert "reproduce 1,893 of their 1,919 printed figures, and correct 340." in printed
    assert "2,190 of 2,190 checks" in printed
    copies = sorted((tmp_path / "xl-actuarial-demo").glob("*.*"))
    assert sorted(path.name for path in copies) == SHIPPED
    assert all(path.read_bytes() == (FOLDER / path.name).read_bytes() for path in copies)


@CI_ONLY
@pytest.mark.usefixtures("one_paper")
def test_a_changed_workbook_is_kept_and_a_deleted_one_comes_back(demo, tmp_path):
    folder = tmp_path / "[red]buku kerja é" / "demo"
    assert "Left as" not in demo("-o", folder)[1]
    (folder / "quickstart.xlsx").write_bytes(b"my own work")
    (folder / f"{SMALLEST}.xlsx").unlink()
    status, printed = demo("--output", folder)
    assert status == 0
    assert (folder / "quickstart.xlsx").read_bytes() == b"my own work"
    assert "Left as you have them: quickstart.xlsx. " in printed
    assert str(folder.resolve()) in printed
    assert sorted(path.name for path in folder.glob("*.*")) == SHIPPED


@CI_ONLY
@pytest.mark.usefixtures("one_paper")
def test_the_samples_are_where_the_manual_expects_them(demo, run):
    demo("-o", ".")
    assert "Valued 7 of 7" in run("value", "samples/policies.csv", "-o", "valued.csv").out
    layout = ["--layout", "samples/kredit.toml", "--valuation-date", "2025-12-31"]
    assert "Valued 8 of 8" in run("value", "samples/kredit.csv", "-o", "loans.csv", *layout).out


@CI_ONLY
@pytest.mark.usefixtures("one_paper")
def test_the_manuals_commands_run(run_plainly):
    page = (FOLDER.parent / "docs/reference/papers.md").read_text(encoding="utf-8")
    assert run_plainly("demo", "-o", ".")[0] == 0
    for command in re.findall(r"^\$ xl-actuarial (.*)$", page, re.MULTILINE):
        assert run_plainly(*shlex.split(command))[0] == 0
    title = openpyxl.load_workbook("mine.xlsx", data_only=True)["Table 1"]["A1"].value
    assert title.endswith("ages 60 and 45, 20 years, 6%")


def test_a_file_in_place_of_the_folder_is_refused(demo, tmp_path):
    (tmp_path / "notes").write_text("mine", encoding="utf-8")
    status, printed = demo("-o", "notes")
    assert status == 2
    assert "notes is a file" in printed


@CI_ONLY
@pytest.mark.usefixtures("one_paper")
@pytest.mark.parametrize(
    ("slug", "name", "value", "message"),
    [
        (SMALLEST, "deposit", 1, "the check of Example, moment 1, c*g1(15) failed"),
        ("quickstart", "table", "no such table", "Quickstart!B12 is #N/A"),
    ],
)
def test_a_failed_check_or_an_error_cell_exits_1(
    demo, tmp_path, monkeypatch, slug, name, value, message
):
    damaged = shutil.copytree(FOLDER, tmp_path / "damaged", ignore=shutil.ignore_patterns("src"))
    book = openpyxl.load_workbook(damaged / f"{slug}.xlsx")
    ((sheet, cell),) = book.defined_names[name].destinations
    book[sheet][cell] = value
    book.save(damaged / f"{slug}.xlsx")
    monkeypatch.setattr(report, "shipped_folder", lambda _: damaged)
    status, printed = demo()
    assert status == 1
    assert message in printed


@pytest.mark.usefixtures("one_paper")
@pytest.mark.parametrize(
    ("has_excel", "step"),
    [(True, "close Excel and run:\n  xl-actuarial excel install"), (False, "install LibreOffice")],
)
def test_without_a_terminal_it_only_names_the_next_step(
    demo, tmp_path, monkeypatch, has_excel, step
):
    monkeypatch.setenv("XL_ACTUARIAL_SOFFICE", str(tmp_path / "absent"))
    monkeypatch.setattr(spreadsheets.windows, "has_excel", lambda: has_excel)
    monkeypatch.setattr(spreadsheets.windows, "office_folder", lambda: tmp_path / "profiles")
    status, printed = demo()
    assert status == 0
    assert step in printed.rpartition("\nNext, ")[2]
    assert not (tmp_path / "profiles").exists()


@CI_ONLY
@REAL_CALC
@NEEDS_A_TERMINAL
@pytest.mark.skipif(sys.platform != "linux", reason="Elsewhere it would use the real profile")
def test_it_installs_in_calc_only_after_a_yes(tmp_path):
    require_office(tmp_path / "unused")

    def answer(typed):
        status, shown = in_a_terminal("demo", "-o", tmp_path / "demo", typed=typed)
        assert status == 0
        assert shown.strip().endswith("quickstart.xlsx")
        return shown

    for refusal in ("\n", "\x04"):  # Enter alone, and Ctrl+D.
        assert " calc install\n" in answer(refusal).partition("Install it now?")[2]
        assert not (tmp_path / "profiles").exists()
    assert "now has the add-in" in answer("yes\n")
    again = answer("")
    assert "LibreOffice Calc has the add-in." in again
    assert "install" not in again.replace(str(tmp_path), "").lower()
