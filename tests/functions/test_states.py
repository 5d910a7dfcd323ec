"""Multi-state models: what they share with our other functions, and how they are read."""

import math

import numpy as np
import pandas as pd
import pytest

import xl_actuarial as xa
from xl_actuarial.recalc import evaluate_formula

TWO = [["age", "alive>dead"], [0, 0.04]]
LAW = xa.mortality_law("constant", 0.04)
MOVES = ["healthy>sick", "healthy>dead", "sick>healthy", "sick>dead"]
RATES = [[40, 0.01, 0.002, 0.3, 0.05], [41, 0.02, 0.003, 0.2, 0.06]]
MODEL = [["age", *MOVES], *RATES]
SICK_IN_TWO_YEARS = 0.988 * 0.02 + 0.01 * 0.74


def sick(model, state="healthy", to_state="sick"):
    return xa.state_probability(model, "probabilities", 40, state, 2, to_state)


def value(benefits, model=MODEL, state="healthy"):
    return xa.state_pv(model, "probabilities", 0, 40, state, benefits, 2)


def headed(*headings, times=1):
    return [["age", *headings], *([age, *(times * q for q in row)] for age, *row in RATES)]


@pytest.mark.parametrize("kind", ["forces", "smooth_forces"])
@pytest.mark.parametrize("term", [None, 10, 7.3, 10 + 1 / 12])
@pytest.mark.parametrize("frequency", [1, 12, "continuous"])
@pytest.mark.parametrize("curve", [None, [[1.5, 0.01], [4, 0.03], [12, 0.02]]])
def test_two_states_are_one_life(kind, term, frequency, curve):
    options = {"frequency": frequency, "curve": curve}
    for ours, paid in ((xa.ax, "alive>dead"), (xa.annuity, "alive")):
        expected = ours(LAW, 0.02, 40.6, term, method="constant_force", **options)
        found = xa.state_pv(TWO, kind, 0.02, 40.6, "alive", {paid: 1}, term, **options)
        assert found == pytest.approx(expected, rel=1e-11)


def test_two_states_survive_as_one_life():
    found = xa.state_probability(TWO, "forces", 40, "alive", [0, 2.5, 900], "alive")
    assert found == pytest.approx(xa.px(LAW, 40, [0, 2.5, 900], method="exact"), rel=1e-12, abs=0)


@pytest.mark.parametrize(
    ("kind", "theirs", "frequency"), [("probabilities", "dependent", 1), ("forces", "force", 4)]
)
def test_a_model_with_no_returns_is_a_decrement_table(kind, theirs, frequency):
    rows = [[age, 0.002 * 1.1 ** (age - 40), 3 / age] for age in range(40, 60)]
    table = xa.decrement_table([["age", "death", "lapse"], *rows], theirs)
    model = [["age", "in>death", "in>lapse"], *rows]
    options = {"frequency": frequency, "method": "constant_force"}
    for cause in ("death", "lapse"):
        chance = xa.state_probability(model, kind, 42, "in", 15, cause)
        assert chance == pytest.approx(xa.qx(table, 42, 15, cause=cause), rel=1e-11)
        found = xa.state_pv(model, kind, 0.05, 42, "in", {f"in>{cause}": 1}, 15, frequency)
        assert found == pytest.approx(xa.ax(table, 0.05, 42, 15, cause=cause, **options), rel=1e-11)
    found = xa.state_pv(model, kind, 0.05, 42, "in", {"in": 1}, 15, frequency)
    assert found == pytest.approx(xa.annuity(table, 0.05, 42, 15, **options), rel=1e-11)


@pytest.mark.parametrize(
    "model",
    [
        headed("Healthy -> Sick", "healthy → dead", "from sick to healthy", "sick_to_dead"),
        [["Rates of 2025"], [], *([None, *row, None] for row in MODEL), [None] * 7, ["Source: us"]],
        [["Rates per 1,000"], *headed(*MOVES, times=1000)],
        headed(*(f"{move} (‰)" for move in MOVES), times=1000),
        headed(*(f"{move} per mille" for move in MOVES), times=1000),
        headed(*(f"{move}, in %" for move in MOVES), times=100),
        headed(*(f"{move} (per 1000 lives)" for move in MOVES), times=1000),
        [MODEL[0], [None, *["‰"] * 4], *headed(times=1000)[1:]],
        headed(*(f"{move} per year" for move in MOVES)),
        [["Usia", *MOVES], ["41+", "2%", "0,3%", "20%", "6%"], ["30-40", "1%", "2‰", "30%", "5%"]],
        [["age", *MOVES, "remarks"], [*RATES[1], "checked"], [*RATES[0], None]],
        list(zip(*MODEL, strict=True)),
        pd.DataFrame(RATES, columns=MODEL[0]).set_index("age"),
    ],
)
def test_a_model_as_people_lay_it_out(model):
    assert sick(model) == pytest.approx(SICK_IN_TWO_YEARS)


def test_a_title_s_unit_is_for_small_rates_too():
    model = [["per mille"], ["age", "a>b", "a>c"], [40, 0.05, 200]]
    assert xa.state_probability(model, "probabilities", 40, "a", 1, "b") == pytest.approx(5e-5)


@pytest.mark.parametrize("joint", [">", " to ", " ke ", " -> "])
@pytest.mark.parametrize(("unit", "times"), [("", 1), (" %", 100)])
def test_states_may_be_numbers(joint, unit, times):
    model = headed(*(joint.join(move) + unit for move in ("01", "02", "10", "12")), times=times)
    assert sick(model, 0, "1") == sick(model, "0", 1.0) == pytest.approx(SICK_IN_TWO_YEARS)
    assert value([[1.0, 100], [0, -1]], model, 0) == pytest.approx(1 - 1.988)


@pytest.mark.parametrize(
    "name", ["unable to work", "sakit ke 2", "sick in first year", "sick (6 months)", "ADL 50%"]
)
def test_a_state_s_name_may_look_like_a_move_or_a_unit(name):
    model = headed(*(move.replace("sick", name) for move in MOVES))
    assert sick(model, to_state=name.upper()) == pytest.approx(SICK_IN_TWO_YEARS)
    assert value({name: 100, f"healthy>{name}": 1}, model) == pytest.approx(1 + 0.01 + 0.988 * 0.02)


@pytest.mark.parametrize(
    "benefits",
    [
        [["sick", 100], ["healthy to dead", 1000]],
        [["state or move", "amount", None], [None] * 3, ["Sick", "100"], ["healthy>dead", 1e3]],
        "sick: 100; healthy ke dead: 1000",
    ],
)
def test_benefits_as_people_lay_them_out(benefits):
    assert value(benefits) == pytest.approx(1 + 2 + 0.988 * 3)


def test_ages_and_states_broadcast_and_a_bad_one_spoils_only_itself():
    model = '{"age","a>b","b>a";40,0.1,0.3}'
    rows = evaluate_formula(f'STATE_PV({model},"peluang",0,{{39;40}},{{"a","b","c"}},{{"b",1}},2)')
    assert [cell.code for cell in (*rows[0], rows[1][2])] == ["#NUM!"] * 2 + ["#VALUE!"] * 2
    assert rows[1][:2] == pytest.approx([0.1, 1.7])


def test_a_move_is_paid_each_time_even_if_another_follows_within_the_period():
    model = [["age", "a>b", "b>a"], [0, 5, 5]]
    expected = 5 * (0.5 + 0.5 * -math.expm1(-10) / 10) / 1.25
    assert xa.state_pv(model, "forces", 0.25, 0, "a", {"a>b": 1}, 1) == pytest.approx(expected)


def test_a_row_that_starts_as_the_time_ends_has_no_part():
    model = [["age", "a>b"], [40, 0], [41, 1e9]]
    assert xa.state_probability(model, "forces", 40.1, "a", 0.9, "b") == 0


def test_a_tail_needs_a_sum_only_where_the_life_can_be_paid():
    model = [["age", "a>b", "b>c", "d>e", "e>d"], [0, 0.5, 0.25, 1, 1]]
    paid = {"a": 1, "b": 1, "d": 1}
    assert xa.state_pv(model, "forces", 0, 0, "a", paid, None, "continuous") == pytest.approx(6)
    assert xa.state_pv(TWO, "probabilities", -0.02, 0, "alive", {"alive": 1}) == pytest.approx(49)
    with pytest.raises(xa.ActuarialError, match=r"position 1: .* no sum.* Give a term"):
        xa.state_pv(model, "forces", [0.05, 0, -0.01], 0, "d", paid)
    for rate in (-0.04, -0.05):
        with pytest.raises(xa.ActuarialError, match="no sum"):
            xa.state_pv(TWO, "probabilities", rate, 0, "alive", {"alive": 1})


@pytest.mark.parametrize(
    ("model", "message"),
    [
        (headed(*MOVES, times=3), 'leaving "sick" at age 40 add up to 1.05'),
        (headed(*MOVES, times=-1), r'"healthy>sick" of model \(row 2\) must be from 0'),
        (headed(*MOVES[:3], "Healthy to Sick"), 'the move "Healthy to Sick" twice'),
        (headed(*MOVES[:3], "sick>sick"), "no move. Leave that column out"),
        (headed(*MOVES[:3], "total"), 'the heading "total" in column 5'),
        (headed(*MOVES[:3], "sick<->dead"), "where one move should be"),
        (headed(*MOVES[:3], "unable to work to dead"), 'Write it with ">"'),
        (headed(*MOVES[:3], None), "no heading in column 5"),
        (headed(*MOVES[:3], "sick>daed"), 'the states "dead" and "daed"'),
        (headed("helthy>sick", *MOVES[1:]), 'the states "helthy" and "healthy"'),
        (headed(*(f"{move} (men)" for move in MOVES)), "If they are one state"),
        (headed(*(f"mu {move}" for move in MOVES)), "If they are one state"),
        (headed(*(f"{move} (%)" for move in MOVES)), "could be 0.3% or 30%"),
        (headed(*(f"{move} per month" for move in MOVES)), "must be for a year"),
        (headed(*(f"{move} (bulanan)" for move in MOVES)), "must be for a year"),
        ([["Monthly rates"], *MODEL], "must be for a year"),
        ([["Our own rates per month"], *MODEL], "must be for a year"),
        ([["duration", *MOVES], *RATES], 'a column headed "age"'),
        ([["age (months)", *MOVES], *RATES], 'a column headed "age"'),
        (RATES, "Include the headings"),
        ([*MODEL, RATES[0]], "age 40 twice"),
        ([*MODEL, [42, 0.1, None, 0.1, 0.1]], '"healthy>dead" of model has a blank in row 4'),
        ([*MODEL, [41.5, 0, 0, 0, 0]], "are for whole ages"),
        ([MODEL[0], RATES[1]], "age 40 is below the first row"),
        ([["age", "well>ill"], [0, 0.1]], 'Its states are "well", "ill"'),
        ([["age", *(f"s{k}>s{k + 1}" for k in range(12))], [0] * 13], "to 12 states, and has 13"),
        ([["age", "a>b"], *([k / 50, 0] for k in range(5001))], "at most 5,000 rows"),
    ],
)
def test_a_model_that_could_mislead_is_refused(model, message):
    with pytest.raises(xa.ActuarialError, match=message):
        sick(model)


@pytest.mark.parametrize(
    ("more", "message"),
    [
        ({"benefits": {"dead>sick": 1}}, 'its moves are "healthy>sick", "healthy>dead"'),
        ({"benefits": [[100, "sick"]]}, '"100", which model lacks'),
        ({"benefits": [["sick", "healthy"], [100, -5]]}, r"benefits \(row 1\) must be a number"),
        ({"benefits": [["healthy", "lots"], ["sick", 1]]}, "must be a number"),
        ({"benefits": [["state", "in millions"], ["sick", 1]]}, '"state", which model lacks'),
        ({"benefits": [["sick", 1], ["Sick", 2]]}, "twice"),
        ({"benefits": [["sick", 1], ["healthy", None]]}, "a blank in row 2"),
        ({"benefits": [["sick", 1], [None, 2]]}, "no state or move in row 2"),
        ({"benefits": "sick"}, "two columns"),
        ({"kind": None}, "kind is needed"),
        ({"term": None}, "ends at age 41.* Give a term"),
        ({"term": 1.5}, "term must be whole"),
        ({"age": 40.5}, "age must be whole"),
        ({"frequency": 12}, "frequency must be 1"),
        ({"kind": "smooth_forces", "model": "age: a>b; 0-9: 1; 10+: 2"}, "bands of ages"),
        ({"kind": "forces", "frequency": 365, "term": 300}, "the limit is 100000"),
        ({"kind": "forces", "frequency": 9000, "age": np.linspace(40, 41, 10**5)}, "billion steps"),
    ],
)
def test_a_call_that_could_mislead_is_refused(more, message):
    call = {"model": MODEL, "kind": "probabilities", "rate": 0, "age": 40, "state": "healthy"}
    with pytest.raises(xa.ActuarialError, match=message):
        xa.state_pv(**call | {"benefits": {"sick": 1}, "term": 2} | more)


def test_the_working_has_a_row_for_each_payment():
    _, *rows = xa.explain("STATE_PV", TWO, "probabilities", 0.25, 0, "alive", {"alive>dead": 50}, 2)
    assert rows[0] == pytest.approx(["alive>dead", 1, 50, 0.04, 0.8, 1.6])
    assert rows[1] == pytest.approx(["alive>dead", 2, 50, 0.0384, 0.64, 1.2288])
    assert rows[-1][0] == "Its moves are alive>dead."


def test_only_lives_that_outlast_the_model_have_its_note():
    closed = [["age", "a>b"], [98, 0.5], [99, 1]]
    assert xa.notes("state_pv", closed, "probabilities", 0, [98, 99], "a", {"a": 1}) == []
    assert xa.notes("state_pv", closed, "forces", 0, [98, 99], "a", {"a": 1}) != []
    assert xa.notes("state_probability", closed, "forces", 98, "a", [1, 2], "b") == []
    assert xa.notes("state_probability", closed, "forces", 98, "a", [1, 2.1], "b") != []
