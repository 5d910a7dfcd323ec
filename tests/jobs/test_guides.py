"""The setups of the guides, filled in as their steps say."""

import shutil

import openpyxl
import pytest

import xl_actuarial as xa
from tests.commands import page_text
from tests.effort import CI_ONLY
from tests.jobs.forms import SAMPLES, Form, cells_named, results
from xl_actuarial.jobs import new_setup, run_setup

BASIS = {"valuation_date": "2025-12-31", "table": "TMI4"}


@pytest.fixture
def form_for(tmp_path):
    return lambda job, name: Form(new_setup(job, shutil.copy(SAMPLES / name, tmp_path)))


@pytest.fixture
def loans(form_for):
    with form_for("value", "kredit.csv") as form:
        form.column("Cabang", "not used")
        form.column("Jenis Angsuran", "a group with its own inputs")
        form.start(**BASIS, rate="5.5%", product="term", frequency="single", beta="20%")
        form.start(benefit_frequency="monthly")
    return form.path


def assert_shown(page, figures):
    assert [f for f in figures if f is not None and f"{f:,.0f}" not in page_text(page)] == []


def test_an_office_s_own_codes(form_for):
    with form_for("value", "kantor.csv") as form:
        form.column("KD_PLN", "product or plan code (product)")
        form.column("Mode", "premium frequency (frequency)")
        form.column("Wilayah", "not used")
        form.codes("KD_PLN", {"DW1": "endowment", "JK5": "term", "SH2": "whole life"})
        form.codes("Mode", {"B": "monthly", "T": "yearly"})
        form.group("KD_PLN", "SH2", premium_term=20)
        form.start(**BASIS, rate="5%")
    valued = run_setup(form.path).path
    assert_shown("jobs.md", results(valued) + results(valued, "net_premium"))


def test_a_file_of_policies(form_for):
    with form_for("value", "polis.csv") as form:
        form.start(**BASIS, beta="10%")
    valued = run_setup(form.path).path
    for heading in ("net_premium", "gross_premium", "reserve"):
        assert_shown("policy-files.md", results(valued, heading))


@CI_ONLY
def test_a_projection(form_for):
    with form_for("project", "polis.csv") as form:
        form.start(**BASIS, lapse="5%", surrender=0, beta="10%", by="Produk")
    rows = openpyxl.load_workbook(run_setup(form.path).path, data_only=True)["Summary"].values
    shown = ("Dwiguna", "total", "interest -1%", "mortality +10%", "lapses -50%", "expenses +10%")
    figures = [cell for row in rows if row[0] in shown for cell in row if isinstance(cell, float)]
    assert len(figures) == 16
    assert_shown("portfolio-cash-flows.md", figures)


def test_a_bank_s_loans(loans):
    with Form(loans) as form:
        form.group("Jenis Angsuran", "Flat", loan_rate=0)
    premiums = results(run_setup(loans).path, "gross_premium")
    assert_shown("credit-life.md", [*premiums[:3], sum(premiums[:8])])


def test_a_blank_loan_rate_gives_level_cover(loans):
    with Form(loans) as form:
        form.group("Jenis Angsuran", "Flat", loan_rate="(blank)")
    level = xa.net_premium("TMI4-M", 0.055, 30, "term", 3, 75e6, 1, benefit_frequency=12)
    assert results(run_setup(loans).path, "net_premium")[4] == pytest.approx(level)


def test_a_group_with_no_inputs_is_asked_about(loans):
    """Or the flat loans would be priced as if they had level instalments."""
    assert cells_named(loans) == ["Columns!C14"]
