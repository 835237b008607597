"""InGrade's own starting plan, and how a plan follows its certified values."""

import math
from collections.abc import Mapping
from dataclasses import replace
from decimal import ROUND_CEILING, Decimal

from ingrade.standards.d5456 import DesignValue, ProductType, Property
from ingrade.standards.d5456.control.plan import Frequency, Limits, Plan, Schedule
from ingrade.standards.d5456.control.program import (
    DESIGN_VALUES,
    LEAST_RETENTION,
    Measure,
    QaTest,
    program_of,
)

_DAY, _WEEK, _QUARTER = 24, 168, 13 * 168
# Pieces, and hours between samples: as usual, and in a new or revised plant.
_FREQUENCIES = {
    QaTest.THICKNESS_SWELL: (5, _WEEK, _DAY),
    QaTest.DENSITY_GRADIENT: (3, _WEEK, _DAY),
    QaTest.BENDING_DURABILITY: (5, _QUARTER, 4 * _WEEK),
    QaTest.NAIL_DURABILITY: (5, _QUARTER, 4 * _WEEK),
}
_PIECES = {QaTest.MOISTURE: 3}
# Only the retention is the standard's. The manufacturing standard should replace the others.
_LIMITS = {
    Measure.MOISTURE: Limits(least_mean=Decimal(4), most_mean=Decimal(12)),
    Measure.INTERNAL_BOND: Limits(least_mean=Decimal(60)),
    Measure.WOOD_FAILURE: Limits(least_mean=Decimal(80)),
    Measure.THICKNESS_SWELL: Limits(most_mean=Decimal(15)),
    Measure.DENSITY_GRADIENT: Limits(least_mean=Decimal(70)),
    Measure.BENDING_DURABILITY: Limits(least_mean=Decimal(LEAST_RETENTION)),
    Measure.NAIL_DURABILITY: Limits(least_mean=Decimal(LEAST_RETENTION)),
}
_COV = {Measure.MOR: 0.12, Measure.UTS: 0.12, Measure.MOE: 0.06}  # where none is certified
_Z05 = 1.645


def default_plan(
    product_type: ProductType,
    values: Mapping[Property, DesignValue],
    *,
    values_version: int = 1,
) -> Plan:
    """Each target is the lowest process mean that supports the design value."""
    schedules = {test: _schedule(test) for test in program_of(product_type)}
    limits = {
        measure: _LIMITS.get(measure) or _limits(measure, values, schedule.usual.pieces)
        for test, schedule in schedules.items()
        for measure in test.measures
    }
    return Plan(
        product_type=product_type,
        values_version=values_version,
        schedules=schedules,
        limits=limits,
    )


def rebased(plan: Plan, values: Mapping[Property, DesignValue], values_version: int) -> Plan:
    """The plan in keeping with other design values (10.6.2.2).

    A property's limits all move in the proportion of its control level.
    """
    limits = dict(plan.limits)
    for measure, prop in DESIGN_VALUES.items():
        old, level = limits[measure], _level(values[prop])
        assert old.level
        moved = {
            name: _up(value * level / old.level)
            for name, value in vars(old).items()
            if value is not None and name != "ratio" and level != old.level
        }
        limits[measure] = replace(old, **moved, ratio=_ratio(values[prop]))
    return replace(plan, limits=limits, values_version=values_version)


def _schedule(test: QaTest) -> Schedule:
    if test in _FREQUENCIES:
        pieces, hours, sooner = _FREQUENCIES[test]
        usual, increased = Frequency(pieces, hours), Frequency(pieces, sooner)
    else:
        pieces = _PIECES.get(test, 5)
        usual, increased = Frequency(pieces), Frequency(2 * pieces)
    gates = usual.hours is None
    return Schedule(usual=usual, increased=increased, retest_pieces=2 * pieces, gates=gates)


def _limits(measure: Measure, values: Mapping[Property, DesignValue], pieces: int) -> Limits:
    design = values[DESIGN_VALUES[measure]]
    level, cov = _level(design), design.cov_basis or _COV[measure]
    by_mean = measure == Measure.MOE
    target = float(level) / (1 if by_mean else 1 - _Z05 * min(cov, 0.4))
    return Limits(
        ratio=_ratio(design),
        level=level,
        least_piece=None if by_mean else level,
        least_mean=_up(target * (1 - 2 * min(cov, 0.4) / math.sqrt(pieces))),
        target=_up(target),
        sd=_up(cov * target),
    )


def _level(design: DesignValue) -> Decimal:
    return _up(design.control_level())


def _ratio(design: DesignValue) -> Decimal:
    return Decimal(str(design.ratio))


def _up(psi: float | Decimal) -> Decimal:
    """To a whole psi, so that people can compare by hand. Float noise doesn't raise it."""
    return Decimal(f"{psi:.6f}").to_integral_value(ROUND_CEILING)
