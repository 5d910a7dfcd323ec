"""Each trap keeps its value and has a note, whose advice gives the number that was meant."""

import math

import numpy as np
import pytest

import xl_actuarial as xa
from xl_actuarial.declaring.notes import RULES, rules_of
from xl_actuarial.functions import CATALOGUE
from xl_actuarial.hosts.excel.signature import MAX_TEXT
from xl_actuarial.recalc import evaluate_formula

# At no interest, so that every value below can be summed by hand.
TABLE = '{"age","qx";40,0.1;41,0.2;42,0.5;43,1}'
NO_DEATHS = '{"age","qx";40,0;41,0;42,0;43,1}'
EXITS = 'DECREMENT_TABLE({"age","death","lapse";40,0.002,0.1;41,0.003,0.1})'
ENDOWMENT = f'{TABLE},0,40,"endowment"'
LOAN = f'{TABLE},0,40,"term",1,1200,"loan_rate",0'
FALLING = f'{TABLE},0,40,"term",300,100%,2,1000,"cover",{{1;0}}'
REFUNDED = '{{40,0.1;41,0.2}},0,40,"term",{},2,100,"maturity_refund",50%'
EXIT_HEADINGS = '"service","retirement","death","disability","resignation"'
PLAN = f"{{{EXIT_HEADINGS};0,1,0,0,0;20,20,0,0,0;30,20.05,0,0,0}}"
CHILDHOOD = [[0, 0.02]] + [
    [x, -math.expm1(-1e-4 * 1.1**x * 0.1 / math.log(1.1))] for x in range(1, 61)
]
WHOLE_LIFE_LAW = "heligman_pollard(0.0001; 0.25; 0.5; 0.001; 10; 20; 0.0001; 1.1)"
CHILD_TABLE = '{"age","qx";' + ";".join(f"{x},{q!r}" for x, q in CHILDHOOD) + "}"
# Three policies of 1 January 2020, of which two lapse a year later; and two lives born in 1980.
LAPSED = 'EXPOSURE({43831;43831;43831},{44197;44197;""},{1;1;0},43831,44561'
JOINED = 'EXPOSURE({29221;29221},"","",44197,44561,"entry_date"'
FIFTY_LIVES = f'EXPOSURE({{{";".join(["29221"] * 50)}}},"","",44197,44561'


def flows(more, age=40, time=0, row=2):
    return f'INDEX(CASH_FLOWS({NO_DEATHS},0,{age},"term",{time},2,1{more}),{row},2)'


def staff(more=""):
    return f'INDEX(EMPLOYEE_BENEFIT(ADJUST_TABLE("SULT",0),0,41,15,100,56,{PLAN}{more}),1,1)'


def award(columns):
    basis = 'ADJUST_TABLE("TMI4-M",0),0,40,15,1E7,56'
    return f'INDEX(LONG_SERVICE_BENEFIT({basis},{{"service",{columns}}}),1,1)'


def lump_sum(columns):
    return f'INDEX(EMPLOYEE_BENEFIT("TMI4-M",0,56,15,1E7,56,{{{EXIT_HEADINGS},{columns}}}),1,1)'


def unit_linked(more, sum_insured=0):
    return f'UNIT_PROFIT({TABLE},0,0,0,40,2,100,{sum_insured},"added"{more})'


def in_states(rows, paid, term):
    return f'STATE_PV({{"age","a>b";{rows}}},"probabilities",0,40,"a",{{{paid},1}},{term})'


def noted(formula):
    notes = []
    return evaluate_formula(formula, notes), notes


# A formula, its released value and words of its note; then the ways of following the advice.
STEEP_MEAN = math.prod(-math.log1p(-q) for q in (1e-6, 1e-4, 0.01)) ** (1 / 3)
TRAPS = {
    "anniversaries": (
        (f"INDEX({LAPSED}),2,3)", 3, "fall on anniversaries"),
        (f'INDEX({LAPSED},"anniversary","ends"),2,4)', 2 / 3),
        (f'INDEX({LAPSED},"anniversary","starts"),3,4)', 2 / 3),
    ),
    "a blank entry": (
        (f'INDEX({JOINED},{{44287;""}}),2,3)', 1 + 275 / 365, "no entry_date"),
        (f"INDEX({JOINED},{{44287;44287}}),2,3)", 2 * 275 / 365),
    ),
    "no dates of issue": (
        (f"INDEX({FIFTY_LIVES}),2,3)", 50, "looks like a date of birth"),
        (f'INDEX({FIFTY_LIVES},"entry_date",44287),2,3)', 50 * 275 / 365),
        (f'INDEX({FIFTY_LIVES},"entry_date",29221),2,3)', 50),
    ),
    "lapse": (
        (f'NET_PREMIUM({ENDOWMENT},2,100,"lapse",50%)', 55 / 1.45, "paid nothing"),
        (f'NET_PREMIUM({ENDOWMENT},2,100,"lapse",50%,"surrender",{{0.4;1}})', 73 / 1.45),
        (f'NET_PREMIUM({ENDOWMENT},2,100,"pembatalan",50%,"nilai tebus",0)', 55 / 1.45),
    ),
    "a last group with no end": (
        ('PX(ABRIDGED_TABLE({75,0.05;80,0.1},"central"),84)', math.exp(-0.1), "taken as open"),
        ('ROWS(ABRIDGED_TABLE({"75-79",0.05;"80-84",0.1},"central"))', 11),
        ('PX(ABRIDGED_TABLE({75,0.05;"80+",0.1},"central"),90)', math.exp(-0.1)),
    ),
    "lapse for lapses": (
        (flows(',"count",100,"lapse",{0.2;0.1;0.05}', row=3), 265, "give lapses"),
        (flows(',"count",100,"lapses",{0.2;0.1;0.05}', row=3), 80),
        (flows(',"count",{100;100;100},"lapse",{0.2;0.1;0.05}', row=3), 265),
    ),
    "premium for premium_scale": (
        (flows(',"premium",{10;20}').replace(",2,2)", ",2,3)"), 30, "give premium_scale"),
        (flows(',"premium",10,"premium_scale",{1;2}', row=3).replace(",3,2)", ",3,3)"), 20),
    ),
    "a guarantee in months": (
        ('ANNUITY({40,1},0,40,"guarantee",60)', 60, "divide it by 12"),
        ('ANNUITY({40,1},0,40,"guarantee",60/12)', 5),
    ),
    "extra mortality in per cent": (
        (f'NET_PREMIUM({TABLE},0,40,"term",1,100,"extra_mortality",5)', 60, "5 means 500%"),
        (f'NET_PREMIUM({TABLE},0,40,"term",1,100,"ekstra mortalita",5%)', 10.5),
        (f'NET_PREMIUM(ADJUST_TABLE({TABLE},6),0,40,"term",1,100)', 60),
    ),
    "rises for premium_scale": (
        (f'NET_PREMIUM({ENDOWMENT},2,100,"premium_scale",5%)', 2000 / 1.9, "not as its rises"),
        (f'NET_PREMIUM({ENDOWMENT},2,100,"skala premi",{{1;1.05}})', 100 / 1.945),
    ),
    "a row against a column": (
        (flows("", "{40;41}", "{0,1}"), 4, "age and time run in different directions"),
        (flows("", "{40;41}", "{0;1}"), 2),
        (flows(',"count",{1,1;1,1}', "{40;41}", "{0,1}"), 4),
    ),
    "paid up with lapses": (
        (f'PAID_UP({ENDOWMENT},1,3,100,"lapse",50%,"cash_value",30)', 30 / 0.6, "go on lapsing"),
        (f'PAID_UP({ENDOWMENT},1,3,100,"cash_value",30)', 30),
    ),
    "paid up with surrender": (
        # The premium is (10 + 0.45 × 20 + 45) / 1.45, and the reserve is 100 less that.
        (f'PAID_UP({ENDOWMENT},1,2,100,"lapse",50%,"surrender",0.2)', 100 - 64 / 1.45, "reserve"),
        (f'PAID_UP({ENDOWMENT},1,2,100,"lapse",50%,"surrender",0.2,"nilai tunai",20)', 20),
    ),
    "curve": (
        ('DISCOUNT_FACTOR(5%,2,"kurva",{1,0.06;9,0.06})', 1.11**-2, "count twice"),
        ('DISCOUNT_FACTOR(0,2,"curve",{1,0.06;9,0.06})', 1.06**-2),
        ('DISCOUNT_FACTOR(0,2,"curve",{1,0.11;9,0.11})', 1.11**-2),
    ),
    "loan": (
        (f"NET_PREMIUM({LOAN})", 120, "once a year"),
        (f'NET_PREMIUM({LOAN},"benefit_frequency",12)', sum(range(100, 1300, 100)) * 0.1 / 12),
        (f'NET_PREMIUM({LOAN},"frekuensi manfaat",1)', 120),
    ),
    "cause": (
        (f'NET_PREMIUM({EXITS},0,40,"term",1,1000)', 102, 'such as "death"'),
        (f'NET_PREMIUM({EXITS},0,40,"term",1,1000,"cause","death")', 2),
        (f'NET_PREMIUM({EXITS},0,40,"term",1,1000,"cause","any")', 102),
        (f'NET_PREMIUM({EXITS},0,40,"term",1,1000,"sebab","Semua")', 102),
    ),
    "commission": (
        (f'GROSS_PREMIUM({ENDOWMENT},2,100,"komisi",40%)', 100 / 1.14, "every year"),
        (f'GROSS_PREMIUM({ENDOWMENT},2,100,"commission",{{0.4;0}})', 100 / 1.5),
        (f'GROSS_PREMIUM({ENDOWMENT},2,100,"commission",{{0.4;0.4}})', 100 / 1.14),
        (f'GROSS_PREMIUM({ENDOWMENT},2,100,"beta",0.4)', 100 / 1.14),
    ),
    "childhood": (
        (f'MUX(FIT_LAW({CHILD_TABLE},"gompertz"),40)', None, "childhood"),
        (f'MUX(FIT_LAW({CHILD_TABLE},"gompertz",20),40)', 1e-4 * 1.1**40),
    ),
    "childhood term": (
        (f'QX(FIT_LAW("{WHOLE_LIFE_LAW}","heligman_pollard",30,90),0)', None, "term for childhood"),
        (f'QX(FIT_LAW("{WHOLE_LIFE_LAW}","heligman_pollard",0,90),0)', 0.0101 / 1.0101),
    ),
    "few deaths": (
        ('QX(FIT_LAW({60,0.01;61,0.02},"constant","exposure",{300;300}),60)', 0.015, "fewer than"),
        ('QX(FIT_LAW({60,0.01;61,0.02},"constant","exposure",{600;200}),60)', 0.0125),
    ),
    "a fit at a limit": (
        ('QX(FIT_LAW({60,1E-6;61,1E-4;62,0.01},"gompertz"),60)', None, "held at a limit: c."),
        ('QX(FIT_LAW({60,1E-6;61,1E-4;62,0.01},"constant"),60)', 1 - math.exp(-STEEP_MEAN)),
    ),
    "few claims": (
        (
            f'LOSS_PERCENTILE({TABLE},0,40,"term",0,97.5%,1,1,"premium",0,"jumlah polis",4)',
            0.4 + 1.959963984540054 * 0.6,
            "BINOM.INV",
        ),
        # Of four lives, at most one dies with chance 0.9477, and at most two with 0.9963.
        (f"BINOM.INV(4,QX({TABLE},40),97.5%)", 2),
    ),
    "negative reserve": (
        # The net premium is 100 / 1.9. The first year releases it, and the second pays it back.
        (f"PROFIT({FALLING})", (200 + 90 / 1.9) / 2 + 0.9 * (300 - 100 / 1.9) / 4, "no floor"),
        (f'PROFIT({FALLING},"basis","zeroised")', 200 / 2 + 0.9 * 300 / 4),
        (f'PROFIT({FALLING},"reserves",{{0;-10;0}})', 209 / 2 + 0.9 * 290 / 4),
    ),
    "refund": (
        # Deaths cost 28, and the refund 0.72 of a premium. So the net premium is 28 / 1.18.
        (f"RESERVE({REFUNDED.format(1)})", 20 - 0.2 * 28 / 1.18, "its own premium"),
        (f'RESERVE({REFUNDED.format(1)},"basis","gross")', 20 - 0.2 * 28 / 1.18),
        (f'RESERVE({REFUNDED.format(1)},"basis","gross","premium",50)', 20 + 40 - 50),
        (f"INDEX(PROFIT_TEST({REFUNDED.format('50,0')}),3,9)", 20 + 40 - (28 + 36) / 1.9),
    ),
    "grams of gold": (
        (award('"amount";20,5'), 5 * 15 / 20, "give the whole value in money"),
        (award('"amount";20,5E6'), 5e6 * 15 / 20),
    ),
    "months as money": (
        (lump_sum('"retirement amount";1,9,0,0,0,2'), 9e7 + 2, "add it to the months"),
        (lump_sum('"death amount";1,11,0,0,0,0'), 11e7),
    ),
    "no cost of insurance": (
        (unit_linked("", 100), -28, "give its table as cost_table"),
        (unit_linked(f',"cost_table",{TABLE}', 100), 0),
    ),
    "a fund charge in per cent": (
        (unit_linked(',"fund_charge",0.1'), 10 + 0.9 * 19, "write it with the sign"),
        (unit_linked(',"fund_charge",0.1%'), 0.1 + 0.9 * 0.1999),
    ),
    "unit-linked commission": (
        (unit_linked(',"commission",40%'), -76, "every year"),
        (unit_linked(',"commission",{0.4;0}'), -40),
        (unit_linked(',"commission",{0.4;0.4}'), -76),
    ),
    "a fund that runs out": (
        (unit_linked(',"fee",60,"premium_term",1'), 60, "runs out before the end"),
        (unit_linked(',"fee",60,"premium_term",2'), 60 + 0.9 * 60),
    ),
    "past the last row": (
        (in_states("40,0.1;41,0.2", '"a"', 3), 1 + 0.9 + 0.72, 'the last age as "41+"'),
        (in_states('40,0.1;"41+",0.2', '"a"', 3), 1 + 0.9 + 0.72),
        (in_states("40,0.1;41,0.2;42,0.5", '"a>b"', 3), 1 - 0.36),
    ),
    "paid for being dead": (
        (in_states("40,0.1", '"b"', 3), 0.1 + 0.19, 'such as "a>b"'),
        (in_states("40,0.1", '"a>b"', 3), 1 - 0.9**3),
    ),
    "late step": (
        (staff(), 2005 * 15 / 30, "give a window of 20. If it is, give a window of 30"),
        (staff(',"window",20'), 2005 * 5 / 20),
        (staff(',"masa atribusi",30'), 2005 * 15 / 30),
    ),
}


@pytest.mark.parametrize("trap", TRAPS)
def test_a_trap_has_a_note_and_its_advice_gives_what_was_meant(trap):
    (formula, released, words), *cures = TRAPS[trap]
    value, [note] = noted(formula)
    assert words in note
    assert len(f"Note: {note}") <= MAX_TEXT  # Excel would cut off the advice.
    assert value == pytest.approx(released) if released else value != pytest.approx(cures[0][1])
    for cured, meant in cures:
        assert noted(cured) == (pytest.approx(meant), [])


def test_every_rule_is_some_function_s():
    assert {rule for function in CATALOGUE.values() for rule in rules_of(function)} == set(RULES)


NEEDED = {
    "awards": [["service", "months"], [20, 1]],
    "table": "SULT",
    "rate": 0.05,
    "age": 40,
    "product": "endowment",
    "term": 2,
    "time": 1,
}
NEEDED |= {"premium": 0.6, "risk_rate": 0.1, "margin": 0.05, "probability": 0.9, "benefits": [1]}
NEEDED |= {"service": 5, "wage": 1, "retirement_age": 56, "plan": "PP35-2021"}
NEEDED |= {"salary": 1, "accrual": 0.02}
DECREMENTS = [["age", "death", "lapse"], [40, 0.002, 0.1], [41, 0.003, 0.1], [42, 0.003, 0.1]]
SHARED = {
    "lapses": ({"lapses": [0.1, 0.05]}, "paid nothing"),
    "curve": ({"curve": [[1, 0.06], [9, 0.06]]}, "count twice"),
    "loan_rate": ({"loan_rate": 0.1, "product": "term"}, "once a year"),
    "commission": ({"commission": 0.1, "basis": "gross"}, "every year"),
    "cause": ({"table": xa.decrement_table(DECREMENTS)}, "every exit"),
}


@pytest.mark.parametrize(
    ("name", "option"),
    [
        (name, option)
        for name, function in CATALOGUE.items()
        for option in SHARED
        if {option, "rate"} <= function.parameters.keys() and function.family != "Unit-linked"
    ],
)
def test_every_function_with_the_option_has_its_note_in_explain(name, option):
    function, (trap, words) = CATALOGUE[name], SHARED[option]
    wanted = {*function.required, "term", "benefits", *trap} & function.parameters.keys()
    given = {key: value for key, value in (NEEDED | trap).items() if key in wanted}
    if name == "STATE_PV":
        given |= {"model": "age: a>b; 0: 0.1", "kind": "forces", "state": "a", "benefits": "a: 1"}
    assert words in " ".join(xa.notes(name, **given))
    working = xa.explain(name, **given)
    assert words in (working if isinstance(working, str) else " ".join(r[0] for r in working))


POLICY = ("TMI4-M", 0.05, 35)


@pytest.mark.parametrize(
    ("product", "term", "more", "has_note"),
    [
        ("term", 20, {}, False),
        ("term", 20, {"frequency": "single"}, True),
        ("term", 20, {"maturity_refund": 1}, True),
        ("term", 20, {"payments": [[5, 0.1]]}, True),
        ("term", 20, {"deferral": 5}, True),
        ("term", 60, {}, True),
        ("whole_life", None, {}, True),
        ("endowment", 1, {}, False),
        ("endowment", 10, {"lapse": 0}, False),
        ("endowment", [1, 10], {"lapse": [0.1, 0]}, False),
        ("endowment", [1, 10], {"lapse": [0, 0.1]}, True),
        ("annuity", None, {}, False),
        ("annuity", None, {"deferral": 20}, True),
    ],
)
def test_only_lapses_that_forfeit_a_reserve_have_a_note(product, term, more, has_note):
    assert (
        bool(xa.notes(xa.net_premium, *POLICY, product, term, **{"lapse": 0.05} | more)) is has_note
    )


@pytest.mark.parametrize(
    "formula",
    [
        'AX("SULT",{0.01,-0.01,0.02},40,"curve",{1,0.06;9,0.07})',
        f'QX({EXITS},40)+NET_PREMIUM({EXITS},0,40,"pure_endowment",2)+LIFE_PV({EXITS},0,40,1)',
        'GROSS_PREMIUM("SULT",5%,40,"term",10,"frequency","single","commission",40%)',
        'RESERVE("SULT",5%,{30;40},"term",{0,1},10)',
        'CASH_FLOWS("SULT",{0.04;0.05},{30;40},"term",0,10,"lapse",{0.1;0.2})',
        'FIT_LAW("SULT","makeham")&FIT_LAW("TMI4-M","constant")&FIT_LAW("TMI4-M","makeham",20)',
        'LOSS_PERCENTILE("SULT",5%,40,"whole_life",0,95%,"policies",100)',
        'LOSS_PERCENTILE("SULT",5%,40,"term",5,95%,5,"policies",100)',
        'PROFIT("SULT",5%,40,"endowment",0.1,10%,10,"alpha",3%,"basis",{"net","zillmer","fpt"})',
        'EMPLOYEE_BENEFIT("TMI4-M",7%,30,5,1,56,BENEFIT_PLAN("UU13-2003"))',
        'EMPLOYEE_BENEFIT("TMI4-M",7%,30,5,1,56,"UU27-2026")',
        f'EMPLOYEE_BENEFIT("TMI4-M",7%,50,5,1,56,{PLAN})',
    ],
)
def test_a_call_that_is_only_like_a_trap_has_no_note(formula):
    value, notes = noted(formula)
    assert "CellError" not in repr(value)
    assert notes == []


def test_a_blank_among_an_array_s_elements_is_left_out():
    loan = (*POLICY, "term", 2)
    assert xa.notes("net_premium", *loan, loan_rate=0.1, benefit_frequency=[1, 12]) == []
    assert xa.notes("net_premium", *loan, loan_rate=[None, 0.1], benefit_frequency=[None, 1]) == []
    assert xa.notes("net_premium", *loan, loan_rate=0.1, benefit_frequency=[None, 12]) != []


def test_a_table_s_own_cause_named_any_is_still_that_cause():
    table = xa.decrement_table([["age", "any", "lapse"], [40, 0.002, 0.1]])
    assert xa.ax(table, 0, 40, 1, cause="any") == pytest.approx(0.002)


def test_a_note_only_adds_a_last_row_to_the_working():
    policy = ("NET_PREMIUM", *POLICY, "term", 2)
    *rows, last = xa.explain(*policy, loan_rate=0.1)
    assert rows == xa.explain(*policy, loan_rate=0.1, benefit_frequency=1)
    assert last[0].startswith("Note: The loan")
    assert last[1:] == [""] * (len(rows[0]) - 1)


@pytest.mark.parametrize(
    ("age", "more", "start"),
    [
        ([40, 50], {}, "The call has no errors."),
        ([40, -1], {}, "At position 1"),
        (40, {"frequency": 10_000}, ""),
    ],
)
def test_a_note_is_told_where_there_is_no_working(age, more, start):
    said = xa.explain("ANNUITY", "SULT", 0.05, age, curve=[[1, 0.06]], **more)
    assert said.startswith(start)
    assert ". Note: rate is added" in said


def test_notes_raises_the_error_of_a_call_that_fails():
    with pytest.raises(xa.ActuarialError, match="term is needed"):
        xa.notes(xa.net_premium, *POLICY, "term")


def test_no_rule_runs_unless_notes_are_asked_for(monkeypatch):
    monkeypatch.setattr("xl_actuarial.declaring.notes.Call", None)
    assert xa.net_premium(*POLICY, "endowment", np.array([10, 20]), lapse=0.05).all()
    assert evaluate_formula(TRAPS["lapse"][0][0]) > 0
    with pytest.raises(TypeError):
        xa.notes(xa.ax, *POLICY)


@pytest.mark.parametrize("law", ["UU13-2003", "PP35-2021", "UU27-2026"])
@pytest.mark.parametrize(
    "steps", [{30: 0.05}, {38: 1}, {27: 0, 30: 0.1, 35: 0.2}, {29: 0.5, 30: 1}]
)
def test_the_window_advised_is_that_of_the_plan_without_its_late_steps(law, steps):
    plan = xa.benefit_plan(law)
    _, months, *others = plan[-1]
    plan += [[years, months + more, *others] for years, more in steps.items()]
    [note] = xa.notes(xa.benefit_maturity, "TMI4-M", 0.07, 30, 10, 1, 56, plan)
    assert f"give a window of 24. If it is, give a window of {max(steps)}." in note
