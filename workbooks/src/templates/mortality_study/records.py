"""The sheet into which policy records go, and the two studies that EXPOSURE makes of them.

No formula stands beside a record, so the sheet takes any number of them, and an empty one costs
nothing. It has no example, which could be left among the user's records.
"""

from textwrap import wrap

from workbooks.src.kit import Book, Sheet, say, styles
from workbooks.src.templates.common.panel import NO_ADD_IN, Panel
from workbooks.src.templates.mortality_study.experience import OLDEST

# In both languages at once, so that a change of language does not make EXPOSURE run again.
_COLUMNS = {
    "record_births": "Date of birth\nTanggal lahir",
    "record_issues": "Date of issue\nTanggal terbit",
    "record_exits": "Date of exit\nTanggal keluar",
    "record_reasons": "Reason for exit\nSebab keluar",
}
_REASONS = {
    "death": (say("Words for a death", "Kata untuk kematian"), "death, meninggal"),
    "lapse": (say("Words for a lapse", "Kata untuk pembatalan"), "lapse, surrender, batal, tebus"),
    "other": (
        say("Words for another exit", "Kata untuk sebab keluar lain"),
        "maturity, expiry, jatuh tempo, habis kontrak",
    ),
    "active": (say("Words for a policy in force", "Kata untuk polis aktif"), "active, aktif"),
}
_GUIDE = say(
    "Paste one row for each policy, under these four headings. A policy that is still in force has "
    "no date of exit. Then, on the sheet Study, set source to records, give the first and last "
    "days of the study, and list the words that you use for each reason.",
    "Tempel satu baris untuk tiap polis, di bawah keempat judul ini. Polis yang masih aktif tidak "
    "memiliki tanggal keluar. Lalu, di lembar Study, isi source dengan records, isi hari pertama "
    "dan terakhir studi, dan tulis kata yang Anda pakai untuk tiap sebab.",
)
_LIST: styles.Style = {"num_format": "@", "font_size": 8}
_SPARE = 200  # Blank rows that the records may have among them.
_LAST = OLDEST + 3  # A heading, a row for each year, and one more to show that there are too many.


def _place(words: str) -> str:
    """Where each record's reason is in a list such as ",death,died,"."""
    return f'FIND(","&LOWER(TRIM(record_reasons))&",",{words})'


def _is(reason: str) -> str:
    return f"ISNUMBER({_place(f'{reason}_list')})"


_DATES = "from_date,to_date"
_STUDIES = {
    "age": (
        f'EXPOSURE(record_births,record_exits,{_is("death")},{_DATES},"entry_date",record_issues)',
        say(
            "Here origin is the date of birth, and entry_date the date of issue.",
            "Di sini origin adalah tanggal lahir, dan entry_date tanggal terbit.",
        ),
    ),
    "policy": (
        f'EXPOSURE(record_issues,record_exits,{_is("lapse")},{_DATES},"anniversary","ends")',
        say("Here origin is the date of issue.", "Di sini origin adalah tanggal terbit."),
    ),
}


def write(book: Book) -> None:
    sheet = book.sheet("Records", [16, 16, 16, 16, 3, 90])
    for column, name in zip("ABCD", _COLUMNS, strict=True):
        style = styles.INPUT | (styles.LEFT if column == "D" else styles.DATE)
        sheet.raw.set_column(f"{column}:{column}", 16, book.format(style))
        # Deleting rows does no harm to a range that is made from the whole column.
        whole = f"Records!${column}:${column}"
        book.define(name, f"INDEX({whole},1):INDEX({whole},record_rows)")
    sheet.header("A1", list(_COLUMNS.values()))
    sheet.raw.freeze_panes(1, 0)
    # One cell of the first row, since rows below it may be sorted or deleted.
    sheet.put("F1", _GUIDE, styles.NOTE | styles.WRAP)
    sheet.heighten(1, 52)
    sheet.leave_unprinted()


def write_working(book: Book) -> None:
    sheet = book.sheet("Exposure", [8, 10, 12, 12, 3, 10, 12, 12, 3, 50])
    sheet.put("A1:H1", say("What EXPOSURE makes of the records", "Hasil EXPOSURE"), styles.TITLE)
    sheet.heighten(1, 30)
    sheet.put("B2:D2", say("Deaths, by age", "Kematian, menurut usia"), styles.HEADING)
    sheet.put(
        "F2:H2",
        say("Lapses, by whole years since issue", "Pembatalan, menurut lama polis"),
        styles.HEADING,
    )
    for place in range(1, _LAST + 1):
        sheet.put(f"A{place + 2}", f"={place}", styles.NOTE)
    book.define("spill_rows", sheet.ref(f"A3:A{_LAST + 2}"))
    for (study, (call, _)), letters in zip(_STUDIES.items(), ("BCD", "FGH"), strict=True):
        padded = f'=IF(reads_records,IFERROR(INDEX({call},spill_rows,{{1,2,3}}),""),"")'
        sheet.array(f"{letters[0]}3:{letters[-1]}{_LAST + 2}", padded, styles.RIGHT)
        for part, letter in zip(("years", "events", "exposure"), letters, strict=True):
            book.define(f"{study}_{part}", sheet.ref(f"{letter}4:{letter}{_LAST + 2}"))
    for row, (study, (call, _)) in enumerate(_STUDIES.items(), 3):
        failed = f"AND(reads_records,COUNT({study}_years)=0)"
        reason = f'=IF({failed},EXPLAIN("EXPOSURE",{call.partition("(")[2]},"")'
        book.define(f"{study}_reason", sheet.array(f"J{row}", reason, styles.NOTE))
    is_active = f"{_place('every_list')}<=LEN(active_list)"
    is_wrong = f'IFERROR(({is_active})=(TRIM(record_exits)<>""),TRUE)'
    # The first row is the headings, unless a record was pasted over them.
    is_record = "(ROW(record_reasons)+ISNUMBER(LEFT(INDEX(Records!$A:$A,1),1)+0)>1)"
    # With no date of issue, EXPOSURE would count a life from the start of the study.
    is_undated = '(record_births<>"")*(TRIM(record_issues)="")'
    faults = {"unknown_row": f"{is_wrong}*{is_record}", "undated_row": is_undated}
    for row, (name, fault) in enumerate(faults.items(), 5):
        first = f"=IF(reads_records,IFERROR(MATCH(1,{fault},0),0),0)"
        book.define(name, sheet.array(f"J{row}", first, styles.NOTE | styles.LEFT))
    sheet.leave_unprinted()


def write_inputs(sheet: Sheet, panel: Panel) -> None:
    """The study's dates, and the words of the records' last column."""
    panel.section(
        say("Records: used if source is records", "Data polis: jika source berisi records")
    )
    days = {
        "from_date": say("First day of the study", "Hari pertama studi"),
        "to_date": say("Last day of the study", "Hari terakhir studi"),
    }
    for name, label in days.items():
        panel.date(name, label)
        needed = say(f"{name} needs a date.", f"{name} memerlukan tanggal.")
        panel.refuse(f'AND(has_records,{name}="")', needed)
        panel.grey_out("NOT(has_records)")
    for reason, (label, words) in _REASONS.items():
        panel.text(f"{reason}_words", label, words)
        sheet.put(f"C{panel.row}", words, styles.INPUT | styles.WRAP | _LIST)
        sheet.heighten(panel.row, 11 * len(wrap(words, 18)))
        panel.grey_out("NOT(has_records)")
    panel.newer(*days, *(f"{reason}_words" for reason in _REASONS))


def write_checks(panel: Panel) -> None:
    panel.section(say("The sheet Records", "Lembar Records"))
    panel.work("has_records", "Are the records in use?", '=source_used="records"')
    for reason in _REASONS:
        parted = f'SUBSTITUTE(TRIM(LOWER({reason}_words)),";",",")'
        listed = f'","&SUBSTITUTE(SUBSTITUTE({parted},", ",",")," ,",",")&","'
        # An empty word would match a policy that is in force.
        without_empty = f'=SUBSTITUTE(SUBSTITUTE({listed},",,,",","),",,",",")'
        panel.work(f"{reason}_list", f"{reason}_words, to search", without_empty)
    # It starts with the empty word, since a blank reason also means that a policy is in force.
    every = '=","&active_list&death_list&lapse_list&other_list'
    panel.work("every_list", "All the words", every)
    size = "LEN(every_list)"
    word = f'TRIM(MID(SUBSTITUTE(every_list,",",REPT(" ",{size})),spill_rows*{size},{size}))'
    found = f'{size}-LEN(SUBSTITUTE(every_list,","&{word}&",",""))'
    panel.refuse(
        f'IF(has_records,SUMPRODUCT(({word}<>"")*({found}>LEN({word})+2))>0,FALSE)',
        say(
            "A word is in two of death_words, lapse_words, other_words and active_words.",
            "Ada kata yang tercantum di dua dari death_words, lapse_words, other_words dan "
            "active_words.",
        ),
    )
    cells = "COUNTA(Records!$A:$D)"
    panel.work("record_rows", "Rows that are read", f"=COUNTA(Records!$A:$A)+{_SPARE}")
    panel.refuse(
        f"AND(has_records,{cells}>COUNTA({','.join(_COLUMNS)}))",
        say(
            f"The sheet Records has over {_SPARE} rows with no date of birth. Fill or delete them.",
            f"Lembar Records memuat lebih dari {_SPARE} baris tanpa tanggal lahir. Isi atau hapus.",
        ),
    )
    panel.work("is_recorded", "Does it have records?", f"={cells}>{len(_COLUMNS)}")
    panel.refuse(
        "AND(has_records,NOT(is_recorded))",
        say("The sheet Records is empty.", "Lembar Records kosong."),
    )
    panel.refuse(
        "AND(is_recorded,NOT(has_records),NOT(is_pasted))",
        say(
            "The sheet Records is filled, but source is totals, which are still the example's. "
            "Set source to records.",
            "Lembar Records sudah diisi, tetapi source berisi totals, yang masih berupa contoh. "
            "Isi source dengan records.",
        ),
    )
    is_ready = "=AND(has_records,is_recorded,ISNUMBER(from_date),ISNUMBER(to_date))"
    panel.work("reads_records", "Can they be read?", is_ready)
    panel.refuse(
        "unknown_row>0",
        say(
            'Row {row} of the sheet Records has the reason "{reason}". A reason must be in '
            "one of death_words, lapse_words, other_words and active_words. An exit needs both a "
            "reason and a date, and a policy in force has no date.",
            'Baris {row} di lembar Records memuat sebab "{reason}". Sebab harus ada di salah satu '
            "dari death_words, lapse_words, other_words dan active_words. Polis yang keluar "
            "memerlukan sebab dan tanggal, dan polis aktif tidak bertanggal keluar.",
            row="unknown_row",
            reason="INDEX(Records!$D:$D,MAX(unknown_row,1))",
        ),
    )
    undated = say(
        "Row {row} of the sheet Records has no date of issue.",
        "Baris {row} di lembar Records tidak memuat tanggal terbit.",
        row="undated_row",
    )
    panel.refuse("undated_row>0", undated)
    for study, (_, names) in _STUDIES.items():
        # One fault in a record would stop both studies.
        is_first = "TRUE" if study == "age" else "COUNT(age_years)>0"
        panel.refuse(
            f"AND(reads_records,{is_first},COUNT({study}_years)=0)",
            say(
                "The sheet Records: {reason} {names}",
                "Lembar Records: {reason} {names}",
                reason=f'IFERROR({study}_reason,"{NO_ADD_IN}")',
                names=names,
            ),
        )
    panel.refuse(
        f"MAX(age_years)>{OLDEST}",
        say(
            f"The sheet Records has a life older than {OLDEST}. Check the earliest dates of birth.",
            f"Lembar Records memuat usia di atas {OLDEST}. Periksa tanggal lahir yang paling awal.",
        ),
    )
    panel.refuse(
        "AND(COUNT(age_years)>0,SUM(age_events)=0)",
        say(
            "The sheet Records has no deaths between from_date and to_date.",
            "Lembar Records tidak memuat kematian antara from_date dan to_date.",
        ),
    )
