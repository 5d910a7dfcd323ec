import datetime as dt
from decimal import Decimal
from unittest import mock

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.effort import draw_count
from xl_actuarial.cells import CellError, call
from xl_actuarial.cells.pairs import bind
from xl_actuarial.functions import CATALOGUE
from xl_actuarial.recalc import evaluate_formula

SULT = ("SULT", 0.05, 40.0)
A40 = pytest.approx(0.12106, abs=6e-6)  # The SOA's Standard Ultimate Life Table.
THESIS = ("CSO1941", 0.025, 20.0, "whole_life")
EXAMPLE_4_17 = pytest.approx(148373.93429432306, rel=1e-12)


def refusal(name, *arguments):
    result = call(name, arguments)
    assert isinstance(result, CellError)
    return f"{result.code} {result.reason}"


@pytest.mark.parametrize("blank", [None, "", " ", [[None]]])
def test_a_blank_option_takes_its_default(blank):
    assert call("AX", [*SULT, blank, blank, "moment", blank]) == A40


def test_zero_is_not_a_blank():
    assert call("AX", [*SULT, 0.0]) == 0


def test_text_currency_and_one_cell_ranges():
    assert call("ax", [[["sult"]], "5,0%", Decimal(40)]) == A40


@pytest.mark.parametrize(
    "options",
    [
        ["sum_insured", 1e7, "alpha", 0.02, "beta", 0.02, "gamma", 0.001, "net_loading", 0.025],
        [None, 1e7, "Net Loading", "2,5%", [["alpha", 0.02], [None, None], ["BETA", 0.02]],
         "gamma", 0.001],
        [[["Uang Pertanggungan", 1e7], ["alpha", 0.02], ["beta", 0.02], ["claim_fixed", None]],
         [["gamma", 0.001], ["net-loading", 0.025]], None],
    ],
)  # fmt: skip
def test_pairs_and_blocks(options):
    assert call("GROSS_PREMIUM", [*THESIS, *options]) == EXAMPLE_4_17


def test_an_empty_block_is_no_options():
    assert call("AX", [*SULT, [[None, None], [None, None]]]) == A40


def test_a_skipped_argument_may_then_be_named():
    assert call("ANNUITY", ["SULT", 0.05, 30.0, None, 1.0, "term", 10.0]) == pytest.approx(
        8.0961, abs=6e-5
    )


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        (["trem", 10.0], 'no option "trem". Did you mean "term"?'),
        (["term", 10.0, "defferal", 1.0], 'Did you mean "deferral"?'),
        ([[["momnet", 2.0], ["frist", 2.0]]], 'Did you mean "moment"?'),
        (["term", 10.0, "TERM", 10.0], "term is given twice"),
        (["term", None, "term", 10.0], "term is given twice"),
        ([10.0, "term", 10.0], "term is given twice"),
        (["age", 50.0], "age is given twice"),
        (["term"], '"term" needs a value'),
        (["term", 10.0, 12.0], "found 12 where the name of an option should be"),
        ([10.0, 1.0, 0.0, "udd", 2.0], "found 2 where the name"),
        (["moment", 2.0, [["term", 1.0, 2.0]]], "two columns"),
        ([[["term", 1.0], [None, 2.0]]], "2 has no name"),
        ([10.0, "montly"], 'Did you mean "monthly"?'),
        ([10.0, "montly", 5.0], 'Did you mean "monthly"?'),
        ([10.0, "often", 5.0], 'no option "often". If that is meant as frequency, it must be a'),
        ([10.0, "often", "moment", 2.0], "frequency must be a whole number"),
        (["ten", 12.0, 5.0], 'term must be a number, not "ten"'),
        (["10 years", 12.0], 'term must be a number, not "10 years"'),
        (["frekuensy", 12.0], 'Did you mean "frequency"?'),
        (["pertumbuhn", 0.02], 'Did you mean "pertumbuhan"?'),
        ([True], "term must be a number, not TRUE"),
        ([dt.datetime(2026, 1, 1)], "term must be a number"),
        (["1.500"], "could be 1.5 or 1500"),
    ],
)
def test_mistakes_in_options(options, expected):
    message = refusal("AX", *SULT, *options)
    assert message.startswith("#VALUE!")
    assert expected in message


def example_arguments(function):
    """Those that the function's own example passes to it."""
    with mock.patch("xl_actuarial.cells.calling.bind", wraps=bind) as binding:
        evaluate_formula(function.example.formula)
    return next(seen.args[1] for seen in binding.call_args_list if seen.args[0] is function)


@pytest.mark.parametrize("function", [f for f in CATALOGUE.values() if not f.relays], ids=str)
def test_an_unknown_option_is_named_wherever_the_options_begin(function):
    required = example_arguments(function)[: len(function.required)]
    optional = [name for name in function.parameters if name not in function.required]
    longest = max(optional, key=len, default="")
    slip = longest[:2] + longest[1:]  # With its second letter doubled.
    for place in range(len(function.required), len(function.positional) + 1):
        if function.name == "TABLES" and not place:
            continue  # Any text is something to search for.
        before = [*required, *[None] * place][:place]
        for pair in (["jackpot", 0.02], ["jackpot", "high"], ["jackpot", [[1.0], [2.0]]]):
            expected = f'{function.name} has no option "jackpot"'
            assert expected in refusal(function.name, *before, *pair)
            assert expected in refusal(function.name, *before, *pair, longest, None)
            assert expected in call("EXPLAIN", [function.name, *before, *pair])
        assert expected in refusal(function.name, *before, [["jackpot", 0.02]])
        if len(longest) > 2:
            assert f'Did you mean "{longest}"?' in refusal(function.name, *before, slip, 1.0)


def test_swapped_arguments_are_named_before_the_pairs_that_they_upset():
    assert 'product must be "whole_life"' in refusal("NET_PREMIUM", *SULT, 20.0, "term")


def test_each_kind_of_error():
    assert refusal("AX", "SULTT", 0.05, 40.0).startswith("#N/A")
    assert refusal("AX", "SULT", 5.0, 40.0) == (
        "#NUM! rate must be above -100% up to 100%, not 5. Did you mean 5%?"
    )
    assert refusal("AX", "SULT", 0.05, None) == "#VALUE! age is needed, but is blank or left out."
    assert refusal("AX", "SULT", 0.05) == "#VALUE! age is needed, but is blank or left out."


@pytest.mark.parametrize(
    "arguments",
    [
        [CellError("#REF!"), 0.05, 40.0],
        [[[40.0, 0.1], [41.0, CellError("#REF!")]], 0.05, 40.0],
        [*SULT, CellError("#REF!")],
        [*SULT, "moment", CellError("#REF!")],
        [*SULT, "moment", 1.0, CellError("#REF!"), 1.0],
        [*SULT, "curve", [[1.0, 0.01], [2.0, CellError("#REF!")]]],
    ],
)
def test_an_error_in_comes_out(arguments):
    assert refusal("AX", *arguments).startswith("#REF!")


def test_a_column_against_a_row_spills_a_sheet():
    sheet = call("ANNUITY", ["SULT", 0.05, [[30.0], [80.0]], [[10.0, None, 0.0]]])
    assert sheet[0] == pytest.approx([8.0961, 19.3834, 0], abs=6e-5)
    assert sheet[1] == pytest.approx([6.7885, 8.5484, 0], abs=6e-5)


def test_a_bad_element_spoils_only_its_own_cell():
    ages = [40.0, 19.0, "x", None, CellError("#DIV/0!"), "40", -1.0, True, 131.0]
    column = [row[0] for row in call("AX", ["SULT", 0.05, [[age] for age in ages]])]
    codes = [getattr(cell, "code", cell) for cell in column]
    assert codes == [
        A40,
        "#NUM!",
        "#VALUE!",
        "#VALUE!",
        "#DIV/0!",
        A40,
        "#NUM!",
        "#VALUE!",
        "#NUM!",
    ]
    assert "age 19 is outside SULT" in column[1].reason
    assert "age 131 is outside SULT" in column[8].reason


def test_names_and_words_broadcast():
    tables, methods = [["SULT"], ["nope"], [None], ["CSO1941"]], [["udd", "exact"]]
    sheet = call("AX", [tables, 0.025, 25.0, "method", methods])
    codes = [[getattr(cell, "code", "") for cell in row] for row in sheet]
    assert codes == [["", ""], ["#N/A"] * 2, ["#VALUE!"] * 2, ["", "#VALUE!"]]
    assert sheet[3][0] == pytest.approx(0.37446330975979476)


def test_two_columns_of_words_are_not_a_block():
    sheet = call("ANNUITY_CERTAIN", [0.25, 1.0, 1.0, [["awal", "akhir"], ["immediate", "due"]]])
    assert sheet == [pytest.approx([1, 0.8]), pytest.approx([0.8, 1])]


def test_a_spilled_table_goes_back_in():
    rated = call("ADJUST_TABLE", ["SSSM"])
    assert call("AX", [rated, 0.05, 40.0]) == pytest.approx(0.12097, abs=6e-6)  # AMLCR, Table D.


def test_statistics_spill_across_or_down():
    rates = [[0.02, 0.04, 0.06]]
    across = call("ACCUMULATION_STATS", [rates, [[1.0], [-1.0], [0.0]]])
    assert across[0] == pytest.approx([1.04, 0.0008 / 3, (0.0008 / 3) ** 0.5, 0, 1.5])
    assert [cell.code for cell in across[1]] == ["#NUM!"] * 5
    assert [getattr(cell, "code", cell) for cell in across[2]] == [0, 0, 0, "#NUM!", "#NUM!"]
    assert call("ACCUMULATION_STATS", [rates, [[1.0, 2.0]]])[0] == pytest.approx([1.04, 2.1216])


def test_a_result_too_large_for_a_sheet():
    assert "at most 5,000,000 cells" in refusal("AX", "SULT", 0.05, [[40.0]] * 3000, [[1.0] * 3000])


def test_arrays_that_do_not_fit():
    assert "term is 3×1, age is 2×1" in refusal("AX", "SULT", 0.05, [[40.0]] * 2, [[1.0]] * 3)


def test_explain_gives_the_reason_as_text():
    assert "Did you mean 5%?" in call("EXPLAIN", ["ax", "SULT", 5.0, 40.0])
    assert 'Did you mean "ANNUITY"?' in call("EXPLAIN", ["anuity", *SULT])
    assert "position (1, 0)" in call("EXPLAIN", ["AX", "SULT", 0.05, [[40.0], [400.0]]])


def test_dates_in_the_1904_system():
    # Serials 9,921 and 10,286 are 1 March 1931 and 29 February 1932 there, a day short of a year.
    assert call("AGE_AT", [9921.0, 10286.0, "exact"], True) == 365 / 366
    assert call("EXPLAIN", ["age at", [[9921.0]], 10286.0, "exact"], True)[1][-1] == 365 / 366


CELLS = st.sampled_from(
    [None, "", True, 0.0, 1.0, 2.0, 0.05, 0.5, -0.999, -1.0, 12.0, 40.0, 99.5, 130.0, 1e-300, 1e300,
     2000.0, 45000.0, "x", "5%", "continuous", "SULT", dt.date(2000, 2, 29), CellError("#N/A")]
)  # fmt: skip
RANGES = st.integers(1, 3).flatmap(
    lambda width: st.lists(st.lists(CELLS, min_size=width, max_size=width), min_size=1, max_size=3)
)
USUAL = {
    "table": "SSSM", "table2": "TMI4-F", "rate": 0.05, "age": 40.0, "product": "annuity",
    "term": 10.0, "time": 2.0, "premium": 1.0, "rates": [[0.02, 0.04]], "order": 2.0,
    "symbol": "S", "source": "nominal", "target": "force", "law": "de_moivre", "p1": 100.0,
    "weight": 0.5, "improvement": 0.01, "base_year": 2019.0, "birth_year": 1980.0,
    "model": "cir", "speed": 0.1, "mean": 0.06, "stdev": 0.02, "probability": 0.9,
    "history": [[0.13, 0.09, 0.07, 0.06]], "ages": [[60.0, 61.0, 62.0]], "smoothing": 1.0,
    "deaths": [[1.0, 3.0, 4.0]], "exposure": [[99.0, 99.0, 99.0]],
    "birth": 30000.0, "valuation": 45000.0, "name": "TABLES",
    "service": 9.0, "salary": 1.0, "wage": 1.0, "retirement_age": 62.0, "accrual": 0.02,
    "plan": "PP35-2021", "risk_rate": 0.1, "margin": 0.05,
    "awards": [["service", "months"], [10.0, 1.0], [20.0, 2.0]],
    "fund_rate": 0.06, "sum_insured": 10.0, "death_benefit": "greater", "volatility": 0.2,
    "fund": 1.0, "death_guarantee": 1.0, "maturity_guarantee": 1.0,
}  # fmt: skip
CAUSES = [["age", "retirement", "retirement_exact"], [40.0, 0.1, 0.5], [41.0, 0.2, 1.0]]
USUAL |= {"origin": [[29403.0], [29280.0]], "exit_date": [[44834.0], [None]]}
USUAL |= {"events": [[1.0], [0.0]], "from_date": 44197.0, "to_date": 45291.0}
OWN = {"DECREMENT_TABLE": {"rates": CAUSES}, "PENSION_FUNDING": {"table": "SULT"}}
OWN["ABRIDGED_TABLE"] = {"rates": [["60-64", 0.02], ["65+", 0.1]], "kind": "central"}
OWN["LEE_CARTER"] = {"rates": [["age", 2000.0, 2010.0], [60.0, 0.02, 0.01]], "year": 2020.0}


@pytest.mark.parametrize("name", sorted(set(CATALOGUE) - {"TABLES", "EXPLAIN"}))
@settings(max_examples=draw_count(60))
@given(data=st.data())
def test_any_cells_give_a_finite_value_or_a_reasoned_error(name, data):
    function = CATALOGUE[name]
    changes = st.dictionaries(
        st.sampled_from(list(function.parameters)), CELLS | RANGES, max_size=3
    )
    values = (
        {key: USUAL.get(key) for key in function.required} | OWN.get(name, {}) | data.draw(changes)
    )
    arguments = [values.pop(key) for key in function.required]
    arguments += [item for pair in values.items() for item in pair]
    for result in (call(name, arguments), call("EXPLAIN", [name, *arguments])):
        for cell in [c for row in result for c in row] if isinstance(result, list) else [result]:
            assert "unexpectedly" not in str(cell)
            assert isinstance(cell, str | CellError) or abs(cell) < float("inf")
