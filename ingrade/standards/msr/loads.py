"""Loads, stresses and stiffness on the proof tester. Bending is edgewise, at the third points."""

import math
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction

from ingrade.standards.errors import InputError
from ingrade.standards.msr.plan import Mode, Plan


class Gauge(StrEnum):
    """Where the deflection is read."""

    MIDSPAN = "midspan"
    LOAD_POINTS = "load_points"


@dataclass(frozen=True)
class Beam:
    """Inches. The width is the depth in edgewise bending."""

    thickness: Fraction
    width: Fraction
    span: Fraction

    def __post_init__(self) -> None:
        if min(self.thickness, self.width, self.span) <= 0:
            raise InputError("Thickness, width and span must be greater than zero.")


def stress_from_load(load: Fraction, beam: Beam, mode: Mode) -> Fraction:
    """P L / (b h²) for a total load P in bending; P / (b h) in tension."""
    if mode == Mode.TENSION:
        return load / (beam.thickness * beam.width)
    return load * beam.span / (beam.thickness * beam.width**2)


def proof_load(plan: Plan, beam: Beam, mode: Mode) -> int:
    """Pounds, rounded up so that reaching it proves the piece."""
    return math.ceil(plan.proof_stress(mode) / stress_from_load(Fraction(1), beam, mode))


def moe_from_deflection(
    load: Fraction, deflection: Fraction, beam: Beam, gauge: Gauge = Gauge.MIDSPAN
) -> Fraction:
    """23 P L³ / (108 b h³ d) at midspan; 5 P L³ / (27 b h³ d) at the load points."""
    if load <= 0 or deflection <= 0:
        raise InputError("The load and the deflection must be greater than zero.")
    factor = Fraction(23, 108) if gauge == Gauge.MIDSPAN else Fraction(5, 27)
    return factor * load * beam.span**3 / (beam.thickness * beam.width**3 * deflection)
