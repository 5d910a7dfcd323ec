"""Printed lists, with headings merged over two rows, subtotals and a footer."""

import csv
import re
import zipfile
from pathlib import Path

import pytest

from tests.portfolios.by_hand import alive

CENSUS = """No.;ID Karyawan;Nama;Usia;Masa Kerja;Penghasilan (Rp ribu);
;;;;;Gaji Pokok;Tunj. Jabatan
1;E1;Ani;40;15;9000;{}
;;Sub Total Keuangan;;;9000;{}
2;E2;Budi;50;25;12000;0
;;Grand Total;;;21000;{}
"""
EMPLOYEES = (
    *("employees", "in.csv", "-o", "out.csv", "--table", "TMI4-M", "--rate", "7%"),
    *("--plan", "PP35-2021", "--valuation-date", "2025-12-31", "--set", "salary_growth=7%"),
    *("--set", "disability=0", "--set", "resignation=0", "--set", "retirement_age=56"),
)
VALUE = ("value", "in.csv", "-o", "out.csv", "--table", "TMI4-M", "--rate", "4%")


def column(heading):
    with Path("out.csv").open(encoding="utf-8-sig") as text:
        return [row[heading] for row in csv.DictReader(text, delimiter=";")]


def figures(heading):
    return [float(cell.replace(",", ".")) for cell in column(heading) if cell]


def answer_the_draft(message, unit):
    line = re.search(r'^# (\w+ = \{ heading = .*)"\?" \}', message, re.MULTILINE)[1]
    Path("l.toml").write_text(f"version = 1\n[columns]\n{line}{unit} }}")


def test_small_amounts_under_a_merged_unit_are_asked_about(run):
    Path("in.csv").write_text(CENSUS.format(*[1000] * 3))
    said = run(*EMPLOYEES, "--column", "allowance=Tunj. Jabatan").err
    assert 'stands under "Penghasilan (Rp ribu)"' in said
    answer_the_draft(said, '"thousands"')
    run(*EMPLOYEES, "--layout", "l.toml")
    assert figures("valued_wage") == [10e6, 12e6]


def test_whole_amounts_beside_a_merged_unit_stand_and_a_subtotal_is_no_employee(run):
    Path("in.csv").write_text(CENSUS.format(*[750_000] * 3))
    ran = run(*EMPLOYEES, "--column", "allowance=Tunj. Jabatan")
    assert figures("valued_wage") == [9.75e6, 12e6]
    assert not any(column("error"))
    assert "add up to" not in ran.out


def test_a_heading_that_is_merged_downward_keeps_its_words(run):
    Path("in.csv").write_text("No Rek;Debitur;Kredit;\n;age;product;term\n0011;40;term;5\n")
    run(*VALUE)
    assert column("No Rek") == ["0011"]


def test_a_footer_is_no_policy_when_the_total_is_of_a_column_that_is_not_read(run):
    Path("in.csv").write_text(
        "Polis;age;product;term;Bonus\nA;40;term;5;7\nTOTAL;;;;7\nDicetak oleh admin;;;;\n"
    )
    assert "Valued 1 of 1" in run(*VALUE).out


def test_the_draft_says_how_to_read_an_annuity_for_a_month(run):
    Path("in.csv").write_text("age;product;term;Anuitas per Bulan (Rp ribu)\n60;annuity;5;2500\n")
    flags = (*VALUE, "--set", "benefit_frequency=12")
    said = run(*flags, "--column", "sum_insured=Anuitas per Bulan (Rp ribu)").err
    times = re.search(r"times = \d+", said.replace("\n# ", " "))[0]
    answer_the_draft(said, f'"thousands", {times}')
    run(*flags, "--layout", "l.toml")
    worth = sum(2.5e6 * alive("M", 60, k / 12) / 1.04 ** (k / 12) for k in range(60))
    assert figures("net_premium") == pytest.approx([worth])


def test_an_indonesian_report_gives_the_unit_of_pay_in_indonesian(run):
    Path("in.csv").write_text("Nama;Usia;Masa Kerja;Upah per Bulan (ribu)\nAni;40;15;9000\n")
    run(*(flag.replace("out.csv", "out.xlsx") for flag in EMPLOYEES), "--language", "id")
    with zipfile.ZipFile("out.xlsx") as book:
        assert any(b"dalam ribuan sebulan" in book.read(part) for part in book.namelist())
