import pytest

from tests.validation import PAGE, case, page, sections

ROWS = {case(name, i): row for name, _, rows in sections() for i, row in enumerate(rows, 1)}


@pytest.mark.parametrize("name", ROWS)
def test_printed_figure(name):
    row = ROWS[name]
    if row.differs:
        assert row.shown != row.printed, "it agrees now, so drop the note"
        assert list(row.ours) == pytest.approx([*map(float, row.printed.split())], abs=row.within)
    else:
        assert row.shown == row.printed


def test_the_page_is_up_to_date():
    assert PAGE.read_text(encoding="utf-8") == page(), "run: python -m tests.validation"
