"""The report's figures and lists, its template, and the same template used live."""

import datetime as dt
import re
import shutil
import subprocess
from pathlib import Path

import openpyxl
import pytest
from openpyxl.styles import Font

from tests.effort import CI_ONLY, first_or_all
from tests.oracle.employees.lump_sums import benefit_maturity
from tests.portfolios.employees.staff import BASIS, HEADER, ROWS, expected, totals
from tests.recalc.books import needs_libreoffice
from tests.reports.employees.reports import TEMPLATE, figures, report, section, sheets
from xl_actuarial.recalc import Workbook

BAD = [f"{100 + k},=Nama{k},L,1990-01-01,2015-01-01,0" for k in range(12)]


def test_every_disclosure_against_the_oracle(run):
    assert report(run, "report.xlsx", example="12").status == 0
    book, found = sheets("report.xlsx"), figures("report.xlsx")
    for shift, changes in {
        "": {},
        "_rate_up": {"rate": 0.08},
        "_rate_down": {"rate": 0.06},
        "_growth_up": {"salary_growth": 0.09},
        "_growth_down": {"salary_growth": 0.07},
        "_resignation_up": {"resignation": 1.1 * BASIS["resignation"]},
        "_resignation_down": {"resignation": 0.9 * BASIS["resignation"]},
    }.items():
        both = [found[f"obligation{shift}"], found[f"service_cost{shift}"]]
        assert both == pytest.approx(totals(**changes))
    maturity = expected(function=benefit_maturity)
    lines = [row for row in book["Report"] if re.match(r"Under 1|\d+ (to \d+ )?years", str(row[0]))]
    printed = [row[column] for column in (1, 3) for row in lines]
    assert printed == pytest.approx(totals(function=benefit_maturity)[1:])
    duration = sum(row[0] * sum(row[1:7]) for row in maturity) / totals()[0]
    assert section("report.xlsx", "Financial")["Duration of the obligation, in years"][
        0
    ] == pytest.approx(duration)
    for row, own in zip(book["Listing"][3:], expected(), strict=True):
        assert list(row[12:14]) == pytest.approx(own)
    assert "012 Sri" in book["Example"][0][0]
    working = [sum(row[column] for row in book["Example"][5:]) for column in (8, 9)]
    assert working == pytest.approx(expected()[1])
    assert not any(map(any, book["Inputs"]))
    assert "not a signed actuarial opinion" in book["Report"][4][0]
    assert "gazette" not in str(book["Report"])


def test_rows_that_fail_are_counted_and_named_on_the_first_page_and_names_stay_text(run):
    ran = report(run, "report.xlsx", [*ROWS, *BAD], "--language", "id", plan="UU27-2026")
    book = sheets("report.xlsx")
    first_page = str(book["Report"][:60])
    assert ran.status == 1
    assert (
        section("report.xlsx", "Baris data")["Tidak dapat dinilai, tidak masuk dalam jumlah"][0]
        == 12
    )
    assert "Baris 5, 100 =Nama0: Upah nol atau kosong" in first_page
    assert "Baris lainnya tercantum" in first_page
    assert "Lembaran Negara" not in first_page
    assert "bukan dengan Lembaran Negara" in book["Basis"][1][0]
    listing = openpyxl.load_workbook("report.xlsx")["Listing-Rincian"]
    assert [(c.value, c.data_type) for c in (listing["B4"], listing["C18"])] == [
        ("007", "s"),
        ("=Nama11", "s"),
    ]


@CI_ONLY
def test_a_firm_restyles_the_template(run):
    book = openpyxl.load_workbook(TEMPLATE)
    book["Listing-Rincian"]["C4"].font = Font(name="Georgia")
    book["Report-Laporan"]["A1"] = "KKA Contoh"
    book["Report-Laporan"]["G1"] = "=SUM(INDEX(listing,0,13))"
    book.save("ours.xlsx")
    assert report(run, "report.xlsx", ROWS, "--template", "ours.xlsx").status == 0
    made = openpyxl.load_workbook("report.xlsx", data_only=True)
    assert made["Listing-Rincian"]["C6"].font.name == "Georgia"
    assert made["Report-Laporan"]["A1"].value == "KKA Contoh"
    assert made["Report-Laporan"]["G1"].value == pytest.approx(totals()[0])

    book["Notes-Catatan"]["A30"] = "Signed by"
    book.save("ours.xlsx")
    assert "is below a list" in report(run, "report.xlsx", ROWS, "--template", "ours.xlsx").err


COMMAND_ONLY = "next_|long_service|^total_(obl|ser)|^fixed_term_(obl|ser)|net_liab|amount_growth"
COMMAND_ONLY += "|has_(awards|groups|several|remarks)|is_taken_over"
PASTED = [
    *(f"{row},,," for row in ROWS),
    "030,Eko,L,1960-03-01,1990-01-01,9000000,58,25000000,Tetap",
    "031,Lina,P,1995-03-01,2020-01-01,5000000,,,kontrak",
    "032,Putri,P,1985-03-01,2010-01-01,500000,60,,PKWTT",
    "033,Joko,L,1985-03-01,2010-01-01,7000000,,,resign",
    "034,Dedi,L,1985-03-01,2026-01-01,7000000,,,",
    "035,Andi,L,1985-03-01,1995-01-01,7000000,,,",
    "036,Made,L,1985-03-01,2010-01-01,0,,,",
    "037,Gede,X,1985-03-01,2010-01-01,7000000,,,",
    "038,Ayu,P,1985-03-01,2010-01-01,7000000,5,,",
    "039,Nur,P,1985-03-01,2010-01-01,7000000,,,harian",
    f"{ROWS[0]},,,",
    "012,Sari,P,1999-03-01,2020-01-01,7000000,,,",
]


@pytest.fixture(scope="module")
def live():
    return Workbook(TEMPLATE)


def pasted(rows):
    def typed(place, text):
        if place in (3, 4):
            return dt.date.fromisoformat(text)
        return float(text) if text and place in (5, 6, 7) else text or None

    cells = [[typed(*cell) for cell in enumerate(row.split(","))] for row in rows]
    cells += [[None] * 9] * (20 - len(cells))
    inputs = {"'Listing-Rincian'!B4:J23": cells, "resignations": [[None] * 2] * 60}
    return inputs | BASIS | {"valuation_date": dt.date(2025, 12, 31)}


@CI_ONLY
def test_pasted_into_the_template_a_census_gives_the_commands_report(run, live):
    own = [[0, 1, 2, 2, 0], [5, 10, 8, 8, 1], [20, 30, 8, 8, 1]]
    Path("own.csv").write_text(
        "service,retirement,death,disability,resignation\n"
        + "\n".join(",".join(map(str, row)) for row in own)
    )
    lists = {
        "own_plan": own + [[None] * 5] * 42,
        "curve": [[1, 0.06], [10, 0.07]] + [[None] * 2] * 58,
    }
    changes = {"rate": 0.001, "tax": "yes", "exits": "start"}
    changes |= {"offset_contribution": 0.02, "offset_growth": 0.05, "offset_exits": "all"}
    result = live.recalculate(pasted(PASTED) | changes | lists | {"plan": "own"})
    assert not result.errors
    result.save("live.xlsx")
    header = f"{HEADER},Usia Pensiun,Saldo DPLK,Status"
    given = changes | {"plan": "own.csv", "curve": "1: 6%; 10: 7%", "employment": "tetap"}
    report(run, "report.xlsx", PASTED, header=header, **given)
    theirs, ours = figures("live.xlsx"), figures("report.xlsx")
    numbers = [key for key, figure in ours.items() if isinstance(figure, int | float)]
    numbers = [key for key in numbers if not re.search(COMMAND_ONLY, key)]
    assert len(numbers) > 60
    assert {key: theirs[key] for key in numbers} == pytest.approx(
        {key: ours[key] for key in numbers}
    )
    assert theirs["refused_1"] == "Row 11, 034 Dedi: Joined after the valuation date"

    later = {"date": "2026-12-31", "benefits_paid": 0}
    for name in ("live", "report"):
        ran = report(run, f"after-{name}.xlsx", ROWS, "--previous", f"{name}.xlsx", **later)
        assert "not what its own listing" not in ran.out
    unnamed = {"plan_changes": None}  # A pasted plan has no file's name.
    after = figures("after-report.xlsx") | unnamed
    assert figures("after-live.xlsx") | unnamed == pytest.approx(after)


@CI_ONLY
@pytest.mark.parametrize(
    ("inputs", "problem"),
    first_or_all(
        [({"'Listing-Rincian'!C1004": "Eko"}, "over 1,000 rows"), ({"table": "TMI9"}, "TMI9")]
    ),
)
def test_live_a_problem_takes_the_figures_away(live, inputs, problem):
    result = live.recalculate(inputs)
    assert problem in result.value("Report-Laporan", "A3")
    assert result.named("obligation") == "–"
    assert result.errors


@CI_ONLY
@needs_libreoffice
@pytest.mark.skipif(not shutil.which("pdftotext"), reason="pdftotext is missing")
def test_a_pdf_says_when_it_prints_only_part_of_the_listing(run, monkeypatch):
    monkeypatch.setattr("xl_actuarial.reports.employees.writing.MOST_PRINTED", 3)
    report(run, "report.xlsx", [*ROWS, BAD[0]], "--pdf", "--language", "id")
    text = subprocess.run(["pdftotext", "report.pdf", "-"], capture_output=True, text=True).stdout
    assert f"{totals()[0]:,.0f}".replace(",", ".") in text
    assert "di sini 1 dari 4" in text
    assert "report_format" not in text
    assert len(sheets("report.xlsx")["Listing"]) == 3 + 4
