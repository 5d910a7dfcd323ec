"""The quotation's pages for the insurer: where the premium goes, and the reserves."""

from workbooks.src.kit import Book, Series, Sheet, say, styles
from workbooks.src.kit.styles import LABEL
from workbooks.src.templates.common import policy_page
from workbooks.src.templates.common import report_page as page
from workbooks.src.templates.common.chart import write_chart
from workbooks.src.templates.common.report_page import ANNUITY, shown

LIFE = "table,rate,age"
POLICY = f"{LIFE},product_used,policy"
_ON_GROSS_BASIS = 'policy,expenses,"basis","gross"'
SCHEDULE = f"RESERVE_SCHEDULE({LIFE},product_used,{_ON_GROSS_BASIS})"
ROWS = 56  # In each half of the schedule: enough for every bundled table from its first age.
_FIRST_YEAR = 6  # The row of the schedule's first year.
_TIMES = range(_FIRST_YEAR, _FIRST_YEAR + 2 * ROWS + 1)

_NET, _GROSS = say("Net reserve", "Cadangan neto"), say("Gross reserve", "Cadangan bruto")
_ANNUITY, _MATURITY = (
    say("Annuity payments", "Pembayaran anuitas"),
    say("Benefit at maturity", "Manfaat jatuh tempo"),
)
_SPREAD = "/premium_annuity"
_PARTS = (
    (say("Cover on death", "Manfaat meninggal"), "", f"sum_insured*death_value{_SPREAD}"),
    (f"=IF({ANNUITY},{_ANNUITY},{_MATURITY})", "", f"sum_insured*survival_value{_SPREAD}"),
    (say("Net premium", "Premi neto"), None, "SUM(I6:I7)"),
    (
        say("Setting up the policy", "Penerbitan polis"),
        say("Spent at issue", "Dikeluarkan saat terbit"),
        f"(alpha*sum_insured+initial_fixed){_SPREAD}",
    ),
    (
        say("Commission and collection", "Komisi dan penagihan"),
        say("A share of each premium", "Bagian dari setiap premi"),
        f"gross_yearly*(beta+renewal_pct+(initial_pct-renewal_pct)*first_year_annuity{_SPREAD})",
    ),
    (
        say("Administration", "Administrasi"),
        say("Spent each year in force", "Setiap tahun selama aktif"),
        "gamma*sum_insured+(gamma_prime*sum_insured*(cover_annuity-premium_annuity)"
        f"+renewal_fixed*(cover_annuity-1)){_SPREAD}",
    ),
    (
        say("Paying the claim", "Penyelesaian klaim"),
        say("Spent on death or maturity", "Saat meninggal atau jatuh tempo"),
        "claim_fixed*net_yearly/sum_insured",
    ),
    (
        "Margin",
        say("A share of the net premium", "Bagian dari premi neto"),
        "net_loading*net_yearly",
    ),
    (say("Gross premium", "Premi bruto"), None, "SUM(I8:I13)"),
)
_NOTES = say(
    "The net premium pays for the benefits alone; the gross premium pays for the expenses too. "
    "Each cost is spread evenly over the premiums. A reserve is what the insurer holds for a "
    "policy in force: it is not a surrender value.",
    "Premi neto hanya membiayai manfaat; premi bruto juga membiayai biaya. Setiap biaya disebar "
    "merata atas premi. Cadangan adalah dana yang disisihkan untuk polis aktif, bukan nilai tebus. "
    "UP adalah uang pertanggungan.",
)


def add_pages(book: Book) -> Sheet:
    """Gives the sheet of reserves, which has the charts' columns."""
    sheet = book.sheet("Premium", [0, 0, 0, 0, 17, 16, 12, 19, 15, 11])
    reserves = book.sheet("Reserves", [6, 5, 11, 11, 11, 1, 6, 5, 11, 11, 11, 3, 8, *[16] * 4])
    _write_breakdown(sheet)
    page.write_heading(sheet, "E17", say("Expenses allowed for", "Asumsi biaya"))
    page.write_expenses(sheet, 18, ["EFGG", "HIJJ"])
    _write_schedule(reserves)
    series = [
        Series(_NET, column(reserves, "N")),
        Series(_GROSS, column(reserves, "O"), dashed=True),
    ]
    title = say("Reserve, by policy year", "Cadangan, per tahun polis")
    write_chart(sheet, "E24:J40", title, column(reserves, "M"), series)
    sheet.put("E41:J43", _NOTES, page.FOOTNOTE)
    page.print_page(sheet, "E1:J43")
    return reserves


def column(reserves: Sheet, letter: str) -> str:
    """A column of the charts' working, from time 0."""
    return reserves.ref(f"{letter}{_TIMES[0]}:{letter}{_TIMES[-1]}")


def _write_breakdown(sheet: Sheet) -> None:
    """Each part has a formula of its own, and none is a remainder, so the check can fail."""
    title = say("Where the premium goes", "Rincian premi")
    page.write_title(sheet, title, "EGHJ", for_insurer=True)
    net = say("Net premium", "Premi neto")
    sheet.put("E3:H3", f'={net}&" ("&currency&")"', styles.RESULT)
    look = styles.RESULT | styles.WHOLE | styles.FIT
    sheet.put("I3:J3", page.headline(f"NET_PREMIUM({POLICY})"), look, "net_yearly")
    page.allow_cents(sheet, "I3")
    sheet.put("E5:H5", say("Part", "Bagian"), styles.HEADER | styles.LEFT)
    amount = f"=IF(is_single,{say('Amount', 'Jumlah')},{say('A year', 'Per tahun')})"
    sheet.row("I5", [amount, say("Share", "Porsi")], styles.HEADER)
    policy_page.write_parts(sheet, 6, _PARTS, "gross_yearly")
    claim = say(
        "the parts add up to the net and gross premiums",
        "jumlah bagiannya sama dengan premi neto dan bruto",
    )
    page.write_check(
        sheet, "E15", "ABS(I14-gross_yearly)+ABS(I8-net_yearly)", "gross_yearly", claim
    )


def _write_schedule(sheet: Sheet) -> None:
    page.write_title(sheet, say("Reserves", "Cadangan"), "AEGK", for_insurer=True)
    note = say(
        "At the end of each policy year, for a policy in force, just before any payment then due. "
        "The gross premium reserve allows for future expenses, and may be negative.",
        "Pada akhir tiap tahun polis, untuk polis aktif, sebelum pembayaran yang jatuh tempo. "
        "Cadangan premi bruto memperhitungkan biaya mendatang, dan dapat negatif.",
    )
    more = say(" Later years are not listed.", " Tahun berikutnya tidak dicantumkan.")
    policy_page.write_note(sheet, "A2:K4", f'{note}&IF(survived_years>listed_years,{more},"")')
    _write_reserves(sheet)
    for columns, is_left in (("ABCDE", True), ("GHIJK", False)):
        _write_half(sheet, columns, is_left)
    sheet.raw.freeze_panes(_FIRST_YEAR - 1, 0)
    page.print_page(sheet, f"A1:K{_FIRST_YEAR + ROWS - 1}")


def _write_reserves(sheet: Sheet) -> None:
    sheet.put("M2:Q2", "Working, for the charts", styles.HEADING)
    sheet.put("M3:Q3", "Not printed. The last time repeats.", styles.NOTE)
    sheet.header(f"M{_FIRST_YEAR - 1}", ["Time", _NET, _GROSS, "Premiums paid", "Benefit"])
    for time, row in enumerate(_TIMES):
        sheet.put(f"M{row}", f"=MIN({time},listed_years)", LABEL)
        paid = f'gross_yearly*IF(paying_years="",M{row},MIN(M{row},paying_years))'
        due = f'IF({ANNUITY},M{row}>=term,IF(product_used="pure endowment",M{row}=term,TRUE))'
        sheet.row(f"P{row}", [shown(paid), shown(f"sum_insured*{due}")], LABEL | styles.WHOLE)
    for letter, name, options in (("N", "net", "policy"), ("O", "gross", _ON_GROSS_BASIS)):
        reserve = f"RESERVE({LIFE},product_used,{{}},{options})".format
        policy_page.write_series(sheet, f"{name}_reserves", ("M", letter), _TIMES, reserve)


def _write_half(sheet: Sheet, columns: str, is_left: bool) -> None:
    labels = [say("Year", "Thn"), say("Age", "Usia"), say("Premium", "Premi"), _NET, _GROSS]
    sheet.header(f"{columns[0]}{_FIRST_YEAR - 1}", labels, lines=2)
    half = "ROUNDUP(listed_years/2,0)"

    def line(row: int) -> list[str]:
        count, year = row - _FIRST_YEAR + 1, f"{columns[0]}{row}"
        number, last = (str(count), half) if is_left else (f"{half}+{count}", "listed_years")
        return [
            f'IF({number}<={last},{number},"")',
            f"age+{year}",
            f'IF(paying_years="",gross_yearly,IF({year}<=paying_years,gross_yearly,0))',
            f"INDEX(net_reserves,{year}+1)",
            f"INDEX(gross_reserves,{year}+1)",
        ]

    policy_page.write_listing(sheet, columns, range(_FIRST_YEAR, _FIRST_YEAR + ROWS), line)
