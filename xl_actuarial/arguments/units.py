"""Refuses a policy's figures that are plainly in the wrong unit."""

from xl_actuarial.declaring.kinds.single_values import Share
from xl_actuarial.engine.errors import require
from xl_actuarial.engine.numbers import Numbers, is_zero
from xl_actuarial.engine.policies.terms import Product, Terms

_LARGE_MULTIPLE = 5
_LONGEST_LOAN = 50
_NOT_A_MULTIPLE = (
    "{name} holds {figure}, but is in multiples of sum_insured: write 10% or 0.1 for a tenth. "
    "To give every benefit in money, leave sum_insured out."
)


class ExtraMortalityKind(Share):
    def __init__(self) -> None:
        super().__init__(-1, 10, above=True)

    def complaint(self, number: float, name: str) -> str:
        said = super().complaint(number, name)
        if 100 <= number <= 1100:
            said += f" For a life rated at {number:g}% of the table, give {number - 100:g}%."
        return said


def require_plain_units(terms: Terms, sum_insured: Numbers) -> None:
    if terms.loan_rate is not None and terms.term is not None:
        message = "term is in years, and {term} is too long for a loan. Divide months by 12."
        require(terms.term <= _LONGEST_LOAN, message, term=terms.term)
    if not is_zero(terms.step):
        message = "step is a share of sum_insured, not {step}. Write 5% or 0.05 for a twentieth."
        require((abs(terms.step) < _LARGE_MULTIPLE) | (sum_insured == 1), message, step=terms.step)
    if terms.premium_scale is not None:
        amounts = terms.premium_scale.amounts
        require(amounts.any(), "premium_scale is 0 in every year, so no premium is ever paid.")
        message = (
            "premium_scale is in multiples of the premium, such as 1, 1, 1.25, but its least is "
            "{least}. Divide its figures by the first premium."
        )
        least = amounts[amounts > 0].min()
        require(least <= _LARGE_MULTIPLE, message, least=least)
    is_large = False
    if terms.cover is not None:  # A rising cover may reach any multiple, but starts near 1.
        amounts = terms.cover.amounts
        _require_multiple("cover", min(amounts[amounts > 0], default=0), sum_insured == 1)
        is_large = amounts.max() > _LARGE_MULTIPLE
    # An annuity's sum is a year's payment, and a varying benefit may be many times its sum.
    if (terms.payments or terms.surrender) and terms.product is not Product.ANNUITY:
        excused = (sum_insured == 1) | (terms.step > 0) | (terms.growth > 0) | is_large
        if terms.payments:
            _require_multiple("payments", max(amount for _, amount in terms.payments), excused)
        if terms.surrender:
            _require_multiple("surrender", terms.surrender.amounts.max(), excused)


def _require_multiple(name: str, figure: float, excused: Numbers) -> None:
    require((figure <= _LARGE_MULTIPLE) | excused, _NOT_A_MULTIPLE, name=name, figure=figure)
