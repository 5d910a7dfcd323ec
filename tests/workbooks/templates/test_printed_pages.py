"""Every report can be sent as it prints, in either language, from the sheet or by `report`."""

import re
import shutil
import subprocess
from html import unescape
from pathlib import Path

import openpyxl
import pytest

from tests.effort import CI_ONLY, first_or_all
from tests.hosts.calc.support import ROOT
from tests.recalc.books import needs_libreoffice
from tests.workbooks.filling import QUOTATION, filled, path_of
from xl_actuarial.hosts.calc.soffice import run_soffice
from xl_actuarial.recalc import Workbook

REPORTS = [QUOTATION, "rate-book", "pension-valuation", "critical-illness", "unit-linked"]
REPORTS += ["mortality-study", "pension-funding", "profit-test", "credit-life", "reserve-methods"]
REPORTS += ["employee-benefits"]
RELEASED = {
    path.stem: path
    for release in ("ee7dc77", "57cf5fe")
    for path in (ROOT / "tests/released/samples" / release / "workbooks").glob("*.xlsx")
    if path.stem in REPORTS
}
HEADING = {"company": "PT Uji", "prepared_by": "A. Satu", "signed_by": "B. Dua"}
ENGLISH = re.compile(r"\b(the|of|and|for|by|years?|age|rate|at|on|is|premiums?)\b", re.IGNORECASE)
LAPTOP_WIDTH = 1300  # Pixels of cells.
needs_poppler = pytest.mark.skipif(not shutil.which("pdftohtml"), reason="pdftohtml is missing")


def pages_of(pdf):
    """For each page, its texts with their sizes in points."""
    command = ["pdftohtml", "-xml", "-zoom", "3", "-stdout", "-i", pdf]
    xml = subprocess.run(command, capture_output=True, encoding="utf-8", check=True).stdout
    sizes = {n: int(size) / 3 for n, size in re.findall(r'fontspec id="(\d+)" size="(\d+)', xml)}
    return [
        [
            (unescape(re.sub("<.*?>", "", text)), sizes[font])
            for font, text in re.findall(r'font="(\d+)">(.*)</text', page)
        ]
        for page in xml.split("<page ")[1:]
    ]


def text_of(pages):
    return " ".join(text for page in pages for text, _ in page)


def settings(inputs):
    return [part for name, value in inputs.items() for part in ("--set", f"{name}={value}")]


@CI_ONLY
@needs_libreoffice
@needs_poppler
@pytest.mark.parametrize("language", ["en", "id"])
@pytest.mark.parametrize("slug", REPORTS)
def test_every_page_is_fit_to_send(run, tmp_path, slug, language):
    inputs = settings(HEADING | {"language": language})
    if slug == "employee-benefits":  # It is an actuary who signs.
        inputs = [part.replace("signed_by", "actuary") for part in inputs]
    assert run("report", slug, "-o", "a.xlsx", "--pdf", "--values", *inputs).status == 0
    printing = ["--convert-to", "pdf", "--outdir", tmp_path / "sheet", tmp_path / "a.xlsx"]
    run_soffice(tmp_path / "profile", printing, seconds=120)
    for pages in map(pages_of, ("a.pdf", "sheet/a.pdf")):
        for page in pages:
            assert [text for text in page if text[1] < 8] == []
            assert max(size for _, size in page) >= 11, "It has no title."
            assert len(page) > 12, "It is empty."
        text = text_of(pages)
        assert all(name in text for name in HEADING.values())
        assert not re.search(r"#[A-Z#]|\w_\w|\w\(\d[^)]*;", text), "An error, or code."
        assert not re.search(r"\d[.,]\d{3}[.,]\d\d\b", text), "Rupiah with cents."
        assert language == "en" or not ENGLISH.findall(text)
    foreign = r"\d,\d{3},\d{3}" if language == "id" else r"\d\.\d{3}\.\d{3}"
    assert not re.search(foreign, text_of(pages_of("a.pdf")))


@CI_ONLY
@needs_libreoffice
@needs_poppler
@pytest.mark.parametrize(
    ("slug", "inputs"),
    [
        ("pension-funding", {"entry_age": 20, "retirement_age": 75, "salary": 1.2e9}),
        ("profit-test", {"product": "whole life", "age": 0, "sum_insured": 9e10}),
        ("credit-life", {"tenor_months": 360, "repayment": "flat", "loan_amount": 9e10}),
        ("reserve-methods", {"product": "whole life", "age": 0, "sum_insured": 9e10}),
    ],
)
def test_a_long_term_and_large_sums_keep_their_type(run, slug, inputs):
    assert run("report", slug, "-o", "a.pdf", *settings(inputs | {"language": "id"})).status == 0
    assert [text for page in pages_of("a.pdf") for text in page if text[1] < 8] == []


@pytest.mark.parametrize("slug", first_or_all(REPORTS))
def test_the_language_changes_no_figure(slug):
    english, indonesian = (filled(slug, {"language": word}) for word in ("English", "Indonesia"))
    for sheet in openpyxl.load_workbook(path_of(slug), read_only=True).sheetnames:
        end = 9 if sheet == "Report-Laporan" else None  # Beyond it are the heights of its rows.
        figures = [
            [cell for row in result.sheet(sheet) for cell in row[:end] if isinstance(cell, float)]
            for result in (english, indonesian)
        ]
        assert figures[0] == figures[1]
    assert english.named("language_used") != indonesian.named("language_used")


@pytest.mark.parametrize("slug", first_or_all(REPORTS))
def test_the_page_is_in_view_as_it_opens(slug):
    sheet = openpyxl.load_workbook(path_of(slug)).active
    last = openpyxl.utils.range_boundaries(sheet.print_area.partition("!")[2].split(",")[0])[2]
    spans = sheet.column_dimensions.values()
    width = sum(c.width * max(0, min(c.max, last) - c.min + 1) for c in spans if not c.hidden)
    zoom = (sheet.sheet_view.zoomScale or 100) / 100
    assert 9.5 * width * zoom <= LAPTOP_WIDTH  # A digit of Arial's widest stand-in.


@pytest.mark.parametrize("slug", first_or_all(RELEASED))
def test_an_input_that_a_release_lacked_is_marked_as_newer(slug):
    then, now = Workbook(RELEASED[slug]).inputs, Workbook(path_of(slug)).inputs
    assert all(now.target(name) for name in then.names() if "_spellings" not in name)
    added = {name for name in now.names() if not (then.knows(name) or "_spellings" in name)}
    assert {name for name in added if not now.knows(f"newer_input_{name}")} == set()


def test_a_newer_input_does_not_take_a_column_that_names_the_files(run):
    Path("clients.csv").write_text("company,language,age\nPT Klien,French,40\n")
    command = ["report", QUOTATION, "-o", "out", "--data", "clients.csv"]
    command += ["--file-name", "{company} {language}"]
    ran = run(*command)
    assert ran.status == 0
    made = Path("out/PT Klien French.xlsx")
    assert not Workbook(made).recalculate().named("company")

    address = re.search(r'"company" only names.*?headed (\S+)\.', ran.out + ran.err)[1]
    Path("clients.csv").write_text(f"company,language,age,{address}\nPT Klien,French,40,PT Klien\n")
    assert run(*command).status == 0
    assert Workbook(made).recalculate().named("company") == "PT Klien"


@CI_ONLY
@needs_libreoffice
@needs_poppler
def test_a_customer_is_not_shown_commission_or_margin(run):
    Path("clients.csv").write_text("reference,language,rate\nA,en,4.5%\nB,id,4.5%\n")
    command = ["report", QUOTATION, "-o", "out", "--data", "clients.csv", "--file-name"]
    assert run(*command, "{reference}", "--pdf", "--customer").status == 0
    english, indonesian = (text_of(pages_of(f"out/{name}.pdf")) for name in "AB")
    assert not re.search("commission|komisi|margin|net", english + indonesian, re.IGNORECASE)
    assert all(part in english for part in ("Rp 500,000,000 at age 55", "4.5% a year", "2 / 2"))
    assert all(part in indonesian for part in ("Rp 500.000.000 pada usia 55", "4,5% per tahun"))


@CI_ONLY
@needs_libreoffice
@needs_poppler
@pytest.mark.parametrize("language", ["en", "id"])
def test_a_borrower_is_not_shown_commission_or_margin(run, language):
    inputs = settings({"language": language, "months_paid": 17})
    assert run("report", "credit-life", "-o", "a.pdf", "--customer", *inputs).status == 0
    text = text_of(pages_of("a.pdf"))
    assert not re.search("commission|komisi|margin|net|reserve|cadangan", text, re.IGNORECASE)
    assert "3 / 3" in text


@pytest.mark.parametrize(
    ("slug", "output", "cure"),
    [
        (QUOTATION, "a.xlsx", "Add --pdf"),
        ("quickstart", "a.pdf", "without --customer"),
        ("profit-test", "a.pdf", "insurer only"),
        ("reserve-methods", "a.pdf", "insurer only"),
    ],
)
def test_customer_is_refused_where_it_would_hide_nothing(run, slug, output, cure):
    ran = run("report", slug, "-o", output, "--customer")
    assert (ran.status, cure in ran.err, Path(output).exists()) == (2, True, False)
