"""Tables with several causes of exit."""

from typing import Annotated, Any

from xl_actuarial.arguments import words
from xl_actuarial.arguments.common import LARGEST_AMOUNT
from xl_actuarial.declaring.declaration import declare
from xl_actuarial.declaring.kinds.decrements import CausesKind
from xl_actuarial.declaring.kinds.ranges import TableKind
from xl_actuarial.declaring.kinds.single_values import Flag, Number, Text
from xl_actuarial.engine.survival.decrements.associated_rates import Conversion
from xl_actuarial.engine.survival.decrements.making import Form
from xl_actuarial.engine.survival.table import MortalityTable
from xl_actuarial.engine.valuation.results import Explained
from xl_actuarial.functions.table_making import FAMILY


@declare(FAMILY, spills=True)
def decrement_table(
    rates: Annotated[
        Any,
        CausesKind(),
        'A range with a column "age", and then a column for each cause, headed with its name. A '
        'heading such as "retirement_exact" is for exits at that exact age.',
    ],
    kind: Annotated[
        Form | None,
        words.FORMS,
        'What the figures are: "dependent" rates (if left out), "independent" rates, a "force", '
        'or "counts" of people. Counts need a column lx too.',
    ] = None,
    method: Annotated[
        Conversion | None,
        words.CONVERSIONS,
        'How rates are converted. "udd" (if left out) spreads exits evenly over the year in the '
        'multiple table. "udd_single" does so in each cause\'s own table.',
    ] = None,
    *,
    table: Annotated[
        MortalityTable | None, TableKind(), "A mortality table or law, to add the cause death."
    ] = None,
    banded: Annotated[
        bool, Flag(), "With TRUE, each row's rates hold from its age until the age of the next row."
    ] = False,
    at_end: Annotated[
        str | None,
        Text(),
        "The name of a cause whose exits happen at the end of each year. Its rate is a share of "
        "the survivors.",
    ] = None,
    radix: Annotated[
        float | None,
        Number(0, LARGEST_AMOUNT, above=True),
        "The number of people at the first age. Left out: the first lx in rates, or else 100,000.",
    ] = None,
    show: Annotated[
        Form,
        words.SHOWN_FORMS,
        'What to show: the "counts" of people, the "dependent" rates or the "independent" rates.',
    ] = Form.COUNTS,
) -> Explained:
    """Spills a multiple decrement table, which any function accepts as its table.

    People leave by several causes, such as death and lapse. l(x+1) is l(x) less the exits by all of
    them. In other functions, to survive then means to avoid every cause. Their option cause picks
    the exit that is paid on.

    =QX(DECREMENT_TABLE({"age","death","lapse";46,0.012,0.1;47,0.013,0.1}), 46, 2, "cause", "death")
    gives 0.02354 (Camilli, Duncan and London, Models for Quantifying Risk, Example 13.2)
    """
    from xl_actuarial.library.decrements.spilling import DecrementSpill, reading_of

    reading = reading_of(rates, kind, method, at_end)
    return DecrementSpill(rates, reading, banded, table, radix, show)
