"""The Explain command, with `recalc` for a host. tests/hosts/calc has it in real Calc."""

import itertools

import pytest

from tests.recalc.books import insurance, make
from xl_actuarial import recalculate
from xl_actuarial.hosts.commands.explain import Question, next_step
from xl_actuarial.hosts.commands.selection import Selection

INPUTS = {"A1": "SULT", "A2": 0.05, "A3": 40, "A5": [30, 40, -1], "B5": [5, 10, 15]}
BLOCK = {"F1": ["term", "deferral"], "G1": [3, 0]}
RATES = {"H1": ["age", 30, 31, 32], "I1": ["qx", 0.1, 0.2, 1]}


@pytest.fixture
def explain(tmp_path):
    """Gives the message, or the rows of the new sheet."""
    numbers = itertools.count()

    def run(formula, address="D1", area="", names=None, entries=False, **about):
        cells = INPUTS | BLOCK | RATES | {area or address: f"#{formula}" if area else formula}

        def new_sheet(entries):
            book = make(tmp_path, cells | entries, names, name=f"{next(numbers)}.xlsx")
            return recalculate(book)

        cell, answers = Selection(formula, "S", address, area, **about), []
        while isinstance(step := next_step(cell, answers), Question):
            answers.append(new_sheet({"New!A1:A1": f"{{{step.formula}}}"}).value("New", "A1"))
        if isinstance(step, str):
            return step
        if entries:
            return step.entries
        written = {
            f"New!{address}": f"{{{content}}}" if kind == "array" else content
            for kind, address, content in step.entries
        }
        return new_sheet(written).sheet("New")

    return run


def results(rows):
    """The value on each working's `result` row, from left to right."""
    found = [(c, row[c + 5]) for row in rows for c, v in enumerate(row) if v == "result"]
    return [value for _, value in sorted(found)]


@pytest.mark.parametrize(
    ("formula", "terms"),
    [
        ("=AX(A1,A2,A3,10)", [10]),
        ("=ROUND(1000*_xludf.AX($A$1,A2,A3,B6),2)", [10]),
        ("=AX(A1,A2,A3,5)/AX(A1,A2,A3,7)+AX(A1,A2,A3,5)", [5, 7]),
        ("=AX(A1,A2,A3,F1:G2)", [3]),
        ("=AX(A1,A2,A3,ROW()+COLUMN())", [5]),
        ("=IF(A3>50,AX(A1,A2,-1),AX(A1,A2,A3,2))", [2]),
        ("=CHOOSE(2,AX(A1,A2,-1),AX(A1,A2,A3,2))", [2]),
        ("=IFERROR(AX(A1,A2,A3,2),AX(A1,A2,A3,9))", [2]),
        ("=LET(x,A3,n,4,2*AX(A1,A2,x,n))", [4]),
        ("=AX(A1,A2,A3,ROUND(AX(A1,A2,A3,1)+6,0))", [6, 1]),
    ],
)
def test_each_call_that_counts_gets_its_working(explain, formula, terms):
    assert results(explain(formula)) == pytest.approx([insurance(0.05, 40, n) for n in terms])


def test_a_name_of_the_sheet_s_own_is_not_taken_for_the_workbook_s(explain):
    names = {"years": "=S!$B$5", "S!years": "=S!$B$6"}
    rows = explain("=AX(A1,A2,A3,years)", names=names, local_names=["S!years"])
    assert results(rows) == pytest.approx([insurance(0.05, 40, 10)])


@pytest.mark.parametrize(
    ("formula", "area", "address", "value"),
    [
        ("=AX(A1,A2,A5:A7,B5:B7)", "D1:D3", "D2", insurance(0.05, 40, 10)),
        ("=2*AX(A1,A2,A5:A6,F1:G2)", "D1:D2", "D2", insurance(0.05, 40, 3)),
        ('=AX(A1,A2,A5:A6,"term",{1,2})', "D1:E2", "E1", insurance(0.05, 30, 2)),
        ("=AX(H1:I4,0,{30;31;32},1)", "D1:D3", "D2", 0.2),
    ],
)
def test_a_cell_of_an_array_gets_its_own_working(explain, formula, area, address, value):
    assert results(explain(formula, address, area)) == pytest.approx([value])


@pytest.mark.parametrize(
    ("formula", "where", "message"),
    [
        ("=AX(A1,A2,A4)", (), "AX: age is needed"),
        ('=IFERROR(AX(A1,A2,A4),"")', (), "AX: age is needed"),
        ('=AX(A1,A2,A3)/ANNUITY("SULTT",A2,A3)', (), "ANNUITY: "),
        ('=AX(ADJUST_TABLE("nowhere",2),A2,A3)', (), "ADJUST_TABLE: "),
        ("=AX(A1,A2,A5:A7)", ("D3", "D1:D3"), "AX, for row 3 of its results: age"),
        ("=AX(A1,A2,A3)/0", (), "The error in S!D1 comes from another part"),
        ("=SUM(AX(A1,A2,A5:A6))", (), "AX: The call has no errors"),
        ("=IF(A3>50,AX(A1,A2,A3),0)", (), "With these inputs"),
        ('=EXPLAIN("AX",A1,A2,A3)', (), "S!D1 is a working already"),
        ('="AX(1)"&MAX(1)', (), "S!D1 calls none"),
        ("AX(A1,A2,A3)", (), "S!D1 calls none"),
        ("=LAMBDA(x,AX(A1,A2,x))(40)", (), "The call in S!D1 is inside a LAMBDA"),
    ],
)
def test_a_message_says_why_there_is_no_working(explain, formula, where, message):
    said = explain(formula, *where)
    assert said.startswith(message)
    assert "\n" not in said


def test_a_formula_that_changes_on_moving_is_refused_with_advice_that_works(explain, tmp_path):
    said = explain('=AX(A1,A2,A3,INDIRECT("B6"))')
    assert "would mislead" in said
    assert 'put EXPLAIN("AX", in place of AX(' in said
    book = make(tmp_path, INPUTS | {"K1:P1": '#=EXPLAIN("AX",A1,A2,A3,INDIRECT("B6"))'})
    assert results(recalculate(book).sheet("S")) == pytest.approx([insurance(0.05, 40, 10)])


def test_a_table_that_has_a_working_gets_it_whichever_cell_is_selected(explain):
    rows = explain('=CASH_FLOWS(A1,A2,A3,"term",2,1000)', "K12", "K10:Z13")
    assert rows[4][0] == 'CASH_FLOWS(A1,A2,A3,"term",2,1000)'
    assert len(rows) > 8


def test_a_failure_that_the_formula_hides_is_told_beside_the_working(explain):
    rows = explain("=IFERROR(AX(A1,A2,A4),AX(A1,A2,A3,2))")
    assert rows[3][0].startswith("Fails in AX: age is needed")
    assert results(rows) == pytest.approx([insurance(0.05, 40, 2)])


ON_A_CURVE = 'AX(A1,A2,{},2,"curve",{{1,0.06}})'


def test_a_note_stands_above_the_working_and_under_it(explain):
    rows = explain("=" + ON_A_CURVE.format("A3"))
    assert rows[3][0].startswith("Note on AX: rate is added")
    assert rows[-1][0] == "Note: " + f"{rows[3][0]} {rows[4][0]}".removeprefix("Note on AX: ")
    assert results(rows) == pytest.approx([insurance(0.11, 40, 2)])


def test_a_note_on_a_call_with_no_working_is_not_lost_among_other_calls(explain):
    many = f"SUM({ON_A_CURVE.format('A5:A6')})"
    assert explain(f"={many}+AX(A1,A2,A3,2)")[3][0].startswith("Note on AX: rate is added")
    said = explain(f"={many}+SUM(QX(A1,A5:A6))")
    assert said.count("Note on AX: rate is added") == 1


@pytest.mark.parametrize(
    ("formula", "cure", "mended"),
    [
        ("=AX(SULT,A2,A3)", 'Text needs double quotes: "SULT".', '=AX("SULT",A2,A3)'),
        ("=AX(TMI4-M,A2,A3)", 'TMI4 reads as a cell. Text needs double quotes: "TMI4-M".', None),
        ("=AX(CSO1941,A2,A3)", 'Text needs double quotes: "CSO1941".', None),
        ("=LET(x,A3,AX(A1,intrest,x))", 'Did you mean "interest"?', "=AX(A1,interest,A3)"),
        ("=ANUITY(A1,A2,A3)", 'Did you mean "ANNUITY"?', None),
        ("=ROUDN(AX(A1,A2,A3),2)", 'Did you mean "ROUND"?', None),
    ],
)
def test_a_slip_in_typing_gets_its_cure(explain, formula, cure, mended):
    about = {"names": {"interest": "=S!$A$2"}, "book_names": ["interest"]}
    said = explain(formula, **about)
    assert said.endswith(cure)
    assert "\n" not in said
    if mended:
        assert results(explain(mended, **about)) == pytest.approx([insurance(0.05, 40)])


@pytest.mark.parametrize(
    ("formula", "formats"),
    [
        # Its value; then amount, probability, discount and present value. Times need none.
        (
            '=NET_PREMIUM(A1,A2,A3,"endowment",3,1E8)',
            {"B": 2, "C": 2, "D": 8, "E": 8, "F": 2, "G": 2},
        ),
        ("=AX(A1,A2,A3,3)", {"B": 8, "D": 8, "E": 8, "F": 8}),
    ],
)
def test_money_has_two_decimals_and_a_factor_eight(explain, formula, formats):
    entries = explain(formula, entries=True, formats=True)
    decimals = {
        e.address[0]: len(e.content.partition(".")[2]) for e in entries if e.kind == "format"
    }
    assert decimals == formats


def test_a_table_that_is_cut_short_says_how_to_enter_it(explain):
    formula, about = '=EXPLAIN("AX",A1,A2,A3,3)', {"spills": False}
    assert "select K1:P6 on S, press F2" in explain(formula, "K1", "K1:L2", **about)
    assert "press F2" not in explain(formula, "K1", "K1:P6", **about)
