"""A workforce that behaves exactly as assumed, for three years, from one report to the next.

Every figure is in proportion to the wage. So each employee is split into a row for each of their
fates, whose wage and fund are the employee's times the chance of that fate.
"""

from itertools import count
from pathlib import Path

import pytest

from tests.effort import CI_ONLY
from tests.oracle.basis.mortality import bundled
from tests.portfolios.employees.movement.years import JULY, printed, write
from tests.portfolios.employees.staff import flags
from tests.reports.employees.reports import figures

RATE, FUND, AWARDS = 0.07, 0.02, {10: 1, 20: 2, 30: 3}
COMPANIES = {"A": (0.08, 0.02, 56), "B": (0.05, 0.04, 58)}  # Wage growth, resignation, retirement.
LAYOUT = "version = 1\n" + "".join(
    f"[by.PT.{name}]\nsalary_growth = {growth}\nresignation = {leaves}\nretirement_age = {age}\n"
    for name, (growth, leaves, age) in COMPANIES.items()
)
HEADER = "NIK,PT,L/P,Tanggal Lahir,Tanggal Masuk,Upah,Saldo DPLK"
# Age and service at the end of 2024. Some have yet to join.
STAFF = [(age, age - entry) for age in range(23, 56, 2) for entry in (25, 34) if age - entry > -3]


def months(cause, service):
    """PP 35/2021, with a month's uang pisah."""
    service = int(service)
    reward = 10 if service >= 24 else service // 3 + 1 if service >= 3 else 0
    times = {"retirement": 1.75, "death": 2, "disability": 2}
    return times[cause] * min(service + 1, 9) + reward if cause in times else 1


def fates(age, service, company):
    """Each with its chance, and its time from the end of 2024."""
    _, resigns, retirement_age = COMPANIES[company]
    staying = 1
    for year in range(max(-service, 0), 3):
        dies = float(bundled("TMI4-M").ultimate[age + year])
        for cause, rate in (("death", dies), ("disability", dies / 10), ("resignation", resigns)):
            yield cause, staying * rate, year + JULY
        staying *= 1 - 1.1 * dies - resigns
        if age + year + 1 == retirement_age:
            yield "retirement", staying, year + 1
            return
    yield "", staying, 9


def simulate():
    """The census at the end of each year, and the payments of each."""
    censuses, payments, numbers = [[] for _ in range(4)], [[] for _ in range(4)], count(1)
    for company, (growth, *_) in COMPANIES.items():
        for age, service in STAFF:
            for cause, chance, time in fates(age, service, company):
                number, wage = next(numbers), 1e7 * chance
                fund = wage * max(service, 0) / 4
                who = f"{number},{company},L,{2024 - age}-12-31,{2024 - service}-12-31"
                for year in range(max(-service, 0), 4):
                    censuses[year].append(f"{who},{wage},{fund}")
                    if year == 3:
                        break
                    part, end = min(time - year, 1), f"{2025 + year}-12-31"
                    fund = fund * (1 + RATE) ** part + 12 * FUND * wage * part
                    wage *= (1 + growth) ** part
                    if award := part == 1 and AWARDS.get(service + year + 1):
                        payments[year + 1].append(f"{number},{end},{award * wage},award")
                    if time <= year + 1:
                        paid = max(months(cause, service + time) * wage - fund, 0)
                        day = end if part == 1 else f"{2025 + year}-07-02"
                        payments[year + 1].append(f"{number},{day},{paid},{cause}")
                        break
    return censuses, payments


@CI_ONLY
def test_experience_is_near_nothing_each_year(run):
    Path("by.toml").write_text(LAYOUT)
    write("awards.csv", "service,months", [f"{years},{n}" for years, n in AWARDS.items()])
    basis = {"offset_contribution": FUND, "offset_exits": "all", "awards": "awards.csv"}
    basis |= {"separation_pay": 1}
    last = None
    for year, (census, payments) in enumerate(zip(*simulate(), strict=True), 2024):
        write("census.csv", HEADER, census)
        write("paid.csv", "id,date,paid,event", payments)
        more = ["--previous", f"{year - 1}.xlsx", "--payments", "paid.csv"] if last else []
        given = flags(f"{year}-12-31", **basis)
        ran = run(
            "employees", "census.csv", "-o", f"{year}.xlsx", "--layout", "by.toml", *given, *more
        )
        assert ran.status == 0, ran.err
        now = figures(f"{year}.xlsx")
        for kind in ("", "long_service_") if last else ():
            assert now[kind + "opening"] == pytest.approx(last[kind + "obligation"])
            assert now[kind + "opening_gap"] == pytest.approx(0, abs=0.01)
            assert now[kind + "benefits_paid"] > 0
            # What is left is the service cost of those who left with less than they had earned.
            assert abs(now[kind + "experience"]) < 0.003 * now[kind + "obligation"]
            for line in ("financial", "demographic", "past_service_cost", "transfers_in"):
                assert now[kind + line] == pytest.approx(0, abs=0.01)
            booked = now[kind + "period_service_cost"] + now[kind + "interest_cost"]
            assert booked == pytest.approx(
                last[kind + "next_expense"], rel=0.02
            )  # Joiners add a little.
        if last:
            assert now["oci"] == pytest.approx(now["experience"])
            change = now["total_expense"] + now["oci"] - now["total_benefits_paid"]
            assert printed(ran)["Net liability"] == pytest.approx(
                [last["net_liability"] + change], abs=1
            )
        last = now
