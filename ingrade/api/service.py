from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.urls import URLPattern, URLResolver
from ninja import NinjaAPI, Swagger
from ninja.operation import Operation

from ingrade import __version__
from ingrade.accounts.api import TokenAuth
from ingrade.api.errors import EXPLAINED, explain
from ingrade.api.gate import gate, in_sent_words
from ingrade.api.rendering import Renderer
from ingrade.api.schema import Schema

_ABOUT = (
    "Values are in psi, pounds and inches, and a time with no offset is the plant's. "
    "Make a token on your profile page, and give it under Authorize."
)


class Api(NinjaAPI):
    def __init__(self) -> None:
        super().__init__(
            title="InGrade",
            description=_ABOUT,
            version=__version__,
            urls_namespace="api",
            auth=TokenAuth(),
            renderer=Renderer(),
            # Swagger would otherwise be free to send the schema's address to a validator.
            docs=Swagger({"validatorUrl": None, "docExpansion": "none", "filter": True}),
        )
        self._schema: Any = None
        self.add_decorator(gate, "view")
        self.add_decorator(in_sent_words, "operation")
        for kind in EXPLAINED:
            self.add_exception_handler(kind, explain)

    def routes(self) -> tuple[list[URLResolver | URLPattern], str, str]:
        routes = self.urls
        for route in routes[0]:
            if route.callback:
                login_not_required(route.callback)  # these take a token instead
        return routes

    def get_openapi_operation_id(self, operation: Operation) -> str:
        """Generated clients name their methods by this, so it has no module's name in it."""
        return operation.view_func.__name__

    def get_openapi_schema(self, **options: Any) -> Any:
        """Made once, since it takes a while and needs no token."""
        if self._schema is None:
            self._schema = Schema(self, self.get_root_path({}))
        return self._schema
