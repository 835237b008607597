import pytest

from ingrade.standards import InputError, msr

# The metric columns of the Wood Handbook's Table 6-4: Fb, Ft and Fc in MPa, and E in GPa.
TABLE = """
1350f-1.3E 9.3 9.0 5.2 11.0    1450f-1.3E 10.0 9.0 5.5 11.2    1650f-1.5E 11.4 10.3 7.0 11.7
1800f-1.6E 12.4 11.0 8.1 12.1  1950f-1.7E 13.4 11.7 9.5 12.4   2100f-1.8E 14.5 12.4 10.9 12.9
2250f-1.9E 15.5 13.1 12.1 13.3 2400f-2.0E 16.5 13.8 13.3 13.6  2550f-2.1E 17.6 14.5 14.1 14.0
2700f-2.2E 18.6 15.2 14.8 14.4 2850f-2.3E 19.7 15.9 15.9 14.8  M-10 9.7 8.3 5.5 11.0
M-11 10.7 10.3 5.9 11.5        M-14 12.4 11.7 6.9 12.1         M-19 13.8 11.0 9.0 12.6
M-21 15.9 13.1 9.7 13.4        M-23 16.5 12.4 13.1 13.6        M-24 18.6 13.1 12.4 14.5
"""


def test_the_grades_convert_to_the_handbooks_metric_columns():
    cells = TABLE.split()
    assert [grade.name for grade in msr.GRADES] == cells[::5]
    for place, grade in enumerate(msr.GRADES):
        metric = [psi / 145.0377 for psi in (grade.fb, grade.e / 1000, grade.ft, grade.fc)]
        printed = [float(cell) for cell in cells[5 * place + 1 : 5 * place + 5]]
        assert metric == pytest.approx(printed, abs=0.08)  # it prints 14.48 as 14.4 once
    assert all((grade.system == "mel") == grade.name.startswith("M") for grade in msr.GRADES)


@pytest.mark.parametrize("name", ["2400F\u20132.0E", "2400Fb 2.0E", "2400f-2E", " 2400f/2,0e"])
def test_a_grade_is_found_however_it_is_spelled(name):
    assert msr.find_grade(name).name == "2400f-2.0E"


def test_an_unknown_grade_lists_the_known_ones():
    with pytest.raises(InputError, match=r"'1650f-1\.6E' is unknown.*M-24"):
        msr.find_grade("1650f-1.6E")
