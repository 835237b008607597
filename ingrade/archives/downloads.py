from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect

from ingrade.accounts.models import Organisation
from ingrade.archives.contents import Archive
from ingrade.archives.packing import packed
from ingrade.errors import Refused
from ingrade.facts.snapshots import snapshot
from ingrade.reports.downloads import download
from ingrade.ui.requests import PageRequest

_ZIP = {"application/zip": {"schema": {"type": "string", "format": "binary"}}}
# The options of an API route that gives an archive.
ROUTE: dict[str, Any] = {
    "response": None,
    "openapi_extra": {"responses": {200: {"description": "The archive", "content": _ZIP}}},
}


def archive_file(build: Callable[[], Archive], owner: Organisation) -> HttpResponse:
    """Data, results and the chain's head are all of one moment."""
    with snapshot():
        archive = build()
        content = packed(archive, owner)
    response = download(content, f"{archive.title[:150]}.zip")
    response["Content-Type"] = "application/zip"
    return response


def archive_page(
    request: PageRequest, build: Callable[[], Archive], owner: Organisation, back: str
) -> HttpResponse:
    try:
        return archive_file(build, owner)
    except Refused as refusal:
        messages.error(request, str(refusal))
        return redirect(back)
