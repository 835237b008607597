from datetime import date

import pytest
from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from derivation.scl.actions.certifying import certify, waive
from derivation.scl.actions.preparing import add_report, start_qualification, withdraw_set
from derivation.scl.actions.products import create_product, report_process_change
from derivation.scl.assessment import assess
from ingrade.errors import Refused
from tests.cast import browser_of
from tests.scl.products import prepared
from tests.standards.d5456.samples import normal

DAY = date(2020, 1, 1)
BLOCKS = {"tested_on": DAY, "witness": "Agency", "thickness": "2", "width": "2"}


def sign(actor, qualification, **stated):
    stated = {"seen": qualification.revision(), "reference": "1", "effective_on": DAY} | stated
    return certify(actor, qualification, **stated)


def upload(browser, qualification, method, text, **stated):
    file = SimpleUploadedFile("blocks.csv", text.encode())
    url = reverse("scl:upload", args=[qualification.pk, method])
    return browser.post(url, BLOCKS | {"file": file} | stated)


@pytest.fixture
def empty(cast):
    product = create_product(cast.manager, cast.plant, name="LVL", kind="LVL")
    return start_qualification(cast.manager, product)


def test_an_upload_in_si_gives_the_value_that_r_gives(cast, empty):
    manager = browser_of(cast.manager)
    rows = [f"{psi * 0.006894757293:.8f};9,5;0,55".replace(".", ",") for psi in normal(53, 800)]
    text = "\n".join(["Shear (MPa);MC;SG", *rows])
    assert (
        upload(manager, empty, "shear_ly", text, temperature="20 C", humidity=65).status_code == 302
    )
    found = assess(empty).found
    assert found.assignments["fv_ly"].supported == pytest.approx(655.5636766 / 3.15)
    assert {check.outcome for check in found.tests["shear_ly"]} == {"passed"}
    assert "already in the qualification" in upload(manager, empty, "shear_ly", text).text
    assert "be pooled" in upload(manager, empty, "shear_ly", "shear\n900", width="3").text
    stored = empty.sets.get()
    assert manager.get(reverse("scl:set_file", args=[stored.pk])).content == text.encode()


def test_a_bad_file_names_its_fault_and_stores_nothing(cast, empty):
    manager = browser_of(cast.manager)
    for method, text, cause in (
        ("shear_ly", "shear\n6.1\n6.4", "implausible"),
        ("shear_ly", "shear\n900\n0\n910", "too low to be a result"),
        ("shear_ly", "shear\n900\n91000\n910", "decimal mark"),
        ("shear_lx", "shear,wood_failure\n900,0.85", "implausible"),
        ("perp_lx", "stress_004\n900", "stress_002"),
        ("compression", "ucs,broke\n6000,no", "strength is unknown"),
    ):
        assert cause in upload(manager, empty, method, text, length="9").text
    assert not empty.sets.exists()


def test_a_set_too_small_for_a_value_still_has_its_pages(cast, empty):
    manager = browser_of(cast.manager)
    upload(manager, empty, "shear_ly", "shear\n900")
    assert "Test 52 more" in manager.get(empty.get_absolute_url()).text
    assert "52 more" in manager.get(reverse("scl:working", args=[empty.pk, "fv_ly"])).text


def test_the_agency_certifies_from_the_pages_and_the_record_freezes(cast):
    qualification, inspector = prepared(cast), browser_of(cast.inspector)
    url = reverse("scl:certify", args=[qualification.pk])
    form = inspector.get(url).context["form"]
    typed = {field.name: field.value() or "" for field in form} | {"reference": "7", "inspected": 1}
    assert "support no more" in inspector.post(url, typed | {"fb": "4000"}).text
    assert inspector.post(url, typed | {"fb": "2600"}).status_code == 302
    assert "is certified" in inspector.post(url, typed).text
    values = qualification.product.versions.get().values
    assert (values["fb"].value, values["fb"].size, len(values)) == (2600, 12, 10)
    assert values["fb"].ratio == pytest.approx(0.95, abs=0.04)  # as simulated
    with pytest.raises(Refused, match="is certified"):
        withdraw_set(cast.manager, qualification.sets.first(), "Late")

    pages = {
        reverse("scl:product", args=[qualification.product_id]): "Depth factor Kd",
        reverse("scl:qualification", args=[qualification.pk]): "Published",
        reverse("scl:working", args=[qualification.pk, "fb"]): "Theoretical exponent",
        reverse("scl:working", args=[qualification.pk, "e"]): "Ratio for QC results",
        qualification.sets.first().get_absolute_url(): "Modulus of rupture",
    }
    reader, others = browser_of(cast.reader), [browser_of(cast.outsider), browser_of(cast.stranger)]
    for page, words in pages.items():
        assert words in reader.get(page).text
        assert [other.get(page).status_code for other in others] == [404, 404]


def test_nobody_certifies_their_own_work_or_what_they_have_not_seen(cast):
    qualification = prepared(cast)
    seen = qualification.revision()
    with pytest.raises(PermissionDenied):
        sign(cast.manager, qualification)
    url = reverse("scl:choices", args=[qualification.pk])
    chosen, engineer = (
        {"seen": 1, "reference_depth": "12", "fb": "nonparametric"},
        browser_of(cast.engineer),
    )
    assert "reason" in engineer.post(url, chosen).context["form"].errors
    assert engineer.post(url, chosen | {"reason": "The tail fits neither"}).status_code == 302
    assert "Someone changed" in engineer.post(url, chosen | {"reason": "Again"}).text
    with pytest.raises(Refused, match="helped to prepare"):
        sign(cast.engineer, qualification)
    with pytest.raises(Refused, match="changed after"):
        sign(cast.inspector, qualification, seen=seen)
    bending = sign(cast.inspector, qualification).record["properties"][0]
    assert bending["characteristic"] == sorted(qualification.sets.first().results["mor"])[2]


def test_a_missing_test_can_be_overridden_and_a_failed_one_cannot(cast):
    qualification = prepared(cast)
    withdraw_set(cast.manager, qualification.sets.get(method="adhesive_heat"), "Wrong adhesive")
    stated = {"topic": "creep", "reference": "9", "issued_on": DAY, "summary": "Creep rupture"}
    add_report(cast.manager, qualification, passed=False, **stated)
    missing, failed = assess(qualification).open_checks
    url = reverse("scl:waive", args=[qualification.pk, missing["key"]])
    page = browser_of(cast.inspector).post(url, {"reason": "Run for the other plant"}, follow=True)
    assert all(words in page.text for words in ("Run for the other plant", "Wrong adhesive"))
    with pytest.raises(Refused, match="can't be overridden"):
        waive(cast.inspector, qualification, failed["key"], "Please")
    with pytest.raises(Refused, match="still open: 1"):
        sign(cast.inspector, qualification)
    url = reverse("scl:report", args=[qualification.pk])
    browser_of(cast.manager).post(url, stated | {"reference": "10", "passed": "yes"})
    assert sign(cast.inspector, qualification).issued.version == 1


def test_an_override_lapses_when_its_finding_changes(cast, empty):
    manager = browser_of(cast.manager)

    def too_few():
        return [line for line in assess(empty).open_checks if line["name"] == "Sample size"]

    upload(manager, empty, "shear_ly", "shear\n900\n950")
    waive(cast.inspector, empty, too_few()[0]["key"], "Second plant")
    assert not too_few()
    upload(manager, empty, "shear_ly", "shear\n800")
    assert too_few()


@pytest.mark.parametrize(("day", "answers"), [(1, True), (2, False)])
def test_a_changed_process_needs_tests_made_since(cast, day, answers):
    qualification = prepared(cast)  # tested on 2019-12-01
    stated = {"changed_on": date(2019, 12, day), "description": "Resin", "lowers_properties": True}
    report_process_change(cast.manager, qualification.product, **stated)
    if answers:
        sign(cast.inspector, qualification)
    else:
        with pytest.raises(Refused, match="still open"):
            sign(cast.inspector, qualification)
    assert (qualification.product.open_change() is None) == answers
