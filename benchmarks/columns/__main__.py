"""Makes a setup for each file of the corpus, and compares its columns with the right answers."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from xl_actuarial.jobs import new_setup
from xl_actuarial.jobs.setups.questions import unanswered
from xl_actuarial.jobs.setups.setup import AS_HEADED, ASKED, CONSTANT, NOT_USED, ColumnRow
from xl_actuarial.jobs.sheets.reading import read_setup
from xl_actuarial.portfolios.extracts.layout import Options
from xl_actuarial.reading.headings.heading import read_heading

# The actuary's own assumptions are the same work for any file, so they are given and not counted.
_COMMON = {"table": "TMI4", "rate": "5%", "valuation_date": "2025-12-31"}
_OF_STAFF = {"plan": "PP35-2021", "salary_growth": "7%", "disability": "0", "resignation": "0"}
CORPORA = {
    "policies": ("value", _COMMON),
    "censuses": ("employees", _COMMON | _OF_STAFF | {"retirement_age": "56"}),
}
OUTCOMES = ("right", "wrong, marked as a guess", "wrong, not marked", "left for the user")


def files(corpus: str) -> Iterator[tuple[str, list[list[str]]]]:
    """Each one's name, and the heading, answer and cells of each of its columns."""
    text = Path(__file__).with_name(f"{corpus}.txt").read_text(encoding="utf-8")
    for name, lines in re.findall(r"^\[(.*)\]\n((?:.+\n)+)", text, re.MULTILINE):
        yield name, [line.split(" | ") for line in lines.splitlines()]


def outcome(row: ColumnRow, answer: str, has_allowance: bool) -> str:
    name, _, unit = answer.partition(" ")
    what = "-" if row.what in (NOT_USED, CONSTANT) else row.what
    if not what:
        return OUTCOMES[3]
    # With no allowance, basic pay is the whole wage.
    is_same = what == name or ({what, name} == {"wage", "basic_pay"} and not has_allowance)
    stated = row.heading if row.unit in ("", AS_HEADED) else row.unit
    filled = read_heading(f"{stated} {row.period}").unit
    is_asked = row.unit == ASKED or (unit.endswith("ly") and not row.period)
    if is_same and (is_asked or read_heading(unit).unit <= filled):
        return OUTCOMES[0]
    return OUTCOMES[1] if row.guess else OUTCOMES[2]


def measure(corpus: str, folder: Path) -> Counter[str]:
    (job, basis), counts = CORPORA[corpus], Counter[str]()
    for name, columns in files(corpus):
        with (source := folder / f"{name}.csv").open("w", encoding="utf-8", newline="") as file:
            cells = ([heading, *cells.split(";")] for heading, _, cells in columns)
            csv.writer(file).writerows(zip(*cells, strict=True))
        path = new_setup(job, source, options=Options(basis))
        setup = read_setup(path, path.name)
        has_allowance = any(answer.startswith("allowance") for _, answer, _ in columns)
        for heading, answer, _ in columns:
            row = setup.rows_of(heading)[0]
            counts[found := outcome(row, answer, has_allowance)] += 1
            if found != OUTCOMES[0]:
                counts["answers on columns"] += 1
                if row.what:
                    print(f'{name}: "{heading}" is {answer}, not {row.what} {row.unit} ({found})')
                row.what = NOT_USED if answer == "-" else answer.split()[0]
            counts["inputs"] += answer != "-"
            counts["inputs filled in rightly"] += answer != "-" and found == OUTCOMES[0]
        counts["other answers"] += len(set(unanswered(setup)))
        counts.update(files=1, columns=len(columns))
    return counts


with TemporaryDirectory() as scratch:
    measured = [measure(corpus, Path(scratch)) for corpus in CORPORA]
print(f"{'':26}", *(f"{corpus:>9}" for corpus in CORPORA))
for line in (
    *("files", "columns", *OUTCOMES),
    *("inputs", "inputs filled in rightly", "answers on columns", "other answers"),
):
    print(f"{line:26}", *(f"{counts[line]:9}" for counts in measured))
