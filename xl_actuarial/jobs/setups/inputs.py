"""What a setup calls each input, and its help in Indonesian.

An input that is not here has its own name and its English help.
"""

from xl_actuarial.portfolios.employees.fields import FOR_TAKING_OVER, PREVIOUS
from xl_actuarial.portfolios.employees.wording.phrases import Phrase
from xl_actuarial.portfolios.extracts.fields import Form

# Name | English label, if not the name | Indonesian label | Indonesian help
_POLICIES = """
table | mortality table | tabel mortalita | Nama tabel. TMI4 mengikuti jenis kelamin tiap baris.
rate | interest rate | suku bunga | Suku bunga efektif tahunan, misalnya 5%.
age | age at issue | usia masuk | Usia saat polis terbit. Kolom tanggal lahir juga bisa.
product | product or plan code | produk atau kode plan | Jenis produk. Jika beragam, pilih \
kolomnya di lembar Kolom.
time | time in force | lama berjalan | Tahun sejak terbit: 0 untuk polis baru. Jika \
kolomnya mulai dari tahun ke-1, isi -1 di Ditambah.
term | | masa pertanggungan | Tahun pertanggungan atau pembayaran, sesudah masa tunda.
sum_insured | sum insured or annuity | UP atau anuitas | Besar manfaat, atau jumlah anuitas setahun.
premium_term | | masa bayar premi | Tahun pembayaran premi. Jika kosong, sepanjang pertanggungan.
frequency | premium frequency | cara bayar premi | Tahunan, bulanan dan seterusnya, atau sekaligus.
basis | reserve basis | metode cadangan | Jika kosong, cadangan premi neto.
premium | | premi | Premi yang dibayar, pengganti hasil hitungan. Di lembar Mulai: setahun.
eligibility | | kelayakan | "tidak" memakai rumus cadangan modifikasi untuk polis apa pun.
duration | years since selection | durasi seleksi | Tahun sejak seleksi, pada tabel seleksi.
status | status of joint lives | status hidup gabungan | Untuk dua jiwa. Jika kosong, gabungan.
survivor_share | | bagian ahli waris | Bagian anuitas yang diteruskan kepada jiwa kedua.
curve | yield curve | kurva bunga | Dua kolom: tenor dan bunga spot. Suku bunga ditambahkan.
deferral | | masa tunda | Tahun sebelum pertanggungan atau pembayaran mulai. Jika langsung, 0.
premium_deferral | | masa tunda premi | Tahun sebelum premi mulai dibayar.
benefit_frequency | | frekuensi manfaat | Seberapa sering anuitas atau angsuran kredit dibayar. \
Klaim meninggal dibayar pada akhir periode ini.
method | | metode | Asumsi kematian di dalam satu tahun. Jika kosong, udd.
step | | kenaikan manfaat | Bagian uang pertanggungan yang ditambahkan tiap tahun. Boleh negatif.
growth | | pertumbuhan manfaat | Pertumbuhan majemuk manfaat per tahun, misalnya 3%.
cover | | manfaat meninggal | Manfaat meninggal tiap tahun polis, sebagai kelipatan UP.
payments | | tahapan | Dua kolom: tahun sejak terbit, dan kelipatan UP yang dibayar saat itu.
loan_rate | | bunga kredit | Manfaat adalah sisa pinjaman pada bunga nominal ini. Kredit flat: 0.
refund | | pengembalian premi | Bagian premi yang dikembalikan jika meninggal.
maturity_refund | | pengembalian akhir kontrak | Bagian premi yang dikembalikan di akhir kontrak.
lapse | | tingkat pembatalan | Bagian polis yang batal tiap tahun.
lapses | | jadwal pembatalan | Tingkat pembatalan tiap tahun polis, sebagai tambahan.
lapse_frequency | | frekuensi pembatalan | Berapa kali setahun pembatalan terjadi.
surrender | | nilai tebus | Yang dibayar jika batal pada tiap tahun polis, sebagai kelipatan UP.
curve_time | | waktu kurva | Tahun sejak terbit pada tanggal kurva. Untuk kurva hari ini: time.
cause | | sebab | Pada tabel dekremen, sebab keluar yang dihitung. Jika kosong, semua.
guarantee | guaranteed years | masa garansi | Tahun anuitas tetap dibayar walaupun peserta \
meninggal, sejak anuitas mulai.
timing | timing of annuity | saat pembayaran | Anuitas dibayar di "awal" (jika kosong) atau "akhir".
extra_mortality | | ekstra mortalita | Tambahan pada mortalita jiwa pertama. Isi 75% untuk 175% \
dari tabel.
premium_scale | | skala premi | Premi tiap tahun polis, sebagai kelipatan premi dasar.
alpha | | alpha | Biaya saat terbit, per satuan uang pertanggungan.
beta | | beta | Bagian dari setiap premi bruto.
gamma | | gamma | Biaya tahunan per satuan uang pertanggungan, selama premi dibayar.
gamma_prime | | gamma aksen | Biaya tahunan per satuan uang pertanggungan, sesudah premi selesai.
initial_pct | first year's share | biaya awal persen | Bagian dari premi tahun pertama.
renewal_pct | later years' share | biaya lanjutan persen | Bagian dari premi sesudah tahun pertama.
initial_fixed | | biaya awal tetap | Uang yang dikeluarkan saat polis terbit.
renewal_fixed | | biaya lanjutan tetap | Uang yang dikeluarkan pada awal tiap tahun berikutnya.
claim_fixed | | biaya klaim | Uang yang dikeluarkan bersama manfaat meninggal atau akhir kontrak.
net_loading | | beban premi neto | Bagian dari premi neto, yang dikeluarkan bersama tiap premi.
premium_fixed | | biaya penagihan | Uang yang dikeluarkan setahun, bersama setiap premi.
commission | | komisi | Bagian premi untuk tiap tahun polis. Ditambahkan pada beta.
inflation | | inflasi | Kenaikan tahunan biaya tetap, sejak polis terbit.
birth_date | | tanggal lahir | Bersama tanggal terbit, menggantikan usia masuk.
issue_date | | tanggal terbit | Hari polis mulai berlaku.
valuation_date | | tanggal valuasi | Tanggal cadangan dihitung, misalnya 2026-12-31.
end_date | | tanggal berakhir | Hari pertanggungan berakhir. Menggantikan masa pertanggungan.
premium_end_date | | tanggal akhir bayar | Premi dibayar sampai tanggal itu. Pengganti masa bayar.
issue_month | | bulan terbit | Dari 1 sampai 12, jika tanggal terbit hanya berupa tahun.
meant | figures that are meant | angka yang benar | Angka yang tidak lazim tetapi benar: \
premium, term, curve atau extra_mortality.
age_kind | | cara hitung usia | Ulang tahun terakhir (jika kosong), terdekat, berikutnya atau eksak.
sex | | jenis kelamin | Laki-laki atau perempuan.
count | number of policies | jumlah polis | Banyaknya polis yang diwakili satu baris.
""" + "".join(
    f"""
age{n} | {life} life's age | usia jiwa {jiwa} | Usia masuk jiwa {jiwa}.
table{n} | {life} life's table | tabel jiwa {jiwa} | Jika kosong, sama dengan jiwa pertama.
birth_date{n} | {life} life's birth | tanggal lahir jiwa {jiwa} | Menggantikan usianya.
sex{n} | {life} life's sex | jenis kelamin jiwa {jiwa} | Laki-laki atau perempuan.
"""
    for n, life, jiwa in ((2, "second", "kedua"), (3, "third", "ketiga"), (4, "fourth", "keempat"))
)
_EMPLOYEES = """
id | employee number | nomor karyawan | Nomor induk karyawan.
name | | nama | Nama karyawan.
sex | | jenis kelamin | Laki-laki atau perempuan.
birth_date | | tanggal lahir | Kolom usia juga bisa.
hire_date | | tanggal masuk | Hari masa kerja mulai dihitung. Kolom masa kerja juga bisa.
exit_date | | tanggal keluar | Hari terakhir karyawan yang sudah keluar.
age | | usia | Usia pada tanggal valuasi.
service | | masa kerja | Tahun masa kerja sampai tanggal valuasi.
wage | whole wage | upah seluruhnya | Upah sebulan: gaji pokok dan tunjangan tetap.
basic_pay | | gaji pokok | Gaji sebulan sebelum tunjangan.
allowance | fixed allowance | tunjangan tetap | Tunjangan tetap sebulan, ditambahkan ke gaji pokok.
wage_period | | periode upah | Per jam, harian, mingguan, bulanan atau tahunan, menurut baris.
days_a_month | | hari sebulan | Untuk upah harian: banyaknya hari dalam upah sebulan.
hours_a_month | | jam sebulan | Untuk upah per jam: banyaknya jam dalam upah sebulan.
meant | figures that are meant | angka yang benar | Isi curve jika bunga di atas 50% memang benar.
retirement_age | | usia pensiun | Usia pensiun normal. Yang lebih tua dianggap pensiun sekarang.
offset | pension fund | saldo DPLK | Dana dari iuran perusahaan, yang mengurangi manfaat pensiun.
employment | type of contract | status hubungan kerja | Tetap, kontrak, keluar atau lainnya.
active | active or left | aktif atau keluar | Aktif, atau sudah keluar.
valuation_date | | tanggal valuasi | Tanggal usia dan masa kerja dihitung, misalnya 2026-12-31.
plan | benefit plan | ketentuan imbalan | Pilih peraturannya, atau tempel skala Anda sendiri, \
dengan judul seperti hasil BENEFIT_PLAN.
table | mortality table | tabel mortalita | Nama tabel. TMI4 mengikuti jenis kelamin tiap karyawan.
rate | discount rate | tingkat diskonto | Tingkat diskonto tahunan, misalnya 7%.
salary_growth | | kenaikan gaji | Kenaikan upah per tahun, misalnya 8%.
disability | | tingkat cacat | Sebagai bagian dari mortalita, misalnya 10%. Jika tidak ada, 0.
resignation | | tingkat pengunduran diri | Per tahun, untuk semua usia. Jika tidak ada, 0.
curve | yield curve | kurva bunga | Dua kolom: tenor dan bunga spot. Diskonto ditambahkan.
resignations | resignation by age | pengunduran diri per usia | Dua kolom: usia, dan tingkat \
pengunduran diri per tahun mulai usia itu.
separation_pay | | uang pisah | Bulan upah yang dibayar saat mengundurkan diri.
window | | masa atribusi | Tahun terbanyak untuk atribusi manfaat pensiun.
exits | | waktu keluar | Kapan karyawan keluar dalam tiap tahun: tengah atau awal.
tax | | pajak | "ya" menambahkan pajak final PP 68/2009. Upah harus dalam rupiah.
company | | perusahaan | Nama pemberi kerja.
currency | | mata uang | Dicetak seperti yang diketik.
example | | contoh perhitungan | Nomor karyawan yang perhitungannya ditampilkan.
plan_assets | | aset program | Nilai wajarnya pada tanggal valuasi.
benefits_paid | | imbalan dibayar | Kepada karyawan tetap, sejak valuasi sebelumnya.
paid_from_assets | | dibayar dari aset | Bagian imbalan yang dibayar dari aset program.
contributions | | iuran | Disetor ke aset program sejak valuasi sebelumnya.
opening_oci | opening OCI | saldo awal OCI | Akumulasi rugi pengukuran kembali pada valuasi lalu.
group | group for the totals | kelompok untuk jumlah | Perusahaan atau kelompok yang jumlahnya \
ditampilkan sendiri.
event | | peristiwa | Misalnya mutasi, diangkat tetap, kurtailmen atau penyelesaian.
event_date | date of event or payment | tanggal peristiwa | Tanggal peristiwa atau pembayaran.
paid | paid to the employee | dibayar kepada karyawan | Imbalan yang dibayar kepada karyawan ini \
sejak valuasi sebelumnya.
offset_contribution | contribution to the fund | iuran DPLK | Bagian upah yang terus disetor \
perusahaan ke dana itu, misalnya 4%.
offset_growth | return of the fund | hasil DPLK | Hasil dana per tahun. Jika kosong, sama dengan \
tingkat diskonto.
offset_exits | use of the fund | pemakaian DPLK | Dana mengurangi manfaat pensiun saja, atau semua.
amount_growth | growth of amounts | kenaikan nominal | Kenaikan tahunan manfaat yang berupa uang.
awards | long-service awards | penghargaan masa kerja | Satu baris tiap penghargaan, dengan judul \
masa kerja, lalu bulan (upah) atau jumlah (uang).
earned | earning of awards | atribusi penghargaan | Penghargaan diperoleh "sejak masuk", atau \
"sejak terakhir".
long_service_paid | awards paid | penghargaan dibayar | Jumlahnya sejak valuasi sebelumnya.
fixed_term_paid | paid to fixed-term staff | kompensasi PKWT dibayar | Jika kosong, sebesar hak \
karyawan PKWT yang keluar.
opening_obligation | | saldo awal kewajiban | Kewajiban pascakerja yang terakhir dibukukan.
opening_long_service | opening, long service | saldo awal penghargaan | Kewajiban penghargaan masa \
kerja yang terakhir dibukukan.
opening_fixed_term | opening, fixed-term | saldo awal PKWT | Kewajiban kepada karyawan PKWT yang \
terakhir dibukukan.
opening_assets | opening plan assets | saldo awal aset program | Nilainya pada valuasi sebelumnya.
previous_date | | tanggal valuasi lalu | Untuk klien baru: tanggal valuasi sebelumnya.
report_number | | nomor laporan | Nomor laporan menurut kantor Anda.
report_version | | versi laporan | Misalnya 2, draf atau final.
report_date | | tanggal laporan | Tanggal laporan diterbitkan.
prepared_by | | disusun oleh | Nama penyusun laporan.
actuary | | aktuaris | Nama di bawah tanda tangan.
actuary_title | actuary's title | jabatan aktuaris | Jabatan dan nomor izin penanda tangan.
firm | | kantor aktuaria | Kantor yang menerbitkan laporan.
plan_description | description of the plan | uraian program | Uraian Anda sendiri, misalnya PP \
atau PKB yang mendasarinya.
plan_risks | risks of the plan | risiko program | Uraian Anda sendiri, pengganti uraian baku.
rate_source | source of the discount rate | sumber tingkat diskonto | Asal tingkat diskonto, dan \
tanggalnya.
past_service_reason | reason for past service cost | sebab biaya jasa lalu | Mengapa ada biaya \
jasa lalu.
standard | accounting standard | standar akuntansi | PSAK 219 atau SAK EP. "SAK EP laba rugi" \
mengakui keuntungan dan kerugian aktuarial dalam laba rugi.
scales_checked | | skala sudah diperiksa | "ya" jika Anda sudah mencocokkan skala dengan peraturan.
"""
_WORDS = {
    rows: {
        name: rest
        for name, *rest in (map(str.strip, line.split("|")) for line in text.splitlines() if line)
    }
    for rows, text in (("policies", _POLICIES), ("employees", _EMPLOYEES))
}
_WORDS["employees"] |= {
    PREVIOUS + name: [
        f"previous {english or name.replace('_', ' ')}",
        f"{indonesian} lalu",
        f"Untuk klien baru: {indonesian} pada valuasi sebelumnya, jika berbeda dari sekarang.",
    ]
    for name, (english, indonesian, _) in _WORDS["employees"].items()
    if PREVIOUS + name in FOR_TAKING_OVER
}
# Where a function's own help speaks of formulas, or leaves out what someone at this cell asks.
_HELP = {
    "table": "A table's name. TMI4 goes by each row's sex.",
    "valuation_date": "The day at which the file is valued, as in 2026-12-31.",
    "product": "The kind of policy. If it varies, choose its column on Columns.",
    "frequency": "How often premiums are paid: yearly, monthly and so on, or single.",
    "time": "Years since issue: 0 when new. If a column counts from year 1, put -1 under Plus.",
    "benefit_frequency": "How often an annuity is paid, or a loan repaid. A death is paid at the "
    "end of that period.",
    "deferral": "Years before cover or payment starts. If it starts at once, 0.",
    "plan": "Choose the law, or paste your own scales, headed as BENEFIT_PLAN spills them.",
    "premium": "The premium that is paid, in place of the computed one. On Start, it is a year's.",
    "meant": "If a run doubts figures that are right, name their input here, such as premium.",
    "tax": '"yes" adds the final tax of PP 68/2009. Wages must then be in rupiah.',
    "eligibility": '"no" applies a modified basis\'s formula to any policy.',
}


def label(form: Form, name: str) -> Phrase:
    english, indonesian, _ = _WORDS[form.rows].get(name, ("", "", ""))
    english = english or name.replace("_", " ")
    return Phrase(english, indonesian or english)


def help_of(form: Form, name: str) -> Phrase:
    english = _HELP.get(name) or form.fields[name].parameter.help
    return Phrase(english, _WORDS[form.rows].get(name, [english])[-1])
