"""Import Table."""

import pytest
import xlsxwriter

import xl_actuarial as xa
from tests.hosts.commands.host import Host
from xl_actuarial.library.store import stored_names

SEXES = [["Usia", "Pria (‰)", "Wanita (‰)"], [97, 280.5, 240], [98, 310, 270.5], [99, 345.5, 300]]


@pytest.fixture
def showing(tmp_path, monkeypatch):
    monkeypatch.setenv("XL_ACTUARIAL_HOME", str(tmp_path))

    def show(rows, selection="$A$1", has_lists=True, style=None):
        with xlsxwriter.Workbook(path := tmp_path / "tabel.xlsx") as book:
            book.add_worksheet("Other").write_row(0, 0, ["age", "qx"])
            sheet = book.add_worksheet("Tabel")
            sheet.set_column(1, 1, 9, book.add_format(style))
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
        (host := Host(has_lists)).show(path, sheet="Tabel", selection=selection)
        return host

    return show


def test_it_asks_which_table_shows_it_and_stores_it(showing):
    host = showing(SEXES)
    assert '"Kantor"' in host.press("import", "female", "Kantor")
    assert host.taken("choose")[0][1:] == ("male", "female")
    assert "q(97) = 0.24" in host.taken("ask")[0][0]
    assert (xa.qx("Kantor", 98), len(host.taken("calculate"))) == (0.2705, 1)


@pytest.mark.parametrize(
    ("selection", "rate"),
    [
        ("$A$1:$B$4", 0.31),
        ("$A:$B", 0.31),
        ("$A$1:$A$4,$C$1:$C$4", 0.2705),
        ("$C:$C,$A:$A", 0.2705),
    ],
)
def test_only_the_selected_cells_are_read(showing, selection, rate):
    showing(SEXES, selection).press("import", "Kantor")
    assert xa.qx("Kantor", 98) == rate


@pytest.mark.parametrize(
    ("rows", "answers", "rate"),
    [
        ([["age", "qx"], [97, 280], [98, 310], [99, 345]], ["per-mille"], 0.31),
        ([["qx"], [0.28], [0.31], [0.345]], ["97"], 0.31),
        (
            [["age", "x"], [97, 0.6], [98, 0.7], [99, 0.6]],
            ["px, the chance of surviving a year"],
            0.3,
        ),
        ([["age", "qx A", "qx B"], [97, 0.2, 0.3], [98, 0.3, 0.4], [99, 0.4, 0.5]], ["qx B"], 0.4),
        ([["age", 2019, 2020], [97, 0.2, 0.3], [98, 0.3, 0.4], [99, 0.4, 0.5]], ["2020"], 0.4),
    ],
    ids=["unit", "first age", "kind", "column", "year"],
)
def test_each_flag_of_the_command_is_a_question(showing, rows, answers, rate):
    (host := showing(rows)).press("import", *answers, "Kantor")
    assert xa.qx("Kantor", 98) == pytest.approx(rate)
    assert not any("--" in step[1] for step in host.steps if step[0] != "copy")


def test_it_asks_how_to_expand_groups_and_the_table_keeps_the_answer(showing):
    host = showing([["Umur", "Pria", "Wanita"], *([ages, 0.2, 0.1] for ages in ("70-74", "75-79"))])
    nqx = "nqx, the chance of dying within the whole group of ages"
    host.press("import", "male", nqx, "TMI4-M", "BPS")
    assert {"constant", "TMI4-M"} < {*host.taken("choose")[2]}
    assert not any("--" in step[1] for step in host.steps if step[0] != "copy")
    assert xa.px("BPS", 70, 10) == pytest.approx(0.64)
    said = [row[0] for row in xa.explain("AX", "BPS", 0.05, 70, 5)]
    assert "table was expanded from nqx with the shape of TMI4-M (Kostaki's method)" in said


def test_a_percentage_is_not_divided_twice(showing):
    rows = [["age", "qx (%)"], [30, 0.001], [31, 0.002], [32, 0.003]]
    showing(rows, style={"num_format": "0.0%"}).press("import", "Kantor")
    assert xa.qx("Kantor", 31) == pytest.approx(0.002)


def test_no_table_is_replaced_unasked(showing):
    host = showing(SEXES)
    host.press("import", "male", "Kantor")
    host.press("import", "female", "TMI4-M", "kantor", "", "Lain")
    assert "built-in" in host.taken("ask")[1][0]
    assert (xa.qx("Kantor", 98), xa.qx("Lain", 98)) == (0.31, 0.2705)
    host.press("import", "female", "kantor", "yes")
    assert (xa.qx("Kantor", 98), stored_names()) == (0.2705, ["Kantor", "Lain"])


@pytest.mark.parametrize("answers", [[""], ["male", ""]])
def test_cancel_stores_nothing(showing, answers):
    assert (showing(SEXES).press("import", *answers), stored_names()) == (None, [])


def test_a_fault_is_named_by_the_sheets_own_row(showing):
    rows = [["A title"], [], ["age", "qx"], [30, 0.001], [31, -0.002], [32, 0.003]]
    assert "Row 5" in showing(rows, "$A$3:$B$6").press("import")
    assert "Select the table's cells" in showing(rows, "none").press("import")


def test_without_lists_a_choice_is_typed_and_asked_again_until_it_is_one(showing):
    showing(SEXES, has_lists=False).press("import", "3", "fem", " 2", "Kantor")
    years = [["age", 2019, 2020], [97, 0.2, 0.3], [98, 0.3, 0.4], [99, 0.4, 0.5]]
    showing(years, has_lists=False).press("import", "2", "2019", "Lain")
    assert (xa.qx("Kantor", 98), xa.qx("Lain", 98)) == (0.2705, 0.3)
