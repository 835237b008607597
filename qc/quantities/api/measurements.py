from datetime import datetime
from typing import Any

from django.db.models import QuerySet
from django.db.models.functions import Coalesce
from django.shortcuts import get_object_or_404
from ninja import Field, Query, Router, Schema
from ninja.pagination import paginate

from ingrade.accounts.api import ApiRequest
from ingrade.api.charts import PaneOut, panes_of
from ingrade.api.days import Days
from ingrade.api.inputs import Id, Input, Number, ReasonIn, Time
from ingrade.api.marks import about_line, brief, its_own
from ingrade.standards import InputError
from ingrade.standards.charts.capability import count_outside
from ingrade.standards.units import Reading
from qc.api.inputs import on_plant_clock
from qc.api.outputs import FactState, in_state, state_of
from qc.quantities.actions import measurements
from qc.quantities.api.definitions import ONE, get_quantity
from qc.quantities.drawing import draw
from qc.quantities.history import CHARTED, Period, capability_of, judge, limits_at
from qc.quantities.models import Measurement, Quantity
from qc.quantities.values import Entry

router = Router(tags=["quantities"])

_MEASUREMENT = ONE + "/measurements/{int:measurement}"


class MeasurementIn(Input):
    values: list[Number] = Field(
        description="In the quantity's unit. On a p chart, the failures and the pieces checked."
    )
    measured_at: Time | None = None
    note: str = ""

    def entry(self, quantity: Quantity) -> Entry:
        at = self.measured_at and on_plant_clock(self.measured_at, quantity.plant, "measured_at")
        return Entry([Reading(value, "") for value in self.values], at, self.note)


class MeasurementCorrectionIn(MeasurementIn):
    reason: str


class MeasurementOut(Schema):
    id: int
    measured_at: datetime
    values: list[float] = Field(alias="numbers")
    entered: list[str]
    note: str
    state: FactState
    supersedes_id: int | None
    reason: str
    void_reason: str | None = Field(None, alias="void.reason")
    recorded_at: datetime
    recorded_by: str | None = Field(None, alias="recorded_by.username")

    resolve_state = staticmethod(state_of)


class QuantityPointOut(Schema):
    measurement_id: int
    measured_at: datetime
    broken_rules: list[str] = Field(description="In words. Empty while no limits are frozen.")
    outside_specification: int = Field(description="How many of its values")


class CapabilityOut(Schema):
    n: int
    mean: float
    sigma: float
    sd: float
    cp: float | None
    cpk: float
    pp: float | None
    ppk: float
    expected_outside: float
    observed_outside: float


class QuantityChartOut(Schema):
    limits: int | None = Field(description="The number of the limits that judge it")
    baseline_changed: bool
    points: list[QuantityPointOut]
    panes: list[PaneOut]
    capability: CapabilityOut | None = Field(description="null with no specification, or no spread")


def _measurements(quantity: Quantity) -> QuerySet[Measurement]:
    found = quantity.measurements.select_related("correction", "void", "recorded_by")
    return found.order_by("measured_at", Coalesce("original_id", "id"), "pk")


@router.get(f"{ONE}/measurements", response=list[MeasurementOut])
@paginate
@about_line(its_own)
def list_measurements(
    request: ApiRequest, id: int, days: Query[Days], state: FactState = "current"
) -> QuerySet[Measurement]:
    """In time order. By default, those that are charted."""
    quantity = get_quantity(request, id)
    period = days.holding("measured_at", quantity.plant.zone)
    return _measurements(quantity).filter(in_state(Measurement, state), period)


@router.post(f"{ONE}/measurements", response={201: MeasurementOut})
@about_line(its_own)
@brief
def record_measurement(request: ApiRequest, id: int, given: MeasurementIn) -> Measurement:
    quantity = get_quantity(request, id)
    return measurements.record_measurement(request.auth, quantity, given.entry(quantity))


@router.get(_MEASUREMENT, response=MeasurementOut)
@about_line(its_own)
def get_measurement(request: ApiRequest, id: int, measurement: int) -> Measurement:
    return get_object_or_404(_measurements(get_quantity(request, id)), pk=measurement)


@router.post(f"{_MEASUREMENT}/correct", response={201: MeasurementOut})
@about_line(its_own)
def correct_measurement(
    request: ApiRequest, id: int, measurement: int, given: MeasurementCorrectionIn
) -> Measurement:
    """Supersede it. With no time or note, the new one has the old one's."""
    old = get_measurement(request, id, measurement)
    if "note" not in given.model_fields_set:
        given.note = old.note
    entry = given.entry(old.quantity)
    return measurements.correct_measurement(request.auth, old, entry, given.reason)


@router.post(f"{_MEASUREMENT}/void", response=MeasurementOut)
@about_line(its_own)
def void_measurement(
    request: ApiRequest, id: int, measurement: int, given: ReasonIn
) -> Measurement:
    found = get_measurement(request, id, measurement)
    measurements.void_measurement(request.auth, found, given.reason)
    return found


@router.get(f"{ONE}/chart", response=QuantityChartOut)
@about_line(its_own)
def get_quantity_chart(
    request: ApiRequest, id: int, days: Query[Days], limits: Id | None = None
) -> dict[str, Any]:
    """The period's last 5,000 points under one set of limits, by default those at its end."""
    quantity = get_quantity(request, id)
    versions, period = list(quantity.limits.all()), Period(*days.edges(quantity.plant.zone))
    asked = limits and get_object_or_404(quantity.limits, number=limits)
    judged = judge(quantity, versions, asked or limits_at(versions, period.last))
    places = judged.places(period)
    charted = range(places.start, places.stop)[-CHARTED:]
    try:
        capability = capability_of(quantity, judged, places) if charted else None
    except InputError:
        capability = None
    chart = draw(quantity, judged, slice(charted.start, charted.stop)) if charted else None
    return {
        "limits": judged.limits and judged.limits.number,
        "baseline_changed": judged.baseline_changed,
        "points": [
            {
                "measurement_id": point.pk,
                "measured_at": point.at,
                "broken_rules": judged.broken_at(place),
                "outside_specification": count_outside(
                    point.numbers, quantity.lower, quantity.upper
                ),
            }
            for place, point in ((place, judged.points[place]) for place in charted)
        ],
        "panes": panes_of(chart),
        "capability": capability,
    }
