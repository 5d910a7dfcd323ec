"""What a profit test needs to know of any kind of policy.

Arrays have a row for each year, after a row for the test's start, and a column a policy.
"""

from abc import ABC, abstractmethod
from typing import NamedTuple

from xl_actuarial.engine.interest.discounting import Interest
from xl_actuarial.engine.numbers import Floats, Indices, Numbers


class Cash(NamedTuple):
    amount: Floats
    at_year_end: Floats  # With interest from its dates.


class Accounts(NamedTuple):
    """The insurer's cash, for each policy at the start."""

    initial_expenses: Numbers
    income: Cash
    expenses: Cash
    claims: Cash
    surrenders: Cash
    survival: Cash


class ProjectedYears(ABC):
    income_heading = "premium"
    start: Numbers = 0  # In years from issue.
    last: Numbers  # The last policy year.
    times: Indices  # In years from the start.
    in_force: Floats  # At each year's end.
    growth: Floats  # Of the insurer's own money, over each year.

    @abstractmethod
    def accounts(self, premium: Numbers) -> Accounts: ...

    @abstractmethod
    def annuity(self, interest: Interest) -> Numbers:
        """The value of premiums of 1 a year."""

    def notes(self) -> list[str]:
        return []
