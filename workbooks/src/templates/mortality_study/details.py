"""The study's second page: how well each set of rates fits, credibility, and lapses."""

from workbooks.src.kit import Book, Sheet, say, styles
from workbooks.src.kit.language import number, percent
from workbooks.src.kit.styles import FIGURE
from workbooks.src.templates.common import report_page as page
from workbooks.src.templates.common.report_page import shown
from workbooks.src.templates.mortality_study.by_age import (
    BASES,
    DEATHS,
    EXPOSURE,
    NAMES,
    unless_failed,
)
from workbooks.src.templates.mortality_study.final_table import GRADING
from workbooks.src.templates.mortality_study.inputs import BANDS
from workbooks.src.templates.mortality_study.summary import SHARE, UNRULED, band

LAPSE_YEARS = 15  # The last stands for all later years too.
_TABLES = dict(zip(BASES, ("graduated_table", "fitted_law", "standard"), strict=True))


def write(book: Book) -> None:
    sheet = book.sheet("Details", [15] * 6)
    page.write_title(sheet, say("The study in detail", "Rincian studi"), "ACDF")
    _write_credibility(sheet, 2)
    _write_bases(sheet, 9)
    _write_bands(sheet, 17)
    _write_lapses(sheet, 28)
    page.print_page(sheet, f"A1:F{29 + LAPSE_YEARS}")


def _write_bands(sheet: Sheet, top: int) -> None:
    heading = say(
        "Actual deaths over those that each set of rates expects",
        "Kematian aktual dibagi harapan menurut tiap tingkat",
    )
    page.write_heading(sheet, f"A{top}", heading)
    labels = [say("Ages", "Usia"), EXPOSURE, DEATHS, *(NAMES[basis] for basis in BASES)]
    sheet.row(f"A{top + 1}", labels, styles.HEADER)
    for place in range(BANDS):
        row, (ages, inside) = top + 2 + place, band(place)
        sheet.put(f"A{row}", ages, UNRULED | styles.BOLD)
        figures = [
            (f"SUMPRODUCT({inside},{name})", styles.WHOLE)
            for name in ("initial_exposure", "deaths")
        ]
        for basis in BASES:
            expected = f"SUMPRODUCT({inside},initial_exposure,{basis}_rates)"
            ratio = f'IF({expected}>0,C{row}/{expected},"–")'
            figures.append((unless_failed(basis, ratio), SHARE))
        for column, (formula, style) in zip("BCDEF", figures, strict=True):
            sheet.put(f"{column}{row}", f'=IF(A{row}="","",{formula})', UNRULED | style)
    sheet.highlight(f"A{top + 2}:F{top + 1 + BANDS}", f'=$A{top + 2}<>""', styles.CELL)
    sheet.book.define("bands", sheet.ref(f"A{top + 2}:F{top + 1 + BANDS}"))


def _write_bases(sheet: Sheet, top: int) -> None:
    terms = say(
        ", from age {a} to {b}, at {rate}",
        ", usia {a} sampai {b}, bunga {rate}",
        a="youngest",
        b="(oldest+1)",
        rate=percent("rate"),
    )
    heading = say("Each set of rates as a table", "Tiap tingkat sebagai tabel")
    page.write_heading(sheet, f"A{top}", f'={heading}&IF(problem="",{terms},"")')
    labels = [
        say("Rates", "Tingkat"),
        say("Expected deaths", "Harapan kematian"),
        say("Chi-square", "Khi-kuadrat"),
        say("Survival", "Peluang hidup"),
        say("Annuity-due", "Anuitas awal"),
        say("Term insurance", "Asuransi berjangka"),
    ]
    sheet.header(f"A{top + 1}", labels, lines=2)
    for row, (basis, table) in enumerate(_TABLES.items(), top + 2):
        sheet.put(f"A{row}", NAMES[basis], FIGURE | styles.BOLD)
        span = "youngest,oldest+1-youngest"
        figures = [
            (f"SUMPRODUCT(initial_exposure,{basis}_rates)", 1),
            (f"SUM({basis}_squares)", 1),
            (f"PX({table},{span})", 6),
            (f"ANNUITY({table},rate,{span})", 4),
            (f"AX({table},rate,{span})", 6),
        ]
        for column, (formula, places) in zip("BCDEF", figures, strict=True):
            figure = shown(unless_failed(basis, formula))
            sheet.put(f"{column}{row}", figure, FIGURE | styles.decimals(places))
    sheet.book.define("comparison", sheet.ref(f"B{top + 2}:F{top + 4}"))
    law = shown(unless_failed("fitted", 'law_said&":  "&parameters', '""'))
    sheet.put(f"A{top + 5}:F{top + 6}", law, styles.NOTE | styles.WRAP | {"valign": "top"})


def _write_credibility(sheet: Sheet, top: int) -> None:
    heading = say("Credibility and the final table", "Kredibilitas dan tabel akhir")
    page.write_heading(sheet, f"A{top}", heading)
    weight = say(
        "Full credibility needs {full} deaths, for an error of at most {error} with a probability "
        "of {chance}. The study has {deaths}, so its credibility is {z}. ",
        "Kredibilitas penuh memerlukan {full} kematian, agar galat paling besar {error} dengan "
        "peluang {chance}. Studi ini memiliki {deaths}, sehingga kredibilitasnya {z}. ",
        full=number("FIXED(full_deaths,0)"),
        error=percent("credibility_error"),
        chance=percent("credibility_chance"),
        deaths=number("FIXED(total_deaths,0)"),
        z=number("FIXED(credibility,3)"),
    )
    blend = say(
        "At the observed ages, the final rate gives that weight to the graduated rate, and the "
        "rest to the standard. ",
        "Pada usia yang diamati, tingkat akhir memberi bobot itu pada tingkat graduasi, dan "
        "sisanya pada standar. ",
    )
    beyond = say(
        "Beyond those ages it rests on no data: over {years} years it moves to {ratio}% of the "
        "standard, which is actual over expected, weighted in the same way.",
        "Di luar usia itu tidak ada data: dalam {years} tahun tingkatnya bergerak ke {ratio}% dari "
        "standar, yaitu aktual dibagi harapan dengan bobot yang sama.",
        years=str(GRADING),
        ratio=number("FIXED(100*credible_ratio,1)"),
    )
    sheet.put(
        f"A{top + 1}:F{top + 6}",
        shown(f"{weight}&{blend}&{beyond}"),
        styles.WRAP | {"valign": "top"},
    )


def _write_lapses(sheet: Sheet, top: int) -> None:
    """Only records give lapses. So the block takes its looks, as its words, from a condition."""
    is_shown, first, last = 'AND(has_records,problem="")', top + 2, top + 1 + LAPSE_YEARS
    heading = say("Lapses, by policy year", "Pembatalan, menurut tahun polis")
    unruled = styles.HEADING | {"bottom": 0}
    sheet.put(f"A{top}:F{top}", f'=IF({is_shown},{heading},"")', unruled)
    labels = {
        "A": say("Policy year", "Tahun polis"),
        "B": EXPOSURE,
        "C": say("Lapses", "Pembatalan"),
        "D": say("Rate of lapse", "Tingkat batal"),
    }
    for column, label in labels.items():
        text = f'=IF({is_shown},{label},"")'
        sheet.put(f"{column}{top + 1}", text, styles.BOLD | styles.RIGHT)
    colours: styles.Style = {"font_color": "#FFFFFF", "bg_color": styles.NAVY}
    sheet.highlight(f"A{top + 1}:D{top + 1}", f'=$A${top + 1}<>""', colours)
    sheet.highlight(f"A{first}:D{last}", f'=$A{first}<>""', styles.CELL)
    for year, row in enumerate(range(first, last + 1)):
        name, years = str(year + 1), str(year)
        if row == last:
            name, years = f'IF(MAX(policy_years)>{year},"{name}+",{name})', f'">={year}"'
        name = f'=IF({is_shown},IF(MAX(policy_years)<{year},"",{name}),"")'
        sheet.put(f"A{row}", name, styles.RIGHT | styles.BOLD)
        figures = [
            (f"SUMIF(policy_years,{years},policy_exposure)", styles.decimals(1)),
            (f"SUMIF(policy_years,{years},policy_events)", styles.WHOLE),
            (f'IF(B{row}>0,C{row}/B{row},"–")', styles.PERCENT),
        ]
        for column, (formula, style) in zip("BCD", figures, strict=True):
            sheet.put(f"{column}{row}", f'=IF(A{row}="","",{formula})', styles.RIGHT | style)
    sheet.book.define("lapse_study", sheet.ref(f"A{first}:D{last}"))
    sheet.book.define("lapse_rates", sheet.ref(f"D{first}:D{last}"))
    note = say(
        "A lapse on an anniversary counts in the year that it ends. Other exits are exposed until "
        "their date.",
        "Pembatalan pada ulang tahun polis masuk ke tahun yang berakhir. Polis yang keluar karena "
        "sebab lain dihitung sampai tanggalnya.",
    )
    look = styles.NOTE | styles.WRAP | styles.INDENT | {"valign": "top"}
    sheet.put(f"E{top + 1}:F{top + 7}", f'=IF({is_shown},{note},"")', look)
