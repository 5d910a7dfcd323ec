"""The funding of a defined benefit pension."""

from typing import Unpack

from xl_actuarial.arguments.pensions import PlanMember, member_of
from xl_actuarial.declaring.declaration import declare
from xl_actuarial.engine.employees.funding import PensionFunding
from xl_actuarial.engine.valuation.results import Explained
from xl_actuarial.functions.employee_benefits import FAMILY

_MEMBERS_A_RUN = 8192  # Each has a column of pay, as long as a career.


@declare(FAMILY, width=3, run=_MEMBERS_A_RUN)
def pension_funding(**member: Unpack[PlanMember]) -> Explained:
    """A member's accrued liability, normal cost and value of all future benefits, in a row.

    The yearly pension is accrual × service × final pay. The accrued liability is the value that
    belongs to past service. The normal cost is the coming year's contribution, due at its start.

    Under unit credit and entry age, liability + normal cost = the value of the year's retirements +
    v × p × next year's liability. Here p is the chance of staying for the year.

    =ROUND(INDEX(PENSION_FUNDING("SULT", 5%, 50, 20, 52000, 65, 1.5%, "salary_growth", 4%,
    "annuity", 13.087), 1, 2), 0) gives 8158 (Dickson, Hardy and Waters' example, as recalled)
    """
    return PensionFunding(member_of(member), member["funding"])
