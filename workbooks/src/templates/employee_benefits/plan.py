"""The plan in words, its risks, the standard, and the assumptions."""

from collections.abc import Callable

from workbooks.src.kit import say, styles
from workbooks.src.templates.employee_benefits.page import RATE, Cell, Label, Page
from xl_actuarial.portfolios.employees.wording.texts import WITHOUT_OCI

_PLAN = (
    "The plan is a defined benefit plan. It pays a permanent employee one lump sum on retirement, "
    "death, disability or resignation, by the last wage and the years of service. Its scales are "
    "under Basis.",
    "Program ini adalah program imbalan pasti. Karyawan tetap menerima pembayaran sekaligus saat "
    "pensiun, meninggal, cacat, atau mengundurkan diri, menurut upah terakhir dan masa kerja. "
    "Skalanya tercantum dalam Dasar perhitungan.",
)
_UNFUNDED = (
    "There are no plan assets: the employer pays benefits as they fall due.",
    "Tidak ada aset program: pemberi kerja membayar manfaat saat jatuh tempo.",
)
_FUNDED = (
    "Plan assets are held against the obligation, at the fair value that the employer gave.",
    "Kewajiban didanai dengan aset program, yang nilai wajarnya diberikan oleh pemberi kerja.",
)
_OFFSET = (
    "Employees' funds (DPLK) that the employer paid for are set against their benefits.",
    "Saldo DPLK karyawan yang berasal dari iuran pemberi kerja mengurangi manfaatnya.",
)
_AWARDS = (
    "The employer also gives awards for long service to those still employed. They are not funded.",
    "Pemberi kerja juga memberikan penghargaan masa kerja kepada karyawan aktif, tanpa pendanaan.",
)
_RISKS = (
    "The employer bears these risks. Interest: the obligation rises when bond yields fall. Wages: "
    "it rises when wages grow faster than assumed. Exits: its size and timing change when more or "
    "fewer employees die, become disabled or resign. Law: the scales may be changed for past "
    "service too. Liquidity: many benefits may fall due in one year.",
    "Pemberi kerja menanggung risiko berikut. Bunga: kewajiban naik jika imbal hasil obligasi "
    "turun. Upah: kewajiban naik jika upah tumbuh melebihi asumsi. Demografi: besar dan waktu "
    "pembayaran berubah jika jumlah karyawan yang meninggal, cacat, atau mengundurkan diri berbeda "
    "dari asumsi. Peraturan: skala manfaat dapat berubah, juga untuk jasa lalu. Likuiditas: banyak "
    "manfaat dapat jatuh tempo pada tahun yang sama.",
)
_INVESTMENT = (
    "Investment: the funds may earn less than assumed.",
    "Investasi: hasil pengembangan dana dapat lebih rendah dari asumsi.",
)
_PRIVATE = (
    "This report is for an entity that applies SAK EP. The obligation is measured at the reporting "
    "date by the projected unit credit method, with none of the simplifications that chapter 28 "
    "allows. The return on any plan assets, beyond interest, counts as an actuarial gain or loss.",
    "Laporan ini untuk entitas yang menerapkan SAK EP. Kewajiban diukur pada tanggal pelaporan "
    "dengan metode projected unit credit, tanpa penyederhanaan yang diizinkan Bab 28. Imbal hasil "
    "aset program di luar bunga, jika ada, dihitung sebagai keuntungan atau kerugian aktuarial.",
)
_IN_OCI = (
    "Actuarial gains and losses on post-employment benefits are recognised in other comprehensive "
    "income as they arise.",
    "Keuntungan dan kerugian aktuarial imbalan pascakerja diakui dalam penghasilan komprehensif "
    "lain pada saat terjadi.",
)
_IN_PROFIT = (
    "By the entity's policy, actuarial gains and losses go to profit or loss as they arise.",
    "Kebijakan entitas adalah mengakui keuntungan dan kerugian aktuarial dalam laba rugi pada saat "
    "terjadi.",
)
_YES_NO = ("yes", "ya"), ("no", "tidak")


def write(page: Page) -> None:
    _description(page)
    _terms(page)
    _assumptions(page)


def _description(page: Page) -> None:
    now = page.record.now

    def only(when: str, text: Label) -> str:
        return f'IF({when}," "&{say(*text)},"")'

    is_funded = f"N({now('plan_assets')})>0"
    has_funds = f"N({now('total_offset')})+N({now('offset_contribution')})>0"
    page.heading(("The plan and its risks", "Uraian program dan risikonya"), "A{0}:E{0}")
    page.text(f'{now("plan_description")}&""', styles.PLAIN, "x " * 100)
    funding = f'" "&IF({is_funded},{say(*_FUNDED)},{say(*_UNFUNDED)})'
    awards = only(f"{now('has_awards')}=TRUE", _AWARDS)
    plan = f"{say(*_PLAN)}&{funding}&{only(has_funds, _OFFSET)}&{awards}"
    page.text(plan, styles.PLAIN, " ".join(text[1] for text in (_PLAN, _FUNDED, _OFFSET)))
    usual = f"{say(*_RISKS)}&{only(f'OR({is_funded},{has_funds})', _INVESTMENT)}"
    risks = f'IF({now("plan_risks")}="",{usual},{now("plan_risks")})'
    page.text(risks, styles.PLAIN, f"{_RISKS[1]} {_INVESTMENT[1]}")
    policy = f'IF({now("standard")}="{WITHOUT_OCI}",{say(*_IN_PROFIT)},{say(*_IN_OCI)})'
    standard = f'TRIM({only(page.is_private, _PRIVATE)}&" "&{policy})'
    page.text(standard, styles.PLAIN, f"{_PRIVATE[1]} {_IN_OCI[1]}")


def _either(page: Page, key: str, test: str, yes: Label, no: Label) -> Callable[[Cell], str]:
    return lambda cell: f"IF({cell(key)}{test},{say(*yes)},{say(*no)})"


def _or_else(page: Page, key: str, otherwise: Label) -> Callable[[Cell], str]:
    return lambda cell: f'IF({cell(key)}="",{say(*otherwise)},{cell(key)})'


def _by_group(page: Page) -> None:
    text = (
        "These are those of the largest group. Where others differ, they are under Further terms.",
        "Ini berlaku untuk kelompok terbesar. Perbedaan kelompok lain ada di Ketentuan lainnya.",
    )
    page.note(text, f"{page.record.now('has_several_bases')}=TRUE", live=False)


def _terms(page: Page) -> None:
    def retirement(cell: Cell) -> str:
        low, high = cell("youngest_retirement"), cell("oldest_retirement")
        return f'IF(N({high})=0,"–",IF({low}={high},{low},ROUND({low},1)&" - "&ROUND({high},1)))'

    page.section(("Terms of the plan", "Ketentuan program"), "table")
    own = ("the employer's", "milik perusahaan")
    page.line(("Plan", "Program imbalan"), _or_else(page, "plan", own), form={})
    page.line(("Retirement age", "Usia pensiun normal"), retirement, form={})
    label = ("Months of wage on resignation", "Uang pisah, bulan upah")
    page.line(
        label, _or_else(page, "separation_pay", ("as in the plan", "sesuai program")), form={}
    )
    label = (
        "Most years over which retirement is earned",
        "Masa atribusi manfaat pensiun paling lama, tahun",
    )
    page.line(label, "window_used", form={}, optional=True)
    label = ("The employer bears the tax", "Pajak ditanggung pemberi kerja")
    page.line(label, _either(page, "tax", "=TRUE", *_YES_NO), form={})
    label = ("Paid into the fund (DPLK), as a share of wage", "Iuran DPLK pemberi kerja, dari upah")
    page.line(label, "offset_contribution", form=RATE, optional=True)
    exits = ("every exit", "semua sebab"), ("retirement", "pensiun")
    label = ("The fund is set against", "Saldo DPLK mengurangi manfaat")
    page.line(
        label, _either(page, "offset_exits", '="all"', *exits), form={}, when=_has_funds(page)
    )
    times = ("the last award", "penghargaan lalu"), ("joining", "tanggal masuk")
    page.line(
        ("Awards for long service are earned from", "Penghargaan masa kerja diatribusikan sejak"),
        _either(page, "earned", '="since_last"', *times),
        form={},
        when=page.has("long_service_obligation"),
        live=False,
    )
    _by_group(page)


def _has_funds(page: Page) -> str:
    return page.has("total_offset", "offset_contribution")


def _assumptions(page: Page) -> None:
    now = page.record.now
    page.section(("Assumptions", "Asumsi"), "table")
    page.line(("Discount rate", "Tingkat diskonto"), "single_rate", form=RATE)
    label = ("Yearly growth of wages", "Tingkat kenaikan upah per tahun")
    page.line(label, "salary_growth", form=RATE)
    label = (
        "Yearly growth of benefits that are set in money",
        "Kenaikan manfaat nominal per tahun",
    )
    page.line(label, "amount_growth", form=RATE, optional=True, live=False)
    label = ("Yearly return on the fund (DPLK)", "Hasil pengembangan DPLK per tahun")
    growth = _or_else(page, "offset_growth", ("discount rate", "tingkat diskonto"))
    page.line(label, growth, form=RATE, when=_has_funds(page))
    page.line(("Mortality table", "Tabel mortalita"), "table", form={})
    label = ("Disability, as a share of mortality", "Tingkat cacat, dari tingkat mortalita")
    page.line(label, "disability", form=RATE)
    label = ("Resignation at every age", "Pengunduran diri, semua usia")
    page.line(label, "resignation", form=RATE)
    label = ("Resignation by age (see Basis)", "Pengunduran diri menurut usia (lihat Dasar)")
    page.line(label, _either(page, "has_bands", "=TRUE", *_YES_NO), form={})
    times = _either(page, "exits", '="start"', ("start", "awal tahun"), ("middle", "tengah tahun"))
    page.line(("When in each year exits fall", "Saat karyawan keluar"), times, form={})
    lead = say("Source of the discount rate", "Sumber tingkat diskonto")
    given, otherwise = now("rate_source"), say("not stated.", "tidak disebutkan.")
    source = f'IF({given}="",{otherwise},{given})'
    page.text(f'{lead}&": "&{source}', styles.PLAIN | {"font_size": 9}, "x " * 80)
    curve = (
        "Each payment is discounted on the yield curve under Basis. The rate shown is the curve's "
        "at the duration.",
        "Setiap pembayaran didiskontokan dengan kurva imbal hasil dalam Dasar perhitungan. Tingkat "
        "di atas adalah tingkat kurva pada durasi.",
    )
    page.note(curve, f"{now('has_curve')}=TRUE")
    _by_group(page)
