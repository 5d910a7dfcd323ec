"""What a workbook's sheets share: its formats and its names."""

import re
from pathlib import Path
from typing import Any

import xlsxwriter

import workbooks.src.kit.styles as styles

_READS_AS_ADDRESS = re.compile(r"[A-Z]{1,3}\d+|R\d*(C\d*)?|C\d*", re.IGNORECASE)
# Column widths are measured in the usual font, so it is one that every computer has a match for.
_USUAL = {"font_name": "Arial", "font_size": 10}


class Writer:
    """`raw` is the XlsxWriter workbook, for whatever this class does not cover."""

    def __init__(self, path: Path) -> None:
        self.raw = xlsxwriter.Workbook(
            path, {"in_memory": True, "default_format_properties": _USUAL}
        )
        self._formats: dict[frozenset[tuple[str, object]], Any] = {}

    def format(self, style: styles.Style) -> Any:
        key = frozenset(style.items())
        if key not in self._formats:
            self._formats[key] = self.raw.add_format(styles.BASE | style)
        return self._formats[key]

    def define(self, name: str, reference: str, *, hidden: bool = False) -> None:
        """Name a cell or range, given as `Sheet.ref` returns it."""
        if _READS_AS_ADDRESS.fullmatch(name):
            raise ValueError(f"Excel would read the name {name} as a cell address.")
        self.raw.define_name(name, f"={reference}")
        self.raw.defined_names[-1][3] = hidden  # XlsxWriter writes this, but has no option for it.
