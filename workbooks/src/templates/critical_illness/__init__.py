"""Premiums, and reserves by state, for critical illness or long-term care on the user's rates."""

from workbooks.src.kit import Book, Sheet, say, styles
from workbooks.src.kit.language import money, percent, years
from workbooks.src.kit.styles import FIT
from workbooks.src.templates.common import report_page as page
from workbooks.src.templates.common.choices import Option
from workbooks.src.templates.common.panel import Panel, unless_refused
from workbooks.src.templates.common.policy_page import BENEFIT_FREQUENCIES, LABELS, SMALL
from workbooks.src.templates.common.policy_terms import PREMIUM_FREQUENCIES
from workbooks.src.templates.common.report_page import shown
from workbooks.src.templates.critical_illness import insurer, rates
from workbooks.src.templates.critical_illness.insurer import MODEL, STEPS, chance
from xl_actuarial.declaring.kinds.states import MOST_STATES

_BENEFITS = 12
_EXAMPLE = [("healthy>ill", 200_000_000), ("ill", 24_000_000), ("healthy>dead", 100_000_000)]
_FORCES = say("Forces", "Intensitas")
_KINDS = {
    "example": Option("example", _FORCES),
    "probabilities": Option("probabilities", say("Yearly probabilities", "Peluang tahunan")),
    "forces": Option("forces", _FORCES),
    "smooth forces": Option("smooth_forces", say("Smooth forces", "Intensitas mulus")),
}
_YEARLY = 'kind_used="probabilities"'
_LISTED_TO_AGE = 100  # Of a policy for life.


def build(book: Book) -> None:
    sheet, panel = page.report_sheet(book, "Quotation", [17, 12, 16, 19, 11, 15])
    _write_inputs(panel)
    _write_benefits(sheet, panel)
    panel.expenses(insurer.CHARGES)
    _write_working(panel)
    _write_policy(sheet)
    _write_lists(sheet)
    notes = say(
        "Premiums are paid in advance. A yearly benefit is paid in advance while the life is in "
        "that state, until the cover ends. This quotation is not a policy.",
        "Premi dibayar di muka. Manfaat tahunan dibayar di muka selama tertanggung berada dalam "
        "keadaan itu, sampai masa asuransi berakhir. Penawaran ini bukan polis.",
    )
    sheet.put("E13:J15", notes, page.FOOTNOTE)
    page.write_signatures(sheet, 31)
    page.print_page(sheet, "E1:J34")
    rates.add_sheet(book)
    insurer.add_pages(book)


def _write_inputs(panel: Panel) -> None:
    panel.section(say("Policy", "Polis"))
    panel.text("reference", say("Client or reference", "Nasabah atau nomor referensi"), "CI-0001")
    panel.number("age", LABELS["age"], 35, (0, 120))
    label = say("Term in years (blank: for life)", "Masa asuransi (kosong: seumur hidup)")
    panel.number("term", label, 30, (1, 130), optional=True)
    panel.number(
        "premium_term", LABELS["premium_term"], None, (1, 130), optional=True, unused="is_single"
    )
    panel.refuse(
        "AND(NOT(is_single),ISNUMBER(term),N(premium_term)>N(term))",
        say("premium_term runs past the end of the cover.", "premium_term melewati masa asuransi."),
    )
    panel.choice("frequency", LABELS["frequency"], "monthly", PREMIUM_FREQUENCIES)
    panel.refuse(
        f"AND({_YEARLY},N(frequency_used)>1)",
        say(
            "With probabilities, frequency must be yearly or single.",
            "Dengan peluang, frequency harus tahunan atau sekaligus.",
        ),
    )
    label = say("Benefits are paid", "Manfaat dibayar")
    panel.choice("benefit_frequency", label, "monthly", BENEFIT_FREQUENCIES)
    panel.grey_out(_YEARLY)
    panel.text("currency", LABELS["currency"], "Rp")
    panel.section(
        say(
            "Basis. Paste your rates in the sheet Rates.",
            "Asumsi. Tempel tabel Anda di lembar Rates.",
        )
    )
    panel.choice(
        "kind", say("The figures of the rates are", "Angka dalam tabel berupa"), "example", _KINDS
    )
    panel.refuse(
        'AND(is_pasted,kind_used="example")',
        say(
            "Give the kind of your rates: probabilities, forces or smooth forces.",
            "Isi kind untuk tabel Anda: peluang, intensitas atau intensitas mulus.",
        ),
    )
    rates.refuse_misplaced(panel)
    label = say("State at entry, and for paying premiums", "Keadaan awal, dan saat premi dibayar")
    panel.text("state", label, "healthy")
    panel.refuse('state=""', say("state needs a state's name.", "state memerlukan nama keadaan."))
    panel.rate(
        "rate", say("Interest rate, yearly effective", "Tingkat bunga efektif per tahun"), 0.05
    )


def _write_benefits(sheet: Sheet, panel: Panel) -> None:
    """Each row has two inputs: benefit_1 in column A, and amount_1 in column C."""
    panel.section(
        say(
            "Benefits: a move and its lump sum, or a state and its amount a year",
            "Manfaat: perpindahan dan santunannya, atau keadaan dan jumlah per tahun",
        )
    )
    for count in range(1, _BENEFITS + 1):
        benefit, amount = _EXAMPLE[count - 1] if count <= len(_EXAMPLE) else (None, None)
        panel.number(
            f"amount_{count}", "", amount, (0, page.AMOUNTS[1]), styles.WHOLE, optional=True
        )
        sheet.input(f"A{panel.row}", f"benefit_{count}", benefit, styles.LEFT | {"num_format": "@"})
        panel.refuse(
            f'(benefit_{count}="")<>(amount_{count}="")',
            say(
                f"Give both benefit_{count} and amount_{count}, or clear both.",
                f"Isi benefit_{count} dan amount_{count}, atau kosongkan keduanya.",
            ),
        )


def _write_working(panel: Panel) -> None:
    panel.begin_working()
    rates.write_working(panel)
    panel.section("The policy")
    paying = 'IF(is_single,1,IF(premium_term<>"",premium_term,cover_years))'
    terms = {
        ("figures", "Kind of rates"): 'IF(kind_used="example","forces",kind_used)',
        ("is_single", "One premium only?"): 'frequency_phrase="Single"',
        ("cover_years", "Years of cover"): 'IF(term="","",term)',
        ("paying_years", "Years of premiums"): paying,
        ("payments", "Premiums a year"): "frequency_used",
        ("claim_dates", "Benefit dates a year"): f"IF({_YEARLY},1,benefit_frequency_used)",
        ("last_year", "Last year listed"): f'IF(term="",MAX({_LISTED_TO_AGE}-N(age),10),N(term))',
        ("year_step", "Years between rows"): f"ROUNDUP(last_year/{STEPS},0)",
    }
    for (name, label), expression in terms.items():
        panel.work(name, label, f"={expression}")
    pairs = [
        (f'=benefit_{k}&""', "", "", f'IF(amount_{k}="","",amount_{k})')
        for k in range(1, _BENEFITS + 1)
    ]
    panel.block("benefits", pairs)
    panel.block("unit_premium", [('=state&""', "", "A premium of 1 a year", "1")])
    values = {
        ("benefit_value", "Of the benefits"): insurer.benefits_value("age", "state", "cover_years"),
        ("premium_annuity", "Of the premium of 1"): insurer.premiums_value(
            "age", "state", "paying_years"
        ),
    }
    panel.try_calls(*values.values(), chance("state", "last_year", "state"))
    panel.section("Present values, and the states")
    for (name, label), call in values.items():
        panel.work(name, label, shown(call), styles.FACTOR)
    panel.work("net_yearly", "Net premium", shown("benefit_value/premium_annuity"), styles.MONEY)
    working = 'EXPLAIN("STATE_PROBABILITY",{},age,state,{},state)'.format
    panel.work("state_count", "States", shown(f"COLUMNS({working(MODEL, 0)})-2"))
    whole = working(MODEL, 'IF(term="",160,term)')
    has_note = f'LEFT(INDEX({whole},ROWS({whole}),1),5)="Note:"'
    panel.work("is_too_short", "Do lives outlast the rates?", shown(has_note))
    panel.end_working()


def _write_policy(sheet: Sheet) -> None:
    for_life = say("for life", "seumur hidup")
    until = say("until age {x}", "sampai usia {x}", x="age+term")
    summary = say(
        "This policy pays the benefits below, {end}. Premiums are due only in the state {s}.",
        "Polis ini membayar manfaat di bawah, {end}. Premi hanya dibayar dalam keadaan {s}.",
        end=f'IF(term="",{for_life},{until})',
        s=rates.printed("state"),
    )
    page.write_top(
        sheet, say("Illness and care cover", "Asuransi sakit dan perawatan"), summary, "EGH"
    )
    rates.write_warning(sheet, "E3:J4")
    page.write_heading(sheet, "E5", say("The policy", "Polis"))
    paying = f'IF(paying_years="",{for_life},{years("paying_years")})'
    single = say("Single premium", "Premi tunggal")
    period = f"IF({_YEARLY},{say('year', 'tahun')},benefit_frequency_said)"
    at_end = say("At the end of the {p}", "Pada akhir {p}", p=period)
    paid = f'IF({period}="",{say("At once", "Segera")},{at_end})'
    facts = [
        (LABELS["age"], 'age&""'),
        (
            say("Term", "Masa asuransi"),
            f'IF(term="",{say("For life", "Seumur hidup")},{years("term")})',
        ),
        (say("Premiums", "Premi"), f'IF(is_single,{single},frequency_said&", "&{paying})'),
        (say("Lump sums are paid", "Santunan dibayar"), paid),
        (say("Rates of moves", "Tabel perpindahan"), "kind_said"),
        (
            say("Interest rate", "Tingkat bunga"),
            say("{i} a year", "{i} per tahun", i=percent("rate")),
        ),
    ]
    page.write_facts(sheet, 6, [(label, shown(fact)) for label, fact in facts])
    unit = '&IF(currency="",""," ("&currency&")")'
    due = say("{f} instalment", "Angsuran {g}", f="frequency_said", g="LOWER(frequency_said)")
    gross = "(net_yearly+N(initial_fixed)/premium_annuity)/(1-N(beta))"
    tiles = [
        ("", say("Largest benefit", "Manfaat terbesar"), "MAX(INDEX(benefits,0,2))"),
        (
            "gross_yearly",
            f"IF(is_single,{single},{say('Premiums a year', 'Premi per tahun')})",
            gross,
        ),
        (
            "instalment",
            f"IF(is_single,{say('To pay, once', 'Dibayar sekali')},{due})",
            "gross_yearly/payments",
        ),
    ]
    page.write_tiles(
        sheet, 10, [(n, f"={label}{unit}", value, styles.AMOUNT) for n, label, value in tiles]
    )


def _write_lists(sheet: Sheet) -> None:
    """The benefits, and beside them the chance of each state as the cover ends."""
    text = SMALL | styles.LEFT
    sheet.put("E17:H17", say("Benefits", "Manfaat"), styles.HEADING)
    title = say("Chances at age {x}", "Peluang pada usia {x}", x="age+last_year")
    sheet.put("I17:J17", shown(title), styles.HEADING | FIT)
    for count in range(1, max(_BENEFITS, MOST_STATES) + 1):
        row, benefit, state = 17 + count, f"benefit_{count}", f"INDEX(states,{count})"
        is_state = unless_refused(f"{chance('state', '0', benefit)}>=0", "FALSE")
        sheet.put(f"E{row}:F{row}", shown(rates.printed(benefit)), text)
        amount = f'{money(f"amount_{count}")}&IF({is_state},{say(" a year", " per tahun")},"")'
        sheet.put(f"G{row}:H{row}", shown(f'IF({benefit}="","",{amount})'), text | styles.BOLD)
        sheet.put(f"I{row}", shown(rates.printed(state)), text)
        sheet.put(f"J{row}", shown(f"INDEX(end_chances,{count})"), SMALL | {"num_format": "0.0%"})
    sheet.highlight(f"E18:H{row}", '=$E18<>""', styles.CELL)
    sheet.highlight(f"I18:J{row}", '=$I18<>""', styles.CELL)
