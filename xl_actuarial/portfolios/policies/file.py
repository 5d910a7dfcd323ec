"""Values a policy file, writes it out with its results, and gives an account of the run."""

import pickle
from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from contextlib import AbstractContextManager
from dataclasses import dataclass
from functools import partial
from itertools import chain
from pathlib import Path
from typing import Any

from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.engine.numbers import Floats
from xl_actuarial.portfolios.extracts.account import Done, aligned
from xl_actuarial.portfolios.extracts.chunks import Extract, Piece, open_extract
from xl_actuarial.portfolios.extracts.layout import Options
from xl_actuarial.portfolios.extracts.output.workbook import xlsx_writer
from xl_actuarial.portfolios.extracts.output.writers import (
    Part,
    Valued,
    Writer,
    csv_writer,
    is_xlsx,
    require_output,
)
from xl_actuarial.portfolios.extracts.rows.gathering import Keep, Rows
from xl_actuarial.portfolios.policies.inputs import PolicyReader
from xl_actuarial.portfolios.policies.parts import start_valuing
from xl_actuarial.portfolios.policies.valuing import TOTALLED, Totals
from xl_actuarial.portfolios.workers.cores import for_file
from xl_actuarial.portfolios.workers.tasks import Tasks
from xl_actuarial.reading.files import atomic_output
from xl_actuarial.reading.grids.limits import LAST_ROW
from xl_actuarial.reading.progress import in_turn, stage

_BATCHES_A_TASK = 30
# Unlike TOTALLED these name no input, so the sheet is no rival when the output is valued again.
_SHEET_HEADINGS = ("Valued", "Total sum insured", "Net premiums", "Gross premiums", "Reserves")


@dataclass
class Run(Done):
    totals: Totals

    unused_title = "Copied, not used"

    def lines(self) -> Iterator[str]:
        yield from super().lines()
        yield ""
        rows = [["product", *TOTALLED]]
        for product, (count, *sums) in self.totals.by_product().items():
            digits = 6 if sums[0] <= count else 2  # Sums of 1 need more.
            figures = (f"{amount:,.{digits}f}" if amount == amount else "" for amount in sums)
            rows.append([product, f"{count:,.2f}".removesuffix(".00"), *figures])
        yield from aligned(*rows)

    def parts(self) -> list[Part]:
        said = f"{self.outcome} in {self.extract.name}."
        if self.extract.failed:
            said += ' The others are left out of the totals, and have their reasons under "error".'
        totals = self.totals.by_product().items()
        return [
            Part("Valuation", [[said]]),
            Part("Totals", [[name, *sums] for name, sums in totals], _SHEET_HEADINGS, counts=True),
            self.columns_to_confirm(),
            *self.account_parts(),
        ]


def value_file(
    source: Path,
    target: Path,
    options: Options,
    kind: type[PolicyReader] = PolicyReader,
    executor: Executor | None = None,
) -> Run:
    require_output(target, source)
    tasks = Tasks(for_file(executor, source, __name__))
    with tasks, open_extract(source, kind, options) as extract:
        if extract.is_empty:
            raise extract.no_rows()
        extract.reader.require_answers()
        run, records = Run(extract, Totals()), extract.records
        if is_xlsx(target) and records.delimiter and extract.has_more_rows_than(LAST_ROW - 1):
            raise ActuarialError(
                f"There are more policies than the {LAST_ROW - 1:,} that an .xlsx holds. "
                "Write to a .csv instead."
            )
        with atomic_output(target) as scratch, _writer(scratch, target, extract) as writer:
            _Valuing(run, writer, tasks).value_all()
            if not extract.count:
                raise extract.no_rows()
            writer.summarise(run.parts(), extract.reader.not_confirmed())
    return run


class _Valuing:
    """While a chunk is read here, workers value the last one, and render the one before it."""

    def __init__(self, run: Run, writer: Writer, tasks: Tasks) -> None:
        self._run, self._writer, self._tasks = run, writer, tasks
        self._rendering: list[Callable[[], Any]] = []
        self._decimal, self._rows = "", 0

    def value_all(self) -> None:
        # The rows of the last chunk are written after all else, and it may be the only one.
        with stage(0, 0.7):
            self._run.extract.read_ahead(
                partial(_packed, self._writer.prepare), self._tasks, self._start
            )
        with stage(0.7, 1):
            self._write(self._rendering)

    def _start(self, piece: Piece) -> Callable[[], None]:
        # Settled by the first chunk, so that one file has one mark.
        self._decimal = self._decimal or self._run.extract.dialect.decimal
        valued = start_valuing(piece.chunk, self._tasks)

        def finish() -> None:
            with stage(0, 0.5):
                self._run.totals.add(piece.chunk, results := valued())
            earlier, self._rendering = self._rendering, list(self._render(piece, results))
            with stage(0.5, 1):
                self._write(earlier)

        return finish

    def _render(self, piece: Piece, results: Floats) -> Iterator[Callable[[], Any]]:
        chunk, start = piece.chunk, 0
        for first in range(0, len(piece.kept), _BATCHES_A_TASK):
            sizes, packed = zip(*piece.kept[first : first + _BATCHES_A_TASK], strict=True)
            rows = slice(start, start := start + sum(sizes))
            reasons = chunk.faults.reasons[rows].tolist()
            numbers = {
                place: own[rows]
                for place, own in chunk.numbers.items()
                if self._writer.stores_numbers
            }
            valued = Valued(
                [*packed], results[:, rows], reasons, numbers, self._decimal, self._rows
            )
            self._rows += sum(sizes)
            yield self._tasks.start(_render_packed, self._writer.render, valued)

    def _write(self, rendering: list[Callable[[], Any]]) -> None:
        for rendered in in_turn(rendering):
            self._writer.write(rendered)


def _packed(prepare: Keep, rows: Rows) -> list[tuple[int, bytes]]:
    """Rows take far less memory so, and pass through this process without being looked at."""
    return [(len(rows), pickle.dumps(prepare(rows)))]


def _render_packed(render: Callable[[Valued], Any], valued: Valued) -> Any:
    return render(valued._replace(rows=list(chain.from_iterable(map(pickle.loads, valued.rows)))))


def _writer(
    scratch: Path, target: Path, extract: Extract[PolicyReader]
) -> AbstractContextManager[Writer]:
    header = [*extract.header, *extract.added]
    if is_xlsx(target):
        return xlsx_writer(scratch, "Policies", header, len(extract.added))
    return csv_writer(scratch, header, extract.dialect)
