import pytest
from django.core.exceptions import PermissionDenied

from ingrade.accounts.models import Role
from ingrade.errors import Refused
from ingrade.issued.actions.signing import sign_issue
from tests.cast import browser_of
from tests.issued.desk import catch_up, january, text_of
from tests.qc.mill import shift


def test_each_side_signs_once_and_the_signed_copy_says_what_the_issue_said(cast, mill):
    mill.test(shift(0))
    issue = january(cast.operator, mill)
    mill.test(shift(100), ["1.10"] * 5)  # the line is no longer as the issue found it
    cast.manager.user.memberships.create(organisation=cast.agency, role=Role.INSPECTOR)

    with pytest.raises(PermissionDenied):
        sign_issue(cast.operator, issue)
    sign_issue(cast.manager, issue, "Sheets agree")
    with pytest.raises(Refused, match="already signed"):
        sign_issue(cast.manager, issue)
    sign_issue(cast.inspector, issue)
    with pytest.raises(Refused, match="already signed"):
        sign_issue(cast.engineer, issue)

    signed = text_of(issue, "signed.pdf")
    for said in ("manager For the plant", "inspector For the agency", "Sheets agree"):
        assert said in signed
        assert said not in text_of(issue)
    assert issue.pdf_digest in signed
    assert "the line stood at: In control" in signed


def test_an_issue_that_is_outdated_or_replaced_is_not_signed(cast, mill):
    sample = mill.test(shift(0))
    issue, browser = january(cast.manager, mill), browser_of(cast.manager)
    url = issue.report.get_absolute_url()
    mill.correct(sample, ["1.70"] * 5)

    assert "The last issue is out of date" in browser.get(url).text
    assert "The record has changed" in browser.post(url, {"number": 1}).text
    catch_up()
    page = browser.post(url, {"number": 1, "note": "Seen"}).text
    assert "A later issue replaces this one" in page
    assert "Seen</textarea>" in page
    assert not issue.signatures.exists()
