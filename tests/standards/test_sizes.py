import pytest

from ingrade.standards import InputError
from ingrade.standards.sizes import dressed_size, nominal_size


@pytest.mark.parametrize(
    ("size", "inches"),
    [("1x4", (0.75, 3.5)), ("2x6", (1.5, 5.5)), ("2x8", (1.5, 7.25)), ("4x12", (3.5, 11.25))],
)
def test_dressed_sizes(size, inches):
    assert dressed_size(size) == inches


@pytest.mark.parametrize("text", ["2x4", " 2 X 4", "2×4", '2"x4"', "2 by 4", "2 in. x 4 in."])
def test_a_size_is_read_however_it_is_written(text):
    assert nominal_size(text) == "2x4"


@pytest.mark.parametrize("read", [dressed_size, nominal_size])
@pytest.mark.parametrize("text", ["", "4x2", "2x7", "6x6", "38x89", "2x4x16"])
def test_other_sizes_are_refused(read, text):
    with pytest.raises(InputError, match="not a nominal lumber size"):
        read(text)
