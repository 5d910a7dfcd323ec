"""Excel's own functions and operators, against LibreOffice where it has them."""

from pathlib import Path

import pytest

from tests.effort import CI_ONLY
from tests.recalc.books import make, needs_libreoffice, rewrite
from xl_actuarial.hosts.calc.soffice import run_soffice
from xl_actuarial.recalc import Workbook, evaluate_formula, recalculate
from xl_actuarial.recalc.coercion.signatures import SIGNATURES, parameter_kinds
from xl_actuarial.recalc.model.areas import address_of
from xl_actuarial.recalc.xlsx.workbook import WorkbookFile

DATA = {
    "D!A1": [1, 2, 3, 5, 8, 8],
    "D!B1": [-10, 2.5, 3, 4, 7, 1],
    "D!C1": [2, "b", None, "abc", 4, "3"],
    "D!E1": [43831, 44000, 44200, 44500, 45000, 45300],
}
HANDPICKED = Path(__file__).with_name("built_ins.txt").read_text(encoding="utf-8").splitlines()


def assert_same(ours, expected, where):
    if isinstance(expected, float | bool) and isinstance(ours, float | bool):
        assert float(ours) == pytest.approx(float(expected), rel=1e-9), where
    else:
        assert getattr(ours, "code", ours) == getattr(expected, "code", expected), where


@CI_ONLY
@needs_libreoffice
def test_results_agree_with_libreoffice_and_its_saved_file_recalculates(tmp_path):
    cells = {
        f"A{row}": formula if formula[0] == "{" else f"={formula}"
        for row, formula in enumerate(HANDPICKED, 1)
    }
    path = make(tmp_path, DATA | cells, use_future_functions=True)
    rewrite(path, {"xl/worksheets/sheet1.xml": lambda xml: xml.replace(b"<v>999</v>", b"")})
    arguments = ["--convert-to", "xlsx", "--outdir", tmp_path / "calc", path]
    run_soffice(tmp_path / "profile", arguments, seconds=120)
    resaved = tmp_path / "calc" / path.name
    theirs = WorkbookFile(resaved).book.sheets["s"].stored
    for result in (recalculate(path), recalculate(resaved)):
        for row, formula in enumerate(HANDPICKED, 1):
            assert_same(result.value("S", f"A{row}"), theirs[row, 1], formula)


def test_every_listed_function_exists():
    samples = {"t": '"1"', "b": "TRUE"}
    for name, signature in SIGNATURES.items():
        count = len(signature.partition("|")[0].partition("(")[0])
        kinds = parameter_kinds(name, count)
        arguments = [samples.get(kind, "{1;2}" if kind.isupper() else "1") for kind in kinds]
        result = evaluate_formula(f"{name}({','.join(arguments)})")
        assert getattr(result, "code", "") != "#NAME?", name
        assert "arguments:" not in getattr(result, "reason", ""), name


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("SEQUENCE(,3,5,2)", [[5, 7, 9]]),
        ("SORT({3,1,2},1,-1,TRUE)", [[3, 2, 1]]),
        ('SORT({"b",1;"A",2;7,3})', [[7, 3], ["A", 2], ["b", 1]]),
        ("SORTBY({1;2;3},{1;1;0},1,{1;2;0},-1)", [[3], [2], [1]]),
        ('UNIQUE({1;1;"a";"A";TRUE})', [[1], ["a"], [True]]),
        ("UNIQUE({1,1,2},TRUE,TRUE)", 2),
        ("FILTER({1,2,3},{1,0,1})", [[1, 3]]),
        ('FILTER({1;2},{0;0},"none")', "none"),
        ("TAKE({1,2;3,4},,-1)", [[2], [4]]),
        ("DROP({1,2;3,4},1)", [[3, 4]]),
        ("IFNA(HSTACK({1;2},3),0)", [[1, 3], [2, 0]]),
        ("VSTACK({1,2},{3,4})", [[1, 2], [3, 4]]),
        ("CHOOSECOLS({1,2,3},{-1,1})", [[3, 1]]),
        ("CHOOSEROWS({1;2;3},2)", 2),
        ("TOROW({1,2;3,#N/A},2,TRUE)", [[1, 3, 2]]),
        ('XLOOKUP(2.5,{3,1,2},{"c","a","b"},,-1)', "b"),
        ('XLOOKUP(1.5,{3,1,2},{"c","a","b"},,1)', "b"),
        ("XLOOKUP({1;9},{1;2},{5;6},0)", [[5], [0]]),
        ("XLOOKUP(2,{1;2},{5,6;7,8})", [[7, 8]]),
        ("XMATCH(1,{1,2,1},0,-1)", 3),
        ('XMATCH("a*",{"ab","a*"})', 2),
        ("MAP({1,2},{3,4},LAMBDA(a,b,a*b))", [[3, 8]]),
        ("SCAN(1,{1;2;3},LAMBDA(a,b,a*b))", [[1], [2], [6]]),
        ("REDUCE(0,{1,2},LAMBDA(a,b,HSTACK(a,b*2)))", [[0, 2, 4]]),
        ("BYROW({1,2;3,4},LAMBDA(r,SUM(r)))", [[3], [7]]),
        ("BYCOL({1,2;3,4},LAMBDA(c,SUM(c)))", [[4, 6]]),
        ("LET(x,2,f,LAMBDA(y,x*y),f(4))", 8),
        ("LAMBDA(x,x+1)(2)", 3),
        ('IFS({1,2}=1,"a",TRUE,"b")', [["a", "b"]]),
        ("MINVERSE({2,0;0,4})", [[0.5, 0], [0, 0.25]]),
        ("RAND()=RAND()", False),
        ("RANDARRAY(2,,3,3,TRUE)", [[3], [3]]),
        ("MAKEARRAY(2,2,LAMBDA(i,j,10*i+j))", [[11, 12], [21, 22]]),
        ("BYROW({1,2;3,4},_xleta.SUM)", [[3], [7]]),
        ("IFNA(XMATCH({0,1.5,9},{2,1,2},1,-1),0)", [[2, 3, 0]]),
    ],
)
def test_functions_newer_than_libreoffice(formula, expected):
    assert evaluate_formula(formula) == expected


@pytest.mark.parametrize(
    ("formula", "code"),
    [
        ("SUMPRODUCT({1,2},{1,2,3})", "#VALUE!"),
        ("SEQUENCE(1E6,1E4)", "#NUM!"),
        ("FILTER({1;2},{1;#N/A})", "#N/A"),
        ("(-8)^0.5", "#NUM!"),
        ("1E308*10", "#NUM!"),
        ("VLOOKUP(1,{1,2},3)", "#REF!"),
        ('IFERROR(TEXT(1,"[$-421]mmmm"),"")', "#VALUE!"),
        ('IFERROR(TEXT(5,"000-000"),0)', "#VALUE!"),
        ('IFERROR(TEXT(5,"0,000"),0)', "#VALUE!"),
        ('IFERROR(COUNTIF({1},">1/2/2026"),0)', "#VALUE!"),
        ("IFERROR(BETA.DIST(0.25,1E6,3E6,TRUE),0)", "#NUM!"),
        ("IFERROR(PRICE(45000,48000,0.06,0.07,100,2,3),0)", "#NUM!"),
        ("GCD(-4,6)", "#NUM!"),
        ('IFERROR(DATEVALUE("1/2/2026"),0)', "#VALUE!"),
    ],
)
def test_errors(formula, code):
    assert evaluate_formula(formula).code == code


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ('TEXT(1234567.891,"""Rp. ""#.##0,00")', "Rp. 1.234.567,89"),
        ('TEXT(-1234.5,"#.##0;(#.##0)")', "(1.235)"),
        ('TEXT(1234.5,"Rp. #.##0,-")', "Rp. 1.235,-"),
        ('TEXT(0.0555,"0,00%")', "5,55%"),
        ('COUNTIF({2;3},">2,5")', 1),
        ('COUNTIF({"1-5";"6-10"},"1-5")', 1),
        ('COUNTIF({"001";"1";1},"001")', 3),
        ('COUNTIF({#N/A;1},"#N/A")', 1),
        ('COUNTIF({"a"}&REPT("a",200),"*a*a*a*a*a*a*a*a*b")', 0),
        ('ISNUMBER(VALUE("123-456-X"))', False),
        ('MONTH("17 Agustus 2026")', 8),
        # One coupon left, half a year away: (100 + 10) / (1 + 0.08 / 2), less 5 accrued.
        ("PRICE(DATE(2026,1,1),DATE(2026,7,1),0.1,0.08,100,1)", pytest.approx(110 / 1.04 - 5)),
    ],
)
def test_where_libreoffice_is_no_guide(formula, expected):
    assert evaluate_formula(formula) == expected


def test_results_agree_with_those_that_excel_saved(shared_data):
    workbook = Workbook(shared_data / "real-tables" / "tmi_iv_mortality_table.xlsx")
    result = workbook.recalculate()
    assert result.formula_count > 3000
    for sheet in workbook.file.book.sheets.values():
        for place, formula in sheet.formulas.items():
            ours = result.value(sheet.name, address_of(*place))
            assert_same(ours, sheet.stored[place], formula.location)
