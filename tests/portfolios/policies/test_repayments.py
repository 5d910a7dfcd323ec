"""A bank's interest is never taken for the insurer's unasked."""

import pandas as pd
import pytest

from tests.portfolios.by_hand import alive, policy
from xl_actuarial import ActuarialError, value_policies

LOAN = {"Usia": 40, "UP": 1, "Jangka Waktu": 5, "Suku Bunga": "12%"}


def premium(row, rate=0.04, **more):
    valued = value_policies(pd.DataFrame([row]), "TMI4-M", rate, product="term", **more)
    return valued["net_premium"][0]


@pytest.mark.parametrize(
    ("columns", "more"),
    [
        (LOAN | {"Nama Debitur": "Ani"}, {}),
        (LOAN | {"Plafon": 1}, {}),
        (LOAN, {"loan_rate": 0}),
        ({"age": 40, "Tenor (bulan)": 60, "UP": 1, "Rate": "12%"}, {}),
        ({"age": 40, "Loan Term (years)": 5, "UP": 1, "Interest Rate": "12%"}, {"rate": None}),
    ],
)
def test_the_interest_in_a_file_of_loans_stops_the_run(columns, more):
    with pytest.raises(ActuarialError, match="may be the loans' own interest"):
        premium(columns, **more)


def test_either_answer_gives_its_number():
    loans = LOAN | {"Nama Debitur": "Ani"}
    deaths = [alive("M", 40, k) - alive("M", 40, k + 1) for k in range(5)]
    balances = [(1 - 1.12 ** (k - 5)) / (1 - 1.12**-5) for k in range(5)]
    cover = sum(deaths[k] * balances[k] / 1.04 ** (k + 1) for k in range(5))
    given = premium(loans, columns={"loan_rate": "Suku Bunga"}, frequency="single")
    assert given == pytest.approx(cover)
    given = premium(loans, columns={"rate": "Suku Bunga"})
    assert given == pytest.approx(policy(40, 5, matures=False, rate=0.12)[0])


@pytest.mark.parametrize(
    ("columns", "rate"),
    [
        (LOAN | {"Policy Loan": 0}, 0.04),
        (LOAN | {"Nama Debitur": "Ani"}, None),
        ({"Debitur": "Ani", "Usia": 40, "UP": 1, "Jangka": 5, "Bunga Teknis": "12%"}, 0.04),
    ],
)
def test_the_insurers_rate_is_read_as_in_the_first_release(columns, rate):
    assert premium(columns, rate) == pytest.approx(policy(40, 5, matures=False, rate=0.12)[0])


def test_a_loan_with_no_rate_is_noted_and_in_a_strict_run_refused():
    loans = pd.DataFrame({"age": 40, "term": 5, "loan_rate": [0, None, None]})
    loans["product"] = ["term", "term", "endowment"]
    level = policy(40, 5, matures=False)[0]

    def value(**more):
        return value_policies(loans, "TMI4-M", 0.04, columns={"loan_rate": "loan_rate"}, **more)

    valued = value()
    assert valued["net_premium"][1] == pytest.approx(level)
    assert any('In 1 row: "loan_rate" is blank' in note for note in valued.attrs["notes"])
    errors = value(strict=True)["error"]
    assert ['meant="loan_rate"' in (error or "") for error in errors] == [False, True, False]
    assert value(strict=True, meant="loan_rate")["net_premium"][1] == pytest.approx(level)
    flat = value(strict=True, loan_rate=0)["net_premium"]
    assert flat[1] == flat[0] < level
