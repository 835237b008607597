import pytest

from ingrade.alerts.findings import Finding, report
from ingrade.alerts.models import Severity
from tests.cast import run_jobs


@pytest.fixture
def found(cast):
    """Reports a finding in the operator's plant, runs the jobs, and returns the alert."""

    def found(key="one", *, mail=True, **changes):
        values = {
            "kind": "test",
            "owner": cast.plant,
            "topic": "line:west",
            "severity": Severity.WARNING,
            "title": f"Signal {key}",
            "summary": "Production is held.",
            "evidence": {},
        }
        [alert] = report([Finding(key=key, **values | changes)], mail=mail)
        run_jobs()
        return alert

    return found
