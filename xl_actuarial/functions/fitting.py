"""Functions that make a table from experience."""

from math import inf
from typing import Annotated

from xl_actuarial.arguments import words
from xl_actuarial.arguments.common import MONEY
from xl_actuarial.declaring.declaration import declare
from xl_actuarial.declaring.kinds.observations import (
    AGES,
    Exposures,
    ExposuresKind,
    Observations,
    TableAsGiven,
    TableAsGivenKind,
    side_by_side,
)
from xl_actuarial.declaring.kinds.single_values import Count, Flag, Number
from xl_actuarial.declaring.notes import Call, Notes, note
from xl_actuarial.engine.errors import Code, require
from xl_actuarial.engine.numbers import Floats
from xl_actuarial.engine.survival.laws import OLDEST_AGE
from xl_actuarial.engine.valuation.results import Explained
from xl_actuarial.functions.table_making import FAMILY, LawName

_Age = Annotated[int | None, Count(0, OLDEST_AGE)]
_Counts = Annotated[Floats, Observations(MONEY)]
_ADULT = 15
_DEATHS_A_PARAMETER = 10  # The usual rule of thumb for a fit by likelihood.


@declare(FAMILY, gives_text=True)
def fit_law(
    table: Annotated[
        TableAsGiven,
        TableAsGivenKind(),
        "The rates to fit: a name, a range of ages and rates, or what EXPOSURE spills.",
    ],
    law: LawName,
    from_age: Annotated[_Age, "The first age to fit. Left out: the table's first."] = None,
    to_age: Annotated[
        _Age, "The last age to fit. Left out: the table's last age, not counting a final rate of 1."
    ] = None,
    *,
    exposure: Annotated[
        Exposures | None,
        ExposuresKind(MONEY),
        "The number of lives exposed at each age, youngest first. Or give two columns, of ages "
        "and exposures.",
    ] = None,
    gaps: Annotated[
        bool, Flag(), "TRUE if the ages have gaps, and each rate is still for one year of age."
    ] = False,
    background: Annotated[
        bool, Flag(), "FALSE fits Kannisto's or Beard's law without its constant term, C."
    ] = True,
) -> Explained:
    """Text that names the law that best fits a table, to use as any function's table.

    With exposure, the fit makes the observed deaths as likely as possible, under the binomial
    distribution. Without it, the fit is by least squares on ln(-ln p). EXPLAIN shows the
    parameters, the residuals and their standard error.

    =MUX(FIT_LAW("SULT", "makeham", 25, 90), 60) gives 0.00322153
    (0.00022 + 0.0000027 × 1.124^60, the law of the SOA Standard Ultimate Life Table)
    """
    from xl_actuarial.library.fitted import FittedLaw

    require(
        gaps or table.listed is None,
        'table has gaps between its ages. If each rate is for one year of age, give "gaps", TRUE. '
        "If each is for a whole group of ages, give the range to ABRIDGED_TABLE first.",
        Code.VALUE,
    )
    if table.spill:
        require(exposure is None, "table has its own exposure, so leave that out.", Code.VALUE)
        exposure = Exposures(table.spill.years, table.spill.exposure_at(from_age, to_age))
    table.table.require_life_table("table", "Give a range of ages and one cause's rates.")
    require(
        exposure is None or exposure.ages is not None or table.is_in_order,
        "table does not run from its youngest age, so exposure could be in either order. "
        "Sort both by age, or give exposure as two columns: ages and exposures.",
        Code.VALUE,
    )
    return FittedLaw(table.table, law, from_age, to_age, exposure, table.listed, background)


@note(fit_law)
def fit_that_the_data_do_not_support(call: Call) -> Notes:
    fit, law = call.outcome(), call.given["law"]
    young = fit.rates[fit.ages <= _ADULT]
    only_rises = law in ("gompertz", "makeham", "weibull", "kannisto", "beard")
    text = (
        "The fit includes the ages of childhood, where mortality falls. This law can only "
        "rise, so its rates for adults are pulled away from the table's. Give a from_age of "
        "20 or more."
    )
    yield only_rises and len(young) > 1 and young[0] > young.min(), text

    text = (
        "This law has a term for childhood, and the fit does not start at age 0. Its rates "
        "below the first fitted age can be far from true. Fit from age 0, or do not use them."
    )
    yield law == "heligman_pollard" and fit.ages[0] > 0, text

    text = (
        f"There are fewer than {_DEATHS_A_PARAMETER} deaths for each of the law's parameters, so "
        "chance decides much of its shape. Give more experience, or use a standard table."
    )
    deaths = inf if fit.exposure is None else fit.exposure @ fit.rates
    yield round(deaths, 6) < _DEATHS_A_PARAMETER * len(fit.parameters), text

    text = (
        "This is the best fit inside the law's limits. A closer fit lies outside them, so its "
        "rates at other ages can be far from true. Try another law, or other ages. "
        f"These parameters are held at a limit: {', '.join(fit.at_limits)}."
    )
    yield bool(fit.at_limits), text


@declare(FAMILY, spills=True)
def graduate(
    ages: Annotated[Floats, AGES, "Whole ages, with none missing between the first and the last."],
    deaths: Annotated[_Counts, "The deaths at each age."],
    exposure: Annotated[_Counts, "The lives exposed at each age, so that deaths/exposure is q."],
    smoothing: Annotated[
        float,
        Number(0, 1e15),
        "How much to smooth. 0 keeps the crude rates, and a larger number gives smoother ones.",
    ],
    order: Annotated[
        int,
        Count(1, 6),
        "Which differences between neighbouring rates are kept small. 2 pulls the rates towards "
        "a straight line, and 3 towards a parabola.",
    ] = 2,
    *,
    scale: Annotated[
        str,
        words.GRADUATION_SCALES,
        '"rate" smooths q. "logit" smooths ln(q/p), and suits ages with few deaths or none.',
    ] = "rate",
) -> Explained:
    """Spills a table of crude rates made smooth by Whittaker-Henderson, which any function accepts.

    The rates q balance a close fit against smoothness. They minimise Σ w (q - deaths/exposure)² +
    smoothing × Σ (Δ^order q)². The weight w is the exposure divided by the mean exposure, and Δ is
    the difference from one age to the next.

    On the logit scale, they minimise deviance / mean deaths + smoothing × Σ (Δ^order ln(q/p))². The
    deviance measures how badly the rates fit the deaths.

    =QX(GRADUATE({60;61}, {1;4}, {100;100}, 1, 1), 60) gives 0.020000
    (each of 0.01 and 0.04 moves a third of the way to the other)
    """
    from xl_actuarial.library.fitted import GraduatedTable

    ages, deaths, exposure = side_by_side({"ages": ages, "deaths": deaths, "exposure": exposure})
    return GraduatedTable(ages, deaths, exposure, smoothing, order, scale == "logit")
