"""What has happened to a derivation's data since it ran."""

from django.utils.translation import gettext as _

from derivation.models import DataSet, Derivation
from derivation.published import history_of, successor_of
from ingrade.accounts.actors import Actor
from ingrade.alerts import findings
from ingrade.alerts.models import Severity

ALERT_KIND = "design_data_changed"


def changes_since(derivation: Derivation) -> list[str]:
    changes = []
    for source in derivation.sources.select_related("data_set__void", "data_set__correction"):
        data_set = source.data_set
        if data_set.is_void:
            changes.append(_("The data set “%s” was voided.") % data_set)
        elif not data_set.is_current:
            changes.append(_("The data set “%s” was corrected.") % data_set)
        elif {e.pk for e in data_set.exclusions.in_force()} != set(source.exclusions):
            changes.append(_("Pieces of “%s” were excluded or put back.") % data_set)
    return changes


def outdated_group(derivation: Derivation) -> str:
    """Adding a species to values that no longer stand would publish those values again."""
    group = derivation.joins
    if not group or derivation.needs_authority:  # a reassessment repeats an earlier joining
        return ""
    history = history_of(group.organisation, group.species)
    if history and history.newest == group:
        return ""
    cause = _("The group's values, “%s”, were replaced or withdrawn. Join its newest ones.")
    return cause % group


def flag_publications(actor: Actor, data_set: DataSet) -> None:
    """Published values stay as they were approved, so a person must look at the change."""
    published = Derivation.objects.filter(
        data_sets__in=data_set.versions(), publication__isnull=False, withdrawal=None
    ).distinct()
    findings.report(_finding(actor, d, data_set) for d in published if not _is_replaced(d))


def _is_replaced(derivation: Derivation) -> bool:
    successor = successor_of(derivation)
    return successor is not None and successor.publication.has_begun


def _finding(actor: Actor, derivation: Derivation, data_set: DataSet) -> findings.Finding:
    changes = changes_since(derivation)
    advice = _("The values stay published. Run the derivation again, and compare the two.")
    return findings.Finding(
        key=f"{ALERT_KIND}:{derivation.pk}",
        kind=ALERT_KIND,
        owner=derivation,
        topic=f"derivation:{derivation.pk}",
        severity=Severity.WARNING,
        title=_("The data behind the published values of %s have changed") % derivation.species,
        summary=" ".join([*changes, advice]) if changes else _("The data are as they were again."),
        evidence={"derivation": derivation.pk},
        grounds=[data_set.pk, changes, data_set.exclusions.count()],
        cause_gone=not changes,
        work_of=[actor.user.pk] if actor.user else [],
    )
