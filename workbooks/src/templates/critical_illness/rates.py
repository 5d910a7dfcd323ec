"""The sheet for the user's rates. They go beside the example, so the two cannot mix."""

import math

from xlsxwriter.utility import xl_range

from workbooks.src.kit import Book, Sheet, say, styles
from workbooks.src.kit.language import expression
from workbooks.src.templates.common.panel import Panel

ROWS, COLUMNS = 1500, 40
_TOP, _LEFT = 4, 5  # Of the user's area, from 0.
_AGES = range(18, 101)
# Each move's force is a + b e^(c (age - 40)).
_MOVES = {
    "healthy>ill": (3e-4, 2.1e-3, 0.075),
    "healthy>dead": (4e-4, 8e-4, 0.092),
    "ill>dead": (0.03, 0.02, 0.055),
}
_INDONESIAN = {"healthy": "sehat", "ill": "sakit kritis", "dead": "meninggal"}
_GUIDE = say(
    "Paste your rates in the yellow area. Head the first column age, and each other column with a "
    "move, such as healthy>sick. Use any states. Clear the area before you paste again. Then give "
    "kind, state and the benefits on the first sheet. The example is used only while the area is "
    "empty.",
    "Tempel tabel Anda di area kuning. Beri kolom pertama judul usia, dan tiap kolom lain judul "
    "perpindahan, misalnya sehat>sakit. Nama keadaan bebas. Kosongkan area sebelum menempel lagi. "
    "Lalu isi kind, state dan manfaat di lembar pertama. Contoh hanya dipakai selama area kosong.",
)
_MADE_UP = say(
    "Made-up example rates: do not use these figures.",
    "Tabel contoh rekaan: jangan pakai angka ini.",
)
_TOO_SHORT = say(
    "The rates end before the cover does, so their last row is used for later ages.",
    "Tabel berakhir sebelum masa asuransi, jadi baris terakhirnya dipakai untuk usia berikutnya.",
)


def example() -> list[list[float]]:
    """With nine decimals, so that no real rate is taken for one of these."""
    return [
        [round(a + b * math.exp(c * (age - 40.3)), 9) for a, b, c in _MOVES.values()]
        for age in _AGES
    ]


def add_sheet(book: Book) -> None:
    sheet = book.sheet("Rates", [7, 14, 14, 14, 3, *[15] * 6])
    sheet.title(say("Rates of moves between states", "Tingkat perpindahan antarkeadaan"), _GUIDE)
    unused = say("Example: not in use", "Contoh: tidak dipakai")
    in_use = say("Made-up example (forces): in use", "Contoh rekaan (intensitas): dipakai")
    sheet.heading("A4:D4", f"=IF(is_pasted,{unused},{in_use})")
    sheet.heading("F4:K4", say("Your rates, from cell F5", "Tabel Anda, mulai sel F5"))
    look = styles.LABEL | styles.RIGHT
    sheet.row("A5", ["age", *_MOVES], look | styles.BOLD)
    for row, (age, rates) in enumerate(zip(_AGES, example(), strict=True), _TOP + 2):
        sheet.put(f"A{row}", age if age < _AGES[-1] else f"{age}+", look)
        sheet.row(f"B{row}", rates, look | styles.FACTOR)
    sheet.raw.freeze_panes(_TOP + 1, 0)
    yellow = book.format({key: styles.INPUT[key] for key in ("font_color", "bg_color", "locked")})
    sheet.raw.set_column(_LEFT, _LEFT + COLUMNS - 1, 15, yellow)
    for row in range(_TOP):
        sheet.raw.set_row(row, sheet.raw.row_sizes.get(row, [None])[0], book.format(styles.PLAIN))
    areas = {
        "rates_sheet": (0, 0, _TOP + ROWS - 1, _LEFT + COLUMNS - 1),
        "example_rates": (_TOP + 1, 1, _TOP + len(_AGES), len(_MOVES)),
        "pasted_rates": (_TOP, _LEFT, _TOP + ROWS - 1, _LEFT + COLUMNS - 1),
        "below_the_guide": (_TOP, 0, 4 * ROWS, 4 * COLUMNS),
    }
    for name, corners in areas.items():
        book.define(name, sheet.ref(xl_range(*corners)))
    first = f"INDEX(rates_sheet,{_TOP + 1},IF(is_pasted,{_LEFT + 1},1))"
    book.define("model", f"{first}:INDEX(rates_sheet,last_row,last_column)")
    sheet.raw.print_area("E3:E3")  # An empty cell makes no page; with no area, Calc prints it all.


def write_working(panel: Panel) -> None:
    """The functions get only the rows and columns that are filled, which keeps each call quick."""
    panel.section("The rates")
    panel.work("is_pasted", "Are the rates the user's?", "=COUNTA(pasted_rates)>0")
    ends = {"row": _TOP + 1 + len(_AGES), "column": 1 + len(_MOVES)}
    for line, end in ends.items():
        last = f'SUMPRODUCT(MAX((pasted_rates<>"")*{line.upper()}(pasted_rates)))'
        # With an error among the rates, the functions get them all, and name it.
        found = f"IFERROR({last},{line.upper()}S(rates_sheet))"
        panel.work(f"last_{line}", f"Their last {line}", f"=IF(is_pasted,{found},{end})")
    # The example's are the criteria, since a band such as 30-39 might be taken for a date.
    copied = "SUMPRODUCT(COUNTIF(model,example_rates))"
    panel.work("is_made_up", "Is any of them the example's?", f"=IFERROR({copied}>0,FALSE)")


def refuse_misplaced(panel: Panel) -> None:
    cells, total = (len(_AGES) + 1) * (len(_MOVES) + 1), math.fsum(map(math.fsum, example()))
    panel.refuse(
        f"OR(COUNTA(below_the_guide)-COUNTA(pasted_rates)<>{cells},"
        f"IFERROR(ABS(SUM(example_rates)-{total:.9f})>1E-10,TRUE))",
        say(
            f"The sheet Rates has changed outside its yellow area. Undo that, and paste your rates "
            f"from cell F5, in at most {ROWS} rows and {COLUMNS} columns.",
            f"Lembar Rates berubah di luar area kuning. Batalkan, lalu tempel tabel Anda mulai sel "
            f"F5, paling banyak {ROWS} baris dan {COLUMNS} kolom.",
        ),
    )


def printed(name: str) -> str:
    """An expression for a state or a move. Only the example's names are translated."""
    english = indonesian = f'TRIM(SUBSTITUTE(SUBSTITUTE({name},"->",">"),">"," → "))'
    for word, translation in _INDONESIAN.items():
        indonesian = f'SUBSTITUTE({indonesian},"{word}","{translation}")'
    return f"IF(AND(in_indonesian,NOT(is_pasted)),{indonesian},{english})"


def write_warning(sheet: Sheet, cells: str) -> None:
    """For every printed page."""
    warnings = {"is_made_up": _MADE_UP, "is_too_short": _TOO_SHORT}
    text = '&" "&'.join(f'IF({name},{expression(said)},"")' for name, said in warnings.items())
    look = styles.BOLD | styles.FIT | {"font_size": 9}
    sheet.put(cells, f'=IF(problem="",TRIM({text}),"")', look | styles.WRAP)
    sheet.highlight(cells, f'=${cells.partition(":")[0]}<>""', styles.WARNING)
