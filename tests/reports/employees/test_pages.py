"""What the report prints: tables that add up, the user's texts, and nothing that is empty."""

import re
import shutil
import subprocess
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

import xl_actuarial as xa
from tests.commands import DOCS
from tests.effort import CI_ONLY
from tests.oracle.basis.mortality import bundled
from tests.portfolios.employees.staff import BASIS, HEADER, ROWS, STAFF, census, totals
from tests.recalc.books import needs_libreoffice
from tests.reports.employees.reports import figures, printed, report, section
from tests.workbooks.templates.test_printed_pages import pages_of, text_of
from xl_actuarial.portfolios.employees.fields import FIELDS
from xl_actuarial.portfolios.employees.wording.phrases import Phrase
from xl_actuarial.reports.employees.labels import printed as in_print

RELEASED = DOCS.parent / "tests/released/samples/57cf5fe/workbooks/employee-benefits.xlsx"
COLUMNS = f"{HEADER},Status,Unit"
BEFORE = [
    f"{ROWS[0]},tetap,A",
    f"{ROWS[1]},tetap,A",
    f"{ROWS[2]},tetap,B",
    "030,Eko,L,1985-03-01,2010-01-01,9000000,tetap,B",
    "031,Lina,P,1995-03-01,2024-01-01,5000000,kontrak,A",
    "032,Joko,L,1996-03-01,2025-01-01,5000000,kontrak,B",
]
AFTER = [
    *BEFORE[:2],
    BEFORE[4].replace("kontrak", "tetap"),
    BEFORE[5],
    "040,Ayu,P,1988-03-01,2012-01-01,7000000,tetap,B",
    "041,Nur,P,2030-03-01,2012-01-01,7000000,tetap,B",
]
EVENTS = "id,date,paid,event\n020,2026-06-30,300000000,settlement\n030,2026-03-31,,transfer\n"
TEXTS = {
    "report_number": "=7/KKA/2027",
    "report_version": "2",
    "report_date": "2027-02-10",
    "actuary": "A. Contoh",
    "prepared_by": "B. Penyusun",
    "firm": "KKA Contoh",
    "plan_description": "Articles 40 to 48. " * 40,
    "plan_risks": "Our own risks.",
    "rate_source": "Government bonds at the year's end",
    "past_service_reason": "A new agreement",
}


def everything(run, *more, **changes):
    """Two years with groups, awards, plan assets, events and a change of plan."""
    Path("awards.csv").write_text("service,months,amount\n25,2,5000000\n35,3,0")
    Path("events.csv").write_text(EVENTS)
    Path("by.toml").write_text('version = 1\n[by.Unit.B]\nsalary_growth = "9.5%"')
    flags, given = ("--by", "Unit", "--layout", "by.toml"), {"awards": "awards.csv"}
    report(run, "old.xlsx", BEFORE, *flags, header=COLUMNS, plan_assets=1e8, **given)
    given |= {"date": "2026-12-31", "plan": "UU27-2026", "long_service_paid": 0}
    given |= {"plan_assets": 1.2e8, "contributions": 1e7, "paid_from_assets": 0} | changes
    flags += ("--previous", "old.xlsx", "--payments", "events.csv")
    return report(run, "new.xlsx", AFTER, *flags, *more, header=COLUMNS, **given)


def closing(title):
    """Of a table whose last line adds up the others."""
    *lines, last = (row[0] for row in section("new.xlsx", title).values())
    assert sum(lines) == pytest.approx(last, abs=0.6 * len(lines))
    return pytest.approx(last, abs=0.1)


def require_clean(path):
    pages = printed(path)
    names = "|".join(name for name in FIELDS if "_" in name)
    assert not re.search(names, str(pages))
    rows = pages["Report"]
    numbers = [int(found[1]) for row in rows if row and (found := re.match(r"(\d+)\. ", row[0]))]
    assert numbers == list(range(1, len(numbers) + 1))
    assert not any(row[1:] and {*row[1:]} == {"–"} for row in rows)
    assert all(any(page[3:]) for page in pages.values())


def test_with_everything_each_table_adds_up_to_the_stored_figures(run):
    everything(run, **TEXTS)
    found, first = figures("new.xlsx"), section("new.xlsx", "Financial")
    assert closing("Movement of the post") == found["obligation"]
    assert closing("Movement: other long") == found["long_service_obligation"]
    assert closing("Movement: fixed-term") == found["fixed_term_pay"] == pytest.approx(1e7, 0.01)
    assert closing("Movement of the net") == first["Net liability (surplus)"][0]
    assert closing("Movement of the net") == found["net_liability"]
    assert closing("Expected expense") == found["total_next_expense"]
    year = section("new.xlsx", "Expense and other")
    assert year["Expense in profit or loss"] == pytest.approx([found["total_expense"]])
    assert year["Loss (gain) in other comprehensive income"] == pytest.approx([found["oci"]])
    lines = section("new.xlsx", "Movement of the post")
    assert {"Transfers in", "Transfers out", "Loss (gain) on settlements"} < lines.keys()
    assert "Loss (gain) on curtailments" not in lines
    pages = printed("new.xlsx")
    for name in ("Groups", "Movement"):
        columns = ([c for c in row if not isinstance(c, str)][-6:] for row in pages[name][3:])
        assert list(map(sum, zip(*columns, strict=True))) == pytest.approx(pages[name][1][-6:])
    assert ["Growth of wages", "9.5%"] in [row[-2:] for row in pages["Terms"]]
    assert "At 25 years of service: 2 × wage + 5,000,000" in str(pages["Terms"])
    text = " ".join(str(cell) for row in pages["Report"] for cell in row)
    assert "Report no. =7/KKA/2027. Version 2. Issued 10 February 2027." in text
    assert all(TEXTS[name].strip() in text for name in list(TEXTS)[3:])
    assert "Liquidity" not in text
    require_clean("new.xlsx")
    sheet = openpyxl.load_workbook("new.xlsx", data_only=True)["Report-Laporan"]
    [row] = [cell.row for cell in sheet["A"] if str(cell.value).startswith("Articles")]
    assert sheet.row_dimensions[row].height > 7 * 12.5


def test_a_first_year_has_one_column_and_no_movement(run):
    ran = report(run, "new.xlsx", plan="UU27-2026")
    pages = printed("new.xlsx")
    assert section("new.xlsx", "Financial")["Net liability (surplus)"] == pytest.approx(
        totals(plan="UU27-2026")[:1]
    )
    assert not re.search("Movement|Checks|gazette|Fixed-term", str(pages["Report"]))
    assert pages.keys() == {"Report", "Notes", "Basis", "Rates", "Example", "Listing"}
    assert not re.search("Curve|From age", str(pages["Basis"]))
    assert "gazette" in ran.out
    assert "gazette" in pages["Basis"][1][0]
    require_clean("new.xlsx")
    ran = report(run, "new.xlsx", plan="UU27-2026", scales_checked="yes")
    assert "gazette" not in ran.out + str(pages := printed("new.xlsx"))
    assert "were checked" in pages["Basis"][1][0]


def test_a_client_taken_over_has_the_booked_figures_beside_ours(run):
    Path("before.csv").write_text("\n".join([HEADER, *ROWS]))
    given = {"opening_obligation": 5e8, "previous_date": "2025-12-31", "benefits_paid": 0}
    given |= {"previous_rate": 0.07, "previous_salary_growth": 0.08, "previous_plan": "PP35-2021"}
    given |= {"date": "2026-12-31", "plan": "UU27-2026", "rate": 0.06}
    report(run, "new.xlsx", ROWS, "--previous", "before.csv", **given)
    assert section("new.xlsx", "Financial")["Net liability (surplus)"][1] == 5e8
    assert section("new.xlsx", "Assumptions")["Discount rate"] == pytest.approx([0.06, 0.07])
    assert closing("Opening balance") == totals()[0]
    assert "plan changed from PP35-2021 to UU27-2026." in str(printed("new.xlsx")["Report"])
    require_clean("new.xlsx")


@CI_ONLY
def test_sak_ep_may_take_remeasurements_to_profit_or_loss(run):
    everything(run, standard="SAK EP")
    usual, rows = figures("new.xlsx"), printed("new.xlsx")["Report"]
    assert "SAK EP" in rows[0][0]
    assert not re.search("PSAK|IAS", str(rows))
    everything(run, standard="SAK EP laba rugi")
    found, year = figures("new.xlsx"), section("new.xlsx", "Expense and other")
    both = pytest.approx(usual["total_expense"] + usual["oci"])
    assert year["Expense in profit or loss"][0] == both
    assert found["total_expense"] == both
    assert year["Loss (gain) in other comprehensive income"] == [found["closing_oci"]] == [0]
    assert closing("Movement of the net") == usual["net_liability"]


@CI_ONLY
def test_the_released_template_fills_and_its_tables_add_up(run):
    ran = everything(run, "--template", str(RELEASED))
    found = figures("new.xlsx")
    assert closing("Movement of the obligation") == found["obligation"]
    assert closing("Profit or loss") == found["expense"]
    assert closing("Movement of the net") == found["obligation"] - 1.2e8
    assert "shown within past service cost" in ran.out
    said = f"the net liability is {found['net_liability']:,.0f}"
    assert said in str(printed("new.xlsx")["Report"][:40])
    everything(run)
    assert found["past_service_cost"] == figures("new.xlsx")["past_service_cost"]
    assert "PSAK 219 only" in everything(run, "--template", str(RELEASED), standard="SAK EP").err


def test_mortality_is_moved_by_a_tenth_and_python_takes_the_texts():
    given = BASIS | {"valuation_date": "2025-12-31", "plan": "UU27-2026"}
    frame = census(firm="Ours")
    valued = xa.value_employees(frame, **given, scales_checked=True, rate_source="Bonds")
    assert valued.attrs["texts"] == {"rate_source": "Bonds", "scales_checked": True}
    assert not re.search("gazette|rate_source", str(valued.attrs["notes"]))
    for shift, times in (("up", 1.1), ("down", 0.9)):
        expected = 0
        for employee in STAFF:
            rates = bundled(f"TMI4-{employee['sex']}")
            table = pd.DataFrame([[x, times * float(1 - rates.p(x))] for x in range(70)])
            own = {name: employee[name] for name in ("age", "service", "wage")}
            call = BASIS | own | {"table": table.to_numpy(), "plan": "UU27-2026"}
            expected += xa.employee_benefit(**call)[0]
        assert valued.attrs["totals"][f"obligation_mortality_{shift}"] == pytest.approx(expected)


def test_a_text_that_cannot_be_printed_whole_is_refused(run):
    assert "over 2,000 characters" in report(run, "new.xlsx", plan_risks="x" * 2001).err


def test_names_in_code_become_words_but_the_users_own_stay():
    english = 'birth_date is in "birth_date" of hire_date.csv (opening_oci).'
    note = Phrase(english, "Isi window dan salary_growth.")
    assert in_print(note, "en") == 'Date of birth is in "birth_date" of hire_date.csv.'
    assert in_print(note, "id") == "Isi masa atribusi dan kenaikan upah."


@CI_ONLY
@needs_libreoffice
@pytest.mark.skipif(not shutil.which("pdftohtml"), reason="pdftohtml is missing")
@pytest.mark.parametrize("language", ["en", "id"])
def test_the_pdf_has_no_small_type_and_its_first_page_has_the_totals(run, language):
    everything(run, "--pdf", "--language", language, **TEXTS)
    command = ["pdftohtml", "-xml", "-stdout", "-i", "-zoom", "3", "new.pdf"]
    xml = subprocess.run(command, capture_output=True, encoding="utf-8").stdout
    assert min(map(int, re.findall(r'<fontspec id="\d+" size="(\d+)"', xml))) >= 3 * 8
    first, found = re.sub("[.,]", "", xml.split("<page ")[1]), figures("new.xlsx")
    assert all(f"{abs(found[k]):.0f}" in first for k in ("net_liability", "total_expense", "oci"))
    assert "A Contoh" in first
    pages = pages_of("new.pdf")
    assert all(max(size for _, size in page) >= 11 and len(page) > 8 for page in pages)
    assert re.search(r"\(Rp (million|juta)\)", text_of(pages))
