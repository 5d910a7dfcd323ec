"""Each person's movement, for each benefit.

This year's staff are valued on the previous basis, which then changes in three steps: demographic
assumptions, financial assumptions, and last the plan, as IAS 19.99 measures past service cost on
current assumptions. Service cost and interest are on the previous basis (IAS 19.122A and 123A).
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.engine.numbers import Floats, Indices
from xl_actuarial.portfolios.employees.basis import DEMOGRAPHIC, FINANCIAL, each_of, in_use
from xl_actuarial.portfolios.employees.census import Census, Mask
from xl_actuarial.portfolios.employees.fields import AWARDS, BENEFIT, OPENINGS, PAYMENTS, Event
from xl_actuarial.portfolios.employees.movement.accrual import accrual
from xl_actuarial.portfolios.employees.movement.people import People
from xl_actuarial.portfolios.employees.movement.previous import Amounts, Previous
from xl_actuarial.portfolios.employees.valuation import Benefit, Valuation, mean_rate, rates_of
from xl_actuarial.portfolios.extracts.cells import code_key

EVENT_LINES = ("transfers_in", "transfers_out", "made_permanent", "curtailments", "settlements")
COSTS = ("period_service_cost", "past_service_cost", "interest_cost", *EVENT_LINES)
REMEASUREMENTS = ("financial", "demographic", "experience")
# The opening figure, with the costs and the remeasurements, less what was paid, is the closing one.
LINES = ("opening", *COSTS, "benefits_paid", *REMEASUREMENTS, "closing")
_FUNCTIONS = {Benefit.POST_EMPLOYMENT: BENEFIT, Benefit.LONG_SERVICE: AWARDS}
_ROUNDING = 1  # By which a total that was typed may differ from its parts.


class Movement:
    """`lines` has an array for each of `LINES`, in which a cost or a loss is above 0.

    It has a row for each `Benefit`, and a column for each of the `people`. After those come a
    column for each of `groups`, and one for the whole census, with what is known only in total.
    """

    def __init__(
        self, now: Valuation, previous: Previous, people: People, paid: Mapping[Benefit, Amounts]
    ) -> None:
        self.now, self.previous, self.people = now, previous, people
        self.years = people.years
        self._bases = [*(basis.after(self.years) for basis in previous.bases), *now.bases]
        self._name_groups()
        size = len(people) + len(self.groups) + 1
        self.lines = {name: np.zeros((len(Benefit), size)) for name in LINES}
        self.lines["closing"][:, : people.listed] = now.obligations
        self.revalued = np.zeros(len(Benefit))  # The opening figures as we value them.
        self.taken_as_paid = np.zeros((len(Benefit), size), bool)  # Out of a total.
        self.unpaid = np.zeros((len(Benefit), size), bool)  # Though a benefit fell due.
        self._staff = self._on_former_terms()
        self._rates = rates_of(self._bases, self._staff, previous.duration)
        for benefit in Benefit:
            self._move(benefit, paid[benefit])

    def _name_groups(self) -> None:
        """Each person's group is today's, or a leaver's last. The last group is of no one."""
        people, names = self.people, dict[str, str]()
        for name in dict.fromkeys([*people.census.group, *people.then.group]):
            names.setdefault(code_key(name), name)
        self.groups, self._keys = list(names.values()), list(names)
        places = {
            name: self._keys.index(code_key(name))
            for name in {*people.census.group, *people.then.group}
        }
        now, then = (
            np.array([places[name] for name in each.group], np.intp)
            for each in (people.census, people.then)
        )
        totals = np.arange(len(names) + 1)
        was_grouped = people.then.group[people.is_known].any()
        self.group = np.concatenate([now, totals])
        self.former_group = np.concatenate([then if was_grouped else now, totals])

    def _on_former_terms(self) -> Census:
        """The employer's rules set retirement ages, so a change of one is a change of plan."""
        people, former = self.people, self.previous.staff
        census, stays = people.census, people.stays[0]
        ages = census.as_before().retirement_age
        if former is not None and len(former):
            if len({*former.retirement_age}) == len({*census.retirement_age[stays]}) == 1:
                ages[:] = former.retirement_age[0]
            ages = np.where(people.was[0], people.then.retirement_age, ages)
        staff = replace(census, retirement_age=ages, basis=people.basis)
        for basis, places in in_use(self._bases, own := staff.pick(stays)):
            if basis.male is not basis.female and len(
                rows := own.row[places][np.isnan(own.female[places])]
            ):
                raise ActuarialError(
                    f"The previous valuation has a table for each sex, and row {rows[0]} no sex."
                )
        return staff

    def _move(self, benefit: Benefit, total_paid: Amounts) -> None:
        people, years = self.people, self.years
        line = {name: figures[benefit] for name, figures in self.lines.items()}
        stays, leaves = people.stays[benefit], people.leaves[benefit]
        served = np.flatnonzero(stays | leaves)
        end = np.where(leaves, people.exit_time, years)
        start = np.where(leaves, 0, people.entry_time)
        rates = self._rates * (benefit is not Benefit.FIXED_TERM)
        staff = Census.joined([self._staff, people.at_exit]).pick(
            served + len(people) * leaves[served]
        )
        worth, cost, due, since_due = earned = np.zeros((4, len(people)))
        try:
            span = (end - start)[served]
            earned[:, served] = accrual(
                benefit, self._bases, staff, span, leaves[served], rates[served]
            )
            self._open(benefit, line["opening"])
            steps = self._steps(benefit, worth * stays)
        except ActuarialError as error:
            raise ActuarialError(f"On the previous valuation's basis: {error}") from None
        rates = self._with_mean_rates(rates, worth)
        if benefit is Benefit.POST_EMPLOYMENT:
            self.rate = float(rates[-1])
        self._book(benefit, line["opening"])
        own = slice(len(people))
        lost = self._pay(benefit, total_paid, due, end - since_due, rates)
        # Every service cost includes interest to the end of the period.
        growth = (1 + rates[own]) ** (years - end)
        line["period_service_cost"][own] = cost * growth
        line["interest_cost"][:] = line["opening"] * ((1 + rates) ** years - 1) - lost
        for name, (before, after) in zip(
            ("demographic", "financial", "past_service_cost"),
            zip(steps, [*steps[1:], line["closing"][own]], strict=True),
            strict=True,
        ):
            line[name][own] = after - before

        def unexplained() -> Floats:
            known = sum(line[name] for name in ("opening", *COSTS, *REMEASUREMENTS))
            return np.asarray(line["closing"] + line["benefits_paid"] - known)

        # What a leaver's event releases earns no interest after it.
        change = np.where(leaves, line["benefits_paid"][own] - worth, unexplained()[own])
        for name, who in self.events(benefit):
            line[name][own] = change * who
            line["interest_cost"][own] += change * who * (growth - 1)
        line["experience"][:] = unexplained()

    def _open(self, benefit: Benefit, opening: Floats) -> None:
        was = np.flatnonzero(self.people.was[benefit])
        staff = self.people.then.pick(was)
        if benefit is Benefit.FIXED_TERM:
            opening[was] = staff.wage * staff.service
        else:
            opening[was] = each_of(self.previous.bases, staff, _FUNCTIONS[benefit])[:, 0]
        self.revalued[benefit] = opening.sum()

    def _steps(self, benefit: Benefit, first: Floats) -> list[Floats]:
        """The obligation before each change of basis."""
        people, steps = self.people, [first, first.copy(), first.copy()]
        if benefit in _FUNCTIONS:
            stays, count = people.stays[benefit], len(self.now.bases)
            codes = (people.basis * count + people.census.basis)[stays]
            pairs, places = np.unique(codes, return_inverse=True)
            staff = replace(self._staff.pick(stays), basis=places)
            for step, names in zip(steps[1:], (DEMOGRAPHIC, DEMOGRAPHIC + FINANCIAL), strict=True):
                bases = [
                    self._bases[p // count].taking(names, self.now.bases[p % count]) for p in pairs
                ]
                step[stays] = each_of(bases, staff, _FUNCTIONS[benefit])[:, 0]
        return steps

    def _with_mean_rates(self, rates: Floats, worth: Floats) -> Floats:
        """A total earns the mean rate of the people whom it is for."""
        group, count = self.group[: len(rates)], len(self.groups)
        whole = mean_rate(rates, worth, float(rates[0]))
        sums, weights = (np.bincount(group, own, count) for own in ((rates - whole) * worth, worth))
        return np.concatenate([rates, whole + sums / np.where(weights > 0, weights, 1), [whole]])

    def _scopes(
        self, name: str, amounts: Amounts, group: Indices
    ) -> Iterator[tuple[float, Mask, int]]:
        """Each amount, with the columns that it covers and the column for what they lack."""
        if None in amounts:
            yield amounts[None], np.ones(len(group), bool), -1
        elif amounts:
            for key in amounts.keys() - self._keys:
                raise ActuarialError(f'{name} is given for "{key}", which is the group of no one.')
            for key in {*self._keys} - amounts.keys():
                lacking = self.groups[self._keys.index(key)]
                raise ActuarialError(f'{name} is not given for "{lacking}". For none, give 0.')
            for place, key in enumerate(self._keys):
                yield amounts[key], group == place, len(self.people) + place

    def _book(self, benefit: Benefit, opening: Floats) -> None:
        """The movement starts from what was booked, whatever we make of the previous census."""
        booked = self.previous.booked.get(benefit, {})
        for amount, scope, rest in self._scopes(OPENINGS[benefit], booked, self.former_group):
            gap = amount - opening[scope].sum()
            opening[rest] = gap if abs(gap) > 1e-9 * abs(amount) else 0

    def _pay(
        self, benefit: Benefit, total: Amounts, due: Floats, due_time: Floats, rates: Floats
    ) -> Floats:
        """Fills in the benefits paid, and gives the interest that they would have earned."""
        people, name = self.people, PAYMENTS[benefit]
        paid, lost = self.lines["benefits_paid"][benefit], np.zeros(len(rates))
        due, due_time = (np.pad(own, (0, len(rates) - len(own))) for own in (due, due_time))

        def pay(places: Indices | Mask, amounts: Floats | float, times: Floats | float) -> None:
            np.add.at(paid, places, amounts)
            np.add.at(lost, places, amounts * ((1 + rates[places]) ** (self.years - times) - 1))

        places, amounts, dates = people.payments(benefit)
        leaves = people.leaves[benefit, places]
        usual = np.select(
            [due[places] > 0, leaves], [due_time[places], people.exit_time[places]], self.years / 2
        )
        pay(places, amounts, np.where(np.isnan(dates), usual, people.time_of(dates)))
        due[places] = 0
        # Those who only move to another employer or contract are not paid off.
        moves = people.made_permanent | people.has(Event.TRANSFER)
        due[: len(people)] *= ~(moves & people.leaves[benefit]) | (benefit is Benefit.LONG_SERVICE)
        # With no previous census, we cannot know who has left and was owed something.
        is_blind = self.previous.census is None and self.lines["opening"][benefit].any()
        if not total and benefit is Benefit.FIXED_TERM and not is_blind:
            total = {None: paid.sum() + due.sum()}
        is_needed = benefit is Benefit.POST_EMPLOYMENT or due.any() or is_blind
        if is_needed and not total and not len(places):
            raise ActuarialError(
                f"The roll-forward needs --set {name}=AMOUNT, or the payments by person in "
                "--payments FILE. For none, give 0."
            )
        for amount, scope, rest in self._scopes(name, total, self.group):
            if (left := amount - paid[scope].sum()) < -_ROUNDING:
                raise ActuarialError(
                    f"{name} is {amount:,.0f}, but the payments by person add up to "
                    f"{amount - left:,.0f}. Correct one of them, or leave {name} out."
                )
            # A total goes first to those whose benefits fell due, and on those days.
            owed = scope & (due > 0) & (left > _ROUNDING)
            shares = due[owed] * min(left / (due[owed].sum() or 1), 1)
            pay(owed, shares, due_time[owed])
            if abs(left - shares.sum()) > 1e-9 * amount:
                pay(np.array([rest]), left - shares.sum(), self.years / 2)
            self.taken_as_paid[benefit] |= owed
        self.unpaid[benefit] = (due > 0) & (paid == 0)
        return lost

    def events(self, benefit: Benefit) -> Iterator[tuple[str, Mask]]:
        """Each of `EVENT_LINES`, with those whose change it has."""
        people = self.people
        leaves, is_new = people.leaves[benefit], people.stays[benefit] & ~people.was[benefit]
        ended = people.has(Event.CURTAILMENT, Event.SETTLEMENT)
        is_open = ~people.made_permanent & ~people.has(Event.CORRECTION)
        moved, served = people.has(Event.TRANSFER), leaves | people.stays[benefit]
        unexplained = people.has_earlier_service[benefit] & ~ended
        yield "transfers_in", is_open & ((moved & is_new) | unexplained)
        yield "transfers_out", is_open & moved & leaves
        yield "made_permanent", people.made_permanent & ~people.has(Event.CORRECTION) & served
        yield "curtailments", is_open & people.has(Event.CURTAILMENT) & served
        yield "settlements", is_open & people.has(Event.SETTLEMENT) & served
