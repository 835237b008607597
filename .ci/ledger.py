"""A pytest plugin for CI: a skipped test fails the run, and each test that passes is noted."""

import os
from pathlib import Path

import pytest

_passed: list[str] = []
_skipped: list[str] = []


def pytest_collectreport(report: pytest.CollectReport) -> None:
    if report.skipped:
        _skipped.append(report.nodeid)


def pytest_runtest_logreport(report: pytest.TestReport) -> None:
    if report.skipped:
        _skipped.append(report.nodeid)
    elif report.when == "call" and report.passed:
        _passed.append(report.nodeid)


def pytest_sessionfinish(session: pytest.Session) -> None:
    if hasattr(session.config, "workerinput"):  # xdist's controller sees every report
        return
    with Path(os.environ["PASSED_TESTS"]).open("a", encoding="utf-8") as ledger:
        ledger.writelines(f"{test}\n" for test in _passed)
    if _skipped:
        print("\nSkipped, which fails CI:", *_skipped, sep="\n  ")
        session.exitstatus = pytest.ExitCode.TESTS_FAILED
