import re

from django.http import HttpResponse
from django.utils.http import content_disposition_header

TYPES = {
    "pdf": "application/pdf",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


def download(content: bytes, name: str) -> HttpResponse:
    """The name may hold users' text."""
    name = re.sub(r'[\0-\x1f\x7f/\\:*?"<>|]+', " ", name).strip()
    kind = TYPES.get(name.rpartition(".")[2].lower(), "application/octet-stream")
    disposition = content_disposition_header(as_attachment=True, filename=name) or "attachment"
    return HttpResponse(content, kind, headers={"Content-Disposition": disposition})
