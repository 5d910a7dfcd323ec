"""The arguments that functions share: each one's type in the engine, its kind and its help."""

from typing import Annotated, Any, TypedDict

from xl_actuarial.arguments import words
from xl_actuarial.declaring.annotations import Default
from xl_actuarial.declaring.kinds.curves import CurveKind
from xl_actuarial.declaring.kinds.ranges import LONGEST_TERM, RATE, TableKind
from xl_actuarial.declaring.kinds.single_values import Count, Number, Share, Text, Years
from xl_actuarial.engine.interest.discounting import Curve
from xl_actuarial.engine.numbers import Numbers
from xl_actuarial.engine.policies.terms import Product
from xl_actuarial.engine.survival.life import Assumption
from xl_actuarial.engine.survival.table import MortalityTable
from xl_actuarial.engine.valuation.streams import Event

LARGEST_AMOUNT = 1e30
AMOUNT = Number(-LARGEST_AMOUNT, LARGEST_AMOUNT)
MONEY = Number(0, LARGEST_AMOUNT)
SHARE = Share(0, 1)
YEARS = Years(LONGEST_TERM)
_AGE = Years(1000)
_TABLE = TableKind()

Table = Annotated[
    MortalityTable,
    _TABLE,
    'A table\'s name, such as "TMI4-M"; a law from MORTALITY_LAW; or a range of ages and rates.',
]
Rate = Annotated[Numbers, RATE, "Annual effective interest rate, such as 5%."]
Age = Annotated[
    Numbers,
    _AGE,
    "The age, whole or not. It is a policy's age at issue, and a select table's age at selection.",
]
Term = Annotated[Numbers, YEARS, "Years until maturity."]
TermOrLife = Annotated[
    Numbers,
    Years(LONGEST_TERM, words.FOR_LIFE),
    "Years of cover or payment, after any deferral. Left out: for life.",
]
Deferral = Annotated[Numbers, YEARS, "Years before cover or payment starts."]
Guarantee = Annotated[Numbers, YEARS, "Years that an annuity is paid whatever happens, once begun."]
Frequency = Annotated[
    float,
    words.FREQUENCIES,
    'How many payments are made in a year: a number, "monthly" or "continuous". They add up '
    "to the yearly amount.",
]
ClaimFrequency = Annotated[
    Frequency,
    'With 1, a death is paid at the end of its year. With 12 or "monthly", it is paid at '
    'the end of its month. With "continuous", it is paid at once.',
]
Timing = Annotated[Event, words.TIMINGS, '"due" (in advance) or "immediate" (in arrears).']
Method = Annotated[
    words.Method,
    words.METHODS,
    'How to value a part of a year: "udd", "constant_force", "balducci", "exact", '
    '"woolhouse2" or "woolhouse3".',
]
BetweenAges = Annotated[
    Assumption,
    words.ASSUMPTIONS,
    'How deaths are spread within a year of age: "udd" (evenly), "constant_force", '
    '"balducci", or "exact" for a law.',
]
ProductName = Annotated[
    Product,
    words.PRODUCTS,
    '"whole_life", "term", "endowment", "pure_endowment" or "annuity".',
]
Moment = Annotated[int, Count(1, 10), "2 for the second moment of the present value."]
First = Annotated[Numbers, AMOUNT, "The first year's amount."]
Step = Annotated[Numbers, AMOUNT, "Added to the amount each year. May be negative."]
Growth = Annotated[Numbers, RATE, "Yearly compound growth of the amount, such as 3%."]
Duration = Annotated[Numbers, _AGE, "Years since selection: the life is now age + duration."]
Radix = Annotated[
    Numbers,
    Number(0, LARGEST_AMOUNT, above=True),
    "The number alive at the table's first age. Left out: the table's own number, or else 100,000.",
]
Cause = Annotated[
    str | None, Text(), 'On a decrement table, the cause of exit that counts. Left out: "any".'
]
SpotCurve = Annotated[
    Curve | None,
    CurveKind(),
    "Two columns, of terms and yearly spot rates, or the result of SPOT_CURVE. rate is "
    "added to each spot rate, so give a rate of 0 to use the curve alone.",
]


class Lives(TypedDict):
    duration: Annotated[Duration, Default(0)]
    age2: Annotated[Age, "The second life's age."]
    table2: Annotated[MortalityTable | None, _TABLE, "The second life's table. Left out: table."]
    age3: Annotated[Age, "A third life's age."]
    table3: Annotated[MortalityTable | None, _TABLE, "The third life's table. Left out: table."]
    age4: Annotated[Age, "A fourth life's age."]
    table4: Annotated[MortalityTable | None, _TABLE, "The fourth life's table. Left out: table."]
    status: Annotated[
        Any,
        words.STATUSES,
        'Who must be alive: "joint" (the default), "last_survivor", "reversionary" or '
        '"joint_survivor". AX and QX also take "dies_first" and "dies_second".',
    ]
    survivor_share: Annotated[
        Numbers,
        SHARE,
        'For "joint_survivor": the share that the second life gets after the first has died.',
    ]


class Valued(Lives):
    """The options of every present value of a life."""

    curve: SpotCurve


class Varying(Valued):
    first: Annotated[First, Default(1)]
    step: Annotated[Step, Default(0)]
    growth: Annotated[Growth, Default(0)]
