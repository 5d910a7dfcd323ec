"""The fields of a census: each employee's data, and what is given once for all of them."""

import re
from dataclasses import replace
from enum import Enum, IntEnum, auto

from xl_actuarial.arguments.common import AMOUNT, MONEY
from xl_actuarial.declaring.kinds.single_values import Date, Kind, Number, Text, Word
from xl_actuarial.functions import CATALOGUE, Parameter
from xl_actuarial.portfolios.employees.wording.texts import TEXTS
from xl_actuarial.portfolios.extracts.fields import MEANT, Field, own_parameter
from xl_actuarial.portfolios.extracts.values.sexes import is_sex
from xl_actuarial.reading.grids.cells import cell_text

BENEFIT = CATALOGUE["EMPLOYEE_BENEFIT"]
AWARDS = CATALOGUE["LONG_SERVICE_BENEFIT"]
RESULTS = (
    *("exact_age", "exact_service", "valued_wage"),
    *("obligation", "service_cost", "fixed_term_pay", "note", "error"),
)


_BESIDE_A_STATUS = re.compile(
    r"\b(karyawan|pegawai|pekerja|staff|employee)\b|(?<=\w)[ -]+(ke-? ?)?(\d|i+)$|\.$",
    re.IGNORECASE,
)


class Employment(Enum):
    PERMANENT = 0
    FIXED_TERM = 1
    LEFT = 2
    OTHER = 3


_GONE = (
    "left, resign, resigned, inactive, terminated, retired, deceased, keluar, berhenti, nonaktif, "
    "tidak aktif, mengundurkan diri, pensiun, meninggal, phk, habis kontrak"
)
EMPLOYMENTS = Word(
    {
        Employment.PERMANENT: "permanent, probation, tetap, pkwtt, karyawan tetap, pegawai tetap, "
        "permanen, percobaan, masa percobaan",
        Employment.FIXED_TERM: "fixed_term, contract, temporary, kontrak, pkwt, karyawan kontrak, "
        "pegawai kontrak, tidak tetap",
        Employment.LEFT: _GONE,
        Employment.OTHER: "other, intern, outsourced, outsource, outsourcing, magang, alih daya",
    }
)
ACTIVITY = Word(
    {True: "active, aktif, on leave, cuti, yes, ya, y", False: f"{_GONE}, no, tidak, n"}
)
WAGE_PERIODS = Word(
    {
        "hourly": "hourly, hour, per hour, jam, per jam",
        "daily": "daily, day, per day, harian, hari, per hari",
        "weekly": "weekly, week, per week, mingguan, minggu, per minggu",
        "monthly": "monthly, month, per month, bulanan, bulan, per bulan",
        "yearly": "yearly, year, per year, annual, annually, tahunan, tahun, per tahun",
    }
)


class Event(IntEnum):
    """What happened to someone since the previous valuation, or what a payment was for."""

    ORDINARY = auto()
    AWARD = auto()
    TRANSFER = auto()
    MADE_PERMANENT = auto()
    CURTAILMENT = auto()
    SETTLEMENT = auto()
    CORRECTION = auto()


EVENTS = Word(
    {
        Event.ORDINARY: "ordinary, retirement, retired, death, died, disability, resignation, "
        "resigned, resign, end of contract, biasa, pensiun, pensiun normal, meninggal, "
        "meninggal dunia, cacat, mengundurkan diri, undur diri, habis kontrak",
        Event.AWARD: "award, long service, penghargaan, cuti besar",
        Event.TRANSFER: "transfer, transfer in, transfer out, mutasi, mutasi masuk, mutasi keluar",
        Event.MADE_PERMANENT: "made_permanent, diangkat tetap, pengangkatan",
        Event.CURTAILMENT: "curtailment, kurtailmen",
        Event.SETTLEMENT: "settlement, penyelesaian",
        Event.CORRECTION: "correction, koreksi",
    }
)
PREVIOUS = "previous_"


def status_word(cell: object) -> str:
    """ "Karyawan Kontrak II" is "kontrak"."""
    return _BESIDE_A_STATUS.sub("", cell_text(cell)).strip() or cell_text(cell)


def _argument(name: str) -> Parameter:
    return replace({**AWARDS.parameters, **BENEFIT.parameters}[name], required=False)


def _added(name: str, kind: Kind, text: str) -> Field:
    """A release copied a column of this name unused, so it is read only if it is assigned."""
    return Field(own_parameter(name, kind, text), on_request=True)


def _previous(name: str) -> Field:
    text = f"On taking over: the previous valuation's {name}, if it was not today's."
    return _added(PREVIOUS + name, _argument(name).kind, text)


PERSONAL = (
    Field(own_parameter("id", Text(), "The employee's number.")),
    Field(own_parameter("name", Text(), "The employee's name.")),
    Field(own_parameter("sex", Text(), '"male" or "female".'), names="sex", accepts=is_sex),
    Field(
        own_parameter("birth_date", Date(), "It stands for age."),
        names="birthdate, birth, birth date",
    ),
    Field(
        own_parameter("hire_date", Date(), "The day from which service counts."),
        names="startdate, start date",
    ),
    Field(own_parameter("exit_date", Date(), "The last day of someone who has left.")),
    Field(_argument("age")),
    Field(_argument("service")),
    Field(_argument("wage"), periods=12),
    Field(
        own_parameter("basic_pay", MONEY, "Monthly pay before allowances."),
        names="salary",
        periods=12,
    ),
    Field(
        own_parameter("allowance", MONEY, "Monthly fixed allowances, added to basic_pay."),
        periods=12,
    ),
    Field(
        own_parameter("wage_period", WAGE_PERIODS, "What the pay is for, where no heading says."),
        on_request=True,
    ),
    Field(_argument("retirement_age"), example="56", is_filled=True),
    Field(_argument("offset")),
    Field(
        own_parameter("employment", EMPLOYMENTS, '"permanent", "fixed_term", "left" or "other".')
    ),
    Field(own_parameter("active", ACTIVITY, '"active" or "left".')),
    _added("group", Text(), "The company or group by which the totals are shown."),
    _added("event", EVENTS, "Such as transfer, made_permanent, curtailment or settlement."),
    _added("event_date", Date(), "The day of the event, or of the payment."),
    _added("paid", MONEY, "The benefit paid to this employee since the previous valuation."),
    _previous("retirement_age"),
)
# Each assumption that has no default, with a value to show how it is written.
NEEDED = {
    "plan": "PP35-2021",
    "table": "TMI4",
    "rate": "7%",
    "salary_growth": "8%",
    "disability": "10%",
    "resignation": "2%",
}
STANDS_FOR = {"rate": "curve", "resignation": "resignations"}
# Each may differ from group to group.
BASIS_INPUTS = (
    *(*NEEDED, "curve", "resignations", "separation_pay", "window", "exits", "tax"),
    *("offset_contribution", "offset_growth", "offset_exits", "amount_growth", "awards", "earned"),
)
FOR_ALL = (
    Field(
        own_parameter("valuation_date", Date(), "The day at which ages and service are counted.")
    ),
    *(Field(_argument(name)) for name in BASIS_INPUTS),
    Field(own_parameter("days_a_month", Number(1, 31), "A month's pay, in days' pay.")),
    Field(own_parameter("hours_a_month", Number(1, 744), "A month's pay, in hours' pay.")),
    MEANT,
)
FOR_THE_REPORT = (
    Field(own_parameter("company", Text(), "The employer's name.")),
    Field(own_parameter("currency", Text(), "Printed as typed.")),
    Field(own_parameter("example", Text(), "The id of the employee whose working is shown.")),
    Field(own_parameter("plan_assets", MONEY, "Their fair value at the valuation date.")),
    Field(
        own_parameter("benefits_paid", MONEY, "To permanent staff, since the previous valuation.")
    ),
    Field(
        own_parameter("paid_from_assets", MONEY, "The part of benefits_paid that plan assets paid.")
    ),
    Field(
        own_parameter("contributions", MONEY, "Paid into plan assets since the previous valuation.")
    ),
    Field(
        own_parameter(
            "opening_oci", AMOUNT, "Remeasurement losses accumulated at the previous date."
        )
    ),
    _added("long_service_paid", MONEY, "Awards paid since the previous valuation."),
    _added("fixed_term_paid", MONEY, "Paid to fixed-term staff. Left out: what leavers were due."),
    _added("opening_obligation", MONEY, "The post-employment obligation that was last booked."),
    _added("opening_long_service", MONEY, "The obligation for awards that was last booked."),
    _added("opening_fixed_term", MONEY, "The obligation to fixed-term staff that was last booked."),
    _added("opening_assets", MONEY, "Plan assets at the previous date."),
    _added("previous_date", Date(), "On taking over: the date of the previous valuation."),
    *map(_previous, BASIS_INPUTS),
)
# For post-employment benefits, long service and fixed-term staff, in that order.
OPENINGS = ("opening_obligation", "opening_long_service", "opening_fixed_term")
PAYMENTS = ("benefits_paid", "long_service_paid", "fixed_term_paid")
EVENT_INPUTS = ("paid", "event", "event_date")
OF_THE_PERIOD = (
    *(*PAYMENTS, *EVENT_INPUTS),
    *("contributions", "paid_from_assets", "opening_assets", "opening_oci"),
)
FIELDS = {entry.name: entry for entry in (*PERSONAL, *FOR_ALL, *FOR_THE_REPORT, *TEXTS)}
FOR_TAKING_OVER = [name for name in FIELDS if name.startswith(PREVIOUS)]
# What a column may give, and what a layout may give by code besides.
BY_ROW = {
    *(entry.name for entry in PERSONAL),
    *(prefix + name for prefix in ("", PREVIOUS) for name in BASIS_INPUTS),
}
BY_CODE = {*BY_ROW, *OPENINGS, *PAYMENTS} - {*EVENT_INPUTS}
