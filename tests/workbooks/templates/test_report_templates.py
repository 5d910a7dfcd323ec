"""What holds for every report template: its checks, refusals, inputs and hosts."""

import re
import shlex
import shutil
import subprocess
import sys

import openpyxl
import pytest

from tests.effort import CI_ONLY, first_or_all
from tests.hosts.calc.support import REAL_CALC, ROOT, SLOW_IN_CALC, drive, require_office
from tests.hosts.calc.test_workbooks import disagreements
from tests.workbooks.filling import (
    CREDIT,
    FUNDING,
    METHODS,
    PENSION,
    PROFIT,
    QUOTATION,
    RATE_BOOK,
    close_to,
    copy_of,
    filled,
    path_of,
    template,
)
from tests.workbooks.policy_sums import POLICY, PRODUCTS, Policy
from xl_actuarial.cells import CellError
from xl_actuarial.functions import CATALOGUE
from xl_actuarial.hosts.calc import installer
from xl_actuarial.recalc import recalculate

TEMPLATES = (QUOTATION, RATE_BOOK, PENSION, CREDIT, METHODS, PROFIT, FUNDING)
DOCS = (ROOT / "docs/reference/templates.md").read_text("utf-8")


@pytest.mark.parametrize(
    ("slug", "name", "wrong"),
    first_or_all(
        [
            (QUOTATION, "cover_annuity", 9),
            (QUOTATION, "death_value", 0),
            (PENSION, "spouse_factor", 1),
            (CREDIT, "monthly_rate", 0.02),
            (CREDIT, "gross_single", 5e6),
            (METHODS, "issue_cost", 0),
            (PROFIT, "profit_npv", 3e6),
            (FUNDING, "final_pay", 3e8),
        ]
    ),
)
def test_the_check_fails_when_a_formula_is_typed_over(slug, name, wrong, tmp_path):
    book = openpyxl.load_workbook(path_of(slug))
    [(sheet, cell)] = book.defined_names[name].destinations
    book[sheet][cell] = wrong
    book.save(tmp_path / "spoilt.xlsx")
    assert recalculate(tmp_path / "spoilt.xlsx").named("check").startswith("FAILED")


@CI_ONLY
@pytest.mark.parametrize("slug", TEMPLATES)
@pytest.mark.parametrize("table", first_or_all(["SSSM", "TMI2-F", "SULT", "tmi-2019-pria"]))
def test_any_table_gives_figures(slug, table):
    name = {
        RATE_BOOK: "rates",
        PENSION: "sensitivity",
        METHODS: "premiums",
        PROFIT: "ledger",
        FUNDING: "methods",
    }.get(slug, "breakdown")
    changes = {} if slug in (PENSION, CREDIT, FUNDING) else {"product": "whole life"}
    changes |= {"age": 90} if slug in (METHODS, PROFIT) else {}
    assert filled(slug, {"table": table} | changes).named(name)[slug == PROFIT][0] > 0


RESULTS = {
    QUOTATION: ("net_yearly", "gross_yearly", "instalment", "breakdown", "gross_reserves", "check"),
    RATE_BOOK: ("rates",),
    PENSION: ("factor", "liability", "spouse_liability", "sensitivity", "check"),
    CREDIT: (
        "net_single",
        "gross_single",
        "premium_rate",
        "breakdown",
        "balance_now",
        "covers",
        "gross_reserves",
        "rates",
        "check",
    ),
    PROFIT: (
        "profit_npv",
        "profit_irr",
        "payback",
        "target_premium",
        "sensitivity",
        "ledger",
        "check",
    ),
    METHODS: ("premiums", "rules", "net_reserves", "illinois_reserves", "check"),
    FUNDING: ("pension", "at_retirement", "value_now", "methods", "puc_costs", "check"),
}
BAD_INPUTS = [
    *((slug, {"rate": 5}, "Did you mean 5%?") for slug in TEMPLATES),
    *((slug, {"rate": None}, "rate needs a percentage") for slug in TEMPLATES),
    *((slug, {"table": "TMI5-M"}, "TMI5-M") for slug in TEMPLATES),
    *((slug, {"table": None}, "table needs") for slug in TEMPLATES),
    *(
        (slug, {"frequency": "weekly"}, "frequency must be one of")
        for slug in TEMPLATES
        if slug != CREDIT
    ),
    (QUOTATION, {"product": None}, "product must be one of"),
    (QUOTATION, {"age": None}, "age must be a whole number"),
    (QUOTATION, {"age": 120}, "TMI4-M"),
    (QUOTATION, {"term": 2.5}, "term must be a whole number"),
    (QUOTATION, {"term": None, "product": "annuity"}, "term must be a whole number"),
    (QUOTATION, {"term": 0}, "term must be 1 or more"),
    (QUOTATION, {"sum_insured": None}, "sum_insured must be"),
    (QUOTATION, {"premium_term": 25}, "past the end of the cover"),
    (QUOTATION, {"premium_term": 25, "product": "annuity"}, "past the start of the annuity"),
    (QUOTATION, {"claim_fixed": 10, "product": "annuity"}, "an annuity has none"),
    (QUOTATION, {"beta": 3}, "beta must be from 0% to 100%"),
    (QUOTATION, {"beta": 0.99}, "take the whole premium"),
    (RATE_BOOK, {"first_age": 10, "table": "SULT"}, "20 to 130"),
    (RATE_BOOK, {"first_age": 84}, "nothing is offered"),
    (RATE_BOOK, {"age_step": "two"}, "age_step must be a whole number"),
    (RATE_BOOK, {"unit": 0}, "unit must be"),
    (PENSION, {"survivor_share": None}, "survivor_share must be"),
    (PENSION, {"spouse_age": "none"}, "spouse_age must be"),
    (PENSION, {"spouse_age": 125}, "125"),
    (PENSION, {"spouse_table": None}, "spouse_table needs"),
    (PENSION, {"rate": 0.99}, "100%"),
    (CREDIT, {"tenor_months": 2.5}, "tenor_months must be a whole number"),
    (CREDIT, {"tenor_months": "10 tahun"}, "tenor_months must be a whole number"),
    (CREDIT, {"loan_rate": 12}, "loan_rate must be from 0% to 100%"),
    (CREDIT, {"loan_rate": None}, "loan_rate must be"),
    (CREDIT, {"repayment": "efektif"}, "repayment must be one of"),
    (CREDIT, {"months_paid": 121}, "more than tenor_months"),
    (CREDIT, {"age": 61}, "The loan runs past end_age"),
    (CREDIT, {"age": 95, "table": "CSO1941", "end_age": None}, "the table's last age"),
    (CREDIT, {"age": 80, "mortality": 10, "end_age": None, "table": "CSO1941"}, "no borrower"),
    (CREDIT, {"first_age": 70}, "takes first_age past"),
    (CREDIT, {"first_age": 17, "table": "SULT"}, "20 to 130"),
    (CREDIT, {"beta": 1}, "take the whole premium"),
    (PROFIT, {"premium": 0}, "premium must be"),
    (PROFIT, {"basis": "solvency"}, "basis must be one of"),
    (PROFIT, {"basis": "fpt", "frequency": "single"}, "in more than one year"),
    (PROFIT, {"pricing_table": "TMI5-F"}, "TMI5-F"),
    (PROFIT, {"pricing_rate": 5}, "Did you mean 5%?"),
    (PROFIT, {"reserve_table": "TMI5-F"}, "TMI5-F"),
    (PROFIT, {"reserve_rate": None}, "reserve_rate must be"),
    (PROFIT, {"first_lapse": 15}, "first_lapse must be from 0% to 90%"),
    (PROFIT, {"risk_rate": None}, "risk_rate must be"),
    (PROFIT, {"rate": 0.995}, "100%"),
    (METHODS, {"product": "annuity"}, "product must be one of"),
    (METHODS, {"frequency": "single"}, "frequency must be one of"),
    (METHODS, {"premium_term": 1}, "premium_term must be a whole number from 2"),
    (METHODS, {"premium_term": 30}, "past the end of the cover"),
    (METHODS, {"eligibility": None}, "eligibility must be one of"),
    (METHODS, {"age": 111, "product": "whole life"}, "in more than one year"),
    (FUNDING, {"retirement_age": 25}, "1 to 55 years after entry_age"),
    (FUNDING, {"age": 58}, "a year before retirement_age"),
    (FUNDING, {"Funding!L6": 1, "Funding!M6": 6.5}, "curve"),
    (FUNDING, {"Funding!L6": 1}, "curve"),
    (FUNDING, {"Funding!L6": 1, "Funding!M6": 0.06, "Funding!N6": 0.061}, "curve must fit"),
    (FUNDING, {"Funding!L206": 1}, "curve must fit"),
    (FUNDING, {"accrual": 2}, "accrual must be from 0% to 50%"),
    (FUNDING, {"entry_age": 18, "table": "SULT"}, "20 to 130"),
]


@pytest.mark.parametrize(("slug", "changes", "reason"), first_or_all(BAD_INPUTS), ids=str)
def test_a_bad_input_gives_its_reason_and_no_figure(slug, changes, reason):
    result = template(slug).recalculate(changes)
    first_sheet = {
        QUOTATION: "Quotation",
        RATE_BOOK: "Rates",
        PENSION: "Valuation",
        CREDIT: "Loan",
        METHODS: "Methods",
        PROFIT: "Profit",
        FUNDING: "Funding",
    }[slug]
    assert reason in result.named("problem")
    assert result.value(first_sheet, "E2") == f"Not calculated: {result.named('problem')}"
    assert 1 <= len(result.errors) <= 4
    for name in RESULTS[slug]:
        found = result.named(name)
        cells = [cell for row in found for cell in row] if isinstance(found, list) else [found]
        assert all(cell in ("", None) or isinstance(cell, CellError) for cell in cells), name


@pytest.mark.parametrize("slug", [*TEMPLATES, "unit-linked"])
def test_inputs_are_marked_validated_and_documented(slug):
    book = openpyxl.load_workbook(path_of(slug))
    sheet = book.worksheets[0]
    inputs = [cell for cell in sheet["C"] if not cell.protection.locked]
    assert len(inputs) >= (14 if slug == FUNDING else 17)
    for cell in inputs:
        name = cell.offset(column=-1).value
        assert book.defined_names[name].attr_text == f"{sheet.title}!$C${cell.row}"
        assert cell.fill.fgColor.value == "FFFFF9DB"
        validated = any(cell.coordinate in rule for rule in sheet.data_validations.dataValidation)
        assert validated or cell.number_format == "@", name
        assert f"`{name}`" in DOCS


@pytest.mark.parametrize("slug", [*TEMPLATES, "unit-linked"])
def test_formulas_suit_every_program(slug):
    book = openpyxl.load_workbook(path_of(slug))
    cells = (cell for sheet in book for row in sheet for cell in row if cell.data_type == "f")
    formulas = [getattr(cell.value, "text", cell.value) for cell in cells]
    text = " ".join(formulas)
    assert max(map(len, formulas)) <= 8192  # Excel's limits, past which a file will not open.
    assert max(map(len, re.findall('"([^"]*)"', text))) <= 255
    called = set(re.findall(r"([A-Z][A-Z_.]*)\(", re.sub('"[^"]*"', "", text)))
    in_excel_2007 = "ABS AND FIXED IF IFERROR INDEX INT ISERROR ISNUMBER MAX MIN N NOT OR ROUND"
    in_excel_2007 += " ERROR.TYPE ISTEXT MOD NA ROUNDUP ROWS SUBSTITUTE SUM SUMPRODUCT TRIM VLOOKUP"
    in_excel_2007 += " CHAR CHOOSE COUNTA DAY LEFT LOWER MONTH RIGHT YEAR"
    assert called - set(CATALOGUE) <= set(in_excel_2007.split())
    # In Excel, a name would hide the add-in's function of that name.
    assert not called & {name.upper() for name in book.defined_names}
    assert not re.search(r"[(,],|,\)", re.sub('"[^"]*"', "text", text))


@CI_ONLY
def test_the_commands_in_the_docs(tmp_path):
    shutil.copytree(ROOT / "samples", tmp_path / "samples")
    commands = re.findall(r"^xl-actuarial (.*)", DOCS, re.MULTILINE)
    assert len(commands) >= 7
    for command in commands:
        arguments = [sys.executable, "-m", "xl_actuarial", *shlex.split(command)]
        subprocess.run(arguments, cwd=tmp_path, check=True)
    quotes = [recalculate(path) for path in sorted((tmp_path / "quotes").iterdir())]
    assert [quote.named("product") for quote in quotes] == list(PRODUCTS)
    for quote in [*quotes, recalculate(tmp_path / "quote.xlsx")]:
        inputs = {name: quote.named(name) for name in (*POLICY, "age", "term")}
        inputs |= {name: int(inputs[name] or 0) for name in ("age", "term", "premium_term")}
        assert quote.named("gross_yearly") == close_to(Policy(inputs).gross)


@SLOW_IN_CALC
@REAL_CALC
@pytest.mark.parametrize("slug", [QUOTATION, PENSION, METHODS])
def test_it_reads_in_calc_without_the_add_in(slug, tmp_path):
    office = require_office(tmp_path / "profile")
    [sheets] = drive(office, ("open", copy_of(slug, tmp_path)), ("sheets",))
    assert disagreements(sheets, template(slug).recalculate()) == []


@SLOW_IN_CALC
@REAL_CALC
def test_calc_follows_typed_inputs_as_we_do(tmp_path):
    """Calc cannot spill, and reads a blank cell as 0."""
    require_office(tmp_path / "profile")
    office = installer.install(tmp_path / "profile")
    typed = {
        QUOTATION: [
            {"product": "whole life", "age": 5},
            {"product": "anuitas", "Surrender!B3": 0.9},
            {"rate": None},
        ],
        CREDIT: [
            {"repayment": "bullet", "months_paid": 7, "end_age": None},
            {"repayment": "flat", "tenor_months": 7},
            {"age": 120},
        ],
        METHODS: [
            {"product": "whole life", "eligibility": False, "alpha": None},
            {"premium_term": 1},
        ],
        PROFIT: [
            {"basis": "zeroised", "term": 2, "alpha": None},
            {"basis": "gross", "premium": 1000},
            {"rate": 5},
        ],
        FUNDING: [
            {"retirement_age": 45, "annuity_factor": 12, "rate": 0},
            {"Funding!L6": 5, "Funding!M6": 0.06, "annuity_factor": None},
            {"table": "TMI5-M"},
        ],
        RATE_BOOK: [{"product": "whole life", "age_step": 7, "end_age": None}, {"rate": 5}],
        PENSION: [{"spouse_age": None, "retirement_age": 65, "rate": 0}, {"table": "TMI5-M"}],
        "unit-linked": [
            {"term": 64, "death_benefit": "terbesar", "Insurer!B5": 0.5, "language": "id"},
            {"Insurer!C14": None},
            {"Insurer!C14": 0, "frequency": "single", "premium": 90_000_000, "inflation": None},
            {"premium": 1000},
        ],
    }
    steps, expected = [], []
    for slug, rounds in typed.items():
        steps.append(("open", copy_of(slug, tmp_path)))
        inputs = {}
        for changes in rounds:
            for name, value in changes.items():
                target = template(slug).inputs.target(name)
                cell = f"{target.sheet}!{target.address()}"
                steps.append(("type", cell, "" if value is None else str(value)))
            steps += [("pause",), ("sheets",)]
            inputs |= changes
            expected.append(template(slug).recalculate(inputs))
    for sheets, ours in zip(drive(office, *steps), expected, strict=True):
        assert disagreements(sheets, ours) == []
