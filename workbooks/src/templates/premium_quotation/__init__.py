"""One policy's premium for the customer; for the insurer, what it pays for, and its reserves."""

from workbooks.src.kit import Book, Series, Sheet, say, styles
from workbooks.src.kit.language import money, yearly
from workbooks.src.templates.common import policy_page
from workbooks.src.templates.common import report_page as page
from workbooks.src.templates.common.chart import write_chart
from workbooks.src.templates.common.panel import Panel
from workbooks.src.templates.common.policy_page import BENEFIT, LABELS
from workbooks.src.templates.common.policy_terms import PREMIUM_FREQUENCIES, PRODUCTS
from workbooks.src.templates.common.report_page import ANNUITY, FOR_LIFE, shown
from workbooks.src.templates.premium_quotation import by_year, insurer
from workbooks.src.templates.premium_quotation.insurer import LIFE, POLICY, ROWS, SCHEDULE

_NOTES = say(
    "Premiums are paid in advance, and stop on death. This quotation is not a policy. "
    "The insurer's acceptance and the policy's own terms decide what is paid.",
    "Premi dibayar di muka, dan berhenti jika tertanggung meninggal. Penawaran ini bukan polis. "
    "Manfaat yang dibayar mengikuti persetujuan perusahaan dan ketentuan polis.",
)


def build(book: Book) -> None:
    sheet, panel = page.report_sheet(book, "Quotation", [17, 12, 16, 19, 11, 15], "quote_date")
    _write_inputs(panel)
    _write_working(panel)
    _write_policy(sheet)
    by_year.add_page(book)
    panel.newer(*by_year.NAMES)
    reserves = insurer.add_pages(book)
    series = [
        Series(say("Premiums paid", "Premi dibayar"), insurer.column(reserves, "P")),
        Series(f"={BENEFIT}", insurer.column(reserves, "Q"), dashed=True),
    ]
    title = say("Premiums and benefit, by policy year", "Premi dan manfaat, per tahun polis")
    write_chart(sheet, "E15:J33", title, insurer.column(reserves, "M"), series)
    sheet.put("E34:J36", _NOTES, page.FOOTNOTE)
    page.write_signatures(sheet, 38)
    page.print_page(sheet, "E1:J41")


def _write_inputs(panel: Panel) -> None:
    panel.section(say("Policy", "Polis"))
    panel.text("reference", say("Client or reference", "Nasabah atau nomor referensi"), "Q-0001")
    panel.date("quote_date", say("Date (may be blank)", "Tanggal (boleh kosong)"))
    panel.choice("product", LABELS["product"], "endowment", PRODUCTS)
    panel.number("age", LABELS["age"], 35, (0, 130))
    waiting = say("Years until the annuity starts", "Tahun hingga anuitas dimulai")
    panel.number(
        "term", f"=IF({ANNUITY},{waiting},{LABELS['term']})", 20, (0, 130), unused=FOR_LIFE
    )
    no_cover = f"AND(ISNUMBER(term),term=0,NOT({FOR_LIFE}),NOT({ANNUITY}))"
    panel.refuse(no_cover, say("term must be 1 or more.", "term harus 1 atau lebih."))
    label = LABELS["premium_term"]
    panel.number("premium_term", label, None, (1, 130), optional=True, unused="is_single")
    panel.refuse(
        f"AND({ANNUITY},NOT(is_single),N(premium_term)>N(term))",
        say(
            "premium_term runs past the start of the annuity.",
            "premium_term melewati awal anuitas.",
        ),
    )
    panel.choice("frequency", LABELS["frequency"], "monthly", PREMIUM_FREQUENCIES)
    panel.number("sum_insured", f"={BENEFIT}", 500_000_000, page.AMOUNTS, styles.WHOLE)
    paid = say("The annuity is paid", "Anuitas dibayar")
    either = f"=IF({ANNUITY},{paid},{LABELS['benefit_frequency']})"
    panel.choice("benefit_frequency", either, "yearly", policy_page.BENEFIT_FREQUENCIES)
    panel.text("currency", LABELS["currency"], "Rp")
    panel.basis()


def _write_working(panel: Panel) -> None:
    panel.begin_working()
    at_once = f"AND({ANNUITY},ISNUMBER(term),term=0)"
    panel.work("is_single", "One premium only?", f'=OR(frequency_phrase="Single",{at_once})')
    paying = f'IF(is_single,1,IF(premium_term<>"",premium_term,IF({FOR_LIFE},"",term)))'
    panel.block(
        "policy",
        [
            ("sum_insured", "", "Benefit", "sum_insured"),
            ("term", "cover_years", "Years of cover", f'IF(OR({FOR_LIFE},{ANNUITY}),"",term)'),
            ("deferral", "", "Years before an annuity starts", f"IF({ANNUITY},term,0)"),
            ("premium_term", "paying_years", "Years of premiums", paying),
            ("frequency", "payments", "Premiums a year", "IF(is_single,1,frequency_used)"),
            ("benefit_frequency", "", "Benefit dates a year", policy_page.CLAIM_DATES),
        ],
    )
    panel.try_calls(f"GROSS_PREMIUM({POLICY},expenses)", SCHEDULE)
    panel.section("Present values of 1")
    benefit = '"frequency",benefit_frequency_used'
    values = {
        ("premium_annuity", "A year, with the premiums"): (
            f'ANNUITY({LIFE},"term",paying_years,"frequency",payments)'
        ),
        ("first_year_annuity", "With the first year's premiums"): f"ANNUITY({LIFE},1,payments)",
        ("cover_annuity", "A year, while in force"): f'ANNUITY({LIFE},"term",cover_years)',
        ("death_value", "On death"): (
            f'IF(OR({ANNUITY},product_used="pure endowment"),0,'
            f'AX({LIFE},"term",cover_years,{benefit}))'
        ),
        ("survival_value", "At maturity, or as the annuity"): (
            f'IF({ANNUITY},ANNUITY({LIFE},"deferral",term,{benefit}),'
            f'IF(OR({FOR_LIFE},product_used="term"),0,PURE_ENDOWMENT({LIFE},term)))'
        ),
    }
    for (name, label), expression in values.items():
        panel.work(name, label, shown(expression), styles.FACTOR)
    policy_page.count_years(panel, SCHEDULE, 2 * ROWS)
    panel.end_working()


def _write_policy(sheet: Sheet) -> None:
    end = "age+term"
    when = {
        FOR_LIFE: say("on death, at any age.", "jika meninggal, pada usia berapa pun."),
        ANNUITY: say(
            "a year for life, from age {x}.", "per tahun seumur hidup, mulai usia {x}.", x=end
        ),
        'product_used="term"': say(
            "on death before age {x}.", "jika meninggal sebelum usia {x}.", x=end
        ),
        'product_used="endowment"': say(
            "at age {x}, or on earlier death.",
            "pada usia {x}, atau jika meninggal lebih awal.",
            x=end,
        ),
    }
    pays: str = say(
        "on survival to age {x}, and nothing on earlier death.",
        "jika masih hidup pada usia {x}. Tidak ada manfaat meninggal.",
        x=end,
    )
    for condition, words in when.items():
        pays = f"IF({condition},{words},{pays})"
    summary = f'{say("This policy pays ", "Polis ini membayar ")}&{money("sum_insured")}&" "&{pays}'
    page.write_top(sheet, say("Premium quotation", "Penawaran premi"), summary, "EGH")
    page.write_heading(sheet, "E4", say("The policy", "Polis"))
    basis = [(LABELS["table"], shown("table")), (LABELS["rate"], shown(yearly("rate")))]
    page.write_facts(sheet, 5, [*policy_page.insurance_facts("is_single"), *basis])
    unit = f"&{page.IN_CURRENCY}"
    once = say("Single premium", "Premi tunggal")
    each_year = say("Premiums a year", "Premi per tahun")
    due = say("{f} instalment", "Angsuran {g}", f="frequency_said", g="LOWER(frequency_said)")
    gross = f"GROSS_PREMIUM({POLICY},expenses)"
    tiles = [
        ("", f"={BENEFIT}{unit}", "sum_insured", styles.AMOUNT),
        ("gross_yearly", f"=IF(is_single,{once},{each_year}){unit}", gross, styles.AMOUNT),
        (
            "instalment",
            f"=IF(is_single,{say('To pay, once', 'Dibayar sekali')},{due}){unit}",
            "gross_yearly/payments",
            styles.AMOUNT,
        ),
    ]
    page.write_tiles(sheet, 11, tiles)
