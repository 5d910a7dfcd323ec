import pytest

import xl_actuarial as xa
from tests import commands
from tests.library.support import SAMPLES


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    monkeypatch.setenv("XL_ACTUARIAL_HOME", str(tmp_path / "home"))


def test_the_manual(run, tmp_path):
    (tmp_path / "office.csv").write_text(commands.blocks("tables.md", "csv")[0], encoding="utf-8")
    commands.check_page(run, "tables.md")
    commands.check_page(run, "table-names.md")
    run("tables", "import", "office.csv", "--name", "Office-F", "--sex", "female")
    stored = run("tables", "show", "office-f", "--csv").out
    assert stored.splitlines() == commands.blocks("table-files.md", "csv")[0].splitlines()


def test_an_imported_table_works_by_name_and_is_replaced_only_on_request(run):
    source = SAMPLES / "indonesian.csv"
    assert run("tables", "import", source, "--name", "Kantor", "--sex", "pria").status == 0
    assert xa.qx("kantor", 60) == 0.01
    again = ("tables", "import", source, "--name", "KANTOR", "--column", "Perempuan")
    assert "--replace" in run(*again).err
    assert xa.qx("kantor", 60) == 0.01
    assert run(*again, "--replace").status == 0
    assert xa.qx("kantor", 60) == 0.006
    assert run("tables", "list").out.lower().count("kantor") == 1


def test_a_failed_import_keeps_the_old_table(run):
    run("tables", "import", SAMPLES / "plain.csv", "--name", "Mine")
    ran = run("tables", "import", SAMPLES / "stacked.tsv", "--name", "Mine", "--replace")
    assert ran.status == 2
    assert '--year "2019", "2020"\n  --sex "male", "female"' in ran.err
    assert xa.qx("Mine", 60) == 0.01


def test_select_tables_and_scales_are_described(run):
    shown = run("tables", "import", SAMPLES / "select.xml", "--name", "Select").out
    assert "2-year select" in shown
    assert "open: a value that needs a rate after age 71 is an error" in shown
    run("tables", "import", SAMPLES / "scale.csv", "--name", "Scale")
    assert "improvement, 2021 to 2023" in run("tables", "show", "scale").out


def test_show_gives_the_published_life_expectancy(run):
    assert "22.24 at age 65" in run("tables", "show", "SULT").out  # Dickson, Hardy and Waters


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["remove", "TMI4-M"], "built in"),
        (["remove", "nothing"], "no table"),
        (["show", "TMI4"], "two tables"),
        (["import", "absent.csv", "--name", "A"], "no such file"),
    ],
)
def test_what_cannot_be_done_is_said(run, arguments, message):
    ran = run("tables", *arguments)
    assert (ran.status, message in ran.err) == (2, True)


def test_a_file_without_ages_is_imported_as_advised(run, tmp_path):
    (path := tmp_path / "rates.csv").write_text("qx\n0.001\n0.002\n")
    assert "--first-age" in run("tables", "import", path, "--name", "T").err
    assert run("tables", "import", path, "--name", "T", "--first-age", "20").status == 0
    assert xa.qx("T", 21) == pytest.approx(0.002)


def test_the_guide_to_population_tables(run, tmp_path, monkeypatch):
    monkeypatch.setenv("XL_ACTUARIAL_HOME", str(tmp_path))
    (tmp_path / "who.csv").write_text(commands.blocks("population-tables.md", "csv")[0], "utf-8")
    commands.check_page(run, "population-tables.md")
