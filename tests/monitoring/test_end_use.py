import pytest

from monitoring.models import Program
from tests.cast import browser_of
from tests.derivation.end_use.test_page import in_service, post
from tests.derivation.logs.grades import text_of
from tests.derivation.studies import derived, one_cell, published, stored
from tests.monitoring.agency import MOR


def test_stated_values_are_offered_at_their_sizes(cast, agency):
    agency.open(published={MOR: 1100, "No.2 2x12 MOR": 750, "Stud 2x6 MOR": 675})
    inspector, key = browser_of(cast.inspector), f"program:{agency.pk}"
    opened = inspector.get(inspector.get(agency.url).context["end_use"])
    assert in_service(opened) == {"fb": 1100}
    assert not opened.context["offer"].caution
    assert in_service(post(inspector, f"{key}:No.2", size="2x8")) == {"fb": pytest.approx(900)}
    assert "only for these sizes: 2x6" in text_of(post(inspector, f"{key}:Stud", size="2x4"))
    assert "Simulated pine" not in text_of(post(browser_of(cast.stranger), f"{key}:No.2"))
    agency.test(0.8)
    assert "reached the action level" in text_of(post(inspector, f"{key}:No.2", size="2x4"))


def test_a_derived_baseline_carries_its_programs_doubt(cast, agency):
    study = derived(cast, stored(cast, one_cell()))
    published(cast, study)
    agency.open(type(study).objects.get(), cells=[MOR], published={})
    inspector = browser_of(cast.inspector)
    link = inspector.get(agency.url).context["end_use"]
    assert in_service(inspector.get(link))["fb"] == 1700
    assert "action level" not in text_of(inspector.get(link))
    Program.objects.update(state="confirmed")
    assert "reached the action level" in text_of(inspector.get(link))
    Program.objects.update(state="reassessment")
    assert "are being reassessed" in text_of(inspector.get(link))
