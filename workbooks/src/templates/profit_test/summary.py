"""The first page, with the policy, its measures and its bases; and the sensitivities' page."""

from workbooks.src.kit import Series, Sheet, say, styles
from workbooks.src.kit.language import money, percent
from workbooks.src.kit.styles import FIGURE, FIT, LABEL
from workbooks.src.templates.common import policy_page
from workbooks.src.templates.common import report_page as page
from workbooks.src.templates.common.chart import write_chart
from workbooks.src.templates.common.panel import unless_refused
from workbooks.src.templates.common.report_page import shown
from workbooks.src.templates.profit_test.assumptions import (
    EXPECTED_EXPENSES,
    SCENARIOS,
    measured,
    projected,
)

_NONE = say("None", "Tidak ada")
_EXPECTED = say("As expected", "Sesuai estimasi")
_CHANGE: styles.Style = {"num_format": '+#,##0;-#,##0;"–"'}


def write(sheet: Sheet) -> None:
    single, yearly = say("single", "tunggal"), say("yearly", "tahunan")
    priced, given = say("as priced", "sesuai tarif"), say("as given", "sesuai masukan")
    summary = say(
        "At a {kind} premium of {p}, {source}, with profits discounted at {i}.",
        "Dengan premi {kind} {p}, {source}, dan laba didiskonto pada tingkat {i}.",
        kind=f'IF(frequency_phrase="Single",{single},{yearly})',
        p=money("premium_tested"),
        source=f'IF(premium="",{priced},{given})',
        i=percent("risk_rate"),
    )
    page.write_top(sheet, say("Profit test", "Uji laba"), summary, "EGH", for_insurer=True)
    page.write_heading(sheet, "E3", say("The policy", "Polis"))
    page.write_facts(sheet, 4, policy_page.insurance_facts())
    _write_measures(sheet)
    _write_bases(sheet)
    page.write_heading(sheet, "E23", say("Expected expenses", "Estimasi biaya"))
    page.write_expenses(sheet, 24, ["EFGG", "HIJJ"], EXPECTED_EXPENSES)


def _write_measures(sheet: Sheet) -> None:
    npv = say("NPV, for each policy sold", "NPV per polis terjual")
    tiles = [
        ("profit_npv", f"={npv}&{page.IN_CURRENCY}", measured("npv"), styles.AMOUNT),
        ("profit_margin", say("Profit margin", "Margin laba"), measured("margin"), styles.PERCENT),
        (
            "profit_irr",
            say("Internal rate of return", "Imbal hasil internal (IRR)"),
            _irr(SCENARIOS[0]),
            styles.PERCENT,
        ),
    ]
    page.write_tiles(sheet, 8, tiles)
    target = say(
        "Premium for a margin of {m}", "Premi untuk margin {m}", m=percent("target_margin")
    )
    lines = (
        (
            "E12:F12",
            say("Discounted payback, in years", "Balik modal terdiskonto (tahun)"),
            "G12",
            "payback",
            styles.PLAIN,
        ),
        ("H12:I12", shown(target), "J12", "target_premium", styles.WHOLE),
    )
    solved = projected("PROFIT_PREMIUM", "target_margin")
    values = (
        unless_refused(measured("payback"), say("Never", "Tidak pernah")),
        unless_refused(solved, _NONE),
    )
    for (cells, label, cell, name, style), value in zip(lines, values, strict=True):
        sheet.put(cells, label, LABEL | styles.INDENT)
        sheet.put(cell, shown(value), FIGURE | styles.BOLD | style, name)
    page.allow_cents(sheet, "J12")
    difference = "INDEX(ledger,listed_years+1,13)-profit_npv"
    page.write_check(
        sheet,
        "E13",
        difference,
        "sum_insured",
        say("the ledger adds up to this NPV", "laba tiap tahun berjumlah sebesar NPV ini"),
    )


def _irr(row: int) -> str:
    return unless_refused(measured("irr", row), _NONE)


def _write_bases(sheet: Sheet) -> None:
    def rated(prefix: str) -> str:
        table = f"{prefix}table{prefix and '_used'}"
        return say("{m} of {t}", "{m} dari {t}", m=percent(prefix + "mortality"), t=table)

    def reserving(expression: str) -> str:
        return f'IF(has_basis,{expression},IF(basis_used="none","–",{_EXPECTED}))'

    lapses = '&"; "&'.join(map(percent, ("first_lapse", "second_lapse", "later_lapse")))
    at_issue = say("At issue only", "Hanya saat terbit")
    spent = f'IF(basis_used="gross",{_EXPECTED},IF(basis_used="zillmer",{at_issue},{_NONE}))'
    lines = {
        say("Mortality", "Mortalitas"): (
            rated("pricing_"),
            reserving(rated("reserve_")),
            rated(""),
        ),
        say("Interest", "Bunga"): (
            percent("pricing_rate"),
            reserving(percent("reserve_rate")),
            percent("rate"),
        ),
        say("Expenses", "Biaya"): (
            say("{e} of those below", "{e} dari estimasi", e=percent("pricing_expenses")),
            reserving(spent),
            say("As below", "Lihat di bawah"),
        ),
        say("Lapses", "Lapse"): (_NONE, reserving(_NONE), lapses),
        say("Result", "Hasil"): (money("premium_priced"), "basis_said", say("The profits", "Laba")),
    }
    page.write_heading(sheet, "E14", say("The three bases", "Tiga kelompok asumsi"))
    sheet.put("E15", "", styles.HEADER)
    labels = (
        say("Pricing", "Tarif"),
        say("Reserving", "Cadangan"),
        say("Expected", "Estimasi terbaik"),
    )
    columns = ("F#:G#", "H#", "I#:J#")
    for cells, label in zip(columns, labels, strict=True):
        sheet.put(cells.replace("#", "15"), label, styles.HEADER | styles.CENTRE)
    for row, (label, values) in enumerate(lines.items(), 16):
        sheet.put(f"E{row}", label, LABEL)
        for cells, value in zip(columns, values, strict=True):
            sheet.put(cells.replace("#", str(row)), shown(value), styles.CELL | styles.CENTRE | FIT)
    note = say(
        "Lapses are for years 1, 2 and later. From year {n}, a lapse is paid {s} of the net "
        "reserve on the pricing basis.",
        "Lapse adalah untuk tahun ke-1, ke-2 dan berikutnya. Mulai tahun ke-{n}, nilai tebusnya "
        "{s} "
        "dari cadangan neto menurut asumsi tarif. UP adalah uang pertanggungan.",
        n="surrender_year",
        s=percent("surrender_share"),
    )
    sheet.put("E21:J22", shown(note), styles.NOTE | styles.WRAP)


def write_sensitivity(sheet: Sheet) -> None:
    page.write_title(sheet, say("Sensitivity", "Sensitivitas"), "EGHJ", for_insurer=True)
    note = say(
        "Each row changes one expectation. The premium and the surrender values stay as they are. "
        "So do the reserves, unless they are zeroised, or allow for expenses that change. "
        "The two rates move by percentage points.",
        "Setiap baris mengubah satu asumsi. Premi dan nilai tebus tetap. Cadangan juga tetap, "
        "kecuali jika dizeroisasi atau memuat biaya yang berubah. Hasil investasi dan tingkat "
        "diskonto berubah dalam poin persentase.",
    )
    policy_page.write_note(sheet, "E2:J4", note)
    sheet.put("E5:F5", say("Scenario", "Skenario"), styles.HEADER | styles.LEFT)
    sheet.row("G5", ["NPV", say("Change", "Perubahan"), "Margin", "IRR"], styles.HEADER)
    top = 6
    for row, scenario in enumerate(SCENARIOS, top):
        look = styles.BOLD if row == top else styles.PLAIN
        sheet.put(f"E{row}:F{row}", shown(f"Working!A{scenario}"), styles.CELL | look)
        figures = (
            (measured("npv", scenario), styles.WHOLE),
            (f"G{row}-G{top}", _CHANGE),
            (measured("margin", scenario), styles.PERCENT),
            (_irr(scenario), styles.PERCENT),
        )
        for column, (value, style) in zip("GHIJ", figures, strict=True):
            sheet.put(f"{column}{row}", shown(value), FIGURE | look | style)
    sheet.book.define("sensitivity", sheet.ref(f"G{top}:J{row}"))
    title = say("Change in the NPV, by scenario", "Perubahan NPV, per skenario")
    names, changes = (sheet.ref(f"{column}{top + 1}:{column}{row}") for column in "EH")
    write_chart(sheet, "E18:J40", title, names, [Series("NPV", changes)], "column")
    page.print_page(sheet, "E1:J40")
