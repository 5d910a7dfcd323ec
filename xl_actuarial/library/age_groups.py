"""Groups of ages as people write them, and the checks on a population's death rates."""

import html
import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import pairwise
from statistics import median

from xl_actuarial.engine.errors import ActuarialError, Code, require
from xl_actuarial.engine.numbers import Floats
from xl_actuarial.engine.survival.experience.abridged import Group, forces_of
from xl_actuarial.library.importing.columns.age_cells import read_age
from xl_actuarial.library.importing.notation import Kind, kind_of
from xl_actuarial.reading.grids.cells import Cell, Row, cell_text
from xl_actuarial.reading.keyed_tables.keys import Band, read_band
from xl_actuarial.reading.keyed_tables.table import label
from xl_actuarial.reading.text import quoted, words

OLDEST = 150
# The WHO's codes, such as AGE1-4 and AGEGROUP_YEARS85PLUS, and Eurostat's, such as Y1-4.
_CODE = re.compile(r"^(?:AGEGROUP_)?(?:AGE|YEARS|Y)(LT)?(?=\d)")
_DATE = re.compile(r"\d+[-/.]\d+[-/.]\d+|\d\d?[-/ ][a-z]{3}\.?|[a-z]{3}[-/]\d+", re.IGNORECASE)
_CENTRAL = r"\b(n ?|\d)?m ?x\b|\bcentral (death |mortality )?rate|\basdr\b"


@lru_cache(maxsize=2048, typed=True)  # TRUE equals 1, but is no age.
def read_group(cell: Cell) -> Band | None:
    """A label such as "1-4 years", "<1" or "85+". An age alone ends where it starts."""
    text = html.unescape(cell_text(cell))  # The WHO writes "&lt;1 year".
    text = _CODE.sub(lambda code: "<" if code[1] else "", text).replace("−", "-")
    band, age = read_band(text), read_age(text)
    if age and not (band and band.end):
        band = Band(age[0], None if age[1] else age[0])
    is_whole = band and band.start % 1 == (band.end or 0) % 1 == 0
    return band if band and is_whole and max(band.start, band.end or 0) <= OLDEST else None


def has_groups(line: Row) -> bool:
    bands = filter(None, map(read_group, {cell for cell in line if isinstance(cell, str)}))
    return sum((band.end or 0) > band.start + 1 for band in bands) > 1


def dated_group(line: Row) -> str:
    """A complaint, if a spreadsheet has turned groups such as 1-4 into dates."""
    for cell, after in pairwise(line if has_groups(line) else ()):
        if _DATE.fullmatch(label(cell)) and not read_group(cell) and read_group(after):
            return (
                f"Before the group {quoted(cell_text(after))} stands a date, {label(cell)}. "
                "Spreadsheets turn 1-4, 5-9 and 10-14 into dates. Type them again after an "
                "apostrophe, as '1-4."
            )
    return ""


def band_in(cell: Cell, place: str) -> Band:
    if not (band := read_group(cell)):
        hint = ' If a DataFrame\'s index holds the ages, name it "age".' * isinstance(cell, float)
        raise ActuarialError(
            f"There is {quoted(cell_text(cell))} in {place}, where a whole age or a group such as "
            f'"1-4" should be.{hint}'
        )
    return band


def groups_in(cells: Row, places: Sequence[str]) -> tuple[list[Group], list[int]]:
    """The groups by rising age, which must meet; and the row of each."""
    bands = list(map(band_in, cells, places))
    order = sorted(range(len(bands)), key=lambda row: bands[row].start)
    bands, texts = [bands[row] for row in order], [quoted(cell_text(cells[row])) for row in order]
    # The first year of life is "0-1" whether the others are "1-4" or "1-5".
    if bands[0][:2] == (0, 1) and (bands[0].is_before or any(b.start == 1 for b in bands)):
        bands[0] = Band(0, 0)
    spans = [(a, b) for a, b in pairwise(bands) if a.end != a.start and not a.is_before]
    shares_ends = bool(spans) and all(a.end == b.start and not b.is_after for a, b in spans)
    if all(band.end in (None, band.start) for band in bands):
        return _from_first_ages(bands), order
    groups: list[Group] = []
    for index, band in enumerate(bands):
        start, is_bare = int(band.start), band.end == band.start
        if groups:
            reached = groups[-1].start + groups[-1].width
            start += band.is_after and start < reached
            pair = f"The groups {texts[index - 1]} and {texts[index]}"
            if start < reached or not groups[-1].width:
                raise ActuarialError(f"{pair} overlap. Give each age just once.", Code.NUM)
            if start > reached:
                message = f"{pair} leave out age {reached}. Add its group, with a rate."
                raise ActuarialError(message, Code.NUM)
        end = (band.end or 0) + (is_bare or not (band.is_before or shares_ends))
        is_open = band.end is None or (is_bare and band is bands[-1] and groups[-1].width > 1)
        require(
            is_open or end > start, "The group {text} ends before it starts.", text=texts[index]
        )
        groups.append(Group(start, 0 if is_open else int(end) - start, is_bare))
    return groups, order


def _from_first_ages(bands: list[Band]) -> list[Group]:
    """After groups of several years the last is open. After single ages it is one more."""
    starts = [int(band.start) for band in bands]
    widths = [after - before for before, after in pairwise(starts)]
    for band, width in zip(bands, widths, strict=False):
        require(
            width > 0 and band.end is not None,
            "Age {age} comes twice, or later ages do. Give the rows of one table only.",
            age=band.start,
        )
    in_full = 'write the groups in full, such as "20-24"'
    # A missing row makes a group wider than those on both sides, or than a run at either end.
    befores = [0, *widths]
    afters = [*widths[1:], 0 if len({*widths[-4:-1]}) == 1 and len(widths) > 2 else OLDEST]
    for start, before, width, after in zip(starts, befores, widths, afters, strict=False):
        message = "The ages jump from {start} to {end}. Add the row that is missing, or {cure}."
        require(width <= max(before, after), message, start=start, end=start + width, cure=in_full)
    message = "Ages such as {age} may be the middles or the ends of their groups: {cure}."
    require(widths[-1:] != [5] or starts[-1] % 5 < 2, message, age=starts[-1], cure=in_full)
    widths.append(int(bands[-1].end is not None and max(widths, default=1) == 1))
    return [Group(s, w, b.end is not None) for s, w, b in zip(starts, widths, bands, strict=True)]


@lru_cache(maxsize=1024)
def _quantity_in(text: str) -> Kind | None:
    said, kind = " ".join(words(text)), kind_of(text)
    if re.search(r"\b[n5] ?q ?x\b", said):
        return Kind.GROUP
    if kind is Kind.DEATH and re.search(r"\bq|prob|peluang", said):
        return kind
    if kind in (None, Kind.OTHER, Kind.DEATH) and re.search(_CENTRAL, said):
        return Kind.CENTRAL
    # "Mortality rate" is a demographer's m, and an actuary's q.
    return None if kind is Kind.DEATH else kind


def quantity_of(texts: Iterable[str]) -> Kind | None:
    """As the first of these headings names it. Unlike `kind_of`, this knows mx and nqx."""
    return next(filter(None, map(_quantity_in, texts)), None)


def unit_doubt(groups: list[Group], forces: Floats, power: int | None) -> str:
    """A complaint, if no people die at these yearly rates. `power` is of the unit that was said."""
    pairs = list(zip(groups, forces.tolist(), strict=True))
    for group, force in pairs:
        if force > (1 if group.start < 85 else 10):
            return f"The rate at age {group} is too high for a fraction."
    young = [force for group, force in pairs if 5 <= group.start < 50]
    if power is None and len(young) > 2 and median(young) > 0.1:
        return "The rates at young ages are too high for fractions."
    if power and groups[-1].start >= 60 and pairs[-1][1] < 0.002:
        return "The rates are too low at old ages for their unit."
    return ""


def checked_forces(groups: list[Group], rates: Floats, kind: Kind, has_standard: bool) -> Floats:
    """Refuses figures that belong to the other kind of rate, or to another last group."""
    for group, rate in zip(groups, rates.tolist(), strict=True):
        require(rate >= 0, "The rate at age {group} is below 0.", group=group)
        require(
            kind is Kind.CENTRAL or rate < 1 or (group is groups[-1] and group.width < 2),
            "The probability at age {group} is 1, so nobody outlives it. End the table there, "
            'and write the group as "{group.start}+".',
            group=group,
        )
    message = "The last rate, at age {last}, is 0. Leave out the oldest ages that have no deaths."
    require(bool(rates[-1]) or groups[-1].start < 80, message, last=groups[-1])
    if not groups[-1].width:
        _require_open(groups[-1], float(rates[-1]), kind, has_standard)
    return rates if kind is Kind.CENTRAL else forces_of(groups, rates)


def _require_open(last: Group, rate: float, kind: Kind, has_standard: bool) -> None:
    closed = f'If it has an end, write every group in full, as "{last.start}-{last.start + 4}".'
    if kind is not Kind.CENTRAL:
        holds = rate == 1
        fault = f"the probability must be 1, not {rate:g}. Are these central rates (mx)? {closed}"
    elif rate == 1 and last.start <= 100:
        holds, fault = False, "the rate is 1. These seem to be probabilities (nqx), and not mx."
    else:
        # Those in an open group live for 1/m years more.
        is_likely = rate * max(105 - last.start, 5) >= 1 if last.is_bare else rate > 0
        holds, fault = has_standard or is_likely, f"the rate {rate:g} is too low. {closed}"
    require(holds, "For the open group {last}, {fault}", last=last, fault=fault)
