"""Ages from dates."""

from typing import Annotated

from xl_actuarial.arguments import words
from xl_actuarial.declaring.declaration import declare
from xl_actuarial.declaring.kinds.single_values import Date
from xl_actuarial.engine.numbers import Numbers
from xl_actuarial.engine.survival import ages
from xl_actuarial.engine.survival.ages import AgeKind


@declare("Life tables")
def age_at(
    birth: Annotated[Numbers, Date(), "The date of birth."],
    valuation: Annotated[Numbers, Date(), "The date at which the age is wanted."],
    kind: Annotated[
        AgeKind,
        words.AGE_KINDS,
        'The age at the "last", "nearest" or "next" birthday. "exact" gives the age with its '
        "fraction.",
    ] = AgeKind.LAST,
) -> Numbers:
    """Age at a date.

    "nearest" goes up by one at six calendar months after a birthday. "exact" adds a fraction: the
    days since the last birthday, divided by the days between that birthday and the next. A birthday
    on 29 February is on 1 March in other years.

    =AGE_AT("1985-08-17", "2026-03-01", "nearest") gives 41 (40 years, 6 months and 12 days)
    """
    return ages.age_at(birth - Date.UNIX_EPOCH, valuation - Date.UNIX_EPOCH, kind)
