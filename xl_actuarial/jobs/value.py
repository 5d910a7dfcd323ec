"""The job that adds premiums and reserves to a file of policies."""

from xl_actuarial.jobs.job import Job, Need
from xl_actuarial.portfolios.employees.wording.phrases import Phrase
from xl_actuarial.portfolios.policies.file import value_file
from xl_actuarial.portfolios.policies.inputs import PolicyReader

VALUE = Job(
    "value",
    Phrase("Value a file of policies", "Valuasi berkas polis"),
    Phrase("valued", "valuasi"),
    PolicyReader,
    value_file,
    needs=(
        Need(["valuation_date"], when=["issue_date"], unless=["time"]),
        Need(["table"]),
        Need(["rate", "curve"]),
        Need(["product"]),
        Need(["sum_insured"], is_column=True),
        Need(["age", "birth_date"], is_column=True),
        Need(["issue_date"], when=["birth_date"], unless=["age"], is_column=True),
        Need(["term", "end_date"], products=["term", "endowment", "pure_endowment"]),
        Need(["frequency"]),
        Need(["deferral"], products=["annuity"]),
        Need(["benefit_frequency"], products=["annuity"]),
        Need(["benefit_frequency"], when=["loan_rate"]),
    ),
    for_all=("meant",),
    takes_executor=True,
    annuity="sum_insured",
    usual=(
        *("time", "sex", "premium_term", "premium", "basis", "age_kind", "count", "loan_rate"),
        *("alpha", "beta", "gamma", "lapse", "guarantee", "timing", "extra_mortality"),
    ),
    by_group=(
        *("term", "premium_term", "frequency", "deferral", "benefit_frequency"),
        *("table", "rate", "alpha", "beta", "gamma"),
    ),
)
