from datetime import date, timedelta

import pytest
from django.core.exceptions import PermissionDenied
from django.utils import timezone

from derivation.actions.approval import approve, override, publish, withdraw
from derivation.actions.exclusions import exclude_piece, reinstate_piece
from derivation.diagnostics import checks_of
from derivation.published import published_derivation
from ingrade.alerts.models import Alert
from ingrade.audit import chain
from ingrade.errors import Refused
from ingrade.standards import InputError
from ingrade.standards.steps import Outcome
from tests.cast import browser_of
from tests.derivation.studies import (
    cleared,
    derived,
    fresh,
    one_cell,
    published,
    reviewer_of,
    stored,
)

DAY = date(2024, 3, 1)


@pytest.fixture
def data_set(cast):
    return stored(cast, one_cell())


@pytest.fixture
def draft(cast, data_set):
    return derived(cast, data_set)


def test_only_a_second_engineer_approves_and_only_once(cast, draft):
    cleared(cast, draft)
    with pytest.raises(Refused, match="second engineer"):
        approve(cast.engineer, draft, DAY)
    for actor in (cast.inspector, cast.add("rival", "engineer", cast.other_agency)):
        with pytest.raises(PermissionDenied):
            approve(actor, draft, DAY)
    with pytest.raises(InputError, match="Give the day"):
        approve(reviewer_of(cast), draft, None)
    stale = fresh(draft)
    approve(cast.reviewer, draft, DAY)
    with pytest.raises(Refused, match="Published"):
        approve(cast.reviewer, stale, DAY)
    assert not list(chain.breaks(cast.agency))


def test_each_failed_check_needs_a_persons_reason(cast, draft):
    first, *rest = (check.number for check in checks_of(draft, Outcome.FAILED))
    with pytest.raises(InputError, match="empty"):
        override(cast.engineer, draft, [first], " ")
    with pytest.raises(Refused, match="Only a failed"):
        override(cast.engineer, draft, [checks_of(draft, Outcome.PASSED)[0].number], "Why not")
    override(cast.engineer, draft, rest, "One small region")
    with pytest.raises(Refused, match="nobody has overridden: 1"):
        approve(reviewer_of(cast), draft, DAY)
    reasons = {check.override.reason for check in checks_of(draft, Outcome.OVERRIDDEN)}
    assert reasons == {"One small region"}

    override(cast.reviewer, draft, [first], "I see no harm")
    with pytest.raises(Refused, match="You overrode its checks"):
        approve(cast.reviewer, draft, DAY)
    for page in ("/", draft.get_absolute_url()):
        assert "/approve/" not in browser_of(cast.reviewer).get(page).text
    assert approve(cast.add("third", "engineer", cast.agency), draft, DAY).by.username == "third"


def test_values_hold_from_their_day_and_history_stays(cast, data_set, draft):
    old = published(cast, draft, DAY)
    new = published(cast, derived(cast, data_set, species="SPRUCE"), date(2025, 1, 1))
    days = [date(2024, 2, 29), DAY, date(2024, 12, 31), date(2025, 1, 1), None]
    in_force = [published_derivation(cast.agency, "spruce", day) for day in days]
    assert in_force == [None, old, old, new, new]
    assert published_derivation(cast.other_agency, "Spruce") is None
    with pytest.raises(InputError, match="from 2025-01-01"):
        published(cast, derived(cast, data_set), DAY)


def test_a_reassessment_waits_for_the_authority(cast, data_set):
    derivation = cleared(cast, derived(cast, data_set, needs_authority=True))
    with pytest.raises(Refused):
        publish(cast.engineer, derivation, DAY, "Letter 1")
    with pytest.raises(Refused, match="authority sets"):
        approve(reviewer_of(cast), derivation, DAY)
    approve(cast.reviewer, derivation, None)
    assert published_derivation(cast.agency, "Spruce") is None
    publish(cast.engineer, derivation, DAY, "Letter 1")
    assert published_derivation(cast.agency, "Spruce") == derivation


def test_a_draft_whose_data_changed_cant_be_approved(cast, data_set, draft):
    exclude_piece(cast.engineer, data_set, 1, "Damaged")
    with pytest.raises(Refused, match="excluded or put back"):
        published(cast, draft)
    assert not Alert.objects.exists()


def test_a_change_under_published_values_raises_one_alert(cast, data_set, draft):
    published(cast, draft)
    exclusion = exclude_piece(cast.engineer, data_set, 1, "Damaged")
    reinstate_piece(cast.engineer, exclusion, "It was another")
    assert Alert.objects.get().cause_gone
    stored(cast, one_cell(2990), supersedes=data_set, reason="The load cell was off")
    alert = Alert.objects.visible_to(cast.engineer.user).get()
    assert "was corrected" in alert.summary
    assert (alert.cause_gone, alert.work_of) == (False, [cast.engineer.user.pk])
    assert published_derivation(cast.agency, "Spruce") == draft


def test_values_can_be_withdrawn_only_before_they_hold(cast, data_set, draft):
    later = timezone.localdate() + timedelta(days=30)
    old = published(cast, draft)
    withdraw(cast.engineer, published(cast, derived(cast, data_set), later), "The wrong options")
    assert published_derivation(cast.agency, "Spruce", later) == old
    with pytest.raises(Refused, match="replaced"):
        withdraw(cast.engineer, old, "No")
