"""Which columns of a sheet hold ages."""

from collections.abc import Iterable
from itertools import pairwise

from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.library.importing.columns.age_cells import read_age
from xl_actuarial.library.importing.notation import (
    is_age_heading,
    is_attained_age_heading,
    is_duration_heading,
    is_issue_age_heading,
    kind_of,
    says_duration,
)
from xl_actuarial.reading.grids.cells import Cell, cell_text, column_letters
from xl_actuarial.reading.keyed_tables.keys import is_number

Grid = list[list[Cell]]


def age_columns(grid: Grid) -> list[int]:
    """Those headed as ages; failing that, those that count in ones."""
    ages, headings = {}, {}
    for index, column in enumerate(zip(*grid, strict=True)):
        found = [(row, age[0]) for row, cell in enumerate(column) if (age := read_age(cell))]
        if found:
            above = [row for row in range(found[0][0]) if cell_text(column[row])][-2:]
            # A title is alone in its row, and may well mention age.
            headings[index] = [
                cell_text(column[row])
                for row in above
                if sum(map(bool, grid[row])) > 1 or len(cell_text(column[row]).split()) < 3
            ]
            ages[index] = [age for _, age in found]
    headed = [index for index in ages if any(map(is_age_heading, headings[index]))]
    issue = [index for index in headed if any(map(is_issue_age_heading, headings[index]))]
    has_durations = any(says_duration(text, True) for texts in headings.values() for text in texts)
    if len(issue) == 1 and has_durations and len(set(ages[issue[0]])) < len(ages[issue[0]]):
        return issue  # Any other age in such a row follows from these two.
    if headed:
        later = [
            index
            for before, index in pairwise(headed)
            if not any(map(is_attained_age_heading, headings[index]))
            # Right beside the ages may stand their copy, or the width of each age group.
            and not (index == before + 1 and set(ages[index]) in (set(ages[before]), {1}))
        ]
        return [headed[0], *later]
    possible = [
        index
        for index in ages
        if not any(kind_of(text) or is_duration_heading(text) for text in headings[index])
        and len(ages[index]) > 0.8 * sum(is_number(row[index]) for row in grid)
    ]
    # One age has nothing to count; and rates such as 0, 0, 1 are no rival to the ages.
    if possible[:1] == [0] and len(grid[0]) == 2 and is_consecutive(ages[0]):
        return possible[:1]
    return _counting({index: ages[index] for index in possible})


def is_consecutive(ages: Iterable[int]) -> bool:
    return all(after == before + 1 for before, after in pairwise(sorted(ages)))


def _counting(ages: dict[int, list[int]]) -> list[int]:
    rises = {}
    for index, column in ages.items():
        steps = [after - before for before, after in pairwise(column) if after != before]
        if steps.count(1) > len(steps) / 2:
            rises[index] = steps.count(1)
    counting = [index for index in rises if rises[index] > max(rises.values()) / 4]
    for left, right in pairwise(counting):
        if right == left + 1:
            raise ActuarialError(
                f"The ages could be in column {column_letters(left)} or "
                f'{column_letters(right)}. Head their column "age".'
            )
    # Ages that run backwards or have gaps still count, so that a gap can be named.
    ordered = [i for i, column in ages.items() if sorted(column) in (column, column[::-1])]
    return counting or [index for index in ordered[:1] if len(set(ages[index])) > 1]
