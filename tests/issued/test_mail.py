import io
import zipfile

from django.utils.html import strip_tags

from ingrade.accounts.models import Plant, User
from tests.cast import browser_of
from tests.issued.desk import catch_up, content_of, january, sheets_of, text_of
from tests.qc.mill import shift

HOSTILE = ["<script>alert(1)</script>", "=SUM(A1)", '#read("x")', "one\r\nBcc: two"]


def with_addresses(*actors):
    for actor in actors:
        actor.user.email = f"{actor.user.username}@example.org"
        User.objects.filter(pk=actor.user.pk).update(email=actor.user.email)


def test_each_issue_is_mailed_once_with_its_files_to_those_who_may_still_see_it(cast, mill, smtp):
    with_addresses(cast.manager, cast.inspector)
    sample, readers = mill.test(shift(0)), ["manager", "inspector"]
    first = january(cast.manager, mill, recipients=readers)
    january(cast.manager, mill, recipients=readers)

    (mail,) = smtp.to(cast.inspector)
    attached = [each.get_content() for each in mail.iter_attachments()]
    assert attached == [content_of(first), content_of(first, "xlsx")]
    assert f"https://qc.example.org/reports/{first.report_id}/" in mail.text
    page = browser_of(cast.manager).get(first.report.get_absolute_url()).text
    assert "inspector: Accepted by the mail server" in strip_tags(page)

    Plant.objects.update(agency=cast.other_agency)
    mill.correct(sample, ["1.70"] * 5)
    catch_up()

    def reports_to(actor):
        return [mail for mail in smtp.to(actor) if "Line report" in mail["Subject"]]

    assert (len(reports_to(cast.inspector)), len(reports_to(cast.manager))) == (1, 2)
    assert "Misread" in reports_to(cast.manager)[1].text


def test_hostile_text_stays_text_in_the_pdf_the_workbook_the_mail_and_the_page(cast, mill, smtp):
    with_addresses(cast.manager)
    Plant.objects.filter(pk=cast.plant.pk).update(name=" ".join(HOSTILE[1:] + HOSTILE[:1]))
    for number, text in enumerate(HOSTILE[:3]):
        mill.test(shift(number), label=text)

    issue = january(cast.manager, mill, recipients=["manager"])

    assert all(" ".join(text.split()) in text_of(issue) for text in HOSTILE)
    assert [row[1] for row in sheets_of(issue)["west-1650"][1:]] == HOSTILE[:3]
    book = zipfile.ZipFile(io.BytesIO(content_of(issue, "xlsx")))
    assert not any(b"<f>" in book.read(name) for name in book.namelist() if "worksheets/" in name)
    (mail,) = smtp.mails
    assert (mail.recipients, mail["Bcc"]) == (["manager@example.org"], None)
    assert "one Bcc: two" in mail["Subject"]
    for url in ("/reports/", issue.report.get_absolute_url(), "/reports/new/line/"):
        assert "&lt;script&gt;alert" in (page := browser_of(cast.manager).get(url).text)
        assert HOSTILE[0] not in page


def test_the_reports_page_says_that_its_mail_is_being_refused(cast, mill, smtp):
    smtp.refusal = "451 Try later"

    report = january(cast.manager, mill, recipients=["inspector"]).report

    assert "Not sent yet: trying" in browser_of(cast.manager).get(report.get_absolute_url()).text
