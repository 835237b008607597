"""Asking for reports, and reading them back with other libraries than those that wrote them."""

import io
from datetime import date

from pypdf import PdfReader
from python_calamine import CalamineWorkbook

from ingrade.facts.files import path_of
from ingrade.issued.actions.requests import request_report
from ingrade.issued.jobs import keep_up
from ingrade.issued.kinds import KINDS
from tests.cast import run_jobs


def ask(actor, kind, subject, first=None, last=None, **options):
    """Returns the issue that stands."""
    report = request_report(actor, KINDS[kind], subject, first, last, **options)
    run_jobs()
    return report.latest


def catch_up():
    keep_up()
    run_jobs()


def content_of(issue, ending="pdf"):
    return path_of(issue.files[ending]).read_bytes()


def pages_in(content):
    return [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(content)).pages]


def text_of(issue, ending="pdf"):
    return " ".join(pages_in(content_of(issue, ending)))


def sheets_of(issue):
    book = CalamineWorkbook.from_filelike(io.BytesIO(content_of(issue, "xlsx")))
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


def january(actor, mill, kind="line", **options):
    """Of the month that `tests.qc.mill.shift` starts in."""
    line = mill.line
    subject = {"plant": line.plant, "shift": line.plant, "agency": line.plant.agency}.get(
        kind, line
    )
    return ask(actor, kind, subject, date(2025, 1, 1), date(2025, 1, 31), **options)
