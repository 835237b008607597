import json
from datetime import UTC, datetime
from typing import Any

from django.http import HttpRequest
from ninja.renderers import JSONRenderer
from ninja.responses import NinjaJSONEncoder


class _Encoder(NinjaJSONEncoder):
    def default(self, o: Any) -> Any:
        if isinstance(o, datetime):  # Django's own cuts microseconds
            return o.astimezone(UTC).isoformat().replace("+00:00", "Z")
        return super().default(o)


class Renderer(JSONRenderer):
    """Times are in UTC, and a figure that can't be had is null, since JSON has no NaN."""

    def render(self, request: HttpRequest, data: Any, *, response_status: int) -> str:
        try:
            return json.dumps(data, cls=_Encoder, allow_nan=False)
        except ValueError:
            text = json.dumps(data, cls=_Encoder)
            return json.dumps(json.loads(text, parse_constant=lambda name: None))
