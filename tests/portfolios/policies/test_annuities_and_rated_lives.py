"""A guarantee, arrears, extra mortality and stepped premiums in a file, against plain sums."""

import re
import shlex
from pathlib import Path

import pandas as pd
import pytest

import xl_actuarial as xa
from tests.jobs.forms import Form, results
from tests.portfolios.by_hand import alive, rates
from xl_actuarial.jobs import new_setup, run_setup

VALUE = ("value", "in.csv", "-o", "out.csv", "--table", "TMI4-M", "--rate", "4%")
ANNUITY = {"product": "annuity", "age": 60, "sum_insured": 1}
TERM = {"product": "term", "age": 60, "term": 1, "sum_insured": 1}


def annuity(sure=0, late=0):
    return sum((k < sure or alive("M", 60, k + late)) / 1.04 ** (k + late) for k in range(60))


def term(extra=0):
    return rates("M")[60] * (1 + extra) / 1.04


def write(row, heading, cells):
    pd.DataFrame(row | {heading: cells}).to_csv("in.csv", index=False)


@pytest.mark.parametrize(
    ("row", "heading", "cells", "expected"),
    [
        (ANNUITY, "guarantee", [0, 10], annuity(10)),
        (ANNUITY, "Masa Garansi", ["", 10], annuity(10)),
        (ANNUITY, "Years Certain", [5, 10], annuity(10)),
        (ANNUITY, "Guarantee Period (months)", [60, 120], annuity(10)),
        (ANNUITY, "Annuity Type", ["Advance", "Arrears"], annuity(late=1)),
        (ANNUITY, "Payment Mode", ["In advance", "In arrears"], annuity(late=1)),
        (ANNUITY, "Cara Bayar Anuitas", ["awal", "akhir"], annuity(late=1)),
        (TERM, "extra_mortality", [0, 0.75], term(0.75)),
        (TERM, "EM %", [0, 75], term(0.75)),
        (TERM, "Ekstra Mortalita (%)", ["", 100], term(1)),
        (TERM, "Mortality Loading", ["0%", "175%"], term(1.75)),
    ],
)
def test_the_advice_on_a_column_gives_the_right_number(run, row, heading, cells, expected):
    write(row, heading, cells)
    ran = run(*VALUE)
    advice = re.search(r'add (--column "\w+=[^"]+")', ran.out + ran.err)[1]
    assert run(*VALUE, *shlex.split(advice)).status == 0
    assert results("out.csv", "net_premium")[1] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("heading", "cells", "expected"),
    [
        ("guarantee", [0, 10], annuity(10)),
        ("Periode Pasti", ["10 tahun"] * 2, annuity(10)),
        ("Gtee (months)", [120, 120], annuity(10)),
        ("timing", ["due", "immediate"], annuity(late=1)),
        ("Saat Pembayaran", ["akhir"] * 2, annuity(late=1)),
    ],
)
def test_an_annuity_is_not_valued_without_its_guarantee_or_arrears(run, heading, cells, expected):
    write(ANNUITY, heading, cells)
    ran = run(*VALUE)
    assert ran.status
    assert not Path("out.csv").exists()
    run(*VALUE, *shlex.split(re.search(r'add (--column "\w+=[^"]+")', ran.err)[1]))
    assert results("out.csv", "net_premium")[1] == pytest.approx(expected)
    run(*VALUE, "--ignore", heading)
    assert results("out.csv", "net_premium") == pytest.approx([annuity()] * 2)


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("Guarantee Period", [0, 5]),  # The term policy's premium is guaranteed.
        ("Guarantee", [0.04, 0.04]),
        ("Guarantee (%)", [4, 4]),
        ("Guaranteed", [1, 1]),
        ("Status Bayar", ["arrears", "due"]),
        ("Option", ["Life, 10 years certain"] * 2),
        ("When", ["Monthly in arrear"] * 2),
        ("Arrears", ["Y", "Y"]),
    ],
)
def test_a_column_that_may_mean_something_else_gets_a_note(run, heading, cells):
    pd.DataFrame([ANNUITY, TERM]).assign(**{heading: cells}).to_csv("in.csv", index=False)
    assert f'Note: The column "{heading}"' in run(*VALUE).out
    assert results("out.csv", "net_premium") == pytest.approx([annuity(), term()])


@pytest.mark.filterwarnings("ignore:The column")
@pytest.mark.parametrize(
    ("row", "expected", "cells"),
    [
        (TERM, term(), [0, 10]),
        (TERM, term(), ["Arrears", "Advance"]),
        (ANNUITY, annuity(), ["Stepped", "Level"]),
        (ANNUITY, annuity(), [1, 1]),
    ],
)
def test_a_column_that_is_not_assigned_changes_nothing(row, expected, cells):
    headings = (
        "guarantee timing extra_mortality premium_scale garansi saat_pembayaran EM PremiumType"
    )
    frame = pd.DataFrame(row | dict.fromkeys(headings.split(), cells))
    valued = xa.value_policies(frame, "TMI4-M", 0.04)
    assert list(valued["net_premium"]) == pytest.approx([expected] * 2)


def test_a_guarantee_in_months_is_not_taken_for_years(run):
    write(ANNUITY, "Guarantee", [24, 60])
    for flags in ((), ("--column", "guarantee=Guarantee")):
        assert "looks like guarantee in months" in run(*VALUE, *flags).err
    layout = 'version = 1\n[columns]\nguarantee = { heading = "Guarantee", unit = "months" }'
    Path("l.toml").write_text(layout, encoding="utf-8")
    run(*VALUE, "--layout", "l.toml")
    assert results("out.csv", "net_premium") == pytest.approx([annuity(2), annuity(5)])


def test_arrears_are_found_whatever_other_products_have(run):
    pd.DataFrame([ANNUITY, TERM]).assign(Payable=["arrears", "n/a"]).to_csv("in.csv", index=False)
    assert '--column "timing=Payable"' in run(*VALUE).err


def test_one_timing_and_guarantee_are_for_the_annuities_of_a_mixed_file(run):
    pd.DataFrame([ANNUITY, TERM]).to_csv("in.csv", index=False)
    assert "--set timing=arrears changes that" in run(*VALUE).out
    assert run(*VALUE, "--set", "timing=arrears", "--set", "guarantee=10").status == 0
    assert results("out.csv", "net_premium") == pytest.approx([annuity(10, 1), term()])
    pd.DataFrame([TERM]).to_csv("in.csv", index=False)
    ran = run(*VALUE, "--set", "timing=arrears")
    assert 'timing is for the payments of the product "annuity"' in ran.out + ran.err


def test_stepped_premiums_by_their_code(run):
    write(TERM | {"term": 2}, "Premium Type", ["Level", "Stepped"])
    assert "give its codes premium_scale" in run(*VALUE).out
    layout = 'version = 1\n[by."Premium Type".Stepped]\npremium_scale = [1, 2]'
    Path("l.toml").write_text(layout, encoding="utf-8")
    run(*VALUE, "--layout", "l.toml")
    lives = alive("M", 60, 1)
    cover = term() + lives * rates("M")[61] / 1.04**2
    expected = [cover / (1 + multiple * lives / 1.04) for multiple in (1, 2)]
    assert results("out.csv", "net_premium") == pytest.approx(expected)


def test_multiples_of_the_table_are_not_taken_for_extra_mortality(run):
    write(TERM, "Rating (%)", [100, 100, 175])
    assigned = (*VALUE, "--column", "extra_mortality=Rating (%)")
    assert "add --set meant=extra_mortality" in run(*assigned).err
    run(*assigned, "--set", "meant=extra_mortality")
    assert results("out.csv", "net_premium") == pytest.approx([term(1), term(1), term(1.75)])
    layout = 'version = 1\n[columns]\nextra_mortality = { heading = "Rating (%)", plus = -100 }'
    Path("l.toml").write_text(layout, encoding="utf-8")
    run(*VALUE, "--layout", "l.toml")
    assert results("out.csv", "net_premium") == pytest.approx([term(), term(), term(0.75)])


def test_a_bare_percentage_is_an_error_in_its_row():
    frame = pd.DataFrame(TERM | {"EM": [0, 75, 175]})
    valued = xa.value_policies(frame, "TMI4-M", 0.04, columns={"extra_mortality": "EM"})
    assert valued["net_premium"][0] == pytest.approx(term())
    assert "Did you mean 75%?" in valued["error"][1]
    assert "rated at 175% of the table, give 75%" in valued["error"][2]


def test_a_projection_pays_the_guarantee():
    frame = pd.DataFrame(ANNUITY | {"time": 1, "term": 3, "G": [3, 0]})
    given = {"columns": {"guarantee": "G"}, "timing": "arrears", "extra_mortality": 1}
    flows = xa.project_policies(frame, "TMI4-M", 0.04, **given)
    one, two = (1 - 2 * rates("M")[age] for age in (61, 62))
    assert list(flows["survival benefits"]) == pytest.approx([2, 1 + one + 1 + one * two])


def test_an_indonesian_setup(run):
    write(ANNUITY, "Masa Garansi", [0, 10])
    setup = Path("atur.xlsx")
    new_setup("value", Path("in.csv"), setup, language="id")
    with Form(setup) as form:
        form.start(table="TMI4-M", rate=0.04, timing="akhir", deferral=0)
        form.start(frequency="sekaligus", benefit_frequency="tahunan")
        form.column("Masa Garansi", "masa garansi")
        form.column("sum_insured", period="setahun")
    premiums = results(run_setup(setup).path, "net_premium")
    assert premiums == pytest.approx([annuity(0, 1), annuity(10, 1)])
