"""The study's first page: its deaths beside those that the standard expects."""

from collections.abc import Sequence

from workbooks.src.kit import Series, Sheet, say, styles
from workbooks.src.kit.language import date, number, percent
from workbooks.src.kit.styles import FIT
from workbooks.src.templates.common import report_page as page
from workbooks.src.templates.common.chart import write_chart
from workbooks.src.templates.common.report_page import shown
from workbooks.src.templates.mortality_study.by_age import (
    DEATHS,
    EXPECTED,
    EXPOSURE,
    FAILED,
    RATIO,
    unless_failed,
)
from workbooks.src.templates.mortality_study.experience import GIVEN_DEATHS
from workbooks.src.templates.mortality_study.inputs import BANDS

UNRULED = styles.RIGHT | FIT  # For a row that may be blank.
SHARE: styles.Style = {"num_format": "0.0%"}
_ADVICE = {
    "graduated": say(
        "You can change scale, smoothing and order.",
        "Anda dapat mengubah scale, smoothing dan order.",
    ),
    "fitted": say(
        "You can change law, from_age and to_age.",
        "Anda dapat mengubah law, from_age dan to_age.",
    ),
}
_MANY_DEATHS = 100_000  # Past these, Poisson's limits are the normal ones, and GAMMAINV may fail.


def write(sheet: Sheet, series: Sequence[Series]) -> None:
    _write_facts(sheet)
    _write_made_up(sheet, "E7:J7")
    _write_results(sheet)
    title = say(
        "Rates of mortality by age, on a log scale", "Tingkat mortalitas menurut usia, skala log"
    )
    write_chart(
        sheet, "E12:J26", title, "", series, "scatter", money=False, y_format="0.0000", log=True
    )
    _write_failures(sheet, "E27:J29")
    _write_limits(sheet, 30)
    note = say(
        "The limits are Poisson's. They hold for counts of lives, and not for amounts. Where they "
        "include 100%, chance alone can explain the difference from the standard. In the chart, "
        "an age with no deaths has no dot.",
        "Batas mengikuti sebaran Poisson dan berlaku untuk jumlah jiwa, bukan jumlah uang. Jika "
        "batas mencakup 100%, selisih dari standar dapat terjadi karena kebetulan. Pada grafik, "
        "usia tanpa kematian tidak bertitik.",
    )
    sheet.put("E41:J43", note, page.FOOTNOTE)
    page.write_signatures(sheet, 44)
    page.print_page(sheet, "E1:J47")


def _write_facts(sheet: Sheet) -> None:
    spread = "SQRT(SUM(expected)-SUMPRODUCT(expected,standard_rates))/SUM(expected)"
    summary = say(
        "Deaths were {ratio}% of those that {table} expects. If that table held, chance alone "
        "would keep them within {margin} points of 100%, with a probability of {chance}.",
        "Kematian mencapai {ratio}% dari yang diharapkan {table}. Jika tabel itu berlaku, "
        "kebetulan saja menjaganya dalam {margin} poin dari 100%, dengan peluang {chance}.",
        ratio=number("FIXED(100*actual_over_expected,1)"),
        table="table_said",
        margin=number(f"FIXED(100*NORMSINV((1+confidence)/2)*{spread},1)"),
        chance=percent("confidence"),
    )
    page.write_top(sheet, say("Mortality study", "Studi mortalitas"), summary, "EGH")
    unseen = "COUNTIF(initial_exposure,0)"
    gaps = say("; {n} unexposed", "; {n} kosong", n=unseen)
    span = say("{a} to {b}", "{a} sampai {b}", a="youngest", b="oldest")
    graduation = say(
        "{scale}, order {order}, h = {smoothing}",
        "{scale}, orde {order}, h = {smoothing}",
        scale=f'IF(smoothed_scale="logit","Logit",{say("Rates", "Tingkat")})',
        order="order_used",
        smoothing=number("FIXED(smoothing_used,IF(smoothing_used=INT(smoothing_used),0,2))"),
    )
    law = 'law_said&", "&fit_from&"–"&fit_to'
    exposure = f"IF(has_records,{say('Initial, by day', 'Awal, per hari')},exposure_kind_said)"
    days = [shown(f'IF(has_records,{date(name)},"–")') for name in ("from_date", "to_date")]
    facts = [
        ("Data", shown("source_said")),
        (say("First day", "Hari pertama"), days[0]),
        (say("Last day", "Hari terakhir"), days[1]),
        (EXPOSURE, shown(exposure)),
        (say("Ages", "Usia"), shown(f'{span}&IF({unseen}>0,{gaps},"")')),
        (say("Standard table", "Tabel standar"), shown("table_said")),
        (say("Graduation", "Graduasi"), shown(graduation)),
        (say("Law, and its ages", "Hukum, usianya"), shown(law)),
    ]
    page.write_facts(sheet, 3, facts)


def _write_results(sheet: Sheet) -> None:
    tiles = [
        ("total_deaths", DEATHS, "SUM(deaths)", styles.WHOLE),
        ("total_expected", EXPECTED, "SUM(expected)", styles.decimals(1)),
        ("actual_over_expected", RATIO, "total_deaths/total_expected", SHARE),
    ]
    page.write_tiles(sheet, 8, tiles)
    given = f"IF(has_records,SUM(age_events),{GIVEN_DEATHS})"
    difference = f"SUMPRODUCT(initial_exposure,graduated_rates)-{given}"
    claim = say(
        "the graduated rates expect as many deaths as the data have",
        "harapan kematian menurut graduasi sama dengan data",
    )
    page.write_check(sheet, "E11", difference, "total_deaths", claim, 'graduated_problem<>""')


def _write_made_up(sheet: Sheet, cells: str) -> None:
    used = say(
        "These results rest on made-up figures, which are still on the sheet Experience.",
        "Hasil ini memakai angka rekaan yang masih ada di lembar Experience.",
    )
    unused = say(
        "Rows of the example that are still on the sheet Experience, and left out: {n}.",
        "Baris contoh yang masih ada di lembar Experience, dan tidak dihitung: {n}.",
        n="SUM(left_out)",
    )
    is_used = "SUMPRODUCT(made_up_exposure,1*(changed_figures<2))>0"
    remark = f'IF(has_records,"",IF({is_used},{used},IF(SUM(left_out)>0,{unused},"")))'
    _write_warning(sheet, cells, remark, "example_note")


def _write_failures(sheet: Sheet, cells: str) -> None:
    reasons = [
        unless_failed(b, '""', f'not_{b}&": "&{b}_problem&" "&{_ADVICE[b]}&" "') for b in FAILED
    ]
    raised = say(
        "Where deaths were more than the exposure, the exposure is taken as the deaths.",
        "Jika kematian melebihi eksposur, eksposur dianggap sama dengan kematian.",
    )
    is_raised = "AND(has_records,SUMPRODUCT(1*(age_events>age_exposure))>0)"
    reasons.append(f'IF({is_raised},{raised},"")')
    _write_warning(sheet, cells, f"TRIM({'&'.join(reasons)})", "failure_note")


def _write_warning(sheet: Sheet, cells: str, text: str, name: str) -> None:
    sheet.put(cells, shown(text), styles.NOTE | styles.WRAP, name)
    sheet.highlight(cells, f'={name}<>""', styles.WARNING)


def band(place: int) -> tuple[str, str]:
    """The label of a band of ages, which is blank past the oldest, and which ages are inside it."""
    first = f"5*INT(youngest/5)+{place}*band_width"
    after = f"{first}+band_width"
    ends = say("{a} to {b}", "{a}–{b}", a=f"MAX({first},youngest)", b=f"MIN({after}-1,oldest)")
    return shown(f'IF({first}>oldest,"",{ends})'), f"(ages>={first})*(ages<{after})"


def _write_limits(sheet: Sheet, top: int) -> None:
    heading = say(
        "Actual over expected, with {chance} confidence limits",
        "Aktual dibagi harapan, dengan batas kepercayaan {chance}",
        chance=percent("N(confidence)"),
    )
    page.write_heading(sheet, f"E{top}", heading)
    labels = [say("Ages", "Usia"), DEATHS, say("Expected", "Harapan"), say("Ratio", "Rasio")]
    labels += [say("Lower limit", "Batas bawah"), say("Upper limit", "Batas atas")]
    sheet.row(f"E{top + 1}", labels, styles.HEADER)
    rows = [(shown(say("All ages", "Semua usia")), "(ages>=0)"), *map(band, range(BANDS))]
    for row, (ages, inside) in enumerate(rows, top + 2):
        look = UNRULED | (page.CHOSEN if row == top + 2 else {})
        sheet.put(f"E{row}", ages, look | styles.BOLD)
        deaths, spread = f"F{row}", f"NORMSINV((1+confidence)/2)*SQRT(F{row})"
        is_many = f"{deaths}>{_MANY_DEATHS}"
        lower = f"IF({deaths}=0,0,GAMMAINV((1-confidence)/2,{deaths},1))"
        upper = f"GAMMAINV((1+confidence)/2,{deaths}+1,1)"
        counts = [deaths, f"IF({is_many},{deaths}-{spread},{lower})"]
        counts += [f"IF({is_many},{deaths}+{spread},{upper})"]
        figures = [
            (f"SUMPRODUCT(1*{inside},deaths)", styles.WHOLE),
            (f"SUMPRODUCT(1*{inside},expected)", styles.decimals(1)),
            *((f'IF(G{row}>0,{count}/G{row},"–")', SHARE) for count in counts),
        ]
        for column, (formula, style) in zip("FGHIJ", figures, strict=True):
            sheet.put(f"{column}{row}", f'=IF(E{row}="","",{formula})', look | style)
    sheet.highlight(f"E{top + 2}:J{top + 2 + BANDS}", f'=$E{top + 2}<>""', styles.CELL)
    sheet.book.define("limits", sheet.ref(f"E{top + 2}:J{top + 2 + BANDS}"))
