"""The hidden sheets behind the printed ones: their figures and their columns."""

from collections.abc import Mapping

from workbooks.src.kit import Sheet, say, styles
from xl_actuarial.reports.employees.record import FORMAT

_FIRST = 5
_REMARK = say(
    "Next year's valuation starts from this sheet. Do not change it.",
    "Valuasi tahun depan dimulai dari lembar ini. Jangan diubah.",
)


class Record:
    """A row for each figure: its name, this valuation's, and the previous one's."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self._rows: dict[str, int] = {}

    def now(self, key: str) -> str:
        return self.sheet.ref(f"B{self._row(key)}")

    def then(self, key: str) -> str:
        return self.sheet.ref(f"C{self._row(key)}")

    def _row(self, key: str) -> int:
        return self._rows.setdefault(key, _FIRST + len(self._rows))

    def write(self, live: Mapping[str, str]) -> None:
        """A formula in braces is an array formula."""
        sheet = self.sheet
        sheet.put("A1", _REMARK, styles.BOLD)
        sheet.put("A2", "report_format")
        sheet.put("B2", FORMAT, name="report_format")
        sheet.put("A3", "in_indonesian")
        sheet.put("B3", f'={self.now("language")}="id"', name="in_indonesian")
        sheet.header("A4", ["figure", "this valuation", "previous"], left=1)
        for key in {**self._rows, **live}:
            row, formula = self._row(key), live.get(key, "")
            sheet.put(f"A{row}", key)
            if formula.startswith("{"):
                sheet.array(f"B{row}", formula[1:-1])
            else:
                sheet.put(f"B{row}", formula or None)
        sheet.book.define("figures", sheet.ref(f"A{_FIRST}:C{_FIRST + len(self._rows) - 1}"))


class Columns:
    """The widths that the command gives to columns, which are 0 for those with nothing to print."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet, self._count = sheet, 0
        sheet.header("A1", ["A cell of the column", "Its width"], left=1)

    def add(self, sheet: Sheet, letter: str, when: str, otherwise: str = "0") -> None:
        self._count += 1
        name, width = f"column_no_{self._count}", sheet.widths[ord(letter) - ord("A")]
        sheet.book.define(name, sheet.ref(f"{letter}1"), hidden=True)
        self.sheet.row(f"A{self._count + 1}", [name, f"=IF({when},{width},{otherwise})"])

    def finish(self) -> None:
        self.sheet.book.define("column_layout", self.sheet.ref(f"A2:B{self._count + 1}"))
