"""The tables that carry last year's balances to this year's, and what next year is to bring."""

from collections.abc import Mapping

from workbooks.src.kit import say, styles
from workbooks.src.templates.employee_benefits.page import Label, Page, total
from xl_actuarial.portfolios.employees.wording.texts import WITHOUT_OCI
from xl_actuarial.reports.employees.labels import EVENT_LINES

POST_EMPLOYMENT = ("Post-employment benefits", "Imbalan pascakerja")
LONG_SERVICE = ("Other long-term benefits", "Imbalan kerja jangka panjang lain")
FIXED_TERM = ("Fixed-term staff's compensation", "Uang kompensasi karyawan PKWT")
KINDS = {"": POST_EMPLOYMENT, "long_service_": LONG_SERVICE, "fixed_term_": FIXED_TERM}
EXPENSE = ("Expense in profit or loss", "Beban dalam laba rugi")
OCI = (
    "Loss (gain) in other comprehensive income",
    "Kerugian (keuntungan) dalam penghasilan komprehensif lain",
)
_OPENING, _CLOSING = ("Opening", "Saldo awal"), ("Closing", "Saldo akhir")
_COSTS: dict[str, Label] = {
    "period_service_cost": ("Current service cost", "Biaya jasa kini"),
    "past_service_cost": (
        "Past service cost: change of plan",
        "Biaya jasa lalu: perubahan program",
    ),
    "interest_cost": ("Interest on the obligation", "Biaya bunga atas kewajiban"),
    **EVENT_LINES,
}
_LOSSES = {
    "financial": (
        "Loss (gain) from financial assumptions",
        "Kerugian (keuntungan) dari perubahan asumsi keuangan",
    ),
    "demographic": (
        "Loss (gain) from demographic assumptions",
        "Kerugian (keuntungan) dari perubahan asumsi demografis",
    ),
    "experience": (
        "Loss (gain) from experience",
        "Kerugian (keuntungan) dari penyesuaian pengalaman",
    ),
}
_INCOME = ("Interest on plan assets", "Pendapatan bunga atas aset program")
_RETURN = ("Return on plan assets, beyond interest", "Imbal hasil aset program, di luar bunga")
_PAID = ("Benefits paid", "Pembayaran manfaat")
_ACTUARIAL = ("Actuarial losses (gains)", "Kerugian (keuntungan) aktuarial")
_MOVEMENT = {"opening": _OPENING, **_COSTS, "-benefits_paid": _PAID, **_LOSSES}
OCI_TERMS = (*_LOSSES, "asset_loss", "-losses_in_profit")


def expense_terms(prefix: str) -> list[str]:
    """Only post-employment benefits have plan assets, or remeasurements outside profit or loss."""
    if prefix:
        return [prefix + name for name in (*_COSTS, *_LOSSES)]
    return [*_COSTS, "-interest_income", "losses_in_profit"]


def _lines(page: Page, lines: Mapping[str, Label], last: Label, prefix: str = "") -> None:
    """Each key is its line's terms. The last line adds them all up."""
    every: list[str] = []
    for terms, label in lines.items():
        own = ["-" * (term[0] == "-") + prefix + term.lstrip("-") for term in terms.split()]
        page.line(label, total(*own), optional=bool(every))
        every += own
    page.line(last, total(*every), look=styles.TOTAL)


def _section(page: Page, title: Label, when: str = "TRUE", needs: str = "opening") -> None:
    page.section(title, needs, when, live=False)


def write(page: Page) -> None:
    for part in (_obligation, _profit_or_loss, _oci, _net_liability, _other_kinds, _taking_over):
        part(page)
    _next_year(page)


def _obligation(page: Page) -> None:
    title = (
        "Movement of the post-employment obligation",
        "Rekonsiliasi kewajiban imbalan pascakerja",
    )
    _section(page, title)
    _lines(page, _MOVEMENT, _CLOSING)
    now = page.record.now
    given, found = now("past_service_reason"), now("plan_changes")
    lead = say("Reason for the past service cost", "Sebab biaya jasa lalu")
    reason = f'IF({given}="",{found},{given})'
    page.text(f'IF({reason}="","",{lead}&": "&{reason})', styles.PLAIN | {"font_size": 9})
    page.note(
        (
            "Current service cost and interest are on the opening plan and assumptions. Each "
            "figure is rounded on its own, so a total may differ from its parts by 1 or 2.",
            "Biaya jasa kini dan bunga memakai program dan asumsi awal periode. Setiap angka "
            "dibulatkan sendiri, sehingga jumlah dapat berselisih 1 atau 2.",
        )
    )


def _profit_or_loss(page: Page) -> None:
    _section(page, ("Profit or loss: post-employment benefits", "Laba rugi: imbalan pascakerja"))
    lines = {**_COSTS, "-interest_income": _INCOME, "losses_in_profit": _ACTUARIAL}
    _lines(page, lines, ("Expense", "Beban"))


def _oci(page: Page) -> None:
    title = (
        "Other comprehensive income: losses (gains)",
        "Penghasilan komprehensif lain: rugi (laba)",
    )
    _section(page, title, f'{page.record.now("standard")}<>"{WITHOUT_OCI}"')
    lines = {
        "opening_oci": _OPENING,
        " ".join(_LOSSES): _ACTUARIAL,
        "asset_loss": _RETURN,
        "-losses_in_profit": ("Less those in profit or loss", "Dikurangi yang diakui di laba rugi"),
    }
    _lines(page, lines, _CLOSING)


def _net_liability(page: Page) -> None:
    is_funded = page.has("opening_assets", "plan_assets", "contributions")
    _section(page, ("Movement of plan assets", "Rekonsiliasi aset program"), is_funded)
    assets = {
        "opening_assets": _OPENING,
        "interest_income": _INCOME,
        "contributions": ("Contributions", "Iuran"),
        "-paid_from_assets": _PAID,
        "-asset_loss": _RETURN,
    }
    _lines(page, assets, _CLOSING)
    actual = ("Actual return on plan assets", "Imbal hasil aktual aset program")
    page.line(actual, total("interest_income", "-asset_loss"))
    title = (
        "Movement of the net liability: all benefits",
        "Rekonsiliasi liabilitas neto: semua imbalan",
    )
    _section(page, title)
    paid = " ".join(f"-{prefix}benefits_paid" for prefix in KINDS)
    net = {
        " ".join([*(f"{prefix}opening" for prefix in KINDS), "-opening_assets"]): _OPENING,
        " ".join(term for prefix in KINDS for term in expense_terms(prefix)): EXPENSE,
        " ".join(OCI_TERMS): OCI,
        f"{paid} paid_from_assets -contributions": (
            "Benefits and contributions paid by the employer",
            "Manfaat dan iuran yang dibayar pemberi kerja",
        ),
    }
    _lines(page, net, _CLOSING)


def _other_kinds(page: Page) -> None:
    for prefix, (english, indonesian) in list(KINDS.items())[1:]:
        title = (
            f"Movement: {english.lower()}",
            f"Rekonsiliasi: {indonesian[0].lower()}{indonesian[1:]}",
        )
        exists = page.has(*(prefix + name for name in ("opening", "closing", "benefits_paid")))
        _section(page, title, exists, f"{prefix}opening")
        _lines(page, _MOVEMENT, _CLOSING, prefix)
        page.note(
            (
                "All of this movement, but for the benefits paid, is in profit or loss.",
                "Seluruh mutasi ini, selain pembayaran manfaat, diakui dalam laba rugi.",
            )
        )


def _taking_over(page: Page) -> None:
    now = page.record.now
    is_shown = f"OR({now('is_taken_over')}=TRUE,ABS(N({now('total_opening_gap')}))>0.5)"
    title = (
        "Opening balance: booked, and as we value it",
        "Saldo awal: dibukukan, dan menurut kami",
    )
    _section(page, title, is_shown, "total_opening_gap")
    page.line(("Booked at the previous date", "Dibukukan pada tanggal sebelumnya"), "total_opening")
    for prefix, (english, indonesian) in KINDS.items():
        label = (
            f"Difference: {english.lower()}",
            f"Selisih: {indonesian[0].lower()}{indonesian[1:]}",
        )
        page.line(label, total(f"{prefix}opening_gap"), optional=bool(prefix))
    ours = ("Our value of the previous census", "Nilai kami atas data karyawan sebelumnya")
    page.line(ours, "total_opening_revalued", look=styles.TOTAL)
    page.note(
        (
            "The movement opens with the booked figures, so the difference is within experience. "
            "If it comes from an error, the auditor may ask for it to be restated.",
            "Rekonsiliasi dimulai dari angka yang dibukukan, sehingga selisih ini termasuk dalam "
            "penyesuaian pengalaman. Jika berasal dari kesalahan, auditor dapat meminta penyajian "
            "kembali.",
        )
    )


def _next_year(page: Page) -> None:
    title = ("Expected expense for the next year", "Perkiraan beban tahun berikutnya")
    _section(page, title, needs="next_service_cost")
    lines = {
        "next_service_cost": _COSTS["period_service_cost"],
        "next_interest": _COSTS["interest_cost"],
        "-next_interest_income": _INCOME,
        **{f"{prefix}next_expense": label for prefix, label in KINDS.items() if prefix},
    }
    _lines(page, lines, ("Expense", "Beban"))
    page.note(
        (
            "For the year after the date shown, if the assumptions hold, no one joins, and "
            "fixed-term contracts are renewed.",
            "Untuk tahun sesudah tanggal di atas, jika asumsi terpenuhi, tanpa karyawan baru, dan "
            "PKWT diperpanjang.",
        )
    )
