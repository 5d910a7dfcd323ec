"""Options that the first release lacked, from a column, a flag and a layout."""

import csv
import datetime as dt
import json
from pathlib import Path

import pandas as pd
import pytest

import xl_actuarial as xa
from tests import commands
from tests.portfolios.by_hand import ROOT, alive, policy
from xl_actuarial.functions import CATALOGUE
from xl_actuarial.portfolios.policies import first_release

ROW = {"product": "endowment", "age": 40, "term": 20, "sum_insured": 1000, "time": 5}
VALUE = ("value", "in.csv", "-o", "out.csv", "--table", "TMI4-M", "--rate", "4%")
# Each option as a function takes it, as text, and with what it needs.
OPTIONS = {
    "step": (0.1, "10%", {}),
    "growth": (0.03, "3%", {}),
    "cover": ([1, 2, 3], "1; 2; 3", {}),
    "payments": ([[6, 0.1], [12, 0.2]], "6: 10%; 12: 0,2", {}),
    "loan_rate": (0.12, "12%", {"product": "term"}),
    "refund": (1, "100%", {}),
    "maturity_refund": (0.5, "0.5", {}),
    "lapse": (0.05, "5%", {}),
    "lapses": ([0.2, 0.1], "{20%,10%}", {}),
    "lapse_frequency": (12, "monthly", {"lapse": 0.1, "frequency": 12}),
    "surrender": ([0, 0.1], "0, 0.1", {"lapse": 0.1}),
    "curve_time": (5, "5", {"curve": [[1, 0.0], [15, 0.03]], "premium": 30}),
    "premium_fixed": (7, "7", {"basis": "gross", "premium": 40}),
    "commission": ([0.5, 0.05], "[0.5, 0.05]", {"basis": "gross"}),
    "inflation": (0.04, "4%", {"basis": "gross", "renewal_fixed": 5}),
    "eligibility": (False, "FALSE", {"basis": "canadian", "product": "term"}),
    "guarantee": (10, "10", {"product": "annuity"}),
    "timing": ("immediate", "akhir", {"product": "annuity"}),
    "extra_mortality": (0.75, "75%", {}),
    "premium_scale": ([1, 1, 1.5], "1; 1; 150%", {}),
}


def output(delimiter=","):
    with Path("out.csv").open(encoding="utf-8-sig") as text:
        return list(csv.DictReader(text, delimiter=delimiter))


def test_the_record_holds_no_later_option():
    assert set(OPTIONS) <= CATALOGUE["RESERVE"].parameters.keys() - first_release.INPUTS


@pytest.mark.parametrize("name", OPTIONS)
def test_an_option_reaches_the_function_by_every_route(run, name):
    value, text, others = OPTIONS[name]
    right, without = (
        xa.reserve("TMI4-M", 0.04, **ROW | others | extra) for extra in ({name: value}, {})
    )
    assert right != pytest.approx(without)
    row = ROW | {key: own for key, own in others.items() if key in ROW}
    pd.DataFrame([row | {"Mine": text}]).to_csv("in.csv", index=False)
    base = "".join(f"{key} = {json.dumps(own)}\n" for key, own in others.items())
    line = f"{name} = {json.dumps(value)}"
    routes = [
        ("", "--column", f"{name}=Mine"),
        ("", "--set", f"{name}={text}"),
        (line,),
        (f"[by.product.{row['product']}]\n{line}",),
    ]
    for more, *flags in routes:
        Path("l.toml").write_text(f"version = 1\nignore = ['Mine']\n[constants]\n{base}{more}")
        ran = run(*VALUE, "--layout", "l.toml", *flags)
        assert ran.status == 0, ran.err
        assert float(output()[0]["reserve"].replace(",", ".")) == pytest.approx(right)


@pytest.mark.parametrize(
    "heading", ["lapse", "Step", "growth", "cover", "payments", "refund", "LoanRate", "Nilai Tebus"]
)
def test_an_unassigned_column_is_copied_with_a_note(run, heading):
    pd.DataFrame([ROW | {heading: 0.5}]).to_csv("in.csv", index=False)
    ran = run(*VALUE)
    assert f'Note: The column "{heading}" is not used' in ran.out
    assert f'={heading}" or give a layout' in ran.out
    assert float(output()[0]["reserve"]) == pytest.approx(1000 * policy(40, 20, time=5)[1])
    with pytest.warns(UserWarning, match="is not used"):
        xa.value_policies(pd.DataFrame([ROW | {heading: 0.5}]), "TMI4-M", 0.04)


def test_each_row_has_the_options_of_its_basis():
    frame = pd.DataFrame([ROW | {"basis": basis} for basis in ("net", "gross", "crvm")])
    valued = xa.value_policies(frame, "TMI4-M", 0.04, commission=[0.2], eligibility=False)
    premium, reserve = policy(40, 20, time=5)
    assert valued["error"].tolist() == ["", "", ""]
    assert valued["gross_premium"].tolist() == pytest.approx([1000 * premium / 0.8] * 3)
    assert valued["reserve"][:2].tolist() == pytest.approx([1000 * reserve] * 2)


def test_todays_curve_values_each_policy_from_its_own_time():
    frame = pd.DataFrame([ROW | {"time": t, "premium": 1000 * policy(40, 20)[0]} for t in (0, 5)])
    valued = xa.value_policies(frame, "TMI4-M", 0, curve="1: 4%; 30: 4%", curve_time="time")
    assert valued["reserve"].tolist() == pytest.approx(
        [0, 1000 * policy(40, 20, time=5)[1]], abs=1e-9
    )
    assert valued["net_premium"].isna().tolist() == [False, True]


def test_the_manuals_education_plan(run):
    Path("l.toml").write_text(commands.blocks("layouts.md", "toml")[1])
    Path("commission.csv").write_text(commands.blocks("layouts.md", "csv")[0])
    pd.DataFrame([ROW | {"product": "EDU17"}, ROW]).to_csv("in.csv", index=False)
    assert run(*VALUE, "--layout", "l.toml").status == 0
    schedules = {"payments": [[6, 0.1], [12, 0.2], [15, 0.3]], "lapses": [0.15, 0.08, 0.05]}
    plan = xa.gross_premium(
        "TMI4-M", 0.04, 40, "endowment", 20, 1000, commission=[0.3, 0.025], **schedules
    )
    right = [plan, 1000 * policy(40, 20)[0]]
    assert [float(row["gross_premium"]) for row in output()] == pytest.approx(right)


@pytest.mark.parametrize("header", ["Usia,Tahapan", "Bulan,Tahapan", "Tahun,Tahapan (juta)"])
def test_a_schedules_file_in_other_units_is_refused(run, header):
    Path("p.csv").write_text(f"{header}\n6,0.1\n")
    pd.DataFrame([ROW]).to_csv("in.csv", index=False)
    assert "Convert its figures" in run(*VALUE, "--set", "payments=p.csv").err


def cover_left(sex, age, months, loan_rate, time):
    """The value of what deaths after `time` pay: the balance before that month's instalment."""
    monthly, balance, total = loan_rate / 12, 1, 0
    instalment = 1 / sum((1 + monthly) ** -k for k in range(1, months + 1))
    for month in range(months):
        start, end = max(month / 12, time), (month + 1) / 12
        if end > time:
            dying = alive(sex, age, start) - alive(sex, age, end)
            total += balance * dying * 1.055 ** (time - end)
        balance = balance * (1 + monthly) - instalment
    return total / alive(sex, age, time)


def test_the_banks_loans(run):
    samples = ROOT / "samples"
    flags = ("--layout", samples / "kredit.toml", "--valuation-date", "2025-12-31")
    assert run("value", samples / "kredit.csv", "-o", "out.csv", *flags).status == 0
    assert commands.blocks("credit-life.md", "toml") == [(samples / "kredit.toml").read_text()]
    *loans, total = output(";")
    assert (len(loans), total["reserve"], total["error"]) == (8, "", "")
    for loan in loans:
        born, lent = (dt.datetime.strptime(loan[h], "%d/%m/%Y") for h in ("Tgl Lahir", "Tgl Akad"))
        age = lent.year - born.year - ((lent.month, lent.day) < (born.month, born.day))
        time = 2025 - lent.year + (dt.datetime(2025, 12, 31) - lent.replace(2025)).days / 365
        months, millions, percent, gross, reserve = (
            float(loan[heading].replace(".", "").replace(",", "."))
            for heading in (*list(loan)[6:9], "gross_premium", "reserve")
        )
        rate = percent / 100 * (loan["Jenis Angsuran"] != "Flat")
        terms = ("M" if loan["L/P"] == "L" else "F", age, int(months), rate)
        assert gross == pytest.approx(1e6 * millions * cover_left(*terms, 0) / 0.8)
        assert reserve == pytest.approx(1e6 * millions * cover_left(*terms, time) * (time > 0))


def test_the_draft_for_a_banks_file_asks_how_loans_are_repaid(run):
    Path("in.csv").write_text("Usia,Tenor,Plafon,Bunga Kredit (%)\n40,60,1000,12\n")
    flags = ("--table", "TMI4-M", "--rate", "5.5%", "--set", "frequency=sekaligus")
    run(*VALUE[:4], *flags, "--draft-layout", "l.toml")
    draft = Path("l.toml").read_text().replace("# product =", "product =")
    Path("l.toml").write_text(draft)
    assert "--set benefit_frequency=monthly" in run(*VALUE[:4], "--layout", "l.toml").err
    Path("l.toml").write_text(draft.replace("# benefit_frequency =", "benefit_frequency ="))
    assert run(*VALUE[:4], "--layout", "l.toml").status == 0
    assert float(output()[0]["net_premium"]) == pytest.approx(
        1000 * cover_left("M", 40, 60, 0.12, 0)
    )
