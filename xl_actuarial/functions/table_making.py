"""Functions that name, make or list tables."""

from typing import Annotated

from xl_actuarial.arguments import words
from xl_actuarial.arguments.common import AMOUNT, SHARE, Table
from xl_actuarial.declaring.declaration import declare
from xl_actuarial.declaring.kinds.ranges import ScaleKind
from xl_actuarial.declaring.kinds.single_values import Count, Flag, Number, Setting, Text
from xl_actuarial.declaring.spills import Spill
from xl_actuarial.engine.errors import ActuarialError, Code, require
from xl_actuarial.engine.survival import adjustments
from xl_actuarial.engine.survival.table import ImprovementScale, MortalityTable
from xl_actuarial.library import law_text, list_tables

FAMILY = "Making tables"

LawName = Annotated[
    str,
    words.LAWS,
    '"makeham", "gompertz", "weibull", "de_moivre", "constant", "kannisto", "beard" or '
    '"heligman_pollard".',
]
_Constant = Annotated[float | None, Setting(AMOUNT)]
_Year = Annotated[int, Count(1700, 2300)]


@declare(FAMILY, gives_text=True)
def mortality_law(
    law: LawName,
    p1: Annotated[
        _Constant,
        "The first parameter: A for most laws, B for Gompertz, k for Weibull, omega for de "
        "Moivre, or mu for a constant force.",
    ],
    p2: Annotated[
        _Constant,
        "The second parameter: B for most laws, c for Gompertz, n for Weibull, or the power for "
        "de Moivre (1 if left out).",
    ] = None,
    p3: Annotated[
        _Constant,
        "The third parameter: c for Makeham, K for Beard, C for Kannisto (0 if left out), or C "
        "for Heligman-Pollard.",
    ] = None,
    p4: Annotated[
        _Constant, "The fourth parameter: C for Beard (0 if left out), or D for Heligman-Pollard."
    ] = None,
    p5: Annotated[_Constant, "Heligman-Pollard's E."] = None,
    p6: Annotated[_Constant, "Heligman-Pollard's F."] = None,
    p7: Annotated[_Constant, "Heligman-Pollard's G."] = None,
    p8: Annotated[_Constant, "Heligman-Pollard's H."] = None,
) -> str:
    """Text that names a law of mortality, to use as any function's table.

    Most laws give the force of mortality μ at age x. For Makeham, μ = A + B c^x. For Gompertz, μ =
    B c^x. For Weibull, μ = k x^n. For de Moivre, μ = power/(omega - x). For Beard, μ = C + A
    e^(Bx)/(1 + K A e^(Bx)), and Kannisto is the same with K = 1.

    Heligman and Pollard's law gives the odds of dying within a year: q/p = A^((x + B)^C) + D e^(-E
    ln²(x/F)) + G H^x.

    =PX(MORTALITY_LAW("de_moivre", 100), 20, 40) gives 0.500000 (Mandur 2011, Example 2.14)
    """
    boxes = [p1, p2, p3, p4, p5, p6, p7, p8]
    given = [p for p in boxes if p is not None]
    if None in boxes[: len(given)]:
        message = f"p{boxes.index(None) + 1} is blank, but a later parameter is not."
        raise ActuarialError(message, Code.VALUE)
    return law_text(law, given)


@declare(FAMILY, spills=True)
def adjust_table(
    table: Table,
    multiplier: Annotated[float, Number(0, 100), "Multiplies every rate, such as 150%."] = 1,
    age_shift: Annotated[
        int,
        Count(-100, 100),
        "Years that are added to the age. With 3, a person of 40 has the rates of age 43.",
    ] = 0,
    *,
    extra_force: Annotated[float, SHARE, "Added to the force of mortality at every age."] = 0,
    ultimate: Annotated[bool, Flag(), "TRUE drops the select rates."] = False,
    close: Annotated[bool, Flag(), "TRUE ends an open table with q = 1 a year later."] = False,
) -> MortalityTable:
    """Spills a table with higher or lower rates of death, which any function accepts.

    The rate for age x is read at age x + age_shift. It is multiplied by multiplier, but cannot go
    above 1. Then the chance of living for the year is multiplied by e^-extra_force. A rate of 1
    stays 1.

    =QX(ADJUST_TABLE("TMI4-M", 200%, 10), 30) gives 0.003460 (twice TMI IV's 0.00173 at age 40)
    """
    table = adjustments.ultimate_part(table) if ultimate else table
    table = adjustments.shifted(adjustments.rated(table, multiplier, extra_force), age_shift)
    return table.closed() if close else table


@declare(FAMILY, spills=True)
def blend_tables(
    table: Table,
    table2: Annotated[Table, "The other table."],
    weight: Annotated[float, SHARE, "The share of the first table, such as 60%."],
) -> MortalityTable:
    """Spills a blend of two tables, such as a unisex one.

    At each age, the rate is weight × the first table's rate + (1 - weight) × the second table's.

    =QX(BLEND_TABLES("TMI4-M", "TMI4-F", 60%), 40) gives 0.001510 (0.6 × 0.00173 + 0.4 × 0.00118)
    """
    return adjustments.blended(table, table2, weight)


@declare(FAMILY, spills=True)
def improve_table(
    table: Table,
    improvement: Annotated[
        ImprovementScale,
        ScaleKind(),
        "The yearly fall in mortality. Give one rate, a range of rates by age, a range by age "
        "and year, or the name of a scale.",
    ],
    base_year: Annotated[_Year, "The calendar year of the table's rates."],
    birth_year: Annotated[_Year, "The year in which the generation was born."],
) -> MortalityTable:
    """Spills the table of one generation, whose mortality improves as it ages.

    The generation reaches age x in the year birth_year + x. Its rate is the table's q(x),
    multiplied by (1 - improvement) for each year after base_year, up to and including that one.

    =QX(IMPROVE_TABLE("TMI4-M", 1%, 2019, 1981), 40) gives 0.001695573 (0.00173 × 0.99²)
    """
    return adjustments.improved(table, improvement, base_year, birth_year)


@declare(FAMILY, spills=True)
def tables(
    search: Annotated[str, Text(), "Words to look for in names and sources."] = "",
) -> Spill:
    """Spills the name, ages, kind and source of each table in the library.

    It lists the bundled tables and your own, and searches the SOA's if they are installed.

    =INDEX(TABLES("CSO1941"), 2, 1) gives "CSO1941" (the library)
    """
    found = list_tables(search)
    require(bool(found), 'No table matches "{search}".', Code.NA, search=search)
    rows: Spill = [[entry.name, entry.ages, entry.kind, entry.source] for entry in found]
    return [["name", "ages", "kind", "source"], *rows]
