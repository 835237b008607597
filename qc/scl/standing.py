"""Where a checked SCL line stands, as a sentence with the next step."""

from collections.abc import Sequence
from urllib.parse import urlencode

from django.db.models import Exists, OuterRef, Prefetch, prefetch_related_objects
from django.urls import reverse
from django.utils.translation import gettext as _

from ingrade.standards import msr
from qc import permissions
from qc.models import Episode, Line, Lot
from qc.scl.checks.findings import sentence
from qc.scl.models import Failure
from qc.scl.program import product_of
from qc.scl.wording import name_of
from qc.standing import NextStep, Standing, unsettled_of
from qc.wording import lots_text

_TOLD = 3


def entry_url(line: Line, test: str, lot: str = "", *, retest: bool = False) -> str:
    query = {"mode": test, "lot": lot, "purpose": msr.Purpose.RETEST if retest else ""}
    return f"{line.get_absolute_url()}?{urlencode({k: v for k, v in query.items() if v})}"


def prefetch_standing(lines: Sequence[Line]) -> None:
    lot = Lot.objects.filter(line=OuterRef("line"), key=OuterRef("lot_key"))
    lost = Failure.objects.filter(needs_correction=True).select_related("episode")
    prefetch_related_objects(list(lines), Prefetch("failures", lost, to_attr="lost"))
    prefetch_related_objects(
        [episode for line in lines for episode in unsettled_of(line)],
        Prefetch("failure", Failure.objects.annotate(has_lot=Exists(lot))),
    )


def standing(line: Line, episodes: Sequence[Episode]) -> Standing:
    if line.status == msr.Status.UNQUALIFIED:
        text = _(
            "A process change lowered the properties. Later lots wait for a new qualification."
        )
        url = product_of(line).get_absolute_url()
        step = NextStep(_("Open the product"), url, permissions.PROPOSE_PLAN)
        return Standing(1, "bad", _("Must requalify"), text, [step])
    if episodes or line.status == msr.Status.OUT_OF_CONTROL:
        prefetch_standing([line])
    told = [_told(episode) for episode in episodes[:_TOLD]]
    if len(episodes) > _TOLD:
        told.append(_("More failures: %d. See the Lots tab.") % (len(episodes) - _TOLD))
    steps = [_step(line, episode) for episode in episodes[:_TOLD]]
    if line.status == msr.Status.OUT_OF_CONTROL:
        lost = vars(line)["lost"][:_TOLD]
        first = [*map(sentence, lost), _("Next: record the cause and the correction.")]
        url = reverse("qc:corrective_action", args=[line.code])
        steps.insert(0, NextStep(_("Record the corrective action"), url, permissions.ENTER_TESTS))
        text = " ".join(dict.fromkeys([*first, *told]))
        return Standing(0, "bad", _("Out of control"), text, steps)
    if episodes:
        return Standing(2, "warn", _("Lots on hold"), " ".join(told), steps)
    return Standing(9, "good", _("In control"), _("Each lot may ship once its tests are in."))


def _told(episode: Episode) -> str:
    failure = episode.failure
    held = [hold.lot for hold in vars(episode)["held"] if not hold.reexamined]
    if not held and not vars(failure)["has_lot"]:
        return f"{sentence(failure)} {_('No lot of this number is recorded yet.')}"
    if others := [lot.number for lot in held if lot.key != failure.lot_key]:
        return f"{sentence(failure)} {_('It also stands for %s.') % lots_text(others)}"
    return sentence(failure)


def _step(line: Line, episode: Episode) -> NextStep:
    failure = episode.failure
    values = {"lot": failure.lot_number, "test": name_of(failure.test)}
    if episode.awaits_review:
        url = reverse("qc:lift_hold", args=[episode.pk])
        return NextStep(_("Review the hold on lot %(lot)s") % values, url, permissions.LIFT_HOLD)
    url = entry_url(line, failure.test, failure.lot_number, retest=True)
    return NextStep(_("Re-examine lot %(lot)s in %(test)s") % values, url, permissions.ENTER_TESTS)
