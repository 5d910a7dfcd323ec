import pytest

from tests.recalc.books import insurance


@pytest.mark.parametrize(
    "formula",
    [
        '=AX("SULT", 2.5%, 40)',
        'ax("SULT";2,5%;40)',
        '=AX("SULT"; 0,025; 40;;1)',
        '=AX("SULT"; 2.5%; 40)',
        "AX('SULT',0.025,40)",
        "=AX(“SULT”,2.5%,40)",
        '-AX("SULT",2.5%,40)*-1',
        '=AX("SULT",2.5%,40)*LEN(";,")/2',
    ],
)
def test_ways_of_typing_a_formula(run, formula):
    ran = run("eval", formula)
    assert (ran.status, ran.err) == (0, "")
    assert float(ran.out) == pytest.approx(insurance(0.025, 40), rel=1e-12)


def test_a_grid_has_tabs_when_piped_and_columns_on_a_terminal(run, monkeypatch):
    formula = r'=IF(1;{"a"\1,5;"[b]c"\10})'
    assert run("eval", formula).out == "a\t1.5\n[b]c\t10\n"
    monkeypatch.setattr("sys.stdout.isatty", lambda: True)
    assert run("eval", formula).out == "a     1.5\n[b]c   10\n"


def test_an_error_gives_its_reason(run):
    ran = run("eval", '=2*AX("SULT",5,40)')
    assert (ran.status, ran.out) == (1, "")
    assert ran.err.startswith("#NUM!")
    assert "5%" in ran.err


def test_an_error_in_a_grid_spoils_only_its_place(run):
    ran = run("eval", "=1/{2,0}")
    assert (ran.status, ran.out) == (1, "0.5\t#DIV/0!\n")
    assert ran.err.startswith("Result!B1  #DIV/0!")


@pytest.mark.parametrize(
    ("formula", "status", "message"),
    [
        ('=AX("SULT",5%,40', 2, "a ) is missing"),
        ('=AX("SULT,5%,40)', 2, "quotation mark"),
        ("", 2, "ends too soon"),
        ("=AX(CSO1941,5%,40)", 2, 'Text needs double quotes: "CSO1941"'),
        ("=AX(SULT,5%,40)", 1, "double quotes"),
        ('=AX("SULT",0,05,40)', 2, "0,05 would be two arguments"),
        ('=AX("SULT", 0,5%, 40)', 2, "0,5% would be two arguments"),
        ('=AX("SULT";5%;40)*100.000', 2, "without thousands separators"),
        ('=AX("SULT",5%,40)*1,5', 2, "comma stands outside"),
        ("=ANUITY(1)", 1, 'Did you mean "ANNUITY"'),
        ("=" + "(" * 3000, 2, "nested too deeply"),
    ],
    ids=range(11),
)
def test_mistakes(run, formula, status, message):
    ran = run("eval", formula)
    assert (ran.status, ran.out) == (status, "")
    assert message in ran.err


@pytest.mark.parametrize(
    ("received", "status"),
    [
        (["'=AX(SULT,", "5%,", "40)'"], 2),  # '=AX("SULT", 5%, 40)' in Command Prompt
        (["'=AX(SULT,5%,40)'"], 2),
        (["=AX(SULT, 5%, 40)"], 1),  # The same in Windows PowerShell
    ],
)
def test_a_formula_spoilt_by_the_shell_is_shown_the_way_that_works(run, received, status):
    ran = run("eval", *received)
    assert (ran.status, ran.out) == (status, "")
    advised = ran.err.strip().rpartition(": ")[2].strip('"')
    assert float(run("eval", advised).out) == pytest.approx(insurance(0.05, 40), rel=1e-12)
