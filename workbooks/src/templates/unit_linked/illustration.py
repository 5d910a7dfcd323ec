"""The customer's first page: the policy, what its fund becomes, and what is charged."""

from workbooks.src.kit import Series, Sheet, say, styles
from workbooks.src.kit.language import money, percent, years
from workbooks.src.kit.styles import FIGURE, FIT, LABEL
from workbooks.src.templates.common import report_page as page
from workbooks.src.templates.common.chart import write_chart
from workbooks.src.templates.common.policy_page import LABELS
from workbooks.src.templates.common.report_page import shown
from workbooks.src.templates.unit_linked import schedules
from workbooks.src.templates.unit_linked.inputs import SCENARIOS, SINGLE, UNIT
from workbooks.src.templates.unit_linked.yearly import column_of, fund_at

_SUMMARY = say(
    "The fund is not guaranteed: it rises and falls with its investments. If it cannot pay the "
    "charges, the policy and its cover end. These three returns are examples, not forecasts.",
    "Nilai dana tidak dijamin, dan naik turun mengikuti investasinya. Jika dana tidak cukup untuk "
    "membayar biaya, polis dan perlindungannya berakhir. Ketiga hasil ini contoh, bukan perkiraan.",
)
_NOT_MET = say(
    "Do not hand this out: the allocation or the term is below the least of {rule}.",
    "Jangan dibagikan: alokasi premi atau masa asuransi di bawah minimum {rule}.",
    rule="rule_name",
)
_NOTES = say(
    "Charges are taken {how}: a fee of {fee} a year, {share} of the fund a year, and the cost of "
    "insurance, by age on the table {table}. This illustration assumes that every premium is paid "
    "on time, and that nothing is withdrawn. It is not a policy.",
    "Biaya dipotong {how}: biaya administrasi {fee} per tahun, {share} dari dana per tahun, dan "
    "biaya asuransi menurut usia pada tabel {table}. Premi dianggap dibayar tepat waktu, tanpa "
    "penarikan dana. UP adalah uang pertanggungan. Ilustrasi ini bukan polis.",
    how="LOWER(charge_frequency_said)",
    fee=money("fee"),
    share=percent("fund_charge"),
    table="cost_table_used",
)
# Each line is a sum of the statement's columns, with their signs.
_MOVEMENTS = (
    (say("Premiums paid", "Premi dibayar"), {"premiums": "+"}),
    (say("Not allocated to the fund", "Biaya akuisisi"), {"allocated": "+", "premiums": "-"}),
    (say("Fees", "Biaya administrasi"), {"fees": "-"}),
    (say("Fund charges", "Biaya pengelolaan dana"), {"fund charges": "-"}),
    (say("Cost of insurance", "Biaya asuransi"), {"cost of insurance": "-"}),
    (say("Investment gain or loss", "Hasil investasi"), {"growth": "+"}),
)
_SMALL: styles.Style = {"font_size": 9}


def write(sheet: Sheet, steps: str, series: list[Series]) -> None:
    page.write_top(sheet, say("Unit-linked illustration", "Ilustrasi PAYDI"), _SUMMARY, "EGH")
    sheet.put("E3:J3", shown(f'IF(meets_rule,"",{_NOT_MET})'), styles.BOLD | _SMALL)
    sheet.highlight("E3:J3", '=$E$3<>""', styles.BAD)
    page.write_facts(sheet, 4, policy_facts())
    _write_outcomes(sheet)
    title = say("The fund under each return, by policy year", "Nilai dana, per tahun polis")
    write_chart(sheet, "E13:J24", title, steps, series)
    _write_movements(sheet, 25)
    _write_schedules(sheet, 34)
    sheet.put("E41:J43", shown(_NOTES), page.FOOTNOTE)
    page.write_signatures(sheet, 44)
    page.print_page(sheet, "E1:J47")


def policy_facts() -> list[tuple[str, str]]:
    paying = f'frequency_said&", "&{years("paying_years")}'
    each = say("Each premium", "Premi tiap bayar")
    return [
        (LABELS["age"], shown('age&""')),
        (say("Term", "Masa asuransi"), shown(years("term"))),
        (say("Sum insured", "UP"), shown(money("sum_insured"))),
        (say("Premiums", "Cara bayar"), shown(f"IF({SINGLE},frequency_said,{paying})")),
        (each, shown(money("premium/payments"))),
        (say("A death pays", "Manfaat meninggal"), shown("death_benefit_said")),
    ]


def _write_outcomes(sheet: Sheet) -> None:
    title = say(
        "The fund at age {x}{unit}", "Nilai dana pada usia {x}{unit}", x="age+term", unit=UNIT
    )
    sheet.put("E8:J8", shown(title), styles.HEADING)
    tiles = []
    for cells, (name, rate, _) in zip(("E12:F12", "G12:H12", "I12:J12"), SCENARIOS, strict=True):
        label = say("With a return of {i} a year", "Hasil investasi {i} per tahun", i=percent(rate))
        tiles.append((f"fund_{name}", shown(label), fund_at(name, "term"), styles.AMOUNT))
        year = f"runs_out_{name}"
        ends = say(
            "Runs out in year {n}, at age {x}",
            "Habis pada tahun ke-{n}, usia {x}",
            n=year,
            x=f"age+{year}-1",
        )
        lasts = say("Lasts for the whole term", "Cukup hingga akhir masa asuransi")
        look = page.CHOSEN | styles.CENTRE | _SMALL | FIT
        look |= {"left": 5, "right": 5, "border_color": "#FFFFFF"}
        sheet.put(cells, shown(f'IF({year}="",{lasts},{ends})'), look)
        sheet.highlight(cells, f"=ISNUMBER({year})", styles.WARNING)
    page.write_tiles(sheet, 9, tiles)


def _write_movements(sheet: Sheet, top: int) -> None:
    """Their total is not taken from the fund, so the check can fail."""
    title = say("While the policy lasts, in total", "Jumlah selama polis berlaku")
    sheet.put(f"E{top}:G{top}", title, styles.HEADER | styles.LEFT)
    sheet.row(f"H{top}", [scenario.label for scenario in SCENARIOS], styles.HEADER)
    look = FIGURE | styles.AMOUNT | _SMALL
    for row, (label, signs) in enumerate(_MOVEMENTS, top + 1):
        sheet.put(f"E{row}:G{row}", label, LABEL)
        for letter, (name, *_) in zip("HIJ", SCENARIOS, strict=True):
            total = "".join(sign + _total(name, column) for column, sign in signs.items())
            sheet.put(f"{letter}{row}", shown(total.removeprefix("+")), look)
    left = say("Fund paid out when the policy ends", "Dana yang dibayarkan saat polis berakhir")
    sheet.put(f"E{row + 1}:G{row + 1}", left, styles.TOTAL | _SMALL)
    totals = [shown(f"SUM({letter}{top + 1}:{letter}{row})") for letter in "HIJ"]
    sheet.row(f"H{row + 1}", totals, look | styles.TOTAL)
    amounts = f"H{top + 1}:J{row + 1}"
    page.allow_cents(sheet, amounts)
    sheet.book.define("totals", sheet.ref(amounts))
    gaps = "+".join(
        f"ABS({letter}{row + 1}-INDEX(statement_{name},years_{name},{column_of('fund')}))"
        for letter, (name, *_) in zip("HIJ", SCENARIOS, strict=True)
    )
    claim = say("these totals add up to each fund", "jumlah ini sama dengan nilai dana")
    page.write_check(sheet, f"E{row + 2}", gaps, "MAX(totals)", claim)


def _total(name: str, column: str) -> str:
    """The rows after the policy's last repeat it, and are left out."""
    first, last = (
        f"INDEX(statement_{name},{row},{column_of(column)})" for row in (1, f"years_{name}")
    )
    return f"SUM({first}:{last})"


def _write_schedules(sheet: Sheet, top: int) -> None:
    labels = [schedules.YEAR, schedules.ALLOCATION, schedules.SURRENDER_CHARGE]
    sheet.row(f"E{top}", labels * 2, styles.HEADER | styles.CENTRE | _SMALL)
    height = (len(schedules.YEARS) + 1) // 2
    for place, year in enumerate(schedules.YEARS):
        start = f"{'EH'[place // height]}{top + 1 + place % height}"
        allocation = f'IF({year}<=paying_years,INDEX(allocation,{year}),"–")'
        charge = f'IF({year}<term,INDEX(surrender_charge,{year}),"–")'
        line = [schedules.year_label(year), shown(allocation), shown(charge)]
        sheet.row(start, line, schedules.SHARE | styles.CENTRE | _SMALL)
