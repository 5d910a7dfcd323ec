"""What a setup has still to answer before it can run. Each question starts with its cell."""

from collections.abc import Iterator
from typing import Any

from xl_actuarial.jobs.job import Need
from xl_actuarial.jobs.setups import choices, inputs, words
from xl_actuarial.jobs.setups.filling import has_codes, heading_of, lacks_unit, tells_states
from xl_actuarial.jobs.setups.setup import ASKED, GROUP, IN_FORCE, GroupRow, Setup
from xl_actuarial.portfolios.employees.wording.phrases import Phrase
from xl_actuarial.portfolios.extracts.cells import code_key
from xl_actuarial.portfolios.extracts.chunks import MOST_CODES, Extract
from xl_actuarial.portfolios.extracts.columns.titles import title_with_unit
from xl_actuarial.portfolios.extracts.fields import Field
from xl_actuarial.reading.grids.cells import Cell
from xl_actuarial.reading.text import fold, listing

_USUAL_MARGIN = 0.01
_MARGIN = Phrase(
    "This rate would be added to every rate of the curve. Clear it to use the curve alone. If it "
    'is a margin, type "curve" in {other}.',
    "Bunga ini akan ditambahkan pada setiap bunga di kurva. Kosongkan untuk memakai kurva saja. "
    'Jika memang margin, tulis "curve" di {other}.',
)
_WHAT = Phrase(
    'Say what the column "{heading}" is, or choose "not used".',
    'Tentukan isi kolom "{heading}", atau pilih "tidak dipakai".',
)
_NO_INPUTS = Phrase(
    '"{heading}" is a group, but it has no inputs yet. Give them on the sheet Groups, or choose '
    '"not used".',
    '"{heading}" adalah kelompok, tetapi belum punya asumsi. Isi di lembar Kelompok, atau pilih '
    '"tidak dipakai".',
)
_UNIT = Phrase('Choose the unit of "{heading}".', 'Pilih satuan kolom "{heading}".')
_TITLED = Phrase(
    'The file\'s title "{title}" names a unit. Choose the unit of "{heading}".',
    'Judul berkas "{title}" menyebut satuan. Pilih satuan kolom "{heading}".',
)
_PERIOD = Phrase(
    'Choose what period an amount in "{heading}" is for.',
    'Pilih untuk periode apa jumlah di kolom "{heading}".',
)
_ANNUITY = Phrase(
    'There are annuities. Choose whether "{heading}" is what they pay in a year or in a month.',
    'Ada anuitas. Pilih apakah "{heading}" adalah pembayarannya setahun atau sebulan.',
)
_SHARED = Phrase(
    "This would multiply the other products' sums in \"{heading}\" too. Give the annuities' "
    "amounts a column of their own in the file.",
    'Ini juga akan mengalikan uang pertanggungan produk lain di "{heading}". Pisahkan jumlah '
    "anuitas ke kolom tersendiri di berkas.",
)
_MEANING = Phrase(
    'Choose what "{code}" means in "{heading}".', 'Pilih arti "{code}" di kolom "{heading}".'
)
_OWN_CODES = Phrase(
    "Give these answers in a row for each of the file's own codes: {codes}.",
    "Isi jawaban ini pada baris tiap kode yang dipakai berkas: {codes}.",
)
_GIVE = Phrase("Give the {name}.", "Isi {name}.")
_CHOOSE = Phrase(
    "Give the {name}, or choose its column on the sheet Columns.",
    "Isi {name}, atau pilih kolomnya di lembar Kolom.",
)
_GIVE_FOR = Phrase('Give the {name} of "{code}".', 'Isi {name} untuk "{code}".')
_BLANKS = Phrase(
    'The column "{heading}" has blank cells. Give the {name} of those rows here.',
    'Kolom "{heading}" punya sel kosong. Isi {name} untuk baris-baris itu di sini.',
)
_ABSENT = Phrase(
    'The file has no column "{heading}". Correct the heading, or delete this row.',
    'Berkas tidak punya kolom "{heading}". Perbaiki judulnya, atau hapus baris ini.',
)
_UNCLEAR = Phrase(
    'The file has two columns "{heading}", or one with no heading. Give each its own heading.',
    'Berkas punya dua kolom "{heading}", atau kolom tanpa judul. Beri masing-masing judul sendiri.',
)
_STATE_CODES = Phrase(
    '"{heading}" has codes, and we read only words such as active, lapsed or dead. Write those in '
    'the file. Or take the ended policies out of it, and choose "not used".',
    '"{heading}" berisi kode, padahal yang terbaca hanya kata seperti aktif, lapse atau meninggal. '
    'Tulis kata itu di berkas. Atau keluarkan polis yang berakhir, lalu pilih "tidak dipakai".',
)
_TOO_MANY = Phrase(
    '"{heading}" has over {most:,} different cells, which is too many for codes or groups.',
    '"{heading}" berisi lebih dari {most} nilai berbeda, terlalu banyak untuk kode atau kelompok.',
)


def unanswered(setup: Setup) -> Iterator[str]:
    form = setup.job.form
    has_wage_period = "wage_period" in {*setup.answers, *(row.what for row in setup.columns)}
    has_wage_period |= any("wage_period" in group.values for group in setup.groups)
    for row in setup.columns:
        entry = form.fields.get(row.what)
        if not row.what:
            yield f"{row.cells['what']}: {setup.say(_WHAT, heading=row.heading)}"
        elif row.what == GROUP and not any(g.values for g in setup.groups_of(row.heading).values()):
            yield f"{row.cells['what']}: {setup.say(_NO_INPUTS, heading=row.heading)}"
        elif entry and entry.measure.is_numeric and row.unit == ASKED:
            yield f"{row.cells['unit']}: {setup.say(_UNIT, heading=row.heading)}"
        elif entry and choices.asks_period(entry) and not (row.period or has_wage_period):
            yield f"{row.cells['period']}: {setup.say(_PERIOD, heading=row.heading)}"
        if entry and choices.is_coded(entry):
            for code in setup.codes_of(row.heading, row.what).values():
                group = setup.groups_of(row.heading).get(code_key(code.code), GroupRow("", ""))
                if code.meaning == "" and row.what not in group.values:
                    ask = setup.say(_MEANING, code=code.code, heading=row.heading)
                    yield f"{code.cells['meaning']}: {ask}"
            yield from _groups_by_meaning(setup, row.heading, entry)
    for need in setup.job.needs:
        yield from _unmet(setup, need)
    yield from _annuity_amounts(setup)
    yield from _rate_beside_curve(setup)


def _rate_beside_curve(setup: Setup) -> Iterator[str]:
    """Start asks for a rate until a curve is pasted, so one may well be left there."""
    rate = setup.job.form.fields["rate"].meaning(setup.answers.get("rate", 0))
    is_meant = "curve" in str(setup.answers.get("meant")).lower()
    has_curve = "curve" in {*setup.answers, *setup.ranges}
    if has_curve and isinstance(rate, float) and abs(rate) > _USUAL_MARGIN and not is_meant:
        yield f"{setup.cell('rate')}: {setup.say(_MARGIN, other=setup.cell('meant'))}"


def _groups_by_meaning(setup: Setup, heading: str, entry: Field) -> Iterator[str]:
    """A row "endowment" would be passed over, where the file's own code is E01."""
    codes = setup.codes_of(heading, entry.name)
    for key, group in setup.groups_of(heading).items():
        if group.values and key not in codes and (meaning := entry.meaning(group.code)):
            meant = [row.code for row in codes.values() if entry.meaning(row.meaning) == meaning]
            if meant:
                yield f"{group.cells['code']}: {setup.say(_OWN_CODES, codes=listing(meant))}"


def _annuity_amounts(setup: Setup) -> Iterator[str]:
    """One column often holds a sum for some products, and so much a year or a month for others."""
    if not (name := setup.job.annuity):
        return
    said = [setup.answers.get("product"), *(group.values.get("product") for group in setup.groups)]
    for row in (row for row in setup.columns if row.what == "product"):
        said += [code.meaning for code in setup.codes_of(row.heading, "product").values()]
    meaning = setup.job.form.fields["product"].meaning
    products = {meaning(word) for word in said if word} - {None}
    rows = [row for row in setup.columns if row.what == name]
    if rows and meaning("annuity") in products and not any(row.period for row in rows):
        yield f"{rows[-1].cells['period']}: {setup.say(_ANNUITY, heading=rows[-1].heading)}"
    if len(rows) == 1 and rows[0].period not in ("", "yearly") and products - {meaning("annuity")}:
        yield f"{rows[0].cells['period']}: {setup.say(_SHARED, heading=rows[0].heading)}"


def _unmet(setup: Setup, need: Need) -> Iterator[str]:
    common = {*setup.answers, *setup.ranges, *(row.what for row in setup.columns)}
    common |= {"frequency" for row in setup.columns if row.period == "single"}
    given = common | {name for group in setup.groups for name in group.values}
    if common.intersection(need.names) or given.intersection(need.unless):
        return
    if need.when and not given.intersection(need.when):
        return
    name, form = need.names[0], setup.job.form
    label = inputs.label(form, name).say(setup.language)
    keys = {fold(g.heading): g.heading for g in setup.groups if g.values.keys() & set(need.names)}
    if not keys and need.products:  # It is asked of each plan that is such a product.
        keys = {fold(row.heading): row.heading for row in setup.columns if row.what == "product"}
        keys = {fold(g.heading): g.heading for g in setup.groups if "product" in g.values} or keys
    is_open = not keys or (need.products and name not in given)
    if is_open and _is_for(setup, need, setup.answers.get("product")):
        has_no_column = name in setup.job.for_all or name == "valuation_date"
        yield f"{setup.cell(name)}: {setup.say(_GIVE if has_no_column else _CHOOSE, name=label)}"
    for heading in keys.values():
        for group in _plans(setup, heading):
            is_given = group.values.keys() & set(need.names)
            if not is_given and _is_for(setup, need, _product_of(setup, group)):
                cell = group.cells.get(name, words.GROUPS.say(setup.language))
                yield f"{cell}: {setup.say(_GIVE_FOR, name=label, code=group.code)}"


def _plans(setup: Setup, heading: str) -> list[GroupRow]:
    """Its rows on Groups, and a blank one for each code that only Codes has."""
    codes = setup.codes_of(heading, "product")
    blank = {key: GroupRow(heading, row.code) for key, row in codes.items()}
    return list((blank | setup.groups_of(heading)).values())


def _product_of(setup: Setup, group: GroupRow) -> Cell:
    if "product" in group.values:
        return group.values["product"]
    if not any(entry.name == "product" for entry in setup.inputs_of(group.heading)):
        return setup.answers.get("product")
    code = setup.codes_of(group.heading, "product").get(code_key(group.code))
    return code.meaning if code else group.code


def _is_for(setup: Setup, need: Need, product: Cell) -> bool:
    if not need.products:
        return True
    entry = setup.job.form.fields["product"]
    return product is not None and entry.meaning(product) in map(entry.meaning, need.products)


def _would_be_assumed(setup: Setup, name: str) -> bool:
    """Whether a blank cell would take the usual word for an input that a setup always asks."""
    is_asked = any(need == Need([name]) for need in setup.job.needs)
    is_given = name in setup.answers or any(name in group.values for group in setup.groups)
    return is_asked and not is_given and bool(setup.job.form.fields[name].assumed)


def misfits(setup: Setup, extract: Extract[Any]) -> Iterator[str]:
    """Of the columns that the setup uses, those that the file lacks, or that cannot serve."""
    title = title_with_unit(extract.records.titles)
    for row in setup.columns:
        same = [c for c in extract.reader.columns if fold(heading_of(c)) == fold(row.heading)]
        entry = setup.job.form.fields.get(row.what)
        if not entry and row.what not in choices.READ_USES:
            continue
        if not same:
            yield f"{row.cells['heading']}: {setup.say(_ABSENT, heading=row.heading)}"
        elif not same[0].text or any(column.sample != same[0].sample for column in same):
            yield f"{row.cells['what']}: {setup.say(_UNCLEAR, heading=row.heading)}"
        elif row.what == IN_FORCE and not tells_states(extract.seen[same[0].place].values()):
            yield f"{row.cells['what']}: {setup.say(_STATE_CODES, heading=row.heading)}"
        elif has_codes(setup, row.heading) and len(extract.seen[same[0].place]) > MOST_CODES:
            too_many = setup.say(_TOO_MANY, heading=row.heading, most=MOST_CODES)
            yield f"{row.cells['what']}: {too_many}"
        elif _would_be_assumed(setup, row.what) and "" in extract.seen.get(same[0].place, ()):
            label = inputs.label(setup.job.form, row.what).say(setup.language)
            yield f"{setup.cell(row.what)}: {setup.say(_BLANKS, heading=row.heading, name=label)}"
        elif title and lacks_unit(setup, row):
            yield f"{row.cells['unit']}: {setup.say(_TITLED, title=title, heading=row.heading)}"
