"""Projects a policy file, and writes its cash flows."""

from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from functools import partial
from operator import itemgetter
from pathlib import Path
from typing import Any

import numpy as np

from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.functions import Coded
from xl_actuarial.portfolios.extracts.chunks import Piece, open_extract
from xl_actuarial.portfolios.extracts.layout import Options
from xl_actuarial.portfolios.extracts.output.writers import is_xlsx, require_output, write_csv_rows
from xl_actuarial.portfolios.extracts.rows.gathering import Coder, Rows
from xl_actuarial.portfolios.projecting.groups import Groups
from xl_actuarial.portfolios.projecting.portfolio import Portfolio, start_projecting
from xl_actuarial.portfolios.projecting.reader import ProjectedReader
from xl_actuarial.portfolios.projecting.run import MOST_LEFT_OUT, Run
from xl_actuarial.portfolios.projecting.shocks import read_shocks
from xl_actuarial.portfolios.projecting.tables import HEADINGS, rows_of
from xl_actuarial.portfolios.projecting.workbook import write_workbook
from xl_actuarial.portfolios.workers.cores import for_file
from xl_actuarial.portfolios.workers.tasks import Tasks
from xl_actuarial.reading.files import atomic_output
from xl_actuarial.reading.grids.cells import Cell


def project_file(
    source: Path,
    target: Path,
    options: Options,
    kind: type[ProjectedReader] = ProjectedReader,
    period: object = "yearly",
    by: str | None = None,
    shock: Sequence[str] | None = None,
    executor: Executor | None = None,
) -> Run:
    """With no `shock`, a workbook gets the usual ones."""
    require_output(target, source)
    wanted = read_shocks(shock or ["usual" if is_xlsx(target) else "none"])
    tasks = Tasks(for_file(executor, source, __name__))
    with tasks, open_extract(source, kind, options) as extract:
        if extract.is_empty:
            raise extract.no_rows()
        groups = None if by is None else Groups(extract.reader, by)
        extract.reader.require_answers()
        run = Run(extract, Portfolio(period, wanted, groups))
        cells = itemgetter(0, groups.column.place if groups else 0)
        with atomic_output(target) as scratch:
            extract.read_ahead(partial(_each, cells), tasks, partial(_start, run, tasks))
            if not extract.count:
                raise extract.no_rows()
            if not run.portfolio.flows:
                reasons = (f"Row {row}: {reason}" for row, reason in extract.errors[:10])
                raise ActuarialError("\n".join(["No policy could be projected.", *reasons]))
            (write_workbook if is_xlsx(target) else _write_csv)(scratch, run)
    return run


def _each(cells: Callable[[list[Cell]], Any], rows: Rows) -> list[Any]:
    return list(map(cells, rows))


def _start(run: Run, tasks: Tasks, piece: Piece) -> Callable[[], None]:
    """Each row's first cell is kept, and that of its group."""
    chunk, numbers, kept = piece
    cells: Coded | None = None
    if run.portfolio.groups:
        coder = Coder(is_money=False)
        coder.add(list(map(itemgetter(1), kept)))
        cells = coder.column()
    add = start_projecting(run.portfolio, chunk, cells, np.array(numbers), tasks)

    def finish() -> None:
        add()
        reasons = chunk.faults.reasons
        bad = np.flatnonzero(reasons != "")[: MOST_LEFT_OUT - len(run.left_out)]
        run.left_out += [(numbers[index], kept[index][0], reasons[index]) for index in bad.tolist()]

    return finish


def _write_csv(path: Path, run: Run) -> None:
    portfolio, extract = run.portfolio, run.extract
    if portfolio.groups:
        header = [portfolio.groups.heading, *HEADINGS]
        tables = [([label], rows_of(flows)) for label, flows in portfolio.by_group()]
    else:
        header, tables = list(HEADINGS), [([], rows_of(portfolio.total))]
    figures = extract.dialect.figures
    rows = ([*labels, *figures(row)] for labels, table in tables for row in table.tolist())
    write_csv_rows(path, header, rows, extract.dialect)
