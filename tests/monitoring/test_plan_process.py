"""In a process of its own, since the tests' process has Django set up already."""

import subprocess
import sys

from tests.processes import ROOT, clean_environment


def test_the_field_sheet_is_written_with_no_data_folder(tmp_path):
    mills, sheet = tmp_path / "mills.csv", tmp_path / "sheet.pdf"
    mills.write_text("mill,production\nA,10\nB,20\nC,30\n")
    options = ["--mills=2", "--runs=100", "--production", mills, "--output", sheet]
    env = clean_environment() | {"INGRADE_DATA": str(tmp_path / "data")}
    subprocess.run([sys.executable, ROOT / "manage.py", "plan", *options], env=env, check=True)
    assert sheet.read_bytes().startswith(b"%PDF")
    assert set(tmp_path.iterdir()) == {mills, sheet}
