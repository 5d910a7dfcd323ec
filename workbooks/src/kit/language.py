"""Text in English or Indonesian, as the workbook's name `in_indonesian` says.

Numbers and dates in text are built without TEXT, whose codes follow the reader's computer.
"""

import textwrap
from string import Formatter

_LONGEST_LITERAL = 250  # Excel allows 255 characters between quotes.
_MONTHS = (
    "January February March April May June July August September October November December",
    "Januari Februari Maret April Mei Juni Juli Agustus September Oktober November Desember",
)


class Said(str):
    """An expression for a text. Give it to a cell as it is, or put it inside a formula."""

    english: str
    longest: str  # For the height of its row.


def say(english: str, indonesian: str, **parts: str) -> Said:
    """Each {part} in the texts stands for the expression of that name."""
    said = Said(f"IF(in_indonesian,{_joined(indonesian, parts)},{_joined(english, parts)})")
    said.english, said.longest = english, max(english, indonesian, key=len)
    return said


def expression(text: str) -> str:
    """For a formula, of text that is plain or `Said`."""
    return text if isinstance(text, Said) else _quoted(text)


def _joined(text: str, parts: dict[str, str]) -> str:
    pieces = []
    for words, name, _, _ in Formatter().parse(text):
        pieces += [_quoted(words)] * bool(words) + ([f"({parts[name]})"] if name else [])
    return "&".join(pieces) or '""'


def _quoted(text: str) -> str:
    pieces = textwrap.wrap(text, _LONGEST_LITERAL, drop_whitespace=False, replace_whitespace=False)
    return "&".join('"' + piece.replace('"', '""') + '"' for piece in pieces or [""])


def number(text: str) -> str:
    """It has the computer's marks, as the cells do, until `report` gives it a PDF's."""
    swapped = f'SUBSTITUTE(SUBSTITUTE({text},",","|"),".",RIGHT(pdf_marks))'
    return f'SUBSTITUTE({swapped},"|",LEFT(pdf_marks))'


def money(amount: str) -> str:
    digits = f"FIXED({amount},IF(OR(in_rupiah,{amount}=INT({amount})),0,2))"
    return f'TRIM(currency&" "&{number(digits)})'


def percent(share: str) -> str:
    return f'{number(f"ROUND(100*({share}),3)")}&"%"'


def yearly(rate: str) -> str:
    return f"{percent(rate)}&{say(' a year', ' per tahun')}"


def years(count: str) -> str:
    return f'{count}&IF(in_indonesian," tahun",IF({count}=1," year"," years"))'


def date(cell: str) -> str:
    english, indonesian = (",".join(map(_quoted, names.split())) for names in _MONTHS)
    month = f"CHOOSE(MONTH({cell})+12*in_indonesian,{english},{indonesian})"
    return f'IF(N({cell})=0,"",DAY({cell})&" "&{month}&" "&YEAR({cell}))'
