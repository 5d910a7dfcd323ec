"""A bad answer is named by its cell, and a setup that someone sent can do no harm."""

import datetime as dt

import openpyxl
import pytest

import xl_actuarial as xa
from tests.effort import first_or_all
from tests.jobs.forms import (
    CODES,
    COLUMNS,
    EXTRACT,
    GROUPS,
    RATES,
    SAMPLES,
    START,
    Form,
    cells_named,
    refusal,
    reserves,
    results,
    still_to_answer,
)
from xl_actuarial import ActuarialError
from xl_actuarial.jobs import Options, new_setup, run_setup


def test_each_bad_answer_on_start_is_named(answered):
    bad = {"decimal": "colon", "date_order": "ymd", "table": "TMI9", "rate": 5, "basis": "nett"}
    bad |= {"valuation_date": "01/02/2026", "cover": "absent.csv", "sex": "x"}
    with Form(answered) as form:
        form.start(**bad)
    assert sorted(cells_named(answered)) == sorted(f"Start!{form.cell(n).coordinate}" for n in bad)
    assert "Did you mean 5%?" in str(refusal(answered))


@pytest.mark.parametrize(
    ("sheet", "address", "answer", "named", "cause"),
    first_or_all(
        [
            (COLUMNS, "C13", "region", "Columns!C13", "not in this cell's list"),
            (COLUMNS, "C13", "sex", "Columns!C13", 'the column "L/P" already'),
            (COLUMNS, "D11", "millions", "Columns!D11", "The unit of term"),
            (COLUMNS, "D11", "?", "Columns!D11", "Choose the unit"),
            (COLUMNS, "D9", "months", "Columns!C9", "takes no unit"),
            (COLUMNS, "E11", "a month", "Columns!E11", "cannot have this period"),
            (COLUMNS, "E12", "a month", "Columns!E12", "the other products' sums"),
            (COLUMNS, "H11", "two", "Columns!H11", "must be a number"),
            (COLUMNS, "A11", "Tenor", "Columns!A11", 'no column "Tenor"'),
            (CODES, "C7", "anuity", "Codes!C7", 'Did you mean "annuity"'),
            (CODES, "C5", "boy", "Codes!C5", "male or female"),
            (CODES, "B8", "an2", "Codes!C8", "also in Codes!C7"),
            (GROUPS, "K6", "high", "Groups!K6", "rate must be a number"),
            (GROUPS, "K8", 0.04, "Groups!B8", "Make it a group in Columns!C13"),
            (GROUPS, "P6", 0.04, "Groups!P6", "belongs to no input"),
            (RATES, "B6", "steep", "Rates!B6", "curve"),
            (RATES, "E6", 1, "Rates!B6", "touches the next one"),
            (RATES, "AD6", 1, "Rates!AD6", 'No answer names the range "range 1"'),
        ]
    ),
)
def test_a_bad_answer_names_its_cell(answered, sheet, address, answer, named, cause):
    with Form(answered) as form:
        form.sheets[sheet][address] = answer
    lines = str(refusal(answered)).splitlines()
    assert any(f"{named}:" in line and cause in line for line in lines), lines


@pytest.mark.parametrize(
    "answers", [{"encoding": "klingon"}, {"output": "a|b"}, {"source": "gone.csv"}]
)
def test_what_only_the_file_can_refute_is_named_too(answered, answers):
    with Form(answered) as form:
        form.start(**answers)
    assert str(refusal(answered)).startswith(f"Start!{form.cell(*answers).coordinate}: ")


def test_advice_is_in_cells_and_following_it_gives_the_right_number(answered):
    source = answered.with_name("des.csv")
    source.write_text(EXTRACT.replace("01/01/2020", "02/01/2020"), encoding="utf-8")
    message = str(refusal(answered))
    with Form(answered) as form:
        form.start(date_order="dmy", valuation_date=dt.date(2026, 1, 2))
    assert f'"dmy" in Start!{form.cell("date_order").coordinate}' in message
    expected = xa.reserve("TMI4-F", 0.05, 35, "endowment", 6, 20, 100e6)
    assert results(run_setup(answered).path)[0] == pytest.approx(expected)


def test_a_group_must_name_the_files_own_code(answered):
    with Form(answered) as form:
        form.sheets[GROUPS].append(["KD_PLN", "endowment", None, None, 30])
    assert '"DW1"' in str(refusal(answered))


def test_a_code_takes_nothing_from_another_that_means_the_same(tmp_path):
    (source := tmp_path / "in.csv").write_text(
        "product,age,term,UP,time\nDwiguna,40,20,1000,5\nENDW,40,20,1000,5\n"
    )
    with Form(setup := new_setup("value", source)) as form:
        form.start(table="TMI4-M", rate="5%", frequency="yearly", valuation_date="2026-01-01")
        form.group("product", "Dwiguna", rate="3%")
    expected = xa.reserve("TMI4-M", [0.03, 0.05], 40, "endowment", 5, 20, 1000)
    assert results(run_setup(setup).path) == pytest.approx(expected)


def test_ranges_hold_for_all_or_for_the_group_that_names_them(answered):
    curve, falling = [[1, 0.04], [30, 0.06]], [[1], [0.9], [0.5]]
    with Form(answered) as form:
        form.start(rate=0)
        form.paste("(curve)", [["Tenor", "Spot rate"], *curve])
        form.paste("range 2", falling)
        form.group("KD_PLN", "JK5", cover="Range 2")
    assert results(run_setup(answered).path)[:2] == pytest.approx(
        [
            xa.reserve("TMI4-F", 0, 35, "endowment", 6, 20, 100e6, curve=curve),
            xa.reserve("TMI4-M", 0, 48, "term", 3, 10, 250e6, curve=curve, cover=falling),
        ]
    )


def test_a_rate_that_is_left_beside_a_curve_is_asked_about(answered):
    with Form(answered) as form:
        form.paste("(curve)", [[1, 0.05], [30, 0.05]])
    assert cells_named(answered) == [f"Start!{form.cell('rate').coordinate}"]
    with Form(answered) as form:
        form.start(rate=None)
    assert results(run_setup(answered).path) == reserves()


def test_a_projection_leaves_out_what_has_lapsed_and_a_valuation_warns_of_it(tmp_path):
    (source := tmp_path / "in.csv").write_text(
        "age,UP,term,time,Status\n40,1000,20,1,Aktif\n41,1000,20,1,Lapsed\n"
    )
    options = Options({"table": "TMI4-M", "rate": "5%", "product": "term", "frequency": 1})
    assert run_setup(new_setup("project", source, None, options)).outcome.endswith(
        "1 of 2 policies"
    )
    shown = openpyxl.load_workbook(new_setup("value", source), data_only=True)["Columns"]
    assert (shown["C9"].value, "valued as in force" in shown["G9"].value) == (None, True)


def test_a_status_in_codes_is_not_taken_for_in_force(tmp_path):
    (source := tmp_path / "in.csv").write_text(
        "age,UP,term,time,Status\n40,9,20,1,1\n41,9,20,1,3\n"
    )
    options = Options({"table": "TMI4-M", "rate": "5%", "product": "term", "frequency": 1})
    setup = new_setup("project", source, None, options)
    assert cells_named(setup) == ["Columns!C9"]
    with Form(setup) as form:
        form.column("Status", "whether the policy is in force")
    assert 'Columns!C9: "Status" has codes' in str(refusal(setup))


def test_a_monthly_annuity_is_made_yearly(tmp_path):
    (source := tmp_path / "in.csv").write_text("age,time,Pensiun (ribu)\n60,2,500\n65,1,700\n")
    with Form(setup := new_setup("value", source)) as form:
        form.start(table="TMI4-M", rate="5%", frequency="single", product="annuity")
        form.column("Pensiun (ribu)", "sum insured or annuity (sum_insured)")
    assert (still_to_answer(setup), len(cells_named(setup))) == ([1, 0, 0, 2], 3)
    with Form(setup) as form:
        form.start(deferral=0, benefit_frequency="monthly")
        form.column("Pensiun (ribu)", period="a month")
    yearly = {"sum_insured": [6e6, 8.4e6], "frequency": "single", "benefit_frequency": 12}
    expected = xa.reserve("TMI4-M", 0.05, [60, 65], "annuity", [2, 1], **yearly)
    assert results(run_setup(setup).path) == pytest.approx(expected)


def test_figures_for_a_frequency_are_never_guessed(tmp_path):
    (source := tmp_path / "in.csv").write_text("age,Cara Bayar\n40,1\n41,2\n42,4\n")
    form = Form(new_setup("value", source))
    assert [form.row(CODES, "Cara Bayar", code)[2].value for code in "124"] == [None] * 3


def test_a_column_that_comes_to_vary_is_asked_about(tmp_path):
    text = "product,age,term,UP,Mata Uang\nterm,40,20,1000,IDR\nterm,41,20,2000,{}\n"
    (source := tmp_path / "in.csv").write_text(text.format("IDR"))
    with Form(setup := new_setup("value", source)) as form:
        form.start(table="TMI4-M", rate="5%", frequency="yearly")
    assert run_setup(setup).is_sound
    source.write_text(text.format("USD"))
    error = refusal(setup)
    assert '"Mata Uang" is no longer the same' in str(error)
    assert cells_named(error.copy) == ["Columns!C9"]


def test_of_two_columns_with_one_heading_neither_is_chosen(answered):
    answered.with_name("des.csv").write_text(EXTRACT.replace("Nama", "Masa Asuransi"), "utf-8")
    assert "Columns!C11: The file has two columns" in str(refusal(answered))


def test_a_column_with_no_heading_is_asked_about_only_if_it_varies(answered):
    source = answered.with_name("des.csv")
    source.write_text(EXTRACT.replace("\n", ";\n"), encoding="utf-8")
    assert results(run_setup(answered).path) == reserves()
    source.write_text(EXTRACT.replace("\n", ";\n").replace("Timur;", "Timur;batal"), "utf-8")
    assert cells_named(refusal(answered).copy) == ["Columns!C14"]


def test_text_that_looks_like_a_formula_stays_text(tmp_path):
    (source := tmp_path / "in.csv").write_text(
        'product,age,term,UP,"=1+1",Kelas*\n"=CMD()",40,20,1000,=A1,{=1}\nterm,41,20,2000,@B,+B\n'
    )
    with Form(setup := new_setup("value", source)) as form:
        texts = [(COLUMNS, "A9"), (COLUMNS, "B9"), (CODES, "B5"), (GROUPS, "B5")]
        assert [form.sheets[sheet][cell].data_type for sheet, cell in texts] == ["s"] * 4
        assert [form.sheets[s][cell].value for s, cell in texts[:2]] == ["=1+1", "=A1 | @B"]
        form.start(table="TMI4-M", rate="5%", frequency="yearly")
        form.column("product", "product or plan code (product)")
        form.codes("product", {"=CMD()": "term", "term": "term"})
        form.column("=1+1", "not used")
        form.column("Kelas*", "a group with its own inputs")
        form.group("Kelas*", "+B", beta="5%")
    assert still_to_answer(setup) == [0, 0, 0, 0]
    record = openpyxl.load_workbook(run_setup(setup).path)["Setup"]
    assert [cell.data_type for cell in record["A"] if cell.value == "=1+1"] == ["s"]


@pytest.mark.parametrize(
    "name",
    first_or_all(
        ["../out.xlsx", "..\\out", "/out.xlsx", "C:\\out.xlsx", "\\\\server\\share\\out.xlsx"]
    ),
)
def test_a_setup_writes_only_in_its_own_folder(answered, name):
    with Form(answered) as form:
        form.start(output=name)
    assert "writes only in its own folder" in str(refusal(answered))


def test_nor_does_it_follow_a_link_out_of_its_folder(answered, tmp_path_factory):
    try:
        answered.with_name("out").symlink_to(tmp_path_factory.mktemp("elsewhere"), True)
    except OSError:
        pytest.skip("This account may not make links")
    if not answered.with_name("out").is_symlink():
        pytest.skip("Wine makes no links")
    with Form(answered) as form:
        form.start(output="out/valued.xlsx")
    assert "writes only in its own folder" in str(refusal(answered))


@pytest.mark.parametrize("name", ["des.csv", "setup.xlsx"])
def test_no_output_replaces_the_source_or_the_setup(answered, name):
    path = answered.with_name(name)
    with Form(answered) as form:
        form.start(output=name)
    before = path.read_bytes()
    assert run_setup(answered).path != path
    with pytest.raises(ActuarialError, match="would replace"):
        run_setup(answered, path)
    with pytest.raises(ActuarialError, match=r"there already|must end in"):
        new_setup("value", answered.with_name("des.csv"), path)
    assert path.read_bytes() == before


@pytest.mark.parametrize("name", ["source", "cover"])
@pytest.mark.parametrize("address", ["\\\\host.invalid\\a\\in.csv", "https://host.invalid/in.csv"])
def test_a_setup_names_no_address(answered, name, address):
    with Form(answered) as form:
        form.start(**{name: address})
    assert "never a server or an address" in str(refusal(answered))


def test_paths_are_relative_to_the_setup(answered, tmp_path_factory, monkeypatch):
    answered.with_name("data").mkdir()
    answered.with_name("des.csv").rename(answered.parent / "data" / "des.csv")
    with Form(answered) as form:
        form.start(source='"data\\des.csv"', date_is_for="data/des.csv")
        assert form.sheets[START]["B16"].value == '"data\\des.csv"'
    monkeypatch.chdir(tmp_path_factory.mktemp("elsewhere"))
    result = run_setup(answered)
    assert (result.path.parent, results(result.path)) == (answered.parent, reserves())


def test_figures_that_are_doubted_stop_the_run_until_they_are_said_to_be_meant(answered):
    curve = [[1, 0.6], [30, 0.7]]
    with Form(answered) as form:
        form.start(rate=None)
        form.paste("(curve)", [[term, f"{rate:.0%}"] for term, rate in curve])
    assert f'"curve" in Start!{form.cell("meant").coordinate}' in str(refusal(answered))
    with Form(answered) as form:
        form.start(meant="curve")
    expected = xa.reserve("TMI4-F", 0, 35, "endowment", 6, 20, 100e6, curve=curve)
    assert results(run_setup(answered).path)[0] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("job", "file", "offered"),
    [
        ("value", "polis.csv", "a week,a month,a quarter,a year,one instalment,a single premium"),
        ("employees", "census-2025.csv", "an hour,a day,a week,a month,a quarter,a year"),
    ],
)
def test_the_periods_that_are_offered(tmp_path, job, file, offered):
    page = Form(new_setup(job, SAMPLES / file, tmp_path / "setup.xlsx")).sheets[COLUMNS]
    [rule] = (rule for rule in page.data_validations.dataValidation if "E5" in rule)
    assert rule.formula1 == f'"{offered}"'
