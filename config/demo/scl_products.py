"""A simulated LVL, qualified here, and a simulated LSL, opened from its certificate."""

from collections.abc import Iterator
from datetime import date, timedelta
from typing import Any

import numpy as np
from django.utils import timezone

from config.demo.people import Cast
from derivation.scl.actions.certifying import certify
from derivation.scl.actions.preparing import add_report, add_set, choose, start_qualification
from derivation.scl.actions.products import create_product
from derivation.scl.actions.values import open_from_certificate
from derivation.scl.models import Product, Qualification
from ingrade.accounts.actors import Actor
from ingrade.standards.d5456 import Choices, DesignValue, Method, Property, Purpose, Topic
from ingrade.tables import ReadOptions

# The mean and COV of raw QC results, on 3.5 in. deep and 36 in. long specimens.
TRUTH = {
    "LVL": {
        Property.BENDING: (10_200.0, 0.10),
        Property.E: (2_140_000.0, 0.05),
        Property.TENSION: (6000.0, 0.11),
    },
    "LSL": {
        Property.BENDING: (8000.0, 0.09),
        Property.E: (1_630_000.0, 0.05),
        Property.TENSION: (3500.0, 0.10),
    },
}
LVL_VALUES = {
    Property.BENDING: 2600.0,
    Property.E: 2_000_000.0,
    Property.TENSION: 1800.0,
    Property.E_FLAT: 2_000_000.0,
}
_SIZED: dict[str, Any] = {"single_size": False, "largest_span": 324, "largest_thickness": 1.75}
LSL_VALUES = (
    DesignValue(
        Property.BENDING, 2325, 12, 14.3, cov_basis=0.09, unit_size=3.5, largest_size=18, **_SIZED
    ),
    DesignValue(Property.E, 1_550_000),
    DesignValue(Property.TENSION, 1150, 48, 12.5, cov_basis=0.10, unit_size=36, single_size=False),
    DesignValue(Property.COMPRESSION, 2150),
    DesignValue(Property.PERP_LY, 900),
    DesignValue(Property.SHEAR_LY, 310),
)

# Each set's method, purpose, number of specimens, dimensions, and each column's mean and COV.
Plan = tuple[Method, Purpose, int, tuple[float, ...], dict[str, tuple[float, float]]]


def create_scl_products(cast: Cast) -> tuple[Product, Product]:
    manager, inspector = cast.actor("manager"), cast.actor("inspector")
    # Both are then within three weeks of a formal evaluation.
    today = cast.plant.day_of(timezone.now())
    day, last_year = today - timedelta(days=168), today - timedelta(days=350)
    lvl = create_product(manager, cast.plant, name="2.0E LVL (simulated)", kind="LVL")
    qualification = prepare_lvl(manager, lvl, day - timedelta(days=20))
    seen, reference = qualification.revision(), "Simulated certificate 101"
    certify(
        inspector,
        qualification,
        seen=seen,
        reference=reference,
        effective_on=day,
        values=LVL_VALUES,
    )
    lsl = create_product(manager, cast.plant, name="1.55E LSL (simulated)", kind="LSL")
    open_from_certificate(
        inspector,
        lsl,
        LSL_VALUES,
        reference="Simulated certificate 102",
        effective_on=last_year,
        last_evaluated_on=last_year,
    )
    return lvl, lsl


def prepare_lvl(actor: Actor, product: Product, day: date) -> Qualification:
    """A whole qualification, ready to certify."""
    qualification, random = start_qualification(actor, product), np.random.default_rng(5456)
    for number, (method, purpose, n, sizes, columns) in enumerate(_lvl_sets(), 1):
        conditions = dict(zip(method.dimensions, sizes, strict=True))
        if not method.compares:
            moisture = 7.5 if purpose == Purpose.MATCHED else 10.5
            columns |= {"moisture": (moisture, 0.05), "specific_gravity": (0.55, 0.04)}
        if not method.compares and purpose != Purpose.MATCHED:
            conditions |= {"temperature": 68, "humidity": 65}
        drawn = [mean * (1 + cov * random.standard_normal(n)) for mean, cov in columns.values()]
        rows = [",".join(f"{float(f'{x:.4g}'):.10g}" for x in row) for row in np.transpose(drawn)]
        add_set(
            actor,
            qualification,
            "\n".join([",".join(columns), *rows]).encode(),
            f"simulated-{number:02}-{method}.csv",
            ReadOptions(decimal="point"),
            method=method,
            purpose=purpose,
            tested_on=day,
            witness="Simulated Agency",
            **conditions,
        )
    for number, topic in enumerate((Topic.CREEP, Topic.ADHESIVE), 1):
        add_report(
            actor,
            qualification,
            topic=topic,
            reference=f"Simulated report {number}",
            issued_on=day,
            passed=True,
            summary="All criteria were met.",
        )
    choose(actor, qualification, Choices(reference_depth=12, reference_length=48), seen=0)
    return qualification


def _lvl_sets() -> Iterator[Plan]:
    base, truth = Purpose.BASE, TRUTH["LVL"]
    mor, moe, uts = truth[Property.BENDING], truth[Property.E], truth[Property.TENSION]
    # Conditioned specimens are damper than QC's, and so a little weaker.
    bending = {"mor": (0.95 * mor[0], mor[1]), "moe": (0.97 * moe[0], moe[1])}
    yield Method.BENDING, base, 78, (1.75, 3.5, 63), bending
    yield Method.BENDING, Purpose.MATCHED, 78, (1.75, 3.5, 63), {"mor": mor, "moe": moe}
    for depth, n in ((7.25, 25), (11.875, 15), (16, 11)):
        mean = 0.95 * mor[0] * (3.5 / depth) ** 0.14
        yield (
            Method.BENDING,
            Purpose.OTHER_SIZE,
            n,
            (1.75, depth, 18 * depth),
            {"mor": (mean, 0.08)},
        )
    yield Method.BENDING_FLAT, base, 60, (1.75, 3.5, 31.5), {"mor": (9000, 0.12), "moe": moe}
    yield Method.TENSION, base, 78, (1.75, 3.5, 36), {"uts": (0.97 * uts[0], uts[1])}
    yield Method.TENSION, Purpose.MATCHED, 78, (1.75, 3.5, 36), {"uts": uts}
    yield Method.COMPRESSION, base, 60, (1.75, 1.75, 8), {"ucs": (6100, 0.08)}
    for method, mean in ((Method.PERP_LX, 900), (Method.PERP_LY, 1300)):
        stresses = {"stress_002": (0.7 * mean, 0.08), "stress_004": (mean, 0.08)}
        yield method, base, 30, (1.75, 2), stresses
    yield Method.SHEAR_LX, base, 60, (2, 2), {"shear": (700, 0.13), "wood_failure": (88, 0.04)}
    yield Method.SHEAR_LY, base, 60, (2, 2), {"shear": (1120, 0.10)}
    aged = {"control_mor": (8800.0, 0.1), "exposed_mor": (7700.0, 0.1)}
    yield Method.BENDING_DURABILITY, base, 20, (), aged
    heated = {"solid_ratio": (31.0, 0.15), "bonded_ratio": (34.0, 0.15)}
    yield Method.ADHESIVE_HEAT, base, 20, (), heated
