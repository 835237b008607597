from datetime import date

import pytest

from derivation.scl.actions.products import report_process_change
from ingrade.accounts.models import User
from qc.models import Grade
from tests.cast import browser_of, has_word
from tests.derivation.logs.grades import approved, pine, saved, text_of
from tests.derivation.studies import derived, one_cell, published, stored
from tests.scl.products import certified

PAGE = "/design-values/end-use/"


def post(client, key, **typed):
    return client.post(PAGE, {"published": key, "duration": "ten years"} | typed)


def in_service(response):
    return {name: own.value for name, own in response.context["found"].values.items()}


def test_a_plant_adjusts_a_machine_grade(cast):
    manager, key = browser_of(cast.manager), f"machine:{Grade.objects.get(name='M-14').pk}"
    assert PAGE in text_of(manager.get("/"))
    loads = {"load_1": 20, "lasting_1": "permanent", "load_2": 100, "lasting_2": "1 year"}
    page = post(manager, key, size="2x4", wet="on", repetitive="on", duration="loads", **loads)
    assert in_service(page)["fb"] == pytest.approx(1800 * 0.85 * 1.15 / 0.93)
    assert "111.6" in text_of(page)
    assert "over 150 °F" in text_of(post(manager, key, temperature="66 °C"))
    assert "both the load" in text_of(post(manager, key, duration="loads", load_1=20))
    assert browser_of(cast.admin).get(PAGE).status_code == 403


def test_a_derivation_is_offered_once_published_and_only_at_its_sizes(cast):
    engineer, study = browser_of(cast.engineer), derived(cast, stored(cast, one_cell()))
    key = f"d1990:{study.pk}:No.2"
    assert "aren&#x27;t in force" in text_of(post(engineer, key, size="2x4"))
    published(cast, study)
    assert in_service(engineer.get(PAGE))["fb"] == 1700  # it opens on the one size tested
    assert in_service(post(engineer, key, size="2x4", wet="on"))["fb"] == 1445
    assert "only for these sizes" in text_of(post(engineer, key, size="2x10"))
    assert "Spruce" not in text_of(post(browser_of(cast.stranger), key, size="2x4"))


def test_a_log_grade_takes_only_its_own_factors(cast):
    species, inspector = pine(cast), browser_of(cast.inspector)
    grade, draft = approved(cast, species), saved(cast, species, "Draft")
    found = in_service(post(inspector, f"logs:{grade.pk}", wet="on", size="2x4", repetitive="on"))
    assert (found["fb"], found["fb_lateral"], found["fc"]) == (925, 950, pytest.approx(625 / 1.1))
    assert "found" not in post(inspector, f"logs:{draft.pk}").context
    assert "found" not in post(browser_of(cast.stranger), f"logs:{grade.pk}").context


def test_scl_certified_or_typed_is_for_dry_service_only(cast):
    product = certified(cast)
    link = f"{PAGE}?published=scl:{product.pk}:edge"
    assert link in text_of(browser_of(cast.operator).get(product.get_absolute_url()))
    assert in_service(browser_of(cast.operator).get(link))["fb"] == 2600
    assert "Fb holds only up to 12 in." in text_of(browser_of(cast.operator).get(link))
    assert not has_word(browser_of(cast.stranger).get(link), "LVL")
    change = {"changed_on": date(2021, 1, 1), "description": "Resin", "lowers_properties": True}
    report_process_change(cast.manager, product, **change)
    assert "changed on 2021-01-01" in text_of(browser_of(cast.operator).get(link))
    manager, typed = browser_of(cast.manager), {"fb": "2,600", "published_depth": 12, "m": 8}
    for key in (f"scl:{product.pk}:edge", "typed:scl"):
        deep = in_service(post(manager, key, depth=24, **typed))
        assert deep["fb"] == pytest.approx(2186.3, abs=0.1)
        assert "dry service only, under 16" in text_of(post(manager, key, wet="on", **typed))


def test_si_keeps_a_small_shear_value_to_a_hundredth(cast):
    cast.manager.user.units = User.Units.SI
    cast.manager.user.save()
    page = post(browser_of(cast.manager), "typed:log", fv="0.45", temperature=45)
    assert "0.36 MPa" in text_of(page)  # 0.8 of it
