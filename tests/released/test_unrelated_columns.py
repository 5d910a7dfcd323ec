"""A column that only sounds actuarial neither stops a run nor changes its result."""

import pandas as pd
import pytest

import xl_actuarial as xa
from tests.effort import first_or_all
from tests.portfolios.by_hand import alive, policy

OWNERS = """late missed failed card agent rider car newsletter claim tax vehicle"""
SUBJECTS = """payment_count payments payment_years premium_count term period mode rate interest
    age expense fee benefit amount cover mortality table guarantee lives basis type
    plan status cycle factor tenor years"""
ALONE = """PaymentCount billing_period premium_year payment_year policy_month interest_area
    trend credit_rating risk_score credit_limit credit_years loan_count
    payment_delay_days payment_status premium_tier acquisition_cost renewal_count
    maintenance timing spouse_age age_gap retirement_age deposit_count
    instalments_missed discount yield overhead call_time effective_rate size weight
    lifetime_value maturity_score monthly_visits jumlah_tunggakan masa_kerja
    bunga_deposito biaya_hidup cara_kirim tahun_bayar"""
JOINED = [f"{owner}_{subject}" for owner in OWNERS.split() for subject in SUBJECTS.split()]
FILES = {
    "endowment": ({"product": "endowment", "term": 20, "sum_insured": 1, "time": 5}, 20),
    "whole life": ({"product": "whole_life", "sum_insured": 1}, 72),
    "a sum of 1": ({"product": "endowment", "term": 20}, 20),
}


def check(own, term, headings, cells):
    rows = [{"age": 40} | own | dict.fromkeys(headings, cell) for cell in cells]
    valued = xa.value_policies(pd.DataFrame(rows), "TMI4-M", 0.04)
    assert list(valued["net_premium"]) == pytest.approx([policy(40, term)[0]] * 2)
    assert valued.attrs["not_confirmed"] == headings


@pytest.mark.filterwarnings("ignore:The column")
@pytest.mark.parametrize(
    "cells", first_or_all([[2, 3], [12, 60], [0.02, 0.05], [250_000, 410_000], ["Y", "N"]])
)
@pytest.mark.parametrize("file", FILES)
def test_figures(file, cells):
    check(*FILES[file], [*JOINED, *ALONE.split()], cells)


@pytest.mark.filterwarnings("ignore:The column")
@pytest.mark.parametrize(
    "cells",
    first_or_all([["Monthly", "Quarterly"], ["Single", "Regular"], ["Increasing", "Decreasing"]]),
)
def test_the_words_of_an_input_under_a_heading_about_something_else(cells):
    check(*FILES["endowment"], JOINED, cells)


def test_a_customers_tenure_is_no_term_of_a_whole_life_policy():
    check(*FILES["whole life"], ["tenure"], [12, 60])


@pytest.mark.parametrize("heading", ["tenure_months", "Customer Tenure"])
def test_nor_is_it_the_term_of_an_annuity(heading):
    rows = pd.DataFrame({"age": 65, "product": "annuity", heading: [12, 60]})
    valued = xa.value_policies(rows, "TMI4-M", 0.04, frequency="single")
    for_life = sum(alive("M", 65, year) / 1.04**year for year in range(50))
    assert list(valued["net_premium"]) == pytest.approx([for_life] * 2)
    assert valued.attrs["not_confirmed"] == [heading]


@pytest.mark.parametrize("cells", [[12, 60], ["Y", "N"]])
def test_cells_that_are_no_frequency_under_a_short_name_of_it(cells):
    check(*FILES["endowment"], ["mop"], cells)
