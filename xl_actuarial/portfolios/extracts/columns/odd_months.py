"""A length of time in two columns: whole years, and the months left over."""

from collections.abc import Iterator, Mapping, Sequence

from xl_actuarial.portfolios.extracts.advice import as_typed
from xl_actuarial.portfolios.extracts.cells import figure_in
from xl_actuarial.portfolios.extracts.fields import Column, Question


def odd_months(free: Sequence[Column], in_years: Mapping[str, Column]) -> Iterator[Question]:
    """Of the `free` columns. Either of such a pair alone would give a wrong figure."""
    for months in filter(_could_be_left_over, free):
        for name, years in in_years.items():
            if _are_a_pair(years, months):
                both = f"{name} = [{as_typed(years.text)}, {as_typed(months.text)}]"
                why = f'seems to add to "{years.text}". If so, put {both} in a layout\'s [columns].'
                yield Question(months, why)
                break


def _could_be_left_over(column: Column) -> bool:
    if column.heading.unit != {"months"}:
        return False
    figures = list(map(figure_in, column.cells))
    return any(figures) and all(figure in range(12) for figure in figures)


def _are_a_pair(years: Column, months: Column) -> bool:
    first, second = years.heading, months.heading
    is_alike = (first.words | {"years"}, first.whose) == (second.words | {"years"}, second.whose)
    are_whole = all((figure_in(cell) or 0) % 1 == 0 for cell in years.cells)
    # A merged heading over "Tahun" and "Bulan" is joined only to the first.
    is_beside = months.place == years.place + 1 and second.is_just("") and years.text[-1:].isalpha()
    is_alike |= is_beside and bool(first.unit)
    return is_alike and first.unit <= {"years"} and are_whole
