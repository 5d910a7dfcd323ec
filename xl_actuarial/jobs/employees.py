"""The job that values a census under PSAK 219 (IAS 19), and writes its report."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from xl_actuarial.declaring.kinds.single_values import Flag
from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.hosts.calc.soffice import find_soffice
from xl_actuarial.jobs.job import Job, Need, Option
from xl_actuarial.portfolios.employees.columns.reader import CensusReader
from xl_actuarial.portfolios.employees.fields import BY_CODE, BY_ROW, FIELDS, status_word
from xl_actuarial.portfolios.employees.listing import write_csv
from xl_actuarial.portfolios.employees.movement.listing import by_group, write_movement_csv
from xl_actuarial.portfolios.employees.movement.roll_forward import Movement
from xl_actuarial.portfolios.employees.movement.run import movement_of
from xl_actuarial.portfolios.employees.movement.totals import totals_of
from xl_actuarial.portfolios.employees.run import Run, value_file
from xl_actuarial.portfolios.employees.wording.phrases import LANGUAGES, Phrase
from xl_actuarial.portfolios.extracts.account import Done
from xl_actuarial.portfolios.extracts.layout import Options
from xl_actuarial.reading.progress import stage
from xl_actuarial.reports.employees.data_notes import cautions
from xl_actuarial.reports.employees.record import is_a_report, read_record
from xl_actuarial.reports.employees.writing import Report, open_template, write_report


@dataclass
class Valued(Done):
    run: Run
    report: Report
    has_pdf: bool
    groups: list[list[Any]]

    @property
    def outcome(self) -> str:
        figures = self.report.figures
        others = f" and {figures['fixed_term']:,} fixed-term" * bool(figures["fixed_term"])
        rows = f"{figures['rows']:,} row{'s' * (figures['rows'] != 1)}"
        return f"Valued {figures['permanent']:,} permanent{others} of {rows}"

    @property
    def is_sound(self) -> bool:
        return not self.run.valuation.findings.refused.any() and not self.report.errors


def value_census(
    source: Path,
    target: Path,
    options: Options,
    kind: type[CensusReader] = CensusReader,
    previous: Path | None = None,
    language: str = "en",
    pdf: bool = False,
    template: Path | None = None,
    payments: Path | None = None,
) -> Valued:
    """An .xlsx is the report. A .csv is its listing alone: of the movement, if there is one."""
    is_report = target.suffix.lower() == ".xlsx"
    if not is_report and target.suffix.lower() != ".csv":
        raise ActuarialError(f"The output must end in .xlsx or .csv, not {target.name}.")
    if not is_report and (pdf or template):
        raise ActuarialError(
            "A .csv is the listing alone. For a PDF or a template, write an .xlsx."
        )
    if pdf:
        find_soffice()
    given = options.as_layout(kind.form).constants
    # A client who is taken over has no report of ours, so the previous file is a census.
    census = previous if "previous_date" in given and not is_a_report(previous) else None
    with stage(0, 0):
        book = open_template(template) if is_report else None
        record = read_record(previous) if previous and not census else None
    moves = bool(previous) or "previous_date" in given
    with stage(0, 0.25 if is_report else 0.35):
        run = value_file(source, options, for_report=is_report or moves, kind=kind)
    with stage(0.25, 0.25) if is_report else stage(0.35, 0.35):
        movement = movement_of(run, source, record.previous if record else None, census, payments)
    with stage(0.3 if is_report else 0.6, 1):
        if book:
            report = write_report(run, book, record, movement, target, language, pdf)
        else:
            report = _write_listing(run, movement, target, language)
    return Valued(run.extract, run, report, pdf, by_group(run.valuation, movement, "en"))


def _write_listing(run: Run, movement: Movement | None, target: Path, language: str) -> Report:
    figures = run.valuation.totals()
    if movement:
        figures |= totals_of(run.valuation, movement, run.reader)
        write_movement_csv(movement, run.extract.dialect, target, language)
    else:
        write_csv(run, target, language)
    return Report(figures, list(cautions(run, movement)), [])


EMPLOYEES = Job(
    "employees",
    Phrase("Value employee benefits (PSAK 219, IAS 19)", "Valuasi imbalan kerja (PSAK 219)"),
    Phrase("report", "laporan"),
    CensusReader,
    value_census,
    needs=(
        Need(["valuation_date"], when=["birth_date", "hire_date", "exit_date"]),
        Need(["plan"]),
        Need(["table"]),
        Need(["rate", "curve"]),
        Need(["salary_growth"]),
        Need(["disability"]),
        Need(["resignation", "resignations"]),
        Need(["retirement_age"]),
        Need(["birth_date", "age"], is_column=True),
        Need(["hire_date", "service"], is_column=True),
        Need(["wage", "basic_pay"], is_column=True),
    ),
    usual=("company", "currency", "benefits_paid", "plan_assets", "separation_pay", "tax"),
    by_group=("retirement_age", "plan", "rate", "salary_growth", "resignation", "awards"),
    for_all=[name for name in FIELDS if name not in BY_ROW | BY_CODE],
    column_flags={"by": "group"},
    plain_code=status_word,
    options=(
        Option(
            "previous",
            Phrase("Previous report", "Laporan sebelumnya"),
            Phrase(
                "The file of last year's report, to roll forward from. On taking over, it may be "
                "last year's census.",
                "Berkas laporan tahun lalu, untuk menghitung mutasi kewajiban. Untuk klien baru, "
                "boleh berkas data karyawan tahun lalu.",
            ),
            is_path=True,
        ),
        Option(
            "payments",
            Phrase("Payments and events", "Pembayaran dan peristiwa"),
            Phrase(
                "A file of benefits paid, transfers and the like, headed id, date, paid and event.",
                "Berkas pembayaran, mutasi dan lainnya, dengan judul NIK, tanggal, dibayar dan "
                "peristiwa.",
            ),
            is_path=True,
        ),
        Option(
            "language",
            Phrase("Language of the report", "Bahasa laporan"),
            Phrase("Left blank, it is English.", "Jika kosong, bahasa Inggris."),
            (Phrase("English", "Inggris"), Phrase("Indonesian", "Indonesia")),
            lambda cell: LANGUAGES.read(cell, "language"),
        ),
        Option(
            "pdf",
            Phrase("Also a PDF", "Juga PDF"),
            Phrase("It needs LibreOffice.", "Memerlukan LibreOffice."),
            (Phrase("yes", "ya"), Phrase("no", "tidak")),
            lambda cell: Flag().read(cell, "pdf"),
        ),
        Option(
            "template",
            Phrase("Template", "Templat"),
            Phrase(
                "The file of your own restyled copy of the template employee-benefits.",
                "Berkas salinan templat employee-benefits yang sudah Anda ubah tampilannya.",
            ),
            is_path=True,
        ),
    ),
)
