import csv
import io
from decimal import Decimal

from hypothesis import example, given
from hypothesis import strategies as st

from ingrade.archives import tables

TEXT = st.text(
    st.sampled_from("=+-@'\",;\t\r\n \ufeff\uff1d\u2028a1") | st.characters(codec="utf-8")
)


@given(st.lists(st.tuples(TEXT, TEXT), max_size=4))
@example([("=SUM(A1)", "'=SUM(A1)"), ("\r=1", '<script>\r\n#read("x")')])
def test_any_text_reads_back_and_none_is_a_formula(rows):
    content = tables.written(["a", "b"], rows)

    assert [(row["a"], row["b"]) for row in tables.read(content)] == rows
    assert not list(tables.edited(content))
    cells = csv.reader(io.StringIO(content.decode("utf-8-sig"), newline=""))
    assert not any(cell.lstrip().startswith(tuple("=+-@")) for row in cells for cell in row)


def test_a_number_keeps_its_sign_and_its_digits():
    content = tables.written(["a", "b", "c"], [(Decimal("-1.650"), 0.1, float("nan"))])
    assert content.splitlines()[1].startswith(b"-1.650,0.1,,c")
