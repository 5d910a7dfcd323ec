import re

import numpy as np
import pytest

import xl_actuarial as xa
from tests.library.support import MALE, SAMPLES
from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.library import find_table, list_tables, soa, store
from xl_actuarial.library.bundled import BUNDLED_NAMES
from xl_actuarial.library.importing import read_table
from xl_actuarial.library.standard import SOURCES, standard_table
from xl_actuarial.portfolios.extracts.values.sexes import is_pair
from xl_actuarial.reading.text import suggestion

SOA_NAMES = {name: number for name, number in SOURCES.items() if isinstance(number, int)}


@pytest.mark.parametrize(
    ("name", "spellings"),
    [
        ("CSO1980-M", ["CSO 1980 male", "1980 CSO - Male, ANB", "cso80 pria", "Tabel CSO 1980 L"]),
        ("CSO1980-M-SM", ["1980 CSO male smoker", "cso80 m sm"]),
        ("CSO1980-F-NS-ALB", ["1980 CSO - Female Nonsmoker, ALB", "CSO 1980 ALB NS wanita"]),
        ("CSO1958-F-basic", ["1958 CSO Basic - Female, ANB"]),
        ("CSO2001-M", ["2001 CSO Select and Ultimate – Male Composite, ANB", "CSO 2001 males"]),
        ("CSO2001-F:ultimate", ["2001 CSO ultimate female", "cso 2001 f:ult"]),
        ("CSO2017-M", ["2017 Loaded CSO Composite Male ANB"]),
        ("CSO2017-F-basic", ["2017 unloaded CSO female"]),
        ("GAM1971-M", ["GAM71 pria", "1971 Group Annuity Mortality Table, male"]),
        ("GAM1994-F", ["1994 GAM Static – Female, ANB", "GAM-94 F"]),
        ("IAM1983-M", ["1983 Table a male"]),
        ("AM92", ["am 92", "AM92 select", "AM92 male"]),
        ("AM92:ultimate", ["AM92 ultimate", "AM92 Ult"]),
        ("ELT15-M", ["ELT No. 15 (Males)", "English Life Table 15 male"]),
        ("TMPI2023-F", ["TMPI 2023 perempuan", "Tabel Mortalitas Penduduk Indonesia 2023 wanita"]),
    ],
)
def test_every_spelling_gives_the_same_object(name, spellings):
    assert find_table(name).name == name
    assert [find_table(spelling) for spelling in spellings] == [find_table(name)] * len(spellings)


@pytest.mark.parametrize("name", SOA_NAMES)
def test_each_name_says_what_its_file_says(name):
    content = (soa._folder() / f"t{SOA_NAMES[name]}.xml").read_text(encoding="utf-8-sig")
    title = re.search("<TableName>([^<]*)", content)[1]
    if title.startswith("92 Series"):  # Only the description of its select part names the table.
        title = re.findall("<TableDescription>([^<]*)", content)[1]
    family, *endings = name.replace("A1967-70", "A1967").split("-")
    stem, year = re.fullmatch(r"(\D+)(\d+)", family).groups()
    assert stem in title
    assert year in title or f"{stem}-{year[2:]}" in title
    marks = {"ALB": "ALB", "NS": "Nonsmoker", "SM": r"Smoker(?! Distinct)"}
    if stem != "UP":  # UP-94 was first called the 1994 GAM Basic table.
        marks["basic"] = "Basic|Unloaded"
    if {"M", "F"} & set(endings):
        marks |= {"M": r"\bMale|\)M", "F": r"Female|\)F"}
    assert {mark for mark, words in marks.items() if re.search(words, title)} == {*endings} - {
        "ANB"
    }
    assert find_table(name).source.endswith(f"(SOA:{SOA_NAMES[name]})")


@pytest.mark.parametrize(("name", "expectancy"), [("TMPI2023-M", 73.74), ("TMPI2023-F", 78.37)])
def test_tmpi_gives_the_life_expectancy_that_bpjs_announced(name, expectancy):
    assert xa.life_expectancy(name, 0) == pytest.approx(expectancy, abs=0.005)


def test_am92_is_the_published_table(shared_data):
    theirs, ours = read_table(shared_data / "reference" / "am92.csv"), find_table("AM92")
    np.testing.assert_equal(ours.select, theirs.select[:-1])
    np.testing.assert_equal(ours.rates, theirs.rates)
    assert (ours.first_age, ours.first_select_age) == (17, 17)


@pytest.mark.parametrize("family", ["GAM71", "GAM83"])
@pytest.mark.parametrize("sex", ["male", "female"])
def test_gam_agrees_with_an_independent_copy(shared_data, family, sex):
    path = shared_data / "real-tables" / "tmi_iv_mortality_table.xlsx"
    theirs, ours = read_table(path, sheet=family, sex=sex), find_table(f"{family} {sex}")
    np.testing.assert_allclose(ours.rates[:105], theirs.rates[:105], atol=1e-9)


@pytest.mark.parametrize(
    ("name", "numbers"),
    [("CSO 1980", (42, 36)), ("GAM83 basic", (828, 827)), ("1980 CSO P", (42, 36))],
)
def test_a_name_without_its_sex_offers_both(name, numbers):
    with pytest.raises(ActuarialError, match="two tables") as caught:
        find_table(name)
    offered = re.findall(r'"([^"]+)" \(', str(caught.value))
    for choice, number in zip(offered, numbers, strict=True):
        assert find_table(choice).rates.tolist() == find_table(f"SOA:{number}").rates.tolist()


def test_a_policy_file_may_leave_the_sex_to_its_column():
    assert all(map(is_pair, ["CSO 1980", "CSO2017 NS ALB", "TMPI 2023", "GAM94"]))
    assert not is_pair("AM92")


@pytest.mark.parametrize(
    "name",
    [
        *("TMI5-M", "TMI V male", "TMI2023-M", "CSO1990-M", "CET1980-M", "GAR1994-M", "AM00"),
        *("AM92 female", "PMA92C20", "GAM1971-M-ALB", "CSO1958-M-NS", "CSO 1980 male female"),
        *("CSO1980-M ANB ALB", "CSO2001-M-basic", "CSO 1980 select male", "CSO 1941 female"),
        *("CSO 2017 preferred male", "RP2014-M", "ELT17-F", "ILT"),
    ],
)
def test_a_table_that_we_lack_leads_to_no_other(name):
    with pytest.raises(ActuarialError, match="There is no table") as caught:
        find_table(name)
    assert "Did you mean" not in str(caught.value)


def test_no_name_is_taken_for_a_slip_for_another():
    names = {*BUNDLED_NAMES, *SOURCES}
    assert [name for name in names if suggestion(name, names - {name})] == []


@pytest.mark.parametrize("name", ["AM92", "CSO1980", "CSO1980-M", "TMPI2023-M", "TMPI 2023"])
def test_a_users_own_table_wins(name, tmp_path, monkeypatch):
    monkeypatch.setenv("XL_ACTUARIAL_HOME", str(tmp_path))
    standard = xa.qx("AM92", 60)  # Whatever was remembered must not outlive the import.
    store.save_table(read_table(SAMPLES / "plain.csv"), store.path_for(name, replace=False))
    assert xa.qx(name.lower(), 60) == xa.qx(f"{name}:ultimate", 60) == pytest.approx(MALE[0])
    assert [entry.ages for entry in list_tables(name) if entry.name == name] == ["60-71"]
    store.remove_table(name)
    assert xa.qx("AM92", 60) == standard == pytest.approx(0.005774)


def test_a_teams_folder_out_of_reach_is_not_passed_over(tmp_path, monkeypatch):
    monkeypatch.setenv("XL_ACTUARIAL_TABLES", str(tmp_path / "unplugged"))
    with pytest.raises(ActuarialError, match=r"may be a table of your team's.*unplugged"):
        find_table("AM92")


def test_a_search_lists_the_variants():
    names = [entry.name for entry in list_tables("GAM 1983 female")]
    assert names[:2] == ["GAM1983-F", "GAM1983-F-basic"]


def test_without_the_soa_library_the_message_says_how_to_get_it(monkeypatch):
    monkeypatch.setattr(soa, "find_spec", lambda name: None)
    standard_table.cache_clear()
    soa.soa_table.cache_clear()
    with pytest.raises(ActuarialError, match=r"CSO1980-M is the SOA's table 42.*install pymort"):
        find_table("CSO 1980 male")
    assert find_table("TMPI2023-M").rates[0] == 0.009791
