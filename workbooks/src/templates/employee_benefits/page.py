"""Writes the report downwards, with this valuation's figures beside the previous one's.

Beside each row, unseen, a formula says whether it has anything to print. The command hides the
others (see `reports.printed_layout`). Live, the rows that need the command are hidden already.
"""

from collections.abc import Callable, Sequence

from workbooks.src.kit import Sheet, say, styles
from workbooks.src.kit.language import date
from workbooks.src.kit.styles import FIGURE, Style
from workbooks.src.templates.employee_benefits.stores import Columns, Record

WIDTHS = (26.5, 17, 17, 17, 17)
_TAKEN_OVER_WIDTHS = (44, 17, 0, 17, 17)  # The previous year has only what was booked.
_FIRST_YEAR_WIDTHS = (48, 24, 0, 24, 0)
AMOUNT: Style = {"num_format": "#,##0_);(#,##0);0_)"}
YEARS: Style = {"num_format": "0.00_)"}
RATE: Style = {"num_format": "0.00%_)"}
_WORDY: Style = {"shrink": False, "text_wrap": True}
_DATE = styles.HEADER | styles.FIT | {"text_wrap": False, "font_size": 9}
UNSEEN: Style = {"bg_color": "#FFFFFF", "border": 1, "border_color": "#FFFFFF"}
_PAGE_HEIGHT = 695  # Of A4, within the margins and under the title and the employer's name.
_LONGEST_LABEL = 68
_LETTERS = 960  # On a line across the page, times the size of their type.

Cell = Callable[[str], str]  # From a figure's name to its address, for one of the two years.
Label = tuple[str, str]
Value = str | Callable[[Cell], str]  # A figure's name, or a formula of figures.


def total(*terms: str) -> Callable[[Cell], str]:
    """Of figures, each with - before its name if it is taken away."""

    def formula(cell: Cell) -> str:
        signed = (f"{'-' if term[0] == '-' else '+'}{cell(term.lstrip('-'))}" for term in terms)
        return f"ROUND({''.join(signed).lstrip('+')},2)"

    return formula


class Page:
    def __init__(self, sheet: Sheet, record: Record) -> None:
        self.sheet, self.record = sheet, record
        self.row = 0
        self.needs = "obligation"  # A year that lacks this figure has an empty column.
        self._heading, self._is_live, self._start = 0, True, "table"
        self._breaks: list[int] = []
        self._hidden: list[int] = []
        self.is_private = f'LEFT({record.now("standard")},6)="SAK EP"'

    def has(self, *keys: str) -> str:
        """A condition: that one of these figures is not 0, in either year."""
        cells = (year(key) for key in keys for year in (self.record.now, self.record.then))
        return f"{'+'.join(f'ABS(N({cell}))' for cell in cells)}>0"

    def turn(self, always: bool = False) -> None:
        """A new page in the live workbook. The command starts one only `always`, or for room."""
        self._breaks.append(self.row)
        self._start = "page" if always else "table"

    def add_row(self, when: str = "TRUE", height: str = "TRUE", live: bool = True) -> int:
        """One that prints if its section does, and `when` holds."""
        self.row += 1
        in_section = f"$J${self._heading}" if self._heading else "TRUE"
        self.sheet.put(f"J{self.row}", f"=IF(AND({in_section},{when}),{height},FALSE)")
        if not (live and self._is_live):
            self._hidden.append(self.row)
        return self.row

    def block(self, when: str = "TRUE", live: bool = True) -> None:
        """Rows that stay on one page, under an empty one."""
        self._heading, self._is_live = 0, live
        is_live = self.record.now("is_live")
        self._heading = self.add_row(f"IF({is_live},{str(live).upper()},{when})")
        self.sheet.put(f"K{self.row}", self._start)
        self._start = "table"

    def heading(self, title: Label, cells: str, when: str = "TRUE", live: bool = True) -> None:
        """Sections are numbered as they are printed. Column L counts them."""
        self.block(when, live)
        row = self.add_row()
        self.sheet.put(f"L{row}", f"=MAX(L$1:L{row - 1})+J{row}")
        numbered = f'=IF(J{row},L{row}&". ","")&{say(*title)}'
        self.sheet.put(cells.format(row, row + 1), numbered, styles.HEADER | styles.LEFT)
        self.sheet.heighten(row, 19)

    def section(
        self, title: Label, needs: str = "obligation", when: str = "TRUE", live: bool = True
    ) -> None:
        """A heading, over the two years' dates."""
        self.needs, when = needs, f'AND({self.record.now(needs)}<>"",{when})'
        self.heading(title, "A{0}:C{0}", when, live)
        self._dates("DE")

    def wide_section(
        self, title: Label, left: Label, right: Label, when: str = "TRUE", live: bool = True
    ) -> None:
        """The same, for two figures a year."""
        self.needs, centred = "duration", styles.HEADER | styles.CENTRE
        self.heading(title, "A{0}:A{1}", when, live)
        self.sheet.put(f"B{self.row}:C{self.row}", say(*left), centred)
        self.sheet.put(f"D{self.row}:E{self.row}", say(*right), centred)
        self.add_row()
        self._dates("BCDE")

    def _dates(self, columns: str) -> None:
        for column, cell in zip(columns, [self.record.now, self.record.then] * 2, strict=False):
            said = date(cell("valuation_date"))
            if cell == self.record.then:
                said = f'IF({cell(self.needs)}="","",{said})'
            self.sheet.put(f"{column}{self.row}", f"={said}", _DATE)
        self._blank_if_unknown()
        self.sheet.heighten(self.row, 19)

    def _blank_if_unknown(self) -> None:
        self.sheet.highlight(f"E{self.row}", f'=$E${self.row}=""', UNSEEN)

    def line(
        self,
        label: Label,
        *values: Value,
        form: Style = AMOUNT,
        look: Style = styles.CELL,
        when: str = "TRUE",
        optional: bool = False,
        live: bool = True,
    ) -> None:
        """One value, or under a wide section two. An `optional` line of zeros is not printed."""
        row, columns = self.row + 1, "DE" if len(values) == 1 else "BCDE"
        if optional:
            sizes = "+".join(f"ABS(N({column}{row}))" for column in columns)
            when = f"AND({when},{sizes}>{0.5 if form is AMOUNT else 0})"
        is_long = max(map(len, label)) > _LONGEST_LABEL
        # Words are wrapped, since type that shrinks to fit may be too small to read.
        lines = f"MAX({1 + is_long},ROUNDUP(MAX(LEN(D{row}),LEN(E{row}))/17,0))"
        self.add_row(when, "TRUE" if form else f"3+13*{lines}", live)
        self.sheet.heighten(row, 16 + 13 * is_long)
        cells = f"A{row}:C{row}" if len(values) == 1 else f"A{row}"
        self.sheet.put(cells, say(*label), look | styles.WRAP)
        style = FIGURE | look | (form or _WORDY)
        for column, formula in zip(columns, self._figures(values), strict=True):
            self.sheet.put(f"{column}{row}", formula, style)
        self._blank_if_unknown()

    def _figures(self, values: Sequence[Value]) -> list[str]:
        formulas = []
        for value in values:
            for cell, none in ((self.record.now, '"–"'), (self.record.then, '""')):
                if isinstance(value, str):
                    formula = f'IF({cell(value)}="",{none},{cell(value)})'
                else:
                    formula = value(cell)
                formulas.append(f'=IF({cell(self.needs)}="",{none},{formula})')
        return formulas

    def note(
        self, text: Label, when: str = "", look: Style = styles.NOTE, live: bool = True
    ) -> None:
        said = say(*text)
        formula = f'IF({when},{said},"")' if when else said
        self.text(formula, look, max(text, key=len), live)

    def text(self, expression: str, look: Style, usual: str = "x", live: bool = True) -> None:
        """Words across the page, in a row as tall as they need. Live, it has room for `usual`."""
        cell, size = f"A{self.row + 1}", float(str((styles.BASE | look)["font_size"]))
        letters = int(_LETTERS / size * (0.93 if look.get("bold") else 1))
        breaks = f'LEN({cell})-LEN(SUBSTITUTE({cell},CHAR(10),""))'
        height = f"5+{1.25 * size}*(ROUNDUP(LEN({cell})/{letters},0)+{breaks})"
        row = self.add_row(f'{cell}<>""', height, live)
        self.sheet.paragraph(f"A{row}:E{row}", f"={expression}", look, usual)

    def finish(self, columns: Columns) -> None:
        sheet, raw = self.sheet, self.sheet.raw
        sheet.book.define("row_layout", sheet.ref(f"J1:K{self.row}"))
        sheet.put("M1", _PAGE_HEIGHT, name="page_height")
        raw.set_column("J:M", None, None, {"hidden": True})
        for row in self._hidden:
            sheet.hide(row)
        was_valued, was_booked = (f'{self.record.then(k)}<>""' for k in ("duration", "obligation"))
        for column, width in enumerate(_FIRST_YEAR_WIDTHS):
            otherwise = f"IF({was_booked},{_TAKEN_OVER_WIDTHS[column]},{width})"
            columns.add(sheet, "ABCDE"[column], was_valued, otherwise)
            raw.set_column(column, column, width or WIDTHS[column], None, {"hidden": not width})
        raw.set_h_pagebreaks(self._breaks)
        raw.center_horizontally()
        raw.repeat_rows(0, 1)
