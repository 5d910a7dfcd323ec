"""The study's inputs, and the working that stands below them."""

from workbooks.src.kit import Sheet, say, styles
from workbooks.src.kit.language import number
from workbooks.src.templates.common.choices import Option
from workbooks.src.templates.common.panel import Panel, reason_for
from workbooks.src.templates.common.report_page import shown
from workbooks.src.templates.mortality_study import experience, final_table, records
from workbooks.src.templates.mortality_study.by_age import FAILED, GRADUATION, unless_failed
from workbooks.src.templates.mortality_study.experience import OLDEST
from xl_actuarial.arguments import words
from xl_actuarial.engine.survival.experience.families import FAMILIES

BANDS = 8
_SOURCES = {
    "totals": Option("totals", say("Totals by age", "Jumlah menurut usia"), ["jumlah"]),
    "records": Option("records", say("Policy records", "Data polis"), ["data polis"]),
}
_LAWS = {
    name: Option(law, name.title())
    for law in words.LAWS.spellings
    for name in [law.replace("_", " ")]
}
_EXPOSURES = {
    "initial": Option("initial", say("Initial, as given", "Awal, sesuai data"), ["awal"]),
    "central": Option(
        "central",
        say("Central, plus half the deaths", "Sentral + separuh kematian"),
        ["sentral", "pusat"],
    ),
}
_SCALES = {
    "auto": Option("auto", say("Automatic", "Otomatis"), ["otomatis"]),
    "logit": Option("logit", "Logit"),
    "rate": Option("rate", say("Rates", "Tingkat")),
}
_FIT = 'FIT_LAW(crude_table,law_used,fit_from,fit_to,"exposure",fit_exposure)'
_WIDTH = 300  # More than all the parameters take.


def write(sheet: Sheet, panel: Panel) -> None:
    _write_inputs(sheet, panel)
    panel.begin_working()
    _write_working(panel)
    _write_parameters(panel)
    final_table.write_working(panel)
    panel.end_working()


def _write_inputs(sheet: Sheet, panel: Panel) -> None:
    panel.section(say("Study", "Studi"))
    panel.text("reference", say("Reference", "Nomor"), "MS-0001")
    label = say("The exposure of the totals is", "Jenis eksposur pada totals")
    panel.choice("exposure_kind", label, "initial", _EXPOSURES)
    panel.grey_out("has_records")
    panel.table("table", say("Standard table", "Tabel standar"), "TMI4-M")
    panel.rate("rate", say("Interest rate, for the values", "Tingkat bunga, untuk nilai"), 0.05)
    label = say(
        "Data: totals (sheet Experience) or records", "Data: totals (Experience) atau records"
    )
    panel.choice("source", label, "totals", _SOURCES)
    panel.row -= 1  # It stands in a gap, as scale does, so that released inputs keep their cells.
    panel.section(say("Graduation, by Whittaker-Henderson", "Graduasi Whittaker-Henderson"))
    label = say("Smoothing (blank: to suit the deaths)", "Penghalusan (kosong: otomatis)")
    panel.number("smoothing", label, None, (0, 10**12), styles.PLAIN, optional=True)
    label = say("Order (3 counts as 2 if that is blank)", "Orde (3 menjadi 2 jika otomatis)")
    panel.number("order", label, 3, (1, 6))
    panel.choice("scale", say("Scale that is smoothed", "Skala yang dihaluskan"), "auto", _SCALES)
    panel.row -= 1
    panel.newer("source", "scale")
    panel.section(say("Law, fitted by likelihood", "Hukum, dengan kemungkinan maksimum"))
    panel.choice("law", say("Law", "Hukum"), "makeham", _LAWS)
    label = say("From age (blank: the youngest)", "Dari usia (kosong: termuda)")
    panel.number("from_age", label, None, (0, OLDEST), optional=True)
    too_young = say(
        "from_age {age} is outside the ages given.",
        "from_age {age} berada di luar usia pada data.",
        age="from_age",
    )
    panel.refuse("AND(ISNUMBER(from_age),oldest>0,N(from_age)<youngest)", too_young)
    label = say("To age (blank: the oldest)", "Sampai usia (kosong: tertua)")
    panel.number("to_age", label, None, (0, OLDEST), optional=True)
    too_old = say("to_age is past the oldest age given.", "to_age melewati usia tertua pada data.")
    panel.refuse("AND(ISNUMBER(to_age),oldest>0,N(to_age)>oldest)", too_old)
    records.write_inputs(sheet, panel)
    final_table.write_inputs(panel)
    experience.write_checks(panel)
    records.write_checks(panel)


def _write_working(panel: Panel) -> None:
    for name, end in (("youngest", "MIN"), ("oldest", "MAX")):
        age = f"=IF(has_records,{end}(age_years),{end}(counted_ages))"
        panel.work(name, f"{name.capitalize()} age", age)
    panel.work("fit_from", "First age fitted", '=IF(from_age="",youngest,from_age)')
    panel.work("fit_to", "Last age fitted", '=IF(to_age="",oldest,to_age)')
    ultimate = '=table&IF(ISNUMBER(SEARCH(":ult",table)),"",":ultimate")'
    panel.work("standard", "The standard's ultimate rates", ultimate)
    width = f"=5*ROUNDUP((oldest+1-5*INT(youngest/5))/{5 * BANDS},0)"
    panel.work("band_width", "Ages in a band", width)
    name = 'SUBSTITUTE(PROPER(LEFT(table,FIND("(",table)-1)),"_"," ")'
    law = say("{name}'s law", "hukum {name}", name=name)
    panel.work(
        "table_said", "The standard, as printed", f'=IF(ISERROR(FIND("(",table)),table,{law})'
    )
    _write_smoothing(panel)
    panel.try_calls("ANNUITY(standard,rate,youngest,1)", "QX(standard,oldest)")
    # A law that is fitted to some of the ages may end before the oldest.
    trials = {"graduated": [GRADUATION], "fitted": [_FIT, f"ANNUITY({_FIT},rate,oldest,1)"]}
    for basis, calls in trials.items():
        reason = '""'
        for call in reversed(calls):
            tried = f"SUM({call})" if call == GRADUATION else call  # A law is text, with no sum.
            reason = f"IF(ISERROR({tried}),{reason_for(call)},{reason})"
        panel.work(f"{basis}_problem", f"Why the rates are not {basis}", shown(reason))
        panel.work(f"not_{basis}", "What then stands for a figure", f"={FAILED[basis]}")
    panel.work("fitted_law", "The fitted law, as a table", shown(unless_failed("fitted", _FIT)))


def _write_smoothing(panel: Panel) -> None:
    """GRADUATE's smoothing is relative to the mean deaths. This one weighs more where they are few.

    At order 2, it expects the yearly rise in the logit to change by about 0.01, as TMI IV's does.
    A higher order lets chance bend the rates back at the first and last ages.
    """
    # The released template had no scale, so a smoothing that comes alone is for the rates.
    scale = 'IF(scale_used<>"auto",scale_used,IF(smoothing="","logit","rate"))'
    panel.work("smoothed_scale", "The scale that is used", f"={scale}")
    order = '=IF(AND(smoothing="",smoothed_scale="logit",order=3),2,order)'
    panel.work("order_used", "The order that is used", order)
    chosen = 'IF(smoothed_scale="logit",ROUNDUP(100^order_used/AVERAGE(all_deaths),0),1000)'
    smoothing = f'IF(smoothing="",{chosen},smoothing)'
    panel.work("smoothing_used", "The smoothing that is used", shown(smoothing))


def _write_parameters(panel: Panel) -> None:
    """Each is read from the law's text, since EXPLAIN would fit it again."""
    panel.section("The law's parameters, as printed")
    names = '""'
    for law, family in FAMILIES.items():
        names = f'IF(law_used="{law}","{";".join(family.names)}",{names})'
    panel.work("parameter_names", "Their names", f"={names}")
    inside = 'SUBSTITUTE(MID(fitted_law,FIND("(",fitted_law)+1,999),")","")'
    panel.work("parameter_texts", "Their values", shown(unless_failed("fitted", inside, '""')))
    parts = []
    for place in range(max(len(family.names) for family in FAMILIES.values())):
        name, text = (
            f'TRIM(MID(SUBSTITUTE({listed},";",REPT(" ",{_WIDTH})),{_WIDTH * place + 1},{_WIDTH}))'
            for listed in ("parameter_names", "parameter_texts")
        )
        parts.append(cell := f"parameter_no_{place + 1}")
        value = f'_xlfn.NUMBERVALUE({text},".",",")'
        digits = f"MEDIAN(0,4-INT(LOG10(ABS({value})+1E-99)),15)"
        rounded = f"IF({value}=0,0,FIXED({value},{digits}))"
        panel.work(
            cell, f"Parameter {place + 1}", f'=IF({text}="","",{name}&" = "&{number(rounded)})'
        )
    listed = "&".join(f'IF({part}="","",";  "&{part})' for part in parts[1:])
    panel.work("parameters", "All of them", f"={parts[0]}&{listed}")
