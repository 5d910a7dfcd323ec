"""The sheets of lists. The command replaces each from its first row down, in that style."""

from collections.abc import Sequence

from workbooks.src.kit import Sheet, say, styles
from workbooks.src.kit.styles import FIT, Style
from workbooks.src.templates.employee_benefits.example_staff import STAFF
from workbooks.src.templates.employee_benefits.inputs import LIST_ROWS, PLAN_ROWS, ROOM
from workbooks.src.templates.employee_benefits.live import EXAMPLE_ROWS
from workbooks.src.templates.employee_benefits.method import begin_appendix
from workbooks.src.templates.employee_benefits.page import UNSEEN, Label
from workbooks.src.templates.employee_benefits.risks import COST
from workbooks.src.templates.employee_benefits.stores import Columns, Record
from xl_actuarial.portfolios.employees.wording.notes import NEW_LAW_CAUTION
from xl_actuarial.reading.grids.limits import LAST_ROW
from xl_actuarial.reports.employees.lists import AGES, CAUSES, FEMALE, MALE

BASIS_WIDTHS = (8, 10.5, 10.5, 10.5, 10.5, 1, 8, 8, 1, 7, 9)
RATES_WIDTHS = (8, 14, 14, 14, 14, 14)
# A sheet shrinks to the page's width. With more than these, its type would print under 8 points
# where Arial is missing and a wider font stands in.
EXAMPLE_WIDTHS = (12.6, 5.8, 10.6, 8.4, 7.4, 10, 5.8, 6.9, 9.4, 8.4)
LISTING_WIDTHS = (4.4, 6.6, 10, 6, 8.4, 8.4, 8.9, 6.1, 9.2, 7.4, 4.3, 5.4, 11, 10, 8.1, 8)
SMALL: Style = {"font_size": 8.5}
HEADER = styles.HEADER | SMALL
SUM = styles.RESULT | SMALL | FIT | {"bold": False}  # Bold figures would need wider columns.
_DATE: Style = {"num_format": "yyyy-mm-dd"}
# From the sheet, a list prints only as far as its first page has room. Its spare rows hold
# formulas, so they would print as empty pages, and a print area cannot follow a formula in Calc.
_PRINTED_STAFF, _PRINTED_WORKING = 25, 43
_LAST_EMPLOYEE = "MAX(c_row)"
_RULE: Style = {"bottom": 1, "bottom_color": styles.RULE_GREY}
_OBLIGATION = ("Obligation", "Kewajiban")
_AGE, _SERVICE = ("Age", "Usia"), ("Service", "Masa kerja")
_WAGE, _RETIRES = ("Monthly wage", "Upah sebulan"), ("Retires at", "Usia pensiun")
_FUND, NUMBER, NAME = ("Fund (DPLK)", "Saldo DPLK"), ("Number", "NIK"), ("Name", "Nama")
_RESIGN = ("Resign", "Undur diri")
REMARK = ("Remark", "Catatan")


def _header(sheet: Sheet, start: str, labels: Sequence[tuple[str, str]]) -> None:
    sheet.row(start, [say(*label) for label in labels], HEADER)
    sheet.heighten(int(start[1:]), 38)


def rule_rows(sheet: Sheet, first: str, last: str, top: int, also: str = "") -> None:
    """By a condition, so that only filled rows have a line, however many there are."""
    sheet.highlight(
        f"{first}{top}:{last}{LAST_ROW}", f'=${first}{top}&${also or first}{top}<>""', _RULE
    )


def _close_up(sheet: Sheet, rows: range, points: float) -> None:
    for row in rows:
        sheet.raw.set_row(row - 1, points)


def _print_first_page(sheet: Sheet, last: str, printed: int, bottom: int) -> None:
    """Our commands have no spare rows to print, so they take the whole list."""
    sheet.raw.print_area(f"A1:{last}{printed}")
    whole = sheet.ref(f"A1:{last}{bottom}")
    sheet.book.define(f"{whole.rpartition('!')[0]}!whole_print_area", whole, hidden=True)


def write_print_advice(inputs: Sheet) -> None:
    parts = []
    for name, column, bottom, printed in (
        ("Listing-Rincian", "P", _LAST_EMPLOYEE, 3 + _PRINTED_STAFF),
        ("Example-Contoh", "J", "5+example_length", 5 + _PRINTED_WORKING),
    ):
        advice = say(
            f"To print all of {name}, set its print area to A1:{column}{{row}}. ",
            f"Agar {name} tercetak semua, atur area cetaknya menjadi A1:{column}{{row}}. ",
            row=bottom,
        )
        parts.append(f'IF({bottom}>{printed},{advice},"")')
    inputs.put("E2:L2", f'=IFERROR({"&".join(parts)},"")', styles.WRAP, "print_advice")
    inputs.highlight("E2:L2", '=$E$2<>""', styles.WARNING)


def _write_caution(sheet: Sheet, record: Record) -> None:
    checked = say(
        "The scales were checked against their source by whoever prepared this report.",
        "Skala manfaat telah dicocokkan dengan sumbernya oleh penyusun laporan ini.",
    )
    doubt, otherwise = (
        record.now("under_new_law"),
        f'IF({record.now("scales_checked")},{checked},"")',
    )
    said = f"=IF({doubt},{say(*NEW_LAW_CAUTION)},{otherwise})"
    sheet.paragraph("A2:E2", said, SMALL, NEW_LAW_CAUTION.en + " x" * 20)


def _write_list(
    sheet: Sheet, name: str, columns: str, title: Label, labels: Sequence[Label]
) -> None:
    left, right = list(columns)
    sheet.put(f"{left}3:{right}3", say(*title), styles.BOLD)
    sheet.row(f"{left}4", [say(*label) for label in labels], HEADER)
    sheet.heighten(4, 26)
    sheet.book.define(name, sheet.ref(f"{left}5:{right}{4 + len(AGES)}"))
    rule_rows(sheet, left, right, 5)


def write_basis(sheet: Sheet, record: Record, layout: Columns) -> None:
    begin_appendix(sheet, "A1:K1", say("Basis", "Dasar perhitungan"))
    _write_caution(sheet, record)
    exits = [("Retire", "Pensiun"), CAUSES["death"], CAUSES["disability"], _RESIGN]
    title = ("Plan: months of wage", "Program: bulan upah")
    _write_list(sheet, "plan_scales", "AE", title, [_SERVICE, *exits])
    sheet.array(f"A5:E{4 + PLAN_ROWS}", "=plan_rows", SMALL | styles.decimals(2))
    sheet.restyle(f"A5:A{4 + PLAN_ROWS}", SMALL)
    _close_up(sheet, range(5, 5 + LIST_ROWS), 10.5)  # The longest lists then fit one page.
    sheet.raw.print_area(f"A1:K{4 + LIST_ROWS}")
    sheet.raw.repeat_rows(0, 3)
    bands = [("From age", "Dari usia"), ("Rate", "Tingkat")]
    _write_list(sheet, "resignation_bands", "GH", ("Resignation", "Undur diri"), bands)
    spots = [("Years", "Tenor"), ("Spot rate", "Tingkat spot")]
    _write_list(sheet, "spot_rates", "JK", ("Curve", "Kurva"), spots)
    for name, letters, key in (("resignations", "FGH", "has_bands"), ("curve", "IJK", "has_curve")):
        left, right = letters[1], letters[2]
        sheet.array(f"{left}5:{right}{4 + LIST_ROWS}", f'=IF({name}="","",{name})', SMALL)
        sheet.restyle(f"{right}5:{right}{4 + LIST_ROWS}", SMALL | {"num_format": "0.00##%"})
        unseen = UNSEEN | {"font_color": "#FFFFFF"}  # Live, no column can be hidden.
        sheet.highlight(f"{left}3:{right}4", f'=${left}$5=""', unseen)
        for letter in letters:
            layout.add(sheet, letter, f"{record.now(key)}=TRUE")


def write_rates(sheet: Sheet) -> None:
    begin_appendix(sheet, "A1:F1", say("Basis: rates of exit", "Dasar: tingkat keluar"))
    by_sex = [
        (f"{cause.en}, {sex.en}", f"{cause.id}, {sex.id}")
        for cause in (CAUSES["death"], CAUSES["disability"])
        for sex in (MALE, FEMALE)
    ]
    title = ("Yearly rates", "Tingkat per tahun")
    _write_list(sheet, "rates_by_age", "AF", title, [_AGE, *by_sex, _RESIGN])
    rate, bottom = SMALL | styles.decimals(5), 4 + len(AGES)
    sheet.array(f"B5:B{bottom}", f'=IFERROR(QX(male_table,A5:A{bottom}),"")', rate)
    sheet.array(f"C5:C{bottom}", f'=IFERROR(QX(female_table,A5:A{bottom}),"")', rate)
    sheet.array(f"D5:E{bottom}", f'=IFERROR(B5:C{bottom}*disability,"")', rate)
    ages, rates = "INDEX(resignations,0,1)", "INDEX(resignations,0,2)"
    for row, age in enumerate(AGES, 5):
        sheet.put(f"A{row}", age, SMALL)
        band = f"MAX(MIN({ages}),IF({ages}<=A{row},{ages},0))"
        sheet.array(f"F{row}", f'=IFERROR(resignation+SUMIF({ages},{band},{rates}),"")', rate)
    sheet.raw.repeat_rows(0, 3)


def write_example(sheet: Sheet, record: Record) -> None:
    def now(name: str) -> str:
        return record.now(f"example_{name}")

    title = say("One employee's working", "Contoh perhitungan seorang karyawan")
    begin_appendix(sheet, "A1:J1", f'={title}&": "&TRIM({now("id")}&" "&{now("name")})')
    for cells, label, name, form in (
        ("A{0}:A{0}", _AGE, "age", styles.decimals(4)),
        ("B{0}:C{0}", _SERVICE, "service", styles.decimals(4)),
        ("D{0}:E{0}", _WAGE, "wage", styles.WHOLE),
        ("F{0}:F{0}", _FUND, "offset", styles.WHOLE),
        ("G{0}:H{0}", _RETIRES, "retirement", styles.PLAIN),
        ("I{0}:I{0}", _OBLIGATION, "obligation", styles.WHOLE),
        ("J{0}:J{0}", COST, "service_cost", styles.WHOLE),
    ):
        sheet.put(cells.format(2), say(*label), styles.NOTE | SMALL | styles.RIGHT | styles.WRAP)
        sheet.heighten(2, 36)
        value = f'=IF({now(name)}="","–",{now(name)})'
        sheet.put(cells.format(3), value, SUM | styles.RIGHT | form)
    formulas = (
        "Payment = months × wage × (1 + growth)^t, plus any amount in money, less any fund, plus "
        "any tax. Present value = payment × probability × discount. It is earned over L years, of "
        "which L - t are past. The obligation is their share, and the service cost is the share of "
        "the last of them.",
        "Manfaat = faktor × upah × (1 + kenaikan)^t, ditambah manfaat nominal, "
        "dikurangi saldo DPLK, ditambah pajak. Nilai kini = manfaat × peluang × diskonto. Nilai "
        "ini diatribusikan selama L tahun, dan L - t tahun sudah dijalani. Kewajiban adalah bagian "
        "yang sudah dijalani, dan biaya jasa kini adalah bagian setahun terakhir.",
    )
    cut = say("Only the first rows are shown.", "Hanya baris-baris pertama yang ditampilkan.")
    length = say(" The table has {rows} rows.", " Tabel ini memuat {rows} baris.", rows=now("rows"))
    said = f'={say(*formulas)}&IF(N({now("rows")})>{_PRINTED_WORKING},{length},"")'
    said += f'&IF({now("is_cut")}=TRUE," "&{cut},"")'
    sheet.paragraph("A4:J4", said, styles.NOTE, f"{formulas[1]} {'x ' * 40}")
    columns = {
        ("Exit", "Sebab keluar"): styles.LEFT,
        ("Years on, t", "Waktu, t"): styles.decimals(3),
        ("Payment", "Manfaat"): styles.WHOLE,
        ("Probability", "Peluang"): styles.decimals(7),
        ("Discount", "Diskonto"): styles.FACTOR,
        ("Present value", "Nilai kini"): styles.WHOLE,
        ("Months", "Faktor"): styles.decimals(2),
        ("Earned over, L", "Masa atribusi, L"): styles.decimals(3),
        _OBLIGATION: styles.WHOLE,
        COST: styles.WHOLE,
    }
    _header(sheet, "A5", list(columns))
    sheet.put("A5", say("Exit", "Sebab keluar"), HEADER | styles.LEFT)
    bottom = 5 + EXAMPLE_ROWS
    said = '""'
    for cause, phrase in CAUSES.items():
        said = f'IF(example_causes="{cause}",{say(*phrase)},{said})'
    sheet.array(f"A6:A{bottom}", f"={said}")
    sheet.array(f"B6:J{bottom}", "=example_figures")
    for column, form in zip("ABCDEFGHIJ", columns.values(), strict=True):
        sheet.restyle(f"{column}6:{column}{bottom}", SMALL | FIT | form)
    sheet.book.define("working", sheet.ref(f"A6:J{bottom}"))
    rule_rows(sheet, "A", "J", 6)
    _close_up(sheet, range(6, bottom + 1), 13)
    _print_first_page(sheet, "J", 5 + _PRINTED_WORKING, bottom)
    sheet.raw.repeat_rows(0, 4)


def write_listing(sheet: Sheet, record: Record, layout: Columns) -> None:
    begin_appendix(sheet, "A1:P1", say("Listing by employee", "Rincian per karyawan"))
    closing = say(
        "The service cost here is on the closing basis. Movement by employee has the booked one.",
        "Biaya jasa kini di sini memakai dasar akhir periode. Yang dibukukan ada di Rekonsiliasi.",
    )
    rows = record.now("rows")
    length = say(" The listing has {rows} rows.", " Rincian ini memuat {rows} baris.", rows=rows)
    note = f'{record.now("listing_note")}&IF({record.now("opening")}="",""," "&{closing})'
    is_long = f"AND({record.now('is_live')}=TRUE,N({rows})>{_PRINTED_STAFF})"
    note = f'TRIM({note}&IF({is_long},{length},""))'
    sheet.put("A2:J2", f"={note}", SMALL | styles.WRAP)
    sheet.heighten(2, 26)
    sheet.put("K2:L2", say("Total", "Jumlah"), styles.RESULT | styles.RIGHT | SMALL)
    for column, key in zip("MNO", ("obligation", "service_cost", "fixed_term_pay"), strict=True):
        sheet.put(f"{column}2", f"={record.now(key)}", SUM | styles.WHOLE)
    top, bottom, text = 4, 3 + ROOM, styles.LEFT | styles.WRAP
    valued = 'IF(problem="",IF({},{},""),"")'.format
    columns: list[tuple[tuple[str, str], str, Style, str]] = [
        (("Row", "Baris"), "c_row", styles.LEFT, 'IF(r_code<0,"",ROW(r_code)+2)'),
        (NUMBER, "c_id", text | {"num_format": "@"}, ""),
        (NAME, "c_name", text | {"num_format": "@"}, ""),
        (("Sex", "Jenis kelamin"), "c_sex", styles.LEFT, ""),
        (("Born", "Tanggal lahir"), "c_birth", _DATE | FIT, ""),
        (("Joined", "Tanggal masuk"), "c_hire", _DATE | FIT, ""),
        (_WAGE, "c_wage", styles.WHOLE | FIT, ""),
        (_RETIRES, "c_retirement", FIT, ""),
        (_FUND, "c_offset", styles.WHOLE | FIT, ""),
        (("Contract", "Status"), "c_employment", styles.RIGHT | FIT, ""),
        (_AGE, "", styles.decimals(2), valued("r_code=0", "r_age")),
        (_SERVICE, "", styles.decimals(2), valued("r_code=0", "r_service")),
        (_OBLIGATION, "", styles.WHOLE | FIT, valued("r_permanent", "r_obligation")),
        (COST, "", styles.WHOLE | FIT, valued("r_permanent", "r_cost")),
        (
            ("Fixed-term pay", "Imbalan PKWT"),
            "",
            styles.WHOLE | FIT,
            valued("r_fixed=1", "r_fixed_pay"),
        ),
        (
            REMARK,
            "",
            text,
            valued("r_remark>0", "LOOKUP(r_remark,ROW(remarks)-1,remarks)"),
        ),
    ]
    _header(sheet, "A3", [label for label, *_ in columns])
    for place, (label, name, form, formula) in enumerate(columns):
        letter = chr(ord("A") + place)
        cells = f"{letter}{top}:{letter}{bottom}"
        if form.get("align") == "left":
            sheet.put(
                f"{letter}3",
                say(*label),
                HEADER | styles.LEFT | {"indent": form.get("indent", 0)},
            )
        if formula:
            sheet.array(cells, f"={formula}", SMALL | form)
        else:
            sheet.raw.set_column(
                place, place, LISTING_WIDTHS[place], sheet.book.format(SMALL | form)
            )
        if name:
            sheet.book.define(name, sheet.ref(cells))
    for row, values in enumerate(STAFF, top):
        sheet.heighten(row, 24)
        for letter, value, (_, _, form, _) in zip("BCDEFGHIJ", values, columns[1:], strict=False):
            sheet.put(f"{letter}{row}", value, SMALL | form)
    sheet.book.define("listing", sheet.ref(f"A{top}:P{bottom}"))
    sheet.book.define("c_all", sheet.ref(f"B{top}:J{bottom}"), hidden=True)
    left_over = f"=N(is_mixed)*INDEX(still_made_up,ROW()-{top - 1},COLUMN()-1)>0"
    sheet.highlight(f"B{top}:J{top + len(STAFF) - 1}", left_over, styles.BAD | _RULE)
    sheet.book.define("census_below", sheet.ref(f"B{bottom + 1}:J{bottom + 200}"))
    rule_rows(sheet, "A", "P", top)
    sheet.freeze(3, 3)
    _print_first_page(sheet, "P", 3 + _PRINTED_STAFF, bottom)
    for letter, key in (("I", "total_offset"), ("O", "fixed_term"), ("P", "has_remarks")):
        layout.add(sheet, letter, f"N({record.now(key)})>0")
