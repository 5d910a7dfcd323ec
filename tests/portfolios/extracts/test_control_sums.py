import pandas as pd
import pytest

from xl_actuarial import value_policies
from xl_actuarial.portfolios.extracts import chunks
from xl_actuarial.portfolios.extracts.layout import Options
from xl_actuarial.portfolios.policies.file import value_file

BASIS = {"table": "TMI4-M", "rate": 0, "product": "term", "term": 1}


@pytest.fixture(params=[3_000_000, 24])
def remarks(request, tmp_path, monkeypatch):
    monkeypatch.setattr(chunks, "CHUNK_CELLS", request.param)

    def of(amounts, header="id,age,UP (juta)"):
        """An amount after = is a total."""
        rows = (f"Total,,{a[1:]}" if a[0] == "=" else f"P,40,{a}" for a in amounts.split("|"))
        (source := tmp_path / "in.csv").write_text("\n".join([header, *rows]), encoding="utf-8")
        run = value_file(source, tmp_path / "out.csv", Options(BASIS))
        return list(run.extract.reader.remarks)

    return of


@pytest.mark.parametrize(
    "amounts",
    [
        "10|20|=30",
        "10|20|=30|45|=45|=75",
        "=75|=30|10|20|=45|45",
        "10|500 ribu|=10.5",
        "10|20|=",
        "0.33|0.33|=0.66",
    ],
)
def test_totals_that_agree(remarks, amounts):
    assert remarks(amounts) == []


def test_a_total_may_be_rounded_or_weighted(remarks):
    assert remarks("1000|2000|3000|=6001", "id,age,UP") == []
    assert remarks("10,2|20,3|=80,5", "id,age,UP,count") == []


@pytest.mark.parametrize(
    ("amounts", "said"),
    [
        ("10|20|=45", "row 4 is 45,000,000, but the rows add up to 30,000,000."),
        ("10|20|=30|45|=46|=76", "row 6 is 46,000,000, but the rows add up to 45,000,000."),
    ],
)
def test_totals_that_do_not(remarks, amounts, said):
    [remark] = remarks(amounts)
    assert said in remark


def test_in_a_frame_it_is_a_warning():
    rows = pd.DataFrame({"id": ["P", "Total"], "age": [40, None], "sum_insured": [1000, 3000]})
    with pytest.warns(UserWarning, match="row 1 is 3,000, but the rows add up to 1,000"):
        assert value_policies(rows, **BASIS)["net_premium"][0] == pytest.approx(1.73)
