"""The repair macro, run in pyOpenVBA's model of Excel."""

import pytest
from pyopenvba import interpreter as vba
from pyopenvba.apps.excel import Application, Range
from pyopenvba.formula._calc import registry

from tests.hosts.excel.harness.model import error
from tests.hosts.lite.books import with_own_life_ax

THEIRS = r"'C:\Users\O''Neil (HQ)\XLSTART\xl_actuarial.xlam'!"
CURES = [
    (f"={THEIRS}AX(A1,5%,40)", "=AX(A1,5%,40)"),
    (f"=2*@{THEIRS}ax(A1,{THEIRS}LX(A1,1),40)", "=2*@AX(A1,LX(A1,1),40)"),
    ("=XL_ACTUARIAL.XLAM!QX(A1,1)", "=QX(A1,1)"),
    ("='https://example.com/a b/xl_actuarial.xlam'!QX(A1,1)", "=QX(A1,1)"),
    ("=SUM(1,\n_xludf.net_premium(A1))", "=SUM(1,\nNET_PREMIUM(A1))"),
    ('="say ""_xludf.AX("""&_xludf.AX(A1)', '="say ""_xludf.AX("""&AX(A1)'),
    (
        "=Policies[[#This Row],[it''s '[x]]+_xludf.AX(A1)",
        "=Policies[[#This Row],[it''s '[x]]+AX(A1)",
    ),
    ("=_xldudf_NET_PREMIUM(A1)/_xldudf_AX(A1)", "=NET_PREMIUM(A1)/AX(A1)"),
    ("=_xldudf_LIFE_AX(1)/_xldudf_XL_ACTUARIAL_QX(1)", "=AX(1)/QX(1)"),
    ("=_xldudf_LIFE_PV(1)/_xldudf_life_px(1)", "=LIFE_PV(1)/PX(1)"),
    ("=AX(A1)", "=AX(A1)"),
]
NOT_OURS = [
    "=MAX(A1)+TAX(1)+AX1+AX",
    '="AX("&A1',
    "='AX(1)'!A1",
    "=Policies[AX(1)]",
    r"='C:\other.xlam'!AX(1)",
    "=my_xl_actuarial.xlam!AX(1)",
    "=_xldudf_CONTOSO_AX(1)+_xldudf_HELLO(1)",
    "=LIFE_AX(1)+_xludf.LIFE_AX(1)+_xldudf_LIFE_ANNUITY(1)",
    "=SUM(exposure)/SUMPRODUCT(exposure,(A1:A2))",
    "=(1)",
]


def test_only_our_calls_lose_their_prefixes(addin):
    addin.app.add_module(
        "Function Plain(text)\nDim finder As New ActuarialFormulas\n"
        "Plain = finder.WithPlainCalls(text)\nEnd Function"
    )
    assert [addin.app.run("Plain", before) for before, _ in CURES] == [after for _, after in CURES]
    assert {addin.app.run("Plain", formula) for formula in NOT_OURS} == {""}


def enter(addin, address, formula, through="Formula2"):
    addin.cells(address).vba_set(through, formula)


def test_repair_keeps_each_kind_of_formula(addin):
    enter(addin, "A1", "=_xludf.DISCOUNT_FACTOR(25%,1)", "Formula")
    enter(addin, "B1", "=_xldudf_DISCOUNT_FACTOR(25%,{1;2})")
    enter(addin, "C1:C2", "=_xludf.DISCOUNT_FACTOR(25%,{1;2})", "FormulaArray")
    enter(addin, "D1", "=_xludf.DISCOUNT_FACTOR(25%,1)")
    addin.cells("D1").vba_set("NumberFormat", "@")
    enter(addin, "E1", "=A1*10")
    addin.put("F1", "AX(1)")
    addin.book.names_.vba_get("Add", ["v", "=_xludf.DISCOUNT_FACTOR(25%,1)"])

    addin.click("Repair Workbook")

    assert addin.messages == ["Formulas entered again: 5\nLinks repointed: 0"]
    assert addin.sheet.value("A1:F1") == [pytest.approx([0.8, 0.8, 0.8, 0.8, 8, "AX(1)"])]
    assert addin.sheet.value("B2:C2") == [pytest.approx([0.64, 0.64])]
    assert addin.cells("B1").vba_get("HasSpill") is True
    assert addin.cells("C2").vba_get("FormulaArray") == "=DISCOUNT_FACTOR(25%,{1;2})"
    assert addin.cells("D1").vba_get("NumberFormat") == "@"
    assert addin.app.evaluate('ActiveWorkbook.Names("v").RefersTo') == "=DISCOUNT_FACTOR(25%,1)"
    assert addin.app.evaluate("Application.Calculation = xlCalculationAutomatic") is True
    assert addin.app.evaluate("Application.EnableEvents") is True


def test_the_user_s_own_lite_function_is_left_alone(addin, tmp_path):
    path = with_own_life_ax(tmp_path)
    addin.add_member(type(addin.book), "FullName", lambda _: str(path))
    enter(addin, "A1", '=_xldudf_LIFE_AX("SULT",5%,30)')
    enter(addin, "A2", '=_xldudf_XL_ACTUARIAL_AX("SULT",5%,30)')
    addin.click("Repair Workbook")
    assert addin.sheet.value("A1:A2") == [[error("#NAME?")], [pytest.approx(0.07698, abs=6e-6)]]


def test_lite_s_calls_stay_if_python_cannot_tell_whose_they_are(simulated):
    simulated.windows.broken = "python"
    enter(simulated, "A1", '=_xldudf_LIFE_AX("SULT",5%,30)')
    simulated.click("Repair Workbook")
    assert "Python did not answer" in simulated.messages[0]
    assert simulated.sheet.value("A1") == error("#NAME?")


def test_only_links_to_our_addin_are_repointed(addin):
    addin.links += [r"D:\Them\XL_Actuarial.xlam", r"D:\Them\prices.xlsx", str(addin.path)]
    addin.run_macro("ActuarialRepair")
    assert addin.links == [str(addin.path), r"D:\Them\prices.xlsx", str(addin.path)]
    assert addin.messages == ["Formulas entered again: 0\nLinks repointed: 1"]


def test_a_protected_sheet_is_reported(addin):
    enter(addin, "A1", "=DISCOUNT_FACTOR(25%,1)")
    addin.sheet.sheet.vba_get("Protect")
    addin.run_macro("ActuarialRepair")
    assert "Not repaired: 1\nThe sheet Sheet1: it is protected" in addin.messages[0]


def refuse(number):
    def member(*arguments):
        raise vba.VBARuntimeError(number, "Refused")

    return member


def test_a_refused_formula_is_listed_and_the_rest_repaired(addin):
    enter(addin, "A1:A2", "=DISCOUNT_FACTOR(25%,{1;2})", "FormulaArray")
    enter(addin, "B3", "=_xludf.DISCOUNT_FACTOR(25%,1)")
    read = Range._vba_members["formulaarray"].getter
    addin.add_member(Range, "FormulaArray", read, setter=refuse(1004))
    addin.run_macro("ActuarialRepair")
    assert "Not repaired: 1\nSheet1!A1:A2: enter it again by hand." in addin.messages[0]
    assert addin.sheet.value("B3") == pytest.approx(0.8)


def test_an_excel_without_dynamic_arrays(addin):
    enter(addin, "A1", "=_xludf.DISCOUNT_FACTOR(25%,1)", "Formula")
    addin.add_member(Range, "Formula2", refuse(438), setter=refuse(438))
    addin.run_macro("ActuarialRepair")
    assert addin.sheet.formula("A1") == "=DISCOUNT_FACTOR(25%,1)"


def test_settings_come_back_after_an_unforeseen_error(addin):
    addin.add_member(type(addin.book), "LinkSources", refuse(1004), "Type")
    addin.run_macro("ActuarialRepair")
    assert "The rest of the workbook: Refused" in addin.messages[0]
    assert addin.app.evaluate("Application.Calculation = xlCalculationAutomatic") is True
    assert addin.app.evaluate("Application.EnableEvents") is True


YES, NO = vba.VBAInt(6, "Integer"), vba.VBAInt(7, "Integer")


def enter_unbound(addin, address):
    with pytest.MonkeyPatch.context() as patch:
        patch.delitem(registry.FUNCTIONS, "DISCOUNT_FACTOR")
        enter(addin, address, "=DISCOUNT_FACTOR(25%,1)")
        assert addin.sheet.value(address) == error("#NAME?")


def opened(addin, answer=NO):
    addin.app.interpreter.answers.append(answer)
    addin.app.run("host_WorkbookOpen", addin.book)
    return addin.messages


def test_opening_repoints_our_link_in_silence_and_leaves_nothing_to_save(addin):
    addin.links += [r"D:\Them\xl_actuarial.xlam", r"D:\Them\prices.xlsx"]
    addin.book.vba_set("Saved", True)
    assert opened(addin) == []
    assert addin.links == [str(addin.path), r"D:\Them\prices.xlsx"]
    assert addin.book.vba_get("Saved") is True


@pytest.mark.parametrize(("answer", "shown"), [(YES, pytest.approx(0.8)), (NO, error("#NAME?"))])
def test_opening_offers_repair_when_our_calls_show_name(addin, answer, shown):
    enter(addin, "A1", "=1/0")
    enter_unbound(addin, "A2")
    offer, *report = opened(addin, answer)
    assert "show #NAME?. Repair it?" in offer
    assert len(report) == (answer is YES)
    assert addin.sheet.value("A2") == shown


@pytest.mark.parametrize("formula", ["=1", "=THEIR_FUNCTION(1)", '=AX("SULT",5%,-1)'])
def test_opening_offers_nothing_for_other_errors(addin, formula):
    enter(addin, "A1", formula)
    assert opened(addin) == []


@pytest.mark.parametrize("setting", ["DisplayAlerts", "Visible"])
def test_opening_asks_nothing_of_a_script(addin, setting):
    enter_unbound(addin, "A1")
    addin.add_member(Application, setting, lambda _: False)
    assert opened(addin) == []


def test_a_workbook_opens_whatever_goes_wrong(addin):
    addin.add_member(type(addin.book), "LinkSources", refuse(1004), "Type")
    assert opened(addin) == []
