import json
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import openpyxl
import pytest
from openpyxl.packaging.relationship import Relationship
from openpyxl.workbook.external_link.external import ExternalBook, ExternalLink

from tests.commands import check_page
from tests.effort import CI_ONLY
from tests.hosts.lite.books import EXTENSION
from tests.recalc.books import SHEET, insurance, make, parts, rewrite, saved, with_rows
from xl_actuarial import recalculate
from xl_actuarial.hosts.commands.workbook_list import shipped_workbooks

CALL = 'AX("SULT",5%,40)'
STORED = f"_xldudf_LIFE_{CALL}"
A40 = pytest.approx(insurance(0.05, 40))
NEW_PARTS = {
    EXTENSION,
    "xl/webextensions/taskpanes.xml",
    "xl/webextensions/_rels/taskpanes.xml.rels",
}


@pytest.fixture
def convert(run, tmp_path):
    def copy(book, name="lite.xlsx"):
        ran = run("lite", book, "-o", name)
        assert ran.status == 0, ran.err
        copy.notes = ran.err
        return tmp_path / name

    return copy


def files_in(path, part=EXTENSION):
    properties = ElementTree.fromstring(parts(path)[part]).iterfind("{*}properties/*")
    return {item.get("name"): json.loads(item.get("value")) for item in properties}


def formulas(path):
    """Each cell's formula, and whether it is stored as a dynamic array."""
    cells = ElementTree.fromstring(parts(path)[SHEET]).iterfind(".//{*}c[{*}f]")
    return {
        cell.get("r"): (cell[0].text, "cm" in cell.attrib and cell[0].get("t") == "array")
        for cell in cells
    }


def with_own_code(path, code):
    """As if the user had typed it above ours in Lite's editor."""
    text = json.dumps(code)[1:-1].encode()
    return rewrite(
        path, {EXTENSION: lambda xml: xml.replace(b"# xl-actuarial b", text + b"# xl-actuarial b")}
    )


def test_only_what_must_change_does(convert, tmp_path):
    book = make(tmp_path, {"A1": f'=2*{CALL}&" AX(1)"', "A2": "=MAX(1,2)", "Other!A1": "=S!A2"})
    before, copy = parts(book), convert(book)
    after = parts(copy)
    assert parts(book) == before
    assert after.keys() - before.keys() == NEW_PARTS | {"xl/metadata.xml"}
    assert {name for name in before if before[name] != after[name]} == {
        *(SHEET, "[Content_Types].xml", "_rels/.rels", "xl/_rels/workbook.xml.rels")
    }
    assert formulas(copy) == {"A1": (f'2*{STORED}&" AX(1)"', True), "A2": ("MAX(1,2)", False)}
    assert saved(copy) == saved(book)
    for name in after.keys() - before.keys():
        ElementTree.fromstring(after[name])
        assert name.endswith(".rels") or f'"/{name}"'.encode() in after["[Content_Types].xml"]


def test_the_copy_lists_its_functions_and_names_the_pyodide_that_is_tested(run, tmp_path):
    book = make(tmp_path, {"A1": f'={CALL}+ANNUITY("SULT",5%,40)'}, {"q": '=qx("SULT",40)'})
    said = run("lite", book, "-o", "lite.xlsx").out
    assert "Click the xlwings Lite button on the Home tab" in said
    assert "save" in said
    root = ElementTree.fromstring(parts(tmp_path / "lite.xlsx")[EXTENSION])
    listed = [item.text for item in root.iterfind(".//{*}customFunctionIdList/*")]
    assert listed == ["_xldudf_ANNUITY", "_xldudf_LIFE_AX", "_xldudf_LIFE_QX"]
    version = files_in(tmp_path / "lite.xlsx")["pyodideVersion"]
    assert f"\nversion={version}\n" in (Path(__file__).parents[3] / ".ci/pyodide").read_text()


def test_a_formula_becomes_an_array_only_if_that_changes_nothing(convert, tmp_path):
    cells = {
        "A1": [30, 40],
        "B2": '=AX("SULT",5%,ages+0)',
        "C1": '=AX("SULT",5%,A1:A2)',
        "E2": f"=IF(A1=30,{CALL},A1:A2)",
        "G1:G2": '{=AX("SULT",5%,A1:A2)}',
        "H1:H2": '#=AX("SULT",5%,A1:A2)',
        "J1": '=SUM(AX("SULT",5%,ages))',
    }
    book = make(tmp_path, cells, {"ages": "=S!$A$1:$A$2"})
    copy = convert(book)
    assert [place for place, (_, dynamic) in formulas(copy).items() if dynamic] == ["H1", "J1"]
    assert all("_xldudf_LIFE_AX(" in text for text, _ in formulas(copy).values())
    assert recalculate(copy).sheet("S") == recalculate(book).sheet("S")
    assert recalculate(copy).value("S", "B2") == A40


def test_shared_formulas_names_and_tables_are_renamed_where_they_stand(convert, tmp_path):
    def table(_, sheet):
        sheet.add_table("D1:D2", {"columns": [{"header": "A", "formula": f"={CALL}"}]})

    book = make(tmp_path, {}, {"cover": f"={CALL}"}, extra=table)
    after = parts(copy := convert(book))
    assert all(
        STORED.encode() in after[part] for part in ("xl/workbook.xml", "xl/tables/table1.xml")
    )
    assert formulas(copy) == {"D2": (STORED, False)}
    first = f'<c r="A1"><f t="shared" ref="A1:B1" si="0">{CALL}</f></c>'
    shared = with_rows(
        make(tmp_path, {}), f'<row r="1">{first}<c r="B1"><f t="shared" si="0"/></c></row>'
    )
    assert recalculate(copy := convert(shared)).sheet("S") == [[A40, A40]]
    assert formulas(copy)["A1"] == (STORED, False)


@pytest.mark.parametrize("add_in", ["xl_actuarial", "other"])
def test_a_link_to_our_add_in_goes_and_another_s_stays(convert, tmp_path, add_in):
    book = openpyxl.Workbook()
    link = ExternalLink(externalBook=ExternalBook(id="rId1"))
    link.file_link = Relationship(
        type="externalLinkPath", Target=f"{add_in}.xlam", TargetMode="External", Id="rId1"
    )
    book._external_links.append(link)
    book.active["A1"] = f"=[1]!{CALL}"
    book.save(tmp_path / "in.xlsx")
    copy, is_ours = convert("in.xlsx"), add_in != "other"
    assert formulas(copy)["A1"][0] == (STORED if is_ours else f"[1]!{CALL}")
    assert any("externalLink" in name for name in parts(copy)) != is_ours


def test_the_workbook_s_own_lambda_keeps_its_name(convert, tmp_path):
    book = make(tmp_path, {"A1": "=annuity(2)"}, {"annuity": "=_xlfn.LAMBDA(_xlpm.n,_xlpm.n*3)"})
    assert formulas(convert(book)) == {"A1": ("annuity(2)", False)}


def test_a_copy_of_a_copy_is_the_same_and_keeps_the_user_s_code(convert, tmp_path):
    first = convert(make(tmp_path, {"A1": f"={CALL}"}))
    assert convert(first, "second.xlsx").read_bytes() == first.read_bytes()
    own = "@func\ndef hello():\n    return 1\n"
    files = files_in(convert(with_own_code(first, own), "third.xlsx"))
    assert files["main.py"].startswith(own)
    assert files["main.py"].count("def _load_xl_actuarial") == 1
    assert files["requirements.txt"].split().count("numpy") == 1


def test_the_user_s_own_lite_function_is_never_taken_for_ours(convert, run, tmp_path):
    copy = convert(make(tmp_path, {"A1": f"={CALL}"}))
    rewrite(copy, {SHEET: lambda xml: xml.replace(b"LIFE_AX", b"AX")})
    with_own_code(copy, "@xw.func\n@arg('t', ndim=2)\ndef ax(t, i, x):\n    return 1\n")
    assert recalculate(copy).value("S", "A1").code == "#NAME?"
    ran = run("lite", copy, "-o", "again.xlsx")
    assert (ran.status, "defines AX" in ran.err) == (2, True)
    assert not (tmp_path / "again.xlsx").exists()


def test_another_add_in_s_task_pane_stays(convert, tmp_path):
    book = convert(make(tmp_path, {"A1": f"={CALL}"}), "in.xlsx")
    rewrite(book, {EXTENSION: lambda xml: xml.replace(b"wa200008175", b"wa100000001")})
    after = parts(copy := convert(book))
    assert after[EXTENSION] == parts(book)[EXTENSION]
    assert "main.py" in files_in(copy, "xl/webextensions/webextension2.xml")
    assert len(ElementTree.fromstring(after["xl/webextensions/taskpanes.xml"])) == 2
    links = ElementTree.fromstring(after["xl/webextensions/_rels/taskpanes.xml.rels"])
    assert len({link.get("Id") for link in links}) == 2


def test_tables_that_cannot_follow_are_named_with_advice_that_works(convert, tmp_path, monkeypatch):
    (tmp_path / "tables").mkdir()
    (tmp_path / "tables" / "Mine.csv").write_text("age,qx\n60,0.1\n61,0.5\n62,1\n")
    monkeypatch.setenv("XL_ACTUARIAL_HOME", str(tmp_path))
    cells = {"A1": "mine", "A2": '=AX("SOA:42",5%,60)', "A3": '=AX("TMI4-M",5%,60)', "A4": "AM92"}
    convert(book := make(tmp_path, cells | {"D1:D1": "#=LIFE_TABLE(A1)"}))
    assert [line.split()[1] for line in convert.notes.splitlines()] == ["S!A1", "S!A4", "S!A2"]
    rows = [row[3:] for row in recalculate(book).sheet("S")]
    pasted = {f"{'ABCDEFGH'[c]}1": list(column) for c, column in enumerate(zip(*rows, strict=True))}
    followed = make(tmp_path, pasted | {"K1": f"=ANNUITY(A1:{max(pasted)[0]}4,100%,60)"})
    assert recalculate(convert(followed)).value("S", "K1") == pytest.approx(1 + 0.45 + 0.1125)
    assert not convert.notes


def test_a_call_in_a_rule_and_one_with_too_many_arguments_are_noted(convert, tmp_path):
    def rule(_, sheet):
        sheet.data_validation("A1", {"validate": "custom", "value": f"={CALL}>0"})

    convert(make(tmp_path, {"B1": f"={CALL[:-1]}{',Z1' * 70})"}, extra=rule))
    assert "S!B1 gives AX more than" in convert.notes
    assert 'validity rule on "S"' in convert.notes


@pytest.mark.parametrize(
    ("book", "output", "message"),
    [
        ("book.xlsx", "book.xlsx", "is the input"),
        ("nothing", "a.xlsx", "Templates by name"),
        ("book.xlsx", "a.ods", "must end in .xlsx"),
    ],
)
def test_refusals(run, tmp_path, book, output, message):
    make(tmp_path, {})
    ran = run("lite", book, "-o", output)
    assert (ran.status, message in ran.err) == (2, True)


def test_the_code_inside_runs_without_the_installed_package(convert, tmp_path):
    """.ci/pyodide does this in Pyodide, for every call of every shipped workbook."""
    script = files_in(convert(make(tmp_path, {}, date_1904=True)))["main.py"]
    (tmp_path / "main.py").write_text(script)
    (tmp_path / "xlwings.py").write_bytes(Path(__file__).with_name("stand_in.py").read_bytes())
    check = """
import sys, tempfile
tempfile.tempdir = sys.argv[1]
import main, xlwings, xl_actuarial
assert xl_actuarial.__file__.startswith(sys.argv[1])
print(xlwings.call(vars(main), "AGE_AT", [[[30000]], [["2026-03-01"]]])[0][0])
print(xlwings.call(vars(main), "QX", [[["TMI4-M"]], [[40]]])[0][0])
"""
    ran = subprocess.run(
        [sys.executable, "-c", check, str(tmp_path)], capture_output=True, text=True, cwd=tmp_path
    )
    assert list(map(float, ran.stdout.split())) == pytest.approx([40, 0.00173]), ran.stderr
    carried = {path.name for path in tmp_path.glob("xl-actuarial-*/xl_actuarial/*")}
    assert carried & {"cells", "cli", "jobs", "portfolios", "recalc", "reports"} == {"cells"}


def test_the_self_check_comes_back_through_recalc(convert):
    copy = convert("self-check")
    assert recalculate(copy).named("verdict") == "PASS"
    assert parts(copy)["xl/styles.xml"] == parts(shipped_workbooks()["self-check"])["xl/styles.xml"]


@CI_ONLY
def test_the_manual(run):
    check_page(run, "lite.md")
