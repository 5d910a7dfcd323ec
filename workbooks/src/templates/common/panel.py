"""The panel of inputs and working that stands beside a report's page, and is not printed.

Inputs set from the command line pass no validation, so each input is also checked by a formula.
"""

from collections.abc import Mapping, Sequence

from workbooks.src.kit import RATE, TABLE, Rule, Sheet, between, say, styles, suggested, whole
from workbooks.src.kit.language import Said, expression
from workbooks.src.kit.styles import FIGURE, FIT, LABEL, Style
from workbooks.src.templates.common.choices import Option, folded, spellings
from workbooks.src.templates.common.policy_terms import EXPENSES, Expense

_UNUSED: Style = {"font_color": "#A0A8B3", "bg_color": "#F1F3F5"}
_UNSEEN: Style = {"num_format": ";;;"}
NO_ADD_IN = "Recalculating needs the xl_actuarial add-in. Without it, use xl-actuarial report."


def unless_refused(call: str, otherwise: str = '""') -> str:
    """IFERROR, but not for a call that nothing answered: ERROR.TYPE 1 (#NULL!) or 5 (#NAME?).

    It is for one value: over an array, Calc does not give each error's type.
    """
    return f"IFERROR({call},IF(MOD(ERROR.TYPE({call}),4)=1,NA(),{otherwise}))"


def reason_for(call: str) -> str:
    """An expression for why the call fails, in words."""
    function, _, arguments = call.partition("(")
    return f'IFERROR(EXPLAIN("{function}",{arguments},"{NO_ADD_IN}")'


class Panel:
    """Columns A to D, written downwards. D holds each input's fault in words, unseen."""

    def __init__(self, sheet: Sheet) -> None:
        self._sheet, self.row = sheet, 2
        self._checks: dict[str, list[str]] = {}
        self._lists: dict[str, Mapping[str, Option]] = {}
        self._ignored: dict[str, str] = {}
        self.last_inputs: list[tuple[str, str]] = []  # Optional texts and dates, with their labels.
        self.first_working: dict[str, tuple[str, str]] = {}  # By name, a label and a formula.
        sheet.put("A1:C1", say("Inputs", "Masukan"), styles.TITLE)
        advice = say(
            "Change the yellow cells. This panel is not printed. "
            "The middle column has each cell's name, for formulas and for --set.",
            "Ubah sel yang berwarna kuning. Panel ini tidak dicetak. "
            "Kolom tengah memuat nama tiap sel, untuk rumus dan untuk --set.",
        )
        sheet.put("A2:C2", advice, styles.NOTE | styles.WRAP)
        sheet.raw.set_selection("C5")

    def section(self, title: str) -> None:
        self.row += 2
        self._sheet.put(f"A{self.row}:C{self.row}", title, styles.HEADER | styles.LEFT)

    def newer(self, *names: str) -> None:
        """Inputs that a released template lacked. They do not claim a column that names files."""
        for name in names:  # `report` looks only for the name.
            self._sheet.book.define(f"newer_input_{name}", self._sheet.ref("A2"), hidden=True)

    def text(self, name: str, label: str, value: str) -> None:
        self._input(name, label, value, {"num_format": "@"} | FIT, None)
        if name == "currency":
            is_rupiah = 'OR(LEFT(TRIM(currency),2)="Rp",TRIM(currency)="IDR")'
            self.first_working["in_rupiah"] = "Whole amounts?", f"={is_rupiah}"

    def date(self, name: str, label: str) -> None:
        self._input(name, label, None, styles.DATE, between(1, 2_958_465, "Enter a date."))
        reason = say(f"{name} must be a date.", f"{name} harus berupa tanggal.")
        self.refuse(f'AND({name}<>"",NOT(ISNUMBER({name})))', reason)

    def table(self, name: str, label: str, value: str, needed: str = "TRUE") -> None:
        self._input(name, label, value, FIT, TABLE)
        self.refuse(
            f'AND({needed},{name}="")',
            say(f"{name} needs a table's name.", f"{name} memerlukan nama tabel."),
        )

    def rate(self, name: str, label: str, value: float, unused: str = "") -> None:
        self._input(name, label, value, styles.PERCENT, RATE)
        if unused:
            self.grey_out(unused)
        self.refuse(
            f"NOT(OR({unused},ISNUMBER({name})))" if unused else f"NOT(ISNUMBER({name}))",
            say(
                f"{name} needs a percentage, such as 5%.",
                f"{name} memerlukan persentase, misalnya 5%.",
            ),
        )

    def number(
        self,
        name: str,
        label: str,
        value: float | None,
        limits: tuple[float, float],
        style: Style | None = None,
        *,
        optional: bool = False,
        unused: str = "",
    ) -> None:
        """A whole number unless it has a `style`. It is greyed out while `unused` holds."""
        low, high = limits
        is_share = style == styles.PERCENT
        least, most = (f"{limit:.0%}" if is_share else f"{limit:,.0f}" for limit in limits)
        kind = ("a whole number ", "bilangan bulat ") if style is None else ("", "")
        advice = say(
            f"{name} must be {kind[0]}from {least} to {most}.",
            f"{name} harus {kind[1]}dari {least} sampai {most}".replace(",", ".") + ".",
        )
        rule = whole(int(low), int(high)) if style is None else between(low, high, advice.english)
        self._input(name, label, value, (style or styles.PLAIN) | FIT, rule)
        outside = f"{name}<{low},{name}>{high}" + (f",{name}<>INT({name})" * (style is None))
        not_a_number = f'{name}<>""' if optional else "TRUE"
        wrong = f"IF(ISNUMBER({name}),OR({outside}),{not_a_number})"
        self.refuse(f"IF({unused},FALSE,{wrong})" if unused else wrong, advice)
        if unused:
            self.grey_out(unused)

    def grey_out(self, unused: str) -> None:
        """The input that was written last, while this holds."""
        self._sheet.highlight(f"C{self.row}", f"={unused}", _UNUSED)

    def choice(
        self, name: str, label: str, value: str, options: Mapping[str, Option], ignored: str = ""
    ) -> None:
        """A drop-down list. The working gives `<name>_used`, and `<name>_said` to print.

        `<name>_phrase` is the English for that, which a formula may test.
        A word may be typed in its place, with any of the marks in `ignored`.
        """
        self._input(name, label, value, styles.PLAIN, suggested(list(options)))
        self._lists[name], self._ignored[name] = options, ignored
        listed = ", ".join(options)
        reason = say(
            f"{name} must be one of: {listed}.", f"{name} harus salah satu dari: {listed}."
        )
        self.refuse(f'{name}_used=""', reason)

    def _begin_basis(self) -> None:
        self.section(say("Basis", "Asumsi"))
        self.table("table", say("Mortality table", "Tabel mortalitas"), "TMI4-M")

    def rated_table(self) -> None:
        """Begins the basis with a table, and the share of its rates that is used."""
        self._begin_basis()
        label = say("Share of the table's rates", "Porsi dari tabel")
        self.number("mortality", label, 1, (0.1, 10), styles.PERCENT)

    def basis(self) -> None:
        self._begin_basis()
        self.rate(
            "rate", say("Interest rate, yearly effective", "Tingkat bunga efektif per tahun"), 0.05
        )
        self.expenses(EXPENSES)

    def expenses(self, expenses: Sequence[Expense]) -> None:
        """Their inputs are the block `expenses`, which goes into a formula as one argument."""
        self.section(say("Expenses", "Biaya"))
        first = self.row + 1
        for name, label, value, highest in expenses:
            style = styles.PERCENT if highest else styles.WHOLE
            self.number(name, label, value, (0, highest or 10**12), style, optional=True)
        self._sheet.book.define("expenses", self._sheet.ref(f"B{first}:C{self.row}"))

    def refuse(self, condition: str, reason: str) -> None:
        """Add a check to the input that was written last."""
        cell = f"D{self.row}"
        if cell not in self._checks:
            self._sheet.highlight(f"C{self.row}", f'={cell}<>""', styles.BAD)
        self._checks.setdefault(cell, []).append(f'IF({condition},{expression(reason)}&" ","")')
        self._sheet.put(cell, "=" + "&".join(self._checks[cell]), _UNSEEN)

    def begin_working(self) -> None:
        """Ends the inputs, and reads each choice in any spelling that the functions take."""
        if self.last_inputs:
            self.section(
                say("Heading and signature (may be blank)", "Kop dan tanda tangan (boleh kosong)")
            )
        for name, label in self.last_inputs:
            self.date(name, label) if name.endswith("_date") else self.text(name, label, "")
        self.section(say("Working", "Perhitungan"))
        self.work("faults", "Faults in the inputs", "=" + "&".join(self._checks))
        for name, (label, formula) in self.first_working.items():
            self.work(name, label, formula)
        self._label("pdf_marks", "For report to set. Do not change it.")
        marks = self._sheet.put(f"C{self.row}", ",.", LABEL | FIGURE | {"num_format": "@"})
        self._sheet.book.define("pdf_marks", marks, hidden=True)
        for name in self._lists:
            typed = f'IF(ISTEXT({name}),{folded(name, self._ignored[name])},{name}&"")'
            parts = ("used", "an argument"), ("phrase", "English"), ("said", "printed")
            for column, (part, use) in enumerate(parts, 2):
                found = f'=IFERROR(VLOOKUP({typed},{name}_spellings,{column},FALSE),"")'
                self.work(f"{name}_{part}", f"{name}, as {use}", found)

    def end_working(self) -> None:
        for name, options in self._lists.items():
            self.section(f"Spellings of {name}")
            first = self.row + 1
            for usual, option in options.items():
                for spelling in spellings(name, usual, option):
                    self.row += 1
                    phrase = option.phrase
                    english = phrase.english if isinstance(phrase, Said) else phrase
                    entry = [spelling, option.argument, english]
                    self._sheet.put(f"D{self.row}", phrase, _UNSEEN)
                    self._sheet.row(f"A{self.row}", entry, LABEL | styles.LEFT | FIT)
            self._sheet.book.define(f"{name}_spellings", self._sheet.ref(f"A{first}:D{self.row}"))

    def work(self, name: str, label: str, formula: str, style: Style = styles.PLAIN) -> None:
        self._label(name, label)
        self._sheet.put(f"C{self.row}", formula, LABEL | FIGURE | style, name)

    def block(self, name: str, pairs: Sequence[tuple[str, str, str, str]]) -> None:
        """Arguments by name, each with the name of its cell, a label and a formula."""
        self.section(f"The block {name}, passed to the functions")
        first = self.row + 1
        for argument, cell_name, label, value in pairs:
            self._label(argument, f"{label} ({cell_name})" if cell_name else label)
            formula = f'=IF(faults="",{value},"")'
            self._sheet.put(f"C{self.row}", formula, LABEL | FIGURE, cell_name)
        self._sheet.book.define(name, self._sheet.ref(f"B{first}:C{self.row}"))

    def try_calls(self, *calls: str | tuple[str, str], also: Sequence[str] = ()) -> None:
        """Makes `problem`: the inputs' faults, or else why the first of these calls fails.

        A call that comes after a condition is made only while that holds. `also` are figures
        that are errors only when the add-in does not answer.
        """
        self.section("Can it be calculated?")
        totals = dict(
            (call, f"SUM({call})")
            if isinstance(call, str)
            else (call[1], "IF({},SUM({}),0)".format(*call))
            for call in calls
        )
        every = "+".join([*totals.values(), *(f"SUM({cells})" for cells in also)])
        self.work("trial", "0, or the first error", f'=IF(faults="",0*({every}),faults+0)')
        reason = f'"{NO_ADD_IN}"'
        for call, total in reversed(totals.items()):
            reason = f"IF(ISERROR({total}),{reason_for(call)},{reason})"
        explained = f'IF(ISERROR(trial),{reason},"")'
        self.work("problem", "The reason, in words", f'=IF(faults="",{explained},TRIM(faults))')

    def _input(
        self, name: str, label: str, value: str | float | None, style: Style, rule: Rule | None
    ) -> None:
        self._label(name, label)
        self._sheet.input(f"C{self.row}", name, value, style, rule)

    def _label(self, name: str, label: str) -> None:
        self.row += 1
        self._sheet.put(f"A{self.row}", label, LABEL | FIT)
        self._sheet.put(f"B{self.row}", name, styles.CELL | styles.CODE | FIT)
