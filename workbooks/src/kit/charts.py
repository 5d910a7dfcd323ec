"""Native charts in the house style."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import cycle
from typing import Literal

import workbooks.src.kit.styles as styles
from workbooks.src.kit.sheet import Sheet

_FONT = {"name": "Arial", "size": 9, "color": styles.GREY, "bold": False}
_UNMARKED = {"type": "none"}
_RULE = {"color": styles.RULE_GREY}
Kind = Literal["line", "column", "scatter", "steps"]


@dataclass(frozen=True)
class Series:
    name: str
    values: str  # As `Sheet.ref` returns it.
    colour: str = ""
    dashed: bool = False
    marked: bool = False
    joined: bool = True
    categories: str = ""  # In place of the chart's.


def add_chart(
    sheet: Sheet,
    cells: str,
    kind: Kind,
    title: str,
    categories: str,
    series: Sequence[Series],
    *,
    x_title: str = "",
    y_format: str = "#,##0",
    log: bool = False,
) -> None:
    """A chart that covers `cells`. A scatter chart joins its points with straight lines.

    "steps" is a line over whole numbers, whose axis ends with the largest, however often that is
    repeated. Only an axis of dates does so, so the numbers pass for days.
    """
    subtype = {"subtype": "straight"} if kind == "scatter" else {}
    chart = sheet.book.raw.add_chart({"type": "line" if kind == "steps" else kind} | subtype)
    for one, next_colour in zip(series, cycle(styles.CHART_COLOURS)):
        colour = one.colour or next_colour
        line = {"color": colour, "width": 1.75, "dash_type": "dash" if one.dashed else "solid"}
        fill = {"fill": {"color": colour}}
        marker = fill | {"type": "circle", "size": 5, "border": {"color": colour}}
        look: dict[str, object] = {"line": line, "marker": marker if one.marked else _UNMARKED}
        if not one.joined:
            look["line"] = {"none": True}
        if kind == "column":
            look = {**fill, "gap": 60}
        # No cached points: the cells are not calculated yet, and every program reads the cells.
        data: dict[str, object] = {"categories_data": [], "values_data": []}
        chart.add_series(
            {
                "name": one.name,
                "categories": f"={one.categories or categories}",
                "values": f"={one.values}",
            }
            | data
            | look
        )
    bold = _FONT | {"size": 11, "bold": True, "color": styles.NAVY}
    chart.set_title({"name": title, "name_font": bold, "none": not title})
    axis = {"name_font": _FONT, "num_font": _FONT, "line": _RULE}
    across: dict[str, object] = {"name": x_title, "label_position": "low", "num_format": "0"}
    if kind == "steps":
        across |= {"date_axis": True, "position_axis": "on_tick"}
    chart.set_x_axis(axis | across)
    grid = {"visible": True, "line": _RULE}
    if log:
        axis |= {"log_base": 10, "crossing": "min"}
    chart.set_y_axis(axis | {"num_format": y_format, "major_gridlines": grid})
    chart.set_legend({"position": "bottom", "font": _FONT, "none": len(series) == 1})
    chart.set_chartarea({"border": _RULE})
    width, height = sheet.pixels(cells)
    chart.set_size({"width": width - 4, "height": height - 4})
    top, left, _, _ = sheet.occupy(cells)
    sheet.raw.insert_chart(top, left, chart, {"description": title or "Chart"})
