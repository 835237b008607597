"""An SCL plan as a form. Stresses are in psi, like the certificate's."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from ingrade.standards import InputError
from ingrade.standards.d5456.control import Frequency, Measure, Plan, QaTest, Schedule
from qc.models.samples import TESTS
from qc.scl.wording import MEASURES

COUNTS = {
    "usual_pieces": _("Pieces"),
    "usual_hours": _("Hours between samples"),
    "increased_pieces": _("Pieces, new plant"),
    "increased_hours": _("Hours, new plant"),
    "retest_pieces": _("Pieces to re-examine"),
}
LIMITS = {
    "least_piece": _("Lowest piece"),
    "least_mean": _("Lowest mean"),
    "most_mean": _("Highest mean"),
    "target": _("CUSUM target"),
    "sd": _("Standard deviation"),
}


def _decimal(label: Any, initial: Decimal | None, **options: Any) -> forms.DecimalField:
    widget = forms.TextInput({"inputmode": "decimal", "aria-label": label})
    return forms.DecimalField(
        label=label, initial=initial, max_digits=12, decimal_places=4, widget=widget, **options
    )


class PlanForm(forms.Form):
    def __init__(self, data: Any, plan: Plan) -> None:
        super().__init__(data)
        self.plan = plan
        self.fields["increased_days"] = forms.IntegerField(
            label=_("Days that a plant counts as new or revised"), initial=plan.increased_days
        )
        self.fields["cusum_k"] = _decimal(_("CUSUM allowance k, in standard errors"), plan.cusum_k)
        self.fields["cusum_h"] = _decimal(_("CUSUM limit h, in standard errors"), plan.cusum_h)
        for test, each in plan.schedules.items():
            counts = (*vars(each.usual).values(), *vars(each.increased).values())
            for (name, label), n in zip(COUNTS.items(), (*counts, each.retest_pieces), strict=True):
                attributes = {"aria-label": f"{dict(TESTS)[test]}: {label}", "inputmode": "numeric"}
                if is_hours := name.endswith("hours"):
                    attributes["placeholder"] = str(_("Every lot"))
                self.fields[f"{test}_{name}"] = forms.IntegerField(
                    initial=n, required=not is_hours, widget=forms.TextInput(attributes)
                )
            box = forms.CheckboxInput({"aria-label": f"{dict(TESTS)[test]}: {_('Lots wait')}"})
            self.fields[f"{test}_gates"] = forms.BooleanField(
                initial=each.gates, required=False, widget=box
            )
        for measure, limits in plan.limits.items():
            for name, label in LIMITS.items():
                self.fields[f"{measure}_{name}"] = _decimal(
                    f"{MEASURES[measure]}: {label}", getattr(limits, name), required=False
                )

    def schedule_rows(self) -> Iterator[tuple[Any, list[forms.BoundField]]]:
        for test in self.plan.tests:
            yield dict(TESTS)[test], [self[f"{test}_{name}"] for name in (*COUNTS, "gates")]

    def limit_rows(self) -> Iterator[tuple[Any, list[forms.BoundField]]]:
        for measure in (m for m in Measure if m in self.plan.limits):
            unit = "%" if measure.dimension == "percent" else "psi"
            yield f"{MEASURES[measure]} ({unit})", [self[f"{measure}_{name}"] for name in LIMITS]

    def clean(self) -> None:
        if self.errors:
            return
        values = self.cleaned_data
        try:
            self.plan = replace(
                self.plan,
                schedules={test: self._schedule(test) for test in self.plan.schedules},
                limits={
                    measure: replace(old, **{name: values[f"{measure}_{name}"] for name in LIMITS})
                    for measure, old in self.plan.limits.items()
                },
                **{name: values[name] for name in ("increased_days", "cusum_k", "cusum_h")},
            )
        except InputError as error:
            self.add_error(error.field if error.field in self.fields else None, str(error))

    def _schedule(self, test: QaTest) -> Schedule:
        counts = [self.cleaned_data[f"{test}_{name}"] for name in COUNTS]
        return Schedule(
            usual=Frequency(*counts[:2]),
            increased=Frequency(*counts[2:4]),
            retest_pieces=counts[4],
            gates=self.cleaned_data[f"{test}_gates"],
        )
