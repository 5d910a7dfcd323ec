"""Formulas in real Calc, by both ways in: loaded from a file, and typed."""

import re
import zipfile

import openpyxl
import pytest
from openpyxl.packaging.relationship import Relationship
from openpyxl.workbook.external_link.external import ExternalBook, ExternalLink

from tests.effort import CI_ONLY
from tests.hosts.calc.support import A30, A45_CONTINUOUS, REAL_CALC, ROOT, workbook
from tests.hosts.lite.books import with_own_life_ax
from tests.released.results import SAMPLES
from xl_actuarial.functions import CATALOGUE
from xl_actuarial.hosts.commands.workbook_list import shipped_workbooks
from xl_actuarial.hosts.lite.workbook_copy import copy_for_lite
from xl_actuarial.recalc import Workbook
from xl_actuarial.recalc.model.areas import address_of

pytestmark = REAL_CALC

# Z1 is blank, Y1 is an error, W1:X4 is a table, and U1:V3 is a block with a blank row.
INPUTS = {"Y1": "=1/0", "W1": "age", "X1": "qx", "W2": 60, "X2": 0.1, "W3": 61, "X3": 0.5}
INPUTS |= {"W4": 62, "X4": 1, "U1": "alpha", "V1": 0.02, "U3": "beta", "V3": 0.02}
UNUSED_PAIRS = "".join(
    f',"{name}",0'
    for name in (
        *("gamma_prime", "initial_pct", "renewal_pct", "initial_fixed", "renewal_fixed"),
        *("claim_fixed", "deferral", "premium_deferral", "duration"),
    )
)
CASES = {
    '=AX("SULT",5%,30)': A30,
    '=AX("SULT",5%,45,,"continuous")': A45_CONTINUOUS,
    '=AX("SULT",5%,45, ,"continuous",,)': A45_CONTINUOUS,
    '=AX("SULT",5%,45,Z1,"continuous")': A45_CONTINUOUS,
    '=AX("SULT",5%,30,"deferral",Z1,"term",)': A30,
    '=IF(FALSE,,SUM(AX("SULT",5%,MAX(30,),,1),))': A30,
    '=AX("SULT",5%,30,0)': 0,
    '=AX("SULT",0,30)': pytest.approx(1),
    '=AX("SULT",5%,Z1)': "#VALUE!",
    '=AX("CSO1941",5%,,10)': "#VALUE!",
    '=AX("SULT",Z1,30)': "#VALUE!",
    '=AX("SULT",5%,-1)': "#NUM!",
    '=AX("tabel ñ 表",5%,30)': "#N/A",
    '=AX("SULT",5%,30,Y1)': "#DIV/0!",
    '=IFERROR(AX("SULT",5%,Y1),"caught")': "caught",
    '=LEN("AX(1;;2)")+0*AX("SULT",5%,30,,1)': 8,
    "=ANNUITY(W1:X9,100%,60)": pytest.approx(1 + 0.9 / 2 + 0.9 * 0.5 / 4),
    "=QX(ADJUST_TABLE(W1:X4,2),60)": pytest.approx(0.2),
    "=INDEX(TABLES(),1,1)": "name",
    "=ANNUITY_CERTAIN(0,3,1,,5000000000)": pytest.approx(15e9),
    # Mandur 2011, Example 4.17, in 29 arguments.
    '=GROSS_PREMIUM("CSO1941",2.5%,20,"whole_life",,1E7,U1:V3,"gamma",0.1%,"net_loading",2.5%'
    f"{UNUSED_PAIRS})": pytest.approx(148373.93, abs=0.006),
}
PLACES = {f"A{row}": formula for row, formula in enumerate(CASES, 1)}


def by_formula(values):
    return {PLACES[place]: value for place, value in values.items()}


def stored_formulas(path):
    with zipfile.ZipFile(path) as archive:
        return re.findall("<f[^>]*>([^<]*)", archive.read("xl/worksheets/sheet1.xml").decode())


def test_loaded_formulas_are_right_and_stay_so_when_saved(in_calc, tmp_path):
    path = workbook(tmp_path / "in.xlsx", INPUTS | PLACES)
    xlsx, ods, look = tmp_path / "out.xlsx", tmp_path / "out.ods", ("values", *PLACES)
    modified, *sights = in_calc(
        *[("open", path), ("is_modified",), look, ("save", xlsx), ("save", ods)],
        *[("open", xlsx), ("recalculate",), look],
        *[("open", ods), ("recalculate",), ("pause",), look],
    )
    assert not modified
    assert [by_formula(sight) for sight in sights] == [CASES] * 3
    assert 'AX("SULT",5%,45,"","continuous")' in [
        text.replace("&quot;", '"') for text in stored_formulas(xlsx)
    ]


def test_typed_formulas_are_never_wrong_and_are_saved_with_plain_names(in_calc, tmp_path):
    path, saved = workbook(tmp_path / "in.xlsx", INPUTS), tmp_path / "out.xlsx"
    typing = [("type", *entry) for entry in PLACES.items()]
    at_once, settled = in_calc(
        *[("open", path), *typing, ("values", *PLACES), ("pause",), ("values", *PLACES)],
        *[("type", "B1", '=NET_PREMIUM("SULT",5%,30,"whole_life")'), ("save", saved)],
    )
    assert by_formula(settled) == CASES
    for formula, value in by_formula(at_once).items():
        assert value == CASES[formula] or re.match("#|Err:", str(value)), formula
    formulas = stored_formulas(saved)
    assert any(text.startswith("NET_PREMIUM(") for text in formulas)
    assert not any("XLACTUARIAL" in text.upper() for text in formulas)


def test_arrays_carry_errors_and_blanks_in_their_own_cells(in_calc, tmp_path):
    formula = '=AX("SULT",5%,A1:A3,,1)'
    path = workbook(tmp_path / "in.xlsx", {"A1": 30, "A2": -1, "B1:B3": formula})
    loaded, typed = in_calc(
        *[("open", path), ("values", "B1", "B2", "B3")],
        *[("type_array", "C1:C3", formula.replace(",", ";")), ("pause",)],
        ("values", "C1", "C2", "C3"),
    )
    assert list(loaded.values()) == list(typed.values()) == [A30, "#NUM!", "#VALUE!"]


def test_a_typed_array_is_given_its_full_size_despite_a_zero_or_a_blank(in_calc):
    table = '=ROWS(LIFE_TABLE("CSO1941",0))'
    schedule = '=ROWS(RESERVE_SCHEDULE("SULT",5%,30,"term",10,1,Z1))'
    typing = [("type", "A1", table), ("type", "A2", schedule)]
    assert in_calc(("open",), *typing, ("values", "A1", "A2")) == [{"A1": 101, "A2": 11}]


def test_a_typed_array_takes_a_late_option_s_range_whole(in_calc):
    """Calc sizes the array by this first answer, before the formula is mended."""
    fund = '=UNIT_FUND(0.1;35;5;100;1000;"added";"fee";1;"cost_table";"TMI4-M";"allocation";{})'
    typing = [("type", "Y1", "0.6"), ("type", "Y2", "0.8")]
    typing += [("type_array", "A1:K6", fund.format("{0.6|0.8}"))]
    typing += [("type_array", "A11:K16", fund.format("Y1:Y2"))]
    (seen,) = in_calc(("open",), *typing, ("values", "D2", "D6", "D12", "D16"))
    assert list(seen.values()) == [60, 80, 60, 80]


def test_skips_are_filled_in_names_and_on_protected_sheets(in_calc, tmp_path):
    def prepare(book, sheet):
        book.define_name("whole_life", '=AX("SULT",5%,30,,1)')
        sheet.protect("secret")

    cells = {"A1": "=whole_life", "A2": '=AX("SULT",5%,30,,1)'}
    path = workbook(tmp_path / "in.xlsx", cells, prepare)
    assert in_calc(("open", path), ("values", *cells)) == [{"A1": A30, "A2": A30}]


def test_a_skip_that_cannot_be_filled_is_an_error_until_the_user_fills_it(in_calc, tmp_path):
    def prepare(book, sheet):
        sheet.add_table("D1:D2", {"name": "Lives", "columns": [{"header": "age"}], "data": [[30]]})

    path = workbook(tmp_path / "in.xlsx", {"A1": '=AX("SULT",5%,Lives[age],,1)'}, prepare)
    look = [("pause",), ("values", "A1"), ("has_warning",)]
    fill = ("type", "A1", '=AX("SULT",5%,Lives[age],"",1)')
    sights = in_calc(("open", path), ("values", "A1"), *look, fill, *look)
    assert sights == [{"A1": "#N/A"}, {"A1": "#N/A"}, True, {"A1": A30}, False]


def test_a_skip_in_a_protected_array_is_an_error(in_calc, tmp_path):
    cells = {"A1:A2": '=AX("SULT",5%,30,,1)'}
    path = workbook(tmp_path / "in.xlsx", cells, lambda _, sheet: sheet.protect("secret"))
    assert in_calc(("open", path), ("values", "A1")) == [{"A1": "#N/A"}]


def test_calls_as_excel_stores_them_work_unless_they_are_another_add_in_s(in_calc, tmp_path):
    steps = []
    for add_in in ("xl_actuarial", "other"):
        book, path = openpyxl.Workbook(), tmp_path / f"{add_in}.xlsx"
        link = ExternalLink(externalBook=ExternalBook(id="rId1"))
        target = (tmp_path / f"{add_in}.xlam").as_uri()
        link.file_link = Relationship(
            type="externalLinkPath", Target=target, TargetMode="External", Id="rId1"
        )
        book._external_links.append(link)
        book.active.append(['=[1]!AX("SULT",5%,30,,1)', '=_xludf.AX("SULT",5%,30)'])
        book.save(path)
        steps += [("open", path), ("values", "A1", "B1")]
    assert in_calc(*steps) == [{"A1": A30, "B1": A30}, {"A1": "#NAME?", "B1": A30}]


@CI_ONLY
def test_a_copy_for_lite_comes_back(in_calc, tmp_path):
    copy_for_lite(Workbook(shipped_workbooks()["self-check"]), copy := tmp_path / "lite.xlsx")
    assert in_calc(("open", copy), ("recalculate",), ("named", "verdict")) == ["PASS"]


def test_lite_s_names_are_mapped_back_unless_they_are_the_user_s(in_calc, tmp_path):
    own, steps = with_own_life_ax(tmp_path), []
    copy_for_lite(Workbook(own), copy := tmp_path / "lite.xlsx")
    cells = {"A1": '=_xldudf_LIFE_ANNUITY("SULT",5%,30)', "A2": '=_xldudf_LIFE_AX("SULT",5%,30)'}
    for path in (own, copy, workbook(tmp_path / "plain.xlsx", cells)):
        steps += [("open", path), ("recalculate",), ("values", "A1", "A2")]
    assert in_calc(*steps) == [{"A1": "#NAME?", "A2": A30}] * 3


def test_a_copy_for_lite_by_57cf5fe_comes_back(in_calc):
    old = SAMPLES / "57cf5fe" / "workbooks" / "lite-copy.xlsx"
    sheet = next(iter(Workbook(old).file.book.sheets.values()))
    calls = {
        address_of(*place): pytest.approx(sheet.stored[place])
        for place, formula in sheet.formulas.items()
        if "_xldudf_" in formula.text
    }
    assert calls
    assert in_calc(("open", old, "ReadOnly"), ("recalculate",), ("values", *calls)) == [calls]


def test_the_study_of_57cf5fe_recalculates_in_full_as_soon_as_it_opens(in_calc):
    """It has the name `exposure`, and ranges of "" that several threads would pass as 0."""
    old = SAMPLES / "57cf5fe" / "workbooks" / "mortality-study.xlsx"
    looks = [("named", "problem"), ("named", "total_deaths")]
    assert in_calc(("open", old, "ReadOnly"), ("pause",), ("recalculate",), *looks) == ["", 4721]


def test_one_undo_takes_back_a_typed_formula(in_calc):
    assert in_calc(
        *[("open",), ("type", "A1", "7"), ("type", "A1", '=AX("SULT",5%,30,,1)'), ("pause",)],
        *[("formulas", "A1"), ("undo",), ("formulas", "A1")],
    ) == [{"A1": '=AX("SULT";5%;30;"";1)'}, {"A1": "7"}]


def test_a_typed_formula_has_its_value_when_calculation_is_manual(in_calc):
    typing = ("type", "A1", '=AX("SULT",5%,30,Z1)')
    steps = [("open",), ("calculate_by_hand",), typing, ("recalculate",), ("pause",)]
    steps.append(("values", "A1"))
    assert in_calc(*steps) == [{"A1": A30}]


def test_no_formula_is_rewritten_while_basic_runs(in_calc):
    during, after = in_calc(
        *[("open",), ("type_in_a_macro", "A1", '=AX("SULT",5%,30)')],
        *[("pause",), ("formulas", "A1")],
    )
    assert during.startswith("=ORG.XLACTUARIAL.")
    assert after == {"A1": '=AX("SULT";5%;30)'}


def test_the_wizard_has_help_for_every_function_and_argument(in_calc):
    (wizard,) = in_calc(("open",), ("wizard",))
    for name, function in CATALOGUE.items():
        summary, arguments = wizard[name]
        assert summary.startswith(function.summary)
        assert (len(arguments) > len(function.positional)) == function.takes_pairs
        assert all(text for _, text in arguments)
        for (label, text), parameter in zip(arguments, function.positional, strict=False):
            assert label.strip() == parameter.name
            assert text.endswith(parameter.help)


def test_the_manual_s_formulas_give_what_it_says(in_calc):
    page = (ROOT / "docs/install/calc.md").read_text(encoding="utf-8")
    examples = re.findall(r"^\| `(=.+?)` \| `?([^ |`]+)", page, re.MULTILINE)
    assert len(examples) == page.count("`=") > 0
    places = [f"A{row}" for row in range(1, len(examples) + 1)]
    typing = [("type", place, text) for place, (text, _) in zip(places, examples, strict=True)]
    (values,) = in_calc(("open",), *typing, ("pause",), ("values", *places))
    shown = [value if isinstance(value, str) else f"{value:.5f}" for value in values.values()]
    assert shown == [result for _, result in examples]
