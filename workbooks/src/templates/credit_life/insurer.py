"""The insurer's page: where the premium goes, the expenses and the reserve."""

from workbooks.src.kit import Series, Sheet, say, styles
from workbooks.src.kit.language import money
from workbooks.src.kit.styles import FIT
from workbooks.src.templates.common import policy_page
from workbooks.src.templates.common import report_page as page
from workbooks.src.templates.common.chart import write_chart
from workbooks.src.templates.common.report_page import shown
from workbooks.src.templates.credit_life.loan import EXPENSES, LOAN, TABLE, TERMS

_PARTS = (
    (
        say("Cover on death", "Manfaat meninggal"),
        say("The net premium", "Premi neto"),
        "net_single",
    ),
    (
        say("Setting up the policy", "Penerbitan polis"),
        say("Spent at issue", "Dikeluarkan saat terbit"),
        "alpha*loan_amount+initial_fixed",
    ),
    (
        say("Commission", "Komisi"),
        say("A share of the gross premium", "Bagian dari premi bruto"),
        "beta*gross_single",
    ),
    (
        say("Administration and the claim", "Administrasi dan klaim"),
        say("Spent yearly, and on death", "Setiap tahun, dan saat klaim"),
        f"renewal_fixed*(ANNUITY({TABLE},rate,age,tenor_months/12)-1)"
        f"+claim_fixed*AX({TABLE},rate,age,tenor_months/12,12)",
    ),
    (
        "Margin",
        say("A share of the net premium", "Bagian dari premi neto"),
        "net_loading*net_single",
    ),
)
_NOTES = say(
    "A reserve is what the insurer holds for a loan in force: it is not a refund. "
    "The gross reserve allows for future expenses too.",
    "Cadangan adalah dana yang disisihkan untuk pinjaman aktif, bukan pengembalian premi. "
    "Cadangan bruto juga memperhitungkan biaya mendatang.",
)


def write_page(sheet: Sheet, months: str, reserves: list[Series]) -> None:
    title = say("Where the premium goes", "Rincian premi")
    page.write_title(sheet, title, "EGHJ", for_insurer=True)
    net = say("Net single premium", "Premi tunggal neto")
    sheet.put("E3:H3", f"={net}&{page.IN_CURRENCY}", styles.RESULT)
    look = styles.RESULT | styles.WHOLE | FIT
    sheet.put("I3:J3", page.headline(f"NET_PREMIUM({LOAN},{TERMS})"), look, "net_single")
    page.allow_cents(sheet, "I3")
    _write_breakdown(sheet)
    page.write_heading(sheet, "E14", say("Expenses allowed for", "Asumsi biaya"))
    page.write_expenses(sheet, 15, ["EFGG", "HIJJ"], EXPENSES)
    write_chart(
        sheet,
        "E19:J36",
        say("Reserve, by month", "Cadangan, per bulan"),
        months,
        reserves,
    )
    now = say(
        "After instalment {n}, the net reserve is {net} and the gross reserve is {gross}. ",
        "Setelah angsuran ke-{n}, cadangan neto {net} dan cadangan bruto {gross}. ",
        n="months_paid",
        net=money("net_reserve_now"),
        gross=money("gross_reserve_now"),
    )
    sheet.put("E37:J40", shown(f'IF(months_paid="","",{now})&{_NOTES}'), page.FOOTNOTE)
    page.print_page(sheet, "E1:J40")


def _write_breakdown(sheet: Sheet) -> None:
    sheet.put("E5:H5", say("Part", "Bagian"), styles.HEADER | styles.LEFT)
    sheet.row("I5", [say("Amount", "Jumlah"), say("Share", "Porsi")], styles.HEADER)
    lines = [*_PARTS, (say("Gross premium", "Premi bruto"), None, "SUM(I6:I10)")]
    policy_page.write_parts(sheet, 6, lines, "gross_single")
    difference = "ABS(I11-gross_single)+ABS(month_fund-month_outgo)"
    claim = say(
        "the parts add up, and a month's reserve pays for its balance",
        "jumlah bagiannya sesuai, dan cadangan sebulan menutup klaimnya",
    )
    page.write_check(sheet, "E12", difference, "(gross_single+loan_amount/1000)", claim)
