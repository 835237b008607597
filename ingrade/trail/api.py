from datetime import datetime

from django.db.models import QuerySet
from ninja import Field, Query, Router, Schema
from ninja.pagination import paginate

from ingrade.accounts.api import ApiRequest
from ingrade.api.days import Days
from ingrade.audit.heads import check_head
from ingrade.audit.models import Event
from ingrade.trail.search import chains_of, events_for

router = Router(tags=["audit trail"])


class Search(Days):
    record: list[str] = Field([], max_length=200, description="Such as `qc.line:3`")
    person: str = Field("", description="A user name, or `(system)`")


class EventOut(Schema):
    id: int
    organisation: str = Field(alias="organisation.name")
    plant: str | None = Field(None, alias="plant.name")
    sequence: int
    at: datetime
    person: str | None = Field(None, alias="user.username")
    action: str
    subject: str
    within: str
    text: str = Field(description="What was hashed. It is JSON, with the action's details.")
    hash: str = Field(description="The SHA-256 of `text`")


class HeadOut(Schema):
    matches: bool
    text: str
    organisation: str | None = Field(None, alias="event.organisation.name")
    sequence: int | None = Field(None, alias="event.sequence")
    faults: list[str]


@router.get("/audit/events", response=list[EventOut])
@paginate
def list_audit_events(request: ApiRequest, search: Query[Search]) -> QuerySet[Event]:
    """Newest first. Days are the plant's own, and UTC where an event has no plant."""
    user = request.auth.person()
    return events_for(user, search.record, search.person, search.first, search.last)


@router.get("/audit/heads/{hash}", response=HeadOut)
def check_audit_head(request: ApiRequest, hash: str) -> object:
    """Whether a chain is unchanged up to the head that a report or an archive gave."""
    return check_head(hash, chains_of(request.auth.person()))
