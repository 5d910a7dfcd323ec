import shutil
from contextlib import nullcontext

import pytest

from tests import commands
from tests.recalc.books import insurance, make, saved, with_table
from xl_actuarial.reading.files import shipped_folder

NAMES = {"rate": "=S!$A$1", "note": "=S!$A$2"}


def test_the_manuals_examples(run, tmp_path):
    shutil.copy(shipped_folder("workbooks") / "quickstart.xlsx", tmp_path)
    commands.check_page(run, "recalc.md")


def test_set_and_values(run, tmp_path):
    make(tmp_path, {"B1": '=AX("SULT",rate,40)'}, NAMES)
    ran = run("recalc", "book.xlsx", "-oout.xlsx", "--set=rate=5,5%", "--set=note==a=b", "--values")
    assert ran == (0, "Wrote out.xlsx: 1 formula, no errors.\n", "")
    expected = {"A1": 0.055, "A2": "=a=b", "B1": insurance(0.055, 40)}
    assert saved(tmp_path / "out.xlsx", formulas=True) == pytest.approx(expected)


def test_error_cells_are_listed_and_the_copy_is_written(run, tmp_path):
    make(tmp_path, {"My sheet!A1": '=AX("[red]_x001B_",5%,40)', "B1": "='My sheet'!A1"})
    ran = run("recalc", "book.xlsx", "-o", "out.xlsx")
    assert (ran.status, ran.out) == (1, "Wrote out.xlsx: 2 formulas, 2 error cells.\n")
    (origin,) = ran.err.splitlines()
    assert origin.startswith("'My sheet'!A1 (and so S!B1)  #N/A  ")
    assert "[red]" in origin
    assert "\x1b" not in ran.err


def test_many_errors_with_one_reason_share_a_line(run, tmp_path):
    make(tmp_path, {f"A{row}": "=1/0" for row in range(1, 100) if row != 50})
    ran = run("recalc", "book.xlsx", "-o", "out.xlsx")
    assert ran.err == "S!A1:A49, A51:A99  #DIV/0!  It divides by zero or by an empty cell.\n"


@pytest.mark.parametrize(
    ("settings", "message"),
    [(["rate"], "NAME=VALUE"), (["rate=1", "rate=2"], "twice"), (["age=4"], "set: note, rate.")],
)
def test_settings_that_cannot_be_used(run, tmp_path, settings, message):
    make(tmp_path, {}, NAMES)
    ran = run("recalc", "book.xlsx", "-o", "out.xlsx", *(f"--set={item}" for item in settings))
    assert ran.status == 2
    assert message in ran.err
    assert not (tmp_path / "out.xlsx").exists()


def test_a_terminal_is_shown_a_data_tables_progress(run, tmp_path, monkeypatch):
    shares = []
    monkeypatch.setattr(
        "xl_actuarial.cli.commands.recalc.progress_bar", lambda _: nullcontext(shares.append)
    )
    cells = {"A1": 1, "C1": "=A1*2", "B2": list(range(50)), "C2": "=TABLE()"}
    with_table(make(tmp_path, cells), "C2:C51", 'r1="A1"')
    assert run("recalc", "book.xlsx", "-o", "out.xlsx").status == 0
    assert shares == sorted(shares)
    assert (len(set(shares)), shares[-1]) == (51, 1)
    assert saved(tmp_path / "out.xlsx")["C51"] == 98
