from datetime import UTC, date, datetime

import pytest
from django.core.exceptions import PermissionDenied
from django.db import DatabaseError
from django.urls import reverse

from derivation.scl import changes
from derivation.scl.actions.products import create_product, report_process_change
from derivation.scl.actions.values import open_from_certificate, reduce_values
from ingrade.errors import Refused
from ingrade.standards import InputError
from ingrade.standards.d5456 import DesignValue, Property
from tests.cast import browser_of
from tests.scl.products import VALUES, certified

FB = Property.BENDING
TYPED = {
    "reference": "Report 7",
    "effective_on": "2021-03-01",
    "last_evaluated_on": "2021-02-01",
    **{"fb-value": "2,600", "fb-size": "12", "fb-m": "14", "fb-cov_basis": "9.5"},
    **{"fb-unit_size": "88.9 mm", "fb-ratio": "0.95", "fb-several_sizes": "on"},
    **{"ft-value": "1600", "ft-size": "4 ft", "ft-m": "8", "ft-cov_basis": "11"},
    **{"ft-unit_size": "36", "ft-ratio": "1", "e-value": "2.0", "e-ratio": "0.97"},
    **{"fv_ly-value": "285", "fv_ly-structural": "on", "ft-largest_area": "6.125"},
}


def test_a_reduction_is_a_new_version_and_the_old_one_stays(cast, monkeypatch):
    product, told = certified(cast), []
    monkeypatch.setattr(changes, "_hooks", [lambda actor, product, cause: told.append(cause)])
    reduced = reduce_values(cast.inspector, product, values={FB: 2400}, m={FB: 7}, reason="Spread")
    now, then = product.values_at(), product.values_at(datetime(2020, 1, 1, 8, tzinfo=UTC))
    assert [(v.version, v.values[FB].value, v.values[FB].m) for v in (then, now)] == [
        (1, 2600, 8),
        (2, 2400, 7),
    ]
    assert product.values_at(datetime(2020, 1, 1, 7, 59, tzinfo=UTC)) is None  # the plant's day
    assert told == [reduced]
    with pytest.raises(DatabaseError):
        product.versions.update(figures=[])


def test_only_the_agency_reduces_and_only_downward(cast):
    product = certified(cast)
    for actor, value, error in (
        (cast.manager, 2400, PermissionDenied),
        (cast.stranger, 2400, PermissionDenied),
        (cast.inspector, 2700, InputError),
        (cast.inspector, 2600, Refused),
    ):
        with pytest.raises(error):
            reduce_values(actor, product, values={FB: value}, reason="Why")
    assert product.versions.count() == 1


def test_a_product_opens_from_its_certificate(cast):
    stated = {"plant": cast.plant.pk, "name": "<b>LSL</b>", "kind": "LSL"}
    page = browser_of(cast.manager).post(reverse("scl:add"), stated, follow=True)
    product, inspector = page.context["product"], browser_of(cast.inspector)
    url = reverse("scl:certificate", args=[product.pk])
    assert browser_of(cast.manager).post(url, TYPED).status_code == 403
    slips = {"fb-value": "17.9", "fb-m": "0.136", "e-value": "13.8", "ft-qc_size": "24"}
    for field, typed in slips.items():
        assert list(inspector.post(url, TYPED | {field: typed}).context["form"].errors) == [field]
    text = inspector.post(url, TYPED, follow=True).text
    assert "&lt;b&gt;LSL" in text
    assert "<b>LSL" not in text
    issued = product.versions.get()
    assert issued.last_evaluated_on == date(2021, 2, 1)
    assert list(issued.values.values()) == [
        DesignValue(FB, 2600, 12, 14, 2.1, 0.95, 0.095, 3.5, single_size=False),
        DesignValue(Property.E, 2_000_000, ratio=0.97),
        DesignValue(
            Property.TENSION, 1600, 48, 8, cov_basis=0.11, unit_size=36, largest_area=6.125
        ),
        DesignValue(Property.SHEAR_LY, 285, factor=2.1),
    ]
    assert "reason" in inspector.post(url, TYPED).context["form"].errors  # sent twice


def test_a_certificate_needs_the_values_that_daily_tests_use(cast):
    with pytest.raises(InputError, match="Tension"):
        certified(cast, values=VALUES[:2])
    with pytest.raises(InputError, match="that name"):
        create_product(cast.manager, cast.plant, name="2.0e lvl", kind="LVL")


def test_new_production_cannot_begin_in_the_future(cast):
    with pytest.raises(InputError, match="future"):
        create_product(cast.manager, cast.plant, name="A", kind="LVL", new_since=date(2199, 1, 1))


def test_a_change_that_lowers_properties_stays_open_until_requalified(cast):
    product, manager = certified(cast), browser_of(cast.manager)
    day = date(2022, 5, 1)
    report_process_change(
        cast.manager, product, changed_on=day, description="Saw", lowers_properties=False
    )
    assert product.open_change() is None
    stated = {"changed_on": day, "description": "Thicker veneer", "lowers_properties": "yes"}
    page = manager.post(reverse("scl:change", args=[product.pk]), stated, follow=True)
    assert "A new qualification is needed" in page.text

    def recertify(effective_on, requalified):
        stated = {"reference": "2", "last_evaluated_on": None, "reason": "Reissued"}
        stated |= {"effective_on": effective_on, "requalified": requalified}
        open_from_certificate(cast.inspector, product, VALUES, **stated)

    with pytest.raises(InputError, match="process changed"):
        recertify(date(2022, 4, 30), True)
    recertify(day, False)
    assert product.open_change().description == "Thicker veneer"
    assert "Needs a new qualification" in manager.get(reverse("scl:index")).text
    recertify(day, True)
    assert product.open_change() is None
    assert "Needs a new qualification" not in manager.get(reverse("scl:index")).text
