"""The committed workbooks are what their builders make today."""

import pytest

from tests.effort import CI_ONLY, first_or_all
from tests.workbooks.contents import contents, differences
from workbooks.src.kit.making import FOLDER, make, slugs
from xl_actuarial import recalculate


@pytest.mark.parametrize("slug", first_or_all(slugs()))
def test_committed_workbook_is_not_stale(slug, tmp_path):
    committed, fresh = FOLDER / f"{slug}.xlsx", tmp_path / "fresh.xlsx"
    make(slug, fresh)
    identical = fresh.read_bytes() == committed.read_bytes()
    changed = [] if identical else differences(contents(committed), contents(fresh))
    assert not changed, f"Run `python -m workbooks.src {slug}`. Changed: {changed[:5]}"


def test_every_workbook_has_a_builder():
    assert sorted(path.stem for path in FOLDER.glob("[!~]*.xlsx")) == sorted(slugs())


@CI_ONLY
@pytest.mark.parametrize("slug", slugs())
def test_no_call_in_a_workbook_has_a_note(slug):
    assert recalculate(FOLDER / f"{slug}.xlsx", notes=True).notes == {}
