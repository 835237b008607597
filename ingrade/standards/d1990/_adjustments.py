"""Adjusting a cell for grade quality, temperature and moisture, with examples and warnings."""

import numpy as np

from ingrade.standards.d1990 import moisture, temperature
from ingrade.standards.d1990._findings import Findings, Flags, Floats
from ingrade.standards.d1990.cells import Measured
from ingrade.standards.d1990.meter import Meter
from ingrade.standards.steps import OURS, Diagnostic, Step


class Adjuster(Findings):
    def __init__(self, cell: Measured) -> None:
        super().__init__()
        self.cell = cell
        self.moisture = cell.moisture
        self.flagged: dict[Diagnostic, tuple[str, Flags]] = {}

    def for_grade_quality(self, values: Floats, factor: float) -> Floats:
        if factor != 1:
            self.show(
                "At the assigned GQI",
                "D1990 8.3.1.2",
                f"value × {factor:.6f}",
                values,
                values * factor,
            )
        return values * factor

    def read_meter(self, meter: Meter) -> None:
        cell = self.cell
        if np.isnan(cell.moisture).all():
            return
        unknown = np.isnan(cell.temperature)
        self.flag(
            "meter_temperature",
            "GTR-126 D.4",
            unknown & ~np.isnan(cell.moisture),
            "the meter is taken as read at 73 °F",
        )
        at = np.where(unknown, temperature.STANDARD_TEMPERATURE, cell.temperature)
        self.moisture = meter.moisture(cell.moisture, at, cell.species)
        a, b = meter.coefficients_for(cell.species)
        formula = (
            f"((R + 0.567 - 0.026 x + 0.000051 x²) / (0.881 × 1.0056^x) - {b:g}) / {a:g}, x in °C"
        )
        formula += ", R = 0.292 + 0.908 × reading" * meter.four_pin
        self.show(
            "Moisture from the meter",
            "GTR-126 D.4",
            formula,
            cell.moisture,
            self.moisture,
            "%",
            temperature=at,
        )

    def for_temperature(self, values: Floats, model: temperature.TemperatureModel) -> Floats:
        cell, at = self.cell, self.cell.temperature
        if not self._measured("temperature", "D1990 8.3.2", at, "73 °F"):
            return values
        cold = at < temperature.COLD
        if cell.property in ("uts", "ucs"):
            self.flag(
                "temperature_model",
                "GTR-126 D.5",
                cold,
                "the test was below 46 °F, but this property has no model and is left unadjusted",
            )
            return values
        model = model if cell.property == "moe" else temperature.TemperatureModel.D1990
        ours = model == temperature.TemperatureModel.HANDBOOK
        clause = OURS if ours else "GTR-126 D.5"
        low, high = temperature.MODEL_RANGES[model]
        self.flag(
            "temperature_range",
            clause,
            (at < low) | (at > high),
            f"the temperature is outside the model's {low} to {high} °F",
        )
        unknown = np.isnan(self.moisture)
        self.flag(
            "temperature_moisture",
            clause,
            unknown & (~np.isnan(at) if ours else cold),
            "the temperature adjustment assumes 15 % moisture",
        )
        if ours:
            self.flag(
                "temperature_dry",
                clause,
                self.moisture < 12,
                "the temperature model for 12 % moisture is used on drier wood",
            )
        if cell.property == "mor" and cell.grade is None:
            self.flag(
                "temperature_grade",
                clause,
                cold,
                "the temperature adjustment assumes a grade of No.1 or lower",
            )
        wet = np.where(unknown, moisture.STANDARD_MOISTURE, self.moisture)
        after = temperature.adjust_for_temperature(
            cell.property, values, at, wet, grade=cell.grade, model=model
        )
        after = np.where(np.isnan(at), values, after)
        formula = temperature.formula_of(cell.property, cell.grade, model)
        given = {"temperature": at, "moisture": wet}
        given |= {} if ours else {"change": 100 * (values / after - 1)}
        self.show("At 73 °F", clause, formula, values, after, "psi", **given)
        return after

    def for_moisture(
        self, values: Floats, model: moisture.MoistureModel, normalizer: float | None
    ) -> Floats:
        name, wet = self.cell.property, self.moisture
        if not self._measured("moisture content", "D1990 8.3.3", wet, "15 %"):
            return values
        self.flag(
            "moisture_range",
            "D1990 A1.1",
            (wet < 8) | (wet > 23),
            "the moisture content is outside the model's range, and is held within 8 to 23 %",
        )
        self.flag(
            "moisture_change",
            "D1990 A1.1",
            np.abs(wet - 15) > 5,
            "the moisture adjustment is over five points",
        )
        after = moisture.adjust_for_moisture(name, values, wet, model=model, normalizer=normalizer)
        after = np.where(np.isnan(wet), values, after)
        b1, b2 = moisture.CONSTANTS[name]
        clause, formula = "D1990 A1.2", f"S + (S - {b1}) / ({b2} - M) × (M - 15), for S over {b1}"
        if name == "moe" and model == moisture.MoistureModel.COMPOUND_INTEREST:
            clause, formula = "GTR-126 E.4.2", "E × 1.02^(M - 15)"
        elif name == "moe":
            clause, formula = "D1990 A1.4", f"E × ({b1} - {b2} × 15) / ({b1} - {b2} M)"
        elif normalizer is not None:
            a, c = moisture.NORMALIZING[name]
            scaled = f"S = (value - {c:g}) × {a} / {normalizer:.2f} + {c:g}"
            clause, formula = "D1990 A1.2.1", f"{formula}, where {scaled}, then scaled back"
        formula += "; M is held within 8 to 23"
        self.show("At 15 % moisture", clause, formula, values, after, moisture=wet)
        return after

    def _measured(self, what: str, clause: str, column: Floats, standard: str) -> bool:
        name, missing = f"{what.split()[0]}_measured", np.isnan(column)
        if missing.all():
            self.skip(
                name, clause, f"There is no {what}, so the values are taken as at {standard}."
            )
            return False
        self.flag(name, clause, missing, f"there is no {what}, so it is taken as {standard}")
        return True

    def flag(self, name: str, clause: str, chosen: Flags, fault: str) -> None:
        self.check(name, clause, f"For {self.cell.which(chosen)}, {fault}." if chosen.any() else "")
        if chosen.any():
            self.flagged[self.diagnostics[-1]] = fault, chosen

    def show(
        self,
        title: str,
        clause: str,
        formula: str,
        before: Floats,
        after: Floats,
        unit: str = "psi",
        /,
        **given: Floats,
    ) -> None:
        inputs, output = self.cell.example(before, after, **given)
        self.steps.append(Step(title, clause, inputs, output, unit, formula))
