"""A projection as .xlsx: a summary with a chart, the cash flows, and the rows left out."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.engine.numbers import Floats
from xl_actuarial.portfolios.extracts.output.summary_sheet import write_summary, write_text
from xl_actuarial.portfolios.extracts.output.workbook import new_workbook
from xl_actuarial.portfolios.extracts.output.writers import Formula, Part
from xl_actuarial.portfolios.projecting.portfolio import PASSED
from xl_actuarial.portfolios.projecting.run import TOTALS, Run
from xl_actuarial.portfolios.projecting.shocks import MEANING
from xl_actuarial.portfolios.projecting.tables import HEADINGS, by_year, rows_of
from xl_actuarial.reading.grids.cells import Cell, cell_text
from xl_actuarial.reading.grids.limits import LAST_ROW

_FLOWS, _YEARS = "Cash flows", "By year"
_CHART, _CHART_ROWS = "Expected cash flows by year", 18
_OUTGO = {
    "claims": "#C0504D",
    "surrenders": "#E8A33D",
    "survival benefits": "#4F81BD",
    "expenses": "#8C8C8C",
}


def write_workbook(path: Path, run: Run) -> None:
    portfolio, total = run.portfolio, run.portfolio.total
    with new_workbook(path) as book:
        summary = book.add_worksheet("Summary")
        tables = _Tables(book, is_small=portfolio.is_small)
        tables.add(_FLOWS, [([], rows_of(total))])
        years = rows_of(by_year(total))
        if portfolio.per_year > 1:
            tables.add(_YEARS, [([], years)])
        if portfolio.groups:
            groups = (([label], rows_of(flows)) for label, flows in portfolio.by_group())
            tables.add("By group", groups, [portfolio.groups.heading])
        _list_left_out(book, run)
        first_rows = write_summary(book, summary, _parts(run))
        chart = _chart(book, _YEARS if portfolio.per_year > 1 else _FLOWS, years)
        summary.insert_chart(first_rows[_CHART], 0, chart)


def _parts(run: Run) -> list[Part]:
    portfolio, check = run.portfolio, run.portfolio.check
    outcome = f"{run.outcome} in {run.extract.name}."
    if run.extract.failed:
        outcome += ' The others are in no total. The sheet "Left out" says why.'
    # The check stands first, so its cells are the same whatever else the sheet has.
    verdict = f'=IF(ABS(B7)<={check.tolerance:.17G},"{PASSED}","FAILED: they differ.")'
    shocks: list[Sequence[str | float]] = [
        shock if shock.reserve == shock.reserve else [shock.shock, shock.remark]
        for shock in portfolio.shocked()
    ]
    cure = run.extract.reader.cures.option("shock", "mortality=+15%")
    advice = f"To choose others, run again with {cure}, for example."
    return [
        Part("Projection", [[outcome]]),
        Part(
            "Check",
            [
                ["Present values", Formula(f"=SUM('{_FLOWS}'!I:I)", check.present_value)],
                ["Gross reserves", check.reserves, "By RESERVE, policy by policy."],
                ["Difference", Formula("=B5-B6", check.present_value - check.reserves)],
                [Formula(verdict, check.verdict)],
            ],
        ),
        Part("Totals", [[name, *sums] for name, sums in run.totals()], TOTALS, counts=True),
        run.columns_to_confirm(),
        Part(_CHART, [[]] * _CHART_ROWS),
        Part(
            "Shocks",
            [["no shock", check.reserves], *shocks, [f"{MEANING} {advice}"]] if shocks else [],
            ("gross reserve", "change"),
        ),
        *run.account_parts(),
    ]


class _Tables:
    def __init__(self, book: Any, is_small: bool) -> None:
        self._book = book
        self._heading = book.add_format({"bold": True, "bottom": 1, "align": "right"})
        self._label = book.add_format({"bold": True, "bottom": 1})
        money = "#,##0.000000" if is_small else "#,##0.00"
        codes = ["0.000", "#,##0.000", *[money] * (len(HEADINGS) - 2)]
        self._styles = [book.add_format({"num_format": code}) for code in codes]

    def add(
        self, name: str, tables: Iterable[tuple[Sequence[Cell], Floats]], own: Sequence[str] = ()
    ) -> None:
        sheet, row, first, largest = self._book.add_worksheet(name), 0, len(own), 0.0
        for column, heading in enumerate([*own, *HEADINGS]):
            write_text(sheet, 0, column, heading, self._label if column < first else self._heading)
        for labels, table in tables:
            if row + len(table) >= LAST_ROW:
                raise ActuarialError("There are more rows than an .xlsx holds. Write to a .csv.")
            largest = max(largest, abs(table).max())
            for figures in table.tolist():
                row += 1
                for column, label in enumerate(labels):
                    write_text(sheet, row, column, cell_text(label))
                for column, (figure, style) in enumerate(zip(figures, self._styles, strict=True)):
                    sheet.write_number(row, first + column, figure, style)
        if own:
            sheet.set_column(0, first - 1, 24)
            sheet.autofilter(0, 0, row, first + len(HEADINGS) - 1)
        sheet.set_column(first, first, 9)
        sheet.set_column(first + 1, first + len(HEADINGS) - 1, max(len(f"{largest:,.2f}") + 2, 18))
        _lay_out(sheet)


def _list_left_out(book: Any, run: Run) -> None:
    sheet, bold = book.add_worksheet("Left out"), book.add_format({"bold": True, "bottom": 1})
    plain = book.add_format({"align": "left"})
    headings = {"row": 9, "its first cell": 24, "reason": 110}
    for column, (heading, width) in enumerate(headings.items()):
        sheet.set_column(column, column, width)
        write_text(sheet, 0, column, heading, bold)
    for row, (number, first, reason) in enumerate(run.left_out, 1):
        sheet.write_number(row, 0, number, plain)
        write_text(sheet, row, 1, cell_text(first))
        write_text(sheet, row, 2, reason)
    if not run.left_out:
        write_text(sheet, 1, 0, "No row was left out.")
    elif more := run.extract.failed - len(run.left_out):
        write_text(sheet, len(run.left_out) + 1, 2, f"... and {more:,} more.")
    _lay_out(sheet)


def _lay_out(sheet: Any) -> None:
    sheet.freeze_panes(1, 0)
    sheet.repeat_rows(0)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)


def _chart(book: Any, sheet: str, years: Floats) -> Any:
    """Outgo is stacked, and the premiums are a line across it."""

    def series(name: str) -> dict[str, Any]:
        column = HEADINGS.index(name)
        # With the data, a viewer that does not calculate can draw it too.
        return {
            "name": name,
            "categories": [sheet, 1, 0, len(years), 0],
            "categories_data": years[:, 0].tolist(),
            "values": [sheet, 1, column, len(years), column],
            "values_data": years[:, column].tolist(),
        }

    chart, line = (
        book.add_chart({"type": "column", "subtype": "stacked"}),
        book.add_chart({"type": "line"}),
    )
    for name, colour in _OUTGO.items():
        if name == "claims" or years[:, HEADINGS.index(name)].any():
            chart.add_series(series(name) | {"fill": {"color": colour}, "gap": 30})
    dot = {"type": "circle", "size": 3, "fill": {"color": "#1E7145"}, "border": {"none": True}}
    line.add_series(series("premiums") | {"line": {"color": "#1E7145", "width": 2}, "marker": dot})
    chart.combine(line)
    step = 1 if len(years) <= 20 else 5 * (1 + len(years) // 150)
    chart.set_x_axis({"name": "years from now", "num_format": "0", "interval_unit": step})
    grid = {"visible": True, "line": {"color": "#E0E0E0"}}
    digits = "#,##0" if years[:, 2:].max() >= 10 else "General"
    chart.set_y_axis({"num_format": digits, "major_gridlines": grid})
    chart.set_title({"none": True})
    chart.set_legend({"position": "bottom"})
    chart.set_size({"width": 920, "height": 20 * _CHART_ROWS})
    return chart
