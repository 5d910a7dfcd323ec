import numpy as np
import pytest

from tests.effort import CI_ONLY
from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.library import find_scale, find_table, list_tables, soa
from xl_actuarial.library.importing import read_table
from xl_actuarial.library.lookup import find_any


def select_rates(table, age):
    return table.select[age - table.first_select_age].tolist()


def test_the_soa_copy_of_cso_1941_is_ours_to_five_decimals():
    assert find_table("SOA:3") is find_table("soa 3")
    np.testing.assert_allclose(find_table("SOA:3").rates, find_table("CSO1941").rates, atol=1e-3)
    assert find_table("SOA:3").rates[0] == 0.02258


def test_am92_is_by_age_at_selection():
    table = find_table("SOA:2360")
    assert select_rates(table, 17) == [0.000427, 0.000548]  # The CMI's q[17] and q[17]+1.
    assert table.last_select_age == 89  # The file lacks q[90]+1.


def test_am92_agrees_with_an_independent_copy(shared_data):
    theirs, ours = read_table(shared_data / "reference" / "am92.csv"), find_table("SOA:2360")
    np.testing.assert_equal(ours.select, theirs.select[:-1])
    np.testing.assert_equal(ours.rates, theirs.rates[2:])


def test_the_other_tables_of_the_92_series_are_rearranged_too():
    # The files' rows are headed q[x-t]+t: row 60 starts 0.002701, and row 91 has only 0.066594.
    assert select_rates(find_table("SOA:2361"), 90) == [0.053854, 0.066594]
    assert select_rates(find_table("SOA:2362"), 59)[1] == 0.006181


def test_the_00_series_is_left_as_it_is():
    # In AMS00, year 2 at these ages is the ultimate rate one year on.
    table = find_table("SOA:2320")
    assert select_rates(table, 60)[1] == table.rates[61 - table.first_age]


def test_an_ultimate_table_listed_by_age_at_selection_is_moved():
    table, plain = find_table("SOA:3601"), find_table("SOA:363")  # The same 1975-80 male rates.
    assert table.rates[75 - table.first_age] == plain.rates[75 - plain.first_age] == 0.0499


def test_parts_have_names():
    assert find_table("SOA:1118").select_period == 25
    assert find_table("SOA:1118:ultimate").select_period == 0
    assert find_table("SOA:3123:2").rates[0] == find_table("SOA:3123:healthy").rates[0] == 0.004064
    assert find_table("SOA:1925:1971").rates[0] == 0.01520076
    assert find_table("SOA:357:ultimate").rates[0] == 0.00036
    assert find_table("SOA:812").select[0].tolist() == [0.00071]
    assert find_table("SOA:2755").rates[0] == pytest.approx(1 - 43104 / 51274)
    assert (find_scale("SOA:3386").first_year, find_scale("SOA:3386").rates[0, 0]) == (
        1951,
        -0.0153,
    )


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("SOA:2229", "Termination Voluntary"),
        ("SOA:950", "remarriage"),
        ("SOA:3139", "factors"),
        ("SOA:2965", "after 5 comes 10"),
        ("SOA:2965:1", "after 5 comes 10"),
        ("SOA:1440", "minus sign"),
        ("SOA:2963", "trends"),
        ("SOA:2829", "lx rises"),
        ("SOA:3123", 'Healthy Annuitant.* ":1"'),
        ("SOA:1925", "each year from 1971 to 2013"),
        ("SOA:3386", "is an improvement scale"),
        ("SOA:3:2", 'no part "2"'),
        ("SOA:999999", "no table"),
    ],
)
def test_a_refusal_names_its_cause(name, message):
    with pytest.raises(ActuarialError, match=message):
        find_table(name)


@CI_ONLY
def test_every_tenth_table_loads_with_human_rates_or_is_refused():
    loaded = 0
    for number in list(soa.soa_index())[::10]:
        try:
            table = find_any(f"SOA:{number}")
        except ActuarialError:
            continue
        loaded += 1
        if hasattr(table, "select") and table.first_age <= 60 <= table.last_age:
            assert 0.0005 < table.rates[60 - table.first_age] < 0.1, number
    assert loaded > 150


def test_search():
    assert ("SOA:2360", "17-120", "2-year select", "AM92") in list_tables("am92")
    assert [entry.name for entry in list_tables("indonesia 1999 female")] == ["TMI2-F", "SOA:50014"]


def test_without_the_extra_the_message_says_how_to_get_it(monkeypatch):
    monkeypatch.setattr(soa, "find_spec", lambda name: None)
    with pytest.raises(ActuarialError, match="soa extra: pip install pymort"):
        find_table("SOA:999998")
