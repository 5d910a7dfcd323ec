"""The examples of the README and the general pages. A command's page is tested with the command."""

import re
import shutil
from pathlib import Path

import pytest

from docs.build_reference import PAGE, reference
from tests.commands import DOCS, blocks, check_page, page_text
from tests.effort import first_or_all
from xl_actuarial.declaring.notes import notes_on
from xl_actuarial.functions import CATALOGUE
from xl_actuarial.recalc import evaluate_formula

ROOT = DOCS.parent
PAGES = [*ROOT.glob("*.md"), *DOCS.rglob("*.md"), ROOT / "tables" / "README.md"]
INDONESIAN = ("mulai-cepat.md", "imbalan-kerja.md")
FORMULAS = [
    pytest.param(*map(str.strip, line.split("→")), page.name, id=f"{page.stem}-{number}")
    for page in sorted(PAGES)
    for number, line in enumerate("".join(blocks(page, "excel")).splitlines())
]
SPILLS = [
    pytest.param(*found, page.name, id=f"{page.stem}-{number}")
    for page in sorted(PAGES)
    for number, found in enumerate(
        re.findall(r"```spill\n(.*?)\n```\n\n((?:\|[^\n]*\n)*)", page_text(page), re.DOTALL)
    )
]


def is_shown(result, shown, page):
    """To as many digits as the page has, with its language's marks."""
    if not isinstance(result, float):
        return getattr(result, "code", result or "") == shown
    thousands, decimal = ".," if page in INDONESIAN else ",."
    digits = shown.replace(thousands, "").replace(decimal, ".").removesuffix("%")
    rounded = round(result * (100 if shown.endswith("%") else 1), len(digits.partition(".")[2]))
    return rounded == float(digits)


@pytest.mark.parametrize(("formula", "table", "page"), SPILLS)
def test_a_formula_spills_the_table_under_it(formula, table, page):
    """If the spill has no header, the table has one of its own."""
    spilled = evaluate_formula(" ".join(formula.split("\n")), notes := [])
    header, _, *rows = ([c.strip() for c in line.split("|")[1:-1]] for line in table.splitlines())
    rows = [header, *rows][-len(spilled) :] if len(spilled) - len(rows) in (0, 1) else []
    assert notes == []
    for results, row in zip(spilled, rows, strict=True):
        assert all(is_shown(*pair, page) for pair in zip(results, row, strict=True)), results


@pytest.mark.parametrize(("formula", "shown", "page"), FORMULAS)
def test_a_formula_gives_what_its_page_shows(formula, shown, page):
    result = evaluate_formula(formula, notes := [])
    assert notes == []
    assert is_shown(result, shown, page), result


def test_the_notation_page_shows_what_its_formulas_give():
    rows = re.findall(r"\| `(=.*)` \| (.*) \|", page_text("notation.md"))
    assert len(rows) > 40
    assert [row for row in rows if not is_shown(evaluate_formula(row[0]), row[1], "")] == []


def test_the_python_of_the_common_questions():
    [script] = blocks("faq.md", "python")
    exec(script, names := {})
    assert names["premiums"].shape == (3,)


def test_the_glossary_names_real_functions_and_arguments():
    known = {*CATALOGUE, *(name for f in CATALOGUE.values() for name in f.parameters)}
    assert set(re.findall(r"`(\w+)`", page_text("glossary.md"))) <= known


def test_the_index_lists_every_page():
    listed = re.findall(r"\]\(([^)#]+)", page_text(DOCS / "README.md"))
    assert set(DOCS.rglob("*.md")) - {DOCS / link for link in listed} == {DOCS / "README.md"}


@pytest.mark.parametrize("name", CATALOGUE)
def test_each_function_gives_its_known_value(name):
    formula, expected, tolerance, _ = CATALOGUE[name].example
    assert f"{name}(" in formula
    known = expected if isinstance(expected, str) else pytest.approx(expected, rel=0, abs=tolerance)
    assert evaluate_formula(formula, notes := []) == known
    assert notes == []


def test_the_reference_is_up_to_date():
    assert PAGE.read_text(encoding="utf-8") == reference(), "Run: python -m docs.build_reference"


@pytest.mark.parametrize(
    "page",
    first_or_all(
        [
            "tutorial.md",
            "mulai-cepat.md",
            "credit-life.md",
            "pricing.md",
            "unit-linked.md",
            "pensions.md",
            "notes.md",
        ]
    ),
    ids=lambda page: Path(page).name,
)
def test_the_commands_of_a_first_page(page, run, tmp_path):
    shutil.copytree(ROOT / "samples", tmp_path / "samples")
    check_page(run, page)


def test_the_function_and_the_note_that_contributing_adds(monkeypatch):
    monkeypatch.setattr("xl_actuarial.declaring.declaration.CATALOGUE", added := {})
    monkeypatch.setattr("xl_actuarial.declaring.notes.RULES", {})
    names = {}
    exec("".join(blocks(ROOT / "CONTRIBUTING.md", "python")[:2]), names)
    [rows] = notes_on(added["DOUBLING_TIME"], {"rate": [0.05, 0.004]}).values()
    assert rows.tolist() == [False, True]
    assert names["doubling_time"]([1, 2**0.5 - 1]) == pytest.approx([1, 2])
    assert added["DOUBLING_TIME"].example.expected == pytest.approx(
        names["doubling_time"](0.05), 1e-5
    )


@pytest.mark.parametrize("page", sorted(PAGES), ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target in re.findall(r"\]\((?!https?:)([^)\s]+)\)", page.read_text(encoding="utf-8")):
        file, _, anchor = target.partition("#")
        path = page.parent / file if file else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]
