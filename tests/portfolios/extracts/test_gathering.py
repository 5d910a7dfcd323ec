import pytest

from xl_actuarial.portfolios.extracts.rows.gathering import Coder


@pytest.mark.parametrize("is_money", [False, True])
def test_every_cell_comes_back_in_its_place(is_money):
    batches = [[str(n % 2600) for n in range(start, start + 700)] for start in range(0, 4900, 700)]
    batches += [["7"], ["", "7"]]
    coder = Coder(is_money)
    for batch in batches:
        coder.add(batch)
    codes, choices = coder.column()
    assert [choices[code] for code in codes] == [cell for batch in batches for cell in batch]
