import shutil
from pathlib import Path

import pytest

from tests import commands

BASIS = ("--table", "TMI4-M", "--rate", "0", "--set", "term=1", "--set", "time=0")


@pytest.mark.parametrize("page", ["policy-files.md", "policy-runs.md"])
def test_the_manual(run, page):
    shutil.copytree(commands.DOCS.parent / "samples", "samples")
    commands.check_page(run, page)


def test_totals_leave_out_bad_rows_and_list_them(run):
    Path("in.csv").write_text(
        "product,age,Face [bold]\nterm,40,100000\nberjangka,40,200000\n"
        "endowment,40,50\nterm,400,1000\n"
    )
    ran = run("value", "in.csv", "-o", "out.csv", *BASIS, "--column", "sum insured=Face [bold]")
    assert ran.status == 1
    assert ran.err.startswith("Row 5: age")
    assert 'column "Face [bold]"' in ran.out
    # At no interest, a year's term cover costs q(40) = 0.00173 and a year's endowment costs 1.
    assert [line.split() for line in ran.out.splitlines()[-5:-2]] == [
        ["term", "2", "300,000.00", "519.00", "519.00", "0.00"],
        ["endowment", "1", "50.00", "50.00", "50.00", "0.00"],
        ["total", "3", "300,050.00", "569.00", "569.00", "0.00"],
    ]


def test_choices_that_could_mislead_are_noted(run):
    Path("in.csv").write_text("product,age,sex,premi\nterm,40,F,1\n")
    printed = run("value", "in.csv", "-o", "out.csv", *BASIS).out
    for note in ("All sexes share one table", "a sum of 1", 'yearly premium in "premi"'):
        assert note in printed


@pytest.mark.parametrize(
    ("text", "flags", "message"),
    [
        ("product,age\n", [], "no policies"),
        ("product,age,Plafon\nterm,40,9\n", [], '--column "sum_insured=Plafon"'),
        ("product;age;UP\nterm;40;1.500\n", [], "--decimal comma"),
        ("product,dob,issue\nterm,1/2/1980,1/2/2020\n", [], "--date-order dmy"),
        ("product,age\nterm,40\n", ["--set", "rate=1%"], "rate is given twice"),
        ("product,age\nterm,40\n", ["--set", "alpha"], "has no value"),
        ("product,age\nterm,40\n", ["--ignore", "x"], 'no column "x"'),
        ("product,age\nterm,40\n", ["--encoding", "x"], "not an encoding"),
        ("name,city\nSari,Bogor\n", [], "no column for product"),
    ],
)
def test_a_run_that_cannot_start_writes_nothing(run, tmp_path, text, flags, message):
    Path("in.csv").write_text(text)
    ran = run("value", "in.csv", "-o", "out.csv", *BASIS, *flags)
    assert (ran.status, message in ran.err) == (2, True), ran.err
    assert [path.name for path in tmp_path.iterdir()] == ["in.csv"]


def test_the_page_on_layouts(run):
    shutil.copytree(commands.DOCS.parent / "samples", "samples")
    commands.check_page(run, "layouts.md")
    assert commands.blocks("layouts.md", "toml")[0] == Path("samples/extract.toml").read_text()
