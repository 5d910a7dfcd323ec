"""The sheet of notes: the method, and then what was assumed of the data."""

from workbooks.src.kit import Sheet, say, styles

_METHOD = (
    (
        "Each permanent employee may leave by death, disability or resignation in each coming "
        "year, or else retires. An exit pays the plan's months for the service completed by then, "
        "times today's wage grown to that date. Ages and service are exact. Someone past "
        "retirement age is owed the retirement benefit now, and later service has no cost unless "
        "the scale still rises.",
        "Setiap karyawan tetap dapat keluar karena meninggal, cacat, atau mengundurkan diri pada "
        "setiap tahun mendatang, atau pensiun. Manfaatnya adalah faktor program untuk masa kerja "
        "saat itu, dikali upah kini yang diproyeksikan. Usia dan masa kerja dihitung eksak. "
        "Karyawan yang melewati usia pensiun dinilai berhak atas manfaat pensiun sekarang; "
        "masa kerja sesudahnya tanpa biaya jasa, kecuali skalanya masih naik.",
    ),
    (
        "A payment is earned evenly over all service until the exit. Retirement is earned over no "
        "more than the last years shown in the terms: 24 for the statutory plans, following the "
        "IFRS Interpretations Committee (May 2021) and DSAK IAI (April 2022). The obligation is "
        "the present value of the part earned so far, and the current service cost that of the "
        "part earned in the year that ends on the valuation date.",
        "Manfaat diatribusikan merata sepanjang masa kerja sampai saat keluar. Manfaat pensiun "
        "diatribusikan paling lama pada tahun-tahun terakhir sesuai ketentuan: 24 tahun untuk "
        "program menurut undang-undang, mengikuti IFRIC (Mei 2021) dan DSAK IAI (April 2022). "
        "Kewajiban adalah nilai kini bagian atas jasa lalu, dan biaya jasa kini adalah nilai kini "
        "bagian untuk tahun yang berakhir pada tanggal valuasi.",
    ),
    (
        "The three rates of exit are added as they stand. An employee's fund (DPLK) grows at the "
        "return assumed, with any contributions shown, and is taken from the benefit, down to 0. "
        "Tax, if borne, is the final tax of PP 68/2009 at today's brackets, not grossed up. "
        "Unused leave and the fare home are not valued, and no asset ceiling is applied.",
        "Ketiga tingkat keluar dijumlahkan apa adanya. Saldo DPLK berkembang menurut asumsi, "
        "beserta iuran jika ada, dan mengurangi manfaat sampai paling kecil 0. Pajak, jika "
        "ditanggung, adalah PPh final PP 68/2009 dengan lapisan saat ini, tanpa gross-up. Sisa "
        "cuti dan ongkos pulang tidak dinilai, dan batas atas aset tidak diterapkan.",
    ),
    (
        "An award for long service, if there is one, is paid to those who are still employed when "
        "they reach it, by retirement age. It is earned evenly over the service before it.",
        "Penghargaan masa kerja, jika ada, dibayarkan kepada karyawan yang masih bekerja saat "
        "mencapainya, paling lambat pada usia pensiun, dan diatribusikan merata sebelum itu.",
    ),
    (
        "For a movement, the staff are valued on the previous plan and assumptions. That gives the "
        "current service cost, up to the day of leaving, and what is left unexplained is "
        "experience. Then the demographic assumptions, the financial assumptions and the plan "
        "(with retirement ages and attribution) are changed in turn, at the valuation date. "
        "Interest is at the opening discount rate, and follows the dates of payment where they "
        "are known. Other payments are taken as made midway.",
        "Untuk rekonsiliasi, karyawan dinilai dengan program dan asumsi sebelumnya. Dari situ "
        "diperoleh biaya jasa kini, sampai tanggal keluar, dan selisih yang tersisa adalah "
        "penyesuaian pengalaman. Lalu asumsi demografis, asumsi keuangan, dan program (termasuk "
        "usia pensiun dan atribusi) diubah berurutan pada tanggal valuasi. Bunga memakai tingkat "
        "diskonto awal periode, dan mengikuti tanggal pembayaran jika diketahui. Pembayaran lain "
        "dianggap terjadi di tengah periode.",
    ),
    (
        "Fixed-term staff have earned a month's wage for each year since their date of joining, "
        "not discounted. Compensation paid at an earlier renewal is not taken off.",
        "Karyawan PKWT berhak atas satu bulan upah untuk setiap tahun sejak tanggal masuk, tanpa "
        "diskonto. Kompensasi yang telah dibayar pada perpanjangan sebelumnya tidak dikurangkan.",
    ),
)
_LIVE = (
    "The census was pasted into this workbook. A blank contract is taken as permanent, and a "
    "row shows only the first thing to confirm.",
    "Data ditempel ke buku kerja ini. Status yang kosong dianggap karyawan tetap, dan setiap "
    "baris hanya menampilkan satu hal pertama yang perlu dikonfirmasi.",
)


def write(sheet: Sheet) -> None:
    begin_appendix(sheet, "A1", say("Method and notes", "Metode dan catatan"))
    sheet.raw.repeat_rows(0)
    for row, phrase in enumerate(_METHOD, 2):
        text = max(phrase, key=len)
        sheet.paragraph(f"A{row}", say(*phrase), styles.PLAIN, text)
    row = len(_METHOD) + 3
    sheet.heading(f"A{row}", say("Notes on the data", "Catatan atas data"))
    sheet.put(f"A{row + 1}", say(*_LIVE), styles.WRAP | {"font_size": 9}, "data_notes")
    sheet.heighten(row + 1, 28)


def begin_appendix(sheet: Sheet, cells: str, title: str) -> None:
    # At a spreadsheet's own default height, a row makes room for wrapped text.
    sheet.raw.default_row_height = sheet.raw.original_row_height
    sheet.put(cells, title, styles.HEADING | {"font_size": 12})
    sheet.heighten(1, 22)
