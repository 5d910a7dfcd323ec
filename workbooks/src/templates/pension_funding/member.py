"""The member, the basis and the optional curve, and the calls that they make."""

from workbooks.src.kit import Sheet, say, styles
from workbooks.src.templates.common import list_page
from workbooks.src.templates.common import report_page as page
from workbooks.src.templates.common.panel import Panel, unless_refused
from workbooks.src.templates.common.policy_page import LABELS
from workbooks.src.templates.common.policy_terms import FREQUENCIES
from workbooks.src.templates.common.report_page import shown

LONGEST = len(list_page.ROWS) - 1
TABLE = 'ADJUST_TABLE(table,mortality,0,"ultimate",TRUE)'
_LIFE = f"{TABLE},rate_used"
_CURVE = '"curve",curve'
_CURVE_ROWS = range(6, 206)


def pay_at(age: str) -> str:
    return f"salary*(1+salary_growth)^({age}-age)"


def final_pay(served: str) -> str:
    """The mean pay of the last years of so much service, which is at least one year."""
    count = f"MIN(average_years,{served})"
    mean = f"IF(salary_growth=0,1,((1+salary_growth)^{count}-1)/salary_growth/{count})"
    return f"{pay_at(f'entry_age+{served}-{count}')}*{mean}"


def discount(time: str) -> str:
    return f"DISCOUNT_FACTOR(rate_used,{time},{_CURVE})"


def funding(method: str) -> str:
    """The liability, the normal cost and the pension's value, now."""
    member = "age,age-entry_age,salary,retirement_age,accrual"
    return f'PENSION_FUNDING({_LIFE},{member},"{method}",plan,{_CURVE})'


def write_inputs(sheet: Sheet, panel: Panel) -> None:
    ages = (0, 100)
    panel.section(say("Member", "Peserta"))
    panel.text(
        "reference", say("Member or plan reference", "Nomor peserta atau program"), "PF-0001"
    )
    panel.number("entry_age", say("Age at joining", "Usia masuk"), 25, ages)
    panel.number("retirement_age", say("Retirement age", "Usia pensiun normal"), 58, ages)
    career = "N(retirement_age)-N(entry_age)"
    reason = say(
        f"retirement_age must be 1 to {LONGEST} years after entry_age.",
        f"retirement_age harus 1 sampai {LONGEST} tahun setelah entry_age.",
    )
    panel.refuse(f"OR({career}<1,{career}>{LONGEST})", reason)
    panel.number("age", say("Age now", "Usia sekarang"), 40, ages)
    reason = say(
        "age must be from entry_age to a year before retirement_age.",
        "age harus dari entry_age sampai setahun sebelum retirement_age.",
    )
    panel.refuse("OR(N(age)<N(entry_age),N(age)>=N(retirement_age))", reason)
    panel.number(
        "salary",
        say("Pay for the coming year", "Gaji (PhDP) setahun ke depan"),
        120_000_000,
        page.AMOUNTS,
        styles.WHOLE,
    )
    panel.text("currency", LABELS["currency"], "Rp")
    panel.section(say("Pension", "Manfaat pensiun"))
    panel.number(
        "accrual",
        say("Share of final pay, for each year served", "Faktor penghargaan per tahun masa kerja"),
        0.025,
        (0, 0.5),
        styles.PERCENT,
    )
    panel.number(
        "average_years",
        say("Final pay is the mean of these years", "Gaji akhir: rata-rata sekian tahun"),
        1,
        (1, LONGEST),
    )
    panel.choice(
        "frequency",
        say("It is paid in advance", "Cara pembayaran (di muka)"),
        "monthly",
        FREQUENCIES,
    )
    label = say("Value of 1 a year (blank: from the table)", "Faktor anuitas (kosong: dari tabel)")
    panel.number("annuity_factor", label, None, (1, 100), styles.FACTOR, optional=True)
    panel.rated_table()
    label = say("Interest rate (or paste a curve in L6)", "Tingkat bunga (atau tempel kurva di L6)")
    panel.rate("rate", label, 0.07, unused="has_curve")
    _write_curve(sheet, panel)
    panel.number(
        "salary_growth",
        say("Yearly rise in pay", "Kenaikan gaji per tahun"),
        0.05,
        (0, 0.5),
        styles.PERCENT,
    )


def _write_curve(sheet: Sheet, panel: Panel) -> None:
    """Beside the page, where it is not printed."""
    top, bottom = _CURVE_ROWS[0], _CURVE_ROWS[-1]
    sheet.raw.set_column("K:K", 2)
    sheet.raw.set_column("L:M", 17)
    sheet.put("L1:M1", say("Yield curve", "Kurva imbal hasil"), styles.TITLE)
    advice = say(
        "May be blank. Paste two columns here, with or without their headings. The curve is then "
        "used in place of rate. It starts at the member's age now.",
        "Boleh kosong. Tempel dua kolom di sini, dengan atau tanpa judulnya. Kurva lalu "
        "menggantikan rate. Kurva dimulai pada usia peserta sekarang.",
    )
    sheet.put("L2:M4", advice, styles.NOTE | styles.WRAP)
    labels = [say("Term in years", "Tenor (tahun)"), say("Spot rate", "Tingkat spot")]
    sheet.row(f"L{top - 1}", labels, styles.HEADER)
    sheet.restyle(f"L{top}:L{bottom}", styles.INPUT)
    sheet.restyle(f"M{top}:M{bottom}", styles.INPUT | styles.PERCENT)
    sheet.book.define("curve", sheet.ref(f"L{top}:M{bottom}"))
    panel.newer("curve")
    # Not COUNTA: over the unused columns beside it, Calc's counts the curve itself.
    beside = f'SUMPRODUCT((N{top}:P{bottom}<>"")*1)'
    outside = f"{beside}+COUNTA(L{bottom + 1}:M{bottom + 100})>0"
    reason = say(
        f"The curve must fit L{top}:M{bottom}. Keep only its terms and spot rates.",
        f"Kurva harus berada di L{top}:M{bottom}. Sisakan tenor dan tingkat spot saja.",
    )
    panel.refuse(outside, reason)


def write_working(panel: Panel) -> None:
    panel.begin_working()
    panel.work("has_curve", "Is a curve given?", "=COUNTA(curve)>0")
    panel.work("rate_used", "rate, or 0 with a curve", "=IF(has_curve,0,N(rate))", styles.PERCENT)
    for_life = f'ANNUITY({_LIFE},retirement_age,"frequency",frequency_used)'
    # The curve starts now, so the pension is valued now and carried forward to retirement.
    wait = "retirement_age-age"
    deferred = f'ANNUITY({_LIFE},age,"deferral",{wait},"frequency",frequency_used,{_CURVE})'
    on_curve = f"{deferred}/PURE_ENDOWMENT({_LIFE},age,{wait},{_CURVE})"
    # An error in the block would hide its own reason from EXPLAIN.
    valued = f"IF(has_curve,{unless_refused(on_curve)},{unless_refused(for_life)})"
    panel.block(
        "plan",
        [
            ("salary_growth", "", "Yearly rise in pay", "salary_growth"),
            ("average_years", "", "Years of final pay", "average_years"),
            (
                "annuity",
                "factor",
                "Value of 1 a year",
                f'IF(annuity_factor="",{valued},annuity_factor)',
            ),
        ],
    )
    # The table goes first: Calc never calls EXPLAIN with an error among its arguments.
    panel.try_calls(TABLE, for_life, funding("entry_age"))
    panel.section("The career")
    panel.work("career_years", "Its length", '=IF(problem="",retirement_age-entry_age,0)')
    panel.work("final_pay", "Final pay", shown(final_pay("career_years")), styles.WHOLE)
    past = shown(f"{discount('0.001')}^1000")
    panel.work("past_discount", "A past year's discount, at the first rate", past, styles.FACTOR)
    at_entry = shown("INDEX(pension_values,1)")
    panel.work("at_entry", "The pension's value at entry", at_entry, styles.WHOLE)
    panel.end_working()
