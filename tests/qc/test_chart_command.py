import os
import subprocess
import sys

import pytest

GRADE = ("--grade", "1650f-1.5E")


@pytest.fixture
def chart(ingrade, tmp_path):
    def run(header, rows, *args):
        path = tmp_path / "shifts.csv"
        path.write_text("\n".join([header, *rows]))
        return ingrade("chart", path, *GRADE, *args)

    return run


def test_real_lumber_is_quiet_until_the_weaker_bundle(ingrade, reference):
    ran = ingrade("chart", reference / "lumber-2x4/as-shift-samples.csv", *GRADE, "--json")
    samples = ran.json["samples"]
    assert (ran.json["limit"], ran.json["first_signal"], len(samples)) == (186_000, 119, 174)
    assert not any(sample["signals"] for sample in samples[:118])
    assert (samples[118]["cusum"], samples[118]["signals"]) == (264_000, ["mean_e", "min_e"])
    assert ran.err == ""


def test_a_sum_on_the_limit_signals_in_the_table_and_in_json(chart):
    rows = [f"{label},1.357,no" for label in "AAAAABBBBB"]
    lines = chart("Sample,E,Broke", rows).out.splitlines()
    assert lines[-3].split() == ["B", "5", "1,357,000", "186,000", "0", "0", "mean", "E"]
    assert lines[-1] == "The first signal is at sample B: mean E."
    assert chart("Sample,E,Broke", rows, "--json").json["first_signal"] == 2


def test_short_and_empty_samples_leave_the_sum_and_are_named(chart):
    rows = ["1,1400000,no"] * 5 + ["2,1300000,no", "3,,"] + ["4,,yes"] * 2
    ran = chart("sample,moe,broke", rows, "--json")
    assert [(s["mean_moe"], s["cusum"], s["signals"]) for s in ran.json["samples"]] == [
        (1_400_000, 50_000, []),
        (1_300_000, 50_000, []),
        (None, 50_000, []),
        (None, 50_000, ["strength"]),
    ]
    assert "leaves the CUSUM as it is: 2, 3, 4." in ran.err


def test_with_no_broke_column_the_strength_check_is_not_run(chart):
    ran = chart("sample,moe", ["1,1600000"] * 5, "--json")
    assert (ran.json["first_signal"], ran.json["samples"][0]["broken"]) == (None, None)
    assert "strength check is not run" in ran.err


def test_only_a_break_under_the_proof_stress_counts(chart):
    rows = [f"{n},1600000,{mor}" for n, mor in [(1, 3000), (1, 5000), (2, 3000), (2, 3400)]]
    assert chart("sample,moe,mor", rows, "--json").json["first_signal"] == 2


def test_loads_need_a_size(chart):
    rows = ["1,540,0.5,no"] * 5
    refused = chart("sample,load,deflection,broke", rows)
    assert (refused.code, "--size" in refused.err) == (2, True)
    ran = chart("sample,load,deflection,broke", rows, "--size", "2 x 4", "--json")
    assert ran.json["samples"][0]["mean_moe"] == 1_420_020
    assert "21 times" in ran.err


def test_a_piece_that_missed_its_proof_load_is_named(chart):
    assert "is no pass" in chart("sample,moe,mor,broke", ["1,1600000,3000,no"]).err


def test_other_grades_and_retests_are_left_out_with_a_warning(chart):
    rows = ["1,1650f-1.5E,routine,1.6", "2,M-14,routine,1.7", "3,1650Fb-1.5E,retest,1.5"]
    ran = chart("sample,grade,purpose,moe", rows, "--json")
    assert [sample["sample"] for sample in ran.json["samples"]] == ["1"]
    assert "not 'M-14'" in ran.err
    assert "left out: from row 4" in ran.err


@pytest.mark.parametrize(
    ("header", "rows", "args", "message"),
    [
        ("sample,moe", ["1,1600000", "1,stiff"], (), "shifts.csv, row 3, column moe"),
        ("sample,moe", ["1,1600000"], ("--grade", "No.2"), "is unknown"),
        ("sample,size,moe", ["1,2x4,1600000", "2,2x6,1600000"], (), "its own chart"),
        ("sample,size,moe", ["1,2x4,1600000"], ("--size", "2x6"), "size is '2x4', not 2x6"),
        ("sample,purpose,moe", ["1,retest,1600000"], (), "no routine sample"),
        ("sample,deflection", ["1,0.5"], (), "row 2, column load: A deflection needs"),
    ],
)
def test_bad_input_exits_2_with_its_cause(chart, header, rows, args, message):
    ran = chart(header, rows, *args)
    assert (ran.code, ran.out) == (2, "")
    assert message in ran.err


def test_it_starts_without_django_or_scipy_and_makes_no_data_folder(tmp_path):
    path = tmp_path / "shifts.csv"
    path.write_text("sample,moe\n1,1600000")
    script = (
        "import sys; from config.cli import main; main(sys.argv[1:]);"
        "assert not {'django', 'scipy'} & set(sys.modules)"
    )
    env = os.environ | {"INGRADE_DATA": str(tmp_path / "data")}
    subprocess.run([sys.executable, "-c", script, "chart", path, *GRADE], env=env, check=True)
    assert list(tmp_path.iterdir()) == [path]
