"""Columns whose cells are the words of an input, whatever their headings say.

Such cells prove the result wrong only under a heading that is about the policy. A newsletter may
be monthly too, so any other column gets a note.
"""

from xl_actuarial.engine.policies.terms import SINGLE
from xl_actuarial.portfolios.extracts.advice import as_typed
from xl_actuarial.portfolios.extracts.cells import is_yes
from xl_actuarial.portfolios.extracts.fields import Column, Form, Question, Supply
from xl_actuarial.portfolios.policies.codes import FREQUENCY_CODES, is_frequency_word
from xl_actuarial.reading.headings.heading import UNKNOWN
from xl_actuarial.reading.headings.vocabulary import FILLERS
from xl_actuarial.reading.text import fold

_MOST_WORDS = 30  # A column with more different cells is no list of words.
_OF_PREMIUMS = FILLERS | {"premium", "pay", "instalment", "interval", "method", "basis", "single"}
_OF_PREMIUMS |= {"period", "plan", "term", "flag"}
_OF_COVER = FILLERS | {"cover", "benefit", "sumassured", "plan", "product", "term", "basis"}
_REGULAR = {"regular", "regularpremium", "regularpay", "rp", "reguler", "berkala", "premiberkala"}
_SHAPES = {"decreasing", "reducing", "increasing", "escalating", "indexed", "menurun", "meningkat"}
_VARYING = ("step", "growth", "cover", "loan_rate")


def by_cells(form: Form, column: Column, supply: Supply) -> Question | None:
    if not 0 < len(column.cells) <= _MOST_WORDS or column.heading.whose == "other":
        return None
    askers = (_single_premiums, _frequency, _shape, _names)
    return next(filter(None, (ask(form, column, supply) for ask in askers)), None)


def changes_nothing(form: Form, asked: Question, supply: Supply) -> bool:
    """Whether every cell, all the way down, says what holds without the column."""
    if len(asked.fields) != 1 or asked.is_guess or supply.in_file(asked.fields[0]):
        return False
    return _repeats(form, asked.column, asked.fields[0], supply)


def _repeats(form: Form, column: Column, name: str, supply: Supply) -> bool:
    entry = form.fields[name]
    usual = supply.constants.get(name, entry.parameter.default)
    if usual is None or not column.is_whole or column.heading.unit - {"years", "yearly"}:
        return False
    meant = entry.meaning(usual)
    return meant is not None and all(entry.meaning(cell) == meant for cell in column.cells)


def _facts(column: Column) -> dict[str, str]:
    """What each cell says. A yes under "Is monthly" says monthly."""
    said = fold(column.text).removeprefix("is").removesuffix("flag").removesuffix("ind")
    is_flag = len(column.cells) < 3 and said not in ("", "frequency") and len(said) != 1
    cells = (str(cell).strip() for cell in column.cells)
    return {cell: said if is_flag and is_yes(cell) else fold(cell) for cell in cells}


def _is_single(cell: object) -> bool:
    return FREQUENCY_CODES.get(fold(str(cell))) == SINGLE


def _single_premiums(form: Form, column: Column, supply: Supply) -> Question | None:
    """A column of modes often says "annual" of these too."""
    said, facts = column.heading, _facts(column)
    is_of_premiums = said.says("premium|pay|interval") and said.words <= _OF_PREMIUMS
    is_coded = is_of_premiums and set(facts.values()) == {"s", "r"}
    singles = [
        cell for cell, fact in facts.items() if _is_single(fact) or (is_coded and fact == "s")
    ]
    if not singles or not (is_of_premiums or _REGULAR & {*facts.values()} or is_yes(singles[0])):
        return None
    if any(map(_is_single, supply.cells("frequency"))) or supply.in_file("premium_term"):
        return None
    if (
        all(map(is_frequency_word, facts))
        and not is_yes(singles[0])
        and not supply.has("frequency")
    ):
        return None  # It can be read as frequency.
    section = f"[by.{as_typed(column.text)}.{as_typed(singles[0])}]"
    why = f'marks single premiums. In a layout, put frequency = "single" under {section}.'
    return Question(column, why, stops=said.words <= _OF_PREMIUMS and said.words != {"single"})


def _frequency(form: Form, column: Column, supply: Supply) -> Question | None:
    said, texts = column.heading, set(_facts(column).values())
    known = set(filter(is_frequency_word, texts))
    is_of_premiums = said.says("premium|pay|instalment|interval") and said.words <= _OF_PREMIUMS
    are_words = 2 * len(known) >= len(texts) and max(map(len, known - {"single"}), default=0) > 3
    are_codes = texts <= known | {"s"} and (len(known) > 2 or (is_of_premiums and "m" in known))
    is_of_another = not said.words <= _OF_PREMIUMS | {UNKNOWN, "years", "yearly"}
    if (
        not (are_words or are_codes)
        or is_of_another
        or form.named(said)
        or supply.in_file("frequency")
    ):
        return None
    if supply.has("frequency") or any(map(is_yes, known ^ column.folded_cells)):
        return Question(column, "is not used, though it says how often.", stops=False)
    return Question(column, "looks like frequency, by its cells.", ["frequency"], is_of_premiums)


def _shape(form: Form, column: Column, supply: Supply) -> Question | None:
    said = column.heading
    if _SHAPES.isdisjoint(_facts(column).values()) or any(map(supply.has, _VARYING)):
        return None
    if not said.words <= _OF_COVER | {UNKNOWN}:
        return None
    why = "seems to mark cover that is not level. A layout can give its codes step or loan_rate."
    return Question(column, why, stops=said.words <= _OF_COVER and bool(said.words - FILLERS))


def _names(form: Form, column: Column, supply: Supply) -> Question | None:
    """Each cell is the name of a product, a table, a basis or a status."""
    if not all(isinstance(cell, str) and cell.strip()[:3].isalpha() for cell in column.cells):
        return None
    for name in ("product", "table", "basis", "status"):
        entry = form.fields[name]
        if supply.in_file(name) or (name == "status" and not supply.can_tell("age2")):
            continue
        if not all(map(entry.fits, column.cells)) or _repeats(form, column, name, supply):
            continue
        if supply.has(name):
            return Question(column, f"is not used, though it names a {name}.", stops=False)
        why = f"looks like {name}, by its cells."
        return Question(column, why, [name], stops=bool(entry.example) or name == "status")
    return None
