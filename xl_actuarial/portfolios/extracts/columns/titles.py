"""A unit of money that a file states once, above its header."""

import re
from collections.abc import Iterable, Iterator, Sequence

from xl_actuarial.portfolios.extracts.cells import figure_in
from xl_actuarial.portfolios.extracts.columns.matching import Matching, Source
from xl_actuarial.portfolios.extracts.fields import Field, Question
from xl_actuarial.reading.headings.units import Measure, Unit, conversion
from xl_actuarial.reading.text import listing, quoted

# "Up to 50 juta" is a size of loan, and no unit.
_UNIT = re.compile(
    r"(?<![\d.,])(?<!\d )\b((thousand|million|billion)s?|(ribu|juta|mil[iy]ar)(an)?)\b|['’]000",
    re.IGNORECASE,
)
_FULL_AMOUNT = 100_000  # A column that reaches this may well be in plain rupiah.


def title_with_unit(titles: Iterable[str]) -> str:
    return next(filter(_UNIT.search, titles), "").strip()


def lacks_scale(entry: Field, unit: Unit) -> bool:
    """Whether a column is of money, and says nothing of thousands or millions."""
    is_money = entry.measure is Measure.MONEY and entry.name != "count"
    return is_money and conversion(unit, Measure.MONEY) in ((1, 1), None)


def questions_on_groups(groups: Sequence[str], matching: Matching) -> Iterator[Question]:
    """Under a merged heading such as "Pay (thousands)", small figures are surely in its unit.

    It is asked and not applied, since the cells do not show where the merged heading ends.
    """
    for name, source in _bare(matching):
        group, column = groups[source.column.place], source.column
        largest = max((abs(figure_in(cell) or 0) for cell in column.cells), default=0)
        is_scaled = source.said is not None and source.said.times != 1
        if _UNIT.search(group) and 0 < largest < _FULL_AMOUNT and not is_scaled:
            why = f"stands under {quoted(group)}, but has no unit of its own. Which is it?"
            yield Question(column, why, [name], unit="")


def remarks_on_titles(titles: Iterable[str], matching: Matching) -> list[str]:
    """A title does not say which columns it means, so its unit is pointed out and not applied."""
    title = title_with_unit(titles)
    bare = [source.column.text for _, source in _bare(matching)]
    if not title or not bare:
        return []
    return [
        f"The title {quoted(title)} names a unit, but the figures of {listing(bare)} were "
        "read as they stand. If they are in that unit, put it in their headings."
    ]


def _bare(matching: Matching) -> Iterator[tuple[str, Source]]:
    for name, parts in matching.sources.items():
        for source in parts:
            if not source.is_unit_stated and lacks_scale(matching.form.fields[name], source.unit):
                yield name, source
