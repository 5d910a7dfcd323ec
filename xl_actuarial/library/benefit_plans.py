"""The statutory severance plans, and the tax on severance. tables/benefits has their sources."""

from functools import cache
from itertools import product

from xl_actuarial.engine.employees.plans import Bands, Exit, Plan
from xl_actuarial.engine.errors import ActuarialError, Code
from xl_actuarial.library.bundled import shipped_columns
from xl_actuarial.reading.text import quoted, words

_ACT = ("uu", "uuk", "undangundang", "law", "act")
_REGULATION = ("pp", "peraturanpemerintah")
_LAWS = {
    "UU13-2003": (_ACT, 13, 2003),
    "PP35-2021": (_REGULATION, 35, 2021),
    "UU27-2026": (_ACT, 27, 2026),
}
PLAN_NAMES = tuple(_LAWS)
NEW_LAW = "UU27-2026"
_CAUTION = "Its scales come from an unofficial copy of the act, not from the gazette: check them."


@cache
def plan_spellings(name: str) -> tuple[str, ...]:
    """Without spaces or marks: "UU No. 13 Tahun 2003" is "uuno13tahun2003"."""
    kinds, number, year = _LAWS[name]
    years = ("", *(f"{word}{year}" for word in ("", "tahun", "thn", "th", "of")))
    return tuple(map("".join, product(kinds, ("", "no", "nomor"), [str(number)], years)))


def find_plan(spelling: str) -> Plan:
    said = "".join(words(spelling[:100]))
    for name in _LAWS:
        if said in plan_spellings(name):
            return _statutory(name)
    names = ", ".join(f'"{name}"' for name in PLAN_NAMES)
    message = f"There is no plan {quoted(spelling)}. Give {names}, or a range of your own."
    raise ActuarialError(message, Code.NA)


@cache
def _statutory(name: str) -> Plan:
    columns = shipped_columns(f"benefits/{name.lower()}.csv")
    months = {cause: columns[cause.value] for cause in Exit}
    return Plan(columns["service"], months, name, _CAUTION if name == NEW_LAW else "")


@cache
def severance_tax() -> Bands:
    columns = shipped_columns("benefits/pp68-2009-tax.csv")
    return Bands(columns["from"], columns["rate"])
