"""A simulated thickness chart, whose last shifts drift up."""

from datetime import timedelta

import numpy as np
from django.utils import timezone

from config.demo.people import Cast
from ingrade.standards import charts
from ingrade.tables import ReadOptions
from qc.models import Line
from qc.quantities.actions.definitions import define_quantity, freeze_limits
from qc.quantities.actions.imports import import_measurements
from qc.quantities.history import Period
from qc.quantities.models import Quantity

_SHIFTS, _BASELINE, _DRIFTING = 70, 30, 9


def create_quantities(cast: Cast) -> None:
    manager = cast.actor("manager")
    quantity = Quantity(
        plant=cast.plant,
        line=Line.objects.get(code="demo-1650"),
        name="Planed thickness, simulated",
        unit="in",
        size=5,
        lower=1.485,
        upper=1.515,
        constants=charts.Design(charts.Kind.MEAN_RANGE).as_json(),
    )
    define_quantity(manager, quantity)
    latest = timezone.now().replace(minute=0, second=0, microsecond=0)
    times = [latest - timedelta(hours=12 * back) for back in reversed(range(_SHIFTS))]
    values = np.random.default_rng(3).normal(1.5, 0.003, (_SHIFTS, 5))
    values[-_DRIFTING:] += np.linspace(0.001, 0.006, _DRIFTING)[:, None]
    rows = ["tested_at," + ",".join(f"Thickness {n}" for n in range(1, 6))]
    for at, boards in zip(times, values, strict=True):
        rows.append(",".join([at.isoformat(), *(f"{value:.3f}" for value in boards)]))
    content = "\n".join(rows).encode()
    import_measurements(cast.actor("operator"), quantity, content, "simulated.csv", ReadOptions())
    reason = "Simulated: the two weeks after the planer's knives were set."
    freeze_limits(manager, quantity, Period(last=times[_BASELINE - 1]), reason, seen=0)
