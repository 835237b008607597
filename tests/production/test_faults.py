import pytest

from tests.faults.faults import FAULTS
from tests.faults.trial import run_trial


@pytest.mark.parametrize("mode", FAULTS)
def test_each_fault_once_loses_and_doubles_nothing(programs, mode, tmp_path):
    figures = run_trial(mode, len(FAULTS[mode]), 1, tmp_path)

    assert list(figures["faults"].values()) == [1] * len(FAULTS[mode])
    assert len(figures["answers to the stream"]) > 1, "no fault reached the stream"
