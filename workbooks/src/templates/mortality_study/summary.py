"""The study's inputs and its first page."""

from collections.abc import Sequence

from workbooks.src.kit import Series, Sheet, add_chart, styles
from workbooks.src.kit.language import percent, years
from workbooks.src.kit.styles import FIGURE, FIT, LABEL
from workbooks.src.templates.common import report_page as page
from workbooks.src.templates.common.choices import Option
from workbooks.src.templates.common.panel import Panel, reason_for
from workbooks.src.templates.common.report_page import shown
from workbooks.src.templates.mortality_study.by_age import BASES, FAILED, GRADUATION, unless_failed
from workbooks.src.templates.mortality_study.experience import OLDEST, ROWS
from xl_actuarial.arguments import words

_LAWS = {
    name: Option(law, name.title())
    for law in words.LAWS.spellings
    for name in [law.replace("_", " ")]
}
_EXPOSURES = {
    "initial": Option("initial", "Initial, as given", ["awal"]),
    "central": Option("central", "Central, plus half the deaths", ["sentral", "pusat"]),
}
_SCALES = {"logit": Option("logit", "Logits"), "rate": Option("rate", "Rates")}
_FIT = 'FIT_LAW(crude_table,law_used,fit_from,fit_to,"exposure",fit_exposure)'
_DEATHS = 'SUMIF(counted_ages,">=0",given_deaths)'
_TABLES = dict(zip(BASES, ("graduated_table", "fitted_law", "standard"), strict=True))
_ADVICE = {
    "graduated": "You can change scale, smoothing and order.",
    "fitted": "You can change law, from_age and to_age.",
}
_BANDS = 8
_RATIO: styles.Style = {"num_format": "0.0%"}
_NOTES = (
    "As the table of any function, give graduated_table (the sheet Table, for the observed ages) "
    "or fitted_law (for every age, though only the fitted ones support it). The ranges of chance "
    "and chi-square hold for counts of lives, not for amounts. An age with no deaths has no dot."
)


def write(sheet: Sheet, panel: Panel, series: Sequence[Series]) -> None:
    _write_inputs(panel)
    _write_working(panel)
    _write_facts(sheet)
    title = "Rates of mortality, on a log scale"
    add_chart(
        sheet, "E12:J30", "scatter", title, "", series, x_title="Age", y_format="0.0000", log=True
    )
    _write_failures(sheet, "E31:J34")
    _write_bands(sheet, 35)
    _write_bases(sheet, 46)
    sheet.put("E52:J54", _NOTES, page.FOOTNOTE)
    page.print_page(sheet, "E1:J54")


def _write_inputs(panel: Panel) -> None:
    panel.section("Study: its deaths and exposures are on the sheet Experience")
    panel.text("reference", "Reference", "MS-0001")
    panel.choice("exposure_kind", "The exposure is", "initial", _EXPOSURES)
    panel.table("table", "Standard table", "TMI4-M")
    panel.rate("rate", "Interest rate, for the values", 0.05)
    panel.section("Graduation, by Whittaker-Henderson")
    panel.number("smoothing", "Smoothing: more is smoother", 50_000, (0, 10**12), styles.PLAIN)
    panel.number("order", "Order of the differences", 3, (1, 6))
    panel.choice("scale", "Scale on which the rates are smoothed", "logit", _SCALES)
    panel.section("Law, fitted by likelihood")
    panel.choice("law", "Law", "makeham", _LAWS)
    panel.number("from_age", "From age (blank: the youngest)", None, (0, OLDEST), optional=True)
    too_young = "AND(ISNUMBER(from_age),N(from_age)<MIN(counted_ages))"
    panel.refuse(too_young, 'from_age "&from_age&" is outside the ages given.')
    panel.number("to_age", "To age (blank: the oldest)", None, (0, OLDEST), optional=True)
    panel.refuse(
        "AND(ISNUMBER(to_age),N(to_age)>MAX(counted_ages))", "to_age is past the oldest age given."
    )
    panel.section("Experience")
    row = '"&MIN(bad_rows)&"'
    fault = '"&INDEX(row_faults,MIN(bad_rows))&"'
    panel.work("row_count", "Rows given", "=COUNT(counted_ages)")
    panel.refuse("COUNT(bad_rows)>0", f"Row {row} of the sheet Experience {fault}")
    panel.refuse("COUNTA(beyond_rows)>0", f"Experience has over {ROWS} rows. Add them up by age.")
    panel.refuse(f"{_DEATHS}=0", "The sheet Experience has no deaths.")
    # A few single changes are someone trying the example.
    pasted = "=OR(MAX(changed_figures)>1,SUM(changed_figures)>4)"
    panel.work("is_pasted", "Are the figures your own?", pasted)
    # One figure may be the same by chance, but not most of a column.
    for column in ("deaths", "exposure"):
        panel.refuse(
            f"AND(is_pasted,SUM(made_up_{column})>row_count/2)",
            f"The sheet Experience still has the example's {column}. Paste all three columns.",
        )


def _write_working(panel: Panel) -> None:
    panel.begin_working()
    panel.work("youngest", "Youngest age", "=MIN(counted_ages)")
    panel.work("oldest", "Oldest age", "=MAX(counted_ages)")
    panel.work("fit_from", "First age fitted", '=IF(from_age="",youngest,from_age)')
    panel.work("fit_to", "Last age fitted", '=IF(to_age="",oldest,to_age)')
    ultimate = '=table&IF(ISNUMBER(SEARCH(":ult",table)),"",":ultimate")'
    panel.work("standard", "The standard's ultimate rates", ultimate)
    width = f"=5*ROUNDUP((oldest+1-5*INT(youngest/5))/{5 * _BANDS},0)"
    panel.work("band_width", "Ages in a band", width)
    panel.try_calls("ANNUITY(standard,rate,youngest,1)", "QX(standard,oldest)")
    # A law that is fitted to some of the ages may end before the oldest.
    trials = {"graduated": [GRADUATION], "fitted": [_FIT, f"ANNUITY({_FIT},rate,oldest,1)"]}
    for basis, calls in trials.items():
        reason = '""'
        for call in reversed(calls):
            tried = f"SUM({call})" if call == GRADUATION else call  # A law is text, with no sum.
            reason = f"IF(ISERROR({tried}),{reason_for(call)},{reason})"
        panel.work(f"{basis}_problem", f"Why the rates are not {basis}", shown(reason))
    panel.end_working()


def _write_facts(sheet: Sheet) -> None:
    margin = "1.96*SQRT(SUM(expected)-SUMPRODUCT(expected,standard_rates))/SUM(expected)"
    summary = (
        f'"Deaths were "&FIXED(100*actual_over_expected,1)&"% of those that "&table&" expects. '
        f'If that table held, chance alone would keep them within "&FIXED(100*{margin},1)'
        '&" points of 100%, 19 times in 20."'
    )
    page.write_top(sheet, "Mortality study", summary, "EGH")
    unseen = "COUNTIF(exposure,0)"
    ages = f'youngest&" to "&oldest&IF({unseen}>0,"; "&{unseen}&" with no exposure","")'
    facts = [
        ("Ages", shown(ages)),
        ("Exposure", shown("exposure_kind_phrase")),
        ("Standard table", shown("table")),
        ("Graduation", shown('scale_phrase&", order "&order&", smoothing "&smoothing')),
        ("Law", shown('law_phrase&", ages "&fit_from&" to "&fit_to')),
        ("Interest rate", shown(f'{percent("rate")}&" a year"')),
    ]
    page.write_facts(sheet, 3, facts)
    law = shown(unless_failed("fitted", _FIT, '"Not fitted: see below the chart"'))
    sheet.put("E6", "Fitted law", LABEL)
    sheet.put("F6:J6", law, styles.CELL | styles.BOLD | FIT, "fitted_law")
    _write_made_up(sheet, "E7:J7")
    tiles = [
        ("total_deaths", "Deaths", "SUM(deaths)", styles.WHOLE),
        ("total_expected", "Expected by the standard", "SUM(expected)", styles.decimals(1)),
        ("actual_over_expected", "Actual over expected", "total_deaths/total_expected", _RATIO),
    ]
    page.write_tiles(sheet, 8, tiles)
    difference = f"SUMPRODUCT(exposure,graduated_rates)-{_DEATHS}"
    claim = "the graduated rates expect as many deaths as the sheet Experience has"
    page.write_check(sheet, "E11", difference, "total_deaths", claim, 'graduated_problem<>""')


def _write_made_up(sheet: Sheet, cells: str) -> None:
    used = '"These results rest on made-up figures, which are still on the sheet Experience."'
    unused = '"Rows of the example that are still on the sheet Experience, and left out: "'
    is_used = "SUMPRODUCT(made_up_exposure,1*(changed_figures<2))>0"
    remark = f'IF({is_used},{used},IF(SUM(left_out)>0,{unused}&SUM(left_out)&".",""))'
    _write_warning(sheet, cells, remark, "example_note")


def _write_failures(sheet: Sheet, cells: str) -> None:
    reasons = (
        unless_failed(basis, '""', f'"{word}: "&{basis}_problem&" {_ADVICE[basis]} "')
        for basis, word in FAILED.items()
    )
    _write_warning(sheet, cells, f"TRIM({'&'.join(reasons)})", "failure_note")


def _write_warning(sheet: Sheet, cells: str, text: str, name: str) -> None:
    sheet.put(cells, shown(text), styles.NOTE | styles.WRAP, name)
    sheet.highlight(cells, f'={name}<>""', styles.WARNING)


def _write_bands(sheet: Sheet, top: int) -> None:
    page.write_heading(sheet, f"E{top}", "Actual over expected, by age")
    labels = ["Ages", "Exposure", "Deaths", "Over graduated", "Over fitted", "Over standard"]
    sheet.row(f"E{top + 1}", labels, styles.HEADER)
    for place in range(_BANDS):
        row, first = top + 2 + place, f"5*INT(youngest/5)+{place}*band_width"
        after = f"{first}+band_width"
        label = f'IF({first}>oldest,"",MAX({first},youngest)&" to "&MIN({after}-1,oldest))'
        sheet.put(f"E{row}", shown(label), FIGURE | styles.BOLD)
        inside = f"(ages>={first})*(ages<{after})"
        figures = [
            (f"SUMPRODUCT({inside},{name})", styles.WHOLE) for name in ("exposure", "deaths")
        ]
        for basis in BASES:
            expected = f"SUMPRODUCT({inside},exposure,{basis}_rates)"
            ratio = f'IF({expected}>0,G{row}/{expected},"–")'
            figures.append((unless_failed(basis, ratio), _RATIO))
        for column, (formula, style) in zip("FGHIJ", figures, strict=True):
            sheet.put(f"{column}{row}", f'=IF(E{row}="","",{formula})', FIGURE | style)
    sheet.book.define("bands", sheet.ref(f"E{top + 2}:J{top + 1 + _BANDS}"))


def _write_bases(sheet: Sheet, top: int) -> None:
    heading = '="Each set of rates as a table"&IF(problem="",", from age "&youngest&" for "&'
    page.write_heading(sheet, f"E{top}", f'{heading}{years("(oldest+1-youngest)")},"")')
    labels = ["Rates", "Expected deaths", "Chi-square", "Survival", "Annuity-due", "Term insurance"]
    sheet.row(f"E{top + 1}", labels, styles.HEADER)
    for row, (basis, table) in enumerate(_TABLES.items(), top + 2):
        sheet.put(f"E{row}", basis.capitalize(), FIGURE | styles.BOLD)
        span = "youngest,oldest+1-youngest"
        figures = [
            (f"SUMPRODUCT(exposure,{basis}_rates)", 1),
            (f"SUM({basis}_squares)", 1),
            (f"PX({table},{span})", 6),
            (f"ANNUITY({table},rate,{span})", 4),
            (f"AX({table},rate,{span})", 6),
        ]
        for column, (formula, places) in zip("FGHIJ", figures, strict=True):
            figure = shown(unless_failed(basis, formula))
            sheet.put(f"{column}{row}", figure, FIGURE | styles.decimals(places))
    sheet.book.define("comparison", sheet.ref(f"F{top + 2}:J{top + 4}"))
