"""The selected cell, and its formula as it must be written on another sheet to mean the same."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

from xl_actuarial.cells.stored_calls import our_function
from xl_actuarial.hosts.commands.formula_text import bare, separator_in, tokens_of
from xl_actuarial.recalc.formulas.parser import COLUMN, ROW
from xl_actuarial.recalc.model.areas import Area, parse_place, qualified

_CELL = rf"{COLUMN}{ROW}"
_ON_THIS_SHEET = re.compile(rf"{_CELL}#?(:.+)?|{COLUMN}:{COLUMN}|{ROW}:{ROW}", re.IGNORECASE)
_FROM_A_NAME = re.compile(rf"([^!.:\[']+):({_CELL})", re.IGNORECASE)
_THIS_ROW = re.compile(r"([\w.\\]*)\[(?:@|\s*\[#This Row\]\s*[,;]?|#This Row)(.*)\]", re.I | re.S)


@dataclass(frozen=True)
class Selection:
    formula: str
    sheet: str
    address: str
    area: str = ""
    """The cells that the formula fills, if it is an array formula or spills."""
    table: str = ""
    """The table in which the cell stands."""
    local_names: Collection[str] = ()
    """The names that belong to its sheet."""
    sheets: Collection[str] = ()
    """All the workbook's."""
    spills: bool = True
    """Whether the host sizes an array's result by itself."""
    in_calc: bool = False
    book_names: Collection[str] = ()
    """The workbook's defined names."""
    formats: bool = False
    """Whether the host can format cells. An add-in that an earlier release installed cannot."""

    @cached_property
    def separator(self) -> str:
        return separator_in(bare(self.formula), ";" if self.in_calc else ",")

    @cached_property
    def filled(self) -> Area:
        return Area.parse(self.sheet, self.area or self.address)

    @property
    def place_in_array(self) -> tuple[int, int]:
        row, column = parse_place(self.address)
        return row - self.filled.top + 1, column - self.filled.left + 1

    @property
    def label(self) -> str:
        return self.on_sheet(self.address.replace("$", "")).removeprefix("$")

    def on_sheet(self, reference: str) -> str:
        sheet = qualified(self.sheet, "")
        return f"${sheet[:-1]}.{reference}" if self.in_calc else sheet + reference

    def call(self, function: str, *arguments: object) -> str:
        return f"{function}({self.separator.join(map(str, arguments))})"

    def moved(self, formula: str) -> str:
        """The text for another sheet, with our functions under their plain names."""
        tokens = tokens_of(formula)
        pieces = []
        for index, token in enumerate(tokens):
            following = [later for later in tokens[index + 1 : index + 4] if not later.isspace()]
            if token.upper() in ("ROW(", "COLUMN(") and following[:1] == [")"]:
                pieces.append(token + self.on_sheet(self.filled.address("$")))
            elif token.endswith("("):
                pieces.append(f"{our_function(token[:-1]) or token[:-1]}(")
            else:
                pieces.append(token if token[0] in '"{' else self._reference(token))
        return "".join(pieces)

    def _reference(self, token: str) -> str:
        if this_row := _THIS_ROW.fullmatch(token):
            row = self.on_sheet(f"${self.filled.top}:${self.filled.bottom}")
            overlap = "!" if self.in_calc else " "
            return f"({this_row[1] or self.table}[{this_row[2].strip()}]{overlap}{row})"
        if token.startswith("[") and token.endswith("]"):
            return self.table + token
        if _ON_THIS_SHEET.fullmatch(token) or token.casefold() in self._local_names:
            return self.on_sheet(token)
        if ends := _FROM_A_NAME.fullmatch(token):
            return f"{self._reference(ends[1])}:{self.on_sheet(ends[2])}"
        return token

    @cached_property
    def _local_names(self) -> set[str]:
        """Excel lists them with their sheet."""
        return {name.rpartition("!")[2].casefold() for name in self.local_names}
