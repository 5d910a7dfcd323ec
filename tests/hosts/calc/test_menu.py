"""The Actuarial menu in real Calc. tests/hosts/test_explaining.py has Explain's other cases."""

import sys

import pytest

from tests.effort import CI_ONLY
from tests.hosts.calc.support import A30, REAL_CALC, workbook
from tests.hosts.commands.test_explaining import results
from tests.recalc.books import insurance, make
from xl_actuarial.hosts.commands.workbook_list import shipped_workbooks

pytestmark = [REAL_CALC, CI_ONLY]
INPUTS = {"A1": "SULT", "A2": 0.05, "A3": 40, "A5": 30, "A6": 40, "A7": -1, "B1": 7}


def prepare(book, sheet):
    book.define_name("years", "=S!$A$5")
    book.define_name("S!years", "=S!$B$1")
    sheet.add_table("F1:G3", {"name": "Lives", "columns": [{"header": "age"}, {"header": "A"}]})
    sheet.write_column("F2", [30, 40])


@pytest.mark.parametrize(
    ("place", "formula", "selected", "terms"),
    [
        ("D1", "=1000*AX(A1,A2,A3,,1)", "D1", [90]),
        ("D1", "=AX(A1,A2,A3,Z9)/AX(A1,A2,A3,years)", "D1", [90, 7]),
        ("D1", '=IF(A3>50,AX(A1,A2,-1),AX(A1,A2,A3,{"term",3;"deferral",0}))', "D1", [3]),
        ("D2", "=AX(A1,A2,A3,ROW())", "D2:E4", [2]),
        ("D1:D3", "=AX(A1,A2,A5:A7,B1)", "D2", [7]),
        ("G3", "=AX(A1,A2,Lives[[#This Row],[age]],5)", "G3", [5]),
    ],
)
def test_explain_puts_the_working_on_a_new_sheet(
    in_calc, tmp_path, place, formula, selected, terms
):
    path = workbook(tmp_path / "in.xlsx", INPUTS | {place: formula}, prepare)
    steps = [("open", path), ("recalculate",), ("choose", "explain", selected)]
    said, name, sheets = in_calc(*steps, ("active_sheet",), ("sheets",))
    assert (said, list(sheets)) == ([], ["S", name])
    assert results(sheets[name]) == pytest.approx([insurance(0.05, 40, n) for n in terms])


def test_a_working_follows_its_inputs_and_says_when_it_no_longer_fits(in_calc, tmp_path):
    sheet = "it's 2.5%"
    cells = {f"{sheet}!{place}": value for place, value in INPUTS.items()}
    path = make(tmp_path, cells)
    typing = ("type", f"{sheet}!D1", "=AX(A1,A2,A3,B1)")
    _, followed, outgrown = in_calc(
        *[("open", path), typing, ("choose", "explain", f"{sheet}!D1")],
        *[("type", f"{sheet}!A3", "50"), ("sheets",), ("type", f"{sheet}!B1", "9"), ("sheets",)],
    )
    assert results(followed["Working D1"]) == pytest.approx([insurance(0.05, 50, 7)])
    assert followed["Working D1"][5][0] == ""
    assert "Choose Explain again" in outgrown["Working D1"][5][0]


@pytest.mark.parametrize("settings", [[], [("calculate_by_hand",)]], ids=["automatic", "manual"])
def test_a_working_is_one_step_to_undo_and_redo(in_calc, tmp_path, settings):
    path = workbook(tmp_path / "in.xlsx", INPUTS | {"D1": "=AX(A1,A2,A3,Z9)"})
    explain = ("choose", "explain", "D1")
    *_, twice, undone, redone = in_calc(
        *[("open", path), ("recalculate",), *settings, explain, explain, ("sheets",)],
        *[("undo",), ("sheets",), ("redo",), ("pause",), ("sheets",)],
    )
    assert list(twice) == ["S", "Working D1", "Working D1 (2)"]
    assert results(twice["Working D1 (2)"]) == pytest.approx([insurance(0.05, 40)])
    assert (list(undone), redone) == (["S", "Working D1"], twice)


@pytest.mark.parametrize(
    ("place", "formula", "message"),
    [
        ("D3", "=AX(A1,A2,A4)", "AX: age is needed"),
        ("D3", '=AX(ADJUST_TABLE("nowhere",2),A2,A3)', "ADJUST_TABLE: "),
        ("D3", "=AX(A1,A2,A3/0)", "#DIV/0!|holds an error"),
        ("D1:D3", "=AX(A1,A2,A5:A7)", "AX, for row 3 of its results: age"),
        ("D3", '=AX(A1,A2,A3,INDIRECT("B1"))', 'put EXPLAIN("AX"; in place of AX('),
        ("D3", "=AX(SULT,A2,A3)", 'Text needs double quotes: "sult"'),
        ("D3", "=AX(CSO1941,A2,A3)", 'Text needs double quotes: "CSO1941"'),
        ("D3", "=ANUITY(A1,A2,A3)", 'Did you mean "ANNUITY"?'),
        ("D3", "=A3", "S.D3 calls none"),
    ],
)
def test_a_message_leaves_the_workbook_as_it_was(in_calc, tmp_path, place, formula, message):
    path = workbook(tmp_path / "in.xlsx", INPUTS | {place: formula})
    edits = [("type", "K1", "1")] if "A4" in formula else []
    look = [("is_modified",), ("history",), ("sheets",)]
    sights = in_calc(("open", path), *edits, *look, ("choose", "explain", "D3"), *look)
    ((said,),) = sights[3:4]
    assert any(words in said for words in message.split("|")), said
    assert sights[:3] == sights[4:]


def test_a_workbook_that_takes_no_new_sheet_says_what_to_do(in_calc, tmp_path):
    path = workbook(tmp_path / "in.xlsx", INPUTS | {"D1": "=AX(A1,A2,A3)"})
    explain = ("choose", "explain", "D1")
    (protected,), (read_only,) = in_calc(
        ("open", path), ("protect_structure",), explain, ("open", path, "ReadOnly"), explain
    )
    assert "Unprotect" in protected
    assert "Edit Mode" in read_only


@pytest.mark.skipif(sys.platform != "linux", reason="It would write to the real Documents folder")
def test_a_template_opens_as_a_copy_that_calculates(in_calc, tmp_path):
    said, address, verdict = in_calc(
        *[
            ("open",),
            ("type", "A1", "1"),
            ("keep_documents_in", str(tmp_path)),
            ("choose", "template/self-check"),
        ],
        *[("take_up_other_document",), ("recalculate",), ("named", "verdict")],
    )
    assert (said, verdict) == ([], "PASS")
    assert address == (tmp_path / "xl-actuarial" / "self-check.xlsx").as_uri()


def test_the_menu_lists_every_shipped_workbook(in_calc):
    (menu,) = in_calc(("menu",))
    assert list(menu) == [
        *("~Explain", "~Templates", "~Import Table"),
        *("~Set Up a Job", "R~un", "St~op Job", "~Restart Engine"),
    ]
    groups = menu["~Templates"]
    assert list(groups)[:2] == ["Quickstart", "Pricing and reserves"]
    addresses = [a for g in groups.values() for a in ([g] if isinstance(g, str) else g.values())]
    assert sorted(a.rpartition("?template/")[2] for a in addresses) == sorted(shipped_workbooks())


def test_calc_comes_back_from_an_engine_that_hangs(in_calc, tmp_path):
    cells = {"A1": '=AX("SULT",5%,30)', "A2": '=AX("SULT",5%,30,200)'}
    look = [("values", *cells), ("pause",), ("has_warning",)]
    stopped, warned, _, restarted, still_warned = in_calc(
        *[("open", workbook(tmp_path / "in.xlsx", cells)), ("recalculate",)],
        *[("hang_engine", 0.5), ("recalculate",), *look, ("choose", "restart"), *look],
    )
    assert (list(stopped.values()), warned) == (["#N/A", A30], True)
    assert (list(restarted.values()), still_warned) == ([A30, A30], False)


def test_explain_shows_a_note_with_a_working_or_without(in_calc, tmp_path):
    cells = {"D1": '=GROSS_PREMIUM(A1,A2,A3,"term",2,"commission",0.4)'}
    cells["D2"] = '=INDEX(CASH_FLOWS(A1,A2,A3,"term",0,2,"lapse",{0.2;0.1}),2,2)'
    path = workbook(tmp_path / "in.xlsx", INPUTS | cells)
    choices = [("choose", "explain", "D2"), ("choose", "explain", "D1")]
    [said], _, sheets = in_calc(("open", path), ("recalculate",), *choices, ("sheets",))
    assert "Note on CASH_FLOWS: lapse has 2 values" in said
    assert sheets["Working D1"][3][0].startswith("Note on GROSS_PREMIUM: commission is one")
