import csv
import datetime as dt
import errno

import openpyxl
import pytest

from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.portfolios.extracts import chunks
from xl_actuarial.portfolios.extracts.layout import Options
from xl_actuarial.portfolios.policies import file
from xl_actuarial.portfolios.policies.file import value_file
from xl_actuarial.reading.progress import reporting

# A year's cover at age 40 and no interest costs the sum times q(40), which is 0.00173.
COVER = Options({"table": "TMI4-M", "rate": 0, "product": "term", "term": 1, "time": 0})
AWKWARD = ["007", "=1+1", "@a", " -a", "+62 (21) 555", 'a "b", c', "two\nlines", "<r>a</r>", "José"]


@pytest.fixture
def source(tmp_path):
    with (path := tmp_path / "in.csv").open("w", encoding="utf-8", newline="") as text:
        csv.writer(text).writerows(
            [("=id", "age", "sum_insured"), *((cell, 40, 100_000) for cell in AWKWARD)]
        )
    return path


def rows_of(path, **dialect):
    with path.open(encoding="utf-8-sig", newline="") as text:
        return list(csv.reader(text, **dialect))


def test_text_stays_text_in_a_csv(source):
    value_file(source, target := source.with_name("out.csv"), COVER)
    header, *rows = rows_of(target)
    assert header == [
        "'=id",
        "age",
        "sum_insured",
        "net_premium",
        "gross_premium",
        "reserve",
        "error",
    ]
    guarded = ["007", "'=1+1", "'@a", "' -a", "'+62 (21) 555", *AWKWARD[5:]]
    assert [row[0] for row in rows] == guarded
    assert [float(row[3]) for row in rows] == pytest.approx([173] * len(AWKWARD))


def test_text_stays_text_in_a_workbook(source):
    value_file(source, target := source.with_name("out.xlsx"), COVER)
    sheet = openpyxl.load_workbook(target).active
    assert [cell.value for cell in sheet["A"]] == ["=id", *AWKWARD]
    assert {cell.data_type for cell in sheet["A"]} == {"s"}
    assert [cell.value for cell in sheet[2]][1:] == pytest.approx([40, 1e5, 173, 173, 0, None])


def test_an_indonesian_file_is_answered_in_kind(tmp_path):
    text = "Daftar polis;;\r\n\r\nNama;Usia;UP\r\nJosé;40;Rp150.000,00\r\n;;\r\nSari;x;1\r\n"
    (source := tmp_path / "in.csv").write_bytes(text.encode("cp1252"))
    run = value_file(source, target := tmp_path / "out.csv", COVER)
    _, good, bad = rows_of(target, delimiter=";")
    assert good[:3] == ["José", "40", "Rp150.000,00"]
    assert float(good[3].replace(",", ".")) == pytest.approx(259.5)
    assert "." not in good[3]
    assert bad == ["Sari", "x", "1", "", "", "", 'age must be a number, not "x".']
    assert run.extract.errors == [(6, bad[-1])]


@pytest.mark.parametrize("name", ["out.csv", "out.xlsx"])
def test_a_workbook_with_notes_dates_and_errors(tmp_path, name):
    book, born = openpyxl.Workbook(), dt.datetime(1980, 1, 13)
    book.active["A1"] = "Read me"
    sheet = book.create_sheet("Polis")
    sheet.append(["id", "birth_date", "issue_date", "sum_insured", "alpha"])
    sheet.append([42, born, dt.datetime(2020, 6, 1), 1e5, None])
    sheet.append([43, born, dt.datetime(2020, 6, 1), 1e5, "#REF!"])
    sheet["A2"].number_format = "0000"
    book.save(source := tmp_path / "in.xlsx")
    options = Options(COVER.constants | {"time": None, "valuation_date": "2020-06-01"})
    run = value_file(source, target := tmp_path / name, options)
    assert run.totals.by_product()["term"] == pytest.approx([1, 1e5, 173, 173, 0])
    assert run.extract.errors == [(3, 'alpha must be a number, not "#REF!".')]
    if name == "out.csv":
        assert rows_of(target)[1][:4] == ["0042", "1980-01-13", "2020-06-01", "100000"]
    else:
        assert [c.value for c in openpyxl.load_workbook(target).active[2]][:2] == ["0042", born]


def test_a_row_with_too_many_cells_is_not_valued(tmp_path):
    (source := tmp_path / "in.csv").write_text("age,sum_insured\n40,1000\n40,1,000\n40,1000,\n")
    run = value_file(source, tmp_path / "out.csv", COVER)
    assert [(row, reason[:22]) for row, reason in run.extract.errors] == [
        (3, "The row has more cells")
    ]


def test_chunks_change_nothing(tmp_path, monkeypatch):
    # Only the first row shows that the point parts thousands.
    amounts = ["1.000.000", *(f"{n}.000" for n in range(1, 21)), "none"]
    (source := tmp_path / "in.csv").write_text("age;UP\n" + "".join(f"40;{a}\n" for a in amounts))
    value_file(source, whole := tmp_path / "whole.csv", COVER)
    monkeypatch.setattr(chunks, "CHUNK_CELLS", 70)
    shares = []
    with reporting(shares.append):
        run = value_file(source, parts := tmp_path / "parts.csv", COVER)
    assert parts.read_bytes() == whole.read_bytes()
    assert run.totals.by_product()["total"][:3] == pytest.approx([21, 1_210_000, 2093.3])
    assert (shares[-1], run.extract.errors[0][0]) == (1, 23)


def test_too_many_rows_for_a_workbook_are_refused_before_any_is_valued(source, monkeypatch):
    monkeypatch.setattr("xl_actuarial.portfolios.policies.file.LAST_ROW", len(AWKWARD) + 1)
    assert value_file(source, source.with_name("full.xlsx"), COVER).extract.count == len(AWKWARD)
    monkeypatch.setattr("xl_actuarial.portfolios.policies.file.LAST_ROW", len(AWKWARD))
    monkeypatch.setattr(file, "start_valuing", None)
    with pytest.raises(ActuarialError, match=r"Write to a \.csv"):
        value_file(source, source.with_name("over.xlsx"), COVER)


@pytest.mark.parametrize("name", ["out.csv", "out.xlsx"])
@pytest.mark.parametrize(
    ("mishap", "raised"),
    [(KeyboardInterrupt(), KeyboardInterrupt), (OSError(errno.ENOSPC, ""), ActuarialError)],
)
def test_a_run_that_is_cut_short_leaves_all_as_it_was(source, name, mishap, raised):
    source.with_name(name).write_bytes(b"last month")
    before = {path: path.read_bytes() for path in source.parent.iterdir()}

    def stop(share):
        if share > 0.45:  # By when the output has been begun.
            raise mishap

    with pytest.raises(raised), reporting(stop):
        value_file(source, source.with_name(name), COVER)
    assert {path: path.read_bytes() for path in source.parent.iterdir()} == before


@pytest.mark.parametrize(("name", "message"), [("in.csv", "would replace"), ("o.pdf", "must end")])
def test_outputs_that_are_refused(source, name, message):
    with pytest.raises(ActuarialError, match=message):
        value_file(source, source.with_name(name), COVER)


def test_a_sheet_of_plans_is_no_rival(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Plan", "Count"])
    sheet = book.create_sheet("Polis")
    for row in (["age", "sum_insured"], [40, 1e5], ["Total", 1e5]):
        sheet.append(row)
    book.save(source := tmp_path / "in.xlsx")
    run = value_file(source, tmp_path / "out.xlsx", COVER)
    assert run.totals.by_product()["total"][:3] == pytest.approx([1, 1e5, 173])
    assert run.extract.total_rows == [3]
