import pytest

from tests.tables.files import places, read, refused

FORMS = {
    "title": ("MOE\n\npiece,MOE\n1,1.65\n2,1.72\n", [4, 5]),
    "details": ("Mill: Elko\nGrade,No. 2\nSpan,73.5\npiece,MOE\n1,1.65\n2,1.72\n", [5, 6]),
    "group names": ("Sample,Results\npiece,MOE\n1,1.65\n2,1.72\n", [3, 4]),
    "unit row": ("piece,MOE\n,ksi\n1,1650\n2,1720\n", [3, 4]),
    "bracketed unit row": ("piece,MOE\n(-),(10^6 psi)\n1,1.65\n2,1.72\n", [3, 4]),
    "dashes for units": ("piece,MOE\n-,-\n1,1.65\n2,1.72\n", [3, 4]),
    "empty first header": (",MOE\n0,1.65\n1,1.72\n", [2, 3]),
    "empty first column": (",piece,MOE\n,1,1.65\n,2,1.72\n", [2, 3]),
    "blank rows": ("\npiece,MOE\n\n1,1.65\n,\n  \n2,1.72\n,\n", [4, 7]),
    "pages": ("QC,\npiece,MOE\n,ksi\n1,1650\nQC,\nPiece,MOE\n,ksi\n2,1720\n", [4, 8]),
    "numbered pages": ("Page 1\npiece,MOE\n1,1.65\n\fPage 2\npiece,MOE\n2,1.72\n", [3, 6]),
    "means in words": (
        "piece,MOE\nA1,1.65\nA2,1.72\nOver all mean,1.7\nAverage over shift,1.7\n",
        [2, 3],
    ),
    "a mean that passed": (
        "date,sample,bay,MOE,result\n2026-01-05,7,1,1.65,ok\n,7,2,1.72,ok\n,7,Average,1.7,ok\n",
        [2, 3],
    ),
    "extremes by grade": (
        "grade,MOE\nSS,1.65\nStud,1.72\nMin,1.65\nMin,1.72\nMax,1.65\nMax,1.72\n",
        [2, 3],
    ),
    "targets": ("piece,MOE\n1,1.65\n2,1.72\nTarget,1.5\nLCL,1.45\n", [2, 3]),
    "footer": ("piece,MOE\n1,1.65\n2,1.72\nPrinted by the tester\n", [2, 3]),
    "summaries": ("piece,MOE\n1,1.65\n2,1.72\nMean,1.685\nSD,0.05\nTotal:,3.37\n", [2, 3]),
    "wordy summaries": ("n,MOE\n1,1.65\n2,1.72\nMean of 2,1.7\nAverage of tests,1.7\n", [2, 3]),
    "subtotals": ("lot,MOE\nA,1.65\nA Average,1.65\nB,1.72\nB Average,1.72\n", [2, 4]),
    "summaries in a block": ("who,MOE\nAl,1.65\nBo,1.72\n\nMin,1.65\nMax,1.72\nAvg,1.7\n", [2, 3]),
    "summary of a sample": ("sample,piece,MOE\n1,1,1.65\n1,2,1.72\n1,mean,1.685\n", [2, 3]),
    "summary beside its value": ("a,b,MOE\n1,1,1.65\n1,2,1.72\n,Std. Dev.,0.05\n", [2, 3]),
    "label on the right": ("n,MOE,\n1,1.65,\n2,1.72,\n,1.685,Mean E\n", [2, 3]),
}


@pytest.mark.parametrize("form", FORMS)
def test_the_table_is_found(form):
    content, rows = FORMS[form]
    table = read(content)
    assert table.floats("moe").tolist() == [1_650_000, 1_720_000]
    assert table.rows == rows


def test_rows_left_out_are_reported():
    assert "Left out as summaries: rows 4, 5, 6." in read(FORMS["summaries"][0]).notes


@pytest.mark.parametrize(
    "content",
    [
        "grade,moe\nNo. 2,1.65\nStd,1.72\n",
        "operator,moe\nAnn,1.65\nMax,1.72\n",
        "broke,moe\nY,1.65\nN,1.72\n",
        "note,moe\nfine,1.65\naverage,1.72\n",
        "mill,moe\nElko,1.65\nTotal Lumber,1.72\n",
        "piece,moe,growth\n1,1.65,fast\n2,1.72,average\n",
        "shift,moe\nD,1.65\nAverage,1.65\nN,1.72\nAverage,1.72\n",
        "date,sample,moe\n2026-01-05,D,1.65\n2026-01-05,N,1.72\nAverage,,1.7\n",
        "date,moe,status\n2026-01-05,1.65,\n,1.12,Below minimum\n",
        "date,moe,wane\n2026-01-05,1.65,\n,1.72,N\n",
        "date,piece,moe,growth\n2026-01-05,1,1.65,\n,2,1.72,average\n",
        "date;moe;;\n2026-01-05;1.65;;\n;1.72;Average;1.685\n",
    ],
)
def test_a_value_that_looks_like_a_summary_is_kept(content):
    assert len(read(content)) == 2


def test_max_is_a_person_if_he_has_several_rows():
    assert read("who,moe\nAnn,1.6\nMean,1.6\nMax,1.1\nMax,1.2\nMean,1.15\n").rows == [2, 4, 5]


@pytest.mark.parametrize(
    "header", ["E", " m o e ", "Modulus of Elasticity", "MOE_Mpsi", "E x 10^6"]
)
def test_headers_match_under_other_names(header):
    table = read(f"Piece No.,{header},M.C. %\n7,1.65,12\n", "moe piece moisture")
    assert table.header("moe") == header.strip()
    assert (table.texts("piece"), table.floats("moisture")[0]) == (["7"], 12)
    assert table.floats("moe")[0] == 1_650_000


def test_a_missing_column_lists_the_headers_and_the_option():
    message = str(refused("Report\nspecimen,evib\n1,1.65\n"))
    assert "'specimen', 'evib'" in message
    assert "--column moe=" in message


def test_two_columns_for_one_property_are_a_question():
    content = "MOE (edge),MOE (flat)\n1.65,1.72\n"
    assert "Several columns" in str(refused(content))
    assert read(content, columns=["moe=MOE (flat)"]).floats("moe")[0] == 1_720_000


def test_only_what_is_asked_for_is_judged():
    table = read("moe,mor,date\n1.65,#REF!,soon\n", optional="uts")
    assert (table.has("mor"), table.has("uts"), table.readings("uts")) == (False, False, [None])


def test_filters_come_before_the_checks():
    content = "Group,grade,moe\nR,#2,1.65\nT,#2,bad\nr,SS,1.72\nU,No. 2,1.58\n"
    assert read(content, where=["group=R"]).rows == [2, 4]
    assert read(content, where=["Group=R", "Group=U", "grade=No.2"]).rows == [2, 5]
    assert "'R', 'T', 'r', 'U'" in str(refused(content, where=["Group=X"]))
    assert "no column 'Kiln'" in str(refused(content, where=["Kiln=1"]))


WIDE = "Date,E1,E2,E3,Broke 1,Broke 2,Broke 3\n2026-01-05,1.6,1.7,1.8,,x,\n2026-01-06,1.5,,1.4,,,\n"


def test_one_row_a_sample_becomes_one_row_a_piece():
    table = read(WIDE, optional="sample piece broke tested_at")
    assert table.floats("moe").tolist() == [1.6e6, 1.7e6, 1.8e6, 1.5e6, 1.4e6]
    assert table.texts("sample") == ["1", "1", "1", "2", "2"]
    assert table.texts("piece") == ["1", "2", "3", "1", "3"]
    assert table.flags("broke") == [False, True, False, False, False]
    assert [moment.day for moment in table.times("tested_at")] == [5, 5, 5, 6, 6]
    assert table.rows == [2, 2, 2, 3, 3]
    assert str(table.problem(4, "moe", "Low.")) == "tests.csv, row 3, column E3: Low."
    assert places(refused(WIDE.replace("1.7", "17"))) == [(2, "E2")]


def test_a_break_is_never_counted_for_each_piece_of_its_row():
    error = refused("E1,E2,Breaks\n1.6,1.7,0\n1.6,1.7,1\n", optional="broke")
    assert places(error) == [(3, "Breaks")]


def test_two_widths_of_one_piece_are_not_two_pieces():
    table = read("Width 1,Width 2,MOR\n3.5,3.4,5200\n", "mor", "width")
    assert (len(table), table.has("width")) == (1, False)
    assert "'Width 1', 'Width 2'" in table.notes[0]


def test_a_label_on_a_samples_first_row_serves_the_rest():
    content = "sample,date,moe\nA,2026-01-05,1.6\n,,1.7\nB,2026-01-06,1.8\n,,1.9\n"
    table = read(content, "sample tested_at moe")
    assert table.texts("sample") == ["A", "A", "B", "B"]
    assert [moment.day for moment in table.times("tested_at")] == [5, 5, 6, 6]


def test_one_lost_label_is_not_filled_in():
    table = read("sample,moe\nA,1.6\nA,1.7\n,1.8\nB,1.9\n", "sample moe")
    assert table.texts("sample") == ["A", "A", "", "B"]


@pytest.mark.parametrize("label", ["", "Keskiarvo"])
def test_a_summary_with_no_known_label_is_pointed_out(label):
    table = read("piece,E (psi)\n" + "1,1650000\n" * 5 + f"{label},1650000\n")
    assert "odd first cell: row 7." in table.notes[0]


def test_details_above_do_not_pass_for_the_header_when_no_result_is_required():
    content = "Date,2026-01-05\nSpan,73\nTester,2\nRate,5\nDate,E\n2026-01-06,1.65\n"
    assert read(content, "tested_at", "moe uts").rows == [6]


def test_an_error_cell_does_not_filter_a_row_out():
    assert places(refused("Group,moe\nR,1.6\n#N/A,1.7\n", where=["Group=R"])) == [(3, "Group")]


@pytest.mark.parametrize(
    "heading", ["Date;Shift;E (ksi);\n;;1;2\n", ";;E (ksi);\nDate;Shift;#1;#2\n"]
)
def test_a_form_with_merged_cells_and_rows_yet_to_be_filled_in(heading):
    rows = "2026-01-05;D;1600;1700\n;N;1500;1400\n2026-01-06;D;1800;1900\n;N;;\n;D;;\n"
    table = read(heading + rows, "tested_at moe", "shift")
    assert table.floats("moe").tolist() == [1.6e6, 1.7e6, 1.5e6, 1.4e6, 1.8e6, 1.9e6]
    assert [moment.day for moment in table.times("tested_at")] == [5, 5, 5, 5, 6, 6]
    assert "Left out as not filled in: rows 6, 7." in table.notes


def test_numbers_with_no_header_beside_a_result_are_pointed_out():
    assert "no header" in read("sample;E (ksi);\n1;1600;1700\n").notes[0]


MACHINE = "Date:,2026-01-05,Time:,08:30,Lot:,4411\nSpan: 1867 mm\nNo.,E\n1,1.65\n2,1.72\n"


def test_a_line_above_the_header_is_read_once_it_is_named():
    assert "--column tested_at=Date" in str(refused(MACHINE, "tested_at moe"))
    table = read(MACHINE, "tested_at moe", "span lot", columns=["tested_at=Date", "span=Span"])
    assert [f"{moment:%d %H:%M}" for moment in table.times("tested_at")] == ["05 08:30"] * 2
    assert table.floats("span") == pytest.approx([1867 / 25.4] * 2)
    assert not table.has("lot")


@pytest.mark.parametrize("line", ["Span: 1500 mm", "Lot,4412"])
def test_a_second_table_under_other_details_is_not_taken_for_more_of_the_first(line):
    error = refused(f"{MACHINE}{line}\nNo.,E\n1,1.8\n", "moe", "span lot", columns=["span=Span"])
    assert places(error) == [(6, "")]
    assert "changes here" in str(error)
