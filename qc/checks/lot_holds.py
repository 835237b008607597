"""Which lots a hold reaches. Call these under the line's lock."""

from collections.abc import Sequence

from django.db.models import Q

from qc.models import Episode, Line, Lot, LotHold, LotMention


def hold_lots(episode: Episode, revision: int) -> None:
    """Lots made during the hold, and lots that a sample of that time names."""
    line = episode.line
    made = Q(ended_at__gt=episode.hold_from)
    # Voided samples too: withdrawing one lifts no hold.
    samples = line.samples.published().filter(tested_at__gt=episode.hold_from)
    if episode.hold_until:
        made &= Q(started_at__lt=episode.hold_until)
        samples = samples.filter(tested_at__lte=episode.hold_until)
    named = Q(key__in=LotMention.objects.filter(sample__in=samples).values("key"))
    reached = line.lots.filter(made | named)
    # A test entered or witnessed late ends the hold earlier. What was held still needs its release.
    episode.lot_holds.exclude(lot__in=reached).exclude(lot__ended_at__gt=episode.hold_from).delete()
    new = reached.exclude(holds__episode=episode).values_list("pk", flat=True)
    LotHold.objects.bulk_create(
        LotHold(episode=episode, lot_id=pk, revision=revision) for pk in new
    )


def hold_new_lots(line: Line, lots: Sequence[Lot]) -> None:
    """A lot that is recorded after a signal is held like one recorded before it."""
    earliest = min(lot.started_at for lot in lots)
    reaching = Q(hold_until=None) | Q(hold_until__gte=earliest) | Q(lot_holds__lot=lots[0])
    for episode in line.episodes.filter(reaching).distinct():
        hold_lots(episode, line.revision)
