"""Where a sample with a day but no time of day belongs. Its time decides which lots it clears."""

from datetime import datetime, time, tzinfo

import numpy as np
from django.utils.translation import gettext as _

from ingrade.accounts.models import Plant
from qc.checks.clock import moment, ticks
from qc.sample_table import SampleColumns


def in_their_shifts(
    samples: SampleColumns, plant: Plant, zone: tzinfo
) -> tuple[SampleColumns, list[str]]:
    """Moves each to the start of the shift that it names, and says so."""
    if samples.table.has("sample_uuid"):  # an export, whose times are the stored ones
        return samples, []

    def local(place: int) -> datetime:
        return moment(int(samples.ticks[place])).astimezone(zone)

    has_no_times = all(local(place).time() == time() for place in range(len(samples)))
    # Among samples with times, a night shift's 00:00 is one too.
    shifts = {
        shift.name.casefold(): shift
        for shift in plant.shifts.all()
        if has_no_times or not shift.covers(time())
    }
    times, moved, notes = samples.ticks.copy(), 0, []
    naming = samples.shifts.test(lambda name: name.casefold() in shifts)
    for place in np.flatnonzero(naming).tolist():
        if (at := local(place)).time() == time():
            shift = shifts[samples.shifts[place].casefold()]
            times[place] = ticks(shift.on(at.date(), plant.zone).starts)
            moved += 1
    if moved:
        text = _(
            "Samples with a shift but no time of day: %d. "
            "Each was taken at the start of that shift on its date."
        )
        notes.append(text % moved)
    if has_no_times and moved < len(samples):
        text = _(
            "Samples with no time of day and none of the plant's shifts: %d. Each was taken at "
            "00:00, and counts for the shift that runs then. To clear other lots, give the times."
        )
        notes.append(text % (len(samples) - moved))
    return samples.at_times(times) if moved else samples, notes
