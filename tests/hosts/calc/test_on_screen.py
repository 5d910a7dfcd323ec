"""From an office's extract to a valued workbook, and then next month's, by Calc's keys alone."""

import datetime as dt
import sys

import openpyxl
import pytest
import xlsxwriter

from tests.effort import CI_ONLY
from tests.hosts.calc.screen import WIDTH, calc_on_screen, until
from tests.hosts.calc.support import A30, REAL_CALC, require_office
from tests.jobs.conftest import answered, blank, made  # noqa: F401
from tests.jobs.forms import CODES, EXTRACT, Form
from xl_actuarial.hosts.calc import installer

pytestmark = [REAL_CALC, CI_ONLY, pytest.mark.skipif(sys.platform != "linux", reason="It needs X")]
HEADINGS = ("No Polis", "Nama", "KD_PLN", "Usia Masuk", "Tgl Mulai", "Masa Asuransi", "UP (juta)")
POLICIES = [
    ("P-001", "Ani", "DW1", 35, dt.date(2020, 1, 1), 20, 100),
    ("P-002", "Budi", "JK5", 48, dt.date(2023, 1, 1), 10, 250),
    ("P-003", "Citra", "DW1", 29, dt.date(2018, 1, 1), 15, 75),
    ("P-004", "Dewi", "JK5", 41, dt.date(2021, 1, 1), 20, 500),
]
NEW_POLICY = ("P-005", "Eko", "DW1", 52, dt.date(2025, 2, 1), 10, 60)
PER_MILLE = {age: round(0.4 * 1.085 ** (age - 20), 2) for age in range(20, 100)}


def reserve(policy, date):
    """At 5%, year by year, with each year's deaths spread evenly over it."""
    _, _, plan, age, issued, term, millions = policy

    def values(start):
        alive, benefits, premiums = 1, 0, 0
        for year in range(term - start):
            q = PER_MILLE[age + start + year] / 1000
            premiums += alive / 1.05**year
            benefits += alive * q / 1.05 ** (year + 1)
            alive *= 1 - q
        return benefits + (plan == "DW1") * alive / 1.05 ** (term - start), premiums

    premium = values(0)[0] / values(0)[1]
    years = date.year - issued.year
    now, then = (b - premium * a for b, a in (values(years), values(years + 1)))
    share = (date - issued.replace(year=date.year)).days / 365
    q = PER_MILLE[age + years] / 1000
    between = ((1 - share) * q + (1 - q) * then) / (1 - share * q) / 1.05 ** (1 - share)
    return 1e6 * millions * (between if share else now)


def write_extract(path, policies):
    with xlsxwriter.Workbook(path, {"default_date_format": "dd/mm/yyyy"}) as book:
        sheet, table = book.add_worksheet("Polis"), book.add_worksheet("Mortalita")
        sheet.set_column(0, 6, 14)
        for number, row in enumerate([HEADINGS, *policies]):
            sheet.write_row(number, 0, row)
        table.set_column(0, 2, 14)
        table.write_row(0, 0, ("Usia", "Pria (‰)", "Wanita (‰)"))
        for number, (age, rate) in enumerate(PER_MILLE.items(), 1):
            table.write_row(number, 0, (age, 2 * rate, rate))


def reserves_in(folder, date):
    (path,) = folder.glob(f"valued_{date}_*.xlsx")
    header, *rows = openpyxl.load_workbook(path).worksheets[0].values
    return [row[header.index("reserve")] for row in rows]


@pytest.fixture(scope="module")
def office(tmp_path_factory):
    """A profile of its own, since this Calc is ended without warning."""
    require_office(profile := tmp_path_factory.mktemp("profile"))
    return installer.install(profile)


def test_from_an_open_sheet_to_a_valued_workbook_and_then_next_month(office, tmp_path, monkeypatch):
    (folder := tmp_path / "Kantor é 表").mkdir()
    monkeypatch.setenv("XL_ACTUARIAL_HOME", str(tmp_path))
    write_extract(source := folder / "januari.xlsx", POLICIES)
    write_extract(folder / "februari.xlsx", [*POLICIES, NEW_POLICY])
    before = source.read_bytes()
    with calc_on_screen(office, source) as screen:
        screen.turn_to("^januari.xlsx")
        screen.go_to("Mortalita!A1:C81")
        screen.choose("i")
        screen.answer("Home", "Down", "Return", picture="import-choice")
        screen.answer("Return", text="Kantor", picture="import-name")
        screen.answer("Return", picture="import-done")

        screen.turn_to("^januari.xlsx")
        screen.enter("Polis!G2", "120")  # It is never saved.
        screen.press("alt+a")
        screen.picture("menu")
        screen.press("s")
        screen.answer("Home", "Return", picture="choose")
        screen.turn_to("^januari-setup.xlsx")
        screen.picture("start")
        form = Form(folder / "januari-setup.xlsx")
        answers = {"valuation_date": "2026-01-01", "table": "Kantor", "rate": "5%"}
        for name, answer in (answers | {"frequency": "yearly"}).items():
            screen.enter(f"Start!{form.cell(name).coordinate}", answer)
        screen.choose("u")
        screen.answer("Return", picture="refusal")
        screen.turn_to("^januari-setup.xlsx")
        screen.type("product or plan code (product)\n")  # Run has gone to that cell.
        screen.picture("columns")
        for code, meaning in (("DW1", "endowment"), ("JK5", "term")):
            screen.enter(f"Codes!{form.row(CODES, 'KD_PLN', code)[2].coordinate}", meaning)
        screen.picture("codes")
        screen.choose("u")
        screen.answer("Return", picture="result")
        screen.turn_to("^valued_2026-01-01")
        edited = [(*POLICIES[0][:-1], 120), *POLICIES[1:]]
        expected = [reserve(policy, dt.date(2026, 1, 1)) for policy in edited]
        assert reserves_in(folder, "2026-01-01") == pytest.approx(expected, rel=1e-9)

        screen.turn_to("^januari-setup.xlsx")
        screen.enter(f"Start!{form.cell('source').coordinate}", "februari.xlsx")
        screen.enter(f"Start!{form.cell('valuation_date').coordinate}", "2026-02-01")
        screen.choose("u")
        screen.answer("Return", picture="next-month")
        screen.turn_to("^valued_2026-02-01")
    expected = [reserve(policy, dt.date(2026, 2, 1)) for policy in [*POLICIES, NEW_POLICY]]
    assert reserves_in(folder, "2026-02-01") == pytest.approx(expected, rel=1e-9)
    assert source.read_bytes() == before


def test_calc_works_during_a_long_run_which_the_bars_button_stops(
    office,
    answered,  # noqa: F811
    monkeypatch,
    tmp_path_factory,
):
    monkeypatch.setenv("TMPDIR", str(aside := tmp_path_factory.mktemp("aside")))
    header, *rows = EXTRACT.splitlines(keepends=True)
    answered.with_name("des.csv").write_text(header + "".join(rows) * 300_000, "utf-8")
    written = answered.stat().st_mtime
    with calc_on_screen(office, answered) as screen:
        screen.turn_to("^setup.xlsx")
        screen.choose("u")
        until(lambda: list(aside.glob("xl_actuarial_*/xl_actuarial_*")), "the run to begin")
        screen.enter("Start!A2", '=AX("SULT",5%,30)')
        screen.picture("running")
        screen.xdotool("mousemove", WIDTH - 86, 126, "click", 1)
        screen.answer("Return", picture="stopped")
        assert {path.name for path in answered.parent.glob("*.xlsx")} == {"setup.xlsx"}
        screen.turn_to("^setup.xlsx")
        screen.press("ctrl+s")
        until(lambda: answered.stat().st_mtime > written, "the setup to be saved")
        screen.turn_to("^setup.xlsx")
    assert openpyxl.load_workbook(answered, data_only=True)["Start"]["A2"].value == A30


def test_a_new_code_in_the_window_of_a_csv_file_leads_to_a_copy(office, answered):  # noqa: F811
    with calc_on_screen(office, answered, answered.with_name("des.csv")) as screen:
        screen.turn_to("^Text Import")
        screen.press("Return")
        screen.turn_to("^des.csv")
        screen.enter("C3", "JK9")
        screen.turn_to("^setup.xlsx")
        screen.choose("u")
        screen.answer("Home", "Return", picture="window-or-file")
        screen.answer("alt+y", picture="copy")
        screen.turn_to("^setup_2.xlsx")
    assert Form(answered.with_name("setup_2.xlsx")).row(CODES, "KD_PLN", "JK9")
    assert answered.with_name("des.csv").read_text("utf-8") == EXTRACT


def test_explain_s_advice_fills_a_table_and_its_sheet_is_formatted(office, tmp_path):
    with xlsxwriter.Workbook(path := tmp_path / "premium.xlsx") as book:
        book.add_worksheet()
    written = path.stat().st_mtime
    with calc_on_screen(office, path) as screen:
        screen.turn_to("^premium.xlsx")
        screen.enter("A3", '=EXPLAIN("AX","SULT",5%,30)')
        screen.go_to("A3")
        screen.choose("e")
        screen.answer("Return", picture="how-to-spill")
        screen.turn_to("^premium.xlsx")
        screen.press("F2", "space", "ctrl+shift+Return")
        screen.enter("A1", '=NET_PREMIUM("TMI4-M",5%,40,"endowment",3,100000000)')
        screen.go_to("A1")
        screen.choose("e")
        screen.picture("explain")
        screen.press("ctrl+s")
        until(lambda: path.stat().st_mtime > written, "the workbook to be saved")
        screen.turn_to("^premium.xlsx")
    first, working = openpyxl.load_workbook(path, data_only=True)
    assert [row[5] for row in first.values if row[0] == "result"] == [A30]
    assert [working[cell].number_format for cell in ("D8", "F8")] == ["#,##0.00000000", "#,##0.00"]
    ((rule,),) = (each.rules for each in working.conditional_formatting)
    assert rule.dxf.font.b
