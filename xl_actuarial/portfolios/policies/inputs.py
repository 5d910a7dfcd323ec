"""From a chunk of a policy file's columns to the arguments of RESERVE."""

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from xl_actuarial.arguments.words import STATUSES
from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.engine.policies.bases import CONDITIONAL
from xl_actuarial.engine.policies.expenses import Expenses
from xl_actuarial.engine.policies.terms import SINGLE, Product
from xl_actuarial.functions import Coded
from xl_actuarial.portfolios.extracts.advice import Cures
from xl_actuarial.portfolios.extracts.cells import figure_in
from xl_actuarial.portfolios.extracts.columns.matching import NAMED, SPELLED
from xl_actuarial.portfolios.extracts.columns.unread import (
    bare_figures,
    has_currencies,
    may_be_exits,
)
from xl_actuarial.portfolios.extracts.fields import Column, Question
from xl_actuarial.portfolios.extracts.layout import Layout
from xl_actuarial.portfolios.extracts.reader import Reader
from xl_actuarial.portfolios.extracts.values.chunk import Chunk
from xl_actuarial.portfolios.extracts.values.sexes import Sexes
from xl_actuarial.portfolios.policies.codes import products_of
from xl_actuarial.portfolios.policies.dates import (
    fill_from_dates,
    premium_term_from_dates,
    require_month_of_issue,
    take_years_of_issue,
    term_from_dates,
)
from xl_actuarial.portfolios.policies.fields import LIVES, POLICIES
from xl_actuarial.portfolios.policies.figure_checks import (
    doubt_blank_loan_rates,
    refuse_multiples_of_the_table,
    refuse_time_as_term,
)
from xl_actuarial.portfolios.policies.lives import choose_tables, leave_single_lives
from xl_actuarial.portfolios.policies.office_shorthand import (
    among,
    holds_instalments,
    take_instalments,
    take_single_premiums,
    take_terms_for_life,
)
from xl_actuarial.portfolios.policies.questions.in_force import holds_states
from xl_actuarial.portfolios.policies.questions.loans import repayment_questions
from xl_actuarial.reading.text import fold


class PolicyReader(Reader):
    """Its chunks hold `count`, and the dates and sexes, beside the arguments of RESERVE."""

    form = POLICIES

    def __init__(self, columns: Sequence[Column], layout: Layout, cures: Cures) -> None:
        super().__init__(columns, layout, cures)
        self.matching.questions = [*self.matching.questions, *repayment_questions(self)]
        start, today = self.supply.columns.get("issue_date"), self.supply.cells("valuation_date")
        for column in may_be_exits(self.unquestioned(), start, next(iter(today), None)):
            why = "is not used, but its dates may be those on which some policies ended."
            self.matching.ask(Question(column, f"{why} If so, take those rows out.", stops=False))
        kinds = set(map(holds_instalments, self.sources.get("premium", ())))
        if len(kinds) > 1:
            raise ActuarialError("Give the columns of premium all as instalments, or none.")
        self._are_figures_checked = False
        self.has_instalments = True in kinds
        if self.has("curve") and not self.has("rate"):
            self.constants.common["rate"] = 0.0
        self._has_conditional_basis = False

    @cached_property
    def sexes(self) -> Sexes:
        return Sexes()

    @cached_property
    def _has_annuities(self) -> bool:
        return Product.ANNUITY in products_of(self.supply.cells("product"))

    def missing(self) -> dict[str, str]:
        missing = super().missing()
        if self.has("curve"):
            missing.pop("rate", None)
        if "table" in missing and self.has("sex"):
            missing["table"] = "TMI4"
        guessed = {q.fields[0] for q in self.matching.questions if q.is_guess and q.stops}
        if self.has("loan_rate") or "loan_rate" in guessed:
            if "product" in missing:
                missing["product"] = "term"
            terms = self.sources.get("term", [])
            is_in_months = any("months" in source.unit for source in terms) or "term" in guessed
            if is_in_months and not self.has("benefit_frequency"):  # Yearly is surely not meant.
                missing["benefit_frequency"] = "monthly"
        return missing

    def require_answers(self) -> None:
        super().require_answers()
        self.require_time()
        if self.layout.rate_is_curve:
            self._refuse_a_second_rate()

    def _refuse_a_second_rate(self) -> None:
        if "rate" in self.sources:
            heading = self.heading("rate")
            source, cure = f'The column "{heading}"', f"add {self.cures.ignore(heading)}"
        elif "rate" in self.constants.key_of or self.constants.common["rate"]:
            source, cure = "The rate that is also given", "take that rate out"
        else:
            return
        raise ActuarialError(
            f"{source} would be added to every rate of the curve. To use the curve alone, {cure}. "
            "If it is a margin, give the curve with --set curve=FILE in place of --rate."
        )

    def require_time(self) -> None:
        require_month_of_issue(self)
        if self.has("valuation_date") and not self.has("issue_date"):
            if "valuation_date" in self.supply.constants or not self.has("time"):
                raise ActuarialError(
                    "A valuation date needs a column issue_date to count from. "
                    f"If there is one, add {self.cures.assign('issue_date', 'HEADING')}. "
                    "If there is none, leave the valuation date out."
                )
        elif self.has("issue_date") and not self.can_tell("time") and self._is_firm("issue_date"):
            cure = self.cures.option("valuation_date", "2025-12-31")
            raise ActuarialError(f"Reserves need a valuation date. Give one, as in {cure}.")

    def infer(self, chunk: Chunk) -> None:
        kind = chunk.arguments.get("age_kind")
        self._refuse_months_apart(chunk)
        if "issue_date" in self.sources:
            take_years_of_issue(chunk, self.figures(chunk, "issue_month"))
        take_single_premiums(chunk)
        if self.has_instalments:
            take_instalments(chunk)
        take_terms_for_life(chunk.arguments)
        fill_from_dates(self, chunk, "age", kind)
        for number, _ in LIVES:
            fill_from_dates(self, chunk, f"age{number}", kind, is_needed=False)
        fill_from_dates(self, chunk, "time", "exact")
        if self.has("issue_date", "end_date"):
            term_from_dates(self, chunk)
        if self.has("issue_date", "premium_end_date"):
            premium_term_from_dates(self, chunk)
        doubt_blank_loan_rates(self, chunk)

    def complete(self, chunk: Chunk) -> None:
        given = chunk.arguments
        choose_tables(self, self.sexes, chunk)
        if "eligibility" in given:
            self._has_conditional_basis |= bool(among(given, "basis", CONDITIONAL).any())
        if "status" in self.sources and not self.can_tell("age2"):  # It may just say "in force".
            status = given["status"]
            known = [c if fold(str(c)) in STATUSES.meanings else None for c in status.choices]
            given["status"] = status._replace(choices=known)
        elif "status" in self.constants.common and self.can_tell("age2"):
            leave_single_lives(self, chunk)
        for name in ("guarantee", "timing") if self._has_annuities else ():
            # One value for the whole file is meant for its annuities.
            if name in given and name not in (*self.sources, *self.constants.key_of):
                is_annuity = among(given, "product", [Product.ANNUITY])
                codes = np.broadcast_to(is_annuity, chunk.size).astype(np.intp)
                given[name] = Coded(codes, [None, given[name]])
        if not self._are_figures_checked:  # A last chunk of a few rows would show nothing.
            refuse_time_as_term(self, chunk)
            refuse_multiples_of_the_table(self, chunk)
            self._are_figures_checked = True
        if "count" in self.sources:
            chunk.faults.add_where(self.figures(chunk, "count") < 0, "count is below 0.")

    def idle(self) -> set[str]:
        sexes = {"sex", *(f"sex{n}" for n, _ in LIVES)}
        return super().idle() | (sexes - self.sexes.used) | self.unread()

    def unread(self) -> set[str]:
        return set() if self.can_tell("age2") else {"status"}

    def idle_flags(self) -> set[str]:
        idle = super().idle_flags()
        if not any(name.startswith("birth_date") for name in self.dates_used):
            idle.add("age_kind")
        if not self._has_conditional_basis:
            idle.add("eligibility")
        return idle if self.can_tell("time") else idle | {"basis", "eligibility", "premium"}

    def assumptions(self) -> Iterator[str]:
        is_single = (
            self.constants.common.get("frequency") == SINGLE and "frequency" not in self.sources
        )
        moot = POLICIES.fields["premium_term"].assumed if is_single else ""
        yield from (assumption for assumption in super().assumptions() if assumption != moot)
        if "birth_date" in self.dates_used and not self.has("age_kind"):
            cure = self.cures.option("age_kind", "nearest")
            yield f"Ages are at the last birthday. {cure} changes that."
        if self.has("issue_month"):
            yield "A policy with only a year of issue began on the first day of issue_month."
        if self.can_tell("age2") and not self.has("status"):
            lives = "The" if self.can_tell("age3") else "Two"
            yield f"{lives} lives are joint: the policy ends at the first death."
        for n, life in LIVES:
            if (
                self.can_tell(f"age{n}")
                and not self.has(f"table{n}")
                and f"sex{n}" not in self.sexes.used
            ):
                yield f"The {life} life has the first one's table."
        if self.has("loan_rate") and not self.has("benefit_frequency"):
            cure = self.cures.option("benefit_frequency", "monthly")
            yield f"Loans are repaid once a year. {cure} changes that."
        if self._has_annuities:
            if not self.has("timing"):
                cure = self.cures.option("timing", "arrears")
                yield f"Annuities are paid in advance. {cure} changes that."
            if not self.has("guarantee"):
                yield "Annuities have no guarantee."
        if not any(map(self.has, Expenses._fields)):
            yield "There are no expenses, so gross premiums equal net ones."
        if self.has("curve") and self.can_tell("time") and not self.has("curve_time"):
            cure = self.cures.option("curve_time", "time")
            yield f"The curve is dated at each policy's issue. If it is today's, add {cure}."
        yield from self.assumed_of_results()

    def assumed_of_results(self) -> Iterator[str]:
        if self.can_tell("time") and not self.has("basis"):
            cure = self.cures.option("basis", "gross")
            yield f"Reserves are net premium reserves. {cure}, or another basis, changes that."

    def notes(self) -> Iterator[str]:
        yield from super().notes()
        if "sex" in self.sources and "sex" not in self.sexes.used and "table" not in self.sources:
            cure = self.cures.option("table", "TMI4")
            yield f"All sexes share one table. A pair such as {cure} gives each its own."
        yield from self.notes_on_results()
        if any(map(has_currencies, self.columns)):
            yield "The totals add up amounts in different currencies."
        yield from self._notes_on_loans()

    def notes_on_results(self) -> Iterator[str]:
        if "premium" in self.sources:
            heading = self.heading("premium")
            cure = self.cures.ignore(heading)
            kind = "instalment, times frequency," if self.has_instalments else "yearly premium"
            yield f'Reserves use the {kind} in "{heading}". {cure} computes it.'
        if self.has("curve_time", "time") or self.has("curve_time", "valuation_date"):
            yield "A curve dated after issue gives no premium, so those rows have only a reserve."
        if self.state_columns():
            yield "Every row is valued as in force, whatever its status says."
        if self.has("count"):
            yield "Each row's figures are for one policy. The totals take each row count times."

    def state_columns(self) -> list[Column]:
        """Those that say whether a policy is in force. With two lives, `status` is an input."""
        is_input = "status" in self.sources and self.can_tell("age2")
        taken = self.sources["status"][0].column.place if is_input else None
        others = (c for c in self.columns if c.place != taken and not self.layout.ignores(c.text))
        return list(filter(holds_states, others))

    def _notes_on_loans(self) -> Iterator[str]:
        term = self.sources["term"][0] if "term" in self.sources else None
        is_tenor = term and "tenor" in term.column.heading.words and bare_figures(term.column)
        if term and is_tenor and not (term.unit or term.is_unit_stated):
            yield f'"{term.column.text}" was read in years. A layout can say that it is in months.'
        is_of_loans = any(c.heading.words & {"tenor", "principal"} for c in self.columns)
        if is_of_loans and not self.has("loan_rate") and not self.has("cover"):
            yield "Cover is level. For cover that falls with a loan's balance, give loan_rate."
            if "rate" in self.sources and self.sources["rate"][0].said is None:
                cure = self.cures.assign("loan_rate", self.heading("rate"))
                yield f'"{self.heading("rate")}" discounts. If it is the loan\'s rate, add {cure}.'

    def _is_firm(self, name: str) -> bool:
        return name not in self.sources or self.sources[name][0].rank <= SPELLED

    def _refuse_months_apart(self, chunk: Chunk) -> None:
        """In rows beyond those by which the column was judged."""
        if "frequency" in self.sources and self.sources["frequency"][0].rank >= NAMED:
            column = chunk.arguments["frequency"]
            reason = "frequency may be the months between premiums. Say what it is in a layout."
            odd = [i for i, cell in enumerate(column.choices) if figure_in(cell) in (3, 6)]
            chunk.faults.add_coded(column, dict.fromkeys(odd, reason))
