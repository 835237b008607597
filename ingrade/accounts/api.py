from django.http import HttpRequest
from ninja.security import HttpBearer

from ingrade.accounts.actors import Actor
from ingrade.accounts.models import Token


class ApiRequest(HttpRequest):
    auth: Actor


class TokenAuth(HttpBearer):
    def authenticate(self, request: HttpRequest, token: str) -> Actor | None:
        if isinstance(admitted := getattr(request, "auth", None), Actor):
            return admitted  # by the gate, which comes first
        live = Token.objects.filter(revoked_at=None, user__is_active=True).select_related("user")
        found = live.filter(digest=Token.digest_of(token)).first()
        return Actor(found.user, found) if found else None
