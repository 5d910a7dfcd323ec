"""The sheets of an .xlsx, .xls or .ods file, as rows of values. Its content tells its format."""

import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import BinaryIO
from xml.etree.ElementTree import ParseError

from python_calamine import CalamineError

from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.reading.grids.cells import Cell
from xl_actuarial.reading.grids.limits import TooManyCellsError
from xl_actuarial.reading.grids.ods import OdsFile
from xl_actuarial.reading.grids.xls import XlsFile
from xl_actuarial.reading.grids.xlsx import XlsxFile
from xl_actuarial.reading.text import fold, listing

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_DAMAGE = (
    *(CalamineError, zipfile.BadZipFile, zlib.error, ParseError),
    *(LookupError, EOFError, RuntimeError, ValueError, OverflowError),
)


def is_workbook(head: bytes) -> bool:
    """Whether a file that starts with these bytes is one."""
    return head.startswith((_ZIP, _COMPOUND))


class Workbook:
    def __init__(self, file: BinaryIO, name: str, unpacked_limit: int, cell_limit: int) -> None:
        self._name, self._cell_limit = name, cell_limit
        with self._reporting_faults():
            self._file = self._open(file, unpacked_limit)
        self.visible_sheets = [title for title, visible in self._file.sheets.items() if visible]
        self.hidden_sheets = [title for title, visible in self._file.sheets.items() if not visible]

    def sheet_named(self, wanted: str) -> str:
        alike = [sheet for sheet in self._file.sheets if fold(sheet) == fold(wanted)]
        if wanted not in alike and len(alike) != 1:
            raise ActuarialError(
                f'{self._name} has no sheet "{wanted}". It has {listing(self._file.sheets)}.'
            )
        return wanted if wanted in alike else alike[0]

    def rows(self, sheet: str) -> list[list[Cell]]:
        """From A1 on. An error is its text, as is a number shown as 00123; 5% knows its sign."""
        with self._reporting_faults():
            return self._file.rows(sheet)

    def _open(self, file: BinaryIO, limit: int) -> OdsFile | XlsFile | XlsxFile:
        """Each kind has `sheets`, which tells whether each is visible, and `rows`."""
        if file.read(4) == _COMPOUND:
            self._require_within(file.seek(0, 2), limit)
            file.seek(0)
            return XlsFile(file.read(), self._cell_limit)
        archive = zipfile.ZipFile(file)
        self._require_within(sum(part.file_size for part in archive.infolist()), limit)
        kind = OdsFile if "content.xml" in archive.namelist() else XlsxFile
        return kind(file, archive, self._cell_limit)

    def _require_within(self, size: int, limit: int) -> None:
        if size > limit:
            raise ActuarialError(
                f"{self._name} unpacks to more than the limit of {limit // 2**20:,} MB. "
                "Save the sheet that you need as CSV."
            )

    @contextmanager
    def _reporting_faults(self) -> Iterator[None]:
        try:
            yield
        except TooManyCellsError as error:
            raise ActuarialError(
                f'Sheet "{error}" of {self._name} spans more than the limit of '
                f"{self._cell_limit:,} cells. Save what you need of it as CSV."
            ) from None
        except ActuarialError:
            raise
        except _DAMAGE as error:
            raise ActuarialError(
                f"{self._name} is damaged, has a password, or is not an .xlsx, .xls or .ods "
                "workbook. Save it as plain .xlsx or CSV."
            ) from error
