"""Taking a file through the import pages."""

from django.core.files.uploadedfile import SimpleUploadedFile

from ingrade.tables import Problem
from tests.cast import run_jobs


def preview(browser, url, content, name="tests.csv"):
    content = content.encode() if isinstance(content, str) else content
    return _settled(
        browser, browser.post(url, {"file": SimpleUploadedFile(name, content)}, follow=True)
    )


def send(browser, page, button, **fields):
    """Press a button of an import's page, with its controls as they are unless they are given."""
    found = page.context["import"]
    shown = {f"read-{field.name}": field.value() or "" for field in page.context["options"]}
    for column in page.context["shown"].columns:
        shown[f"read-header-{column['name']}"] = column["header"]
        shown[f"read-unit-{column['name']}"] = column["chosen_unit"]
    data = shown | {"seen": found.edition, button: ""} | fields
    return _settled(browser, browser.post(found.get_absolute_url(), data, follow=True))


def _settled(browser, page):
    if "import" in page.context and page.context["import"].is_busy:
        run_jobs()
        return browser.get(page.context["import"].get_absolute_url())
    return page


def import_by_page(browser, url, content, name="tests.csv", **answers):
    """The last page: the outcome, or a preview with nothing to store."""
    page = preview(browser, url, content, name)
    if answers:
        page = send(browser, page, "preview", **answers)
    return send(browser, page, "store") if 'name="store"' in page.text else page


def problems_on(page):
    shown = page.context.get("shown") or page.context["reading"].shown
    return "\n".join(str(Problem(*problem)) for problem in shown.data["problems"])


def upload(api, text, address="/api/v1/lines/west-1650/imports", **fields):
    return api.post(address, {"file": SimpleUploadedFile("a.csv", text.encode()), **fields})
