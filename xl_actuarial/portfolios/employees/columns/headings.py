"""What HR exports call their columns."""

import re
from collections.abc import Sequence
from dataclasses import replace

from xl_actuarial.portfolios.employees.columns.questions import meanings_in, question
from xl_actuarial.portfolios.employees.fields import (
    ACTIVITY,
    AWARDS,
    BENEFIT,
    EMPLOYMENTS,
    FIELDS,
    PERSONAL,
    RESULTS,
    Employment,
)
from xl_actuarial.portfolios.extracts.fields import (
    Column,
    Form,
    spelling_key,
)
from xl_actuarial.portfolios.extracts.layout import Assigned, Layout
from xl_actuarial.reading.grids.cells import cell_text
from xl_actuarial.reading.text import fold

_WHO = "(employee|emp|staff|karyawan|pegawai|pekerja)"
_DATE = "(tanggal|tgl|date(of)?)"
_LEAVING = (
    "keluar|berhenti|resign(ation|ed)?|phk|exit|leaving|left|termina(tion|ted|si)|separation"
    "|nonaktif"
)
_MONTHLY = r"(\(?(/|per|se)?(bulan(an)?|bln|month)\)?)?"


def _pay(names: str) -> str:
    return f"(monthly)?({names})(terakhir)?{_MONTHLY}"


# Of headings without case, spaces or points.
_PATTERNS = {
    "id": f"(nik|nip|npk|nrp|npp|id){_WHO}?|{_WHO}(id|no|number|code)"
    f"|(no|nomor|kode)(induk{_WHO}?|{_WHO})",
    "name": f"nama(lengkap|{_WHO})?|({_WHO}|full)?name",
    "sex": r"sex|gender|jk|l/p|p/l|m/f|((jenis|jns)?kelamin|jk)(\(?l/p\)?)?",
    "birth_date": f"{_DATE}(lahir|lhr|birth)|birth(date|day)|dob",
    "hire_date": f"{_DATE}(masuk|mulai|(ber)?gabung|hire|join(ing)?)((be)?kerja)?|tmt(kerja)?|doj"
    "|(mulai|masuk)(be)?kerja|(hire|hiring|join(ing)?|start|entry)date|datejoined",
    "exit_date": f"{_DATE}({_LEAVING})|({_LEAVING}|term)(date|dt)|lastworkingday",
    "age": "age|usia|umur",
    "service": "(past|yearsof)?service|masakerja|mk",
    "wage": _pay("upah|wages?"),
    "basic_pay": _pay("gaji|(gaji|upah)pokok|gapok|salary|bas(ic|e)(pay|salary|wage)"),
    "allowance": _pay("(total)?tunj(angan)?tetap|fixedallowances?"),
    "retirement_age": "(batas)?(usia|umur)pensiun(normal)?|bup|upn|(normal)?retirementage|nra",
    "offset": "saldodplk(perusahaan|pemberikerja)?|dplkbalance",
}
_ANY = re.compile("|".join(f"(?P<{name}>{pattern})" for name, pattern in _PATTERNS.items()))
# Slips in these are asked about.
_USUAL = {
    "tanggallahir": "birth_date",
    "tanggalmasuk": "hire_date",
    "tanggalkeluar": "exit_date",
    "jeniskelamin": "sex",
    "gajipokok": "basic_pay",
    "tunjangantetap": "allowance",
    "usiapensiun": "retirement_age",
    "saldodplk": "offset",
}
_STATUS = re.compile("status|aktif|active|kontrak|contract|employment|hubungankerja|pkwt|kategori")
_EMPLOYMENT = re.compile(
    f"employment(status|type)?|(status|jenis|tipe)({_WHO}|kepegawaian|kontrak|kerja|hubungankerja)"
    f"|({_WHO}|contract)(status|type)"
)


class _CensusForm(Form):
    def spelled(self, text: str) -> str | None:
        found = _ANY.fullmatch(spelling_key(text))
        return found.lastgroup if found else super().spelled(text)


CENSUS = _CensusForm(
    rows="employees",
    fields=FIELDS,
    results=RESULTS,
    spellings=_USUAL | {fold(entry.name): entry.name for entry in PERSONAL if not entry.on_request},
    synonyms={
        **{s: n for s, n in {**AWARDS.spellings, **BENEFIT.spellings}.items() if n in FIELDS},
        **{fold(name): name for name in FIELDS},
    },
    from_dates={
        "age": ("birth_date", "valuation_date"),
        "service": ("hire_date", "valuation_date"),
    },
    question=question,
)


def with_plain_choices(columns: Sequence[Column], layout: Layout) -> Layout:
    """Settles what only the cells or the other columns can tell."""
    assigned = {fold(part.heading) for parts in layout.columns.values() for part in parts}
    taken = assigned | set(map(fold, layout.ignore))
    free = [column for column in columns if fold(column.text) not in taken]
    chosen, ignored = dict(layout.columns), list(layout.ignore)
    by_field: dict[str | None, list[Column]] = {}
    for column in free:
        by_field.setdefault(_status_in(column) or CENSUS.spelled(column.text), []).append(column)
    for name, (date, _) in CENSUS.from_dates.items():
        if date in by_field or date in chosen:  # Dates are exact, and an export's ages are stale.
            ignored += [column.text for column in by_field.get(name, [])]
    for name in ("id", "name", "employment", "active"):
        if name not in chosen and (found := by_field.get(name)):
            chosen[name] = [Assigned(max(found, key=lambda column: len(column.cells)).text)]
    return replace(layout, columns=chosen, ignore=ignored)


def _status_in(column: Column) -> str | None:
    """A column headed "Status" may hold the contract, who is active, or who is married."""
    key = spelling_key(column.text[:100])
    if not _STATUS.search(key) or column.is_blank:
        return None
    if meanings_in(column, EMPLOYMENTS) & {Employment.PERMANENT, Employment.FIXED_TERM}:
        return "employment"
    cells = {fold(cell_text(cell)) for cell in column.cells}
    if cells & {"aktif", "active"} or (
        re.search("aktif|active", key) and meanings_in(column, ACTIVITY)
    ):
        return "active"
    return "employment" if _EMPLOYMENT.fullmatch(key) else None
