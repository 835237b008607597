"""Products for tests."""

from datetime import date

from config.demo.scl_products import LVL_VALUES, prepare_lvl
from derivation.scl.actions.certifying import certify
from derivation.scl.actions.products import create_product
from derivation.scl.actions.values import open_from_certificate
from ingrade.standards.d5456 import DesignValue, Property

VALUES = (
    DesignValue(Property.BENDING, 2600, size=12, m=8, cov_basis=0.10, unit_size=3.5),
    DesignValue(Property.E, 2_000_000),
    DesignValue(Property.TENSION, 1600, size=48, m=8, cov_basis=0.10, unit_size=36),
)


def certified(
    cast,
    kind="LVL",
    *,
    name=None,
    values=VALUES,
    new_since=None,
    effective_on=date(2020, 1, 1),
    last_evaluated_on=None,
):
    product = create_product(
        cast.manager, cast.plant, name=name or f"2.0E {kind}", kind=kind, new_since=new_since
    )
    open_from_certificate(
        cast.inspector,
        product,
        values,
        reference="Certificate 1",
        effective_on=effective_on,
        last_evaluated_on=last_evaluated_on,
    )
    return product


def prepared(cast, name="2.0E LVL", new_since=None):
    """A simulated LVL's qualification, ready to certify."""
    product = create_product(cast.manager, cast.plant, name=name, kind="LVL", new_since=new_since)
    return prepare_lvl(cast.manager, product, date(2019, 12, 1))


def qualified(cast, new_since=None):
    qualification = prepared(cast, new_since=new_since)
    certify(
        cast.inspector,
        qualification,
        seen=qualification.revision(),
        reference="Certificate 1",
        effective_on=date(2020, 1, 1),
        values=LVL_VALUES,
    )
    return qualification.product
