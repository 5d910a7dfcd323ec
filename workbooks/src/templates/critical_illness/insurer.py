"""The pages for the insurer: what the premium pays for, and the reserve in each state."""

from xlsxwriter.utility import xl_col_to_name

from workbooks.src.kit import Book, Series, Sheet, say, styles
from workbooks.src.kit.styles import FIGURE, FIT, LABEL
from workbooks.src.templates.common import policy_page
from workbooks.src.templates.common import report_page as page
from workbooks.src.templates.common.chart import write_chart
from workbooks.src.templates.common.policy_terms import EXPENSES
from workbooks.src.templates.common.report_page import shown
from workbooks.src.templates.critical_illness import rates
from xl_actuarial.declaring.kinds.states import MOST_STATES

MODEL = "model,figures"
CHARGES = [each for each in EXPENSES if each.name in ("initial_fixed", "beta")]
CHARGES[1] = CHARGES[1]._replace(
    label=say("Of every premium", "Dari setiap premi"), example=0.2, highest=0.9
)
STEPS = 50  # Of the list of reserves. A longer policy has every second or third year.
_PRINTED_STATES = 5
_TIMES = range(7, 8 + STEPS)
_STATES = [xl_col_to_name(column) for column in range(2, 2 + MOST_STATES)]


def benefits_value(age: str, state: str, years: str) -> str:
    return f"STATE_PV({MODEL},rate,{age},{state},benefits,{years},claim_dates)"


def premiums_value(age: str, state: str, years: str) -> str:
    return f"STATE_PV({MODEL},rate,{age},{state},unit_premium,{years},payments)"


def chance(state: str, time: str, to_state: str) -> str:
    return f"STATE_PROBABILITY({MODEL},age,{state},{time},{to_state})"


def add_pages(book: Book) -> None:
    sheet = book.sheet("Premium", [0, 0, 0, 0, 17, 16, 12, 19, 15, 11])
    reserves = book.sheet("Reserves", [7, 6, *[15] * MOST_STATES, 3, *[16] * 7])
    title = say("Where the premium goes", "Rincian premi")
    page.write_title(sheet, title, "EGHJ", for_insurer=True)
    rates.write_warning(sheet, "E2:J3")
    _write_breakdown(sheet)
    page.write_heading(sheet, "E12", say("Expenses allowed for", "Asumsi biaya"))
    page.write_expenses(sheet, 13, ["EFGG", "HIJJ"], CHARGES)
    _write_states(reserves)
    _write_reserves(reserves)
    _write_check(sheet, "E10")
    title = say(
        "Reserve in the state {s}, by policy year",
        "Cadangan dalam keadaan {s}, per tahun polis",
        s=rates.printed("state"),
    )
    series = [Series(say("Reserve", "Cadangan"), reserves.ref(f"V{_TIMES[0]}:V{_TIMES[-1]}"))]
    write_chart(sheet, "E15:J34", title, reserves.ref(f"U{_TIMES[0]}:U{_TIMES[-1]}"), series)
    notes = say(
        "The net premium pays for the benefits alone; the gross premium pays for the expenses too. "
        "A reserve is what the insurer holds for a policy in force: it is not a surrender value.",
        "Premi neto hanya membiayai manfaat; premi bruto juga membiayai biaya. Cadangan adalah "
        "dana yang disisihkan untuk polis aktif, bukan nilai tebus.",
    )
    sheet.put("E35:J37", notes, page.FOOTNOTE)
    page.print_page(sheet, "E1:J37")


def _write_breakdown(sheet: Sheet) -> None:
    sheet.put("E4:H4", say("Part", "Bagian"), styles.HEADER | styles.LEFT)
    amount = f"=IF(is_single,{say('Amount', 'Jumlah')},{say('A year', 'Per tahun')})"
    sheet.row("I4", [amount, say("Share", "Porsi")], styles.HEADER)
    lines = [
        (say("Net premium", "Premi neto"), say("For the benefits", "Untuk manfaat"), "net_yearly"),
        (
            say("Setting up the policy", "Penerbitan polis"),
            say("Spent at issue", "Dikeluarkan saat terbit"),
            "N(initial_fixed)/premium_annuity",
        ),
        (
            say("Commission and collection", "Komisi dan penagihan"),
            say("A share of each premium", "Bagian dari setiap premi"),
            "N(beta)*gross_yearly",
        ),
        (say("Gross premium", "Premi bruto"), None, "SUM(I5:I7)"),
    ]
    policy_page.write_parts(sheet, 5, lines, "gross_yearly")


def _write_states(sheet: Sheet) -> None:
    """Columns P to S. A state has a reserve if lives leave it, or if it is paid for."""
    sheet.put("P3:V3", "Not printed. For the chart, the last year repeats.", styles.NOTE)
    sheet.header("P6", ["State", "Chance at the end", "Has a reserve?", "Chance after a step"])
    listing = f'EXPLAIN("STATE_PROBABILITY",{MODEL},age,state,0,state)'
    rows = range(_TIMES[0], _TIMES[0] + MOST_STATES)
    for count, row in enumerate(rows, 1):
        own = f"P{row}"
        sheet.put(own, shown(f'IF({count}>state_count,"",INDEX({listing},1,{count + 2}))'), LABEL)
        is_idle = (
            f"AND({chance(own, 'last_year', own)}=1,{benefits_value('age', own, 'cover_years')}=0)"
        )
        # The state at entry comes first.
        place = f'IF({chance("state", "0", own)}=1,0,IF({is_idle},"",{count}))'
        cells = chance("state", "last_year", own), place, chance("state", "year_step", own)
        sheet.row(f"Q{row}", [f'=IF({own}="","",{cell})' for cell in cells], LABEL | FIGURE)
    names = ("states", "end_chances", "state_order", "step_chances")
    for name, column in zip(names, "PQRS", strict=True):
        sheet.book.define(name, sheet.ref(f"{column}{rows[0]}:{column}{rows[-1]}"))


def _write_reserves(sheet: Sheet) -> None:
    last, end = _STATES[_PRINTED_STATES - 1], _STATES[-1]
    title = say("Reserves by state", "Cadangan per keadaan")
    page.write_title(sheet, title, f"ADE{last}", for_insurer=True)
    rates.write_warning(sheet, f"A2:{last}2")
    sheet.heighten(2, 28)
    note = say(
        "Net premium reserves at the end of the policy year, for a life in each state, just before "
        "any payment then due. They may be negative.{unit}",
        "Cadangan premi neto pada akhir tahun polis, untuk tertanggung dalam tiap keadaan, sesaat "
        "sebelum pembayaran yang jatuh tempo. Nilainya bisa negatif.{unit}",
        unit='IF(currency="",""," ("&currency&")")',
    )
    more = say(
        " Further states are beside this page, in the workbook.",
        " Keadaan lainnya ada di samping halaman ini, dalam buku kerja.",
    )
    policy_page.write_note(
        sheet, f"A3:{last}3", f'{note}&IF(COUNT(state_order)>{_PRINTED_STATES},{more},"")'
    )
    sheet.heighten(3, 38)
    sheet.header("A6", [say("Year", "Tahun"), say("Age", "Usia")], lines=2)
    look = styles.BOLD | styles.RIGHT | styles.WRAP | {"font_size": 9}
    for count, column in enumerate(_STATES, 1):
        found = f"MATCH(SMALL(state_order,{count}),state_order,0)"
        sheet.put(f"{column}4", f'=IF({count}>MIN(state_count,COUNT(state_order)),"",{found})')
        sheet.put(f"{column}5", f'=IF({column}4="","",INDEX(states,{column}4))')
        sheet.put(f"{column}6", f"={rates.printed(f'{column}5')}", look)
    sheet.highlight(f"C6:{end}6", '=C6<>""', {"bg_color": styles.NAVY, "font_color": "#FFFFFF"})
    sheet.hide(4)
    sheet.hide(5)

    def line(row: int) -> list[str]:
        step, year = row - _TIMES[0], f"$A{row}"
        time = f'IF({step - 1}*year_step<last_year,MIN({step}*year_step,last_year),"")'
        return [
            f'IF(problem="",{time},"")',
            f"age+{year}",
            *(_reserve(f"{c}$5", row) for c in _STATES),
        ]

    policy_page.write_listing(sheet, "AB" + "".join(_STATES), _TIMES, line)
    sheet.header("U6", ["Year", "Reserve"])
    for row in _TIMES:
        first = row == _TIMES[0]
        cells = [
            f"={a}{row}" if first else f'=IF(A{row}="",{b}{row - 1},{a}{row})'
            for a, b in ("AU", "CV")
        ]
        sheet.row(f"U{row}", cells, LABEL | FIGURE | styles.WHOLE | FIT)
    page.allow_cents(sheet, f"C{_TIMES[0]}:{end}{_TIMES[-1]}")
    areas = {"reserve_states": f"C5:{end}5", "reserve_years": f"A{_TIMES[0]}:A{_TIMES[-1]}"}
    for name, area in (areas | {"reserves": f"C{_TIMES[0]}:{end}{_TIMES[-1]}"}).items():
        sheet.book.define(name, sheet.ref(area))
    sheet.raw.freeze_panes(_TIMES[0] - 1, 0)
    page.print_page(sheet, f"A1:{last}{_TIMES[-1]}")


def _reserve(state: str, row: int) -> str:
    year, age = f"$A{row}", f"$B{row}"
    cover, paying = (f'IF({n}="","",MAX({n}-{year},0))' for n in ("cover_years", "paying_years"))
    value = f"{benefits_value(age, state, cover)}-net_yearly*{premiums_value(age, state, paying)}"
    return f'IF({state}="","",ROUND({value},6))'


def _write_check(sheet: Sheet, cell: str) -> None:
    """What is left of the first premiums must pay for the next reserve of every state."""
    terms = (
        f'IF(Reserves!{c}4="",0,INDEX(step_chances,Reserves!{c}4)*Reserves!{c}{_TIMES[1]})'
        for c in _STATES
    )
    paying = 'IF(paying_years="",year_step,MIN(paying_years,year_step))'
    left = f"net_yearly*{premiums_value('age', 'state', paying)}"
    left += f"-{benefits_value('age', 'state', 'year_step')}"
    difference = f"{left}-({'+'.join(terms)})/(1+rate)^year_step"
    claim = say(
        "the first premiums, less benefits, grow to the next reserves",
        "premi awal dikurangi manfaat tumbuh menjadi cadangan berikutnya",
    )
    page.write_check(sheet, cell, difference, "MAX(benefits,1000)", claim)
