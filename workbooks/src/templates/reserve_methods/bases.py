"""The eight bases, and the rule that each applies to a policy."""

from typing import NamedTuple

from workbooks.src.kit import say, styles
from workbooks.src.kit.language import money

LIFE = "table,rate,age"
_TESTED = ',"eligibility",eligibility_used'
_FPT = '"Full preliminary term"'


class Basis(NamedTuple):
    name: str
    label: str
    options: str
    rule: str  # An expression for the rule that applies to this policy.
    colour: str
    dashed: bool = False

    def call(self, function: str, time: str = "") -> str:
        terms = f'policy,"basis","{self.name}"{self.options}'
        return f"{function}({LIFE},product_used,{time and time + ','}{terms})"


def _rule(condition: str, own: str, otherwise: str = _FPT) -> str:
    return f'IF(OR({condition},eligibility_used=0),"{own}",{otherwise})'


_NO_COST = say("No expense to spread", "Tidak ada biaya awal")
_SPREADS = say("Spreads {c}", "Amortisasi {c}", c=money("ROUND(issue_cost,0)"))
BASES = (
    Basis(
        "net",
        say("Net level", "Premi neto"),
        "",
        say("Level net premium", "Premi neto tetap"),
        styles.NAVY,
    ),
    Basis(
        "zillmer",
        "Zillmer",
        ',"alpha",N(alpha),"initial_fixed",N(initial_fixed)',
        f"IF(issue_cost=0,{_NO_COST},{_SPREADS})",
        styles.GREY,
    ),
    Basis("fpt", "Preliminary term", "", _FPT, styles.NAVY),
    Basis(
        "commissioners", "Commissioners", _TESTED, _rule("is_high", "Commissioners"), styles.ORANGE
    ),
    Basis("illinois", "Illinois", _TESTED, _rule("is_high", "Illinois"), styles.TEAL),
    Basis("canadian", "Canadian", _TESTED, _rule("is_dear", "Canadian"), styles.PLUM, True),
    Basis(
        "new_jersey",
        "New Jersey",
        _TESTED,
        _rule("NOT(is_high)", "New Jersey", '"Illinois"'),
        styles.GOLD,
        True,
    ),
    Basis(
        "gross",
        say("Gross", "Premi bruto"),
        ",expenses",
        say("Level gross premium", "Premi bruto tetap"),
        styles.RED,
        True,
    ),
)
NET, ZILLMER, FPT, *MODIFIED, GROSS = BASES
