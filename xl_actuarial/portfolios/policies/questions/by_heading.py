"""Headings that mean different things in different offices, or that only resemble an input's."""

from xl_actuarial.engine.policies.terms import Product
from xl_actuarial.portfolios.extracts.cells import figure_in
from xl_actuarial.portfolios.extracts.columns.unread import (
    any_cell,
    bare_figures,
    by_name,
    by_resemblance,
    unit_question,
)
from xl_actuarial.portfolios.extracts.fields import (
    Column,
    Form,
    Question,
    Supply,
    spelling_key,
)
from xl_actuarial.portfolios.policies import first_release
from xl_actuarial.portfolios.policies.codes import is_channel, products_of
from xl_actuarial.portfolios.policies.questions.by_cells import by_cells, changes_nothing
from xl_actuarial.portfolios.policies.questions.in_force import about_exits
from xl_actuarial.portfolios.policies.questions.loans import rate_of_loans
from xl_actuarial.portfolios.policies.questions.options import about_options
from xl_actuarial.reading.text import fold

LENGTH = "term|period|duration|tenor"
FROM_ONE = "looks like time, but that is 0 at issue, when a count of periods is 1."
_EXPENSES = "alpha beta gamma initial_pct renewal_pct initial_fixed renewal_fixed claim_fixed"
# What a heading may be, if it says just this. A draft fills in only the likely ones.
_LIKELY = {
    "sum_insured": "principal, loan amount|jumlah|value",
    "end_date": "falldue, falldue date",
}
_POSSIBLE = {
    "premium_term": f"premium|pay years, premium|pay {LENGTH} ?, premiumterm ?",
    "premium_end_date": "premium|pay end, premium|pay end date, premium pay of date",
    "term": f"{LENGTH}, {LENGTH} ?, cover|end years",
    "sum_insured": "sumassured|sum|face|cover|benefit|amount|annuity, sumassured ?, loan, "
    "annuity|benefit amount, sum ?",
    "premium": "premium, premium amount|total|modal|instalment",
    "age": "age, age ?",
    "rate": "interest ?, discount rate",
    "time": "elapsed|inforce ?, duration ?",
    "deferral": "deferral ?",
    _EXPENSES: "expense|commission|overhead, expense|commission|overhead ?|rate|renewal|claim|exp, "
    "exp overhead|renewal|claim|?",
}
_LETTERS = {"x": "age", "n": "term", "m": "premium_term", "t": "time", "i": "rate", "y": "age2"}
# Inputs whose names are in many a heading, and whose absence cannot mislead.
_HARMLESS = {"sex", "sex2", "status", "premium", "birth_date", "issue_date", "valuation_date"}
_LATER_LIVES = {"third": "3", "fourth": "4"}


def question(form: Form, column: Column, name: str | None, supply: Supply) -> Question | None:
    """`name` is the field that the column would be read as."""
    if name == "duration" or (name is None and _is_duration(column)):
        return _duration(form, column, name, supply)
    if name is None:
        askers = (_later_life, about_exits, _later_option, _policy_year, by_cells, _unread)
        asked = next(filter(None, (ask(form, column, supply) for ask in askers)), None)
        if option := about_options(form, column, supply):
            # It has the better cure, unless the column is in doubt for another reason.
            if option.stops or not (asked and asked.stops):
                asked = option
            elif option.fields == ["timing"]:
                asked = option._replace(stops=True)
        return None if asked is None or changes_nothing(form, asked, supply) else asked
    if name == "count":
        return _count(column, supply)
    if name == "rate":
        return rate_of_loans(column, supply)
    if form.spelled(column.text):
        return None
    if name == "term":
        return _tenor(form, column)
    if name == "premium_term" and "period" in column.heading.words:
        figures = set(map(figure_in, column.cells))
        if 12 in figures and figures <= {1, 2, 3, 4, 6, 12} and not supply.in_file("frequency"):
            why = "may be the years of premiums (premium_term), or how many a year (frequency)."
            return Question(column, why, [name, "frequency"])
    return _months_apart(column, name) if name.endswith("frequency") else None


def _lacks_term(supply: Supply) -> bool:
    for_life = {Product.WHOLE_LIFE, Product.ANNUITY}
    products = products_of(supply.cells("product"))
    return not supply.can_tell("term") and not (products and products <= for_life)


def _unread(form: Form, column: Column, supply: Supply) -> Question | None:
    if column.cells and all(map(is_channel, column.cells)):
        return None  # A "payment mode" may say how premiums are paid, and not how often.
    needed = {name for name, entry in form.fields.items() if entry.example}
    needed |= {"term", "end_date"} if _lacks_term(supply) else set()
    name = _LETTERS.get(fold(column.text))
    if name and not supply.can_tell(name) and any_cell(column, form.fields[name].fits):
        return Question(column, f"may be {name}.", [name], stops=name in needed)
    wanted = {*needed, "sum_insured"}  # A list of loans is not meant to be valued for a sum of 1.
    likely = {name: said for name, said in _LIKELY.items() if name in wanted}
    return (
        by_name(form, column, supply)
        or by_resemblance(form, column, supply, likely, wanted, is_guess=True)
        or by_resemblance(form, column, supply, _POSSIBLE, needed)
        or _money(column, supply)
    )


def _money(column: Column, supply: Supply) -> Question | None:
    """Without a sum, every figure is for a sum of 1."""
    sizes = [figure_in(cell) or 1 for cell in column.first_cells]
    is_money = sizes and all(size >= 1000 and size % 100 == 0 for size in sizes)
    if is_money and not supply.has("sum_insured") and not column.heading.says("aside|number"):
        return Question(column, "may be sum_insured.", ["sum_insured"], stops=False)
    return None


def _later_life(form: Form, column: Column, supply: Supply) -> Question | None:
    """Beside a second life, a third or a fourth is surely insured too."""
    number = _LATER_LIVES.get(column.heading.whose)
    name, _ = form.named(column.heading) or ("", False)
    if not number or not (name and form.fields[name].of_second):
        return None
    name, age = name + number, f"age{number}"
    if name in supply.columns or not any_cell(column, form.fields[name].fits):
        return None
    if name.startswith("birth") and age in supply.columns:
        return None
    if supply.can_tell(age) or supply.can_tell("age2"):
        why = f"looks like a {column.heading.whose} life's: {name}."
        return Question(column, why, [name], is_guess=True)
    return Question(column, "is not used: nothing gives a second life.", stops=False)


def _count(column: Column, supply: Supply) -> Question | None:
    """A sum that is already the whole row's must not be taken count times."""
    sums, counts = supply.columns.get("sum_insured"), set(map(figure_in, column.cells))
    if sums is None or "total" not in sums.heading.words or counts == {1}:
        return None
    why = f'would multiply "{sums.text}". Is that the sum of each policy, not of the whole row?'
    return Question(column, why, ["count"])


def _is_duration(column: Column) -> bool:
    rest = column.heading.words - {"current"}
    return column.heading._replace(words=rest).is_just("duration") and not column.heading.whose


def _duration(form: Form, column: Column, name: str | None, supply: Supply) -> Question | None:
    """Offices mean the years since issue, or the term. RESERVE means the years since selection."""
    if not name and not any_cell(column, form.fields["time"].fits):
        return None
    if _lacks_term(supply):
        why = "may be the years since issue (time), or the length of the cover (term)."
        return Question(column, why, ["time", "term", *filter(None, [name])])
    if "time" in supply.columns or (not name and supply.can_tell("time")):
        return None
    why = "looks like time, the years since issue."
    if name:
        why += " The input called duration is the years between selection and issue."
    unclear = unit_question(column, column.heading.unit, form.fields["time"])
    # The first release gave the premiums of a file with "dur", and no reserves.
    stops = "duration" in first_release.inputs_within(column.text)
    return (unclear or Question(column, why, ["time"], is_guess=True))._replace(stops=stops)


def _later_option(form: Form, column: Column, supply: Supply) -> Question | None:
    name = form.synonyms.get(spelling_key(column.text), "")
    if not name and (found := form.named(column.heading)):
        whose = column.heading.whose
        name = found[0] + _LATER_LIVES.get(whose, whose)
    if name not in form.fields or not form.fields[name].on_request or name in supply.columns:
        return None
    if name == "commission" or (name == "cover" and not supply.has("sum_insured")):
        return None  # More often an amount than the schedule of that name.
    if first_release.inputs_within(column.text) - _HARMLESS - supply.columns.keys():
        return Question(column, f"looks like {name}.", [name], is_guess=True)
    why = f"is not used: {name} is an option that is read only from a column that you assign."
    return Question(column, why, [name], stops=False)


def _policy_year(form: Form, column: Column, supply: Supply) -> Question | None:
    said = column.heading
    is_count = said.words & {"policy", "ke"} and said.words <= {"policy", "ke", "years"}
    if not is_count or "years" not in said.unit or supply.can_tell("time"):
        return None
    why = f'{FROM_ONE} A layout can say so: time = {{ heading = "{column.text}", plus = -1 }}.'
    return (
        Question(column, why, stops=False) if any_cell(column, form.fields["time"].fits) else None
    )


def _tenor(form: Form, column: Column) -> Question | None:
    """Banks count a loan's tenor in months, and seldom say so."""
    if column.heading.unit or not column.heading.words & {"tenor", "loan"}:
        return None
    if column.cells and not bare_figures(column):
        return None
    why = "looks like term, but does not say whether in months or in years."
    in_months = unit_question(column, frozenset(), form.fields["term"])
    return in_months or Question(column, why, ["term"], unit="")


def _months_apart(column: Column, name: str) -> Question | None:
    """1, 3, 6 and 12 are months between payments, and 1, 2, 3 and 4 are codes."""
    if "months" in column.heading.unit or {3, 6} & set(map(figure_in, column.cells)):
        why = f"looks like {name}, but its figures may be months or codes, not payments a year."
        return Question(column, why, [name], unit="")
    return None
