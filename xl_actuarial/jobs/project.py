"""The job that projects the cash flows of a file of policies."""

from dataclasses import replace

from xl_actuarial.arguments.words import PERIODS
from xl_actuarial.jobs.job import Need, Option
from xl_actuarial.jobs.value import VALUE
from xl_actuarial.portfolios.employees.wording.phrases import Phrase
from xl_actuarial.portfolios.projecting.file import project_file
from xl_actuarial.portfolios.projecting.reader import ProjectedReader
from xl_actuarial.portfolios.projecting.shocks import read_shocks
from xl_actuarial.reading.grids.cells import Cell, cell_text


def _shocks(cell: Cell) -> list[str]:
    shocks = [part.strip() for part in cell_text(cell).split(";") if part.strip()]
    read_shocks(shocks)
    return shocks


PROJECT = replace(
    VALUE,
    name="project",
    title=Phrase("Project the cash flows of a file of policies", "Proyeksi arus kas berkas polis"),
    result=Phrase("projected", "proyeksi"),
    reader=ProjectedReader,
    run=project_file,
    reads_states=True,
    needs=(*VALUE.needs, Need(["time", "issue_date"], is_column=True)),
    options=(
        Option(
            "period",
            Phrase("Period", "Periode"),
            Phrase(
                "The length of each step. Left blank, it is a year.",
                "Panjang tiap langkah. Jika kosong, satu tahun.",
            ),
            (
                Phrase("yearly", "tahunan"),
                Phrase("quarterly", "triwulanan"),
                Phrase("monthly", "bulanan"),
            ),
            lambda cell: PERIODS.read(cell, "period"),
        ),
        Option(
            "by",
            Phrase("Show by", "Tampilkan per"),
            Phrase(
                "The heading of a column. Each of its values gets its own cash flows.",
                "Judul sebuah kolom. Setiap nilainya mendapat arus kas tersendiri.",
            ),
            read=cell_text,
        ),
        Option(
            "shock",
            Phrase("Shocks", "Uji sensitivitas"),
            Phrase(
                "In place of the usual shocks, as in: interest=-1%; mortality=+15%. Or: none.",
                "Pengganti uji yang biasa, misalnya: interest=-1%; mortality=+15%. Atau: none.",
            ),
            read=_shocks,
        ),
    ),
)
