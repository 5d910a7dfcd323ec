"""Policy files as small offices keep them."""

import csv
import datetime as dt

import openpyxl
import pytest

from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.portfolios.extracts.layout import Options, read_layout
from xl_actuarial.portfolios.policies.fields import POLICIES
from xl_actuarial.portfolios.policies.file import value_file

# q = 1/2 and then 1. With no interest, a whole-life premium for 12 is 8 a year, or 12 once.
TOY = {"table": [[40, 0.5], [41, 1.0]], "rate": 0, "product": "whole_life"}


def value(folder, content, date_order=None, **constants):
    """The output's rows, each by heading."""
    if isinstance(content, openpyxl.Workbook):
        content.save(source := folder / "in.xlsx")
    else:
        data = content if isinstance(content, bytes) else content.encode()
        (source := folder / "in.csv").write_bytes(data)
    value_file(source, folder / "out.csv", Options(TOY | constants, date_order=date_order))
    with (folder / "out.csv").open(encoding="utf-8-sig", newline="") as text:
        return list(csv.DictReader(text))


def premiums(rows):
    return [float(row["net_premium"]) if row["net_premium"] else row["error"] for row in rows]


def workbook(*rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    return book


@pytest.mark.parametrize(
    "header",
    [
        "Usia,Masa,Uang\nMasuk,Bayar,Pertanggungan",
        "Usia,Data polis,\n,Masa Bayar,UP",
        "Usia,Masa Bayar,UP\n(tahun),(tahun),(Rp)",
        "Usia,Masa Bayar,UP\n(1),(2),(3)",
        "Eintrittsalter,Beitragszahlungsdauer,Versicherungssumme",
    ],
)
def test_headers(tmp_path, header):
    assert premiums(value(tmp_path, f"Daftar polis\n{header}\n40,1,12\n40,2,12\n")) == [12, 8]


def test_a_merged_heading_spans_its_columns(tmp_path):
    text = "Tanggal,,UP\nLahir,Terbit,\n1980-01-13,2020-06-01,12\n"
    (row,) = value(tmp_path, text, valuation_date="2021-06-01")
    assert (row["Tanggal Terbit"], row["reserve"]) == ("2020-06-01", "4")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Usia,UP\n(tahun),(Rp M)\n40,12\n", "looks like sum_insured"),
    ],
)
def test_a_heading_in_doubt_stops_the_run(tmp_path, text, message):
    with pytest.raises(ActuarialError, match=message):
        value(tmp_path, text)


def test_single_premiums(tmp_path):
    text = "Usia,UP,Cara Bayar\n40,12,Sekaligus\n40,12,Tahunan\n"
    assert premiums(value(tmp_path, text)) == [12, 8]
    assert premiums(value(tmp_path, text, premium_term=2)) == [12, 8]
    text = "Usia,UP,Cara Bayar,Masa Bayar\n40,12,single,0\n40,12,single,2\n"
    assert premiums(value(tmp_path, text)) == [12, "A single premium has no premium_term above 1."]


def test_an_age_or_a_time_that_the_dates_belie(tmp_path):
    rows = "".join(f"{age},{time},1980-01-13,2020-06-01,12\n" for age, time in ((40, 1), (45, 1)))
    text = f"age,time,birth_date,issue_date,UP\n{rows}40,1,13-Jan-80,2020-06-01,12\n"
    agreeing, today, unreadable = premiums(value(tmp_path, text))
    assert (agreeing, today[:31], unreadable) == (8, "age is more than a year off the", 8)
    stale = premiums(value(tmp_path, text, valuation_date="2025-12-31"))[0]
    assert stale.startswith("time is more than a year off")


def test_an_instalment_is_no_yearly_premium(tmp_path):
    # Monthly, the yearly total is 12 / (1.5 - 11/24) = 11.52.
    text = "age,UP,time,frequency,premium\n40,12,1,12,0.96\n40,12,1,12,11\n40,12,1,12,0\n"
    instalment, *others = premiums(value(tmp_path, text))
    assert instalment.startswith("premium looks like one instalment")
    assert others == pytest.approx([11.52, 11.52])


def test_rates_below_one_per_cent(tmp_path):
    # At age 41 death is certain, so the premium is the sum discounted for a year.
    bare, signed = premiums(value(tmp_path, "age,UP,rate\n41,1009,0.9\n41,1009,0.9%\n"))
    assert (bare[:17], signed) == ("rate is above 20%", 1000)
    headed, small = premiums(value(tmp_path, "age,UP,rate (%)\n41,1009,0.9\n41,1009,0.05\n"))
    assert (headed, small[:13]) == (1000, "rate is small")


def test_percentages_in_a_workbook(tmp_path):
    book = workbook(["Usia", "UP", "Bunga (%)", "Diskon"], [41, 1050, 0.05, 0.125])
    book.active["C2"].number_format, book.active["D2"].number_format = "0.00%", "0.0%"
    (row,) = value(tmp_path, book)
    assert (row["Bunga (%)"], row["Diskon"], row["net_premium"]) == ("5%", "12.5%", "1000")


def test_dates_that_a_spreadsheet_half_converted(tmp_path):
    births = (dt.datetime(1980, 1, 3), "17/02/1980")
    book = workbook(["birth_date", "issue_date", "UP"], *([b, "2020-06-01", 12] for b in births))
    with pytest.raises(ActuarialError, match="swapped day and month"):
        value(tmp_path, book, time=0)
    assert premiums(value(tmp_path, book, "dmy", time=0)) == [8, 8]


@pytest.mark.parametrize("start", [b"", b"\xef\xbb\xbf"])
def test_a_stray_byte_changes_no_other_cell(tmp_path, start):
    rows = value(tmp_path, start + "name,age,UP\nJosé,40,€12\n".encode() + b"O\x92Neil,40,12\n")
    assert ([row["name"] for row in rows], premiums(rows)) == (["José", "O’Neil"], [8, 8])


def test_p_beside_both_l_and_w_could_be_either_sex(tmp_path):
    text = "Usia,UP,L/P\n40,100000,L\n40,100000,W\n40,100000,P\n"
    rows = value(tmp_path, text, table="TMI4", product="term", term=1)
    # The published q(40) is 0.00173 for men and 0.00118 for women.
    assert premiums(rows) == [173, 118, 'sex must be male or female, not "P".']


def test_a_low_premium_with_no_frequency_gets_a_note_that_leads_to_the_reserve(run, tmp_path):
    # The SOA's table gives P(40) = 0.12106 / 18.4578, which is 656 for this sum.
    (tmp_path / "a.csv").write_text("age,sum_insured,premium,time\n40,1e5,55,0\n40,1e5,660,0\n")
    basis = ("--table", "SULT", "--rate", "5%", "--set", "product=whole_life")
    ran = run("value", "a.csv", "-o", "a.out.csv", *basis)
    assert (ran.status, "1 row" in ran.out + ran.err) == (0, True)
    assert "under 40% of the computed one" in ran.out + ran.err
    # Quarterly premiums reach 1, 7/8, 6/8, 5/8 of the lives, and then 4/8 to 1/8.
    (tmp_path / "b.csv").write_text("age,sum_insured,premium,time\n40,12,2.5,0\n")
    layout = 'version = 1\n[columns]\npremium = {heading = "premium", unit = "instalment"}'
    (tmp_path / "b.toml").write_text(layout)
    options = Options(TOY | {"frequency": 4}, layout=read_layout(tmp_path / "b.toml", POLICIES))
    value_file(tmp_path / "b.csv", tmp_path / "b.out.csv", options)
    [row] = csv.DictReader((tmp_path / "b.out.csv").read_text("utf-8-sig").splitlines())
    assert float(row["reserve"]) == pytest.approx(12 - 2.5 * 36 / 8)
