import pytest

from xl_actuarial import ActuarialError
from xl_actuarial.hosts.commands import templates


@pytest.fixture
def shipped(tmp_path, monkeypatch):
    folder = tmp_path / "shipped"
    folder.mkdir()
    for name in ("credit-life.xlsx", "~$credit-life.xlsx", ".hidden.xlsx", "notes.txt", "a.xlsx"):
        (folder / name).write_text(name)
    monkeypatch.setattr(
        "xl_actuarial.hosts.commands.workbook_list.shipped_folder", lambda _: folder
    )


def test_the_list_is_whatever_workbooks_the_folder_holds(shipped):
    assert templates.menu() == {"Pricing and reserves": {"Credit life": "credit-life"}, "A": "a"}


def test_the_quickstart_is_first_and_every_template_has_a_group():
    menu = templates.menu()
    assert next(iter(menu)) == "Quickstart"
    assert [name for name in menu.values() if isinstance(name, str)] == ["quickstart", "self-check"]


def test_a_copy_never_replaces_a_file(shipped, tmp_path, monkeypatch):
    monkeypatch.setattr(templates, "user_documents_path", lambda: tmp_path / "Dokumen 张")
    first = templates.copy_template("credit-life")
    first.write_text("my work")
    first.with_name("credit-life (2).xlsx").mkdir()
    second = templates.copy_template("credit-life")
    assert second == tmp_path / "Dokumen 张" / "xl-actuarial" / "credit-life (3).xlsx"
    assert (first.read_text(), second.read_text()) == ("my work", "credit-life.xlsx")


def test_only_a_listed_name_is_copied(shipped, tmp_path):
    with pytest.raises(ActuarialError, match="There are: a, credit-life"):
        templates.copy_template("../shipped/a", tmp_path)


def test_a_folder_that_cannot_be_made_is_named(shipped, tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(ActuarialError, match=r"Cannot copy a to .*below"):
        templates.copy_template("a", tmp_path / "file" / "below")
