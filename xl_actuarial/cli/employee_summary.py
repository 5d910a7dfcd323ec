"""What `xl-actuarial employees` prints: its inputs, what to check, and the totals."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice
from pathlib import Path
from typing import Any

from xl_actuarial.cli.extracts import end_run
from xl_actuarial.cli.notices import counted, one_line, print_problem
from xl_actuarial.cli.workbooks import print_errors
from xl_actuarial.jobs.employees import Valued
from xl_actuarial.portfolios.employees.checks import QUERIES, SET_ASIDE
from xl_actuarial.portfolios.employees.movement.listing import BY_GROUP
from xl_actuarial.portfolios.employees.movement.roll_forward import EVENT_LINES
from xl_actuarial.portfolios.employees.movement.run import BENEFITS
from xl_actuarial.portfolios.employees.run import Run
from xl_actuarial.portfolios.employees.valuation import Benefit, Valuation
from xl_actuarial.portfolios.employees.wording.notes import law_caution
from xl_actuarial.portfolios.employees.wording.phrases import Phrase
from xl_actuarial.portfolios.extracts.account import aligned, file_notes, input_lines
from xl_actuarial.portfolios.extracts.chunks import ERRORS_KEPT
from xl_actuarial.reading.text import number_listing
from xl_actuarial.reports.employees.figures import who

_MOST_GROUPS = 30
_DEFAULTS = {
    "separation_pay": "Resignation pays what the plan says.",
    "window": "Retirement is earned until its benefit stops rising: 24 years in the statutes.",
    "exits": "Exits fall in the middle of each year.",
    "tax": "The employer bears no tax.",
    "offset": "No fund is set against retirement.",
}
_MOVEMENT = {
    "opening": "Opening obligation",
    "period_service_cost": "Current service cost",
    "past_service_cost": "Past service cost",
    "interest_cost": "Interest",
    "transfers_in": "Transfers in",
    "transfers_out": "Transfers out",
    "made_permanent": "Staff made permanent",
    "curtailments": "Curtailments",
    "settlements": "Settlements",
    "benefits_paid": "Benefits paid",
    "financial": "Financial assumptions",
    "demographic": "Demographic assumptions",
    "experience": "Experience",
    "obligation": "Obligation",
}
_SUMMARY = {
    "opening_gap": "Our opening, less booked",
    "net_liability": "Net liability",
    "total_expense": "Expense",
    "oci": "Other comprehensive income",
    "total_next_expense": "Next year's expense",
}


def print_summary(valued: Valued, output: Path) -> None:
    run, report = valued.run, valued.report
    account, totals = _account(run, report.cautions), _totals(report.figures)
    for line in (*account, "", *totals, "", *_groups(valued.groups)):
        print(one_line(line))
    files = [output, *[output.with_suffix(".pdf")] * valued.has_pdf]
    print(f"{valued.outcome}: {' and '.join(map(str, files))}")
    print_errors(report.errors)
    _print_refusals(run.valuation)
    end_run(valued)


def _account(run: Run, cautions: Iterable[Phrase]) -> Iterator[str]:
    reader, valuation = run.reader, run.valuation
    yield from input_lines(reader, "Not used")
    if defaults := [name for name in _DEFAULTS if not reader.has(name)]:
        yield "Assumed, unless you set it:"
        yield from (f"  {name:<17} {_DEFAULTS[name]}" for name in defaults)
    law = law_caution(valuation, reader)
    notes = (*file_notes(run.extract), *(note.en for note in (*cautions, law) if note))
    yield from (f"Note: {note}" for note in notes)
    for check in (*SET_ASIDE, *QUERIES):
        if rows := valuation.census.row[valuation.findings.rows[check]].tolist():
            numbers = number_listing(rows)
            label = "Check" if check in QUERIES else "Left out"
            yield f"{label}: {check.value.en} (row{'s' * (len(rows) > 1)} {numbers})."


def _totals(figures: Mapping[str, Any]) -> Iterator[str]:
    """A column for each benefit that there is, and then what they come to."""
    has_moved = "opening" in figures
    cost = "Service cost, closing basis" if has_moved else "Current service cost"
    labels = _MOVEMENT | {"service_cost": cost}
    lines = {
        key: [
            figures[benefit.prefix + key] * (-1 if key == "benefits_paid" else 1)
            for benefit in Benefit
        ]
        for key in labels
        if key in figures
    }
    shown = [b for b in Benefit if not b or any(amounts[b] for amounts in lines.values())]
    if len(shown) > 1:
        yield " " * 28 + "".join(f"{BENEFITS[benefit].en:>20}" for benefit in shown)
    for key, amounts in lines.items():
        if key not in EVENT_LINES or any(amounts):
            yield f"{labels[key]:<28}" + "".join(f"{round(amounts[b]):>20,}" for b in shown)
    summary = {key: round(figures[key]) for key in _SUMMARY if key in figures}
    if not summary.get("opening_gap"):
        summary.pop("opening_gap", None)
    yield from [""] * bool(summary)
    yield from (f"{_SUMMARY[key]:<28}{amount:>20,}" for key, amount in summary.items())


def _groups(groups: Sequence[Sequence[Any]]) -> Iterator[str]:
    places = [BY_GROUP.index(name) for name in ("staff", "service_cost", "closing")]
    rows = [
        [f"{row[0][:40]}, {row[1].lower()}", *(f"{round(row[place]):,}" for place in places)]
        for row in groups[:_MOST_GROUPS]
    ]
    if rows:
        yield from aligned(["Group", "Staff", "Service cost", "Obligation"], *rows)
        yield from [f"... and {len(groups) - len(rows):,} more"] * (len(groups) > len(rows))
        yield ""


def _print_refusals(valuation: Valuation) -> None:
    """Of the first rows that could not be valued."""
    for place, reason in islice(valuation.refusals("en"), ERRORS_KEPT):
        print_problem(f"{who(valuation, place, 'en')}: {reason}")
    if count := int(valuation.findings.refused.sum()):
        print_problem(
            f"{counted(count, 'row')} could not be valued, and the totals leave "
            f"{'them' if count > 1 else 'it'} out. The listing has every reason."
        )
