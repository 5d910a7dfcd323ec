"""Gross premium rates, ages by terms, from one formula."""

from workbooks.src.kit import Book, Sheet, say, styles
from workbooks.src.kit.language import money, yearly, years
from workbooks.src.kit.styles import FIGURE, FIT, LABEL
from workbooks.src.templates.common import policy_page
from workbooks.src.templates.common import report_page as page
from workbooks.src.templates.common.panel import Panel
from workbooks.src.templates.common.policy_page import LABELS
from workbooks.src.templates.common.policy_terms import PREMIUM_FREQUENCIES, PRODUCTS
from workbooks.src.templates.common.report_page import ANNUITY, FOR_LIFE, shown

_COLUMNS = "FGHIJKLMN"
_ROWS = 41
_TOP = 9  # The row of the first age.
_BOTTOM = _TOP + _ROWS - 1
_WORKING = _BOTTOM + 12
_NOTE = say(
    "A dash means not offered: the column's years run past the oldest age. Premiums are paid in "
    "advance. Deaths are paid at the end of the year, and annuities yearly in advance.",
    "Tanda hubung berarti tidak ditawarkan: masanya melewati usia tertinggi. Premi dibayar di "
    "muka. Klaim meninggal dibayar pada akhir tahun, dan anuitas pada awal tiap tahun.",
)


def _premium(age: str, term: str, deferral: str, premium_term: str) -> str:
    terms = f'"term",{term},"deferral",{deferral},"premium_term",{premium_term}'
    return f"GROSS_PREMIUM(table,rate,{age},product_used,{terms},shared_terms,expenses)"


def build(book: Book) -> None:
    sheet, panel = page.report_sheet(book, "Rates", [7, *[9] * 9])
    _write_inputs(panel)
    _write_working(panel)
    _write_basis(sheet)
    _write_axes(sheet)
    _write_columns_working(sheet)
    _write_rates(sheet)
    sheet.put(f"E{_BOTTOM + 1}:N{_BOTTOM + 2}", _NOTE, styles.NOTE | styles.WRAP)
    page.write_signatures(sheet, _BOTTOM + 3, ["EG", "LN"])
    for row in range(_TOP, _BOTTOM + 1):
        sheet.raw.set_row(row - 1, 12.75)
    page.print_page(sheet, f"E1:N{_BOTTOM + 6}")
    _write_expenses(book.sheet("Expenses", [17, 16, 12, 17, 16, 12]))


def _write_expenses(sheet: Sheet) -> None:
    page.write_title(sheet, say("Expenses allowed for", "Asumsi biaya"), "ACDF", for_insurer=True)
    note = say(
        "The rates allow for these. Costs per policy are spread over a policy of {size}.",
        "Tarif sudah memperhitungkan biaya ini. Biaya per polis disebar atas polis sebesar {size}. "
        "UP adalah uang pertanggungan.",
        size=money("sum_insured"),
    )
    policy_page.write_note(sheet, "A2:F3", note)
    page.write_expenses(sheet, 4, ["ABCC", "DEFF"])
    page.print_page(sheet, "A1:F8")


def _write_inputs(panel: Panel) -> None:
    panel.section(LABELS["product"])
    panel.text("reference", say("Reference", "Nomor referensi"), "RB-0001")
    panel.choice("product", LABELS["product"], "endowment", PRODUCTS)
    panel.choice("frequency", LABELS["frequency"], "yearly", PREMIUM_FREQUENCIES)
    label = say("Most years of premiums (may be blank)", "Masa bayar terlama (boleh kosong)")
    unused = f"OR({FOR_LIFE},is_single)"
    panel.number("premium_term", label, None, (1, 130), optional=True, unused=unused)
    label = say("Sum insured that bears the per-policy costs", "UP yang menanggung biaya per polis")
    panel.number("sum_insured", label, 100_000_000, page.AMOUNTS, styles.WHOLE)
    panel.number(
        "unit", say("Rates are per", "Tarif untuk setiap"), 1000, page.AMOUNTS, styles.WHOLE
    )
    panel.text("currency", LABELS["currency"], "Rp")
    panel.section(say("Ages and terms", "Usia dan masa"))
    panel.number("first_age", say("First age", "Usia pertama"), 20, (0, 130))
    panel.number("age_step", say("Step between ages", "Selang usia"), 1, (1, 50))
    panel.number("first_term", say("First term", "Masa pertama"), 5, (1, 130))
    panel.number("term_step", say("Step between terms", "Selang masa"), 5, (1, 50))
    panel.number(
        "end_age",
        say("Oldest age at a term's end (may be blank)", "Usia akhir tertinggi (boleh kosong)"),
        85,
        (1, 130),
        optional=True,
    )
    panel.refuse(
        "AND(ISNUMBER(end_age),N(first_age)+N(first_term)>N(end_age))",
        say(
            "end_age is below first_age + first_term, so nothing is offered.",
            "end_age kurang dari first_age + first_term, jadi tidak ada tarif.",
        ),
    )
    panel.basis()


def _write_working(panel: Panel) -> None:
    panel.begin_working()
    panel.work("is_single", "One premium only?", '=frequency_phrase="Single"')
    policy_page.find_oldest(panel, "Oldest age at a term's end")
    size = ("sum_insured", "", "Benefit", "sum_insured")
    panel.block("shared_terms", [size, ("frequency", "", "Premiums a year", "frequency_used")])
    first_column = [f"F{_WORKING + row}" for row in (1, 2, 3)]
    premiums = (_premium(age, *first_column) for age in ("first_age", "MAX(ages)"))
    panel.try_calls(*premiums, policy_page.LISTING, also=["table_end+0"])
    panel.end_working()


def _write_basis(sheet: Sheet) -> None:
    each = money("unit")
    period = f"IF(is_single,{say('Single', 'tunggal')},{say('Yearly', 'tahunan')})"
    annuity = say("a year of annuity", "anuitas per tahun")
    of = f"IF({ANNUITY},{annuity},{say('of sum insured', 'uang pertanggungan')})"
    premium = say(
        "{p} gross premium for each {each} {of}.",
        "Premi bruto {p} untuk setiap {each} {of}.",
        p=period,
        each=each,
        of=of,
    )
    divide = say(
        " Divide by {m} for each instalment.",
        " Bagi dengan {m} untuk tiap angsuran.",
        m="frequency_used",
    )
    summary = f'{premium}&IF(frequency_used>1,{divide},"")'
    page.write_top(sheet, say("Rate book", "Buku tarif"), summary, "EIJ")
    at_most = say(", at most {n}", ", maks. {n}", n=years("premium_term"))
    premiums = f'frequency_said&IF(OR(is_single,{FOR_LIFE},premium_term=""),"",{at_most})'
    facts = [
        (LABELS["product"], shown("product_said")),
        (say("Premiums", "Premi"), shown(premiums)),
        (say("Policy size", "Besar polis"), shown(money("sum_insured"))),
        (LABELS["table"], shown("table")),
        (LABELS["rate"], shown(yearly("rate"))),
        (say("Oldest age at term's end", "Usia akhir tertinggi"), shown('oldest&""')),
    ]
    page.write_facts(sheet, 3, facts, ["EFGI", "JLMN"])


def _write_axes(sheet: Sheet) -> None:
    cover = say("Cover for life", "Perlindungan seumur hidup")
    paid = f"IF(is_single,{cover},{say('Years of premiums', 'Masa bayar premi (tahun)')})"
    waiting = say("Years until the annuity starts", "Tahun hingga anuitas dimulai")
    meaning = f"=IF({FOR_LIFE},{paid},IF({ANNUITY},{waiting},{LABELS['term']}))"
    sheet.put(f"E{_TOP - 2}:E{_TOP - 1}", LABELS["age"], styles.HEADER | styles.CENTRE)
    sheet.put(f"F{_TOP - 2}:N{_TOP - 2}", meaning, styles.HEADER | styles.CENTRE)
    for place, column in enumerate(_COLUMNS):
        term = f"first_term+{place}*term_step"
        single = say("Single", "Tunggal") if place == 0 else '""'
        paying = say("For life", "S. hidup") if column == _COLUMNS[-1] else term
        formula = f'=IF(faults="",IF({FOR_LIFE},IF(is_single,{single},{paying}),{term}),"")'
        sheet.put(f"{column}{_TOP - 1}", formula, styles.HEADER)
    policy_page.write_ages(sheet, "E", range(_TOP, _BOTTOM + 1), "first_term")
    sheet.book.define("terms", sheet.ref(f"F{_TOP - 1}:N{_TOP - 1}"))


def _write_columns_working(sheet: Sheet) -> None:
    """What a column's heading means for each argument; `#` stands for the heading."""
    page.write_heading(sheet, f"E{_WORKING}", "Working: the arguments of each column")
    limited = f'IF(OR({FOR_LIFE},premium_term=""),#,MIN(#,premium_term))'
    rows = {
        "cover_terms": f'IF(OR({FOR_LIFE},{ANNUITY}),"",#)',
        "deferrals": f"IF({ANNUITY},#,0)",
        "paying_terms": f"IF(is_single,1,{limited})",
        "spans": "N(#)",
    }
    for row, (name, meaning) in enumerate(rows.items(), _WORKING + 1):
        sheet.put(f"E{row}", name, styles.CELL | styles.CODE | FIT)
        formulas = ["=" + meaning.replace("#", f"{column}${_TOP - 1}") for column in _COLUMNS]
        sheet.row(f"F{row}", formulas, LABEL | FIGURE)
        sheet.book.define(name, sheet.ref(f"F{row}:N{row}"))


def _write_rates(sheet: Sheet) -> None:
    premium = _premium("ages", "cover_terms", "deferrals", "paying_terms")
    offered = f'IF(ages+spans>oldest,"–",{premium}*unit/sum_insured)'
    formula = f'=IF((ages="")+(terms="")+(problem<>""),"",{offered})'
    policy_page.write_rates(sheet, f"E{_COLUMNS}", range(_TOP, _BOTTOM + 1), formula)
