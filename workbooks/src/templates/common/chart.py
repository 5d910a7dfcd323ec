"""A report's chart. Its title is a cell, since Calc does not update a chart's linked title."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from xlsxwriter.utility import xl_col_to_name, xl_range

from workbooks.src.kit import Series, Sheet, add_chart, styles
from workbooks.src.kit.charts import Kind
from workbooks.src.kit.language import expression, say
from workbooks.src.kit.sheet import corners

# Each unit, with the least amount that is drawn in it.
_UNITS = (
    (10**6, "IF({in_rupiah},10000,2000000)", say("million", "juta")),
    (10**9, "2000000000", say("billion", "miliar")),
)


def write_chart(
    sheet: Sheet,
    cells: str,
    title: str,
    steps: str,
    series: Sequence[Series],
    kind: Kind = "steps",
    *,
    money: bool = True,
    cell: Callable[[str], str] = str,
    **options: Any,
) -> None:
    """The first row of `cells` has the title, which also says what runs along the bottom.

    Money is drawn in millions or billions, and the title says which.
    `cell` finds `problem`, `currency` and `in_rupiah`, where a page cannot read them by name.
    """
    top, left, bottom, right = corners(cells)
    data = Sheet(sheet.book, f"Chart{len(sheet.book.raw.charts) + 1}", [], landscape=False)
    data.raw.hide()
    heading, drawn = expression(title), []
    if money:
        values = ",".join(one.values for one in series)
        largest = data.put("A2", f"=MAX(MAX({values}),-MIN({values}))")
        size, word = "1", '""'
        for unit, least, name in _UNITS:
            is_large = f"{largest}>={least.format(in_rupiah=cell('in_rupiah'))}"
            size, word = f"IF({is_large},{unit},{size})", f"IF({is_large},{name},{word})"
        data.put("A3", f"={size}")
        heading += f'&" ("&TRIM({cell("currency")}&" "&{word})&")"'
        options.setdefault("y_format", "General")
    for column, one in enumerate(series, 1):
        letter = xl_col_to_name(column)
        one = replace(one, name="=" + data.put(f"{letter}1", one.name))
        drawn.append(replace(one, values=_scaled(data, letter, one.values)) if money else one)
    look = styles.BOLD | styles.WRAP | {"font_color": styles.NAVY, "valign": "bottom"}
    sheet.put(xl_range(top, left, top, right), f'=IF({cell("problem")}="",{heading},"")', look)
    add_chart(sheet, xl_range(top + 1, left, bottom, right), kind, "", steps, drawn, **options)


def _scaled(data: Sheet, letter: str, values: str) -> str:
    top, left, bottom, right = corners(values.rpartition("!")[2])
    count = (bottom - top + 1) * (right - left + 1)
    for place in range(1, count + 1):
        data.put(f"{letter}{place + 1}", f"=N(INDEX({values},{place}))/$A$3")
    return data.ref(f"{letter}2:{letter}{count + 1}")
