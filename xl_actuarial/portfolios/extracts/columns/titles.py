"""A unit of money that a file states once, above its header."""

import re
from collections.abc import Iterable

from xl_actuarial.portfolios.extracts.columns.matching import Matching
from xl_actuarial.portfolios.extracts.fields import Field
from xl_actuarial.reading.headings.units import Measure, Unit, conversion
from xl_actuarial.reading.text import listing, quoted

# "Up to 50 juta" is a size of loan, and no unit.
_UNIT = re.compile(
    r"(?<![\d.,])(?<!\d )\b((thousand|million|billion)s?|(ribu|juta|mil[iy]ar)(an)?)\b|['’]000",
    re.IGNORECASE,
)


def title_with_unit(titles: Iterable[str]) -> str:
    return next(filter(_UNIT.search, titles), "").strip()


def lacks_scale(entry: Field, unit: Unit) -> bool:
    """Whether a column is of money, and says nothing of thousands or millions."""
    is_money = entry.measure is Measure.MONEY and entry.name != "count"
    return is_money and conversion(unit, Measure.MONEY) in ((1, 1), None)


def remarks_on_titles(titles: Iterable[str], matching: Matching) -> list[str]:
    """A title does not say which columns it means, so its unit is pointed out and not applied."""
    title = title_with_unit(titles)
    bare = [
        source.column.text
        for name, parts in matching.sources.items()
        for source in parts
        if not source.is_unit_stated and lacks_scale(matching.form.fields[name], source.unit)
    ]
    if not title or not bare:
        return []
    return [
        f"The title {quoted(title)} names a unit, but the figures of {listing(bare)} were "
        "read as they stand. If they are in that unit, put it in their headings."
    ]
