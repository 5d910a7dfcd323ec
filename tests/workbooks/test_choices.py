"""A choice can be typed in any spelling that the functions take, and means the same."""

import openpyxl
import pytest

from tests.effort import CI_ONLY, first_or_all
from tests.workbooks.filling import PROFIT, QUOTATION, path_of, template
from workbooks.src.kit.making import slugs
from xl_actuarial.declaring.kinds.single_values import Word
from xl_actuarial.functions import CATALOGUE
from xl_actuarial.reading.text import fold

EMPLOYEES = "employee-benefits"


def lists_of_words(book):
    """Each input's name, with the entries of its drop-down list and its rule."""
    of_cells = {name: d for name, d in book.defined_names.items() if "!" in d.attr_text}
    names = {next(defined.destinations, None): name for name, defined in of_cells.items()}
    for sheet in book:
        for rule in sheet.data_validations.dataValidation:
            entries = (rule.formula1 or "").strip('"').split(",")
            if rule.type == "list" and not all(map(str.isdigit, entries)):
                for cell in rule.sqref:
                    address = openpyxl.utils.absolute_coordinate(cell.coord)
                    yield names[sheet.title, address], entries, rule


def same_to_a_function(name, entry):
    kinds = (f.parameters[name].kind for f in CATALOGUE.values() if name in f.parameters)
    words = (kind for kind in kinds if isinstance(kind, Word) and fold(entry) in kind.meanings)
    return {spelling for word in words for spelling in word.spellings[word.read(entry, name)]}


@pytest.mark.parametrize("slug", first_or_all(slugs()))
def test_no_list_stops_a_word_and_each_knows_the_functions_spellings(slug):
    book = openpyxl.load_workbook(path_of(slug))
    for name, entries, rule in lists_of_words(book):
        assert not rule.showErrorMessage, name
        if f"{name}_spellings" in book.defined_names:  # Or else the word goes to the function.
            [(sheet, cells)] = book.defined_names[f"{name}_spellings"].destinations
            rows = [[cell.value for cell in row] for row in book[sheet][cells]]
            meanings = {word: meaning for word, *meaning in reversed(rows)}
            for entry in entries:
                for spelling in same_to_a_function(name, entry):
                    assert meanings.get(fold(spelling)) == meanings[fold(entry)], (name, spelling)


@pytest.mark.parametrize(
    ("slug", "result", "words"),
    first_or_all(
        [
            (
                PROFIT,
                "profit_npv",
                {
                    "frequency": ("monthly", "bulanan"),
                    "product": ("term", "Asuransi Jiwa\N{NO-BREAK SPACE}Berjangka"),
                    "benefit_frequency": ("continuous", "kontinyu"),
                    "basis": ("retrospective", "Fackler"),
                },
            ),
            (QUOTATION, "gross_yearly", {"frequency": ("single", "premi tunggal")}),
            ("rate-book", "rates", {"frequency": ("half-yearly", 2)}),
            ("reserve-methods", "rules", {"eligibility": ("no", False)}),
            ("quickstart", "results", {"product": ("pure endowment", "dwiguna murni")}),
            pytest.param(
                EMPLOYEES,
                "figures",
                {
                    "plan": ("UU13-2003", "Undang-Undang No. 13 Tahun 2003"),
                    "exits": ("start", "awal tahun"),
                    "tax": ("yes", "benar"),
                    "language": ("id", "Bahasa"),
                    "'Listing-Rincian'!J5": ("kontrak", "Fixed-term"),
                    "'Listing-Rincian'!D6": ("F", "Wanita "),
                },
                marks=CI_ONLY,
            ),
        ]
    ),
)
def test_another_spelling_gives_the_same_result(slug, result, words):
    usual, other = (
        template(slug).recalculate({name: pair[k] for name, pair in words.items()}) for k in (0, 1)
    )
    assert not other.errors
    assert other.named(result) == usual.named(result)


@pytest.mark.parametrize("typed", ["bulan madu", -12, 1.2, "weekly"])
def test_a_word_that_is_not_offered_gives_its_reason(typed):
    problem = template(QUOTATION).recalculate({"frequency": typed}).named("problem")
    assert problem.startswith("frequency must be one of: yearly")
