"""The OpenAPI schema, with what holds for every route."""

from typing import Any

from ninja import NinjaAPI
from ninja.openapi.schema import OpenAPISchema
from ninja.operation import Operation

from ingrade.api import receipts
from ingrade.api.errors import MEANINGS, Error

_SCHEMAS = "#/components/schemas/"
_KEY = {
    "in": "header",
    "name": receipts.HEADER,
    "description": "The same key again stores nothing more, and gives the same answer.",
    "schema": {"type": "string", "maxLength": receipts.LONGEST_KEY},
}
_ERROR = {"application/json": {"schema": {"$ref": f"{_SCHEMAS}Error"}}}
_STATUSES = (401, 403, 404, 409, 422, 429, 503)


class Schema(OpenAPISchema):
    """Enumerations are written out in place: by name, one app's `State` would replace another's."""

    def __init__(self, api: NinjaAPI, path_prefix: str) -> None:
        self._enums: dict[str, Any] = {}
        super().__init__(api, path_prefix)
        error = Error.model_json_schema(ref_template=_SCHEMAS + "{model}")
        self["components"]["schemas"] |= error.pop("$defs") | {"Error": error}
        self["components"]["responses"] = {
            f"Error{status}": {"description": MEANINGS[status], "content": _ERROR}
            for status in _STATUSES
        }

    def add_schema_definitions(self, definitions: dict[str, Any]) -> None:
        self._enums |= {
            _SCHEMAS + name: each for name, each in definitions.items() if "enum" in each
        }
        for name, each in definitions.items():
            if "enum" not in each:
                self.schemas[name] = self._written_out(each)

    def operation_details(self, operation: Operation) -> dict[str, Any]:
        details: dict[str, Any] = self._written_out(super().operation_details(operation))
        for status in _STATUSES:
            details["responses"][status] = {"$ref": f"#/components/responses/Error{status}"}
        if operation.methods != ["GET"]:
            details["parameters"].append(_KEY)
        return details

    def _written_out(self, part: Any) -> Any:
        if isinstance(part, list):
            return [self._written_out(each) for each in part]
        if not isinstance(part, dict):
            return part
        inner = {key: self._written_out(value) for key, value in part.items()}
        if enum := self._enums.get(inner.get("$ref", "")):
            del inner["$ref"]
            inner |= {"type": enum["type"], "enum": enum["enum"]}
        return inner
