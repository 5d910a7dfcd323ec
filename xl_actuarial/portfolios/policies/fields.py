"""The fields of a policy file: the arguments of RESERVE, and what may stand for them."""

from typing import Any

from xl_actuarial.arguments.common import MONEY
from xl_actuarial.declaring.kinds.single_values import Date, Number, Text
from xl_actuarial.engine.policies.terms import Product
from xl_actuarial.functions import CATALOGUE, Parameter
from xl_actuarial.portfolios.extracts.cells import figure_in
from xl_actuarial.portfolios.extracts.fields import (
    MEANT,
    Field,
    Form,
    Supply,
    own_parameter,
)
from xl_actuarial.portfolios.extracts.values.sexes import is_pair, is_sex
from xl_actuarial.portfolios.policies import first_release
from xl_actuarial.portfolios.policies.codes import (
    FREQUENCY_CODES,
    PRODUCT_CODES,
    is_frequency,
    products_of,
)
from xl_actuarial.portfolios.policies.questions.by_heading import LENGTH, question
from xl_actuarial.reading.text import fold, words

RESERVE = CATALOGUE["RESERVE"]
RESULTS = ("net_premium", "gross_premium", "reserve", "error")
LIVES = ((2, "second"), (3, "third"), (4, "fourth"))


_KIND = CATALOGUE["AGE_AT"].parameters["kind"]
_OWN = (
    own_parameter("birth_date", Date(), "With issue_date, it stands for age."),
    *(
        own_parameter(f"birth_date{n}", Date(), f"The {life} life's date of birth.")
        for n, life in LIVES
    ),
    own_parameter("issue_date", Date(), "The day on which the policy began."),
    own_parameter("valuation_date", Date(), "With issue_date, it stands for time."),
    own_parameter("end_date", Date(), "The day on which the cover ends. It stands for term."),
    own_parameter(
        "premium_end_date",
        Date(),
        "The day up to which premiums are payable. It stands for premium_term.",
    ),
    own_parameter("issue_month", Number(1, 12), "From 1 to 12, where issue_date is only a year."),
    Parameter("age_kind", _KIND.kind, _KIND.help, False, _KIND.fallback),
    own_parameter("sex", Text(), '"male" or "female".'),
    *(
        own_parameter(f"sex{n}", Text(), f'The {life} life\'s: "male" or "female".')
        for n, life in LIVES
    ),
    own_parameter(
        "count", MONEY, "How many policies the row stands for, each with the row's sum_insured."
    ),
)


def _is_table(cell: object) -> bool:
    return is_pair(cell) or Field(RESERVE.parameters["table"]).fits(cell)


def _is_no_term(supply: Supply) -> bool:
    """An annuity needs no term, so beside annuities a bare tenure is the customer's."""
    products, column = products_of(supply.cells("product")), supply.columns["term"]
    is_tenure = "tenure" in words(column.text) and not column.heading.says("policy|loan|cover")
    for_life = {Product.WHOLE_LIFE, Product.ANNUITY} if is_tenure else {Product.WHOLE_LIFE}
    return bool(products) and products <= for_life


def _is_no_frequency(supply: Supply) -> bool:
    """Y is yearly, but not beside N. And no one pays 60 times a year."""
    cells = supply.columns["frequency"].first_cells
    is_flag = {fold(str(cell)) for cell in cells} == {"y", "n"}
    return is_flag or any((figure_in(cell) or 0) > 12 and not is_frequency(cell) for cell in cells)


_DETAILS: dict[str, dict[str, Any]] = {
    "table": {
        "names": "table, mortality table",
        "weak_names": "mortality, mortality basis",
        "accepts": _is_table,
        "example": "TMI4-M",
        "of_second": "table2",
    },
    "rate": {
        "names": "interest, interest rate, valuation rate|interest, valuation interest rate",
        "weak_names": "rate, technical rate|interest, technical interest rate",
        "highest_bare": 0.2,  # Europe's technical rates of 0.25% and 0.9% are often typed bare.
        "example": "5%",
    },
    "age": {
        "names": "age start, age start last|next|nearest, age start last|next|nearest birth",
        "weak_names": "age, age last|next|nearest birth, age nearest",
        "example": "40",
        "of_second": "age2",
    },
    "product": {
        "weak_names": "product, plan, product plan, cover type, benefit type",
        "codes": PRODUCT_CODES,
        "example": "whole_life",
    },
    "time": {
        "names": f"elapsed, elapsed time|{LENGTH}, inforce years, inforce time|{LENGTH}, "
        "since start years|time|duration, elapsed since start, policy age, time years",
        "assumed": "Nothing gives the time since issue, so there are no reserves.",
    },
    "term": {
        "names": "term, cover|benefit|plan|product term|period, policy period, cover duration",
        "weak_names": f"tenor, loan|cover {LENGTH}, term period, term time",
        "is_moot": _is_no_term,
    },
    "sum_insured": {
        "names": "sumassured, sumassured amount|jumlah, sum insured|cover, "
        "face amount|value, amount|jumlah|value cover, amount|value insured",
        "weak_names": "face, death benefit, death benefit amount, benefit amount|jumlah",
        "is_filled": True,  # A policy for 1 would pass unseen in the totals.
        "assumed": "There is no sum_insured, so every figure is for a sum of 1.",
    },
    "premium_term": {
        "names": f"premiumterm, premium|pay {LENGTH}, premium pay {LENGTH}",
        "assumed": "Premiums are paid for as long as the cover lasts, or until an annuity starts.",
    },
    "frequency": {
        "names": "frequency, premium|pay|instalment frequency|mode, premium pay frequency|mode",
        "weak_names": "mode",
        "is_moot": _is_no_frequency,
        "codes": FREQUENCY_CODES,
        "accepts": is_frequency,
        "assumed": "Premiums are paid yearly.",
    },
    "basis": {"names": "reserve basis|method", "weak_names": "valuation basis|method"},
    "premium": {"periods": 1, "by_instalment": True},
    "age2": {"assumed": "Each policy is on one life."},
    "deferral": {"names": f"deferral, deferral {LENGTH}"},
    "benefit_frequency": {
        "names": "benefit|annuity frequency|mode, benefit|annuity pay frequency|mode",
        "codes": FREQUENCY_CODES,
        "accepts": is_frequency,
        "assumed": "A death is paid at the end of its policy year, and an annuity yearly.",
    },
    "alpha": {"names": "alpha"},
    "beta": {"names": "beta"},
    "gamma": {"names": "gamma"},
    "gamma_prime": {"names": "gamma prime"},
    "renewal_fixed": {"periods": 1},
    "birth_date": {"names": "birthdate, birth, birth date", "of_second": "birth_date2"},
    "issue_date": {
        "names": "startdate, start date, start date cover|loan|term",
        "weak_names": "start, start cover|loan, policy date, effective date, initial date",
    },
    "valuation_date": {"names": "valuation date"},
    "end_date": {
        "names": "enddate, end|exp date, end date cover|loan|term|benefit",
        "weak_names": "end, end cover|loan|term, falldue loan, falldue date loan",
    },
    "sex": {"names": "sex", "accepts": is_sex, "of_second": "sex2"},
    **{f"sex{n}": {"accepts": is_sex} for n, _ in LIVES},
    **{f"table{n}": {"accepts": _is_table} for n, _ in LIVES},
    "count": {
        "names": "count|jumlah|n policy|policies, number|total policies",
        "weak_names": "count, policies, count|policies inforce, count policy|policies inforce",
        "accepts": lambda cell: figure_in(cell) is not None,
        "is_filled": True,
        "assumed": "Each row is one policy.",
    },
    # Later options. Their names only bring a note, or a guess for a draft.
    "loan_rate": {"names": "loan rate|interest, loan interest rate", "periods": 1},
    "lapse": {"names": "lapse, lapse rate"},
    "growth": {"names": "growth, growth rate, growth benefit|sumassured|cover"},
    "refund": {"names": "refund, refund premium"},
    "inflation": {"names": "inflation, inflation rate|expense"},
    "premium_fixed": {"periods": 1},
    "lapse_frequency": {"names": "lapse frequency", "codes": FREQUENCY_CODES},
    "premium_end_date": {"on_request": True},
    "issue_month": {"on_request": True},
    "curve_time": {"may_equal": "time"},
}
_PARAMETERS = (*RESERVE.parameters.values(), *_OWN)


def _field(parameter: Parameter) -> Field:
    name = parameter.name
    is_later = name in RESERVE.parameters and name not in first_release.INPUTS
    details: dict[str, Any] = {"on_request": is_later}
    return Field(parameter, **details | _DETAILS.get(name, {}))


_FIELDS = {parameter.name: _field(parameter) for parameter in _PARAMETERS} | {"meant": MEANT}
_SYNONYMS = RESERVE.spellings | {fold(name): name for name in _FIELDS}

POLICIES = Form(
    rows="policies",
    fields=_FIELDS,
    results=RESULTS,
    spellings=first_release.SPELLINGS,
    synonyms=_SYNONYMS,
    from_dates={
        "age": ("birth_date", "issue_date"),
        **{f"age{n}": (f"birth_date{n}", "issue_date") for n, _ in LIVES},
        "time": ("issue_date", "valuation_date"),
        "term": ("issue_date", "end_date"),
        "premium_term": ("issue_date", "premium_end_date"),
    },
    question=question,
)
