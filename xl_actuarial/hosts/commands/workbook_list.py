"""The workbooks that come with the package.

This is not in `reading`, since a copy for Lite carries every folder that the code there reads.
"""

from pathlib import Path

from xl_actuarial.reading.files import shipped_folder

# By group, with what each is for. The Templates menus and `report --help` show them in this order.
TEMPLATES = {
    "Pricing and reserves": {
        "premium-quotation": "one policy's premiums and reserves",
        "rate-book": "premium rates by age and term",
        "credit-life": "a loan's single premium, and rates by age and tenor",
        "critical-illness": "premiums and reserves for illness or long-term care",
        "unit-linked": "a unit-linked policy's fund and charges",
        "reserve-methods": "one policy on eight reserving bases",
        "profit-test": "profits, their measures and sensitivities",
    },
    "Pensions and employees": {
        "employee-benefits": "a PSAK 219 report on a pasted census",
        "pension-valuation": "a pension's liability",
        "pension-funding": "seven funding methods over one career",
    },
    "Experience studies": {
        "mortality-study": "a table of your own, from policy records or deaths",
    },
}
PAPERS = (
    "arithmetic-annuities",
    "continuous-woolhouse",
    "joint-life-woolhouse",
    "net-gross-premiums",
    "random-interest-moments",
)


def shipped_workbooks() -> dict[str, Path]:
    """By name, such as "rate-book". Lock files and hidden ones are left out."""
    return {path.stem: path for path in sorted(shipped_folder("workbooks").glob("[!~.]*.xlsx"))}


def template_purposes() -> dict[str, str]:
    shipped = shipped_workbooks()
    return {
        name: use for group in TEMPLATES.values() for name, use in group.items() if name in shipped
    }
