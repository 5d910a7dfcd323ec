"""The page of sensitivities and the maturity profile."""

from collections.abc import Callable

from workbooks.src.kit import Series, say, styles
from workbooks.src.kit.styles import Style
from workbooks.src.templates.common.chart import write_chart
from workbooks.src.templates.employee_benefits.page import Cell, Page, total
from xl_actuarial.portfolios.employees.wording.phrases import Phrase

OBLIGATION = Phrase("Defined benefit obligation", "Nilai kini kewajiban imbalan pasti")
COST = Phrase("Current service cost", "Biaya jasa kini")
_PERIODS = (
    ("Under 1 year", "Di bawah 1 tahun"),
    *((f"{a} to {b} years", f"{a} - {b} tahun") for a, b in ((1, 2), (2, 3), (3, 5), (5, 10))),
    ("10 years or more", "10 tahun atau lebih"),
)
_SHIFTS = {
    "rate_up": ("Discount rate up 1 point", "Tingkat diskonto naik 1 poin"),
    "rate_down": ("Discount rate down 1 point", "Tingkat diskonto turun 1 poin"),
    "growth_up": ("Wage growth up 1 point", "Kenaikan upah naik 1 poin"),
    "growth_down": ("Wage growth down 1 point", "Kenaikan upah turun 1 poin"),
    "mortality_up": ("Mortality 10% higher", "Mortalita naik 10%"),
    "mortality_down": ("Mortality 10% lower", "Mortalita turun 10%"),
    "resignation_up": ("Resignation 10% higher", "Pengunduran diri naik 10%"),
    "resignation_down": ("Resignation 10% lower", "Pengunduran diri turun 10%"),
}


def write(page: Page) -> None:
    _sensitivities(page)
    _maturity(page)


def _sensitivities(page: Page) -> None:
    title = Phrase("Sensitivity", "Analisis sensitivitas")
    page.wide_section(title, ("Obligation", "Kewajiban"), COST, page.has("obligation"))
    page.line(("As valued", "Asumsi dasar"), "obligation", "service_cost", look=styles.RESULT)
    for shift, label in _SHIFTS.items():
        keys = f"obligation_{shift}", f"service_cost_{shift}"
        is_known = f'{page.record.now(keys[0])}<>""'
        page.line(label, *keys, when=is_known)

        def change(key: str, shift: str = shift) -> Callable[[Cell], str]:
            def formula(cell: Cell) -> str:
                moved = cell(f"{key}_{shift}")
                return f'IF({moved}="","",IF({cell(key)}>0,{moved}/{cell(key)}-1,0))'

            return formula

        changes = change("obligation"), change("service_cost")
        form: Style = {"num_format": "0.00%_);(0.00%);0.00%_)"}
        look = styles.CELL | styles.NOTE
        page.line(("   change", "   perubahan"), *changes, form=form, look=look, when=is_known)
    page.note(
        (
            "Post-employment benefits are valued again with each assumption moved on its own. The "
            "service cost here is on the closing plan and assumptions. Rates of exit move by a "
            "tenth of themselves, and disability moves with mortality.",
            "Imbalan pascakerja dihitung ulang dengan mengubah asumsi satu per satu. Biaya "
            "jasa kini di sini memakai program dan asumsi akhir periode. Tingkat keluar diubah "
            "sepersepuluh dari nilainya, dan tingkat cacat mengikuti mortalita.",
        )
    )
    title = Phrase(
        "Sensitivity: other long-term benefits", "Sensitivitas: imbalan jangka panjang lain"
    )
    key = "long_service_obligation"
    page.section(title, key, f"N({page.record.now(key)})>0", live=False)
    page.line(("As valued", "Asumsi dasar"), key, look=styles.RESULT)
    for shift, label in _SHIFTS.items():
        page.line(label, f"{key}_{shift}", optional=True)


def _maturity(page: Page) -> None:
    sheet = page.sheet
    title = Phrase("Maturity profile", "Profil jatuh tempo")
    kinds = Phrase("Discounted", "Didiskontokan"), Phrase("Not discounted", "Tidak didiskontokan")
    page.wide_section(title, *kinds, page.has("obligation"))
    first, periods = page.row + 1, range(1, len(_PERIODS) + 1)
    for period, label in zip(periods, _PERIODS, strict=True):
        page.line(label, f"due_{period}", f"undiscounted_{period}")
    last = page.row
    sums = (total(*(f"{kind}_{period}" for period in periods)) for kind in ("due", "undiscounted"))
    page.line(("Total", "Jumlah"), *sums, look=styles.TOTAL)
    page.note(
        (
            "Expected payments, for the service given so far. Discounted, they are the obligation.",
            "Perkiraan pembayaran atas jasa yang telah diberikan. Nilai kininya adalah kewajiban.",
        )
    )
    series = [
        Series(say(*kind), sheet.ref(f"{column}{first}:{column}{last}"))
        for kind, column in zip(kinds, "BD", strict=True)
    ]
    heading = say("When the obligation falls due", "Jatuh tempo kewajiban")
    rows = [page.add_row() for _ in range(13)]
    sheet.heighten(rows[0], 22)
    cells, steps = f"A{rows[0]}:D{rows[-1]}", sheet.ref(f"A{first}:A{last}")
    stored = {name: page.record.now(name) for name in ("problem", "currency")}
    stored["in_rupiah"] = f'{stored["currency"]}="Rp"'
    write_chart(sheet, cells, heading, steps, series, "column", cell=stored.__getitem__)
